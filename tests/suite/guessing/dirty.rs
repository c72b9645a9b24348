//! Damage, padding and the controls that text has do not change which encoding it is in.

use std::io::Read;

use legacy_utf::*;

use super::languages::texts;
use super::readers::guessing;
use super::{GERMAN, candidates};
use crate::support::reference::{self, Item, encode_in};

const RUSSIAN: &str = "Старые ленты хранят письма и карты, которых никто не читал.\n";
const JAPANESE: &str = "古いテープには、誰も読んでいない手紙と地図が残っている。see the maps\n";
const ITALIAN: &str = "La città ha molti vecchi nastri che nessuno legge da anni, e le lettere che \
    contengono non sono mai state copiate in alcun modo, perché nessuno ne ha avuto il tempo.\n";

const FORMATS: [&Encoding; 5] =
    [&UTF_8_INIT, &UTF_1_INIT, &UTF_EBCDIC_INIT, &UTF_EBCDIC_037_INIT, &UTF_EBCDIC_SWAP_LF_NL_INIT];

/// Each multi-byte encoding with a few lines of text.
fn multi_byte() -> Vec<(&'static Encoding, String)> {
    // The last letter of the first line is one in which the forms of UTF-EBCDIC differ.
    let lines = [format!("Ein Gruß\n{GERMAN}"), RUSSIAN.into(), JAPANESE.into()];
    let formats = FORMATS.into_iter().flat_map(|it| lines.clone().map(|line| (it, line.repeat(4))));
    formats.chain(Encoding::for_label(b"ibm939").map(|page| (page, JAPANESE.repeat(4)))).collect()
}

fn encode(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    if encoding == UTF_8 { text.into() } else { encode_in(encoding, text) }
}

/// The bytes of `text`, and where in them the last byte of its first multi-byte character is.
fn with_first_trail(encoding: &'static Encoding, text: &str) -> (Vec<u8>, usize) {
    let (at, first) = text.char_indices().find(|(_, it)| !it.is_ascii()).unwrap();
    let start = encode(encoding, &text[..at + first.len_utf8()]);
    let shifts_in = usize::from(!encoding.can_encode_everything());
    (encode(encoding, text), start.len() - 1 - shifts_in)
}

/// 30 KB that read alike in dozens of encodings.
fn plain_rows() -> String {
    String::from_iter((0..2800).map(|row| format!("Smith,{row}\n")))
}

/// The text with U+FFFD for each error, and the offsets of the errors.
fn expected(encoding: &'static Encoding, bytes: &[u8]) -> (String, Vec<u64>) {
    let mut offsets = Vec::new();
    if encoding == UTF_8 {
        let mut end = 0;
        for chunk in bytes.utf8_chunks() {
            end += chunk.valid().len() as u64;
            offsets.extend((!chunk.invalid().is_empty()).then_some(end));
            end += chunk.invalid().len() as u64;
        }
        return (String::from_utf8_lossy(bytes).into(), offsets);
    }
    let (starts, items): (Vec<_>, Vec<_>) =
        reference::locate_in(encoding, bytes, false).into_iter().unzip();
    let errors = starts.iter().zip(&items).filter(|(_, item)| matches!(item, Item::Error { .. }));
    (reference::lossy(&items), errors.map(|(&start, _)| start as u64).collect())
}

/// A reader gives the text of `bytes`, and a strict one reports each error in `encoding`.
#[track_caller]
fn is_read_as(encoding: &'static Encoding, bytes: &[u8]) {
    let (text, offsets) = expected(encoding, bytes);
    let what = format!("{encoding:?}: {:?}", text.replace(&plain_rows(), "..."));
    let mut read = Vec::new();
    guessing().build(bytes).read_to_end(&mut read).unwrap();
    assert!(read == if encoding == UTF_8 { bytes } else { text.as_bytes() }, "{what}");

    let (mut reader, mut read, mut reported) =
        (guessing().strict(true).build(bytes), Vec::new(), Vec::new());
    while let Err(error) = reader.read_to_end(&mut read) {
        let error: MalformedError = error.downcast().expect(&what);
        assert_eq!(error.encoding(), encoding, "{what}");
        reported.push(error.offset());
    }
    assert_eq!(reported, offsets, "{what}");
    assert!(read == text.replace('\u{FFFD}', "").as_bytes(), "{what}");
}

/// `encoding` is the only candidate for `bytes`, and a reader finds it, after plain rows too.
#[track_caller]
fn is_found(encoding: &'static Encoding, bytes: &[u8]) {
    assert_eq!(candidates(bytes), [encoding], "{:?}", expected(encoding, bytes).0);
    is_read_as(encoding, bytes);
    is_read_as(encoding, &[&encode(encoding, &plain_rows()), bytes].concat());
}

#[test]
fn a_truncated_character_rules_no_encoding_out() {
    let nearly_ascii = FORMATS[..3].iter().map(|&encoding| (encoding, ITALIAN.to_owned()));
    for (encoding, text) in multi_byte().into_iter().chain(nearly_ascii) {
        let (whole, trail) = with_first_trail(encoding, &text);
        let damaged = [&whole[..trail], &whole[trail + 1..]].concat();
        is_found(encoding, &damaged);
        is_found(encoding, &[whole, damaged].concat());
    }
}

#[test]
fn a_stream_may_start_within_a_character() {
    for (encoding, text) in multi_byte() {
        let (whole, trail) = with_first_trail(encoding, &text);
        if encoding.can_encode_everything() {
            is_found(encoding, &whole[trail..]);
        } else {
            // Without its SO, the first run is read as single bytes.
            assert_eq!(candidates(&whole[trail..]), [encoding]);
            is_read_as(encoding, &whole[trail..]);
        }
    }
}

#[test]
fn a_stream_may_end_within_a_character() {
    for (encoding, text) in multi_byte() {
        let (whole, trail) = with_first_trail(encoding, &text);
        for copies in [1, 2048 / whole.len() + 1] {
            is_found(encoding, &[&whole.repeat(copies), &whole[..trail]].concat());
        }
    }
}

#[test]
fn a_stray_byte_rules_no_encoding_out() {
    for (encoding, text) in multi_byte() {
        let whole = encode(encoding, &text);
        let stray = if encoding.is_ebcdic() { 0x41 } else { 0xFF };
        for at in [0, whole.len() / 2, whole.len()] {
            is_found(encoding, &[&whole[..at], &[stray], &whole[at..]].concat());
        }
    }
}

#[test]
fn a_few_apostrophes_or_rare_latin_letters_outweigh_a_stray_byte() {
    for text in [
        "The tapes aren’t lost, but they’re old, and we haven’t read them in years.\n",
        "The tapes aren´t lost, but they´re old, and we haven´t read them in years.\n",
        "Kowane mutum na da haƙƙin ya koyi karatu, kuma ya faɗi abin da ya ke buƙata.\n",
        "Cafe\u{301} au lait, the\u{301} vert et cre\u{300}me sont servis ici.\n",
    ] {
        for encoding in [UTF_1, UTF_EBCDIC] {
            // In UTF-1, this byte and the letter after it read as a character of another script.
            let stray = if encoding == UTF_1 { 0xED } else { 0x41 };
            let bytes =
                [encode_in(encoding, text), vec![stray], encode_in(encoding, "and so on\n")];
            is_found(encoding, &bytes.concat());
        }
    }
}

#[test]
fn damage_does_not_hide_surrogate_pairs() {
    for encoding in [CESU_8, UTFE] {
        let (whole, trail) = with_first_trail(encoding, &format!("{GERMAN}😀 📼\n").repeat(3));
        is_found(encoding, &[&whole[..trail], &whole[trail + 1..]].concat());
    }
}

#[test]
fn damage_does_not_turn_a_format_into_its_variant() {
    for encoding in [UTF_8, UTF_EBCDIC] {
        let (whole, trail) = with_first_trail(encoding, &JAPANESE.repeat(4));
        for stray in 0..=u8::MAX {
            let sample = [&whole[..trail - 1], &[stray], &whole[trail - 1..]].concat();
            assert_eq!(candidates(&sample), [encoding], "{stray:02X}");
        }
    }
    // A lone surrogate is three errors in UTF-8, and one in CESU-8.
    is_found(UTF_8, &[RUSSIAN.as_bytes(), b"\xED\xA0\xBD", RUSSIAN.as_bytes()].concat());
}

#[test]
fn a_variant_with_several_times_the_errors_is_no_candidate() {
    for text in ["γράμματα και χάρτες που κανείς", "ir žemėlapiai, kurių niekas neskaitė"]
    {
        let [text, end] = [text, " end"].map(|text| encode_in(UTF_EBCDIC_037, text));
        assert_eq!(candidates(&[&text[..], b"\xFF", &end].concat()), [UTF_EBCDIC_037]);
    }
}

#[test]
fn damage_long_after_the_telling_text_is_reported_in_its_encoding() {
    for (encoding, text) in multi_byte() {
        let (whole, trail) = with_first_trail(encoding, &text);
        let start = [whole.clone(), encode(encoding, &plain_rows())].concat();
        is_read_as(encoding, &[&start, &whole[..trail]].concat());
        is_read_as(encoding, &[&start, &whole[..trail], &whole[trail + 1..]].concat());
    }
}

#[test]
fn too_many_errors_rule_an_encoding_out() {
    for (errors, fits) in [(3, true), (4, false)] {
        let sample = ["Привет, and".as_bytes(), &b" a \xFF word".repeat(errors)].concat();
        assert_eq!(candidates(&sample) == [UTF_8], fits, "{errors}");
    }
}

#[test]
fn sequences_that_are_valid_by_chance_do_not_make_a_page_damaged_utf_ebcdic() {
    for (page, text) in [
        (IBM037, "Le mot «état» ne figure pas dans la lettre de mon frère.\n"),
        (IBM870, "Ta wiadomość ma dużą wartość, bo przeszłość jest nam znana.\n"),
    ] {
        for page in [page, page.swap_lf_nl().unwrap()] {
            let bytes = encode_in(page, text);
            assert_eq!(candidates(&bytes)[0].decode(&bytes).0, text);
        }
    }
}

/// `text` with each kind of control that text has.
fn with_controls(text: &str) -> Vec<String> {
    let each_word = |mark: &dyn Fn(&str) -> String| {
        let line = |line: &str| Vec::from_iter(line.split(' ').map(mark)).join(" ") + "\n";
        String::from_iter(text.lines().map(line))
    };
    let bold = |word: &str| String::from_iter(word.chars().flat_map(|it| [it, '\x08', it]));
    let mut all = vec![
        text.replace(' ', "\0\0\0\0 ").replace('\n', "\0\0\0\0\n"),
        text.to_owned() + &"\0".repeat(512),
        text.replace('\n', "\r\n") + "\x1A",
        text.to_owned() + &each_word(&bold),
        each_word(&|word| format!("\x1B[1;32m{word}\x1B[0m\x1B[K")),
    ];
    let separators = ["\x07", "\x0B", "\x0C", "\x1C", "\x1D", "\x1E", "\x1F"];
    all.extend(separators.map(|control| each_word(&|word| format!("{control}{word}"))));
    all
}

#[test]
fn the_controls_of_text_are_neutral_in_the_multi_byte_encodings() {
    for (encoding, text) in multi_byte() {
        with_controls(&text).iter().for_each(|text| is_found(encoding, &encode(encoding, text)));
    }
}

#[test]
fn the_controls_of_text_hide_no_page_and_no_line_end() {
    // Page 420 has no `[`.
    for (page, _, text) in texts().into_iter().filter(|&(page, ..)| page != IBM420) {
        for text in with_controls(&format!("{text}\n")) {
            for page in [page, page.swap_lf_nl().unwrap()] {
                let bytes = encode_in(page, &text);
                let first = candidates(&bytes).first().map(|it| it.decode(&bytes).0);
                assert_eq!(first.as_deref(), Some(&*text), "{page:?}");
            }
        }
    }
}

#[test]
fn the_controls_of_text_give_no_legacy_encoding_of_whatwg_a_candidate() {
    for (encoding, text) in [(WINDOWS_1252, GERMAN), (KOI8_R, RUSSIAN), (EUC_JP, JAPANESE)] {
        for text in with_controls(&text.repeat(4)) {
            assert!(candidates(&encoding.encode(&text).0).is_empty(), "{text:?}");
        }
    }
}

#[cfg(feature = "double-byte")]
#[test]
fn a_control_before_a_shift_does_not_hide_it() {
    for start in ["\x0C", "\x1B[32m", "\0\0"] {
        is_found(IBM939, &encode_in(IBM939, &format!("{start}{JAPANESE}").repeat(40)));
    }
}

#[test]
fn the_bracket_of_a_colour_code_tells_the_page() {
    let log =
        String::from_iter((0..40).map(|job| format!("\x1B[32m INFO \x1B[0m job {job} is done\n")));
    for page in [IBM1047.swap_lf_nl().unwrap(), IBM1047, IBM037, IBM500, IBM273] {
        is_found(page, &encode_in(page, &log));
    }
}

#[test]
fn the_start_of_a_script_tells_the_page() {
    for script in ["#!/bin/sh\necho done\n", "#! /bin/sh\ncd /tmp\nls -l\n"] {
        for page in [IBM1047.swap_lf_nl().unwrap(), IBM037, IBM500, IBM277] {
            let bytes = encode_in(page, script);
            assert_eq!(candidates(&bytes), [page]);
            is_read_as(page, &bytes);
        }
    }
}

#[test]
fn the_length_of_a_variable_record_is_no_letter() {
    // Each length is a byte that is a letter in some page, or unassigned in this one.
    for len in [0x48, 0x54, 0x9C, 0xDC] {
        let text = encode_in(IBM875, "Οι παλιές ταινίες κρατούν γράμματα και χάρτες.");
        let mut record = [&[0, len, 0, 0], &text[..]].concat();
        record.resize(len.into(), 0x40);
        assert_eq!(candidates(&record.repeat(20)).first(), Some(&IBM875), "{len:02X}");
    }
}

#[test]
fn line_drawing_does_not_make_utf_8_iso_2022() {
    for text in ["Grüße", "café", "un voyage à Paris", RUSSIAN] {
        for damage in [&b""[..], b" \xFF ", b"\xC3"] {
            let sample = [b"\x1B(0lqk\x1B(B ", text.as_bytes(), b" ", damage].concat();
            assert_eq!(candidates(&sample), [UTF_8], "{}", sample.escape_ascii());
            is_read_as(UTF_8, &sample);
        }
    }
}

#[test]
fn compound_text_with_a_part_in_utf_8_is_iso_2022() {
    let sample = [b"\x1B-A\xE9t\xE9 \x1B%G", RUSSIAN.as_bytes(), b"\x1B%@"].concat();
    assert_eq!(candidates(&sample), [ISO_2022]);
}
