//! X11's extended segments. A segment consists of `ESC % / F`, two bytes of length, the name of an
//! encoding, STX, and the text.

use encoding_rs::{DecoderResult, Encoding};

use crate::iso_2022::escape::EscapeSequence;
use crate::stream::{Carry, Token};

/// The size of the header, which is the escape sequence and the two bytes of length.
const HEADER_LEN: usize = 6;
const START_OF_TEXT: u8 = 0x02;

#[derive(Clone, Copy)]
pub(super) struct Segment {
    entry: EscapeSequence,
    /// How many bytes of the segment have not been read yet.
    remaining: u16,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    /// The name that has been read so far, in lower case. It is `None` once the name is longer than
    /// any known name.
    Name(Option<Carry>),
    /// A part of ISO 8859. A byte below `A0` decodes to the code point with the same value.
    Iso8859(&'static Encoding),
    Other(&'static Encoding),
    /// A few Big5 sequences decode to two characters. The next byte is the second byte of such a
    /// sequence, and decodes to this combining mark.
    Mark(char),
    Unknown,
}

pub(super) enum Header {
    Complete(Segment),
    /// No length follows, so the escape sequence starts some other private coding system.
    NoLength,
    /// The segment is empty, or the stream ends before its first byte of content.
    Truncated,
    Incomplete,
}

fn content(name: &[u8]) -> Content {
    let known = match name {
        b"big5-0" | b"big5hkscs-0" => Some(encoding_rs::BIG5),
        b"gbk-0" => Some(encoding_rs::GBK),
        b"koi8-r" | b"koi8-u" => Encoding::for_label(name),
        b"iso8859-16" => return Content::Iso8859(encoding_rs::ISO_8859_16),
        _ if name.starts_with(b"iso8859-") && name.last().is_some_and(u8::is_ascii_digit) => {
            return Encoding::for_label(name).map_or(Content::Unknown, Content::Iso8859);
        }
        _ => match name.strip_prefix(b"microsoft-") {
            Some(label @ [b'c', b'p', b'1', b'2', b'5', _]) => Encoding::for_label(label),
            _ => None,
        },
    };
    known.map_or(Content::Unknown, Content::Other)
}

impl Segment {
    /// Parses the header at the start of `bytes`. Also returns the number of bytes consumed.
    pub(super) fn header(bytes: &[u8], last: bool) -> (Header, usize) {
        let (escape, rest) = bytes.split_at(HEADER_LEN - 2);
        match *rest {
            [0..0x80, ..] | [_, 0..0x80, ..] => (Header::NoLength, escape.len()),
            [0x80, 0x80, ..] => (Header::Truncated, HEADER_LEN),
            [high, low, _, ..] => {
                let remaining = u16::from(high & 0x7F) << 7 | u16::from(low & 0x7F);
                // Final bytes from `5` on are reserved for segments that have no name.
                let content = match escape[3] {
                    ..=b'4' => Content::Name(Some(Carry::default())),
                    _ => Content::Unknown,
                };
                (
                    Header::Complete(Segment {
                        entry: EscapeSequence::new(escape),
                        remaining,
                        content,
                    }),
                    HEADER_LEN,
                )
            }
            _ if last => (Header::Truncated, bytes.len()),
            _ => (Header::Incomplete, 0),
        }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.remaining == 0
    }

    /// If the encoding is unknown, returns the escape sequence that began the segment.
    pub(super) fn unknown(&self) -> Option<EscapeSequence> {
        matches!(self.content, Content::Unknown | Content::Name(_)).then_some(self.entry)
    }

    /// Implements [`Scanner::scan`](crate::stream::Scanner::scan) inside the segment.
    pub(super) fn scan(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)> {
        let last = last || bytes.len() >= self.remaining.into();
        let bytes = &bytes[..bytes.len().min(self.remaining.into())];
        let (token, len) = match (self.content, bytes[0]) {
            (Content::Name(name), START_OF_TEXT) => {
                self.content = name.map_or(Content::Unknown, |name| content(&name));
                (Token::Shift, 1)
            }
            // If the name has no terminator, its bytes may really have been text. Report an error,
            // so that they are not dropped silently.
            (Content::Name(_), _) if bytes.len() == 1 => last.then_some((Token::INVALID, 1))?,
            (Content::Name(name), byte) => {
                let longer = |name: Carry| {
                    Some(name.followed_by(&[byte.to_ascii_lowercase()]))
                        .filter(|longer| longer.len() > name.len())
                };
                self.content = Content::Name(name.and_then(longer));
                (Token::Shift, 1)
            }
            (Content::Unknown, _) => (Token::INVALID, 1),
            (Content::Mark(mark), _) => {
                self.content = Content::Other(encoding_rs::BIG5);
                (Token::Character(mark.into()), 1)
            }
            (Content::Iso8859(_), byte @ ..0xA0) | (Content::Other(_), byte @ ..0x80) => {
                (Token::Character(byte.into()), 1)
            }
            (Content::Iso8859(encoding) | Content::Other(encoding), _) => {
                self.character(encoding, bytes, last)?
            }
        };
        self.remaining -= len as u16;
        Some((token, len))
    }

    /// Scans the non-ASCII character of one or two bytes at the start of `bytes`.
    fn character(
        &mut self,
        encoding: &'static Encoding,
        bytes: &[u8],
        last: bool,
    ) -> Option<(Token, usize)> {
        let (mut decoder, mut utf8) = (encoding.new_decoder_without_bom_handling(), [0; 16]);
        for (len, &byte) in (1..=2).zip(bytes) {
            let (result, _, written) =
                decoder.decode_to_utf8_without_replacement(&[byte], &mut utf8, false);
            let mut characters = str::from_utf8(&utf8[..written]).unwrap_or_default().chars();
            match (characters.next(), characters.next()) {
                (Some(first), Some(mark)) => {
                    self.content = Content::Mark(mark);
                    return Some((Token::Character(first.into()), 1));
                }
                (Some(character), None) => return Some((Token::Character(character.into()), len)),
                // An ASCII byte after a lead byte is not part of the error, and is read again.
                _ if len == 2 && byte < 0x80 => return Some((Token::INVALID, 1)),
                _ if len == 2 || result != DecoderResult::InputEmpty => {
                    return Some((Token::INVALID, len));
                }
                _ => {}
            }
        }
        last.then_some((Token::INVALID, 1))
    }
}
