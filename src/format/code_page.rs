//! Classic EBCDIC: one byte for each character of Latin-1, perhaps with `€` in place of `¤`.

use super::{ByteMap, Form, SequenceError};

pub(crate) const CURRENCY_SIGN: u8 = 0xA4;
pub(crate) const EURO_SIGN: u32 = '€' as u32;

pub(crate) struct CodePage {
    pub(crate) map: &'static ByteMap,
    pub(crate) has_euro: bool,
}

impl CodePage {
    /// The byte for `value`, if the page has it.
    #[inline(always)]
    pub(crate) fn byte(&self, value: u32) -> Option<u8> {
        let latin_1 = match u8::try_from(value) {
            Ok(CURRENCY_SIGN) if self.has_euro => return None,
            Ok(latin_1) => latin_1,
            Err(_) if self.has_euro && value == EURO_SIGN => CURRENCY_SIGN,
            Err(_) => return None,
        };
        Some(self.map.ebcdic(latin_1))
    }
}

impl Form for &'static CodePage {
    type Unit = u8;

    const IS_MAPPED: bool = true;

    #[inline(always)]
    fn decode(self, src: &[u8]) -> Result<(u32, usize), SequenceError> {
        match self.map.plain(*src.first().ok_or(SequenceError::cut_short(0))?) {
            CURRENCY_SIGN if self.has_euro => Ok((EURO_SIGN, 1)),
            latin_1 => Ok((latin_1.into(), 1)),
        }
    }

    #[inline(always)]
    fn encode(self, value: u32, dst: &mut [u8]) -> Option<usize> {
        *dst.first_mut()? = self.byte(value)?;
        Some(1)
    }

    #[inline(always)]
    fn ascii(self, unit: u8) -> u16 {
        self.map.plain(unit).into()
    }

    #[inline(always)]
    fn ascii_unit(self, ascii: u8) -> u8 {
        self.map.ebcdic(ascii)
    }
}
