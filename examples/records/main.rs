//! Prints a mainframe data set, a line for each record. The manual is `docs/records.md`.
//!
//! ```sh
//! cargo run --example records -- ibm273 40 examples/data/customers.ibm273
//! ```

mod columns;
#[allow(clippy::duplicate_mod, reason = "the tests include both programs")]
#[path = "../common/mod.rs"]
mod common;
mod detect;
mod fields;
mod guess;
mod layout;
mod lines;
mod options;
mod period;
mod pictures;
mod prefix;
mod reader;
mod sample;
mod window;

use std::ffi::OsString;
use std::io::{self, BufReader, BufWriter, ErrorKind, Read, Write};
use std::process::ExitCode;

use self::common::streams::{self, Streams};
use self::layout::Layout;
use self::lines::Lines;
use self::options::Options;
use self::reader::Reader;
use self::sample::Sample;

/// An error, by the side on which it arose.
enum Failure {
    Input(io::Error),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Input(error)
    }
}

/// Prints fixed-length records from any reader, which lets a test choose how the bytes arrive.
#[cfg(test)]
pub fn print(
    page: &'static legacy_utf::Encoding,
    len: std::num::NonZero<u64>,
    input: impl Read,
    output: &mut impl Write,
) -> io::Result<()> {
    let printed =
        Lines { output, trims: false }.print_all(page, Reader::new(input, Layout::Fixed(len), 0));
    printed.map_err(|(Failure::Input(error) | Failure::Output(error))| error)
}

/// Prints the file, and tells `say` what was detected and what is in doubt.
fn print_file(
    options: &Options,
    streams: &Streams,
    lines: &mut Lines<impl Write>,
    say: &mut dyn FnMut(&str),
) -> Result<(), Failure> {
    let mut file = streams::open(&options.path)?;
    streams::reject_same_file(file.metadata().ok().as_ref(), streams.stdout.as_ref())?;
    sample::skip(&mut file, options.skip)?;
    let mut print = |input: &mut dyn Read, layout, say: &mut dyn FnMut(&str)| {
        let records = Reader::new(BufReader::new(input), layout, options.skip);
        match options.page {
            Some(page) => lines.print_all(page, records),
            None => guess::print_all(records, lines, say),
        }
    };
    if let Some(layout @ Layout::Fixed(_)) = options.layout {
        return print(&mut file, layout, say);
    }
    let sample = Sample::read(&mut file, options.skip)?;
    if sample.bytes.is_empty() {
        return Ok(());
    }
    let (layout, doubt) = match options.layout {
        Some(layout) => (layout, detect::doubt(&sample, layout)),
        None => detect::layout(&sample).inspect(|(layout, _)| say(&format!("reading {layout}")))?,
    };
    if let Some(doubt) = doubt {
        say(&format!("warning: {doubt}"));
    }
    match print(&mut sample.bytes.chain(file), layout, say) {
        Err(Failure::Input(error))
            if options.layout.is_some()
                && matches!(error.kind(), ErrorKind::InvalidData | ErrorKind::UnexpectedEof) =>
        {
            let advice = detect::advice(&sample, layout).map(|advice| format!("; {advice}"));
            Err(io::Error::new(error.kind(), format!("{error}{}", advice.unwrap_or_default()))
                .into())
        }
        printed => printed,
    }
}

fn try_run(
    streams: &Streams,
    args: &[OsString],
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> Result<(), String> {
    let output_error = |error: io::Error| match error.kind() {
        ErrorKind::BrokenPipe => Ok(()),
        _ => Err(format!("standard output: {error}")),
    };
    let Some(options) = options::parse(args)? else {
        return writeln!(stdout, "{}", options::USAGE).or_else(output_error);
    };
    let path = options.path.display();
    // A closed standard error is no reason to stop printing.
    let mut say = |remark: &str| _ = writeln!(stderr, "records: {path}: {remark}");
    let mut lines = Lines { output: BufWriter::new(stdout), trims: options.trims };
    let printed = print_file(&options, streams, &mut lines, &mut say);
    match (printed, lines.output.flush()) {
        (Err(Failure::Output(error)), _) | (_, Err(error)) => output_error(error),
        (Err(Failure::Input(error)), Ok(())) => Err(format!("{path}: {error}")),
        (Ok(()), Ok(())) => Ok(()),
    }
}

/// The whole program, apart from the process around it. Returns its exit status.
fn run_on(
    streams: &Streams,
    args: &[OsString],
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> u8 {
    let Err(error) = try_run(streams, args, stdout, stderr) else { return 0 };
    // If standard error is closed too, the status still reports the failure.
    let _ = writeln!(stderr, "records: {error}");
    1
}

/// As `run_on`, for streams that are not files.
#[cfg(test)]
pub fn run(args: &[OsString], stdout: &mut dyn Write, stderr: &mut dyn Write) -> u8 {
    run_on(&Streams::default(), args, stdout, stderr)
}

/// As `run_on`, for the streams of this process.
pub fn run_in_process(args: &[OsString]) -> u8 {
    streams::with_standard(|streams, _, stdout| run_on(streams, args, stdout, &mut io::stderr()))
}

fn main() -> ExitCode {
    run_in_process(&Vec::from_iter(std::env::args_os().skip(1))).into()
}
