//! `WriteCase`, for code that writes a legacy encoding.

use std::boxed::Box;
use std::fmt;
use std::io::Write;
use std::ops::Range;
use std::string::String;
use std::sync::{Arc, mpsc};
use std::vec::Vec;

use quickcheck::{Arbitrary, Gen};

use super::check;
use super::chunks::Boundaries;
use super::chunks::interruptions::ShortWriter;
use super::chunks::shrink::{self, MAX_RUNS};
use super::chunks::{ByteString, delimiters};
use super::generate::{Builder, entropy};
use super::random::Random;
use super::stream::starts_with_a_signature;
use crate::{EncodeWriter, Encoding};

/// Text to write in some encoding, a way to split it into chunks, and the bytes that must come out.
///
/// ```
/// use legacy_utf::differential::WriteCase;
/// use legacy_utf::{EncodeWriter, SHIFT_JIS, UTF_1};
///
/// WriteCase::check(&[UTF_1, SHIFT_JIS], |case| {
///     let mut bytes = Vec::new();
///     let mut writer = EncodeWriter::new(case.writer(&mut bytes), case.encoding());
///     let written = case.chunks().try_for_each(|chunk| writer.write_str(chunk));
///     writer.finish().unwrap();
///     match written {
///         Ok(()) => case.unmappables().is_empty() && bytes == case.bytes(),
///         Err(_) => !case.unmappables().is_empty(),
///     }
/// });
/// ```
///
/// An arbitrary case is in any encoding. Its text is generated as that of
/// [`Case::arbitrary_in`](super::Case::arbitrary_in) is, with unmappable characters in place of
/// malformed sequences. The bytes and the unmappable characters come from running this crate's
/// [`EncodeWriter`], so they test your code and not that writer.
///
/// A shrunk case has the same encoding, and either a shorter text or the same text in fewer chunks.
/// Everything that the methods promise holds for it too.
#[derive(Clone)]
pub struct WriteCase {
    /// Shared, because quickcheck clones each case that it tries.
    written: Arc<Written>,
    /// Where the text is split. Each boundary is between two characters.
    boundaries: Boundaries,
    /// Decides what each call to the sink does. Shrinking keeps it.
    seed: u64,
}

impl WriteCase {
    /// A case in `encoding`. About half of the cases have unmappable characters, if the encoding
    /// has any. The rest of the text comes from its own repertoire.
    pub fn arbitrary_in(encoding: &'static Encoding, g: &mut Gen) -> WriteCase {
        WriteCase::generate(encoding, Random::seeded_by(g), g.size())
    }

    /// A case like those of [`arbitrary_in`](Self::arbitrary_in), as a pure function of `entropy`.
    /// It works as [`Case::from_entropy`](super::Case::from_entropy) does, with unmappable characters
    /// in place of malformed sequences.
    ///
    /// ```
    /// use legacy_utf::IBM037;
    /// use legacy_utf::differential::WriteCase;
    ///
    /// let case = WriteCase::from_entropy(IBM037, b"\x04 any bytes at all \x93");
    /// assert_eq!(IBM037.encode(case.text()).0, case.bytes());
    /// ```
    pub fn from_entropy(encoding: &'static Encoding, entropy: &[u8]) -> WriteCase {
        let mut builder = Builder::for_writing(encoding, Random::new(0));
        let chosen = entropy::fill(&mut builder, entropy);
        let written = Written::generated(encoding, builder.into_text());
        let text = &written.text;
        let characters = text.char_indices().map(|(at, it)| at..at + it.len_utf8());
        let boundaries = chosen
            .boundaries(characters, delimiters::offsets_inside(text.char_indices()), text.len())
            .between_characters(text);
        WriteCase { written: Arc::new(written), boundaries, seed: chosen.seed }
    }

    /// Tries `property` on 100 cases in each of `encodings`, as [`Case::check`](super::Case::check)
    /// does.
    ///
    /// # Panics
    ///
    /// If `property` returns false or panics, this shrinks the case, and panics with its `Debug`
    /// text and the seed. It also panics if `LEGACY_UTF_SEED` holds anything but a decimal `u64`.
    #[track_caller]
    pub fn check(encodings: &[&'static Encoding], property: impl FnMut(&WriteCase) -> bool) {
        check::check(encodings, WriteCase::generate, property);
    }

    fn generate(encoding: &'static Encoding, mut random: Random, size: usize) -> WriteCase {
        let mut builder = Builder::for_writing(encoding, Random::new(random.number()));
        builder.fill(size);
        let written = Written::generated(encoding, builder.into_text());
        let inside_delimiters = delimiters::offsets_inside(written.text.char_indices());
        let boundaries = Boundaries::arbitrary(&mut random, written.text.len(), inside_delimiters)
            .between_characters(&written.text);
        WriteCase { written: Arc::new(written), boundaries, seed: random.number() }
    }

    /// The encoding to write.
    pub fn encoding(&self) -> &'static Encoding {
        self.written.encoding
    }

    /// The text to write, which may be empty.
    pub fn text(&self) -> &str {
        &self.written.text
    }

    /// [`text`](Self::text) in chunks. No chunk is empty, and every call gives the same chunks.
    pub fn chunks(&self) -> impl Iterator<Item = &str> {
        self.boundaries.ranges(self.text().len()).map(|range| &self.text()[range])
    }

    /// Where the unmappable characters are in [`text`](Self::text), in order. Each range is one
    /// character.
    pub fn unmappables(&self) -> &[Range<usize>] {
        &self.written.unmappables
    }

    /// The finished stream that [`EncodeWriter`] gives for the text without its unmappable
    /// characters. It never starts with a BOM or a signature.
    ///
    /// The writer gives the same bytes if it meets those characters and you skip them, because none
    /// is placed where skipping it would leave a needless pair of shifts.
    pub fn bytes(&self) -> &[u8] {
        &self.written.bytes
    }

    /// A sink that appends to `bytes`. It takes a few bytes at a time, and sometimes fails with
    /// `Interrupted`. Its `flush` never fails.
    ///
    /// Every sink of one case answers the same calls in the same way.
    pub fn writer<'a>(&self, bytes: &'a mut Vec<u8>) -> impl Write + 'a + use<'a> {
        ShortWriter::new(bytes, self.seed)
    }

    /// This case with `replacement` for a range of its text, if that is shorter and consistent.
    fn edited(&self, range: Range<usize>, replacement: &str) -> Option<WriteCase> {
        if replacement.len() >= range.len() {
            return None;
        }
        let old = self.text();
        let text = [&old[..range.start], replacement, &old[range.end..]].concat();
        let boundaries = self.boundaries.after_edit(old.as_bytes(), text.as_bytes(), range.start);
        let boundaries = boundaries.between_characters(&text);
        let written = Arc::new(Written::new(self.encoding(), text)?);
        Some(WriteCase { written, boundaries, seed: self.seed })
    }
}

impl Arbitrary for WriteCase {
    fn arbitrary(g: &mut Gen) -> WriteCase {
        // Most encodings are single-byte, but the others have more ways to go wrong.
        let mut random = Random::seeded_by(g);
        let is_single_byte = random.one_in(3);
        let encodings = Encoding::all().filter(|it| it.is_single_byte() == is_single_byte);
        WriteCase::generate(random.pick(&Vec::from_iter(encodings)), random, g.size())
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = WriteCase>> {
        let starts = self.text().char_indices().map(|(start, _)| start);
        let starts = Vec::from_iter(starts.chain([self.text().len()]));
        let count = starts.len() - 1;
        let removals = shrink::runs(count).map(|run| (run, ""));
        let letters = (0..count).filter(move |_| count <= MAX_RUNS).map(|at| (at..at + 1, "a"));
        let (case, other) = (self.clone(), self.clone());
        let shorter = removals
            .chain(letters)
            .filter_map(move |(run, new)| case.edited(starts[run.start]..starts[run.end], new));
        let with_boundaries = move |boundaries| WriteCase { boundaries, ..other.clone() };
        Box::new(shrink::with_fewer_chunks(shorter, &self.boundaries, with_boundaries))
    }
}

impl fmt::Debug for WriteCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WriteCase")
            .field("encoding", &format_args!("{}", self.encoding().name()))
            .field("chunks", &Vec::from_iter(self.chunks()))
            .field("unmappables", &self.unmappables())
            .field("bytes", &ByteString(self.bytes()))
            .finish()
    }
}

/// A text, and what `EncodeWriter` makes of it.
struct Written {
    encoding: &'static Encoding,
    text: String,
    unmappables: Vec<Range<usize>>,
    bytes: Vec<u8>,
}

impl Written {
    /// Returns `None` if the stream would start with a signature, or if skipping the unmappable
    /// characters gives other bytes than leaving them out. Correct code may do either.
    fn new(encoding: &'static Encoding, text: String) -> Option<Written> {
        let (bytes, unmappables) = write_skipping(encoding, &text);
        let mappable = String::from_iter(between(&unmappables, &text));
        let leaves_a_trace =
            !unmappables.is_empty() && write_skipping(encoding, &mappable).0 != bytes;
        let is_rejected = leaves_a_trace || starts_with_a_signature(encoding, &bytes, &mappable);
        (!is_rejected).then_some(Written { encoding, text, unmappables, bytes })
    }

    /// If `new` rejects `text`, this puts a space before it and after each unmappable
    /// character. An encoder shifts for a space as it does for an unmappable character.
    fn generated(encoding: &'static Encoding, text: String) -> Written {
        Written::new(encoding, text.clone()).unwrap_or_else(|| {
            let (_, unmappables) = write_skipping(encoding, &text);
            let ends = Vec::from_iter(unmappables.iter().map(|range| range.end..range.end));
            let spaced = Vec::from_iter(between(&ends, &text)).join(" ");
            Written::new(encoding, [" ", &spaced].concat()).expect("the text is consistent")
        })
    }
}

/// The finished stream of `text`, and the unmappable characters that were skipped to write it.
fn write_skipping(encoding: &'static Encoding, text: &str) -> (Vec<u8>, Vec<Range<usize>>) {
    let (sender, unmappables) = mpsc::channel();
    let mut writer = EncodeWriter::new(Vec::new(), encoding).on_unmappable(move |error| {
        let start = error.offset() as usize;
        sender.send(start..start + error.character().len_utf8()).ok().map(|()| "".into())
    });
    let bytes = writer.write_str(text).and_then(|()| writer.finish());
    (bytes.expect("writing to a `Vec` cannot fail"), unmappables.try_iter().collect())
}

/// The parts of `text` before, between and after `ranges`.
fn between<'a>(ranges: &'a [Range<usize>], text: &'a str) -> impl Iterator<Item = &'a str> {
    let starts = [0].into_iter().chain(ranges.iter().map(|range| range.end));
    let ends = ranges.iter().map(|range| range.start).chain([text.len()]);
    starts.zip(ends).map(|(start, end)| &text[start..end])
}
