//! Writes records as lines of UTF-8.

use std::io::{self, ErrorKind, Read, Write};
use std::num::NonZero;

use legacy_utf::Encoding;

use super::descriptors;

/// Each record gets a new decoder, so a double-byte page starts it in single-byte mode.
fn print_line(page: &'static Encoding, record: &[u8], output: &mut impl Write) -> io::Result<()> {
    let (text, _) = page.decode_without_bom_handling(record);
    // A packed or binary field may hold the byte of a line end, which must not split the line.
    writeln!(output, "{}", text.replace(char::is_control, "\u{FFFD}"))
}

/// Writes each fixed-length record of `input` as a line, including its padding.
pub fn print(
    page: &'static Encoding,
    len: NonZero<u64>,
    mut input: impl Read,
    output: &mut impl Write,
) -> io::Result<()> {
    let (mut record, mut offset) = (Vec::new(), 0);
    loop {
        record.clear();
        match input.by_ref().take(len.get()).read_to_end(&mut record)? as u64 {
            0 => return Ok(()),
            short if short < len.get() => {
                let cause =
                    format!("the record at byte offset {offset} has {short} of {len} bytes");
                return Err(io::Error::new(ErrorKind::UnexpectedEof, cause));
            }
            _ => offset += len.get(),
        }
        print_line(page, &record, output)?;
    }
}

/// Writes each variable-length record as a line, without its descriptor word.
pub fn print_all(
    page: &'static Encoding,
    mut records: descriptors::Reader<impl Read>,
    output: &mut impl Write,
) -> io::Result<()> {
    while let Some(record) = records.next_record()? {
        print_line(page, record, output)?;
    }
    Ok(())
}
