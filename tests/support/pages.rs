//! A slow, plain codec for the code pages. It works from ICU's mappings in `tests/data`.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use legacy_utf::Encoding;

use super::reference::Item;
use super::tables::{hex, number, rows};

const SINGLE_BYTE: &str = include_str!("../data/code-pages.tsv");
const DOUBLE_BYTE: &str = include_str!("../data/double-byte-cells.tsv");

const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;

/// Microsoft's form of a character, and the character whose cell pages 930 and 939 write for it.
pub const FALLBACKS: [(char, char); 5] = [
    ('\u{FF5E}', '\u{301C}'),
    ('\u{FF0D}', '\u{2212}'),
    ('\u{2225}', '\u{2016}'),
    ('\u{2015}', '\u{2014}'),
    ('\u{FFE4}', '\u{A6}'),
];

#[derive(Default)]
pub struct Page {
    /// The text of each assigned byte or cell.
    texts: HashMap<Vec<u8>, String>,
    /// The byte or cell that each text is written as.
    sequences: HashMap<String, Vec<u8>>,
    is_double_byte: bool,
}

/// The numbers of the single-byte pages that the tables have.
pub fn single_byte_numbers() -> impl Iterator<Item = &'static str> {
    SINGLE_BYTE.lines().next().unwrap().split("\tIBM").skip(1)
}

/// The numbers of the double-byte pages. The first row is byte `00`, which all of them have.
pub fn double_byte_numbers() -> impl Iterator<Item = &'static str> {
    rows(DOUBLE_BYTE).next().unwrap()[0].split(' ')
}

/// The page that `encoding` is by its name, if it is one.
pub fn page(encoding: &'static Encoding) -> Option<&'static Page> {
    static PAGES: LazyLock<HashMap<&str, [OnceLock<Page>; 2]>> = LazyLock::new(|| {
        single_byte_numbers()
            .chain(double_byte_numbers())
            .map(|it| (it, Default::default()))
            .collect()
    });
    let name = encoding.name().strip_prefix("IBM")?;
    let (name, is_swapped) = name.strip_suffix("-SWAPLFNL").map_or((name, false), |it| (it, true));
    // Pages 1140 to 1149 have a zero before their number.
    let (number, both) =
        PAGES.get_key_value(name).or_else(|| PAGES.get_key_value(name.strip_prefix('0')?))?;
    Some(both[usize::from(is_swapped)].get_or_init(|| Page::load(number, is_swapped)))
}

/// `"304B 309A"` as text, and whether it is also written. A `*` marks a mapping that is only read.
fn entry(entry: &str) -> (String, bool) {
    let values = entry.trim_end_matches('*').split(' ').map(number);
    (values.map(|value| char::from_u32(value).unwrap()).collect(), !entry.ends_with('*'))
}

/// Each entry of a run is a character, or else is code points in angle brackets.
fn entries(mut run: &str) -> Vec<(String, bool)> {
    let mut all = Vec::new();
    while let Some(first) = run.chars().next() {
        let len = if first == '<' { run.find('>').unwrap() + 1 } else { first.len_utf8() };
        all.push(if first == '<' { entry(&run[1..len - 1]) } else { (first.into(), true) });
        run = &run[len..];
    }
    all
}

impl Page {
    fn load(name: &str, is_swapped: bool) -> Page {
        let column = single_byte_numbers().position(|known| known == name);
        let mut page = Page { is_double_byte: column.is_none(), ..Page::default() };
        let mut add = |mut sequence: Vec<u8>, (text, is_written): (String, bool)| {
            if is_swapped && matches!(sequence[..], [0x15 | 0x25]) {
                sequence[0] = 0x15 + 0x25 - sequence[0];
            }
            page.sequences.extend(is_written.then(|| (text.clone(), sequence.clone())));
            page.texts.insert(sequence, text);
        };
        if let Some(column) = column {
            let assigned = rows(SINGLE_BYTE).filter(|row| row[1 + column] != "-");
            assigned.for_each(|row| add(hex(row[0]), entry(row[1 + column])));
            return page;
        }
        for row in rows(DOUBLE_BYTE).filter(|row| row[0].split(' ').any(|known| known == name)) {
            for (offset, entry) in entries(row[2]).into_iter().enumerate() {
                let mut sequence = hex(row[1]);
                *sequence.last_mut().unwrap() += offset as u8;
                add(sequence, entry);
            }
        }
        for (form, usual) in FALLBACKS.into_iter().filter(|_| matches!(name, "930" | "939")) {
            page.sequences.insert(form.into(), page.sequences[&usual.to_string()].clone());
        }
        page
    }

    /// What `text` reads back as, if one byte or cell is written for it.
    pub fn reading(&self, text: &str) -> Option<&str> {
        Some(&self.texts[self.sequences.get(text)?])
    }

    /// Every text that has a byte or a cell, in order.
    pub fn repertoire(&self) -> Vec<&str> {
        let mut all = Vec::from_iter(self.sequences.keys().map(String::as_str));
        all.sort();
        all
    }

    /// The items of `bytes`, each with the offset at which it starts.
    pub fn locate(&self, bytes: &[u8]) -> Vec<(usize, Item)> {
        let (mut items, mut at, mut is_shifted) = (Vec::new(), 0, false);
        while at < bytes.len() {
            if self.is_double_byte && matches!(bytes[at], SHIFT_OUT | SHIFT_IN) {
                (is_shifted, at) = (bytes[at] == SHIFT_OUT, at + 1);
                continue;
            }
            let is_cell = matches!(bytes[at..], [0x40, 0x40, ..] | [0x41..=0xFE, 0x41..=0xFE, ..]);
            let len = if is_shifted && is_cell { 2 } else { 1 };
            match self.texts.get(&bytes[at..at + len]).filter(|_| is_cell || !is_shifted) {
                Some(text) => items.extend(text.chars().map(|it| (at, Item::Char(it)))),
                None => items.push((at, Item::Error { at, len })),
            }
            at += len;
        }
        items
    }

    /// Encodes `text`, with a character reference for each unmappable character.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let (mut sequences, characters) = (Vec::new(), Vec::from_iter(text.chars()));
        let find = |characters: &[char]| self.sequences.get(&String::from_iter(characters));
        let mut rest = &characters[..];
        while let [first, later @ ..] = rest {
            if let Some(joined) = rest.get(..2).filter(|_| self.is_double_byte).and_then(find) {
                sequences.push(joined);
                rest = &later[1..];
                continue;
            }
            match find(&[*first]) {
                Some(sequence) => sequences.push(sequence),
                None => {
                    let value =
                        if matches!(first, '\x0E' | '\x0F') { 0xFFFD } else { u32::from(*first) };
                    sequences.extend(format!("&#{value};").chars().map(|it| find(&[it]).unwrap()));
                }
            }
            rest = later;
        }
        let mut bytes = Vec::new();
        for run in sequences.chunk_by(|left, right| left.len() == right.len()) {
            let is_shifted = run[0].len() == 2;
            bytes.extend(is_shifted.then_some(SHIFT_OUT));
            bytes.extend(run.iter().copied().flatten());
            bytes.extend(is_shifted.then_some(SHIFT_IN));
        }
        bytes
    }
}
