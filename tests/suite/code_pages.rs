//! The EBCDIC code pages. The kernels' tests hold every cell against the table at every level.

use std::io;

use legacy_utf::*;

use crate::support::checks::*;
use crate::support::drive::Cuts;
use crate::support::inputs::{PageText, Traffic, check, code_pages};
use crate::support::reference;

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
fn names_labels_and_twins() {
    assert_eq!(code_pages().len(), 2 * PAGES.len());
    for (page, name, alias) in PAGES {
        let twin = page.swap_lf_nl().unwrap();
        assert_eq!((page.name(), twin.name()), (name, &*format!("{name}-SWAPLFNL")));
        assert_eq!(twin.swap_lf_nl(), Some(page));
        let number: u32 = name[3..].parse().unwrap();
        let numbered = ["ibm", "CP", "ccsid0", "IBM-"].map(|start| format!("{start}{number}"));
        for label in numbered.iter().map(String::as_str).chain([alias]) {
            assert_eq!(Encoding::for_label(label.as_bytes()), Some(page), "{label}");
            assert_eq!(Encoding::for_label(format!("{label},swaplfnl").as_bytes()), Some(twin));
        }
    }
    assert_eq!(UTF_EBCDIC.swap_lf_nl(), Some(UTF_EBCDIC_SWAP_LF_NL));
    assert_eq!(UTF_EBCDIC_SWAP_LF_NL.swap_lf_nl(), Some(UTF_EBCDIC));
    assert_eq!(Encoding::all().filter_map(Encoding::swap_lf_nl).count(), 2 * PAGES.len() + 2);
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
    let units: Vec<u16> =
        (0..0x300).chain(0x2000..0x2100).chain([0xD808, 0xDCAC, 0xD800]).collect();
    for page in code_pages() {
        let items = reference::decode_in(page, &bytes, false);
        for cuts in [Cuts::whole(), Cuts::finest()] {
            decodes_to(&items, || page.new_decoder(), &bytes, &cuts);
            encodes_as_the_reference(page, &units, &cuts);
        }
    }
}

#[test]
fn a_lacking_character_is_reported_or_referred_to_in_the_pages_own_bytes() {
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
