//! One static for each encoding.

use super::{Encoding, Kind};
use crate::format::Format;

/// Declares an encoding, and the `_INIT` twin that encoding_rs has for each.
macro_rules! encoding {
    ($(#[$doc:meta])* $reference:ident, $value:ident, $name:literal, $signature:expr, $kind:expr) => {
        $(#[$doc])*
        pub static $reference: &Encoding = &$value;

        #[doc = concat!("What [`", stringify!($reference), "`] refers to, for use in other statics.")]
        pub static $value: Encoding = Encoding { name: $name, signature: $signature, kind: $kind };
    };
}

macro_rules! whatwg_encodings {
    ($($reference:ident, $value:ident, $name:literal, $signature:expr;)*) => {
        $(encoding! {
            #[doc = concat!(
                "The WHATWG encoding `", $name, "`. See [`encoding_rs::", stringify!($reference), "`]."
            )]
            $reference, $value, $name, $signature, Kind::Whatwg(&encoding_rs::$value)
        })*

        pub(super) static WHATWG: [&Encoding; 40] = [$(&$value),*];
    };
}

encoding! {
    /// UTF-1, the first transformation format of ISO/IEC 10646 (ISO-IR 178).
    ///
    /// Labels: `utf-1`, `utf1`, `iso-10646-utf-1`, `csiso10646utf1`, `iso-ir-178`. Escape sequences
    /// are text here; use [`ISO_2022`] for a stream that enters UTF-1 with `ESC % B`.
    UTF_1, UTF_1_INIT, "UTF-1", Some(b"\xF7\x64\x4C"), Kind::Format(Format::Utf1)
}

encoding! {
    /// FSS-UTF, the forerunner of UTF-8 (Unicode 1.1, appendix F).
    ///
    /// Labels: `fss-utf`, `fss_utf`, `utf-fss`, `utf-2`, `al24utffss`. Valid UTF-8 reads the same.
    /// A surrogate or a value above U+10FFFF is one error, where UTF-8 has one for each byte.
    FSS_UTF, FSS_UTF_INIT, "FSS-UTF", Some(b"\xEF\xBB\xBF"), Kind::Format(Format::FssUtf)
}

encoding! {
    /// UTF-EBCDIC (Unicode Technical Report #16): code page 1047, with line feed at byte `15`.
    ///
    /// Labels: `utf-ebcdic`, `utf_ebcdic`, `utfebcdic`, `ibm-1210`, `ccsid1210`. If the text comes
    /// out as one long line full of U+0085, use [`UTF_EBCDIC_SWAP_LF_NL`].
    UTF_EBCDIC, UTF_EBCDIC_INIT, "UTF-EBCDIC", Some(b"\xDD\x73\x66\x73"),
    Kind::Format(Format::UtfEbcdic)
}

encoding! {
    /// UTF-EBCDIC on code page 037, as Perl writes it. Line feed is byte `25`.
    ///
    /// Label: `utf-ebcdic-037`.
    UTF_EBCDIC_037, UTF_EBCDIC_037_INIT, "UTF-EBCDIC-037", Some(b"\xDD\x72\x65\x72"),
    Kind::Format(Format::UtfEbcdic037)
}

encoding! {
    /// [`UTF_EBCDIC`] with line feed at byte `25` and U+0085 at `15`, as in IBM's default tables.
    ///
    /// Labels: `utf-ebcdic-swaplfnl`, `utf-ebcdic,swaplfnl`.
    UTF_EBCDIC_SWAP_LF_NL, UTF_EBCDIC_SWAP_LF_NL_INIT, "UTF-EBCDIC-SWAPLFNL",
    Some(b"\xDD\x73\x66\x73"), Kind::Format(Format::UtfEbcdicSwapLfNl)
}

encoding! {
    /// ISO 2022 (ECMA-35), with its UTF-1 and UTF-8 parts. It also reads ISO-2022-KR,
    /// ISO-2022-JP-2 and X11 compound text. It writes UTF-1 between `ESC % B` and `ESC % @`.
    ///
    /// Labels: `iso-2022`, `iso_2022`, `ecma-35`. The character sets come from encoding_rs's
    /// mappings. ESC is unmappable, and is reported as U+FFFD, as in [`ISO_2022_JP`].
    ISO_2022, ISO_2022_INIT, "ISO-2022", None, Kind::Iso2022
}

// The commonest come first, because `From` searches in this order.
whatwg_encodings! {
    UTF_8, UTF_8_INIT, "UTF-8", Some(b"\xEF\xBB\xBF");
    UTF_16LE, UTF_16LE_INIT, "UTF-16LE", Some(b"\xFF\xFE");
    UTF_16BE, UTF_16BE_INIT, "UTF-16BE", Some(b"\xFE\xFF");
    WINDOWS_1252, WINDOWS_1252_INIT, "windows-1252", None;
    BIG5, BIG5_INIT, "Big5", None;
    EUC_JP, EUC_JP_INIT, "EUC-JP", None;
    EUC_KR, EUC_KR_INIT, "EUC-KR", None;
    GB18030, GB18030_INIT, "gb18030", None;
    GBK, GBK_INIT, "GBK", None;
    IBM866, IBM866_INIT, "IBM866", None;
    ISO_2022_JP, ISO_2022_JP_INIT, "ISO-2022-JP", None;
    ISO_8859_2, ISO_8859_2_INIT, "ISO-8859-2", None;
    ISO_8859_3, ISO_8859_3_INIT, "ISO-8859-3", None;
    ISO_8859_4, ISO_8859_4_INIT, "ISO-8859-4", None;
    ISO_8859_5, ISO_8859_5_INIT, "ISO-8859-5", None;
    ISO_8859_6, ISO_8859_6_INIT, "ISO-8859-6", None;
    ISO_8859_7, ISO_8859_7_INIT, "ISO-8859-7", None;
    ISO_8859_8, ISO_8859_8_INIT, "ISO-8859-8", None;
    ISO_8859_8_I, ISO_8859_8_I_INIT, "ISO-8859-8-I", None;
    ISO_8859_10, ISO_8859_10_INIT, "ISO-8859-10", None;
    ISO_8859_13, ISO_8859_13_INIT, "ISO-8859-13", None;
    ISO_8859_14, ISO_8859_14_INIT, "ISO-8859-14", None;
    ISO_8859_15, ISO_8859_15_INIT, "ISO-8859-15", None;
    ISO_8859_16, ISO_8859_16_INIT, "ISO-8859-16", None;
    KOI8_R, KOI8_R_INIT, "KOI8-R", None;
    KOI8_U, KOI8_U_INIT, "KOI8-U", None;
    MACINTOSH, MACINTOSH_INIT, "macintosh", None;
    REPLACEMENT, REPLACEMENT_INIT, "replacement", None;
    SHIFT_JIS, SHIFT_JIS_INIT, "Shift_JIS", None;
    WINDOWS_874, WINDOWS_874_INIT, "windows-874", None;
    WINDOWS_1250, WINDOWS_1250_INIT, "windows-1250", None;
    WINDOWS_1251, WINDOWS_1251_INIT, "windows-1251", None;
    WINDOWS_1253, WINDOWS_1253_INIT, "windows-1253", None;
    WINDOWS_1254, WINDOWS_1254_INIT, "windows-1254", None;
    WINDOWS_1255, WINDOWS_1255_INIT, "windows-1255", None;
    WINDOWS_1256, WINDOWS_1256_INIT, "windows-1256", None;
    WINDOWS_1257, WINDOWS_1257_INIT, "windows-1257", None;
    WINDOWS_1258, WINDOWS_1258_INIT, "windows-1258", None;
    X_MAC_CYRILLIC, X_MAC_CYRILLIC_INIT, "x-mac-cyrillic", None;
    X_USER_DEFINED, X_USER_DEFINED_INIT, "x-user-defined", None;
}
