//! Runs of valid characters: the scalar definition, and when to call a kernel instead.

use crate::format::{AnyForm, Form, FssUtf, MAX_LEN, Utf1, Variant};
use crate::simd::{Text, vector};

/// A kernel call that reads fewer units than this cost more than it saved.
const SHORT_RUN: usize = 12;

/// Scalar code converts fewer units than this sooner than a kernel pads them to a block.
const SHORT_INPUT: usize = 10;

/// After such a call, scalar code must get through this many units before the next.
const PROBE: usize = 32;

/// How many units scalar code tests for ASCII at once.
const STRETCH: usize = 16;

/// Converts the longest start of the input that is whole Unicode characters and fits the output.
///
/// One `Runner` serves all the runs of a call, so that it can tell when errors come too thickly
/// for the kernels to pay.
#[derive(Default)]
pub(crate) struct Runner {
    last_run_was_short: bool,
}

impl Runner {
    /// From `form` to `T`. Returns the units read and written.
    #[inline(always)]
    pub(crate) fn decode<T: Text>(
        &mut self,
        form: AnyForm,
        src: &[u8],
        dst: &mut [T::Unit],
    ) -> (usize, usize) {
        let text = T::default();
        self.run(
            src,
            dst,
            |src, dst| T::decode_bulk(form, src, dst),
            |src, dst| match form {
                AnyForm::Utf1 => scalar(Utf1, text, src, dst),
                AnyForm::FssUtf => scalar(FssUtf, text, src, dst),
                AnyForm::UtfEbcdic(form) => scalar(form, text, src, dst),
                AnyForm::CodePage(page) => T::decode_page(page, src, dst),
            },
        )
    }

    /// From `T` to `form`, up to a character that `variant` changes.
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
            src,
            dst,
            |src, dst| T::encode_bulk(form, variant, src, dst),
            |mut src, dst| {
                if variant != Variant::Standard {
                    // Searching further than the output reaches would make small outputs quadratic.
                    src = &src[..T::unchanged_len(variant, &src[..src.len().min(dst.len())])];
                }
                match form {
                    AnyForm::Utf1 => scalar(text, Utf1, src, dst),
                    AnyForm::FssUtf => scalar(text, FssUtf, src, dst),
                    AnyForm::UtfEbcdic(form) => scalar(text, form, src, dst),
                    AnyForm::CodePage(page) => scalar(text, page, src, dst),
                }
            },
        )
    }

    #[inline(always)]
    fn run<A, B>(
        &mut self,
        src: &[A],
        dst: &mut [B],
        kernel: impl Fn(&[A], &mut [B]) -> (usize, usize),
        scalar: impl Fn(&[A], &mut [B]) -> (usize, usize),
    ) -> (usize, usize) {
        if src.len() < SHORT_INPUT && !vector::loads_short_input() {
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
        if read == src.len() {
            return (read, written);
        }
        let rest = scalar(&src[read..], &mut dst[written..]);
        (read + rest.0, written + rest.1)
    }
}

/// The definition of a run: one value after another, until one is no character or does not fit.
#[inline(never)]
fn scalar<F: Form, T: Form>(
    from: F,
    to: T,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    let has_ascii = from.has_all_of_ascii() && to.has_all_of_ascii();
    // Far from both ends, windows of a fixed size spare the checks of each unit's bounds.
    while let Some(input) = src.get(read..read + MAX_LEN)
        && let Some(output) = dst.get_mut(written..written + MAX_LEN)
    {
        let first = if has_ascii { from.ascii(input[0]) } else { 0x80 };
        let (len, output_len) = if first >= 0x80 {
            match character(from, to, input, output) {
                Some(lengths) => lengths,
                None => return (read, written),
            }
        } else {
            output[0] = to.ascii_unit(first as u8);
            // One ASCII character is often a space between words of another script. More go on.
            let goes_on = from.ascii(input[1]) | from.ascii(input[2]) < 0x80;
            let more = if goes_on {
                ascii(from, to, &src[read + 1..], &mut dst[written + 1..])
            } else {
                0
            };
            (1 + more, 1 + more)
        };
        read += len;
        written += output_len;
    }
    while let Some((len, output_len)) = character(from, to, &src[read..], &mut dst[written..]) {
        read += len;
        written += output_len;
    }
    (read, written)
}

/// Converts the first character, if there is one and it fits. Returns the units read and written.
#[inline(always)]
fn character<F: Form, T: Form>(
    from: F,
    to: T,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> Option<(usize, usize)> {
    let (value, len) = from.decode(src).ok()?;
    Some((len, to.encode(char::from_u32(value)?.into(), dst)?))
}

/// Converts leading ASCII a stretch at a time, and returns its length.
#[inline(always)]
fn ascii<F: Form, T: Form>(from: F, to: T, src: &[F::Unit], dst: &mut [T::Unit]) -> usize {
    let convert = |unit| to.ascii_unit(from.ascii(unit) as u8);
    let mut len = 0;
    let outputs = dst.as_chunks_mut::<STRETCH>().0;
    for (input, output) in src.as_chunks::<STRETCH>().0.iter().zip(outputs) {
        if !F::IS_MAPPED
            && !T::IS_MAPPED
            && input.iter().fold(0, |bits, &unit| bits | from.ascii(unit)) < 0x80
        {
            // With no exit in it, this loop compiles to whatever vectors the target has.
            input.iter().zip(output).for_each(|(&unit, slot)| *slot = convert(unit));
        } else {
            for (at, (&unit, slot)) in input.iter().zip(output).enumerate() {
                if from.ascii(unit) >= 0x80 {
                    return len + at;
                }
                *slot = convert(unit);
            }
        }
        len += STRETCH;
    }
    len
}
