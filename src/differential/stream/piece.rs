//! The unit that streams are built from and shrunk by.

use std::ops::Range;
use std::vec::Vec;

use crate::differential::encodings::fragments::{Fragment, SEPARATORS};
use crate::differential::encodings::layout::Layout;

pub(crate) const HIGH_SURROGATES: Range<u32> = 0xD800..0xDC00;
pub(crate) const LOW_SURROGATES: Range<u32> = 0xDC00..0xE000;

/// One character, one malformed sequence, or a fragment that holds some.
#[derive(Clone, Copy)]
pub(crate) enum Piece {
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
    /// Malformed bytes in an encoding that has no [`Layout`], which the three above need.
    Fragment(&'static Fragment),
}

impl Piece {
    /// The character, unless the piece is malformed.
    pub(crate) fn as_char(self) -> Option<char> {
        match self {
            Piece::Char(character) => Some(character),
            _ => None,
        }
    }

    /// Appends the piece's bytes to `bytes`.
    pub(crate) fn write(self, layout: &Layout, bytes: &mut Vec<u8>) {
        match self {
            Piece::Char(character) => bytes.extend_from_slice(&layout.encode(character.into())),
            Piece::Stray(byte) => bytes.push(byte),
            Piece::Truncated { value, len } => {
                bytes.extend_from_slice(&layout.encode(value)[..len.into()]);
            }
            Piece::NotScalar(value) => bytes.extend_from_slice(&layout.encode(value)),
            Piece::Fragment(fragment) => bytes.extend_from_slice(&fragment.bytes),
        }
    }

    /// Whether a decoder could read this piece and the next as something other than the two.
    pub(crate) fn may_merge_with(self, next: Piece, layout: Option<&Layout>) -> bool {
        match (self, next) {
            (Piece::Truncated { value, len }, _) => layout.is_some_and(|layout| {
                layout.may_continue(&layout.encode(value)[..len.into()], next.first_byte(layout))
            }),
            (Piece::Fragment(fragment), _) => {
                let is_separator = next.as_char().is_some_and(|next| SEPARATORS.contains(&next));
                !fragment.may_be_followed || fragment.is_truncated && !is_separator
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
            Piece::Fragment(fragment) => fragment.bytes[0],
            Piece::Truncated { value, .. } | Piece::NotScalar(value) => layout.encode(value)[0],
        }
    }
}
