//! Every length at which one way to convert a run starts to pay more than another. None of them
//! changes a result.

/// A field in a code page takes the shortcut up to this many bytes. Longer input makes up for the
/// cost of a decoder and its loop.
#[cfg(feature = "alloc")]
pub(super) const LONGEST_FIELD: usize = 128;

/// Scalar code converts fewer units than this sooner than a kernel pads them to a block.
pub(super) const SHORT_INPUT: usize = 10;

/// The same for decoding a code page, whose scalar code is faster.
pub(super) const SHORT_PAGE_INPUT: usize = 48;

/// Up to this many bytes, testing a machine word at a time is faster than a call to vector code.
pub(crate) const LONGEST_IN_WORDS: usize = 64;

/// A kernel call that reads fewer units than this has cost more than it saved.
pub(super) const WASTED_CALL: usize = 12;

/// After such a call, scalar code must get through this many units before the next one.
pub(super) const PROBE: usize = 32;

/// The kernels pay between surrogate pairs only if they get through this many units.
pub(super) const LONG_RUN: usize = 64;

/// Text counts as mixed if a run without pairs and the next run of pairs take fewer bytes than this.
pub(super) const UNMIXED_RUN: usize = 256;

/// The most units that go the way for pairs before the ordinary kernels are tried again, where those
/// keep stopping at pairs.
pub(super) const LONGEST_SPAN: usize = 2048;

/// Text is validated and copied in spans of this many bytes, which stay in the first-level cache.
pub(super) const COPY_SPAN: usize = 16 * 1024;
