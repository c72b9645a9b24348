//! The loops over blocks that every kernel shares: one for the level that can load and store part
//! of a vector, and one for the others.

use fearless_simd::prelude::*;

use super::blocks::{Kernel, Reach, Sink, Target};
use super::ends::{Progress, SCALAR_TAIL, Sizes, padded_ends};
use super::output::Output;
use crate::format::{Form, Utf16, Variant};
use crate::simd::cpu::lanes::Vector;
use crate::simd::cpu::level::{Job, dispatch, whole_block_lanes};

/// Converts whole, valid characters until a malformed sequence, the last few units of `src`, a block
/// that does not fit, or one with a character that `variant` changes.
#[inline]
pub(crate) fn convert<F: Kernel<T>, T: Target>(
    from: F,
    to: T,
    variant: Variant,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    convert_pair(Pair { from, to, variant, is_ucs_2: false }, src, dst)
}

/// As `convert`, but each surrogate is a character of its own.
#[inline]
pub(crate) fn convert_ucs_2<T: Target>(to: T, src: &[u16], dst: &mut [T::Unit]) -> (usize, usize)
where
    Utf16: Kernel<T, Unit = u16>,
{
    convert_pair(Pair { from: Utf16, to, variant: Variant::Standard, is_ucs_2: true }, src, dst)
}

#[inline]
fn convert_pair<F: Kernel<T>, T: Target>(
    pair: Pair<F, T>,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let dst = bytemuck::cast_slice_mut(dst);
    let lanes = whole_block_lanes();
    if lanes == 0 {
        // No end needs padding, and a direct call is quicker on a short field.
        let Progress { read, written, .. } = dispatch(Conversion { pair, src, dst });
        return (read, written / size_of::<T::Unit>());
    }
    let blocks = move |src: &[F::Unit], dst: &mut [u8]| dispatch(Conversion { pair, src, dst });
    let Progress { mut read, mut written, is_stuck } =
        if src.len() < lanes { Progress::default() } else { blocks(src, dst) };
    if !is_stuck && (read == 0 || src.len() - read > SCALAR_TAIL) {
        let sizes = Sizes { lanes, room: F::ROOM * lanes, nul: size_of::<T::Unit>() };
        let ends = padded_ends(&blocks, sizes, &src[read..], &mut dst[written..]);
        (read, written) = (read + ends.0, written + ends.1);
    }
    (read, written / size_of::<T::Unit>())
}

#[derive(Clone, Copy)]
struct Pair<F, T> {
    from: F,
    to: T,
    variant: Variant,
    is_ucs_2: bool,
}

struct Conversion<'a, F: Form, T> {
    pair: Pair<F, T>,
    src: &'a [F::Unit],
    dst: &'a mut [u8],
}

impl<F: Kernel<T>, T: Target> Job for Conversion<'_, F, T> {
    type Done = Progress;

    #[inline(always)]
    fn run<S: Vector>(self, simd: S) -> Progress {
        match const { S::COMPRESSES } {
            true => self.pair.with_partial_blocks(simd, self.src, self.dst),
            false => self.pair.whole_blocks(simd, self.src, self.dst),
        }
    }
}

impl<F: Kernel<T>, T: Target> Pair<F, T> {
    /// The block's characters, if they can be written as ASCII is and the variant leaves them alone.
    #[inline(always)]
    fn as_ascii<S: Vector>(self, block: F::Block<S>, overhang: usize) -> Option<S::u8s> {
        // A branch on the overhang is hard to predict, so only a form that needs it has one. AVX-512
        // is the exception: there it measures faster, and the overhang is known before the block.
        let is_between = const { !F::HAS_ASCII_TRAILS && !S::COMPRESSES } || overhang == 0;
        let ascii = self.from.as_singles::<S>(block).filter(|_| is_between)?;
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
    fn with_partial_blocks<S: Vector>(self, simd: S, src: &[F::Unit], dst: &mut [u8]) -> Progress {
        let (Pair { from, to, is_ucs_2, .. }, room) = (self, dst.len());
        let mut out = Output::new(simd, dst);
        let (mut rest, mut overhang) = (src, 0);
        let free = loop {
            let mut block = from.load(simd, rest);
            let mut ascii = self.as_ascii::<S>(block, overhang);
            // Far from both ends, ASCII needs none of the tests below.
            while let Some(bytes) = ascii
                && rest.len() >= 2 * S::LANES
                && out.free.len() >= 2 * S::LANES
            {
                to.write_ascii(bytes, S::LANES, &mut out);
                rest = &rest[S::LANES..];
                block = from.load(simd, rest);
                ascii = self.as_ascii::<S>(block, 0);
            }
            let free_before = out.free.len();
            let step = match ascii {
                Some(bytes) => {
                    let end = rest.len().min(S::LANES);
                    to.write_ascii(bytes, end, &mut out);
                    Reach { stride: S::LANES, end }
                }
                None if self.is_changed::<S>(block) => break free_before,
                None => from.block(
                    block,
                    Sink { overhang, input_left: rest.len(), is_ucs_2, target: to, out: &mut out },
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
        Progress { read: src.len() - rest.len() + overhang, written: room - free, is_stuck: true }
    }

    /// Goes on while there is a whole block and room for it.
    #[inline(always)]
    fn whole_blocks<S: Vector>(self, simd: S, src: &[F::Unit], dst: &mut [u8]) -> Progress {
        let (Pair { from, to, is_ucs_2, .. }, room) = (self, dst.len());
        let (mut rest, mut free, mut overhang) = (src, dst, 0);
        let is_stuck = 'blocks: loop {
            if rest.len() < S::LANES || free.len() < F::ROOM * S::LANES {
                break false;
            }
            let mut block = from.load(simd, &rest[..S::LANES]);
            let mut ascii = self.as_ascii::<S>(block, overhang);
            while let Some(bytes) = ascii {
                to.write_ascii(bytes, S::LANES, &mut Output::new(simd, &mut free[..2 * S::LANES]));
                (rest, free) = (&rest[S::LANES..], &mut free[S::LANES * size_of::<T::Unit>()..]);
                if rest.len() < S::LANES || free.len() < F::ROOM * S::LANES {
                    break 'blocks false;
                }
                block = from.load(simd, &rest[..S::LANES]);
                ascii = self.as_ascii::<S>(block, 0);
            }
            let mut out = Output::new(simd, &mut free[..F::ROOM * S::LANES]);
            if self.is_changed::<S>(block) {
                break true;
            }
            let step = from.block(
                block,
                Sink { overhang, input_left: usize::MAX, is_ucs_2, target: to, out: &mut out },
            );
            let written = F::ROOM * S::LANES - out.free.len();
            free = &mut free[written..];
            if step.end < step.stride {
                overhang = step.end;
                break true;
            }
            (rest, overhang) = (&rest[step.stride..], step.end - step.stride);
        };
        Progress { read: src.len() - rest.len() + overhang, written: room - free.len(), is_stuck }
    }
}
