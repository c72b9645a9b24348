//! Fast paths that decode runs of valid text in the invoked sets, without making a token for each
//! character.

use encoding_rs::Encoding;

use crate::format::{MAX_LEN, SHIFT_IN, SHIFT_OUT};
use crate::iso_2022::escape::ESC;
use crate::iso_2022::sets::{BATCH, Repertoire, Set};
use crate::run::{Text, len_before};

/// The input is searched for the end of the run before it is converted. The search covers a window
/// that starts small and grows, so that little work is wasted if the conversion soon stops at an
/// error or because the output is full.
const FIRST_WINDOW: usize = 256;
const LONGEST_WINDOW: usize = 16 * 1024;

/// The initial and the largest number of bytes of 7-bit code that are rewritten as EUC at once.
const FIRST_EUC_LEN: usize = 16;
const EUC_LEN: usize = 1024;

/// The states of the machine that rewrites 7-bit code as EUC. Each value is also the bit offset of
/// that state's field in a row of `STEPS`.
const IN_ASCII: u8 = 0;
const BEFORE_LEAD: u8 = 16;
const BEFORE_TRAIL: u8 = 32;
const STOPPED: u8 = 48;

/// This flag is combined with the next state if the input byte was not SO or SI, and so produces a
/// byte of EUC.
const EMITS: u8 = 0x80;

/// The transition table, with one row for each input byte. A row has a 16-bit field for each state,
/// which holds the next state and the byte of EUC. A transition is therefore a single right shift
/// of the row. It needs no branch, and no load that depends on the previous state.
static STEPS: [u64; 256] = {
    let (mut steps, mut at) = ([0; 256], 0);
    while at < steps.len() {
        let byte = at as u8;
        let [in_ascii, before_lead, before_trail] = match byte {
            SHIFT_OUT => [BEFORE_LEAD, BEFORE_LEAD, STOPPED],
            SHIFT_IN => [IN_ASCII, IN_ASCII, STOPPED],
            0x21..=0x7E => [IN_ASCII | EMITS, BEFORE_TRAIL | EMITS, BEFORE_LEAD | EMITS],
            ESC | 0x80.. => [STOPPED; 3],
            _ => [IN_ASCII | EMITS, STOPPED, STOPPED],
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

/// Calls `convert` on successive windows of `src`, until it stops before the end of a window.
/// Returns the number of units read and written.
#[inline]
pub(super) fn search_in_windows<U>(
    src: &[u8],
    dst: &mut [U],
    mut convert: impl FnMut(&[u8], &mut [U]) -> (usize, usize),
) -> (usize, usize) {
    let (mut read, mut written, mut window_len) = (0, 0, FIRST_WINDOW);
    loop {
        let run = convert(&src[read..src.len().min(read + window_len)], &mut dst[written..]);
        read += run.0;
        written += run.1;
        if run.0 + MAX_LEN < window_len {
            return (read, written);
        }
        window_len = (window_len * 4).min(LONGEST_WINDOW);
    }
}

/// Decodes ASCII in GL and a part of ISO 8859 in GR. `encoding` can read such bytes unchanged.
pub(super) fn eight_bit<T: Text>(
    encoding: &'static Encoding,
    src: &[u8],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    search_in_windows(src, dst, |ahead, dst| {
        T::decode_valid(encoding, &ahead[..len_before(ahead, may_shift)], dst)
    })
}

/// Like `eight_bit`, but for a state in which there is no set in GR.
pub(super) fn seven_bit<T: Text>(src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
    search_in_windows(src, dst, |ahead, dst| {
        let len = len_before(ahead, |byte| may_shift(byte) | (byte >= 0x80));
        T::decode_valid(encoding_rs::WINDOWS_1252, &ahead[..len], dst)
    })
}

/// Decodes ASCII mixed with a two-byte set between SO and SI. The bytes are first rewritten as EUC
/// for `encoding`, by dropping the shifts and setting the high bit of the bytes between them.
pub(super) fn shifted<T: Text>(
    encoding: &'static Encoding,
    is_shifted_out: &mut bool,
    src: &[u8],
    dst: &mut [T::Unit],
) -> (usize, usize) {
    let (mut euc, mut read, mut written, mut window_len) = ([0; EUC_LEN], 0, 0, FIRST_EUC_LEN);
    loop {
        let start =
            Rewriting { read, len: 0, state: if *is_shifted_out { BEFORE_LEAD } else { IN_ASCII } };
        // The output has room for all that is rewritten, so only an unassigned cell can stop the
        // decoder.
        let mut end = start.rewrite(src, &mut euc, (window_len - 1).min((dst.len() - written) / 2));
        let (valid, output) = T::decode_valid(encoding, &euc[..end.len], &mut dst[written..]);
        if valid < end.len {
            end = start.rewrite(src, &mut euc, valid);
        }
        (read, written, *is_shifted_out) = (end.read, written + output, end.state != IN_ASCII);
        if valid + 2 < window_len {
            return (read, written);
        }
        window_len = (window_len * 4).min(EUC_LEN);
    }
}

/// The progress of rewriting 7-bit code as EUC.
#[derive(Clone, Copy)]
struct Rewriting {
    read: usize,
    len: usize,
    state: u8,
}

impl Rewriting {
    /// Runs the state machine over all of `bytes`, even if it reaches `STOPPED`. The output is
    /// written at the start of `euc`.
    #[inline(always)]
    fn step_over<const N: usize>(self, bytes: &[u8; N], euc: &mut [u8]) -> Rewriting {
        let (euc, mut state, mut len) = (&mut euc[..N], u64::from(self.state), 0);
        for &byte in bytes {
            state = STEPS[usize::from(byte)].wrapping_shr(state as u32);
            euc[len] = (state >> 8) as u8;
            len += usize::from(state as u8 / EMITS);
        }
        Rewriting { read: self.read + N, len: self.len + len, state: state as u8 & !EMITS }
    }

    /// Continues to rewrite whole characters, until there are at most `most` bytes of EUC in all.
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
            match self.step_over(chunk, &mut euc[self.len..]) {
                Rewriting { state: STOPPED, .. } => break,
                next => self = next,
            }
        }
        for &byte in &src[self.read..] {
            match self.step_over(&[byte], &mut euc[self.len..]) {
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

/// Copies ASCII up to the next shift or escape sequence.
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

/// Decodes up to `BATCH` characters of any set.
pub(super) fn characters<T: Text>(set: Set, src: &[u8], dst: &mut [T::Unit]) -> (usize, usize) {
    let count = set.positions(src, BATCH * set.width()) / set.width();
    if count == 0 {
        return (0, 0);
    }
    // For these two sets, the output of encoding_rs does not need to be checked for filler
    // characters.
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
