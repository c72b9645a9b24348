//! Writing a profile of ISO 2022: each character in a graphic set that has it.

use super::cells::{Cell, Standing};
use super::escape::{self, ESC, Element, Function, RETURN, SHIFT_IN, SHIFT_OUT};
use super::part_encoder::write;
use super::profile::{Medium, Writing};
use super::sets::{Repertoire, Set};
use crate::simd::Text;
use crate::stream::{self, Carry, LONGEST_REFERENCE, OnError, Outcome, Stop};

const ASCII_TO_G0: &[u8] = b"\x1B(B";
const LATIN_1_TO_G1: &[u8] = b"\x1B-A";
const ENTER_UTF_8: &[u8] = b"\x1B%G";
const SINGLE_SHIFT_2: &[u8] = b"\x1BN";

#[derive(Clone, Copy)]
pub(crate) struct SetEncoder {
    pub(crate) writing: &'static Writing,
    has_opened: bool,
    /// What G0 to G2 hold.
    sets: [Set; 3],
    invoked: Invoked,
}

/// What the bytes of the left half are read in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Invoked {
    G0,
    G1,
    Utf8Part,
}

/// The bytes for one character, with its shifts and escapes. They are never more than 15.
#[derive(Default)]
struct Spelled(Carry);

impl Spelled {
    fn push(&mut self, bytes: &[u8]) {
        self.0 = self.0.followed_by(bytes);
    }
}

/// Whether the text could shift or escape with this byte.
fn is_forging(byte: u8) -> bool {
    matches!(byte, ESC | SHIFT_OUT | SHIFT_IN)
}

impl SetEncoder {
    pub(crate) fn new(profile: &super::Profile, writing: &'static Writing) -> SetEncoder {
        let sets = [Set::ASCII, profile.first_g1, Set::UNKNOWN];
        SetEncoder { writing, has_opened: false, sets, invoked: Invoked::G0 }
    }

    pub(crate) fn is_pending(&self) -> bool {
        !self.is_in_ascii() || self.has_changed_g1()
    }

    fn is_in_ascii(&self) -> bool {
        self.invoked == Invoked::G0 && self.sets[0] == Set::ASCII
    }

    /// Whether text that follows this stream would find another set in GR than it starts with.
    fn has_changed_g1(&self) -> bool {
        self.writing.medium == Medium::X11 && self.sets[1] != Set::LATIN_1
    }

    pub(crate) fn encode<T: Text>(
        &mut self,
        src: &[T::Unit],
        dst: &mut [u8],
        last: bool,
        on_error: OnError,
    ) -> Outcome<char> {
        let mut total = Outcome::new(Stop::InputEmpty, 0, 0);
        while total.stop == Stop::InputEmpty {
            if self.has_opened && self.is_in_ascii() {
                let len = copy_graphic::<T>(&src[total.read..], &mut dst[total.written..]);
                total.extend(Outcome::new(Stop::InputEmpty, len, len));
            }
            // A step counts only if its output fits, so take it with a copy.
            let (mut next, mut spelled) = (*self, Spelled::default());
            let step = match T::first_character(&src[total.read..]) {
                Some((character, read)) => {
                    Outcome { read, ..next.step(character, on_error, &mut spelled) }
                }
                None if last && self.is_pending() => {
                    next.return_to_ascii(&mut spelled);
                    if next.has_changed_g1() {
                        next.sets[1] = Set::LATIN_1;
                        spelled.push(LATIN_1_TO_G1);
                    }
                    Outcome::new(Stop::InputEmpty, 0, 0)
                }
                None => break,
            };
            match write(&spelled.0, &mut dst[total.written..]) {
                full @ Outcome { stop: Stop::OutputFull, .. } => total.extend(full),
                Outcome { written, .. } => {
                    *self = next;
                    total.extend(Outcome { written, ..step });
                }
            }
        }
        total
    }

    /// Spells a character, or its reference, or the return to ASCII before it is reported.
    fn step(&mut self, character: char, on_error: OnError, out: &mut Spelled) -> Outcome<char> {
        if !core::mem::replace(&mut self.has_opened, true) {
            out.push(self.writing.opening);
        }
        let done = Outcome::new(Stop::InputEmpty, 0, 0);
        let lacking = match u8::try_from(character) {
            // Not even its reference may bring such a control back.
            Ok(byte) if is_forging(byte) => char::REPLACEMENT_CHARACTER,
            Ok(byte @ ..0x80) => {
                self.return_to_ascii(out);
                if matches!(byte, b'\n' | b'\r') {
                    self.sets[Element::G2 as usize] = Set::UNKNOWN;
                }
                out.push(&[byte]);
                return done;
            }
            Ok(0x80..0xA0) => character,
            _ if self.spell(character, out) => return done,
            _ => character,
        };
        self.return_to_ascii(out);
        if on_error == OnError::Report {
            return Outcome { stop: Stop::Error(lacking), ..done };
        }
        let mut reference = [0; LONGEST_REFERENCE];
        let len = stream::reference(lacking, &mut reference, |byte, dst| {
            Some(write(&[byte], dst).written)
        });
        out.push(&reference[..len.unwrap_or(0)]);
        Outcome { replaced: true, ..done }
    }

    fn return_to_ascii(&mut self, out: &mut Spelled) {
        match core::mem::replace(&mut self.invoked, Invoked::G0) {
            Invoked::G0 => {}
            Invoked::G1 => out.push(&[SHIFT_IN]),
            Invoked::Utf8Part => out.push(&RETURN),
        }
        if core::mem::replace(&mut self.sets[0], Set::ASCII) != Set::ASCII {
            out.push(ASCII_TO_G0);
        }
    }

    /// Spells a graphic character beyond ASCII. Returns whether the profile has it.
    fn spell(&mut self, character: char, out: &mut Spelled) -> bool {
        let is_mail = self.writing.medium == Medium::Mail;
        if self.invoked != Invoked::Utf8Part {
            match self.choose(character) {
                Some((designation, element, set, cell)) => {
                    if core::mem::replace(&mut self.sets[element as usize], set) != set {
                        out.push(designation);
                    }
                    self.spell_cell(element, &cell.positions[..set.width()], out);
                    return true;
                }
                None if is_mail => return false,
                None => out.push(ENTER_UTF_8),
            }
        }
        self.invoked = Invoked::Utf8Part;
        out.push(character.encode_utf8(&mut [0; 4]).as_bytes());
        true
    }

    /// A set in use that has `character`, or else the first that does.
    fn choose(&self, character: char) -> Option<(&'static [u8], Element, Set, Cell)> {
        let sets =
            self.writing.designations.iter().filter_map(|&designation| {
                match escape::function(designation) {
                    Function::Designate(element, set) => Some((designation, element, set)),
                    _ => None,
                }
            });
        let is_in_use = |&(_, element, set): &(_, Element, Set)| self.sets[element as usize] == set;
        let with_cell = |(designation, element, set): (_, _, Set)| {
            Some((designation, element, set, set.cell(character)?))
        };
        let in_use = sets.clone().filter(is_in_use).filter_map(with_cell);
        let mut all = sets.filter_map(with_cell);
        let is_usable = |&(_, _, set, cell): &(_, _, Set, Cell)| match self.writing.medium {
            Medium::X11 => cell.standing == Standing::Agreed,
            // Japanese mail readers expect the disputed cells of JIS X 0208.
            Medium::Mail => {
                cell.standing != Standing::Disputed || set.repertoire != Repertoire::Gb2312
            }
        };
        let kept = in_use.filter(is_usable).min_by_key(|&(_, element, ..)| element as u8);
        kept.or_else(|| match (all.next()?, self.writing.medium) {
            (first, _) if is_usable(&first) => Some(first),
            (first, Medium::Mail) => all.find(is_usable).or(Some(first)),
            (_, Medium::X11) => None,
        })
    }

    fn spell_cell(&mut self, element: Element, positions: &[u8], out: &mut Spelled) {
        match (element, self.writing.medium) {
            (Element::G0, _) => {}
            (Element::G1, Medium::X11) => {
                return positions.iter().for_each(|position| out.push(&[position | 0x80]));
            }
            (Element::G1, Medium::Mail) if self.invoked == Invoked::G1 => {}
            (Element::G1, Medium::Mail) => {
                self.invoked = Invoked::G1;
                out.push(&[SHIFT_OUT]);
            }
            (Element::G2 | Element::G3, _) => out.push(SINGLE_SHIFT_2),
        }
        out.push(positions);
    }
}

/// Copies leading ASCII up to a control, and returns its length.
fn copy_graphic<T: Text>(src: &[T::Unit], dst: &mut [u8]) -> usize {
    let ascii = src.iter().map(|&unit| T::default().ascii(unit));
    let graphic = ascii.take_while(|value| (0x20..0x80).contains(value));
    dst.iter_mut().zip(graphic).map(|(slot, value)| *slot = value as u8).count()
}
