//! `Encoding::encode_field`.

use legacy_utf::EncoderResult::{InputEmpty, OutputFull, Unmappable};
use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use crate::support::inputs::{check, pick, several};
use crate::support::repertoire::{is_mappable, joins};

/// The finished stream of each start of `text`, with its length in `text`, as far as `text` is
/// mappable.
fn prefixes(encoding: &'static Encoding, text: &str) -> Vec<(usize, Vec<u8>)> {
    let ends = text.char_indices().map(|(at, _)| at).chain([text.len()]);
    let stream = |end| {
        let mut writer = EncodeWriter::new(Vec::new(), encoding);
        writer.write_str(&text[..end]).ok()?;
        Some((end, writer.finish().unwrap()))
    };
    ends.map_while(stream).collect()
}

fn space(encoding: &'static Encoding) -> &'static [u8] {
    match encoding.name() {
        "UTF-16LE" => b" \0",
        "UTF-16BE" => b"\0 ",
        "IBM866" => b" ",
        name if name.starts_with("IBM") || name.starts_with("UTF-EBCDIC") || name == "UTFE" => {
            b"\x40"
        }
        _ => b" ",
    }
}

/// Every width gives the longest prefix that fits, which is found by trying all of them.
fn check_every_width(encoding: &'static Encoding, text: &str) {
    let prefixes = prefixes(encoding, text);
    let longest = prefixes.iter().map(|(_, bytes)| bytes.len()).max().unwrap();
    for width in 0..=longest + 3 {
        let (read, bytes) = prefixes.iter().rfind(|(_, bytes)| bytes.len() <= width).unwrap();
        let mut expected = bytes.clone();
        expected.extend(space(encoding).repeat((width - bytes.len()) / space(encoding).len()));
        expected.resize(width, 0);
        let before = text[..*read].chars().next_back().unwrap_or_default();
        let result = match text[*read..].chars().next() {
            None => InputEmpty,
            Some(next) if is_mappable(encoding.output_encoding(), next) => OutputFull,
            // A character that joins the one before it takes no room, so it is in the field.
            Some(next) => {
                assert!(!joins(encoding, before, next), "{encoding:?} split a cell of {text:?}");
                Unmappable(next)
            }
        };

        let mut field = vec![0xAA; width];
        let returned = encoding.encode_field(text, &mut field);
        assert_eq!((returned, field), ((result, *read), expected), "{encoding:?} {text:?} {width}");
    }
}

/// A few words, which change an encoder's state, share a cell, or are often unmappable.
#[derive(Clone, Debug)]
struct Words(Vec<&'static str>);

impl Arbitrary for Words {
    fn arbitrary(g: &mut Gen) -> Words {
        let all = "a a \\ \n \0 \x1B \x0E \u{85} é ñ € ¥ ł Ж ά ก あ ｱ 東 京 丂 们 가 𠀋 😀 \u{E5E5} \
            か か\u{309A} \u{309A} æ æ\u{300} ˩ ˥";
        let all = Vec::from_iter(all.split(' '));
        Words(several(g, 0..=14, |g| pick(g, &all)))
    }
}

#[test]
fn a_field_holds_the_longest_start_that_fits_in_every_encoding() {
    fn property(Words(words): Words) {
        for encoding in Encoding::all() {
            let is_kept = |word: &&str| !encoding.encode(word).2;
            let mappable = String::from_iter(words.iter().copied().filter(is_kept));
            check_every_width(encoding, &(mappable + &words.concat()));
        }
    }
    check(64, property as fn(_));
}

#[test]
fn wide_fields_hold_the_longest_start_too() {
    for encoding in [IBM037, UTF_1, UTF_EBCDIC, CESU_8, UTF_8, UTF_16BE, GB18030, WINDOWS_1252] {
        check_every_width(encoding, &("Déjà vu, ".repeat(20) + &"語😀".repeat(20)));
    }
}

#[test]
fn known_fields() {
    let table: [(&Encoding, &str, EncoderResult, usize, &[u8]); 9] = [
        (IBM037, "5€", Unmappable('€'), 1, b"\xF5"),
        (UTF_16BE, "a😀", OutputFull, 1, b"\0a\0 \0"),
        (UTF_16LE, "😀", InputEmpty, 4, b"\x3D\xD8\0\xDE \0"),
        (REPLACEMENT, "é", InputEmpty, 2, b"\xC3\xA9 "),
        (ISO_2022_JP, "日本", OutputFull, 3, b"\x1B$BF|\x1B(B "),
        (ISO_2022_JP, "日\x1B", Unmappable('\x1B'), 3, b"\x1B$BF|\x1B(B"),
        // A field that holds no text has no escape sequence either.
        (ISO_2022, "a", OutputFull, 0, b"      "),
        (ISO_2022, "\x1B", Unmappable('\x1B'), 0, b"        "),
        (ISO_2022_KR, "é", Unmappable('é'), 0, b"      "),
    ];
    for (encoding, text, result, read, bytes) in table {
        let mut field = vec![0xAA; bytes.len()];
        assert_eq!(encoding.encode_field(text, &mut field), (result, read), "{encoding:?}");
        assert_eq!(field, bytes, "{encoding:?}");
    }
}
