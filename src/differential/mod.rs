//! Differential testing: checks that your code gives the same result on legacy bytes as on UTF-8.
//!
//! ```
//! use std::io::{BufRead, BufReader, Read};
//!
//! use legacy_utf::differential::Case;
//! use legacy_utf::{DecodeReaderBytesBuilder, IBM037, UTF_EBCDIC};
//!
//! fn parse(utf8: impl Read) -> Vec<String> {
//!     BufReader::new(utf8).lines().map(Result::unwrap).collect()
//! }
//!
//! Case::check(&[UTF_EBCDIC, IBM037], |case| {
//!     let mut builder = DecodeReaderBytesBuilder::new();
//!     let decoded = builder.encoding(Some(case.encoding())).build(case.reader());
//!     parse(decoded) == parse(case.text().as_bytes())
//! });
//! ```
//!
//! [`Case`] is for code that reads, and [`WriteCase`] for code that writes. Both also implement
//! quickcheck's `Arbitrary`, and [`from_entropy`](Case::from_entropy) serves proptest and cargo-fuzz.
//!
//! This module needs the Cargo feature `quickcheck`.

// A module imports only those that are listed after it.
//
// - `case` and `write_case` are the two public types, and `check` tries a property on them.
// - `generate` chooses their characters and errors.
// - `stream` turns those into bytes, and `chunks` splits the bytes.
// - `encodings` knows or finds out what each encoding has, and `random` makes the choices.
mod case;
mod check;
mod chunks;
mod encodings;
mod generate;
mod random;
mod stream;
mod write_case;

/// The crate whose `Gen` and `Arbitrary` the cases use, so that they need no second dependency.
pub use quickcheck;

pub use self::case::Case;
pub use self::write_case::WriteCase;
