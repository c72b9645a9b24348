//! The EBCDIC code pages, an entry each. A page's twin and its numbered labels follow from it.

use super::entry::encoding;
use super::{Codec, Encoding};
use crate::format::page_tables::*;
use crate::format::{AnyForm, CodePage, Variant};

const WITH_EURO: bool = true;
const LATIN_1: bool = false;

const fn codec(page: &'static CodePage) -> Codec {
    Codec::Stateless(AnyForm::CodePage(page), Variant::Standard)
}

macro_rules! code_pages {
    ($(
        $(#[$doc:meta])*
        $reference:ident, $value:ident = $number:literal, $table:ident, $euro:ident, $labels:literal;
    )*) => {
        $(encoding! {
            $(#[$doc])*
            ///
            /// Line feed is byte `25`. [`Encoding::swap_lf_nl`] gives the twin that has it at `15`.
            $reference, $value = {
                static TWIN: Encoding = Encoding::new(
                    concat!("IBM", $number, "-SWAPLFNL"),
                    codec(&CodePage { map: &$table.swapped, has_euro: $euro }),
                )
                .twin_of(&$value);
                Encoding::new(
                    concat!("IBM", $number),
                    codec(&CodePage { map: &$table.standard, has_euro: $euro }),
                )
                .labelled(concat!("cp", $number, " ccsid", $number, " csibm", $number, " ", $labels))
                .twin_of(&TWIN)
            }
        })*

        /// In the order of their numbers.
        pub(crate) static CODE_PAGES: &[&Encoding] = &[$(&$value),*];
    };
}

code_pages! {
    /// EBCDIC code page 037, for the United States, Canada, the Netherlands, Portugal and Brazil.
    IBM037, IBM037_INIT = "037", CP_037, LATIN_1,
        "ebcdic-cp-us ebcdic-cp-ca ebcdic-cp-wt ebcdic-cp-nl";
    /// EBCDIC code page 273, for Germany and Austria.
    IBM273, IBM273_INIT = "273", CP_273, LATIN_1, "";
    /// EBCDIC code page 277, for Denmark and Norway.
    IBM277, IBM277_INIT = "277", CP_277, LATIN_1, "ebcdic-cp-dk ebcdic-cp-no";
    /// EBCDIC code page 278, for Finland and Sweden.
    IBM278, IBM278_INIT = "278", CP_278, LATIN_1, "ebcdic-cp-fi ebcdic-cp-se";
    /// EBCDIC code page 280, for Italy.
    IBM280, IBM280_INIT = "280", CP_280, LATIN_1, "ebcdic-cp-it";
    /// EBCDIC code page 284, for Spain and Latin America.
    IBM284, IBM284_INIT = "284", CP_284, LATIN_1, "ebcdic-cp-es";
    /// EBCDIC code page 285, for the United Kingdom and Ireland.
    IBM285, IBM285_INIT = "285", CP_285, LATIN_1, "ebcdic-cp-gb";
    /// EBCDIC code page 297, for France.
    IBM297, IBM297_INIT = "297", CP_297, LATIN_1, "ebcdic-cp-fr";
    /// EBCDIC code page 500, for Belgium, Switzerland and international use.
    IBM500, IBM500_INIT = "500", CP_500, LATIN_1, "ebcdic-cp-be ebcdic-cp-ch";
    /// EBCDIC code page 871, for Iceland.
    IBM871, IBM871_INIT = "871", CP_871, LATIN_1, "ebcdic-cp-is";
    /// EBCDIC code page 1047, for z/OS UNIX and C. Files from there need its twin.
    IBM1047, IBM1047_INIT = "1047", CP_1047, LATIN_1, "";
    /// EBCDIC code page 1140: [`IBM037`] with `€` in place of `¤`.
    IBM1140, IBM1140_INIT = "01140", CP_037, WITH_EURO, "ebcdic-us-37+euro";
    /// EBCDIC code page 1141: [`IBM273`] with `€` in place of `¤`.
    IBM1141, IBM1141_INIT = "01141", CP_273, WITH_EURO, "ebcdic-de-273+euro";
    /// EBCDIC code page 1142: [`IBM277`] with `€` in place of `¤`.
    IBM1142, IBM1142_INIT = "01142", CP_277, WITH_EURO, "ebcdic-dk-277+euro ebcdic-no-277+euro";
    /// EBCDIC code page 1143: [`IBM278`] with `€` in place of `¤`.
    IBM1143, IBM1143_INIT = "01143", CP_278, WITH_EURO, "ebcdic-fi-278+euro ebcdic-se-278+euro";
    /// EBCDIC code page 1144: [`IBM280`] with `€` in place of `¤`.
    IBM1144, IBM1144_INIT = "01144", CP_280, WITH_EURO, "ebcdic-it-280+euro";
    /// EBCDIC code page 1145: [`IBM284`] with `€` in place of `¤`.
    IBM1145, IBM1145_INIT = "01145", CP_284, WITH_EURO, "ebcdic-es-284+euro";
    /// EBCDIC code page 1146: [`IBM285`] with `€` in place of `¤`.
    IBM1146, IBM1146_INIT = "01146", CP_285, WITH_EURO, "ebcdic-gb-285+euro";
    /// EBCDIC code page 1147: [`IBM297`] with `€` in place of `¤`.
    IBM1147, IBM1147_INIT = "01147", CP_297, WITH_EURO, "ebcdic-fr-297+euro";
    /// EBCDIC code page 1148: [`IBM500`] with `€` in place of `¤`.
    IBM1148, IBM1148_INIT = "01148", CP_500, WITH_EURO, "ebcdic-international-500+euro";
    /// EBCDIC code page 1149: [`IBM871`] with `€` in place of `¤`.
    IBM1149, IBM1149_INIT = "01149", CP_871, WITH_EURO, "ebcdic-is-871+euro";
}
