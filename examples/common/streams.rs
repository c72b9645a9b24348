//! The standard streams and the input files of a command.

use std::fs::{File, Metadata};
use std::io::{self, Read, Write};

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

/// Fails if `input` is the file `output`, which would grow for as long as it is read.
pub fn reject_same_file(input: Option<&Metadata>, output: Option<&Metadata>) -> io::Result<()> {
    match input.zip(output) {
        Some((input, output)) if is_same_regular_file(input, output) => {
            Err(io::Error::other("the input is the same file as the output"))
        }
        _ => Ok(()),
    }
}

/// A standard stream as a file, which has metadata and no line buffer.
#[cfg(unix)]
fn as_file(stream: impl std::os::fd::AsFd) -> Option<File> {
    stream.as_fd().try_clone_to_owned().ok().map(File::from)
}

/// The console of Windows needs the standard library's own handling of text.
#[cfg(not(unix))]
fn as_file<T>(_stream: T) -> Option<File> {
    None
}

/// Calls `command` with the standard input and output of this process.
pub fn with_standard<T>(command: impl FnOnce(&Streams, &mut dyn Read, &mut dyn Write) -> T) -> T {
    let (input, mut output) = (as_file(io::stdin()), as_file(io::stdout()));
    let [stdin, stdout] = [&input, &output].map(|file| file.as_ref()?.metadata().ok());
    let output: &mut dyn Write = match &mut output {
        Some(file) => file,
        None => &mut io::stdout().lock(),
    };
    command(&Streams { stdin, stdout }, &mut io::stdin().lock(), output)
}
