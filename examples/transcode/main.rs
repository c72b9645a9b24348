//! Converts files from one encoding to another, as `iconv` does. The manual is `docs/transcode.md`.

#[cfg(unix)]
mod access;
mod advice;
mod convert;
pub mod differences;
mod feature;
mod input;
mod latin_1;
mod line_ends;
mod options;
mod output;
mod same_file;
mod sample;
mod sink;

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;

use self::convert::Converter;
use self::options::{Options, Request};
use self::output::OutputFile;
pub use self::same_file::Streams;

/// Adds to an error the place where it arose.
fn at(place: &str) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{place}: {error}"))
}

/// Writes a remark about the file `name`.
fn say(stderr: &mut dyn Write, name: &str, remark: &str) {
    // A closed standard error is no reason to stop converting.
    let _ = writeln!(stderr, "transcode: {name}: {remark}");
}

fn convert_all(
    options: &Options,
    stdin: &mut dyn Read,
    (output_name, output): (&str, &mut dyn Write),
    stderr: &mut dyn Write,
) -> io::Result<()> {
    let mut converter = Converter::new(options, output_name, output, stderr);
    for path in &options.files {
        match &*path.to_string_lossy() {
            "-" => converter.convert("standard input", stdin)?,
            name => converter.convert(name, &mut File::open(path).map_err(at(name))?)?,
        }
    }
    converter.finish()
}

fn transcode(
    options: &Options,
    streams: &Streams,
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> io::Result<()> {
    let Some(path) = &options.output else {
        same_file::reject(options, streams, streams.stdout.as_ref())?;
        return convert_all(options, stdin, ("standard output", stdout), stderr);
    };
    let name = &*path.to_string_lossy();
    let mut output = OutputFile::open(path).map_err(at(name))?;
    same_file::reject(options, streams, output.file.metadata().ok().as_ref())?;
    convert_all(options, stdin, (name, &mut output.file), stderr)?;
    if let Some(warning) = output.keep().map_err(at(name))?.filter(|_| !options.silent) {
        say(stderr, name, &warning);
    }
    Ok(())
}

/// The whole program, apart from the process around it. Returns its exit status.
pub fn run_on(
    streams: &Streams,
    args: lexopt::Parser,
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> u8 {
    let result = match options::parse(args) {
        Ok(Request::Print(text)) => writeln!(stdout, "{text}"),
        Ok(Request::Convert(options)) => transcode(&options, streams, stdin, stdout, stderr),
        Err(usage) => Err(io::Error::other(usage)),
    };
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            // If standard error is closed too, the status still reports the failure.
            let _ = writeln!(stderr, "transcode: {error}");
            1
        }
        _ => 0,
    }
}

/// As `run_on`, for streams that are not files.
#[cfg(test)]
pub fn run(
    args: lexopt::Parser,
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> u8 {
    run_on(&Streams::default(), args, stdin, stdout, stderr)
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

fn main() -> ExitCode {
    let (input, mut output) = (as_file(io::stdin()), as_file(io::stdout()));
    let [stdin, stdout] = [&input, &output].map(|file| file.as_ref()?.metadata().ok());
    let output: &mut dyn Write = match &mut output {
        Some(file) => file,
        None => &mut io::stdout().lock(),
    };
    let (streams, args) = (Streams { stdin, stdout }, lexopt::Parser::from_env());
    run_on(&streams, args, &mut io::stdin().lock(), output, &mut io::stderr()).into()
}
