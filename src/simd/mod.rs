//! The kernels, which convert runs of valid text quickly. They have no state and report no errors.
//!
//! A kernel converts some whole, valid characters from the start of its input, and returns how
//! many units it read and wrote. It may stop early, even at once, and it may overwrite the rest of
//! its output. Scalar code takes over where it stops.
//!
//! `text` chooses the kernel for each pair of forms. Those in `vector` need vector instructions,
//! and the others run everywhere.

pub(crate) mod cesu_8;
mod copy;
pub(crate) mod page;
pub(crate) mod search;
mod text;

#[cfg_attr(not(any(x86_kernels, neon_kernels)), path = "no_vector.rs")]
pub(crate) mod vector;

#[cfg(feature = "std")]
pub(crate) use search::ByteSet;
pub(crate) use search::{len_before, len_before_byte};
pub(crate) use text::Text;
#[cfg(feature = "std")]
pub(crate) use text::str_to_utf16;
