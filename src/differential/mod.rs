//! Differential testing: checks that your code gives the same result on legacy bytes as on UTF-8.
//!
//! ```
//! use std::io::{BufRead, BufReader, Read};
//!
//! use legacy_utf::DecodeReaderBytesBuilder;
//! use legacy_utf::differential::Case;
//!
//! fn parse(utf8: impl Read) -> Vec<String> {
//!     BufReader::new(utf8).lines().map(Result::unwrap).collect()
//! }
//!
//! fn agrees(case: Case) -> bool {
//!     let mut builder = DecodeReaderBytesBuilder::new();
//!     let decoded = builder.encoding(Some(case.encoding())).build(case.reader());
//!     parse(decoded) == parse(case.text().as_bytes())
//! }
//!
//! quickcheck::quickcheck(agrees as fn(Case) -> bool);
//! ```
//!
//! This module needs the Cargo feature `quickcheck`.

mod chunks;
mod generate;
mod layout;
mod piece;
mod random;
mod round_trip;
mod shrink;
mod stream;

use std::boxed::Box;
use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::sync::Arc;
use std::vec::Vec;

use quickcheck::{Arbitrary, Gen};

use self::chunks::{Boundaries, ChunkReader};
use self::stream::Stream;
use crate::Encoding;

/// A stream in a legacy encoding, the text that it means, and a way to split it into chunks.
///
/// # Arbitrary cases
///
/// An arbitrary case is in [`UTF_1`](crate::UTF_1), [`FSS_UTF`](crate::FSS_UTF) or
/// [`UTF_EBCDIC`](crate::UTF_EBCDIC), and about half of them hold malformed sequences. Its
/// [`text`](Self::text) and [`errors`](Self::errors) follow from how it was built. No decoder is
/// run to find them.
///
/// The generator favours both ends of every sequence length, line ends, C1 controls, ASCII
/// punctuation as a UTF-1 trail byte, text that grows when it is decoded, and a sequence that is
/// truncated by the end of the stream. Lengths are in proportion to [`Gen::size`]. At quickcheck's
/// default size, one case in eight is longer than 8 KiB.
///
/// # Shrinking
///
/// A shrunk case has the same encoding, and either fewer bytes or the same bytes in fewer chunks.
/// Everything that the methods promise holds for it too. An arbitrary case may have characters
/// replaced by shorter ones or by malformed bytes. A case from [`of`](Self::of) only loses
/// characters, and stays well-formed.
///
/// # Reproducing a failure
///
/// `Debug` shows the chunks and the text as Rust literals, which can be pasted into a test:
///
/// ```text
/// Case { encoding: UTF-1, chunks: [b"\xA0", b"\xE9\xFF"], text: "é�", errors: [2..3] }
/// ```
#[derive(Clone)]
pub struct Case {
    /// Shared, because quickcheck clones each case that it tries.
    stream: Arc<Stream>,
    /// Where `stream`'s bytes are split.
    boundaries: Boundaries,
}

impl Case {
    /// A well-formed case in any encoding, with your own text. `g` chooses the chunks.
    ///
    /// The bytes are what [`EncodeWriter`](crate::EncodeWriter) writes, so UTF-16 is real
    /// UTF-16. These characters are left out of both the bytes and the text:
    ///
    /// - Those that would not read back, because they are unmappable or have a one-way mapping. In
    ///   [`REPLACEMENT`](crate::REPLACEMENT) that is every character.
    /// - At the start, U+FEFF and any character whose bytes would begin a BOM or a signature.
    ///
    /// Unlike `arbitrary`, this runs the crate's decoder, to learn what reads back.
    ///
    /// ```
    /// use legacy_utf::IBM037;
    /// use legacy_utf::differential::Case;
    /// use quickcheck::Gen;
    ///
    /// let case = Case::of(IBM037, "5 €!", &mut Gen::new(100));
    /// assert_eq!(case.text(), "5 !");
    /// assert_eq!(case.bytes(), b"\xF5\x40\x5A");
    /// ```
    pub fn of(encoding: &'static Encoding, text: &str, g: &mut Gen) -> Case {
        Case::with_arbitrary_chunks(round_trip::readable_part(encoding, text), g)
    }

    fn with_arbitrary_chunks(stream: Stream, g: &mut Gen) -> Case {
        Case { boundaries: Boundaries::arbitrary(g, stream.bytes.len()), stream: Arc::new(stream) }
    }

    /// The encoding of [`bytes`](Self::bytes).
    pub fn encoding(&self) -> &'static Encoding {
        self.stream.encoding
    }

    /// The encoded stream, which may be empty.
    ///
    /// It never starts with a BOM or a signature, so decoders read it alike with and without BOM
    /// handling. A stream in [`ISO_2022`](crate::ISO_2022) does start with its own escape
    /// sequence, `ESC % B`.
    pub fn bytes(&self) -> &[u8] {
        &self.stream.bytes
    }

    /// The same content in UTF-8, with one U+FFFD for each malformed sequence.
    ///
    /// It never starts with U+FEFF. Well-formed bytes can encode U+FFFD too, so use
    /// [`errors`](Self::errors) to tell whether the case is well-formed.
    pub fn text(&self) -> &str {
        &self.stream.text
    }

    /// Where the malformed sequences are in [`bytes`](Self::bytes), in order.
    pub fn errors(&self) -> &[Range<usize>] {
        &self.stream.errors
    }

    /// [`bytes`](Self::bytes) in chunks, whose boundaries fall inside characters too.
    ///
    /// No chunk is empty, so an empty stream has none. Every call gives the same chunks.
    pub fn chunks(&self) -> impl Iterator<Item = &[u8]> {
        self.boundaries.split(self.bytes())
    }

    /// A reader of the same [chunks](Self::chunks), which returns at most one for each `read`.
    ///
    /// A chunk that does not fit the buffer takes several calls. The reader never fails.
    pub fn reader(&self) -> impl Read + '_ {
        ChunkReader::new(self.chunks())
    }
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Case {
        Case::with_arbitrary_chunks(generate::stream(g), g)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Case>> {
        Box::new(shrink::smaller_cases(self))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Case")
            .field("encoding", &format_args!("{}", self.encoding().name()))
            .field("chunks", &Vec::from_iter(self.chunks().map(ByteString)))
            .field("text", &self.text())
            .field("errors", &self.errors())
            .finish()
    }
}

/// Shows bytes as a byte string literal, all in hexadecimal.
struct ByteString<'a>(&'a [u8]);

impl fmt::Debug for ByteString<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("b\"")?;
        self.0.iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?;
        f.write_str("\"")
    }
}
