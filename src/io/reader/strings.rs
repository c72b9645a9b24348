//! `read_line` and `read_to_string`, without validating what a decoder has just written.
//!
//! Both do exactly what std's default methods do. If the text turns out to have bytes that passed
//! through, or starts within a character, they leave all of the call to those methods.

use std::io::{self, BufRead, ErrorKind, Read};
use std::string::String;
use std::task::Poll;

use super::DecodeReaderBytes;
use super::blocking::expect_ready;
use crate::decoder::TextBuffer;
use crate::run::len_before_byte;

/// `read_to_string` decodes into this many bytes of the stack, because it must not allocate a stage.
const CHUNK_LEN: usize = 16 * 1024;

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

impl<R: Read, B: AsMut<[u8]>> DecodeReaderBytes<R, B> {
    #[inline]
    pub(super) fn append_line(&mut self, line: &mut String) -> io::Result<usize> {
        let start = line.len();
        loop {
            match self.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
                Ok([]) => return Ok(line.len() - start),
                Ok(_) => {}
            }
            let Some(text) = self.staged.stage.text() else {
                if line.len() == start {
                    return Plain(self).read_line(line);
                }
                return line.split_off(start).as_bytes().chain(Plain(self)).read_line(line);
            };
            let line_feed = len_before_byte(text.as_bytes(), b'\n');
            let (len, is_whole) = (text.len().min(line_feed + 1), line_feed < text.len());
            line.push_str(&text[..len]);
            self.consume(len);
            if is_whole {
                return Ok(line.len() - start);
            }
        }
    }

    pub(super) fn append_rest(&mut self, all: &mut String) -> io::Result<usize> {
        let (start, staged) = (all.len(), &mut self.staged);
        if staged.stage.len() > 0 {
            let Some(text) = staged.stage.text() else { return Plain(self).read_to_string(all) };
            all.push_str(text);
            staged.stage.clear();
        }
        staged.check_position()?;
        let mut chunk = TextBuffer::new([0; CHUNK_LEN]);
        loop {
            let mut source = |bytes: &mut [u8]| Poll::Ready(self.inner.read(bytes));
            match expect_ready(self.staged.transcoder.poll_text(&mut source, &mut chunk)) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
                Ok(()) if chunk.len() == 0 => return Ok(all.len() - start),
                Ok(()) => {}
            }
            let Some(text) = chunk.text() else {
                let earlier = all.split_off(start);
                let mut whole = earlier.as_bytes().chain(chunk.bytes()).chain(Plain(self));
                return whole.read_to_string(all);
            };
            all.try_reserve(text.len())?;
            all.push_str(text);
        }
    }
}
