//! Makes the samples of each row of the table.

use std::io::Seek;
use std::process::Command;
use std::{env, fs};

use legacy_utf::Encoding;

use crate::groups::Group;
use crate::records;
use crate::texts::{self, Text};

const SAMPLES_PER_TEXT: usize = 60;
const FILES_OF_RECORDS_PER_TEXT: usize = 20;

pub struct Sample {
    /// Where it is from, for the list of misses.
    pub origin: String,
    pub bytes: Vec<u8>,
    /// The encoding, and the bytes that a right candidate decodes as it does. This is `None` if
    /// there should be no candidate.
    pub truth: Option<(&'static Encoding, Vec<u8>)>,
}

impl Sample {
    pub fn of(encoding: &'static Encoding, origin: &str, bytes: Vec<u8>) -> Sample {
        let truth = (!is_foreign(encoding)).then(|| (encoding, bytes.clone()));
        Sample { origin: origin.into(), bytes, truth }
    }
}

/// Whether this is a legacy encoding of WHATWG, which detection leaves to others.
pub fn is_foreign(encoding: &'static Encoding) -> bool {
    encoding.as_whatwg().is_some() && encoding != legacy_utf::UTF_8
}

pub fn is_code_page(encoding: &'static Encoding) -> bool {
    encoding.is_ebcdic() && !encoding.can_encode_everything()
}

/// Each label of `group` with each text in one of its languages.
fn pairs(group: Group, texts: &[Text]) -> impl Iterator<Item = (&'static str, &Text)> {
    group.iter().flat_map(move |&(labels, languages)| {
        let is_its_own =
            move |text: &&Text| languages.split(' ').any(|language| text.name.ends_with(language));
        labels
            .split(' ')
            .flat_map(move |label| texts.iter().filter(is_its_own).map(move |text| (label, text)))
    })
}

/// As `pairs`, without the encodings that this build does not have, and without the unmappable
/// characters of each text.
pub fn mappable(
    group: Group,
    texts: &[Text],
) -> impl Iterator<Item = (&'static Encoding, String, String)> {
    pairs(group, texts).filter_map(|(label, text)| {
        let encoding = Encoding::for_label(label.as_bytes())?;
        let mut known = vec![None; char::MAX as usize + 1];
        let is_mappable = |&character: &char| {
            *known[character as usize]
                .get_or_insert_with(|| !encoding.encode(&character.to_string()).2)
        };
        let mappable = text.utf8.chars().filter(is_mappable).collect();
        Some((encoding, format!("{label}, {}", text.name), mappable))
    })
}

fn windows<T>(items: &[T], len: usize) -> impl Iterator<Item = &[T]> {
    items.windows(len).step_by(len.max(items.len() / SAMPLES_PER_TEXT))
}

/// Samples of `len` characters. Those that are all ASCII count only in code pages.
pub fn of_text(group: Group, texts: &[Text], len: usize) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (encoding, origin, text) in mappable(group, texts) {
        for window in windows(&Vec::from_iter(text.chars()), len).map(String::from_iter) {
            if !window.is_ascii() || is_code_page(encoding) {
                samples.push(Sample::of(encoding, &origin, encoding.encode(&window).0.into()));
            }
        }
    }
    samples
}

pub fn of_records(group: Group, texts: &[Text]) -> Vec<Sample> {
    let (mut samples, mut rng) = (Vec::new(), texts::random());
    for (page, origin, text) in mappable(group, texts) {
        let words = Vec::from_iter(text.split_whitespace());
        for _ in 0..FILES_OF_RECORDS_PER_TEXT {
            let (bytes, text) = records::make(page, &words, 5..=60, &mut rng);
            samples.push(Sample { origin: origin.clone(), bytes, truth: Some((page, text)) });
        }
    }
    samples
}

/// Thousands of records, whose text fields have only a few distinct words.
pub fn of_repetitive_records(group: Group, texts: &[Text]) -> Vec<Sample> {
    let (mut samples, mut rng) = (Vec::new(), texts::random());
    for (page, origin, text) in mappable(group, texts) {
        for distinct in [6, 20] {
            let words = rng.choose_multiple(text.split_whitespace(), distinct);
            let words = Vec::from_iter((0..5000).filter_map(|_| rng.choice(&words).copied()));
            let (bytes, text) = records::make(page, &words, 2000..=3000, &mut rng);
            samples.push(Sample { origin: origin.clone(), bytes, truth: Some((page, text)) });
        }
    }
    samples
}

/// Samples of `len` bytes that ICU's `uconv` encoded. There are none if it is not installed. Those
/// that mostly hold ASCII's characters are left out, because other pages may decode them rightly.
pub fn of_missing_pages(group: Group, texts: &[Text], len: usize) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (page, text) in pairs(group, texts) {
        let is_native =
            |line: &&str| 2 * line.chars().filter(char::is_ascii).count() < line.chars().count();
        let lines = Vec::from_iter(text.utf8.lines().filter(is_native)).join("\n");
        let mut input = tempfile::tempfile().unwrap();
        std::io::Write::write_all(&mut input, lines.as_bytes()).unwrap();
        input.rewind().unwrap();
        // The fallbacks map Arabic letters to the shapes that these pages have.
        let arguments = ["-f", "utf-8", "-t", page, "--fallback", "--to-callback", "skip"];
        let Ok(output) = Command::new("uconv").args(arguments).stdin(input).output() else { break };
        let origin = format!("{page}, {}", text.name);
        let sample =
            |bytes: &[u8]| Sample { origin: origin.clone(), bytes: bytes.into(), truth: None };
        samples.extend(windows(&output.stdout, len).map(sample));
    }
    samples
}

/// The first `len` bytes of each file in `BENCH_BINARIES`, and of 100 random files.
pub fn of_binaries(len: usize) -> Vec<Sample> {
    let mut rng = texts::random();
    let random = (0..100).map(|_| ("random".into(), Vec::from_iter((0..len).map(|_| rng.u8(..)))));
    let entries =
        env::var_os("BENCH_BINARIES").into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let files = entries
        .flatten()
        .map(|entry| (entry.path().display().to_string(), fs::read(entry.path()).unwrap()));
    let sample = |(origin, mut bytes): (String, Vec<u8>)| {
        bytes.truncate(len);
        Sample { origin, bytes, truth: None }
    };
    random.chain(files).map(sample).collect()
}
