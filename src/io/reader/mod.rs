//! The two readers, which share a builder and one state machine. `docs/architecture.md` has the terms.
//!
//! A module imports only those that are listed after it.
//!
//! | Module | Job |
//! |---|---|
//! | `builder` | Sets the options, and builds either reader |
//! | `blocking`, `asynchronous` | The readers, which call the source |
//! | `strings` | Appends lines and whole texts to a `String` |
//! | `seeking` | Finds a position again, in the text and in the source |
//! | `stage` | Holds text for `BufRead` and for small reads |
//! | `transcoder` | The state machine |
//! | `choice` | Chooses how to read, from the options and the first bytes |
//! | `guessing` | Keeps a guess open |
//! | `xml` | Obeys the XML declaration, and rewrites it |
//! | `reading` | Converts bytes in one encoding |
//! | `line_ends` | Reads NEL as a line feed |
//! | `step`, `input`, `options` | The report of a step, the input buffer and the builder's settings |

#[cfg(feature = "tokio")]
mod asynchronous;
mod blocking;
mod builder;
mod choice;
mod guessing;
mod input;
mod line_ends;
mod options;
mod reading;
mod seeking;
mod stage;
mod step;
mod strings;
mod transcoder;
mod xml;

#[cfg(feature = "tokio")]
pub use asynchronous::AsyncDecodeReaderBytes;
pub use blocking::DecodeReaderBytes;
pub use builder::DecodeReaderBytesBuilder;
