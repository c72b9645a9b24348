//! UTF-EBCDIC (Unicode Technical Report #16).
//!
//! Step 1 writes a value in UTF-8-Mod, as an "I8 sequence". Step 2 maps each of its bytes.
//!
//! ```text
//! up to       9F  the value itself
//! up to      3FF  110vvvvv 101vvvvv
//! up to     3FFF  1110vvvv 101vvvvv × 2
//! up to    3FFFF  11110vvv 101vvvvv × 3
//! up to   3FFFFF  111110vv 101vvvvv × 4
//! up to  3FFFFFF  1111110v 101vvvvv × 5
//! up to 7FFFFFFF  1111111v 101vvvvv × 6
//! ```

use super::code_page::tables::{IBM037, IBM1047};
use super::{ByteMap, CodePage, Form, Prefixed, SequenceError};

/// Table 2 of the report, which has line feed at `15`.
pub(super) static ON_1047: ByteMap = map_on(&IBM1047[1]);
pub(super) static ON_1047_SWAP_LF_NL: ByteMap = map_on(&IBM1047[0]);
pub(super) static ON_037: ByteMap = map_on(&IBM037[0]);

/// Leaves I8 bytes as they are, which gives UTF-8-Mod.
pub(super) static IDENTITY: ByteMap = ByteMap::new(&[]);

/// Section 3.3: U+0000 to U+009F are as in the code page, and trail and lead bytes take the rest.
const fn map_on(page: &CodePage) -> ByteMap {
    ByteMap::new(page.map.to_ebcdic.split_at(UtfEbcdic::I8.first_trail() as usize).0)
}

#[derive(Clone, Copy)]
pub(crate) struct UtfEbcdic(pub(crate) &'static ByteMap);

impl UtfEbcdic {
    pub(crate) const I8: Prefixed = Prefixed { trail_bits: 5, longest: 7 };

    /// Undoes step 2. A closure inside a generic method would have a new type for each caller, and
    /// everything that takes it would be compiled again.
    #[inline(always)]
    fn to_i8(self) -> impl Fn(u8) -> u8 {
        move |byte| self.0.plain(byte)
    }
}

impl Form for UtfEbcdic {
    type Unit = u8;

    const IS_MAPPED: bool = true;

    #[inline(always)]
    fn decode(self, src: &[u8]) -> Result<(u32, usize), SequenceError> {
        Self::I8.decode(src, self.to_i8())
    }

    #[inline(always)]
    fn decode_then<R>(self, src: &[u8], then: impl FnOnce(u32, usize) -> Option<R>) -> Option<R> {
        Self::I8.decode_then(src, self.to_i8(), then)
    }

    #[inline(always)]
    fn encode(self, value: u32, dst: &mut [u8]) -> Option<usize> {
        Self::I8.encode(value, dst, |i8| self.0.ebcdic(i8))
    }

    #[inline(always)]
    fn ascii(self, unit: u8) -> u16 {
        self.0.plain(unit).into()
    }

    #[inline(always)]
    fn ascii_unit(self, ascii: u8) -> u8 {
        self.0.ebcdic(ascii)
    }
}
