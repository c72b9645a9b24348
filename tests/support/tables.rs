//! Reading the tables under `tests/data`.

use super::reference::Item;

/// The rows of a table, without its heading.
pub fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

pub fn number(hex: &str) -> u32 {
    u32::from_str_radix(hex, 16).unwrap()
}

/// `"A0 2F"` as bytes.
pub fn hex(bytes: &str) -> Vec<u8> {
    bytes.split_whitespace().map(|byte| number(byte).try_into().unwrap()).collect()
}

/// `"0041 !2"` as a character and an error of two bytes. The errors' positions are left at 0.
pub fn result(items: &str) -> Vec<Item> {
    let item = |item: &str| match item.strip_prefix('!') {
        Some(len) => Item::Error { at: 0, len: len.parse().unwrap() },
        None => Item::Char(char::from_u32(number(item)).unwrap()),
    };
    items.split_whitespace().map(item).collect()
}

/// `items` as `result` would give them.
pub fn without_positions(items: &[Item]) -> Vec<Item> {
    let forget = |&item: &Item| match item {
        Item::Error { len, .. } => Item::Error { at: 0, len },
        character => character,
    };
    items.iter().map(forget).collect()
}
