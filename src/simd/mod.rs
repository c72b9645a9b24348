//! The vector kernels, which are written once for every vector width.
//!
//! A kernel has no state and reports no errors. It converts some whole, valid characters from the
//! start of its input, and returns how many units it read and wrote. It may stop early, even at
//! once, and it may overwrite the rest of its output. `run` takes over where it stops.
//!
//! | Folder | Holds |
//! |---|---|
//! | `kernels/` | One kernel for each format |
//! | `steps/` | The steps that the kernels share, such as the loop over blocks and packing |
//! | `cpu/` | What differs between CPUs, and the choice of a vector level at run time |
//!
//! Each folder uses only those below it.
//!
//! Whatever computes on vectors is `#[inline(always)]`. Only then is it compiled with the CPU
//! features of the level that calls it, and only then does the compiler remove the tests of a form's
//! constants.
//!
//! A small helper with many callers also wraps its body in `vectorize`. That makes it a function
//! with the level's features, which the compiler optimises once before it inlines it, and so the
//! build is quicker. A large one must not do this, because it would stay a call.

mod cpu;
mod kernels;
mod steps;
#[cfg(test)]
mod tests;

#[cfg(fuzzing)]
pub use cpu::level::for_each_level;
pub(crate) use cpu::level::loads_short_input;
pub(crate) use kernels::copy::copy_unchanged;
#[cfg(feature = "double-byte")]
pub(crate) use kernels::mapped_ascii::map_ascii;
pub(crate) use kernels::mixed_pairs::decode_mixed;
pub(crate) use kernels::pairs::join_pairs;
pub(crate) use kernels::search::{skip_members, skip_other_bytes};
pub(crate) use steps::loops::{convert, convert_ucs_2};
