//! Writing ISO 2022: the whole text as one UTF-1 part.

use super::escape::{ENTER_UTF_1, ESC, RETURN};
use crate::format::{AnyForm, Variant};
use crate::simd::{Text, len_before};
use crate::stream::{self, OnError, Outcome, Stop};

/// An ESC in the text could end the part. ISO-2022-JP reports it as U+FFFD, so that even its
/// character reference does not bring it back.
const ESC_REPLACED: &[u8] = b"&#65533;";

#[derive(Default)]
pub(crate) struct PartEncoder {
    in_utf_1: bool,
}

impl PartEncoder {
    /// What a stream takes besides its UTF-1.
    pub(crate) const ESCAPES_LEN: usize = ENTER_UTF_1.len() + RETURN.len();

    pub(crate) fn is_pending(&self) -> bool {
        self.in_utf_1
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
            let (src, dst) = (&src[total.read..], &mut dst[total.written..]);
            let step = match src.first() {
                None if last && self.in_utf_1 => self.switch(&RETURN, dst),
                None => break,
                Some(_) if !self.in_utf_1 => self.switch(&ENTER_UTF_1, dst),
                Some(&unit) if T::default().ascii(unit) != ESC.into() => {
                    let text = before_esc::<T>(src, dst.len());
                    stream::encode::<T>(AnyForm::Utf1, Variant::Standard, text, dst, on_error)
                }
                Some(_) if on_error == OnError::Report => {
                    Outcome::new(Stop::Error(char::REPLACEMENT_CHARACTER), 1, 0)
                }
                Some(_) => match write(ESC_REPLACED, dst) {
                    full if full.written == 0 => full,
                    done => Outcome { read: 1, replaced: true, ..done },
                },
            };
            total.extend(step);
        }
        total
    }

    fn switch(&mut self, escape: &[u8], dst: &mut [u8]) -> Outcome<char> {
        let outcome = write(escape, dst);
        self.in_utf_1 ^= outcome.written > 0;
        outcome
    }
}

/// Writes all of `bytes` or nothing.
pub(super) fn write(bytes: &[u8], dst: &mut [u8]) -> Outcome<char> {
    match dst.get_mut(..bytes.len()) {
        Some(room) => {
            room.copy_from_slice(bytes);
            Outcome::new(Stop::InputEmpty, 0, bytes.len())
        }
        None => Outcome::new(Stop::OutputFull, 0, 0),
    }
}

/// Some whole characters from the start of `src`, none of them ESC. `src` starts with another.
fn before_esc<T: Text>(src: &[T::Unit], room: usize) -> &[T::Unit] {
    let text = T::default();
    let is_esc = |unit| text.ascii(unit) == ESC.into();
    // Searching much further than the output reaches would make small outputs quadratic.
    let mut end = src.len().min(room.max(1));
    while end < src.len() && text.is_inside_character(src, end) {
        end += 1;
    }
    &src[..len_before(&src[..end], is_esc)]
}
