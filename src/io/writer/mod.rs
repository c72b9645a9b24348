//! The writer, and its state machine.
//!
//! | Module | Job |
//! |---|---|
//! | `blocking` | The writer, which calls the inner writer |
//! | `stream` | The state machine, which handles the start and the end of the stream |
//! | `output` | Encodes valid text, and holds the bytes |
//! | `input` | Finds the valid text in bytes that may be split anywhere |
//! | `formatting` | Serves `write!` |

mod blocking;
mod formatting;
mod input;
mod output;
mod stream;

pub use blocking::EncodeWriter;
