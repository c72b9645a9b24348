//! The registered graphic sets. The mappings come from encoding_rs: each set is decoded with an
//! 8-bit encoding that has the set in its right half.

use encoding_rs::Encoding;

use super::cns_ranges::RANGES;
use super::escape::EscapeSequence;
use crate::format::{Form, Utf8, Utf16};
use crate::run::Text;

/// The most characters that [`Set::decode`] takes at once.
pub(super) const BATCH: usize = 32;

/// EUC-JP puts this before each character of JIS X 0212.
const SINGLE_SHIFT_3: u8 = 0x8F;

/// The characters of DEC's line-drawing set from position `5F` on. The earlier positions are the
/// same as in ASCII.
const LINE_DRAWING: &str = "\u{A0}◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";

/// How many positions each byte of a character has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    Of94,
    Of96,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repertoire {
    /// An unknown set, with the escape sequence that designated it, if there was one.
    Unknown(Option<EscapeSequence>),
    Ascii,
    JisX0201Roman,
    JisX0201Katakana,
    JisX0208,
    JisX0212,
    Gb2312,
    KsX1001,
    DecLineDrawing,
    /// A plane of CNS 11643, counted from 0.
    Cns11643(u8),
    /// The right half of the part of ISO 8859 that has this final byte.
    Iso8859(u8),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Set {
    pub(super) repertoire: Repertoire,
    size: Size,
    /// The number of bytes in each character.
    width: u8,
}

/// An encoding whose bytes `A0` to `FF` are the 96-character set with this final byte.
fn iso_8859(final_byte: u8) -> Option<&'static Encoding> {
    Some(match final_byte {
        b'A' => encoding_rs::WINDOWS_1252, // part 1
        b'B' => encoding_rs::ISO_8859_2,
        b'C' => encoding_rs::ISO_8859_3,
        b'D' => encoding_rs::ISO_8859_4,
        b'L' => encoding_rs::ISO_8859_5,
        b'G' => encoding_rs::ISO_8859_6,
        b'F' => encoding_rs::ISO_8859_7,
        b'H' => encoding_rs::ISO_8859_8,
        b'M' => encoding_rs::WINDOWS_1254, // part 9
        b'V' => encoding_rs::ISO_8859_10,
        b'T' => encoding_rs::WINDOWS_874, // part 11
        b'Y' => encoding_rs::ISO_8859_13,
        b'_' => encoding_rs::ISO_8859_14,
        b'b' => encoding_rs::ISO_8859_15,
        b'f' => encoding_rs::ISO_8859_16,
        _ => return None,
    })
}

impl Set {
    pub(super) const ASCII: Set = Set::new(Repertoire::Ascii, Size::Of94, 1);
    pub(super) const LATIN_1: Set = Set::new(Repertoire::Iso8859(b'A'), Size::Of96, 1);
    pub(super) const UNKNOWN: Set = Set::new(Repertoire::Unknown(None), Size::Of94, 1);
    pub(super) const KATAKANA: Set = Set::new(Repertoire::JisX0201Katakana, Size::Of94, 1);
    pub(super) const KS_X_1001: Set = Set::new(Repertoire::KsX1001, Size::Of94, 2);

    const fn new(repertoire: Repertoire, size: Size, width: u8) -> Set {
        Set { repertoire, size, width }
    }

    /// Returns the single-byte set that `id`, the last bytes of a designation, identifies.
    #[inline]
    pub(super) fn single_byte(size: Size, id: &[u8]) -> Set {
        let repertoire = match (size, id) {
            (Size::Of94, b"B") => Repertoire::Ascii,
            (Size::Of94, b"J") => Repertoire::JisX0201Roman,
            (Size::Of94, b"I") => Repertoire::JisX0201Katakana,
            (Size::Of94, b"0") => Repertoire::DecLineDrawing,
            (Size::Of96, &[id]) if iso_8859(id).is_some() => Repertoire::Iso8859(id),
            _ => Repertoire::Unknown(None),
        };
        Set::new(repertoire, size, 1)
    }

    /// Returns the multiple-byte set that `id`, the last bytes of a designation, identifies.
    #[inline]
    pub(super) fn multiple_byte(size: Size, id: &[u8]) -> Set {
        let repertoire = match (size, id) {
            (Size::Of94, b"@" | b"B") => Repertoire::JisX0208,
            (Size::Of94, b"A") => Repertoire::Gb2312,
            (Size::Of94, b"C") => Repertoire::KsX1001,
            (Size::Of94, b"D") => Repertoire::JisX0212,
            (Size::Of94, b"G") => Repertoire::Cns11643(0),
            (Size::Of94, b"H") => Repertoire::Cns11643(1),
            _ => Repertoire::Unknown(None),
        };
        // The column of the final byte gives the number of bytes in a character (clause 14.3.2).
        let width = match id {
            [.., 0x70..=0x7E] => 4,
            [.., 0x60..=0x6F] => 3,
            _ => 2,
        };
        Set::new(repertoire, size, width)
    }

    /// If the set is unknown, records its designation for use in error messages.
    #[inline]
    pub(super) fn designated_by(mut self, designation: &[u8]) -> Set {
        if let Repertoire::Unknown(escape) = &mut self.repertoire {
            *escape = Some(EscapeSequence::new(designation));
        }
        self
    }

    /// If the set is unknown, returns the escape sequence that designated it.
    pub(super) fn unknown(self) -> Option<EscapeSequence> {
        match self.repertoire {
            Repertoire::Unknown(escape) => escape,
            _ => None,
        }
    }

    /// Returns an encoding that has ASCII in its left half and this set in its right half.
    #[inline]
    pub(super) fn right_half_of(self) -> Option<&'static Encoding> {
        match self.repertoire {
            Repertoire::JisX0208 => Some(encoding_rs::EUC_JP),
            Repertoire::Gb2312 => Some(encoding_rs::GBK),
            Repertoire::KsX1001 => Some(encoding_rs::EUC_KR),
            Repertoire::Iso8859(final_byte) => iso_8859(final_byte),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn is_japanese(self) -> bool {
        use Repertoire::*;
        matches!(self.repertoire, JisX0201Roman | JisX0201Katakana | JisX0208 | JisX0212)
    }

    #[inline]
    pub(super) fn width(self) -> usize {
        self.width.into()
    }

    /// Whether `byte`, in either half, is one of this set's positions.
    #[inline]
    pub(super) fn has_position(self, byte: u8) -> bool {
        match self.size {
            Size::Of94 => matches!(byte & 0x7F, 0x21..=0x7E),
            Size::Of96 => byte & 0x7F >= 0x20,
        }
    }

    /// Counts the leading bytes of `bytes`, up to `most`, that are positions of this set and are in
    /// the same half (GL or GR) as the first byte.
    #[inline]
    pub(super) fn positions(self, bytes: &[u8], most: usize) -> usize {
        let margin = u8::from(self.size == Size::Of94);
        let first = bytes.first().map_or(0, |byte| byte & 0x80) + 0x20 + margin;
        bytes
            .iter()
            .take(most)
            .take_while(|byte| byte.wrapping_sub(first) < 96 - 2 * margin)
            .count()
    }

    /// Decodes `cells`, which must be at most `BATCH` whole characters in this set's positions. It
    /// stops at the first character that has no mapping, and returns the number of characters
    /// decoded. Each of them takes one code unit of `units`.
    pub(super) fn decode(self, cells: &[u8], units: &mut [u16; BATCH + 1]) -> usize {
        let encoding = match self.repertoire {
            Repertoire::JisX0208 => return decode_through(encoding_rs::EUC_JP, None, cells, units),
            Repertoire::JisX0212 => Some(encoding_rs::EUC_JP),
            Repertoire::Cns11643(plane) => return decode_through_big5(plane, cells, units),
            _ => self.right_half_of(),
        };
        let Some(encoding) = encoding else {
            let mapped = cells.iter().map_while(|&byte| self.computed(byte & 0x7F));
            return units.iter_mut().zip(mapped).map(|(slot, unit)| *slot = unit).count();
        };
        let prefix = (self.repertoire == Repertoire::JisX0212).then_some(SINGLE_SHIFT_3);
        let len = decode_through(encoding, prefix, cells, units);
        // The WHATWG encodings fill a set's unassigned cells with controls and private-use
        // characters.
        let is_filler = |unit: u16| matches!(unit, 0..=0x1F | 0x7F..=0x9F | 0xE000..=0xF8FF);
        units[..len].iter().take_while(|&&unit| !is_filler(unit)).count()
    }

    /// The character at `position`, in the sets that need no table.
    fn computed(self, position: u8) -> Option<u16> {
        match (self.repertoire, position) {
            (Repertoire::JisX0201Roman, b'\\') => Some('¥' as u16),
            (Repertoire::JisX0201Roman, b'~') => Some('‾' as u16),
            (Repertoire::DecLineDrawing, b'_'..) => {
                LINE_DRAWING.encode_utf16().nth(usize::from(position - b'_'))
            }
            (Repertoire::Ascii | Repertoire::JisX0201Roman | Repertoire::DecLineDrawing, _) => {
                Some(position.into())
            }
            (Repertoire::JisX0201Katakana, 0x21..=0x5F) => {
                Some(0xFF61 + u16::from(position - 0x21))
            }
            _ => None,
        }
    }
}

/// Decodes `cells` with `encoding`, after moving them to the right half and putting `prefix`, if
/// there is one, before each pair of bytes.
fn decode_through(
    encoding: &'static Encoding,
    prefix: Option<u8>,
    cells: &[u8],
    units: &mut [u16],
) -> usize {
    let mut bytes = [0; 3 * BATCH];
    let mut len = cells.len();
    if let Some(prefix) = prefix {
        for (slot, cell) in bytes.as_chunks_mut().0.iter_mut().zip(cells.as_chunks::<2>().0) {
            *slot = [prefix, cell[0] | 0x80, cell[1] | 0x80];
        }
        len += len / 2;
    } else {
        bytes.iter_mut().zip(cells).for_each(|(slot, byte)| *slot = byte | 0x80);
    }
    decode_valid(encoding, &bytes[..len], units)
}

/// Decodes `cells` of this plane of CNS 11643 by mapping them to Big5, which encoding_rs decodes.
fn decode_through_big5(plane: u8, cells: &[u8], units: &mut [u16]) -> usize {
    let mut bytes = [[0; 2]; BATCH];
    let pairs = cells.as_chunks().0.iter().map_while(|&cell| big5(plane, cell));
    let count = bytes.iter_mut().zip(pairs).map(|(slot, pair)| *slot = pair).count();
    decode_valid(encoding_rs::BIG5, bytes[..count].as_flattened(), units)
}

fn big5(plane: u8, cell: [u8; 2]) -> Option<[u8; 2]> {
    let [row, column] = cell.map(|byte| u16::from(byte & 0x7F) - 0x21);
    let index = (u16::from(plane) * 94 + row) * 94 + column;
    let [first, count, pointer] =
        *RANGES[..RANGES.partition_point(|range| range[0] <= index)].last()?;
    let pointer = (index - first < count).then(|| pointer + (index - first))?;
    // In the Encoding Standard each lead byte has 157 trail bytes, in two ranges.
    let (lead, trail) = ((pointer / 157) as u8, (pointer % 157) as u8);
    Some([lead + 0x81, trail + if trail < 0x3F { 0x40 } else { 0x62 }])
}

/// Decodes at most `BATCH` characters of the BMP, up to an error, and returns how many.
///
/// This goes through UTF-8, so that a program which decodes only to UTF-8 does not also contain
/// encoding_rs's decoders to UTF-16.
fn decode_valid(encoding: &'static Encoding, bytes: &[u8], units: &mut [u16]) -> usize {
    let mut utf8 = [0; 3 * BATCH + 4];
    let (_, len) = Utf8::decode_valid(encoding, bytes, &mut utf8);
    let (mut rest, mut count) = (&utf8[..len], 0);
    while let Ok((value, len)) = Utf8.decode(rest)
        && let Some(written) = Utf16.encode(value, &mut units[count..])
    {
        (rest, count) = (&rest[len..], count + written);
    }
    count
}
