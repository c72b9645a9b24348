//! The scalar code for a run of ASCII, which is most of most text.

use crate::format::Form;

/// How many units share one check of the bounds.
const GROUP: usize = 16;

/// Converts leading ASCII a group at a time, and returns its length. It may overwrite the rest of
/// the last group.
#[inline(always)]
pub(super) fn convert<F: Form, T: Form>(
    from: F,
    to: T,
    src: &[F::Unit],
    dst: &mut [T::Unit],
) -> usize {
    let mut len = 0;
    for (input, output) in src.as_chunks::<GROUP>().0.iter().zip(dst.as_chunks_mut().0) {
        let end = if const { size_of::<F::Unit>() > 1 } {
            in_wide_units(from, to, input, output)
        } else if const { F::IS_MAPPED || T::IS_MAPPED } {
            in_fours(from, to, input, output)
        } else {
            in_bytes(from, to, input, output)
        };
        if let Some(end) = end {
            return len + end;
        }
        len += GROUP;
    }
    len
}

/// Converts a group, and returns where its ASCII ends if that is within it. Four units share a test.
#[inline(always)]
fn in_fours<F: Form, T: Form>(
    from: F,
    to: T,
    input: &[F::Unit; GROUP],
    output: &mut [T::Unit; GROUP],
) -> Option<usize> {
    for start in (0..GROUP / 4).map(|four| 4 * four) {
        let mut values = [0; 4];
        for at in 0..4 {
            values[at] = from.ascii(input[start + at]);
            output[start + at] = to.ascii_unit(values[at] as u8);
        }
        let [a, b, c, d] = values;
        if a | b | c | d >= 0x80 {
            let is_ascii = |bits| usize::from(bits < 0x80);
            return Some(start + is_ascii(a) + is_ascii(a | b) + is_ascii(a | b | c));
        }
    }
    None
}

/// As `in_fours`, for bytes that need no table. One integer then holds the whole group.
#[inline(always)]
fn in_bytes<F: Form, T: Form>(
    from: F,
    to: T,
    input: &[F::Unit; GROUP],
    output: &mut [T::Unit; GROUP],
) -> Option<usize> {
    let mut bytes = [0; GROUP];
    for at in 0..GROUP {
        bytes[at] = from.ascii(input[at]) as u8;
        output[at] = to.ascii_unit(bytes[at]);
    }
    let others = u128::from_le_bytes(bytes) & u128::from_le_bytes([0x80; GROUP]);
    (others != 0).then_some(others.trailing_zeros() as usize / 8)
}

/// As `in_fours`, for UTF-16. If the target has a table, a test of each unit is the fastest.
#[inline(always)]
fn in_wide_units<F: Form, T: Form>(
    from: F,
    to: T,
    input: &[F::Unit; GROUP],
    output: &mut [T::Unit; GROUP],
) -> Option<usize> {
    let convert = |unit| to.ascii_unit(from.ascii(unit) as u8);
    if const { !T::IS_MAPPED } && input.iter().fold(0, |bits, &unit| bits | from.ascii(unit)) < 0x80
    {
        // With no exit in it, this loop compiles to whatever vectors the target has.
        input.iter().zip(output).for_each(|(&unit, slot)| *slot = convert(unit));
        return None;
    }
    for (at, (&unit, slot)) in input.iter().zip(output).enumerate() {
        if from.ascii(unit) >= 0x80 {
            return Some(at);
        }
        *slot = convert(unit);
    }
    None
}
