//! What is measured. The criterion suite and the table of ratios time the same jobs.

mod comparisons;
#[cfg(all(not(bench_commit), target_os = "linux", target_env = "gnu"))]
mod iconv;
mod jobs;
// An earlier commit may lack these encodings.
#[cfg(not(bench_commit))]
mod relatives;
mod texts;

pub use comparisons::{Comparison, for_each_comparison};
