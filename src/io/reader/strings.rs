//! `read_line` and `read_to_string`, without validating what a decoder has just written.
//!
//! Both do exactly what std's default methods do. If the text turns out not to be valid, or a buffer
//! of it starts or ends within a character, they leave all of the call to those methods.

use std::io::{self, BufRead, ErrorKind, Read};
use std::string::String;
use std::vec::Vec;

use crate::decoder::{Output, TextBuffer};
use crate::run::len_before_byte;

/// `read_to_string` decodes into this many bytes of the stack, because it must not allocate a stage.
const CHUNK_LEN: usize = 16 * 1024;

/// A reader that shows its text as a `TextBuffer`.
pub(super) trait ReadText: BufRead {
    /// What `fill_buf` shows.
    fn stage(&mut self) -> &mut TextBuffer<Vec<u8>>;

    fn passes_through(&self) -> bool;

    /// Puts some of the text after the stage into `dst`, or none at the end of the stream.
    fn read_text(&mut self, dst: &mut Output) -> io::Result<()>;
}

/// A reader with none of its overrides.
struct Plain<'a, R>(&'a mut R);

impl<R: Read> Read for Plain<'_, R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.0.read(buf)
    }
}

impl<R: BufRead> BufRead for Plain<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.0.consume(amount);
    }
}

#[inline]
pub(super) fn append_line(reader: &mut impl ReadText, line: &mut String) -> io::Result<usize> {
    let start = line.len();
    loop {
        let text = reader.stage().text();
        if text.is_empty() {
            if reader.stage().len() > 0 {
                return line.split_off(start).as_bytes().chain(Plain(reader)).read_line(line);
            }
            match reader.fill_buf() {
                Err(error) if error.kind() != ErrorKind::Interrupted => return Err(error),
                Ok([]) => return Ok(line.len() - start),
                _ => continue,
            }
        }
        let line_feed = len_before_byte(text.as_bytes(), b'\n');
        let (len, is_whole) = (text.len().min(line_feed + 1), line_feed < text.len());
        line.push_str(&text[..len]);
        reader.consume(len);
        if is_whole {
            return Ok(line.len() - start);
        }
    }
}

pub(super) fn append_rest(reader: &mut impl ReadText, all: &mut String) -> io::Result<usize> {
    // Bytes that pass through are best left to std, which reads them straight into the string.
    let (start, passes_through, stage) = (all.len(), reader.passes_through(), reader.stage());
    if stage.len() > 0 && (passes_through || stage.text().len() < stage.len()) {
        return Plain(reader).read_to_string(all);
    }
    all.push_str(stage.text());
    stage.clear();
    let mut chunk = TextBuffer::new([0; CHUNK_LEN]);
    loop {
        match reader.read_text(&mut chunk) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
            Ok(()) if chunk.len() == 0 => return Ok(all.len() - start),
            Ok(()) => {}
        }
        if reader.passes_through() || chunk.text().len() < chunk.len() {
            let earlier = all.split_off(start);
            let mut whole = earlier.as_bytes().chain(chunk.bytes()).chain(Plain(reader));
            return whole.read_to_string(all);
        }
        all.try_reserve(chunk.len())?;
        all.push_str(chunk.text());
    }
}
