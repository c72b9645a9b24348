//! Converts files from one encoding to another, as `iconv` does. The manual is `docs/transcode.md`.

#[cfg(unix)]
mod access;
mod advice;
mod convert;
pub mod differences;
mod latin_1;
mod options;
mod output;
mod pages;
mod recorder;
mod sample;

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;

use self::convert::Converter;
use self::options::{Options, Request};
use self::output::OutputFile;

/// Adds to an error the place where it arose, and gives the library's options this program's names.
fn at(place: &str) -> impl Fn(io::Error) -> io::Error {
    move |error| {
        let cause = error.to_string().replace("join_surrogate_pairs", "--join-surrogate-pairs");
        io::Error::new(error.kind(), format!("{place}: {cause}"))
    }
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
    let mut converter = Converter::new(options, output_name, output, stderr)?;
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
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> io::Result<()> {
    let Some(path) = &options.output else {
        return convert_all(options, stdin, ("standard output", stdout), stderr);
    };
    let name = &*path.to_string_lossy();
    let mut output = OutputFile::open(path).map_err(at(name))?;
    convert_all(options, stdin, (name, &mut output.file), stderr)?;
    if let Some(warning) = output.keep().map_err(at(name))?.filter(|_| !options.silent) {
        say(stderr, name, &warning);
    }
    Ok(())
}

/// The whole program, apart from the process around it. Returns its exit status.
pub fn run(
    args: lexopt::Parser,
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> u8 {
    let result = match options::parse(args) {
        Ok(Request::Print(text)) => writeln!(stdout, "{text}"),
        Ok(Request::Convert(options)) => transcode(&options, stdin, stdout, stderr),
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

fn main() -> ExitCode {
    let (mut stdin, mut stdout) = (io::stdin().lock(), io::stdout().lock());
    run(lexopt::Parser::from_env(), &mut stdin, &mut stdout, &mut io::stderr()).into()
}
