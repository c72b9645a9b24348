//! Decoding and encoding with `ISO_2022`.

use legacy_utf::*;

use crate::support::checks::{
    decodes_to, iso_2022_ignores_chunk_boundaries, items_at_every_split, plain_decoder,
};
use crate::support::drive::{self, Chunking, FORMS};
use crate::support::inputs::{Iso2022, Text, Units, check};
use crate::support::reference::{self, Item};
use crate::support::tables::{hex, result, rows, without_positions};

pub fn gives(bytes: &[u8], join: bool, expected: &str) {
    let items = items_at_every_split(|| plain_decoder(ISO_2022, join), bytes);
    assert_eq!(without_positions(&items), result(expected), "{}", bytes.escape_ascii());
}

#[test]
fn every_row_of_the_table_split_at_every_byte() {
    for row in rows(include_str!("../data/iso-2022.tsv")) {
        gives(&hex(row[0]), false, row[1]);
    }
}

#[test]
fn shifts_and_designations() {
    gives(b"A\xE9\xA0\xFF\x85", false, "41 E9 A0 FF 85");
    gives(b"\x0Ei \x7F\x0Fi", false, "E9 A0 FF 69");
    gives(b"\x1B.L\x1B/F\x1Bn0\x1Boa\x0F\x1B}\xB0\x1B|\xE1\x1B~\xE9", false, "410 3B1 410 3B1 E9");
    gives(b"\x1B*I\x8E\xB1\x1BN1A", false, "FF71 FF71 41");
    gives(b"\x1B(J\\~\x1B$A0!\x1B$(D0!\x1B$@0! \n0!", false, "A5 203E 554A 4E02 4E9C 20 0A 4E9C");
    gives(b"\x1B$)B\xB0\xA1\xA0\xB0!", false, "4E9C !1 !1 21");
    gives(b"\x1B$B\x1B-L\x1Bd0\xB0", false, "30 B0");
    gives(b"\x1B F\x1B&@\x1B!@\x1B\"C\x1B%@A", false, "41");
    gives(b"\x1B$B\x1B[1m0!\x1B#8", false, "1B 5B 31 6D 4E9C 1B 23 38");
}

#[test]
fn each_right_half_of_iso_8859() {
    // Each entry is a final byte, a cell of the part that it designates, and the character in that
    // cell.
    let cells = "A D0 D0, B A1 104, C A1 126, D A2 138, L A1 401, G AC 60C, F E1 3B1, H E0 5D0, \
        M D0 11E, V A2 112, T A1 E01, Y A1 201D, _ A1 1E02, b BC 152, f AA 218";
    for cell in cells.split(", ") {
        let [final_byte, byte, value] = cell.split(' ').collect::<Vec<_>>()[..] else { panic!() };
        gives(&[b"\x1B-", final_byte.as_bytes(), &hex(byte)].concat(), false, value);
    }
}

#[test]
fn errors() {
    gives(b"\x1BNA\x8FA", false, "!3 !2");
    gives(b"\x1B$(0abc\n\x1B$(`abc\x1B$(pabcd", false, "!2 !1 0A !3 !4");
    gives(b"\x1B$B0\n", false, "!1 0A");
    gives(b"\x1B(\nA", false, "!2 0A 41");
    gives(b"\x1B(((((B", false, "!6 42");
    gives(b"\x1B%Aab\x1B%@c", false, "!1 !1 63");
    // Unassigned in ISO 8859-3, private use in GBK, and unassigned in JIS X 0208.
    gives(b"\x1B-C\xA5\x1B$A*!\x1B$B/!", false, "!1 !2 !2");
    // NEC's and IBM's rows of JIS X 0208.
    gives(b"\x1B$B-!y!", false, "2460 7E8A");
}

#[test]
fn other_coding_systems() {
    gives(b"\x1B%B\x1B%B\x1B(J\x0E\x1B%G\x1B%@", false, "1B 28 4A 0E 1B 25 47");
    gives(b"\x1B%/G\xC3\xA9\x1B%@", false, "E9 1B 25 40");
    gives(b"\x1B%G\xED\xA0\x80\xE2\x82\x1B%@", true, "!1 !1 !1 !2");
    let pair = [b"\x1B%B".to_vec(), reference::encode(Format::Utf1, [0xD83D_u32, 0xDE00])].concat();
    gives(&pair, true, "1F600");
    gives(&pair, false, "!3 !3");
    gives(&[&pair[..6], b"\x1B%@\xE9"].concat(), true, "!3 E9");
}

#[test]
fn any_bytes_give_the_same_result_with_any_chunk_boundaries() {
    fn property(Iso2022(bytes): Iso2022, noise: Vec<u8>, join: bool, chunking: Chunking) {
        iso_2022_ignores_chunk_boundaries(&bytes, join, &chunking);
        iso_2022_ignores_chunk_boundaries(&noise, join, &chunking);
    }
    check(4000, property as fn(_, _, _, _));
}

#[test]
fn encoded_text_is_one_utf_1_part_and_decodes_to_itself() {
    fn property(Units(mut units): Units, chunking: Chunking) {
        units.retain(|&unit| unit != 0x1B);
        let text = String::from_utf16_lossy(&units);
        let part =
            [b"\x1B%B", &reference::encode(Format::Utf1, text.chars())[..], b"\x1B%@"].concat();
        let expected = if text.is_empty() { &[] } else { &part[..] };
        for form in FORMS {
            assert_eq!(drive::encode(ISO_2022.new_encoder(), &units, form, &chunking), expected);
        }
        let items: Vec<Item> = text.chars().map(Item::Char).collect();
        decodes_to(&items, || ISO_2022.new_decoder(), expected, &chunking);
    }
    check(1000, property as fn(_, _));
}

#[test]
fn a_long_part_ends_at_its_return_wherever_that_is() {
    for len in (0..6000).step_by(37) {
        let text = "aé語".repeat(len);
        let bytes = [&ISO_2022.encode(&text).0[..], b"\xE9\x1B%G\xC3\xA9\x1B%@\xE9"].concat();
        assert_eq!(ISO_2022.decode(&bytes).0, text + "ééé");
    }
}

#[test]
fn esc_is_unmappable_as_in_iso_2022_jp() {
    let mut encoder = ISO_2022.new_encoder();
    let outcome = encoder.encode_from_utf8_without_replacement("a\x1Bb", &mut [0; 32], true);
    assert_eq!(outcome, (EncoderResult::Unmappable('\u{FFFD}'), 2, 4));
    assert!(encoder.has_pending_state());
    assert_eq!(ISO_2022.encode("\x1B%@"), (b"\x1B%B&#65533;%@\x1B%@".into(), ISO_2022, true));
}

fn reads_as_encoding_rs(text: &str) {
    let bytes = encoding_rs::ISO_2022_JP.encode(text).0;
    let (expected, _, had_errors) = encoding_rs::ISO_2022_JP.decode(&bytes);
    assert_eq!(ISO_2022.decode(&bytes), (expected, ISO_2022, had_errors));
}

#[test]
fn iso_2022_jp_reads_as_in_encoding_rs() {
    fn property(Text(text): Text) {
        reads_as_encoding_rs(&text.replace('~', "‾かな").replace('\\', "¥漢字ｶ"));
    }
    check(1000, property as fn(_));
    reads_as_encoding_rs(&String::from_iter('\0'..='\u{FFFF}'));
}

#[test]
fn two_byte_sets_read_as_their_euc_forms() {
    let sets = [(&b"\x1B$)C"[..], encoding_rs::EUC_KR), (b"\x1B$)A", encoding_rs::GBK)];
    for (designation, euc) in sets {
        // The rows of Hangul and of the first level of hanzi.
        let cells = (0xB0..=0xC8).flat_map(|row| (0xA1..=0xFE).flat_map(move |cell| [row, cell]));
        let cells: Vec<u8> = cells.collect();
        let bytes = [designation, &cells].concat();
        assert_eq!(ISO_2022.decode(&bytes), (euc.decode(&cells).0, ISO_2022, false));
    }
}
