//! The EBCDIC code pages. The kernels' tests hold every cell against the table at every level.

use std::io;

use legacy_utf::*;

use crate::support::checks::*;
use crate::support::drive::Chunking;
use crate::support::inputs::{PageText, Traffic, check, code_pages};
use crate::support::{pages, reference};

#[rustfmt::skip]
static PAGES: [(&Encoding, &str, &str); 21] = [
    (IBM037, "IBM037", "ebcdic-cp-us"), (IBM273, "IBM273", "csIBM273"),
    (IBM277, "IBM277", "EBCDIC-CP-NO"), (IBM278, "IBM278", "ebcdic-cp-se"),
    (IBM280, "IBM280", "ebcdic-cp-it"), (IBM284, "IBM284", "ebcdic-cp-es"),
    (IBM285, "IBM285", "ebcdic-cp-gb"), (IBM297, "IBM297", "ebcdic-cp-fr"),
    (IBM500, "IBM500", "ebcdic-cp-ch"), (IBM871, "IBM871", "ebcdic-cp-is"),
    (IBM1047, "IBM1047", "IBM-1047"), (IBM1140, "IBM01140", "ebcdic-us-37+euro"),
    (IBM1141, "IBM01141", "ebcdic-de-273+euro"), (IBM1142, "IBM01142", "ebcdic-dk-277+euro"),
    (IBM1143, "IBM01143", "ebcdic-fi-278+euro"), (IBM1144, "IBM01144", "ebcdic-it-280+euro"),
    (IBM1145, "IBM01145", "ebcdic-es-284+euro"), (IBM1146, "IBM01146", "ebcdic-gb-285+euro"),
    (IBM1147, "IBM01147", "ebcdic-fr-297+euro"),
    (IBM1148, "IBM01148", "ebcdic-international-500+euro"),
    (IBM1149, "IBM01149", "ebcdic-is-871+euro"),
];

#[test]
fn the_latin_1_pages_have_their_names_labels_and_variants() {
    for (page, name, alias) in PAGES {
        let variant = page.swap_lf_nl().unwrap();
        assert_eq!((page.name(), variant.name()), (name, &*format!("{name}-SWAPLFNL")));
        assert_eq!(variant.swap_lf_nl(), Some(page));
        let number: u32 = name[3..].parse().unwrap();
        let numbered = ["ibm", "CP", "ccsid0", "IBM-"].map(|start| format!("{start}{number}"));
        for label in numbered.iter().map(String::as_str).chain([alias]) {
            assert_eq!(Encoding::for_label(label.as_bytes()), Some(page), "{label}");
            assert_eq!(Encoding::for_label(format!("{label},swaplfnl").as_bytes()), Some(variant));
        }
    }
    assert_eq!(UTF_EBCDIC.swap_lf_nl(), Some(UTF_EBCDIC_SWAP_LF_NL));
    assert_eq!(UTF_EBCDIC_SWAP_LF_NL.swap_lf_nl(), Some(UTF_EBCDIC));
    let double_byte = if cfg!(feature = "double-byte") { 9 } else { 0 };
    assert_eq!(
        Encoding::all().filter_map(Encoding::swap_lf_nl).count(),
        2 * (45 + double_byte) + 2
    );
}

#[test]
fn every_page_in_the_tables_is_listed_under_its_number() {
    let is_page = |it: &&'static Encoding| it.as_whatwg().is_none() && it.is_single_byte();
    assert_eq!(Vec::from_iter(Encoding::all().filter(is_page)), code_pages());
    assert_eq!(code_pages().len(), 2 * 45);
    let manual = include_str!("../../docs/ebcdic.md");
    for (number, page) in pages::single_byte_numbers().zip(code_pages()) {
        let is_iana_name = (1140..=1149).contains(&number.parse().unwrap());
        assert_eq!(page.name(), format!("IBM{}{number}", if is_iana_name { "0" } else { "" }));
        let variant = page.swap_lf_nl().unwrap();
        assert_eq!(
            (variant.name(), variant.swap_lf_nl()),
            (&*format!("{}-SWAPLFNL", page.name()), Some(page))
        );
        for prefix in ["", "IBM-", "cp", "CCSID0", "csIBM", "cpibm", "x-IBM"] {
            for (suffix, expected) in
                [("", page), (",swaplfnl", variant), ("-s390", variant), ("_LF", variant)]
            {
                let label = format!("{prefix}{number}{suffix}");
                assert_eq!(Encoding::for_label(label.as_bytes()), Some(expected), "{label}");
            }
        }
        assert!(
            manual.contains(&format!("| {number} |")),
            "docs/ebcdic.md has no row for {number}"
        );
    }
}

#[test]
fn icu_aliases_are_labels() {
    let swapped = |page: &'static Encoding| page.swap_lf_nl().unwrap();
    let known = [
        ("ebcdic-gb", IBM285),
        ("ibm-37_P100-1995", IBM037),
        ("ibm-37_P100-1995,swaplfnl", swapped(IBM037)),
        ("ibm-420_X120-1999", IBM420),
        ("IBM-Thai", IBM838),
        ("ibm-9030", IBM838),
        ("ebcdic-cp-yu", IBM870),
        ("ebcdic-international-500+euro,swaplfnl", swapped(IBM1148)),
        ("ibm-9400", CESU_8),
        ("x-compound-text", COMPOUND_TEXT),
        ("866", IBM866),
    ];
    for (label, encoding) in known {
        assert_eq!(Encoding::for_label(label.as_bytes()), Some(encoding), "{label}");
    }
    let unknown =
        "0 38 437 cp 3700000 ibm-37_P100-1996 lf s390 37lflf utf-ebcdic-lf utf-1-s390 37\0";
    for label in unknown.split(' ') {
        assert_eq!(Encoding::for_label(label.as_bytes()), None, "{label}");
    }
}

#[test]
fn an_unassigned_byte_is_malformed_and_has_an_offset() {
    let bytes = [&[0x41; 100][..], b"\xDC\x42"].concat();
    assert_eq!(IBM875.decode(&bytes), (("Α".repeat(100) + "\u{FFFD}Β").into(), IBM875, true));
    assert_eq!(IBM875.decode_without_bom_handling_and_without_replacement(b"\x41\xDC"), None);
    assert_eq!(IBM875.decode_without_bom_handling(b"\x41\xDC"), ("Α\u{FFFD}".into(), true));
    assert!(IBM875.encode("\u{FFFD}").2);

    let reader = DecodeReaderBytesBuilder::new().encoding(Some(IBM875)).strict(true).build(&*bytes);
    let error: MalformedError = io::read_to_string(reader).unwrap_err().downcast().unwrap();
    assert_eq!((error.offset(), error.len()), (100, 1));
    assert_eq!(
        error.to_string(),
        "malformed IBM875 at byte offset 100: a byte that this code page leaves unassigned"
    );
}

#[test]
fn pages_differ_in_more_than_their_letters() {
    assert_eq!(IBM290.encode("aA€").0, &b"\x62\xC1\x50\x7B\xF8\xF3\xF6\xF4\x5E"[..]);
    let ascii = String::from_iter('\0'..='\x7F');
    for page in [IBM420, IBM16804] {
        let unmappable = ascii.chars().filter(|it| page.encode(&it.to_string().repeat(70)).2);
        assert_eq!(String::from_iter(unmappable), "[\\]^`{}~");
    }
    assert_eq!(IBM838.decode(b"\x51\xED").0, "\u{E48}\u{E48}");
    assert_eq!(IBM838.encode("\u{E48}").0, &b"\xED"[..]);
}

#[test]
fn properties() {
    for page in code_pages() {
        assert!(!page.is_ascii_compatible() && !page.can_encode_everything());
        assert_eq!((page.format(), page.output_encoding()), (None, page));
        assert_eq!(EncodeWriter::new(Vec::new(), page).with_signature(true).finish().unwrap(), b"");
        assert_eq!(plain_decoder(page, false).latin1_byte_compatible_up_to(b"\0"), None);
    }
}

#[test]
fn every_byte_and_every_character() {
    let bytes: Vec<u8> = (0..=u8::MAX).collect();
    let units: Vec<u16> = (0..0x700)
        .chain(0xE00..0xE80)
        .chain(0x2000..0x2140)
        .chain(0xFE70..=0xFFFF)
        .chain([0xD808, 0xDCAC, 0xD800])
        .collect();
    for page in code_pages() {
        let items = reference::decode_in(page, &bytes, false);
        for chunking in [Chunking::whole(), Chunking::finest()] {
            decodes_to(&items, || page.new_decoder(), &bytes, &chunking);
            encodes_as_the_reference(page, &units, &chunking);
        }
    }
}

#[test]
fn an_unmappable_character_is_reported_or_referred_to_in_the_pages_own_bytes() {
    let mut dst = [0; 8];
    let outcome = IBM037.new_encoder().encode_from_utf8_without_replacement("5€!", &mut dst, true);
    assert_eq!((outcome, dst[0]), ((EncoderResult::Unmappable('€'), 4, 1), 0xF5));
    assert_eq!(IBM037.encode("€"), (b"\x50\x7B\xF8\xF3\xF6\xF4\x5E".into(), IBM037, true));
    assert_eq!(IBM1140.encode("€"), (b"\x9F".into(), IBM1140, false));
    assert!(IBM1140.encode("¤").2);
}

#[test]
fn whole_buffers_readers_and_writers_lose_nothing() {
    fn property(PageText(page, units): PageText, Traffic { script, sizes }: Traffic) {
        let text = String::from_utf16_lossy(&units);
        let bytes = reference::encode_in(page, &text);
        assert_eq!(page.encode(&text).0, bytes);
        let read = reference::lossy(&reference::decode_in(page, &bytes, false));
        assert_eq!(page.decode_with_bom_removal(&bytes), ((&read).into(), false));
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding(Some(page)).strict(true);
        assert_eq!(io::read_to_string(builder.build(&*bytes)).unwrap(), read);
        reader_loses_nothing(&builder, &bytes, &script, &sizes);
        for replacement in [None, Some('?')] {
            writer_invents_nothing(page, replacement, text.as_bytes(), (&script, &sizes));
        }
    }
    check(300, property as fn(_, _));
}
