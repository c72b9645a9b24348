//! What is measured. The criterion suite and the table of ratios time the same jobs.

mod comparisons;
mod jobs;
mod relatives;
mod texts;

pub use comparisons::{Comparison, for_each_comparison};
