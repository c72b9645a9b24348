//! Finds an encoding by one of its labels.
//!
//! A label that is not WHATWG's is normalised, stripped of what the rules below allow, and then
//! looked up in a hash table that is built at compile time.

use super::added::ADDED;
use super::statics::REPLACEMENT;
use super::{CODE_PAGES, DOUBLE_BYTE_PAGES, Encoding};

/// In a label that ends in a number, each of these means the same as `ibm`.
const NUMBER_PREFIXES: [&[u8]; 6] = [b"", b"cp", b"ccsid", b"csibm", b"cpibm", b"xibm"];

/// After any label of an encoding, this asks for its `SWAPLFNL` variant.
const SWAP_SUFFIX: &[u8] = b"swaplfnl";

/// ICU also names the variant of a code page with these.
const PAGE_SWAP_SUFFIXES: [&[u8]; 2] = [b"s390", b"lf"];

/// A label in lower case, with no `-`, `_` or `,`, and with no zeros at the start of a number.
#[derive(Clone, Copy)]
struct Normalised {
    /// The longest label fits, with a suffix.
    bytes: [u8; 39],
    len: u8,
}

impl Normalised {
    const EMPTY: Normalised = Normalised { bytes: [0; 39], len: 0 };

    /// Returns `None` if the result is longer than any label.
    #[inline]
    const fn new(mut label: &[u8]) -> Option<Normalised> {
        let (mut bytes, mut len) = (Normalised::EMPTY.bytes, 0);
        let (mut is_in_number, mut ends_in_leading_zero) = (false, false);
        while let [byte, rest @ ..] = label {
            label = rest;
            let normal = match *byte {
                b'-' | b'_' | b',' => continue,
                b'0'..=b'9' => {
                    // A zero at the start of a number stays only if no digit follows it.
                    len -= ends_in_leading_zero as usize;
                    ends_in_leading_zero = *byte == b'0' && (ends_in_leading_zero || !is_in_number);
                    is_in_number = true;
                    *byte
                }
                _ => {
                    (is_in_number, ends_in_leading_zero) = (false, false);
                    byte.to_ascii_lowercase()
                }
            };
            if len == bytes.len() {
                return None;
            }
            bytes[len] = normal;
            len += 1;
        }
        Some(Normalised { bytes, len: len as u8 })
    }

    #[inline]
    const fn as_bytes(&self) -> &[u8] {
        self.bytes.split_at(self.len as usize).0
    }
}

/// The number of slots in the hash table. It has about three for each label.
const SLOTS: usize = 512;

/// Room for all entries. The table does not compile if they need more.
const ENTRIES_LEN: usize = 3072;

/// The slot at which the search for a normalised label starts.
///
/// The rotation is by five bits, which is about what a letter or a digit holds. The factor is 2³²
/// divided by the golden ratio. Multiplying by it mixes all bits into the top ones, which are kept.
#[inline]
const fn first_slot(mut label: &[u8]) -> usize {
    let mut hash = 0_u32;
    while let [byte, rest @ ..] = label {
        (hash, label) = (hash.rotate_left(5) ^ *byte as u32, rest);
    }
    (hash.wrapping_mul(0x9E37_79B9) >> (32 - SLOTS.ilog2())) as usize
}

/// The added encoding with this index. The `SWAPLFNL` variants of the pages have none.
#[inline]
const fn added_encoding(index: usize) -> Option<&'static Encoding> {
    let all = [ADDED, CODE_PAGES, DOUBLE_BYTE_PAGES];
    let (mut lists, mut index) = (all.as_slice(), index);
    while let [list, later @ ..] = lists {
        if index < list.len() {
            return Some(list[index]);
        }
        (lists, index) = (later, index - list.len());
    }
    None
}

/// A hash table from the names and labels of the added encodings to their indices.
struct Labels {
    /// Where an entry starts in `entries`, or 0 for an empty slot. A search tries the next slot.
    slots: [u16; SLOTS],
    /// Each entry is an encoding's index, the length of a normalised label, and that label.
    entries: [u8; ENTRIES_LEN],
    end: usize,
}

static LABELS: Labels = {
    let (mut table, mut index) =
        (Labels { slots: [0; SLOTS], entries: [0; ENTRIES_LEN], end: 1 }, 0);
    while let Some(encoding) = added_encoding(index) {
        table.insert_each(encoding.name.as_bytes(), index as u8);
        table.insert_each(encoding.labels.as_bytes(), index as u8);
        index += 1;
    }
    table
};

impl Labels {
    /// Inserts `labels`, which have spaces between them.
    const fn insert_each(&mut self, mut labels: &[u8], index: u8) {
        while !labels.is_empty() {
            let mut len = 0;
            while len < labels.len() && labels[len] != b' ' {
                len += 1;
            }
            let (label, rest) = labels.split_at(len);
            self.insert(Normalised::new(label).expect("a label is too long").as_bytes(), index);
            labels = rest.trim_ascii_start();
        }
    }

    const fn insert(&mut self, label: &[u8], index: u8) {
        let mut slot = first_slot(label);
        while self.slots[slot] != 0 {
            slot = (slot + 1) % SLOTS;
        }
        self.slots[slot] = self.end as u16;
        let entry = self.entries.split_at_mut(self.end).1;
        (entry[0], entry[1]) = (index, label.len() as u8);
        entry.split_at_mut(2).1.split_at_mut(label.len()).0.copy_from_slice(label);
        self.end += 2 + label.len();
    }

    fn get(&self, label: &[u8]) -> Option<&'static Encoding> {
        let starts = (first_slot(label)..).map(|slot| usize::from(self.slots[slot % SLOTS]));
        let mut entries =
            starts.take_while(|&start| start != 0).map(|start| &self.entries[start..]);
        let entry = entries.find(|entry| entry[2..][..entry[1].into()] == *label)?;
        added_encoding(entry[0].into())
    }
}

/// The encoding with this normalised label, which has no suffix.
fn for_base_label(label: &[u8]) -> Option<&'static Encoding> {
    let (prefix, number) =
        label.split_at(label.iter().rposition(|it| !it.is_ascii_digit()).map_or(0, |at| at + 1));
    if number.len() <= 5 && NUMBER_PREFIXES.contains(&prefix) {
        let mut usual = *b"ibm00000";
        usual[3..].iter_mut().zip(number).for_each(|(slot, digit)| *slot = *digit);
        return LABELS.get(&usual[..3 + number.len()]);
    }
    LABELS.get(label)
}

#[inline(never)]
fn for_added_label(label: &[u8]) -> Option<&'static Encoding> {
    let label = Normalised::new(label.trim_ascii())?;
    let label = label.as_bytes();
    if let Some(base) = label.strip_suffix(SWAP_SUFFIX) {
        return for_base_label(base).filter(|_| !base.ends_with(SWAP_SUFFIX))?.swapped;
    }
    match PAGE_SWAP_SUFFIXES.iter().find_map(|suffix| label.strip_suffix(*suffix)) {
        Some(base) => for_base_label(base).filter(|page| page.format.is_none())?.swapped,
        None => for_base_label(label),
    }
}

impl Encoding {
    /// The encoding that has this label. ASCII case and surrounding white space are ignored.
    /// In an added encoding's labels so are `-`, `_`, `,` and the leading zeros of a number:
    /// `IBM-037` and `ibm37` are the same. A code page also has its bare number as a label.
    ///
    /// Every WHATWG label keeps its meaning, but this accepts more labels than encoding_rs does.
    /// A program that takes labels from web content should reject those, because a filter that
    /// reads the undecoded bytes cannot see markup in an encoding that it does not expect:
    ///
    /// ```
    /// use legacy_utf::Encoding;
    ///
    /// fn for_web_label(label: &[u8]) -> Option<&'static Encoding> {
    ///     Encoding::for_label(label).filter(|encoding| encoding.as_whatwg().is_some())
    /// }
    ///
    /// assert_eq!(for_web_label(b" Latin1 "), Some(legacy_utf::WINDOWS_1252));
    /// assert_eq!(for_web_label(b"utf-ebcdic"), None);
    /// ```
    #[inline]
    pub fn for_label(label: &[u8]) -> Option<&'static Encoding> {
        let whatwg = encoding_rs::Encoding::for_label(label).and_then(Encoding::for_whatwg);
        whatwg.or_else(|| for_added_label(label))
    }

    /// As [`for_label`](Self::for_label), but `None` for the labels of
    /// [`REPLACEMENT`](crate::REPLACEMENT), which stands in for encodings that WHATWG excludes.
    #[inline]
    pub fn for_label_no_replacement(label: &[u8]) -> Option<&'static Encoding> {
        Encoding::for_label(label).filter(|&encoding| encoding != REPLACEMENT)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    /// The lists of labels are private, so the suite cannot walk them.
    #[test]
    fn no_two_added_labels_collide_and_each_finds_its_encoding() {
        let mut seen = HashSet::new();
        for encoding in Encoding::all().filter(|encoding| encoding.as_whatwg().is_none()) {
            for label in encoding.labels.split_whitespace().chain([encoding.name]) {
                assert!(
                    seen.insert(Normalised::new(label.as_bytes()).unwrap().as_bytes().to_vec()),
                    "{label}"
                );
                assert_eq!(Encoding::for_label(label.as_bytes()), Some(encoding), "{label}");
            }
        }
    }
}
