//! Finds an input that is also the output, which would grow for as long as it is read.

use std::fs::{self, Metadata};
use std::io;

use super::at;
use super::options::Options;

/// What the standard streams are open on, where that is known.
#[derive(Debug, Default)]
pub struct Streams {
    /// The file of standard input.
    pub stdin: Option<Metadata>,
    /// The file of standard output.
    pub stdout: Option<Metadata>,
}

#[cfg(unix)]
fn is_same_regular_file(a: &Metadata, b: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    a.is_file() && (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// The standard library cannot identify a file on other systems.
#[cfg(not(unix))]
fn is_same_regular_file(_: &Metadata, _: &Metadata) -> bool {
    false
}

/// Fails if one of the inputs is the file `output`.
pub fn reject(options: &Options, streams: &Streams, output: Option<&Metadata>) -> io::Result<()> {
    let Some(output) = output else { return Ok(()) };
    for path in &options.files {
        let (name, input) = match path.to_string_lossy() {
            name if name == "-" => ("standard input".into(), streams.stdin.clone()),
            name => (name, fs::metadata(path).ok()),
        };
        if input.is_some_and(|input| is_same_regular_file(&input, output)) {
            let cause =
                "the input is the same file as the output; -o FILE converts a file in place";
            return Err(at(&name)(io::Error::other(cause)));
        }
    }
    Ok(())
}
