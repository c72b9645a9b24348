//! What a part of the input shows about its encoding and its kind.

use legacy_utf::{CoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::common::{EBCDIC_SPACE, is_basic};

/// The controls that text has in ASCII (tab, LF, FF, CR, SUB and ESC).
const ASCII_TEXT_CONTROLS: &[u8] = b"\t\n\x0C\r\x1A\x1B";

/// The controls that text has in EBCDIC (tab, VT, FF, CR, SO, SI, NL, BS, LF, ESC, BEL and SUB).
const EBCDIC_TEXT_CONTROLS: &[u8] = b"\x05\x0B\x0C\r\x0E\x0F\x15\x16\x25\x27\x2F\x3F";

/// Other controls are taken for binary fields if there is at least one in this many bytes.
const BYTES_PER_CONTROL: usize = 4096;

/// Records have at least this percentage of their bytes, NUL aside, in runs of EBCDIC text. Random
/// bytes have about 4%.
const MIN_TEXT_PERCENT: usize = 15;
const MIN_RUN_LEN: usize = 3;

/// A few EBCDIC words are valid UTF-8 by chance, such as "Sam", but not this many in a row.
const CONVINCING_SEQUENCES: usize = 8;

#[derive(Clone, Copy)]
pub struct Sample<'a> {
    pub bytes: &'a [u8],
    /// Whether the input is known to end where the sample does.
    pub is_last: bool,
}

impl Sample<'_> {
    /// The first `len` bytes.
    pub fn start(self, len: usize) -> Self {
        let bytes = &self.bytes[..len.min(self.bytes.len())];
        Sample { bytes, is_last: self.is_last && bytes.len() == self.bytes.len() }
    }

    /// The library's candidates. One in which the input is truncated counts only if no other fits,
    /// and if the text before its end is not just ASCII, which any encoding could follow.
    pub fn candidates(self) -> Vec<&'static Encoding> {
        let has_signature = Encoding::for_signature(self.bytes).is_some();
        let has_binary_fields = !has_signature && self.has_binary_fields();
        let mut candidates = Vec::new();
        for found in Encoding::candidates(self.bytes) {
            // A byte 15 in a binary field is no line end, so it does not call for the variant.
            let is_needless_variant = has_binary_fields && found.name().ends_with("-SWAPLFNL");
            let found = found.swap_lf_nl().filter(|_| is_needless_variant).unwrap_or(found);
            if !candidates.contains(&found) {
                candidates.push(found);
            }
        }
        let (whole, mut truncated): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|found| has_signature || !self.is_truncated_in(found));
        truncated.retain(|found| {
            let (text, _) = found.decode_without_bom_handling(self.bytes);
            !text.trim_end_matches('\u{FFFD}').is_ascii()
        });
        if whole.is_empty() { truncated } else { whole }
    }

    /// Whether the input ends inside a character of `encoding`.
    fn is_truncated_in(self, encoding: &'static Encoding) -> bool {
        if !self.is_last {
            return false;
        }
        let (mut decoder, mut text) = (encoding.new_decoder_without_bom_handling(), [0; 4096]);
        let mut unread = self.bytes;
        while let (CoderResult::OutputFull, read, ..) =
            decoder.decode_to_utf8(unread, &mut text, false)
        {
            unread = &unread[read..];
        }
        let (.., had_errors) = decoder.decode_to_utf8(b"", &mut text, true);
        had_errors
    }

    /// The text, if the sample is valid UTF-8.
    fn as_utf_8(&self) -> Option<&str> {
        match str::from_utf8(self.bytes) {
            Err(error) if error.error_len().is_none() && !self.is_last => {
                str::from_utf8(&self.bytes[..error.valid_up_to()]).ok()
            }
            result => result.ok(),
        }
    }

    /// "ASCII" or "UTF-8", if the sample is plainly text in that encoding and not EBCDIC.
    ///
    /// Being valid is not enough, because Hebrew in page 424 is valid ASCII too. The evidence is
    /// in ASCII's line feed, space, digits and punctuation, which are rare controls in EBCDIC.
    pub fn plain_text_encoding(self) -> Option<&'static str> {
        let text = self.as_utf_8()?;
        let count = |wanted: fn(u8) -> bool| text.bytes().filter(|&byte| wanted(byte)).count();
        let controls = count(|byte| byte < b' ' && !ASCII_TEXT_CONTROLS.contains(&byte));
        let evidence = count(|byte| {
            matches!(byte, b'\n' | b' '..EBCDIC_SPACE) && !EBCDIC_TEXT_CONTROLS.contains(&byte)
        });
        let sequences = count(|byte| byte >= 0xC0);
        let is_plain = controls * 100 <= text.len()
            && (text.starts_with('\u{FEFF}')
                || sequences >= CONVINCING_SEQUENCES
                || evidence > count(|byte| byte == EBCDIC_SPACE));
        is_plain.then_some(if sequences == 0 { "ASCII" } else { "UTF-8" })
    }

    /// The form of UTF-16 that the sample seems to be in, although it has no BOM. In the alphabets
    /// of Europe and the Middle East, each high byte is a control that comes before the tab.
    pub fn utf_16_without_bom(self) -> Option<&'static Encoding> {
        let (units, _) = self.bytes.as_chunks::<2>();
        let fits = |high: usize| {
            let is_text = |unit: &&[u8; 2]| unit[high] < b'\t' && unit[1 - high] >= b'\t';
            10 * units.iter().filter(is_text).count() > 9 * units.len()
        };
        [UTF_16BE, UTF_16LE].into_iter().zip(0..).find(|&(_, high)| fits(high)).map(|(it, _)| it)
    }

    /// Whether at most one byte in a hundred is not ASCII, and there are no binary fields.
    pub fn is_nearly_ascii(self) -> bool {
        let others = self.bytes.iter().filter(|byte| !byte.is_ascii()).count();
        100 * others <= self.bytes.len() && !self.has_binary_fields()
    }

    /// Whether the sample has controls that no text has, in ASCII or in EBCDIC.
    pub fn has_binary_fields(self) -> bool {
        let is_binary = |byte: &&u8| {
            **byte < b' '
                && !ASCII_TEXT_CONTROLS.contains(byte)
                && !EBCDIC_TEXT_CONTROLS.contains(byte)
        };
        // A transfer may have filled the last block of a text file with NUL.
        let len = self.bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        self.bytes[..len].iter().filter(is_binary).count() > len / BYTES_PER_CONTROL
    }

    /// Whether the sample mixes binary fields with EBCDIC text.
    pub fn looks_like_records(self) -> bool {
        if !self.has_binary_fields() || self.as_utf_8().is_some() {
            return false;
        }
        let runs = self.bytes.split(|&byte| !is_basic(byte)).map(<[u8]>::len);
        let text: usize = runs.filter(|&len| len >= MIN_RUN_LEN).sum();
        text * 100 >= MIN_TEXT_PERCENT * self.bytes.iter().filter(|&&byte| byte != 0).count()
    }
}
