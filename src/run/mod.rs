//! Converts runs of valid characters. This is the one place that chooses how.
//!
//! `Runner` decides, by the `lengths`, when a kernel pays, and `routines` has the kernel and the
//! scalar code for each pair of forms. `scalar` defines a run. `ascii`, `page`, `copy` and `cesu_8`
//! are faster for some forms, and need no vectors. `field` is the only way around all this.

mod ascii;
pub(crate) mod cesu_8;
mod copy;
#[cfg(feature = "alloc")]
pub(crate) mod field;
pub(crate) mod lengths;
mod page;
mod routines;
mod scalar;
pub(crate) mod search;

use self::lengths::*;
pub(crate) use self::routines::Text;
#[cfg(feature = "std")]
pub(crate) use self::routines::str_to_utf16;
#[cfg(feature = "std")]
pub(crate) use self::search::ByteSet;
pub(crate) use self::search::{len_before, len_before_byte};
use crate::format::{AnyForm, LONGEST_PAIR, MAX_LEN, Variant};
use crate::simd;

/// Converts the longest start of the input that is whole Unicode characters and fits the output.
/// Each method returns the units read and written.
///
/// One `Runner` serves all the runs of a call, so that it can tell when errors are too frequent
/// for the kernels to pay.
#[derive(Default)]
pub(crate) struct Runner {
    last_call_was_wasted: bool,
}

impl Runner {
    /// Converts from `form` to `T`.
    #[inline(always)]
    pub(crate) fn decode<T: Text>(
        &mut self,
        form: AnyForm,
        src: &[u8],
        dst: &mut [T::Unit],
    ) -> (usize, usize) {
        self.run(
            (src, dst),
            if let AnyForm::CodePage(_) = form { SHORT_PAGE_INPUT } else { SHORT_INPUT },
            T::bulk_decodes_whole_run(form),
            |src, dst| T::decode_bulk(form, src, dst),
            |src, dst| T::decode_scalar(form, src, dst),
        )
    }

    /// As `decode`, from a variant that has surrogate pairs.
    #[inline(never)]
    pub(crate) fn decode_variant<T: Text>(
        &mut self,
        form: AnyForm,
        variant: Variant,
        src: &[u8],
        dst: &mut [T::Unit],
    ) -> (usize, usize) {
        alternate(
            (src, dst),
            |src, dst| {
                let (read, written) = self.decode::<T>(form, src, dst);
                if src.len() - read < LONG_RUN {
                    return (read, written);
                }
                let pairs = T::join_bulk(form, &src[read..], &mut dst[written..]);
                let (read, written) = (read + pairs.0, written + pairs.1);
                if pairs.0 == 0 || read >= UNMIXED_RUN || src.len() - read < 2 * LONG_RUN {
                    return (read, written);
                }
                let mixed = T::join_mixed(form, &src[read..], &mut dst[written..]);
                (read + mixed.0, written + mixed.1)
            },
            |src, dst| T::join_scalar(form, variant, src, dst),
        )
    }

    /// Converts from `T` to `form`. It may stop at a character that `variant` changes.
    #[inline]
    pub(crate) fn encode<T: Text>(
        &mut self,
        form: AnyForm,
        variant: Variant,
        src: &[T::Unit],
        dst: &mut [u8],
    ) -> (usize, usize) {
        self.run(
            (src, dst),
            SHORT_INPUT,
            false,
            |src, dst| T::encode_bulk(form, variant, src, dst),
            |mut src, dst| {
                if variant != Variant::Standard {
                    // Searching further than the output reaches would take quadratic time.
                    src = &src[..T::unchanged_len(variant, &src[..src.len().min(dst.len())])];
                }
                T::encode_scalar(form, src, dst)
            },
        )
    }

    /// As `encode`, but it also writes the characters that `variant` changes.
    #[inline(never)]
    pub(crate) fn encode_variant<T: Text>(
        &mut self,
        form: AnyForm,
        variant: Variant,
        src: &[T::Unit],
        dst: &mut [u8],
    ) -> (usize, usize) {
        alternate(
            (src, dst),
            |src, dst| self.encode::<T>(form, variant, src, dst),
            |src, dst| {
                let is_long = src.len() >= 2 * LONG_RUN;
                let (read, written) =
                    if is_long { T::split_bulk(form, variant, src, dst) } else { (0, 0) };
                let rest = T::split_scalar(form, variant, &src[read..], &mut dst[written..]);
                (read + rest.0, written + rest.1)
            },
        )
    }

    /// Calls `kernel` unless the input is shorter than `short_input`, and then `scalar`, unless
    /// the kernel is known to stop only where the run ends.
    #[inline(always)]
    fn run<A, B>(
        &mut self,
        (src, dst): (&[A], &mut [B]),
        short_input: usize,
        kernel_ends_run: bool,
        kernel: impl Fn(&[A], &mut [B]) -> (usize, usize),
        scalar: impl Fn(&[A], &mut [B]) -> (usize, usize),
    ) -> (usize, usize) {
        if src.len() < short_input && !simd::loads_short_input() {
            return scalar(src, dst);
        }
        let (mut read, mut written) = (0, 0);
        if self.last_call_was_wasted {
            let probe = &src[..src.len().min(PROBE)];
            (read, written) = scalar(probe, dst);
            if read + MAX_LEN <= probe.len() {
                return (read, written);
            }
        }
        let bulk = kernel(&src[read..], &mut dst[written..]);
        self.last_call_was_wasted = bulk.0 < WASTED_CALL;
        read += bulk.0;
        written += bulk.1;
        if read == src.len() || kernel_ends_run {
            return (read, written);
        }
        let rest = scalar(&src[read..], &mut dst[written..]);
        (read + rest.0, written + rest.1)
    }
}

/// Converts text with surrogate pairs, by `bulk` and by `any_span` in turn.
///
/// Where `bulk` keeps stopping after a few units, `any_span` gets spans that grow.
#[inline(always)]
fn alternate<A, B>(
    (src, dst): (&[A], &mut [B]),
    mut bulk: impl FnMut(&[A], &mut [B]) -> (usize, usize),
    any_span: impl Fn(&[A], &mut [B]) -> (usize, usize),
) -> (usize, usize) {
    let (mut read, mut written, mut span) = (0, 0, LONGEST_PAIR);
    loop {
        let run = bulk(&src[read..], &mut dst[written..]);
        (read, written) = (read + run.0, written + run.1);
        if read == src.len() {
            return (read, written);
        }
        span = if run.0 < LONG_RUN { span * 4 } else { span / 4 }.clamp(LONGEST_PAIR, LONGEST_SPAN);
        let end = if src.len() - read < span + LONG_RUN { src.len() } else { read + span };
        let run = any_span(&src[read..end], &mut dst[written..]);
        (read, written) = (read + run.0, written + run.1);
        if end == src.len() || read + LONGEST_PAIR <= end {
            return (read, written);
        }
    }
}
