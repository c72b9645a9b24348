//! CESU-8, MUTF-8 and UTFE.

use std::borrow::Cow;
use std::io::{self, Write};

use legacy_utf::*;

use crate::support::checks::*;
use crate::support::drive::Chunking;
use crate::support::inputs::*;
use crate::support::reference::{self, Item};
use crate::support::tables::{hex, result, rows, without_positions};

fn items(encoding: &'static Encoding, bytes: &[u8]) -> Vec<Item> {
    without_positions(&items_at_every_split(|| plain_decoder(encoding, false), bytes))
}

#[test]
fn every_row_of_the_table_split_at_every_byte() {
    for row in rows(include_str!("../data/variants.tsv")) {
        let (encoding, bytes) = (Encoding::for_label(row[0].as_bytes()).unwrap(), hex(row[1]));
        assert_eq!(items(encoding, &bytes), result(row[2]), "{row:?}");
        let text = reference::lossy(&result(row[2]));
        assert_eq!(encoding.encode(&text).0 == bytes, row[3] == "yes", "{row:?}");
    }
}

#[test]
fn every_scalar_value_both_ways() {
    let text: String = ('\0'..=char::MAX).step_by(THINNING).collect();
    let items: Vec<Item> = text.chars().map(Item::Char).collect();
    let units: Vec<u16> = text.encode_utf16().collect();
    for encoding in VARIANTS {
        let bytes = reference::encode_in(encoding, &text);
        decodes_to(&items, || plain_decoder(encoding, false), &bytes, &Chunking::whole());
        encodes_as_the_reference(encoding, &units, &Chunking::whole());
    }
}

#[test]
fn neither_chunk_boundaries_nor_join_surrogate_pairs_change_the_result() {
    fn property(
        DamagedPairs(encoding, bytes): DamagedPairs,
        Units(units): Units,
        join: bool,
        chunking: Chunking,
    ) {
        let expected = reference::decode_in(encoding, &bytes, join);
        for chunking in [chunking, Chunking::finest()] {
            decodes_to(&expected, || plain_decoder(encoding, join), &bytes, &chunking);
            encodes_as_the_reference(encoding, &units, &chunking);
        }
    }
    check(1000, property as fn(_, _, _, _));
}

#[test]
fn the_two_byte_nul_may_be_split_but_not_truncated() {
    assert_eq!(items(MUTF_8, b"a\xC0\x80b"), result("61 0 62"));
    assert_eq!(items(MUTF_8, b"a\xC0"), result("61 !1"));
    assert_eq!(items(MUTF_8, b"\xC0\xC0\x80\x80"), result("!1 0 !1"));
    assert_eq!(items(MUTF_8, b"\xED\xA0\xBD\xC0\x80"), result("!3 0"));
}

#[test]
fn no_other_overlong_form_decodes() {
    for encoding in VARIANTS.into_iter().chain(FORMAT_ENCODINGS.into_iter().skip(1)) {
        let format = reference::base_format(encoding);
        let (mark, bits, longest) =
            if format == Format::FssUtf { (0x80, 6, 6) } else { (0xA0, 5, 7) };
        for value in (0..0x100).chain(EDGES.map(|edge| edge.saturating_sub(1))) {
            for len in reference::encode(format, [value]).len() + 1..=longest {
                let digit = |place: usize| (u64::from(value) >> (place * bits)) as u8;
                let trails = (0..len - 1).rev().map(|place| mark | (digit(place) % (1 << bits)));
                let plain = [!(0xFF >> len) | digit(len - 1)].into_iter().chain(trails);
                let bytes: Vec<u8> =
                    plain.map(|byte| reference::byte_map(format)[usize::from(byte)]).collect();
                let (text, _) = encoding.decode_without_bom_handling(&bytes);
                let is_rejected = text.chars().all(|character| character == '\u{FFFD}');
                assert_eq!(is_rejected, (encoding, value, len) != (MUTF_8, 0, 2), "{bytes:02X?}");
            }
        }
    }
}

#[test]
fn properties_and_signatures() {
    for (encoding, base) in VARIANTS.into_iter().zip([FSS_UTF, FSS_UTF, UTF_EBCDIC]) {
        assert_eq!(encoding.is_ascii_compatible(), encoding == CESU_8);
        assert!(encoding.can_encode_everything() && !encoding.is_single_byte());
        assert_eq!((encoding.format(), encoding.swap_lf_nl()), (None, None));
        let mut writer = EncodeWriter::new(Vec::new(), encoding).with_signature(true);
        writer.write_all("\0😀".as_bytes()).unwrap();
        let bytes = writer.finish().unwrap();
        assert!(bytes.starts_with(&base.encode("\u{FEFF}").0));
        assert_eq!(encoding.decode(&bytes), ("\0😀".into(), encoding, false));
        let mut builder = DecodeReaderBytesBuilder::new();
        let reader = builder.encoding(Some(encoding)).bom_override(true).build(&*bytes);
        assert_eq!(io::read_to_string(reader).unwrap(), "\0😀");
    }
    assert!(matches!(CESU_8.encode("\0é").0, Cow::Borrowed(_)));
}

#[test]
fn text_that_a_variant_does_not_change_is_borrowed_with_no_allocation() {
    for encoding in [CESU_8, MUTF_8] {
        for text in (1..40).map(|count| "aé\u{FFFF}".repeat(count)) {
            let encode = || assert!(matches!(encoding.encode(&text).0, Cow::Borrowed(_)));
            assert_eq!(allocation_counter::measure(encode).count_total, 0, "{encoding:?} {text}");
        }
    }
}

#[test]
fn readers_and_writers_lose_nothing() {
    fn property(
        DamagedPairs(encoding, bytes): DamagedPairs,
        Astral(text): Astral,
        traffic: Traffic,
    ) {
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding(Some(encoding));
        let bytes = [&reference::encode_in(encoding, "a"), &bytes[..]].concat();
        let expected = reference::lossy(&reference::decode_in(encoding, &bytes, false));
        assert_eq!(read_in_one_piece(&builder, &bytes).bytes, expected.as_bytes());
        reader_loses_nothing(&builder, &bytes, &traffic.script, &traffic.sizes);
        let writer = EncodeWriter::new(Flaky::new(Vec::new(), &traffic.script), encoding);
        let (written, _) = write_skipping(writer, text.as_bytes(), &traffic.sizes);
        assert_eq!(written, reference::encode_in(encoding, &text));
    }
    check(300, property as fn(_, _, _));
}
