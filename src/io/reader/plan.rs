//! Decides how to read a source, from the reader's options and the source's first bytes.

use std::boxed::Box;
use std::string::String;
use std::vec::Vec;

use super::guess::{self, Guess};
use super::line_ends::Nel;
use super::xml::{self, Rewrite, Verdict};
use crate::encoding::recognised_starts;
use crate::stream::DecodeOptions;
use crate::{Decoder, Encoding, UTF_8};

/// The builder's settings, each documented at its method.
#[derive(Clone, Copy, Debug)]
pub(super) struct Options {
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) utf8_passthru: bool,
    pub(super) strip_bom: bool,
    pub(super) bom_override: bool,
    pub(super) bom_sniffing: bool,
    pub(super) strict: bool,
    pub(super) nel_as_lf: bool,
    pub(super) decode_options: DecodeOptions,
    /// This and the next hold function pointers, so that their code is linked only into programs
    /// that turn them on.
    pub(super) guess: Option<guess::Begin>,
    pub(super) xml: Option<xml::Functions>,
    /// How many bytes each choice of a guess rests on.
    pub(super) window: usize,
}

/// What the set encoding and the signature decide.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Plan {
    /// The encoding to decode, or `None` to pass the bytes through.
    pub(super) encoding: Option<&'static Encoding>,
    /// How many bytes `strip_bom` removes. A decoder may then remove its own signature as well.
    pub(super) skip: usize,
}

/// How the source is being read.
#[derive(Debug)]
pub(super) struct Reading {
    /// This is `None` if the bytes pass through unchecked.
    pub(super) decoder: Option<Decoder>,
    pub(super) nel: Nel,
    /// This is set while other encodings read the source alike.
    pub(super) guess: Option<Box<Guess>>,
}

/// How reading begins.
pub(super) struct Start {
    pub(super) skip: usize,
    pub(super) reading: Reading,
    /// What detection found, if it was used.
    pub(super) candidates: Vec<&'static Encoding>,
    pub(super) rewrite: Rewrite,
}

impl Options {
    /// How to read a source that begins with `start`, or `None` if more bytes could change that.
    /// The error is the message for an XML document that cannot be read.
    pub(super) fn start(&self, start: &[u8], ended: bool) -> Option<Result<Start, String>> {
        let mut plan = self.decide(start, ended)?;
        let (mut guess, mut candidates, mut objection) = (None, Vec::new(), None);
        let mut begin_guess = self.guess.filter(|_| self.guesses(start));
        match self.xml.map_or(Some(Verdict::Silent), |xml| (xml.judge)(self, plan, start, ended))? {
            Verdict::Names(encoding) => (plan.encoding, begin_guess) = (Some(encoding), None),
            Verdict::Unreadable(message) => objection = Some(message),
            Verdict::Silent => {}
        }
        if let Some(begin_guess) = begin_guess {
            let (sample, ended) = window(start, ended, self.window)?;
            (candidates, guess) = begin_guess(self, sample, ended);
            plan.encoding = candidates.first().copied().filter(|&first| first != UTF_8);
        }
        if let Some(message) = objection.filter(|_| candidates.is_empty()) {
            return Some(Err(message));
        }
        let new = || self.reading(plan.encoding.map(Encoding::new_decoder_with_bom_removal));
        let rewrite = match self.xml {
            Some(xml) => {
                let (head, is_all) =
                    (&start[..start.len().min(xml::WAIT)], start.len() >= xml::WAIT);
                (xml.rewrite)(new(), &head[plan.skip..], ended || is_all)?
            }
            None => Rewrite::default(),
        };
        let reading = Reading { guess, ..new() };
        Some(Ok(Start { skip: plan.skip, reading, candidates, rewrite }))
    }

    /// Whether the plan may need more of the source than the caller has asked for.
    pub(super) fn reads_ahead(&self, start: &[u8]) -> bool {
        self.xml.is_some() || self.guesses(start)
    }

    /// The plan for a source that begins with `start`, or `None` if more bytes could change it.
    fn decide(&self, start: &[u8], ended: bool) -> Option<Plan> {
        let plan = self.plan(start);
        let mut longer = recognised_starts().filter(|(_, known)| known.starts_with(start));
        (ended || longer.all(|(_, known)| self.plan(known) == plan)).then_some(plan)
    }

    /// Whether the encoding of a source that begins with `start` must be detected from its text. A
    /// signature identifies the encoding, except that UTF-EBCDIC shares its signature with its
    /// `SWAPLFNL` variant.
    fn guesses(&self, start: &[u8]) -> bool {
        self.guess.is_some()
            && self.encoding.is_none()
            && self.bom_sniffing
            && Encoding::for_signature(start).is_none_or(|(found, _)| found.swap_lf_nl().is_some())
    }

    fn plan(&self, start: &[u8]) -> Plan {
        let signature_len = |encoding: Option<&Encoding>| {
            let signature = encoding?.signature()?;
            start.starts_with(signature).then_some(signature.len())
        };
        let may_sniff = self.bom_sniffing
            && (self.encoding.is_none() || self.bom_override)
            && signature_len(self.encoding).is_none();
        let sniffed = Encoding::for_signature(start)
            .map(|(encoding, _)| encoding)
            .filter(|&encoding| may_sniff && !(encoding == UTF_8 && self.utf8_passthru));
        let encoding = sniffed.or(self.encoding);
        let bom_len = Encoding::for_bom(start).map(|(_, len)| len);
        let skip = bom_len.or(signature_len(encoding)).filter(|_| self.strip_bom);
        Plan { encoding, skip: skip.unwrap_or(0) }
    }

    pub(super) fn reads_nel_as_lf(&self, encoding: &Encoding) -> bool {
        self.nel_as_lf || self.xml.is_some() && encoding.is_ebcdic()
    }

    /// Reading with `decoder`. Without one, the bytes pass through, or are validated if the reader
    /// is strict.
    pub(super) fn reading(&self, mut decoder: Option<Decoder>) -> Reading {
        let encoding = decoder.as_ref().map(Decoder::encoding);
        let nel =
            encoding.filter(|it| self.reads_nel_as_lf(it)).map_or(Nel::Kept, Nel::replaced_in);
        if let Some(decode_options) = decoder.as_mut().and_then(Decoder::decode_options) {
            *decode_options = self.decode_options;
        }
        let validator = || self.strict.then(|| UTF_8.new_decoder_without_bom_handling());
        Reading { decoder: decoder.or_else(validator), nel, guess: None }
    }
}

/// The first `len` of `bytes`, and whether the source ends before that many. `None` if more bytes
/// are needed.
pub(super) fn window(bytes: &[u8], ended: bool, len: usize) -> Option<(&[u8], bool)> {
    bytes.get(..len).map(|window| (window, false)).or(ended.then_some((bytes, true)))
}
