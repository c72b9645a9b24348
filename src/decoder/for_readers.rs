//! What the readers need of a `Decoder` beyond its public methods.

use super::added::AnyScanner;
use super::whatwg::WhatwgText;
use super::{AnyDecoder, Decoder};
use crate::UTF_8;
use crate::format::{AnyForm, Utf8};
use crate::iso_2022::EscapeSequence;
use crate::stream::{Malformed, OnError, Outcome};

impl Decoder {
    /// Decodes to UTF-8, with or without replacement, and keeps the cause of an error.
    pub(crate) fn decode(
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
