//! [encoding_rs]'s API, plus the encodings that it will never take: [UTF-EBCDIC](UTF_EBCDIC),
//! [UTF-1](UTF_1) and [FSS-UTF](FSS_UTF). It also has the [EBCDIC code pages](IBM037),
//! [CESU-8](CESU_8), [Java's modified UTF-8](MUTF_8) and [ISO 2022](ISO_2022).
//!
//! ```
//! use legacy_utf::UTF_EBCDIC;
//!
//! let (bytes, _, _) = UTF_EBCDIC.encode("5 €");
//! assert_eq!(*bytes, [0xF5, 0x40, 0xCA, 0x46, 0x53]);
//! let (text, _, had_errors) = UTF_EBCDIC.decode(&bytes);
//! assert_eq!(text, "5 €");
//! assert!(!had_errors);
//! ```
//!
//! The crate has three uses:
//!
//! 1. **A drop-in for encoding_rs.** Every public item of encoding_rs and of encoding_rs_io is here
//!    under the same name, and encoding_rs itself converts the 40 WHATWG encodings. See
//!    [Switching](manual::switching).
//! 2. **A wrapper around `std::io` readers.** [`DecodeReaderBytes`] gives any reader's bytes as UTF-8.
//!    See [Reading with any parser](manual::reader).
//! 3. **Differential testing against UTF-8.** See [Differential testing](manual::differential).
//!
//! The [`manual`] has a page for each topic.
//!
//! | To | Use |
//! |---|---|
//! | Read a file, pipe or socket as UTF-8 | [`DecodeReaderBytes`] and [`DecodeReaderBytesBuilder`] |
//! | Write one in any encoding | [`EncodeWriter`] |
//! | Decide what a bad byte or an unmappable character becomes | [A handler](manual::handlers) |
//! | Fill a field of a fixed width | [`Encoding::encode_field`] |
//! | Convert a text that is in memory | [`Encoding::decode`] and [`Encoding::encode`] |
//! | Convert between your own buffers | [`Decoder`] and [`Encoder`] |
//! | Find an encoding by its label or signature | [`Encoding::for_label`] and [`Encoding::for_signature`] |
//! | Detect the encoding of text that has neither | [`Encoding::candidates`] |
//! | Go beyond U+10FFFF, or seek in undecoded text | [`Format`] |
//!
//! # Encodings
//!
//! Each encoding is a static in this root. Beside it is one that ends in `_INIT`, for use in other
//! statics.
//!
//! | Encodings | Statics |
//! |---|---|
//! | **The three formats** | **[`UTF_EBCDIC`], [`UTF_1`] and [`FSS_UTF`]** |
//! | Dialects of UTF-EBCDIC | [`UTF_EBCDIC_037`] and [`UTF_EBCDIC_SWAP_LF_NL`] |
//! | Variants with surrogate pairs | [`CESU_8`], [`MUTF_8`] and [`UTFE`] |
//! | EBCDIC code pages | [`IBM037`], [`IBM1047`] and [the others](manual::ebcdic) |
//! | ISO 2022 | [`ISO_2022`], [`ISO_2022_JP_2`], [`ISO_2022_KR`] and [`COMPOUND_TEXT`] |
//! | WHATWG's | [`UTF_8`], [`SHIFT_JIS`] and the rest, as in encoding_rs |
//!
//! # Malformed input
//!
//! The added formats follow Unicode's practice of "maximal subparts". At each position, the longest
//! run of bytes that begins a well-formed sequence is a character, or else one error. A byte that
//! begins no sequence is an error by itself. So overlong forms never decode, apart from
//! MUTF-8's `C0 80`, and an error never includes a line end. [`MalformedKind`] names the causes.
//!
//! # Cargo features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | The readers and the writer. Implies `alloc` |
//! | `simd` (default) | Vector kernels, chosen at run time. Implies `std` |
//! | `alloc` | The methods that return or fill a `String` or a `Vec` |
//! | `double-byte` | The EBCDIC code pages for Japanese, Korean and Chinese, such as `IBM939` |
//! | `tokio` | `AsyncDecodeReaderBytes` and `AsyncEncodeWriter` |
//! | `quickcheck` | The module `differential`, to test your code on legacy bytes against UTF-8 |
//! | `serde` | `Serialize` and `Deserialize` for an encoding, as its name |
//!
//! Without `std` the crate is `no_std`. encoding_rs's other features are forwarded to it.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(not(feature = "std"), allow(rustdoc::broken_intra_doc_links))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;
// The kernels' tests share `tests/support`, which names the crate.
#[cfg(test)]
extern crate self as legacy_utf;

mod decoder;
#[cfg(feature = "quickcheck")]
pub mod differential;
#[cfg(feature = "double-byte")]
mod double_byte;
mod encoder;
mod encoding;
mod format;
mod guess;
#[cfg(feature = "std")]
mod io;
mod iso_2022;
#[cfg(all(doc, feature = "std"))]
pub mod manual;
mod run;
#[cfg_attr(not(any(x86_kernels, neon_kernels)), path = "simd/without_kernels.rs")]
mod simd;
mod stream;
mod xml;

pub use decoder::Decoder;
pub use encoder::Encoder;
pub use encoding::Encoding;
pub use encoding::statics::*;
pub use encoding_rs::{CoderResult, DecoderResult, EncoderResult, mem};
pub use format::{Format, MalformedKind, Sequence, SequenceError};
#[cfg(feature = "std")]
pub use io::{
    AmbiguityError, DecodeReaderBytes, DecodeReaderBytesBuilder, EncodeWriter, MalformedError,
    UnmappableError,
};
#[cfg(feature = "tokio")]
pub use io::{AsyncDecodeReaderBytes, AsyncEncodeWriter};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use simd::for_each_level;
