//! Converts a whole text in one call.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use encoding_rs::{CoderResult, DecoderResult};

use super::{Codec, Encoding};
use crate::decoder::{LONGEST_FIELD, as_utf8, try_append_field};
use crate::format::{AnyForm, CodePage, FssUtf, Utf8, Variant};
use crate::simd::page::GROUP_ROOM;
use crate::simd::{Text, cesu_8};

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

/// The text of `field` in a variant of FSS-UTF, if that is short and valid.
#[inline(always)]
fn decode_variant_field(variant: Variant, mut field: &[u8]) -> Option<String> {
    if field.len() > LONGEST_FIELD {
        return None;
    }
    let mut text = String::with_capacity(field.len());
    while !field.is_empty() {
        let len = variant.decode_then(
            FssUtf,
            field,
            #[inline(always)]
            |value, len| char::from_u32(value).map(|character| text.push(character)).and(Some(len)),
        )?;
        field = &field[len..];
    }
    Some(text)
}

/// The bytes of `field` in a variant of FSS-UTF, if that is short and has no U+0000 to change.
#[inline(always)]
fn encode_variant_field(variant: Variant, field: &str) -> Option<Vec<u8>> {
    if field.len() > LONGEST_FIELD {
        return None;
    }
    let mut buffer = [0; 2 * LONGEST_FIELD];
    let (read, written) =
        Utf8::encode_bulk(AnyForm::FssUtf, variant, field.as_bytes(), &mut buffer);
    (read == field.len()).then(|| buffer[..written].to_vec())
}

/// The text of `field`, if that is short and has no unassigned byte.
#[inline(always)]
fn decode_field<'a>(page: &'static CodePage, field: &'a [u8]) -> Option<Cow<'a, str>> {
    if field.len() > LONGEST_FIELD {
        return None;
    }
    let most = field.len() * usize::from(page.characters.longest_utf8);
    let mut text = String::with_capacity(most + GROUP_ROOM);
    try_append_field(page, field, &mut text).then(|| borrow_if_same(text, field))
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
        let (encoding, bytes) = match (self.as_whatwg(), Encoding::for_bom(bytes)) {
            (Some(_), None) => (self, bytes),
            _ => self.sniff(bytes),
        };
        let (text, had_errors) = encoding.decode_without_bom_handling(bytes);
        (text, encoding, had_errors)
    }

    /// The encoding that `decode` uses, and `bytes` without their signature or BOM.
    #[inline]
    fn sniff<'a>(&'static self, bytes: &'a [u8]) -> (&'static Encoding, &'a [u8]) {
        match self.strip_signature(bytes) {
            Some(rest) => (self, rest),
            None => {
                Encoding::for_bom(bytes).map_or((self, bytes), |(bom, len)| (bom, &bytes[len..]))
            }
        }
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
        match self.codec {
            Codec::Whatwg(whatwg) => whatwg.decode_without_bom_handling(bytes),
            Codec::Stateless(AnyForm::CodePage(page), _) => self.decode_page(page, bytes),
            Codec::Stateless(AnyForm::FssUtf, variant) => match as_utf8(bytes) {
                Some(text) => (Cow::Borrowed(text), false),
                None => self.decode_variant(variant, bytes),
            },
            _ => self.decode_added(bytes),
        }
    }

    /// This and the next build their results in place. Moving a `String` that a call has just
    /// returned stalls the CPU for about as long as a short field takes.
    fn decode_page<'a>(
        &'static self,
        page: &'static CodePage,
        bytes: &'a [u8],
    ) -> (Cow<'a, str>, bool) {
        match decode_field(page, bytes) {
            Some(text) => (text, false),
            None => self.decode_replacing(bytes),
        }
    }

    fn decode_variant<'a>(
        &'static self,
        variant: Variant,
        bytes: &'a [u8],
    ) -> (Cow<'a, str>, bool) {
        match decode_variant_field(variant, bytes) {
            Some(text) => (Cow::Owned(text), false),
            None => self.decode_replacing(bytes),
        }
    }

    fn decode_added<'a>(&'static self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        match self.decode_quickly(bytes) {
            Some(text) => (text, false),
            None => self.decode_replacing(bytes),
        }
    }

    fn decode_replacing<'a>(&'static self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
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
    ///
    /// This needs the Cargo feature `alloc`, which is on by default.
    pub fn decode_without_bom_handling_and_without_replacement<'a>(
        &'static self,
        bytes: &'a [u8],
    ) -> Option<Cow<'a, str>> {
        if let Some(whatwg) = self.as_whatwg() {
            return whatwg.decode_without_bom_handling_and_without_replacement(bytes);
        }
        if let Some(text) = self.decode_quickly(bytes) {
            return Some(text);
        }
        let mut decoder = self.new_decoder_without_bom_handling();
        let most = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(capacity(most));
        let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        (result == DecoderResult::InputEmpty).then(|| borrow_if_same(text, bytes))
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
        match self.codec {
            Codec::Stateless(AnyForm::FssUtf, variant) if cesu_8::is_unchanged(variant, string) => {
                (Cow::Borrowed(string.as_bytes()), self, false)
            }
            Codec::Whatwg(whatwg) => {
                let (bytes, _, had_errors) = whatwg.encode(string);
                (bytes, self.output_encoding(), had_errors)
            }
            _ => {
                let (bytes, had_errors) = self.encode_added(string);
                (bytes, self, had_errors)
            }
        }
    }

    fn encode_added<'a>(&'static self, string: &'a str) -> (Cow<'a, [u8]>, bool) {
        if matches!(self.codec, Codec::Stateless(AnyForm::Utf1, _)) && string.is_ascii() {
            return (Cow::Borrowed(string.as_bytes()), false);
        }
        if let Codec::Stateless(AnyForm::FssUtf, variant) = self.codec
            && let Some(bytes) = encode_variant_field(variant, string)
        {
            return (Cow::Owned(bytes), false);
        }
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

    /// The text of `bytes` in this added encoding, if they are valid and need no decoder.
    #[inline]
    fn decode_quickly<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        let is_like_utf8 = match self.codec {
            Codec::Stateless(AnyForm::CodePage(page), _) => return decode_field(page, bytes),
            Codec::Stateless(AnyForm::FssUtf, _) => true,
            Codec::Stateless(AnyForm::Utf1, _) => bytes.is_ascii(),
            Codec::Iso2022(_) => Encoding::iso_2022_jp_ascii_valid_up_to(bytes) == bytes.len(),
            _ => false,
        };
        is_like_utf8.then(|| as_utf8(bytes).map(Cow::Borrowed))?
    }
}
