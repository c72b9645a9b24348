//! A guess that stays open.
//!
//! A source has one `contest` among the `contenders`, which runs ahead of the decoder and records each
//! change of encoding. A `Guess` is a place in that record. So text that is read again after a seek
//! is not compared or judged again, and comes out the same even if the source has grown since.
//!
//! The functions that only this option calls are `#[inline]`, so that only a program that guesses has
//! to compile them.

mod contenders;
mod contest;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::vec::Vec;

use self::contest::Contest;
use super::options::Options;
use crate::{Decoder, Encoding};

/// Makes the first choice. Returns the candidates, and the guess unless it is already closed.
pub(super) type Begin = fn(&Options, &[u8], bool) -> (Vec<&'static Encoding>, Option<Guess>);

pub(super) enum Progress {
    /// More bytes may be decoded.
    Agreed,
    /// If the source has ended, the bytes are a truncated token, which all contenders read alike.
    NeedsInput,
    /// The encoding changes here to the first of the candidates. UTF-8 has no decoder.
    Changed(Option<Decoder>, Vec<&'static Encoding>),
    /// The encoding will not change again.
    Closed,
}

#[derive(Clone)]
pub(super) struct Guess {
    contest: Arc<Mutex<Contest>>,
    /// How many of the contest's changes lie before this place.
    changes_made: usize,
    agreed: u64,
    takes_utf8: bool,
    /// This is `advance`, which only `begin` names.
    advance: fn(&mut Guess, &Options, &[u8], bool) -> Progress,
}

impl Guess {
    /// The offset up to which the source may be decoded.
    pub(super) fn agreed(&self) -> u64 {
        self.agreed
    }

    /// Whether any valid UTF-8 counts as agreed on, so that it need only be shown to `pass_utf8`.
    pub(super) fn takes_utf8(&self) -> bool {
        self.takes_utf8
    }

    /// Moves past the valid `text` that ends at the offset `end`.
    pub(super) fn pass_utf8(&mut self, text: &[u8], end: u64) {
        self.agreed = self.agreed.max(end);
        lock(&self.contest).pass_utf8(text, end);
    }

    /// Looks at `bytes`, which follow those agreed on.
    pub(super) fn advance(&mut self, options: &Options, bytes: &[u8], ended: bool) -> Progress {
        (self.advance)(self, options, bytes, ended)
    }
}

/// Only one reader has the contest, so the lock never waits. It keeps that reader `Send` and `Sync`.
fn lock(contest: &Mutex<Contest>) -> MutexGuard<'_, Contest> {
    contest.lock().unwrap_or_else(PoisonError::into_inner)
}

#[inline]
pub(super) fn begin(
    options: &Options,
    window: &[u8],
    ended: bool,
) -> (Vec<&'static Encoding>, Option<Guess>) {
    let (candidates, contest) = Contest::new(options, window, ended);
    let guess = contest.agreed().map(|agreed| Guess {
        changes_made: 0,
        agreed,
        takes_utf8: contest.agrees_on_utf8(),
        contest: Arc::new(Mutex::new(contest)),
        advance,
    });
    (candidates, guess)
}

#[inline]
fn advance(guess: &mut Guess, options: &Options, bytes: &[u8], ended: bool) -> Progress {
    let mut contest = lock(&guess.contest);
    if contest.agreed() == Some(guess.agreed) && !contest.extend(options, bytes, ended) {
        return Progress::NeedsInput;
    }
    match (contest.changes().get(guess.changes_made), contest.agreed()) {
        (Some(change), _) if change.offset == guess.agreed => {
            guess.changes_made += 1;
            return Progress::Changed(change.to.new_decoder(), change.candidates.clone());
        }
        (Some(change), _) => guess.agreed = change.offset,
        (None, Some(agreed)) => {
            (guess.agreed, guess.takes_utf8) = (agreed, contest.agrees_on_utf8())
        }
        (None, None) => return Progress::Closed,
    }
    Progress::Agreed
}
