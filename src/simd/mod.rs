//! Bulk kernels: no state, and no error reports.
//!
//! A kernel converts some whole, valid characters from the start of its input, and returns how
//! many units it read and wrote. It may stop early, even at once, and may scribble on the rest of
//! its output. Scalar code takes over where it stops.

mod copy;

#[cfg(all(
    feature = "std",
    not(unoptimized),
    target_endian = "little",
    any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")
))]
pub(crate) mod vector;

/// Without kernels, scalar code does everything.
#[cfg(not(all(
    feature = "std",
    not(unoptimized),
    target_endian = "little",
    any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")
)))]
pub(crate) mod vector {
    use crate::format::Form;

    /// Calls `check` for the one level that there is.
    #[cfg(fuzzing)]
    pub fn for_each_level(mut check: impl FnMut()) {
        check();
    }

    pub(super) fn convert<F: Form, T: Form>(
        _: F,
        _: T,
        _: &[F::Unit],
        _: &mut [T::Unit],
    ) -> (usize, usize) {
        (0, 0)
    }
}

use crate::format::{AnyForm, Form, FssUtf, Utf1, Utf8, Utf16};
use vector::convert;

/// UTF-8 or UTF-16: what the formats are converted to and from, with a kernel for each direction.
///
/// The kernels are large, so these methods are never inlined, and each exists once.
pub(crate) trait Text: Form + Default {
    fn decode_bulk(form: AnyForm, src: &[u8], dst: &mut [Self::Unit]) -> (usize, usize);

    /// UTF-8 in `src` must be valid.
    fn encode_bulk(form: AnyForm, src: &[Self::Unit], dst: &mut [u8]) -> (usize, usize);

    /// Whether cutting `src` before index `at`, which is inside it, would split a character.
    fn is_inside_character(self, src: &[Self::Unit], at: usize) -> bool;
}

impl Text for Utf8 {
    #[inline(never)]
    fn decode_bulk(form: AnyForm, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => convert(Utf1, Utf8, src, dst),
            AnyForm::FssUtf => copy::valid_start(src, dst),
            AnyForm::UtfEbcdic(form) => convert(form, Utf8, src, dst),
        }
    }

    #[inline(never)]
    fn encode_bulk(form: AnyForm, src: &[u8], dst: &mut [u8]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => convert(Utf8, Utf1, src, dst),
            AnyForm::FssUtf => copy::whole_characters(src, dst),
            AnyForm::UtfEbcdic(form) => convert(Utf8, form, src, dst),
        }
    }

    #[inline]
    fn is_inside_character(self, src: &[u8], at: usize) -> bool {
        Utf8::SCHEME.is_trail(src[at])
    }
}

impl Text for Utf16 {
    #[inline(never)]
    fn decode_bulk(form: AnyForm, src: &[u8], dst: &mut [u16]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => convert(Utf1, Utf16, src, dst),
            AnyForm::FssUtf => convert(FssUtf, Utf16, src, dst),
            AnyForm::UtfEbcdic(form) => convert(form, Utf16, src, dst),
        }
    }

    #[inline(never)]
    fn encode_bulk(form: AnyForm, src: &[u16], dst: &mut [u8]) -> (usize, usize) {
        match form {
            AnyForm::Utf1 => convert(Utf16, Utf1, src, dst),
            AnyForm::FssUtf => convert(Utf16, FssUtf, src, dst),
            AnyForm::UtfEbcdic(form) => convert(Utf16, form, src, dst),
        }
    }

    #[inline]
    fn is_inside_character(self, src: &[u16], at: usize) -> bool {
        at > 0 && matches!(self.decode(&src[at - 1..]), Ok((_, 2)))
    }
}
