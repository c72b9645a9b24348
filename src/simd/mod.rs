//! Bulk kernels: no state, and no error reports.
//!
//! A kernel converts some whole, valid characters from the start of its input, and returns how
//! many units it read and wrote. It may stop early, even at once, and may scribble on the rest of
//! its output. Scalar code takes over where it stops.

mod copy;
pub(crate) mod page;
mod search;
mod text;

#[cfg_attr(not(any(x86_kernels, neon_kernels)), path = "no_vector.rs")]
pub(crate) mod vector;

pub(crate) use search::len_before;
pub(crate) use text::Text;
