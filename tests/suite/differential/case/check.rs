//! `Case::check` and `WriteCase::check`. `.cargo/config.toml` gives them their seed.

use std::env;
use std::panic::{self, AssertUnwindSafe};

use legacy_utf::differential::{Case, WriteCase};
use legacy_utf::*;

use super::thinned_encodings;

/// The message with which `check` panics.
pub fn message(check: impl FnOnce()) -> String {
    *panic::catch_unwind(AssertUnwindSafe(check)).unwrap_err().downcast().unwrap()
}

#[test]
fn the_reader_passes_a_hundred_cases_in_every_encoding() {
    let (encodings, mut seen) = (Vec::from_iter(thinned_encodings()), Vec::new());
    Case::check(&encodings, |case| {
        seen.push(case.encoding());
        let (case, mut builder) = (case.with_signature(), DecodeReaderBytesBuilder::new());
        builder.encoding(Some(case.encoding())).strip_bom(true);
        std::io::read_to_string(builder.build(case.interrupted_reader())).unwrap() == case.text()
    });
    assert!(seen.into_iter().eq(encodings.iter().flat_map(|&encoding| [encoding; 100])));
}

#[test]
fn the_writer_passes_a_hundred_cases_in_every_encoding() {
    let (encodings, mut count) = (Vec::from_iter(thinned_encodings()), 0);
    WriteCase::check(&encodings, |case| {
        count += 1;
        let mut bytes = Vec::new();
        let mut writer = EncodeWriter::new(case.writer(&mut bytes), case.encoding());
        let is_written = case.chunks().all(|chunk| writer.write_str(chunk).is_ok());
        writer.finish().unwrap();
        is_written == case.unmappables().is_empty() && (!is_written || bytes == case.bytes())
    });
    assert_eq!(count, 100 * encodings.len());
}

#[test]
fn a_property_that_returns_false_is_shown_with_its_smallest_case_and_the_seed() {
    let message = message(|| {
        Case::check(&[UTF_1, IBM037], |case| case.encoding() == UTF_1 || !case.text().contains('"'))
    });
    let (case, seed) = message.split_once("\nIt returned false.\nSet LEGACY_UTF_SEED=").unwrap();
    assert_eq!(
        case,
        r#"the property fails on Case { encoding: IBM037, chunks: [b"\x7F"], text: "\"", errors: [] }"#
    );
    let seed: u64 = seed.strip_suffix(" to repeat this run.").unwrap().parse().unwrap();
    assert!(env::var("LEGACY_UTF_SEED").ok().is_none_or(|given| given.parse() == Ok(seed)));
}

#[test]
fn a_property_that_panics_is_shrunk_too_and_its_message_is_kept() {
    let message = message(|| {
        WriteCase::check(&[IBM037], |case| {
            assert!(!case.text().contains('é'), "found in {} bytes", case.text().len());
            true
        });
    });
    let case = r#"WriteCase { encoding: IBM037, chunks: ["é"], unmappables: [], bytes: b"\x51" }"#;
    assert!(message.contains(&format!("{case}\nIt panicked: found in 2 bytes\n")), "{message}");
}

#[test]
fn a_seed_repeats_the_cases_of_an_encoding_whichever_others_are_listed() {
    let streams = |encodings| {
        let mut streams = Vec::new();
        Case::check(encodings, |case| {
            streams.extend((case.encoding() == KOI8_R).then(|| case.bytes().to_vec()));
            true
        });
        streams
    };
    let is_seeded = env::var_os("LEGACY_UTF_SEED").is_some();
    assert_eq!(streams(&[KOI8_R]) == streams(&[IBM037, KOI8_R]), is_seeded);
}
