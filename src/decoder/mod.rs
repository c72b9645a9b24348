//! encoding_rs's streaming decoder API.

mod added;
#[cfg(feature = "std")]
mod for_readers;
#[cfg(feature = "std")]
mod line_ends;
mod strings;
#[cfg(feature = "std")]
mod text_buffer;
mod whatwg;

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt;

use encoding_rs::{CoderResult, DecoderResult};

pub(crate) use added::LifeCycle;
use added::{AddedDecoder, AnyScanner};
#[cfg(feature = "alloc")]
pub(crate) use strings::{as_utf8, try_append_field};
#[cfg(feature = "std")]
pub(crate) use text_buffer::{Output, TextBuffer};

#[cfg(feature = "double-byte")]
use crate::double_byte::DoubleByteScanner;
use crate::encoding::{BOM_ENCODINGS, Codec, Encoding};
use crate::format::{Utf16, hangul};
use crate::iso_2022::Iso2022Scanner;
use crate::stream::{DecodeOptions, EstimateOf, OnError, SequenceScanner};

/// Turns a stream of bytes into UTF-8 or UTF-16, a buffer at a time, without allocating.
///
/// Get one from [`Encoding::new_decoder`], or from one of the two methods that handle a BOM
/// differently. The contract is that of [`encoding_rs::Decoder`]:
///
/// - Each `decode_*` call says why it returned and how much it read and wrote. Pass the unread
///   input again. The output beyond what was written is unspecified.
/// - Input may be split into chunks anywhere. The text and the errors do not depend on where.
/// - Set `last` on the final input, which may be empty, and call until `InputEmpty`.
/// - A call advances if it has 4 bytes or 2 UTF-16 units of output. With as much as the matching
///   `max_*` method asks for, it never returns `OutputFull`.
///
/// In `DecoderResult::Malformed(len, after)`, the error is the `len` bytes that ended `after`
/// bytes before the last byte read. They may lie in earlier buffers. For the added encodings `len`
/// can reach 7, which is more than encoding_rs's 4, and `after` is at most 3.
///
/// # Panics
///
/// Once a call with `last` has returned `InputEmpty`, the decoder has finished. Decoding with it,
/// or asking it for an estimate, then panics. There is one exception, as in encoding_rs. If the
/// stream was empty and the decoder looks for a BOM, it can be called again with empty input.
///
/// # Examples
///
/// This is the whole loop, with a buffer that is far too small so that every case occurs. With
/// [`decode_to_utf8`](Self::decode_to_utf8) there would be no `Malformed` to handle.
///
/// ```
/// use legacy_utf::{DecoderResult, UTF_1};
///
/// // The two bytes of "é" are in different chunks, and FF is never valid.
/// let chunks: [&[u8]; 2] = [b"one caf\xA0", b"\xE9\xFF!"];
/// let mut decoder = UTF_1.new_decoder();
/// let (mut text, mut errors, mut offset) = (String::new(), Vec::new(), 0);
/// let mut buffer = [0; 4];
///
/// for (index, mut chunk) in chunks.into_iter().enumerate() {
///     let last = index == chunks.len() - 1;
///     loop {
///         let (result, read, written) =
///             decoder.decode_to_utf8_without_replacement(chunk, &mut buffer, last);
///         text.push_str(str::from_utf8(&buffer[..written]).unwrap());
///         chunk = &chunk[read..];
///         offset += read;
///         match result {
///             DecoderResult::InputEmpty => break,
///             // The buffer was emptied above, so call again with the rest.
///             DecoderResult::OutputFull => {}
///             DecoderResult::Malformed(len, after) => {
///                 let end = offset - usize::from(after);
///                 errors.push(end - usize::from(len)..end);
///                 text.push(char::REPLACEMENT_CHARACTER);
///             }
///         }
///     }
/// }
/// assert_eq!(text, "one café\u{FFFD}!");
/// assert_eq!(errors, [9..10]);
/// ```
pub struct Decoder(AnyDecoder);

enum AnyDecoder {
    /// The second field is the encoding that the decoder was made for. A BOM may have changed it.
    Whatwg(encoding_rs::Decoder, &'static Encoding),
    Added(AddedDecoder),
}

impl Decoder {
    /// Each branch builds the whole decoder, so that the compiler writes only that branch's fields,
    /// and writes them in place. A short field costs less than copying a `Decoder` does.
    #[inline(always)]
    pub(crate) fn new(encoding: &'static Encoding, life_cycle: LifeCycle) -> Decoder {
        if let Codec::Stateless(form, variant) = encoding.codec {
            let scanner =
                SequenceScanner { form, variant, decode_options: DecodeOptions::default() };
            Decoder::added(encoding, AnyScanner::Stateless(scanner), life_cycle)
        } else if let Codec::Whatwg(whatwg) = encoding.codec {
            let decoder = match life_cycle {
                LifeCycle::Sniffing => whatwg.new_decoder(),
                LifeCycle::RemovingSignature => whatwg.new_decoder_with_bom_removal(),
                _ => whatwg.new_decoder_without_bom_handling(),
            };
            Decoder(AnyDecoder::Whatwg(decoder, encoding))
        } else {
            Decoder::stateful(encoding, life_cycle)
        }
    }

    /// This is inlined so that the caller need not read a new decoder back to learn its kind.
    #[inline(always)]
    fn stateful(encoding: &'static Encoding, life_cycle: LifeCycle) -> Decoder {
        let scanner = match encoding.codec {
            Codec::Iso2022(profile) => AnyScanner::Iso2022(Iso2022Scanner::new(profile)),
            #[cfg(feature = "double-byte")]
            Codec::DoubleByte(page) => AnyScanner::DoubleByte(DoubleByteScanner::new(page)),
            Codec::Stateless(..) | Codec::Whatwg(_) => unreachable!("`new` has handled these"),
        };
        Decoder::added(encoding, scanner, life_cycle)
    }

    #[inline(always)]
    fn added(encoding: &'static Encoding, scanner: AnyScanner, life_cycle: LifeCycle) -> Decoder {
        Decoder(AnyDecoder::Added(AddedDecoder::new(encoding, scanner, life_cycle)))
    }

    /// Whether to read a high and a low surrogate, written as two sequences, as one character.
    ///
    /// Systems built on 16-bit characters write text above U+FFFF that way (UTR #16, section 6.4;
    /// CESU-8). It is off by default, and has no effect on WHATWG encodings, or on
    /// [`CESU_8`](crate::CESU_8) and the other variants, which always join. A lone surrogate is one
    /// error either way.
    ///
    /// ```
    /// let mut decoder = legacy_utf::FSS_UTF.new_decoder().join_surrogate_pairs(true);
    /// let mut buffer = [0; 16];
    /// let (_, _, written, _) = decoder.decode_to_utf8(b"\xED\xA0\xBD\xED\xB8\x80", &mut buffer, true);
    /// assert_eq!(&buffer[..written], "😀".as_bytes());
    /// ```
    #[must_use]
    #[inline]
    pub fn join_surrogate_pairs(mut self, yes: bool) -> Decoder {
        if let Some(decode_options) = self.decode_options() {
            decode_options.join_surrogate_pairs = yes;
        }
        self
    }

    /// Whether to read U+3400 to U+4DFF as the Hangul syllables that Unicode 1.1 had there.
    ///
    /// Korean written before 1996 needs this, and otherwise comes out as rare ideographs. It is off
    /// by default. It acts on the added Unicode encodings, and on the UTF-1 parts of ISO 2022.
    ///
    /// ```
    /// let mut decoder = legacy_utf::FSS_UTF.new_decoder().remap_old_hangul(true);
    /// let mut buffer = [0; 16];
    /// let (_, _, written, _) = decoder.decode_to_utf8(b"\xE3\x90\x80", &mut buffer, true);
    /// assert_eq!(&buffer[..written], "가".as_bytes());
    /// ```
    #[must_use]
    #[inline]
    pub fn remap_old_hangul(mut self, yes: bool) -> Decoder {
        if let Some(decode_options) = self.decode_options() {
            decode_options.remap = yes.then_some(hangul::remap);
        }
        self
    }

    #[inline]
    fn decode_options(&mut self) -> Option<&mut DecodeOptions> {
        match &mut self.0 {
            AnyDecoder::Whatwg(..) => None,
            AnyDecoder::Added(added) => added.decode_options(),
        }
    }

    /// The encoding being decoded. It changes if a sniffing decoder finds another encoding's BOM.
    #[inline]
    pub fn encoding(&self) -> &'static Encoding {
        match &self.0 {
            AnyDecoder::Whatwg(decoder, first) => {
                let is_current = |it: &&Encoding| it.as_whatwg() == Some(decoder.encoding());
                BOM_ENCODINGS.into_iter().find(is_current).unwrap_or(first)
            }
            AnyDecoder::Added(added) => added.encoding,
        }
    }

    #[inline]
    fn estimate(&self, byte_length: usize, output: EstimateOf) -> Option<usize> {
        match &self.0 {
            AnyDecoder::Whatwg(decoder, _) => whatwg::estimate(decoder, byte_length, output),
            AnyDecoder::Added(added) => added.estimate(byte_length, output),
        }
    }

    /// The most UTF-8 that `byte_length` more bytes can give with replacement, in this state.
    /// `None` if that overflows.
    #[inline]
    pub fn max_utf8_buffer_length(&self, byte_length: usize) -> Option<usize> {
        self.estimate(byte_length, EstimateOf::Utf8)
    }

    /// The most UTF-8 that `byte_length` more bytes can give without replacement, in this state.
    /// `None` if that overflows.
    #[inline]
    pub fn max_utf8_buffer_length_without_replacement(&self, byte_length: usize) -> Option<usize> {
        self.estimate(byte_length, EstimateOf::Utf8WithoutReplacement)
    }

    /// The most UTF-16 units that `byte_length` more bytes can give, with or without replacement,
    /// in this state. `None` if that overflows.
    #[inline]
    pub fn max_utf16_buffer_length(&self, byte_length: usize) -> Option<usize> {
        self.estimate(byte_length, EstimateOf::Utf16)
    }

    /// Decodes to UTF-8, with U+FFFD for each malformed sequence.
    ///
    /// Returns why it stopped, the bytes read, the bytes written, and whether it replaced any.
    #[inline]
    pub fn decode_to_utf8(
        &mut self,
        src: &[u8],
        dst: &mut [u8],
        last: bool,
    ) -> (CoderResult, usize, usize, bool) {
        match &mut self.0 {
            AnyDecoder::Whatwg(decoder, _) => decoder.decode_to_utf8(src, dst, last),
            AnyDecoder::Added(added) => {
                added.decode_to_utf8(src, dst, last, OnError::Replace).into_replacing()
            }
        }
    }

    /// Decodes to UTF-8, and stops after a malformed sequence.
    ///
    /// Returns why it stopped, the bytes read and the bytes written.
    #[inline]
    pub fn decode_to_utf8_without_replacement(
        &mut self,
        src: &[u8],
        dst: &mut [u8],
        last: bool,
    ) -> (DecoderResult, usize, usize) {
        match &mut self.0 {
            AnyDecoder::Whatwg(decoder, _) => {
                decoder.decode_to_utf8_without_replacement(src, dst, last)
            }
            AnyDecoder::Added(added) => {
                added.decode_to_utf8(src, dst, last, OnError::Report).into_reporting()
            }
        }
    }

    /// As [`decode_to_utf8`](Self::decode_to_utf8), into a `str`. Text past what was written may
    /// turn into zeros, so that all of `dst` stays valid.
    #[inline]
    pub fn decode_to_str(
        &mut self,
        src: &[u8],
        dst: &mut str,
        last: bool,
    ) -> (CoderResult, usize, usize, bool) {
        match &mut self.0 {
            AnyDecoder::Whatwg(decoder, _) => decoder.decode_to_str(src, dst, last),
            AnyDecoder::Added(added) => {
                added.decode_to_str(src, dst, last, OnError::Replace).into_replacing()
            }
        }
    }

    /// As [`decode_to_str`](Self::decode_to_str), but stops after a malformed sequence.
    #[inline]
    pub fn decode_to_str_without_replacement(
        &mut self,
        src: &[u8],
        dst: &mut str,
        last: bool,
    ) -> (DecoderResult, usize, usize) {
        match &mut self.0 {
            AnyDecoder::Whatwg(decoder, _) => {
                decoder.decode_to_str_without_replacement(src, dst, last)
            }
            AnyDecoder::Added(added) => {
                added.decode_to_str(src, dst, last, OnError::Report).into_reporting()
            }
        }
    }

    /// Appends to `dst`, with U+FFFD for each malformed sequence. It uses only the spare capacity
    /// and never reallocates, so reserve first.
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
    ///
    /// Returns why it stopped, the bytes read, and whether it replaced any.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn decode_to_string(
        &mut self,
        src: &[u8],
        dst: &mut String,
        last: bool,
    ) -> (CoderResult, usize, bool) {
        match &mut self.0 {
            AnyDecoder::Whatwg(decoder, _) => decoder.decode_to_string(src, dst, last),
            AnyDecoder::Added(added) => {
                let outcome = added.decode_to_string(src, dst, last, OnError::Replace);
                let (result, read, _, replaced) = outcome.into_replacing();
                (result, read, replaced)
            }
        }
    }

    /// As [`decode_to_string`](Self::decode_to_string), but stops after a malformed sequence.
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
    ///
    /// Returns why it stopped and the bytes read.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn decode_to_string_without_replacement(
        &mut self,
        src: &[u8],
        dst: &mut String,
        last: bool,
    ) -> (DecoderResult, usize) {
        match &mut self.0 {
            AnyDecoder::Whatwg(decoder, _) => {
                decoder.decode_to_string_without_replacement(src, dst, last)
            }
            AnyDecoder::Added(added) => {
                let outcome = added.decode_to_string(src, dst, last, OnError::Report);
                let (result, read, _) = outcome.into_reporting();
                (result, read)
            }
        }
    }

    /// Decodes to UTF-16, with U+FFFD for each malformed sequence.
    ///
    /// Returns why it stopped, the bytes read, the units written, and whether it replaced any.
    #[inline]
    pub fn decode_to_utf16(
        &mut self,
        src: &[u8],
        dst: &mut [u16],
        last: bool,
    ) -> (CoderResult, usize, usize, bool) {
        match &mut self.0 {
            AnyDecoder::Whatwg(decoder, _) => decoder.decode_to_utf16(src, dst, last),
            AnyDecoder::Added(added) => {
                added.decode_to_utf16::<Utf16>(src, dst, last, OnError::Replace).into_replacing()
            }
        }
    }

    /// Decodes to UTF-16, and stops after a malformed sequence.
    ///
    /// Returns why it stopped, the bytes read and the units written.
    #[inline]
    pub fn decode_to_utf16_without_replacement(
        &mut self,
        src: &[u8],
        dst: &mut [u16],
        last: bool,
    ) -> (DecoderResult, usize, usize) {
        match &mut self.0 {
            AnyDecoder::Whatwg(decoder, _) => {
                decoder.decode_to_utf16_without_replacement(src, dst, last)
            }
            AnyDecoder::Added(added) => {
                added.decode_to_utf16::<Utf16>(src, dst, last, OnError::Report).into_reporting()
            }
        }
    }

    /// How many of `bytes`, from the start, would each decode to the code point of the same value.
    ///
    /// `None` if the decoder is still looking for a signature, is within a sequence or a shifted
    /// state, or reads an encoding that is nothing like Latin-1, such as UTF-EBCDIC.
    #[inline]
    pub fn latin1_byte_compatible_up_to(&self, bytes: &[u8]) -> Option<usize> {
        match &self.0 {
            AnyDecoder::Whatwg(decoder, _) => decoder.latin1_byte_compatible_up_to(bytes),
            AnyDecoder::Added(added) => added.latin1_byte_compatible_up_to(bytes),
        }
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            AnyDecoder::Whatwg(decoder, _) => decoder.fmt(f),
            AnyDecoder::Added(added) => f
                .debug_struct("Decoder")
                .field("encoding", added.encoding)
                .field("life_cycle", &added.life_cycle)
                .finish_non_exhaustive(),
        }
    }
}
