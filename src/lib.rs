//! docs
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod decoder;
mod encoder;
mod encoding;
mod format;
mod iso_2022;
mod simd;
mod stream;

pub use encoding_rs::{CoderResult, DecoderResult, EncoderResult, mem};

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use encoding::Encoding;
pub use encoding::statics::*;
pub use format::{Format, MalformedKind, Sequence, SequenceError};
