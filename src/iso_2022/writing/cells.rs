//! Finds a character's cell in a set, using only the cells that the set's national standard
//! defines.

use crate::iso_2022::sets::{BATCH, Repertoire, Set};

/// The positions of a character, in the left half. A single-byte set uses only the first.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) positions: [u8; 2],
    pub(super) status: CellStatus,
}

/// Whether all decoders map a cell to the same character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CellStatus {
    Agreed,
    /// The cell was added in a later edition than the one that the set's final byte identifies.
    AddedLater,
    /// The WHATWG standard and the national standard have different characters there.
    Disputed,
}

/// Each disputed cell, with its character in the WHATWG standard and in the national standard.
const DISPUTED: [(Repertoire, [u8; 2], [char; 2]); 8] = [
    (Repertoire::JisX0208, [0x21, 0x41], ['\u{FF5E}', '\u{301C}']),
    (Repertoire::JisX0208, [0x21, 0x42], ['\u{2225}', '\u{2016}']),
    (Repertoire::JisX0208, [0x21, 0x5D], ['\u{FF0D}', '\u{2212}']),
    (Repertoire::JisX0208, [0x21, 0x71], ['\u{FFE0}', '\u{A2}']),
    (Repertoire::JisX0208, [0x21, 0x72], ['\u{FFE1}', '\u{A3}']),
    (Repertoire::JisX0208, [0x22, 0x4C], ['\u{FFE2}', '\u{AC}']),
    (Repertoire::Gb2312, [0x21, 0x24], ['\u{B7}', '\u{30FB}']),
    (Repertoire::Gb2312, [0x21, 0x2A], ['\u{2014}', '\u{2015}']),
];

impl Set {
    /// Returns the cell of `character`, which must not be ASCII.
    pub(super) fn cell(self, character: char) -> Option<Cell> {
        let has_character = |(repertoire, _, characters): &&(_, _, [char; 2])| {
            *repertoire == self.repertoire && characters.contains(&character)
        };
        if let Some(&(_, positions, _)) = DISPUTED.iter().find(has_character) {
            return Some(Cell { positions, status: CellStatus::Disputed });
        }
        let unit = u16::try_from(character).ok()?;
        let positions = match self.repertoire {
            Repertoire::JisX0201Roman => self.search(None, unit)?,
            Repertoire::JisX0212 => self.search_jis_x_0212(unit)?,
            _ => self.encode_through_right_half(character)?,
        };
        // The WHATWG encoders also map a few characters to cells that decode to other characters.
        let round_trips = self.unit_at(positions) == Some(unit);
        let status = if self.was_added_later(positions) {
            CellStatus::AddedLater
        } else {
            CellStatus::Agreed
        };
        (round_trips && !self.is_vendor_extension(positions)).then_some(Cell { positions, status })
    }

    fn was_added_later(self, positions: [u8; 2]) -> bool {
        matches!(
            (self.repertoire, positions),
            (Repertoire::Iso8859(b'F'), [0x24 | 0x25 | 0x2A, _])
                | (Repertoire::Iso8859(b'H'), [0x7D | 0x7E, _])
                | (Repertoire::KsX1001, [0x22, 0x66..=0x7E])
        )
    }

    /// Whether NEC, IBM or Microsoft filled this cell, which the national standard leaves empty.
    fn is_vendor_extension(self, positions: [u8; 2]) -> bool {
        let cell = u16::from_be_bytes(positions);
        match self.repertoire {
            Repertoire::JisX0208 => matches!(cell, 0x2921..0x3021 | 0x7521..),
            Repertoire::Gb2312 => {
                matches!(cell, 0x2221..=0x222A | 0x2263 | 0x2659..=0x267E | 0x283B..=0x2840)
            }
            _ => false,
        }
    }

    fn encode_through_right_half(self, character: char) -> Option<[u8; 2]> {
        let (mut encoder, mut bytes) = (self.right_half_of()?.new_encoder(), [0; 4]);
        let mut utf8 = [0; 4];
        let text = character.encode_utf8(&mut utf8);
        let (_, _, len) = encoder.encode_from_utf8_without_replacement(text, &mut bytes, true);
        let is_position = |&byte: &u8| byte >= 0x80 && self.has_position(byte);
        (len == self.width() && bytes[..len].iter().all(is_position))
            .then_some([bytes[0] & 0x7F, bytes[1] & 0x7F])
    }

    /// Searches JIS X 0212, for which encoding_rs has no encoder. Its ideographs are almost in
    /// Unicode order, so all but two of them are in or next to the row that a binary search finds.
    fn search_jis_x_0212(self, unit: u16) -> Option<[u8; 2]> {
        let in_row = |row| self.search(Some(row), unit);
        match unit {
            0x8641 => Some([0x38, 0x66]),
            0x5DB2 => Some([0x66, 0x74]),
            0x4E00..=0x9FA5 => {
                let rows: [u8; 62] = core::array::from_fn(|row| 0x30 + row as u8);
                let is_before =
                    |&row: &u8| self.unit_at([row, 0x40]).is_some_and(|known| known < unit);
                let row = 0x30 + rows.partition_point(is_before) as u8;
                [row, row - 1, row + 1, row - 2].into_iter().find_map(in_row)
            }
            ..0x500 | 0x2116 | 0x2122 => {
                [0x2B, 0x2A, 0x29, 0x27, 0x26, 0x22].into_iter().find_map(in_row)
            }
            _ => None,
        }
    }

    /// Tries each position of a row, or of a single-byte set.
    fn search(self, row: Option<u8>, unit: u16) -> Option<[u8; 2]> {
        let mut cells = (0x21..=0x7E).map(|position| [row.unwrap_or(position), position]);
        cells.find(|&cell| self.unit_at(cell) == Some(unit))
    }

    fn unit_at(self, positions: [u8; 2]) -> Option<u16> {
        let mut units = [0; BATCH + 1];
        (self.decode(&positions[..self.width()], &mut units) == 1).then_some(units[0])
    }
}
