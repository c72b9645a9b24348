//! The unit of the scores, and a logarithm that needs no `std`.

/// The negative binary logarithm of a probability, as a fixed-point number. Lower is more likely.
pub(super) type Cost = i64;

const FRACTION_DIGITS: u32 = 18;

pub(super) const BIT: Cost = 1 << FRACTION_DIGITS;

/// A cost for each byte. That of one character fits in 32 bits, which saves stack.
pub(super) struct ByteCosts([i32; 256]);

impl ByteCosts {
    pub(super) const ZERO: ByteCosts = ByteCosts([0; 256]);

    #[inline]
    pub(super) fn get(&self, byte: usize) -> Cost {
        self.0[byte].into()
    }

    #[inline]
    pub(super) fn set(&mut self, byte: usize, cost: Cost) {
        debug_assert!(i32::try_from(cost).is_ok());
        self.0[byte] = cost as i32;
    }
}

/// The binary logarithm of `count`, or 0 if `count` is 0.
#[inline]
pub(super) fn log2(count: i64) -> Cost {
    let count = count.max(1) as u64;
    if count == 1 {
        return 0;
    }
    // This is in 1..2, with 31 binary digits after the point. Squaring it doubles its logarithm,
    // which moves the next digit of the logarithm in front of the point.
    let mut mantissa = count << count.leading_zeros() >> 32;
    let mut logarithm = u64::from(count.ilog2());
    for _ in 0..FRACTION_DIGITS {
        mantissa = (mantissa * mantissa) >> 31;
        let digit = mantissa >> 32;
        mantissa >>= digit;
        logarithm = logarithm << 1 | digit;
    }
    logarithm as Cost
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_agrees_with_floating_point() {
        for count in (1..5000).chain([1 << 20, (1 << 32) - 1, 1 << 40, i64::MAX]) {
            let error = log2(count) as f64 - (count as f64).log2() * BIT as f64;
            assert!(error.abs() < 1.1, "{count}");
        }
    }
}
