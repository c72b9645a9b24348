//! A case without its chunks: the pieces, and the bytes, text and errors that follow from them.

pub(super) mod piece;
pub(super) mod round_trip;

use std::ops::Range;
use std::string::String;
use std::vec::Vec;

use self::piece::Piece;
use crate::Encoding;
use crate::differential::chunks::delimiters;
use crate::differential::encodings::coding;
use crate::differential::encodings::layout::Layout;

/// Where the pieces came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Generated,
    /// Each piece is a character of the user's text, and must read back.
    UserText,
}

#[derive(Clone)]
pub(crate) struct Stream {
    pub(crate) encoding: &'static Encoding,
    pub(crate) origin: Origin,
    pub(crate) pieces: Vec<Piece>,
    /// The offset in `bytes` of each piece, or of the shifts before it.
    starts: Vec<usize>,
    /// Whether `bytes` has the encoding's signature before the pieces.
    pub(crate) has_signature: bool,
    pub(crate) bytes: Vec<u8>,
    pub(crate) text: String,
    pub(crate) errors: Vec<Range<usize>>,
}

impl Stream {
    /// The stream of `pieces`. It is `None` if two of them may merge, if a character is unmappable,
    /// if the user's text does not read back, or if they start with a signature.
    pub(crate) fn new(
        encoding: &'static Encoding,
        origin: Origin,
        pieces: Vec<Piece>,
    ) -> Option<Stream> {
        let layout = Layout::of(encoding);
        if pieces.windows(2).any(|pair| pair[0].may_merge_with(pair[1], layout)) {
            return None;
        }
        let mut stream = Stream {
            encoding,
            origin,
            pieces,
            starts: Vec::new(),
            has_signature: false,
            bytes: Vec::new(),
            text: String::new(),
            errors: Vec::new(),
        };
        if let Some(layout) = layout {
            stream.lay_out(layout);
        } else {
            stream.encode()?;
            (stream.text, stream.errors) = coding::decode(encoding, &stream.bytes, true);
        }
        let is_rejected = origin == Origin::UserText && !stream.reads_back()
            || starts_with_a_signature(encoding, &stream.bytes, &stream.text);
        (!is_rejected).then_some(stream)
    }

    /// The stream of the generator's `pieces`. Now and then they happen to start with a signature,
    /// and a space is put before them.
    pub(crate) fn generated(encoding: &'static Encoding, pieces: &[Piece]) -> Stream {
        let after =
            |start: &[Piece]| Stream::new(encoding, Origin::Generated, [start, pieces].concat());
        after(&[]).or_else(|| after(&[Piece::Char(' ')])).expect("the pieces are consistent")
    }

    /// Finds the bytes, the text and the errors with no decoder. Each piece is one character of
    /// the text.
    fn lay_out(&mut self, layout: &Layout) {
        for piece in &self.pieces {
            let start = self.bytes.len();
            self.starts.push(start);
            piece.write(layout, &mut self.bytes);
            self.text.push(piece.as_char().unwrap_or_else(|| {
                self.errors.push(start..self.bytes.len());
                char::REPLACEMENT_CHARACTER
            }));
        }
    }

    /// Finds the bytes with an encoder, or returns `None` if a character is unmappable. Each run of
    /// characters is a finished stream, so a fragment is always read in the initial state.
    fn encode(&mut self) -> Option<()> {
        for run in self.pieces.chunk_by(|left, right| left.as_char().and(right.as_char()).is_some())
        {
            if let [Piece::Fragment(fragment)] = run {
                self.starts.push(self.bytes.len());
                self.bytes.extend_from_slice(&fragment.bytes);
                continue;
            }
            let text = run.iter().map(|it| it.as_char().expect("the other pieces need a layout"));
            coding::append_stream(self.encoding, text, &mut self.bytes, |at| self.starts.push(at))?;
        }
        Some(())
    }

    fn reads_back(&self) -> bool {
        let written = self.pieces.iter().map(|piece| piece.as_char());
        self.errors.is_empty() && self.text.chars().map(Some).eq(written)
    }

    /// A stream like this one with other pieces, if [`new`](Self::new) accepts them.
    pub(crate) fn with_pieces(&self, pieces: Vec<Piece>) -> Option<Stream> {
        let stream = Stream::new(self.encoding, self.origin, pieces)?;
        Some(if self.has_signature { stream.with_signature() } else { stream })
    }

    /// This stream, which has no signature yet, after that of its encoding.
    pub(crate) fn with_signature(mut self) -> Stream {
        let signature = self.encoding.signature().unwrap_or_default();
        self.bytes.splice(..0, signature.iter().copied());
        let errors = self.errors.iter_mut().flat_map(|error| [&mut error.start, &mut error.end]);
        errors.chain(&mut self.starts).for_each(|offset| *offset += signature.len());
        Stream { has_signature: true, ..self }
    }

    /// Where the piece at `index` starts, or the end of the stream if there is no such piece.
    pub(crate) fn start_of(&self, index: usize) -> usize {
        self.starts.get(index).copied().unwrap_or(self.bytes.len())
    }

    /// The offsets in `bytes` that are between two characters of a delimiter.
    pub(crate) fn offsets_inside_delimiters(&self) -> impl Iterator<Item = usize> {
        let character = |piece: &Piece| piece.as_char().unwrap_or(char::REPLACEMENT_CHARACTER);
        delimiters::offsets_inside(
            self.starts.iter().copied().zip(self.pieces.iter().map(character)),
        )
    }
}

/// Whether code that looks for a BOM or a signature would read `bytes` as anything but `text`.
pub(crate) fn starts_with_a_signature(
    encoding: &'static Encoding,
    bytes: &[u8],
    text: &str,
) -> bool {
    // ISO 2022's own escape sequence neither changes the encoding nor is skipped.
    Encoding::for_signature(bytes).is_some_and(|found| found != (encoding, 0))
        || text.starts_with('\u{FEFF}')
}
