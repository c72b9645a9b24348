//! The standard streams and the input files of a command.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::Path;

/// What the standard streams are open on, where that is known.
#[derive(Debug, Default)]
pub struct Streams {
    /// The file of standard input.
    pub stdin: Option<Metadata>,
    /// The file of standard output.
    pub stdout: Option<Metadata>,
}

impl Streams {
    /// Whether the process seems to have started with its standard input closed.
    ///
    /// Rust's runtime then opens `/dev/null` for reading and writing in its place, where a shell's
    /// `</dev/null` opens it only for reading. Some programs pass such a descriptor on purpose, so
    /// this is a reason to stop only where going on would destroy data.
    #[allow(dead_code, reason = "`records` replaces no file")]
    pub fn is_stdin_closed(&self) -> bool {
        let null = fs::metadata("/dev/null").ok();
        self.stdin.as_ref().zip(null).is_some_and(|(stdin, null)| is_same_file(stdin, &null))
            && as_file(io::stdin()).is_some_and(|mut null| null.write_all(&[0]).is_ok())
    }
}

#[cfg(unix)]
fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// The standard library cannot identify a file on other systems.
#[cfg(not(unix))]
fn is_same_file(_: &Metadata, _: &Metadata) -> bool {
    false
}

/// Fails if `input` is the file `output`, which would grow for as long as it is read.
pub fn reject_same_file(input: Option<&Metadata>, output: Option<&Metadata>) -> io::Result<()> {
    match input.zip(output) {
        Some((input, output)) if input.is_file() && is_same_file(input, output) => {
            Err(io::Error::other("the input is the same file as the output"))
        }
        _ => Ok(()),
    }
}

/// Opens an input file. A folder is an error at once, although Unix lets one be opened.
pub fn open(path: &Path) -> io::Result<File> {
    let mut file = File::open(path)?;
    if file.metadata()?.is_dir() {
        file.read_exact(&mut [0])?;
    }
    Ok(file)
}

/// A standard stream as a file. It has metadata and no line buffer, and it reports a descriptor that
/// is open only in the other direction, which `Stdin` takes for empty and `Stdout` for written.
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
    let (mut input, mut output) = (as_file(io::stdin()), as_file(io::stdout()));
    let [stdin, stdout] = [&input, &output].map(|file| file.as_ref()?.metadata().ok());
    let input: &mut dyn Read = match &mut input {
        Some(file) => file,
        None => &mut io::stdin().lock(),
    };
    let output: &mut dyn Write = match &mut output {
        Some(file) => file,
        None => &mut io::stdout().lock(),
    };
    command(&Streams { stdin, stdout }, input, output)
}
