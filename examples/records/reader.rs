//! Reads the records of a file in a given layout.
//!
//! A record descriptor word (RDW) is a big-endian length of two bytes, then two zero bytes. The
//! length includes the word itself. A block descriptor word (BDW) has the same form, unless its top
//! bit is set: then the other 31 bits are the length. A spanned record is split into segments, and
//! the third byte of each one's descriptor word says which part of the record it is.

use std::io::{self, ErrorKind, Read};

use super::layout::{Layout, MAX_RECORD_LEN};
use super::prefix::{self, IS_CONTINUATION, IS_CONTINUED, Prefix};

pub const WORD_LEN: usize = 4;

/// The bit that marks an extended BDW.
const EXTENDED: u32 = 1 << 31;

pub struct Reader<R> {
    input: R,
    layout: Layout,
    /// The offset in the file of the next byte of `input`.
    offset: u64,
    /// The offset at which the current block ends.
    block_end: u64,
    record: Vec<u8>,
}

/// A length prefix or a descriptor word, as it stands in the file.
struct Word {
    name: &'static str,
    offset: u64,
    bytes: [u8; prefix::MAX_SIZE],
    size: usize,
}

impl Word {
    fn invalid(&self, problem: &str) -> io::Error {
        let Word { name, offset, bytes, size } = self;
        let bytes = bytes.map(|byte| format!("{byte:02X}"))[..*size].join(" ");
        let cause = format!("the {name} at byte offset {offset} is {bytes}, {problem}");
        io::Error::new(ErrorKind::InvalidData, cause)
    }
}

/// A record, or a part of a spanned one.
pub struct Segment {
    word: Word,
    control: u8,
}

fn truncated(what: &str, offset: u64, found: u64, len: u64) -> io::Error {
    let cause = format!("the {what} at byte offset {offset} has {found} of {len} bytes");
    io::Error::new(ErrorKind::UnexpectedEof, cause)
}

impl<R: Read> Reader<R> {
    /// `input` starts at `offset` in its file.
    pub fn new(input: R, layout: Layout, offset: u64) -> Reader<R> {
        Reader { input, layout, offset, block_end: offset, record: Vec::new() }
    }

    /// The next record without its length, or `None` at the end of the input.
    ///
    /// The error's kind is `UnexpectedEof` for truncated input, and `InvalidData` for a bad word.
    pub fn next_record(&mut self) -> io::Result<Option<&[u8]>> {
        self.record.clear();
        let start = self.offset;
        let is_found = match self.layout {
            Layout::Fixed(len) => match self.read_data(len.get())? {
                0 => false,
                found if found < len.get() => {
                    return Err(truncated("record", start, found, len.get()));
                }
                _ => true,
            },
            _ => self.join_segments()?,
        };
        Ok(is_found.then_some(&self.record))
    }

    /// Reads the segments of one record. Returns false at the end of the input.
    fn join_segments(&mut self) -> io::Result<bool> {
        let Some(Segment { word: first, mut control }) = self.next_segment()? else {
            return Ok(false);
        };
        if control & IS_CONTINUATION != 0 {
            return Err(first.invalid("which continues a spanned record that never started"));
        }
        while control & IS_CONTINUED != 0 {
            let Some(next) = self.next_segment()? else {
                let error = first.invalid("which starts a spanned record that never ends");
                return Err(io::Error::new(ErrorKind::UnexpectedEof, error));
            };
            control = next.control;
            if control & IS_CONTINUATION == 0 {
                return Err(next.word.invalid(&format!(
                    "which does not continue the spanned record at byte offset {}",
                    first.offset
                )));
            }
        }
        Ok(true)
    }

    /// Appends the next segment to the record, whether or not it belongs there.
    pub fn next_segment(&mut self) -> io::Result<Option<Segment>> {
        let (prefix, name) = match self.layout {
            Layout::Prefixed(prefix) if prefix != Prefix::RDW => (prefix, "length prefix"),
            _ => (Prefix::RDW, "record descriptor word"),
        };
        let is_blocked = self.layout == Layout::Blocked;
        if is_blocked && self.block_end == self.offset && !self.start_block()? {
            return Ok(None);
        }
        let (start, size) = (self.offset, prefix.size());
        let room = is_blocked.then(|| self.block_end - start);
        let Some(word) = self.read_word(name, size)? else {
            let Some(room) = room else { return Ok(None) };
            let cause =
                format!("the last block is truncated at byte offset {start}, {room} bytes early");
            return Err(io::Error::new(ErrorKind::UnexpectedEof, cause));
        };
        let control = prefix.control(&word.bytes[..size]);
        let len = prefix.data_len(&word.bytes[..size]).map_err(|problem| word.invalid(&problem))?;
        if len > MAX_RECORD_LEN - self.record.len() as u64 {
            let problem =
                format!("which takes its record past the limit of {MAX_RECORD_LEN} bytes");
            return Err(word.invalid(&problem));
        }
        let size = size as u64;
        if room.is_some_and(|room| size + len > room) {
            return Err(word.invalid("whose length goes past the end of its block"));
        }
        match self.read_data(len)? {
            found if found < len => Err(truncated("record", start, size + found, size + len)),
            _ => Ok(Some(Segment { word, control })),
        }
    }

    /// Reads a BDW. Returns false at the end of the input.
    fn start_block(&mut self) -> io::Result<bool> {
        let Some(word) = self.read_word("block descriptor word", WORD_LEN)? else {
            return Ok(false);
        };
        let [a, b, c, d, ..] = word.bytes;
        let len = match u32::from_be_bytes([a, b, c, d]) {
            extended @ EXTENDED.. => extended - EXTENDED,
            _ if [c, d] == [0, 0] => u16::from_be_bytes([a, b]).into(),
            _ => return Err(word.invalid("which does not end in two zero bytes")),
        };
        if len < 2 * WORD_LEN as u32 {
            return Err(word.invalid("whose length is less than 8"));
        }
        self.block_end = word.offset + u64::from(len);
        Ok(true)
    }

    fn read_word(&mut self, name: &'static str, size: usize) -> io::Result<Option<Word>> {
        let (offset, kept) = (self.offset, self.record.len());
        match self.read_data(size as u64)? {
            0 => Ok(None),
            found if found < size as u64 => Err(truncated(name, offset, found, size as u64)),
            _ => {
                let mut bytes = [0; prefix::MAX_SIZE];
                bytes[..size].copy_from_slice(self.record.drain(kept..).as_slice());
                Ok(Some(Word { name, offset, bytes, size }))
            }
        }
    }

    /// Appends to the record the next `len` bytes, or all that are left.
    fn read_data(&mut self, len: u64) -> io::Result<u64> {
        let found = self.input.by_ref().take(len).read_to_end(&mut self.record)? as u64;
        self.offset += found;
        Ok(found)
    }
}
