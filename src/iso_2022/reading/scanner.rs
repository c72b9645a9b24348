//! The scanner, which decides whether each byte of a stream belongs to a function, to a character
//! of an invoked set, or to a part in another coding system.

use super::code::Code;
use super::part::Part;
use super::segment::{Header, Segment};
use crate::format::{SHIFT_IN, SHIFT_OUT};
use crate::iso_2022::Profile;
use crate::iso_2022::escape::{ESC, EscapeSequence, RETURN};
use crate::iso_2022::function::{self, Element, Escape, Function, System};
use crate::iso_2022::sets::{BATCH, Set};
use crate::run::{Runner, Text};
use crate::stream::{DecodeOptions, Scanner, Token};

const SINGLE_SHIFT_2: u8 = 0x8E;
const SINGLE_SHIFT_3: u8 = 0x8F;
const CONTROL_SEQUENCE_INTRODUCER: u8 = 0x9B;

/// What the next byte belongs to.
#[derive(Clone, Copy)]
enum Mode {
    /// Controls and the invoked sets.
    Code,
    /// An escape sequence that is passed on as text.
    Escape,
    /// The `[` of `ESC [`, which begins a control sequence.
    Introducer,
    /// A control sequence, such as one that sets a colour. Its bytes are read as ASCII, whichever
    /// set is invoked.
    ControlSequence,
    Part(Part),
    Segment(Segment),
}

/// The scanner of ISO 2022, in every profile.
#[derive(Clone, Copy)]
pub(crate) struct Iso2022Scanner {
    profile: &'static Profile,
    code: Code,
    mode: Mode,
    /// If the last error was in an unknown set or coding system, this is the escape sequence that
    /// selected it.
    pub(crate) unknown_escape: Option<EscapeSequence>,
    pub(crate) decode_options: DecodeOptions,
}

impl Iso2022Scanner {
    #[inline]
    pub(crate) fn new(profile: &'static Profile) -> Iso2022Scanner {
        let (code, decode_options) = (Code::initial(profile), DecodeOptions::default());
        Iso2022Scanner { profile, code, mode: Mode::Code, unknown_escape: None, decode_options }
    }

    pub(crate) fn latin1_byte_compatible_up_to(&self, bytes: &[u8]) -> Option<usize> {
        let is_plain = |&&byte: &&u8| match byte {
            ESC | SHIFT_OUT | SHIFT_IN | SINGLE_SHIFT_2 | SINGLE_SHIFT_3 => false,
            0x80.. if self.code.rejects_high_bytes() => false,
            _ => byte < 0xA0 || self.profile.first_g1 == Set::LATIN_1,
        };
        let is_in_initial_state =
            matches!(self.mode, Mode::Code) && self.code.is_initial(self.profile);
        is_in_initial_state.then(|| bytes.iter().take_while(is_plain).count())
    }

    #[inline]
    fn scan_code(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)> {
        let byte = bytes[0];
        let (function, len) = match byte {
            ESC => match function::parse(bytes) {
                (Escape::Complete(function), len) => (function, len),
                (Escape::Incomplete, _) if !last => return None,
                (Escape::Incomplete | Escape::Malformed, len) => {
                    return Some((Token::INVALID, len));
                }
            },
            SHIFT_IN => (Function::LockLeft(Element::G0), 1),
            SHIFT_OUT => {
                self.code.shift_out();
                return Some((Token::Shift, 1));
            }
            SINGLE_SHIFT_2 => (Function::SingleShift(Element::G2), 1),
            SINGLE_SHIFT_3 => (Function::SingleShift(Element::G3), 1),
            0x80.. if self.code.rejects_high_bytes() => return Some((Token::INVALID, 1)),
            CONTROL_SEQUENCE_INTRODUCER => (Function::Text, 1),
            _ if self.code.invoked(byte).has_position(byte) => {
                return self.scan_character(self.code.invoked(byte), bytes, 0, last);
            }
            // A 94-character set does not use the first and the last position. In GL they are space
            // and DEL, and in GR they are unassigned.
            0xA0 | 0xFF => {
                self.unknown_escape = self.code.invoked(byte).unknown();
                return Some((Token::INVALID, 1));
            }
            _ => return Some((Token::Character(byte.into()), 1)),
        };
        match function {
            Function::Designate(element, set) => self.code.designate(element, set),
            Function::LockLeft(element) => self.code.left = Some(element),
            // In a 7-bit code, the locking shifts for GR act on GL (clause 9.3.2).
            Function::LockRight(element) if self.code.announced.is_seven_bit => {
                self.code.left = Some(element)
            }
            Function::LockRight(element) => self.code.right = element,
            Function::Announce(structure @ b'A'..=b'D') => {
                self.code.announced.structure = structure
            }
            Function::Announce(bits @ (b'J' | b'K')) => {
                self.code.announced.is_seven_bit = bits == b'J'
            }
            Function::Segment => return self.scan_header(bytes, last),
            Function::Enter { system, returns } => {
                self.mode = Mode::Part(Part::new(system, returns, &bytes[..len]))
            }
            Function::Reset => self.code = Code::initial(self.profile),
            Function::Announce(_) | Function::Redundant => {}
            Function::SingleShift(element) => {
                return self.scan_character(self.code.sets[element as usize], bytes, len, last);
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

    fn scan_header(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)> {
        let (header, len) = Segment::header(bytes, last);
        self.mode = match header {
            Header::Complete(segment) => Mode::Segment(segment),
            Header::NoLength => Mode::Part(Part::new(System::Unknown, false, &bytes[..len])),
            Header::Truncated => return Some((Token::INVALID, len)),
            Header::Incomplete => return None,
        };
        Some((Token::Shift, len))
    }

    /// Scans one character of `set`. It follows a single shift of `shift_len` bytes, or no single
    /// shift if `shift_len` is 0.
    fn scan_character(
        &mut self,
        set: Set,
        bytes: &[u8],
        shift_len: usize,
        last: bool,
    ) -> Option<(Token, usize)> {
        self.unknown_escape = set.unknown();
        let len = shift_len + set.positions(&bytes[shift_len..], set.width());
        let cell = &bytes[shift_len..len];
        if cell.len() < set.width() {
            return (last || len < bytes.len()).then_some((Token::INVALID, len));
        }
        let mut units = [0; BATCH + 1];
        Some(match set.decode(cell, &mut units) {
            0 => (Token::INVALID, len),
            _ => (Token::Character(units[0].into()), len),
        })
    }
}

impl Scanner for Iso2022Scanner {
    #[inline]
    fn scan(&mut self, bytes: &[u8], last: bool) -> Option<(Token, usize)> {
        let byte = bytes[0];
        self.unknown_escape = None;
        self.mode = match (self.mode, byte) {
            (Mode::Part(part), _) if part.ends_at(bytes) => {
                self.mode = Mode::Code;
                return Some((Token::Shift, RETURN.len()));
            }
            (Mode::Part(part), _) => {
                self.unknown_escape = part.unknown();
                return part.scan(bytes, last, self.decode_options);
            }
            (Mode::Segment(mut segment), _) => {
                let scanned = segment.scan(bytes, last);
                self.unknown_escape = segment.unknown();
                self.mode = if segment.has_ended() { Mode::Code } else { Mode::Segment(segment) };
                return scanned;
            }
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

    fn run<T: Text>(
        &mut self,
        runner: &mut Runner,
        src: &[u8],
        dst: &mut [T::Unit],
    ) -> (usize, usize) {
        match self.mode {
            Mode::Code => self.code.run::<T>(src, dst),
            Mode::Part(part) => part.run::<T>(self.decode_options, runner, src, dst),
            Mode::Escape | Mode::Introducer | Mode::ControlSequence | Mode::Segment(_) => (0, 0),
        }
    }
}
