//! `nel_as_lf`.

use legacy_utf::*;

use super::sources::written;
use super::{builder, text};
use crate::support::checks::{Flaky, read_all};
use crate::support::inputs::{Damaged, THINNING, Traffic, check, seed};
use crate::support::reference;

#[test]
fn every_decoded_nel_is_a_line_feed_and_nothing_else_changes() {
    fn property(Damaged(encoding, bytes): Damaged, gap: u8, Traffic { script, sizes }: Traffic) {
        let insert = reference::encode_in(encoding, "\u{85}£\u{85}\u{85}х\u{2085}");
        let pieces = bytes.chunks(usize::from(gap) + 1);
        let bytes = Vec::from_iter(pieces.flat_map(|piece| [&insert, piece].concat()));
        let expected = reference::lossy(&reference::decode_in(encoding, &bytes, false));
        let source = Flaky::new(&*bytes, &script);
        let mut reader = builder(Some(encoding)).nel_as_lf(true).build(source);
        let read = read_all(|buffer| std::io::Read::read(&mut reader, buffer), &sizes);
        assert_eq!(read.bytes, expected.replace('\u{85}', "\n").as_bytes());
    }
    check(500, property as fn(_, _, _));
}

#[test]
fn in_every_ebcdic_encoding_any_bytes_give_the_same_text_but_for_nel() {
    let mut rng = fastrand::Rng::with_seed(seed());
    for encoding in Encoding::all().filter(|encoding| encoding.is_ebcdic()) {
        let byte = |_| [rng.u8(..), 0x15, 0x25, 0x0E, 0x0F][rng.usize(..8).saturating_sub(3)];
        let bytes = Vec::from_iter((0..10_000 / THINNING).map(byte));
        let expected = reference::lossy(&reference::decode_in(encoding, &bytes, false));
        let read = text(builder(Some(encoding)).nel_as_lf(true), &bytes);
        assert!(read == expected.replace('\u{85}', "\n"), "{encoding:?}");
    }
}

#[test]
fn only_decoded_text_changes() {
    let nel = "a\u{85}b";
    for strict in [false, true] {
        for guess in [false, true] {
            let mut options = builder(None);
            assert_eq!(
                text(options.nel_as_lf(true).strict(strict).guess(guess), nel.as_bytes()),
                nel
            );
        }
    }
    for encoding in [UTF_8, UTF_16BE, FSS_UTF, ISO_8859_2] {
        let bytes = written(encoding, nel, false);
        assert_eq!(text(builder(Some(encoding)).nel_as_lf(true), &bytes), "a\nb");
    }
}

#[test]
fn csv_finds_its_rows_with_either_line_end_in_either_variant() {
    let bytes = b"\x81\x6B\x82\x15\xF1\x6B\xF2\x25\xF3\x6B\xF4\x15\xF5\x6B\xF6\x25";
    for page in [Some(IBM1047), IBM1047.swap_lf_nl()] {
        let reader = builder(page).nel_as_lf(true).build(&bytes[..]);
        let rows = Vec::from_iter(csv::Reader::from_reader(reader).into_records().flatten());
        assert_eq!(rows, [vec!["1", "2"], vec!["3", "4"], vec!["5", "6"]]);
    }
}
