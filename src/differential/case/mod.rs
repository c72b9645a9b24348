//! `Case`, for code that reads a legacy encoding.

mod shrink;

use std::boxed::Box;
use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::sync::Arc;
use std::vec::Vec;

use quickcheck::{Arbitrary, Gen};

use crate::Encoding;
use crate::differential::check;
use crate::differential::chunks::interruptions::InterruptedReader;
use crate::differential::chunks::{Boundaries, ByteString, ChunkReader};
use crate::differential::encodings::layout::LAYOUTS;
use crate::differential::generate::Builder;
use crate::differential::generate::entropy;
use crate::differential::random::Random;
use crate::differential::stream::Stream;
use crate::differential::stream::round_trip;

/// A stream in a legacy encoding, the text that it means, and a way to split it into chunks.
///
/// # Arbitrary cases
///
/// An arbitrary case is in [`UTF_1`](crate::UTF_1), [`FSS_UTF`](crate::FSS_UTF) or
/// [`UTF_EBCDIC`](crate::UTF_EBCDIC), and about half of them hold malformed sequences. Its
/// [`text`](Self::text) and [`errors`](Self::errors) follow from how it was built. No decoder is
/// run to find them. [`arbitrary_in`](Self::arbitrary_in) gives a case in any other encoding.
///
/// The generator favours both ends of every sequence length, line ends, C1 controls, ASCII
/// punctuation as a UTF-1 trail byte, text that grows when it is decoded, and a sequence that is
/// truncated by the end of the stream. It also favours the short delimiters that parsers look for,
/// such as CR LF, `""` and `]]>`, and splits chunks inside them. Lengths are in proportion to
/// [`Gen::size`]. At quickcheck's default size, one case in eight is longer than 8 KiB.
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
    /// Decides which reads are interrupted, and how a signature is split. Shrinking first keeps
    /// it, so that a smaller case still fails for either reason.
    seed: u64,
}

impl Case {
    /// A case in any encoding, whose text comes from that encoding's own repertoire.
    ///
    /// About half of the cases have malformed sequences, if the encoding has any, and about half of
    /// those end in a truncated one. In [`REPLACEMENT`](crate::REPLACEMENT) a case is either empty
    /// or one error.
    ///
    /// In UTF-1, FSS-UTF and UTF-EBCDIC, the text and the errors follow from how the case was
    /// built. In other encodings they come from running this crate's decoder once over the whole
    /// stream, so they test your code and not that decoder.
    pub fn arbitrary_in(encoding: &'static Encoding, g: &mut Gen) -> Case {
        Case::generate(encoding, Random::seeded_by(g), g.size())
    }

    /// A case like those of [`arbitrary_in`](Self::arbitrary_in), as a pure function of `entropy`.
    /// It is for cargo-fuzz and proptest, which supply and shrink the bytes.
    ///
    /// The first byte chooses whether there are errors, and how small the chunks are. Each later
    /// byte adds a character or a few. So fewer bytes give a smaller case, and changing, inserting
    /// or removing a byte changes the case only around that place. Most of the characters are
    /// well-formed. Another version of this crate may give another case for the same bytes.
    ///
    /// ```
    /// use legacy_utf::IBM037;
    /// use legacy_utf::differential::Case;
    ///
    /// let case = Case::from_entropy(IBM037, b"\x93 any bytes at all \xFF");
    /// assert_eq!(IBM037.decode(case.bytes()).0, case.text());
    /// ```
    pub fn from_entropy(encoding: &'static Encoding, entropy: &[u8]) -> Case {
        let mut builder = Builder::for_reading(encoding, Random::new(0));
        let chosen = entropy::fill(&mut builder, entropy);
        let stream = builder.into_stream(chosen.has_errors());
        let pieces =
            (0..stream.pieces.len()).map(|at| stream.start_of(at)..stream.start_of(at + 1));
        let boundaries =
            chosen.boundaries(pieces, stream.offsets_inside_delimiters(), stream.bytes.len());
        Case { stream: Arc::new(stream), boundaries, seed: chosen.seed }
    }

    /// Tries `property` on 100 cases from [`arbitrary_in`](Self::arbitrary_in) in each of
    /// `encodings`.
    ///
    /// Each run takes a new seed, unless the environment variable `LEGACY_UTF_SEED` gives one. A
    /// seed gives the same cases in an encoding on any platform, whichever others are listed.
    ///
    /// # Panics
    ///
    /// If `property` returns false or panics, this shrinks the case, and panics with its `Debug`
    /// text and the seed. It also panics if `LEGACY_UTF_SEED` holds anything but a decimal `u64`.
    #[track_caller]
    pub fn check(encodings: &[&'static Encoding], property: impl FnMut(&Case) -> bool) {
        check::check(encodings, Case::generate, property);
    }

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
    /// use legacy_utf::differential::{Case, quickcheck::Gen};
    ///
    /// let case = Case::of(IBM037, "5 €!", &mut Gen::new(100));
    /// assert_eq!(case.text(), "5 !");
    /// assert_eq!(case.bytes(), b"\xF5\x40\x5A");
    /// ```
    pub fn of(encoding: &'static Encoding, text: &str, g: &mut Gen) -> Case {
        Case::with_arbitrary_chunks(round_trip::readable_part(encoding, text), Random::seeded_by(g))
    }

    fn generate(encoding: &'static Encoding, mut random: Random, size: usize) -> Case {
        let mut builder = Builder::for_reading(encoding, Random::new(random.number()));
        let has_errors = builder.fill(size);
        Case::with_arbitrary_chunks(builder.into_stream(has_errors), random)
    }

    fn with_arbitrary_chunks(stream: Stream, mut random: Random) -> Case {
        let inside_delimiters = stream.offsets_inside_delimiters();
        let boundaries = Boundaries::arbitrary(&mut random, stream.bytes.len(), inside_delimiters);
        Case { stream: Arc::new(stream), boundaries, seed: random.number() }
    }

    /// The same case after its encoding's [signature](Encoding::signature), which is often split
    /// between chunks. The text is unchanged, and the errors move with their bytes.
    ///
    /// Nothing changes if the encoding has no signature, or if the case already has it. A case
    /// keeps its signature when it is shrunk.
    #[must_use]
    pub fn with_signature(&self) -> Case {
        let Some(signature) = self.encoding().signature().filter(|_| !self.stream.has_signature)
        else {
            return self.clone();
        };
        let stream = Stream::clone(&self.stream).with_signature();
        // The interruptions start from the seed itself, and must not follow the splits.
        let mut random = Random::new(!self.seed);
        let boundaries =
            self.boundaries.after_signature(&mut random, signature.len(), stream.bytes.len());
        Case { stream: Arc::new(stream), boundaries, seed: self.seed }
    }

    /// The encoding of [`bytes`](Self::bytes).
    pub fn encoding(&self) -> &'static Encoding {
        self.stream.encoding
    }

    /// The encoded stream, which may be empty.
    ///
    /// Unless the case is from [`with_signature`](Self::with_signature), it never starts with a BOM
    /// or a signature, so decoders read it alike with and without BOM handling. A stream in
    /// [`ISO_2022`](crate::ISO_2022) does start with its own escape sequence, `ESC % B`.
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
        self.boundaries.ranges(self.bytes().len()).map(|range| &self.bytes()[range])
    }

    /// A reader of the same [chunks](Self::chunks), which returns at most one for each `read`.
    ///
    /// A chunk that does not fit the buffer takes several calls. The reader never fails.
    pub fn reader(&self) -> impl Read + '_ {
        ChunkReader::new(self.chunks())
    }

    /// As [`reader`](Self::reader), but some calls fail with `Interrupted`. At least one does before
    /// the end of the stream is reported, and several in a row may.
    ///
    /// Every reader of one case answers the same calls in the same way.
    pub fn interrupted_reader(&self) -> impl Read + '_ {
        InterruptedReader::new(self.reader(), self.seed)
    }
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Case {
        let mut random = Random::seeded_by(g);
        Case::generate(random.pick(&LAYOUTS).encoding, random, g.size())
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
