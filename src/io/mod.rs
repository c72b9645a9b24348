//! Adapters for `Read`, `BufRead`, tokio's `AsyncRead`, and `Write`.

#[cfg(feature = "tokio")]
mod async_reader;
mod builder;
mod error;
mod input;
mod intake;
mod plan;
mod reader;
mod transcoder;
mod writer;

#[cfg(feature = "tokio")]
pub use async_reader::AsyncDecodeReaderBytes;
pub use builder::DecodeReaderBytesBuilder;
pub use error::{MalformedError, UnmappableError};
pub use reader::DecodeReaderBytes;
pub use writer::EncodeWriter;
