//! `on_unmappable`.

use std::io::Write;

use legacy_utf::*;

use super::cause;
use crate::support::handlers::handler_replaces_unmappables;
use crate::support::inputs::{Text, Traffic, check};

#[test]
fn a_handlers_text_takes_the_place_of_each_unmappable_character() {
    fn property(Text(text): Text, which: u8, Traffic { script, sizes }: Traffic) {
        let text = format!("aé語😀語か\u{309A}€{text}");
        let all = Vec::from_iter(Encoding::all().filter(|&it| it != REPLACEMENT));
        for encoding in [all[usize::from(which) % all.len()], ISO_2022_JP, ISO_2022_KR] {
            handler_replaces_unmappables(encoding, &text, (&script, &sizes));
        }
    }
    check(400, property as fn(_, _, _));
}

#[test]
fn a_text_that_is_longer_than_the_buffer_keeps_its_place() {
    let long = "語a".repeat(30_000);
    for encoding in [ISO_2022_JP, SHIFT_JIS] {
        let given = long.clone();
        let mut writer = EncodeWriter::new(Vec::new(), encoding)
            .on_unmappable(move |_| Some(given.clone().into()));
        ["<😀", "b", "😀😀"].iter().for_each(|text| writer.write_str(text).unwrap());
        let expected = format!("<{long}b{long}{long}");
        assert!(writer.finish().unwrap() == *encoding.encode(&expected).0);
    }
}

#[test]
fn a_text_that_is_unmappable_itself_is_not_written_and_the_error_stands() {
    let mut writer = EncodeWriter::new(Vec::new(), KOI8_R)
        .on_unmappable(|error| Some(if error.character() == '€' { "EUR" } else { "a語" }.into()));
    let error: UnmappableError = cause(writer.write_str("€é"));
    assert_eq!((error.character(), error.offset(), writer.replaced()), ('é', 3, 1));
    assert_eq!(writer.finish().unwrap(), b"EUR");
}

#[test]
fn invalid_utf_8_stays_an_error_and_shows_its_bytes_from_both_writes() {
    let mut writer = EncodeWriter::new(Vec::new(), KOI8_R).on_unmappable(|_| Some("?".into()));
    assert_eq!(cause::<MalformedError>(writer.write(b"\xFFa")).bytes(), b"\xFF");
    writer.write_all(b"\xF0\x9F").unwrap();
    assert_eq!(cause::<MalformedError>(writer.write(b"\x98a")).bytes(), b"\xF0\x9F\x98");
    writer.write_all(b"a\xE8\xAA").unwrap();
    assert_eq!(cause::<MalformedError>(writer.try_finish()).bytes(), b"\xE8\xAA");
}
