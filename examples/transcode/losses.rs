//! Decides what becomes of malformed sequences and unmappable characters, and counts them.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, MutexGuard};

use legacy_utf::{Encoding, MalformedError};

use super::options::{OnError, Options};

/// How many different unmappable characters `--verbose` lists.
const MAX_LISTED: usize = 10;

/// An unmappable character that `--verbose` lists.
pub struct Listed {
    pub character: char,
    pub count: u64,
    /// Where it first stands in the UTF-8 of the whole output.
    pub offset: u64,
}

#[derive(Default)]
pub struct Tally {
    malformed: u64,
    transliterated: u64,
    /// The unmappable characters that were not transliterated.
    unmappable: u64,
    pub listed: Vec<Listed>,
}

/// The handlers of the readers and of the writer. All clones share one tally.
#[derive(Clone)]
pub struct Losses {
    on_error: OnError,
    /// The output's encoding, if it has `//TRANSLIT`.
    transliterates_to: Option<&'static Encoding>,
    tally: Arc<Mutex<Tally>>,
}

/// The nearest ASCII to `character`, if there is one and `encoding` has it.
fn transliterate(character: char, encoding: &'static Encoding) -> Option<&'static str> {
    let nearest = match character {
        '\u{85}' => "\n",
        // The table gives the other controls the letters that windows-1252 has in their place.
        _ if character.is_control() => return None,
        _ => deunicode::deunicode_char(character)?,
    };
    let (.., is_unmappable) = encoding.encode(nearest);
    (!is_unmappable).then_some(nearest)
}

impl Losses {
    pub fn new(options: &Options) -> Losses {
        let transliterates_to = options.transliterates.then_some(options.to);
        Losses { on_error: options.on_error, transliterates_to, tally: Arc::default() }
    }

    pub fn tally(&self) -> MutexGuard<'_, Tally> {
        self.tally.lock().expect("no handler panics")
    }

    /// The text for a malformed sequence, or `None` if it ends the conversion.
    pub fn malformed(&self, error: &MalformedError) -> Option<Cow<'static, str>> {
        let text = match self.on_error {
            OnError::Stop => return None,
            OnError::Replace => "\u{FFFD}".into(),
            OnError::LeaveOut => "".into(),
            OnError::Escape => error.bytes().iter().map(|byte| format!("\\x{byte:02X}")).collect(),
        };
        self.tally().malformed += 1;
        Some(text)
    }

    /// The text for the unmappable `character` at `offset`, or `None` if it ends the conversion.
    pub fn unmappable(&self, character: char, offset: u64) -> Option<Cow<'static, str>> {
        let nearest = self.transliterates_to.and_then(|to| transliterate(character, to));
        let text = match (nearest, self.on_error) {
            (Some(nearest), _) => nearest.into(),
            (None, OnError::Stop) if self.transliterates_to.is_none() => return None,
            (None, OnError::Stop | OnError::Replace) => "?".into(),
            (None, OnError::LeaveOut) => "".into(),
            (None, OnError::Escape) => format!("\\u{{{:X}}}", u32::from(character)).into(),
        };
        let Tally { transliterated, unmappable, listed, .. } = &mut *self.tally();
        *(if nearest.is_some() { transliterated } else { unmappable }) += 1;
        match listed.iter().position(|known| known.character == character) {
            Some(index) => listed[index].count += 1,
            None if listed.len() < MAX_LISTED => {
                listed.push(Listed { character, count: 1, offset })
            }
            None => {}
        }
        Some(text)
    }

    /// The totals that `--verbose` gives.
    pub fn totals(&self) -> Vec<String> {
        let Tally { malformed, transliterated, unmappable, .. } = *self.tally();
        let mut totals = Vec::new();
        if self.transliterates_to.is_some() {
            totals.push(format!("characters transliterated: {transliterated}"));
        }
        match self.on_error {
            OnError::Replace => totals.push(format!("malformed sequences replaced: {malformed}")),
            OnError::Escape => totals.push(format!("malformed sequences escaped: {malformed}")),
            OnError::Stop | OnError::LeaveOut => {}
        }
        totals.push(match self.on_error {
            OnError::Stop | OnError::Replace => format!("characters written as ?: {unmappable}"),
            OnError::Escape => format!("characters escaped: {unmappable}"),
            OnError::LeaveOut => {
                format!("characters and errors left out: {}", unmappable + malformed)
            }
        });
        totals
    }
}
