//! The double-byte EBCDIC code pages, for Japanese, Korean and Chinese.
//!
//! A stream starts in single-byte mode, in which it is read through an ordinary code page. SO enters
//! double-byte mode, and SI leaves it. In that mode two bytes name a cell.
//!
//! ```text
//! C1   0E   45 57   45 75   0F   82        "A東京b" in page 939
//! A    SO   東      京      SI   b
//! ```

mod cells;
mod emitter;
mod scanner;
pub(crate) mod tables;

use self::cells::CellSet;
pub(crate) use self::emitter::DoubleByteEmitter;
pub(crate) use self::scanner::DoubleByteScanner;
use crate::format::CodePage;

pub(crate) struct DoubleBytePage {
    /// The characters of single-byte mode. It leaves SO and SI unassigned.
    pub(crate) single: CodePage,
    /// For each byte, its character in that mode if that is ASCII, and otherwise `80`.
    ascii: [u8; 256],
    cells: &'static CellSet,
}

impl DoubleBytePage {
    /// A page and its `SWAPLFNL` variant.
    const fn both(
        [standard, swapped]: [CodePage; 2],
        cells: &'static CellSet,
    ) -> [DoubleBytePage; 2] {
        [DoubleBytePage::new(standard, cells), DoubleBytePage::new(swapped, cells)]
    }

    const fn new(single: CodePage, cells: &'static CellSet) -> DoubleBytePage {
        let (mut ascii, mut byte) = ([0x80; 256], 0);
        while byte < ascii.len() {
            let code = single.map.to_plain[byte] as usize;
            if single.characters.high[code] == 0 && single.characters.low[code] < 0x80 {
                ascii[byte] = single.characters.low[code];
            }
            byte += 1;
        }
        DoubleBytePage { single, ascii, cells }
    }
}
