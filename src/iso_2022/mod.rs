//! ISO 2022, as ECMA-35 gives it. Clause numbers refer to its sixth edition.

mod encode;
mod escape;
mod part;
mod sets;
mod state;

pub(crate) use encode::Encoder;
pub(crate) use escape::ENTER_UTF_1;
pub(crate) use state::State;

use crate::stream::{Growth, Output};

/// A byte of the Thai or the katakana set is three bytes of UTF-8.
pub(crate) const fn decoding_growth(output: Output) -> Growth {
    Growth::decoding(3, output)
}
