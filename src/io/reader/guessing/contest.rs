//! Keeps every encoding that has read the source alike so far.
//!
//! Where they differ, the next window is judged among them. At least one drops out each time, and the
//! contest is over when one is left.
//!
//! There is one exception. Terminals draw lines with ISO 2022's escape sequences in the midst of UTF-8.
//! So while those are all that speaks for ISO 2022, UTF-8 competes again at each non-ASCII byte.

use std::vec::Vec;
use std::{mem, vec};

use super::contenders::{self, Contender};
use crate::format::SHIFT_OUT;
use crate::guess::Known;
use crate::io::reader::input::keep_last;
use crate::io::reader::options::Options;
use crate::run::ByteSet;
use crate::{Encoding, ISO_2022, UTF_8, iso_2022};

/// How many bytes before a window are judged with it, so that its first word is whole.
const CONTEXT_LEN: usize = 64;

pub(super) struct Contest {
    /// The offset in the source up to which the contenders agree.
    agreed: u64,
    /// The current encoding is the first.
    contenders: Vec<Contender>,
    plain: ByteSet,
    /// The bytes before `agreed`. At the start of the source they are padded with SO.
    recent: [u8; CONTEXT_LEN],
    /// The added encoding that an XML declaration names.
    declared: Option<&'static Encoding>,
    changes: Vec<Change>,
    /// Whether the only contender is ISO 2022, and it has done nothing but draw lines.
    may_be_terminal: bool,
}

/// A change of the encoding, to the first of `candidates`.
pub(super) struct Change {
    pub(super) offset: u64,
    /// That encoding, with its state at `offset`.
    pub(super) to: Contender,
    pub(super) candidates: Vec<&'static Encoding>,
}

impl Contest {
    /// Judges the first window of a source. Returns its candidates too.
    #[inline]
    pub(super) fn new(
        options: &Options,
        window: &[u8],
        ended: bool,
    ) -> (Vec<&'static Encoding>, Contest) {
        let candidates = crate::guess::candidates(window, ended);
        let candidates = distinct(candidates, (window, ended), options);
        let current = candidates.first().copied().unwrap_or(UTF_8);
        let has_signature = Encoding::for_signature(window).is_some();
        let others = crate::guess::detectable().filter(|&other| {
            other != current && (!has_signature || other.swap_lf_nl() == Some(current))
        });
        let all = [current].into_iter().chain(others).map(|it| Contender::new(it, options));
        let mut contest = Contest {
            agreed: 0,
            contenders: Vec::new(),
            plain: ByteSet::default(),
            recent: [SHIFT_OUT; CONTEXT_LEN],
            declared: crate::guess::declaration::find(window),
            changes: Vec::new(),
            may_be_terminal: false,
        };
        let (len, survivors) = survivors(&Vec::from_iter(all), current, window, ended);
        contest.narrow(survivors, &window[..len], options);
        (candidates, contest)
    }

    /// The offset up to which the contenders agree, unless the contest is over.
    #[inline]
    pub(super) fn agreed(&self) -> Option<u64> {
        (self.contenders.len() > 1 || self.may_be_terminal).then_some(self.agreed)
    }

    #[inline]
    pub(super) fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Whether the contenders agree on any valid UTF-8.
    #[inline]
    pub(super) fn agrees_on_utf8(&self) -> bool {
        self.contenders.iter().all(Contender::copies_utf8)
    }

    /// If it `agrees_on_utf8`, moves past the valid `text` that ends at the offset `end`.
    pub(super) fn pass_utf8(&mut self, text: &[u8], end: u64) {
        let len = end.saturating_sub(self.agreed);
        self.agreed += len;
        keep_last(&mut self.recent, &text[text.len() - len as usize..]);
    }

    /// Compares or judges `bytes`, which follow those agreed on. Returns false if it needs more.
    #[inline]
    pub(super) fn extend(&mut self, options: &Options, bytes: &[u8], ended: bool) -> bool {
        let len =
            if self.may_be_terminal { Encoding::ascii_valid_up_to(bytes) } else { bytes.len() };
        let agreement =
            contenders::compare(&mut self.contenders, &self.plain, &bytes[..len], false);
        if agreement.len > 0 {
            self.pass(&bytes[..agreement.len]);
            return true;
        }
        // A truncated token at the end is not passed, because the source may yet complete it.
        let differ_at_end =
            || contenders::compare(&mut self.contenders.clone(), &self.plain, bytes, true).differ;
        let differ = agreement.differ || len < bytes.len() || ended && differ_at_end();
        let Some((window, ended)) = options.window(bytes, ended).filter(|_| differ) else {
            return false;
        };
        if self.may_be_terminal {
            self.contenders.push(Contender::new(UTF_8, options));
        }
        self.judge(options, window, ended);
        true
    }

    /// Chooses among the contenders, which differ at the start of `window`.
    #[inline]
    fn judge(&mut self, options: &Options, window: &[u8], ended: bool) {
        let all = mem::take(&mut self.contenders);
        let find = |encoding: &Encoding| all.iter().find(|it| it.encoding == encoding);
        let is_possible = |encoding: &'static Encoding| find(encoding).is_some();
        let declared =
            self.declared.filter(|it| is_possible(it) || it.swap_lf_nl().is_some_and(is_possible));
        let sample = [self.context(&all[0]), window].concat();
        let known = Known { is_possible: &is_possible, declared };
        let candidates = crate::guess::candidates_among(&sample, ended, &known);
        let candidates = distinct(candidates, (&sample, ended), options);

        let (mut len, mut left) = survivors(&all, all[0].encoding, window, ended);
        if !left.iter().any(|contender| candidates.contains(&contender.encoding))
            && let Some(first) = candidates.first().copied().and_then(find)
        {
            (len, left) = survivors(&all, first.encoding, window, ended);
            self.changes.push(Change { offset: self.agreed, to: first.clone(), candidates });
        }
        self.narrow(left, &window[..len], options);
    }

    /// Keeps only `survivors`, which agree on `bytes`.
    #[inline]
    fn narrow(&mut self, survivors: Vec<Contender>, bytes: &[u8], options: &Options) {
        self.may_be_terminal = matches!(&*survivors, [only] if only.encoding == ISO_2022);
        self.pass(bytes);
        if survivors.len() > 1 || self.may_be_terminal {
            let utf_8 = self.may_be_terminal.then_some(UTF_8);
            let encodings = survivors.iter().map(|it| it.encoding).chain(utf_8);
            self.plain = contenders::plain_bytes(encodings, options);
        }
        self.contenders = survivors;
    }

    /// Moves past `bytes`, on which the contenders agree.
    #[inline]
    fn pass(&mut self, bytes: &[u8]) {
        self.agreed += bytes.len() as u64;
        self.may_be_terminal = self.may_be_terminal && iso_2022::at_most_draws_lines(bytes);
        keep_last(&mut self.recent, bytes);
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

#[cfg(test)]
mod tests {
    use super::{Contest, Options};

    #[test]
    fn the_context_is_the_plain_bytes_just_before_a_window() {
        for (window, expected) in [("aus ", "aus "), ("Grüße aus ", "e aus "), ("Gruß", "")] {
            let (_, contest) = Contest::new(&Options::default(), window.as_bytes(), false);
            assert_eq!(contest.context(&contest.contenders[0]), expected.as_bytes());
        }
    }
}
