//! Finds an encoding by the first bytes of a stream.

use super::Encoding;
use super::added::ADDED;
use super::statics::*;
use crate::iso_2022::ENTER_UTF_1;

pub(super) const UTF_8_BOM: &[u8] = b"\xEF\xBB\xBF";
pub(super) const UTF_16LE_BOM: &[u8] = b"\xFF\xFE";
pub(super) const UTF_16BE_BOM: &[u8] = b"\xFE\xFF";

/// The BOMs of `BOM_ENCODINGS`, as constants that the compiler can fold into a test.
const BOMS: [&[u8]; 3] = [UTF_8_BOM, UTF_16LE_BOM, UTF_16BE_BOM];

/// The encodings whose BOMs encoding_rs knows.
pub(crate) static BOM_ENCODINGS: [&Encoding; 3] = [&UTF_8_INIT, &UTF_16LE_INIT, &UTF_16BE_INIT];

/// The crate has no UTF-32, but must know its BOMs, because this one starts like that of UTF-16LE.
pub(crate) const UTF_32LE_BOM: &[u8] = b"\xFF\xFE\0\0";
pub(crate) const UTF_32BE_BOM: &[u8] = b"\0\0\xFE\xFF";

const SIGNATURE_COUNT: usize = {
    let (mut count, mut rest) = (0, ADDED);
    while let [encoding, later @ ..] = rest {
        count += encoding.signature.is_some() as usize;
        rest = later;
    }
    count
};

/// The added encodings that have a signature. Picking them at compile time keeps the others out of
/// a program that only sniffs.
static WITH_SIGNATURE: [&Encoding; SIGNATURE_COUNT] = {
    let (mut found, mut count, mut rest) = ([ADDED[0]; SIGNATURE_COUNT], 0, ADDED);
    while let [encoding, later @ ..] = rest {
        if encoding.signature.is_some() {
            found[count] = encoding;
            count += 1;
        }
        rest = later;
    }
    found
};

/// Each start of a stream that [`Encoding::for_signature`] knows. None begins with a shorter one.
pub(crate) fn recognised_starts() -> impl Iterator<Item = (&'static Encoding, &'static [u8])> {
    let encodings = BOM_ENCODINGS.iter().chain(&WITH_SIGNATURE);
    let signatures = encodings.filter_map(|&encoding| Some((encoding, encoding.signature?)));
    signatures.chain([(ISO_2022, &ENTER_UTF_1[..])])
}

impl Encoding {
    /// The bytes of U+FEFF, if this encoding uses it as a signature (a BOM). They are what
    /// [`EncodeWriter::with_signature`](crate::EncodeWriter::with_signature) writes.
    ///
    /// ```
    /// assert_eq!(legacy_utf::UTF_1.signature(), Some(&b"\xF7\x64\x4C"[..]));
    /// assert_eq!(legacy_utf::IBM037.signature(), None);
    /// ```
    #[inline]
    pub fn signature(&self) -> Option<&'static [u8]> {
        self.signature
    }

    /// The encoding whose BOM starts `buffer`, and the BOM's length.
    ///
    /// This knows only UTF-8, UTF-16LE and UTF-16BE, as in encoding_rs. See
    /// [`for_signature`](Self::for_signature) for the rest.
    #[inline]
    pub fn for_bom(buffer: &[u8]) -> Option<(&'static Encoding, usize)> {
        let index = BOMS.iter().position(|bom| buffer.starts_with(bom))?;
        Some((BOM_ENCODINGS[index], BOMS[index].len()))
    }

    /// Whether a stream that starts with `byte` may start with a BOM, or with this encoding's own
    /// signature. Nearly no stream does, and this costs a short field less than comparing them all.
    #[inline(always)]
    pub(crate) fn may_start_bom(&self, byte: u8) -> bool {
        BOMS.iter().any(|bom| bom[0] == byte) || self.signature.is_some_and(|own| own[0] == byte)
    }

    /// The encoding whose signature starts `buffer`, and how many bytes to skip. Four bytes are
    /// enough to tell.
    ///
    /// It knows the three BOMs, and the signatures of UTF-1, UTF-EBCDIC and UTF-EBCDIC-037.
    /// Those that share UTF-8's or UTF-EBCDIC's, such as CESU-8 and UTF-EBCDIC-SWAPLFNL, are never
    /// the answer. A leading `ESC % B` gives ISO 2022 and 0, because its decoder needs that
    /// escape.
    ///
    /// ```
    /// use legacy_utf::{Encoding, ISO_2022, UTF_EBCDIC};
    ///
    /// assert_eq!(Encoding::for_signature(b"\xDD\x73\x66\x73\xC1"), Some((UTF_EBCDIC, 4)));
    /// assert_eq!(Encoding::for_signature(b"\x1B%BA"), Some((ISO_2022, 0)));
    /// assert_eq!(Encoding::for_signature(b"A"), None);
    /// ```
    pub fn for_signature(buffer: &[u8]) -> Option<(&'static Encoding, usize)> {
        let (encoding, _) = recognised_starts().find(|(_, start)| buffer.starts_with(start))?;
        Some((encoding, encoding.signature.map_or(0, <[u8]>::len)))
    }
}
