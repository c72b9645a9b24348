//! Adapters for `Read`, `BufRead`, `Write`, and tokio's traits.

mod error;
mod reader;
mod writer;

use std::task::Poll;

pub use error::{AmbiguityError, MalformedError, UnmappableError};
#[cfg(feature = "tokio")]
pub use reader::AsyncDecodeReaderBytes;
pub use reader::{DecodeReaderBytes, DecodeReaderBytesBuilder};
#[cfg(feature = "tokio")]
pub use writer::AsyncEncodeWriter;
pub use writer::EncodeWriter;

/// The result of a call to a state machine whose source or sink blocks.
#[inline(always)]
fn expect_ready<T>(poll: Poll<T>) -> T {
    match poll {
        Poll::Ready(result) => result,
        Poll::Pending => {
            unreachable!("only the source or the sink can be pending, and this one blocks")
        }
    }
}
