//! Runs of valid characters. `scalar` defines them, and `Runner` decides when a kernel pays.

mod ascii;
mod scalar;

use crate::format::{AnyForm, FssUtf, LONGEST_PAIR, MAX_LEN, Utf1, Variant};
use crate::simd::{Text, vector};

/// A kernel call that reads fewer units than this has cost more than it saved.
const SHORT_RUN: usize = 12;

/// After such a call, scalar code must get through this many units before the next one.
const PROBE: usize = 32;

/// Scalar code converts fewer units than this sooner than a kernel pads them to a block.
const SHORT_INPUT: usize = 10;

/// The same for decoding a code page, whose scalar code is faster.
const SHORT_PAGE_INPUT: usize = 48;

/// The kernels pay between surrogate pairs only if they get through this many units.
const LONG_RUN: usize = 64;

/// Text counts as mixed if a run without pairs and the next run of pairs take fewer bytes than this.
const UNMIXED_RUN: usize = 256;

/// The most units that scalar code converts before the kernels are tried again, where they keep
/// stopping at pairs.
const LONGEST_SPAN: usize = 2048;

/// Converts the longest start of the input that is whole Unicode characters and fits the output.
/// Each method returns the units read and written.
///
/// One `Runner` serves all the runs of a call, so that it can tell when errors are too frequent
/// for the kernels to pay.
#[derive(Default)]
pub(crate) struct Runner {
    last_run_was_short: bool,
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
        let text = T::default();
        self.run(
            (src, dst),
            if let AnyForm::CodePage(_) = form { SHORT_PAGE_INPUT } else { SHORT_INPUT },
            T::bulk_decodes_whole_run(form),
            |src, dst| T::decode_bulk(form, src, dst),
            |src, dst| match form {
                AnyForm::Utf1 => scalar::convert(Utf1, text, src, dst),
                AnyForm::FssUtf => scalar::convert(FssUtf, text, src, dst),
                AnyForm::UtfEbcdic(form) => scalar::convert(form, text, src, dst),
                AnyForm::CodePage(page) => T::decode_page(page, src, dst),
            },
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
        let text = T::default();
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
            |src, dst| match form {
                AnyForm::FssUtf => scalar::from_variant((FssUtf, variant), text, src, dst),
                AnyForm::UtfEbcdic(form) => scalar::from_variant((form, variant), text, src, dst),
                // No variant of UTF-1 exists, so the scanner may take its few pairs one at a time.
                AnyForm::Utf1 | AnyForm::CodePage(_) => (0, 0),
            },
        )
    }

    /// Converts from `T` to `form`. It may stop at a character that `variant` changes.
    #[inline]
    pub(super) fn encode<T: Text>(
        &mut self,
        form: AnyForm,
        variant: Variant,
        src: &[T::Unit],
        dst: &mut [u8],
    ) -> (usize, usize) {
        let text = T::default();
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
                match form {
                    AnyForm::Utf1 => scalar::convert(text, Utf1, src, dst),
                    AnyForm::FssUtf => scalar::convert(text, FssUtf, src, dst),
                    AnyForm::UtfEbcdic(form) => scalar::convert(text, form, src, dst),
                    AnyForm::CodePage(page) => scalar::convert(text, page, src, dst),
                }
            },
        )
    }

    /// As `encode`, but it also writes the characters that `variant` changes.
    #[inline(never)]
    pub(super) fn encode_variant<T: Text>(
        &mut self,
        form: AnyForm,
        variant: Variant,
        src: &[T::Unit],
        dst: &mut [u8],
    ) -> (usize, usize) {
        let text = T::default();
        alternate(
            (src, dst),
            |src, dst| self.encode::<T>(form, variant, src, dst),
            |src, dst| match form {
                AnyForm::FssUtf => scalar::to_variant(text, (FssUtf, variant), src, dst),
                AnyForm::UtfEbcdic(form) => scalar::to_variant(text, (form, variant), src, dst),
                AnyForm::Utf1 | AnyForm::CodePage(_) => (0, 0),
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
        if src.len() < short_input && !vector::loads_short_input() {
            return scalar(src, dst);
        }
        let (mut read, mut written) = (0, 0);
        if self.last_run_was_short {
            let probe = &src[..src.len().min(PROBE)];
            (read, written) = scalar(probe, dst);
            if read + MAX_LEN <= probe.len() {
                return (read, written);
            }
        }
        let bulk = kernel(&src[read..], &mut dst[written..]);
        self.last_run_was_short = bulk.0 < SHORT_RUN;
        read += bulk.0;
        written += bulk.1;
        if read == src.len() || kernel_ends_run {
            return (read, written);
        }
        let rest = scalar(&src[read..], &mut dst[written..]);
        (read + rest.0, written + rest.1)
    }
}

/// Converts text with surrogate pairs, by `bulk` and by `scalar` in turn.
///
/// Where `bulk` keeps stopping after a few units, `scalar` gets spans that grow.
#[inline(always)]
fn alternate<A, B>(
    (src, dst): (&[A], &mut [B]),
    mut bulk: impl FnMut(&[A], &mut [B]) -> (usize, usize),
    scalar: impl Fn(&[A], &mut [B]) -> (usize, usize),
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
        let run = scalar(&src[read..end], &mut dst[written..]);
        (read, written) = (read + run.0, written + run.1);
        if end == src.len() || read + LONGEST_PAIR <= end {
            return (read, written);
        }
    }
}
