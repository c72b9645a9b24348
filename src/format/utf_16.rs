//! UTF-16 in native code units, for values up to `10FFFF`.

use super::{Form, SequenceError};

/// The value of a high and a low surrogate, or `None` if these are not such a pair.
#[inline(always)]
pub(crate) fn join_surrogates(high: u32, low: u32) -> Option<u32> {
    matches!((high, low), (0xD800..=0xDBFF, 0xDC00..=0xDFFF))
        .then(|| 0x1_0000 + ((high & 0x3FF) << 10 | low & 0x3FF))
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Utf16;

impl Form for Utf16 {
    type Unit = u16;

    /// A lone surrogate decodes to its own value.
    #[inline(always)]
    fn decode(self, src: &[u16]) -> Result<(u32, usize), SequenceError> {
        let first = u32::from(*src.first().ok_or(SequenceError::truncated(0))?);
        if !matches!(first, 0xD800..=0xDBFF) {
            return Ok((first, 1));
        }
        let pair = src.get(1).and_then(|&second| join_surrogates(first, second.into()));
        Ok(pair.map_or((first, 1), |value| (value, 2)))
    }

    /// The ranges are those in which the formats' sequences have about one length.
    #[inline(always)]
    fn decode_then<R>(self, src: &[u16], then: impl FnOnce(u32, usize) -> Option<R>) -> Option<R> {
        match *src.first()? {
            unit @ ..0x400 => then(unit.into(), 1),
            unit @ ..0x4000 => then(unit.into(), 1),
            unit @ ..0xD800 => then(unit.into(), 1),
            _ => self.decode(src).ok().and_then(|(value, len)| then(value, len)),
        }
    }

    #[inline(always)]
    fn encode(self, value: u32, dst: &mut [u16]) -> Option<usize> {
        if let Some(above) = value.checked_sub(0x1_0000) {
            *dst.first_chunk_mut()? =
                [0xD800 | (above >> 10) as u16, 0xDC00 | above as u16 & 0x3FF];
            Some(2)
        } else {
            *dst.first_mut()? = value as u16;
            Some(1)
        }
    }

    #[inline(always)]
    fn ascii(self, unit: u16) -> u16 {
        unit
    }

    #[inline(always)]
    fn ascii_unit(self, ascii: u8) -> u16 {
        ascii.into()
    }
}
