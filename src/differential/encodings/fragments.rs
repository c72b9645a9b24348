//! Finds malformed sequences in any encoding, by damaging valid ones and trying the decoder.

use std::collections::BTreeSet;
use std::string::{String, ToString};
use std::vec;
use std::vec::Vec;

use super::cache::PerEncoding;
use super::coding::{decode, encode_text};
use super::repertoire::Repertoire;
use crate::Encoding;

/// Characters that can follow any fragment, and are read as themselves there.
pub(crate) const SEPARATORS: [char; 5] = [' ', '\n', '\r', '"', ','];

/// In place of one byte of a sequence, these give bad lead and trail bytes, overlong forms, lone
/// surrogates and unassigned cells.
const DAMAGE: [u8; 10] = [0x00, 0x2F, 0x7E, 0x80, 0xA0, 0xC0, 0xDC, 0xED, 0xFE, 0xFF];

/// The most malformed sequences in one fragment.
const MOST_ERRORS: usize = 4;

/// A few bytes that hold a malformed sequence, with any shifts and characters around it.
pub(crate) struct Fragment {
    pub(crate) bytes: Vec<u8>,
    /// Whether it ends in a truncated sequence, which a later byte could continue.
    pub(crate) is_truncated: bool,
    /// Whether the text after it is read correctly. If not, it must end the stream.
    pub(crate) may_be_followed: bool,
}

/// The fragments of one encoding. The lists of a kind that it does not have are empty.
#[derive(Default)]
pub(crate) struct Fragments {
    /// Single bytes that start no sequence.
    pub(crate) strays: Vec<Fragment>,
    /// The others that may be followed.
    pub(crate) damaged: Vec<Fragment>,
    /// The starts of valid streams that end inside a sequence.
    pub(crate) truncated: Vec<Fragment>,
}

impl Fragments {
    pub(crate) fn of(encoding: &'static Encoding) -> &'static Fragments {
        static KNOWN: PerEncoding<Fragments> = PerEncoding::new();
        KNOWN.get(encoding, Fragments::find)
    }

    fn find(encoding: &'static Encoding) -> Fragments {
        let repertoire = Repertoire::of(encoding);
        let samples = repertoire.samples();
        let encode = |text: &str| encode_text(encoding, text).expect("the text is mappable");
        let mut candidates = BTreeSet::from_iter((0..=u8::MAX).map(|byte| vec![byte]));
        let mut starts = BTreeSet::new();
        for sample in samples.chars() {
            let bytes = encode(&sample.to_string());
            starts.extend((1..bytes.len()).map(|len| bytes[..len].to_vec()));
            candidates.extend(damaged_copies(&bytes));
            if !encoding.is_single_byte() {
                // This puts an error beside a valid character, inside one shifted run.
                candidates.extend(damaged_copies(&encode(&sample.to_string().repeat(2))));
            }
        }
        candidates.extend(starts.iter().cloned());

        // Some sets differ from ASCII only in `\` and `~`.
        let later = String::from_iter("a\\~".chars().filter(|&it| repertoire.has(it))) + &samples;
        let texts = SEPARATORS.map(|separator| separator.to_string() + &later);
        let followers = texts.map(|text| (encode(&text), text));
        let examine = |bytes| Fragment::examine(encoding, bytes, &followers);
        let (strays, damaged) = candidates
            .into_iter()
            .filter_map(examine)
            .filter(|fragment| fragment.may_be_followed)
            .partition(|fragment| fragment.bytes.len() == 1 && !fragment.is_truncated);
        let truncated = starts.into_iter().filter_map(examine).filter(|it| it.is_truncated);
        Fragments { strays, damaged, truncated: truncated.collect() }
    }
}

impl Fragment {
    /// `bytes` as a fragment, if they decode to a few errors and otherwise to the repertoire.
    /// `followers` are streams to try after it, each with its text.
    fn examine(
        encoding: &'static Encoding,
        bytes: Vec<u8>,
        followers: &[(Vec<u8>, String)],
    ) -> Option<Fragment> {
        let repertoire = Repertoire::of(encoding);
        let (text, errors) = decode(encoding, &bytes, true);
        let is_expected = |it| it == char::REPLACEMENT_CHARACTER || repertoire.has(it);
        if !(1..=MOST_ERRORS).contains(&errors.len()) || !text.chars().all(is_expected) {
            return None;
        }
        let is_undisturbed = |(later_bytes, later_text): &(Vec<u8>, String)| {
            let (both, both_errors) = decode(encoding, &[&bytes[..], later_bytes].concat(), true);
            both.strip_suffix(later_text) == Some(&text) && both_errors == errors
        };
        let is_truncated = decode(encoding, &bytes, false).1.len() < errors.len();
        // An encoder's stream may set the state that it needs, but another fragment does not.
        let ends_in_the_initial_state = || {
            let graphic = Vec::from_iter(0x21..=u8::MAX);
            let both = decode(encoding, &[&bytes[..], &graphic].concat(), true).0;
            both.strip_prefix(&text) == Some(&decode(encoding, &graphic, true).0)
        };
        let may_be_followed =
            followers.iter().all(is_undisturbed) && (is_truncated || ends_in_the_initial_state());
        Some(Fragment { bytes, is_truncated, may_be_followed })
    }
}

/// `bytes` with each one in turn left out or replaced.
fn damaged_copies(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..bytes.len()).flat_map(move |at| {
        let replacements = DAMAGE.chunks(1).chain([&[][..]]);
        replacements.map(move |new| [&bytes[..at], new, &bytes[at + 1..]].concat())
    })
}
