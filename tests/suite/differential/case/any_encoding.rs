//! `Case::arbitrary_in`, `with_signature` and `interrupted_reader`, in every encoding.

use std::collections::HashSet;
use std::io::{ErrorKind, Read};
use std::iter;

use legacy_utf::differential::Case;
use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use super::oracle::{
    check_case, check_content, ends_truncated, has_malformed_sequences, is_multi_byte,
};
use super::{cases_in, check_chunks, check_shrinking, seeded, shrunk, thinned_encodings};
use crate::support::inputs::seed;

/// Cases of a few dozen bytes, and a few of some hundreds.
fn short_cases(encoding: &'static Encoding, seed: u64) -> impl Iterator<Item = Case> {
    let mut g = Gen::from_size_and_seed(10, seed);
    iter::repeat_with(move || Case::arbitrary_in(encoding, &mut g))
}

#[test]
fn cases_agree_with_the_reference() {
    for encoding in thinned_encodings() {
        for case in
            short_cases(encoding, seed()).take(if encoding.is_single_byte() { 10 } else { 150 })
        {
            assert_eq!(case.encoding(), encoding);
            check_case(&case);
        }
    }
}

#[test]
fn shrunk_cases_are_smaller_and_agree_with_the_reference() {
    let mut g = seeded(seed());
    for encoding in thinned_encodings() {
        let short = short_cases(encoding, seed()).filter(|case| case.bytes().len() < 50);
        for case in short.take(if encoding.is_single_byte() { 1 } else { 12 }) {
            check_shrinking(case, &mut g, check_case);
        }
    }
}

#[test]
fn about_half_of_the_cases_are_malformed_and_some_are_truncated() {
    for encoding in thinned_encodings() {
        let cases = Vec::from_iter(short_cases(encoding, 1).take(200));
        let malformed = cases.iter().filter(|case| !case.errors().is_empty()).count();
        let expected = if has_malformed_sequences(encoding) { 70..=130 } else { 0..=0 };
        assert!(expected.contains(&malformed), "{encoding:?}: {malformed} of 200");
        let truncated = cases.iter().filter(|case| ends_truncated(case)).count();
        assert!(truncated >= 25 || !is_multi_byte(encoding), "{encoding:?}: {truncated} of 200");
    }
}

#[test]
fn errors_often_come_right_before_a_letter_and_in_runs_of_single_bytes() {
    let has_letter_after_error = |case: &&Case| {
        case.text().split('\u{FFFD}').skip(1).any(|rest| rest.starts_with(char::is_alphabetic))
    };
    let has_run_of_errors =
        |case: &&Case| case.errors().windows(5).any(|five| five[4].end - five[0].start == 5);
    for encoding in [UTF_8, UTF_1, WINDOWS_1253, IBM424, SHIFT_JIS, EUC_KR] {
        let cases = Vec::from_iter(short_cases(encoding, 6).take(400));
        assert!(cases.iter().filter(has_letter_after_error).count() >= 40, "{encoding:?}");
        assert!(cases.iter().filter(has_run_of_errors).count() >= 15, "{encoding:?}");
    }
}

#[test]
fn some_cases_are_split_only_inside_delimiters() {
    let is_split_so = |case: &Case| {
        let (chunks, mut ends) = (Vec::from_iter(case.chunks()), Vec::new());
        for pair in chunks.windows(2) {
            ends.extend([pair[0][pair[0].len() - 1], pair[1][0]]);
        }
        chunks.len() > 3 && ends.iter().all(|byte| b"\r\n\"'\\]<>!-/?*}".contains(byte))
    };
    for encoding in [FSS_UTF, WINDOWS_1252] {
        let count = cases_in(encoding, 8).take(200).filter(is_split_so).count();
        assert!(count >= 10, "{encoding:?}: {count} of 200");
    }
}

#[test]
fn a_single_byte_encoding_gets_all_its_characters_and_many_of_its_letters() {
    for encoding in thinned_encodings().filter(|encoding| encoding.is_single_byte()) {
        let cases = Vec::from_iter(cases_in(encoding, 2).take(30));
        let seen: HashSet<char> = cases.iter().flat_map(|case| case.text().chars()).collect();
        let every_byte = Vec::from_iter(0..=u8::MAX);
        let missing = encoding.decode(&every_byte).0.chars().find(|it| !seen.contains(it));
        assert_eq!(missing, None, "{encoding:?}");
    }
    let text = String::from_iter(cases_in(KOI8_R, 2).take(30).map(|case| case.text().to_owned()));
    assert!(text.matches(|it| ('А'..='я').contains(&it)).count() * 10 > text.chars().count());
}

#[test]
fn a_multi_byte_encoding_gets_each_of_its_scripts() {
    let table = [
        (SHIFT_JIS, &['ぁ'..='ん', 'ｦ'..='ﾟ', '一'..='龠'][..]),
        (ISO_2022_JP_2, &['ぁ'..='ん', 'À'..='ÿ', 'α'..='ω', '一'..='龠', '가'..='힣']),
        (GB18030, &['一'..='龠', '\u{10000}'..=char::MAX]),
        (UTF_16BE, &['\u{80}'..='\u{7FF}', '\u{10000}'..=char::MAX]),
        #[cfg(feature = "double-byte")]
        (IBM1399, &['\u{309A}'..='\u{309A}', 'ｦ'..='ﾟ', '一'..='龠']),
    ];
    for (encoding, scripts) in table {
        let cases = Vec::from_iter(short_cases(encoding, 3).take(100));
        for script in scripts {
            let has_script = |case: &&Case| case.text().contains(|it| script.contains(&it));
            assert!(cases.iter().filter(has_script).count() >= 5, "{encoding:?} {script:?}");
        }
    }
}

/// `with` is `case` after `signature`.
fn check_signature(case: &Case, with: &Case, signature: &[u8]) {
    assert_eq!(with.bytes(), [signature, case.bytes()].concat());
    assert_eq!((with.encoding(), with.text()), (case.encoding(), case.text()));
    let moved = case.errors().iter().map(|it| it.start + signature.len()..it.end + signature.len());
    assert_eq!(with.errors(), Vec::from_iter(moved));
    assert_eq!(format!("{:?}", with.with_signature()), format!("{with:?}"));
    assert_eq!(format!("{:?}", case.with_signature()), format!("{with:?}"));
    check_chunks(with);
}

#[test]
fn a_signature_moves_the_errors_and_is_often_split() {
    for encoding in thinned_encodings() {
        let (signature, mut split) = (encoding.signature().unwrap_or_default(), 0);
        for case in short_cases(encoding, 4).take(if signature.is_empty() { 3 } else { 100 }) {
            let with = case.with_signature();
            check_signature(&case, &with, signature);
            assert!(!signature.is_empty() || with.chunks().eq(case.chunks()));
            split += usize::from(with.chunks().next().is_some_and(|it| it.len() < signature.len()));
        }
        assert!(signature.is_empty() || (35..=96).contains(&split), "{encoding:?}: {split}");
    }
}

#[test]
fn shrinking_keeps_the_signature() {
    let mut g = seeded(seed());
    for encoding in [UTF_EBCDIC, UTF_16LE, CESU_8] {
        let signature = encoding.signature().unwrap();
        let short = short_cases(encoding, seed()).filter(|case| case.bytes().len() < 50);
        for case in short.take(6).chain([Case::of(encoding, "a😀é", &mut g)]) {
            check_shrinking(case.with_signature(), &mut g, |smaller| {
                assert!(smaller.bytes().starts_with(signature), "{smaller:?}");
                assert_eq!(smaller.with_signature().bytes(), smaller.bytes());
                check_content(smaller, signature.len());
                check_chunks(smaller);
            });
        }
    }
}

/// What each call gives up to the end of the stream, with `None` for an interruption.
fn reads(mut reader: impl Read, size: usize) -> Vec<Option<Vec<u8>>> {
    let read = || {
        let mut buffer = vec![0; size];
        match reader.read(&mut buffer) {
            Ok(len) => (len > 0).then(|| Some(buffer[..len].to_vec())),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Interrupted);
                Some(None)
            }
        }
    };
    iter::from_fn(read).collect()
}

#[test]
fn an_interrupted_reader_adds_only_interruptions_and_always_the_same() {
    let mut in_a_row = 0;
    for case in short_cases(UTF_1, 5).take(90).chain(short_cases(REPLACEMENT, 5).take(10)) {
        for size in [2, 1000] {
            let mut interrupted = reads(case.interrupted_reader(), size);
            assert_eq!(interrupted, reads(case.clone().interrupted_reader(), size));
            assert!(interrupted.contains(&None), "{case:?}");
            in_a_row += usize::from(interrupted.windows(2).any(|pair| pair == [None, None]));
            interrupted.retain(Option::is_some);
            assert_eq!(interrupted, reads(case.reader(), size));
        }
    }
    assert!(in_a_row >= 40, "{in_a_row}");
}

#[test]
fn a_case_that_needs_five_interruptions_in_a_row_shrinks_to_a_few_reads() {
    let fails = |case: &Case| {
        reads(case.interrupted_reader(), 4).windows(5).any(|five| five.iter().all(Option::is_none))
    };
    let failures = cases_in(UTF_1, 7).filter(fails).take(20);
    let lens = Vec::from_iter(failures.map(|case| shrunk(case, fails).bytes().len()));
    assert!(lens.iter().filter(|&&len| len <= 40).count() >= 14, "{lens:?}");
}

#[test]
fn a_case_can_be_sent_and_shared() {
    fn assert_traits<T: Arbitrary + std::fmt::Debug + Send + Sync>() {}
    assert_traits::<Case>();
    assert_traits::<differential::WriteCase>();
}
