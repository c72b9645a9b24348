//! The manual. These are the pages of `docs/`, whose examples run as doctests.
//!
//! This module exists only in the documentation.

#[doc = include_str!(concat!(env!("OUT_DIR"), "/encodings.md"))]
pub mod encodings {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/ebcdic.md"))]
pub mod ebcdic {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/double-byte.md"))]
pub mod double_byte {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/unknown-files.md"))]
pub mod unknown_files {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/transcode.md"))]
pub mod transcode {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/records.md"))]
pub mod records {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/switching.md"))]
pub mod switching {}

#[cfg(any(not(doctest), feature = "quickcheck"))]
#[doc = include_str!(concat!(env!("OUT_DIR"), "/differential.md"))]
pub mod differential {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/formats.md"))]
pub mod formats {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/iso-2022.md"))]
pub mod iso_2022 {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/performance.md"))]
pub mod performance {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/architecture.md"))]
pub mod architecture {}

#[doc = include_str!(concat!(env!("OUT_DIR"), "/contributing.md"))]
pub mod contributing {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
