//! The functions and macros that declare an encoding. The lists are in the files beside this one.

use super::Encoding;
#[cfg(feature = "double-byte")]
use crate::double_byte::DoubleBytePage;
use crate::format::{AnyForm, Format, Variant};
use crate::iso_2022::Profile;

/// The code that converts an encoding, with that code's data.
#[derive(Clone, Copy)]
pub(crate) enum Codec {
    /// encoding_rs converts it.
    Whatwg(&'static encoding_rs::Encoding),
    /// A character's bytes do not depend on what came before it.
    Stateless(AnyForm, Variant),
    Iso2022(&'static Profile),
    #[cfg(feature = "double-byte")]
    DoubleByte(&'static DoubleBytePage),
}

impl Encoding {
    pub(super) const fn new(name: &'static str, codec: Codec) -> Encoding {
        Encoding { name, labels: "", signature: None, format: None, swapped: None, codec }
    }

    /// An encoding that is exactly `format`, as far as Unicode goes.
    pub(super) const fn of_format(name: &'static str, format: Format) -> Encoding {
        Encoding { format: Some(format), ..Encoding::of_variant(name, format, Variant::Standard) }
    }

    pub(super) const fn of_variant(
        name: &'static str,
        format: Format,
        variant: Variant,
    ) -> Encoding {
        Encoding::new(name, Codec::Stateless(format.form(), variant))
    }

    /// Names the encoding that differs from it only in the line end.
    pub(super) const fn with_swapped(self, swapped: &'static Encoding) -> Encoding {
        Encoding { swapped: Some(swapped), ..self }
    }

    /// Gives it labels besides its name, with spaces between them. Case and punctuation are
    /// ignored, so one form of each is enough.
    pub(super) const fn labelled(self, labels: &'static str) -> Encoding {
        Encoding { labels, ..self }
    }

    /// Gives it a signature, which is U+FEFF in this encoding.
    pub(super) const fn with_signature(self, signature: &'static [u8]) -> Encoding {
        Encoding { signature: Some(signature), ..self }
    }
}

/// Declares an encoding's static, and the `_INIT` that encoding_rs has for each.
macro_rules! encoding {
    ($(#[$doc:meta])* $reference:ident, $value:ident = $entry:expr) => {
        $(#[$doc])*
        pub static $reference: &Encoding = &$value;

        #[doc = concat!("What [`", stringify!($reference), "`] refers to, for use in other statics.")]
        pub static $value: Encoding = $entry;
    };
}

/// Declares the code pages of a list, and the static `$list` of all of them.
///
/// `$tables` has each page and its `SWAPLFNL` variant under the name of the page's static, and
/// `$codec` makes a `Codec` of one. `$note` ends the documentation of each page.
macro_rules! pages {
    (
        $(#[$list_doc:meta])*
        $list:ident = $codec:ident($tables:ident), $note:literal;
        $($reference:ident, $value:ident = $number:literal, $use:literal;)*
    ) => {
        $(encoding! {
            #[doc = concat!("EBCDIC code page ", $number, ", for ", $use, ".")]
            ///
            /// Line feed is byte `25`. [`Encoding::swap_lf_nl`] gives the variant that has it at `15`.
            ///
            #[doc = $note]
            $reference, $value = {
                static SWAPPED: Encoding =
                    Encoding::new(concat!("IBM", $number, "-SWAPLFNL"), $codec(&$tables::$reference[1]))
                        .with_swapped(&$value);
                Encoding::new(concat!("IBM", $number), $codec(&$tables::$reference[0]))
                    .labelled(super::page_aliases::$reference)
                    .with_swapped(&SWAPPED)
            }
        })*

        $(#[$list_doc])*
        pub(crate) static $list: &[&Encoding] = &[$(&$value),*];
    };
}

pub(super) use {encoding, pages};
