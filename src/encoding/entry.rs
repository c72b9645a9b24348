//! What an encoding's entry is made of. The entries themselves are in the files beside this one.

use super::Encoding;
use crate::format::{AnyForm, Format, Variant};
use crate::iso_2022::Profile;

/// The code that converts an encoding, with that code's data.
#[derive(Clone, Copy)]
pub(crate) enum Codec {
    /// encoding_rs does it all.
    Whatwg(&'static encoding_rs::Encoding),
    /// Each character is a sequence of its own, whatever came before.
    Stateless(AnyForm, Variant),
    Iso2022(&'static Profile),
}

impl Encoding {
    pub(super) const fn new(name: &'static str, codec: Codec) -> Encoding {
        Encoding { name, labels: "", signature: None, format: None, twin: None, codec }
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
    pub(super) const fn twin_of(self, twin: &'static Encoding) -> Encoding {
        Encoding { twin: Some(twin), ..self }
    }

    /// Gives it labels besides its name, with spaces between them. They match loosely, so one
    /// spelling of each is enough.
    pub(super) const fn labelled(self, labels: &'static str) -> Encoding {
        Encoding { labels, ..self }
    }

    /// Has it use U+FEFF, which is these bytes, as a signature.
    pub(super) const fn signed(self, signature: &'static [u8]) -> Encoding {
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

pub(super) use encoding;
