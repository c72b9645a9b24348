//! Splits a stream into chunks, and reads them.

pub(super) mod delimiters;
pub(super) mod interruptions;
pub(super) mod shrink;

use std::fmt;
use std::io::{self, Read};
use std::iter;
use std::ops::Range;
use std::sync::Arc;
use std::vec::Vec;

use crate::differential::random::Random;

/// The offsets at which one chunk ends and the next starts.
///
/// They increase strictly, and neither end of the stream is among them, so no chunk is empty.
#[derive(Clone)]
pub(crate) struct Boundaries(Arc<[usize]>);

impl Boundaries {
    /// Takes those of `offsets`, which must be sorted, that are inside a stream of `len` bytes.
    pub(crate) fn new(offsets: impl Iterator<Item = usize>, len: usize) -> Boundaries {
        let mut inside = Vec::from_iter(offsets.take_while(|&offset| offset < len));
        inside.retain(|&offset| offset > 0);
        inside.dedup();
        Boundaries(inside.into())
    }

    /// Boundaries for a stream of `len` bytes. Small chunks find state that is lost between calls,
    /// and large ones find buffers that overflow.
    pub(crate) fn arbitrary(
        random: &mut Random,
        len: usize,
        inside_delimiters: impl Iterator<Item = usize>,
    ) -> Boundaries {
        match random.within(0..10) {
            // One chunk.
            0 | 1 => Boundaries::new(iter::empty(), len),
            // Two chunks, of which the second may be only the end of the last sequence.
            2 => {
                let anywhere = random.within(0..len + 1);
                Boundaries::new(iter::once(random.pick(&[anywhere, len.saturating_sub(1)])), len)
            }
            // Chunks of one size, as from a file.
            3 | 4 => {
                let sizes = [1, 1, 2, 3, 16, 1024, 4096, 8192];
                let fitting = sizes.partition_point(|&size| size == 1 || size < len);
                Boundaries::new((0..len).step_by(random.pick(&sizes[..fitting])), len)
            }
            // Chunks that end only inside delimiters, so that those alone are split.
            5 | 6 => Boundaries::new(inside_delimiters.filter(|_| random.one_in(2)), len),
            // Chunks of many sizes, as from a socket.
            _ => {
                let longest = random.pick(&[3, 8, 64, len / 2 + 1]);
                let next = |offset: &usize| Some(offset + random.within(1..longest + 1));
                Boundaries::new(iter::successors(Some(0), next), len)
            }
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    /// The chunks of the stream of `len` bytes that these boundaries were made for.
    pub(crate) fn ranges(&self, len: usize) -> impl Iterator<Item = Range<usize>> {
        let starts = iter::once(0).chain(self.0.iter().copied());
        let ends = self.0.iter().copied().chain((len > 0).then_some(len));
        starts.zip(ends).map(|(start, end)| start..end)
    }

    /// These boundaries, each moved back to the start of the character of `text` that it is in.
    pub(crate) fn between_characters(&self, text: &str) -> Boundaries {
        let start = |&offset: &usize| (0..=offset).rfind(|&at| text.is_char_boundary(at));
        Boundaries::new(self.0.iter().filter_map(start), text.len())
    }

    /// The boundaries for a stream of `len` bytes, which is this one after a signature. A chunk
    /// ends after each byte of the signature half of the time.
    pub(crate) fn after_signature(
        &self,
        random: &mut Random,
        signature_len: usize,
        len: usize,
    ) -> Boundaries {
        let new = (1..=signature_len).filter(|_| random.one_in(2));
        Boundaries::new(new.chain(self.0.iter().map(|offset| offset + signature_len)), len)
    }

    /// These boundaries, without the ones whose indices are in `run`.
    pub(crate) fn without(&self, run: Range<usize>) -> Boundaries {
        Boundaries([&self.0[..run.start], &self.0[run.end..]].concat().into())
    }

    /// The boundaries for `new`, which is `old` with a run of bytes from `start` on made shorter.
    ///
    /// Those after the run move with their bytes, so a character that was split stays split.
    pub(crate) fn after_edit(&self, old: &[u8], new: &[u8], start: usize) -> Boundaries {
        let backwards = old.iter().rev().zip(new.iter().skip(start).rev());
        let new_end = new.len() - backwards.take_while(|(old, new)| old == new).count();
        let removed = old.len() - new.len();
        let moved = |&offset: &usize| offset.saturating_sub(removed).max(offset.min(new_end));
        Boundaries::new(self.0.iter().map(moved), new.len())
    }
}

/// Returns at most one chunk for each `read`.
pub(crate) struct ChunkReader<'a, I> {
    /// What is left of the current chunk.
    current: &'a [u8],
    /// The chunks after it.
    later: I,
}

impl<I> ChunkReader<'_, I> {
    pub(crate) fn new(chunks: I) -> Self {
        ChunkReader { current: &[], later: chunks }
    }
}

impl<'a, I: Iterator<Item = &'a [u8]>> Read for ChunkReader<'a, I> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        if self.current.is_empty() {
            self.current = self.later.next().unwrap_or_default();
        }
        self.current.read(buf)
    }
}

/// Shows bytes as a byte string literal, all in hexadecimal.
pub(crate) struct ByteString<'a>(pub(crate) &'a [u8]);

impl fmt::Debug for ByteString<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("b\"")?;
        self.0.iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?;
        f.write_str("\"")
    }
}
