//! What an encoding's entry is made of. The entries themselves are in the files beside this one.

use super::Encoding;
use crate::format::{AnyForm, Format};

/// The code that converts an encoding, with that code's data.
#[derive(Clone, Copy)]
pub(crate) enum Codec {
    /// encoding_rs does it all.
    Whatwg(&'static encoding_rs::Encoding),
    Unicode(AnyForm),
    Iso2022,
}

impl Encoding {
    pub(super) const fn new(name: &'static str, codec: Codec) -> Encoding {
        Encoding { name, labels: "", signature: None, format: None, codec }
    }

    /// An encoding that is exactly `format`, as far as Unicode goes.
    pub(super) const fn of_format(name: &'static str, format: Format) -> Encoding {
        Encoding { format: Some(format), ..Encoding::new(name, Codec::Unicode(format.form())) }
    }

    /// Gives it labels besides its name, with spaces between them.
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
