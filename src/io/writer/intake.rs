//! The writer's way in: UTF-8 that is cut anywhere becomes encoded bytes. It does no I/O itself.

use std::{io, mem};

use crate::format::Utf8;
use crate::io::error::{MalformedError, UnmappableError, invalid_data};
use crate::stream::Carry;
use crate::{Encoder, EncoderResult, Encoding, MalformedKind, UTF_8, UTF_16BE, UTF_16LE};

/// The most input that one step takes.
const STEP: usize = 4 * 1024;

/// The most output that one step gives. ISO-2022-JP grows most, by an escape for each character.
pub(super) const STEP_OUTPUT: usize = 4 * STEP;

/// Why the input's first character cannot be taken.
pub(super) enum Refusal {
    Malformed(MalformedError),
    Unmappable(UnmappableError),
}

enum Target {
    Encoder(Encoder),
    /// encoding_rs writes no UTF-16. The function gives the byte order.
    Utf16(fn(u16) -> [u8; 2]),
}

impl Target {
    /// Returns the bytes read and written, and the unmappable character that ends those read.
    fn encode(&mut self, text: &str, dst: &mut [u8], last: bool) -> (usize, usize, Option<char>) {
        match self {
            Target::Encoder(encoder) => {
                let (result, read, written) =
                    encoder.encode_from_utf8_without_replacement(text, dst, last);
                // ISO 2022 reports U+FFFD in place of a control, so take it from the text.
                let unmappable = matches!(result, EncoderResult::Unmappable(_));
                (read, written, text[..read].chars().next_back().filter(|_| unmappable))
            }
            Target::Utf16(to_bytes) => {
                let slots = dst.as_chunks_mut().0.iter_mut().zip(text.encode_utf16());
                (text.len(), 2 * slots.map(|(slot, unit)| *slot = to_bytes(unit)).count(), None)
            }
        }
    }
}

pub(super) struct Intake {
    pub(super) encoding: &'static Encoding,
    target: Target,
    /// The start of a character whose end has not come.
    held: Carry,
    /// Whether `held` starts a sequence that was refused. The caller may offer its end again, or
    /// skip it.
    held_is_refused: bool,
    /// How many bytes were accepted before `held`.
    offset: u64,
}

impl Intake {
    pub(super) fn new(encoding: &'static Encoding) -> Intake {
        let target = match encoding {
            _ if encoding == UTF_16LE => Target::Utf16(u16::to_le_bytes),
            _ if encoding == UTF_16BE => Target::Utf16(u16::to_be_bytes),
            _ => Target::Encoder(encoding.new_encoder()),
        };
        Intake { encoding, target, held: Carry::default(), held_is_refused: false, offset: 0 }
    }

    /// Takes a start of `src`, which is not empty, and writes to `dst`, which holds `STEP_OUTPUT`.
    ///
    /// Returns the bytes taken, and the bytes written. A refusal may come with an escape sequence.
    pub(super) fn step(&mut self, src: &[u8], dst: &mut [u8]) -> (Result<usize, Refusal>, usize) {
        if mem::take(&mut self.held_is_refused) && !is_trail(src[0]) {
            self.advance(self.held.len());
        }
        let joined;
        let bytes = if self.held.is_empty() {
            first_step(src)
        } else {
            joined = self.held.followed_by(src);
            &joined
        };
        let text = match valid_start(bytes) {
            Ok(text) => text,
            Err(Some(len)) => return (Err(Refusal::Malformed(self.malformed(len))), 0),
            Err(None) => {
                self.held = self.held.followed_by(src);
                return (Ok(src.len()), 0);
            }
        };
        let (read, written, unmappable) = self.target.encode(text, dst, false);
        let taken = match unmappable {
            Some(character) if read == character.len_utf8() => {
                let (encoding, offset) = (self.encoding, self.offset);
                Err(Refusal::Unmappable(UnmappableError { encoding, offset, character }))
            }
            _ => Ok(self.advance(read - unmappable.map_or(0, char::len_utf8))),
        };
        (taken, written)
    }

    /// The error for `refusal`. One that lies wholly in held bytes is reported once, because the
    /// caller has nothing to skip.
    pub(super) fn report(&mut self, refusal: Refusal) -> io::Error {
        let (len, error) = match refusal {
            Refusal::Malformed(error) => (error.len, invalid_data(error)),
            Refusal::Unmappable(error) => (error.character.len_utf8(), invalid_data(error)),
        };
        if len == self.held.len() {
            self.advance(len);
        }
        self.held_is_refused = !self.held.is_empty();
        error
    }

    /// Ends the stream. Returns the error for a character left incomplete, and the bytes written.
    pub(super) fn end(&mut self, dst: &mut [u8]) -> (Option<MalformedError>, usize) {
        let incomplete = !self.held.is_empty() && !self.held_is_refused;
        (incomplete.then(|| self.malformed(self.held.len())), self.target.encode("", dst, true).1)
    }

    /// Leaves `len` bytes behind, and returns how many of them were not held.
    fn advance(&mut self, len: usize) -> usize {
        self.offset += len as u64;
        self.held.advance(len)
    }

    fn malformed(&self, len: usize) -> MalformedError {
        MalformedError { encoding: UTF_8, offset: self.offset, len, kind: MalformedKind::Other }
    }
}

fn is_trail(byte: u8) -> bool {
    Utf8::SCHEME.is_trail(byte)
}

/// Up to `STEP` bytes, cut between characters if it can be, so that they are validated only once.
fn first_step(src: &[u8]) -> &[u8] {
    let starts_character = |&at: &usize| src.get(at).is_none_or(|&byte| !is_trail(byte));
    let end = (STEP - 3..=STEP).find(starts_character).unwrap_or(STEP);
    &src[..src.len().min(end)]
}

/// The valid text that `bytes` starts with. If there is none, the length of the malformed
/// sequence there, or `None` if `bytes` is the start of a character.
fn valid_start(bytes: &[u8]) -> Result<&str, Option<usize>> {
    simdutf8::compat::from_utf8(bytes).or_else(|error| match error.valid_up_to() {
        0 => Err(error.error_len()),
        len => valid_start(&bytes[..len]),
    })
}
