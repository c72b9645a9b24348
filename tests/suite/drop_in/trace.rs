//! Makes every kind of call, and records everything that each call returns.

use std::borrow::Cow;

use super::codec::{CoderResult, Decoder, DecoderResult, Encoder, EncoderResult, Encoding};
use crate::support::drive::Chunking;

/// Room for any one step of a WHATWG decoder or encoder.
const LEAST_ROOM: usize = 14;

pub fn label(label: &str) -> String {
    let properties = Encoding::for_label(label.as_bytes()).map(|encoding| {
        let flags = [
            encoding.can_encode_everything(),
            encoding.is_ascii_compatible(),
            encoding.is_single_byte(),
        ];
        (encoding, encoding.name(), encoding.output_encoding(), flags)
    });
    format!("{properties:#?} {:?}", Encoding::for_label_no_replacement(label.as_bytes()))
}

#[expect(clippy::ptr_arg, reason = "the function inspects the variant of the `Cow`")]
fn borrows<T: ToOwned + ?Sized>(cow: &Cow<'_, T>) -> bool {
    matches!(cow, Cow::Borrowed(_))
}

/// Summarises a call with replacement. Returns the units read, whether that was all of the input,
/// the units written, and a record of the call.
fn replacing(
    (result, read, written, replaced): (CoderResult, usize, usize, bool),
) -> (usize, bool, usize, String) {
    (read, result == CoderResult::InputEmpty, written, format!("{result:?} {replaced}"))
}

/// Makes one call to the decoding method with this number. Returns the bytes read, whether that was
/// all of the input, and a record of the call.
fn decode(
    decoder: &mut Decoder,
    method: usize,
    src: &[u8],
    room: usize,
    last: bool,
) -> (usize, bool, String) {
    let (mut bytes, mut units) = (vec![0; room], vec![0; room]);
    let (mut filled, mut string) = ("-".repeat(room), String::with_capacity(room));
    let reporting = |(result, read, written): (DecoderResult, usize, usize)| {
        (read, result == DecoderResult::InputEmpty, written, format!("{result:?}"))
    };
    let (read, done, written, result) = match method {
        0 => replacing(decoder.decode_to_utf8(src, &mut bytes, last)),
        1 => replacing(decoder.decode_to_utf16(src, &mut units, last)),
        2 => replacing(decoder.decode_to_str(src, &mut filled, last)),
        3 => reporting(decoder.decode_to_utf8_without_replacement(src, &mut bytes, last)),
        4 => reporting(decoder.decode_to_utf16_without_replacement(src, &mut units, last)),
        5 => reporting(decoder.decode_to_str_without_replacement(src, &mut filled, last)),
        6 => {
            let (result, read, replaced) = decoder.decode_to_string(src, &mut string, last);
            replacing((result, read, 0, replaced))
        }
        _ => {
            let (result, read) =
                decoder.decode_to_string_without_replacement(src, &mut string, last);
            reporting((result, read, 0))
        }
    };
    let output = (&bytes[..written], &units[..written], &filled[..written], string);
    (read, done, format!("{read} {result} {output:?} {:?} {decoder:?}", decoder.encoding()))
}

pub fn decoding(name: &str, bytes: &[u8], chunking: &Chunking) -> Vec<String> {
    let encoding = Encoding::for_label(name.as_bytes()).unwrap();
    let (sniffed, removed) = (encoding.decode(bytes), encoding.decode_with_bom_removal(bytes));
    let plain = encoding.decode_without_bom_handling(bytes);
    let strict = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let borrowed = [&sniffed.0, &removed.0, &plain.0].into_iter().chain(&strict).map(borrows);
    let valid = [
        Encoding::utf8_valid_up_to,
        Encoding::ascii_valid_up_to,
        Encoding::iso_2022_jp_ascii_valid_up_to,
    ];
    let mut log = vec![
        format!("{sniffed:?} {removed:?} {plain:?} {strict:?} {:?}", Vec::from_iter(borrowed)),
        format!("{:?} {:?}", Encoding::for_bom(bytes), valid.map(|up_to| up_to(bytes))),
    ];
    let kinds = [
        Encoding::new_decoder,
        Encoding::new_decoder_with_bom_removal,
        Encoding::new_decoder_without_bom_handling,
    ];
    for (new, method) in kinds.into_iter().flat_map(|new| (0..8).map(move |method| (new, method))) {
        let mut decoder = new(encoding);
        let step = |at, end, room: Option<usize>, last| {
            let src = &bytes[at..end];
            let estimates = [
                decoder.max_utf8_buffer_length(src.len()),
                decoder.max_utf8_buffer_length_without_replacement(src.len()),
                decoder.max_utf16_buffer_length(src.len()),
                decoder.latin1_byte_compatible_up_to(src),
            ];
            let (read, done, record) =
                decode(&mut decoder, method, src, LEAST_ROOM + room.unwrap_or(200), last);
            log.push(format!("{estimates:?} {record}"));
            (read, done)
        };
        chunking.feed(bytes.len(), |at| at, step);
    }
    log
}

/// Like `decode`, for the encoding methods. Methods 0 and 1 take `units`, and the others take
/// `text`.
fn encode(
    encoder: &mut Encoder,
    method: usize,
    (units, text): (&[u16], &str),
    room: usize,
    last: bool,
) -> (usize, bool, String) {
    let (mut bytes, mut vec) = (vec![0; room], Vec::with_capacity(room));
    let reporting = |(result, read, written): (EncoderResult, usize, usize)| {
        (read, result == EncoderResult::InputEmpty, written, format!("{result:?}"))
    };
    let (read, done, written, result) = match method {
        0 => replacing(encoder.encode_from_utf16(units, &mut bytes, last)),
        1 => reporting(encoder.encode_from_utf16_without_replacement(units, &mut bytes, last)),
        2 => replacing(encoder.encode_from_utf8(text, &mut bytes, last)),
        3 => reporting(encoder.encode_from_utf8_without_replacement(text, &mut bytes, last)),
        4 => {
            let (result, read, replaced) = encoder.encode_from_utf8_to_vec(text, &mut vec, last);
            replacing((result, read, 0, replaced))
        }
        _ => {
            let (result, read) =
                encoder.encode_from_utf8_to_vec_without_replacement(text, &mut vec, last);
            reporting((result, read, 0))
        }
    };
    let state = (encoder.encoding(), encoder.has_pending_state());
    (read, done, format!("{read} {result} {:?} {vec:?} {state:?} {encoder:?}", &bytes[..written]))
}

pub fn encoding(name: &str, units: &[u16], chunking: &Chunking) -> Vec<String> {
    let (encoding, text) =
        (Encoding::for_label(name.as_bytes()).unwrap(), String::from_utf16_lossy(units));
    let whole = encoding.encode(&text);
    let mut log = vec![format!("{whole:?} {}", borrows(&whole.0))];
    for method in 0..6 {
        let (mut encoder, is_wide) = (encoding.new_encoder(), method < 2);
        let step = |at, end, room: Option<usize>, last| {
            let estimates = [
                encoder.max_buffer_length_from_utf8_if_no_unmappables(end - at),
                encoder.max_buffer_length_from_utf8_without_replacement(end - at),
                encoder.max_buffer_length_from_utf16_if_no_unmappables(end - at),
                encoder.max_buffer_length_from_utf16_without_replacement(end - at),
            ];
            let src = if is_wide { (&units[at..end], "") } else { (&[][..], &text[at..end]) };
            let (read, done, record) =
                encode(&mut encoder, method, src, LEAST_ROOM + room.unwrap_or(200), last);
            log.push(format!("{estimates:?} {record}"));
            (read, done)
        };
        let snap = |at| (at..).find(|&at| is_wide || text.is_char_boundary(at)).unwrap();
        chunking.feed(if is_wide { units.len() } else { text.len() }, snap, step);
    }
    log
}
