//! Streaming: one decoding loop and one encoding loop, which every added encoding shares.
//!
//! An encoding supplies a [`Scanner`] and an [`Emitter`]. The loops handle what is the same for all:
//! bytes that are carried between calls, errors, full buffers and the end of the stream.

mod carry;
mod decode;
mod encode;
mod estimate;
mod outcome;
mod sequences;
pub(crate) mod window;

pub(crate) use carry::Carry;
pub(crate) use decode::{Scanner, Token, decode};
pub(crate) use encode::{Emitted, Emitter, LONGEST_REFERENCE, encode};
pub(crate) use estimate::{EstimateOf, Growth, InputForm};
pub(crate) use outcome::{Malformed, OnError, Outcome, Stop};
pub(crate) use sequences::{DecodeOptions, SequenceEmitter, SequenceScanner};
