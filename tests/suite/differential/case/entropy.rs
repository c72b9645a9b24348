//! `Case::from_entropy`.

use legacy_utf::differential::Case;
use legacy_utf::*;
use quickcheck::Gen;

use super::oracle::{check_case, ends_truncated, has_malformed_sequences, is_multi_byte};
use super::{check_shrinking, seeded, thinned_encodings};
use crate::support::inputs::{below, seed};
use crate::support::reference::{self, Item};

fn entropy(g: &mut Gen, len: usize) -> Vec<u8> {
    (0..len).map(|_| below(g, 256) as u8).collect()
}

#[test]
fn cases_agree_with_the_reference_and_depend_only_on_the_bytes() {
    let mut g = seeded(seed());
    for encoding in thinned_encodings() {
        for len in (0..if encoding.is_single_byte() { 6 } else { 80 }).chain([300]) {
            let entropy = entropy(&mut g, len);
            let case = Case::from_entropy(encoding, &entropy);
            assert_eq!(case.encoding(), encoding);
            assert_eq!(
                format!("{case:?}"),
                format!("{:?}", Case::from_entropy(encoding, &entropy))
            );
            check_case(&case);
            if len == 12 {
                check_shrinking(case, &mut g, check_case);
            }
        }
    }
}

#[test]
fn fewer_bytes_give_a_smaller_case() {
    let mut g = seeded(1);
    for encoding in thinned_encodings() {
        assert_eq!(Case::from_entropy(encoding, &[]).bytes(), b"");
        for _ in 0..if encoding.is_single_byte() { 1 } else { 8 } {
            let entropy = entropy(&mut g, 40);
            let case = |len| Case::from_entropy(encoding, &entropy[..len]);
            let lens = Vec::from_iter((0..=40).map(|len| case(len).bytes().len()));
            assert!(lens.is_sorted(), "{encoding:?}: {lens:?}");
            assert!(lens[40] >= 30 || encoding == REPLACEMENT, "{encoding:?}: {lens:?}");
        }
    }
}

/// How many items of the longer list are left once the common start and end are taken away.
fn distance<T: PartialEq>(left: &[T], right: &[T]) -> usize {
    let start = left.iter().zip(right).take_while(|(left, right)| left == right).count();
    let backwards = left[start..].iter().rev().zip(right[start..].iter().rev());
    left.len().max(right.len())
        - start
        - backwards.take_while(|(left, right)| left == right).count()
}

#[test]
fn changing_inserting_or_removing_a_byte_usually_changes_little() {
    let mut g = seeded(2);
    for encoding in [UTF_1, UTF_EBCDIC, IBM037, SHIFT_JIS, UTF_16LE, ISO_2022_JP, ISO_2022] {
        let is_local = |&edit: &usize| {
            let (mut bytes, at, new) =
                (entropy(&mut g, 200), below(&mut g, 200), entropy(&mut g, 1));
            let before = Case::from_entropy(encoding, &bytes);
            let (removed, inserted) = [(1, 1), (0, 1), (1, 0)][edit % 3];
            bytes.splice(at..at + removed, new[..inserted].iter().copied());
            let cases = [before, Case::from_entropy(encoding, &bytes)];
            let texts = cases.each_ref().map(|case| Vec::from_iter(case.text().chars()));
            let chunks = cases.each_ref().map(|case| Vec::from_iter(case.chunks()));
            distance(&texts[0], &texts[1]) <= 12 && distance(&chunks[0], &chunks[1]) <= 40
        };
        let local = (0..90).filter(is_local).count();
        assert!(local >= 80, "{encoding:?}: {local} of 90");
    }
}

#[test]
fn about_half_of_the_cases_are_malformed_but_most_characters_are_not() {
    let mut g = seeded(3);
    let is_tried =
        |it: &&'static Encoding| !it.is_single_byte() || [IBM037, ISO_8859_3].contains(it);
    for encoding in thinned_encodings().filter(is_tried) {
        let (mut malformed, mut truncated) = (0, 0);
        for byte in 0..=u8::MAX {
            let cases =
                [entropy(&mut g, 40), vec![byte; 40]].map(|it| Case::from_entropy(encoding, &it));
            malformed += usize::from(!cases[0].errors().is_empty());
            truncated += usize::from(ends_truncated(&cases[0]));
            for case in cases.iter().filter(|_| encoding != REPLACEMENT) {
                assert!(2 * case.errors().len() < case.text().chars().count(), "{case:?}");
            }
        }
        let expected = if has_malformed_sequences(encoding) { 96..=160 } else { 0..=0 };
        assert!(expected.contains(&malformed), "{encoding:?}: {malformed} of 256");
        assert!(truncated >= 32 || !is_multi_byte(encoding), "{encoding:?}: {truncated} of 256");
    }
}

#[test]
fn bytes_that_all_ask_for_errors_get_one_in_nine() {
    // In this page every error is one byte, and the first byte here chooses a case with errors.
    for count in [1, 2, 10] {
        let entropy = [&[3][..], &[0xFF; 90][..9 * count]].concat();
        assert_eq!(Case::from_entropy(IBM424, &entropy).errors().len(), count);
    }
}

#[test]
fn chunks_end_inside_characters_far_into_a_case() {
    let mut g = seeded(seed());
    let splits_late = |case: &Case| {
        let ends = case.chunks().scan(0, |end, chunk| {
            *end += chunk.len();
            Some(*end)
        });
        let is_inside = |&end: &usize| {
            let start = reference::decode(Format::Utf1, &case.bytes()[..end], false);
            matches!(start.last(), Some(Item::Error { .. }))
        };
        case.errors().is_empty() && ends.filter(|&end| end > 100).any(|end| is_inside(&end))
    };
    let cases = (0..100).map(|_| Case::from_entropy(UTF_1, &entropy(&mut g, 200)));
    assert!(cases.filter(splits_late).count() >= 15);
}
