//! The decoding loop, which handles every malformed sequence and the ends of both buffers.

use super::{Carry, Malformed, OnError, Outcome, Stop};
use crate::format::MalformedKind;
use crate::run::{Runner, Text};

/// What some bytes of a stream amount to.
#[derive(Clone, Copy)]
pub(crate) enum Token {
    /// A Unicode scalar value.
    Character(u32),
    /// A change of the scanner's state, and no text.
    Shift,
    Malformed(MalformedKind),
}

impl Token {
    /// A malformed sequence that has no more specific kind.
    pub(crate) const INVALID: Token = Token::Malformed(MalformedKind::Other);
}

/// The grammar of an encoding, with whatever state it needs.
pub(crate) trait Scanner: Copy {
    /// The token at the start of `bytes`, which is not empty, and its length of 1 to 8.
    ///
    /// `None` asks for more bytes. That is not allowed if there are 8 or more, or if `last` is set.
    /// If the bytes then turn out to start with a malformed sequence, at most 3 of those that the
    /// scanner had already seen may lie beyond it.
    fn scan(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)>;

    /// Does quickly what `scan` would do for some valid start of `src`, which may be empty.
    /// Returns the units read and written.
    fn run<T: Text>(
        &mut self,
        runner: &mut Runner,
        src: &[u8],
        dst: &mut [T::Unit],
    ) -> (usize, usize);
}

/// Decodes `carry` and then `src` into `dst`.
#[inline(always)]
pub(crate) fn decode<S: Scanner, T: Text>(
    scanner: &mut S,
    carry: &mut Carry,
    src: &[u8],
    dst: &mut [T::Unit],
    last: bool,
    on_error: OnError,
) -> Outcome<Malformed> {
    let (mut runner, mut run) = (Runner::default(), (0, 0));
    if carry.is_empty() {
        run = scanner.run::<T>(&mut runner, src, dst);
        if run.0 == src.len() {
            return Outcome::new(Stop::InputEmpty, run.0, run.1);
        }
    }
    decode_rest::<S, T>(scanner, carry, (src, dst), (runner, run), last, on_error)
}

/// Goes on after the first run, with a token and a run in turn. It is not inlined, so that it costs
/// a short, valid field nothing.
#[inline(never)]
fn decode_rest<S: Scanner, T: Text>(
    scanner: &mut S,
    carry: &mut Carry,
    (src, dst): (&[u8], &mut [T::Unit]),
    (mut runner, (mut read, mut written)): (Runner, (usize, usize)),
    last: bool,
    on_error: OnError,
) -> Outcome<Malformed> {
    let mut replaced = false;
    let stop = loop {
        let joined;
        let bytes = if carry.is_empty() {
            &src[read..]
        } else {
            joined = carry.followed_by(&src[read..]);
            &joined
        };

        // The token counts only if its output fits, so scan with a copy.
        let mut scanned = *scanner;
        let Some((token, len)) = scanned.scan(bytes, last) else {
            *carry = Carry::default().followed_by(bytes);
            read = src.len();
            break Stop::InputEmpty;
        };
        // A reported error needs room too: callers write U+FFFD there without checking.
        let output = match token {
            Token::Character(value) => T::default().encode(value, &mut dst[written..]),
            Token::Shift => Some(0),
            Token::Malformed(_) => T::default().encode(0xFFFD, &mut dst[written..]),
        };
        let Some(output) = output else {
            break Stop::OutputFull;
        };
        *scanner = scanned;
        read += carry.advance(len);
        if let Token::Malformed(kind) = token {
            if on_error == OnError::Report {
                let (len, after) = (len as u8, carry.len() as u8);
                break Stop::Error(Malformed { kind, len, after });
            }
            replaced = true;
        }
        written += output;
        if carry.is_empty() {
            let run = scanner.run::<T>(&mut runner, &src[read..], &mut dst[written..]);
            (read, written) = (read + run.0, written + run.1);
            if read == src.len() {
                break Stop::InputEmpty;
            }
        }
    };
    Outcome { stop, read, written, replaced }
}
