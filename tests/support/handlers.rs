//! The properties of the handlers, for both quickcheck and the fuzzer.

use std::borrow::Cow;
use std::sync::{Arc, Mutex};

use legacy_utf::*;

use super::checks::{Act, Flaky, read_all, read_in_one_piece, write_skipping};
use super::repertoire::{is_mappable, joins, reads_back};

/// A handler's answer, which depends only on `number`. It declines, skips, gives text that other
/// options would change or that few encodings have, or gives more text than a buffer holds.
pub fn answer(number: u64) -> Option<Cow<'static, str>> {
    match number % 8 {
        0 | 1 => None,
        2 | 3 => Some("".into()),
        4 => Some("é\u{85}語".into()),
        5 if number % 1024 == 5 => Some("ab".repeat(40_000).into()),
        5 => Some("aé".repeat(number as usize % 40).into()),
        _ => Some(format!("<{number}>").into()),
    }
}

/// `builder` with the handler that gives `answer` for each error's offset.
pub fn handling(builder: &DecodeReaderBytesBuilder) -> DecodeReaderBytesBuilder {
    builder.clone().on_malformed(|error| answer(error.offset())).clone()
}

/// A handler sees the errors that a strict reader reports, each with the source's bytes, and its
/// answers take their places. `builder` must not guess, because only a strict reader reports doubt.
pub fn handler_replaces_what_strict_reports(
    builder: &DecodeReaderBytesBuilder,
    strict: bool,
    bytes: &[u8],
    (script, sizes): (&[Act], &[usize]),
) {
    let reported = read_in_one_piece(builder.clone().strict(true), bytes);
    let (mut text, mut declined, mut done) = (Vec::new(), Vec::new(), 0);
    for (before, error) in &reported.errors {
        assert_eq!(error.bytes(), &bytes[error.offset() as usize..][..error.len()]);
        text.extend(&reported.bytes[std::mem::replace(&mut done, *before)..*before]);
        match answer(error.offset()) {
            None if strict => declined.push((text.len(), error.clone())),
            given => text.extend(given.unwrap_or("\u{FFFD}".into()).bytes()),
        }
    }
    text.extend(&reported.bytes[done..]);

    let seen = Arc::new(Mutex::new(Vec::new()));
    let (mut builder, log) = (builder.clone(), Arc::clone(&seen));
    builder.strict(strict).on_malformed(move |error| {
        log.lock().unwrap().push(error.clone());
        answer(error.offset())
    });
    let buffer = vec![0; 3 + sizes[sizes.len() - 1]];
    let mut reader = builder.build_with_buffer(Flaky::new(bytes, script), buffer).unwrap();
    let read = read_all(|buffer| std::io::Read::read(&mut reader, buffer), sizes);
    assert_eq!((read.bytes, read.errors), (text, declined));
    assert!(seen.lock().unwrap().iter().eq(reported.errors.iter().map(|(_, error)| error)));
    assert_eq!(reader.had_errors(), !reported.errors.is_empty());
}

/// What a writer with a handler wrote decodes to `text`, with the handler's answers for the unmappable
/// characters. It saw each one that it handled once, at its offset in `text`.
pub fn handler_replaces_unmappables(
    encoding: &'static Encoding,
    text: &str,
    (script, sizes): (&[Act], &[usize]),
) {
    let is_written = move |text: &str| text.chars().all(|it| is_mappable(encoding, it));
    let (mut expected, mut handled, mut unmappable) = (String::new(), Vec::new(), 0);
    let mut joinable = None;
    for (offset, character) in text.char_indices() {
        if joinable.take().is_some_and(|first| joins(encoding, first, character)) {
            expected.push(character);
        } else if is_mappable(encoding, character) {
            expected.push(character);
            joinable = Some(character);
        } else {
            let given = answer(offset as u64).filter(|given| is_written(given));
            handled.extend(given.as_ref().map(|_| (offset as u64, character)));
            expected += given.as_deref().unwrap_or("?");
            unmappable += 1;
        }
    }

    let (sender, seen) = std::sync::mpsc::channel();
    let writer = EncodeWriter::new(Flaky::new(Vec::new(), script), encoding).with_replacement('?');
    let writer = writer.on_unmappable(move |error| {
        let given = answer(error.offset());
        if given.as_ref().is_some_and(|given| is_written(given)) {
            sender.send((error.offset(), error.character())).unwrap();
        }
        given
    });
    let (written, replaced) = write_skipping(writer, text.as_bytes(), sizes);
    reads_back(encoding, &written, &expected);
    assert_eq!((Vec::from_iter(seen), replaced), (handled, unmappable));
}
