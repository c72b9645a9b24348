//! Encodes the whole text as one UTF-1 part.

use crate::format::{AnyForm, Variant};
use crate::iso_2022::escape::{ENTER_UTF_1, ESC, RETURN};
use crate::run::{Runner, Text, len_before};
use crate::stream::{Emitted, Emitter, Growth, InputForm, SequenceEmitter};

#[derive(Clone, Copy, Default)]
pub(crate) struct PartEmitter {
    in_utf_1: bool,
}

#[inline]
fn utf_1() -> SequenceEmitter {
    SequenceEmitter { form: AnyForm::Utf1, variant: Variant::Standard }
}

impl Emitter for PartEmitter {
    fn emit(&mut self, character: char, out: &mut Emitted) -> Result<(), char> {
        if !core::mem::replace(&mut self.in_utf_1, true) {
            out.push(&ENTER_UTF_1);
        }
        // An ESC in the text could end the part, so it is unmappable. As in ISO-2022-JP it is
        // reported as U+FFFD, so that not even a numeric character reference can reintroduce it.
        if character == char::from(ESC) {
            return Err(char::REPLACEMENT_CHARACTER);
        }
        utf_1().emit(character, out)
    }

    fn run<T: Text>(
        &mut self,
        runner: &mut Runner,
        src: &[T::Unit],
        dst: &mut [u8],
    ) -> (usize, usize) {
        if !self.in_utf_1 {
            return (0, 0);
        }
        utf_1().run::<T>(runner, before_esc::<T>(src, dst.len()), dst)
    }

    #[inline]
    fn is_pending(&self) -> bool {
        self.in_utf_1
    }

    fn finish(&mut self, out: &mut Emitted) {
        self.in_utf_1 = false;
        out.push(&RETURN);
    }

    #[inline]
    fn growth(&self, input: InputForm) -> Growth {
        utf_1().growth(input).plus(ENTER_UTF_1.len() + RETURN.len())
    }
}

/// Returns a prefix of `src` that consists of whole characters and contains no ESC.
fn before_esc<T: Text>(src: &[T::Unit], room: usize) -> &[T::Unit] {
    let text = T::default();
    let is_esc = |unit| text.ascii(unit) == ESC.into();
    // Searching much further than the output reaches would take quadratic time with small outputs.
    let mut end = src.len().min(room);
    while end < src.len() && text.is_inside_character(src, end) {
        end += 1;
    }
    &src[..len_before(&src[..end], is_esc)]
}
