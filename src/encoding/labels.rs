//! Finding an encoding by name.

use super::Encoding;
use super::statics::*;

/// The added encodings, each with the labels that it has besides its name.
static ADDED: [(&Encoding, &[&str]); 6] = [
    (&UTF_1_INIT, &["utf1", "iso-10646-utf-1", "csiso10646utf1", "iso-ir-178"]),
    (&FSS_UTF_INIT, &["fss_utf", "utf-fss", "utf-2", "al24utffss"]),
    (&UTF_EBCDIC_INIT, &["utf_ebcdic", "utfebcdic", "ibm-1210", "ccsid1210"]),
    (&UTF_EBCDIC_037_INIT, &[]),
    (&UTF_EBCDIC_SWAP_LF_NL_INIT, &["utf-ebcdic,swaplfnl"]),
    (&ISO_2022_INIT, &["iso_2022", "ecma-35"]),
];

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
        let matches = |known: &&str| known.as_bytes().eq_ignore_ascii_case(label.trim_ascii());
        let mut added = ADDED.iter();
        let found =
            added.find(|(encoding, others)| matches(&encoding.name) || others.iter().any(matches));
        found.map(|&(encoding, _)| encoding)
    }

    /// As [`for_label`](Self::for_label), but `None` for the labels of
    /// [`REPLACEMENT`](crate::REPLACEMENT), which stands in for encodings that the web refuses.
    #[inline]
    pub fn for_label_no_replacement(label: &[u8]) -> Option<&'static Encoding> {
        Encoding::for_label(label).filter(|&encoding| encoding != REPLACEMENT)
    }
}
