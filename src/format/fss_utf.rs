//! FSS-UTF (Unicode 1.1, appendix F), and UTF-8, which is its first 21 bits less the surrogates.
//!
//! ```text
//! up to       7F  0vvvvvvv
//! up to      7FF  110vvvvv 10vvvvvv
//! up to     FFFF  1110vvvv 10vvvvvv × 2
//! up to   1FFFFF  11110vvv 10vvvvvv × 3
//! up to  3FFFFFF  111110vv 10vvvvvv × 4
//! up to 7FFFFFFF  1111110v 10vvvvvv × 5
//! ```

use core::convert::identity;

use super::{Form, Prefixed, SequenceError};

/// Bytes in the layout above. `VALID` says that they come from, or are meant for, a `str`.
#[derive(Clone, Copy, Default)]
pub(crate) struct SixBitTrails<const VALID: bool>;

pub(crate) type FssUtf = SixBitTrails<false>;
pub(crate) type Utf8 = SixBitTrails<true>;

#[expect(non_upper_case_globals, reason = "stands in for a unit struct")]
pub(crate) const FssUtf: FssUtf = SixBitTrails;
#[expect(non_upper_case_globals, reason = "stands in for a unit struct")]
pub(crate) const Utf8: Utf8 = SixBitTrails;

impl<const VALID: bool> SixBitTrails<VALID> {
    pub(crate) const SCHEME: Prefixed = Prefixed { trail_bits: 6, longest: 6 };
}

impl<const VALID: bool> Form for SixBitTrails<VALID> {
    type Unit = u8;

    #[inline(always)]
    fn decode(self, src: &[u8]) -> Result<(u32, usize), SequenceError> {
        Self::SCHEME.decode(src, identity)
    }

    #[inline(always)]
    fn decode_then<R>(self, src: &[u8], then: impl FnOnce(u32, usize) -> Option<R>) -> Option<R> {
        Self::SCHEME.decode_then(src, identity, then)
    }

    #[inline(always)]
    fn encode(self, value: u32, dst: &mut [u8]) -> Option<usize> {
        Self::SCHEME.encode(value, dst, identity)
    }

    #[inline(always)]
    fn ascii(self, unit: u8) -> u16 {
        unit.into()
    }

    #[inline(always)]
    fn ascii_unit(self, ascii: u8) -> u8 {
        ascii
    }
}
