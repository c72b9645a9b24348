//! Chooses how to read a source, from the reader's options and the source's first bytes.

use std::fmt;
use std::string::String;
use std::vec::Vec;

use super::guessing::{self, Guess};
use super::options::Options;
use super::xml::{self, Rewrite, Verdict};
use crate::encoding::{UTF_32LE_BOM, recognised_starts};
use crate::{Encoding, UTF_8};

/// All that a builder holds.
#[derive(Clone)]
pub(super) struct Chooser {
    pub(super) options: Options,
    /// This and the next hold function pointers, so that their code is linked only into programs
    /// that turn them on.
    pub(super) guess: Option<guessing::Begin>,
    pub(super) xml: Option<xml::Functions>,
}

impl fmt::Debug for Chooser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chooser")
            .field("options", &self.options)
            .field("guess", &self.guess.is_some())
            .finish()
    }
}

/// How reading begins.
#[derive(Clone, Default)]
pub(super) struct Choice {
    /// The encoding to decode, or `None` to pass the bytes through.
    pub(super) encoding: Option<&'static Encoding>,
    /// How many bytes `strip_bom` removes. A decoder may then remove its own signature as well.
    pub(super) skip: usize,
    /// What detection found, if it was used.
    pub(super) candidates: Vec<&'static Encoding>,
    pub(super) guess: Option<Guess>,
    pub(super) rewrite: Rewrite,
}

impl Chooser {
    /// How to read a source that begins with `start`, or `None` if more bytes could change that.
    /// The error is the message for a source that cannot be read.
    pub(super) fn choose(&self, start: &[u8], ended: bool) -> Option<Result<Choice, String>> {
        let options = &self.options;
        if self.is_utf_32(start, ended)? {
            return Some(Err("the source is in UTF-32, which is not supported".into()));
        }
        let (encoding, skip) = self.by_signature(start);
        let mut longer = recognised_starts().filter(|(_, known)| known.starts_with(start));
        if !ended && longer.any(|(_, known)| self.by_signature(known) != (encoding, skip)) {
            return None;
        }
        let mut choice = Choice { encoding, skip, ..Choice::default() };
        let (mut begin_guess, mut objection) = (self.guess.filter(|_| self.guesses(start)), None);
        if let Some(xml) = self.xml {
            match (xml.judge)(options, encoding, start, ended)? {
                Verdict::Names(named) => (choice.encoding, begin_guess) = (Some(named), None),
                Verdict::Unreadable(message) => objection = Some(message),
                Verdict::Silent => {}
            }
        }
        if let Some(begin_guess) = begin_guess {
            let (window, ended) = options.window(start, ended)?;
            (choice.candidates, choice.guess) = begin_guess(options, window, ended);
            choice.encoding = choice.candidates.first().copied().filter(|&first| first != UTF_8);
        }
        if let Some(message) = objection.filter(|_| choice.candidates.is_empty()) {
            return Some(Err(message));
        }
        if let Some(xml) = self.xml {
            choice.rewrite = (xml.rewrite)(options, choice.encoding, start, skip, ended)?;
        }
        Some(Ok(choice))
    }

    /// Whether the choice may need more of the source than the caller has asked for.
    pub(super) fn reads_ahead(&self, start: &[u8]) -> bool {
        self.xml.is_some() || self.guesses(start)
    }

    /// Whether the source must be rejected as UTF-32, or `None` if that takes more bytes. With neither
    /// of the two options, its little-endian BOM is read as UTF-16's, as encoding_rs_io reads it.
    fn is_utf_32(&self, start: &[u8], ended: bool) -> Option<bool> {
        let known: &[&[u8]] = match self.options.encoding {
            None if self.xml.is_some() => &xml::UTF_32_STARTS,
            None if self.guess.is_some() && self.options.bom_sniffing => &[UTF_32LE_BOM],
            _ => &[],
        };
        let is_found = known.iter().any(|known| start.starts_with(known));
        (is_found || ended || !known.iter().any(|known| known.starts_with(start)))
            .then_some(is_found)
    }

    /// Whether the encoding of a source that begins with `start` must be detected from its text. A
    /// signature identifies the encoding, except that UTF-EBCDIC shares its signature with its
    /// `SWAPLFNL` variant.
    fn guesses(&self, start: &[u8]) -> bool {
        self.guess.is_some()
            && self.options.encoding.is_none()
            && self.options.bom_sniffing
            && Encoding::for_signature(start).is_none_or(|(found, _)| found.swap_lf_nl().is_some())
    }

    /// The `encoding` and `skip` that the set encoding and the signature give.
    fn by_signature(&self, start: &[u8]) -> (Option<&'static Encoding>, usize) {
        let options = &self.options;
        let signature_len = |encoding: Option<&Encoding>| {
            let signature = encoding?.signature()?;
            start.starts_with(signature).then_some(signature.len())
        };
        let may_sniff = options.bom_sniffing
            && (options.encoding.is_none() || options.bom_override)
            && signature_len(options.encoding).is_none();
        let sniffed = Encoding::for_signature(start)
            .map(|(encoding, _)| encoding)
            .filter(|&encoding| may_sniff && !(encoding == UTF_8 && options.utf8_passthru));
        let encoding = sniffed.or(options.encoding);
        let bom_len = Encoding::for_bom(start).map(|(_, len)| len);
        let skip = bom_len.or(signature_len(encoding)).filter(|_| options.strip_bom);
        (encoding, skip.unwrap_or(0))
    }
}
