//! Prints each comparison as a ratio of speeds. `benches/table` builds and runs this.

mod common;

use std::time::{Duration, Instant};

use common::{Comparison, for_each_comparison};
use lexopt::prelude::*;

/// The runs of a job are spread over this many passes through the table, so that a busy moment of
/// the machine cannot take them all.
const PASSES: usize = 10;
const RUNS_PER_PASS: usize = 6;

/// Long jobs cut a pass short after this much time.
const PATIENCE: Duration = Duration::from_millis(50);

/// One row on one text. The times are the best so far, in nanoseconds.
struct Figures {
    text: String,
    characters: usize,
    ours: f64,
    baseline: f64,
    simdutf: Option<f64>,
}

impl Figures {
    fn against_baseline(&self) -> f64 {
        self.baseline / self.ours
    }

    fn keep_best(&mut self, other: Figures) {
        self.ours = self.ours.min(other.ours);
        self.baseline = self.baseline.min(other.baseline);
        self.simdutf = self.simdutf.zip(other.simdutf).map(|(old, new)| old.min(new));
    }
}

fn best_time(mut job: impl FnMut()) -> f64 {
    let (begun, mut best) = (Instant::now(), Duration::MAX);
    for _ in (0..RUNS_PER_PASS).take_while(|&run| run < 2 || begun.elapsed() < PATIENCE) {
        let start = Instant::now();
        job();
        best = best.min(start.elapsed());
    }
    best.as_secs_f64() * 1e9
}

fn geometric_mean(all: &[Figures], value: impl Fn(&Figures) -> Option<f64>) -> String {
    let logarithms: Option<f64> = all.iter().map(|figures| Some(value(figures)?.ln())).sum();
    logarithms.map_or(String::new(), |sum| format!("{:.2}", (sum / all.len() as f64).exp()))
}

fn print_row(name: &str, all: &[Figures]) {
    let speed = geometric_mean(all, |figures| Some(figures.characters as f64 / figures.ours));
    let mean = geometric_mean(all, |figures| Some(figures.against_baseline()));
    let simdutf = geometric_mean(all, |figures| Some(figures.simdutf? / figures.ours));
    let worst = all.iter().min_by(|a, b| a.against_baseline().total_cmp(&b.against_baseline()));
    let worst = worst
        .filter(|_| all.len() > 1)
        .map_or(String::new(), |worst| format!("{:.2} ({})", worst.against_baseline(), worst.text));
    println!("| {name} | {speed} | {mean} | {worst} | {simdutf} |");
}

/// Times the rows whose names start with one of `only`, or all if there is none.
fn measure(only: &[String]) -> Vec<(String, Vec<Figures>)> {
    let mut rows: Vec<(String, Vec<Figures>)> = Vec::new();
    for_each_comparison(&mut |row, text, characters, make| {
        if !only.is_empty() && !only.iter().any(|start| row.starts_with(start)) {
            return;
        }
        let Comparison { mut ours, mut baseline, simdutf } = make();
        // Where the two share code, neither should be the one that trains the branch predictor.
        (0..2).for_each(|_| [&mut ours, &mut baseline].into_iter().for_each(|job| job()));
        let (ours, baseline, simdutf) =
            (best_time(ours), best_time(baseline), simdutf.map(best_time));
        let figures = Figures { text: text.into(), characters, ours, baseline, simdutf };
        match rows.iter_mut().find(|(name, _)| name == row) {
            Some((_, all)) => all.push(figures),
            None => rows.push((row.into(), vec![figures])),
        }
    });
    rows
}

fn main() -> Result<(), lexopt::Error> {
    // `cargo test --all-targets` runs this too, but only `cargo bench` passes the flag.
    if !std::env::args_os().any(|arg| arg == "--bench") {
        return Ok(());
    }
    let (mut only, mut each_text) = (Vec::new(), false);
    let mut args = lexopt::Parser::from_env();
    while let Some(arg) = args.next()? {
        match arg {
            Long("only") => only.push(args.value()?.string()?),
            Long("each-text") => each_text = true,
            Long("bench") => {}
            _ => return Err(arg.unexpected()),
        }
    }

    let mut rows = measure(&only);
    for _ in 1..PASSES {
        let again = measure(&only).into_iter().flat_map(|(_, all)| all);
        let best = rows.iter_mut().flat_map(|(_, all)| all);
        best.zip(again).for_each(|(best, again)| best.keep_best(again));
    }
    println!("| | G characters/s | × baseline | Worst text | × simdutf |\n|---|---|---|---|---|");
    for (name, all) in &rows {
        print_row(name, all);
        for figures in all.chunks(1).filter(|_| each_text) {
            print_row(&format!("- {}", figures[0].text), figures);
        }
    }
    Ok(())
}
