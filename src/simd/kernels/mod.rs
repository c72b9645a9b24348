//! One kernel for each format.
//!
//! A conversion joins a `Source` to a `Target`. The source validates a block of input, and leaves
//! each character's value in the lane where the character starts. The target computes its own code
//! units in those lanes and packs them. So a new form needs one of each, and not a kernel for every
//! pair of forms.
//!
//! | Module | Converts |
//! |---|---|
//! | `prefixed` | UTF-8, FSS-UTF and UTF-8-Mod |
//! | `regroup` | UTF-EBCDIC to and from UTF-8, by a shorter way |
//! | `utf_1`, `utf_16`, `utf_ebcdic`, `code_page` | The form of that name |
//! | `pairs` | Runs of surrogate pairs |
//! | `mixed_pairs` | Surrogate pairs among other characters |
//! | `mapped_ascii` | The ASCII between the runs of a double-byte code page |
//! | `copy`, `search` | Nothing. They scan bytes for the scalar code |

mod code_page;
pub(super) mod copy;
#[cfg(feature = "double-byte")]
pub(super) mod mapped_ascii;
pub(super) mod mixed_pairs;
pub(super) mod pairs;
mod prefixed;
mod regroup;
pub(super) mod search;
mod utf_1;
mod utf_16;
mod utf_ebcdic;
