//! Lists every malformed sequence in a file, with its offset. The status is 1 if there is any.
//!
//! ```sh
//! cargo run --example check -- utf-1 examples/data/greetings.utf-ebcdic
//! ```

use std::error::Error;
use std::fs::File;
use std::io::{self, Write};
use std::process::ExitCode;

use legacy_utf::{DecodeReaderBytesBuilder, Encoding, MalformedError};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    let [label, path] = &args[..] else {
        return Err("usage: check ENCODING FILE".into());
    };
    let encoding = Encoding::for_label(label.as_encoded_bytes()).ok_or("unknown encoding")?;
    let mut reader = DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding))
        .strict(true)
        .build(File::open(path)?);

    // After a malformed sequence, a strict reader goes on with the next byte.
    while let Err(error) = io::copy(&mut reader, &mut io::sink()) {
        let error: MalformedError = error.downcast()?;
        writeln!(
            io::stdout(),
            "offset {}, length {}: {}",
            error.offset(),
            error.len(),
            error.kind()
        )?;
    }
    Ok(if reader.had_errors() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
