//! The scalar code that defines a run. Each function returns the units read and written.

use super::ascii;
use crate::format::{Form, MAX_LEN, Variant};

/// Converts one value after another, until one is not a character or does not fit.
#[inline(never)]
pub(super) fn convert<F: Form, T: Form>(
    from: F,
    to: T,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let has_ascii = from.has_all_of_ascii() && to.has_all_of_ascii();
    let (room, mut rest, mut free) = (dst.len(), src, &mut *dst);
    // Far from both ends, windows of a fixed size spare the checks of each unit's bounds.
    while let Some(input) = rest.first_chunk::<MAX_LEN>()
        && let Some(output) = free.first_chunk_mut::<MAX_LEN>()
    {
        let first = if has_ascii { from.ascii(input[0]) } else { 0x80 };
        if first >= 0x80 {
            let Some((len, output_len)) = character(from, to, input, output) else {
                return (src.len() - rest.len(), room - free.len());
            };
            (rest, free) = (&rest[len..], &mut free[output_len..]);
            continue;
        }
        output[0] = to.ascii_unit(first as u8);
        (rest, free) = (&rest[1..], &mut free[1..]);
        // One ASCII character is often a space between the words of another script.
        if from.ascii(input[1]) | from.ascii(input[2]) < 0x80 {
            let len = ascii::convert(from, to, rest, free);
            (rest, free) = (&rest[len..], &mut free[len..]);
        }
    }
    let (mut read, mut written) = (src.len() - rest.len(), room - free.len());
    while let Ok((value, len)) = from.decode(&src[read..])
        && let Some(output_len) = encode_character(to, value, &mut dst[written..])
    {
        (read, written) = (read + len, written + output_len);
    }
    (read, written)
}

/// As `convert`, from a variant of a form. It stops when fewer than four units of output are left.
#[inline(never)]
pub(super) fn from_variant<F: Form<Unit = u8>, T: Form>(
    (from, variant): (F, Variant),
    to: T,
    src: &[u8],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let (room, mut rest, mut free) = (dst.len(), src, dst);
    let mut padded;
    while !rest.is_empty()
        && let Some(output) = free.first_chunk_mut::<4>()
    {
        // A window of a fixed size spares the checks of each byte's bounds. A zero is never a trail
        // byte, so no sequence reaches into the padding.
        let input = match rest.first_chunk() {
            Some(input) => input,
            None => {
                padded = rest
                    .iter()
                    .rev()
                    .fold(0, |word, &byte| word << 8 | u64::from(byte))
                    .to_le_bytes();
                &padded
            }
        };
        let low = |rest: &[u8], len| from.decode_then(rest, |low, it| (it == len).then_some(low));
        let converted = from.decode_then(
            input,
            #[inline(always)]
            |value, len| match variant.decode_changed(input, Some((value, len)), low) {
                Some((joined, len)) => Some((len, encode_character(to, joined, output)?)),
                None => Some((len, encode_character(to, value, output)?)),
            },
        );
        let Some((len, output_len)) = converted.or_else(|| {
            let (nul, len) = variant.decode_changed(input, None, low)?;
            Some((len, encode_character(to, nul, output)?))
        }) else {
            break;
        };
        (rest, free) = (&rest[len..], &mut free[output_len..]);
    }
    (src.len() - rest.len(), room - free.len())
}

/// As `convert`, to a variant of a form.
#[inline(never)]
pub(super) fn to_variant<F: Form, T: Form<Unit = u8>>(
    from: F,
    (to, variant): (T, Variant),
    src: &[F::Unit],
    dst: &mut [u8],
) -> (usize, usize) {
    let (mut read, mut written) = (0, 0);
    while let Ok((value, len)) = from.decode(&src[read..])
        && let Some(character) = char::from_u32(value)
        && let Some(output_len) = variant.encode(
            character,
            &mut dst[written..],
            #[inline(always)]
            |value, dst| to.encode(value, dst),
        )
    {
        (read, written) = (read + len, written + output_len);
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
    from.decode_then(
        src,
        #[inline(always)]
        |value, len| Some((len, encode_character(to, value, dst)?)),
    )
}

/// As [`Form::encode`], if `value` is a Unicode scalar value.
#[inline(always)]
fn encode_character<T: Form>(to: T, value: u32, dst: &mut [T::Unit]) -> Option<usize> {
    to.encode(char::from_u32(value)?.into(), dst)
}
