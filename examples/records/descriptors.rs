//! Reads variable-length records.
//!
//! A record descriptor word (RDW) is a big-endian length of two bytes, then two zero bytes. The
//! length includes the word itself. A block descriptor word (BDW) has the same form, unless its top
//! bit is set: then the other 31 bits are the length.

use std::io::{self, ErrorKind, Read};

pub const WORD_LEN: usize = 4;

/// The bit that marks an extended BDW.
const EXTENDED: u32 = 1 << 31;

pub struct Reader<R> {
    input: R,
    /// How many bytes have been read.
    offset: u64,
    /// The offset at which the current block ends, or `None` if the file has no BDWs.
    block_end: Option<u64>,
    /// The bytes that were read last.
    buffer: Vec<u8>,
}

fn truncated(what: &str, offset: u64, found: usize, len: usize) -> io::Error {
    let cause = format!("the {what} at byte offset {offset} has {found} of {len} bytes");
    io::Error::new(ErrorKind::UnexpectedEof, cause)
}

fn invalid(what: &str, offset: u64, word: [u8; WORD_LEN], problem: &str) -> io::Error {
    let bytes = word.map(|byte| format!("{byte:02X}")).join(" ");
    let cause = format!("the {what} at byte offset {offset} is {bytes}, {problem}");
    io::Error::new(ErrorKind::InvalidData, cause)
}

impl<R: Read> Reader<R> {
    pub fn unblocked(input: R) -> Reader<R> {
        Reader { input, offset: 0, block_end: None, buffer: Vec::new() }
    }

    pub fn blocked(input: R) -> Reader<R> {
        Reader { block_end: Some(0), ..Reader::unblocked(input) }
    }

    /// The next record without its RDW, or `None` at the end of the input.
    ///
    /// The error's kind is `UnexpectedEof` for truncated input, and `InvalidData` for a bad word.
    pub fn next_record(&mut self) -> io::Result<Option<&[u8]>> {
        const RDW: &str = "record descriptor word";
        if self.block_end == Some(self.offset) && !self.start_block()? {
            return Ok(None);
        }
        let start = self.offset;
        let room = self.block_end.map(|end| end - start);
        let Some(word) = self.read_word(RDW)? else {
            let Some(room) = room else { return Ok(None) };
            let cause =
                format!("the last block is truncated at byte offset {start}, {room} bytes early");
            return Err(io::Error::new(ErrorKind::UnexpectedEof, cause));
        };
        let len = usize::from(u16::from_be_bytes([word[0], word[1]]));
        let problem = match word {
            _ if len < WORD_LEN => Some("whose length is less than 4"),
            [_, _, 1..=3, 0] => Some("which marks a spanned record, and those are not supported"),
            _ if word[2..] != [0, 0] => Some("which does not end in two zero bytes"),
            _ if room.is_some_and(|room| len as u64 > room) => {
                Some("whose length goes past the end of its block")
            }
            _ => None,
        };
        if let Some(problem) = problem {
            return Err(invalid(RDW, start, word, problem));
        }
        match WORD_LEN + self.read(len - WORD_LEN)? {
            found if found < len => Err(truncated("record", start, found, len)),
            _ => Ok(Some(&self.buffer)),
        }
    }

    /// Reads a BDW. Returns false at the end of the input.
    fn start_block(&mut self) -> io::Result<bool> {
        const BDW: &str = "block descriptor word";
        let start = self.offset;
        let Some(word) = self.read_word(BDW)? else { return Ok(false) };
        let len = match (u32::from_be_bytes(word), word) {
            (extended @ EXTENDED.., _) => extended - EXTENDED,
            (_, [high, low, 0, 0]) => u16::from_be_bytes([high, low]).into(),
            _ => return Err(invalid(BDW, start, word, "which does not end in two zero bytes")),
        };
        if len < 2 * WORD_LEN as u32 {
            return Err(invalid(BDW, start, word, "whose length is less than 8"));
        }
        self.block_end = Some(start + u64::from(len));
        Ok(true)
    }

    fn read_word(&mut self, what: &str) -> io::Result<Option<[u8; WORD_LEN]>> {
        let start = self.offset;
        match self.read(WORD_LEN)? {
            found @ 1..WORD_LEN => Err(truncated(what, start, found, WORD_LEN)),
            _ => Ok(self.buffer.first_chunk().copied()),
        }
    }

    /// Replaces the buffer's contents with the next `len` bytes, or with all that are left.
    fn read(&mut self, len: usize) -> io::Result<usize> {
        self.buffer.clear();
        let found = self.input.by_ref().take(len as u64).read_to_end(&mut self.buffer)?;
        self.offset += found as u64;
        Ok(found)
    }
}
