//! `Encoding`: statics, labels, signatures and the whole-buffer methods.

mod added;
mod code_pages;
#[cfg(feature = "double-byte")]
mod double_byte_pages;
mod entry;
mod labels;
mod page_aliases;
#[cfg(feature = "serde")]
mod serde;
mod signature;
mod whatwg;
#[cfg(feature = "alloc")]
mod whole_buffer;

use core::hash::{Hash, Hasher};
use core::{fmt, ptr};

pub(crate) use code_pages::CODE_PAGES;
#[cfg(feature = "double-byte")]
pub(crate) use double_byte_pages::DOUBLE_BYTE_PAGES;
pub(crate) use entry::Codec;
pub(crate) use signature::{BOM_ENCODINGS, UTF_32BE_BOM, UTF_32LE_BOM, recognised_starts};

use crate::decoder::{Decoder, LifeCycle};
use crate::encoder::Encoder;
use crate::format::{AnyForm, Format, Variant};

#[cfg(not(feature = "double-byte"))]
pub(crate) static DOUBLE_BYTE_PAGES: &[&Encoding] = &[];

/// Every encoding's static, for the crate's root.
pub(crate) mod statics {
    pub use super::added::*;
    pub use super::code_pages::*;
    #[cfg(feature = "double-byte")]
    pub use super::double_byte_pages::*;
    pub use super::whatwg::*;
}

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
    /// An added encoding's other labels, with spaces between them.
    labels: &'static str,
    signature: Option<&'static [u8]>,
    format: Option<Format>,
    swapped: Option<&'static Encoding>,
    pub(crate) codec: Codec,
}

impl Encoding {
    /// Every encoding, once: the added ones, and then WHATWG's.
    ///
    /// ```
    /// use legacy_utf::Encoding;
    ///
    /// assert_eq!(Encoding::all().filter(|encoding| encoding.as_whatwg().is_some()).count(), 40);
    /// ```
    pub fn all() -> impl Iterator<Item = &'static Encoding> {
        let pages = CODE_PAGES.iter().chain(DOUBLE_BYTE_PAGES).copied();
        let swapped = pages.clone().filter_map(Encoding::swap_lf_nl);
        added::ADDED.iter().copied().chain(pages).chain(swapped).chain(whatwg::WHATWG)
    }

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
        match self.codec {
            Codec::Whatwg(whatwg) => Some(whatwg),
            _ => None,
        }
    }

    /// The 31-bit format behind UTF-1, FSS-UTF or a UTF-EBCDIC dialect. `None` for any other,
    /// and for the variants that write surrogate pairs, which a `Format` would split.
    #[inline]
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// The EBCDIC encoding that is like this one, but has bytes `15` and `25` exchanged, and so the
    /// other line end. Every code page has such a `SWAPLFNL` variant, and so has
    /// [`UTF_EBCDIC`](crate::UTF_EBCDIC).
    ///
    /// ```
    /// use legacy_utf::{IBM1047, UTF_8};
    ///
    /// let z_os_unix = IBM1047.swap_lf_nl().unwrap();
    /// assert_eq!(z_os_unix.name(), "IBM1047-SWAPLFNL");
    /// assert_eq!(z_os_unix.decode(b"\xC1\x15").0, "A\n");
    /// assert_eq!(z_os_unix.swap_lf_nl(), Some(IBM1047));
    /// assert_eq!(UTF_8.swap_lf_nl(), None);
    /// ```
    #[inline]
    pub fn swap_lf_nl(&'static self) -> Option<&'static Encoding> {
        self.swapped
    }

    /// Whether the [output encoding](Self::output_encoding) has every character.
    #[inline]
    pub fn can_encode_everything(&'static self) -> bool {
        match self.codec {
            Codec::Whatwg(whatwg) => whatwg.can_encode_everything(),
            Codec::Stateless(..) => !self.is_single_byte(),
            _ => false,
        }
    }

    /// Whether a parser may look for ASCII syntax in the undecoded bytes.
    ///
    /// Of the added encodings only FSS-UTF and CESU-8 allow it. ASCII text is valid UTF-1, but
    /// UTF-1's trail bytes include `<`, `"` and `/`.
    #[inline]
    pub fn is_ascii_compatible(&'static self) -> bool {
        match self.codec {
            Codec::Whatwg(whatwg) => whatwg.is_ascii_compatible(),
            Codec::Stateless(form, variant) => {
                matches!(form, AnyForm::FssUtf) && variant != Variant::PairsAndLongNul
            }
            _ => false,
        }
    }

    /// Whether this is an EBCDIC code page, a dialect of UTF-EBCDIC, or UTFE.
    ///
    /// ```
    /// use legacy_utf::{IBM037, IBM866, UTF_EBCDIC};
    ///
    /// assert!(IBM037.is_ebcdic() && UTF_EBCDIC.is_ebcdic());
    /// assert!(!IBM866.is_ebcdic());
    /// ```
    #[inline]
    pub fn is_ebcdic(&self) -> bool {
        match self.codec {
            Codec::Stateless(form, _) => {
                matches!(form, AnyForm::UtfEbcdic(_) | AnyForm::CodePage(_))
            }
            #[cfg(feature = "double-byte")]
            Codec::DoubleByte(_) => true,
            Codec::Whatwg(_) | Codec::Iso2022(_) => false,
        }
    }

    /// Whether every character is one byte.
    #[inline]
    pub fn is_single_byte(&'static self) -> bool {
        match self.codec {
            Codec::Whatwg(whatwg) => whatwg.is_single_byte(),
            codec => matches!(codec, Codec::Stateless(AnyForm::CodePage(_), _)),
        }
    }

    /// The encoding that this one's encoder writes: UTF-8 for UTF-16 and `replacement`, as the
    /// WHATWG standard demands, and otherwise itself.
    #[inline]
    pub fn output_encoding(&'static self) -> &'static Encoding {
        match self.codec {
            Codec::Whatwg(whatwg) if whatwg.output_encoding() != whatwg => statics::UTF_8,
            _ => self,
        }
    }

    /// A decoder that removes this encoding's signature, or else switches to UTF-8 or UTF-16 if
    /// the stream starts with the BOM of one.
    #[inline]
    pub fn new_decoder(&'static self) -> Decoder {
        Decoder::new(self, LifeCycle::Sniffing)
    }

    /// A decoder that removes this encoding's signature, and never switches.
    #[inline]
    pub fn new_decoder_with_bom_removal(&'static self) -> Decoder {
        Decoder::new(self, LifeCycle::RemovingSignature)
    }

    /// A decoder that reads a signature as the character U+FEFF.
    #[inline]
    pub fn new_decoder_without_bom_handling(&'static self) -> Decoder {
        Decoder::new(self, LifeCycle::Converting)
    }

    /// An encoder for the [output encoding](Self::output_encoding).
    #[inline]
    pub fn new_encoder(&'static self) -> Encoder {
        Encoder::new(self.output_encoding())
    }

    #[inline]
    pub(crate) fn is_utf_16(&self) -> bool {
        self == statics::UTF_16LE || self == statics::UTF_16BE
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
