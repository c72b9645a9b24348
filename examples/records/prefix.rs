//! The length that stands before each variable-length record, described as data.

use std::fmt;

use self::Count::{Exclusive, Inclusive};
use self::Order::{Big, Little};

/// The most bytes that a prefix may have.
pub const MAX_SIZE: usize = 8;

/// The bits of a segment's control code. A whole record has neither, and a middle segment both.
pub const IS_CONTINUED: u8 = 1;
pub const IS_CONTINUATION: u8 = 2;

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Big,
    Little,
}

/// Whether the length counts the prefix too.
#[derive(Clone, Copy, PartialEq)]
enum Count {
    Inclusive,
    Exclusive,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Prefix {
    /// The number of zero bytes before the length, of bytes in it, and of zero bytes after it.
    shape: [usize; 3],
    order: Order,
    count: Count,
}

impl Prefix {
    /// IBM's record descriptor word.
    pub const RDW: Prefix = Prefix { shape: [0, 2, 2], order: Big, count: Inclusive };

    /// The prefixes of `size` bytes that `auto` tries. The record descriptor word is the first.
    pub fn known(size: usize) -> impl Iterator<Item = Prefix> {
        let forms = [
            ([0, 2, 2], Big),
            ([0, 2, 2], Little),
            ([0, 4, 0], Big),
            ([0, 4, 0], Little),
            ([2, 2, 0], Little),
            ([0, 2, 0], Big),
            ([0, 2, 0], Little),
        ];
        let both =
            |(shape, order)| [Inclusive, Exclusive].map(|count| Prefix { shape, order, count });
        forms.into_iter().flat_map(both).filter(move |prefix| prefix.size() == size)
    }

    /// Parses an argument in lower case, such as `00ll,le,exclusive`.
    pub fn parse(argument: &str) -> Option<Prefix> {
        let [picture, order, count] = Vec::from_iter(argument.split(',')).try_into().ok()?;
        let (before, length) = (picture.find('l')?, picture.trim_matches('0'));
        let shape = [before, length.len(), picture.len().checked_sub(before + length.len())?];
        let order = match order {
            "be" => Big,
            "le" => Little,
            _ => return None,
        };
        let count = match count {
            "inclusive" => Inclusive,
            "exclusive" => Exclusive,
            _ => return None,
        };
        let is_valid = picture.len() <= MAX_SIZE && length.bytes().all(|letter| letter == b'l');
        is_valid.then_some(Prefix { shape, order, count })
    }

    pub fn size(self) -> usize {
        self.shape.iter().sum()
    }

    /// Whether a run of zero bytes reads as empty records.
    pub fn accepts_zeros(self) -> bool {
        self.count == Exclusive
    }

    /// The segment control code in the prefix `bytes`. It is 0 for a whole record, and only a record
    /// descriptor word has another.
    pub fn control(self, bytes: &[u8]) -> u8 {
        match bytes {
            &[_, _, code, _] if self == Prefix::RDW && code <= IS_CONTINUED | IS_CONTINUATION => {
                code
            }
            _ => 0,
        }
    }

    /// The number of bytes that follow the prefix `bytes` in its record, or what is wrong with it.
    pub fn data_len(self, bytes: &[u8]) -> Result<u64, String> {
        let (before, rest) = bytes.split_at(self.shape[0]);
        let (length, after) = rest.split_at(self.shape[1]);
        let after = if self.control(bytes) == 0 { after } else { &[0, after[1]] };
        let append = |len: u64, &byte: &u8| len << 8 | u64::from(byte);
        let len = match self.order {
            Big => length.iter().fold(0, append),
            Little => length.iter().rfold(0, append),
        };
        let counted = if self.count == Inclusive { self.size() as u64 } else { 0 };
        let len = len
            .checked_sub(counted)
            .ok_or_else(|| format!("whose length is less than {counted}"))?;
        for (zeros, place) in [(before, "start with"), (after, "end in")] {
            if zeros.iter().any(|&byte| byte != 0) {
                return Err(match zeros.len() {
                    1 => format!("which does not {place} a zero byte"),
                    2 => format!("which does not {place} two zero bytes"),
                    count => format!("which does not {place} {count} zero bytes"),
                });
            }
        }
        Ok(len)
    }

    /// How a known prefix is read, where that differs from a record descriptor word.
    pub fn difference(self) -> String {
        let order = (self.order == Little).then_some("little-endian");
        let place = match self.shape {
            [0, 2, 2] => None,
            [0, 2, 0] => Some("from a header of two bytes"),
            [0, ..] => Some("from all four bytes"),
            _ => Some("from the last two bytes"),
        };
        let count = (self.count == Exclusive).then_some(if self.size() == 4 {
            "without the four-byte header"
        } else {
            "without it"
        });
        let and = count.and(order.or(place)).and(Some("and"));
        Vec::from_iter([order, place, and, count].into_iter().flatten()).join(" ")
    }
}

/// The argument that names the prefix.
impl fmt::Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Prefix::RDW {
            return f.write_str("rdw");
        }
        for (letter, count) in ["0", "L", "0"].into_iter().zip(self.shape) {
            f.write_str(&letter.repeat(count))?;
        }
        f.write_str(if self.order == Big { ",be" } else { ",le" })?;
        f.write_str(if self.count == Inclusive { ",inclusive" } else { ",exclusive" })
    }
}
