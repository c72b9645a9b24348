//! The writer's input buffer. It takes bytes that may be split at any point, and returns either
//! valid text or the error that rejects them.

use std::{io, mem};

use crate::UTF_8;
use crate::decoder::as_utf8;
use crate::format::Utf8;
use crate::io::error::{MalformedError, UnmappableError, invalid_data};
use crate::stream::Carry;

/// Input is validated one window at a time. The window shrinks to this size after each error and
/// then grows again. That keeps the work wasted on text after the next error proportional to the
/// length of the text before it.
const FIRST_WINDOW: usize = 16;
const LONGEST_WINDOW: usize = 16 * 1024;

/// What the caller gave to one write. Both kinds take the same way through the writer, and in the
/// same windows, so they differ only in whether they are validated.
#[derive(Clone, Copy)]
pub(super) enum Input<'a> {
    Bytes(&'a [u8]),
    Text(&'a str),
}

impl<'a> Input<'a> {
    #[inline]
    pub(super) fn bytes(self) -> &'a [u8] {
        match self {
            Input::Bytes(bytes) => bytes,
            Input::Text(text) => text.as_bytes(),
        }
    }

    /// The input as text, if all of it is valid UTF-8.
    #[inline(always)]
    pub(super) fn as_text(self) -> Option<&'a str> {
        match self {
            Input::Bytes(bytes) => as_utf8(bytes),
            Input::Text(text) => Some(text),
        }
    }

    /// What is left once `len` bytes have been accepted. Text is accepted in whole characters,
    /// because its first byte cannot continue a sequence that an earlier write began.
    pub(super) fn after(self, len: usize) -> Input<'a> {
        match self {
            Input::Bytes(bytes) => Input::Bytes(&bytes[len..]),
            Input::Text(text) => Input::Text(&text[len..]),
        }
    }
}

/// The reason why the writer rejects the first bytes of its input.
pub(super) enum Rejection {
    Malformed(MalformedError),
    Unmappable(UnmappableError),
}

/// A rejected sequence that was split between writes, so that an earlier write accepted its start.
///
/// The caller may either write the rest of the sequence again or skip it. No other bytes may be
/// appended to the start, because together they could form a different character.
#[derive(Clone, Copy)]
struct SplitRejection {
    sequence: Carry,
    /// How many bytes of the sequence had been accepted when it was last rejected.
    accepted: usize,
}

pub(super) struct InputBuffer {
    /// The first bytes of a sequence whose remaining bytes have not been accepted yet.
    held: Carry,
    /// This is set if the sequence that `held` begins was rejected.
    rejected: Option<SplitRejection>,
    /// How many bytes were accepted before `held`.
    pub(super) offset: u64,
    /// The most bytes that the next validation looks at.
    window_len: usize,
}

impl InputBuffer {
    pub(super) fn new() -> InputBuffer {
        InputBuffer {
            held: Carry::default(),
            rejected: None,
            offset: 0,
            window_len: LONGEST_WINDOW,
        }
    }

    /// Whether the next byte begins a character.
    #[inline]
    pub(super) fn is_between_characters(&self) -> bool {
        self.held.is_empty()
    }

    /// Returns some valid text from the start of the held bytes followed by `input`, which must not
    /// be empty.
    ///
    /// Returns `None` if all of `input` was added to the held bytes. `joined` provides the storage
    /// for text that spans two writes.
    pub(super) fn text<'a>(
        &mut self,
        input: Input<'a>,
        joined: &'a mut Carry,
    ) -> Result<Option<&'a str>, MalformedError> {
        let src = input.bytes();
        if let Some(rejected) = self.rejected {
            let end = &rejected.sequence[self.held.len()..];
            if src.starts_with(end) {
                // An unmappable character goes to the encoder again.
                if str::from_utf8(&rejected.sequence).is_err() {
                    return Err(self.malformed(&rejected.sequence));
                }
            } else if end.starts_with(src) {
                self.held = self.held.followed_by(src);
                return Ok(None);
            } else {
                self.skip(rejected);
            }
        }
        let bytes = if self.held.is_empty() {
            let window = self.next_window(src);
            if let Input::Text(text) = input {
                return Ok(Some(&text[..window.len()]));
            }
            window
        } else {
            *joined = self.held.followed_by(src);
            joined
        };
        // The held bytes can be stray trail bytes only after a rejected sequence was skipped. They
        // are then reported together, as one error.
        let stray = self.held.first().is_some_and(|&byte| is_trail(byte));
        match valid_start(bytes) {
            _ if stray => Err(self.malformed(&self.held)),
            Ok(text) => Ok(Some(text)),
            Err(Some(len)) => Err(self.malformed(&bytes[..len])),
            Err(None) => {
                self.held = self.held.followed_by(src);
                Ok(None)
            }
        }
    }

    /// Drops the start of a rejected sequence that the caller has skipped. Any bytes that were held
    /// after the rejection stay held: they matched the rest of the sequence, but are new input.
    fn skip(&mut self, rejected: SplitRejection) {
        self.advance(rejected.accepted);
    }

    /// Consumes `len` bytes, starting with the held ones. Returns how many of them came from the
    /// current write.
    #[inline]
    pub(super) fn advance(&mut self, len: usize) -> usize {
        self.offset += len as u64;
        self.rejected = None;
        self.held.advance(len)
    }

    /// Returns the error for `rejection`, which occurred at the start of `src`.
    ///
    /// A sequence that lies entirely in the held bytes is reported once and then dropped, because
    /// the caller has no bytes of it left to skip.
    pub(super) fn report(&mut self, rejection: Rejection, src: &[u8]) -> io::Error {
        let (len, error) = match rejection {
            Rejection::Malformed(error) => (error.len(), invalid_data(error)),
            Rejection::Unmappable(error) => (error.character.len_utf8(), invalid_data(error)),
        };
        let accepted = self.held.len();
        if len == accepted {
            self.advance(len);
        } else if accepted > 0 {
            let sequence = self.held.followed_by(&src[..len - accepted]);
            self.rejected = Some(SplitRejection { sequence, accepted });
        }
        self.window_len = FIRST_WINDOW;
        error
    }

    /// Ends the input. Returns an error if some accepted bytes never formed a whole character.
    pub(super) fn end(&mut self) -> Option<MalformedError> {
        if let Some(rejected) = self.rejected {
            self.skip(rejected);
        }
        (!self.held.is_empty()).then(|| self.malformed(&self.held))
    }

    fn malformed(&self, sequence: &[u8]) -> MalformedError {
        MalformedError::new(UTF_8, self.offset, sequence)
    }

    /// Returns the next window of `src` to validate. It ends on a character boundary if possible,
    /// so that no byte is validated twice.
    fn next_window<'a>(&mut self, src: &'a [u8]) -> &'a [u8] {
        let longer = LONGEST_WINDOW.min(4 * self.window_len);
        let most = mem::replace(&mut self.window_len, longer);
        let starts_character = |&at: &usize| src.get(at).is_none_or(|&byte| !is_trail(byte));
        &src[..src.len().min((most - 3..=most).find(starts_character).unwrap_or(most))]
    }
}

fn is_trail(byte: u8) -> bool {
    Utf8::SCHEME.is_trail(byte)
}

/// Returns the valid text at the start of `bytes`. If there is none, the error holds the length of
/// the malformed sequence there, or `None` if `bytes` is an incomplete character.
fn valid_start(bytes: &[u8]) -> Result<&str, Option<usize>> {
    simdutf8::compat::from_utf8(bytes).or_else(|error| match error.valid_up_to() {
        0 => Err(error.error_len()),
        len => valid_start(&bytes[..len]),
    })
}
