//! The double-byte EBCDIC code pages, one line each. They are added as in `code_pages.rs`.

use super::entry::{encoding, pages};
use super::{Codec, Encoding};
use crate::double_byte::{DoubleBytePage, tables};

const fn codec(page: &'static DoubleBytePage) -> Codec {
    Codec::DoubleByte(page)
}

pages! {
    /// In the order of their numbers.
    DOUBLE_BYTE_PAGES = codec(tables), "This needs the Cargo feature `double-byte`. See [the manual](crate::manual::double_byte).";

    IBM930, IBM930_INIT = "930", "Japanese, with the single bytes of 290";
    IBM933, IBM933_INIT = "933", "Korean";
    IBM935, IBM935_INIT = "935", "simplified Chinese";
    IBM937, IBM937_INIT = "937", "traditional Chinese";
    IBM939, IBM939_INIT = "939", "Japanese, with the Latin letters at their usual bytes";
    IBM1364, IBM1364_INIT = "1364", "Korean, with every Hangul syllable";
    IBM1388, IBM1388_INIT = "1388", "simplified Chinese, with the characters of GBK";
    IBM1390, IBM1390_INIT = "1390", "Japanese: 930 with JIS X 0213 and the euro sign";
    IBM1399, IBM1399_INIT = "1399", "Japanese: 939 with JIS X 0213 and the euro sign";
}
