//! Bulk kernels: no state, and no error reports.
//!
//! A kernel converts some whole, valid characters from the start of its input, and returns how
//! many units it read and wrote. It may stop early, even at once, and may scribble on the rest of
//! its output. Scalar code takes over where it stops.

mod copy;
mod search;
mod text;

#[cfg(all(
    feature = "simd",
    not(unoptimized),
    target_endian = "little",
    any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")
))]
pub(crate) mod vector;

/// Without kernels, scalar code does everything.
#[cfg(not(all(
    feature = "simd",
    not(unoptimized),
    target_endian = "little",
    any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")
)))]
pub(crate) mod vector {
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

    pub(super) fn join_pairs<F, T: Form>(
        _: F,
        _: T,
        _: &[u8],
        _: &mut [T::Unit],
    ) -> (usize, usize) {
        (0, 0)
    }

    pub(crate) fn loads_short_input() -> bool {
        true
    }

    pub(super) fn copy_unchanged(_: Variant, _: &[u8], _: &mut [u8]) -> usize {
        0
    }
}

pub(crate) use search::len_before;
pub(crate) use text::Text;
