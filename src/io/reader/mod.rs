//! The two readers, which share a builder and one state machine.

#[cfg(feature = "tokio")]
mod asynchronous;
mod blocking;
mod builder;
mod input;
mod plan;
mod transcoder;

#[cfg(feature = "tokio")]
pub use asynchronous::AsyncDecodeReaderBytes;
pub use blocking::DecodeReaderBytes;
pub use builder::DecodeReaderBytesBuilder;
