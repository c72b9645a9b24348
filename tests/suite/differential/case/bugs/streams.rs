//! The bugs that need a signature, an interruption, a delimiter, another encoding or a `WriteCase`.
//! Each piece of code is also run without its bug.

use std::io::{ErrorKind, Read, Write};

use legacy_utf::differential::{Case, WriteCase};
use legacy_utf::*;

use super::{assert_finds, decode_chunk};
use crate::differential::case::check::message;

/// `code` takes whether to have its bug. A test cannot change the seed of `check`, so the runs that
/// are counted call `arbitrary_in`, which has the same generator.
fn assert_reading_bug_is_found(
    bug: &str,
    encoding: &'static Encoding,
    code: impl Fn(&Case, bool) -> bool,
) {
    Case::check(&[encoding], |case| code(case, false));
    assert!(message(|| Case::check(&[encoding], |case| code(case, true))).contains("false"));
    let (name, len) = (format!("{bug}, {}", encoding.name()), |case: &Case| case.bytes().len());
    assert_finds(&name, |g| Case::arbitrary_in(encoding, g), len, |case| code(case, true));
}

fn assert_writing_bug_is_found(
    bug: &str,
    encoding: &'static Encoding,
    code: impl Fn(&WriteCase, bool) -> bool,
) {
    WriteCase::check(&[encoding], |case| code(case, false));
    assert!(message(|| WriteCase::check(&[encoding], |case| code(case, true))).contains("false"));
    let len = |case: &WriteCase| case.text().len().max(case.bytes().len());
    let name = format!("{bug}, {}", encoding.name());
    assert_finds(&name, |g| WriteCase::arbitrary_in(encoding, g), len, |case| code(case, true));
}

#[test]
fn looking_for_the_signature_only_in_the_first_chunk() {
    assert_reading_bug_is_found("a signature in the first chunk", UTF_EBCDIC, |case, has_bug| {
        let case = case.with_signature();
        let start = if has_bug { case.chunks().next().unwrap() } else { case.bytes() };
        let (encoding, len) = Encoding::for_signature(start).unwrap_or((UTF_EBCDIC, 0));
        encoding.decode_without_bom_handling(&case.bytes()[len..]).0 == case.text()
    });
}

#[test]
fn taking_interrupted_for_the_end() {
    assert_reading_bug_is_found("ends at Interrupted", UTF_1, |case, has_bug| {
        let (mut reader, mut bytes, mut buffer) =
            (case.interrupted_reader(), Vec::new(), [0; 4096]);
        loop {
            match reader.read(&mut buffer) {
                Ok(len @ 1..) => bytes.extend_from_slice(&buffer[..len]),
                Err(error) if error.kind() == ErrorKind::Interrupted && !has_bug => {}
                _ => return UTF_1.decode(&bytes).0 == case.text(),
            }
        }
    });
}

#[test]
fn missing_a_delimiter_that_is_split() {
    for encoding in [UTF_1, FSS_UTF, UTF_EBCDIC] {
        for delimiter in ["]]>", "\"\"", "\r\n"] {
            assert_reading_bug_is_found(
                &format!("misses {delimiter:?}"),
                encoding,
                |case, has_bug| {
                    let (mut decoder, mut text, mut count) =
                        (encoding.new_decoder(), String::new(), 0);
                    for (chunk, last) in
                        case.chunks().map(|it| (it, false)).chain([(&[][..], true)])
                    {
                        decode_chunk(&mut decoder, chunk, &mut text, last);
                        if has_bug || last {
                            count += text.drain(..).as_str().matches(delimiter).count();
                        }
                    }
                    count == case.text().matches(delimiter).count()
                },
            );
        }
    }
}

#[test]
fn never_passing_last_to_the_decoder() {
    for encoding in [
        #[cfg(feature = "double-byte")]
        IBM939,
        ISO_2022_JP_2,
        SHIFT_JIS,
    ] {
        assert_reading_bug_is_found("never passes last", encoding, |case, has_bug| {
            let (mut decoder, mut text) = (encoding.new_decoder(), String::new());
            case.chunks().for_each(|chunk| decode_chunk(&mut decoder, chunk, &mut text, false));
            decode_chunk(&mut decoder, &[], &mut text, !has_bug);
            text == case.text()
        });
    }
}

/// Encodes the chunks, and skips the unmappable characters. Returns the bytes, and how many it
/// skipped.
fn encode(case: &WriteCase, finishes: bool) -> (Vec<u8>, usize) {
    let (mut encoder, mut bytes, mut skipped) = (case.encoding().new_encoder(), Vec::new(), 0);
    for (mut chunk, last) in case.chunks().map(|chunk| (chunk, false)).chain([("", finishes)]) {
        loop {
            let mut buffer = [0; 64];
            let (result, read, written) =
                encoder.encode_from_utf8_without_replacement(chunk, &mut buffer, last);
            bytes.extend_from_slice(&buffer[..written]);
            chunk = &chunk[read..];
            match result {
                EncoderResult::InputEmpty => break,
                EncoderResult::OutputFull => {}
                EncoderResult::Unmappable(_) => skipped += 1,
            }
        }
    }
    (bytes, skipped)
}

#[test]
fn ignoring_unmappable() {
    assert_writing_bug_is_found("ignores Unmappable", IBM037, |case, has_bug| {
        let (bytes, skipped) = encode(case, true);
        let reported = if has_bug { 0 } else { skipped };
        bytes == case.bytes() && reported == case.unmappables().len()
    });
}

#[cfg(feature = "double-byte")]
#[test]
fn never_finishing_the_encoder() {
    assert_writing_bug_is_found("never finishes", IBM939, |case, has_bug| {
        encode(case, !has_bug).0 == case.bytes()
    });
}

#[test]
fn calling_write_in_place_of_write_all() {
    assert_writing_bug_is_found("write for write_all", UTF_1, |case, has_bug| {
        let mut bytes = Vec::new();
        let mut sink = case.writer(&mut bytes);
        for encoded in case.chunks().map(|chunk| UTF_1.encode(chunk).0) {
            if has_bug {
                while sink.write(&encoded).is_err() {}
            } else {
                sink.write_all(&encoded).unwrap();
            }
        }
        drop(sink);
        bytes == case.bytes()
    });
}
