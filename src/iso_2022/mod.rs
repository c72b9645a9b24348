//! ISO 2022, as specified by ECMA-35. Clause numbers refer to its sixth edition.

mod cns_ranges;
mod escape;
mod function;
pub(crate) mod profile;
mod reading;
mod sets;
mod writing;

pub(crate) use escape::ENTER_UTF_1;
#[cfg(feature = "std")]
pub(crate) use escape::EscapeSequence;
#[cfg(feature = "std")]
pub(crate) use function::at_most_draws_lines;
pub(crate) use function::leaves_ascii;
pub(crate) use profile::Profile;
pub(crate) use reading::Iso2022Scanner;
pub(crate) use writing::{PartEmitter, SetEmitter};

use crate::stream::{EstimateOf, Growth};

/// The worst case for decoding: one byte of the Thai or katakana set becomes three bytes of UTF-8.
pub(crate) const fn decoding_growth(output: EstimateOf) -> Growth {
    Growth::decoding(3, output)
}
