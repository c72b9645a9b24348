//! Which encodings are tried on which texts.

/// Labels, and the languages that they are tried on. An empty list of languages means every text.
pub type Group = &'static [(&'static str, &'static str)];

pub const UTF_1: Group = &[("utf-1", "")];
pub const FSS_UTF: Group = &[("fss-utf", "")];
pub const UTF_EBCDIC: Group = &[("utf-ebcdic", "")];

pub const UTF_8: Group = &[("utf-8", "")];
pub const IBM037: Group = &[("ibm37", "english portuguese dutch french spanish german")];

pub const SINGLE_BYTE: Group = &[
    ("ibm37 ibm1140", "english portuguese dutch program"),
    ("ibm285 ibm1047-swaplfnl", "english program"),
    ("ibm273 ibm1141", "german"),
    ("ibm297 ibm1147", "french"),
    ("ibm500 ibm1148", "english french german dutch program"),
    ("ibm277 ibm1142", "danish norwegian"),
    ("ibm278 ibm1143", "swedish finnish"),
    ("ibm280 ibm1144", "italian"),
    ("ibm284 ibm1145", "spanish catalan"),
    ("ibm871 ibm1149", "icelandic"),
    ("ibm870 ibm1153", "croatian czech hungarian polish romanian slovak slovenian"),
    ("ibm1025 ibm1154", "belarusian bulgarian macedonian russian serbian"),
    ("ibm1123 ibm1158", "ukrainian"),
    ("ibm875 ibm4971", "greek"),
    ("ibm1026 ibm1155", "turkish"),
    ("ibm1112 ibm1156", "latvian lithuanian"),
    ("ibm1122 ibm1157", "estonian"),
    ("ibm424 ibm12712", "hebrew"),
    ("ibm420 ibm16804", "arabic"),
    ("ibm838 ibm1160", "thai"),
    ("ibm1130 ibm1164", "vietnamese"),
    ("ibm290 ibm5123", "katakana"),
];

pub const DOUBLE_BYTE: Group = &[
    ("ibm930 ibm939 ibm1390 ibm1399", "japanese"),
    ("ibm933 ibm1364", "korean"),
    ("ibm935 ibm1388", "chinese"),
    ("ibm937", "chinese-traditional"),
];

/// EBCDIC pages that the crate does not have, by their names in ICU.
pub const MISSING_PAGES: Group = &[
    ("ibm-803", "hebrew"),
    ("ibm-918", "urdu"),
    ("ibm-1097", "persian"),
    ("ibm-1132", "lao"),
    ("ibm-1137", "hindi"),
];

pub const WHATWG: Group = &[
    ("shift_jis euc-jp", "japanese"),
    ("euc-kr", "korean"),
    ("gbk big5", "chinese chinese-traditional"),
    ("windows-1252 iso-8859-15 macintosh", "english french german portuguese"),
    ("windows-1250 iso-8859-2", "czech"),
    ("iso-8859-3", "esperanto"),
    ("windows-1254", "turkish"),
    ("windows-1258", "vietnamese"),
    ("windows-1251 koi8-r ibm866 iso-8859-5", "russian"),
    ("windows-1253 iso-8859-7", "greek"),
    ("windows-1255 iso-8859-8", "hebrew"),
    ("windows-1256 iso-8859-6", "arabic persian"),
    ("windows-874", "thai"),
];
