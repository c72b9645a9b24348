//! The unit that streams are built from and shrunk by.

use std::ops::Range;
use std::vec::Vec;

use super::layout::Layout;

pub(super) const HIGH_SURROGATES: Range<u32> = 0xD800..0xDC00;
pub(super) const LOW_SURROGATES: Range<u32> = 0xDC00..0xE000;

/// One character, or one malformed sequence.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Char(char),
    /// A byte that starts no sequence.
    Stray(u8),
    /// The first `len` bytes of a longer sequence.
    Truncated {
        value: u32,
        len: u8,
    },
    /// The whole sequence of a surrogate, or of a value above U+10FFFF.
    NotScalar(u32),
}

impl Piece {
    /// The character, unless the piece is malformed.
    pub(super) fn as_char(self) -> Option<char> {
        match self {
            Piece::Char(character) => Some(character),
            _ => None,
        }
    }

    /// Appends the piece's bytes to `bytes`.
    pub(super) fn write(self, layout: &Layout, bytes: &mut Vec<u8>) {
        match self {
            Piece::Char(character) => bytes.extend_from_slice(&layout.encode(character.into())),
            Piece::Stray(byte) => bytes.push(byte),
            Piece::Truncated { value, len } => {
                bytes.extend_from_slice(&layout.encode(value)[..len.into()]);
            }
            Piece::NotScalar(value) => bytes.extend_from_slice(&layout.encode(value)),
        }
    }

    /// Whether a decoder could read this piece and the next as something other than the two.
    pub(super) fn may_merge_with(self, next: Piece, layout: &Layout) -> bool {
        match (self, next) {
            (Piece::Truncated { value, len }, _) => {
                layout.may_continue(&layout.encode(value)[..len.into()], next.first_byte(layout))
            }
            // A decoder can be set to join surrogate pairs.
            (Piece::NotScalar(high), Piece::NotScalar(low)) => {
                HIGH_SURROGATES.contains(&high) && LOW_SURROGATES.contains(&low)
            }
            _ => false,
        }
    }

    fn first_byte(self, layout: &Layout) -> u8 {
        match self {
            Piece::Char(character) => layout.encode(character.into())[0],
            Piece::Stray(byte) => byte,
            Piece::Truncated { value, .. } | Piece::NotScalar(value) => layout.encode(value)[0],
        }
    }
}
