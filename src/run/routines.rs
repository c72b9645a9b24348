//! The table from a pair of forms to the routines that convert its runs.

use core::ops::Range;

use encoding_rs::{DecoderResult, Encoding};

use super::lengths::LONGEST_SPAN;
use super::{copy, len_before, page, scalar};
use crate::format::Variant::{self, Standard};
use crate::format::code_page::Utf8Entry;
use crate::format::{AnyForm, CodePage, Form, FssUtf, Utf1, Utf8, Utf16};
use crate::simd::{convert, convert_ucs_2, decode_mixed, join_pairs};

/// UTF-8 or UTF-16, which the other forms are converted to and from.
///
/// A method named `_bulk` may stop anywhere, and the one named `_scalar` then finishes the run.
/// The kernels are large, so the methods that call them are never inlined, and each exists once.
pub(crate) trait Text: Form + Default {
    fn decode_bulk(form: AnyForm, src: &[u8], dst: &mut [Self::Unit]) -> (usize, usize);

    /// Whether `decode_bulk` leaves no character that scalar code could go on to convert.
    #[inline(always)]
    fn bulk_decodes_whole_run(_: AnyForm) -> bool {
        false
    }

    #[inline(always)]
    fn decode_scalar(form: AnyForm, src: &[u8], dst: &mut [Self::Unit]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => scalar::convert(Utf1, Self::default(), src, dst),
            AnyForm::FssUtf => scalar::convert(FssUtf, Self::default(), src, dst),
            AnyForm::UtfEbcdic(form) => scalar::convert(form, Self::default(), src, dst),
            AnyForm::CodePage(page) => Self::decode_page(page, src, dst),
        }
    }

    /// Decodes a code page without vectors. It may stop a few bytes before the output is full.
    fn decode_page(page: &CodePage, src: &[u8], dst: &mut [Self::Unit]) -> (usize, usize);

    /// Decodes the bytes for which `table` has an ASCII character, and returns how many. It may stop
    /// anywhere.
    #[cfg(feature = "double-byte")]
    fn map_ascii(table: &[u8; 256], src: &[u8], dst: &mut [Self::Unit]) -> usize;

    /// Writes a character of the BMP with one store, and returns its length. It may fill `dst`.
    #[cfg_attr(not(feature = "double-byte"), expect(dead_code))]
    fn store_bmp(character: u16, dst: &mut [Self::Unit; 4]) -> usize;

    /// Decodes a run of surrogate pairs.
    fn join_bulk(form: AnyForm, src: &[u8], dst: &mut [Self::Unit]) -> (usize, usize);

    /// Decodes text that mixes surrogate pairs with other characters.
    #[inline(never)]
    fn join_mixed(form: AnyForm, src: &[u8], dst: &mut [Self::Unit]) -> (usize, usize) {
        let mut written = 0;
        let read = without_pairs(form, src, &mut |standard| {
            let run = Self::decode_bulk(form, standard, &mut dst[written..]);
            written += run.1;
            run.0
        });
        (read, written)
    }

    /// As `decode_scalar`, from a variant that has surrogate pairs.
    #[inline(always)]
    fn join_scalar(
        form: AnyForm,
        variant: Variant,
        src: &[u8],
        dst: &mut [Self::Unit],
    ) -> (usize, usize) {
        let text = Self::default();
        match form {
            AnyForm::FssUtf => scalar::from_variant((FssUtf, variant), text, src, dst),
            AnyForm::UtfEbcdic(form) => scalar::from_variant((form, variant), text, src, dst),
            // No variant of UTF-1 exists, so the scanner may take its few pairs one at a time.
            AnyForm::Utf1 | AnyForm::CodePage(_) => (0, 0),
        }
    }

    /// It may stop at any character that `variant` changes. UTF-8 in `src` must be valid.
    fn encode_bulk(
        form: AnyForm,
        variant: Variant,
        src: &[Self::Unit],
        dst: &mut [u8],
    ) -> (usize, usize);

    #[inline(always)]
    fn encode_scalar(form: AnyForm, src: &[Self::Unit], dst: &mut [u8]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => scalar::convert(Self::default(), Utf1, src, dst),
            AnyForm::FssUtf => scalar::convert(Self::default(), FssUtf, src, dst),
            AnyForm::UtfEbcdic(form) => scalar::convert(Self::default(), form, src, dst),
            AnyForm::CodePage(page) => scalar::convert(Self::default(), page, src, dst),
        }
    }

    /// As `encode_bulk`, for a span of text in which `variant` changes many characters.
    fn split_bulk(
        form: AnyForm,
        variant: Variant,
        src: &[Self::Unit],
        dst: &mut [u8],
    ) -> (usize, usize);

    /// As `encode_scalar`, to a variant that has surrogate pairs.
    #[inline(always)]
    fn split_scalar(
        form: AnyForm,
        variant: Variant,
        src: &[Self::Unit],
        dst: &mut [u8],
    ) -> (usize, usize) {
        let text = Self::default();
        match form {
            AnyForm::FssUtf => scalar::to_variant(text, (FssUtf, variant), src, dst),
            AnyForm::UtfEbcdic(form) => scalar::to_variant(text, (form, variant), src, dst),
            AnyForm::Utf1 | AnyForm::CodePage(_) => (0, 0),
        }
    }

    /// Decodes with encoding_rs, as far as `src` is valid and the output fits.
    fn decode_valid(
        encoding: &'static Encoding,
        src: &[u8],
        dst: &mut [Self::Unit],
    ) -> (usize, usize);

    /// How many units come before the first surrogate or character that `variant` changes.
    fn unchanged_len(variant: Variant, src: &[Self::Unit]) -> usize;

    /// Whether index `at`, which is inside `src`, is in the middle of a character.
    fn is_inside_character(self, src: &[Self::Unit], at: usize) -> bool;

    /// The first character of an encoder's input, and its length. A lone surrogate gives U+FFFD.
    #[inline]
    fn first_character(src: &[Self::Unit]) -> Option<(char, usize)> {
        let (value, len) = Self::default().decode(src).ok()?;
        Some((char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER), len))
    }
}

/// Converts as many characters as fit. Valid UTF-8 is also valid FSS-UTF, which has a kernel.
#[cfg(feature = "std")]
pub(crate) fn str_to_utf16(text: &str, dst: &mut [u16]) -> (usize, usize) {
    let src = text.as_bytes();
    let (read, written) = Utf16::decode_bulk(AnyForm::FssUtf, src, dst);
    let rest = Utf16::decode_valid(encoding_rs::UTF_8, &src[read..], &mut dst[written..]);
    (read + rest.0, written + rest.1)
}

/// One copy of these kernels serves both UTF-8 and UTF-16.
#[inline(never)]
fn without_pairs(form: AnyForm, src: &[u8], decode: &mut dyn FnMut(&[u8]) -> usize) -> usize {
    match form {
        AnyForm::FssUtf => decode_mixed(FssUtf, src, decode),
        AnyForm::UtfEbcdic(form) => decode_mixed(form, src, decode),
        AnyForm::Utf1 | AnyForm::CodePage(_) => 0,
    }
}

/// The length of some start of `src` that has no lone surrogate, and no U+0000 that `variant` changes.
/// A high surrogate at its end has its partner after it.
fn paired_len(variant: Variant, src: &[u16]) -> usize {
    const CHUNK: usize = 32;
    let (is_high, is_low) = (|unit| unit & 0xFC00 == 0xD800, |unit| unit & 0xFC00 == 0xDC00);
    let Some((_, next)) = src.split_first().filter(|it| !is_low(*it.0)) else { return 0 };
    let chunks = src.as_chunks::<CHUNK>().0.iter().zip(next.as_chunks::<CHUNK>().0);
    // With no exit in it, the inner loop compiles to vector code.
    let is_paired = |(units, next): &(&[u16; CHUNK], &[u16; CHUNK])| {
        let is_wrong =
            |unit, next| (is_high(unit) != is_low(next)) | (variant.changes(0) & (unit == 0));
        !units.iter().zip(*next).fold(false, |any, (&unit, &next)| any | is_wrong(unit, next))
    };
    CHUNK * chunks.take_while(is_paired).count()
}

fn before_error((result, read, written): (DecoderResult, usize, usize)) -> (usize, usize) {
    match result {
        DecoderResult::Malformed(len, after) => (read - usize::from(len + after), written),
        _ => (read, written),
    }
}

impl Text for Utf8 {
    #[inline(never)]
    fn decode_bulk(form: AnyForm, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => convert(Utf1, Utf8, Standard, src, dst),
            AnyForm::FssUtf => copy::valid_start(src, dst),
            AnyForm::UtfEbcdic(form) => convert(form, Utf8, Standard, src, dst),
            AnyForm::CodePage(page) if page.has_all_of_ascii() => {
                convert(page, Utf8, Standard, src, dst)
            }
            AnyForm::CodePage(_) => (0, 0),
        }
    }

    #[inline(always)]
    fn bulk_decodes_whole_run(form: AnyForm) -> bool {
        matches!(form, AnyForm::FssUtf)
    }

    #[inline(never)]
    fn decode_page(page: &CodePage, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
        page::run_to_utf8(page, src, dst)
    }

    #[cfg(feature = "double-byte")]
    #[inline]
    fn map_ascii(table: &[u8; 256], src: &[u8], dst: &mut [u8]) -> usize {
        crate::simd::map_ascii(table, Utf8, src, dst)
    }

    #[inline(always)]
    fn store_bmp(character: u16, dst: &mut [u8; 4]) -> usize {
        let entry = Utf8Entry::new(character);
        *dst = entry.bytes();
        entry.len()
    }

    #[inline(never)]
    fn join_bulk(form: AnyForm, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => join_pairs(Utf1, Utf8, src, dst),
            AnyForm::FssUtf => join_pairs(FssUtf, Utf8, src, dst),
            AnyForm::UtfEbcdic(form) => join_pairs(form, Utf8, src, dst),
            AnyForm::CodePage(_) => (0, 0),
        }
    }

    #[inline(never)]
    fn encode_bulk(form: AnyForm, variant: Variant, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => convert(Utf8, Utf1, Standard, src, dst),
            AnyForm::FssUtf => copy::whole_characters(variant, src, dst),
            AnyForm::UtfEbcdic(form) => convert(Utf8, form, variant, src, dst),
            AnyForm::CodePage(page) if page.has_all_of_ascii() => {
                convert(Utf8, page, Standard, src, dst)
            }
            AnyForm::CodePage(_) => (0, 0),
        }
    }

    /// UTFE goes through UTF-16. CESU-8 needs nothing here, because `encode_bulk` splits its pairs.
    #[inline(never)]
    fn split_bulk(form: AnyForm, variant: Variant, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
        let AnyForm::UtfEbcdic(_) = form else { return (0, 0) };
        // No byte gives more than two, so all that is decoded fits.
        let (src, mut units) = (&src[..src.len().min(dst.len() / 2)], [0; LONGEST_SPAN]);
        let (read, len) = Utf16::decode_bulk(AnyForm::FssUtf, src, &mut units);
        let bulk = Utf16::split_bulk(form, variant, &units[..len], dst);
        let rest = Utf16::split_scalar(form, variant, &units[bulk.0..len], &mut dst[bulk.1..]);
        debug_assert_eq!(bulk.0 + rest.0, len);
        (read, bulk.1 + rest.1)
    }

    fn decode_valid(encoding: &'static Encoding, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        before_error(decoder.decode_to_utf8_without_replacement(src, dst, true))
    }

    #[inline(never)]
    fn unchanged_len(variant: Variant, src: &[u8]) -> usize {
        let Range { start, end } = variant.unchanged_utf8();
        len_before(src, |byte| byte.wrapping_sub(start) >= end - start)
    }

    #[inline]
    fn is_inside_character(self, src: &[u8], at: usize) -> bool {
        Utf8::SCHEME.is_trail(src[at])
    }
}

impl Text for Utf16 {
    #[inline(never)]
    fn decode_bulk(form: AnyForm, src: &[u8], dst: &mut [u16]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => convert(Utf1, Utf16, Standard, src, dst),
            AnyForm::FssUtf => convert(FssUtf, Utf16, Standard, src, dst),
            AnyForm::UtfEbcdic(form) => convert(form, Utf16, Standard, src, dst),
            AnyForm::CodePage(page) if page.has_all_of_ascii() => {
                convert(page, Utf16, Standard, src, dst)
            }
            AnyForm::CodePage(_) => (0, 0),
        }
    }

    #[inline(never)]
    fn decode_page(page: &CodePage, src: &[u8], dst: &mut [u16]) -> (usize, usize) {
        page::to_utf16(page, src, dst)
    }

    #[cfg(feature = "double-byte")]
    #[inline]
    fn map_ascii(table: &[u8; 256], src: &[u8], dst: &mut [u16]) -> usize {
        crate::simd::map_ascii(table, Utf16, src, dst)
    }

    #[inline(always)]
    fn store_bmp(character: u16, dst: &mut [u16; 4]) -> usize {
        dst[0] = character;
        1
    }

    #[inline(never)]
    fn join_bulk(form: AnyForm, src: &[u8], dst: &mut [u16]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => join_pairs(Utf1, Utf16, src, dst),
            AnyForm::FssUtf => join_pairs(FssUtf, Utf16, src, dst),
            AnyForm::UtfEbcdic(form) => join_pairs(form, Utf16, src, dst),
            AnyForm::CodePage(_) => (0, 0),
        }
    }

    #[inline(never)]
    fn encode_bulk(form: AnyForm, variant: Variant, src: &[u16], dst: &mut [u8]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => convert(Utf16, Utf1, Standard, src, dst),
            AnyForm::FssUtf => convert(Utf16, FssUtf, variant, src, dst),
            AnyForm::UtfEbcdic(form) => convert(Utf16, form, variant, src, dst),
            AnyForm::CodePage(page) if page.holds_latin_1() => {
                convert(Utf16, page, Standard, src, dst)
            }
            AnyForm::CodePage(_) => (0, 0),
        }
    }

    /// Where all surrogates are in pairs, a variant writes each as it would a character of the BMP.
    #[inline(never)]
    fn split_bulk(form: AnyForm, variant: Variant, src: &[u16], dst: &mut [u8]) -> (usize, usize) {
        let paired = &src[..paired_len(variant, src)];
        let ((read, written), surrogate_len) = match form {
            AnyForm::FssUtf => (convert_ucs_2(FssUtf, paired, dst), 3),
            AnyForm::UtfEbcdic(form) => (convert_ucs_2(form, paired, dst), 4),
            AnyForm::Utf1 | AnyForm::CodePage(_) => return (0, 0),
        };
        let halves = usize::from(Utf16.is_inside_character(src, read));
        (read - halves, written - halves * surrogate_len)
    }

    fn decode_valid(encoding: &'static Encoding, src: &[u8], dst: &mut [u16]) -> (usize, usize) {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        before_error(decoder.decode_to_utf16_without_replacement(src, dst, true))
    }

    #[inline(never)]
    fn unchanged_len(variant: Variant, src: &[u16]) -> usize {
        let changes_nul = variant.changes(0);
        len_before(src, |unit| (unit & 0xF800 == 0xD800) | (changes_nul & (unit == 0)))
    }

    #[inline]
    fn is_inside_character(self, src: &[u16], at: usize) -> bool {
        at > 0 && matches!(self.decode(&src[at - 1..]), Ok((_, 2)))
    }
}
