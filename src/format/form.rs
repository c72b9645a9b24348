//! The interface that the streaming loops and the kernels use for every format.

use super::{CodePage, FssUtf, SequenceError, Utf1, UtfEbcdic};

/// A way to write values as code units: a format, a code page, UTF-8 or UTF-16.
pub(crate) trait Form: Copy {
    type Unit: Copy + Default;

    /// Whether even ASCII goes through a table.
    const IS_MAPPED: bool = false;

    /// The first value in `src`, and how many units it takes.
    fn decode(self, src: &[Self::Unit]) -> Result<(u32, usize), SequenceError>;

    /// As `decode`, but passes the value and its length to `then`, and gives `None` for an error.
    ///
    /// A form may call `then` from a separate branch for each length. The compiler then knows the
    /// range of the value in each copy, and drops most of the tests that encoding it needs.
    #[inline(always)]
    fn decode_then<R>(
        self,
        src: &[Self::Unit],
        then: impl FnOnce(u32, usize) -> Option<R>,
    ) -> Option<R> {
        let (value, len) = self.decode(src).ok()?;
        then(value, len)
    }

    /// Writes `value` at the start of `dst` and returns its length. `None` if it does not fit, or
    /// if it is unmappable.
    fn encode(self, value: u32, dst: &mut [Self::Unit]) -> Option<usize>;

    /// Whether it has every ASCII character. If not, the next two methods must not be used.
    #[inline(always)]
    fn has_all_of_ascii(self) -> bool {
        true
    }

    /// The ASCII character that `unit` is at the start of a sequence, or else `0x80` or more.
    fn ascii(self, unit: Self::Unit) -> u16;

    /// The unit for an ASCII character. Other bytes give an arbitrary unit.
    fn ascii_unit(self, ascii: u8) -> Self::Unit;
}

/// A form made of bytes, chosen at run time. An EBCDIC byte map is data inside it.
#[derive(Clone, Copy)]
pub(crate) enum AnyForm {
    Utf1,
    FssUtf,
    UtfEbcdic(UtfEbcdic),
    CodePage(&'static CodePage),
}

impl AnyForm {
    /// As [`Form::decode`], in one copy for all callers.
    #[inline(never)]
    pub(crate) fn decode(self, src: &[u8]) -> Result<(u32, usize), SequenceError> {
        self.decode_inline(src)
    }

    /// As `decode`, but inlined into the loop that handles malformed sequences.
    #[inline(always)]
    pub(crate) fn decode_inline(self, src: &[u8]) -> Result<(u32, usize), SequenceError> {
        match self {
            AnyForm::Utf1 => Utf1.decode(src),
            AnyForm::FssUtf => FssUtf.decode(src),
            AnyForm::UtfEbcdic(form) => form.decode(src),
            AnyForm::CodePage(page) => page.decode(src),
        }
    }

    /// As [`Form::encode`].
    pub(crate) fn encode(self, value: u32, dst: &mut [u8]) -> Option<usize> {
        match self {
            AnyForm::Utf1 => Utf1.encode(value, dst),
            AnyForm::FssUtf => FssUtf.encode(value, dst),
            AnyForm::UtfEbcdic(form) => form.encode(value, dst),
            AnyForm::CodePage(page) => page.encode(value, dst),
        }
    }
}
