//! The guarantees about memory: buffer estimates, tiny output buffers, valid strings, borrowing,
//! and streaming without allocation.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use legacy_utf::*;

use crate::support::checks::plain_decoder;
use crate::support::inputs::{Damaged, EDGES, FORMAT_ENCODINGS, Iso2022, Text, check};
use crate::support::reference::{self, Item, lossy};

fn added() -> impl Iterator<Item = &'static Encoding> {
    FORMAT_ENCODINGS.into_iter().chain([ISO_2022])
}

#[test]
fn estimates_are_within_16_of_the_worst_case() {
    // A multiple of every sequence length.
    const LEN: usize = 6000;
    for encoding in FORMAT_ENCODINGS {
        let characters = EDGES.into_iter().filter_map(char::from_u32);
        let bytes = |character| reference::encode(encoding.format().unwrap(), [character]).len();
        let worst = |from: &dyn Fn(char) -> usize, to: &dyn Fn(char) -> usize| {
            characters.clone().map(|character| LEN / from(character) * to(character)).max().unwrap()
        };
        let (decoder, encoder) = (encoding.new_decoder(), encoding.new_encoder());
        let (utf8, utf16) = (char::len_utf8, char::len_utf16);
        let plain = plain_decoder(encoding, false);
        let cases = [
            (decoder.max_utf8_buffer_length(LEN), 3 * LEN),
            (decoder.max_utf16_buffer_length(LEN), LEN),
            (plain.max_utf8_buffer_length_without_replacement(LEN), worst(&bytes, &utf8)),
            (encoder.max_buffer_length_from_utf8_if_no_unmappables(LEN), worst(&utf8, &bytes)),
            (encoder.max_buffer_length_from_utf8_without_replacement(LEN), worst(&utf8, &bytes)),
            (encoder.max_buffer_length_from_utf16_if_no_unmappables(LEN), worst(&utf16, &bytes)),
            (encoder.max_buffer_length_from_utf16_without_replacement(LEN), worst(&utf16, &bytes)),
        ];
        for (index, (estimate, worst)) in cases.into_iter().enumerate() {
            assert!((worst..=worst + 16).contains(&estimate.unwrap()), "{encoding:?} {index}");
        }
    }
}

#[test]
fn estimates_that_overflow_are_none() {
    for encoding in added() {
        let (decoder, encoder) = (encoding.new_decoder(), encoding.new_encoder());
        assert_eq!(decoder.max_utf8_buffer_length(usize::MAX / 2), None);
        assert_eq!(decoder.max_utf8_buffer_length_without_replacement(usize::MAX), None);
        assert_eq!(decoder.max_utf16_buffer_length(usize::MAX), None);
        assert_eq!(encoder.max_buffer_length_from_utf16_if_no_unmappables(usize::MAX / 2), None);
        let same_size = Some(usize::MAX).filter(|_| encoding == FSS_UTF);
        assert_eq!(encoder.max_buffer_length_from_utf8_without_replacement(usize::MAX), same_size);
    }
}

#[test]
fn too_little_output_loses_nothing() {
    fn property(Damaged(format, damaged): Damaged, Iso2022(iso): Iso2022, Text(text): Text) {
        let switched = [b"\xFF\xFE", &damaged[..]].concat();
        for (encoding, bytes) in [(format, damaged), (ISO_2022, iso), (format, switched)] {
            let (mut decoder, mut rest, mut all) = (encoding.new_decoder(), &bytes[..], Vec::new());
            for size in (0..=4).cycle() {
                let mut dst = [0; 4];
                let (result, read, written, _) =
                    decoder.decode_to_utf8(rest, &mut dst[..size], true);
                all.extend_from_slice(&dst[..written]);
                rest = &rest[read..];
                if result == CoderResult::InputEmpty {
                    break;
                }
            }
            assert_eq!(all, encoding.decode(&bytes).0.as_bytes());

            let (mut encoder, mut rest, mut all) = (encoding.new_encoder(), &text[..], Vec::new());
            for size in (0..=15).cycle() {
                let mut dst = [0; 15];
                let (result, read, written, _) =
                    encoder.encode_from_utf8(rest, &mut dst[..size], true);
                all.extend_from_slice(&dst[..written]);
                rest = &rest[read..];
                if result == CoderResult::InputEmpty {
                    break;
                }
            }
            assert_eq!(all, *encoding.encode(&text).0);
        }
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn a_finished_decoder_panics_and_leaves_its_string_valid() {
    for encoding in added() {
        let (mut decoder, mut text) = (encoding.new_decoder(), "語".repeat(100));
        text.reserve(100);
        assert_eq!(decoder.decode_to_string(b"", &mut text, true).0, CoderResult::InputEmpty);
        assert!(
            catch_unwind(AssertUnwindSafe(|| decoder.decode_to_string(b"a", &mut text, true)))
                .is_err()
        );
        assert_eq!(text, "語".repeat(100));
        assert!(
            catch_unwind(AssertUnwindSafe(|| decoder.decode_to_str(b"a", &mut text, true)))
                .is_err()
        );
        assert!(str::from_utf8(text.as_bytes()).is_ok());
    }
}

#[test]
fn strings_stay_valid_and_never_reallocate() {
    fn property(Damaged(encoding, bytes): Damaged, room: u16) {
        let (bytes, room) = (bytes.repeat(1 + usize::from(room % 7)), usize::from(room % 3000));
        let new = || plain_decoder(encoding, false);
        let mut expected = vec![0; room];

        let (result, read, written, replaced) = new().decode_to_utf8(&bytes, &mut expected, true);
        let mut text = String::with_capacity(room);
        assert_eq!(new().decode_to_string(&bytes, &mut text, true), (result, read, replaced));
        assert_eq!((text.as_bytes(), text.capacity()), (&expected[..written], room));
        let mut filled = "語".repeat(room / 3) + &"-".repeat(room % 3);
        assert_eq!(new().decode_to_str(&bytes, &mut filled, true).2, written);
        assert!(str::from_utf8(filled.as_bytes()).unwrap().starts_with(&text));

        let (result, read, written) =
            new().decode_to_utf8_without_replacement(&bytes, &mut expected, true);
        text.clear();
        assert_eq!(
            new().decode_to_string_without_replacement(&bytes, &mut text, true),
            (result, read)
        );
        assert_eq!((text.as_bytes(), text.capacity()), (&expected[..written], room));
        assert_eq!(new().decode_to_str_without_replacement(&bytes, &mut filled, true).2, written);
        assert!(str::from_utf8(filled.as_bytes()).unwrap().starts_with(&text));
    }
    check(1500, property as fn(_, _));
}

#[test]
fn vectors_never_reallocate() {
    fn property(Text(text): Text, room: u16) {
        let (text, room) = (text.repeat(1 + usize::from(room % 7)), usize::from(room % 3000));
        for encoding in added() {
            let (mut expected, mut vec) = (vec![0; room], Vec::with_capacity(room));
            let new = || encoding.new_encoder();
            let (result, read, written, replaced) =
                new().encode_from_utf8(&text, &mut expected, true);
            assert_eq!(
                new().encode_from_utf8_to_vec(&text, &mut vec, true),
                (result, read, replaced)
            );
            assert_eq!((&vec[..], vec.capacity()), (&expected[..written], room));

            let (result, read, written) =
                new().encode_from_utf8_without_replacement(&text, &mut expected, true);
            vec.clear();
            assert_eq!(
                new().encode_from_utf8_to_vec_without_replacement(&text, &mut vec, true),
                (result, read)
            );
            assert_eq!((&vec[..], vec.capacity()), (&expected[..written], room));
        }
    }
    check(500, property as fn(_, _));
}

#[test]
fn whole_buffer_methods_agree_with_the_reference_and_borrow_unchanged_input() {
    fn property(Damaged(encoding, bytes): Damaged) {
        let format = encoding.format().unwrap();
        let items = reference::decode(format, &bytes, false);
        let had_errors = items.iter().any(|item| matches!(item, Item::Error { .. }));
        let text = lossy(&items);
        let decoded = encoding.decode_without_bom_handling(&bytes);
        assert_eq!(decoded, (Cow::from(&text), had_errors));
        assert_eq!(matches!(decoded.0, Cow::Borrowed(_)), text.as_bytes() == bytes);
        let strict = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        assert_eq!(strict.as_deref(), Some(&*text).filter(|_| !had_errors));

        let encoded = encoding.encode(&text);
        assert_eq!(encoded, (reference::encode(format, text.chars()).into(), encoding, false));
        assert_eq!(matches!(encoded.0, Cow::Borrowed(_)), encoded.0 == text.as_bytes());
    }
    check(1500, property as fn(_));
}

#[test]
fn streaming_allocates_nothing() {
    fn property(Damaged(format, damaged): Damaged, Iso2022(iso): Iso2022, Text(text): Text) {
        let units: Vec<u16> = text.encode_utf16().collect();
        let (mut bytes, mut wide) = (vec![0; 8192], vec![0; 8192]);
        let allocations = allocation_counter::measure(|| {
            for (encoding, src) in [(format, &damaged), (ISO_2022, &iso)] {
                let _ = encoding.new_decoder().decode_to_utf8(src, &mut bytes, true);
                let _ = encoding.new_decoder().decode_to_utf16(src, &mut wide, true);
                let _ = encoding.new_encoder().encode_from_utf8(&text, &mut bytes, true);
                let _ = encoding.new_encoder().encode_from_utf16(&units, &mut bytes, true);
            }
        });
        assert_eq!(allocations.count_total, 0);
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn an_empty_stream_may_be_ended_again() {
    for encoding in Encoding::all().filter(|encoding| encoding.as_whatwg().is_none()) {
        for mut decoder in [encoding.new_decoder(), encoding.new_decoder_with_bom_removal()] {
            for last in [true, true, false, true] {
                let ended = (CoderResult::InputEmpty, 0, 0, false);
                assert_eq!(decoder.decode_to_utf8(b"", &mut [0; 8], last), ended);
                assert_eq!(decoder.decode_to_utf16(b"", &mut [], last), ended);
                assert!(decoder.max_utf8_buffer_length(0).is_some());
            }
            let more = AssertUnwindSafe(|| decoder.decode_to_utf8(b"a", &mut [0; 8], true));
            assert!(catch_unwind(more).is_err());
        }
    }
}
