//! The encoder for a profile of ISO 2022, which writes each character in a graphic set that has it.

use super::cells::{Cell, CellStatus};
use crate::format::{SHIFT_IN, SHIFT_OUT};
use crate::iso_2022::escape::{ESC, RETURN};
use crate::iso_2022::function::{self, Element, Function};
use crate::iso_2022::profile::{Medium, Profile, Writing};
use crate::iso_2022::sets::{Repertoire, Set};
use crate::run::{Runner, Text};
use crate::stream::{Emitted, Emitter, Growth, InputForm};

const ASCII_TO_G0: &[u8] = b"\x1B(B";
const LATIN_1_TO_G1: &[u8] = b"\x1B-A";
const ENTER_UTF_8: &[u8] = b"\x1B%G";
const SINGLE_SHIFT_2: &[u8] = b"\x1BN";

#[derive(Clone, Copy)]
pub(crate) struct SetEmitter {
    writing: &'static Writing,
    has_opened: bool,
    /// The sets that are designated to G0, G1 and G2.
    sets: [Set; 3],
    invoked: Invoked,
}

/// How a decoder would currently interpret the bytes in GL.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Invoked {
    G0,
    G1,
    Utf8Part,
}

/// Whether a decoder would take this byte of the text for a shift or the start of an escape
/// sequence.
fn is_shift_or_escape(byte: u8) -> bool {
    matches!(byte, ESC | SHIFT_OUT | SHIFT_IN)
}

impl SetEmitter {
    pub(crate) fn new(profile: &Profile, writing: &'static Writing) -> SetEmitter {
        let sets = [Set::ASCII, profile.first_g1, Set::UNKNOWN];
        SetEmitter { writing, has_opened: false, sets, invoked: Invoked::G0 }
    }

    fn is_in_ascii(&self) -> bool {
        self.invoked == Invoked::G0 && self.sets[0] == Set::ASCII
    }

    /// Whether GR no longer holds its initial set, so that a stream appended to this one would be
    /// misread.
    fn has_changed_g1(&self) -> bool {
        self.writing.medium == Medium::X11 && self.sets[1] != Set::LATIN_1
    }

    fn return_to_ascii(&mut self, out: &mut Emitted) {
        match core::mem::replace(&mut self.invoked, Invoked::G0) {
            Invoked::G0 => {}
            Invoked::G1 => out.push(&[SHIFT_IN]),
            Invoked::Utf8Part => out.push(&RETURN),
        }
        if core::mem::replace(&mut self.sets[0], Set::ASCII) != Set::ASCII {
            out.push(ASCII_TO_G0);
        }
    }

    /// Encodes a non-ASCII graphic character. Returns `false` if it is unmappable in this profile.
    fn emit_graphic(&mut self, character: char, out: &mut Emitted) -> bool {
        let is_mail = self.writing.medium == Medium::Mail;
        if self.invoked != Invoked::Utf8Part {
            match self.choose(character) {
                Some((designation, element, set, cell)) => {
                    if core::mem::replace(&mut self.sets[element as usize], set) != set {
                        out.push(designation);
                    }
                    self.emit_cell(element, &cell.positions[..set.width()], out);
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

    /// Chooses the set for `character`. It prefers a set that is already designated, and otherwise
    /// takes the first in the profile's list that has the character.
    fn choose(&self, character: char) -> Option<(&'static [u8], Element, Set, Cell)> {
        let sets = self.writing.designations.iter().filter_map(|&designation| {
            match function::function(designation) {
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
            Medium::X11 => cell.status == CellStatus::Agreed,
            // Japanese mail readers expect the disputed cells of JIS X 0208.
            Medium::Mail => {
                cell.status != CellStatus::Disputed || set.repertoire != Repertoire::Gb2312
            }
        };
        let kept = in_use.filter(is_usable).min_by_key(|&(_, element, ..)| element as u8);
        kept.or_else(|| match (all.next()?, self.writing.medium) {
            (first, _) if is_usable(&first) => Some(first),
            (first, Medium::Mail) => all.find(is_usable).or(Some(first)),
            (_, Medium::X11) => None,
        })
    }

    fn emit_cell(&mut self, element: Element, positions: &[u8], out: &mut Emitted) {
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

impl Emitter for SetEmitter {
    fn emit(&mut self, character: char, out: &mut Emitted) -> Result<(), char> {
        if !core::mem::replace(&mut self.has_opened, true) {
            out.push(self.writing.opening);
        }
        let unmappable = match u8::try_from(character) {
            // Report U+FFFD, so that not even a numeric character reference can reintroduce the
            // control.
            Ok(byte) if is_shift_or_escape(byte) => char::REPLACEMENT_CHARACTER,
            Ok(byte @ ..0x80) => {
                self.return_to_ascii(out);
                if matches!(byte, b'\n' | b'\r') {
                    self.sets[Element::G2 as usize] = Set::UNKNOWN;
                }
                out.push(&[byte]);
                return Ok(());
            }
            Ok(0x80..0xA0) => character,
            _ if self.emit_graphic(character, out) => return Ok(()),
            _ => character,
        };
        self.return_to_ascii(out);
        Err(unmappable)
    }

    fn run<T: Text>(&mut self, _: &mut Runner, src: &[T::Unit], dst: &mut [u8]) -> (usize, usize) {
        let len =
            if self.has_opened && self.is_in_ascii() { copy_graphic::<T>(src, dst) } else { 0 };
        (len, len)
    }

    fn is_pending(&self) -> bool {
        !self.is_in_ascii() || self.has_changed_g1()
    }

    fn finish(&mut self, out: &mut Emitted) {
        self.return_to_ascii(out);
        if self.has_changed_g1() {
            self.sets[1] = Set::LATIN_1;
            out.push(LATIN_1_TO_G1);
        }
    }

    #[inline]
    fn growth(&self, input: InputForm) -> Growth {
        match input {
            InputForm::Utf8 => self.writing.from_utf8,
            InputForm::Utf16 => self.writing.from_utf16,
        }
    }
}

/// Copies the ASCII at the start of `src`, up to the first C0 control. Returns its length.
fn copy_graphic<T: Text>(src: &[T::Unit], dst: &mut [u8]) -> usize {
    let ascii = src.iter().map(|&unit| T::default().ascii(unit));
    let graphic = ascii.take_while(|value| (0x20..0x80).contains(value));
    dst.iter_mut().zip(graphic).map(|(slot, value)| *slot = value as u8).count()
}
