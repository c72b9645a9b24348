//! `Case::of`, which takes the user's text in any encoding.

use legacy_utf::differential::Case;
use legacy_utf::*;

use super::{check_chunks, check_shrinking, check_start, seeded, shrunk};
use crate::support::inputs::{FORMAT_ENCODINGS, Text, VARIANTS, check, code_pages};
use crate::support::reference;

/// Text in several scripts, pairs that some encodings join, one-way mappings, and shift controls.
const WORDS: [&str; 16] = [
    "a,\"b\"\r\n",
    "[\\~]",
    "é€",
    "Жλ",
    "שع",
    "ก่",
    "日本",
    "한",
    "😀",
    "\u{304B}\u{309A}",
    "\u{E6}\u{300}",
    "\u{FF5E}\u{FF0D}\u{2225}\u{2015}\u{FFE4}",
    "\u{301C}\u{2212}\u{2016}\u{2014}\u{A6}",
    "¥‾ｶ",
    "\0\x0E\x0F\x1B\u{85}",
    "\u{FFFD}\u{FEFF}",
];

/// `case` is well-formed, and its text is what is left of `text` without some characters.
fn check_case(case: &Case, text: &str) {
    let mut rest = text.chars();
    assert!(case.text().chars().all(|kept| rest.any(|given| given == kept)), "{case:?}");
    assert_eq!(case.errors(), []);
    check_chunks(case);
    check_start(case);
}

#[test]
fn known_texts_give_known_bytes() {
    let table: [(&Encoding, &str, &str, &[u8]); 14] = [
        (UTF_1, "", "", b""),
        (UTF_EBCDIC, "5 €", "5 €", b"\xF5\x40\xCA\x46\x53"),
        // Encodings that have no encoder of their own.
        (UTF_16LE, "a😀", "a😀", b"a\0\x3D\xD8\0\xDE"),
        (UTF_16BE, "a😀", "a😀", b"\0a\xD8\x3D\xDE\0"),
        (REPLACEMENT, "a\u{FFFD}", "", b""),
        // Unmappable characters and one-way mappings.
        (IBM037, "5 €!", "5 !", b"\xF5\x40\x5A"),
        (SHIFT_JIS, "¥\u{2212}日\\", "日\\", b"\x93\xFA\\"),
        (ISO_2022_JP, "日é\x1Bｶ本", "日本", b"\x1B$BF|K\\\x1B(B"),
        // Starts that would be taken for a BOM or a signature.
        (UTF_8, "\u{FEFF}\u{FEFF}a\u{FEFF}", "a\u{FEFF}", b"a\xEF\xBB\xBF"),
        (UTF_16LE, "\u{FFFE}\u{FEFF}a", "a", b"a\0"),
        (WINDOWS_1252, "ÿþÿa", "ÿa", b"\xFFa"),
        (WINDOWS_1252, "日ï»¿", "»¿", b"\xBB\xBF"),
        (WINDOWS_1252, "÷dL", "dL", b"dL"),
        (UTF_1, "\x1B%Ba", "%Ba", b"%Ba"),
    ];
    for (encoding, given, text, bytes) in table {
        let case = Case::of(encoding, given, &mut seeded(0));
        assert_eq!((case.encoding(), case.text(), case.bytes()), (encoding, text, bytes));
        check_case(&case, given);
    }
}

#[test]
fn the_bytes_are_the_text_in_the_reference_codec() {
    fn property(Text(text): Text, seed: u64) {
        let (text, mut g) = (format!("A{text}"), seeded(seed));
        for encoding in FORMAT_ENCODINGS.into_iter().chain(VARIANTS) {
            let case = Case::of(encoding, &text, &mut g);
            assert_eq!(case.text(), text);
            assert_eq!(case.bytes(), reference::encode_in(encoding, &text));
        }
        let page = *g.choose(&code_pages()).unwrap();
        let repertoire = reference::decode_in(page, &Vec::from_iter(0..=u8::MAX), false);
        let is_mappable =
            |&character: &char| repertoire.contains(&reference::Item::Char(character));
        let case = Case::of(page, &text, &mut g);
        assert_eq!(case.text(), String::from_iter(text.chars().filter(is_mappable)));
        assert_eq!(reference::lossy(&reference::decode_in(page, case.bytes(), false)), case.text());
    }
    check(100, property as fn(_, _));
}

#[test]
fn every_encoding_keeps_the_words_that_read_back() {
    let (text, mut g) = (WORDS.join(" "), seeded(1));
    for encoding in Encoding::all() {
        let case = Case::of(encoding, &text, &mut g);
        check_case(&case, &text);
        let reads_back = |word: &&str| {
            let (bytes, _, is_unmappable) = encoding.encode(word);
            !is_unmappable
                && encoding.decode_without_bom_handling(&bytes) == ((*word).into(), false)
        };
        for word in WORDS.into_iter().filter(reads_back) {
            assert!(case.text().contains(word), "{word:?} is not in {case:?}");
        }
    }
}

#[test]
fn shrunk_cases_only_lose_characters() {
    let (text, mut g) = ("aÿþ日本\u{FEFF}한\u{304B}\u{309A}é😀", seeded(2));
    for encoding in Encoding::all().filter(|&it| !it.is_single_byte() || it == WINDOWS_1252) {
        let case = Case::of(encoding, text, &mut g);
        check_shrinking(case, &mut g, |smaller| check_case(smaller, text));
    }
}

#[test]
fn a_stateful_case_shrinks_to_the_character_that_fails() {
    let case = Case::of(ISO_2022_JP, "abc 日本語 def", &mut seeded(3));
    let case = shrunk(case, |case| case.text().contains('本'));
    assert_eq!(Vec::from_iter(case.chunks()), [b"\x1B$BK\\\x1B(B"]);
}

#[test]
fn debug_shows_literals_that_can_be_pasted() {
    let mut cases = (0..100).map(|seed| Case::of(UTF_1, "é\n", &mut seeded(seed)));
    let case = cases.find(|case| case.chunks().map(<[u8]>::len).eq([1, 2])).unwrap();
    assert_eq!(
        format!("{case:?}"),
        r#"Case { encoding: UTF-1, chunks: [b"\xA0", b"\xE9\x0A"], text: "é\n", errors: [] }"#
    );
}
