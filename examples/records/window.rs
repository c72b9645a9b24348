//! The records that have been read ahead, so that their code page can be judged.

use std::io::{self, Read};
use std::ops::Range;

use super::common::EBCDIC_SPACE;
use super::reader::Reader;

const WINDOW_LEN: usize = 1 << 20;

#[derive(Clone, Default)]
pub struct Window {
    /// The records, each followed by a space that keeps its last word from the next one's first.
    pub bytes: Vec<u8>,
    /// Where in `bytes` each record ends, with its space.
    ends: Vec<usize>,
}

impl Window {
    /// Reads until the window is full. Returns false if the input ends before that.
    pub fn fill(&mut self, reader: &mut Reader<impl Read>) -> io::Result<bool> {
        while self.bytes.len() < WINDOW_LEN {
            let Some(record) = reader.next_record()? else { return Ok(false) };
            self.bytes.extend(record);
            self.bytes.push(EBCDIC_SPACE);
            self.ends.push(self.bytes.len());
        }
        Ok(true)
    }

    /// Where each record is in `bytes`.
    pub fn records(&self) -> impl Iterator<Item = Range<usize>> {
        [0].iter().chain(&self.ends).zip(&self.ends).map(|(&start, &end)| start..end - 1)
    }

    /// The end of the record that is in the middle of a full window.
    pub fn middle(&self) -> usize {
        self.ends[self.ends.partition_point(|&end| end < WINDOW_LEN / 2)]
    }

    /// Removes the records in the first `len` bytes.
    pub fn advance(&mut self, len: usize) {
        self.bytes.drain(..len);
        self.ends.retain(|&end| end > len);
        self.ends.iter_mut().for_each(|end| *end -= len);
    }
}
