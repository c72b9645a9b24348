//! Detects the encoding of text that has no BOM.
//!
//! `pages` ranks the EBCDIC code pages by the letter frequencies of their languages. `unicode`
//! judges the multi-byte encodings, which can hold any language. This module chooses between them,
//! and `declaration` weighs the result against what an XML document says of itself. `controls`
//! says which controls text has, and `weights` has the numbers of them all.
//!
//! Every function here is `#[inline]` or generic, so that only a program that calls it has to compile it.

mod controls;
mod cost;
pub(crate) mod declaration;
mod decode;
mod pages;
mod unicode;
mod weights;

use self::decode::{has_no_error, visit_text};
use self::weights::*;
use crate::encoding::{UTF_32BE_BOM, UTF_32LE_BOM};
use crate::iso_2022;
use crate::*;

/// The candidates, best first, followed by `None`.
type Found = [Option<&'static Encoding>; pages::COUNT];

impl Encoding {
    /// The encodings that fit the start of a stream, best first. `sample` may start or end within
    /// a character.
    ///
    /// One item is an answer. Several items mean that the sample cannot tell: `ä` in the Swedish
    /// code page is `æ` in the Danish one, and a few words may not show the language. Encodings that
    /// decode the sample to the same text count once. They are represented by the first of `UTF_8`,
    /// `IBM037`, `IBM1047-SWAPLFNL`, `IBM500`, the other pages by number, their `SWAPLFNL` variants,
    /// and the rest. Candidates with equal scores are in that order too. **An answer holds for the
    /// sample only.** Plain English is the same in most EBCDIC pages, so pass as much as you can.
    /// It does not outvote a passage or a few names in another language.
    ///
    /// A BOM or signature decides, apart from the line end of UTF-EBCDIC. Without one, this detects
    /// UTF-8 and the encodings that this crate adds. For anything else, such as Shift_JIS or a
    /// picture, there is no candidate, and [chardetng](https://docs.rs/chardetng) may help.
    ///
    /// An XML declaration that names an added encoding gives that encoding alone, or its `SWAPLFNL`
    /// variant if that has the commoner line end. But files are often converted with their
    /// declaration left as it was, so clear evidence in the text wins.
    ///
    /// Records with packed or binary fields are judged by their runs of text, and single-byte pages
    /// that differ only in the signs of zoned decimals count once. A code page may then be a
    /// candidate although a binary field is malformed in it. Otherwise an unassigned byte rules
    /// a single-byte page out.
    ///
    /// **A candidate may find errors in the sample.** Damage does not rule out a multi-byte
    /// encoding whose valid sequences outweigh it. Padding with NUL, separators and a terminal's
    /// controls speak for no encoding.
    ///
    /// It allocates nothing, its time is linear in the length of the sample, and an optimised build
    /// takes less than 32 KiB of stack.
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
    let mut found = [None; pages::COUNT];
    if !sample.starts_with(UTF_32LE_BOM) && !sample.starts_with(UTF_32BE_BOM) {
        if let Some((encoding, _)) = Encoding::for_signature(sample) {
            // UTF-EBCDIC has the same signature with either line end.
            found[0] = Some(Known::NOTHING.with_line_end(encoding, sample));
        } else {
            let declared = in_own_frame(|| declaration::find(sample));
            weigh(sample, ended, &Known { declared, ..Known::NOTHING }, &mut found);
        }
    }
    found.into_iter().flatten()
}

/// Every encoding that `candidates` can give from the text alone, in the order that breaks ties.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn detectable() -> impl Iterator<Item = &'static Encoding> {
    let (first, last) = unicode::ENCODINGS.split_at(unicode::utf_8_forms().len());
    first.iter().copied().chain(pages::all()).chain(last.iter().copied())
}

/// What is known about a stream from the bytes before a sample.
pub(crate) struct Known<'a> {
    /// Whether an encoding reads those bytes as they were delivered.
    pub(crate) is_possible: &'a dyn Fn(&'static Encoding) -> bool,
    /// The added encoding that the stream's XML declaration names.
    pub(crate) declared: Option<&'static Encoding>,
}

impl Known<'_> {
    const NOTHING: Known<'static> = Known { is_possible: &|_| true, declared: None };

    #[inline]
    fn allows_either_line_end(&self, encoding: &'static Encoding) -> bool {
        (self.is_possible)(encoding) || encoding.swap_lf_nl().is_some_and(self.is_possible)
    }

    /// `encoding`, or its `SWAPLFNL` variant if that is possible and has the commoner line end.
    #[inline]
    fn with_line_end(&self, encoding: &'static Encoding, sample: &[u8]) -> &'static Encoding {
        let Some(variant) = encoding.swap_lf_nl().filter(|&it| (self.is_possible)(it)) else {
            return encoding;
        };
        let lines = |encoding| {
            let is_line_feed =
                |&byte: &u8| visit_text(encoding, &[byte], true, |units, _| units == [0x0A]);
            let line_feed = [pages::LINE_FEED, pages::NEW_LINE].into_iter().find(is_line_feed);
            line_feed.map_or(0, |byte| count(sample, byte))
        };
        if lines(variant) > lines(encoding) || !(self.is_possible)(encoding) {
            variant
        } else {
            encoding
        }
    }
}

/// The possible encodings that fit a sample from the middle of a stream, best first. Those that
/// decode it to the same text are represented by the first of them.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn candidates_among(
    sample: &[u8],
    ended: bool,
    known: &Known<'_>,
) -> impl Iterator<Item = &'static Encoding> + use<> {
    let mut found = [None; pages::COUNT];
    weigh(sample, ended, known, &mut found);
    found.into_iter().flatten()
}

/// Writes the declared encoding to an empty list if it holds, and otherwise those that the text gives.
#[inline]
fn weigh(sample: &[u8], ended: bool, known: &Known<'_>, found: &mut Found) {
    by_text(sample, ended, known, found);
    if let Some(declared) = known.declared.map(|declared| known.with_line_end(declared, sample))
        && (known.is_possible)(declared)
        && declaration::holds(declared, found, sample, ended)
    {
        replace(found, &[Some(declared)]);
    }
}

#[inline]
fn by_text(sample: &[u8], ended: bool, known: &Known<'_>, found: &mut Found) {
    if (known.is_possible)(ISO_2022)
        && sample.is_ascii()
        && sample.contains(&(controls::ESC as u8))
        && iso_2022::leaves_ascii(sample)
    {
        return replace(found, &[Some(ISO_2022)]);
    }
    // Other text is hardly ever valid in these by chance. The exceptions are Hebrew and upper-case
    // Greek, whose letters are below 0x80 in EBCDIC.
    let is_valid = |&form: &_| (known.is_possible)(form) && has_no_error(form, sample, ended);
    let utf_8 = unicode::utf_8_forms().iter().copied().find(is_valid);
    if utf_8.is_some() && !has_ebcdic_words(sample) {
        return replace(found, &[utf_8]);
    }
    if let Some(forms) = in_own_frame(|| unicode::proven_utf_ebcdic(sample, ended, known)) {
        return replace(found, &forms);
    }
    pages::rank(sample, ended, known, found);
    let page = found[0];
    if utf_8.is_some() {
        if page.is_none() || !has_capital_inside_word(sample) {
            found.rotate_right(1);
            found[0] = utf_8;
        }
        return;
    }
    let may_extend_ascii = page.is_none() || !has_ebcdic_words(sample) && !is_plain_ebcdic(sample);
    let is_possible = |encoding: &'static Encoding| {
        (known.is_possible)(encoding) && (may_extend_ascii || encoding.is_ebcdic())
    };
    let known = Known { is_possible: &is_possible, ..*known };
    if let Some(encodings) = in_own_frame(|| unicode::judge(sample, ended, page, &known)) {
        replace(found, &encodings);
    }
}

/// Runs `step` in a stack frame of its own, so that its buffers are gone before the next step needs
/// others. Being generic, this too is compiled only on demand.
#[inline(never)]
fn in_own_frame<T>(step: impl FnOnce() -> T) -> T {
    step()
}

#[inline]
fn replace(found: &mut Found, encodings: &[Option<&'static Encoding>]) {
    found.fill(None);
    found[..encodings.len()].copy_from_slice(encodings);
}

/// Whether the sample is mostly EBCDIC's digits, or has only characters that the code pages share.
/// Those are valid in UTF-1 too, but more than a character or two of it hardly ever look like that.
#[inline]
fn is_plain_ebcdic(sample: &[u8]) -> bool {
    let is_shared = |&byte: &u8| byte >= 0x40 && !pages::is_variant(byte);
    let digits = sample.iter().filter(|byte| (0xF0..=0xF9).contains(*byte)).count();
    let is_mostly_digits = digits > DIGITS_PER_OTHER_BYTE * (sample.len() - digits);
    sample.len() >= SHORTEST_PLAIN_EBCDIC && (is_mostly_digits || sample.iter().all(is_shared))
}

/// Whether there are some bytes that are Hebrew or Greek letters in EBCDIC, and they are separated
/// by EBCDIC's space, which is `@` in ASCII, and hardly ever by ASCII's.
#[inline]
fn has_ebcdic_words(sample: &[u8]) -> bool {
    let ascii_spaces = count(sample, b' ') + count(sample, b'\n');
    count(sample, 0x40) >= FEWEST_EBCDIC_SPACES + EBCDIC_SPACES_PER_ASCII_SPACE * ascii_spaces
        && sample.iter().filter(|byte| (0x41..=0x71).contains(*byte)).nth(FEW_LOW_LETTERS).is_some()
}

/// Read as ASCII, Hebrew and Greek in EBCDIC change case at random. Real ASCII words with `@`
/// between them seldom do.
#[inline]
fn has_capital_inside_word(sample: &[u8]) -> bool {
    sample.windows(2).any(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase())
}

#[inline]
fn count(sample: &[u8], wanted: u8) -> u64 {
    // Sums that fit in one byte compile to vector code.
    let in_chunk = |chunk: &[u8]| chunk.iter().fold(0, |sum, &it| sum + u8::from(it == wanted));
    sample.chunks(128).map(|chunk| u64::from(in_chunk(chunk))).sum()
}
