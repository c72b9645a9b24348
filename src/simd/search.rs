//! Searches that need no vector instructions of their own.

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
