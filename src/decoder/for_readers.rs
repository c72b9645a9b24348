//! What the readers need of a `Decoder` beyond its public methods.

use super::whatwg::WhatwgText;
use super::{AnyDecoder, Decoder};
use crate::UTF_8;
use crate::format::Utf8;
use crate::stream::{Malformed, OnError, Outcome};

impl Decoder {
    /// Decodes to UTF-8 either way, and keeps an error's cause.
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

    /// Whether, in its present state, it would copy valid UTF-8 as it is.
    pub(crate) fn copies_utf8(&self) -> bool {
        let extends_utf8 = matches!(&self.0, AnyDecoder::Added(added) if added.extends_utf8());
        (extends_utf8 || self.encoding() == UTF_8)
            && self.latin1_byte_compatible_up_to(&[]).is_some()
    }
}
