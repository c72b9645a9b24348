//! Writes records as lines of UTF-8.

use std::io::{self, Read, Write};

use legacy_utf::Encoding;

use super::Failure;
use super::reader::Reader;

pub struct Lines<W> {
    pub output: W,
    /// Whether the spaces at the end of a record are dropped.
    pub trims: bool,
}

impl<W: Write> Lines<W> {
    /// Each record gets a new decoder, so a double-byte page starts it in single-byte mode.
    pub fn print(&mut self, page: &'static Encoding, record: &[u8]) -> Result<(), Failure> {
        let (text, _) = page.decode_with_bom_removal(record);
        let text = if self.trims { text.trim_end_matches(' ') } else { &text };
        self.write(text).map_err(Failure::Output)
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        // A packed or binary field may hold the byte of a line end, which must not split the line.
        for (index, run) in text.split(char::is_control).enumerate() {
            if index > 0 {
                self.output.write_all("\u{FFFD}".as_bytes())?;
            }
            self.output.write_all(run.as_bytes())?;
        }
        self.output.write_all(b"\n")
    }

    pub fn print_all(
        &mut self,
        page: &'static Encoding,
        mut records: Reader<impl Read>,
    ) -> Result<(), Failure> {
        while let Some(record) = records.next_record()? {
            self.print(page, record)?;
        }
        Ok(())
    }
}
