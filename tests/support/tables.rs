//! Reading the tables under `tests/data`.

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
