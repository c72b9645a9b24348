//! Decoding and encoding in the three formats, wherever the chunk boundaries fall.

use legacy_utf::*;

use crate::support::checks::{
    decodes_to, encodes_as_the_reference, items_at_every_split, plain_decoder,
};
use crate::support::drive::{self, Chunking, FORMS, Form};
use crate::support::inputs::{Damaged, FORMAT_ENCODINGS, THINNING, Units, check};
use crate::support::reference::{self, Item};
use crate::support::tables::{hex, number, result, rows, without_positions};

/// Checks that a decoder without BOM handling agrees with the reference on `bytes`, however they
/// are split into chunks.
fn agrees_at_every_split(encoding: &'static Encoding, bytes: &[u8], join: bool) -> Vec<Item> {
    let expected = reference::decode(encoding.format().unwrap(), bytes, join);
    assert_eq!(items_at_every_split(|| plain_decoder(encoding, join), bytes), expected);
    without_positions(&expected)
}

fn encode_values(encoding: &'static Encoding, values: &[u32]) -> Vec<u8> {
    reference::encode(encoding.format().unwrap(), values.iter().copied())
}

#[test]
fn every_row_of_the_values_table() {
    for row in rows(include_str!("../data/values.tsv")) {
        for (encoding, column) in FORMAT_ENCODINGS.into_iter().zip([1, 2, 4, 5, 6]) {
            let (character, bytes) = (char::from_u32(number(row[0])), hex(row[column]));
            let item = character.map_or(Item::Error { at: 0, len: bytes.len() }, Item::Char);
            assert_eq!(agrees_at_every_split(encoding, &bytes, false), [item]);
            if let Some(character) = character {
                assert_eq!(encoding.encode(&character.to_string()).0, bytes);
            }
        }
    }
}

#[test]
fn every_row_of_the_malformed_table() {
    for row in rows(include_str!("../data/malformed.tsv")) {
        let encoding = Encoding::for_label(row[0].as_bytes()).unwrap();
        assert_eq!(agrees_at_every_split(encoding, &hex(row[1]), false), result(row[2]), "{row:?}");
    }
}

#[test]
fn every_scalar_value_in_all_four_directions() {
    let text: String = ('\0'..=char::MAX).step_by(THINNING).collect();
    let items: Vec<Item> = text.chars().map(Item::Char).collect();
    let units: Vec<u16> = text.encode_utf16().collect();
    // The smallest output buffer takes a few bytes at a time, too few for a kernel to do it all.
    let small = Chunking { inputs: vec![4096], outputs: vec![Some(0)] };
    for encoding in FORMAT_ENCODINGS {
        let bytes = reference::encode(encoding.format().unwrap(), text.chars());
        for chunking in [&Chunking::whole(), &small] {
            // The other ways of decoding treat every value alike, and the properties try them.
            for form in FORMS {
                let decoded = drive::decode(plain_decoder(encoding, false), &bytes, form, chunking);
                assert!(decoded == items, "{encoding:?} to {form:?}, {chunking:?}");
            }
            encodes_as_the_reference(encoding, &units, chunking);
        }
    }
}

#[test]
fn any_bytes_give_the_same_text_and_errors_with_any_chunk_boundaries() {
    fn property(Damaged(encoding, bytes): Damaged, noise: Vec<u8>, join: bool, chunking: Chunking) {
        for bytes in [bytes, noise] {
            let expected = reference::decode(encoding.format().unwrap(), &bytes, join);
            decodes_to(&expected, || plain_decoder(encoding, join), &bytes, &chunking);
            decodes_to(&expected, || plain_decoder(encoding, join), &bytes, &Chunking::finest());
        }
    }
    check(2000, property as fn(_, _, _, _));
}

#[test]
fn any_units_give_the_same_bytes_with_any_chunk_boundaries() {
    fn property(Units(units): Units, chunking: Chunking) {
        for encoding in FORMAT_ENCODINGS {
            encodes_as_the_reference(encoding, &units, &chunking);
        }
    }
    check(1000, property as fn(_, _));
}

/// `Chunking::every` includes empty chunks, and the smallest output buffer while a sequence is pending.
#[test]
fn cases_that_broke_other_decoders() {
    for encoding in FORMAT_ENCODINGS {
        let items = |bytes: &[u8]| agrees_at_every_split(encoding, bytes, false);
        assert_eq!(
            items(&encode_values(encoding, &[0x41, 0x1_0000, 0xFFFF])),
            result("41 10000 FFFF")
        );
        for value in [0xFFFE, 0xFFFF, 0x1_0000, 0x10_FFFF] {
            let whole = encode_values(encoding, &[value]);
            let part = &whole[..whole.len() - 1];
            let error = Item::Error { at: 0, len: part.len() };
            assert_eq!(items(&[&whole, part].concat())[1..], [error]);
            let line_end = encode_values(encoding, &[0x0A]);
            assert_eq!(items(&[part, &line_end].concat()), [error, Item::Char('\n')]);
        }
    }
}

#[test]
fn surrogates_join_only_in_pairs_and_on_request() {
    for encoding in FORMAT_ENCODINGS {
        let lone = format!("!{}", encode_values(encoding, &[0xD800]).len());
        let cases: [(&[u32], bool, &str); 6] = [
            (&[0xD83D, 0xDE00], true, "1F600"),
            (&[0xD83D, 0xDE00], false, "? ?"),
            (&[0xDE00, 0xD83D], true, "? ?"),
            (&[0xD83D, 0xDBFF, 0xDFFF], true, "? 10FFFF"),
            (&[0xD83D, 0x10_FFFF], true, "? 10FFFF"),
            (&[0xD800, 0x41], true, "? 41"),
        ];
        for (values, join, expected) in cases {
            let items = agrees_at_every_split(encoding, &encode_values(encoding, values), join);
            assert_eq!(items, result(&expected.replace('?', &lone)));
        }
    }
    let utf_8 = drive::decode_lossy(
        plain_decoder(UTF_8, true),
        &encode_values(FSS_UTF, &[0xD83D, 0xDE00]),
        Form::Utf8,
        &Chunking::whole(),
    );
    assert_eq!(utf_8.0, "\u{FFFD}".repeat(6));
}

fn text_at_every_split(new: impl Fn() -> Decoder, bytes: &[u8]) -> String {
    reference::lossy(&items_at_every_split(new, bytes))
}

#[test]
fn a_decoder_removes_one_signature_if_asked() {
    for encoding in FORMAT_ENCODINGS {
        let bytes = encode_values(encoding, &[0xFEFF, 0xFEFF, 0xE9]);
        assert_eq!(text_at_every_split(|| encoding.new_decoder(), &bytes), "\u{FEFF}é");
        assert_eq!(
            text_at_every_split(|| encoding.new_decoder_with_bom_removal(), &bytes),
            "\u{FEFF}é"
        );
        assert_eq!(agrees_at_every_split(encoding, &bytes, false), result("FEFF FEFF E9"));
        assert_eq!(encoding.decode(&bytes), ("\u{FEFF}é".into(), encoding, false));
    }
}

#[test]
fn a_start_that_only_looks_like_a_signature_is_text() {
    for encoding in FORMAT_ENCODINGS {
        let own = encode_values(encoding, &[0xFEFF]);
        for signature in [&own[..], b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"] {
            for len in 1..signature.len() {
                for rest in [&b""[..], b"\x20", b"\x42\x42\x42", b"\xA1\xA1"] {
                    let bytes = [&signature[..len], rest].concat();
                    let expected = reference::decode(encoding.format().unwrap(), &bytes, false);
                    assert_eq!(items_at_every_split(|| encoding.new_decoder(), &bytes), expected);
                }
            }
        }
    }
}

#[test]
fn a_whatwg_bom_switches_only_a_sniffing_decoder() {
    let boms: [(&[u8], _); 3] = [
        (b"\xEF\xBB\xBF\xC3\xA9", UTF_8),
        (b"\xFF\xFE\xE9\0", UTF_16LE),
        (b"\xFE\xFF\0\xE9", UTF_16BE),
    ];
    for encoding in FORMAT_ENCODINGS.into_iter().chain([ISO_2022]) {
        for (bytes, bom) in boms {
            let used = if (encoding, bom) == (FSS_UTF, UTF_8) { FSS_UTF } else { bom };
            assert_eq!(text_at_every_split(|| encoding.new_decoder(), bytes), "é");
            assert_eq!(encoding.decode(bytes), ("é".into(), used, false));
            let mut decoder = encoding.new_decoder();
            let _ = decoder.decode_to_utf8(bytes, &mut [0; 16], false);
            assert_eq!(decoder.encoding(), used);
            let kept = text_at_every_split(|| encoding.new_decoder_with_bom_removal(), bytes);
            assert_eq!(kept == "é", used == FSS_UTF);
        }
    }
}

#[test]
fn latin1_compatibility_is_claimed_only_where_it_holds() {
    let up_to =
        |encoding, bytes| plain_decoder(encoding, false).latin1_byte_compatible_up_to(bytes);
    assert_eq!(up_to(UTF_1, b"a\x9F\xA0\xE9"), Some(2));
    assert_eq!(up_to(FSS_UTF, b"a\x9F"), Some(1));
    assert_eq!(up_to(ISO_2022, b"a\xE9\x1B(B"), Some(2));
    assert_eq!(up_to(UTF_EBCDIC, b"\0"), None);
    assert_eq!(UTF_1.new_decoder().latin1_byte_compatible_up_to(b"a"), None);
    let mut within = plain_decoder(UTF_1, false);
    let _ = within.decode_to_utf8(b"\xA1", &mut [0; 8], false);
    assert_eq!(within.latin1_byte_compatible_up_to(b"a"), None);
}
