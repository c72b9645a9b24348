//! Output into a `Vec`, a `String` or a `str`, one window at a time.
//!
//! A conversion may overwrite any of the slice that it is given. So spare capacity must be
//! initialised first, and a `str` made valid again afterwards. Small windows that grow keep
//! that cost in proportion to the input, however large the destination is.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{Outcome, Stop};
use crate::format::MAX_LEN;

const LARGEST_FIRST_WINDOW: usize = 1024;

/// Small enough that the zeros are still in the first-level cache when the text replaces them.
const LARGEST_WINDOW: usize = 16 * 1024;

/// Calls `convert` with the input read so far and a window size, until `room` is used up or
/// something other than the window stops it.
#[inline]
pub(crate) fn fill_in_windows<E>(
    input_len: usize,
    room: usize,
    mut convert: impl FnMut(usize, usize) -> Outcome<E>,
) -> Outcome<E> {
    let mut size = (input_len.min(LARGEST_FIRST_WINDOW / 4) + MAX_LEN) * 4;
    let mut total = Outcome::new(Stop::OutputFull, 0, 0);
    loop {
        let left = room - total.written;
        total.extend(convert(total.read, size.min(left)));
        if size >= left || !matches!(total.stop, Stop::OutputFull) {
            return total;
        }
        size = (size * 4).min(LARGEST_WINDOW);
    }
}

/// Truncates a vector to `len`, also when a panic unwinds.
#[cfg(feature = "alloc")]
struct Truncate<'a> {
    vec: &'a mut Vec<u8>,
    len: usize,
}

#[cfg(feature = "alloc")]
impl Drop for Truncate<'_> {
    fn drop(&mut self) {
        self.vec.truncate(self.len);
    }
}

/// Appends to `dst` within its capacity. `convert` takes the input read so far and a window.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn append_to_vec<E>(
    dst: &mut Vec<u8>,
    input_len: usize,
    mut convert: impl FnMut(usize, &mut [u8]) -> Outcome<E>,
) -> Outcome<E> {
    let (len, room) = (dst.len(), dst.capacity() - dst.len());
    let mut kept = Truncate { vec: dst, len };
    fill_in_windows(input_len, room, |read, size| {
        kept.vec.resize(kept.len + size, 0);
        let outcome = convert(read, &mut kept.vec[kept.len..]);
        kept.len += outcome.written;
        outcome
    })
}
