//! Decoding ISO 2022. One scanner serves every profile.

mod code;
mod part;
mod runs;
mod scanner;
mod segment;

pub(crate) use scanner::Iso2022Scanner;
