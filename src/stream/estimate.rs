//! Worst-case output sizes.

use crate::format::AnyForm;

/// Covers the output of carried bytes, and the room for U+FFFD that reporting an error needs.
const CARRY_ALLOWANCE: usize = 12;

/// The output that a decoder's estimate is for.
#[derive(Clone, Copy)]
pub(crate) enum EstimateOf {
    Utf8,
    Utf8WithoutReplacement,
    Utf16,
}

/// At most `output` units for every `input` units, and `extra` once.
#[derive(Clone, Copy)]
pub(crate) struct Growth {
    output: usize,
    input: usize,
    extra: usize,
}

impl Growth {
    const fn ratio(output: usize, input: usize) -> Growth {
        Growth { output, input, extra: 0 }
    }

    pub(crate) const fn plus(mut self, extra: usize) -> Growth {
        self.extra += extra;
        self
    }

    /// For a decoder in which one valid byte gives up to `utf8_per_byte` bytes of UTF-8.
    #[inline]
    pub(crate) const fn decoding(utf8_per_byte: usize, output: EstimateOf) -> Growth {
        let per_byte = match output {
            // Any byte may be an error of its own.
            EstimateOf::Utf8 => char::REPLACEMENT_CHARACTER.len_utf8(),
            EstimateOf::Utf8WithoutReplacement => utf8_per_byte,
            EstimateOf::Utf16 => 1,
        };
        Growth::ratio(per_byte, 1).plus(CARRY_ALLOWANCE)
    }

    #[inline]
    pub(crate) const fn decoding_format(form: AnyForm, output: EstimateOf) -> Growth {
        match form {
            AnyForm::FssUtf => Growth::decoding(1, output),
            // The C1 controls are single bytes.
            AnyForm::Utf1 | AnyForm::UtfEbcdic(_) => Growth::decoding(2, output),
        }
    }

    #[inline]
    pub(crate) const fn encoding_utf8(form: AnyForm) -> Growth {
        match form {
            // From U+38E2E on.
            AnyForm::Utf1 => Growth::ratio(5, 4),
            AnyForm::FssUtf => Growth::ratio(1, 1),
            // U+0400 to U+07FF.
            AnyForm::UtfEbcdic(_) => Growth::ratio(3, 2),
        }
    }

    /// The worst case is the top of the Basic Multilingual Plane.
    #[inline]
    pub(crate) const fn encoding_utf16(form: AnyForm) -> Growth {
        match form {
            AnyForm::Utf1 | AnyForm::FssUtf => Growth::ratio(3, 1),
            AnyForm::UtfEbcdic(_) => Growth::ratio(4, 1),
        }
    }

    /// The most output for `len` units of input, or `None` if that overflows.
    #[inline]
    pub(crate) fn of(self, len: usize) -> Option<usize> {
        let rest = len % self.input * self.output / self.input;
        (len / self.input).checked_mul(self.output)?.checked_add(rest + self.extra)
    }
}
