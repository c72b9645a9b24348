//! What the commands `transcode` and `records` share. Each includes this folder as a module.

pub mod feature;
pub mod streams;

pub const EBCDIC_SPACE: u8 = 0x40;

/// Whether `byte` is a space, a digit or a basic Latin letter in most EBCDIC pages.
pub fn is_basic(byte: u8) -> bool {
    matches!(byte, EBCDIC_SPACE | 0xF0..=0xF9)
        || matches!(byte | 0x40, 0xC1..=0xC9 | 0xD1..=0xD9 | 0xE2..=0xE9)
}
