//! Samples that are damaged, padded or full of controls, as old files are.

use fastrand::Rng;
use legacy_utf::Encoding;

use crate::groups::Group;
use crate::samples::{Sample, is_code_page, mappable};
use crate::texts::{self, Text};

/// The lengths of the samples in characters, and how many of each a text gives.
const LENGTHS: [(usize, usize); 2] = [(400, 12), (3000, 4)];

/// Damage may destroy one non-ASCII character, and another must be left to show the encoding.
const FEWEST_NON_ASCII: usize = 2;

/// Puts controls into a text.
type Controls = fn(&str, &mut Rng) -> String;

/// Damages the bytes of a text, given as those of each character.
type Damage = fn(&mut [Vec<u8>], &mut Rng);

#[derive(Clone, Copy)]
pub enum Dirt {
    Controls(Controls),
    Damage(Damage),
}

pub const KINDS: [(&str, Dirt); 13] = [
    ("Clean", Dirt::Controls(|text, _| text.into())),
    ("One truncated character", Dirt::Damage(truncate_one)),
    ("One stray byte", Dirt::Damage(insert_byte)),
    ("Starts within a character", Dirt::Damage(start_within)),
    ("1% of the characters truncated", Dirt::Damage(truncate_some)),
    ("1% of the characters overwritten", Dirt::Damage(overwrite_some)),
    ("Fields padded with NUL", Dirt::Controls(padded)),
    ("U+001F and U+001E as separators", Dirt::Controls(separated)),
    ("Bold by backspace", Dirt::Controls(bold)),
    ("A block of NULs at the end", Dirt::Controls(|text, _| text.to_owned() + &"\0".repeat(512))),
    ("CR line ends and a final SUB", Dirt::Controls(|text, _| text.replace('\n', "\r") + "\x1A")),
    ("Colour codes", Dirt::Controls(coloured)),
    ("Form feeds, vertical tabs and bells", Dirt::Controls(paged)),
];

/// The bytes of each character. A shift goes with the character that follows it.
fn characters(encoding: &'static Encoding, text: &str) -> Vec<Vec<u8>> {
    let mut encoder = encoding.new_encoder();
    let encode = |(at, character): (usize, char)| {
        let (mut bytes, end) = (Vec::with_capacity(16), at + character.len_utf8());
        _ = encoder.encode_from_utf8_to_vec(&text[at..end], &mut bytes, end == text.len());
        bytes
    };
    text.char_indices().map(encode).filter(|bytes| !bytes.is_empty()).collect()
}

fn damaged(encoding: &'static Encoding, text: &str, damage: Damage, rng: &mut Rng) -> Vec<u8> {
    let mut characters = characters(encoding, text);
    damage(&mut characters, rng);
    characters.concat()
}

fn truncate(characters: &mut [Vec<u8>], count: usize, rng: &mut Rng) {
    let long = Vec::from_iter(characters.iter_mut().filter(|bytes| bytes.len() > 1));
    // At least half of them stay whole.
    let count = count.min(long.len() / 2);
    rng.choose_multiple(long, count).into_iter().for_each(|bytes| _ = bytes.pop());
}

fn truncate_one(characters: &mut [Vec<u8>], rng: &mut Rng) {
    truncate(characters, 1, rng);
}

fn truncate_some(characters: &mut [Vec<u8>], rng: &mut Rng) {
    let count = characters.len() / 100;
    truncate(characters, count, rng);
}

fn insert_byte(characters: &mut [Vec<u8>], rng: &mut Rng) {
    characters[rng.usize(..characters.len())].push(rng.u8(..));
}

fn start_within(characters: &mut [Vec<u8>], _: &mut Rng) {
    let first = characters.iter().position(|bytes| bytes.len() > 1).unwrap_or(0);
    characters[..first].fill(Vec::new());
    characters[first].remove(0);
}

/// Gives one byte of each damaged character a random value.
fn overwrite_some(characters: &mut [Vec<u8>], rng: &mut Rng) {
    let count = characters.len() / 100;
    for bytes in rng.choose_multiple(characters, count) {
        let at = rng.usize(..bytes.len());
        bytes[at] = rng.u8(..);
    }
}

/// The words of `text`. In a script without spaces, they are a few characters each.
fn words(text: &str) -> Vec<String> {
    let pieces = |word: &str| {
        let word = Vec::from_iter(word.chars());
        Vec::from_iter(word.chunks(if word.len() > 20 { 5 } else { 20 }).map(String::from_iter))
    };
    text.split_whitespace().flat_map(pieces).collect()
}

fn padded(text: &str, rng: &mut Rng) -> String {
    let (words, per_field) = (words(text), rng.usize(1..=3));
    let width = 12 * per_field;
    words.chunks(per_field).map(|field| format!("{:\0<width$}\0", field.join(" "))).collect()
}

fn separated(text: &str, rng: &mut Rng) -> String {
    words(text).chunks(rng.usize(3..=8)).map(|row| row.join("\x1F") + "\x1E").collect()
}

/// Lines of ten words, of which about every fourth goes through `mark`.
fn marked(text: &str, rng: &mut Rng, mark: fn(&str, &mut Rng) -> String) -> String {
    let word = |word: String| if rng.u8(..4) == 0 { mark(&word, rng) } else { word };
    let words = Vec::from_iter(words(text).into_iter().map(word));
    words.chunks(10).map(|line| line.join(" ") + "\n").collect()
}

fn bold(text: &str, rng: &mut Rng) -> String {
    marked(text, rng, |word, _| word.chars().flat_map(|it| [it, '\x08', it]).collect())
}

fn coloured(text: &str, rng: &mut Rng) -> String {
    marked(text, rng, |word, rng| format!("\x1B[1;{}m{word}\x1B[0m", rng.u8(31..38)))
}

fn paged(text: &str, rng: &mut Rng) -> String {
    marked(text, rng, |word, rng| format!("{}{word}", ['\x0C', '\x0B', '\x07'][rng.usize(..3)]))
}

pub fn samples(group: Group, texts: &[Text], dirt: Dirt) -> Vec<Sample> {
    let (mut samples, mut rng) = (Vec::new(), texts::random());
    for (encoding, origin, text) in mappable(group, texts) {
        let text = Vec::from_iter(text.chars());
        for len in LENGTHS.into_iter().flat_map(|(len, count)| vec![len.min(text.len()); count]) {
            let window = &text[rng.usize(..=text.len() - len)..][..len];
            let non_ascii = window.iter().filter(|it| !it.is_ascii()).count();
            if non_ascii < FEWEST_NON_ASCII && !is_code_page(encoding) {
                continue;
            }
            let window = match dirt {
                Dirt::Controls(add) => add(&String::from_iter(window), &mut rng),
                Dirt::Damage(_) => String::from_iter(window),
            };
            let (whole, _, has_unmappable) = encoding.encode(&window);
            let mut sample = Sample::of(encoding, &origin, whole.into_owned());
            if let Dirt::Damage(damage) = dirt {
                sample.bytes = damaged(encoding, &window, damage, &mut rng);
            }
            samples.extend((!has_unmappable).then_some(sample));
        }
    }
    samples
}
