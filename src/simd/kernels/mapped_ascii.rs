//! The ASCII between the runs of a double-byte code page.
//!
//! Such runs are short and end at a shift, so this only looks each byte up and stores the vector,
//! where the kernel of a code page would first prepare for the ends of its buffers.

use crate::simd::cpu::lanes::{Vector, high_bits, load_at};
use crate::simd::cpu::level::{Job, dispatch};
use crate::simd::steps::blocks::Target;
use crate::simd::steps::output::Output;

/// Writes `table[byte]` for some start of `src` in which that is ASCII, and returns its length.
#[inline]
pub(crate) fn map_ascii<T: Target>(
    table: &[u8; 256],
    to: T,
    src: &[u8],
    dst: &mut [T::Unit],
) -> usize {
    dispatch(Mapping { table, to, src, dst: bytemuck::cast_slice_mut(dst) })
}

struct Mapping<'a, T> {
    table: &'a [u8; 256],
    to: T,
    src: &'a [u8],
    dst: &'a mut [u8],
}

impl<T: Target> Job for Mapping<'_, T> {
    type Done = usize;

    #[inline(always)]
    fn run<S: Vector>(self, simd: S) -> usize {
        let outputs = self.dst.chunks_exact_mut(S::LANES * size_of::<T::Unit>());
        let mut len = 0;
        for (input, output) in self.src.chunks_exact(S::LANES).zip(outputs) {
            let ascii = simd.lookup(self.table, load_at(simd, input, 0));
            self.to.write_ascii(ascii, S::LANES, &mut Output::new(simd, output));
            match high_bits::<S>(ascii) {
                0 => len += S::LANES,
                others => return len + others.trailing_zeros() as usize,
            }
        }
        len
    }
}
