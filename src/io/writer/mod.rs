//! The two writers, which share one state machine.
//!
//! | Module | Job |
//! |---|---|
//! | `blocking`, `asynchronous` | The writers, which call the inner writer |
//! | `stream` | The state machine, which handles the start and the end of the stream |
//! | `output` | Encodes valid text, and holds the bytes |
//! | `input` | Finds the valid text in bytes that may be split anywhere |
//! | `formatting` | Serves `write!` |

#[cfg(feature = "tokio")]
mod asynchronous;
mod blocking;
mod formatting;
mod input;
mod output;
mod stream;

#[cfg(feature = "tokio")]
pub use asynchronous::AsyncEncodeWriter;
pub use blocking::EncodeWriter;
