//! quickcheck's default of 100 cases finds the usual bugs of a decoding loop, and shrinks them.
//!
//! Run with `--nocapture` to see the figures.

mod streams;

use legacy_utf::differential::Case;
use legacy_utf::{CoderResult, Decoder};
use quickcheck::{Arbitrary, Gen};

use super::{arbitrary_cases, seeded, shrunk};

const RUNS: usize = 100;

/// In 19 runs of 20 a case fails `agrees`, and in three of four it shrinks to 40 bytes or fewer.
fn assert_finds<C: Arbitrary>(
    bug: &str,
    generate: impl Fn(&mut Gen) -> C,
    len: impl Fn(&C) -> usize,
    agrees: impl Fn(&C) -> bool,
) {
    let fails = |case: &C| !agrees(case);
    let failures = (0..RUNS).filter_map(|seed| {
        let mut g = seeded(seed as u64);
        (0..100).map(|_| generate(&mut g)).find(fails)
    });
    let mut lens = Vec::from_iter(failures.map(|case| len(&shrunk(case, fails))));
    lens.sort_unstable();
    let (found, small) = (lens.len(), lens.partition_point(|&len| len <= 40));
    assert!(found * 20 >= RUNS * 19, "{bug}: found in {found} of {RUNS} runs");
    assert!(small * 4 >= RUNS * 3, "{bug}: shrunk to {lens:?} bytes");
    let (median, most) = (lens[found / 2], lens[found - 1]);
    println!("{bug}: found {found}/{RUNS}, small {small}, median {median} bytes, at most {most}");
}

fn assert_is_found(bug: &str, agrees: impl Fn(&Case) -> bool) {
    assert_finds(bug, Case::arbitrary, |case| case.bytes().len(), agrees);
}

/// Decodes all of `chunk` onto `text`.
fn decode_chunk(decoder: &mut Decoder, chunk: &[u8], text: &mut String, last: bool) {
    text.reserve(decoder.max_utf8_buffer_length(chunk.len()).unwrap());
    assert_eq!(decoder.decode_to_string(chunk, text, last).0, CoderResult::InputEmpty);
}

/// Makes one call for each chunk, into a buffer of `room(chunk)` bytes, and ends the stream.
fn decode_with_room(case: &Case, room: impl Fn(&Decoder, &[u8]) -> usize) -> String {
    let (mut decoder, mut text) = (case.encoding().new_decoder(), String::new());
    for chunk in case.chunks() {
        let mut buffer = vec![0; room(&decoder, chunk)];
        let (_, _, written, _) = decoder.decode_to_utf8(chunk, &mut buffer, false);
        text += str::from_utf8(&buffer[..written]).unwrap();
    }
    decode_chunk(&mut decoder, &[], &mut text, true);
    text
}

/// The loops below differ from this one only by their bugs.
#[test]
fn a_correct_loop_passes() {
    let estimate =
        |decoder: &Decoder, chunk: &[u8]| decoder.max_utf8_buffer_length(chunk.len()).unwrap();
    for case in arbitrary_cases(0).take(200) {
        assert_eq!(decode_with_room(&case, estimate), case.text());
    }
}

#[test]
fn a_loop_that_never_passes_last() {
    assert_is_found("never passes last", |case| {
        let (mut decoder, mut text) = (case.encoding().new_decoder(), String::new());
        case.chunks().for_each(|chunk| decode_chunk(&mut decoder, chunk, &mut text, false));
        text == case.text()
    });
}

#[test]
fn a_new_decoder_for_each_chunk() {
    assert_is_found("a decoder for each chunk", |case| {
        let mut text = String::new();
        for chunk in case.chunks() {
            decode_chunk(&mut case.encoding().new_decoder(), chunk, &mut text, true);
        }
        text == case.text()
    });
}

#[test]
fn ignoring_output_full() {
    for size in [16, 64] {
        assert_is_found(&format!("ignores OutputFull with {size} bytes"), |case| {
            decode_with_room(case, |_, _| size) == case.text()
        });
    }
}

#[test]
fn output_sized_by_the_input() {
    for spare in [4, 16] {
        assert_is_found(&format!("the input's length plus {spare}"), |case| {
            decode_with_room(case, |_, chunk| chunk.len() + spare) == case.text()
        });
    }
}

#[test]
fn splitting_lines_before_decoding() {
    assert_is_found("splits at 0A", |case| {
        let decode = |line| case.encoding().decode_without_bom_handling(line).0;
        case.bytes().split(|&byte| byte == 0x0A).map(decode).eq(case.text().split('\n'))
    });
}
