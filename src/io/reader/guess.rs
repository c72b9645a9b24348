//! A guess that stays open.
//!
//! The reader keeps every encoding that has read the source alike so far, and decodes only the bytes
//! on which they agree. Where they differ, it judges the next window among them. At least one drops
//! out each time, and the guess is closed when one is left.
//!
//! Every function here is `#[inline]`, so that only a program that guesses has to compile it.

use std::boxed::Box;
use std::sync::Arc;
use std::vec::Vec;
use std::{fmt, mem, vec};

use super::contenders::{self, Contender, are_unshifted};
use super::plan::{self, Options, Reading};
use crate::format::LONGEST_PAIR;
use crate::guess::Known;
use crate::run::ByteSet;
use crate::stream::Carry;
use crate::{Encoding, UTF_8};

/// The length of a window, unless the caller gives the reader a buffer.
pub(super) const WINDOW: usize = 8 * 1024;

/// A later window holds at least one token, so that judging it always settles something.
pub(super) const SHORTEST_WINDOW: usize = LONGEST_PAIR;

/// How many bytes before a window are judged with it, so that its first word is whole.
const CONTEXT_LEN: usize = 64;

const SHIFT_OUT: u8 = 0x0E;

/// Makes the first choice. Returns the candidates, and the guess unless it is already closed.
pub(super) type Begin = fn(&Options, &[u8], bool) -> (Vec<&'static Encoding>, Option<Box<Guess>>);

/// Looks at the bytes that follow those agreed on.
pub(super) type Advance = fn(&mut Reading, &Options, &[u8], bool) -> Progress;

pub(super) enum Progress {
    /// More bytes may be decoded.
    Agreed,
    NeedsInput,
    /// As `Agreed`, but the encoding has changed to the first of these candidates.
    Changed(Vec<&'static Encoding>),
}

#[derive(Clone)]
pub(super) struct Guess {
    /// The offset in the source up to which the contenders agree.
    pub(super) agreed: u64,
    pub(super) advance: Advance,
    /// The current encoding is the first. Restart points share them while they do not change.
    contenders: Arc<[Contender]>,
    plain: ByteSet,
    /// The bytes before `agreed`. At the start of the source they are padded with SO.
    recent: [u8; CONTEXT_LEN],
    /// The added encoding that an XML declaration names.
    declared: Option<&'static Encoding>,
}

impl fmt::Debug for Guess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.contenders.iter().map(|it| it.encoding.name())).finish()
    }
}

#[inline]
pub(super) fn begin(
    options: &Options,
    window: &[u8],
    ended: bool,
) -> (Vec<&'static Encoding>, Option<Box<Guess>>) {
    let candidates = distinct(crate::guess::candidates(window, ended), (window, ended), options);
    if ended {
        return (candidates, None);
    }
    let current = candidates.first().copied().unwrap_or(UTF_8);
    let declared = crate::guess::declaration::find(window);
    let has_signature = Encoding::for_signature(window).is_some();
    let others = crate::guess::detectable().filter(|&other| {
        other != current && (!has_signature || other.swap_lf_nl() == Some(current))
    });
    let all = [current].into_iter().chain(others).map(|it| Contender::new(it, options));
    let mut guess = Box::new(Guess {
        agreed: 0,
        advance,
        contenders: Arc::default(),
        plain: ByteSet::default(),
        recent: [SHIFT_OUT; CONTEXT_LEN],
        declared,
    });
    let (len, survivors) = survivors(&Vec::from_iter(all), current, window, false);
    let is_open = guess.narrow(survivors, &window[..len], options);
    (candidates, is_open.then_some(guess))
}

#[inline]
fn advance(reading: &mut Reading, options: &Options, bytes: &[u8], ended: bool) -> Progress {
    let Some(guess) = &mut reading.guess else { return Progress::Agreed };
    let mut agreed = contenders::plain_len(&guess.contenders, &guess.plain, bytes);
    if agreed < bytes.len() {
        let mut all = guess.contenders.to_vec();
        agreed += contenders::compare(&mut all, &guess.plain, &bytes[agreed..], ended).len;
        if !(are_unshifted(&all) && are_unshifted(&guess.contenders)) {
            guess.contenders = all.into();
        }
    }
    if agreed > 0 {
        guess.pass(&bytes[..agreed]);
        return Progress::Agreed;
    }
    // A window holds the whole of the next token, so the contenders differ on it.
    match plan::window(bytes, ended, options.window.max(SHORTEST_WINDOW)) {
        Some((window, ended)) => judge(reading, options, window, ended),
        None => Progress::NeedsInput,
    }
}

/// Chooses among the contenders, which differ on the first token of `window`.
#[inline]
fn judge(reading: &mut Reading, options: &Options, window: &[u8], ended: bool) -> Progress {
    let Some(mut guess) = reading.guess.take() else { return Progress::Agreed };
    let all = mem::take(&mut guess.contenders);
    let find = |encoding: &Encoding| all.iter().find(|contender| contender.encoding == encoding);
    let is_possible = |encoding: &'static Encoding| find(encoding).is_some();
    let declared =
        guess.declared.filter(|it| is_possible(it) || it.swap_lf_nl().is_some_and(is_possible));
    let sample = [guess.context(&all[0]), window].concat();
    let known = Known { is_possible: &is_possible, declared };
    let candidates = crate::guess::candidates_among(&sample, ended, &known);
    let candidates = distinct(candidates, (&sample, ended), options);

    let (mut len, mut left) = survivors(&all, all[0].encoding, window, ended);
    let mut progress = Progress::Agreed;
    if !left.iter().any(|contender| candidates.contains(&contender.encoding))
        && let Some(first) = candidates.first().copied().and_then(find)
    {
        (len, left) = survivors(&all, first.encoding, window, ended);
        let mut decoder = (first.encoding != UTF_8).then(|| first.clone().decoder);
        // The old decoder may still hold a truncated sequence on which both agree.
        if let (Some(old), Some(new)) = (&mut reading.decoder, &mut decoder) {
            new.replace_held(old.replace_held(Carry::default()));
        }
        (*reading, progress) = (options.reading(decoder), Progress::Changed(candidates));
    }
    reading.guess = guess.narrow(left, &window[..len], options).then_some(guess);
    progress
}

impl Guess {
    /// Whether a copy shares the contenders with earlier ones, and so takes little memory.
    #[inline]
    pub(super) fn is_shared(&self) -> bool {
        are_unshifted(&self.contenders)
    }

    /// Keeps only `survivors`, which agree on `bytes`. Returns whether there are still several. If
    /// not, the guess is closed and must be dropped.
    #[inline]
    fn narrow(&mut self, survivors: Vec<Contender>, bytes: &[u8], options: &Options) -> bool {
        if survivors.len() <= 1 {
            return false;
        }
        self.pass(bytes);
        self.plain = contenders::plain_bytes(&survivors, options);
        self.contenders = survivors.into();
        true
    }

    /// Moves past `bytes`, on which the contenders agree.
    #[inline]
    fn pass(&mut self, bytes: &[u8]) {
        self.agreed += bytes.len() as u64;
        let len = bytes.len().min(CONTEXT_LEN);
        self.recent.copy_within(len.., 0);
        self.recent[CONTEXT_LEN - len..].copy_from_slice(&bytes[bytes.len() - len..]);
    }

    /// What goes before a window to make it a stream of its own: the plain bytes just before it, or
    /// the shift that is in force.
    #[inline]
    fn context(&self, current: &Contender) -> &[u8] {
        if !current.decoder.is_unshifted() {
            return if current.encoding.is_ebcdic() { &[SHIFT_OUT] } else { &[] };
        }
        let is_text = |&&byte: &&u8| byte != SHIFT_OUT && self.plain.contains(byte);
        &self.recent[CONTEXT_LEN - self.recent.iter().rev().take_while(is_text).count()..]
    }
}

/// The length of the whole tokens of `window` in `chosen`, and those of `all` that read them as it
/// does, with `chosen` first.
#[inline]
fn survivors(
    all: &[Contender],
    chosen: &'static Encoding,
    window: &[u8],
    ended: bool,
) -> (usize, Vec<Contender>) {
    let compare = |mut some: Vec<Contender>| {
        (contenders::compare(&mut some, &ByteSet::default(), window, ended), some.pop())
    };
    let chosen = all.iter().find(|it| it.encoding == chosen).expect("a contender was chosen");
    let (alone, after) = compare(vec![chosen.clone()]);
    let others = all.iter().filter(|other| other.encoding != chosen.encoding).filter_map(|other| {
        let (agreement, after) = compare(vec![chosen.clone(), other.clone()]);
        after.filter(|_| agreement == alone)
    });
    (alone.len, after.into_iter().chain(others).collect())
}

/// `candidates`, without those that read `window` as an earlier one does once NEL is a line feed.
#[inline]
fn distinct(
    candidates: impl Iterator<Item = &'static Encoding>,
    (window, ended): (&[u8], bool),
    options: &Options,
) -> Vec<&'static Encoding> {
    let mut distinct: Vec<&'static Encoding> = Vec::new();
    for candidate in candidates {
        let agrees = |&earlier: &&'static Encoding| {
            let mut both = [earlier, candidate].map(|it| Contender::new(it, options)).into();
            !contenders::compare(&mut both, &ByteSet::default(), window, ended).differ
        };
        if !(options.reads_nel_as_lf(candidate) && distinct.iter().any(agrees)) {
            distinct.push(candidate);
        }
    }
    distinct
}
