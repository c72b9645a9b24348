//! Arbitrary cases agree with the reference codec, and hold what the docs say that they favour.

use std::collections::HashSet;
use std::ops::Range;

use legacy_utf::differential::Case;
use legacy_utf::{Encoding, FSS_UTF, UTF_1, UTF_EBCDIC};
use quickcheck::{Arbitrary, Gen};

use super::{arbitrary_cases, check_chunks, check_shrinking, check_start, seeded, shrunk};
use crate::support::inputs::THINNING;
use crate::support::reference::{self, Item};

fn check_case(case: &Case) {
    let error = |item: &Item| match *item {
        Item::Char(_) => None,
        Item::Error { at, len } => Some(at..at + len),
    };
    let items = reference::decode(case.encoding().format().unwrap(), case.bytes(), false);
    assert_eq!(case.text(), reference::lossy(&items), "{case:?}");
    assert_eq!(case.errors(), Vec::from_iter(items.iter().filter_map(error)), "{case:?}");
    check_chunks(case);
    check_start(case);
}

#[test]
fn cases_agree_with_the_reference() {
    arbitrary_cases(1).take(200 / THINNING).for_each(|case| check_case(&case));
}

/// Short cases put every kind of sequence at the start and at the end of the stream.
#[test]
fn cases_from_a_small_generator_agree_with_the_reference() {
    for size in [0, 1, 4] {
        let mut g = Gen::from_size_and_seed(size, 2);
        (0..1500 / THINNING).for_each(|_| check_case(&Case::arbitrary(&mut g)));
    }
}

#[test]
fn shrunk_cases_are_smaller_and_agree_with_the_reference() {
    let short = arbitrary_cases(3).filter(|case| case.bytes().len() < 60);
    let mut g = seeded(4);
    short.take(48 / THINNING).for_each(|case| check_shrinking(case, &mut g, check_case));
}

#[test]
fn characters_that_a_failure_needs_are_replaced_by_shorter_ones() {
    let fails = |case: &Case| {
        case.errors().is_empty() && case.text().chars().filter(|it| !it.is_ascii()).count() >= 3
    };
    let short = arbitrary_cases(6).filter(|case| case.bytes().len() < 60);
    for case in short.filter(fails).take(20) {
        // "é" takes two bytes in every format.
        let case = shrunk(case, fails);
        assert!(case.bytes().len() <= 6, "{case:?}");
    }
}

#[test]
fn a_failure_that_needs_a_full_buffer_shrinks_to_just_that() {
    let fails = |case: &Case| case.bytes().len() > 8192;
    let case = shrunk(arbitrary_cases(5).find(fails).unwrap(), fails);
    assert!(case.bytes().len() < 8200, "{} bytes", case.bytes().len());
    assert_eq!(case.chunks().count(), 1);
    check_case(&case);
}

fn ends_in_a_truncated_sequence(case: &Case) -> bool {
    let format = case.encoding().format().unwrap();
    let grows = |error: &Range<usize>, next: u8| {
        reference::first(format, &[&case.bytes()[error.clone()], &[next]].concat()).1 > error.len()
    };
    let at_the_end = case.errors().last().filter(|error| error.end == case.bytes().len());
    at_the_end.is_some_and(|error| (0..=u8::MAX).any(|next| grows(error, next)))
}

fn splits_a_character(case: &Case) -> bool {
    let format = case.encoding().format().unwrap();
    let is_malformed = |chunk| {
        reference::decode(format, chunk, false).iter().any(|item| !matches!(item, Item::Char(_)))
    };
    case.errors().is_empty() && case.chunks().any(is_malformed)
}

fn has_punctuation_as_a_trail_byte(case: &Case) -> bool {
    let in_bytes = case.bytes().iter().filter(|&&byte| byte == b'"').count();
    case.encoding() == UTF_1
        && case.errors().is_empty()
        && in_bytes > case.text().matches('"').count()
}

#[test]
fn each_kind_of_case_is_common() {
    let cases = Vec::from_iter(arbitrary_cases(6).take(400));
    let percent = |is: &dyn Fn(&Case) -> bool| cases.iter().filter(|case| is(case)).count() / 4;
    for encoding in [UTF_1, FSS_UTF, UTF_EBCDIC] {
        assert!((25..=42).contains(&percent(&|case| case.encoding() == encoding)));
    }
    assert!((40..=60).contains(&percent(&|case| !case.errors().is_empty())));
    assert!((8..=18).contains(&percent(&|case| case.bytes().len() > 8192)));
    assert!(percent(&|case| case.chunks().count() == 1) >= 15);
    assert!(percent(&|case| case.text().contains('\n')) >= 25);
    assert!(percent(&ends_in_a_truncated_sequence) >= 15);
    assert!(percent(&splits_a_character) >= 15);
    assert!(percent(&has_punctuation_as_a_trail_byte) >= 3);
}

#[test]
fn a_hundred_cases_hold_the_line_ends_the_c1_controls_and_both_ends_of_every_length() {
    let length_starts: [(&Encoding, &[u32]); 3] = [
        (UTF_1, &[0xA0, 0x100, 0x4016, 0x3_8E2E]),
        (FSS_UTF, &[0x80, 0x800, 0x1_0000]),
        (UTF_EBCDIC, &[0xA0, 0x400, 0x4000, 0x4_0000]),
    ];
    let cases = Vec::from_iter(arbitrary_cases(7).take(100));
    for (encoding, starts) in length_starts {
        let texts = cases.iter().filter(|case| case.encoding() == encoding).map(Case::text);
        let seen: HashSet<u32> = texts.flat_map(str::chars).map(u32::from).collect();
        let ends = starts.iter().flat_map(|&start| [start - 1, start]).chain([0, 0x10_FFFF]);
        for value in ends.chain([0x0A, 0x0D, 0x2028]).chain(0x80..0xA0) {
            assert!(seen.contains(&value), "no U+{value:04X} in {encoding:?}");
        }
    }
}
