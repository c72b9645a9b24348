//! Prints each comparison as a ratio of speeds. `benches/table` builds and runs this.

mod common;

use std::time::{Duration, Instant};

use common::{Comparison, for_each_comparison};
use lexopt::prelude::*;

const RUNS: usize = 60;

/// Long jobs stop short of `RUNS` after this much time.
const PATIENCE: Duration = Duration::from_secs(1);

/// One row on one text.
struct Figures {
    text: String,
    characters_per_nanosecond: f64,
    against_baseline: f64,
    against_simdutf: Option<f64>,
}

/// The best of `RUNS` runs, in nanoseconds.
fn best_time(mut job: impl FnMut()) -> f64 {
    let (begun, mut best) = (Instant::now(), Duration::MAX);
    for _ in (0..RUNS).take_while(|&run| run < 3 || begun.elapsed() < PATIENCE) {
        let start = Instant::now();
        job();
        best = best.min(start.elapsed());
    }
    best.as_secs_f64() * 1e9
}

fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

fn print_row(name: &str, all: &[Figures]) {
    let speed = geometric_mean(all.iter().map(|figures| figures.characters_per_nanosecond));
    let mean = geometric_mean(all.iter().map(|figures| figures.against_baseline));
    let worst = all.iter().min_by(|a, b| a.against_baseline.total_cmp(&b.against_baseline));
    let worst = worst
        .filter(|_| all.len() > 1)
        .map_or(String::new(), |worst| format!("{:.2} ({})", worst.against_baseline, worst.text));
    let simdutf: Option<Vec<f64>> = all.iter().map(|figures| figures.against_simdutf).collect();
    let simdutf =
        simdutf.map_or(String::new(), |all| format!("{:.2}", geometric_mean(all.into_iter())));
    println!("| {name} | {speed:.2} | {mean:.2} | {worst} | {simdutf} |");
}

fn main() -> Result<(), lexopt::Error> {
    let (mut only, mut each_text) = (Vec::new(), false);
    let mut args = lexopt::Parser::from_env();
    while let Some(arg) = args.next()? {
        match arg {
            Long("only") => only.push(args.value()?.string()?),
            Long("each-text") => each_text = true,
            // Cargo passes this.
            Long("bench") => {}
            _ => return Err(arg.unexpected()),
        }
    }

    let mut rows: Vec<(String, Vec<Figures>)> = Vec::new();
    for_each_comparison(&mut |row, text, characters, make| {
        if !only.is_empty() && !only.iter().any(|start| row.starts_with(start)) {
            return;
        }
        let Comparison { ours, baseline, simdutf } = make();
        let time = best_time(ours);
        let figures = Figures {
            text: text.into(),
            characters_per_nanosecond: characters as f64 / time,
            against_baseline: best_time(baseline) / time,
            against_simdutf: simdutf.map(|job| best_time(job) / time),
        };
        match rows.iter_mut().find(|(name, _)| name == row) {
            Some((_, all)) => all.push(figures),
            None => rows.push((row.into(), vec![figures])),
        }
    });

    println!("| | G characters/s | × baseline | Worst text | × simdutf |\n|---|---|---|---|---|");
    for (name, all) in &rows {
        print_row(name, all);
        for figures in all.chunks(1).filter(|_| each_text) {
            print_row(&format!("- {}", figures[0].text), figures);
        }
    }
    Ok(())
}
