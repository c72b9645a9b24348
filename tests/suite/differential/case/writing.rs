//! `WriteCase`.

use std::collections::HashSet;
use std::io::{ErrorKind, Write};
use std::iter;

use legacy_utf::differential::WriteCase;
use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use super::oracle::is_iso_2022;
use super::{seeded, thinned_encodings};
use crate::support::checks::{Flaky, write_skipping};
use crate::support::inputs::{below, seed};
use crate::support::reference;
use crate::support::repertoire::{is_mappable, joins, reads_back};

fn short_cases(encoding: &'static Encoding, seed: u64) -> impl Iterator<Item = WriteCase> {
    let mut g = Gen::from_size_and_seed(10, seed);
    iter::repeat_with(move || WriteCase::arbitrary_in(encoding, &mut g))
}

fn check_case(case: &WriteCase) {
    let (encoding, bytes) = (case.encoding(), case.bytes());
    let (mut mappable, mut unmappables, mut before) = (String::new(), Vec::new(), '\0');
    for (at, character) in case.text().char_indices() {
        if is_mappable(encoding.output_encoding(), character) || joins(encoding, before, character)
        {
            mappable.push(character);
        } else {
            unmappables.push(at..at + character.len_utf8());
        }
        before = character;
    }
    assert_eq!(case.unmappables(), unmappables, "{case:?}");
    let units = mappable.encode_utf16();
    match encoding.as_whatwg() {
        _ if encoding == UTF_16LE => {
            assert_eq!(bytes, Vec::from_iter(units.flat_map(u16::to_le_bytes)))
        }
        _ if encoding == UTF_16BE => {
            assert_eq!(bytes, Vec::from_iter(units.flat_map(u16::to_be_bytes)))
        }
        Some(whatwg) => assert_eq!(bytes, &*whatwg.encode(&mappable).0, "{case:?}"),
        None if is_iso_2022(encoding) => {
            reads_back(encoding, bytes, &mappable);
            assert_eq!(bytes, &*encoding.encode(&mappable).0, "{case:?}");
        }
        None => assert_eq!(bytes, reference::encode_in(encoding, &mappable), "{case:?}"),
    }
    let writer = EncodeWriter::new(Flaky::new(Vec::new(), &[]), encoding);
    assert_eq!(write_skipping(writer, case.text().as_bytes(), &[100]).0, bytes, "{case:?}");
    assert!(encoding == ISO_2022 || Encoding::for_signature(bytes).is_none(), "{case:?}");
    assert_eq!(String::from_iter(case.chunks()), case.text());
    assert!(case.chunks().all(|chunk| !chunk.is_empty()), "{case:?}");
}

#[test]
fn cases_agree_with_the_reference() {
    for encoding in thinned_encodings() {
        for case in
            short_cases(encoding, seed()).take(if encoding.is_single_byte() { 10 } else { 100 })
        {
            assert_eq!(case.encoding(), encoding);
            check_case(&case);
        }
    }
}

#[test]
fn shrunk_cases_are_smaller_and_agree_with_the_reference() {
    let size = |case: &WriteCase| (case.text().len(), case.chunks().count());
    let mut g = seeded(seed());
    for encoding in thinned_encodings() {
        let short = short_cases(encoding, seed()).filter(|case| case.text().len() < 50);
        for mut case in short.take(if encoding.is_single_byte() { 1 } else { 8 }) {
            while let candidates @ [_, ..] = &Vec::from_iter(case.shrink())[..] {
                for smaller in candidates {
                    assert_eq!(smaller.encoding(), encoding);
                    assert!(size(smaller) < size(&case), "{case:?} shrinks to {smaller:?}");
                    check_case(smaller);
                }
                case = candidates[below(&mut g, candidates.len())].clone();
            }
            assert_eq!(case.text(), "");
        }
    }
}

#[test]
fn about_half_of_the_cases_have_unmappable_characters() {
    for encoding in thinned_encodings() {
        let cases = short_cases(encoding, 1).take(200);
        let count = cases.filter(|case| !case.unmappables().is_empty()).count();
        let expected = if encoding.can_encode_everything() { 0..=0 } else { 70..=130 };
        assert!(expected.contains(&count), "{encoding:?}: {count} of 200");
    }
}

#[test]
fn an_arbitrary_case_is_in_any_encoding() {
    let mut g = Gen::from_size_and_seed(0, 2);
    let mut missing: HashSet<_> = thinned_encodings().collect();
    for _ in 0..6000 {
        missing.remove(WriteCase::arbitrary(&mut g).encoding());
    }
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn delimiters_are_split_between_chunks() {
    let mut g = seeded(3);
    let cases = Vec::from_iter((0..100).map(|_| WriteCase::arbitrary_in(IBM037, &mut g)));
    for delimiter in ["\r\n", "\"\"", "]]>"] {
        let is_split = |case: &&WriteCase| {
            let whole = case.chunks().flat_map(|chunk| chunk.matches(delimiter)).count();
            whole < case.text().matches(delimiter).count()
        };
        assert!(cases.iter().filter(is_split).count() >= 10, "{delimiter:?}");
    }
}

#[test]
fn every_sink_of_a_case_takes_a_few_bytes_or_is_interrupted_in_the_same_way() {
    let source = Vec::from_iter(0..=u8::MAX);
    for case in short_cases(UTF_1, 4).take(20) {
        let calls = |case: WriteCase| {
            let (mut bytes, mut rest, mut results) = (vec![7], &source[..], Vec::new());
            let mut sink = case.writer(&mut bytes);
            // The sink does not borrow the case.
            drop(case);
            while !rest.is_empty() {
                let result = sink.write(rest).map_err(|error| error.kind());
                assert!(matches!(result, Ok(1..8) | Err(ErrorKind::Interrupted)), "{result:?}");
                rest = &rest[result.unwrap_or(0)..];
                results.push(result);
                sink.flush().unwrap();
            }
            drop(sink);
            assert_eq!(bytes, [&[7], &source[..]].concat());
            results
        };
        let results = calls(case.clone());
        assert!(results.iter().any(Result::is_err));
        assert_eq!(results, calls(case));
    }
}

#[test]
fn cases_from_entropy_are_consistent_and_depend_only_on_the_bytes() {
    let mut rng = fastrand::Rng::with_seed(seed());
    for encoding in thinned_encodings() {
        assert_eq!(WriteCase::from_entropy(encoding, &[]).text(), "");
        for first in (0..16).step_by(if encoding.is_single_byte() { 5 } else { 1 }) {
            let entropy = Vec::from_iter(iter::once(first).chain((0..60).map(|_| rng.u8(..))));
            let [case, again, shorter] =
                [61, 61, 10].map(|len| WriteCase::from_entropy(encoding, &entropy[..len]));
            check_case(&case);
            assert_eq!(format!("{case:?}"), format!("{again:?}"));
            assert!(shorter.text().len() < case.text().len());
            assert!(first >= 12 || (case.chunks().count() == 1) == (first < 4), "{case:?}");
            let has_unmappables = first % 2 == 1 && !encoding.can_encode_everything();
            assert_eq!(!case.unmappables().is_empty(), has_unmappables, "{case:?}");
        }
    }
}
