//! Shows where several encodings read a sample differently, so that a person can choose one.

use std::collections::VecDeque;

use legacy_utf::Encoding;

/// How many characters are shown on each side of a difference.
const CONTEXT: usize = 20;

/// How many places are shown at most.
const MAX_PLACES: usize = 3;

/// The name of an encoding, and the text that it reads.
type Reading<'a> = (&'static str, &'a str);

/// The index of the first character that is not the same in all readings.
fn first_difference(readings: &[Reading]) -> Option<usize> {
    let [(_, first), others @ ..] = readings else { return None };
    let common = |other: &str| first.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
    others.iter().filter(|(_, other)| other != first).map(|(_, other)| common(other)).min()
}

/// The characters around the one at `index`. Controls are escaped, to keep them from the terminal.
fn excerpt(text: &str, index: usize) -> String {
    let around = text.chars().take(index + 1 + CONTEXT).skip(index.saturating_sub(CONTEXT));
    let show = |character: char| match character.is_control() {
        true => character.escape_debug().to_string(),
        false => character.to_string(),
    };
    around.map(show).collect()
}

/// Lines that show the first difference in each reading. Each starts with a line feed.
///
/// Readings that look the same there are shown again, at the place where they first differ.
pub fn show(sample: &[u8], encodings: &[&'static Encoding]) -> String {
    let decode = |encoding: &&'static Encoding| encoding.decode_with_bom_removal(sample).0;
    let texts = Vec::from_iter(encodings.iter().map(decode));
    let names = encodings.iter().map(|encoding| encoding.name());
    let width = names.clone().map(str::len).max().unwrap_or(0);
    let mut groups = VecDeque::from([Vec::from_iter(names.zip(texts.iter().map(|text| &**text)))]);
    let mut places = Vec::new();
    while let Some(group) = groups.pop_front().filter(|_| places.len() < MAX_PLACES) {
        let Some(index) = first_difference(&group) else { continue };
        let subject = if places.is_empty() { "the readings" } else { "these" };
        let mut place = format!("\n{subject} first differ at character {}:", index + 1);
        let mut alike: Vec<(String, Vec<Reading>)> = Vec::new();
        for (name, text) in group {
            let shown = excerpt(text, index);
            place += &format!("\n  {name:width$}  {shown}");
            match alike.iter_mut().find(|(earlier, _)| *earlier == shown) {
                Some((_, readings)) => readings.push((name, text)),
                None => alike.push((shown, vec![(name, text)])),
            }
        }
        places.push(place);
        groups.extend(alike.into_iter().map(|(_, readings)| readings));
    }
    places.concat()
}
