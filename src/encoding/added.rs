//! The added encodings other than code pages, one entry each. Labels, sniffing and
//! `Encoding::all` all use these entries.
//!
//! Each encoding here has a row in `docs/encodings.md`. Besides its entry, a new one needs this:
//! - A dialect of UTF-EBCDIC needs a byte map in `format/utf_ebcdic.rs`, and a `Format` variant.
//! - A profile of ISO 2022 lists its designations in `iso_2022/profile.rs`. A new character set has its
//!   final byte in `iso_2022/sets.rs`.
//! - A format implements `Form` in a new file in `format/`, and joins `AnyForm`. The compiler then lists
//!   each `match` that needs an arm. `run/routines.rs` may return `(0, 0)` until there is a kernel.
//! - An encoding that has state implements `Scanner` and `Emitter`, and has a `Codec` variant, as
//!   `double_byte/` does.

use super::entry::encoding;
use super::signature::UTF_8_BOM;
use super::{Codec, Encoding};
use crate::format::{Format, Variant};
use crate::iso_2022::profile;

const UTF_EBCDIC_BOM: &[u8] = b"\xDD\x73\x66\x73";

macro_rules! added_encodings {
    ($($(#[$doc:meta])* $reference:ident, $value:ident = $entry:expr;)*) => {
        $(encoding! { $(#[$doc])* $reference, $value = $entry })*

        /// If several share a signature, sniffing finds the first of them.
        pub(super) static ADDED: &[&Encoding] = &[$(&$value),*];
    };
}

added_encodings! {
    /// **UTF-1**, the first transformation format of ISO/IEC 10646 (ISO-IR 178).
    ///
    /// Escape sequences are text here; use [`ISO_2022`] for a stream that enters UTF-1 with
    /// `ESC % B`.
    UTF_1, UTF_1_INIT = Encoding::of_format("UTF-1", Format::Utf1)
        .labelled("iso-10646-utf-1 csiso10646utf1 iso-ir-178")
        .with_signature(b"\xF7\x64\x4C");

    /// **FSS-UTF**, the forerunner of UTF-8 (Unicode 1.1, appendix F).
    ///
    /// Valid UTF-8 reads the same. A surrogate or a value above U+10FFFF is one error, where UTF-8
    /// has one for each byte.
    FSS_UTF, FSS_UTF_INIT = Encoding::of_format("FSS-UTF", Format::FssUtf)
        .labelled("utf-fss utf-2 al24utffss")
        .with_signature(UTF_8_BOM);

    /// **UTF-EBCDIC** (Unicode Technical Report #16): code page 1047, with line feed at byte `15`.
    ///
    /// If the text comes out as one long line full of U+0085, use [`UTF_EBCDIC_SWAP_LF_NL`].
    UTF_EBCDIC, UTF_EBCDIC_INIT = Encoding::of_format("UTF-EBCDIC", Format::UtfEbcdic)
        .labelled("utf-ebcdic-1047 ibm-1210 ibm-1211")
        .with_swapped(&UTF_EBCDIC_SWAP_LF_NL_INIT)
        .with_signature(UTF_EBCDIC_BOM);

    /// UTF-EBCDIC on code page 037, as Perl writes it. Line feed is byte `25`.
    UTF_EBCDIC_037, UTF_EBCDIC_037_INIT =
        Encoding::of_format("UTF-EBCDIC-037", Format::UtfEbcdic037).with_signature(b"\xDD\x72\x65\x72");

    /// [`UTF_EBCDIC`] with line feed at byte `25` and U+0085 at `15`, as in IBM's default tables.
    UTF_EBCDIC_SWAP_LF_NL, UTF_EBCDIC_SWAP_LF_NL_INIT =
        Encoding::of_format("UTF-EBCDIC-SWAPLFNL", Format::UtfEbcdicSwapLfNl)
            .with_swapped(&UTF_EBCDIC_INIT)
            .with_signature(UTF_EBCDIC_BOM);

    /// CESU-8: UTF-8 with a character above U+FFFF as two surrogates. It is Oracle's `UTF8`.
    ///
    /// The decoder also reads such a character's four-byte form.
    CESU_8, CESU_8_INIT = Encoding::of_variant("CESU-8", Format::FssUtf, Variant::Pairs)
        .labelled("cscesu8 unicode_fss ibm-9400")
        .with_signature(UTF_8_BOM);

    /// Java's modified UTF-8, as in class files, `writeUTF`, JNI and DEX: [`CESU_8`] with U+0000
    /// as `C0 80`.
    ///
    /// The decoder also reads a bare `00`. The length that `writeUTF` puts first is no part of it.
    MUTF_8, MUTF_8_INIT = Encoding::of_variant("MUTF-8", Format::FssUtf, Variant::PairsAndLongNul)
        .labelled("modified-utf-8")
        .with_signature(UTF_8_BOM);

    /// Oracle's UTFE: [`UTF_EBCDIC`] with a character above U+FFFF as two surrogates.
    ///
    /// Its bytes agree with the table in Oracle's JDBC driver, but were not checked against data
    /// from a server. The decoder also reads such a character's single sequence.
    UTFE, UTFE_INIT = Encoding::of_variant("UTFE", Format::UtfEbcdic, Variant::Pairs)
        .with_signature(UTF_EBCDIC_BOM);

    /// ISO 2022 (ECMA-35), with its UTF-1 and UTF-8 parts. It also reads ISO-2022-KR, -JP-2
    /// and -CN, X11 compound text and terminals' line drawing. It writes UTF-1 between `ESC % B`
    /// and `ESC % @`.
    ///
    /// The character sets come from encoding_rs's mappings. ESC is unmappable, and is reported as
    /// U+FFFD, as in [`ISO_2022_JP`](crate::ISO_2022_JP).
    ///
    /// | Malformed input | One error covers |
    /// |---|---|
    /// | A character of an unknown set, or an unassigned cell | The character and its single shift. The designation gives the width: 2 bytes for final bytes up to `5F`, 3 up to `6F`, and 4 beyond |
    /// | A truncated character | The bytes of it that are present |
    /// | `A0` or `FF` while a 94-character set is in GR | That byte |
    /// | A byte from `80` up in [`ISO_2022_JP_2`], before G1 is designated | That byte |
    /// | A malformed escape sequence | The bytes before the offending byte, at which decoding resumes. If there are too many intermediate bytes, everything through the fifth |
    /// | An unknown coding system, or a segment with an unknown name | Each byte of text |
    /// | A segment that ends before its name does | Its last byte |
    ISO_2022, ISO_2022_INIT = Encoding::new("ISO-2022", Codec::Iso2022(&profile::GENERAL))
        .labelled("ecma-35");

    /// ISO-2022-JP-2 (RFC 1554), for mail in Japanese and other languages. It reads what
    /// [`ISO_2022`] does.
    ///
    /// The encoder uses a set that is already designated if that has the character, and otherwise the
    /// first of [its sets](crate::manual::iso_2022#profiles) that has it. It writes only cells that the
    /// national standards define, and none of the extensions by NEC, IBM or Microsoft. It returns to
    /// ASCII before any ASCII character, at the end of the stream, and before it returns `Unmappable`.
    ///
    /// It writes a [disputed cell](crate::manual::iso_2022#character-sets) of JIS X 0208 for both of
    /// the characters that it can mean, because Japanese mail readers expect that. So `¢` can decode as
    /// U+FFE0. It uses a disputed cell of GB 2312 only for a character that none of its other sets has.
    ISO_2022_JP_2, ISO_2022_JP_2_INIT =
        Encoding::new("ISO-2022-JP-2", Codec::Iso2022(&profile::JP_2)).labelled("csiso2022jp2");

    /// ISO-2022-KR (RFC 1557), for mail in Korean. It reads as [`ISO_2022`] does, but starts with
    /// KS X 1001 in G1.
    ///
    /// Its name is `ISO2022KR`, because the label `iso-2022-kr` is WHATWG's and gives
    /// [`REPLACEMENT`](crate::REPLACEMENT). A mail header must have the hyphens.
    ///
    /// The encoder follows the general rules of [`ISO_2022_JP_2`]'s. It writes the cells for `€` and
    /// `®` that later editions of KS X 1001 added.
    ISO_2022_KR, ISO_2022_KR_INIT = Encoding::new("ISO2022KR", Codec::Iso2022(&profile::KR));

    /// X11's compound text, with UTF-8 parts for the characters that are in none of its sets. It
    /// reads what [`ISO_2022`] does.
    ///
    /// The encoder follows the general rules of [`ISO_2022_JP_2`]'s. It loses nothing, because it writes
    /// a UTF-8 part in place of a [disputed cell](crate::manual::iso_2022#character-sets), and of the
    /// cells that later editions added to ISO 8859-7 and ISO 8859-8, such as `€`. It writes only the
    /// cells of KS X 1001 that the 1987 edition has, because Xlib drops a whole run that has any other.
    COMPOUND_TEXT, COMPOUND_TEXT_INIT =
        Encoding::new("COMPOUND_TEXT", Codec::Iso2022(&profile::COMPOUND_TEXT))
            .labelled("x11-compound-text x-compound-text ctext");
}
