//! A part of the stream in another coding system (clause 15.4).

use super::escape::{ESC, RETURN};
use crate::format::{AnyForm, MAX_LEN, MalformedKind, Variant};
use crate::simd::Text;
use crate::stream::{Leniency, Runner, Scanner, SequenceScanner, Token};

/// Waiting for the end of a longer entry escape could leave more than 3 bytes after an error.
const LONGEST_ENTRY: usize = 5;

/// The search for ESC goes ahead of the kernel in stretches that grow, so that neither a near
/// error nor a full output wastes a long search.
const FIRST_STRETCH: usize = 256;
const LONGEST_STRETCH: usize = 16 * 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum System {
    Utf1,
    Utf8,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Part {
    system: System,
    /// Whether the standard return ends it.
    returns: bool,
    /// The escape sequence that began it, which may be repeated. Empty if it is too long.
    entry: [u8; LONGEST_ENTRY],
    entry_len: u8,
}

impl Part {
    pub(super) fn new(system: System, returns: bool, escape: &[u8]) -> Part {
        let mut part = Part { system, returns, entry: [0; LONGEST_ENTRY], entry_len: 0 };
        if let Some(entry) = part.entry.get_mut(..escape.len()) {
            entry.copy_from_slice(escape);
            part.entry_len = escape.len() as u8;
        }
        part
    }

    /// Whether `bytes` starts with the return from this part.
    pub(super) fn ends_at(&self, bytes: &[u8]) -> bool {
        self.returns && bytes.starts_with(&RETURN)
    }

    /// As [`Scanner::scan`], where the part does not end.
    pub(super) fn scan(
        &self,
        bytes: &[u8],
        last: bool,
        leniency: Leniency,
    ) -> Option<(Token, usize)> {
        let entry = &self.entry[..self.entry_len.into()];
        if !entry.is_empty() && bytes.starts_with(entry) {
            return Some((Token::Shift, entry.len()));
        }
        if !last && (entry.starts_with(bytes) || self.returns && RETURN.starts_with(bytes)) {
            return None;
        }
        match self.system {
            System::Utf1 => scanner(AnyForm::Utf1, leniency).scan(bytes, last),
            System::Utf8 => scan_utf8(bytes, last),
            System::Unknown => Some((Token::Malformed(MalformedKind::Other), 1)),
        }
    }

    /// As [`Scanner::run`]: the valid text up to the next ESC.
    pub(super) fn run<T: Text>(
        &self,
        leniency: Leniency,
        runner: &mut Runner,
        src: &[u8],
        dst: &mut [T::Unit],
    ) -> (usize, usize) {
        let mut scanner = match self.system {
            System::Utf1 => scanner(AnyForm::Utf1, leniency),
            // The two differ only in their errors.
            System::Utf8 => scanner(AnyForm::FssUtf, Leniency::default()),
            System::Unknown => return (0, 0),
        };
        let (mut read, mut written, mut stretch) = (0, 0, FIRST_STRETCH);
        loop {
            let ahead = &src[read..src.len().min(read + stretch)];
            let text = &ahead[..memchr::memchr(ESC, ahead).unwrap_or(ahead.len())];
            let run = scanner.run::<T>(runner, text, &mut dst[written..]);
            read += run.0;
            written += run.1;
            if run.0 + MAX_LEN < stretch {
                return (read, written);
            }
            stretch = (stretch * 4).min(LONGEST_STRETCH);
        }
    }
}

fn scanner(form: AnyForm, leniency: Leniency) -> SequenceScanner {
    SequenceScanner { form, variant: Variant::Standard, leniency }
}

fn scan_utf8(bytes: &[u8], last: bool) -> Option<(Token, usize)> {
    let start = &bytes[..bytes.len().min(4)];
    let chunk = start.utf8_chunks().next()?;
    if let Some(character) = chunk.valid().chars().next() {
        return Some((Token::Character(character.into()), character.len_utf8()));
    }
    let unfinished = str::from_utf8(start).is_err_and(|error| error.error_len().is_none());
    (last || !unfinished).then_some((Token::Malformed(MalformedKind::Other), chunk.invalid().len()))
}
