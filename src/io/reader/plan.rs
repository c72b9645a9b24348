//! Decides how to read a source, from the reader's options and the source's first bytes.

use std::format;
use std::string::String;
use std::vec::Vec;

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
    pub(super) decode_options: DecodeOptions,
    /// This is a function pointer so that the detection code is linked only into programs that turn
    /// the option on.
    pub(super) guess: Option<fn(&[u8], bool) -> Guess>,
}

#[derive(Default)]
pub(super) struct Guess {
    /// The first candidate, unless that is UTF-8.
    encoding: Option<&'static Encoding>,
    /// The error message, if there are several candidates.
    pub(super) ambiguity: Option<String>,
}

/// Detects the encoding of `sample`. `ended` says that `sample` is the whole source.
#[inline]
pub(super) fn guess(sample: &[u8], ended: bool) -> Guess {
    let candidates = Vec::from_iter(crate::guess::candidates(sample, ended));
    let names = Vec::from_iter(candidates.iter().map(|encoding| encoding.name())).join(", ");
    Guess {
        encoding: candidates.first().copied().filter(|&encoding| encoding != UTF_8),
        ambiguity: (candidates.len() > 1)
            .then(|| format!("cannot tell the encoding; it may be any of {names}")),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Plan {
    /// The encoding to decode, or `None` to pass the bytes through.
    encoding: Option<&'static Encoding>,
    /// How many bytes `strip_bom` removes. A decoder may then remove its own signature as well.
    pub(super) skip: usize,
}

impl Options {
    /// The plan for a source that begins with `start`, or `None` if more bytes could change it.
    pub(super) fn decide(&self, start: &[u8], ended: bool) -> Option<Plan> {
        let plan = self.plan(start);
        let mut longer = recognised_starts().filter(|(_, known)| known.starts_with(start));
        (ended || longer.all(|(_, known)| self.plan(known) == plan)).then_some(plan)
    }

    /// Whether the encoding of a source that begins with `start` must be detected from its text. A
    /// signature identifies the encoding, except that UTF-EBCDIC shares its signature with its
    /// `SWAPLFNL` variant.
    pub(super) fn guesses(&self, start: &[u8]) -> bool {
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

    /// The decoder that carries out `plan`, or `None` if the bytes pass through unchecked.
    pub(super) fn decoder(&self, plan: Plan, guess: &Guess) -> Option<Decoder> {
        let mut decoder = match guess.encoding.or(plan.encoding) {
            Some(encoding) => encoding.new_decoder_with_bom_removal(),
            None if self.strict => UTF_8.new_decoder_without_bom_handling(),
            None => return None,
        };
        if let Some(decode_options) = decoder.decode_options() {
            *decode_options = self.decode_options;
        }
        Some(decoder)
    }
}
