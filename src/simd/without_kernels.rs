//! Takes the place of this folder in a build without kernels. Scalar code then does everything.

use crate::format::{Form, Variant};

/// Calls `check` for the one level that there is.
#[cfg(fuzzing)]
pub fn for_each_level(mut check: impl FnMut()) {
    check();
}

pub(crate) fn convert<F: Form, T: Form>(
    _: F,
    _: T,
    _: Variant,
    _: &[F::Unit],
    _: &mut [T::Unit],
) -> (usize, usize) {
    (0, 0)
}

pub(crate) fn convert_ucs_2<T: Form>(_: T, _: &[u16], _: &mut [T::Unit]) -> (usize, usize) {
    (0, 0)
}

#[cfg(feature = "double-byte")]
pub(crate) fn map_ascii<T: Form>(_: &[u8; 256], _: T, _: &[u8], _: &mut [T::Unit]) -> usize {
    0
}

pub(crate) fn join_pairs<F, T: Form>(_: F, _: T, _: &[u8], _: &mut [T::Unit]) -> (usize, usize) {
    (0, 0)
}

pub(crate) fn decode_mixed<F>(_: F, _: &[u8], _: &mut dyn FnMut(&[u8]) -> usize) -> usize {
    0
}

pub(crate) fn loads_short_input() -> bool {
    false
}

pub(crate) fn copy_unchanged(_: Variant, _: &[u8], _: &mut [u8]) -> usize {
    0
}

pub(crate) fn skip_other_bytes(_: &[u8], _: u8) -> usize {
    0
}

#[cfg(feature = "std")]
pub(crate) fn skip_members(_: &[u8], _: &[[u8; 16]; 2]) -> usize {
    0
}
