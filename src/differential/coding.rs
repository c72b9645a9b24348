//! Runs the crate's encoder and decoder, for the encodings whose layout the generator does not
//! know.

use std::ops::Range;
use std::string::String;
use std::vec::Vec;

use super::piece::Piece;
use crate::{DecoderResult, Encoder, EncoderResult, Encoding, UTF_16BE, UTF_16LE};

/// The bytes of `pieces`, and the offset at which each piece starts, or `None` if a character is
/// unmappable.
///
/// Each run of characters is a finished stream, with the bytes that `EncodeWriter` gives. So a
/// fragment is always read in the initial state.
pub(super) fn encode(
    encoding: &'static Encoding,
    pieces: &[Piece],
) -> Option<(Vec<u8>, Vec<usize>)> {
    let (mut bytes, mut starts) = (Vec::new(), Vec::with_capacity(pieces.len()));
    for run in pieces.chunk_by(|left, right| left.as_char().and(right.as_char()).is_some()) {
        let mut encoder = encoding.new_encoder();
        for (index, piece) in run.iter().enumerate() {
            starts.push(bytes.len());
            match *piece {
                Piece::Char(character) if [UTF_16LE, UTF_16BE].contains(&encoding) => {
                    let mut field = [0; 4];
                    let field = &mut field[..2 * character.len_utf16()];
                    let _ = encoding.encode_field(character.encode_utf8(&mut [0; 4]), field);
                    bytes.extend_from_slice(field);
                }
                Piece::Char(character) => {
                    append(&mut encoder, character, index + 1 == run.len(), &mut bytes)?;
                }
                Piece::Fragment(fragment) => bytes.extend_from_slice(&fragment.bytes),
                _ => unreachable!("the other pieces belong to a layout"),
            }
        }
    }
    Some((bytes, starts))
}

/// The finished stream of `text`, or `None` if a character is unmappable.
pub(super) fn encode_text(encoding: &'static Encoding, text: &str) -> Option<Vec<u8>> {
    Some(encode(encoding, &Vec::from_iter(text.chars().map(Piece::Char)))?.0)
}

/// Appends the bytes for `character`, or returns `None` if it is unmappable.
pub(super) fn append(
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
pub(super) fn decode(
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
