//! Worst-case output sizes.

use crate::format::{AnyForm, Variant};

/// Covers the output of carried bytes, and the room for U+FFFD that reporting an error needs.
const CARRY_ALLOWANCE: usize = 12;

/// The output that a decoder's estimate is for.
#[derive(Clone, Copy)]
pub(crate) enum EstimateOf {
    Utf8,
    Utf8WithoutReplacement,
    Utf16,
}

/// The input that an encoder's estimate is for.
#[derive(Clone, Copy)]
pub(crate) enum InputForm {
    Utf8,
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
    pub(crate) const fn ratio(output: usize, input: usize) -> Growth {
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
            AnyForm::CodePage(page) => {
                // The longest output of a byte already allows for U+FFFD, if the page can give it.
                let longest = page.characters.longest_utf8 as usize;
                match output {
                    EstimateOf::Utf8 => {
                        Growth::decoding(longest, EstimateOf::Utf8WithoutReplacement)
                    }
                    _ => Growth::decoding(longest, output),
                }
            }
        }
    }

    #[inline]
    pub(crate) const fn encoding_format(
        form: AnyForm,
        variant: Variant,
        input: InputForm,
    ) -> Growth {
        match input {
            InputForm::Utf8 => Growth::encoding_utf8(form, variant),
            InputForm::Utf16 => Growth::encoding_utf16(form),
        }
    }

    #[inline]
    const fn encoding_utf8(form: AnyForm, variant: Variant) -> Growth {
        match (form, variant) {
            // Four bytes become two sequences of three or of four, and U+0000 two bytes.
            (AnyForm::FssUtf, Variant::Pairs) => Growth::ratio(3, 2),
            (_, Variant::Pairs | Variant::PairsAndLongNul) => Growth::ratio(2, 1),
            // From U+38E2E on.
            (AnyForm::Utf1, _) => Growth::ratio(5, 4),
            (AnyForm::FssUtf | AnyForm::CodePage(_), _) => Growth::ratio(1, 1),
            // U+0400 to U+07FF.
            (AnyForm::UtfEbcdic(_), _) => Growth::ratio(3, 2),
        }
    }

    /// The worst case is the top of the Basic Multilingual Plane, in any variant.
    #[inline]
    const fn encoding_utf16(form: AnyForm) -> Growth {
        match form {
            AnyForm::Utf1 | AnyForm::FssUtf => Growth::ratio(3, 1),
            AnyForm::UtfEbcdic(_) => Growth::ratio(4, 1),
            AnyForm::CodePage(_) => Growth::ratio(1, 1),
        }
    }

    /// The most output for `len` units of input, or `None` if that overflows.
    #[inline]
    pub(crate) fn of(self, len: usize) -> Option<usize> {
        // A division costs as much as a short field does.
        if self.input == 1 {
            return len.checked_mul(self.output)?.checked_add(self.extra);
        }
        let rest = len % self.input * self.output / self.input;
        (len / self.input).checked_mul(self.output)?.checked_add(rest + self.extra)
    }
}
