//! The writer's way in: bytes that are cut anywhere become valid text, or a refusal.

use std::{io, mem};

use crate::format::Utf8;
use crate::io::error::{MalformedError, UnmappableError, invalid_data};
use crate::stream::Carry;
use crate::{MalformedKind, UTF_8};

/// Input is validated in stretches that start small after each refusal and then grow, so that the
/// work on text beyond the next refusal stays in step with the text before it.
const FIRST_STRETCH: usize = 16;
const LONGEST_STRETCH: usize = 4 * 1024;

/// Why the input's first bytes cannot be taken.
pub(super) enum Refusal {
    Malformed(MalformedError),
    Unmappable(UnmappableError),
}

/// A refused sequence whose start an earlier write accepted. The caller may offer its end again,
/// or skip it. Only that very end may follow the start, or it would become another character.
#[derive(Clone, Copy)]
struct CutRefusal {
    sequence: Carry,
    /// How much of it was accepted when it was last refused.
    accepted: usize,
}

pub(super) struct Intake {
    /// The start of a sequence whose end has not been taken.
    held: Carry,
    /// Set if that sequence was refused.
    refused: Option<CutRefusal>,
    /// How many bytes were accepted before `held`.
    pub(super) offset: u64,
    stretch: usize,
}

impl Intake {
    pub(super) fn new() -> Intake {
        Intake { held: Carry::default(), refused: None, offset: 0, stretch: LONGEST_STRETCH }
    }

    /// Whether the next byte begins a character.
    #[inline]
    pub(super) fn is_between_characters(&self) -> bool {
        self.held.is_empty()
    }

    /// Some valid text from the start of the held bytes and `src`, which is not empty. `None` if
    /// all of `src` was taken, to be held. `joined` is room for text that spans two writes.
    pub(super) fn text<'a>(
        &mut self,
        src: &'a [u8],
        joined: &'a mut Carry,
    ) -> Result<Option<&'a str>, MalformedError> {
        if let Some(refused) = self.refused {
            let end = &refused.sequence[self.held.len()..];
            if src.starts_with(end) {
                // An unmappable character goes to the encoder again.
                if str::from_utf8(&refused.sequence).is_err() {
                    return Err(self.malformed(refused.sequence.len()));
                }
            } else if end.starts_with(src) {
                self.held = self.held.followed_by(src);
                return Ok(None);
            } else {
                self.skip(refused);
            }
        }
        let bytes = if self.held.is_empty() {
            self.next_stretch(src)
        } else {
            *joined = self.held.followed_by(src);
            joined
        };
        // Only after a skip can held bytes be stray, and they are refused together.
        let stray = self.held.first().is_some_and(|&byte| is_trail(byte));
        match valid_start(bytes) {
            _ if stray => Err(self.malformed(self.held.len())),
            Ok(text) => Ok(Some(text)),
            Err(Some(len)) => Err(self.malformed(len)),
            Err(None) => {
                self.held = self.held.followed_by(src);
                Ok(None)
            }
        }
    }

    /// Drops the start of a refused sequence. What was held since then only looked like its end.
    fn skip(&mut self, refused: CutRefusal) {
        self.advance(refused.accepted);
    }

    /// Leaves `len` bytes behind, and returns how many of them were not held.
    #[inline]
    pub(super) fn advance(&mut self, len: usize) -> usize {
        self.offset += len as u64;
        self.refused = None;
        self.held.advance(len)
    }

    /// The error for `refusal`, which was met at `src`. One that lies wholly in held bytes is
    /// reported once, because the caller has nothing to skip.
    pub(super) fn report(&mut self, refusal: Refusal, src: &[u8]) -> io::Error {
        let (len, error) = match refusal {
            Refusal::Malformed(error) => (error.len, invalid_data(error)),
            Refusal::Unmappable(error) => (error.character.len_utf8(), invalid_data(error)),
        };
        let accepted = self.held.len();
        if len == accepted {
            self.advance(len);
        } else if accepted > 0 {
            let sequence = self.held.followed_by(&src[..len - accepted]);
            self.refused = Some(CutRefusal { sequence, accepted });
        }
        self.stretch = FIRST_STRETCH;
        error
    }

    /// Ends the input. Returns the error for bytes that were accepted and never became text.
    pub(super) fn end(&mut self) -> Option<MalformedError> {
        if let Some(refused) = self.refused {
            self.skip(refused);
        }
        (!self.held.is_empty()).then(|| self.malformed(self.held.len()))
    }

    fn malformed(&self, len: usize) -> MalformedError {
        MalformedError {
            encoding: UTF_8,
            offset: self.offset,
            len,
            kind: MalformedKind::Other,
            culprit: None,
        }
    }

    /// Cut between characters if it can be, so that no byte is validated twice.
    fn next_stretch<'a>(&mut self, src: &'a [u8]) -> &'a [u8] {
        let longer = LONGEST_STRETCH.min(4 * self.stretch);
        let most = mem::replace(&mut self.stretch, longer);
        let starts_character = |&at: &usize| src.get(at).is_none_or(|&byte| !is_trail(byte));
        &src[..src.len().min((most - 3..=most).find(starts_character).unwrap_or(most))]
    }
}

fn is_trail(byte: u8) -> bool {
    Utf8::SCHEME.is_trail(byte)
}

/// The valid text that `bytes` starts with. If there is none, the length of the malformed
/// sequence there, or `None` if `bytes` is the start of a character.
fn valid_start(bytes: &[u8]) -> Result<&str, Option<usize>> {
    simdutf8::compat::from_utf8(bytes).or_else(|error| match error.valid_up_to() {
        0 => Err(error.error_len()),
        len => valid_start(&bytes[..len]),
    })
}
