//! `Encoding::candidates`, and the readers that guess. `benches/guesses` has the rates.

mod declarations;
mod dirty;
#[cfg(feature = "double-byte")]
mod double_byte;
mod executable;
mod languages;
mod late;
mod readers;
mod records;

use legacy_utf::*;

use crate::support::checks::candidates_are_sound;
use crate::support::inputs::{Damaged, Iso2022, PageText, check};
use crate::support::reference::encode_in;

const GREETINGS: &str = include_str!("../../data/greetings.txt");
const GERMAN: &str = "Die Straße führt über die Brücke, später zu größeren Häusern.\n";
const SWEDISH: &str = "Här växer träden längs vägen och över fälten.\n";

fn candidates(sample: &[u8]) -> Vec<&'static Encoding> {
    Encoding::candidates(sample).collect()
}

#[test]
fn a_signature_decides_apart_from_the_line_end() {
    for encoding in [UTF_1, UTF_EBCDIC, UTF_EBCDIC_037, UTF_EBCDIC_SWAP_LF_NL] {
        let damaged = [&encode_in(encoding, "\u{FEFF}a\n")[..], b"\xFE\x41"].concat();
        assert_eq!(candidates(&damaged), [encoding]);
    }
    assert_eq!(candidates(&encode_in(UTF_EBCDIC_SWAP_LF_NL, "\u{FEFF}a")), [UTF_EBCDIC]);
    assert_eq!(candidates(b"\xEF\xBB\xBF\xFF"), [UTF_8]);
    assert_eq!(candidates(b"\xFF\xFEa\0"), [UTF_16LE]);
    assert_eq!(candidates(b"\xFE\xFF\0a"), [UTF_16BE]);
}

#[test]
fn structure_decides_among_utf_8_its_variants_and_iso_2022() {
    let cases: [(&[u8], _); 9] = [
        (b"", UTF_8),
        (b"plain", UTF_8),
        (b"\x1B[1mbold\x1B(B\x1B[m", UTF_8),
        (b"\x1B(0lqk\x1B(B \xC3\xA9", UTF_8),
        (b"\x1B(0lqk\x1B(B", ISO_2022),
        (b"say \x1B%Ba", ISO_2022),
        (b"\x1B-L\xBF\xE0\xD8\xD2\xD5\xE2", ISO_2022),
        (b"a\xED\xA0\xBD\xED\xB8\x80", CESU_8),
        (b"a\xC0\x80b", MUTF_8),
    ];
    for (sample, encoding) in cases {
        assert_eq!(candidates(sample), [encoding], "{}", sample.escape_ascii());
    }
}

#[test]
fn a_sample_may_end_within_a_character() {
    let text = GREETINGS.repeat(2) + "😀";
    for encoding in [UTF_1, UTF_EBCDIC, UTF_EBCDIC_037, UTF_EBCDIC_SWAP_LF_NL, UTFE, CESU_8] {
        let whole = encode_in(encoding, &(text.clone() + "😀"));
        for len in encode_in(encoding, &text).len()..=whole.len() {
            assert_eq!(candidates(&whole[..len]), [encoding]);
        }
    }
    assert_eq!(candidates(&"aé€".as_bytes()[..5]), [UTF_8]);
}

#[test]
fn pages_that_read_alike_count_once_and_others_that_fit_are_all_named() {
    assert_eq!(candidates(&encode_in(UTF_EBCDIC_037, "Plain words.\n")), [IBM037]);
    assert_eq!(
        candidates(&encode_in(UTF_EBCDIC, "Plain words.\n")),
        [IBM1047.swap_lf_nl().unwrap()]
    );
    let german = candidates(&encode_in(IBM1141, GERMAN));
    assert!(german.contains(&IBM273) && !german.contains(&IBM037) && !german.contains(&IBM1141));
    let swedish = candidates(&encode_in(IBM278, SWEDISH));
    assert!(swedish.contains(&IBM277) && swedish.contains(&IBM273), "{swedish:?}");
    assert!(
        candidates(include_bytes!("../../../examples/data/customers.ibm273")).contains(&IBM273)
    );
}

#[test]
fn addresses_and_program_text_keep_their_page() {
    let texts = [
        "7,ann@example.com,Smith,0.00\n",
        "SMITH@EXAMPLE.COM   ACCT#NO   SYS$LIB   ",
        "#include <stdio.h>\n#define MAX 3\nint main(void) { if (!ok) puts(\"a\\n\"); }\n",
        "for f in $files; do echo ${f} `date`; done #all\n",
    ];
    for page in [IBM037, IBM1047.swap_lf_nl().unwrap()] {
        for text in texts.map(|text| text.repeat(200)) {
            let bytes = encode_in(page, &text);
            assert!(
                Encoding::candidates(&bytes).any(|found| found.decode(&bytes).0 == text),
                "{text}"
            );
        }
    }
}

#[test]
fn damaged_utf_ebcdic_does_not_pass_for_a_code_page() {
    let half = encode_in(UTF_EBCDIC, &GERMAN.repeat(10));
    assert_eq!(candidates(&[&half[..], b"\x41", &half].concat()), [UTF_EBCDIC]);
}

#[test]
fn one_accented_letter_shows_damaged_utf_ebcdic() {
    const ENGLISH: &str = "The old tapes hold letters and maps that nobody has read since they were \
        written. Each of them must be copied with care, before its coating turns to dust. Ask ";
    for (names, is_damaged) in
        [("George", false), ("Jörg", true), ("Jörg, Jürgen or Björn Köhl", true)]
    {
        let valid = encode_in(UTF_EBCDIC, &format!("{ENGLISH}{names} in the caf"));
        let found = candidates(&[&valid[..], b"\x51\x4B\x15"].concat());
        assert_eq!(found[0] == UTF_EBCDIC, is_damaged, "{names}: {found:?}");
    }
}

#[test]
fn one_word_is_utf_1_although_a_code_page_fits_its_bytes() {
    for word in ["Muğla", "ΕΛΕΝΗ"] {
        assert_eq!(candidates(&encode_in(UTF_1, word)), [UTF_1], "{word}");
    }
}

#[test]
fn old_korean_is_text() {
    let old = "\u{3400}\u{35AB}\u{3A12} \u{3C4D}\u{3401}\u{3777}\u{3B00}.\n";
    assert_eq!(candidates(&encode_in(UTF_1, old)), [UTF_1]);
}

#[test]
fn whatwg_encodings_random_bytes_and_an_executable_have_no_candidate() {
    let texts = [
        (EUC_KR, "오래된 테이프에는 아무도 읽지 않은 편지와 지도가 남아 있다."),
        (SHIFT_JIS, "古いテープには誰も読んでいない手紙と地図が残っている。"),
        (EUC_JP, "古いテープには誰も読んでいない手紙と地図が残っている。"),
        (GBK, "旧磁带里存着没有人读过的信件和地图。"),
        (WINDOWS_1252, GERMAN),
        (KOI8_R, "Старые ленты хранят письма и карты."),
    ];
    for (encoding, text) in texts {
        assert!(candidates(&encoding.encode(text).0).is_empty(), "{encoding:?}");
    }
    let mut rng = fastrand::Rng::with_seed(1993);
    for len in [100, 1000, 100_000] {
        assert!(candidates(&Vec::from_iter((0..len).map(|_| rng.u8(..)))).is_empty());
    }
    let executable = executable::make(&mut rng);
    assert!(candidates(&executable).is_empty() && candidates(&executable[..8192]).is_empty());
}

#[test]
fn any_sample_has_sound_candidates_and_allocates_nothing() {
    fn property(
        Damaged(_, damaged): Damaged,
        Iso2022(iso): Iso2022,
        PageText(page, units): PageText,
    ) {
        for sample in [damaged, iso, encode_in(page, &String::from_utf16_lossy(&units))] {
            candidates_are_sound(&sample);
            let counted = allocation_counter::measure(|| _ = Encoding::candidates(&sample).count());
            assert_eq!(counted.count_total, 0);
        }
    }
    check(200, property as fn(_, _, _));
}

/// A test is less optimised than a release build, and its thread needs some stack of its own.
#[test]
fn detection_fits_in_a_small_stack() {
    let declared = format!("<?xml version='1.0' encoding='IBM1047'?>{GERMAN}");
    let samples = [encode_in(IBM273, &declared), encode_in(UTF_1, GREETINGS)];
    let detect = move || samples.iter().all(|sample| Encoding::candidates(sample).count() > 0);
    assert!(
        std::thread::Builder::new().stack_size(48 << 10).spawn(detect).unwrap().join().unwrap()
    );
}

#[cfg(not(feature = "double-byte"))]
#[test]
fn double_byte_text_has_no_candidate_without_the_feature() {
    // "ID 日本 OK" in IBM939.
    assert!(candidates(b"\xC9\xC4\x40\x0E\x45\x62\x45\x66\x0F\x40\xD6\xD2").is_empty());
}
