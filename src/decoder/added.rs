//! The decoder of the added encodings. It removes a signature, tracks the end of the stream, and
//! chooses the scanner that the decoding loop runs.

use super::whatwg::{self, WhatwgText};
#[cfg(feature = "double-byte")]
use crate::double_byte::DoubleByteScanner;
use crate::encoding::{BOM_ENCODINGS, Encoding};
#[cfg(feature = "alloc")]
use crate::format::CodePage;
use crate::format::{AnyForm, Utf8};
use crate::iso_2022::{self, Iso2022Scanner};
use crate::stream::{
    self, Carry, DecodeOptions, EstimateOf, Growth, Malformed, OnError, Outcome, SequenceScanner,
    Stop,
};

const FINISHED: &str = "Must not use a decoder that has finished.";

/// Where a decoder is in its stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LifeCycle {
    /// At the start, looking for its own signature and the three WHATWG BOMs.
    Sniffing,
    /// At the start, looking for its own signature alone.
    RemovingSignature,
    Converting,
    /// The stream ended with no input at all. As in encoding_rs, it may be ended again.
    EndedEmpty,
    Finished,
}

pub(super) enum AnyScanner {
    Stateless(SequenceScanner),
    Iso2022(Iso2022Scanner),
    #[cfg(feature = "double-byte")]
    DoubleByte(DoubleByteScanner),
    /// A WHATWG BOM was found.
    Switched(encoding_rs::Decoder),
}

pub(super) struct AddedDecoder {
    pub(super) encoding: &'static Encoding,
    pub(super) life_cycle: LifeCycle,
    pub(super) scanner: AnyScanner,
    /// The bytes of a token or a signature whose end has not arrived yet.
    pub(super) carry: Carry,
}

impl AddedDecoder {
    #[inline]
    pub(super) fn new(
        encoding: &'static Encoding,
        scanner: AnyScanner,
        life_cycle: LifeCycle,
    ) -> AddedDecoder {
        AddedDecoder { encoding, life_cycle, scanner, carry: Carry::default() }
    }

    #[inline]
    pub(super) fn decode_options(&mut self) -> Option<&mut DecodeOptions> {
        match &mut self.scanner {
            AnyScanner::Stateless(sequences) => Some(&mut sequences.decode_options),
            AnyScanner::Iso2022(state) => Some(&mut state.decode_options),
            _ => None,
        }
    }

    #[inline]
    fn assert_not_finished(&self) {
        assert!(self.life_cycle != LifeCycle::Finished, "{FINISHED}");
    }

    /// The encodings whose signatures this decoder is looking for, its own first.
    #[inline]
    fn sought(&self) -> impl Iterator<Item = (&'static Encoding, &'static [u8])> + use<> {
        let [first, second, third] = BOM_ENCODINGS;
        let count = match self.life_cycle {
            LifeCycle::Sniffing => 4,
            LifeCycle::RemovingSignature => 1,
            LifeCycle::Converting | LifeCycle::EndedEmpty | LifeCycle::Finished => 0,
        };
        let encodings = [self.encoding, first, second, third].into_iter().take(count);
        encodings.filter_map(|encoding| Some((encoding, encoding.signature()?)))
    }

    /// Whether the stream's first byte, if `src` has it, already rules out every signature.
    #[inline(always)]
    fn has_no_signature(&self, src: &[u8]) -> bool {
        self.carry.is_empty() && src.first().is_some_and(|&it| !self.encoding.may_start_bom(it))
    }

    /// Calls `convert` if this decoder would read all of `src` through a single-byte code page.
    /// If that returns `true`, it has converted `src`, and the decoder moves past it.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn try_as_code_page(
        &mut self,
        src: &[u8],
        last: bool,
        convert: impl FnOnce(&'static CodePage) -> bool,
    ) -> bool {
        let AnyScanner::Stateless(SequenceScanner { form: AnyForm::CodePage(page), .. }) =
            self.scanner
        else {
            return false;
        };
        let is_text = match self.life_cycle {
            LifeCycle::Converting => self.carry.is_empty(),
            LifeCycle::Sniffing | LifeCycle::RemovingSignature => self.has_no_signature(src),
            LifeCycle::EndedEmpty | LifeCycle::Finished => false,
        };
        let is_converted = is_text && convert(page);
        if is_converted {
            self.life_cycle = if last { LifeCycle::Finished } else { LifeCycle::Converting };
        }
        is_converted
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
                self.scanner = AnyScanner::Switched(whatwg.new_decoder_without_bom_handling());
            }
            self.life_cycle = LifeCycle::Converting;
            return self.carry.advance(signature.len());
        }
        if undecided && !last {
            self.carry = self.carry.followed_by(src);
            return src.len();
        }
        self.life_cycle = LifeCycle::Converting;
        0
    }

    /// This is not generic, so that the codecs are compiled in this crate and not in its callers.
    pub(super) fn decode_to_utf8(
        &mut self,
        src: &[u8],
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        self.decode::<Utf8>(src, dst, last, on_error)
    }

    /// Few programs decode to UTF-16, so this is generic, and only its callers compile it.
    #[inline(never)]
    pub(super) fn decode_to_utf16<T: WhatwgText<Unit = u16>>(
        &mut self,
        src: &[u8],
        dst: &mut [u16],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        self.decode::<T>(src, dst, last, on_error)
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
        if self.life_cycle != LifeCycle::Converting {
            self.assert_not_finished();
            if src.is_empty() && self.carry.is_empty() {
                if last {
                    self.life_cycle = LifeCycle::EndedEmpty;
                }
                return Outcome::new(Stop::InputEmpty, 0, 0);
            }
            assert!(self.life_cycle != LifeCycle::EndedEmpty, "{FINISHED}");
            if self.has_no_signature(src) {
                self.life_cycle = LifeCycle::Converting;
            } else {
                signature = self.sniff(src, last);
            }
            if self.life_cycle != LifeCycle::Converting {
                return Outcome::new(Stop::InputEmpty, signature, 0);
            }
        }
        let (src, carry) = (&src[signature..], &mut self.carry);
        let mut outcome = match &mut self.scanner {
            AnyScanner::Stateless(format) => {
                stream::decode::<_, T>(format, carry, src, dst, last, on_error)
            }
            AnyScanner::Iso2022(state) => {
                stream::decode::<_, T>(state, carry, src, dst, last, on_error)
            }
            #[cfg(feature = "double-byte")]
            AnyScanner::DoubleByte(state) => {
                stream::decode::<_, T>(state, carry, src, dst, last, on_error)
            }
            AnyScanner::Switched(_) if dst.len() < T::LEAST_OUTPUT && (last || !src.is_empty()) => {
                Outcome::new(Stop::OutputFull, 0, 0)
            }
            AnyScanner::Switched(_) if src.is_empty() && !last => {
                Outcome::new(Stop::InputEmpty, 0, 0)
            }
            AnyScanner::Switched(decoder) => T::decode_whatwg(decoder, src, dst, last, on_error),
        };
        if last && outcome.stop == Stop::InputEmpty {
            self.life_cycle = LifeCycle::Finished;
        }
        outcome.read += signature;
        outcome
    }

    pub(super) fn estimate(&self, len: usize, output: EstimateOf) -> Option<usize> {
        self.assert_not_finished();
        let mut most = match &self.scanner {
            AnyScanner::Stateless(format) => {
                Growth::decoding_format(format.form, output).of(len)?
            }
            AnyScanner::Iso2022(_) => iso_2022::decoding_growth(output).of(len)?,
            #[cfg(feature = "double-byte")]
            AnyScanner::DoubleByte(_) => DoubleByteScanner::growth(output).of(len)?,
            AnyScanner::Switched(decoder) => whatwg::estimate(decoder, len, output)?,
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
        if self.life_cycle != LifeCycle::Converting || !self.carry.is_empty() {
            return None;
        }
        match &self.scanner {
            AnyScanner::Stateless(format) => match format.form {
                AnyForm::Utf1 => Some(bytes.iter().take_while(|&&byte| byte < 0xA0).count()),
                AnyForm::FssUtf => Some(Encoding::ascii_valid_up_to(bytes)),
                AnyForm::UtfEbcdic(_) | AnyForm::CodePage(_) => None,
            },
            AnyScanner::Iso2022(state) => state.latin1_byte_compatible_up_to(bytes),
            #[cfg(feature = "double-byte")]
            AnyScanner::DoubleByte(_) => None,
            AnyScanner::Switched(decoder) => decoder.latin1_byte_compatible_up_to(bytes),
        }
    }
}
