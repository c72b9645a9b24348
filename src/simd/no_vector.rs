//! Replaces `vector` in a build without vector kernels. Scalar code then does everything.

use crate::format::{Form, Variant};

/// Calls `check` for the one level that there is.
#[cfg(fuzzing)]
pub fn for_each_level(mut check: impl FnMut()) {
    check();
}

pub(super) fn convert<F: Form, T: Form>(
    _: F,
    _: T,
    _: Variant,
    _: &[F::Unit],
    _: &mut [T::Unit],
) -> (usize, usize) {
    (0, 0)
}

pub(super) fn join_pairs<F, T: Form>(_: F, _: T, _: &[u8], _: &mut [T::Unit]) -> (usize, usize) {
    (0, 0)
}

pub(super) fn decode_mixed<F>(_: F, _: &[u8], _: &mut dyn FnMut(&[u8]) -> usize) -> usize {
    0
}

pub(crate) fn loads_short_input() -> bool {
    true
}

pub(super) fn copy_unchanged(_: Variant, _: &[u8], _: &mut [u8]) -> usize {
    0
}

pub(crate) fn len_before_byte(bytes: &[u8], sought: u8) -> usize {
    super::len_before(bytes, |byte| byte == sought)
}
