//! A part of the stream in another coding system (clause 15.4).

use super::runs::search_in_windows;
use crate::format::{AnyForm, Variant};
use crate::iso_2022::escape::{ESC, EscapeSequence, RETURN};
use crate::iso_2022::function::System;
use crate::run::{Runner, Text, len_before_byte};
use crate::stream::{DecodeOptions, Scanner, SequenceScanner, Token};

/// The longest entry escape sequence that is recognised when it is repeated inside its own part.
/// Waiting for the end of a longer one could make `after` in `Malformed(len, after)` exceed 3.
const LONGEST_ENTRY: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Part {
    system: System,
    /// Whether the standard return, `ESC % @`, ends the part.
    returns: bool,
    /// The escape sequence that began the part. Repeating it inside the part has no effect.
    entry: EscapeSequence,
}

impl Part {
    pub(super) fn new(system: System, returns: bool, escape: &[u8]) -> Part {
        Part { system, returns, entry: EscapeSequence::new(escape) }
    }

    /// If the coding system is unknown, returns the escape sequence that began the part.
    pub(super) fn unknown(&self) -> Option<EscapeSequence> {
        (self.system == System::Unknown).then_some(self.entry)
    }

    /// Whether `bytes` starts with the return from this part.
    pub(super) fn ends_at(&self, bytes: &[u8]) -> bool {
        self.returns && bytes.starts_with(&RETURN)
    }

    /// Implements [`Scanner::scan`] for `bytes` that do not start with the return from this part.
    pub(super) fn scan(
        &self,
        bytes: &[u8],
        last: bool,
        decode_options: DecodeOptions,
    ) -> Option<(Token, usize)> {
        let entry: &[u8] = if self.entry.len() <= LONGEST_ENTRY { &self.entry } else { &[] };
        if !entry.is_empty() && bytes.starts_with(entry) {
            return Some((Token::Shift, entry.len()));
        }
        if !last && (entry.starts_with(bytes) || self.returns && RETURN.starts_with(bytes)) {
            return None;
        }
        match self.system {
            System::Utf1 => scanner(AnyForm::Utf1, decode_options).scan(bytes, last),
            System::Utf8 => scan_utf8(bytes, last),
            System::Unknown => Some((Token::INVALID, 1)),
        }
    }

    /// Implements [`Scanner::run`]: converts the valid text up to the next ESC.
    pub(super) fn run<T: Text>(
        &self,
        decode_options: DecodeOptions,
        runner: &mut Runner,
        src: &[u8],
        dst: &mut [T::Unit],
    ) -> (usize, usize) {
        let mut scanner = match self.system {
            System::Utf1 => scanner(AnyForm::Utf1, decode_options),
            // UTF-8 and FSS-UTF differ only in their errors, and a run stops before an error.
            System::Utf8 => scanner(AnyForm::FssUtf, DecodeOptions::default()),
            System::Unknown => return (0, 0),
        };
        search_in_windows(src, dst, |ahead, dst| {
            let text = &ahead[..len_before_byte(ahead, ESC)];
            scanner.run::<T>(runner, text, dst)
        })
    }
}

fn scanner(form: AnyForm, decode_options: DecodeOptions) -> SequenceScanner {
    SequenceScanner { form, variant: Variant::Standard, decode_options }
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
