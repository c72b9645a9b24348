//! What is designated and invoked (clauses 6 to 9), and so what each byte means.

use super::escape::{self, ESC, Element, Escape, Function, RETURN};
use super::part::Part;
use super::sets::{BATCH, Set};
use crate::format::MalformedKind;
use crate::simd::Text;
use crate::stream::{Leniency, Runner, Scanner, Token};

const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;
const SINGLE_SHIFT_2: u8 = 0x8E;
const SINGLE_SHIFT_3: u8 = 0x8F;
const CONTROL_SEQUENCE_INTRODUCER: u8 = 0x9B;

const ERROR: Token = Token::Malformed(MalformedKind::Other);

/// What the next byte belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// Controls and the invoked sets.
    Code,
    /// An escape sequence that stays text.
    Escape,
    /// The `[` of `ESC [`, which begins a control sequence.
    Introducer,
    /// A control sequence, such as a colour. Its bytes are ASCII whatever is invoked.
    ControlSequence,
    Part(Part),
}

/// The scanner of ISO 2022.
#[derive(Clone, Copy)]
pub(crate) struct Iso2022Scanner {
    /// G0 to G3. A part leaves them as they are for its return.
    sets: [Set; 4],
    left: Element,
    right: Element,
    mode: Mode,
    pub(crate) leniency: Leniency,
}

#[inline]
fn is_code_extension(byte: u8) -> bool {
    matches!(byte, ESC | SHIFT_OUT | SHIFT_IN | SINGLE_SHIFT_2 | SINGLE_SHIFT_3)
}

impl Iso2022Scanner {
    pub(crate) fn new() -> Iso2022Scanner {
        Iso2022Scanner {
            sets: [Set::ASCII, Set::LATIN_1, Set::UNKNOWN, Set::UNKNOWN],
            left: Element::G0,
            right: Element::G1,
            mode: Mode::Code,
            leniency: Leniency::default(),
        }
    }

    fn reset(self) -> Iso2022Scanner {
        Iso2022Scanner { leniency: self.leniency, ..Iso2022Scanner::new() }
    }

    pub(crate) fn latin1_byte_compatible_up_to(&self, bytes: &[u8]) -> Option<usize> {
        let plain = bytes.iter().take_while(|&&byte| !is_code_extension(byte));
        ((self.sets, self.left, self.right, self.mode)
            == (self.reset().sets, Element::G0, Element::G1, Mode::Code))
            .then(|| plain.count())
    }

    /// The set that is invoked into the half of the code that `byte` is in.
    #[inline]
    fn invoked(&self, byte: u8) -> Set {
        self.sets[if byte < 0x80 { self.left } else { self.right } as usize]
    }

    #[inline]
    fn scan_code(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)> {
        let byte = bytes[0];
        let (function, len) = match byte {
            ESC => match escape::parse(bytes) {
                (Escape::Whole(function), len) => (function, len),
                (Escape::Unfinished, _) if !last => return None,
                (Escape::Unfinished | Escape::Broken, len) => return Some((ERROR, len)),
            },
            SHIFT_IN => (Function::LockLeft(Element::G0), 1),
            SHIFT_OUT => (Function::LockLeft(Element::G1), 1),
            SINGLE_SHIFT_2 => (Function::SingleShift(Element::G2), 1),
            SINGLE_SHIFT_3 => (Function::SingleShift(Element::G3), 1),
            CONTROL_SEQUENCE_INTRODUCER => (Function::Text, 1),
            _ if self.invoked(byte).has_position(byte) => {
                return scan_character(self.invoked(byte), bytes, 0, last);
            }
            // A 94-character set leaves its corners to space and DEL in GL, and empty in GR.
            0xA0 | 0xFF => return Some((ERROR, 1)),
            _ => return Some((Token::Character(byte.into()), 1)),
        };
        match function {
            Function::Designate(element, set) => self.sets[element as usize] = set,
            Function::LockLeft(element) => self.left = element,
            Function::LockRight(element) => self.right = element,
            Function::Enter(part) => self.mode = Mode::Part(part),
            Function::Reset => *self = self.reset(),
            Function::Redundant => {}
            Function::SingleShift(element) => {
                return scan_character(self.sets[element as usize], bytes, len, last);
            }
            Function::Text => {
                self.mode = match bytes {
                    [ESC, b'[', ..] => Mode::Introducer,
                    [ESC, ..] => Mode::Escape,
                    _ => Mode::ControlSequence,
                };
                return Some((Token::Character(byte.into()), 1));
            }
        }
        Some((Token::Shift, len))
    }

    /// Text up to the next shift, escape sequence or error.
    fn run_code<T: Text>(&self, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
        let (mut read, mut written) = (0, 0);
        while let Some(&byte) = src.get(read) {
            let (src, dst) = (&src[read..], &mut dst[written..]);
            let run = match self.invoked(byte) {
                _ if byte == ESC => break,
                Set::ASCII if byte < 0x80 => run_ascii::<T>(src, dst),
                set => run_characters::<T>(set, src, dst),
            };
            if run.0 == 0 {
                break;
            }
            read += run.0;
            written += run.1;
        }
        (read, written)
    }
}

/// How many bytes of `bytes`, up to `most`, are positions of `set` in the half of the first.
#[inline]
fn positions(set: Set, bytes: &[u8], most: usize) -> usize {
    let fits = |&&byte: &&u8| set.has_position(byte) && (byte ^ bytes[0]) < 0x80;
    bytes.iter().take(most).take_while(fits).count()
}

/// One character of `set`, after a single shift of `shift_len` bytes if that is not 0.
fn scan_character(set: Set, bytes: &[u8], shift_len: usize, last: bool) -> Option<(Token, usize)> {
    let len = shift_len + positions(set, &bytes[shift_len..], set.width());
    let cell = &bytes[shift_len..len];
    if cell.len() < set.width() {
        return (last || len < bytes.len()).then_some((ERROR, len));
    }
    let mut units = [0; BATCH + 1];
    Some(match set.decode(cell, &mut units) {
        0 => (ERROR, len),
        _ => (Token::Character(units[0].into()), len),
    })
}

fn run_ascii<T: Text>(src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
    let plain = src.iter().take_while(|&&byte| byte < 0x80 && !is_code_extension(byte));
    let len = dst
        .iter_mut()
        .zip(plain)
        .map(|(unit, &byte)| *unit = T::default().ascii_unit(byte))
        .count();
    (len, len)
}

fn run_characters<T: Text>(set: Set, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
    let count = positions(set, src, BATCH * set.width()) / set.width();
    if count == 0 {
        return (0, 0);
    }
    let mut units = [0; BATCH + 1];
    let count = set.decode(&src[..count * set.width()], &mut units);
    let (mut read, mut written) = (0, 0);
    for &unit in &units[..count] {
        let Some(len) = T::default().encode(unit.into(), &mut dst[written..]) else {
            break;
        };
        read += set.width();
        written += len;
    }
    (read, written)
}

impl Scanner for Iso2022Scanner {
    #[inline]
    fn scan(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)> {
        let byte = bytes[0];
        self.mode = match (self.mode, byte) {
            (Mode::Part(part), _) if part.ends_at(bytes) => {
                self.mode = Mode::Code;
                return Some((Token::Shift, RETURN.len()));
            }
            (Mode::Part(part), _) => return part.scan(bytes, last, self.leniency),
            (Mode::Introducer, _) | (Mode::ControlSequence, 0x20..=0x3F) => Mode::ControlSequence,
            (Mode::Escape, 0x20..=0x2F) => Mode::Escape,
            (Mode::Escape, _) | (Mode::ControlSequence, 0x40..=0x7E) => Mode::Code,
            (Mode::Code | Mode::ControlSequence, _) => {
                self.mode = Mode::Code;
                return self.scan_code(bytes, last);
            }
        };
        Some((Token::Character(byte.into()), 1))
    }

    #[inline]
    fn run<T: Text>(
        &mut self,
        runner: &mut Runner,
        src: &[u8],
        dst: &mut [T::Unit],
    ) -> (usize, usize) {
        match self.mode {
            Mode::Code => self.run_code::<T>(src, dst),
            Mode::Part(part) => part.run::<T>(self.leniency, runner, src, dst),
            Mode::Escape | Mode::Introducer | Mode::ControlSequence => (0, 0),
        }
    }
}
