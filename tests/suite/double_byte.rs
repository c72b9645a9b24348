//! The double-byte EBCDIC code pages.

use std::io::{self, Write};

use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use crate::support::checks::*;
use crate::support::drive::{self, Chunking, FORMS};
use crate::support::inputs::{THINNING, Traffic, below, check, double_byte_pages, pick, several};
use crate::support::pages::{FALLBACKS, page};
use crate::support::reference::{self, lossy};
use crate::support::tables::{hex, result, rows, without_positions};

static PAGES: [&Encoding; 9] =
    [IBM930, IBM933, IBM935, IBM937, IBM939, IBM1364, IBM1388, IBM1390, IBM1399];

/// A page, and text that changes between its two modes, with joined and unmappable characters.
#[derive(Clone, Debug)]
struct Mixed(&'static Encoding, String);

impl Arbitrary for Mixed {
    fn arbitrary(g: &mut Gen) -> Mixed {
        let all =
            "aZ1 \n\x0E\x0F\u{85}ｱ€¥Ж\u{3000}東京一가똠中あかト\u{309A}æ\u{300}˩˥𠀋～〜¦\u{E000}😀";
        let all = Vec::from_iter(all.chars());
        let word = |g: &mut Gen| {
            let few = several(g, 1..=3, |g| pick(g, &all));
            let longest = pick(g, &[3, 3, 3, 40, 200]);
            String::from_iter(several(g, 0..=longest, |g| pick(g, &few)))
        };
        Mixed(pick(g, &double_byte_pages()), several(g, 0..=8, word).concat())
    }
}

/// Such text in its page, with bytes that were inserted, overwritten or removed.
#[derive(Clone, Debug)]
struct DamagedPage(&'static Encoding, Vec<u8>);

impl Arbitrary for DamagedPage {
    fn arbitrary(g: &mut Gen) -> DamagedPage {
        let Mixed(encoding, text) = Mixed::arbitrary(g);
        let mut bytes = reference::encode_in(encoding, &text);
        for _ in 0..below(g, 6) {
            let (at, any) = (below(g, bytes.len() + 1), below(g, 256) as u8);
            let new =
                several(g, 0..=2, |g| pick(g, &[0x0E, 0x0F, 0x25, 0x40, 0x41, 0xFE, 0xFF, any]));
            bytes.splice(at..bytes.len().min(at + below(g, 2)), new);
        }
        DamagedPage(encoding, bytes)
    }
}

#[test]
fn names_labels_and_properties() {
    assert_eq!(double_byte_pages()[..9], PAGES);
    for (encoding, number) in
        PAGES.into_iter().zip([930, 933, 935, 937, 939, 1364, 1388, 1390, 1399])
    {
        assert_eq!(encoding.name(), format!("IBM{number}"));
        assert_eq!(Encoding::for_label(number.to_string().as_bytes()), Some(encoding));
        assert_eq!(encoding.swap_lf_nl().unwrap().name(), format!("IBM{number}-SWAPLFNL"));
        assert!(!encoding.is_single_byte() && !encoding.is_ascii_compatible());
        assert!(!encoding.can_encode_everything());
        assert_eq!(plain_decoder(encoding, false).latin1_byte_compatible_up_to(b"\0"), None);
    }
    for (label, encoding) in
        [("x-IBM930A", IBM930), ("ibm-5035", IBM939), ("ibm-1390_P110-2003", IBM1390)]
    {
        assert_eq!(Encoding::for_label(label.as_bytes()), Some(encoding));
    }
}

#[test]
fn the_examples_hold_at_every_chunk_boundary() {
    for row in rows(include_str!("../data/double-byte.tsv")) {
        let (encoding, bytes) = (Encoding::for_label(row[0].as_bytes()).unwrap(), hex(row[1]));
        let items = items_at_every_split(|| encoding.new_decoder(), &bytes);
        assert_eq!(without_positions(&items), result(row[2]), "{row:?}");
        assert_eq!(items, reference::decode_in(encoding, &bytes, false));
        assert_eq!(encoding.encode(&lossy(&items)).0 == bytes, row[3] == "yes", "{row:?}");
    }
}

#[test]
fn every_byte_and_every_pair_of_bytes_decodes_as_in_icu() {
    let pairs = (0..=u16::MAX).step_by(THINNING).map(u16::to_be_bytes);
    let singles = (0..=u8::MAX).flat_map(|byte| [0x0F, byte]);
    let bytes =
        Vec::from_iter(singles.chain(pairs.flat_map(|[first, second]| [0x0E, first, second])));
    for encoding in PAGES {
        let expected = reference::decode_in(encoding, &bytes, false);
        let chunking = Chunking { inputs: vec![61], outputs: vec![None] };
        for form in FORMS {
            assert!(
                drive::decode(encoding.new_decoder(), &bytes, form, &chunking) == expected,
                "{encoding:?}"
            );
        }
    }
}

#[test]
fn every_character_encodes_as_in_icu() {
    let special = page(IBM1390).unwrap().repertoire().into_iter().filter(|text| text.len() > 3);
    let text =
        String::from_iter(('\0'..='\u{100FF}').step_by(THINNING)) + &String::from_iter(special);
    for encoding in PAGES {
        assert!(encoding.encode(&text).0 == reference::encode_in(encoding, &text), "{encoding:?}");
    }
}

#[test]
fn any_chunks_and_buffers_give_what_the_reference_gives() {
    fn property(
        DamagedPage(damaged, bytes): DamagedPage,
        Mixed(encoding, text): Mixed,
        chunking: Chunking,
    ) {
        let (expected, units) =
            (reference::decode_in(damaged, &bytes, false), Vec::from_iter(text.encode_utf16()));
        for chunking in [chunking, Chunking::whole(), Chunking::finest()] {
            decodes_to(&expected, || plain_decoder(damaged, false), &bytes, &chunking);
            encodes_as_the_reference(encoding, &units, &chunking);
        }
    }
    check(1000, property as fn(_, _, _));
}

#[test]
fn readers_and_writers_lose_nothing() {
    fn property(
        DamagedPage(damaged, bytes): DamagedPage,
        Mixed(encoding, text): Mixed,
        traffic: Traffic,
    ) {
        let Traffic { script, sizes } = traffic;
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding(Some(damaged)).bom_sniffing(false);
        let expected = lossy(&reference::decode_in(damaged, &bytes, false));
        assert_eq!(io::read_to_string(builder.build(&*bytes)).unwrap(), expected);
        reader_loses_nothing(builder.strict(true), &bytes, &script, &sizes);
        for replacement in [None, Some('?'), Some('か')] {
            writer_invents_nothing(encoding, replacement, text.as_bytes(), (&script, &sizes));
        }
    }
    check(400, property as fn(_, _, _));
}

#[test]
fn the_text_that_grows_most_fits_the_estimates() {
    for text in ["Жa", "aЖ", "æa", "˩\x0E", "かa"] {
        for count in 1..20 {
            let units = Vec::from_iter(text.repeat(count).encode_utf16());
            for len in [1, 2, 3, usize::MAX] {
                encodes_as_the_reference(
                    IBM1390,
                    &units,
                    &Chunking { inputs: vec![len], outputs: vec![None] },
                );
            }
        }
    }
}

#[test]
fn two_characters_join_across_calls_and_a_flush() {
    let (mut encoder, mut dst) = (IBM1399.new_encoder(), [0; 16]);
    assert_eq!(
        encoder.encode_from_utf8("か", &mut dst, false),
        (CoderResult::InputEmpty, 3, 0, false)
    );
    assert!(encoder.has_pending_state());
    let (_, _, written, _) = encoder.encode_from_utf8("\u{309A}", &mut dst, true);
    assert_eq!(dst[..written], *b"\x0E\xEC\xB5\x0F");

    let mut writer = EncodeWriter::new(Vec::new(), IBM1399);
    for piece in ["か", "\u{309A}", "か"] {
        writer.write_all(piece.as_bytes()).and_then(|()| writer.flush()).unwrap();
    }
    assert_eq!(writer.finish().unwrap(), b"\x0E\xEC\xB5\x44\x86\x0F");
}

#[test]
fn an_unmappable_character_is_reported_in_single_byte_mode() {
    for (text, reported) in [("東😀", '😀'), ("東\x0E", '\u{FFFD}'), ("東\x0F", '\u{FFFD}')]
    {
        let (mut encoder, mut dst) = (IBM939.new_encoder(), [0; 16]);
        let outcome = encoder.encode_from_utf8_without_replacement(text, &mut dst, false);
        assert_eq!(outcome, (EncoderResult::Unmappable(reported), text.len(), 4));
        assert_eq!((&dst[..4], encoder.has_pending_state()), (&b"\x0E\x45\x57\x0F"[..], false));
    }
}

#[test]
fn only_930_and_939_have_fallbacks() {
    for (form, usual) in FALLBACKS.map(|(form, usual)| (form.to_string(), usual.to_string())) {
        for encoding in [IBM930, IBM939] {
            assert_eq!(encoding.decode(&encoding.encode(&form).0).0, usual);
        }
    }
    assert!(IBM939.encode("①").2 && !IBM1399.encode("①").2);
}
