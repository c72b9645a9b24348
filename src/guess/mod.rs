//! Telling the encoding of unsigned text.
//!
//! Every function here is `#[inline]`, so that only a program that calls it has to compile it.

mod class;
mod oddness;

use self::oddness::Oddness;
use crate::encoding::CODE_PAGES;
use crate::iso_2022;
use crate::*;

/// How many encodings `in_order` gives.
const MOST: usize = 2 * CODE_PAGES.len() + OTHERS.len();

static OTHERS: [&Encoding; 6] = [
    &UTF_1_INIT,
    &UTF_EBCDIC_INIT,
    &UTF_EBCDIC_037_INIT,
    &UTF_EBCDIC_SWAP_LF_NL_INIT,
    &UTFE_INIT,
    &ISO_2022_INIT,
];

/// The crate has no UTF-32, and the first of these starts like the BOM of UTF-16LE.
const UTF_32_BOMS: [[u8; 4]; 2] = [[0xFF, 0xFE, 0, 0], [0, 0, 0xFE, 0xFF]];

/// Text with this many whole sequences for each error is damaged, rather than in another encoding.
const SEQUENCES_PER_ERROR: u64 = 4;

/// How well a sample's bytes alone speak for an encoding. Any bytes are valid in a code page.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Structure {
    SingleBytes,
    DamagedSequences,
    Sequences,
}

/// What one encoding makes of a sample.
#[derive(Clone, Copy)]
struct Reading {
    encoding: &'static Encoding,
    oddness: u64,
    structure: Structure,
    /// A hash of the text.
    fingerprint: u64,
}

impl Encoding {
    /// The encodings that fit the start of a stream best. `sample` may end within a character.
    ///
    /// One item is an answer, and several say that the sample cannot tell: `ä` in the Swedish code
    /// page is `æ` in the Danish one. Encodings that read the sample alike count once, as the first
    /// of `UTF_8`, `IBM037`, `IBM1047-SWAPLFNL`, `IBM500`, the other pages by number, their twins,
    /// and the rest. **An answer holds for the sample only.** Plain English letters are the same in
    /// every EBCDIC, so give it as much as you can.
    ///
    /// A signature decides, apart from UTF-EBCDIC's line end. Without one this knows UTF-8 and the
    /// added encodings, and only those in which the sample has no error. For anything else, such
    /// as Shift_JIS or a picture, it gives none: ask [chardetng](https://docs.rs/chardetng) then.
    ///
    /// It allocates nothing, and takes time in step with the sample.
    ///
    /// ```
    /// use legacy_utf::{Encoding, SHIFT_JIS, UTF_EBCDIC};
    ///
    /// let (export, _, _) = UTF_EBCDIC.encode("Grüße aus Köln\n");
    /// assert!(Encoding::candidates(&export).eq([UTF_EBCDIC]));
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
    let mut found = [None; MOST];
    if !UTF_32_BOMS.iter().any(|bom| sample.starts_with(bom)) {
        match evident(sample, ended) {
            Some(encoding) => found[0] = Some(encoding),
            None => keep_best(sample, &readings(sample, ended), &mut found),
        }
    }
    found.into_iter().flatten()
}

/// The encoding that a signature or the sample's structure shows, with no look at its text.
#[inline]
fn evident(sample: &[u8], ended: bool) -> Option<&'static Encoding> {
    if let Some((signed, _)) = Encoding::for_signature(sample) {
        // Both line ends have this signature.
        let count = |line_end: u8| sample.iter().filter(|&&byte| byte == line_end).count();
        return Some(signed.swap_lf_nl().filter(|_| count(0x25) > count(0x15)).unwrap_or(signed));
    }
    if sample.is_ascii() && iso_2022::leaves_ascii(sample) {
        return Some(ISO_2022);
    }
    // Other text is hardly ever valid in these by chance.
    [UTF_8, CESU_8, MUTF_8]
        .into_iter()
        .find(|encoding| decodes(encoding, sample, ended, |_, is_before_error| !is_before_error))
}

/// Hands `visit` the text in pieces, each with whether an error follows it, while that returns true.
/// Returns whether it got to the end.
#[inline]
fn decodes(
    encoding: &'static Encoding,
    mut sample: &[u8],
    ended: bool,
    mut visit: impl FnMut(&[u16], bool) -> bool,
) -> bool {
    let (mut decoder, mut units) = (encoding.new_decoder_without_bom_handling(), [0; 256]);
    loop {
        let (result, read, written) =
            decoder.decode_to_utf16_without_replacement(sample, &mut units, ended);
        sample = &sample[read..];
        if !visit(&units[..written], matches!(result, DecoderResult::Malformed(..))) {
            return false;
        }
        if result == DecoderResult::InputEmpty {
            return true;
        }
    }
}

/// The encodings that only their text can tell apart.
#[inline]
fn in_order() -> impl Iterator<Item = &'static Encoding> {
    let commonest = [Some(IBM037), IBM1047.swap_lf_nl(), Some(IBM500)];
    let pages = CODE_PAGES.iter().copied();
    let pages = pages.clone().chain(pages.filter_map(Encoding::swap_lf_nl));
    let others = pages.filter(move |&page| !commonest.contains(&Some(page))).chain(OTHERS);
    commonest.into_iter().flatten().chain(others)
}

/// Each reading that could be text.
#[inline]
fn readings(sample: &[u8], ended: bool) -> [Option<Reading>; MOST] {
    let (mut readings, mut least) = ([None; MOST], Oddness::most_for(sample.len()));
    for (slot, encoding) in readings.iter_mut().zip(in_order()) {
        if encoding != ISO_2022 || iso_2022::leaves_ascii(sample) {
            *slot = read(encoding, sample, ended, tolerated(least, sample));
            least = slot.map_or(least, |reading| reading.oddness.min(least));
        }
    }
    readings
}

/// Gives up once the text is odder than `most`.
#[inline]
fn read(encoding: &'static Encoding, sample: &[u8], ended: bool, most: u64) -> Option<Reading> {
    let (mut oddness, mut fingerprint, mut count, mut errors) = (Oddness::default(), 0_u64, 0, 0);
    let is_whole = decodes(encoding, sample, ended, |units, is_before_error| {
        for character in char::decode_utf16(units.iter().copied()).flatten() {
            oddness.push(character);
            fingerprint = (fingerprint.rotate_left(5) ^ u64::from(character))
                .wrapping_mul(0x9E37_79B9_7F4A_7C15);
            count += 1;
        }
        if is_before_error {
            oddness.push_error();
            errors += 1;
        }
        oddness.total() <= most
    });
    // Where ASCII stands for itself, it says nothing for the encoding.
    let is_text = if [UTF_1, ISO_2022].contains(&encoding) {
        oddness.is_text_beyond_ascii()
    } else {
        oddness.is_text()
    };
    let structure = match oddness.count_beyond_ascii() {
        sequences if sequences < errors * SEQUENCES_PER_ERROR => return None,
        _ if errors > 0 => Structure::DamagedSequences,
        1.. if count < sample.len() => Structure::Sequences,
        _ => Structure::SingleBytes,
    };
    (is_whole && is_text).then_some(Reading {
        encoding,
        oddness: oddness.total(),
        structure,
        fingerprint,
    })
}

/// The greatest oddness that still ties with `least`. Real text has its oddities too.
#[inline]
fn tolerated(least: u64, sample: &[u8]) -> u64 {
    least + least / 4 + oddness::SLIGHT * (2 + sample.len() as u64 / 512)
}

#[inline]
fn keep_best(sample: &[u8], readings: &[Option<Reading>], found: &mut [Option<&'static Encoding>]) {
    let readings = readings.iter().flatten();
    let most =
        tolerated(readings.clone().map(|reading| reading.oddness).min().unwrap_or(0), sample);
    let close = readings.filter(|reading| reading.oddness <= most);
    // Damaged text has no candidate, but must not pass for a code page either.
    let structure = close.clone().map(|reading| reading.structure).max();
    let structure = structure.filter(|&structure| structure != Structure::DamagedSequences);
    let best = close.filter(|reading| Some(reading.structure) == structure);
    for (index, (slot, reading)) in found.iter_mut().zip(best.clone()).enumerate() {
        let is_new =
            best.clone().take(index).all(|earlier| earlier.fingerprint != reading.fingerprint);
        *slot = is_new.then_some(reading.encoding);
    }
}
