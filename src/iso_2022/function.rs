//! The function that each escape sequence stands for (clauses 9, 14 and 15).

use super::escape::{ENTER_UTF_1, ESC, MOST_INTERMEDIATES};
use super::sets::{Set, Size};

/// The coding system of a part of the stream (clause 15.4).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum System {
    Utf1,
    Utf8,
    Unknown,
}

/// The code elements that hold graphic sets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Element {
    G0,
    G1,
    G2,
    G3,
}

#[derive(Clone, Copy)]
pub(super) enum Function {
    Designate(Element, Set),
    /// Invokes an element into GL, the bytes `20` to `7F`.
    LockLeft(Element),
    /// Invokes an element into GR, the bytes `A0` to `FF`.
    LockRight(Element),
    SingleShift(Element),
    /// Enters another coding system. `returns` says whether the standard return leaves it.
    Enter {
        system: System,
        returns: bool,
    },
    /// Starts an X11 extended segment. The segment's length follows the escape sequence.
    Segment,
    /// The announcer with this final byte.
    Announce(u8),
    /// The coding method delimiter.
    Reset,
    /// A code extension function that has no effect on this decoder.
    Redundant,
    /// The sequence is not a code extension function, and is passed on as text.
    Text,
}

pub(super) enum Escape {
    Complete(Function),
    Malformed,
    /// The input ends before the final byte.
    Incomplete,
}

/// Parses the escape sequence at the start of `bytes`. Also returns the number of bytes consumed.
#[inline]
pub(super) fn parse(bytes: &[u8]) -> (Escape, usize) {
    for (at, &byte) in bytes.iter().enumerate().skip(1) {
        match byte {
            0x20..=0x2F if at <= MOST_INTERMEDIATES => {}
            0x20..=0x2F => return (Escape::Malformed, at + 1),
            0x30..=0x7E => return (Escape::Complete(function(&bytes[..=at])), at + 1),
            _ => return (Escape::Malformed, at),
        }
    }
    (Escape::Incomplete, bytes.len())
}

/// Returns the function that a complete escape sequence stands for.
#[inline]
pub(super) fn function(sequence: &[u8]) -> Function {
    use Element::*;
    let enter = |system, returns| Function::Enter { system, returns };
    match sequence[1..] {
        [b'N'] => Function::SingleShift(G2),
        [b'O'] => Function::SingleShift(G3),
        [b'n'] => Function::LockLeft(G2),
        [b'o'] => Function::LockLeft(G3),
        [b'~'] => Function::LockRight(G1),
        [b'}'] => Function::LockRight(G2),
        [b'|'] => Function::LockRight(G3),
        [b'd'] => Function::Reset,

        [b' ', facility] => Function::Announce(facility),
        // These identify a revision, designate the standard C0 and C1 sets, or return from another
        // coding system when none was entered.
        [b'&', _] | [b'!', b'@'] | [b'"', b'C'] | [b'%', b'@'] => Function::Redundant,

        [b'%', b'B'] => enter(System::Utf1, true),
        [b'%', b'G'] => enter(System::Utf8, true),
        [b'%', b'/', b'G'..=b'I'] => enter(System::Utf8, false),
        [b'%', b'/', b'0'..=b'?'] => Function::Segment,
        [b'%', b'/', ..] => enter(System::Unknown, false),
        [b'%', ..] => enter(System::Unknown, true),

        // The short form names no element, and designates to G0. The standard allows it only for
        // the three oldest multiple-byte sets. It is accepted for any set, because treating it as
        // text would make that set's characters decode as ASCII.
        [b'$', id] => designation(sequence, b'(', &[id], Set::multiple_byte),
        [b'$', target, ref id @ ..] => designation(sequence, target, id, Set::multiple_byte),
        [target, ref id @ ..] => designation(sequence, target, id, Set::single_byte),
        [] => Function::Text,
    }
}

/// Interprets a designation. `target` is the intermediate byte that gives the element and the size
/// of the set. `id` is any further intermediate bytes, followed by the final byte.
#[inline]
fn designation(sequence: &[u8], target: u8, id: &[u8], find: fn(Size, &[u8]) -> Set) -> Function {
    let (element, size) = match target {
        _ if id.is_empty() => return Function::Text,
        b'(' => (Element::G0, Size::Of94),
        b')' => (Element::G1, Size::Of94),
        b'*' => (Element::G2, Size::Of94),
        b'+' => (Element::G3, Size::Of94),
        // The standard reserves this one, and Emacs writes it.
        b',' => (Element::G0, Size::Of96),
        b'-' => (Element::G1, Size::Of96),
        b'.' => (Element::G2, Size::Of96),
        b'/' => (Element::G3, Size::Of96),
        _ => return Function::Text,
    };
    Function::Designate(element, find(size, id).designated_by(sequence))
}

/// Whether `bytes` designate a set other than ASCII, or enter UTF-1.
#[inline]
pub(crate) fn leaves_ascii(bytes: &[u8]) -> bool {
    (0..bytes.len()).filter(|&at| bytes[at] == ESC).any(|at| match parse(&bytes[at..]).0 {
        Escape::Complete(Function::Designate(_, set)) => set != Set::ASCII,
        _ => bytes[at..].starts_with(&ENTER_UTF_1),
    })
}

/// Whether the only sets that `bytes` select are ASCII and line drawing, as a terminal's output does.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn at_most_draws_lines(bytes: &[u8]) -> bool {
    (0..bytes.len()).filter(|&at| bytes[at] == ESC).all(|at| match parse(&bytes[at..]).0 {
        Escape::Complete(Function::Designate(..)) => {
            matches!(bytes[at..], [_, b'('..=b'+', b'B' | b'0', ..])
        }
        Escape::Complete(Function::Enter { .. } | Function::Segment) => false,
        _ => true,
    })
}
