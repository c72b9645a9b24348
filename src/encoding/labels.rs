//! Finding an encoding by name.

use super::Encoding;
use super::added::ADDED;
use super::statics::REPLACEMENT;

impl Encoding {
    /// The encoding that has this label. ASCII case and surrounding white space are ignored.
    ///
    /// Every WHATWG label keeps its meaning, but this accepts more labels than encoding_rs does.
    /// A program that takes labels from the web should refuse those, because a filter that reads
    /// the undecoded bytes cannot see markup in an encoding that it does not expect:
    ///
    /// ```
    /// use legacy_utf::Encoding;
    ///
    /// fn for_web_label(label: &[u8]) -> Option<&'static Encoding> {
    ///     Encoding::for_label(label).filter(|encoding| encoding.as_whatwg().is_some())
    /// }
    ///
    /// assert_eq!(for_web_label(b" Latin1 "), Some(legacy_utf::WINDOWS_1252));
    /// assert_eq!(for_web_label(b"utf-ebcdic"), None);
    /// ```
    pub fn for_label(label: &[u8]) -> Option<&'static Encoding> {
        if let Some(whatwg) = encoding_rs::Encoding::for_label(label) {
            return Some(whatwg.into());
        }
        let matches = |known: &str| known.as_bytes().eq_ignore_ascii_case(label.trim_ascii());
        let has_label =
            |added: &&Encoding| added.labels.split_whitespace().chain([added.name]).any(matches);
        ADDED.iter().copied().find(has_label)
    }

    /// As [`for_label`](Self::for_label), but `None` for the labels of
    /// [`REPLACEMENT`](crate::REPLACEMENT), which stands in for encodings that the web refuses.
    #[inline]
    pub fn for_label_no_replacement(label: &[u8]) -> Option<&'static Encoding> {
        Encoding::for_label(label).filter(|&encoding| encoding != REPLACEMENT)
    }
}
