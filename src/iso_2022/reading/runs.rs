//! Runs of valid text in the invoked sets, without a token for each character.

use encoding_rs::Encoding;

use crate::format::MAX_LEN;
use crate::iso_2022::escape::{ESC, SHIFT_IN, SHIFT_OUT};
use crate::iso_2022::sets::{BATCH, Repertoire, Set};
use crate::simd::{Text, len_before};

/// A search goes ahead of the conversion in stretches that grow, so that neither a near error nor
/// a full output wastes a long one.
const FIRST_STRETCH: usize = 256;
const LONGEST_STRETCH: usize = 16 * 1024;

/// How many bytes of seven-bit code are rewritten as EUC at once: at first, and at most.
const FIRST_EUC_LEN: usize = 16;
const EUC_LEN: usize = 1024;

/// Where seven-bit code stands. Each is the place of its field in a row of `STEPS`.
const IN_ASCII: u8 = 0;
const BEFORE_LEAD: u8 = 16;
const BEFORE_TRAIL: u8 = 32;
const STOPPED: u8 = 48;

/// Set beside the next state if the byte was no shift, and so gives a byte of EUC.
const GIVES: u8 = 0x80;

/// A row for each byte, with the next state and the byte of EUC in a field for each state. One
/// shift then takes a step, with no branch and no load that waits.
static STEPS: [u64; 256] = {
    let (mut steps, mut at) = ([0; 256], 0);
    while at < steps.len() {
        let byte = at as u8;
        let [in_ascii, before_lead, before_trail] = match byte {
            SHIFT_OUT => [BEFORE_LEAD, BEFORE_LEAD, STOPPED],
            SHIFT_IN => [IN_ASCII, IN_ASCII, STOPPED],
            0x21..=0x7E => [IN_ASCII | GIVES, BEFORE_TRAIL | GIVES, BEFORE_LEAD | GIVES],
            ESC | 0x80.. => [STOPPED; 3],
            _ => [IN_ASCII | GIVES, STOPPED, STOPPED],
        };
        let high = byte | 0x80;
        steps[at] =
            u64::from_le_bytes([in_ascii, byte, before_lead, high, before_trail, high, STOPPED, 0]);
        at += 1;
    }
    steps
};

/// Whether `byte` is, or may be, a function of code extension.
#[inline(always)]
fn may_shift(byte: u8) -> bool {
    (byte == ESC) | (byte & !1 == SHIFT_OUT) | (byte & 0xE0 == 0x80)
}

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
    in_stretches(src, dst, |ahead, dst| {
        T::decode_valid(encoding, &ahead[..len_before(ahead, may_shift)], dst)
    })
}

/// As `eight_bit`, where no set is on the right.
pub(super) fn seven_bit<T: Text>(src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
    in_stretches(src, dst, |ahead, dst| {
        let len = len_before(ahead, |byte| may_shift(byte) | (byte >= 0x80));
        T::decode_valid(encoding_rs::WINDOWS_1252, &ahead[..len], dst)
    })
}

/// ASCII and a two-byte set between SO and SI, which `encoding` reads once the shifts are high bits.
pub(super) fn shifted<T: Text>(
    encoding: &'static Encoding,
    is_out: &mut bool,
    src: &[u8],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let (mut euc, mut read, mut written, mut stretch) = ([0; EUC_LEN], 0, 0, FIRST_EUC_LEN);
    loop {
        let start = Rewriting { read, len: 0, state: if *is_out { BEFORE_LEAD } else { IN_ASCII } };
        // With room for all of it, only an empty cell stops the decoder.
        let mut end = start.rewrite(src, &mut euc, (stretch - 1).min((dst.len() - written) / 2));
        let (valid, output) = T::decode_valid(encoding, &euc[..end.len], &mut dst[written..]);
        if valid < end.len {
            end = start.rewrite(src, &mut euc, valid);
        }
        (read, written, *is_out) = (end.read, written + output, end.state != IN_ASCII);
        if valid + 2 < stretch {
            return (read, written);
        }
        stretch = (stretch * 4).min(EUC_LEN);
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
    /// Goes over `bytes`, whatever state they lead to. `euc` is where the next byte goes.
    #[inline(always)]
    fn over<const N: usize>(self, bytes: &[u8; N], euc: &mut [u8]) -> Rewriting {
        let (euc, mut state, mut len) = (&mut euc[..N], u64::from(self.state), 0);
        for &byte in bytes {
            state = STEPS[usize::from(byte)].wrapping_shr(state as u32);
            euc[len] = (state >> 8) as u8;
            len += usize::from(state as u8 / GIVES);
        }
        Rewriting { read: self.read + N, len: self.len + len, state: state as u8 & !GIVES }
    }

    /// Goes on over whole characters, up to `most` bytes of EUC.
    fn rewrite(mut self, src: &[u8], euc: &mut [u8; EUC_LEN], most: usize) -> Rewriting {
        for chunk in src[self.read..].as_chunks::<16>().0 {
            if self.len + chunk.len() > most {
                break;
            }
            let is_ascii =
                !chunk.iter().fold(false, |any, &byte| any | may_shift(byte) | (byte >= 0x80));
            if is_ascii && self.state == IN_ASCII {
                euc[self.len..][..chunk.len()].copy_from_slice(chunk);
                (self.read, self.len) = (self.read + chunk.len(), self.len + chunk.len());
                continue;
            }
            match self.over(chunk, &mut euc[self.len..]) {
                Rewriting { state: STOPPED, .. } => break,
                next => self = next,
            }
        }
        for &byte in &src[self.read..] {
            match self.over(&[byte], &mut euc[self.len..]) {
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
    // These need no second look at what encoding_rs gives.
    if let (Repertoire::JisX0208 | Repertoire::KsX1001, Some(encoding)) =
        (set.repertoire, set.right_half_of())
    {
        let mut euc = [0; 2 * BATCH];
        euc.iter_mut().zip(&src[..2 * count]).for_each(|(slot, byte)| *slot = byte | 0x80);
        return T::decode_valid(encoding, &euc[..2 * count], dst);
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
