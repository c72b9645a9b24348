//! Prints each comparison as a ratio of speeds. `benches/table` builds and runs this.

mod common;

use std::ffi::OsStr;
use std::process::Command;
use std::time::{Duration, Instant};

use common::{Comparison, for_each_comparison};
use lexopt::prelude::*;

/// The runs of a job are spread over this many passes through the table, so that a busy moment of
/// the machine cannot take them all.
const PASSES: usize = 10;
const RUNS_PER_PASS: usize = 6;

/// Long jobs end a pass early after this much time.
const PATIENCE: Duration = Duration::from_millis(50);

/// One row on one text. The times are the best so far, in nanoseconds.
struct Figures {
    text: String,
    characters: usize,
    ours: f64,
    baseline: f64,
    simdutf: Option<f64>,
    /// Our job, at the commit that is shown beside the working tree.
    commit: Option<f64>,
}

impl Figures {
    fn keep_best(&mut self, other: Figures) {
        self.ours = self.ours.min(other.ours);
        self.baseline = self.baseline.min(other.baseline);
        self.simdutf = self.simdutf.zip(other.simdutf).map(|(old, new)| old.min(new));
        self.commit = self.commit.zip(other.commit).map(|(old, new)| old.min(new));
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

/// The least of `ratio`, and its text.
fn worst(all: &[Figures], ratio: impl Fn(&Figures) -> Option<f64>) -> String {
    let ratios = all.iter().filter_map(|figures| Some((ratio(figures)?, &figures.text)));
    let worst = ratios.min_by(|left, right| left.0.total_cmp(&right.0)).filter(|_| all.len() > 1);
    worst.map_or(String::new(), |(ratio, text)| format!("{ratio:.2} ({text})"))
}

fn print_row(name: &str, all: &[Figures]) {
    let speed = geometric_mean(all, |figures| Some(figures.characters as f64 / figures.ours));
    let simdutf = geometric_mean(all, |figures| Some(figures.simdutf? / figures.ours));
    let against = |time: fn(&Figures) -> Option<f64>| {
        let ratio = |figures: &Figures| Some(time(figures)? / figures.ours);
        format!("{} | {}", geometric_mean(all, ratio), worst(all, ratio))
    };
    let (baseline, commit) =
        (against(|figures| Some(figures.baseline)), against(|figures| figures.commit));
    println!("| {name} | {speed} | {baseline} | {simdutf} | {commit} |");
}

/// Has `program`, which is this one built on another commit, time one pass of the same rows.
fn add_commit(program: &OsStr, only: &[String], rows: &mut [(String, Vec<Figures>)]) {
    let only = only.iter().flat_map(|start| ["--only", start]);
    let output = Command::new(program).args(["--bench", "--one-pass"]).args(only).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let times = String::from_utf8(output.stdout).unwrap();
    for (name, all) in rows {
        for figures in all {
            let start = format!("{name}\t{}\t", figures.text);
            figures.commit = times.lines().find_map(|line| line.strip_prefix(&start)?.parse().ok());
        }
    }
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
        let figures =
            Figures { text: text.into(), characters, ours, baseline, simdutf, commit: None };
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
    let (mut only, mut each_text, mut one_pass, mut beside) = (Vec::new(), false, false, None);
    let mut args = lexopt::Parser::from_env();
    while let Some(arg) = args.next()? {
        match arg {
            Long("only") => only.push(args.value()?.string()?),
            Long("each-text") => each_text = true,
            Long("one-pass") => one_pass = true,
            Long("beside") => beside = Some(args.value()?),
            Long("bench") => {}
            _ => return Err(arg.unexpected()),
        }
    }

    if one_pass {
        for (name, all) in measure(&only) {
            all.iter().for_each(|figures| println!("{name}\t{}\t{}", figures.text, figures.ours));
        }
        return Ok(());
    }
    let pass = || {
        let mut rows = measure(&only);
        beside.iter().for_each(|program| add_commit(program, &only, &mut rows));
        rows
    };
    let mut rows = pass();
    for _ in 1..PASSES {
        let again = pass().into_iter().flat_map(|(_, all)| all);
        let best = rows.iter_mut().flat_map(|(_, all)| all);
        best.zip(again).for_each(|(best, again)| best.keep_best(again));
    }
    println!("| | G characters/s | × baseline | Worst text | × simdutf | × commit | Worst text |");
    println!("|---|---|---|---|---|---|---|");
    for (name, all) in &rows {
        print_row(name, all);
        for figures in all.chunks(1).filter(|_| each_text) {
            print_row(&format!("- {}", figures[0].text), figures);
        }
    }
    Ok(())
}
