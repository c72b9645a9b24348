//! Finds which characters an encoding has, by trying its encoder and its decoder.

use std::string::String;
use std::vec::Vec;

use super::cache::PerEncoding;
use super::coding;
use crate::Encoding;
use crate::differential::random::Random;

/// The starts of the parts of Unicode that an encoding tends to treat differently. They are ASCII,
/// Latin-1, other Latin, other alphabets, symbols, kana, ideographs, Hangul, private use,
/// compatibility forms, half-width and full-width forms, and the supplementary planes.
const REGION_STARTS: [u32; 12] =
    [0, 0x80, 0x100, 0x370, 0x2000, 0x3000, 0x3400, 0xAC00, 0xE000, 0xF900, 0xFF00, 0x1_0000];

/// Pairs that share one cell in code pages 1390 and 1399.
const JOINED: [&str; 4] = ["か\u{309A}", "ㇷ\u{309A}", "æ\u{300}", "˩˥"];

/// Some characters, in order.
#[derive(Default)]
pub(crate) struct Characters {
    all: Vec<char>,
    /// The same characters, split by [`REGION_STARTS`]. No region is empty.
    regions: Vec<Vec<char>>,
}

impl Characters {
    fn new(all: Vec<char>) -> Characters {
        let region = |&it: &char| REGION_STARTS.partition_point(|&start| start <= it.into());
        let regions = all.chunk_by(|left, right| region(left) == region(right));
        Characters { regions: regions.map(<[char]>::to_vec).collect(), all }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Any of the characters. Half of the time each region is as likely as any other, so that the
    /// ideographs do not crowd out the rest.
    pub(crate) fn pick(&self, random: &mut Random) -> Option<char> {
        if self.is_empty() {
            return None;
        }
        let among = if random.one_in(2) { &self.all } else { random.pick_ref(&self.regions) };
        Some(random.pick(among))
    }
}

/// A character with a one-way mapping is in none of these lists.
#[derive(Default)]
pub(crate) struct Repertoire {
    /// The characters that read back. This is empty if the encoding has every character.
    pub(crate) listed: Characters,
    /// Those of `listed` that are not ASCII, but have a byte that is a delimiter in ASCII.
    pub(crate) with_punctuation_bytes: Characters,
    /// Some of the unmappable characters.
    pub(crate) unmappable: Characters,
    /// Those of [`JOINED`] that are mappable.
    pub(crate) joined: Vec<&'static str>,
}

impl Repertoire {
    /// The characters that `EncodeWriter` writes in `encoding`.
    pub(crate) fn of(encoding: &'static Encoding) -> &'static Repertoire {
        static KNOWN: PerEncoding<Repertoire> = PerEncoding::new();
        KNOWN.get(encoding, Repertoire::find)
    }

    fn find(encoding: &'static Encoding) -> Repertoire {
        if encoding.can_encode_everything() {
            return Repertoire::default();
        }
        let (mut listed, mut with_punctuation_bytes) = (Vec::new(), Vec::new());
        let (mut unmappable, mut bytes) = (Vec::new(), Vec::new());
        for character in candidates(encoding) {
            bytes.clear();
            if coding::append(&mut encoding.new_encoder(), character, true, &mut bytes).is_none() {
                unmappable.push(character);
            } else if coding::decode(encoding, &bytes, true).0.chars().eq([character]) {
                listed.push(character);
                if !character.is_ascii() && bytes.iter().any(|byte| b"\"',\\]|".contains(byte)) {
                    with_punctuation_bytes.push(character);
                }
            }
        }
        let is_mappable = |pair: &&str| coding::encode_text(encoding, pair).is_some();
        Repertoire {
            listed: Characters::new(listed),
            with_punctuation_bytes: Characters::new(with_punctuation_bytes),
            unmappable: Characters::new(unmappable),
            joined: JOINED.into_iter().filter(is_mappable).collect(),
        }
    }

    pub(crate) fn has(&self, character: char) -> bool {
        self.listed.is_empty() || self.listed.all.binary_search(&character).is_ok()
    }

    /// A few characters, among which are all the usual lengths and states of the encoding.
    pub(crate) fn samples(&self) -> String {
        if self.listed.is_empty() {
            return "aéЖ€語\u{FEFF}😀\u{10FFFF}".into();
        }
        self.listed.regions.iter().map(|region| region[region.len() / 2]).collect()
    }
}

/// The characters to try, in order. They are the Basic Multilingual Plane and a sample of the
/// others, but far fewer will do for a single-byte encoding.
fn candidates(encoding: &'static Encoding) -> Vec<char> {
    let mut all = Vec::from_iter(['€', '語', '가', '\u{FFFD}', '😀', char::MAX]);
    if encoding.is_single_byte() {
        all.extend(coding::decode(encoding, &Vec::from_iter(0..=u8::MAX), true).0.chars());
        all.extend(('\0'..'\u{180}').chain(('\u{180}'..'\u{2200}').step_by(61)));
    } else {
        all.extend(('\0'..='\u{FFFF}').chain(('\u{10000}'..'\u{30000}').step_by(17)));
    }
    all.sort();
    all.dedup();
    all
}
