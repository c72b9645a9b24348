//! Prints a mainframe data set of fixed-length records, a line for each.
//!
//! ```sh
//! cargo run --example records -- ibm273 40 examples/data/customers.ibm273
//! ```

use std::error::Error;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::num::NonZero;
use std::process::ExitCode;

use legacy_utf::Encoding;

const USAGE: &str = "usage: records CODE-PAGE RECORD-LENGTH FILE";

/// Writes each record of `input` as a line, padding and all.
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
                return Err(io::Error::new(io::ErrorKind::UnexpectedEof, cause));
            }
            _ => offset += len.get(),
        }
        // A packed or binary field may hold the byte of a line end, which must not split the line.
        let (text, _) = page.decode_without_bom_handling(&record);
        writeln!(output, "{}", text.replace(char::is_control, "\u{FFFD}"))?;
    }
}

fn run(args: &[OsString]) -> Result<(), Box<dyn Error>> {
    let [label, len, path] = args else { return Err(USAGE.into()) };
    let page = Encoding::for_label(label.as_encoded_bytes()).filter(|page| page.is_single_byte());
    let page = page.ok_or_else(|| format!("{}: no such code page", label.display()))?;
    let len = len
        .to_string_lossy()
        .parse()
        .map_err(|_| format!("{}: a record length is a number from 1 up", len.display()))?;
    let mut output = BufWriter::new(io::stdout().lock());
    let printed =
        File::open(path).and_then(|file| print(page, len, BufReader::new(file), &mut output));
    match output.flush().and(printed) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("{}: {error}", path.display()).into())
        }
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    run(&Vec::from_iter(std::env::args_os().skip(1))).map_or_else(
        |error| {
            eprintln!("records: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
