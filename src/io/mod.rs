//! Adapters for `Read`, `BufRead`, tokio's `AsyncRead`, and `Write`.

mod error;
mod reader;
mod writer;

pub use error::{AmbiguityError, MalformedError, UnmappableError};
#[cfg(feature = "tokio")]
pub use reader::AsyncDecodeReaderBytes;
pub use reader::{DecodeReaderBytes, DecodeReaderBytesBuilder};
pub use writer::EncodeWriter;
