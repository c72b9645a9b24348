//! The syntax of escape sequences (clause 13).

use core::fmt;
use core::ops::Deref;

pub(super) const ESC: u8 = 0x1B;
pub(crate) const ENTER_UTF_1: [u8; 3] = *b"\x1B%B";

/// The standard return from another coding system.
pub(super) const RETURN: [u8; 3] = *b"\x1B%@";

/// No registered escape sequence has more intermediate bytes than this. The limit keeps small the
/// number of bytes that the decoder carries between calls.
pub(super) const MOST_INTERMEDIATES: usize = 4;

/// A complete escape sequence, stored so that an error message can name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EscapeSequence {
    bytes: [u8; MOST_INTERMEDIATES + 2],
    len: u8,
}

impl EscapeSequence {
    pub(super) fn new(sequence: &[u8]) -> EscapeSequence {
        let mut bytes = [0; MOST_INTERMEDIATES + 2];
        bytes[..sequence.len()].copy_from_slice(sequence);
        EscapeSequence { bytes, len: sequence.len() as u8 }
    }
}

impl Deref for EscapeSequence {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
    }
}

/// Shows the sequence in the standard's notation and in hexadecimal: `ESC ( Z (1B 28 5A)`.
impl fmt::Display for EscapeSequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ESC")?;
        self[1..].iter().try_for_each(|&byte| match byte {
            b' ' => f.write_str(" SP"),
            _ => write!(f, " {}", char::from(byte)),
        })?;
        f.write_str(" (1B")?;
        self[1..].iter().try_for_each(|byte| write!(f, " {byte:02X}"))?;
        f.write_str(")")
    }
}
