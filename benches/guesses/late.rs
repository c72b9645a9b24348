//! Files whose telling text comes late, after plain English or plain CSV rows.

use std::io::{ErrorKind, Read};

use fastrand::Rng;
use legacy_utf::{DecodeReaderBytesBuilder, Encoding};

use crate::groups::{self, Group};
use crate::samples::{is_foreign, mappable};
use crate::texts::{self, Text};
use crate::{has_flag, is_selected};

const FILES_PER_TEXT: usize = 10;

/// The length of the plain start for a reader, and for `candidates` on the whole file.
const READER_START: usize = 30_000;
const CANDIDATES_START: usize = 12_000;

/// What follows the plain start.
#[derive(Clone, Copy)]
enum Tail {
    /// So many characters of the text.
    Passage(usize),
    /// So many rows, of which every tenth has a word of the text that is not ASCII.
    Rows(usize),
}

/// English that has only the characters that the code pages share.
struct Plain(Vec<String>);

impl Plain {
    fn of(texts: &[Text]) -> Option<Plain> {
        let english = texts.iter().find(|text| text.name.ends_with("english"))?;
        let is_plain =
            |word: &&str| word.chars().all(|it| it.is_ascii_alphabetic() || ".,".contains(it));
        Some(Plain(english.utf8.split_whitespace().filter(is_plain).map(String::from).collect()))
    }

    fn prose(&self, rng: &mut Rng) -> String {
        let mut words = self.0.iter().cycle().skip(rng.usize(..self.0.len())).map(String::as_str);
        let mut prose = String::new();
        while prose.len() < READER_START {
            prose += &(Vec::from_iter(words.by_ref().take(12)).join(" ") + "\n");
        }
        prose
    }

    /// The values of one file's columns. Some files have few, and some have many.
    fn values(&self, rng: &mut Rng) -> Vec<&str> {
        let count = 1 << rng.u8(..10);
        (0..count).map(|_| self.0[rng.usize(..self.0.len())].trim_matches(['.', ','])).collect()
    }
}

fn row(number: usize, name: Option<&str>, values: &[&str], rng: &mut Rng) -> String {
    let [first, second] = [(); 2].map(|()| values[rng.usize(..values.len())]);
    format!("{number},{},{second},{}.{:02}\n", name.unwrap_or(first), rng.u16(..999), rng.u8(..100))
}

impl Tail {
    /// This is `None` if the text has nothing to tell.
    fn make(self, text: &[char], values: &[&str], rng: &mut Rng) -> Option<String> {
        match self {
            Tail::Passage(len) => {
                let start = rng.usize(..=text.len().checked_sub(len)?);
                Some(String::from_iter(&text[start..start + len]) + "\n")
            }
            Tail::Rows(count) => {
                // Some scripts have no spaces, so a word may be only the start of a phrase.
                let words = text.split(|it| it.is_ascii() && !it.is_ascii_alphabetic());
                let words = words.map(|word| {
                    let is_wide = word.first().is_some_and(|&first| first > '\u{3000}');
                    &word[..word.len().min(if is_wide { 4 } else { 16 })]
                });
                let is_national = |it: &char| !it.is_ascii() && it.is_alphabetic();
                let words = Vec::from_iter(words.filter(|word| word.iter().any(is_national)));
                let row = |number| {
                    let word = String::from_iter(*rng.choice(&words)?);
                    Some(row(number, (number % 10 == 5).then_some(&word), values, rng))
                };
                (0..count).map(row).collect()
            }
        }
    }
}

/// Whether a guessing reader delivers `expected`, or `None` if it reports an error.
fn reads(bytes: &[u8], expected: &[u8], strict: bool) -> Option<bool> {
    let mut text = Vec::with_capacity(expected.len());
    let mut reader = DecodeReaderBytesBuilder::new().guess(true).strict(strict).build(bytes);
    let error = reader.read_to_end(&mut text).err();
    assert!(error.as_ref().is_none_or(|error| error.kind() == ErrorKind::InvalidData));
    error.is_none().then(|| text == expected)
}

/// The four columns for one file. A file in a legacy encoding of WHATWG should pass through.
fn judge(encoding: &'static Encoding, start: &str, tail: &str, origin: &str) -> [bool; 4] {
    let is_foreign = is_foreign(encoding);
    let text = format!("{start}{tail}");
    let bytes = encoding.encode(&text).0;
    let decoded = encoding.decode(&bytes).0;
    let expected = if is_foreign { &bytes } else { decoded.as_bytes() };
    let [lossy, strict] = [false, true].map(|strict| reads(&bytes, expected, strict));

    let short = &bytes[start.len() - CANDIDATES_START..];
    let is_first = match Encoding::candidates(short).next() {
        Some(first) => first.decode(short).0 == encoding.decode(short).0,
        None => is_foreign,
    };
    if has_flag("--misses") && (lossy != Some(true) || strict == Some(false) || !is_first) {
        let names = Vec::from_iter(Encoding::candidates(short).map(Encoding::name));
        let words = Vec::from_iter(tail.split([' ', ',', '\n']).filter(|it| !it.is_ascii()));
        eprintln!(
            "{origin}: {lossy:?}, strict {strict:?}, first {is_first} of {names:?} for {:?}",
            words.join(" ")
        );
    }
    [lossy == Some(true), strict == Some(true), strict == Some(false), is_first]
}

fn print_row(name: &str, group: Group, tail: Tail, texts: &[Text], plain: &Plain) {
    let (mut rng, mut outcomes) = (texts::random(), Vec::new());
    for (encoding, origin, text) in mappable(group, texts) {
        let text = Vec::from_iter(text.chars());
        for file in 0..FILES_PER_TEXT {
            let values = plain.values(&mut rng);
            let mut start = if file % 2 == 0 { plain.prose(&mut rng) } else { String::new() };
            while start.len() < READER_START {
                start += &row(start.len() / 16, None, &values, &mut rng);
            }
            if let Some(tail) = tail.make(&text, &values, &mut rng) {
                outcomes.push(judge(encoding, &start, &tail, &origin));
            }
        }
    }
    if !outcomes.is_empty() {
        let count = |column: usize| outcomes.iter().filter(|outcome| outcome[column]).count();
        crate::print_shares(name, outcomes.len(), [0, 1, 2, 3].map(count));
    }
}

pub fn print_rates(texts: &[Text]) {
    let Some(plain) = Plain::of(texts) else { return };
    println!(
        "\n| Files with | Files | A reader is right | A strict reader is right \
        | A strict reader is wrong with no error | First candidate is right |"
    );
    println!("|---|---|---|---|---|---|");
    for (tail_name, tail) in [
        ("A late passage", Tail::Passage(1000)),
        ("A late word in every tenth row", Tail::Rows(200)),
        ("One late word", Tail::Rows(10)),
    ] {
        for (group_name, group) in [
            ("single-byte pages", groups::SINGLE_BYTE),
            ("double-byte pages", groups::DOUBLE_BYTE),
            ("IBM037", groups::IBM037),
            ("UTF-8", groups::UTF_8),
            ("UTF-1", groups::UTF_1),
            ("UTF-EBCDIC", groups::UTF_EBCDIC),
            ("WHATWG legacy encodings", groups::WHATWG),
        ] {
            let name = format!("{tail_name}, {group_name}");
            if is_selected(&name) {
                print_row(&name, group, tail, texts, &plain);
            }
        }
    }
}
