//! Detects the encoding of text that has no BOM.
//!
//! `pages` ranks the EBCDIC code pages by the letter frequencies of their languages. `unicode`
//! judges the multi-byte encodings, which can hold any language. This module chooses between them.
//!
//! Every function here is `#[inline]`, so that only a program that calls it has to compile it.

mod decode;
mod pages;
mod unicode;

use self::decode::has_no_error;
use self::unicode::Verdict;
use crate::iso_2022;
use crate::*;

/// The candidates, best first, followed by `None`.
type Found = [Option<&'static Encoding>; pages::COUNT];

/// The crate has no UTF-32, and the first of these starts like the BOM of UTF-16LE.
const UTF_32_BOMS: [[u8; 4]; 2] = [[0xFF, 0xFE, 0, 0], [0, 0, 0xFE, 0xFF]];

impl Encoding {
    /// The encodings that fit the start of a stream, best first. `sample` may end within a
    /// character.
    ///
    /// One item is an answer. Several items mean that the sample cannot tell: `ä` in the Swedish
    /// code page is `æ` in the Danish one, and a few words may not show the language. Encodings that
    /// decode the sample to the same text count once. They are represented by the first of `UTF_8`,
    /// `IBM037`, `IBM1047-SWAPLFNL`, `IBM500`, the other pages by number, their `SWAPLFNL` variants,
    /// and the rest. Candidates with equal scores are in that order too. **An answer holds for the
    /// sample only.** Plain English is the same in most EBCDIC pages, so pass as much as you can.
    ///
    /// A BOM or signature decides, apart from the line end of UTF-EBCDIC. Without one, this detects
    /// UTF-8 and the encodings that this crate adds. For anything else, such as Shift_JIS or a
    /// picture, there is no candidate, and [chardetng](https://docs.rs/chardetng) may help.
    ///
    /// Records with packed or binary fields are judged by their runs of text. A code page may then
    /// be a candidate although a binary field is malformed in it. Otherwise a malformed sequence
    /// rules an encoding out, unless a signature or an ISO 2022 escape sequence announces it.
    ///
    /// It allocates nothing, and its time is linear in the length of the sample.
    ///
    /// ```
    /// use legacy_utf::{Encoding, IBM1025, SHIFT_JIS, UTF_EBCDIC};
    ///
    /// let (export, _, _) = UTF_EBCDIC.encode("Grüße aus Köln\n");
    /// assert!(Encoding::candidates(&export).eq([UTF_EBCDIC]));
    /// let (export, _, _) = IBM1025.encode("Старые ленты хранят письма и карты.\n");
    /// assert!(Encoding::candidates(&export).eq([IBM1025]));
    /// assert_eq!(Encoding::candidates(&SHIFT_JIS.encode("こんにちは、世界").0).next(), None);
    /// ```
    #[inline]
    pub fn candidates(sample: &[u8]) -> impl Iterator<Item = &'static Encoding> + use<> {
        candidates(sample, false)
    }
}

/// As [`Encoding::candidates`]. If the stream has `ended`, a truncated last character is an error.
#[inline]
pub(crate) fn candidates(
    sample: &[u8],
    ended: bool,
) -> impl Iterator<Item = &'static Encoding> + use<> {
    find(sample, ended).into_iter().flatten()
}

/// Every encoding that `candidates` can give from the text alone, in the order that breaks ties.
#[allow(dead_code)]
#[inline]
pub(crate) fn detectable() -> impl Iterator<Item = &'static Encoding> {
    let pages = pages::in_order(false).chain(pages::in_order(true));
    [UTF_8, CESU_8, MUTF_8].into_iter().chain(pages).chain(unicode::ENCODINGS)
}

/// What is known about a stream from the bytes before a sample.
#[allow(dead_code)]
pub(crate) struct Known<'a> {
    /// Whether an encoding reads those bytes as they were delivered.
    pub(crate) is_possible: &'a dyn Fn(&'static Encoding) -> bool,
    /// The added encoding that the stream's XML declaration names.
    pub(crate) declared: Option<&'static Encoding>,
}

/// The possible encodings that fit a sample from the middle of a stream, best first.
#[allow(dead_code)]
#[inline]
pub(crate) fn candidates_among(
    sample: &[u8],
    ended: bool,
    known: &Known<'_>,
) -> impl Iterator<Item = &'static Encoding> + use<> {
    let text = |encoding| {
        let mut fingerprint = decode::Fingerprint::default();
        decode::visit_text(encoding, sample, ended, |units, _| {
            units.iter().for_each(|&unit| fingerprint.push(unit));
            true
        });
        fingerprint
    };
    let possible = |found| {
        let wanted = text(found);
        detectable().find(|&other| (known.is_possible)(other) && text(other) == wanted)
    };
    by_text(sample, ended).map(|found| possible(found?)).into_iter().flatten()
}

#[inline]
fn find(sample: &[u8], ended: bool) -> Found {
    if UTF_32_BOMS.iter().any(|bom| sample.starts_with(bom)) {
        return list([]);
    }
    if let Some(encoding) = announced(sample) {
        return list([Some(encoding)]);
    }
    by_text(sample, ended)
}

#[inline]
fn by_text(sample: &[u8], ended: bool) -> Found {
    if sample.is_ascii() && iso_2022::leaves_ascii(sample) {
        return list([Some(ISO_2022)]);
    }
    // Other text is hardly ever valid in these by chance. The exceptions are Hebrew and upper-case
    // Greek, whose letters are below 0x80 in EBCDIC.
    let utf_8 = [UTF_8, CESU_8, MUTF_8].into_iter().find(|&form| has_no_error(form, sample, ended));
    if utf_8.is_some() && !has_ebcdic_words(sample) {
        return list([utf_8]);
    }
    let pages = pages::rank(sample, ended);
    if utf_8.is_some() {
        let mut found = pages;
        if pages[0].is_none() || !has_capital_inside_word(sample) {
            found.rotate_right(1);
            found[0] = utf_8;
        }
        return found;
    }
    let may_extend_ascii = pages[0].is_none() || !has_ebcdic_words(sample);
    match unicode::judge(sample, ended, pages[0], may_extend_ascii) {
        Verdict::Fits(encodings) => list(encodings),
        Verdict::Damaged => list([]),
        Verdict::DoesNotFit => pages,
    }
}

#[inline]
fn list<const N: usize>(encodings: [Option<&'static Encoding>; N]) -> Found {
    core::array::from_fn(|index| encodings.get(index).copied().flatten())
}

/// The encoding that a signature or an escape sequence announces.
#[inline]
fn announced(sample: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_signature(sample) {
        // UTF-EBCDIC has the same signature with either line end.
        let variant = encoding.swap_lf_nl().filter(|_| count(sample, 0x25) > count(sample, 0x15));
        return variant.or(Some(encoding));
    }
    None
}

/// Whether there are some bytes that are Hebrew or Greek letters in EBCDIC, and they are separated
/// by EBCDIC's space, which is `@` in ASCII, and hardly ever by ASCII's.
#[inline]
fn has_ebcdic_words(sample: &[u8]) -> bool {
    count(sample, 0x40) >= 3 + 4 * (count(sample, b' ') + count(sample, b'\n'))
        && sample.iter().filter(|byte| (0x41..=0x71).contains(*byte)).nth(10).is_some()
}

/// Read as ASCII, Hebrew and Greek in EBCDIC change case at random. Real ASCII words with `@`
/// between them seldom do.
#[inline]
fn has_capital_inside_word(sample: &[u8]) -> bool {
    sample.windows(2).any(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase())
}

#[inline]
fn count(sample: &[u8], wanted: u8) -> u64 {
    sample.iter().filter(|&&byte| byte == wanted).count() as u64
}
