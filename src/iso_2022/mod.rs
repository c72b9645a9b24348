//! ISO 2022, as ECMA-35 gives it. Clause numbers refer to its sixth edition.

mod cells;
mod cns_ranges;
mod code;
mod escape;
mod part;
mod part_encoder;
pub(crate) mod profile;
mod runs;
mod scanner;
mod segment;
mod set_encoder;
mod sets;

#[cfg(feature = "std")]
pub(crate) use escape::EscapeSequence;
pub(crate) use escape::{ENTER_UTF_1, leaves_ascii};
pub(crate) use part_encoder::PartEncoder;
pub(crate) use profile::Profile;
pub(crate) use scanner::Iso2022Scanner;
pub(crate) use set_encoder::SetEncoder;

use crate::stream::{EstimateOf, Growth};

/// A byte of the Thai or the katakana set is three bytes of UTF-8.
pub(crate) const fn decoding_growth(output: EstimateOf) -> Growth {
    Growth::decoding(3, output)
}
