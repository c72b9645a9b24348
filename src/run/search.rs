//! Searches. Where there is a kernel for one, scalar code goes on from where that stops.

use crate::simd;

/// How many units are tested at once.
const CHUNK: usize = 64;

/// How many units come before the first that `is_sought`, which must have no branches.
#[inline(always)]
pub(crate) fn len_before<U: Copy>(units: &[U], is_sought: impl Fn(U) -> bool) -> usize {
    // These are plain loops because the compiler would optimise the test again for each adapter.
    let mut len = 0;
    for chunk in units.as_chunks::<CHUNK>().0 {
        // With no exit in it, this loop compiles to vector code.
        let mut is_found = false;
        for &unit in chunk {
            is_found |= is_sought(unit);
        }
        if is_found {
            break;
        }
        len += CHUNK;
    }
    while units.get(len).is_some_and(|&unit| !is_sought(unit)) {
        len += 1;
    }
    len
}

/// How many bytes come before the first that is `sought`.
#[inline]
pub(crate) fn len_before_byte(bytes: &[u8], sought: u8) -> usize {
    match simd::skip_other_bytes(bytes, sought) {
        len if bytes.get(len) == Some(&sought) => len,
        len => len + len_before(&bytes[len..], |byte| byte == sought),
    }
}

/// A set of bytes, with its bits in the order that the kernel needs.
#[cfg(feature = "std")]
#[derive(Clone, Default)]
pub(crate) struct ByteSet([[u8; 16]; 2]);

#[cfg(feature = "std")]
impl ByteSet {
    #[inline]
    pub(crate) fn of(is_member: impl Fn(u8) -> bool) -> ByteSet {
        let mut set = ByteSet::default();
        for byte in (0..256).filter(|&byte| is_member(byte as u8)) {
            set.0[byte / 128][byte % 16] |= 1 << (byte / 16 % 8);
        }
        set
    }

    #[inline]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)][usize::from(byte % 16)] >> (byte / 16 % 8) & 1 == 1
    }

    /// How many of `bytes` come before the first that is not in the set.
    #[inline]
    pub(crate) fn len_in(&self, bytes: &[u8]) -> usize {
        let len = simd::skip_members(bytes, &self.0);
        len + bytes[len..].iter().take_while(|&&byte| self.contains(byte)).count()
    }
}

/// The high bit of each byte of a word.
pub(crate) const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// Whether `test` sets a bit for any of the words that cover `bytes`. Those words overlap, and may
/// be padded with bytes of value 1, so that a short input needs no loop over its bytes.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn any_in_words(bytes: &[u8], test: impl Fn(u64) -> u64) -> bool {
    let test = |word: [u8; 8]| test(u64::from_le_bytes(word));
    0 != if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let mut any = test(first) | test(last);
        let mut rest = bytes;
        while let Some((_, later)) = rest.split_first_chunk::<8>()
            && let Some((&word, [_, ..])) = later.split_first_chunk()
            && any == 0
        {
            (any, rest) = (test(word), later);
        }
        any
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(half)));
        test((first | last << 32).to_le_bytes())
    } else if let [first, ..] = *bytes {
        let (middle, last) = (bytes[bytes.len() / 2], bytes[bytes.len() - 1]);
        test([first, middle, last, 1, 1, 1, 1, 1])
    } else {
        0
    }
}
