//! Converts a whole text in one call: by borrowing it, or else by the shortcut for fields, or else
//! by a loop around a decoder or an encoder.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use encoding_rs::{CoderResult, DecoderResult};

use super::{Codec, Encoding};
use crate::decoder::{as_utf8, try_append_field};
use crate::format::AnyForm;
use crate::run::{cesu_8, field};
use crate::stream::OnError;

/// An estimate overflows only if no allocator could provide it, so the allocation may report that.
fn capacity(estimate: Option<usize>) -> usize {
    estimate.unwrap_or(usize::MAX)
}

/// `text`, borrowed from `bytes` if decoding changed nothing.
#[inline(always)]
fn borrow_if_same(text: String, bytes: &[u8]) -> Cow<'_, str> {
    // In EBCDIC the first byte nearly always differs, which saves a call to compare the rest.
    if text.as_bytes().first() == bytes.first()
        && text.as_bytes() == bytes
        && let Ok(same) = str::from_utf8(bytes)
    {
        return Cow::Borrowed(same);
    }
    Cow::Owned(text)
}

impl Encoding {
    /// Decodes a whole text, with U+FFFD for each malformed sequence.
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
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
    #[inline(always)]
    pub fn decode<'a>(&'static self, bytes: &'a [u8]) -> (Cow<'a, str>, &'static Encoding, bool) {
        let (encoding, bytes) = match bytes {
            [first, ..] if self.may_start_bom(*first) => self.sniff(bytes),
            _ => (self, bytes),
        };
        let (text, had_errors) = encoding.decode_without_bom_handling(bytes);
        (text, encoding, had_errors)
    }

    /// The encoding that `decode` uses, and `bytes` without their signature or BOM.
    fn sniff<'a>(&'static self, bytes: &'a [u8]) -> (&'static Encoding, &'a [u8]) {
        let other = || Encoding::for_bom(bytes).map(|(encoding, len)| (encoding, &bytes[len..]));
        self.strip_signature(bytes).map(|rest| (self, rest)).or_else(other).unwrap_or((self, bytes))
    }

    /// As [`decode`](Self::decode), but removes only this encoding's signature, and never switches.
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
    #[inline]
    pub fn decode_with_bom_removal<'a>(&'static self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        self.decode_without_bom_handling(self.strip_signature(bytes).unwrap_or(bytes))
    }

    /// As [`decode`](Self::decode), but reads a signature as the character U+FEFF.
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
    #[inline(always)]
    pub fn decode_without_bom_handling<'a>(&'static self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        if let Some(whatwg) = self.as_whatwg() {
            return whatwg.decode_without_bom_handling(bytes);
        }
        self.decode_added(bytes, OnError::Replace)
    }

    /// Decodes a whole text, or returns `None` if it is malformed. A signature is read as U+FEFF.
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
    pub fn decode_without_bom_handling_and_without_replacement<'a>(
        &'static self,
        bytes: &'a [u8],
    ) -> Option<Cow<'a, str>> {
        if let Some(whatwg) = self.as_whatwg() {
            return whatwg.decode_without_bom_handling_and_without_replacement(bytes);
        }
        let (text, had_errors) = self.decode_added(bytes, OnError::Report);
        (!had_errors).then_some(text)
    }

    /// Returns the text, and whether it is malformed. A reported error ends the text.
    #[inline(always)]
    fn decode_added<'a>(&'static self, bytes: &'a [u8], on_error: OnError) -> (Cow<'a, str>, bool) {
        let may_be_utf8 = match self.codec {
            Codec::Stateless(AnyForm::FssUtf, _) => true,
            Codec::Stateless(AnyForm::Utf1, _) => bytes.is_ascii(),
            Codec::Iso2022(_) => Encoding::iso_2022_jp_ascii_valid_up_to(bytes) == bytes.len(),
            _ => false,
        };
        match may_be_utf8.then(|| as_utf8(bytes)).flatten() {
            Some(text) => (Cow::Borrowed(text), false),
            None => self.decode_to_new_string(bytes, on_error),
        }
    }

    /// This builds its result in place. Moving a `String` that a call has just returned stalls the
    /// CPU for about as long as a short field takes.
    fn decode_to_new_string<'a>(
        &'static self,
        bytes: &'a [u8],
        on_error: OnError,
    ) -> (Cow<'a, str>, bool) {
        if let Codec::Stateless(AnyForm::CodePage(page), _) = self.codec
            && let Some(room) = field::room_for(page, bytes)
            && let mut text = String::with_capacity(room)
            && try_append_field(page, bytes, &mut text)
        {
            return (borrow_if_same(text, bytes), false);
        }
        self.decode_in_loop(bytes, on_error)
    }

    #[inline(never)]
    fn decode_in_loop<'a>(
        &'static self,
        bytes: &'a [u8],
        on_error: OnError,
    ) -> (Cow<'a, str>, bool) {
        let mut decoder = self.new_decoder_without_bom_handling();
        let if_valid = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(capacity(if_valid));
        if on_error == OnError::Report {
            let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
            return (borrow_if_same(text, bytes), result != DecoderResult::InputEmpty);
        }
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

    /// Encodes a whole text, with an HTML character reference for each unmappable character.
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
    ///
    /// Returns the bytes, the [output encoding](Self::output_encoding), and whether anything was
    /// replaced. No signature is added. The bytes are borrowed where an added encoding's are the
    /// same as the text's UTF-8.
    ///
    /// ```
    /// let (bytes, _, _) = legacy_utf::UTF_1.encode("café");
    /// assert_eq!(*bytes, *b"caf\xA0\xE9");
    /// ```
    #[inline(always)]
    pub fn encode<'a>(&'static self, string: &'a str) -> (Cow<'a, [u8]>, &'static Encoding, bool) {
        let is_unchanged = match self.codec {
            Codec::Whatwg(whatwg) => {
                let (bytes, _, had_errors) = whatwg.encode(string);
                return (bytes, self.output_encoding(), had_errors);
            }
            Codec::Stateless(AnyForm::FssUtf, variant) => cesu_8::is_unchanged(variant, string),
            Codec::Stateless(AnyForm::Utf1, _) => string.is_ascii(),
            _ => false,
        };
        if is_unchanged {
            return (Cow::Borrowed(string.as_bytes()), self, false);
        }
        let (bytes, had_errors) = self.encode_in_loop(string);
        (bytes, self, had_errors)
    }

    fn encode_in_loop<'a>(&'static self, string: &'a str) -> (Cow<'a, [u8]>, bool) {
        let mut encoder = self.new_encoder();
        let if_mappable = encoder.max_buffer_length_from_utf8_if_no_unmappables(string.len());
        let (mut bytes, mut rest, mut had_errors) =
            (Vec::with_capacity(capacity(if_mappable)), string, false);
        loop {
            let (result, read, replaced) = encoder.encode_from_utf8_to_vec(rest, &mut bytes, true);
            rest = &rest[read..];
            had_errors |= replaced;
            if result == CoderResult::InputEmpty {
                let is_same = bytes == string.as_bytes();
                return (if is_same { string.as_bytes().into() } else { bytes.into() }, had_errors);
            }
            bytes.reserve(capacity(
                encoder.max_buffer_length_from_utf8_if_no_unmappables(rest.len()),
            ));
        }
    }

    #[inline]
    fn strip_signature<'a>(&self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        // The first byte nearly always differs, which saves a call to compare the rest.
        bytes.strip_prefix(self.signature.filter(|signature| signature.first() == bytes.first())?)
    }
}
