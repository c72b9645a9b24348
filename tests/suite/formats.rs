//! `Format`, which handles values of up to 31 bits.

use legacy_utf::Format::*;
use legacy_utf::MalformedKind::*;
use legacy_utf::{Encoding, Format, UTF_8};
use quickcheck::{Arbitrary, Gen};

use crate::support::inputs::{Damaged, Value, below, check, several};
use crate::support::reference::{self, MAX};
use crate::support::tables::{hex, number, rows};

/// In the order of the columns of `values.tsv`.
const FORMATS: [Format; 6] = [Utf1, FssUtf, Utf8Mod, UtfEbcdic, UtfEbcdic037, UtfEbcdicSwapLfNl];

#[test]
fn every_row_of_the_values_table() {
    for row in rows(include_str!("../data/values.tsv")) {
        for (format, bytes) in FORMATS.into_iter().zip(&row[1..]) {
            let (value, bytes) = (number(row[0]), hex(bytes));
            assert_eq!(*format.encode(value).unwrap(), bytes, "{format:?} {value:X}");
            assert_eq!(format.decode(&bytes), Ok((value, bytes.len())));
            assert_eq!(reference::encode(format, [value]), bytes);
        }
    }
}

#[test]
fn every_row_of_the_byte_maps() {
    let mut seen = [false; 256];
    let values = (0..0x400).chain((0..1 << 21).map(|high| high << 10)).take_while(|&v| v <= MAX);
    for value in values.filter(|value: &u32| *value < 0x4000 || value.count_ones() <= 5) {
        let i8 = Utf8Mod.encode(value).unwrap();
        i8.iter().for_each(|&byte| seen[usize::from(byte)] = true);
        for format in &FORMATS[3..] {
            let mapped = i8.iter().map(|&byte| reference::byte_map(*format)[usize::from(byte)]);
            assert_eq!(*format.encode(value).unwrap(), Vec::from_iter(mapped));
        }
    }
    // The remaining bytes can only start overlong forms.
    for i8 in (0..256).filter(|&i8| !seen[i8]) {
        for format in &FORMATS[2..] {
            let error = format.decode(&[reference::byte_map(*format)[i8]]).unwrap_err();
            assert_eq!(error.kind(), Overlong, "{format:?} {i8:X}");
        }
    }
}

#[test]
fn any_value_round_trips() {
    fn property(Value(value): Value) {
        for format in FORMATS {
            let sequence = format.encode(value).unwrap();
            assert_eq!(*sequence, reference::encode(format, [value]));
            assert_eq!(format.decode(&sequence), Ok((value, sequence.len())));
            assert_eq!(format.sequence_len(sequence[0]), Some(sequence.len()));
            assert_eq!(format.encode(value | 1 << 31), None);
        }
    }
    check(20_000, property as fn(_));
}

/// A sequence with one or two bytes changed, which is likely to give an overlong or overflowing
/// form.
#[derive(Clone, Debug)]
struct NearMiss(Format, Vec<u8>);

impl Arbitrary for NearMiss {
    fn arbitrary(g: &mut Gen) -> NearMiss {
        let format = FORMATS[below(g, FORMATS.len())];
        let mut bytes = reference::encode(format, several(g, 2..=2, |g| Value::arbitrary(g).0));
        for _ in 0..below(g, 3) {
            let at = below(g, bytes.len().min(5));
            bytes[at] = below(g, 256) as u8;
        }
        bytes.truncate(1 + below(g, 12));
        NearMiss(format, bytes)
    }
}

fn decodes_as_the_reference(format: Format, bytes: &[u8]) {
    let result = format.decode(bytes);
    let found = result.map_or_else(|error| (None, error.len()), |(value, len)| (Some(value), len));
    assert_eq!(found, reference::first(format, bytes), "{format:?} {bytes:02X?}");
}

#[test]
fn only_shortest_forms_decode_and_nothing_overflows() {
    fn property(NearMiss(format, bytes): NearMiss) {
        decodes_as_the_reference(format, &bytes);
    }
    check(60_000, property as fn(_));
    for first in 0..=255 {
        for format in FORMATS {
            let last_trail = *reference::encode(format, [0x3FF_FFFF_u32]).last().unwrap();
            decodes_as_the_reference(format, &[first, 0xFF, 0xFF, 0xFF, 0xFF]);
            decodes_as_the_reference(format, &[&[first][..], &[last_trail; 6]].concat());
        }
    }
}

#[test]
fn bytes_that_cannot_start_a_sequence_have_no_length() {
    let without = |format: Format| -> Vec<u8> {
        (0..=255).filter(|&byte| format.sequence_len(byte).is_none()).collect()
    };
    assert_eq!(without(Utf1), [0xFE, 0xFF]);
    assert_eq!(without(FssUtf), Vec::from_iter((0x80..=0xC1).chain([0xFE, 0xFF])));
    assert_eq!(without(Utf8Mod), Vec::from_iter((0xA0..=0xC4).chain([0xE0])));
}

#[test]
fn errors_name_their_cause() {
    let cases = [
        (FssUtf, "", CutShort, 0),
        (FssUtf, "C0", Overlong, 1),
        (FssUtf, "E0 80", Overlong, 1),
        (FssUtf, "E0", CutShort, 1),
        (FssUtf, "E0 41", CutShort, 1),
        (FssUtf, "FC 84 80 41", CutShort, 3),
        (FssUtf, "80", StrayByte, 1),
        (FssUtf, "FE", StrayByte, 1),
        (Utf1, "A0 2F", Overlong, 1),
        (Utf1, "A0 0A", CutShort, 1),
        (Utf1, "F6 21", CutShort, 2),
        (Utf1, "FE", StrayByte, 1),
        (Utf8Mod, "C4 A0", Overlong, 1),
        (Utf8Mod, "F0 AF", Overlong, 1),
        (UtfEbcdic, "41", StrayByte, 1),
    ];
    for (format, bytes, kind, len) in cases {
        let error = format.decode(&hex(bytes)).unwrap_err();
        assert_eq!((error.kind(), error.len()), (kind, len), "{format:?} {bytes}");
    }
}

#[test]
fn texts_compare_as_their_values() {
    fn property(shared: Vec<Value>, left: Vec<Value>, right: Vec<Value>) {
        let values = |rest: &[Value]| -> Vec<u32> {
            shared.iter().chain(rest.iter().take(rest.len() % 3)).map(|value| value.0).collect()
        };
        let (left, right) = (values(&left), values(&right));
        for format in FORMATS {
            let bytes = |values: &[u32]| reference::encode(format, values.iter().copied());
            assert_eq!(format.compare(&bytes(&left), &bytes(&right)), left.cmp(&right));
        }
    }
    check(3000, property as fn(_, _, _));
}

#[test]
fn sequences_avoid_the_bytes_that_their_standards_protect() {
    fn property(Value(value): Value) {
        let inside = |format: Format| format.encode(value).filter(|sequence| sequence.len() > 1);
        assert!(inside(FssUtf).is_none_or(|bytes| !bytes.contains(&0) && !bytes.contains(&b'/')));
        let is_protected = |byte: &u8| matches!(byte, 0..=0x20 | 0x7F..=0x9F);
        assert!(inside(Utf1).is_none_or(|bytes| !bytes.iter().any(is_protected)));
    }
    check(20_000, property as fn(_));
}

#[test]
fn a_boundary_never_splits_a_sequence() {
    fn property(Damaged(encoding, bytes): Damaged, from: usize) {
        let (format, from) = (encoding.format().unwrap(), from % (bytes.len() + 1));
        let at = format.next_boundary(&bytes[from..]).map_or(bytes.len(), |offset| from + offset);
        let decode = |bytes: &[u8]| reference::lossy(&reference::decode(format, bytes, false));
        assert_eq!(decode(&bytes[..at]) + &decode(&bytes[at..]), decode(&bytes));
    }
    check(1000, property as fn(_, _));
}

#[test]
fn next_boundary_finds_the_first_certain_boundary() {
    assert_eq!(Utf1.next_boundary(b"A\xA1\x21\x7F"), Some(3));
    assert_eq!(Utf1.next_boundary(b"A\x85"), Some(1));
    assert_eq!(Utf1.next_boundary(b"A\xA0"), None);
    for format in &FORMATS[1..] {
        let bytes = reference::encode(*format, "語語".chars());
        let len = bytes.len() / 2;
        assert_eq!(format.next_boundary(&bytes), Some(0));
        assert_eq!(format.next_boundary(&bytes[1..]), Some(len - 1));
        assert_eq!(format.next_boundary(&bytes[len + 1..]), None);
    }
}

#[test]
fn encodings_lead_to_their_formats() {
    let labels = ["utf-1", "fss-utf", "iso-2022", "utf-ebcdic", "utf-ebcdic-037"];
    let formats = labels.map(|label| Encoding::for_label(label.as_bytes()).unwrap().format());
    assert_eq!(formats, [Some(Utf1), Some(FssUtf), None, Some(UtfEbcdic), Some(UtfEbcdic037)]);
    assert_eq!(legacy_utf::UTF_EBCDIC_SWAP_LF_NL.format(), Some(UtfEbcdicSwapLfNl));
    assert_eq!(UTF_8.format(), None);
}
