//! The layout that FSS-UTF and UTF-8-Mod share.
//!
//! Small values are single bytes. Any other starts with a lead byte that has as many high one bits
//! as the sequence has bytes, and goes on in trail bytes of a fixed number of value bits.

use super::{MalformedKind, SequenceError};

/// The first lead byte. Trail bytes end just below it.
const FIRST_LEAD: u8 = 0b1100_0000;

/// The parameters of one such format.
#[derive(Clone, Copy)]
pub(crate) struct Prefixed {
    /// Value bits in a trail byte.
    pub(crate) trail_bits: u32,
    /// Bytes in the longest sequence.
    pub(crate) longest: usize,
}

impl Prefixed {
    /// The first trail byte. Every byte below it stands for itself.
    #[inline(always)]
    pub(crate) const fn first_trail(self) -> u8 {
        FIRST_LEAD - (1 << self.trail_bits)
    }

    #[inline(always)]
    pub(crate) const fn is_trail(self, byte: u8) -> bool {
        self.first_trail() <= byte && byte < FIRST_LEAD
    }

    /// The lead byte of a sequence of `len` bytes, without its value bits.
    #[inline(always)]
    pub(crate) const fn lead_prefix(len: usize) -> u8 {
        !(u8::MAX >> len)
    }

    /// The length that a lead byte announces. Both `FE` and `FF` announce seven.
    #[inline(always)]
    pub(crate) fn announced_len(self, lead: u8) -> usize {
        lead.leading_ones().min(7) as usize
    }

    /// The least value that needs `len` bytes, from 2 up: one more than `len - 1` bytes can hold.
    #[inline(always)]
    pub(crate) const fn first_value(self, len: usize) -> u32 {
        match len as u32 - 1 {
            1 => self.first_trail() as u32,
            shorter => 1 << (7 - shorter + (shorter - 1) * self.trail_bits),
        }
    }

    /// Decodes the first sequence of `src`, each of whose bytes first goes through `map`.
    #[inline(always)]
    pub(super) fn decode(
        self,
        src: &[u8],
        map: impl Fn(u8) -> u8,
    ) -> Result<(u32, usize), SequenceError> {
        let lead = map(*src.first().ok_or(SequenceError::truncated(0))?);
        let stray = Err(SequenceError::new(MalformedKind::StrayByte, 1));
        // Each common length has a branch of its own, so that it gets its own unrolled code.
        if lead < self.first_trail() {
            Ok((lead.into(), 1))
        } else if lead < Self::lead_prefix(2) {
            stray
        } else if lead < Self::lead_prefix(3) {
            self.decode_sequence(lead, 2, src, map)
        } else if lead < Self::lead_prefix(4) {
            self.decode_sequence(lead, 3, src, map)
        } else if lead < Self::lead_prefix(5) {
            self.decode_sequence(lead, 4, src, map)
        } else if self.announced_len(lead) <= self.longest {
            self.decode_sequence(lead, self.announced_len(lead), src, map)
        } else {
            stray
        }
    }

    #[inline(always)]
    fn decode_sequence(
        self,
        lead: u8,
        len: usize,
        src: &[u8],
        map: impl Fn(u8) -> u8,
    ) -> Result<(u32, usize), SequenceError> {
        let mut value = u32::from(lead - Self::lead_prefix(len));
        for read in 1..len {
            // The first two bytes settle whether any ending reaches a value that needs `len`.
            let missing_bits = (len - read) as u32 * self.trail_bits;
            if read <= 2 && value < self.first_value(len) >> missing_bits {
                return Err(SequenceError::new(MalformedKind::Overlong, 1));
            }
            // Only a trail byte has nothing but value bits left once its mark is flipped off.
            match src.get(read).map(|&byte| u32::from(map(byte)) ^ u32::from(self.first_trail())) {
                Some(bits) if bits < 1 << self.trail_bits => {
                    value = value << self.trail_bits | bits
                }
                _ => return Err(SequenceError::truncated(read)),
            }
        }
        Ok((value, len))
    }

    /// As [`Form::decode_then`](super::Form::decode_then).
    #[inline(always)]
    pub(super) fn decode_then<R>(
        self,
        src: &[u8],
        map: impl Fn(u8) -> u8,
        then: impl FnOnce(u32, usize) -> Option<R>,
    ) -> Option<R> {
        let lead = map(*src.first()?);
        if lead >= Self::lead_prefix(4) {
            if lead < Self::lead_prefix(5) {
                return then(self.value(lead, 4, src, map)?, 4);
            }
            let (value, len) = self.decode_long(src, map)?;
            then(value, len)
        } else if lead >= Self::lead_prefix(3) {
            then(self.value(lead, 3, src, map)?, 3)
        } else if lead >= Self::lead_prefix(2) {
            then(self.value(lead, 2, src, map)?, 2)
        } else if lead < self.first_trail() {
            then(lead.into(), 1)
        } else {
            None
        }
    }

    /// Sequences of five bytes or more are rare, so all callers share this one copy of the code.
    #[cold]
    #[inline(never)]
    fn decode_long(self, src: &[u8], map: impl Fn(u8) -> u8) -> Option<(u32, usize)> {
        let lead = map(*src.first()?);
        let len = Some(self.announced_len(lead)).filter(|&len| len <= self.longest)?;
        Some((self.value(lead, len, src, map)?, len))
    }

    /// As `decode_sequence`. It need not tell what an error is, so it checks everything at once.
    #[inline(always)]
    fn value(self, lead: u8, len: usize, src: &[u8], map: impl Fn(u8) -> u8) -> Option<u32> {
        let (mut value, mut all_bits) = (u32::from(lead - Self::lead_prefix(len)), 0);
        for &trail in src.get(1..len)? {
            let bits = u32::from(map(trail)) ^ u32::from(self.first_trail());
            (value, all_bits) = (value << self.trail_bits | bits, all_bits | bits);
        }
        (all_bits < 1 << self.trail_bits && value >= self.first_value(len)).then_some(value)
    }

    /// Writes the shortest sequence for `value`, each byte through `map`.
    #[inline(always)]
    pub(super) fn encode(
        self,
        value: u32,
        dst: &mut [u8],
        map: impl Fn(u8) -> u8,
    ) -> Option<usize> {
        if value < self.first_value(2) {
            *dst.first_mut()? = map(value as u8);
            Some(1)
        } else if value < self.first_value(3) {
            self.encode_sequence::<2>(value, dst, map)
        } else if value < self.first_value(4) {
            self.encode_sequence::<3>(value, dst, map)
        } else if value < self.first_value(5) {
            self.encode_sequence::<4>(value, dst, map)
        } else {
            self.encode_long(value, dst, map)
        }
    }

    /// The compiler unrolls the loop once for each length, and not again for each caller.
    #[inline]
    fn encode_sequence<const LEN: usize>(
        self,
        value: u32,
        dst: &mut [u8],
        map: impl Fn(u8) -> u8,
    ) -> Option<usize> {
        self.fill(value, dst.first_chunk_mut::<LEN>()?, map)
    }

    /// As with `decode_long`, all callers share one copy of the code for five bytes or more.
    #[cold]
    #[inline(never)]
    fn encode_long(self, value: u32, dst: &mut [u8], map: impl Fn(u8) -> u8) -> Option<usize> {
        let len = (5..self.longest).find(|len| value < self.first_value(len + 1));
        self.fill(value, dst.get_mut(..len.unwrap_or(self.longest))?, map)
    }

    /// Writes `value` as a sequence that is as long as `sequence`, and returns that length.
    #[inline(always)]
    fn fill(self, mut value: u32, sequence: &mut [u8], map: impl Fn(u8) -> u8) -> Option<usize> {
        let len = sequence.len();
        let (lead, trails) = sequence.split_first_mut()?;
        for trail in trails.iter_mut().rev() {
            *trail = map(self.first_trail() | (value % (1 << self.trail_bits)) as u8);
            value >>= self.trail_bits;
        }
        *lead = map(Self::lead_prefix(len) | value as u8);
        Some(len)
    }
}
