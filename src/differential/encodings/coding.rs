//! Runs the crate's encoder and decoder, for the encodings whose layout the generator does not
//! know.

use std::ops::Range;
use std::string::String;
use std::vec::Vec;

use crate::{DecoderResult, Encoder, EncoderResult, Encoding};

/// Appends the finished stream that `EncodeWriter` gives for `text`, and passes the offset at which
/// each character starts to `visit`. Returns `None` if a character is unmappable.
pub(crate) fn append_stream(
    encoding: &'static Encoding,
    text: impl Iterator<Item = char>,
    bytes: &mut Vec<u8>,
    mut visit: impl FnMut(usize),
) -> Option<()> {
    let (mut encoder, mut text) = (encoding.new_encoder(), text.peekable());
    while let Some(character) = text.next() {
        visit(bytes.len());
        if encoding.is_utf_16() {
            let mut field = [0; 4];
            let field = &mut field[..2 * character.len_utf16()];
            let _ = encoding.encode_field(character.encode_utf8(&mut [0; 4]), field);
            bytes.extend_from_slice(field);
        } else {
            append(&mut encoder, character, text.peek().is_none(), bytes)?;
        }
    }
    Some(())
}

/// The finished stream of `text`, or `None` if a character is unmappable.
pub(crate) fn encode_text(encoding: &'static Encoding, text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    append_stream(encoding, text.chars(), &mut bytes, |_| {}).map(|()| bytes)
}

/// Appends the bytes for `character`, or returns `None` if it is unmappable.
pub(crate) fn append(
    encoder: &mut Encoder,
    character: char,
    last: bool,
    bytes: &mut Vec<u8>,
) -> Option<()> {
    let (mut utf8, mut buffer) = ([0; 4], [0; 32]);
    let text = character.encode_utf8(&mut utf8);
    let (result, _, len) = encoder.encode_from_utf8_without_replacement(text, &mut buffer, last);
    (result == EncoderResult::InputEmpty).then(|| bytes.extend_from_slice(&buffer[..len]))
}

/// The text of `bytes`, with U+FFFD for each malformed sequence, and where those sequences are.
/// Without `last`, a truncated sequence at the end is in neither.
pub(crate) fn decode(
    encoding: &'static Encoding,
    bytes: &[u8],
    last: bool,
) -> (String, Vec<Range<usize>>) {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut errors, mut at) = (String::new(), Vec::new(), 0);
    let mut buffer = [0; 256];
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(&bytes[at..], &mut buffer, last);
        text += str::from_utf8(&buffer[..written]).expect("a decoder writes whole characters");
        at += read;
        match result {
            DecoderResult::InputEmpty => return (text, errors),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(len, read_after) => {
                let end = at - usize::from(read_after);
                errors.push(end - usize::from(len)..end);
                text.push(char::REPLACEMENT_CHARACTER);
            }
        }
    }
}
