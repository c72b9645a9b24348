//! Converting a whole text in one call.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use encoding_rs::{CoderResult, DecoderResult};

use super::{Codec, Encoding};
use crate::format::{AnyForm, Utf8};
use crate::simd::Text;

/// An estimate overflows only if no allocator could meet it, so let the allocation say so.
fn capacity(estimate: Option<usize>) -> usize {
    estimate.unwrap_or(usize::MAX)
}

/// `text`, borrowed from `bytes` if decoding changed nothing.
fn borrow_if_same(text: String, bytes: &[u8]) -> Cow<'_, str> {
    let same = (text.as_bytes() == bytes).then(|| str::from_utf8(bytes));
    same.and_then(Result::ok).map_or(Cow::Owned(text), Cow::Borrowed)
}

impl Encoding {
    /// Decodes a whole text, with U+FFFD for each malformed sequence.
    ///
    /// This encoding's own signature is removed. Otherwise a UTF-8 or UTF-16 BOM is removed, and
    /// overrides the encoding. Returns the text, the encoding used, and whether anything was
    /// replaced. The text is borrowed where an added encoding's bytes are the same as its UTF-8.
    ///
    /// ```
    /// let (text, _, had_errors) = legacy_utf::UTF_EBCDIC.decode(b"\xF5\x40\xCA\x46\x53");
    /// assert_eq!(text, "5 €");
    /// assert!(!had_errors);
    /// ```
    #[inline]
    pub fn decode<'a>(&'static self, bytes: &'a [u8]) -> (Cow<'a, str>, &'static Encoding, bool) {
        let (encoding, bytes) = match self.strip_signature(bytes) {
            Some(rest) => (self, rest),
            None => {
                Encoding::for_bom(bytes).map_or((self, bytes), |(bom, len)| (bom, &bytes[len..]))
            }
        };
        let (text, had_errors) = encoding.decode_without_bom_handling(bytes);
        (text, encoding, had_errors)
    }

    /// As [`decode`](Self::decode), but removes only this encoding's signature, and never switches.
    #[inline]
    pub fn decode_with_bom_removal<'a>(&'static self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        self.decode_without_bom_handling(self.strip_signature(bytes).unwrap_or(bytes))
    }

    /// As [`decode`](Self::decode), but reads a signature as the character U+FEFF.
    pub fn decode_without_bom_handling<'a>(&'static self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        if let Some(whatwg) = self.as_whatwg() {
            return whatwg.decode_without_bom_handling(bytes);
        }
        if let Some(text) = self.as_plain_text(bytes) {
            return (Cow::Borrowed(text), false);
        }
        let mut decoder = self.new_decoder_without_bom_handling();
        let if_valid = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(capacity(if_valid));
        let (mut rest, mut had_errors) = (bytes, false);
        loop {
            let (result, read, replaced) = decoder.decode_to_string(rest, &mut text, true);
            rest = &rest[read..];
            had_errors |= replaced;
            if result == CoderResult::InputEmpty {
                return (borrow_if_same(text, bytes), had_errors);
            }
            text.reserve(capacity(decoder.max_utf8_buffer_length(rest.len())));
        }
    }

    /// Decodes a whole text, or returns `None` if it is malformed. A signature is read as U+FEFF.
    pub fn decode_without_bom_handling_and_without_replacement<'a>(
        &'static self,
        bytes: &'a [u8],
    ) -> Option<Cow<'a, str>> {
        if let Some(whatwg) = self.as_whatwg() {
            return whatwg.decode_without_bom_handling_and_without_replacement(bytes);
        }
        if let Some(text) = self.as_plain_text(bytes) {
            return Some(Cow::Borrowed(text));
        }
        let mut decoder = self.new_decoder_without_bom_handling();
        let most = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(capacity(most));
        let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        (result == DecoderResult::InputEmpty).then(|| borrow_if_same(text, bytes))
    }

    /// Encodes a whole text, with an HTML character reference for each unmappable character.
    ///
    /// Returns the bytes, the [output encoding](Self::output_encoding), and whether anything was
    /// replaced. No signature is added. The bytes are borrowed where an added encoding's are the
    /// same as the text's UTF-8.
    ///
    /// ```
    /// let (bytes, _, _) = legacy_utf::UTF_1.encode("café");
    /// assert_eq!(*bytes, *b"caf\xA0\xE9");
    /// ```
    pub fn encode<'a>(&'static self, string: &'a str) -> (Cow<'a, [u8]>, &'static Encoding, bool) {
        let unchanged = match self.codec {
            Codec::Whatwg(whatwg) => {
                let (bytes, _, had_errors) = whatwg.encode(string);
                return (bytes, self.output_encoding(), had_errors);
            }
            Codec::Stateless(AnyForm::FssUtf, variant) => {
                Utf8::unchanged_len(variant, string.as_bytes()) == string.len()
            }
            Codec::Stateless(AnyForm::Utf1, _) => string.is_ascii(),
            _ => false,
        };
        let borrowed = Cow::Borrowed(string.as_bytes());
        if unchanged {
            return (borrowed, self, false);
        }
        let mut encoder = self.new_encoder();
        let (mut bytes, mut rest, mut had_errors) = (Vec::new(), string, false);
        loop {
            bytes.reserve(capacity(
                encoder.max_buffer_length_from_utf8_if_no_unmappables(rest.len()),
            ));
            let (result, read, replaced) = encoder.encode_from_utf8_to_vec(rest, &mut bytes, true);
            rest = &rest[read..];
            had_errors |= replaced;
            if result == CoderResult::InputEmpty {
                let bytes = if bytes == *borrowed { borrowed } else { Cow::Owned(bytes) };
                return (bytes, self, had_errors);
            }
        }
    }

    #[inline]
    fn strip_signature<'a>(&self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        bytes.strip_prefix(self.signature?)
    }

    /// `bytes` as they are, if a quick look shows that this added encoding would not change them.
    fn as_plain_text<'a>(&self, bytes: &'a [u8]) -> Option<&'a str> {
        let plain = match self.codec {
            Codec::Stateless(AnyForm::FssUtf, _) => true,
            Codec::Stateless(AnyForm::Utf1, _) => bytes.is_ascii(),
            Codec::Iso2022(_) => Encoding::iso_2022_jp_ascii_valid_up_to(bytes) == bytes.len(),
            _ => false,
        };
        // `compat` stops at the first error, where `basic` would read on.
        plain.then(|| simdutf8::compat::from_utf8(bytes).ok())?
    }
}
