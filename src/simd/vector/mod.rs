//! The vector kernels, written once for every width.
//!
//! A kernel is a `Source` joined to a `Target`. The source checks a block of input and leaves
//! each character's value in the lane where it starts. The target computes its own units in those
//! lanes and packs them. So a new form needs one of each, not a kernel for every pair.
//! UTF-8 has shorter ways to UTF-EBCDIC and back in `regroup`, and to UTF-1 in `utf_1::from_utf8`.
//!
//! Everything here is `#[inline(always)]`: only then is it compiled with the CPU features of the
//! level that calls it, and only then do the tests of a form's constants fold away.

mod blocks;
mod chars;
mod code_page;
mod copy;
mod lanes;
mod level;
mod loops;
#[cfg(target_arch = "aarch64")]
mod neon;
mod output;
mod pairs;
mod prefixed;
mod regroup;
mod search;
mod slots;
mod spelling;
#[cfg(test)]
mod tests;
mod utf_1;
mod utf_16;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod x86;

pub(super) use copy::copy_unchanged;
#[cfg(fuzzing)]
pub use level::for_each_level;
pub(crate) use level::loads_short_input;
pub(super) use loops::convert;
pub(super) use pairs::join_pairs;
pub(crate) use search::len_before_byte;
