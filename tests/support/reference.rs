//! A slow, plain codec that shares no code with the crate.
//!
//! Only the encoders are written out. The decoder is the malformed-input rule itself: it searches
//! all values for the sequence that agrees longest with the input.

use std::ops::Deref;
use std::sync::{LazyLock, OnceLock};

use legacy_utf::{Encoding, Format};

use super::pages::page;
use super::tables::{number, rows};

pub const MAX: u32 = 0x7FFF_FFFF;

/// A piece of decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Char(char),
    Error { at: usize, len: usize },
}

/// The text, with U+FFFD for each error.
pub fn lossy(items: &[Item]) -> String {
    let character = |item: &Item| match *item {
        Item::Char(character) => character,
        Item::Error { .. } => char::REPLACEMENT_CHARACTER,
    };
    items.iter().map(character).collect()
}

/// Up to seven bytes. A `Vec` would take most of the fuzzer's time.
#[derive(Default)]
struct Units([u32; 7], usize);

impl FromIterator<u32> for Units {
    fn from_iter<I: IntoIterator<Item = u32>>(bytes: I) -> Units {
        let mut units = Units::default();
        units.1 = units.0.iter_mut().zip(bytes).map(|(slot, byte)| *slot = byte).count();
        units
    }
}

impl Deref for Units {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.0[..self.1]
    }
}

/// ISO-IR 178, section 3.
fn utf_1(x: u32) -> Units {
    const BE: u32 = 0xBE;
    let t = |z: u32| if z <= 0x5D { z + 0x21 } else { z + 0x42 };
    match x {
        0..=0x9F => Units::from_iter([x]),
        0xA0..=0xFF => Units::from_iter([0xA0, x]),
        0x100..=0x4015 => Units::from_iter([0xA1 + (x - 0x100) / BE, t((x - 0x100) % BE)]),
        0x4016..=0x3_8E2D => {
            let y = x - 0x4016;
            Units::from_iter([0xF6 + y / BE.pow(2), t(y / BE % BE), t(y % BE)])
        }
        _ => {
            let y = x - 0x3_8E2E;
            let digit = |place| t(y / BE.pow(place) % BE);
            Units::from_iter([0xFC + y / BE.pow(4), digit(3), digit(2), digit(1), digit(0)])
        }
    }
}

/// `rows` has the last value and the lead byte of each length.
fn by_table(x: u32, rows: &[(u32, u32)], trail: u32, base: u32) -> Units {
    let trails = rows.iter().position(|&(last, _)| x <= last).unwrap();
    let lead = rows[trails].1 + x / base.pow(trails as u32);
    [lead]
        .into_iter()
        .chain((0..trails as u32).rev().map(|place| trail + x / base.pow(place) % base))
        .collect()
}

#[rustfmt::skip]
const FSS_UTF: [(u32, u32); 6] = [
    (0x7F, 0), (0x7FF, 0xC0), (0xFFFF, 0xE0), (0x1F_FFFF, 0xF0), (0x3FF_FFFF, 0xF8), (MAX, 0xFC),
];

#[rustfmt::skip]
const UTF_8_MOD: [(u32, u32); 7] = [
    (0x9F, 0), (0x3FF, 0xC0), (0x3FFF, 0xE0), (0x3_FFFF, 0xF0), (0x3F_FFFF, 0xF8),
    (0x3FF_FFFF, 0xFC), (MAX, 0xFE),
];

/// The sequence before the byte map. These sort as their values do.
fn unmapped(format: Format, value: u32) -> Units {
    match format {
        Format::Utf1 => utf_1(value),
        Format::FssUtf => by_table(value, &FSS_UTF, 0x80, 64),
        _ => by_table(value, &UTF_8_MOD, 0xA0, 32),
    }
}

/// The byte for each unmapped byte.
pub fn byte_map(format: Format) -> &'static [u8] {
    static COLUMNS: LazyLock<[Vec<u8>; 4]> = LazyLock::new(|| {
        let table = include_str!("../data/byte-maps.tsv");
        [0, 1, 2, 3].map(|column| rows(table).map(|row| number(row[column]) as u8).collect())
    });
    &COLUMNS[match format {
        Format::UtfEbcdic => 1,
        Format::UtfEbcdic037 => 2,
        Format::UtfEbcdicSwapLfNl => 3,
        _ => 0,
    }]
}

pub fn encode(format: Format, values: impl IntoIterator<Item = impl Into<u32>>) -> Vec<u8> {
    let map = byte_map(format);
    let bytes = values.into_iter().flat_map(|value| {
        let Units(bytes, len) = unmapped(format, value.into());
        bytes.into_iter().take(len)
    });
    bytes.map(|byte| map[byte as usize]).collect()
}

/// The greatest value from `below` on, and before `end`, that sorts no later than `input`.
fn search(format: Format, input: &[u32], mut below: u32, mut end: u32) -> u32 {
    while end - below > 1 {
        match below.midpoint(end) {
            middle if *unmapped(format, middle) <= *input => below = middle,
            middle => end = middle,
        }
    }
    below
}

/// For each byte: what it is before the byte map, and the values between which to search.
fn first_bytes(format: Format) -> &'static [(u32, u32, u32)] {
    static TABLES: [OnceLock<Vec<(u32, u32, u32)>>; 6] = [const { OnceLock::new() }; 6];
    let entry = |byte: u8| {
        let plain = byte_map(format).iter().position(|&mapped| mapped == byte).unwrap() as u32;
        let last = |input: &[u32]| search(format, input, 0, MAX + 1);
        (plain, last(&[plain]), last(&[plain, 0x100]) + 1)
    };
    TABLES[format as usize].get_or_init(|| (0..=u8::MAX).map(entry).collect())
}

/// The first value of `bytes` if it is whole, and the length of its sequence or of the error.
pub fn first(format: Format, bytes: &[u8]) -> (Option<u32>, usize) {
    let table = first_bytes(format);
    let input: Units = bytes.iter().take(7).map(|&byte| table[usize::from(byte)].0).collect();
    let (_, least, end) = bytes.first().map_or((0, 0, 1), |&byte| table[usize::from(byte)]);
    // This value or the next agrees longest.
    let below = search(format, &input, least, end);
    let agreement = |value| {
        unmapped(format, value)
            .iter()
            .zip(input.iter())
            .take_while(|(ours, theirs)| ours == theirs)
            .count()
    };
    match agreement(below) {
        len if len == unmapped(format, below).len() => (Some(below), len),
        len => (None, len.max(agreement(MAX.min(below + 1))).max(1)),
    }
}

pub fn decode(format: Format, bytes: &[u8], join_surrogate_pairs: bool) -> Vec<Item> {
    without_offsets(decode_with(format, bytes, join_surrogate_pairs, false))
}

fn without_offsets(items: Vec<(usize, Item)>) -> Vec<Item> {
    items.into_iter().map(|(_, item)| item).collect()
}

fn decode_with(format: Format, bytes: &[u8], joins: bool, long_nul: bool) -> Vec<(usize, Item)> {
    let (mut items, mut at) = (Vec::new(), 0);
    while at < bytes.len() {
        let (mut value, mut len) = first(format, &bytes[at..]);
        if long_nul && bytes[at..].starts_with(b"\xC0\x80") {
            (value, len) = (Some(0), 2);
        }
        if joins
            && let Some(high @ 0xD800..=0xDBFF) = value
            && let (Some(low @ 0xDC00..=0xDFFF), more) = first(format, &bytes[at + len..])
        {
            value = Some(0x1_0000 + (high - 0xD800) * 0x400 + (low - 0xDC00));
            len += more;
        }
        items
            .push((at, value.and_then(char::from_u32).map_or(Item::Error { at, len }, Item::Char)));
        at += len;
    }
    items
}

/// The format that a Unicode encoding is, or is a variant of.
pub fn base_format(encoding: &'static Encoding) -> Format {
    match encoding.name() {
        "UTF-1" => Format::Utf1,
        "FSS-UTF" | "CESU-8" | "MUTF-8" => Format::FssUtf,
        "UTF-EBCDIC" | "UTFE" => Format::UtfEbcdic,
        "UTF-EBCDIC-037" => Format::UtfEbcdic037,
        "UTF-EBCDIC-SWAPLFNL" => Format::UtfEbcdicSwapLfNl,
        other => panic!("the reference codec has no {other}"),
    }
}

fn writes_pairs(encoding: &'static Encoding) -> bool {
    matches!(encoding.name(), "CESU-8" | "MUTF-8" | "UTFE")
}

/// As `decode`, for a format, a variant or a code page.
pub fn decode_in(encoding: &'static Encoding, bytes: &[u8], joins: bool) -> Vec<Item> {
    without_offsets(locate_in(encoding, bytes, joins))
}

/// Whether `decode_in` and `encode_in` can do `encoding`.
pub fn has(encoding: &'static Encoding) -> bool {
    encoding.as_whatwg().is_none()
        && !encoding.name().contains("2022")
        && encoding.name() != "COMPOUND_TEXT"
}

/// As `decode_in`, with the offset at which each item starts.
pub fn locate_in(encoding: &'static Encoding, bytes: &[u8], joins: bool) -> Vec<(usize, Item)> {
    if let Some(page) = page(encoding) {
        return page.locate(bytes);
    }
    let joins = joins || writes_pairs(encoding);
    decode_with(base_format(encoding), bytes, joins, encoding.name() == "MUTF-8")
}

/// As `encode`, for a format or a variant, or for a code page, with character references.
pub fn encode_in(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    if let Some(page) = page(encoding) {
        return page.encode(text);
    }
    match encoding.name() {
        "MUTF-8" => {
            let between = text.split('\0').map(|text| encode(Format::FssUtf, text.encode_utf16()));
            between.collect::<Vec<_>>().join(&b"\xC0\x80"[..])
        }
        _ if writes_pairs(encoding) => encode(base_format(encoding), text.encode_utf16()),
        _ => encode(base_format(encoding), text.chars()),
    }
}
