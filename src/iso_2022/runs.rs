//! Runs of valid text in the invoked sets, without a token for each character.

use encoding_rs::Encoding;

use super::escape::{ESC, SHIFT_IN, SHIFT_OUT};
use super::sets::{BATCH, Set};
use crate::format::MAX_LEN;
use crate::simd::{Text, len_before};

/// A search goes ahead of the conversion in stretches that grow, so that neither a near error nor
/// a full output wastes a long one.
const FIRST_STRETCH: usize = 256;
const LONGEST_STRETCH: usize = 16 * 1024;

/// How many bytes of seven-bit code are rewritten as EUC at once.
const EUC_LEN: usize = 512;

/// Where seven-bit code stands. Each is the place of its successor in a row of `STEPS`, and those
/// within a two-byte character have the bit that becomes its high bit.
const IN_ASCII: u8 = 0;
const BEFORE_LEAD: u8 = 0x20;
const BEFORE_TRAIL: u8 = 0x28;
const STOPPED: u8 = 0x30;

/// The place in a row that says how many bytes of EUC the byte gives.
const OUTPUT: u8 = 8;

/// A row for each byte. One shift then takes a step, with no branch and no load that waits.
static STEPS: [u64; 256] = {
    let (mut steps, mut byte) = ([0; 256], 0);
    while byte < steps.len() {
        let [in_ascii, before_lead, before_trail, output] = match byte as u8 {
            SHIFT_OUT => [BEFORE_LEAD, BEFORE_LEAD, STOPPED, 0],
            SHIFT_IN => [IN_ASCII, IN_ASCII, STOPPED, 0],
            0x21..=0x7E => [IN_ASCII, BEFORE_TRAIL, BEFORE_LEAD, 1],
            ESC | 0x80.. => [STOPPED, STOPPED, STOPPED, 1],
            _ => [IN_ASCII, STOPPED, STOPPED, 1],
        };
        steps[byte] =
            u64::from_le_bytes([in_ascii, output, 0, 0, before_lead, before_trail, STOPPED, 0]);
        byte += 1;
    }
    steps
};

/// Has `convert` take stretches of `src` until it stops short. Returns the units read and written.
#[inline]
pub(super) fn in_stretches<U>(
    src: &[u8],
    dst: &mut [U],
    mut convert: impl FnMut(&[u8], &mut [U]) -> (usize, usize),
) -> (usize, usize) {
    let (mut read, mut written, mut stretch) = (0, 0, FIRST_STRETCH);
    loop {
        let run = convert(&src[read..src.len().min(read + stretch)], &mut dst[written..]);
        read += run.0;
        written += run.1;
        if run.0 + MAX_LEN < stretch {
            return (read, written);
        }
        stretch = (stretch * 4).min(LONGEST_STRETCH);
    }
}

/// ASCII on the left and a part of ISO 8859 on the right, which `encoding` reads as they are.
pub(super) fn eight_bit<T: Text>(
    encoding: &'static Encoding,
    src: &[u8],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let may_shift = |byte: u8| (byte == ESC) | (byte & !1 == SHIFT_OUT) | (byte & 0xE0 == 0x80);
    in_stretches(src, dst, |ahead, dst| {
        T::decode_valid(encoding, &ahead[..len_before(ahead, may_shift)], dst)
    })
}

/// ASCII and a two-byte set between SO and SI, which `encoding` reads once the shifts are high bits.
pub(super) fn shifted<T: Text>(
    encoding: &'static Encoding,
    is_out: &mut bool,
    src: &[u8],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let (mut euc, mut read, mut written) = ([0; EUC_LEN], 0, 0);
    loop {
        let start = Rewriting { read, len: 0, state: if *is_out { BEFORE_LEAD } else { IN_ASCII } };
        // With room for all of it, only an empty cell stops the decoder.
        let mut end = start.rewrite(src, &mut euc, (EUC_LEN - 1).min((dst.len() - written) / 2));
        let (valid, output) = T::decode_valid(encoding, &euc[..end.len], &mut dst[written..]);
        if valid < end.len {
            end = start.rewrite(src, &mut euc, valid);
        }
        (read, written, *is_out) = (end.read, written + output, end.state != IN_ASCII);
        if valid + 2 < EUC_LEN {
            return (read, written);
        }
    }
}

/// How far seven-bit code has been rewritten as EUC.
#[derive(Clone, Copy)]
struct Rewriting {
    read: usize,
    len: usize,
    state: u8,
}

impl Rewriting {
    #[inline(always)]
    fn step(self, byte: u8, euc: &mut [u8; EUC_LEN]) -> Rewriting {
        let row = STEPS[usize::from(byte)];
        euc[self.len % EUC_LEN] = byte | self.state << 2 & 0x80;
        let (state, output) = (row.wrapping_shr(self.state.into()) as u8, (row >> OUTPUT) as u8);
        Rewriting { read: self.read + 1, len: self.len + usize::from(output), state }
    }

    /// Goes on over whole characters, up to `most` bytes of EUC.
    fn rewrite(mut self, src: &[u8], euc: &mut [u8; EUC_LEN], most: usize) -> Rewriting {
        for chunk in src[self.read..].as_chunks::<16>().0 {
            if self.len + chunk.len() > most {
                break;
            }
            match chunk.iter().fold(self, |rewriting, &byte| rewriting.step(byte, euc)) {
                Rewriting { state: STOPPED, .. } => break,
                next => self = next,
            }
        }
        for &byte in &src[self.read..] {
            match self.step(byte, euc) {
                next if next.state != STOPPED && next.len <= most => self = next,
                _ => break,
            }
        }
        match self.state {
            BEFORE_TRAIL => {
                Rewriting { read: self.read - 1, len: self.len - 1, state: BEFORE_LEAD }
            }
            _ => self,
        }
    }
}

/// ASCII up to a shift or an escape.
pub(super) fn ascii<T: Text>(src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
    let plain =
        src.iter().take_while(|&&byte| byte < 0x80 && !matches!(byte, ESC | SHIFT_OUT | SHIFT_IN));
    let len = dst
        .iter_mut()
        .zip(plain)
        .map(|(unit, &byte)| *unit = T::default().ascii_unit(byte))
        .count();
    (len, len)
}

/// A batch of characters of any set.
pub(super) fn characters<T: Text>(set: Set, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
    let count = set.positions(src, BATCH * set.width()) / set.width();
    if count == 0 {
        return (0, 0);
    }
    let mut units = [0; BATCH + 1];
    let count = set.decode(&src[..count * set.width()], &mut units);
    let (mut read, mut written) = (0, 0);
    for &unit in &units[..count] {
        let Some(len) = T::default().encode(unit.into(), &mut dst[written..]) else {
            break;
        };
        read += set.width();
        written += len;
    }
    (read, written)
}
