//! The code pages beyond Latin-1, against encoding_rs on the same text in its own encoding.

use legacy_utf::Encoding;

use super::jobs::Library::{EncodingRs, Ours};
use super::jobs::{self, Form};
use super::row::{Row, pair};

/// The end of a text's name, the label of its page, and the label of its WHATWG encoding.
const LANGUAGES: [(&str, &str, &str); 16] = [
    ("czech", "IBM870", "windows-1250"),
    ("polish", "IBM870", "windows-1250"),
    ("russian", "IBM1025", "windows-1251"),
    ("ukrainian", "IBM1123", "windows-1251"),
    ("greek", "IBM875", "windows-1253"),
    ("turkish", "IBM1026", "windows-1254"),
    ("lithuanian", "IBM1112", "windows-1257"),
    ("estonian", "IBM1122", "windows-1257"),
    ("hebrew", "IBM424", "windows-1255"),
    ("arabic", "IBM420", "windows-1256"),
    ("thai", "IBM838", "windows-874"),
    ("vietnamese", "IBM1130", "windows-1258"),
    ("japanese", "IBM939", "Shift_JIS"),
    ("korean", "IBM933", "EUC-KR"),
    ("chinese", "IBM935", "GBK"),
    ("chinese", "IBM937", "Big5"),
];

pub fn rows(name: &str, text: &str, row: Row<'_>) {
    for (_, label, theirs) in LANGUAGES.into_iter().filter(|it| name.ends_with(it.0)) {
        // A page is missing in an earlier commit, or without the feature `double-byte`.
        if let Some(page) = Encoding::for_label(label.as_bytes()) {
            both_ways(
                page,
                encoding_rs::Encoding::for_label(theirs.as_bytes()).unwrap(),
                text,
                row,
            );
        }
    }
}

fn both_ways(
    page: &'static Encoding,
    theirs: &'static encoding_rs::Encoding,
    text: &str,
    row: Row<'_>,
) {
    let (name, other) = (page.name(), theirs.name());
    let kind = if page.is_single_byte() { "Script" } else { "Double-byte" };
    // The text, with `?` for each character that does not read back from both encodings.
    let shared = || {
        let mut characters = Vec::from_iter(text.chars());
        characters.sort();
        characters.dedup();
        characters.retain(|character| {
            let alone = character.to_string();
            page.decode_without_bom_handling(&page.encode(&alone).0).0 != alone
                || theirs.encode(&alone).2
        });
        text.replace(|character| characters.binary_search(&character).is_ok(), "?")
    };
    let decode = |text: &str| jobs::decode(Ours(page), &page.encode(text).0, Form::Utf8);
    let encode = |text: &str| jobs::encode(Ours(page), text, Form::Utf8);
    row(format!("{kind}, {name} to UTF-8, against {other}"), &|| {
        let text = shared();
        pair(decode(&text), jobs::decode(EncodingRs(theirs), &theirs.encode(&text).0, Form::Utf8))
    });
    row(format!("{kind}, UTF-8 to {name}, against {other}"), &|| {
        let text = shared();
        pair(encode(&text), jobs::encode(EncodingRs(theirs), &text, Form::Utf8))
    });
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if !page.is_single_byte() {
        row(format!("{kind}, {name} to UTF-8, against glibc's iconv"), &|| {
            let text = shared();
            pair(decode(&text), super::iconv::job(name, "UTF-8", &page.encode(&text).0))
        });
        row(format!("{kind}, UTF-8 to {name}, against glibc's iconv"), &|| {
            let text = shared();
            pair(encode(&text), super::iconv::job("UTF-8", name, text.as_bytes()))
        });
    }
}
