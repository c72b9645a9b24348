//! `Encoding`: statics, labels, signatures and the whole-buffer methods.

mod labels;
#[cfg(feature = "serde")]
mod serde;
mod signature;
pub(crate) mod statics;
#[cfg(feature = "alloc")]
mod whole_buffer;

use core::hash::{Hash, Hasher};
use core::{fmt, ptr};

pub(crate) use signature::BOM_ENCODINGS;
#[cfg(feature = "std")]
pub(crate) use signature::recognised_starts;

use crate::decoder::{Decoder, Phase};
use crate::encoder::Encoder;
use crate::format::Format;

/// A character encoding: one of the 40 of the WHATWG Encoding Standard, or one that this crate adds.
///
/// Each exists once, as a static such as [`UTF_EBCDIC`](crate::UTF_EBCDIC), and is compared by
/// address. For a WHATWG encoding every method returns what [`encoding_rs::Encoding`]'s does.
///
/// ```
/// use legacy_utf::{Encoding, UTF_EBCDIC};
///
/// let encoding = Encoding::for_label(b"ibm-1210").unwrap();
/// assert_eq!(encoding, UTF_EBCDIC);
/// assert_eq!(encoding.name(), "UTF-EBCDIC");
/// ```
pub struct Encoding {
    name: &'static str,
    signature: Option<&'static [u8]>,
    pub(crate) kind: Kind,
}

/// Which code does the work.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Whatwg(&'static encoding_rs::Encoding),
    Format(Format),
    Iso2022,
}

impl Encoding {
    /// The name, which is also a label. It is what serde stores.
    #[inline]
    pub fn name(&'static self) -> &'static str {
        self.name
    }

    /// encoding_rs's value for a WHATWG encoding, to pass to crates that stay on encoding_rs.
    /// `None` for an added encoding. `into` converts the other way.
    ///
    /// ```
    /// use legacy_utf::{Encoding, SHIFT_JIS, UTF_1};
    ///
    /// assert_eq!(SHIFT_JIS.as_whatwg(), Some(encoding_rs::SHIFT_JIS));
    /// assert_eq!(<&Encoding>::from(encoding_rs::SHIFT_JIS), SHIFT_JIS);
    /// assert_eq!(UTF_1.as_whatwg(), None);
    /// ```
    #[inline]
    pub fn as_whatwg(&self) -> Option<&'static encoding_rs::Encoding> {
        match self.kind {
            Kind::Whatwg(whatwg) => Some(whatwg),
            Kind::Format(_) | Kind::Iso2022 => None,
        }
    }

    /// The 31-bit format behind UTF-1, FSS-UTF or a UTF-EBCDIC dialect. `None` for any other.
    #[inline]
    pub fn format(&self) -> Option<Format> {
        match self.kind {
            Kind::Format(format) => Some(format),
            Kind::Whatwg(_) | Kind::Iso2022 => None,
        }
    }

    /// Whether the [output encoding](Self::output_encoding) has every character.
    #[inline]
    pub fn can_encode_everything(&'static self) -> bool {
        match self.kind {
            Kind::Whatwg(whatwg) => whatwg.can_encode_everything(),
            Kind::Format(_) => true,
            Kind::Iso2022 => false,
        }
    }

    /// Whether a parser may look for ASCII syntax in the undecoded bytes.
    ///
    /// Of the added encodings only FSS-UTF allows it. ASCII text is valid UTF-1, but UTF-1's trail
    /// bytes include `<`, `"` and `/`.
    #[inline]
    pub fn is_ascii_compatible(&'static self) -> bool {
        match self.kind {
            Kind::Whatwg(whatwg) => whatwg.is_ascii_compatible(),
            Kind::Format(format) => format == Format::FssUtf,
            Kind::Iso2022 => false,
        }
    }

    /// Whether every character is one byte.
    #[inline]
    pub fn is_single_byte(&'static self) -> bool {
        self.as_whatwg().is_some_and(encoding_rs::Encoding::is_single_byte)
    }

    /// The encoding that this one's encoder writes: UTF-8 for UTF-16 and `replacement`, as the
    /// WHATWG standard demands, and otherwise itself.
    #[inline]
    pub fn output_encoding(&'static self) -> &'static Encoding {
        match self.kind {
            Kind::Whatwg(whatwg) if whatwg.output_encoding() != whatwg => statics::UTF_8,
            _ => self,
        }
    }

    /// A decoder that removes this encoding's signature, or else switches to UTF-8 or UTF-16 if
    /// the stream starts with the BOM of one.
    #[inline]
    pub fn new_decoder(&'static self) -> Decoder {
        Decoder::new(self, Phase::Sniffing)
    }

    /// A decoder that removes this encoding's signature, and never switches.
    #[inline]
    pub fn new_decoder_with_bom_removal(&'static self) -> Decoder {
        Decoder::new(self, Phase::RemovingSignature)
    }

    /// A decoder that reads a signature as the character U+FEFF.
    #[inline]
    pub fn new_decoder_without_bom_handling(&'static self) -> Decoder {
        Decoder::new(self, Phase::Converting)
    }

    /// An encoder for the [output encoding](Self::output_encoding).
    #[inline]
    pub fn new_encoder(&'static self) -> Encoder {
        Encoder::new(self.output_encoding())
    }

    /// The length of the longest start of `bytes` that is valid UTF-8.
    #[inline]
    pub fn utf8_valid_up_to(bytes: &[u8]) -> usize {
        encoding_rs::Encoding::utf8_valid_up_to(bytes)
    }

    /// The length of the longest start of `bytes` that is ASCII.
    #[inline]
    pub fn ascii_valid_up_to(bytes: &[u8]) -> usize {
        encoding_rs::Encoding::ascii_valid_up_to(bytes)
    }

    /// The length of the longest start of `bytes` that is ASCII without ESC, SO and SI.
    #[inline]
    pub fn iso_2022_jp_ascii_valid_up_to(bytes: &[u8]) -> usize {
        encoding_rs::Encoding::iso_2022_jp_ascii_valid_up_to(bytes)
    }
}

impl From<&'static encoding_rs::Encoding> for &'static Encoding {
    fn from(whatwg: &'static encoding_rs::Encoding) -> &'static Encoding {
        let twin = statics::WHATWG.iter().find(|ours| ours.as_whatwg() == Some(whatwg));
        twin.expect("the WHATWG standard's list of encodings is closed")
    }
}

impl PartialEq for Encoding {
    #[inline]
    fn eq(&self, other: &Encoding) -> bool {
        ptr::eq(self, other)
    }
}

impl Eq for Encoding {}

impl Hash for Encoding {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        ptr::hash(self, state);
    }
}

impl fmt::Debug for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoding").field("name", &self.name).finish_non_exhaustive()
    }
}
