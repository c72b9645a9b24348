//! Fills a field of a fixed width with text.
//!
//! Every function here is `#[inline]`, so that only a program that calls it has to compile it.

use encoding_rs::EncoderResult;

use super::{AnyEncoder, Encoder};
use crate::encoding::{Codec, Encoding};
use crate::stream::OnError;
use crate::{ISO_2022_JP, UTF_16BE};

/// With this much output, any encoder can write one character, or end its stream.
const STEP: usize = 16;

/// The escape sequence that returns ISO-2022-JP to ASCII.
pub(crate) const TO_ASCII: &[u8] = b"\x1B(B";

impl Encoding {
    /// Fills `field` with the longest start of `text` whose finished stream fits, and then with
    /// this encoding's spaces. It never splits a character, and never leaves a shift open.
    ///
    /// Returns why it stopped, and how many bytes of `text` are in the field:
    ///
    /// - `InputEmpty` if that is all of them.
    /// - `Unmappable` if the next character is unmappable, whether or not there is room left. It
    ///   holds that character, even where an [`Encoder`] would report U+FFFD.
    /// - `OutputFull` otherwise.
    ///
    /// The field is complete in each case, and is all spaces if it holds no text. The bytes are
    /// those that [`EncodeWriter`](crate::EncodeWriter) writes. So UTF-16 is real UTF-16, as a
    /// COBOL `PIC N` field needs, and an odd last byte is then zero.
    ///
    /// This does not allocate, and takes time in proportion to the length of `field`.
    ///
    /// ```
    /// use legacy_utf::{EncoderResult, IBM037, UTF_EBCDIC};
    ///
    /// let mut field = [0; 4];
    /// assert_eq!(IBM037.encode_field("OK", &mut field), (EncoderResult::InputEmpty, 2));
    /// assert_eq!(&field, b"\xD6\xD2\x40\x40");
    ///
    /// // The three bytes of "€" do not fit.
    /// assert_eq!(UTF_EBCDIC.encode_field("12€", &mut field), (EncoderResult::OutputFull, 2));
    /// assert_eq!(&field, b"\xF1\xF2\x40\x40");
    /// ```
    #[inline]
    pub fn encode_field(&'static self, text: &str, field: &mut [u8]) -> (EncoderResult, usize) {
        if self.is_utf_16() {
            let to_bytes = if self == UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes };
            return fill_with_utf_16(text, field, to_bytes);
        }
        let (result, read, written) = self.new_encoder().encode_longest_start(text, field);
        field[written..].fill(if self.is_ebcdic() { 0x40 } else { b' ' });
        (result, read)
    }
}

impl Encoder {
    /// Writes the longest start of `text` whose finished stream fits `dst`. Returns why it stopped,
    /// the bytes read and the bytes written.
    ///
    /// One more character never makes a finished stream shorter, because a character that leaves a
    /// shifted run pays for the shift itself. So the first character that does not fit ends the
    /// search.
    #[inline]
    fn encode_longest_start(mut self, text: &str, dst: &mut [u8]) -> (EncoderResult, usize, usize) {
        let (mut read, mut written) = self.encode_stateless_run(text, dst);
        // The length of the finished stream, whose ending follows `written` in `dst`.
        let mut finished = written;
        for character in text[read..].chars() {
            let (next, mut step) = (&text[read..][..character.len_utf8()], [0; 2 * STEP]);
            let (result, _, len) =
                self.encode_from_utf8_without_replacement(next, &mut step[..STEP], false);
            if result != EncoderResult::InputEmpty {
                debug_assert!(result != EncoderResult::OutputFull, "a character fits a step");
                return (EncoderResult::Unmappable(character), read, finished);
            }
            let with_ending = len + self.peek_ending(&mut step[len..]);
            let Some(room) = dst[written..].get_mut(..with_ending) else {
                return (EncoderResult::OutputFull, read, finished);
            };
            room.copy_from_slice(&step[..with_ending]);
            (read, written, finished) = (read + next.len(), written + len, written + with_ending);
        }
        (EncoderResult::InputEmpty, read, finished)
    }

    /// Encodes a mappable start of `text` in one call, if the encoding has no state and so needs no
    /// room for an ending. Returns the bytes read and written.
    ///
    /// This may stop early, because some of encoding_rs's encoders ask for more room than they use.
    #[inline]
    fn encode_stateless_run(&mut self, text: &str, dst: &mut [u8]) -> (usize, usize) {
        let is_stateless = matches!(self.encoding.codec, Codec::Stateless(..) | Codec::Whatwg(_));
        if !is_stateless || self.encoding == ISO_2022_JP {
            return (0, 0);
        }
        match self.encode_from_utf8_without_replacement(text, dst, false) {
            (EncoderResult::Unmappable(rejected), read, written) => {
                (read - rejected.len_utf8(), written)
            }
            (_, read, written) => (read, written),
        }
    }

    /// Writes the bytes that would end the stream here, without ending it. Returns their length.
    #[inline]
    fn peek_ending(&self, dst: &mut [u8]) -> usize {
        match &self.inner {
            _ if !self.has_pending_state() => 0,
            // encoding_rs's encoders cannot be cloned, but only that of ISO-2022-JP has state.
            AnyEncoder::Whatwg(_) => {
                dst[..TO_ASCII.len()].copy_from_slice(TO_ASCII);
                TO_ASCII.len()
            }
            AnyEncoder::Added(added) => {
                added.clone().encode_from_utf8("", dst, true, OnError::Report).written
            }
        }
    }
}

/// Does the work of `encode_field` for UTF-16, which has no `Encoder`.
#[inline]
fn fill_with_utf_16(
    text: &str,
    field: &mut [u8],
    to_bytes: impl Fn(u16) -> [u8; 2],
) -> (EncoderResult, usize) {
    let (mut room, odd_byte) = field.as_chunks_mut();
    let mut read = 0;
    for character in text.chars() {
        if character.len_utf16() > room.len() {
            break;
        }
        let (slots, rest) = room.split_at_mut(character.len_utf16());
        for (slot, &mut unit) in slots.iter_mut().zip(character.encode_utf16(&mut [0; 2])) {
            *slot = to_bytes(unit);
        }
        (room, read) = (rest, read + character.len_utf8());
    }
    room.fill(to_bytes(b' '.into()));
    odd_byte.fill(0);
    (if read == text.len() { EncoderResult::InputEmpty } else { EncoderResult::OutputFull }, read)
}
