//! Every comparison under criterion. Name a few, as in `cargo bench --bench criterion -- 'UTF-1 to'`.

mod common;

use std::time::Duration;

use common::{Comparison, for_each_comparison};
use criterion::{Criterion, Throughput};

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(50))
        .measurement_time(Duration::from_millis(200))
        .configure_from_args();
    for_each_comparison(&mut |row, text, characters, make| {
        let mut group = criterion.benchmark_group(format!("{row}/{text}"));
        group.throughput(Throughput::Elements(characters as u64));
        let Comparison { ours, baseline, simdutf } = make();
        let jobs = [("legacy_utf", Some(ours)), ("baseline", Some(baseline)), ("simdutf", simdutf)];
        for (name, job) in jobs {
            if let Some(mut job) = job {
                group.bench_function(name, |timer| timer.iter(&mut job));
            }
        }
    });
    criterion.final_summary();
}
