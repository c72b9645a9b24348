//! ISO 2022, as ECMA-35 gives it. Clause numbers refer to its sixth edition.

mod encode;
mod escape;
mod part;
mod scanner;
mod sets;

pub(crate) use encode::PartEncoder;
pub(crate) use escape::ENTER_UTF_1;
pub(crate) use scanner::Iso2022Scanner;

use crate::stream::{EstimateOf, Growth};

/// A byte of the Thai or the katakana set is three bytes of UTF-8.
pub(crate) const fn decoding_growth(output: EstimateOf) -> Growth {
    Growth::decoding(3, output)
}
