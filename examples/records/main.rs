//! Prints a mainframe data set, a line for each record. The manual is `docs/records.md`.
//!
//! ```sh
//! cargo run --example records -- ibm273 40 examples/data/customers.ibm273
//! ```

mod columns;
mod descriptors;
mod layout;
mod lines;
#[allow(clippy::duplicate_mod, reason = "the tests include both programs")]
#[path = "../transcode/pages.rs"]
mod pages;
mod period;
mod sample;

use std::error::Error;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, ErrorKind, Read, Write};
use std::process::ExitCode;

use legacy_utf::Encoding;

use self::layout::Layout;
pub use self::lines::print;
use self::sample::Sample;

const USAGE: &str = "\
usage: records CODE-PAGE RECORD-LENGTH FILE
Prints a line for each record of FILE.

  CODE-PAGE      a label such as ibm037, or auto to detect the page
  RECORD-LENGTH  the number of bytes in each record, or
                 rdw   if each record starts with a record descriptor word
                 bdw   if such records are in blocks, each with a block descriptor word
                 auto  to detect the layout";

/// The code page that `label` names, or `None` for `auto`.
fn parse_page(label: &str) -> Result<Option<&'static Encoding>, String> {
    let is_page = |page: &'static Encoding| page.is_single_byte() || is_double_byte_page(page);
    match Encoding::for_label(label.as_bytes()) {
        Some(page) if is_page(page) => Ok(Some(page)),
        _ if label.eq_ignore_ascii_case("auto") => Ok(None),
        _ => Err(format!(
            "{label}: {}",
            pages::missing_feature(label).unwrap_or("no such code page")
        )),
    }
}

/// Whether `encoding` is an EBCDIC page that writes an ideograph after a shift out (SO).
fn is_double_byte_page(encoding: &'static Encoding) -> bool {
    pages::is_ebcdic(encoding) && encoding.encode("一").0.starts_with(b"\x0E")
}

/// The layout that `name` stands for, or `None` for `auto`.
fn parse_layout(name: &str) -> Result<Option<Layout>, String> {
    match &*name.to_ascii_lowercase() {
        "auto" => Ok(None),
        "rdw" => Ok(Some(Layout::Variable)),
        "bdw" => Ok(Some(Layout::Blocked)),
        number => number.parse().map(|len| Some(Layout::Fixed(len))).map_err(|_| {
            format!("{name}: a record length is a number from 1 up, or rdw, bdw or auto")
        }),
    }
}

/// The first candidate for the sample, or else for its records without their descriptor words.
fn detect_page(sample: &Sample, layout: Layout) -> io::Result<&'static Encoding> {
    let first = |bytes: &[u8]| Encoding::candidates(bytes).next();
    let page = first(&sample.bytes).or_else(|| first(&layout.contents(sample)));
    page.ok_or_else(|| {
        io::Error::other("cannot tell the code page: no candidate fits; name one, such as ibm037")
    })
}

/// Prints `file`. It detects the page or the layout if that is `None`, and tells `say` the result.
fn print_file(
    page: Option<&'static Encoding>,
    layout: Option<Layout>,
    mut file: File,
    output: &mut impl Write,
    mut say: impl FnMut(&str),
) -> io::Result<()> {
    if let (Some(page), Some(Layout::Fixed(len))) = (page, layout) {
        return print(page, len, BufReader::new(file), output);
    }
    let sample = Sample::read(&mut file)?;
    if sample.bytes.is_empty() {
        return Ok(());
    }
    let layout = match layout {
        Some(layout) => layout,
        None => Layout::detect(&sample).inspect(|layout| say(&format!("reading {layout}")))?,
    };
    if layout == Layout::Variable && Layout::is_blocked(&sample) {
        say("each record looks like a block of records; try bdw in place of rdw");
    }
    let page = match page {
        Some(page) => page,
        None => detect_page(&sample, layout)
            .inspect(|page| say(&format!("reading the text as {}", page.name())))?,
    };
    let input = sample.bytes.chain(BufReader::new(file));
    let printed = match layout {
        Layout::Fixed(len) => return print(page, len, input, output),
        Layout::Variable => lines::print_all(page, descriptors::Reader::unblocked(input), output),
        Layout::Blocked => lines::print_all(page, descriptors::Reader::blocked(input), output),
    };
    printed.map_err(|error| match (error.kind(), layout::nonstandard_lengths(&sample)) {
        (ErrorKind::InvalidData | ErrorKind::UnexpectedEof, Some(remark)) => {
            io::Error::new(error.kind(), format!("{error}; {remark}"))
        }
        _ => error,
    })
}

fn try_run(
    args: &[OsString],
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> Result<(), Box<dyn Error>> {
    let (label, layout, path) = match args {
        [label, layout, path] => (label, layout, path),
        [option] if option == "-h" || option == "--help" => {
            return Ok(writeln!(stdout, "{USAGE}")?);
        }
        _ => return Err(USAGE.into()),
    };
    let page = parse_page(&label.to_string_lossy())?;
    let layout = parse_layout(&layout.to_string_lossy())?;
    // A closed standard error is no reason to stop printing.
    let say = |remark: &str| _ = writeln!(stderr, "records: {}: {remark}", path.display());
    let mut output = BufWriter::new(stdout);
    let printed =
        File::open(path).and_then(|file| print_file(page, layout, file, &mut output, say));
    match output.flush().and(printed) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("{}: {error}", path.display()).into())
        }
        _ => Ok(()),
    }
}

/// The whole program, apart from the process around it. Returns its exit status.
pub fn run(args: &[OsString], stdout: &mut dyn Write, stderr: &mut dyn Write) -> u8 {
    let Err(error) = try_run(args, stdout, stderr) else { return 0 };
    // If standard error is closed too, the status still reports the failure.
    let _ = writeln!(stderr, "records: {error}");
    1
}

fn main() -> ExitCode {
    let args = Vec::from_iter(std::env::args_os().skip(1));
    run(&args, &mut io::stdout().lock(), &mut io::stderr()).into()
}
