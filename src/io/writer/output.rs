//! The writer's output buffer. It encodes valid text, and holds the bytes until the inner writer
//! takes them.

use std::borrow::Cow;
use std::boxed::Box;
use std::ops::Range;
use std::string::String;
use std::sync::{Mutex, PoisonError};
use std::{array, mem, vec};

use super::input::Input;
use crate::encoder::TO_ASCII;
use crate::io::error::UnmappableError;
use crate::run::str_to_utf16;
use crate::{Encoder, EncoderResult, Encoding, ISO_2022_JP, UTF_16BE};

const CAPACITY: usize = 32 * 1024;

/// When less room than this is left, the buffer is drained before more text is accepted.
const LEAST_ROOM: usize = CAPACITY / 2;

/// This many bytes are reserved for a replacement character or for the end of the stream, including
/// their escape sequences.
const RESERVE: usize = 32;

/// The overhead of a call to an encoder equals the cost of encoding a few hundred bytes, and copying
/// is far cheaper than encoding. So writes up to this length are collected in a batch.
const LONGEST_BATCHED: usize = 1024;
const BATCH_LEN: usize = 4 * 1024;

pub(super) type Handler = Box<dyn FnMut(&UnmappableError) -> Option<Cow<'static, str>> + Send>;

enum TextEncoder {
    Encoder(Encoder),
    /// encoding_rs has no UTF-16 encoder. `swap` is set if the byte order is not the native one.
    Utf16 {
        swap: bool,
    },
}

/// The text that may wait in the batch. It must be mappable, because the write that contains an
/// unmappable character must report it.
#[derive(Clone, Copy)]
enum Batchable {
    Nothing,
    Ascii,
    Everything,
}

impl Batchable {
    fn of(encoding: &'static Encoding) -> Batchable {
        let most =
            encoding.new_encoder().max_buffer_length_from_utf8_without_replacement(BATCH_LEN);
        debug_assert!(most.is_some_and(|most| most + RESERVE <= LEAST_ROOM), "a batch always fits");
        if encoding.can_encode_everything() {
            return Batchable::Everything;
        }
        let ascii: [u8; 128] = array::from_fn(|value| value as u8);
        let ascii = str::from_utf8(&ascii).expect("ASCII is valid UTF-8");
        if is_mappable(encoding, ascii) { Batchable::Ascii } else { Batchable::Nothing }
    }

    #[inline(always)]
    fn includes(self, text: &[u8]) -> bool {
        match self {
            Batchable::Nothing => text.is_empty(),
            Batchable::Ascii => text.is_ascii(),
            Batchable::Everything => true,
        }
    }
}

/// Whether `encoding` has all the characters of `text`.
fn is_mappable(encoding: &'static Encoding, mut text: &str) -> bool {
    let mut encoder = encoding.new_encoder();
    loop {
        match encoder.encode_from_utf8_without_replacement(text, &mut [0; 256], true) {
            (EncoderResult::OutputFull, read, _) => text = &text[read..],
            (result, ..) => return result == EncoderResult::InputEmpty,
        }
    }
}

/// What an unmappable character becomes. It is itself mappable.
#[derive(Clone, Copy)]
enum Replacement {
    Character(char),
    /// In a single-byte encoding it is encoded only once, since a whole text may be unmappable.
    Byte(u8),
}

pub(super) struct OutputBuffer {
    pub(super) encoding: &'static Encoding,
    encoder: TextEncoder,
    /// The encoded bytes. They are stored as `u16` so that UTF-16 can be written in place.
    buffer: Box<[u16]>,
    /// The bytes of `buffer` that the inner writer has not taken.
    pending: Range<usize>,
    /// Text that follows `pending` and is not encoded yet.
    batch: String,
    batchable: Batchable,
    replacement: Option<Replacement>,
    /// The mutex is never locked. It only keeps the writers `Sync` and `UnwindSafe`.
    handler: Option<Mutex<Handler>>,
    /// A handler's text that did not fit, and how much of it did. The buffer has no room meanwhile.
    overflow: Option<(Cow<'static, str>, usize)>,
    pub(super) replaced: u64,
}

impl OutputBuffer {
    pub(super) fn new(encoding: &'static Encoding) -> OutputBuffer {
        let encoder = if encoding.is_utf_16() {
            TextEncoder::Utf16 { swap: (encoding == UTF_16BE) != cfg!(target_endian = "big") }
        } else {
            TextEncoder::Encoder(encoding.new_encoder())
        };
        OutputBuffer {
            encoding,
            encoder,
            buffer: vec![0; CAPACITY / 2].into(),
            pending: 0..0,
            batch: String::new(),
            batchable: Batchable::of(encoding),
            replacement: None,
            handler: None,
            overflow: None,
            replaced: 0,
        }
    }

    pub(super) fn set_replacement(&mut self, replacement: char) {
        let mut buffer = [0; 4];
        self.replacement = match self.encoding.encode(replacement.encode_utf8(&mut buffer)) {
            (.., true) => None,
            (bytes, ..) if self.encoding.is_single_byte() => Some(Replacement::Byte(bytes[0])),
            _ => Some(Replacement::Character(replacement)),
        };
    }

    pub(super) fn set_handler(&mut self, handler: Handler) {
        self.handler = Some(Mutex::new(handler));
    }

    /// Starts the output with `signature`. It must be called before any text is pushed.
    pub(super) fn begin(&mut self, signature: &[u8]) {
        bytemuck::cast_slice_mut(&mut self.buffer)[..signature.len()].copy_from_slice(signature);
        self.pending = 0..signature.len();
    }

    #[inline]
    pub(super) fn has_room(&self) -> bool {
        CAPACITY - self.pending.end >= LEAST_ROOM
    }

    /// Adds `input` to the batch if it is short, valid UTF-8 and can be encoded later. Returns
    /// whether it did.
    #[inline(always)]
    pub(super) fn try_batch(&mut self, input: Input<'_>) -> bool {
        if self.has_room()
            && input.bytes().len() <= LONGEST_BATCHED.min(BATCH_LEN - self.batch.len())
            && self.batchable.includes(input.bytes())
            && let Some(text) = input.as_text()
        {
            self.batch.push_str(text);
            return true;
        }
        false
    }

    /// Encodes the batch. It always fits, because there was room for a full batch when it was
    /// started, and nothing has been encoded since.
    pub(super) fn encode_batch(&mut self) {
        if !self.batch.is_empty() {
            let mut batch = mem::take(&mut self.batch);
            let pushed = self.push(&batch, 0);
            debug_assert_eq!(pushed, (batch.len(), None));
            batch.clear();
            self.batch = batch;
        }
    }

    /// Encodes as much of `text` as fits, which starts at `offset` of the accepted text. Returns the
    /// number of bytes consumed, and the next character if it stopped because that is unmappable.
    pub(super) fn push(&mut self, text: &str, offset: u64) -> (usize, Option<char>) {
        let mut taken = 0;
        // With this much room, ISO-2022-JP never stops between an escape and its character.
        while self.has_room() {
            let start = self.pending.end;
            let (result, read) = self.encode(&text[taken..], CAPACITY - RESERVE, false);
            taken += read;
            // ISO 2022 reports U+FFFD in place of a control, so take the character from the text.
            let (EncoderResult::Unmappable(_), Some(character)) =
                (result, text[..taken].chars().next_back())
            else {
                break;
            };
            if self.encoding == ISO_2022_JP {
                self.undo_return_to_ascii(start);
            }
            let before = taken - character.len_utf8();
            if let Some(text) = self.ask_handler(character, offset + before as u64) {
                self.push_handled(text, 0);
            } else if let Some(replacement) = self.replacement {
                self.push_replacement(replacement);
            } else {
                return (before, Some(character));
            }
            self.replaced += 1;
        }
        (taken, None)
    }

    fn push_replacement(&mut self, replacement: Replacement) {
        match replacement {
            Replacement::Character(it) => {
                _ = self.encode(it.encode_utf8(&mut [0; 4]), CAPACITY, false)
            }
            Replacement::Byte(byte) => {
                bytemuck::cast_slice_mut(&mut self.buffer)[self.pending.end] = byte;
                self.pending.end += 1;
            }
        }
    }

    /// The handler's text, unless it declines or that text is itself unmappable.
    fn ask_handler(&mut self, character: char, offset: u64) -> Option<Cow<'static, str>> {
        let handler = self.handler.as_mut()?.get_mut().unwrap_or_else(PoisonError::into_inner);
        handler(&UnmappableError { encoding: self.encoding, offset, character }).filter(|text| {
            self.batchable.includes(text.as_bytes()) || is_mappable(self.encoding, text)
        })
    }

    /// Encodes a handler's `text` after its first `encoded` bytes, and keeps what does not fit.
    fn push_handled(&mut self, text: Cow<'static, str>, mut encoded: usize) {
        if !text.is_empty() {
            encoded += self.encode(&text[encoded..], CAPACITY - RESERVE, false).1;
            self.overflow = (encoded < text.len()).then_some((text, encoded));
        }
    }

    /// Removes the escape sequence with which the ISO-2022-JP encoder leaves JIS X 0208 before it
    /// reports an unmappable character. Only the output from offset `start` on is considered.
    ///
    /// encoding_rs expects a character reference to follow. Here the next character may need an
    /// escape sequence of its own, and the WHATWG standard makes two in a row an error.
    fn undo_return_to_ascii(&mut self, start: usize) {
        let written: &[u8] = &bytemuck::cast_slice(&self.buffer)[start..self.pending.end];
        if let TextEncoder::Encoder(encoder) = &mut self.encoder
            && written.ends_with(TO_ASCII)
        {
            self.pending.end -= TO_ASCII.len();
            // Any character of JIS X 0208 puts the encoder back into that state.
            let _ = encoder.encode_from_utf8_without_replacement("あ", &mut [0; 8], false);
        }
    }

    /// Returns a stateful encoding to its initial state. The caller must have made room.
    pub(super) fn end(&mut self) {
        let _ = self.encode("", CAPACITY, true);
    }

    /// Encodes `text` onto the end of `pending`, up to offset `limit` of the buffer. Returns why
    /// the encoder stopped, and the number of bytes that it read.
    #[inline]
    fn encode(&mut self, text: &str, limit: usize, last: bool) -> (EncoderResult, usize) {
        let (result, read, written) = match &mut self.encoder {
            TextEncoder::Encoder(encoder) => {
                let dst = &mut bytemuck::cast_slice_mut(&mut self.buffer)[self.pending.end..limit];
                encoder.encode_from_utf8_without_replacement(text, dst, last)
            }
            TextEncoder::Utf16 { swap } => {
                let units = &mut self.buffer[self.pending.end / 2..limit / 2];
                let (read, written) = str_to_utf16(text, units);
                if *swap {
                    units[..written].iter_mut().for_each(|unit| *unit = unit.swap_bytes());
                }
                (EncoderResult::InputEmpty, read, mem::size_of_val(&units[..written]))
            }
        };
        self.pending.end += written;
        (result, read)
    }

    /// The encoded bytes that the inner writer has not taken.
    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.buffer)[self.pending.clone()]
    }

    #[inline]
    pub(super) fn consume(&mut self, len: usize) {
        self.pending.start += len;
        if self.pending.is_empty() {
            self.pending = 0..0;
            if let Some((text, encoded)) = self.overflow.take() {
                self.push_handled(text, encoded);
            }
        }
    }
}
