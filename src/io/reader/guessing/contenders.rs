//! Finds how far several encodings read some bytes alike.
//!
//! They read alike while each token has the same length and the same text in all of them. That does
//! not depend on where the chunks end. Comparing whole runs, and skipping bytes that are the same
//! character in all, only find the same place sooner.

use std::vec::Vec;

use crate::decoder::TextBuffer;
use crate::format::MAX_LEN;
use crate::io::reader::options::Options;
use crate::run::{ByteSet, len_before_byte};
use crate::stream::{Carry, OnError, Stop, Token};
use crate::{Decoder, Encoding, FSS_UTF, Format, UTF_8, UTF_EBCDIC, UTFE};

/// The most bytes that are compared as one run, and the fewest for which that pays.
const LONGEST_RUN: usize = 2048;
const SHORTEST_RUN: usize = 16;

/// An encoding that is still possible, with its state at the end of the bytes compared so far.
pub(super) struct Contender {
    pub(super) encoding: &'static Encoding,
    /// It holds no part of a token. UTF-8 has the decoder of FSS-UTF, whose state can be copied.
    pub(super) decoder: Decoder,
    nel_as_lf: bool,
}

/// What the reader would deliver for a token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Delivered {
    Character(u32),
    Nothing,
    Replacement,
    /// Malformed UTF-8, which passes through.
    Unchanged,
}

impl Clone for Contender {
    #[inline]
    fn clone(&self) -> Contender {
        Contender { decoder: self.decoder.at_boundary(), ..*self }
    }
}

impl Contender {
    /// `encoding` must be UTF-8 or an added encoding.
    #[inline]
    pub(super) fn new(encoding: &'static Encoding, options: &Options) -> Contender {
        if encoding == UTF_8 {
            let decoder = FSS_UTF.new_decoder_without_bom_handling();
            return Contender { encoding, decoder, nel_as_lf: false };
        }
        let decoder = encoding.new_decoder_without_bom_handling().with(options.decode_options);
        Contender { encoding, decoder, nel_as_lf: options.reads_nel_as_lf(encoding) }
    }

    /// A decoder that goes on from here, or `None` for UTF-8, which passes through.
    #[inline]
    pub(super) fn new_decoder(&self) -> Option<Decoder> {
        (self.encoding != UTF_8).then(|| self.decoder.at_boundary())
    }

    /// Whether it delivers valid UTF-8 as it is.
    #[inline]
    pub(super) fn copies_utf8(&self) -> bool {
        self.decoder.copies_utf8() && !self.nel_as_lf
    }

    /// Reads one token, unless that needs more bytes.
    #[inline]
    fn token(&mut self, bytes: &[u8], last: bool) -> Option<(Delivered, usize)> {
        let (token, len) = self.decoder.scan(bytes, last)?;
        let delivered = match token {
            Token::Character(0x85) if self.nel_as_lf => Delivered::Character('\n'.into()),
            Token::Character(value) => Delivered::Character(value),
            Token::Shift => Delivered::Nothing,
            Token::Malformed(_) if self.encoding == UTF_8 => Delivered::Unchanged,
            Token::Malformed(_) => Delivered::Replacement,
        };
        Some((delivered, len))
    }

    /// Decodes the whole tokens of `bytes` and returns their length, unless one is malformed.
    #[inline]
    fn run(&mut self, bytes: &[u8], text: &mut RunText) -> Option<usize> {
        let outcome = text.decode(&mut self.decoder, bytes, false, OnError::Report);
        if self.nel_as_lf {
            text.replace_nel();
        }
        (outcome.stop == Stop::InputEmpty)
            .then(|| bytes.len() - self.decoder.replace_held(Carry::default()).len())
    }
}

/// Room for the text of a run.
type RunText = TextBuffer<[u8; 3 * LONGEST_RUN + 4]>;

/// The bytes that are one character by themselves, the same in all `encodings`, outside any shift.
#[inline]
pub(super) fn plain_bytes(
    encodings: impl Iterator<Item = &'static Encoding>,
    options: &Options,
) -> ByteSet {
    let unshifted = Vec::from_iter(encodings.map(|it| Contender::new(it, options)));
    ByteSet::of(|byte| {
        let mut characters = unshifted.iter().cloned().map(|mut contender| {
            contender.token(&[byte], false).filter(|_| contender.decoder.is_unshifted())
        });
        let first = characters.next().flatten();
        matches!(first, Some((Delivered::Character(_), _))) && characters.all(|it| it == first)
    })
}

/// The length of the start of some bytes that the contenders read alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Agreement {
    pub(super) len: usize,
    /// Whether they differ on the next token. If not, they need more bytes.
    pub(super) differ: bool,
}

/// Moves the contenders past the start of `bytes` that they read alike.
#[inline]
pub(super) fn compare(
    contenders: &mut Vec<Contender>,
    plain: &ByteSet,
    bytes: &[u8],
    last: bool,
) -> Agreement {
    let mut texts = None;
    // Most encodings differ on the first token, so that comes before the first run.
    let (mut len, mut run_len, mut trial) = (0, SHORTEST_RUN - 1, Vec::new());
    loop {
        len += plain_len(contenders, plain, &bytes[len..]);
        let rest = &bytes[len..];
        if rest.is_empty() {
            return Agreement { len, differ: false };
        }
        // A step counts only if all agree on it, so take it with copies.
        trial.clone_from(contenders);
        if run_len >= SHORTEST_RUN {
            let texts = texts.get_or_insert_with(|| [(); 2].map(|()| RunText::new([0; _])));
            let Some(agreed @ 1..) = run(&mut trial, &rest[..rest.len().min(run_len)], texts)
            else {
                run_len /= 8;
                continue;
            };
            (len, run_len) = (len + agreed, LONGEST_RUN.min(2 * run_len));
        } else {
            let mut needs_more = false;
            let tokens = trial.iter_mut().map(|contender| contender.token(rest, last));
            let Some(Some((_, agreed))) =
                all_equal(tokens.inspect(|it| needs_more |= it.is_none()))
            else {
                return Agreement { len, differ: !needs_more };
            };
            (len, run_len) = (len + agreed, run_len + 1);
        }
        std::mem::swap(contenders, &mut trial);
    }
}

/// How many of `bytes` the contenders read alike with no change to their state.
#[inline]
fn plain_len(contenders: &[Contender], plain: &ByteSet, bytes: &[u8]) -> usize {
    if contenders.iter().all(|it| it.encoding == UTF_EBCDIC || it.encoding == UTFE) {
        return len_before_surrogate(bytes);
    }
    let are_unshifted = contenders.iter().all(|contender| contender.decoder.is_unshifted());
    if are_unshifted { plain.len_in(bytes) } else { 0 }
}

/// The length of some whole tokens of UTF-EBCDIC that come before any surrogate. UTFE differs only at
/// those, so most UTF-EBCDIC stays in a contest with it to the end.
#[inline]
fn len_before_surrogate(bytes: &[u8]) -> usize {
    const LEAD: u8 = 0xDD;
    const CHUNK: usize = 128;
    let is_surrogate = |lead: u8, trail: u8| (lead == LEAD) & matches!(trail, 0x65 | 0x66);
    let mut len = len_before_byte(bytes, LEAD);
    // With no exit in it, the test of a chunk compiles to vector code.
    while let Some(chunk) = bytes[len..].first_chunk::<{ CHUNK + 1 }>()
        && !(0..CHUNK).fold(false, |any, at| any | is_surrogate(chunk[at], chunk[at + 1]))
    {
        len += CHUNK;
    }
    // The last token may be truncated, so it is left out.
    let starts_token = |&at: &usize| Format::UtfEbcdic.next_boundary(&bytes[at..=at]).is_some();
    (len.saturating_sub(MAX_LEN)..len).rev().find(starts_token).unwrap_or(0)
}

/// The length of the whole tokens of `bytes`, if they are the same valid text in all `contenders`.
#[inline]
fn run(
    contenders: &mut [Contender],
    bytes: &[u8],
    [text, other]: &mut [RunText; 2],
) -> Option<usize> {
    let (first, others) = contenders.split_first_mut()?;
    let len = first.run(bytes, text)?;
    let agrees =
        |it: &mut Contender| it.run(bytes, other) == Some(len) && other.bytes() == text.bytes();
    others.iter_mut().all(agrees).then_some(len)
}

/// Takes all of `items`, and returns the first if they are equal.
#[inline]
fn all_equal<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    (items.filter(|item| *item != first).count() == 0).then_some(first)
}
