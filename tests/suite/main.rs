//! The tests of the public API, as one program so that they link once.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "tokio")]
mod async_reader;
#[cfg(feature = "tokio")]
mod async_writer;
mod bom_modes;
mod buffers;
mod code_pages;
mod decoding;
mod differential;
#[cfg(feature = "double-byte")]
mod double_byte;
mod drop_in;
mod encodings;
mod examples;
mod formats;
mod guessing;
mod hangul;
mod iso_2022;
mod iso_2022_escapes;
mod iso_2022_profiles;
mod manual;
mod reader;
mod transcode_options;
mod variants;
mod writer;
mod writing_rules;
