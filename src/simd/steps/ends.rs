//! The ends of the buffers, at the levels that convert only whole blocks.
//!
//! This needs no vectors, and so all kernels and levels share one copy of it.

/// Scalar code converts this many last units faster than another block would.
pub(crate) const SCALAR_TAIL: usize = 4;

/// The most lanes of a level that does not compress, and the most room that its blocks need.
const MOST_LANES: usize = 32;
const MOST_ROOM: usize = 5 * MOST_LANES;

/// How far a loop over blocks got, in units read and bytes written.
#[derive(Default)]
pub(super) struct Progress {
    pub(super) read: usize,
    pub(super) written: usize,
    /// Whether it stopped for another reason than the lack of a whole block or of room for one.
    pub(super) is_stuck: bool,
}

/// The units in a block, the bytes of room that it needs, and the bytes that a NUL becomes.
pub(super) struct Sizes {
    pub(super) lanes: usize,
    pub(super) room: usize,
    pub(super) nul: usize,
}

/// Near the end of the input, this gives `blocks` a copy that is padded with NULs. Near the end of
/// the output, it gives a spare buffer first. So no block has to check for either end.
#[inline(never)]
pub(super) fn padded_ends<U: Copy + Default>(
    blocks: &dyn Fn(&[U], &mut [u8]) -> Progress,
    Sizes { lanes, room, nul }: Sizes,
    src: &[U],
    dst: &mut [u8],
) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    loop {
        let (rest, free) = (&src[read..], &mut dst[written..]);
        let (mut padded, mut spare) = (None, None);
        let input = if rest.len() < lanes {
            let padded = padded.insert([U::default(); MOST_LANES]);
            padded[..rest.len()].copy_from_slice(rest);
            &padded[..lanes]
        } else {
            rest
        };
        let output =
            if free.len() < room { &mut spare.insert([0; MOST_ROOM])[..room] } else { &mut *free };
        let progress = blocks(input, output);
        let nuls = progress.read.saturating_sub(rest.len());
        let output_len = progress.written - nuls * nul;
        if let Some(spare) = &spare {
            let Some(room) = free.get_mut(..output_len) else { return (read, written) };
            room.copy_from_slice(&spare[..output_len]);
        }
        (read, written) = (read + progress.read - nuls, written + output_len);
        if progress.is_stuck || src.len() - read <= SCALAR_TAIL {
            return (read, written);
        }
    }
}
