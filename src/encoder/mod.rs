//! encoding_rs's streaming encoder API.

mod added;
mod field;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use encoding_rs::{CoderResult, EncoderResult};

use self::added::AddedEncoder;
#[cfg(feature = "std")]
pub(crate) use self::field::TO_ASCII;
#[cfg(feature = "double-byte")]
use crate::double_byte::DoubleByteEmitter;
use crate::encoding::{Codec, Encoding};
use crate::format::Utf16;
use crate::iso_2022::{PartEmitter, SetEmitter};
use crate::stream::{InputForm, LONGEST_REFERENCE, OnError, SequenceEmitter};

/// Turns UTF-8 or UTF-16 into bytes of an encoding, a buffer at a time, without allocating.
///
/// Get one from [`Encoding::new_encoder`]. The contract is that of [`encoding_rs::Encoder`]:
///
/// - Each `encode_*` call says why it returned and how much it read and wrote. Pass the unread
///   input again. The output beyond what was written is unspecified.
/// - Split UTF-16 only between characters, because an unpaired surrogate is encoded as U+FFFD.
/// - Set `last` on the final input, which may be empty, and call until `InputEmpty`.
/// - With as much output as the matching `max_*` method asks for, a call that replaces nothing
///   never returns `OutputFull`.
/// - Replacement writes an unmappable character as an HTML character reference, in the encoding's
///   own bytes.
///
/// | Encoding | Least output with which a call advances |
/// |---|---|
/// | UTF-1, FSS-UTF, UTF-EBCDIC | 5 bytes |
/// | CESU-8, MUTF-8 | 6, since a pair is never split |
/// | UTFE | 8 |
/// | A single-byte EBCDIC code page | 1, or 10 if it may replace |
/// | A double-byte code page, ISO 2022 and its profiles | 15 |
///
/// An encoder writes no signature. Where the encoding has one, start the text with U+FEFF to get it.
///
/// # Examples
///
/// This is the whole loop, with a buffer that is far too small so that every case occurs. With
/// [`encode_from_utf8`](Self::encode_from_utf8) there would be no `Unmappable` to handle.
///
/// ```
/// use legacy_utf::{EncoderResult, IBM037};
///
/// let chunks = ["Price: 5", " €"];
/// let mut encoder = IBM037.new_encoder();
/// let (mut bytes, mut unmappable) = (Vec::new(), Vec::new());
/// let mut buffer = [0; 4];
///
/// for (index, mut chunk) in chunks.into_iter().enumerate() {
///     let last = index == chunks.len() - 1;
///     loop {
///         let (result, read, written) =
///             encoder.encode_from_utf8_without_replacement(chunk, &mut buffer, last);
///         bytes.extend_from_slice(&buffer[..written]);
///         chunk = &chunk[read..];
///         match result {
///             EncoderResult::InputEmpty => break,
///             // The buffer was emptied above, so call again with the rest.
///             EncoderResult::OutputFull => {}
///             EncoderResult::Unmappable(character) => {
///                 unmappable.push(character);
///                 bytes.push(0x6F); // This is "?" in EBCDIC.
///             }
///         }
///     }
/// }
/// assert_eq!(IBM037.decode(&bytes).0, "Price: 5 ?");
/// assert_eq!(unmappable, ['€']);
/// ```
pub struct Encoder {
    encoding: &'static Encoding,
    inner: AnyEncoder,
}

enum AnyEncoder {
    Whatwg(encoding_rs::Encoder),
    Added(AddedEncoder),
}

impl Encoder {
    #[inline]
    pub(crate) fn new(encoding: &'static Encoding) -> Encoder {
        let inner = match encoding.codec {
            Codec::Whatwg(whatwg) => AnyEncoder::Whatwg(whatwg.new_encoder()),
            Codec::Stateless(form, variant) => {
                AnyEncoder::Added(AddedEncoder::Stateless(SequenceEmitter { form, variant }))
            }
            Codec::Iso2022(profile) => AnyEncoder::Added(match &profile.writing {
                Some(writing) => AddedEncoder::Sets(SetEmitter::new(profile, writing)),
                None => AddedEncoder::Part(PartEmitter::default()),
            }),
            #[cfg(feature = "double-byte")]
            Codec::DoubleByte(page) => {
                AnyEncoder::Added(AddedEncoder::DoubleByte(DoubleByteEmitter::new(page)))
            }
        };
        Encoder { encoding, inner }
    }

    /// The encoding being written.
    #[inline]
    pub fn encoding(&self) -> &'static Encoding {
        self.encoding
    }

    /// Whether the stream needs more bytes to end it, which a call with `last` writes. They are an
    /// escape sequence, a shift, or a character that waits to be joined with the next one.
    #[inline]
    pub fn has_pending_state(&self) -> bool {
        match &self.inner {
            AnyEncoder::Whatwg(encoder) => encoder.has_pending_state(),
            AnyEncoder::Added(added) => added.is_pending(),
        }
    }

    fn room_to_replace(&self) -> usize {
        if self.encoding.can_encode_everything() { 0 } else { LONGEST_REFERENCE }
    }

    /// The output that [`encode_from_utf8`](Self::encode_from_utf8) needs for `byte_length` more
    /// bytes, if every character is mappable. `None` if that overflows.
    #[inline]
    pub fn max_buffer_length_from_utf8_if_no_unmappables(
        &self,
        byte_length: usize,
    ) -> Option<usize> {
        self.max_buffer_length_from_utf8_without_replacement(byte_length)?
            .checked_add(self.room_to_replace())
    }

    /// The most output that `byte_length` more bytes of UTF-8 can give without replacement.
    /// `None` if that overflows.
    #[inline]
    pub fn max_buffer_length_from_utf8_without_replacement(
        &self,
        byte_length: usize,
    ) -> Option<usize> {
        match &self.inner {
            AnyEncoder::Whatwg(encoder) => {
                encoder.max_buffer_length_from_utf8_without_replacement(byte_length)
            }
            AnyEncoder::Added(added) => added.estimate(byte_length, InputForm::Utf8),
        }
    }

    /// The output that [`encode_from_utf16`](Self::encode_from_utf16) needs for `u16_length` more
    /// units, if every character is mappable. `None` if that overflows.
    #[inline]
    pub fn max_buffer_length_from_utf16_if_no_unmappables(
        &self,
        u16_length: usize,
    ) -> Option<usize> {
        self.max_buffer_length_from_utf16_without_replacement(u16_length)?
            .checked_add(self.room_to_replace())
    }

    /// The most output that `u16_length` more units of UTF-16 can give without replacement.
    /// `None` if that overflows.
    #[inline]
    pub fn max_buffer_length_from_utf16_without_replacement(
        &self,
        u16_length: usize,
    ) -> Option<usize> {
        match &self.inner {
            AnyEncoder::Whatwg(encoder) => {
                encoder.max_buffer_length_from_utf16_without_replacement(u16_length)
            }
            AnyEncoder::Added(added) => added.estimate(u16_length, InputForm::Utf16),
        }
    }

    /// Encodes UTF-8, with a character reference for each unmappable character.
    ///
    /// Returns why it stopped, the bytes read, the bytes written, and whether it replaced any.
    #[inline]
    pub fn encode_from_utf8(
        &mut self,
        src: &str,
        dst: &mut [u8],
        last: bool,
    ) -> (CoderResult, usize, usize, bool) {
        match &mut self.inner {
            AnyEncoder::Whatwg(encoder) => encoder.encode_from_utf8(src, dst, last),
            AnyEncoder::Added(added) => {
                added.encode_from_utf8(src, dst, last, OnError::Replace).into_replacing()
            }
        }
    }

    /// Encodes UTF-8, and stops after an unmappable character.
    ///
    /// Returns why it stopped, the bytes read and the bytes written.
    #[inline]
    pub fn encode_from_utf8_without_replacement(
        &mut self,
        src: &str,
        dst: &mut [u8],
        last: bool,
    ) -> (EncoderResult, usize, usize) {
        match &mut self.inner {
            AnyEncoder::Whatwg(encoder) => {
                encoder.encode_from_utf8_without_replacement(src, dst, last)
            }
            AnyEncoder::Added(added) => {
                added.encode_from_utf8(src, dst, last, OnError::Report).into_reporting()
            }
        }
    }

    /// Appends to `dst`, with a character reference for each unmappable character. It uses only
    /// the spare capacity and never reallocates, so reserve first.
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
    ///
    /// Returns why it stopped, the bytes read, and whether it replaced any.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn encode_from_utf8_to_vec(
        &mut self,
        src: &str,
        dst: &mut Vec<u8>,
        last: bool,
    ) -> (CoderResult, usize, bool) {
        match &mut self.inner {
            AnyEncoder::Whatwg(encoder) => encoder.encode_from_utf8_to_vec(src, dst, last),
            AnyEncoder::Added(added) => {
                let outcome = added.encode_to_vec(src, dst, last, OnError::Replace);
                let (result, read, _, replaced) = outcome.into_replacing();
                (result, read, replaced)
            }
        }
    }

    /// As [`encode_from_utf8_to_vec`](Self::encode_from_utf8_to_vec), but stops after an
    /// unmappable character.
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
    ///
    /// Returns why it stopped and the bytes read.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn encode_from_utf8_to_vec_without_replacement(
        &mut self,
        src: &str,
        dst: &mut Vec<u8>,
        last: bool,
    ) -> (EncoderResult, usize) {
        match &mut self.inner {
            AnyEncoder::Whatwg(encoder) => {
                encoder.encode_from_utf8_to_vec_without_replacement(src, dst, last)
            }
            AnyEncoder::Added(added) => {
                let outcome = added.encode_to_vec(src, dst, last, OnError::Report);
                let (result, read, _) = outcome.into_reporting();
                (result, read)
            }
        }
    }

    /// Encodes UTF-16, with a character reference for each unmappable character.
    ///
    /// Returns why it stopped, the units read, the bytes written, and whether it replaced any.
    #[inline]
    pub fn encode_from_utf16(
        &mut self,
        src: &[u16],
        dst: &mut [u8],
        last: bool,
    ) -> (CoderResult, usize, usize, bool) {
        match &mut self.inner {
            AnyEncoder::Whatwg(encoder) => encoder.encode_from_utf16(src, dst, last),
            AnyEncoder::Added(added) => {
                added.encode_from_utf16::<Utf16>(src, dst, last, OnError::Replace).into_replacing()
            }
        }
    }

    /// Encodes UTF-16, and stops after an unmappable character.
    ///
    /// Returns why it stopped, the units read and the bytes written.
    #[inline]
    pub fn encode_from_utf16_without_replacement(
        &mut self,
        src: &[u16],
        dst: &mut [u8],
        last: bool,
    ) -> (EncoderResult, usize, usize) {
        match &mut self.inner {
            AnyEncoder::Whatwg(encoder) => {
                encoder.encode_from_utf16_without_replacement(src, dst, last)
            }
            AnyEncoder::Added(added) => {
                added.encode_from_utf16::<Utf16>(src, dst, last, OnError::Report).into_reporting()
            }
        }
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("encoding", self.encoding).finish_non_exhaustive()
    }
}
