//! Converts files from one encoding to another, as `iconv` does. The manual is `docs/transcode.md`.

#[cfg(unix)]
mod access;
mod advice;
#[allow(clippy::duplicate_mod, reason = "the tests include both programs")]
#[path = "../common/mod.rs"]
mod common;
mod convert;
pub mod differences;
mod input;
mod latin_1;
mod line_ends;
mod losses;
mod options;
mod output;
mod position;
mod sample;
mod sink;
mod subset;

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;

use self::common::streams;
pub use self::common::streams::Streams;
use self::convert::Converter;
use self::options::{Options, Request};
use self::output::OutputFile;

/// Adds to an error the place where it arose.
fn at(place: &str) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{place}: {error}"))
}

/// Writes a remark about the file `name`.
fn say(stderr: &mut dyn Write, name: &str, remark: &str) {
    // A closed standard error is no reason to stop converting.
    let _ = writeln!(stderr, "transcode: {name}: {remark}");
}

/// Fails if one of the inputs is the file `output`.
fn reject_same_file(
    options: &Options,
    streams: &Streams,
    output: Option<&Metadata>,
) -> io::Result<()> {
    for path in &options.files {
        let (name, input) = match path.to_string_lossy() {
            name if name == "-" => ("standard input".into(), streams.stdin.clone()),
            name => (name, fs::metadata(path).ok()),
        };
        streams::reject_same_file(input.as_ref(), output).map_err(|error| {
            io::Error::other(format!("{name}: {error}; -o FILE converts a file in place"))
        })?;
    }
    Ok(())
}

/// Converts the inputs in turn. One that cannot be opened is reported, and sets `is_incomplete`.
fn convert_all(
    options: &Options,
    stdin: &mut dyn Read,
    (output_name, output): (&str, &mut dyn Write),
    stderr: &mut dyn Write,
    is_incomplete: &mut bool,
) -> io::Result<()> {
    let mut converter = Converter::new(options, output_name, output, stderr);
    for path in &options.files {
        match &*path.to_string_lossy() {
            "-" => converter.convert("standard input", stdin)?,
            name => match streams::open(path) {
                Ok(mut file) => converter.convert(name, &mut file)?,
                Err(error) => {
                    converter.skip(name, &error);
                    *is_incomplete = true;
                }
            },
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
    is_incomplete: &mut bool,
) -> io::Result<()> {
    let Some(path) = &options.output else {
        reject_same_file(options, streams, streams.stdout.as_ref())?;
        return convert_all(options, stdin, ("standard output", stdout), stderr, is_incomplete);
    };
    if options.files.iter().any(|file| file.as_os_str() == "-") && streams.is_stdin_closed() {
        return Err(io::Error::other("standard input: it is closed, so there is nothing to read"));
    }
    let name = &*path.to_string_lossy();
    let mut output = OutputFile::open(path).map_err(at(name))?;
    reject_same_file(options, streams, output.file.metadata().ok().as_ref())?;
    convert_all(options, stdin, (name, &mut output.file), stderr, is_incomplete)?;
    if *is_incomplete {
        return Ok(());
    }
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
    let mut is_incomplete = false;
    let result = match options::parse(args) {
        Ok(Request::Print(text)) => writeln!(stdout, "{text}"),
        Ok(Request::Convert(options)) => {
            transcode(&options, streams, stdin, stdout, stderr, &mut is_incomplete)
        }
        Err(usage) => Err(io::Error::other(usage)),
    };
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            // If standard error is closed too, the status still reports the failure.
            let _ = writeln!(stderr, "transcode: {error}");
            1
        }
        _ => is_incomplete.into(),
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

/// As `run_on`, for the streams of this process.
pub fn run_in_process(args: lexopt::Parser) -> u8 {
    streams::with_standard(|streams, stdin, stdout| {
        run_on(streams, args, stdin, stdout, &mut io::stderr())
    })
}

fn main() -> ExitCode {
    run_in_process(lexopt::Parser::from_env()).into()
}
