//! The single-byte EBCDIC code pages, one line each.
//!
//! To add a page:
//!
//! 1. Add a line here or to `double_byte_pages.rs`, in the order of the numbers, and run
//!    `.ci/generate/pages`. Its tables, `SWAPLFNL` variant, labels, kernels, test data and row in
//!    `docs/encodings.md` follow from that.
//! 2. List its languages in `guess/pages/families.rs`. A new language also goes into `LANGUAGES` in
//!    `.ci/generate/frequencies`, which you then run, and into `groups.rs` and `write-texts.mjs` in
//!    `benches/guesses/`.
//! 3. Name it in `docs/ebcdic.md` or `docs/double-byte.md`. A double-byte page's number also goes into
//!    `examples/common/feature.rs`.

use super::entry::{encoding, pages};
use super::{Codec, Encoding};
use crate::format::code_page::tables;
use crate::format::{AnyForm, CodePage, Variant};

const fn codec(page: &'static CodePage) -> Codec {
    Codec::Stateless(AnyForm::CodePage(page), Variant::Standard)
}

pages! {
    /// In the order of their numbers.
    CODE_PAGES = codec(tables), "[Classic EBCDIC](crate::manual::ebcdic) helps to choose a page.";

    IBM037, IBM037_INIT = "037", "the United States, Canada, the Netherlands, Portugal and Brazil";
    IBM273, IBM273_INIT = "273", "Germany and Austria";
    IBM277, IBM277_INIT = "277", "Denmark and Norway";
    IBM278, IBM278_INIT = "278", "Finland and Sweden";
    IBM280, IBM280_INIT = "280", "Italy";
    IBM284, IBM284_INIT = "284", "Spain and Latin America";
    IBM285, IBM285_INIT = "285", "the United Kingdom and Ireland";
    IBM290, IBM290_INIT = "290", "Japanese in half-width katakana";
    IBM297, IBM297_INIT = "297", "France";
    IBM420, IBM420_INIT = "420", "Arabic";
    IBM424, IBM424_INIT = "424", "Hebrew";
    IBM500, IBM500_INIT = "500", "Belgium, Switzerland and international use";
    IBM838, IBM838_INIT = "838", "Thai";
    IBM870, IBM870_INIT = "870", "Central Europe (Latin-2)";
    IBM871, IBM871_INIT = "871", "Iceland";
    IBM875, IBM875_INIT = "875", "Greek";
    IBM1025, IBM1025_INIT = "1025", "Russian and other languages in Cyrillic";
    IBM1026, IBM1026_INIT = "1026", "Turkish";
    IBM1047, IBM1047_INIT = "1047", "UNIX and C on z/OS";
    IBM1112, IBM1112_INIT = "1112", "Latvian and Lithuanian";
    IBM1122, IBM1122_INIT = "1122", "Estonian";
    IBM1123, IBM1123_INIT = "1123", "Ukrainian";
    IBM1130, IBM1130_INIT = "1130", "Vietnamese";
    IBM1140, IBM1140_INIT = "01140", "the same languages as 037, with the euro sign";
    IBM1141, IBM1141_INIT = "01141", "the same languages as 273, with the euro sign";
    IBM1142, IBM1142_INIT = "01142", "the same languages as 277, with the euro sign";
    IBM1143, IBM1143_INIT = "01143", "the same languages as 278, with the euro sign";
    IBM1144, IBM1144_INIT = "01144", "the same languages as 280, with the euro sign";
    IBM1145, IBM1145_INIT = "01145", "the same languages as 284, with the euro sign";
    IBM1146, IBM1146_INIT = "01146", "the same languages as 285, with the euro sign";
    IBM1147, IBM1147_INIT = "01147", "the same languages as 297, with the euro sign";
    IBM1148, IBM1148_INIT = "01148", "the same languages as 500, with the euro sign";
    IBM1149, IBM1149_INIT = "01149", "the same languages as 871, with the euro sign";
    IBM1153, IBM1153_INIT = "1153", "the same languages as 870, with the euro sign";
    IBM1154, IBM1154_INIT = "1154", "the same languages as 1025, with the euro sign";
    IBM1155, IBM1155_INIT = "1155", "the same languages as 1026, with the euro sign";
    IBM1156, IBM1156_INIT = "1156", "the same languages as 1112, with the euro sign";
    IBM1157, IBM1157_INIT = "1157", "the same languages as 1122, with the euro sign";
    IBM1158, IBM1158_INIT = "1158", "the same languages as 1123, with the euro sign";
    IBM1160, IBM1160_INIT = "1160", "the same languages as 838, with the euro sign";
    IBM1164, IBM1164_INIT = "1164", "the same languages as 1130, with the euro sign";
    IBM4971, IBM4971_INIT = "4971", "the same languages as 875, with the euro sign";
    IBM5123, IBM5123_INIT = "5123", "Japanese in Latin letters and katakana (1027 with the euro sign)";
    IBM12712, IBM12712_INIT = "12712", "the same languages as 424, with the euro sign";
    IBM16804, IBM16804_INIT = "16804", "the same languages as 420, with the euro sign";
}
