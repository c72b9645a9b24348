//! Streaming: one decoding loop and one encoding loop, which every added encoding shares.
//!
//! An encoding supplies a [`Scanner`] and an [`Emitter`]. The loops handle what is the same for all:
//! bytes that are carried between calls, errors, full buffers and the end of the stream.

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
pub(crate) use encode::{Emitter, LONGEST_REFERENCE, Step, encode};
pub(crate) use estimate::{EstimateOf, Growth, InputForm};
pub(crate) use outcome::{Malformed, OnError, Outcome, Stop};
pub(crate) use run::Runner;
pub(crate) use sequences::{DecodeOptions, SequenceEmitter, SequenceScanner};
