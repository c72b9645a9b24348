//! What one streaming call did.

use encoding_rs::{CoderResult, DecoderResult, EncoderResult};

use crate::format::MalformedKind;

/// The caller's choice for malformed input or an unmappable character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OnError {
    Replace,
    Report,
}

/// Why a call returned. Only [`OnError::Report`] gives `Error`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop<E> {
    InputEmpty,
    OutputFull,
    Error(E),
}

/// `len` malformed bytes, which ended `after` bytes before the last byte read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Malformed {
    pub(crate) kind: MalformedKind,
    pub(crate) len: u8,
    pub(crate) after: u8,
}

pub(crate) struct Outcome<E> {
    pub(crate) stop: Stop<E>,
    pub(crate) read: usize,
    pub(crate) written: usize,
    pub(crate) replaced: bool,
}

impl<E> Outcome<E> {
    #[inline]
    pub(crate) fn new(stop: Stop<E>, read: usize, written: usize) -> Self {
        Outcome { stop, read, written, replaced: false }
    }

    /// Adds the counts of a later call, and takes over its reason to stop.
    #[inline]
    pub(crate) fn extend(&mut self, later: Self) {
        self.stop = later.stop;
        self.read += later.read;
        self.written += later.written;
        self.replaced |= later.replaced;
    }

    /// The result of an encoding_rs method with replacement.
    #[inline]
    pub(crate) fn into_replacing(self) -> (CoderResult, usize, usize, bool) {
        let result = match self.stop {
            Stop::InputEmpty => CoderResult::InputEmpty,
            Stop::OutputFull | Stop::Error(_) => CoderResult::OutputFull,
        };
        (result, self.read, self.written, self.replaced)
    }
}

impl<E> From<(CoderResult, usize, usize, bool)> for Outcome<E> {
    #[inline]
    fn from((result, read, written, replaced): (CoderResult, usize, usize, bool)) -> Self {
        let stop = match result {
            CoderResult::InputEmpty => Stop::InputEmpty,
            CoderResult::OutputFull => Stop::OutputFull,
        };
        Outcome { stop, read, written, replaced }
    }
}

impl Outcome<Malformed> {
    /// The result of an encoding_rs decoder method without replacement.
    #[inline]
    pub(crate) fn into_reporting(self) -> (DecoderResult, usize, usize) {
        let result = match self.stop {
            Stop::InputEmpty => DecoderResult::InputEmpty,
            Stop::OutputFull => DecoderResult::OutputFull,
            Stop::Error(error) => DecoderResult::Malformed(error.len, error.after),
        };
        (result, self.read, self.written)
    }
}

impl From<(DecoderResult, usize, usize)> for Outcome<Malformed> {
    #[inline]
    fn from((result, read, written): (DecoderResult, usize, usize)) -> Self {
        let kind = MalformedKind::Other;
        let stop = match result {
            DecoderResult::InputEmpty => Stop::InputEmpty,
            DecoderResult::OutputFull => Stop::OutputFull,
            DecoderResult::Malformed(len, after) => Stop::Error(Malformed { kind, len, after }),
        };
        Outcome::new(stop, read, written)
    }
}

impl Outcome<char> {
    /// The result of an encoding_rs encoder method without replacement.
    #[inline]
    pub(crate) fn into_reporting(self) -> (EncoderResult, usize, usize) {
        let result = match self.stop {
            Stop::InputEmpty => EncoderResult::InputEmpty,
            Stop::OutputFull => EncoderResult::OutputFull,
            Stop::Error(character) => EncoderResult::Unmappable(character),
        };
        (result, self.read, self.written)
    }
}
