//! What the readers need of a `Decoder` beyond its public methods.

use super::added::AnyScanner;
use super::whatwg::WhatwgText;
use super::{AnyDecoder, Decoder};
use crate::UTF_8;
use crate::format::{AnyForm, Utf8};
use crate::iso_2022::EscapeSequence;
use crate::stream::{Carry, DecodeOptions, Malformed, OnError, Outcome, Scanner, Token};

impl Decoder {
    /// Decodes to UTF-8, with or without replacement, and keeps the cause of an error.
    pub(super) fn decode(
        &mut self,
        src: &[u8],
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        match &mut self.0 {
            AnyDecoder::Whatwg(decoder, _) => {
                Utf8::decode_whatwg(decoder, src, dst, last, on_error)
            }
            AnyDecoder::Added(added) => added.decode_to_utf8(src, dst, last, on_error),
        }
    }

    fn scanner(&self) -> Option<&AnyScanner> {
        match &self.0 {
            AnyDecoder::Whatwg(..) => None,
            AnyDecoder::Added(added) => Some(&added.scanner),
        }
    }

    /// This decoder with `options` in place of its own.
    #[inline]
    pub(crate) fn with(mut self, options: DecodeOptions) -> Decoder {
        if let Some(own) = self.decode_options() {
            *own = options;
        }
        self
    }

    /// A decoder in the state that this one had after its last whole token. encoding_rs's cannot be
    /// cloned, so for those this is a new one, and the caller must know that they had that state.
    #[inline]
    pub(crate) fn at_boundary(&self) -> Decoder {
        let new = || self.encoding().new_decoder_without_bom_handling();
        let AnyDecoder::Added(added) = &self.0 else { return new() };
        let scanner = match added.scanner {
            AnyScanner::Stateless(scanner) => AnyScanner::Stateless(scanner),
            AnyScanner::Iso2022(scanner) => AnyScanner::Iso2022(scanner),
            #[cfg(feature = "double-byte")]
            AnyScanner::DoubleByte(scanner) => AnyScanner::DoubleByte(scanner),
            AnyScanner::Switched(_) => return new(),
        };
        Decoder::added(added.encoding, scanner, added.life_cycle)
    }

    /// How many bytes it has read of a token that has not ended, if that is known.
    #[inline]
    pub(crate) fn held_len(&self) -> Option<usize> {
        match &self.0 {
            AnyDecoder::Whatwg(decoder, _) => decoder.latin1_byte_compatible_up_to(&[]),
            AnyDecoder::Added(added) => Some(added.carry.len()),
        }
    }

    /// Puts `held` in place of those bytes, and returns them. Only an added encoding has any.
    #[inline]
    pub(crate) fn replace_held(&mut self, held: Carry) -> Carry {
        match &mut self.0 {
            AnyDecoder::Whatwg(..) => Carry::default(),
            AnyDecoder::Added(added) => core::mem::replace(&mut added.carry, held),
        }
    }

    /// As [`Scanner::scan`], for an added encoding.
    #[inline]
    pub(crate) fn scan(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)> {
        let AnyDecoder::Added(added) = &mut self.0 else { return None };
        match &mut added.scanner {
            AnyScanner::Stateless(scanner) => scanner.scan(bytes, last),
            AnyScanner::Iso2022(scanner) => scanner.scan(bytes, last),
            #[cfg(feature = "double-byte")]
            AnyScanner::DoubleByte(scanner) => scanner.scan(bytes, last),
            AnyScanner::Switched(_) => None,
        }
    }

    /// Whether the scanner of an added encoding is in its initial state.
    #[inline]
    pub(crate) fn is_unshifted(&self) -> bool {
        match self.scanner() {
            Some(AnyScanner::Iso2022(it)) => it.latin1_byte_compatible_up_to(&[]).is_some(),
            #[cfg(feature = "double-byte")]
            Some(AnyScanner::DoubleByte(scanner)) => scanner.is_unshifted(),
            _ => true,
        }
    }

    /// After an error in an unknown set or coding system, the escape sequence that chose it.
    pub(crate) fn unknown_escape(&self) -> Option<EscapeSequence> {
        match self.scanner()? {
            AnyScanner::Iso2022(scanner) => scanner.unknown_escape,
            _ => None,
        }
    }

    /// Whether, in its present state, it would copy valid UTF-8 as it is.
    pub(crate) fn copies_utf8(&self) -> bool {
        let extends_utf8 = match self.scanner() {
            Some(AnyScanner::Stateless(sequences)) => {
                matches!(sequences.form, AnyForm::FssUtf)
                    && sequences.decode_options.remap.is_none()
            }
            _ => self.encoding() == UTF_8,
        };
        extends_utf8 && self.latin1_byte_compatible_up_to(&[]).is_some()
    }
}
