//! What a case in any encoding must hold, by the reference codecs and by encoding_rs.

use legacy_utf::differential::Case;
use legacy_utf::*;

use super::{check_chunks, check_start};
use crate::support::checks::plain_decoder;
use crate::support::drive::{self, Chunking, Form};
use crate::support::inputs::PROFILES;
use crate::support::reference::{self, Item};
use crate::support::repertoire::is_mappable;

pub fn is_iso_2022(encoding: &'static Encoding) -> bool {
    encoding == ISO_2022 || PROFILES.contains(&encoding)
}

pub fn is_multi_byte(encoding: &'static Encoding) -> bool {
    !encoding.is_single_byte() && encoding != REPLACEMENT
}

fn whatwg_items(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Vec<Item> {
    let (mut decoder, mut items, mut at) =
        (encoding.new_decoder_without_bom_handling(), Vec::new(), 0);
    let mut text = String::with_capacity(3 * bytes.len() + 16);
    loop {
        let (result, read) =
            decoder.decode_to_string_without_replacement(&bytes[at..], &mut text, true);
        items.extend(text.drain(..).map(Item::Char));
        at += read;
        let DecoderResult::Malformed(len, after) = result else { return items };
        items.push(Item::Error { at: at - usize::from(len + after), len: len.into() });
    }
}

/// ISO 2022 has no reference decoder, so there this gives the crate's own one byte at a time.
fn items(encoding: &'static Encoding, bytes: &[u8]) -> Vec<Item> {
    match encoding.as_whatwg() {
        Some(whatwg) => whatwg_items(whatwg, bytes),
        None if is_iso_2022(encoding) => {
            drive::decode(plain_decoder(encoding, false), bytes, Form::Utf8, &Chunking::finest())
        }
        None => reference::decode_in(encoding, bytes, false),
    }
}

pub fn has_malformed_sequences(encoding: &'static Encoding) -> bool {
    let is_error = |item: &Item| matches!(item, Item::Error { .. });
    !encoding.is_single_byte() || items(encoding, &Vec::from_iter(0..=u8::MAX)).iter().any(is_error)
}

/// The text and the errors are those of the bytes from `start` on, and the text is in the
/// encoding's repertoire.
pub fn check_content(case: &Case, start: usize) {
    let items = items(case.encoding(), &case.bytes()[start..]);
    assert_eq!(case.text(), reference::lossy(&items), "{case:?}");
    let mut errors = Vec::new();
    for item in items {
        match item {
            Item::Error { at, len } => errors.push(start + at..start + at + len),
            // Pages 1390 and 1399 have this mark only in pairs.
            Item::Char('\u{309A}') if case.encoding().is_ebcdic() => {}
            Item::Char(it) => {
                assert!(is_mappable(case.encoding().output_encoding(), it), "{it:?} in {case:?}")
            }
        }
    }
    assert_eq!(case.errors(), errors, "{case:?}");
    assert!(errors.iter().all(|error| !error.is_empty()), "{case:?}");
    assert!(errors.windows(2).all(|pair| pair[0].end <= pair[1].start), "{case:?}");
}

pub fn check_case(case: &Case) {
    check_content(case, 0);
    check_chunks(case);
    check_start(case);
}

/// Whether a decoder holds back the last bytes until it is told that the stream has ended.
pub fn ends_truncated(case: &Case) -> bool {
    let mut decoder = case.encoding().new_decoder_without_bom_handling();
    let mut text =
        String::with_capacity(decoder.max_utf8_buffer_length(case.bytes().len()).unwrap());
    let _ = decoder.decode_to_string(case.bytes(), &mut text, false);
    text != case.text()
}
