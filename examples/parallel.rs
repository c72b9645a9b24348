//! Splits a file at character boundaries, and decodes the parts on several threads.
//!
//! ```sh
//! cargo run --release --example parallel -- utf-ebcdic examples/data/greetings.utf-ebcdic
//! ```

use std::borrow::Cow;
use std::error::Error;
use std::io::{self, Write};
use std::{fs, thread};

use legacy_utf::{Encoding, Format};

/// Splits `bytes` into at most `count` parts of similar size. None starts inside a sequence.
fn split(format: Format, mut bytes: &[u8], count: usize) -> Vec<&[u8]> {
    let size = bytes.len().div_ceil(count);
    let mut parts = Vec::new();
    while !bytes.is_empty() {
        let boundary = bytes.get(size..).and_then(|rest| format.next_boundary(rest));
        let (part, rest) = bytes.split_at(boundary.map_or(bytes.len(), |offset| size + offset));
        parts.push(part);
        bytes = rest;
    }
    parts
}

/// Returns the text that `decode_with_bom_removal` gives, in parts. Returns `None` unless `encoding`
/// is UTF-1, FSS-UTF or UTF-EBCDIC.
pub fn decode<'a>(
    encoding: &'static Encoding,
    bytes: &'a [u8],
    threads: usize,
) -> Option<Vec<Cow<'a, str>>> {
    let parts = split(encoding.format()?, bytes, threads);
    thread::scope(|scope| {
        let spawn = |(index, part)| {
            // Only the file's first character can be a signature.
            scope.spawn(move || match index {
                0 => encoding.decode_with_bom_removal(part).0,
                _ => encoding.decode_without_bom_handling(part).0,
            })
        };
        let running: Vec<_> = parts.into_iter().enumerate().map(spawn).collect();
        Some(running.into_iter().map(|thread| thread.join().unwrap()).collect())
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    let [label, path] = &args[..] else {
        return Err("usage: parallel ENCODING FILE".into());
    };
    let encoding = Encoding::for_label(label.as_encoded_bytes()).ok_or("unknown encoding")?;
    let bytes = fs::read(path)?;
    let parts = decode(encoding, &bytes, thread::available_parallelism()?.get())
        .ok_or("only UTF-1, FSS-UTF and UTF-EBCDIC can be split")?;
    for text in parts {
        io::stdout().write_all(text.as_bytes())?;
    }
    Ok(io::stdout().flush()?)
}
