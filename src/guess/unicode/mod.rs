//! Judges UTF-1, the forms of UTF-EBCDIC and 8-bit ISO 2022 by decoding the sample in each.

mod class;
mod penalty;

use self::penalty::Penalty;
use super::decode::{Fingerprint, visit_text};
use super::weights::*;
use super::{Known, pages};
use crate::iso_2022;
use crate::*;

const COUNT: usize = 6;

pub(super) static ENCODINGS: [&Encoding; COUNT] = [
    &UTF_1_INIT,
    &UTF_EBCDIC_INIT,
    &UTF_EBCDIC_037_INIT,
    &UTF_EBCDIC_SWAP_LF_NL_INIT,
    &UTFE_INIT,
    &ISO_2022_INIT,
];

pub(super) enum Verdict {
    /// These encodings fit, best first.
    Fits([Option<&'static Encoding>; COUNT]),
    /// The sample is in one of the encodings but has errors. It must not pass for a code page.
    Damaged,
    DoesNotFit,
}

/// The result of decoding the sample in one encoding.
#[derive(Clone, Copy)]
struct Rating {
    encoding: &'static Encoding,
    penalty: u64,
    has_errors: bool,
    fingerprint: Fingerprint,
}

/// `page` is the best code page, if any fits. Valid multi-byte sequences seldom arise by chance, so
/// the page wins only if its text has a clearly lower penalty.
#[inline]
pub(super) fn judge(
    sample: &[u8],
    ended: bool,
    page: Option<&'static Encoding>,
    known: &Known<'_>,
) -> Verdict {
    let possible = ENCODINGS.map(|encoding| {
        let is_possible = (known.is_possible)(encoding)
            && known.with_line_end(encoding, sample) == encoding
            && (encoding != ISO_2022 || iso_2022::leaves_ascii(sample));
        is_possible.then_some(encoding)
    });
    // Once no code page is left, a stream in EBCDIC needs no further proof that it is Unicode.
    let is_proven = possible.iter().flatten().any(|encoding| encoding.is_ebcdic())
        && !pages::all().any(known.is_possible);
    if is_proven && possible.iter().flatten().count() == 1 {
        return Verdict::Fits(possible);
    }
    let (mut ratings, mut least) = ([None; COUNT], Penalty::most_for(sample.len()));
    for (slot, &encoding) in ratings.iter_mut().zip(possible.iter().flatten()) {
        if is_proven || may_have_sequences(encoding, sample) {
            let text = read(encoding, sample, ended, tolerated(least, sample));
            *slot = text.filter(|text| is_proven || text.is_plausible()).map(Decoded::rating);
            least = slot.map_or(least, |rating| rating.penalty.min(least));
        }
    }
    if let Some(page) = page.filter(|_| ratings.iter().any(Option::is_some)) {
        // Pages for other scripts turn any multi-byte sequence into letters, which have no penalty.
        let of_page = |text: Decoded| text.penalty.total() + text.penalty.count_beyond_ascii();
        least = read(page, sample, ended, least).map_or(least, of_page).min(least);
    }
    let mut close = ratings.map(|slot| slot.filter(|it| it.penalty <= tolerated(least, sample)));
    if close.iter().all(Option::is_none) {
        return Verdict::DoesNotFit;
    }
    if close.iter().flatten().all(|rating| rating.has_errors) {
        return Verdict::Damaged;
    }
    close = close.map(|slot| slot.filter(|rating| !rating.has_errors));
    Verdict::Fits(core::array::from_fn(|_| {
        let best = *close.iter().flatten().min_by_key(|rating| rating.penalty)?;
        close = close.map(|slot| slot.filter(|other| other.fingerprint != best.fingerprint));
        Some(best.encoding)
    }))
}

/// The highest penalty that still ties with `least`. Real text has some penalty too.
#[inline]
fn tolerated(least: u64, sample: &[u8]) -> u64 {
    least + TIE + least / PENALTY_PER_TIE + sample.len() as u64 / BYTES_PER_TIE
}

/// A quick test that spares most text in a code page the much slower `read`.
#[inline]
fn may_have_sequences(encoding: &'static Encoding, sample: &[u8]) -> bool {
    let (mut non_ascii, mut errors) = (0, 0);
    visit_text(encoding, sample, false, |units, is_before_error| {
        non_ascii += units.iter().filter(|&&unit| unit >= 0x80).count() as u64;
        errors += u64::from(is_before_error);
        errors < non_ascii + HOPELESS_ERRORS
    });
    are_enough(non_ascii, errors)
}

/// Whether so many multi-byte sequences speak for an encoding, in spite of its errors.
#[inline]
fn are_enough(sequences: u64, errors: u64) -> bool {
    sequences > 0 && sequences >= errors * SEQUENCES_PER_ERROR
}

/// What is known about the text that an encoding gives.
struct Decoded {
    encoding: &'static Encoding,
    penalty: Penalty,
    fingerprint: Fingerprint,
    errors: u64,
    /// Whether there are fewer characters than bytes.
    is_shorter: bool,
}

/// Gives up once the penalty is higher than `most`.
#[inline]
fn read(encoding: &'static Encoding, sample: &[u8], ended: bool, most: u64) -> Option<Decoded> {
    let (mut penalty, mut fingerprint) = (Penalty::default(), Fingerprint::default());
    let (mut count, mut errors) = (0, 0);
    let is_whole = visit_text(encoding, sample, ended, |units, is_before_error| {
        for character in char::decode_utf16(units.iter().copied()).flatten() {
            penalty.push(character);
            fingerprint.push(character);
            count += 1;
        }
        if is_before_error {
            penalty.push_error();
            errors += 1;
        }
        penalty.total() <= most
    });
    let is_shorter = count < sample.len();
    is_whole.then_some(Decoded { encoding, penalty, fingerprint, errors, is_shorter })
}

impl Decoded {
    /// Whether this looks like text, and has enough multi-byte sequences.
    #[inline]
    fn is_plausible(&self) -> bool {
        let Decoded { encoding, penalty, errors, is_shorter, .. } = self;
        // Many encodings extend ASCII, so ASCII text is no evidence for any of them.
        let is_text =
            if encoding.is_ebcdic() { penalty.is_text() } else { penalty.is_text_beyond_ascii() };
        is_text && *is_shorter && are_enough(penalty.count_beyond_ascii(), *errors)
    }

    #[inline]
    fn rating(self) -> Rating {
        let Decoded { encoding, penalty, fingerprint, errors, .. } = self;
        Rating { encoding, penalty: penalty.total(), has_errors: errors > 0, fingerprint }
    }
}
