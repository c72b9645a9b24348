//! The decoder of the added encodings: its signature, its end, and which scanner it runs.

use super::whatwg::{self, WhatwgText};
use crate::encoding::{BOM_ENCODINGS, Encoding};
use crate::format::{Codec, Utf8, Utf16};
use crate::iso_2022;
use crate::stream::{self, Carry, Growth, Malformed, OnError, Outcome, Output, Sequences, Stop};

/// Where a decoder is in its stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    /// At the start, looking for its own signature and the three WHATWG BOMs.
    Sniffing,
    /// At the start, looking for its own signature alone.
    RemovingSignature,
    Converting,
    Finished,
}

pub(super) enum Engine {
    Format(Sequences),
    Iso2022(iso_2022::State),
    /// A WHATWG BOM was found.
    Switched(encoding_rs::Decoder),
}

pub(super) struct Added {
    pub(super) encoding: &'static Encoding,
    pub(super) phase: Phase,
    engine: Engine,
    /// The start of a token, or of a signature.
    carry: Carry,
}

impl Added {
    #[inline]
    pub(super) fn new(encoding: &'static Encoding, engine: Engine, phase: Phase) -> Added {
        Added { encoding, phase, engine, carry: Carry::default() }
    }

    #[inline]
    pub(super) fn join_surrogate_pairs(&mut self, yes: bool) {
        match &mut self.engine {
            Engine::Format(sequences) => sequences.join_surrogate_pairs = yes,
            Engine::Iso2022(state) => state.join_surrogate_pairs = yes,
            Engine::Switched(_) => {}
        }
    }

    #[inline]
    fn assert_not_finished(&self) {
        assert!(self.phase != Phase::Finished, "Must not use a decoder that has finished.");
    }

    /// The encodings whose signatures this decoder is looking for, its own first.
    #[inline]
    fn sought(&self) -> impl Iterator<Item = (&'static Encoding, &'static [u8])> + use<> {
        let [first, second, third] = BOM_ENCODINGS;
        let count = match self.phase {
            Phase::Sniffing => 4,
            Phase::RemovingSignature => 1,
            Phase::Converting | Phase::Finished => 0,
        };
        let encodings = [self.encoding, first, second, third].into_iter().take(count);
        encodings.filter_map(|encoding| Some((encoding, encoding.signature()?)))
    }

    /// Whether the stream's first byte, if `src` has it, already rules out every signature.
    #[inline]
    fn is_plainly_unsigned(&self, src: &[u8]) -> bool {
        // Spelled out, because asking `sought` is a measurable part of what a short field costs.
        const BOM_LEADS: [u8; 3] = [0xEF, 0xFE, 0xFF];
        let own = self.encoding.signature().and_then(<[u8]>::first);
        let may_begin = |byte| Some(byte) == own || BOM_LEADS.contains(byte);
        self.carry.is_empty() && src.first().is_some_and(|byte| !may_begin(byte))
    }

    /// Reads a signature, or what may be the start of one. Returns how much of `src` that took.
    fn sniff(&mut self, src: &[u8], last: bool) -> usize {
        let mut undecided = false;
        for (encoding, signature) in self.sought() {
            let start = self.carry.iter().chain(src);
            if !signature.iter().zip(start).all(|(expected, byte)| expected == byte) {
                continue;
            }
            if self.carry.len() + src.len() < signature.len() {
                undecided = true;
                continue;
            }
            if let Some(whatwg) = encoding.as_whatwg() {
                self.encoding = encoding;
                self.engine = Engine::Switched(whatwg.new_decoder_without_bom_handling());
            }
            self.phase = Phase::Converting;
            return self.carry.advance(signature.len());
        }
        if undecided && !last {
            self.carry = self.carry.followed_by(src);
            return src.len();
        }
        self.phase = Phase::Converting;
        0
    }

    /// Not generic, so that the codecs are compiled in this crate and not in each that calls it.
    pub(super) fn decode_to_utf8(
        &mut self,
        src: &[u8],
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        self.decode::<Utf8>(src, dst, last, on_error)
    }

    pub(super) fn decode_to_utf16(
        &mut self,
        src: &[u8],
        dst: &mut [u16],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        self.decode::<Utf16>(src, dst, last, on_error)
    }

    #[inline(always)]
    fn decode<T: WhatwgText>(
        &mut self,
        src: &[u8],
        dst: &mut [T::Unit],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        let mut signature = 0;
        if self.phase != Phase::Converting {
            self.assert_not_finished();
            if self.is_plainly_unsigned(src) {
                self.phase = Phase::Converting;
            } else {
                signature = self.sniff(src, last);
            }
            if self.phase != Phase::Converting {
                return Outcome::new(Stop::InputEmpty, signature, 0);
            }
        }
        let (src, carry) = (&src[signature..], &mut self.carry);
        let mut outcome = match &mut self.engine {
            Engine::Format(format) => {
                stream::decode::<_, T>(format, carry, src, dst, last, on_error)
            }
            Engine::Iso2022(state) => {
                stream::decode::<_, T>(state, carry, src, dst, last, on_error)
            }
            Engine::Switched(_) if dst.len() < T::LEAST_OUTPUT && (last || !src.is_empty()) => {
                Outcome::new(Stop::OutputFull, 0, 0)
            }
            Engine::Switched(_) if src.is_empty() && !last => Outcome::new(Stop::InputEmpty, 0, 0),
            Engine::Switched(decoder) => T::decode_whatwg(decoder, src, dst, last, on_error),
        };
        if last && outcome.stop == Stop::InputEmpty {
            self.phase = Phase::Finished;
        }
        outcome.read += signature;
        outcome
    }

    pub(super) fn estimate(&self, len: usize, output: Output) -> Option<usize> {
        self.assert_not_finished();
        let mut most = match &self.engine {
            Engine::Format(format) => Growth::decoding_format(format.codec, output).of(len)?,
            Engine::Iso2022(_) => iso_2022::decoding_growth(output).of(len)?,
            Engine::Switched(decoder) => whatwg::estimate(decoder, len, output)?,
        };
        for (encoding, signature) in self.sought() {
            if let Some(whatwg) = encoding.as_whatwg()
                && signature.starts_with(&self.carry)
            {
                let decoder = whatwg.new_decoder_without_bom_handling();
                most = most.max(whatwg::estimate(&decoder, len, output)?);
            }
        }
        Some(most.max(Utf8::LEAST_OUTPUT))
    }

    pub(super) fn latin1_byte_compatible_up_to(&self, bytes: &[u8]) -> Option<usize> {
        self.assert_not_finished();
        if self.phase != Phase::Converting || !self.carry.is_empty() {
            return None;
        }
        match &self.engine {
            Engine::Format(format) => match format.codec {
                Codec::Utf1 => Some(bytes.iter().take_while(|&&byte| byte < 0xA0).count()),
                Codec::FssUtf => Some(Encoding::ascii_valid_up_to(bytes)),
                Codec::UtfEbcdic(_) => None,
            },
            Engine::Iso2022(state) => state.latin1_byte_compatible_up_to(bytes),
            Engine::Switched(decoder) => decoder.latin1_byte_compatible_up_to(bytes),
        }
    }
}
