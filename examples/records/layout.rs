//! The ways in which a file is divided into records.

use std::fmt;
use std::num::NonZero;

use super::prefix::Prefix;

/// The most bytes that a record may have, since it is held in memory.
pub const MAX_RECORD_LEN: u64 = 16 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Fixed(NonZero<u64>),
    /// Each record starts with its length.
    Prefixed(Prefix),
    /// Each block starts with a block descriptor word, and holds records or segments of records.
    Blocked,
}

impl Layout {
    pub const RDW: Layout = Layout::Prefixed(Prefix::RDW);

    /// The layout that `argument` names, or `None` for `auto`.
    pub fn parse(argument: &str) -> Result<Option<Layout>, String> {
        let layout = match &*argument.to_ascii_lowercase() {
            "auto" => return Ok(None),
            "rdw" => Some(Layout::RDW),
            "bdw" => Some(Layout::Blocked),
            prefix if prefix.contains(',') => Prefix::parse(prefix).map(Layout::Prefixed),
            len => len
                .parse()
                .ok()
                .filter(|len: &NonZero<u64>| len.get() <= MAX_RECORD_LEN)
                .map(Layout::Fixed),
        };
        layout.map(Some).ok_or_else(|| {
            format!(
                "{argument}: a record length is a number from 1 up to the limit of \
                 {MAX_RECORD_LEN}, or rdw, bdw, auto, or a prefix such as LLLL,be,exclusive"
            )
        })
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Layout::Fixed(len) => write!(f, "fixed-length records of {len} bytes"),
            Layout::RDW => write!(f, "records with record descriptor words (rdw)"),
            Layout::Prefixed(prefix) => write!(f, "records with a length prefix ({prefix})"),
            Layout::Blocked => write!(f, "records with block and record descriptor words (bdw)"),
        }
    }
}
