//! The words that tell the encodings apart may come after much plain text.

use std::io::Read;

use legacy_utf::*;

use super::languages::texts;
use super::{GERMAN, candidates};
use crate::support::reference::encode_in;

/// This is longer than a reader's first window.
fn english() -> String {
    let words = Vec::from_iter(
        "the old tapes hold letters, bills and maps that nobody has read since they were written. \
        Each of them must be copied with care, before its coating turns to dust"
            .split(' '),
    );
    let mut rng = fastrand::Rng::with_seed(1964);
    let mut line = |_| Vec::from_iter((0..10).map(|_| words[rng.usize(..words.len())])).join(" ");
    Vec::from_iter((0..200).map(&mut line)).join("\n") + "\n"
}

/// Plain rows, and then rows of which every tenth has the next of `words`.
fn rows<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let plain =
        ["Smith", "Jones", "Taylor", "Brown", "Wilson", "Evans", "Wright"].into_iter().cycle();
    let late = words.into_iter().flat_map(|word| plain.clone().take(9).chain([word]));
    let names = plain.clone().take(900).chain(late);
    String::from_iter(names.enumerate().map(|(number, name)| format!("{name},{number}\n")))
}

fn read(bytes: &[u8], strict: bool) -> std::io::Result<Vec<u8>> {
    let mut text = Vec::new();
    let mut reader = DecodeReaderBytesBuilder::new().guess(true).strict(strict).build(bytes);
    reader.read_to_end(&mut text).map(|_| text)
}

/// The first candidate for the whole file and a reader give `text`. So does a strict reader, unless
/// it reports an error.
#[track_caller]
fn is_found(encoding: &'static Encoding, text: &str) {
    let bytes = if encoding == UTF_8 { text.into() } else { encode_in(encoding, text) };
    let found = candidates(&bytes);
    assert!(found.first().is_some_and(|it| it.decode(&bytes).0 == text), "{encoding:?} {found:?}");
    assert!(read(&bytes, false).unwrap() == text.as_bytes(), "{encoding:?}");
    assert!(read(&bytes, true).ok().is_none_or(|read| read == text.as_bytes()), "{encoding:?}");
}

#[test]
fn a_late_sentence_is_not_outvoted_by_english() {
    for (page, _, text) in texts().into_iter().filter(|(_, _, text)| !text.starts_with("The")) {
        for encoding in [page, UTF_1, UTF_EBCDIC, UTF_8] {
            is_found(encoding, &format!("{}{text}\n", english()));
        }
    }
}

#[test]
fn a_word_in_every_tenth_row_is_enough() {
    for (page, words) in [
        (IBM273, "Müller Schäfer Köln Groß Jürgen Lübeck Düsseldorf Gärtner"),
        (IBM297, "Hélène Besançon Créteil Lefèvre Orléans Frédéric Angoulême"),
        (IBM284, "Muñoz Logroño Ibáñez Begoña Peña García Coruña"),
        (IBM870, "Dvořák Černý Plzeň Němec Růžička Břeclav"),
        (IBM1026, "Yıldız Şahin Muğla Çiçek Aydın Gümüş"),
        (IBM1025, "Иванов Москва Ольга Казань"),
        (IBM875, "Αθήνα Νίκος Πάτρα Ελένη"),
        (IBM424, "שלום ירושלים אברהם מרים"),
        #[cfg(feature = "double-byte")]
        (IBM939, "山田 東京都 さくら 鈴木"),
        #[cfg(feature = "double-byte")]
        (IBM933, "서울 김민수 부산 이영희"),
    ] {
        for encoding in [page, page.swap_lf_nl().unwrap(), UTF_1, UTF_EBCDIC] {
            is_found(encoding, &rows(words.split(' ')));
        }
    }
}

#[test]
fn one_late_word_is_not_read_with_a_symbol_in_it() {
    let text = rows(["Müller"]);
    is_found(UTF_EBCDIC, &text);
    is_found(UTF_1, &text);
    let bytes = encode_in(IBM273, &text);
    let found = candidates(&bytes);
    assert!(found.contains(&IBM273) && !found.contains(&IBM037), "{found:?}");
    assert!(read(&bytes, true).ok().is_none_or(|read| read == text.as_bytes()));
}

#[test]
fn a_strict_reader_keeps_037_through_late_symbols_and_accents() {
    for late in [
        "Write to ann@example.com [not to Bob] about the $40!\n",
        "if (a[i] != b) { puts(\"no\\n\"); }\n",
        "As fitas antigas guardam cartas que ninguém lê há muitos anos, e não têm solução.\n",
    ] {
        let text = english() + late;
        assert!(read(&encode_in(IBM037, &text), true).unwrap() == text.as_bytes(), "{late}");
    }
}

#[test]
fn a_reader_chooses_again_among_the_versions_of_a_page() {
    is_found(IBM1141, &(GERMAN.repeat(200) + &english() + "It costs 25 €.\n"));
    is_found(IBM1140, &(english() + "It costs 25 €.\n"));
    #[cfg(feature = "double-byte")]
    for late in ["第①巻\n", "It costs 25 €.\n"] {
        is_found(
            IBM1399,
            &("古いテープには手紙と地図が残っている。see the maps\n".repeat(200) + late),
        );
    }
}

#[test]
fn a_late_line_end_chooses_between_an_encoding_and_its_variant() {
    let line = GERMAN.replace('\n', " Für fünf Bücher hätte Jürgen Körbe nötig. ").repeat(100);
    for encoding in [UTF_EBCDIC, IBM273] {
        for encoding in [encoding, encoding.swap_lf_nl().unwrap()] {
            let text = format!("{line}{}\nplain words", " and so on".repeat(10));
            assert!(read(&encode_in(encoding, &text), true).unwrap() == text.as_bytes());
        }
    }
}

#[test]
fn late_words_in_a_legacy_encoding_of_whatwg_are_not_utf_1() {
    for (encoding, word) in [
        (WINDOWS_1251, "строки"),
        (WINDOWS_1251, "расширение"),
        (WINDOWS_1255, "זיכרון"),
        (KOI8_R, "только"),
        (EUC_KR, "초과할"),
        (EUC_JP, "アルバニア"),
        (WINDOWS_1252, "Müller"),
    ] {
        for count in [1, 20] {
            let bytes = encoding.encode(&rows(vec![word; count])).0.into_owned();
            assert!(candidates(&bytes).is_empty(), "{word}");
            assert!(read(&bytes, false).unwrap() == bytes, "{word}");
        }
    }
}
