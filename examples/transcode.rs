//! Converts files from one encoding to another, as `iconv` does.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use legacy_utf::*;
use lexopt::prelude::*;

const USAGE: &str = "\
usage: transcode [OPTION]... [FILE]...
Converts each FILE, or standard input, to standard output.

  -f ENCODING             the input's encoding; by default its signature's, or else UTF-8
  -t ENCODING             the output's encoding; by default UTF-8
  -l                      list the encodings
  --replace               go on after an error, with U+FFFD, or ? where the output lacks a character
  --signature             start the output with a signature, if its encoding has one
  --join-surrogate-pairs  read two surrogates as one character

With -f, a signature that starts the input is carried over, as iconv carries a BOM.
Labels mean what they do on the web, so ascii and latin1 are windows-1252.";

const STDOUT: &str = "standard output";

#[derive(Default)]
struct Options {
    from: Option<&'static Encoding>,
    /// Without `from`, the encoding of input that has no signature, if it is not UTF-8.
    unsigned: Option<&'static Encoding>,
    to: Option<&'static Encoding>,
    replace: bool,
    signature: bool,
    join: bool,
    files: Vec<PathBuf>,
    /// What to print in place of converting.
    listing: Option<String>,
}

/// The encoding, and whether the label leaves the byte order to a BOM.
fn encoding(label: OsString) -> Result<(&'static Encoding, bool), lexopt::Error> {
    let advice = match Encoding::for_label(label.as_encoded_bytes()) {
        Some(known) if known != REPLACEMENT || label == known.name() => {
            return Ok((known, label.eq_ignore_ascii_case("utf-16")));
        }
        _ if label.eq_ignore_ascii_case("iso-2022-kr") => "can only be read, with -f iso-2022",
        _ => "unknown encoding",
    };
    Err(format!("{}: {advice}; -l lists the encodings", label.display()).into())
}

fn parse(mut args: lexopt::Parser) -> Result<Options, lexopt::Error> {
    let mut options = Options::default();
    while let Some(arg) = args.next()? {
        match arg {
            Short('f') | Long("from-code") => match encoding(args.value()?)? {
                (from, false) => options.from = Some(from),
                (from, true) => options.unsigned = Some(from),
            },
            Short('t') | Long("to-code") => {
                let (to, needs_bom) = encoding(args.value()?)?;
                options.to = Some(to);
                options.signature |= needs_bom;
            }
            Short('l') | Long("list") => {
                options.listing =
                    Some(Vec::from_iter(Encoding::all().map(Encoding::name)).join("\n"));
            }
            Short('h') | Long("help") => options.listing = Some(USAGE.into()),
            Long("replace") => options.replace = true,
            Long("signature") => options.signature = true,
            Long("join-surrogate-pairs") => options.join = true,
            Value(file) => options.files.push(file.into()),
            _ => return Err(format!("{}; --help lists the options", arg.unexpected()).into()),
        }
    }
    if options.files.is_empty() {
        options.files.push("-".into());
    }
    Ok(options)
}

fn signature(encoding: &'static Encoding) -> io::Result<Vec<u8>> {
    EncodeWriter::new(Vec::new(), encoding).with_signature(true).finish()
}

/// Reads `input` for as long as it looks like `signature`.
fn read_head(input: &mut dyn Read, signature: &[u8]) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    while head != signature && signature.starts_with(&head) {
        if input.take(1).read_to_end(&mut head)? == 0 {
            break;
        }
    }
    Ok(head)
}

/// Says where an error arose, and names options as this program does.
fn at(place: &str) -> impl Fn(io::Error) -> io::Error {
    move |error| {
        let cause = error.to_string().replace("join_surrogate_pairs", "--join-surrogate-pairs");
        io::Error::new(error.kind(), format!("{place}: {cause}"))
    }
}

fn write_text(output: &mut impl Write, mut text: &[u8], name: &str) -> io::Result<()> {
    while !text.is_empty() {
        match output.write(text).map_err(io::Error::downcast::<UnmappableError>) {
            Ok(len) => text = &text[len..],
            Err(Ok(unmappable)) => {
                let (to, character) = (unmappable.encoding().name(), unmappable.character());
                let cause = format!("{to} has no {character:?} (U+{:04X})", u32::from(character));
                return Err(at(name)(io::Error::other(cause)));
            }
            Err(Err(error)) => return Err(at(STDOUT)(error)),
        }
    }
    output.flush().map_err(at(STDOUT))
}

/// Converts one input. Returns the encoding that would give it lines, if it seems to lack them.
fn convert(
    options: &Options,
    (name, input): (&str, &mut dyn Read),
    carry_signature: bool,
    output: &mut impl Write,
) -> io::Result<Option<&'static Encoding>> {
    let signature = options.from.map_or(Ok(Vec::new()), signature)?;
    let head = read_head(input, &signature).map_err(at(name))?;
    if carry_signature && !head.is_empty() && head == signature {
        write_text(output, "\u{FEFF}".as_bytes(), name)?;
    }
    let mut reader = DecodeReaderBytesBuilder::new()
        .encoding(options.from.or(options.unsigned).or(Some(UTF_8)))
        .bom_override(options.from.is_none())
        .strict(!options.replace)
        .join_surrogate_pairs(options.join)
        .build(head.chain(input));

    let (mut has_line_feed, mut has_next_line) = (false, false);
    let mut buffer = vec![0; 64 * 1024];
    while let len @ 1.. = reader.read(&mut buffer).map_err(at(name))? {
        let text = &buffer[..len];
        has_line_feed = has_line_feed || text.contains(&b'\n');
        has_next_line =
            has_next_line || !has_line_feed && text.windows(2).any(|c| c == b"\xC2\x85");
        write_text(output, text, name)?;
    }
    let cure = match reader.encoding().and_then(Encoding::format) {
        Some(Format::UtfEbcdic) => Some(UTF_EBCDIC_SWAP_LF_NL),
        Some(Format::UtfEbcdic037 | Format::UtfEbcdicSwapLfNl) => {
            options.from.and(Some(UTF_EBCDIC))
        }
        _ => None,
    };
    Ok(cure.filter(|_| has_next_line && !has_line_feed))
}

fn transcode(
    options: &Options,
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> io::Result<()> {
    let to = options.to.unwrap_or(UTF_8);
    let mut output = EncodeWriter::new(stdout, to).with_signature(options.signature);
    if options.replace {
        output = output.with_replacement('?');
    }
    let is_signed = options.signature && !signature(to)?.is_empty();
    let (_, _, lacks_bom) = to.encode("\u{FEFF}");
    for (index, path) in options.files.iter().enumerate() {
        let (name, mut file) = (path.to_string_lossy(), None);
        let input: (&str, &mut dyn Read) = match &*name {
            "-" => ("standard input", stdin),
            name => (name, file.insert(File::open(path).map_err(at(name))?)),
        };
        let (name, carry_signature) = (input.0, index == 0 && !is_signed && !lacks_bom);
        if let Some(cure) = convert(options, input, carry_signature, &mut output)? {
            let label = cure.name();
            writeln!(
                stderr,
                "transcode: {name}: lines end in U+0085, not line feed; try -f {label}"
            )?;
        }
    }
    output.try_finish().map_err(at(STDOUT))
}

/// The whole program, apart from the process around it. Returns its exit status.
pub fn run(
    args: lexopt::Parser,
    stdin: &mut dyn Read,
    stdout: &mut dyn Write,
    stderr: &mut dyn Write,
) -> u8 {
    let result = match parse(args) {
        Ok(Options { listing: Some(listing), .. }) => writeln!(stdout, "{listing}"),
        Ok(options) => transcode(&options, stdin, stdout, stderr),
        Err(usage) => Err(io::Error::other(usage)),
    };
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            // If standard error is closed too, the status still tells.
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
