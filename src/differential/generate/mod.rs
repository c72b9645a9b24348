//! Builds arbitrary streams and texts, from runs of the characters and errors that break real code.

pub(super) mod entropy;
mod errors;
mod text;

use std::string::String;
use std::vec;
use std::vec::Vec;

use self::errors::Errors;
use self::text::WELL_FORMED;
use crate::differential::encodings::fragments::{Fragments, SEPARATORS};
use crate::differential::encodings::layout::Layout;
use crate::differential::encodings::repertoire::Repertoire;
use crate::differential::random::Random;
use crate::differential::stream::Stream;
use crate::differential::stream::piece::Piece;
use crate::{Encoding, REPLACEMENT};

/// Appends one piece, or a few that belong together.
type Source = fn(&mut Builder);

pub(super) struct Builder {
    pub(super) random: Random,
    encoding: &'static Encoding,
    repertoire: &'static Repertoire,
    errors: Errors,
    /// No two neighbours may merge.
    pieces: Vec<Piece>,
    /// Whether any piece is malformed or unmappable.
    has_error: bool,
}

impl Builder {
    /// A builder whose errors are malformed sequences.
    pub(super) fn for_reading(encoding: &'static Encoding, random: Random) -> Builder {
        let found = || Errors::Found(Fragments::of(encoding));
        let errors = Layout::of(encoding).map_or_else(found, Errors::Built);
        Builder { errors, ..Builder::for_writing(encoding, random) }
    }

    /// A builder whose errors are unmappable characters.
    pub(super) fn for_writing(encoding: &'static Encoding, random: Random) -> Builder {
        let (repertoire, errors) = (Repertoire::of(encoding), Errors::Unmappable);
        Builder { random, encoding, repertoire, errors, pieces: Vec::new(), has_error: false }
    }

    /// Appends a whole case, whose length is in proportion to `size`. Returns whether it is meant
    /// to have errors, as half of the cases are.
    pub(super) fn fill(&mut self, size: usize) -> bool {
        let count = self.arbitrary_count(size);
        let has_errors = self.random.one_in(2);
        while self.pieces.len() < count {
            self.run(count - self.pieces.len(), has_errors);
        }
        if has_errors {
            if self.random.one_in(2) {
                self.truncated_end();
            } else if !self.has_error {
                self.any_error();
            }
        }
        has_errors
    }

    pub(super) fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    /// The stream of a builder for reading, which was meant to have errors or not.
    pub(super) fn into_stream(self, has_errors: bool) -> Stream {
        // In this encoding every stream is malformed, except the empty one.
        let is_emptied = self.encoding == REPLACEMENT && !has_errors;
        Stream::generated(self.encoding, if is_emptied { &[] } else { &self.pieces })
    }

    /// The text of a builder for writing.
    pub(super) fn into_text(self) -> String {
        self.pieces.into_iter().filter_map(Piece::as_char).collect()
    }

    fn arbitrary_count(&mut self, size: usize) -> usize {
        let counts = match self.random.within(0..16) {
            // Shorter than the bytes that BOM sniffing waits for.
            0 => 0..4,
            1..=11 => size / 20..size + 1,
            12 | 13 => size..size * 20 + 1,
            // At quickcheck's default size of 100 this is over 8 KiB, whatever the pieces are.
            _ => size * 82..size * 100 + 1,
        };
        self.random.within(counts)
    }

    /// Appends about `limit` pieces at most. Some runs draw on one source, so that they are uniform
    /// in how much they grow when decoded. The others mix sources, so that all kinds of piece meet.
    fn run(&mut self, limit: usize, has_errors: bool) {
        let mut sources = vec![];
        match self.random.within(0..8) {
            // These take more bytes in UTF-8 than in the stream, where the encoding allows it.
            0 if has_errors => sources.push(Builder::growing_error as Source),
            0 | 1 => sources.push(Builder::growing_character),
            2 | 3 => sources.push(self.random.pick(&WELL_FORMED)),
            _ => {
                sources.extend(WELL_FORMED);
                if has_errors {
                    sources.extend([Builder::any_error as Source; 2]);
                }
            }
        }
        let longest = self.random.pick(&[limit.min(8), limit.min(64), limit]);
        for _ in 0..self.random.within(1..longest + 1) {
            self.random.pick(&sources)(self);
        }
    }

    /// Appends `piece`, after a separator if it could merge with the piece before it.
    fn push(&mut self, piece: Piece) {
        let layout = Layout::of(self.encoding);
        while let Some(last) = self.pieces.last()
            && last.may_merge_with(piece, layout)
        {
            let separator = Piece::Char(self.random.pick(&SEPARATORS));
            // In UTF-1, punctuation continues a truncated sequence.
            if !last.may_merge_with(separator, layout) {
                self.pieces.push(separator);
            }
        }
        self.has_error |= piece.as_char().is_none();
        self.pieces.push(piece);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{BIG5, EUC_JP, GB18030, SHIFT_JIS, UTF_8, UTF_16LE};

    #[test]
    fn no_fragment_changes_how_the_next_piece_is_read() {
        for encoding in [UTF_8, UTF_16LE, SHIFT_JIS, EUC_JP, BIG5, GB18030] {
            let whatwg = encoding.as_whatwg().unwrap();
            let alone = |piece: &Piece| match piece {
                Piece::Fragment(it) => whatwg.decode_without_bom_handling(&it.bytes).0.into_owned(),
                other => String::from_iter(other.as_char()),
            };
            for seed in 0..200 {
                let mut builder = Builder::for_reading(encoding, Random::new(seed));
                let has_errors = builder.fill(10);
                let stream = builder.into_stream(has_errors);
                let text = whatwg.decode_without_bom_handling(&stream.bytes).0;
                let expected = String::from_iter(stream.pieces.iter().map(alone));
                assert_eq!(text, expected, "{encoding:?}, seed {seed}");
            }
        }
    }
}
