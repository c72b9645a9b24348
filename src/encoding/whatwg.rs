//! The statics of the 40 WHATWG encodings, which stand for encoding_rs's.

use super::entry::encoding;
use super::signature::{UTF_8_BOM, UTF_16BE_BOM, UTF_16LE_BOM};
use super::{Codec, Encoding};

macro_rules! whatwg_encodings {
    ($($reference:ident, $value:ident, $name:literal $(, $signature:expr)?;)*) => {
        $(encoding! {
            #[doc = concat!(
                "The WHATWG encoding `", $name, "`. See [`encoding_rs::", stringify!($reference), "`]."
            )]
            $reference, $value =
                Encoding::new($name, Codec::Whatwg(&encoding_rs::$value))$(.with_signature($signature))?
        })*

        pub(super) static WHATWG: [&Encoding; 40] = [$(&$value),*];
    };
}

whatwg_encodings! {
    UTF_8, UTF_8_INIT, "UTF-8", UTF_8_BOM;
    UTF_16LE, UTF_16LE_INIT, "UTF-16LE", UTF_16LE_BOM;
    UTF_16BE, UTF_16BE_INIT, "UTF-16BE", UTF_16BE_BOM;
    WINDOWS_1252, WINDOWS_1252_INIT, "windows-1252";
    BIG5, BIG5_INIT, "Big5";
    EUC_JP, EUC_JP_INIT, "EUC-JP";
    EUC_KR, EUC_KR_INIT, "EUC-KR";
    GB18030, GB18030_INIT, "gb18030";
    GBK, GBK_INIT, "GBK";
    IBM866, IBM866_INIT, "IBM866";
    ISO_2022_JP, ISO_2022_JP_INIT, "ISO-2022-JP";
    ISO_8859_2, ISO_8859_2_INIT, "ISO-8859-2";
    ISO_8859_3, ISO_8859_3_INIT, "ISO-8859-3";
    ISO_8859_4, ISO_8859_4_INIT, "ISO-8859-4";
    ISO_8859_5, ISO_8859_5_INIT, "ISO-8859-5";
    ISO_8859_6, ISO_8859_6_INIT, "ISO-8859-6";
    ISO_8859_7, ISO_8859_7_INIT, "ISO-8859-7";
    ISO_8859_8, ISO_8859_8_INIT, "ISO-8859-8";
    ISO_8859_8_I, ISO_8859_8_I_INIT, "ISO-8859-8-I";
    ISO_8859_10, ISO_8859_10_INIT, "ISO-8859-10";
    ISO_8859_13, ISO_8859_13_INIT, "ISO-8859-13";
    ISO_8859_14, ISO_8859_14_INIT, "ISO-8859-14";
    ISO_8859_15, ISO_8859_15_INIT, "ISO-8859-15";
    ISO_8859_16, ISO_8859_16_INIT, "ISO-8859-16";
    KOI8_R, KOI8_R_INIT, "KOI8-R";
    KOI8_U, KOI8_U_INIT, "KOI8-U";
    MACINTOSH, MACINTOSH_INIT, "macintosh";
    REPLACEMENT, REPLACEMENT_INIT, "replacement";
    SHIFT_JIS, SHIFT_JIS_INIT, "Shift_JIS";
    WINDOWS_874, WINDOWS_874_INIT, "windows-874";
    WINDOWS_1250, WINDOWS_1250_INIT, "windows-1250";
    WINDOWS_1251, WINDOWS_1251_INIT, "windows-1251";
    WINDOWS_1253, WINDOWS_1253_INIT, "windows-1253";
    WINDOWS_1254, WINDOWS_1254_INIT, "windows-1254";
    WINDOWS_1255, WINDOWS_1255_INIT, "windows-1255";
    WINDOWS_1256, WINDOWS_1256_INIT, "windows-1256";
    WINDOWS_1257, WINDOWS_1257_INIT, "windows-1257";
    WINDOWS_1258, WINDOWS_1258_INIT, "windows-1258";
    X_MAC_CYRILLIC, X_MAC_CYRILLIC_INIT, "x-mac-cyrillic";
    X_USER_DEFINED, X_USER_DEFINED_INIT, "x-user-defined";
}

/// The slot of `BY_NAME` at which the search for `name` starts.
///
/// The names differ most in their lengths and their last two bytes. With these factors only two of
/// the 40 share a slot. Any others would be correct too, but would need more probes.
#[inline]
const fn first_slot(name: &str) -> usize {
    match *name.as_bytes() {
        [.., tens, units] => (3 * name.len() + 29 * tens as usize + units as usize) % SLOTS,
        _ => 0,
    }
}

const SLOTS: usize = 256;

/// A hash table of indices into `WHATWG`. An index beyond its end marks an empty slot.
static BY_NAME: [u8; SLOTS] = {
    let (mut table, mut index) = ([u8::MAX; SLOTS], 0);
    while index < WHATWG.len() {
        let mut slot = first_slot(WHATWG[index].name);
        while table[slot] != u8::MAX {
            slot = (slot + 1) % SLOTS;
        }
        table[slot] = index as u8;
        index += 1;
    }
    table
};

impl Encoding {
    /// The static that stands for `whatwg`.
    ///
    /// This is `None` only under `patch/encoding_rs`. The crate that is called `encoding_rs` is
    /// then a second copy of this one, and so has added encodings too.
    #[inline]
    pub(crate) fn for_whatwg(whatwg: &'static encoding_rs::Encoding) -> Option<&'static Encoding> {
        let mut slot = first_slot(whatwg.name());
        loop {
            let ours = *WHATWG.get(usize::from(BY_NAME[slot]))?;
            if ours.as_whatwg() == Some(whatwg) {
                return Some(ours);
            }
            slot = (slot + 1) % SLOTS;
        }
    }
}

/// Where `patch/encoding_rs` stands in for encoding_rs, this converts the added encodings too. One
/// that needs a Cargo feature which only the patch has becomes [`REPLACEMENT`].
impl From<&'static encoding_rs::Encoding> for &'static Encoding {
    fn from(whatwg: &'static encoding_rs::Encoding) -> &'static Encoding {
        Encoding::for_whatwg(whatwg)
            .or_else(|| Encoding::for_label(whatwg.name().as_bytes()))
            .unwrap_or(REPLACEMENT)
    }
}
