//! Converts between true ISO 8859-1 and a code page that has the same 256 characters.
//!
//! The library follows WHATWG, whose labels for ISO 8859-1 mean windows-1252. That encoding has
//! other characters in place of most C1 controls, so EBCDIC's NL (U+0085) is unmappable in it.

use legacy_utf::{Encoding, mem};

/// The labels of windows-1252 that name ISO 8859-1 outside the WHATWG standard.
const LABELS: [&str; 11] = [
    "cp819",
    "csisolatin1",
    "ibm819",
    "iso-8859-1",
    "iso-ir-100",
    "iso8859-1",
    "iso88591",
    "iso_8859-1",
    "iso_8859-1:1987",
    "l1",
    "latin1",
];

/// Whether `label`, in lower case, names ISO 8859-1.
pub fn is_label(label: &str) -> bool {
    LABELS.contains(&label)
}

/// `text`, which has only characters of Latin-1, in ISO 8859-1.
pub fn from_utf_8(text: &[u8]) -> Vec<u8> {
    let mut bytes = vec![0; text.len()];
    let len = mem::convert_utf8_to_latin1_lossy(text, &mut bytes);
    bytes.truncate(len);
    bytes
}

/// The output byte for each input byte.
pub struct ByteMap([u8; 256]);

impl ByteMap {
    /// The map from `page` to ISO 8859-1, if the page holds exactly the characters of Latin-1.
    pub fn from_page(page: &'static Encoding) -> Option<ByteMap> {
        let bytes = Vec::from_iter(0..=u8::MAX);
        let (text, _) = page.decode_without_bom_handling(&bytes);
        let map = Vec::from_iter(text.chars().filter_map(|character| character.try_into().ok()));
        let holds_latin_1 = page.is_single_byte() && bytes.iter().all(|byte| map.contains(byte));
        map.try_into().ok().filter(|_| holds_latin_1).map(ByteMap)
    }

    /// The map from ISO 8859-1 to `page`, if the page holds exactly the characters of Latin-1.
    pub fn to_page(page: &'static Encoding) -> Option<ByteMap> {
        let mut inverse = [0; 256];
        for (byte, latin_1) in (0..=u8::MAX).zip(ByteMap::from_page(page)?.0) {
            inverse[usize::from(latin_1)] = byte;
        }
        Some(ByteMap(inverse))
    }

    /// Makes the input byte `from` give what the input byte `to` does.
    pub fn redirect(&mut self, from: u8, to: u8) {
        self.0[usize::from(from)] = self.0[usize::from(to)];
    }

    pub fn apply(&self, bytes: &mut [u8]) {
        bytes.iter_mut().for_each(|byte| *byte = self.0[usize::from(*byte)]);
    }
}
