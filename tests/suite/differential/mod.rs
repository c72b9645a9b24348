//! Differential tests: this crate against UTF-8, and the `Case` with which users test their code.

mod against_utf_8;
#[cfg(feature = "quickcheck")]
mod case;
