//! The scalar code that defines a run. Each function returns the units read and written.

use crate::format::{Form, MAX_LEN, Variant};

/// How many units are tested for ASCII at once.
const GROUP: usize = 16;

/// Converts one value after another, until one is not a character or does not fit.
#[inline(never)]
pub(super) fn convert<F: Form, T: Form>(
    from: F,
    to: T,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let has_ascii = from.has_all_of_ascii() && to.has_all_of_ascii();
    let (mut read, mut written) = (0, 0);
    // Far from both ends, windows of a fixed size spare the checks of each unit's bounds.
    while let Some(input) = src.get(read..read + MAX_LEN)
        && let Some(output) = dst.get_mut(written..written + MAX_LEN)
    {
        let first = if has_ascii { from.ascii(input[0]) } else { 0x80 };
        if first >= 0x80 {
            let Some((len, output_len)) = character(from, to, input, output) else {
                return (read, written);
            };
            (read, written) = (read + len, written + output_len);
            continue;
        }
        output[0] = to.ascii_unit(first as u8);
        (read, written) = (read + 1, written + 1);
        // One ASCII character is often a space between the words of another script.
        if from.ascii(input[1]) | from.ascii(input[2]) < 0x80 {
            let len = ascii(from, to, &src[read..], &mut dst[written..]);
            (read, written) = (read + len, written + len);
        }
    }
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
        let Some((len, output_len)) = variant.decode_then(
            from,
            input,
            #[inline(always)]
            |value, len| Some((len, encode_character(to, value, output)?)),
        ) else {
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

/// Converts leading ASCII a group at a time, and returns its length.
#[inline(always)]
fn ascii<F: Form, T: Form>(from: F, to: T, src: &[F::Unit], dst: &mut [T::Unit]) -> usize {
    let convert = |unit| to.ascii_unit(from.ascii(unit) as u8);
    let mut len = 0;
    let outputs = dst.as_chunks_mut::<GROUP>().0;
    for (input, output) in src.as_chunks::<GROUP>().0.iter().zip(outputs) {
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
        len += GROUP;
    }
    len
}
