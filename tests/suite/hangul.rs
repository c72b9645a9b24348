//! `remap_old_hangul`. The expected values are from Unicode, Inc.'s data for Unicode 1.1.

use std::io;

use legacy_utf::*;

use crate::support::checks::{items_at_every_split, plain_decoder};
use crate::support::drive::{self, Chunking, FORMS};
use crate::support::inputs::{FORMAT_ENCODINGS, VARIANTS};
use crate::support::reference::{self, lossy};

fn remapping(encoding: &'static Encoding) -> Decoder {
    plain_decoder(encoding, false).remap_old_hangul(true)
}

#[test]
fn all_6656_syllables_by_checksum() {
    let bytes = reference::encode(Format::Utf1, '\u{3400}'..='\u{4DFF}');
    for (form, chunking) in FORMS.into_iter().zip([Chunking::whole(), Chunking::finest()]) {
        let (text, _) = drive::decode_lossy(remapping(UTF_1), &bytes, form, &chunking);
        // FNV-1a, a code point at a time.
        let step =
            |hash: u64, character| (hash ^ u64::from(character)).wrapping_mul(0x100_0000_01B3);
        assert_eq!(text.chars().fold(0xCBF2_9CE4_8422_2325, step), 0xAFEA_17B8_AA8A_DC90);
    }
}

#[test]
fn each_range_is_remapped_and_its_neighbours_are_not() {
    let old = "\u{33FF}\u{3400}\u{3D2D}\u{3D2E}\u{44B7}\u{44B8}\u{44BD}\u{44BE}\u{4DFF}\u{4E00}a😀";
    let new = "\u{33FF}\u{AC00}\u{D79D}\u{AC02}\u{D7A0}\u{BBC3}\u{C6D8}\u{AC03}\u{BB5D}\u{4E00}a😀";
    for encoding in FORMAT_ENCODINGS.into_iter().chain(VARIANTS).chain([ISO_2022]) {
        let bytes = encoding.encode(old).0;
        assert_eq!(lossy(&items_at_every_split(|| remapping(encoding), &bytes)), new);
        let off = || remapping(encoding).remap_old_hangul(false);
        assert_eq!(lossy(&items_at_every_split(off, &bytes)), old);

        let mut builder = DecodeReaderBytesBuilder::new();
        let bytes = bytes.repeat(1000);
        let reader = builder.encoding(Some(encoding)).remap_old_hangul(true).build(&*bytes);
        assert_eq!(io::read_to_string(reader).unwrap(), new.repeat(1000));
    }
}

#[test]
fn utf_8_is_left_alone() {
    for (encoding, bytes) in [(UTF_8, "\u{3400}"), (ISO_2022, "\x1B%G\u{3400}")] {
        assert_eq!(
            lossy(&items_at_every_split(|| remapping(encoding), bytes.as_bytes())),
            "\u{3400}"
        );
    }
}
