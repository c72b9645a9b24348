//! What makes a case fail to convert: malformed sequences, or unmappable characters.

use std::ops::Range;

use super::Builder;
use crate::Format;
use crate::differential::encodings::fragments::{Fragment, Fragments};
use crate::differential::encodings::layout::{END_OF_UNICODE, END_OF_VALUES, Layout};
use crate::differential::stream::piece::{HIGH_SURROGATES, LOW_SURROGATES, Piece};

const SURROGATES: Range<u32> = HIGH_SURROGATES.start..LOW_SURROGATES.end;

/// Where a builder's errors come from.
#[derive(Clone, Copy)]
pub(super) enum Errors {
    /// Malformed sequences that are built from the layout of a format.
    Built(&'static Layout),
    /// Malformed sequences that were found with the decoder.
    Found(&'static Fragments),
    /// Unmappable characters.
    Unmappable,
}

/// The methods that append an error do nothing if the encoding has none.
impl Builder {
    /// Appends an error that text may follow.
    pub(super) fn any_error(&mut self) {
        match self.errors {
            Errors::Built(layout) => match self.random.within(0..5) {
                0 => self.stray_byte(layout),
                1 => self.not_scalar(),
                2 => self.overlong(layout),
                _ => self.truncated(layout),
            },
            Errors::Found(Fragments { strays, damaged, .. }) if self.random.one_in(3) => {
                self.fragment([strays, damaged]);
            }
            Errors::Found(Fragments { strays, damaged, .. }) => self.fragment([damaged, strays]),
            Errors::Unmappable => {
                if let Some(character) = self.repertoire.unmappable.pick(&mut self.random) {
                    self.push(Piece::Char(character));
                    self.has_error = true;
                }
            }
        }
    }

    /// Appends an error of one byte, whose U+FFFD takes three, or else any error.
    pub(super) fn growing_error(&mut self) {
        match self.errors {
            Errors::Built(layout) => self.stray_byte(layout),
            Errors::Found(Fragments { strays, damaged, .. }) => self.fragment([strays, damaged]),
            Errors::Unmappable => self.any_error(),
        }
    }

    /// Appends a truncated sequence, or else any error. Nothing may be appended after it.
    pub(super) fn truncated_end(&mut self) {
        match self.errors {
            Errors::Built(layout) => self.truncated(layout),
            Errors::Found(Fragments { truncated, strays, .. }) => {
                self.fragment([truncated, strays])
            }
            Errors::Unmappable => self.any_error(),
        }
    }

    /// Appends a fragment from the first of `lists` that has any.
    fn fragment(&mut self, lists: [&'static [Fragment]; 2]) {
        if let Some(list) = lists.into_iter().find(|list| !list.is_empty()) {
            let fragment = self.random.pick_ref(list);
            self.push(Piece::Fragment(fragment));
        }
    }

    fn stray_byte(&mut self, layout: &Layout) {
        // In UTF-1 nearly every trail byte also starts a sequence.
        let byte = if layout.format == Format::Utf1 || self.random.one_in(2) {
            self.random.pick(layout.invalid_leads)
        } else {
            self.trail_byte(layout)
        };
        self.push(Piece::Stray(byte));
    }

    fn trail_byte(&mut self, layout: &Layout) -> u8 {
        let bytes = &layout.trail_bytes[self.random.within(0..layout.trail_bytes.len())];
        bytes.start() + self.random.within(0..bytes.len()) as u8
    }

    /// The start of a sequence of any length.
    fn truncated(&mut self, layout: &Layout) {
        let starts = layout.row_starts;
        let row = self.random.within(0..starts.len());
        let end = starts.get(row + 1).copied().unwrap_or(END_OF_VALUES);
        let any = self.random.value_within(starts[row]..end);
        // The start of a signature keeps a decoder that sniffs waiting.
        let value = self.random.pick(&[starts[row], end - 1, 0xFEFF, any, any, any]);
        let len = self.random.within(1..layout.encode(value).len()) as u8;
        self.push(Piece::Truncated { value, len });
    }

    fn not_scalar(&mut self) {
        let values = if self.random.one_in(2) {
            SURROGATES
        } else {
            END_OF_UNICODE..self.random.pick(&[0x20_0000, 0x400_0000, END_OF_VALUES])
        };
        let any = self.random.value_within(values.clone());
        let value = self.random.pick(&[values.start, values.end - 1, any, any]);
        self.push(Piece::NotScalar(value));
    }

    /// A longer form than a value needs. No well-formed sequence starts with its first two bytes,
    /// so the lead byte is an error by itself, and each later byte is read afresh.
    fn overlong(&mut self, layout: &Layout) {
        if layout.format == Format::Utf1 {
            self.push(Piece::Truncated { value: 0xA0, len: 1 });
            return self.punctuation();
        }
        let (value, zero) = (self.random.pick(layout.row_starts), *layout.trail_bytes[0].start());
        let first = layout.encode(value);
        if first[1] == zero {
            // The overlong forms of this length have lead bytes of their own.
            let lead = self.random.pick(layout.invalid_leads);
            self.push(Piece::Stray(lead));
        } else {
            self.push(Piece::Truncated { value, len: 1 });
        }
        (2..first.len()).for_each(|_| self.push(Piece::Stray(zero)));
        let last = self.trail_byte(layout);
        self.push(Piece::Stray(last));
    }
}
