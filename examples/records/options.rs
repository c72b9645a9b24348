//! Parses the command line.

use std::ffi::OsString;
use std::path::PathBuf;

use legacy_utf::Encoding;

use super::common::feature;
use super::layout::Layout;

pub const USAGE: &str = "\
usage: records [--skip BYTES] [--trim] CODE-PAGE RECORD-LENGTH FILE
Prints a line for each record of FILE.

  CODE-PAGE      a label such as ibm037 or utf-ebcdic, or auto to detect the page
  RECORD-LENGTH  the number of bytes in each record, up to 16777216, or
                 rdw   if each record starts with a record descriptor word, or each
                       segment of a spanned record does
                 bdw   if such records are in blocks, each with a block descriptor word
                 auto  to detect the layout, or
                 a length prefix such as LLLL,be,exclusive or 00LL,le,inclusive: its bytes
                 (L for the length, 0 for a zero), their order, and whether it counts itself
  --skip BYTES   leave out a header at the start of the file
  --trim         drop the spaces at the end of each record";

/// The page and the layout are `None` if they are to be detected.
pub struct Options {
    pub page: Option<&'static Encoding>,
    pub layout: Option<Layout>,
    pub path: PathBuf,
    pub skip: u64,
    pub trims: bool,
}

fn parse_page(label: &str) -> Result<Option<&'static Encoding>, String> {
    match Encoding::for_label(label.as_bytes()) {
        Some(page) if page.is_single_byte() || page.is_ebcdic() => Ok(Some(page)),
        _ if label.eq_ignore_ascii_case("auto") => Ok(None),
        _ => Err(format!("{label}: {}", feature::missing(label).unwrap_or("no such code page"))),
    }
}

fn parse_skip(value: &str) -> Result<u64, String> {
    value.parse().map_err(|_| format!("--skip needs a number of bytes, not {value:?}"))
}

/// The options, or `None` if the user asks for help. A file's name may start with a hyphen.
pub fn parse(args: &[OsString]) -> Result<Option<Options>, String> {
    let (mut args, mut operands, mut skip, mut trims) = (args.iter(), Vec::new(), 0, false);
    while let Some(arg) = args.next() {
        match &*arg.to_string_lossy() {
            "-h" | "--help" if operands.len() != 2 => return Ok(None),
            "--trim" => trims = true,
            "--skip" => {
                skip =
                    parse_skip(&args.next().map(|arg| arg.to_string_lossy()).unwrap_or_default())?
            }
            other => match other.strip_prefix("--skip=") {
                Some(value) => skip = parse_skip(value)?,
                None => operands.push(arg),
            },
        }
    }
    let [label, layout, path] = operands[..] else { return Err(USAGE.into()) };
    let page = parse_page(&label.to_string_lossy())?;
    let layout = Layout::parse(&layout.to_string_lossy())?;
    Ok(Some(Options { page, layout, path: path.into(), skip, trims }))
}
