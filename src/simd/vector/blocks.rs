//! The loop over blocks that every kernel shares.
//!
//! Blocks begin a fixed stride apart, a little less than a vector, so that a character which
//! starts within the stride ends within the vector. No load then waits for the block before it:
//! all that passes from one to the next is how many lanes its last character overhangs.

use bytemuck::Pod;

use super::chars::Chars;
use super::lanes::{Vector, lanes_below};
use super::output::Output;
use crate::format::Form;

/// A form that kernels read.
pub(in crate::simd) trait Source: Form {
    /// One unit in each lane.
    type Block<S: Vector>: Copy;

    /// The block at the start of `src`, with NUL where `src` ends early.
    fn load<S: Vector>(self, simd: S, src: &[Self::Unit]) -> Self::Block<S>;

    /// The block as ASCII, if that is all it holds.
    fn as_ascii<S: Vector>(block: Self::Block<S>) -> Option<S::u8s>;

    /// Finds the characters of a block, and hands them to `sink`.
    fn read<S: Vector, T: Target>(self, block: Self::Block<S>, sink: Sink<'_, '_, S, T>) -> Step;
}

/// A form that kernels write.
pub(in crate::simd) trait Target: Form<Unit: Pod> {
    /// The last value that ends in `FF` and takes at most two units. Up to it, the target is faster.
    const LAST_OF_TWO_UNITS: u32;

    /// Appends the first `count` lanes of `ascii`.
    fn write_ascii<S: Vector>(self, ascii: S::u8s, count: usize, out: &mut Output<'_, S>);

    /// Appends the characters in the lanes of `keep`.
    fn write<S: Vector>(self, chars: Chars<S>, keep: u64, out: &mut Output<'_, S>);
}

/// How far a block got, in lanes. If `end` is short of `stride`, a fault or the input's end is there.
pub(in crate::simd) struct Step {
    stride: usize,
    end: usize,
}

/// What a source found in a block, as bit masks of lanes.
pub(super) struct Layout {
    /// A character that starts below this lane ends within the block.
    pub(super) stride: usize,
    /// Where characters start. Right up to the first fault, or the first start from `stride` on.
    pub(super) starts: u64,
    /// The starts of anything but a whole, valid character. Other lanes may be set at will.
    pub(super) faults: u64,
}

/// Takes the characters of one block.
pub(in crate::simd) struct Sink<'a, 'dst, S, T> {
    /// How many lanes belong to the last character of the block before.
    pub(super) overhang: usize,
    input_left: usize,
    target: T,
    out: &'a mut Output<'dst, S>,
}

impl<S: Vector, T: Target> Sink<'_, '_, S, T> {
    /// Writes the characters that start before the first fault and within the stride.
    #[inline(always)]
    pub(super) fn take(self, chars: Chars<S>, layout: Layout) -> Step {
        let Layout { stride, starts, faults } = layout;
        let mut owned = lanes_below(stride);
        if self.input_left < stride || starts & faults & owned != 0 {
            rarely();
            let first_fault = (starts & faults).trailing_zeros() as usize;
            owned = lanes_below(stride.min(self.input_left).min(first_fault));
        }
        self.target.write(chars, starts & owned, self.out);
        let end = (starts & !owned).trailing_zeros() as usize;
        Step { stride, end: end.min(S::LANES) }
    }
}

/// Tells the compiler to branch here, rather than make every block wait for its checks.
#[cold]
fn rarely() {}

/// Converts whole, valid characters until a fault, the end of `src`, or a block that does not fit.
#[inline(always)]
pub(super) fn convert<S: Vector, F: Source, T: Target>(
    simd: S,
    from: F,
    to: T,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let mut out = Output::new(simd, bytemuck::cast_slice_mut(dst));
    let (mut rest, mut overhang) = (src, 0);
    let written = loop {
        let before = out.len;
        let block = from.load(simd, rest);
        let step = match F::as_ascii(block) {
            Some(ascii) if overhang == 0 => {
                let end = rest.len().min(S::LANES);
                to.write_ascii(ascii, end, &mut out);
                Step { stride: S::LANES, end }
            }
            _ => from
                .read(block, Sink { overhang, input_left: rest.len(), target: to, out: &mut out }),
        };
        if out.overflowed() {
            break before;
        }
        if step.end < step.stride || rest.len() <= step.stride {
            overhang = step.end;
            break out.len;
        }
        rest = &rest[step.stride..];
        overhang = step.end - step.stride;
    };
    (src.len() - rest.len() + overhang, written / size_of::<T::Unit>())
}
