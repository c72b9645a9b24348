//! A part of the stream in another coding system (clause 15.4).

use super::runs::in_stretches;
use crate::format::{AnyForm, Variant};
use crate::iso_2022::escape::{ESC, EscapeSequence, RETURN};
use crate::iso_2022::function::System;
use crate::simd::{Text, vector};
use crate::stream::{Leniency, Runner, Scanner, SequenceScanner, Token};

/// Waiting for the end of a longer entry escape could leave more than 3 bytes after an error.
const LONGEST_ENTRY: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Part {
    system: System,
    /// Whether the standard return ends it.
    returns: bool,
    /// The escape sequence that began it, which may be repeated.
    entry: EscapeSequence,
}

impl Part {
    pub(super) fn new(system: System, returns: bool, escape: &[u8]) -> Part {
        Part { system, returns, entry: EscapeSequence::new(escape) }
    }

    /// The escape sequence that began it, if its coding system is unknown.
    pub(super) fn unknown(&self) -> Option<EscapeSequence> {
        (self.system == System::Unknown).then_some(self.entry)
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
        let entry: &[u8] = if self.entry.len() <= LONGEST_ENTRY { &self.entry } else { &[] };
        if !entry.is_empty() && bytes.starts_with(entry) {
            return Some((Token::Shift, entry.len()));
        }
        if !last && (entry.starts_with(bytes) || self.returns && RETURN.starts_with(bytes)) {
            return None;
        }
        match self.system {
            System::Utf1 => scanner(AnyForm::Utf1, leniency).scan(bytes, last),
            System::Utf8 => scan_utf8(bytes, last),
            System::Unknown => Some((Token::INVALID, 1)),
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
        in_stretches(src, dst, |ahead, dst| {
            let text = &ahead[..vector::len_before_byte(ahead, ESC)];
            scanner.run::<T>(runner, text, dst)
        })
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
    (last || !unfinished).then_some((Token::INVALID, chunk.invalid().len()))
}
