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

const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;

pub(crate) struct DoubleBytePage {
    /// The characters of single-byte mode. It leaves SO and SI unassigned.
    single: CodePage,
    cells: &'static CellSet,
}

impl DoubleBytePage {
    /// A page and its `SWAPLFNL` variant.
    const fn both(
        [standard, swapped]: [CodePage; 2],
        cells: &'static CellSet,
    ) -> [DoubleBytePage; 2] {
        [DoubleBytePage { single: standard, cells }, DoubleBytePage { single: swapped, cells }]
    }
}
