//! Streaming: bytes carried between calls, errors, and size estimates.

mod carry;
mod decode;
mod encode;
mod estimate;
mod outcome;
mod run;
mod sequences;
pub(crate) mod window;

pub(crate) use carry::Carry;
pub(crate) use decode::{Scanner, Token, decode};
pub(crate) use encode::{LONGEST_REFERENCE, encode, reference};
pub(crate) use estimate::{EstimateOf, Growth};
pub(crate) use outcome::{Malformed, OnError, Outcome, Stop};
pub(crate) use run::Runner;
pub(crate) use sequences::{Leniency, SequenceScanner};
