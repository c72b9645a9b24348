//! The two readers, which share a builder and one state machine.
//!
//! | File | Job |
//! |---|---|
//! | `blocking`, `asynchronous` | The readers, which call the source |
//! | `stage` | Holds text for `BufRead` and for small reads |
//! | `transcoder` | The state machine, with its `input` buffer |
//! | `plan` | Chooses how to read, from the options and the first bytes |
//! | `guess` | Keeps a guess open, among `contenders` |
//! | `line_ends` | Reads NEL as a line feed |
//! | `xml` | Obeys the XML declaration, and rewrites it |
//! | `seek`, `source_offset` | Find a position again, from an `index` of restart points |
//! | `strings` | Appends lines and whole texts to a `String` |

#[cfg(feature = "tokio")]
mod asynchronous;
mod blocking;
mod builder;
mod contenders;
mod guess;
mod index;
mod input;
mod line_ends;
mod plan;
mod seek;
mod source_offset;
mod stage;
mod strings;
mod transcoder;
mod xml;

#[cfg(feature = "tokio")]
pub use asynchronous::AsyncDecodeReaderBytes;
pub use blocking::DecodeReaderBytes;
pub use builder::DecodeReaderBytesBuilder;
