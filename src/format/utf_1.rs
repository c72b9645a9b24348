//! UTF-1 (ISO-IR 178): values as digits in base 190, which avoid the controls, space and DEL.
//!
//! ```text
//! up to       9F  the value itself
//! up to       FF  A0, the value itself
//! up to     4015  A1 to F5, one digit of value − 100
//! up to    38E2D  F6 to FB, two digits of value − 4016
//! up to 7FFFFFFF  FC or FD, four digits of value − 38E2E
//! ```

use super::{Form, MAX_VALUE, MalformedKind, SequenceError};

/// The standard's `BE`: how many trail bytes there are.
pub(crate) const BASE: u32 = 0xBE;

/// The first lead byte, which puts U+00A0 to U+00FF after itself. Bytes below stand for themselves.
pub(crate) const LATIN_1_LEAD: u8 = 0xA0;

/// One row of the tables in sections 3 and 4.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) first_value: u32,
    pub(crate) first_lead: u8,
    len: usize,
}

pub(crate) const TWO_BYTES: Row = Row { first_value: 0x100, first_lead: 0xA1, len: 2 };
pub(crate) const THREE_BYTES: Row = Row { first_value: 0x4016, first_lead: 0xF6, len: 3 };
pub(crate) const FIVE_BYTES: Row = Row { first_value: 0x3_8E2E, first_lead: 0xFC, len: 5 };

/// The standard's T, for the 190 digits.
const fn trail(digit: u32) -> u8 {
    match digit as u8 {
        digit @ ..=0x5D => digit + 0x21,
        digit => digit + 0x42,
    }
}

/// The standard's U, as a table: `BASE` or more for a byte that is no trail byte.
const DIGITS: [u8; 256] = {
    let mut digits = [u8::MAX; 256];
    let mut digit = 0;
    while digit < BASE {
        digits[trail(digit) as usize] = digit as u8;
        digit += 1;
    }
    digits
};

#[inline(always)]
fn digit(byte: u8) -> Option<u32> {
    Some(DIGITS[usize::from(byte)].into()).filter(|&digit| digit < BASE)
}

pub(super) fn is_trail(byte: u8) -> bool {
    digit(byte).is_some()
}

/// The length that a lead byte announces.
pub(super) fn announced_len(lead: u8) -> usize {
    let longer = [FIVE_BYTES, THREE_BYTES].into_iter().find(|row| lead >= row.first_lead);
    longer.unwrap_or(TWO_BYTES).len
}

impl Row {
    #[inline(always)]
    fn decode(self, lead: u8, src: &[u8]) -> Result<(u32, usize), SequenceError> {
        // Five bytes can encode more than 31 bits. No well-formed sequence begins that way.
        let too_great = |y: u32, read: usize| {
            let missing = (self.len - read) as u32;
            self.len == FIVE_BYTES.len && y > (MAX_VALUE - self.first_value) / BASE.pow(missing)
        };
        let mut y = u32::from(lead - self.first_lead);
        if too_great(y, 1) {
            return Err(SequenceError::new(MalformedKind::StrayByte, 1));
        }
        for read in 1..self.len {
            match src.get(read).and_then(|&byte| digit(byte)) {
                Some(digit) if !too_great(y * BASE + digit, read + 1) => y = y * BASE + digit,
                _ => return Err(SequenceError::truncated(read)),
            }
        }
        Ok((y + self.first_value, self.len))
    }

    #[inline(always)]
    fn encode(self, value: u32, dst: &mut [u8]) -> Option<usize> {
        let (lead, trails) = dst.get_mut(..self.len)?.split_first_mut()?;
        let mut y = value - self.first_value;
        for byte in trails.iter_mut().rev() {
            *byte = trail(y % BASE);
            y /= BASE;
        }
        *lead = self.first_lead + y as u8;
        Some(self.len)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Utf1;

impl Form for Utf1 {
    type Unit = u8;

    #[inline(always)]
    fn decode(self, src: &[u8]) -> Result<(u32, usize), SequenceError> {
        let lead = *src.first().ok_or(SequenceError::truncated(0))?;
        if lead < LATIN_1_LEAD {
            Ok((lead.into(), 1))
        } else if lead == LATIN_1_LEAD {
            match src.get(1) {
                Some(&value @ LATIN_1_LEAD..) => Ok((value.into(), 2)),
                Some(&byte) if is_trail(byte) => {
                    Err(SequenceError::new(MalformedKind::Overlong, 1))
                }
                _ => Err(SequenceError::truncated(1)),
            }
        } else if lead < THREE_BYTES.first_lead {
            TWO_BYTES.decode(lead, src)
        } else if lead < FIVE_BYTES.first_lead {
            THREE_BYTES.decode(lead, src)
        } else {
            FIVE_BYTES.decode(lead, src)
        }
    }

    #[inline(always)]
    fn decode_then<R>(self, src: &[u8], then: impl FnOnce(u32, usize) -> Option<R>) -> Option<R> {
        if (TWO_BYTES.first_lead..THREE_BYTES.first_lead).contains(src.first()?) {
            let (value, len) = TWO_BYTES.decode(src[0], src).ok()?;
            return then(value, len);
        }
        let (value, len) = self.decode(src).ok()?;
        then(value, len)
    }

    #[inline(always)]
    fn encode(self, value: u32, dst: &mut [u8]) -> Option<usize> {
        if value < LATIN_1_LEAD.into() {
            *dst.first_mut()? = value as u8;
            Some(1)
        } else if value < TWO_BYTES.first_value {
            *dst.first_chunk_mut()? = [LATIN_1_LEAD, value as u8];
            Some(2)
        } else if value < THREE_BYTES.first_value {
            TWO_BYTES.encode(value, dst)
        } else if value < FIVE_BYTES.first_value {
            THREE_BYTES.encode(value, dst)
        } else {
            FIVE_BYTES.encode(value, dst)
        }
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
