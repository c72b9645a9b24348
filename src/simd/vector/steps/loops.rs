//! The loops over blocks that every kernel shares: one for the level that can load and store part
//! of a vector, and one for the others.

use fearless_simd::prelude::*;

use super::blocks::{Kernel, Sink, Step, Target};
use super::output::Output;
use crate::format::{Form, Variant};
use crate::simd::vector::cpu::lanes::Vector;
use crate::simd::vector::cpu::level::{Job, dispatch};

/// Scalar code converts this many last units faster than another block would.
pub(in crate::simd) const SCALAR_TAIL: usize = 4;

/// The most lanes of a level that does not compress, and the most room that its blocks need.
const MOST_LANES: usize = 32;
const MOST_ROOM: usize = 5 * MOST_LANES;

/// Converts whole, valid characters until a malformed sequence, the last few units of `src`, a block
/// that does not fit, or one with a character that `variant` changes.
#[inline]
pub(in crate::simd) fn convert<F: Kernel<T>, T: Target>(
    from: F,
    to: T,
    variant: Variant,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let (read, written) = dispatch(Conversion {
        pair: Pair { from, to, variant },
        src,
        dst: bytemuck::cast_slice_mut(dst),
    });
    (read, written / size_of::<T::Unit>())
}

#[derive(Clone, Copy)]
struct Pair<F, T> {
    from: F,
    to: T,
    variant: Variant,
}

struct Conversion<'a, F: Form, T> {
    pair: Pair<F, T>,
    src: &'a [F::Unit],
    dst: &'a mut [u8],
}

impl<F: Kernel<T>, T: Target> Job for Conversion<'_, F, T> {
    /// The units read, and the bytes written.
    type Done = (usize, usize);

    #[inline(always)]
    fn run<S: Vector>(self, simd: S) -> (usize, usize) {
        match const { S::COMPRESSES } {
            true => self.pair.with_partial_blocks(simd, self.src, self.dst),
            false => self.pair.with_padded_ends(simd, self.src, self.dst),
        }
    }
}

impl<F: Kernel<T>, T: Target> Pair<F, T> {
    /// The block as ASCII, if that is all it holds and the variant leaves it alone.
    #[inline(always)]
    fn as_ascii<S: Vector>(self, block: F::Block<S>) -> Option<S::u8s> {
        let ascii = F::as_ascii(block)?;
        let is_changed =
            const { T::HAS_LONG_NUL } && self.variant.changes(0) && ascii.simd_eq(0).any_true();
        (!is_changed).then_some(ascii)
    }

    #[inline(always)]
    fn is_changed<S: Vector>(self, block: F::Block<S>) -> bool {
        (const { T::HAS_VARIANTS })
            && self.variant != Variant::Standard
            && F::is_changed::<S>(block, self.variant)
    }

    #[inline(always)]
    fn with_partial_blocks<S: Vector>(
        self,
        simd: S,
        src: &[F::Unit],
        dst: &mut [u8],
    ) -> (usize, usize) {
        let (Pair { from, to, .. }, room) = (self, dst.len());
        let mut out = Output::new(simd, dst);
        let (mut rest, mut overhang) = (src, 0);
        let free = loop {
            let mut block = from.load(simd, rest);
            let mut ascii = self.as_ascii::<S>(block).filter(|_| overhang == 0);
            // Far from both ends, ASCII needs none of the tests below.
            while let Some(bytes) = ascii
                && rest.len() >= 2 * S::LANES
                && out.free.len() >= 2 * S::LANES
            {
                to.write_ascii(bytes, S::LANES, &mut out);
                rest = &rest[S::LANES..];
                block = from.load(simd, rest);
                ascii = self.as_ascii::<S>(block);
            }
            let free_before = out.free.len();
            let step = match ascii {
                Some(bytes) => {
                    let end = rest.len().min(S::LANES);
                    to.write_ascii(bytes, end, &mut out);
                    Step { stride: S::LANES, end }
                }
                None if self.is_changed::<S>(block) => break free_before,
                None => from.block(
                    block,
                    Sink { overhang, input_left: rest.len(), target: to, out: &mut out },
                ),
            };
            if out.overflowed {
                break free_before;
            }
            if step.end < step.stride || rest.len() <= step.stride + SCALAR_TAIL {
                overhang = step.end;
                break out.free.len();
            }
            rest = &rest[step.stride..];
            overhang = step.end - step.stride;
        };
        (src.len() - rest.len() + overhang, room - free)
    }

    /// Near the end of the input, this reads a copy that is padded with NULs. Near the end of the
    /// output, it writes to a spare buffer first. So no block has to check for either end.
    #[inline(always)]
    fn with_padded_ends<S: Vector>(
        self,
        simd: S,
        src: &[F::Unit],
        dst: &mut [u8],
    ) -> (usize, usize) {
        let (mut read, mut written) = (0, 0);
        loop {
            let (rest, free) = (&src[read..], &mut dst[written..]);
            let (mut padded, mut spare) = (None, None);
            let input = if rest.len() < S::LANES {
                let padded = padded.insert([F::Unit::default(); MOST_LANES]);
                padded[..rest.len()].copy_from_slice(rest);
                &padded[..S::LANES]
            } else {
                rest
            };
            let output = if free.len() < F::ROOM * S::LANES {
                &mut spare.insert([0; MOST_ROOM])[..F::ROOM * S::LANES]
            } else {
                &mut *free
            };
            let (len, output_len, is_stuck) = self.whole_blocks(simd, input, output);
            let nuls = len.saturating_sub(rest.len());
            let output_len = output_len - nuls * size_of::<T::Unit>();
            if let Some(spare) = &spare {
                let Some(room) = free.get_mut(..output_len) else { return (read, written) };
                room.copy_from_slice(&spare[..output_len]);
            }
            (read, written) = (read + len - nuls, written + output_len);
            if is_stuck || src.len() - read <= SCALAR_TAIL {
                return (read, written);
            }
        }
    }

    /// Goes on while there is a whole block and room for it. Also returns whether something else
    /// stopped it.
    #[inline(always)]
    fn whole_blocks<S: Vector>(
        self,
        simd: S,
        src: &[F::Unit],
        dst: &mut [u8],
    ) -> (usize, usize, bool) {
        let (Pair { from, to, .. }, room) = (self, dst.len());
        let (mut rest, mut free, mut overhang) = (src, dst, 0);
        let is_stuck = 'blocks: loop {
            if rest.len() < S::LANES || free.len() < F::ROOM * S::LANES {
                break false;
            }
            let mut block = from.load(simd, &rest[..S::LANES]);
            let mut ascii = self.as_ascii::<S>(block).filter(|_| overhang == 0);
            while let Some(bytes) = ascii {
                to.write_ascii(bytes, S::LANES, &mut Output::new(simd, &mut free[..2 * S::LANES]));
                (rest, free) = (&rest[S::LANES..], &mut free[S::LANES * size_of::<T::Unit>()..]);
                if rest.len() < S::LANES || free.len() < F::ROOM * S::LANES {
                    break 'blocks false;
                }
                block = from.load(simd, &rest[..S::LANES]);
                ascii = self.as_ascii::<S>(block);
            }
            let mut out = Output::new(simd, &mut free[..F::ROOM * S::LANES]);
            if self.is_changed::<S>(block) {
                break true;
            }
            let step = from
                .block(block, Sink { overhang, input_left: usize::MAX, target: to, out: &mut out });
            let written = F::ROOM * S::LANES - out.free.len();
            free = &mut free[written..];
            if step.end < step.stride {
                overhang = step.end;
                break true;
            }
            (rest, overhang) = (&rest[step.stride..], step.end - step.stride);
        };
        (src.len() - rest.len() + overhang, room - free.len(), is_stuck)
    }
}
