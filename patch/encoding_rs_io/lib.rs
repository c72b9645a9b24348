//! encoding_rs_io's API, from legacy_utf.

pub use encoding_rs::{DecodeReaderBytes, DecodeReaderBytesBuilder};
