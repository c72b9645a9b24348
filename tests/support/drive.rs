//! Runs the streaming API over a whole input, in the chunks that a test chooses. It checks each
//! call's contract: the call advances, writes whole characters, and never outgrows its estimate.

use std::borrow::BorrowMut;

use legacy_utf::{CoderResult, Decoder, DecoderResult, Encoder, EncoderResult, Encoding};

use super::reference::Item;

/// The sizes of the pieces of input and of the output buffers, each used in a cycle.
#[derive(Clone, Debug)]
pub struct Chunking {
    /// The last one is not 0.
    pub inputs: Vec<usize>,
    /// Room beyond the least that is promised to advance, or `None` for the estimate.
    pub outputs: Vec<Option<usize>>,
}

impl Chunking {
    pub fn whole() -> Chunking {
        Chunking { inputs: vec![usize::MAX], outputs: vec![None] }
    }

    /// One unit at a time with empty pieces between, into the least output.
    pub fn finest() -> Chunking {
        Chunking { inputs: vec![0, 1], outputs: vec![Some(0)] }
    }

    /// `whole`, `finest`, and a single chunk boundary at each offset into each kind of output.
    pub fn every(len: usize) -> impl Iterator<Item = Chunking> {
        let at = |at| {
            [None, Some(0)]
                .map(|room| Chunking { inputs: vec![at, usize::MAX], outputs: vec![room] })
        };
        [Chunking::whole(), Chunking::finest()].into_iter().chain((0..=len).flat_map(at))
    }

    /// Calls `step` with each start and end of input, the room, and `last`, until it has read all.
    /// `step` returns how much it read and whether that was all. `snap` may move a chunk boundary
    /// forward.
    pub fn feed(
        &self,
        len: usize,
        snap: impl Fn(usize) -> usize,
        mut step: impl FnMut(usize, usize, Option<usize>, bool) -> (usize, bool),
    ) {
        let (mut inputs, mut outputs) = (self.inputs.iter().cycle(), self.outputs.iter().cycle());
        let mut at = 0;
        loop {
            let wanted = *inputs.next().unwrap();
            // A piece that ends exactly at the end leaves `last` to an empty one.
            let (end, last) = (snap(at + wanted.min(len - at)), wanted > len - at);
            loop {
                let (read, done) = step(at, end, *outputs.next().unwrap(), last);
                at += read;
                if done {
                    break;
                }
            }
            assert_eq!(at, end, "InputEmpty with input left");
            if last {
                return;
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Utf8,
    Utf16,
}

pub const FORMS: [Form; 2] = [Form::Utf8, Form::Utf16];

/// What a decoder writes into. Each has methods of its own, and may have a shortcut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Slice(Form),
    String,
    Str,
}

pub const OUTPUTS: [Output; 4] =
    [Output::Slice(Form::Utf8), Output::Slice(Form::Utf16), Output::String, Output::Str];

impl From<Form> for Output {
    fn from(form: Form) -> Output {
        Output::Slice(form)
    }
}

/// What a decoder does with a BOM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BomMode {
    Ignore,
    Remove,
    Sniff,
}

pub const BOM_MODES: [BomMode; 3] = [BomMode::Ignore, BomMode::Remove, BomMode::Sniff];

impl BomMode {
    pub fn decoder(self, encoding: &'static Encoding) -> Decoder {
        match self {
            BomMode::Ignore => encoding.new_decoder_without_bom_handling(),
            BomMode::Remove => encoding.new_decoder_with_bom_removal(),
            BomMode::Sniff => encoding.new_decoder(),
        }
    }
}

fn check_full(room: Option<usize>, read: usize, written: usize) {
    assert!(room.is_some(), "OutputFull in a buffer of the estimated size");
    assert!(read + written > 0, "no progress");
}

/// The length of an output that has `room` units more than the least, or else is `estimate` long.
fn output_len(output: Output, room: Option<usize>, estimate: Option<usize>) -> usize {
    let least = if output == Output::Slice(Form::Utf16) { 2 } else { 4 };
    room.map_or(estimate.unwrap(), |room| room + least)
}

/// The text that `decode` appends to a `String` with `len` bytes of spare capacity. The string must
/// stay valid, and keep its earlier text and its capacity.
fn appended(len: usize, decode: impl FnOnce(&mut String)) -> String {
    let mut dst = String::with_capacity("é".len() + len);
    dst.push('é');
    let capacity = dst.capacity();
    decode(&mut dst);
    assert_eq!(dst.capacity(), capacity);
    str::from_utf8(dst.as_bytes()).unwrap().strip_prefix('é').unwrap().into()
}

/// The text that `decode` says it wrote into a `str` of `len` bytes, all of which must stay valid.
fn overwritten(len: usize, decode: impl FnOnce(&mut str) -> usize) -> String {
    let mut dst = "語".repeat(len / 3) + &"-".repeat(len % 3);
    let written = decode(&mut dst);
    str::from_utf8(dst.as_bytes()).unwrap()[..written].into()
}

/// Decodes without replacement.
pub fn decode(
    mut decoder: impl BorrowMut<Decoder>,
    bytes: &[u8],
    output: impl Into<Output>,
    chunking: &Chunking,
) -> Vec<Item> {
    let (decoder, output, mut items) = (decoder.borrow_mut(), output.into(), Vec::new());
    chunking.feed(
        bytes.len(),
        |at| at,
        |at, end, room, last| {
            let src = &bytes[at..end];
            let estimate = match output {
                Output::Slice(Form::Utf16) => decoder.max_utf16_buffer_length(src.len()),
                _ => decoder.max_utf8_buffer_length_without_replacement(src.len()),
            };
            let len = output_len(output, room, estimate);
            let (mut result, mut read, mut written) = (DecoderResult::InputEmpty, 0, 0);
            let text = match output {
                Output::Slice(Form::Utf8) => {
                    let mut dst = vec![0xFF; len];
                    (result, read, written) =
                        decoder.decode_to_utf8_without_replacement(src, &mut dst, last);
                    String::from_utf8(dst[..written].to_vec()).unwrap()
                }
                Output::Slice(Form::Utf16) => {
                    let mut dst = vec![0xDC00; len];
                    (result, read, written) =
                        decoder.decode_to_utf16_without_replacement(src, &mut dst, last);
                    String::from_utf16(&dst[..written]).unwrap()
                }
                Output::String => appended(len, |dst| {
                    (result, read) = decoder.decode_to_string_without_replacement(src, dst, last);
                }),
                Output::Str => overwritten(len, |dst| {
                    (result, read, written) =
                        decoder.decode_to_str_without_replacement(src, dst, last);
                    written
                }),
            };
            items.extend(text.chars().map(Item::Char));
            match result {
                DecoderResult::InputEmpty => {}
                DecoderResult::OutputFull => check_full(room, read, text.len()),
                DecoderResult::Malformed(len, after) => {
                    assert!((1..=7).contains(&len) && after <= 3, "Malformed({len}, {after})");
                    let len = usize::from(len);
                    items.push(Item::Error { at: at + read - usize::from(after) - len, len });
                }
            }
            (read, result == DecoderResult::InputEmpty)
        },
    );
    items
}

/// Decodes with replacement. Returns the text, and whether anything was replaced.
pub fn decode_lossy(
    mut decoder: impl BorrowMut<Decoder>,
    bytes: &[u8],
    output: impl Into<Output>,
    chunking: &Chunking,
) -> (String, bool) {
    let (decoder, output) = (decoder.borrow_mut(), output.into());
    let (mut all, mut any) = (String::new(), false);
    chunking.feed(
        bytes.len(),
        |at| at,
        |at, end, room, last| {
            let src = &bytes[at..end];
            let estimate = match output {
                Output::Slice(Form::Utf16) => decoder.max_utf16_buffer_length(src.len()),
                _ => decoder.max_utf8_buffer_length(src.len()),
            };
            let len = output_len(output, room, estimate);
            let (mut result, mut read, mut written, mut replaced) =
                (CoderResult::InputEmpty, 0, 0, false);
            let text = match output {
                Output::Slice(Form::Utf8) => {
                    let mut dst = vec![0xFF; len];
                    (result, read, written, replaced) = decoder.decode_to_utf8(src, &mut dst, last);
                    String::from_utf8(dst[..written].to_vec()).unwrap()
                }
                Output::Slice(Form::Utf16) => {
                    let mut dst = vec![0xDC00; len];
                    (result, read, written, replaced) =
                        decoder.decode_to_utf16(src, &mut dst, last);
                    String::from_utf16(&dst[..written]).unwrap()
                }
                Output::String => appended(len, |dst| {
                    (result, read, replaced) = decoder.decode_to_string(src, dst, last);
                }),
                Output::Str => overwritten(len, |dst| {
                    (result, read, written, replaced) = decoder.decode_to_str(src, dst, last);
                    written
                }),
            };
            if result == CoderResult::OutputFull {
                check_full(room, read, text.len());
            }
            all += &text;
            any |= replaced;
            (read, result == CoderResult::InputEmpty)
        },
    );
    (all, any)
}

/// The least output with which the docs promise that an encoder advances.
fn least_output(encoder: &Encoder, replaces: bool) -> usize {
    match encoder.encoding().name() {
        "CESU-8" | "MUTF-8" => 6,
        "UTFE" => 8,
        _ if encoder.encoding().can_encode_everything() => 5,
        _ if encoder.encoding().is_single_byte() => {
            if replaces {
                10
            } else {
                1
            }
        }
        _ => 15,
    }
}

/// One piece of an encoder's input.
enum Piece<'a> {
    Utf8(&'a str),
    Utf16(&'a [u16]),
}

/// As `Chunking::feed`, between the characters of `units`, which for `Form::Utf8` are first made valid.
fn feed_text(
    units: &[u16],
    form: Form,
    chunking: &Chunking,
    mut step: impl FnMut(Piece<'_>, Option<usize>, bool) -> (usize, bool),
) {
    let text = String::from_utf16_lossy(units);
    let len = if form == Form::Utf8 { text.len() } else { units.len() };
    let is_boundary = |&at: &usize| match form {
        Form::Utf8 => text.is_char_boundary(at),
        Form::Utf16 => {
            !matches!(units[at.saturating_sub(1)..], [0xD800..=0xDBFF, 0xDC00..=0xDFFF, ..])
                || at == 0
        }
    };
    let piece = |at, end| match form {
        Form::Utf8 => Piece::Utf8(&text[at..end]),
        Form::Utf16 => Piece::Utf16(&units[at..end]),
    };
    let snap = |at| (at..).find(is_boundary).unwrap();
    chunking.feed(len, snap, |at, end, room, last| step(piece(at, end), room, last));
}

/// Encodes `units`, all of which must be mappable.
pub fn encode(encoder: Encoder, units: &[u16], form: Form, chunking: &Chunking) -> Vec<u8> {
    encode_reporting(encoder, units, form, chunking, |character| {
        panic!("{character:?} is unmappable")
    })
}

/// Encodes without replacement, and appends what `stand_in` gives for each unmappable character.
pub fn encode_reporting(
    mut encoder: Encoder,
    units: &[u16],
    form: Form,
    chunking: &Chunking,
    stand_in: impl Fn(char) -> Vec<u8>,
) -> Vec<u8> {
    let (least, mut bytes) = (least_output(&encoder, false), Vec::new());
    feed_text(units, form, chunking, |piece, room, last| {
        let estimate = match piece {
            Piece::Utf8(src) => encoder.max_buffer_length_from_utf8_without_replacement(src.len()),
            Piece::Utf16(src) => {
                encoder.max_buffer_length_from_utf16_without_replacement(src.len())
            }
        };
        let mut dst = vec![0xFF; room.map_or(estimate.unwrap(), |room| room + least)];
        let (result, read, written) = match piece {
            Piece::Utf8(src) => encoder.encode_from_utf8_without_replacement(src, &mut dst, last),
            Piece::Utf16(src) => encoder.encode_from_utf16_without_replacement(src, &mut dst, last),
        };
        bytes.extend(&dst[..written]);
        match result {
            EncoderResult::InputEmpty => {}
            EncoderResult::OutputFull => check_full(room, read, written),
            EncoderResult::Unmappable(character) => bytes.extend(stand_in(character)),
        }
        (read, result == EncoderResult::InputEmpty)
    });
    assert!(!encoder.has_pending_state());
    bytes
}

/// Encodes with replacement.
pub fn encode_replacing(
    mut encoder: Encoder,
    units: &[u16],
    form: Form,
    chunking: &Chunking,
) -> Vec<u8> {
    let (least, mut bytes) = (least_output(&encoder, true), Vec::new());
    feed_text(units, form, chunking, |piece, room, last| {
        let estimate = match piece {
            Piece::Utf8(src) => encoder.max_buffer_length_from_utf8_if_no_unmappables(src.len()),
            Piece::Utf16(src) => encoder.max_buffer_length_from_utf16_if_no_unmappables(src.len()),
        };
        let mut dst = vec![0xFF; room.map_or(estimate.unwrap(), |room| room + least)];
        let (result, read, written, replaced) = match piece {
            Piece::Utf8(src) => encoder.encode_from_utf8(src, &mut dst, last),
            Piece::Utf16(src) => encoder.encode_from_utf16(src, &mut dst, last),
        };
        bytes.extend(&dst[..written]);
        if result == CoderResult::OutputFull && !replaced {
            check_full(room, read, written);
        }
        (read, result == CoderResult::InputEmpty)
    });
    assert!(!encoder.has_pending_state());
    bytes
}
