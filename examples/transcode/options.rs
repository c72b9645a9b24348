//! The command line.

use std::path::PathBuf;

use legacy_utf::*;
use lexopt::prelude::*;

const USAGE: &str = "\
usage: transcode [OPTION]... [FILE]...
Converts each FILE, or standard input, to standard output.

  -f ENCODING             the input's encoding; by default its signature's, or else UTF-8
  -f auto                 tell each input's encoding from its first MiB
  -t ENCODING             the output's encoding; by default UTF-8
  -o FILE                 write to FILE, which may be an input; an error leaves it as it was
  -c                      leave out what is malformed or unmappable, as ENCODING//IGNORE does
  -l                      list the encodings
  --replace               go on after an error, with U+FFFD, or ? where the output lacks a character
  --verbose               say how many characters became ?, or were left out
  --signature             start the output with a signature, if its encoding has one
  --join-surrogate-pairs  read two surrogates as one character
  --remap-old-hangul      read Korean as Unicode 1.1 had it, before 1996
  --version               print the version

With -f, a signature that starts the input is carried over, as iconv carries a BOM.
Labels mean what they do on the web, so ascii and latin1 are windows-1252.";

pub enum Request {
    Convert(Options),
    Print(String),
}

/// How an input's encoding is found.
#[derive(Clone, Copy)]
pub enum Origin {
    Named(&'static Encoding),
    /// By its signature, or else it is this one.
    Unsigned(&'static Encoding),
    Guessed,
}

/// What becomes of malformed input and of characters that the output lacks.
#[derive(Clone, Copy, PartialEq)]
pub enum OnError {
    Stop,
    Replace,
    LeaveOut,
}

pub struct Options {
    pub from: Origin,
    pub to: &'static Encoding,
    pub on_error: OnError,
    pub verbose: bool,
    pub signature: bool,
    pub join_surrogate_pairs: bool,
    pub remap_old_hangul: bool,
    pub files: Vec<PathBuf>,
    pub output: Option<PathBuf>,
}

impl Options {
    /// Follows the suffixes of `iconv` in `value`, and returns the label before them.
    fn label(&mut self, value: &str) -> Result<String, lexopt::Error> {
        let (label, suffixes) = value.split_once("//").unwrap_or((value, ""));
        for suffix in suffixes.split(['/', ',']) {
            match &*suffix.to_ascii_uppercase() {
                "" => {}
                "IGNORE" => self.on_error = OnError::LeaveOut,
                "TRANSLIT" => Err(
                    "//TRANSLIT is not supported; --replace writes ? for what the output lacks",
                )?,
                _ => Err(format!("{value}: unknown suffix; only //IGNORE is supported"))?,
            }
        }
        Ok(label.into())
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, lexopt::Error> {
    let advice = match (&*label.to_ascii_lowercase(), Encoding::for_label(label.as_bytes())) {
        // The web refuses these, and mail has them.
        ("iso-2022-kr" | "csiso2022kr", _) => return Ok(ISO_2022_KR),
        ("iso-2022-cn", _) => "can only be read, with -f iso-2022",
        (_, Some(known)) if known != REPLACEMENT || label == known.name() => return Ok(known),
        _ => "unknown encoding",
    };
    Err(format!("{label}: {advice}; -l lists the encodings").into())
}

pub fn parse(mut args: lexopt::Parser) -> Result<Request, lexopt::Error> {
    let mut options = Options {
        from: Origin::Unsigned(UTF_8),
        to: UTF_8,
        on_error: OnError::Stop,
        verbose: false,
        signature: false,
        join_surrogate_pairs: false,
        remap_old_hangul: false,
        files: Vec::new(),
        output: None,
    };
    // This label leaves the byte order to a BOM.
    let is_utf_16 = |label: &str| label.eq_ignore_ascii_case("utf-16");
    while let Some(arg) = args.next()? {
        match arg {
            Short('f') | Long("from-code") => {
                options.from = match options.label(&args.value()?.to_string_lossy())? {
                    label if label.eq_ignore_ascii_case("auto") => Origin::Guessed,
                    label if is_utf_16(&label) => Origin::Unsigned(UTF_16LE),
                    label => Origin::Named(encoding(&label)?),
                };
            }
            Short('t') | Long("to-code") => {
                let label = options.label(&args.value()?.to_string_lossy())?;
                options.to = encoding(&label)?;
                options.signature |= is_utf_16(&label);
            }
            Short('o') | Long("output") => {
                options.output = Some(args.value()?).filter(|path| path != "-").map(PathBuf::from)
            }
            Short('c') => options.on_error = OnError::LeaveOut,
            Short('l') | Long("list") => {
                return Ok(Request::Print(
                    Vec::from_iter(Encoding::all().map(Encoding::name)).join("\n"),
                ));
            }
            Short('h') | Long("help") => return Ok(Request::Print(USAGE.into())),
            Short('V') | Long("version") => {
                return Ok(Request::Print(format!(
                    "transcode (legacy_utf) {}",
                    env!("CARGO_PKG_VERSION")
                )));
            }
            Long("replace") => options.on_error = OnError::Replace,
            Long("verbose") => options.verbose = true,
            Long("signature") => options.signature = true,
            Long("join-surrogate-pairs") => options.join_surrogate_pairs = true,
            Long("remap-old-hangul") => options.remap_old_hangul = true,
            Value(file) => options.files.push(file.into()),
            _ => return Err(format!("{}; --help lists the options", arg.unexpected()).into()),
        }
    }
    if options.files.is_empty() {
        options.files.push("-".into());
    }
    Ok(Request::Convert(options))
}
