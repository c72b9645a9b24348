//! What is measured. The criterion suite and the table of ratios time the same jobs.

mod adapters;
mod comparisons;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod iconv;
mod jobs;
mod pages;
mod relatives;
mod row;
mod short;
mod texts;

pub use comparisons::for_each_comparison;
pub use row::Comparison;
