//! Finds the part of a user's text that reads back in an encoding.

use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

use super::piece::Piece;
use super::{Origin, Stream};
use crate::{EncodeWriter, Encoding};

/// The stream of `text`, without the characters that `Case::of` leaves out.
pub(crate) fn readable_part(encoding: &'static Encoding, text: &str) -> Stream {
    let mut text = match try_reading_back(encoding, text) {
        Ok(()) => text.into(),
        Err(_) => without_unreadable_characters(encoding, text),
    };
    // Leaving out a character can change the state that later ones are written in, or the start of
    // the stream. Each turn shortens the text, and the empty text reads back in every encoding.
    loop {
        let rest = text.trim_start_matches('\u{FEFF}');
        let pieces = rest.chars().map(Piece::Char).collect();
        if let Some(stream) = Stream::new(encoding, Origin::UserText, pieces) {
            return stream;
        }
        text = match try_reading_back(encoding, rest) {
            // Only its start is wrong.
            Ok(()) => rest.chars().skip(1).collect(),
            Err(read_back) => without_differences(rest, &read_back),
        };
    }
}

/// Succeeds if `text` reads back with no error. Otherwise it returns what was read.
fn try_reading_back(encoding: &'static Encoding, text: &str) -> Result<(), String> {
    let bytes = write(encoding, text);
    let (read_back, had_errors) = encoding.decode_without_bom_handling(&bytes);
    if read_back == text && !had_errors { Ok(()) } else { Err(read_back.into_owned()) }
}

/// A finished stream that holds `text` up to its first unmappable character.
fn write(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    let mut writer = EncodeWriter::new(Vec::new(), encoding);
    // The only possible error is an unmappable character, which shows as missing text.
    let _ = writer.write_str(text);
    writer.finish().expect("the text is valid UTF-8, and writing to a `Vec` cannot fail")
}

/// Keeps each character that reads back alone, or together with the one before it, since some
/// combining marks are mappable only as part of a pair.
fn without_unreadable_characters(encoding: &'static Encoding, text: &str) -> String {
    let mut known = HashMap::new();
    let mut reads_back = |before: Option<char>, character: char| {
        *known.entry((before, character)).or_insert_with(|| {
            let text = String::from_iter(before.into_iter().chain([character]));
            try_reading_back(encoding, &text).is_ok()
        })
    };
    let mut kept = String::new();
    for character in text.chars() {
        if reads_back(None, character) || reads_back(kept.chars().next_back(), character) {
            kept.push(character);
        }
    }
    kept
}

/// Leaves out at least one character of `text`, which did not read back.
fn without_differences(text: &str, read_back: &str) -> String {
    let pairs = || text.chars().zip(read_back.chars());
    let count = text.chars().count();
    if text != read_back && count == read_back.chars().count() {
        // One-way mappings have changed characters in place.
        return pairs().filter(|(written, read)| written == read).map(|(same, _)| same).collect();
    }
    let agreed = pairs().take_while(|(written, read)| written == read).count();
    let first_mismatch = agreed.min(count.checked_sub(1).expect("the empty text reads back"));
    text.chars().take(first_mismatch).chain(text.chars().skip(first_mismatch + 1)).collect()
}
