//! A case without its chunks: the pieces, and the bytes, text and errors that follow from them.

use std::ops::Range;
use std::string::String;
use std::vec::Vec;

use super::layout::Layout;
use super::piece::Piece;
use super::round_trip;
use crate::Encoding;

/// How the pieces became bytes.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// One by one, in this layout.
    Generated(&'static Layout),
    /// All together, by the encoding's encoder. Each piece is a character of the user's text.
    UserText,
}

pub(super) struct Stream {
    pub(super) encoding: &'static Encoding,
    pub(super) origin: Origin,
    pub(super) pieces: Vec<Piece>,
    pub(super) bytes: Vec<u8>,
    /// One character for each piece.
    pub(super) text: String,
    /// The bytes of each malformed piece.
    pub(super) errors: Vec<Range<usize>>,
}

impl Stream {
    /// The stream of `pieces`, or `None` if two of them may merge or they start with a signature.
    pub(super) fn generated(layout: &'static Layout, pieces: Vec<Piece>) -> Option<Stream> {
        if pieces.windows(2).any(|pair| pair[0].may_merge_with(pair[1], layout)) {
            return None;
        }
        let (mut bytes, mut text, mut errors) = (Vec::new(), String::new(), Vec::new());
        for piece in &pieces {
            let start = bytes.len();
            piece.write(layout, &mut bytes);
            text.push(piece.as_char().unwrap_or_else(|| {
                errors.push(start..bytes.len());
                char::REPLACEMENT_CHARACTER
            }));
        }
        let (encoding, origin) = (layout.encoding, Origin::Generated(layout));
        Stream { encoding, origin, pieces, bytes, text, errors }.unless_it_has_a_signature()
    }

    /// The stream of `text`, which `bytes` read back as, or `None` if it starts with a signature.
    pub(super) fn of_text(
        encoding: &'static Encoding,
        text: &str,
        bytes: Vec<u8>,
    ) -> Option<Stream> {
        let (origin, pieces) = (Origin::UserText, text.chars().map(Piece::Char).collect());
        Stream { encoding, origin, pieces, bytes, text: text.into(), errors: Vec::new() }
            .unless_it_has_a_signature()
    }

    /// A stream of the same origin with other pieces, or `None` if they would not read back.
    pub(super) fn with_pieces(&self, pieces: Vec<Piece>) -> Option<Stream> {
        match self.origin {
            Origin::Generated(layout) => Stream::generated(layout, pieces),
            Origin::UserText => {
                let text: String = pieces.into_iter().map(Piece::as_char).collect::<Option<_>>()?;
                Stream::of_text(
                    self.encoding,
                    &text,
                    round_trip::encode(self.encoding, &text).ok()?,
                )
            }
        }
    }

    /// How many of the bytes belong to the first `count` pieces.
    pub(super) fn len_of_first(&self, count: usize) -> usize {
        match self.origin {
            Origin::Generated(layout) => {
                let mut bytes = Vec::new();
                self.pieces[..count].iter().for_each(|piece| piece.write(layout, &mut bytes));
                bytes.len()
            }
            // A stateful encoder may end the shorter text with bytes that the stream has not.
            Origin::UserText => {
                let text: String = self.text.chars().take(count).collect();
                let bytes = round_trip::write(self.encoding, &text);
                bytes.iter().zip(&self.bytes).take_while(|(short, long)| short == long).count()
            }
        }
    }

    fn unless_it_has_a_signature(self) -> Option<Stream> {
        // ISO 2022's own escape sequence neither changes the encoding nor is skipped.
        let is_sniffed =
            Encoding::for_signature(&self.bytes).is_some_and(|found| found != (self.encoding, 0));
        (!is_sniffed && !self.text.starts_with('\u{FEFF}')).then_some(self)
    }
}
