//! The state of the code: which sets are designated and invoked (clauses 6 to 9).

use super::runs;
use crate::iso_2022::escape::ESC;
use crate::iso_2022::function::{self, Element, Escape, Function};
use crate::iso_2022::profile::{Profile, UndesignatedG1};
use crate::iso_2022::sets::{Repertoire, Set};
use crate::run::Text;

/// The settings that the announcers of table 7 have made.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Announced {
    /// The final byte of the most recent announcer of one of the facilities 1 to 4.
    pub(super) structure: u8,
    pub(super) is_seven_bit: bool,
}

impl Announced {
    /// Whether designating a set to `element` also invokes it.
    fn invokes(self, element: Element) -> bool {
        match self.structure {
            b'A' => element == Element::G0,
            b'D' if self.is_seven_bit => false,
            b'C' | b'D' => matches!(element, Element::G0 | Element::G1),
            _ => false,
        }
    }
}

/// What SO and the bytes from `80` up mean, which depends on the designations so far.
#[derive(Clone, Copy, PartialEq, Eq)]
enum G1 {
    /// G1 was designated, or the profile defines it.
    Known,
    /// G1 is treated as `Known` until a Japanese set is designated.
    Assumed,
    /// SO invokes katakana, and GR is read as usual.
    Katakana,
    /// SO invokes katakana, and a byte from `80` up is malformed.
    KatakanaOnly,
}

/// The current designations, invocations and announcements. A part in another coding system, or an
/// extended segment, does not change them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Code {
    pub(super) sets: [Set; 4],
    /// The element in GL. It is `None` after SO has invoked katakana, because no element holds that
    /// set.
    pub(super) left: Option<Element>,
    pub(super) right: Element,
    pub(super) announced: Announced,
    g1: G1,
}

impl Code {
    #[inline]
    pub(super) fn initial(profile: &Profile) -> Code {
        let sets = [Set::ASCII, profile.first_g1, Set::UNKNOWN, Set::UNKNOWN];
        let g1 = match profile.undesignated_g1 {
            UndesignatedG1::Defined => G1::Known,
            UndesignatedG1::KatakanaAfterJapanese => G1::Assumed,
            UndesignatedG1::KatakanaOnly => G1::KatakanaOnly,
        };
        Code {
            sets,
            left: Some(Element::G0),
            right: Element::G1,
            announced: Announced::default(),
            g1,
        }
    }

    /// Whether the same sets are designated and invoked as at the start of a stream.
    pub(super) fn is_initial(&self, profile: &Profile) -> bool {
        *self == Code { g1: self.g1, ..Code::initial(profile) }
    }

    /// Whether a byte from `80` up is malformed, unless it is a single shift or follows one.
    #[inline]
    pub(super) fn rejects_high_bytes(&self) -> bool {
        self.g1 == G1::KatakanaOnly
    }

    #[inline]
    pub(super) fn shift_out(&mut self) {
        self.left = matches!(self.g1, G1::Known | G1::Assumed).then_some(Element::G1);
    }

    #[inline]
    pub(super) fn designate(&mut self, element: Element, set: Set) {
        self.sets[element as usize] = set;
        if element == Element::G1 {
            (self.g1, self.left) = (G1::Known, self.left.or(Some(Element::G1)));
        } else if self.g1 == G1::Assumed && set.is_japanese() {
            self.g1 = G1::Katakana;
        }
        match element {
            _ if !self.announced.invokes(element) => {}
            Element::G0 => self.left = Some(element),
            _ => self.right = element,
        }
    }

    /// The set that is invoked into the half of the code that `byte` is in.
    #[inline]
    pub(super) fn invoked(&self, byte: u8) -> Set {
        let element = if byte < 0x80 { self.left } else { Some(self.right) };
        element.map_or(Set::KATAKANA, |element| self.sets[element as usize])
    }

    /// Decodes text and applies designations, until it reaches an error or another function that it
    /// leaves to the scanner. Returns the number of bytes read and of units written.
    pub(super) fn run<T: Text>(&mut self, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
        let (mut read, mut written) = (0, 0);
        while read < src.len() {
            let (src, dst) = (&src[read..], &mut dst[written..]);
            if src[0] == ESC {
                let (Escape::Complete(Function::Designate(element, set)), len) =
                    function::parse(src)
                else {
                    break;
                };
                self.designate(element, set);
                read += len;
                continue;
            }
            if src[0] >= 0x80 && self.rejects_high_bytes() {
                break;
            }
            let run = match (self.run_both_sets::<T>(src, dst), self.invoked(src[0])) {
                ((0, _), Set::ASCII) if src[0] < 0x80 => runs::ascii::<T>(src, dst),
                ((0, _), set) => runs::characters::<T>(set, src, dst),
                (run, _) => run,
            };
            if run.0 == 0 {
                break;
            }
            read += run.0;
            written += run.1;
        }
        (read, written)
    }

    /// A fast path for the most common states, in which a single encoding_rs decoder can read both
    /// ASCII and the other set.
    #[inline]
    fn run_both_sets<T: Text>(&mut self, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
        let right = self.sets[self.right as usize];
        match (self.left, right.repertoire, right.right_half_of()) {
            _ if self.sets[0] != Set::ASCII => (0, 0),
            (Some(Element::G0), ..) if self.rejects_high_bytes() => runs::seven_bit::<T>(src, dst),
            (Some(Element::G0), Repertoire::Iso8859(_), Some(encoding)) => {
                runs::eight_bit::<T>(encoding, src, dst)
            }
            (Some(Element::G0 | Element::G1), Repertoire::KsX1001, Some(encoding))
                if self.right == Element::G1 && src[0] < 0x80 =>
            {
                let mut is_out = self.left == Some(Element::G1);
                let run = runs::shifted::<T>(encoding, &mut is_out, src, dst);
                self.left = Some(if is_out { Element::G1 } else { Element::G0 });
                run
            }
            _ => (0, 0),
        }
    }
}
