//! Parses the command line.

use std::path::PathBuf;

use legacy_utf::*;
use lexopt::prelude::*;

use super::common::feature;
use super::latin_1;
use super::subset::Subset;

const USAGE: &str = "\
usage: transcode [OPTION]... [FILE]...
Converts each FILE, or standard input, to standard output.

  -f ENCODING             the input's encoding; by default a BOM or signature decides, or else UTF-8
  -f auto                 detect each input's encoding from its first MiB, and from later text
                          if that start reads alike in several
  -t ENCODING             the output's encoding; by default UTF-8
  -t ENCODING//TRANSLIT   write an unmappable character as its nearest ASCII, or else as ?
  -o FILE                 write to FILE, which may be an input; an error leaves it as it was
  -c                      leave out what is malformed or unmappable, as ENCODING//IGNORE does
  -s, --silent            print no warnings; errors are still reported
  -l                      list the encodings
  --replace               write U+FFFD for a malformed sequence, and ? for an unmappable character
  --escape                write a malformed byte as \\x41, and an unmappable character as \\u{3C0}
  --verbose               say how many characters became ?, or were left out; count the malformed
                          sequences, and list the first ten different unmappable characters
  --signature             start the output with a BOM or signature, if its encoding has one
  --nel-as-lf             read U+0085 as a line feed, so that both of EBCDIC's line ends work
  --join-surrogate-pairs  read two surrogates as one character
  --remap-old-hangul      read Korean as Unicode 1.1 had it, before 1996
  --version               print the version

With -f ENCODING, a BOM or signature that starts the input is carried over, as in iconv,
if the output's encoding has U+FEFF. Otherwise it is dropped.
With -f auto, with -f utf-16 and without -f, it selects the encoding and is removed.

With -c or //IGNORE, the exit status is 0 even if something was left out.
iconv gives 1 for //IGNORE, and for truncated input.
A file that cannot be opened is skipped, and the status is 1.

Labels mean what they do in the WHATWG standard, so ascii and latin1 are windows-1252.
But latin1 and iso-8859-1 are true ISO 8859-1 if the other encoding is a code page that
holds exactly its characters, such as ibm037.
With //TRANSLIT, ascii and latin1 are true ASCII and ISO 8859-1.";

pub enum Request {
    Convert(Options),
    Print(String),
}

/// How an input's encoding is found.
#[derive(Clone, Copy)]
pub enum Origin {
    Named(&'static Encoding),
    /// The label is `utf-16` or `unicode`, which leaves the byte order to a BOM.
    Utf16,
    /// The label is `ucs-2`. A BOM gives the byte order, and is carried over as a named encoding's is.
    Ucs2,
    /// There is no `-f`, so a BOM or signature decides. Input without one is UTF-8.
    Sniffed,
    Guessed,
}

/// What becomes of malformed input and of unmappable characters.
#[derive(Clone, Copy, PartialEq)]
pub enum OnError {
    Stop,
    Replace,
    LeaveOut,
    Escape,
}

pub struct Options {
    pub from: Origin,
    pub to: &'static Encoding,
    /// Whether the label of `-f` is one of ISO 8859-1, and whether that of `-t` is.
    pub is_from_latin_1: bool,
    pub is_to_latin_1: bool,
    /// The characters of `to` that the label of `-t` allows, if not all.
    pub subset: Option<Subset>,
    pub transliterates: bool,
    pub on_error: OnError,
    pub silent: bool,
    pub verbose: bool,
    pub signature: bool,
    pub nel_as_lf: bool,
    pub join_surrogate_pairs: bool,
    pub remap_old_hangul: bool,
    pub files: Vec<PathBuf>,
    pub output: Option<PathBuf>,
}

/// The value of `-f` or `-t`.
struct Label {
    /// The part before any suffix, as it was typed.
    typed: String,
    /// The same, trimmed and in lower case.
    key: String,
    transliterates: bool,
}

impl Label {
    /// Takes the value from `args`. The suffix `//IGNORE` sets `on_error`.
    fn parse(args: &mut lexopt::Parser, on_error: &mut OnError) -> Result<Label, lexopt::Error> {
        let value = args.value()?.to_string_lossy().into_owned();
        let (typed, suffixes) = value.split_once("//").unwrap_or((&value, ""));
        let mut transliterates = false;
        for suffix in suffixes.split(['/', ',']) {
            match &*suffix.to_ascii_uppercase() {
                "" => {}
                "IGNORE" => *on_error = OnError::LeaveOut,
                "TRANSLIT" => transliterates = true,
                _ => Err(format!(
                    "{value}: unknown suffix; only //IGNORE is supported, and //TRANSLIT"
                ))?,
            }
        }
        Ok(Label {
            typed: typed.into(),
            key: typed.trim_ascii().to_ascii_lowercase(),
            transliterates,
        })
    }
}

fn encoding(Label { typed: label, key, .. }: &Label) -> Result<&'static Encoding, lexopt::Error> {
    let advice = match (&**key, Encoding::for_label(label.as_bytes())) {
        // WHATWG maps these labels to the replacement encoding, but mail uses them.
        ("iso-2022-kr" | "csiso2022kr", _) => return Ok(ISO_2022_KR),
        ("utf16" | "utf16le", _) => return Ok(UTF_16LE),
        ("utf16be", _) => return Ok(UTF_16BE),
        ("iso-2022-cn", _) => "can only be read, with -f iso-2022",
        (_, Some(known)) if known != REPLACEMENT || label == known.name() => return Ok(known),
        _ => match feature::missing(label) {
            Some(advice) => return Err(format!("{label}: {advice}").into()),
            None => "unknown encoding",
        },
    };
    Err(format!("{label}: {advice}; -l lists the encodings").into())
}

pub fn parse(mut args: lexopt::Parser) -> Result<Request, lexopt::Error> {
    let mut options = Options {
        from: Origin::Sniffed,
        to: UTF_8,
        is_from_latin_1: false,
        is_to_latin_1: false,
        subset: None,
        transliterates: false,
        on_error: OnError::Stop,
        silent: false,
        verbose: false,
        signature: false,
        nel_as_lf: false,
        join_surrogate_pairs: false,
        remap_old_hangul: false,
        files: Vec::new(),
        output: None,
    };
    while let Some(arg) = args.next()? {
        match arg {
            Short('f') | Long("from-code") => {
                let label = Label::parse(&mut args, &mut options.on_error)?;
                options.is_from_latin_1 = latin_1::is_label(&label.key);
                options.from = match &*label.key {
                    "auto" => Origin::Guessed,
                    "utf-16" | "utf16" | "unicode" | "csunicode" => Origin::Utf16,
                    "ucs-2" | "iso-10646-ucs-2" => Origin::Ucs2,
                    _ => Origin::Named(encoding(&label)?),
                };
            }
            Short('t') | Long("to-code") => {
                let label = Label::parse(&mut args, &mut options.on_error)?;
                options.to = encoding(&label)?;
                options.is_to_latin_1 = latin_1::is_label(&label.key);
                options.subset = Subset::for_label(&label.key, label.transliterates);
                options.transliterates = label.transliterates;
                options.signature |= matches!(&*label.key, "utf-16" | "utf16");
            }
            Short('o') | Long("output") => {
                options.output = Some(args.value()?).filter(|path| path != "-").map(PathBuf::from)
            }
            Short('c') => options.on_error = OnError::LeaveOut,
            Short('s') | Long("silent") => options.silent = true,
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
            Long("escape") => options.on_error = OnError::Escape,
            Long("verbose") => options.verbose = true,
            Long("signature") => options.signature = true,
            Long("nel-as-lf") => options.nel_as_lf = true,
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
