//! What the generator must know of a format to build malformed sequences without a decoder.

use std::ops::RangeInclusive;

use crate::{Encoding, FSS_UTF_INIT, Format, Sequence, UTF_1_INIT, UTF_EBCDIC_INIT};

pub(crate) const END_OF_UNICODE: u32 = 0x11_0000;

/// The end of ISO/IEC 10646's original 31-bit code space, which all three formats cover.
pub(crate) const END_OF_VALUES: u32 = 0x8000_0000;

/// The byte layout of one format.
pub(crate) struct Layout {
    pub(crate) encoding: &'static Encoding,
    pub(crate) format: Format,
    /// The first value of each row of the format's table, apart from the row of single bytes.
    pub(crate) row_starts: &'static [u32],
    /// The bytes that can follow a lead byte. Their order is that of the digits they stand for.
    pub(crate) trail_bytes: &'static [RangeInclusive<u8>],
    /// The bytes that are neither trail bytes nor the start of a sequence. In UTF-1, where there
    /// are none, these are the two trail bytes that start no sequence.
    pub(crate) invalid_leads: &'static [u8],
}

pub(crate) static LAYOUTS: [&Layout; 3] = [
    &Layout {
        encoding: &UTF_1_INIT,
        format: Format::Utf1,
        row_starts: &[0xA0, 0x100, 0x4016, 0x3_8E2E],
        trail_bytes: &[0x21..=0x7E, 0xA0..=0xFF],
        invalid_leads: &[0xFF, 0xFE],
    },
    &Layout {
        encoding: &FSS_UTF_INIT,
        format: Format::FssUtf,
        row_starts: &[0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000],
        trail_bytes: &[0x80..=0xBF],
        invalid_leads: &[0xFF, 0xFE, 0xC0, 0xC1],
    },
    &Layout {
        encoding: &UTF_EBCDIC_INIT,
        format: Format::UtfEbcdic,
        row_starts: &[0xA0, 0x400, 0x4000, 0x4_0000, 0x40_0000, 0x400_0000],
        // UTF-8-Mod's A0 to BF, after the byte map.
        trail_bytes: &[0x41..=0x4A, 0x51..=0x59, 0x62..=0x6A, 0x70..=0x73],
        // UTF-8-Mod's C0 to C4 and E0, which could only start overlong forms.
        invalid_leads: &[0x74, 0x75, 0x76, 0x77, 0x78, 0xB7],
    },
];

impl Layout {
    /// The layout of `encoding`, if it is one of the three formats.
    pub(crate) fn of(encoding: &'static Encoding) -> Option<&'static Layout> {
        LAYOUTS.into_iter().find(|layout| layout.encoding == encoding)
    }

    /// The sequence for `value`, which must be below [`END_OF_VALUES`].
    pub(crate) fn encode(&self, value: u32) -> Sequence {
        self.format.encode(value).expect("the value has 31 bits")
    }

    /// Whether `next` could be read as more of `prefix`, which is a truncated sequence.
    pub(crate) fn may_continue(&self, prefix: &[u8], next: u8) -> bool {
        // Below the first sequence of a row there are only overlong forms.
        let is_overlong = self.row_starts.iter().any(|&start| {
            let first = self.encode(start);
            *prefix == first[..1] && next < first[1]
        });
        !is_overlong && self.trail_bytes.iter().any(|bytes| bytes.contains(&next))
    }
}
