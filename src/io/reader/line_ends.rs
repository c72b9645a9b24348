//! Where the reader turns NEL into a line feed.
//!
//! The definition is to replace U+0085 in the decoded text. That moves every line, and takes each
//! line end off the kernels' path for ASCII. In EBCDIC both line ends are single bytes that are never
//! part of another sequence, so changing the byte before decoding gives the same text for less. The
//! double-byte pages are the exception: a line end may be malformed there, and its error must show
//! the source's byte.

use crate::Encoding;
use crate::encoding::Codec;
use crate::stream::Token;

/// EBCDIC's two line ends, of which an encoding reads one as NEL and the other as a line feed.
const LINE_ENDS: [u8; 2] = [0x15, 0x25];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Nel {
    Kept,
    ReplacedInText,
    /// Both line ends in the source become this one.
    ReplacedInSource {
        line_feed: u8,
    },
}

impl Nel {
    /// How to replace NEL in `encoding`.
    pub(super) fn replaced_in(encoding: &'static Encoding) -> Nel {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let is_line_feed =
            |&byte: &u8| matches!(decoder.scan(&[byte], true), Some((Token::Character(0x0A), _)));
        match (&encoding.codec, LINE_ENDS.into_iter().find(is_line_feed)) {
            (Codec::Stateless(..), Some(line_feed)) => Nel::ReplacedInSource { line_feed },
            _ => Nel::ReplacedInText,
        }
    }
}

pub(super) fn unify(source: &mut [u8], line_feed: u8) {
    let nel = LINE_ENDS[0] ^ LINE_ENDS[1] ^ line_feed;
    // With no branch in it, this loop compiles to vector code.
    source.iter_mut().for_each(|byte| *byte = if *byte == nel { line_feed } else { *byte });
}
