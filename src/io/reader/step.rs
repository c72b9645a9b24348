//! What one step of the state machine did.

use std::io;
use std::ops::Range;

use crate::io::error::{AmbiguityError, MalformedError, invalid_data};

/// A step that decodes needs this much room for its text.
pub(super) const LEAST_OUTPUT: usize = 32;

/// How much one step may convert.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pace {
    /// As much as there is room for. The text may include replacements of malformed sequences.
    Bulk,
    /// One byte. Each malformed sequence then has a step of its own, and once a character has ended,
    /// the offsets of the steps are exact.
    Bytewise,
}

pub(super) struct Step {
    /// The offsets of the bytes that gave the text or the error.
    pub(super) source: Range<u64>,
    /// The positions of the text, which is in the step's output.
    pub(super) text: Range<u64>,
    pub(super) event: Event,
}

pub(super) enum Event {
    /// The bytes were text. There is none if the step only read the source, or met a shift.
    Text,
    /// The bytes were one malformed sequence, and the text takes its place.
    Replaced,
    Error(Report),
    End,
}

/// An error that only a strict reader has. Reading can go on after it.
#[derive(Clone)]
pub(super) enum Report {
    Malformed(MalformedError),
    Ambiguity(AmbiguityError),
}

impl Step {
    /// The result of a read that took this step, or `None` if it needs another.
    pub(super) fn into_result(self) -> Option<io::Result<()>> {
        match self.event {
            Event::Text | Event::Replaced if self.text.is_empty() => None,
            Event::Text | Event::Replaced | Event::End => Some(Ok(())),
            Event::Error(report) => Some(Err(report.into())),
        }
    }
}

impl From<Report> for io::Error {
    fn from(report: Report) -> io::Error {
        match report {
            Report::Malformed(error) => invalid_data(error),
            Report::Ambiguity(error) => invalid_data(error),
        }
    }
}
