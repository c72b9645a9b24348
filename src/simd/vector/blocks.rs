//! The loop over blocks that every kernel shares.
//!
//! Blocks begin a fixed stride apart, a little less than a vector, so that a character which
//! starts within the stride ends within the vector. No load then waits for the block before it:
//! all that passes from one to the next is how many lanes its last character overhangs.

use bytemuck::Pod;

use super::chars::Chars;
use super::lanes::{Vector, lanes_below};
use super::level::{Job, dispatch};
use super::output::Output;
use crate::format::{CodePage, Form, FssUtf, Utf1, Utf8, Utf16, UtfEbcdic, Variant};

/// Scalar code is done with this many last units sooner than another block is.
pub(super) const SCALAR_TAIL: usize = 4;

/// A form that kernels read.
pub(in crate::simd) trait Source: Form {
    /// One unit in each lane.
    type Block<S: Vector>: Copy;

    /// The block at the start of `src`, with NUL where `src` ends early.
    fn load<S: Vector>(self, simd: S, src: &[Self::Unit]) -> Self::Block<S>;

    /// The block as ASCII, if that is all it holds.
    fn as_ascii<S: Vector>(block: Self::Block<S>) -> Option<S::u8s>;

    /// Whether the block may hold a character that `variant` changes. Only encoders ask.
    #[inline(always)]
    fn is_changed<S: Vector>(_: Self::Block<S>, _: Variant) -> bool {
        false
    }

    /// Finds the characters of a block, and hands them to `sink`.
    fn read<S: Vector, T: Target>(self, block: Self::Block<S>, sink: Sink<'_, '_, S, T>) -> Step;
}

/// A form that kernels write.
pub(in crate::simd) trait Target: Form<Unit: Pod> {
    /// The last value that ends in `FF` and takes at most two units. Up to it, the target is faster.
    const LAST_OF_TWO_UNITS: u32;

    /// Appends the first `count` lanes of `ascii`.
    fn write_ascii<S: Vector>(self, ascii: S::u8s, count: usize, out: &mut Output<'_, S>);

    /// The lanes of the characters that it has no sequence for.
    #[inline(always)]
    fn lacks<S: Vector>(self, _: Chars<S>) -> u64 {
        0
    }

    /// Appends the characters in the lanes of `keep`.
    fn write<S: Vector>(self, chars: Chars<S>, keep: u64, out: &mut Output<'_, S>);
}

/// A pair of forms that has a kernel.
pub(in crate::simd) trait Kernel<T: Target>: Source {
    /// Converts a block that is not all ASCII. A pair that knows a shorter way overrides this.
    #[inline(always)]
    fn block<S: Vector>(self, block: Self::Block<S>, sink: Sink<'_, '_, S, T>) -> Step {
        self.read(block, sink)
    }
}

impl<T: Target> Kernel<T> for Utf1 {}
impl<T: Target> Kernel<T> for Utf16 {}
impl<T: Target> Kernel<T> for &'static CodePage {}
impl Kernel<Utf1> for Utf8 {}
impl Kernel<&'static CodePage> for Utf8 {}
impl Kernel<Utf16> for FssUtf {}
impl Kernel<Utf16> for UtfEbcdic {}

/// How far a block got, in lanes. If `end` is short of `stride`, a fault or the input's end is there.
pub(in crate::simd) struct Step {
    stride: usize,
    pub(super) end: usize,
}

impl Step {
    /// Has the next block start where this one ended. It must then wait for this one, but its
    /// output starts at lane 0, and may need no packing.
    #[inline(always)]
    pub(super) fn without_overhang(self) -> Step {
        Step { stride: self.stride.max(self.end), ..self }
    }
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
    pub(super) target: T,
    pub(super) out: &'a mut Output<'dst, S>,
}

impl<S: Vector, T: Target> Sink<'_, '_, S, T> {
    /// The starts of the characters to write: those before the first fault and within the stride.
    #[inline(always)]
    pub(super) fn claim(&self, layout: Layout) -> (u64, Step) {
        let Layout { stride, starts, faults } = layout;
        let mut owned = lanes_below(stride);
        if self.input_left < stride || starts & faults & owned != 0 {
            rarely();
            let first_fault = (starts & faults).trailing_zeros() as usize;
            owned = lanes_below(stride.min(self.input_left).min(first_fault));
        }
        let end = (starts & !owned | !S::ALL).trailing_zeros() as usize;
        (starts & owned, Step { stride, end })
    }

    /// Claims characters, and has the target write them.
    #[inline(always)]
    pub(super) fn take(self, chars: Chars<S>, layout: Layout) -> Step {
        let (keep, step) =
            self.claim(Layout { faults: layout.faults | self.target.lacks(chars), ..layout });
        self.target.write(chars, keep, self.out);
        step
    }
}

/// Tells the compiler to branch here, rather than make every block wait for its checks.
#[cold]
fn rarely() {}

/// Converts whole, valid characters until a fault, the tail of `src`, a block that does not fit, or
/// one with a character that `variant` changes.
#[inline]
pub(in crate::simd) fn convert<F: Kernel<T>, T: Target>(
    from: F,
    to: T,
    variant: Variant,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    dispatch(Conversion { from, to, variant, src, dst })
}

struct Conversion<'a, F: Form, T: Form> {
    from: F,
    to: T,
    variant: Variant,
    src: &'a [F::Unit],
    dst: &'a mut [T::Unit],
}

impl<F: Kernel<T>, T: Target> Job for Conversion<'_, F, T> {
    type Done = (usize, usize);

    #[inline(always)]
    fn run<S: Vector>(self, simd: S) -> (usize, usize) {
        convert_blocks(simd, self)
    }
}

#[inline(always)]
fn convert_blocks<S: Vector, F: Kernel<T>, T: Target>(
    simd: S,
    Conversion { from, to, variant, src, dst }: Conversion<'_, F, T>,
) -> (usize, usize) {
    let room = size_of_val(dst);
    let mut out = Output::new(simd, bytemuck::cast_slice_mut(dst));
    let (mut rest, mut overhang) = (src, 0);
    let free = loop {
        let mut block = from.load(simd, rest);
        let mut ascii = F::as_ascii(block).filter(|_| overhang == 0);
        // Far from both ends, ASCII needs none of the tests below.
        while let Some(bytes) = ascii
            && rest.len() >= 2 * S::LANES
            && out.free.len() >= 2 * S::LANES
            && !(variant.changes(0) && F::is_changed::<S>(block, variant))
        {
            to.write_ascii(bytes, S::LANES, &mut out);
            rest = &rest[S::LANES..];
            block = from.load(simd, rest);
            ascii = F::as_ascii(block);
        }
        let free_before = out.free.len();
        if variant != Variant::Standard && F::is_changed::<S>(block, variant) {
            break free_before;
        }
        let step = match ascii {
            Some(bytes) => {
                let end = rest.len().min(S::LANES);
                to.write_ascii(bytes, end, &mut out);
                Step { stride: S::LANES, end }
            }
            None => from
                .block(block, Sink { overhang, input_left: rest.len(), target: to, out: &mut out }),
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
    (src.len() - rest.len() + overhang, (room - free) / size_of::<T::Unit>())
}
