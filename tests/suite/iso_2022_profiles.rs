//! The profiles ISO-2022-JP-2, ISO-2022-KR and compound text. `.ci/iconv-test` also checks that
//! `iconv` reads what their encoders write.

use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use crate::support::checks::{
    Flaky, items_at_every_split, plain_decoder, profile_writes_what_it_reads, write_skipping,
    writer_invents_nothing,
};
use crate::support::drive::Chunking;
use crate::support::inputs::*;
use crate::support::repertoire::{DISPUTED, is_mappable};
use crate::support::tables::{hex, result, rows, without_positions};

fn writes(profile: &'static Encoding, text: &str, expected: &[u8]) {
    let bytes = profile.encode(text).0;
    assert_eq!(bytes.escape_ascii().to_string(), expected.escape_ascii().to_string(), "{text:?}");
}

#[test]
fn labels() {
    let labels = [
        ("iso-2022-jp-2", ISO_2022_JP_2),
        ("csISO2022JP2", ISO_2022_JP_2),
        ("ISO2022KR", ISO_2022_KR),
        ("iso-2022-kr", REPLACEMENT),
        ("x11-compound-text", COMPOUND_TEXT),
        ("ctext", COMPOUND_TEXT),
    ];
    for (label, encoding) in labels {
        assert_eq!(Encoding::for_label(label.as_bytes()), Some(encoding));
    }
}

#[test]
fn iso_2022_jp_2() {
    writes(ISO_2022_JP_2, "あ い", b"\x1B$B$\"\x1B(B \x1B$B$$\x1B(B");
    writes(ISO_2022_JP_2, "é é\né", b"\x1B.A\x1BNi \x1BNi\n\x1B.A\x1BNi");
    writes(ISO_2022_JP_2, "άα", b"\x1B.F\x1BN\\\x1BNa");
    writes(ISO_2022_JP_2, "丂们一가一‾", b"\x1B$(D0!\x1B$ACGR;\x1B$(C0!li\x1B(J~\x1B(B");
    writes(ISO_2022_JP_2, "\u{FF5E}\u{301C}", b"\x1B$B!A!A\x1B(B");
    // ① is written in GB 2312 rather than in NEC's row. IBM's kanji and the half-width katakana are
    // unmappable.
    writes(ISO_2022_JP_2, "①髙ｱ", b"\x1B$A\"Y\x1B(B&#39641;&#65393;");
}

#[test]
fn an_unmappable_character_can_change_whether_a_disputed_cell_is_used() {
    writes(ISO_2022_JP_2, "ǎÝ ¢", b"\x1B$(D+&*r\x1B(B \x1B$B!q\x1B(B");
    let text = "ǎ\x0EÝ ¢".as_bytes();
    let writer = EncodeWriter::new(Flaky::new(Vec::new(), &[]), ISO_2022_JP_2);
    assert_eq!(write_skipping(writer, text, &[1]).0, b"\x1B$(D+&\x1B(B\x1B.A\x1BN] \x1BN\"");
    writer_invents_nothing(ISO_2022_JP_2, None, text, (&[], &[1]));
}

#[test]
fn iso_2022_kr() {
    writes(ISO_2022_KR, "", b"");
    writes(ISO_2022_KR, "a", b"\x1B$)Ca");
    writes(ISO_2022_KR, "가각 가\n", b"\x1B$)C\x0E0!0\"\x0F \x0E0!\x0F\n");
    // Microsoft added this syllable.
    writes(ISO_2022_KR, "가갂", b"\x1B$)C\x0E0!\x0F&#44034;");
    assert_eq!(ISO_2022_KR.decode(b"\x0E0!\x1Bd\x0E0!").0, "가가");
}

#[test]
fn compound_text() {
    writes(COMPOUND_TEXT, "é łó Ж", b"\xE9 \x1B-B\xB3\xF3 \x1B-L\xB6\x1B-A");
    writes(COMPOUND_TEXT, "あé가", b"\x1B$(B$\"\xE9\x1B$(C0!\x1B(B");
    writes(COMPOUND_TEXT, "😀éa", b"\x1B%G\xF0\x9F\x98\x80\xC3\xA9\x1B%@a");
    writes(COMPOUND_TEXT, "あ\u{FF5E}", b"\x1B$(B$\"\x1B%G\xEF\xBD\x9E\x1B%@\x1B(B");
    writes(COMPOUND_TEXT, "α€", b"\x1B-F\xE1\x1B%G\xE2\x82\xAC\x1B%@\x1B-A");
    writes(COMPOUND_TEXT, "\u{301C}", b"\x1B%G\xE3\x80\x9C\x1B%@");
}

#[test]
fn compound_text_restores_g1_at_its_end() {
    let joined = [COMPOUND_TEXT.encode("Иван").0, COMPOUND_TEXT.encode("café").0].concat();
    assert_eq!(joined, b"\x1B-L\xB8\xD2\xD0\xDD\x1B-Acaf\xE9");
    let mut encoder = COMPOUND_TEXT.new_encoder();
    let _ = encoder.encode_from_utf8("Иa", &mut [0; 32], false);
    assert!(encoder.has_pending_state());
}

#[test]
fn compound_text_keeps_to_the_1987_edition_of_ks_x_1001() {
    writes(COMPOUND_TEXT, "가®가", b"\x1B$(C0!\xAE0!\x1B(B");
    writes(COMPOUND_TEXT, "가€", b"\x1B$(C0!\x1B%G\xE2\x82\xAC\x1B%@\x1B(B");
    writes(ISO_2022_KR, "€®", b"\x1B$)C\x0E\"f\"g\x0F");
}

#[test]
fn a_disputed_cell_of_gb_2312_is_the_last_resort() {
    writes(ISO_2022_JP_2, "尔·马", b"\x1B$A6{\x1B.A\x1BN7Bm\x1B(B");
    writes(ISO_2022_JP_2, "汉・", b"\x1B$A::\x1B$B!&\x1B(B");
    writes(ISO_2022_JP_2, "汉\u{2015}", b"\x1B$A::\x1B$B!=\x1B(B");
    writes(ISO_2022_JP_2, "汉\u{2014}", b"\x1B$A::!*\x1B(B");
}

#[test]
fn the_profiles_have_exactly_the_characters_of_their_sets() {
    for profile in PROFILES {
        for character in ('\0'..='\u{1_0000}').step_by(THINNING) {
            let (_, _, had_errors) = profile.encode(character.encode_utf8(&mut [0; 4]));
            assert_eq!(!had_errors, is_mappable(profile, character), "{profile:?} {character:?}");
        }
    }
}

fn reads(encoding: &'static Encoding, bytes: &[u8], expected: &str) {
    let items = items_at_every_split(|| plain_decoder(encoding, false), bytes);
    assert_eq!(
        without_positions(&items),
        result(expected),
        "{encoding:?} {}",
        bytes.escape_ascii()
    );
}

#[test]
fn shift_out_invokes_katakana_while_g1_is_undesignated() {
    for row in rows(include_str!("../data/iso-2022-mail.tsv")) {
        reads(Encoding::for_label(row[0].as_bytes()).unwrap(), &hex(row[1]), row[2]);
    }
    reads(ISO_2022, b"\x1B$(D\x1B(B\x0E1`\x0F\xE9", "FF71 !1 E9");
    reads(ISO_2022, b"\x1B$A\x1B(B\x0E1", "B1");
    reads(ISO_2022, b"\x1B(J\x1Bd\x0E1", "B1");
    reads(ISO_2022_JP_2, b"\x0E1\x1B-L1\x1Bd\x0E1", "FF71 411 FF71");
    reads(COMPOUND_TEXT, b"\x1B(J\x0E1", "B1");
    reads(ISO_2022_KR, b"\x1B(J\x0E0!", "AC00");
}

#[test]
fn eight_bit_text_is_malformed_in_iso_2022_jp_2_until_g1_is_designated() {
    reads(ISO_2022_JP_2, b"a\x9B1m\xE9\x1B-A\xE9\x85\x1Bd\xE9", "61 !1 31 6D !1 E9 85 !1");
    reads(ISO_2022_JP_2, b"\x1B.A\x8E\xE9\x1BN\xE9\x1B%G\xC3\xA9\x1B%@\xE9", "E9 E9 E9 !1");
    let decoder = ISO_2022_JP_2.new_decoder_without_bom_handling();
    assert_eq!(decoder.latin1_byte_compatible_up_to(b"caf\xE9"), Some(3));
}

#[test]
fn shifts_and_escapes_in_the_text_are_unmappable() {
    let controls =
        [('\x1B', '\u{FFFD}'), ('\x0E', '\u{FFFD}'), ('\x0F', '\u{FFFD}'), ('\u{8E}', '\u{8E}')];
    for profile in PROFILES {
        for (control, reported) in controls {
            let (mut encoder, mut dst) = (profile.new_encoder(), [0; 32]);
            let text = format!("あ{control}");
            let (result, read, written) =
                encoder.encode_from_utf8_without_replacement(&text, &mut dst, false);
            assert_eq!((result, read), (EncoderResult::Unmappable(reported), text.len()));
            assert!(!encoder.has_pending_state());
            assert_eq!(dst[..written], *profile.encode("あ").0);
        }
    }
}

/// Text that changes sets at nearly every character.
#[derive(Clone, Debug)]
struct MixedSets(String);

impl Arbitrary for MixedSets {
    fn arbitrary(g: &mut Gen) -> MixedSets {
        let all = "aa \n\x1B\x0E\u{85}\u{A0}ÿéłĉāЖάאğǎ‾¥あ一丂们가갂\u{250}\u{800}😀".chars();
        let all: Vec<char> = all.chain(DISPUTED.into_iter().flat_map(<[_; 2]>::from)).collect();
        let few = several(g, 1..=5, |g| pick(g, &all));
        MixedSets(String::from_iter(several(g, 0..=60, |g| pick(g, &few))))
    }
}

#[test]
fn any_text_round_trips_with_any_chunk_boundaries() {
    fn property(MixedSets(text): MixedSets, Units(units): Units, chunking: Chunking) {
        let units: Vec<u16> = text.encode_utf16().chain(units.into_iter().take(20)).collect();
        for profile in PROFILES {
            profile_writes_what_it_reads(profile, &units, &chunking);
        }
    }
    check(500, property as fn(_, _, _));
}

#[test]
fn estimates_cover_every_cycle_of_three_sets() {
    let characters = ["", "a", "é", "ł", "ά", "ā", "ǎ", "Ж", "あ", "가", "\u{250}", "\u{800}"];
    for first in characters.iter().step_by(THINNING.min(4)) {
        for (second, third) in
            characters.iter().flat_map(|second| characters.map(|third| (second, third)))
        {
            let text = [first, *second, third].concat().repeat(30);
            for profile in PROFILES {
                let (mut encoder, mut dst) = (profile.new_encoder(), [0; 1000]);
                let from_utf8 = encoder.max_buffer_length_from_utf8_without_replacement(text.len());
                let from_utf16 =
                    encoder.max_buffer_length_from_utf16_without_replacement(text.chars().count());
                let (_, _, written) =
                    encoder.encode_from_utf8_without_replacement(&text, &mut dst, true);
                assert!(Some(written) <= from_utf8.min(from_utf16), "{profile:?} {text}");
            }
        }
    }
}

#[test]
fn every_cell_of_jis_x_0212_is_found() {
    let cells = (0xA1..=0xFE).flat_map(|row| (0xA1..=0xFE).map(move |column| [0x8F, row, column]));
    let bytes: Vec<u8> = cells.step_by(THINNING).flatten().collect();
    let text = encoding_rs::EUC_JP.decode(&bytes).0.replace('\u{FFFD}', "");
    let (bytes, _, had_errors) = ISO_2022_JP_2.encode(&text);
    assert!(!had_errors && ISO_2022.decode(&bytes).0 == text);
}

#[test]
fn the_writer_loses_nothing_at_worst_case_growth() {
    fn property(MixedSets(text): MixedSets, Traffic { script, sizes }: Traffic) {
        for profile in PROFILES {
            writer_invents_nothing(profile, Some('ǎ'), text.as_bytes(), (&script, &sizes));
        }
    }
    check(200, property as fn(_, _));
    for profile in PROFILES {
        let text = "ǎ\u{250}aЖ".repeat(20_000 / THINNING / 4);
        writer_invents_nothing(profile, Some('?'), text.as_bytes(), (&[], &[usize::MAX / 2]));
    }
}
