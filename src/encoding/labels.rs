//! Finding an encoding by name.

use super::Encoding;
use super::added::ADDED;
use super::code_pages::CODE_PAGES;
use super::statics::REPLACEMENT;

/// No added label is longer, once it is tidied.
const LONGEST_LABEL: usize = 48;

/// After any label of an encoding, this asks for its twin.
const TWIN_SUFFIX: &[u8] = b"swaplfnl";

/// What counts in an added label: lower case, with no separators and no zeros that lead a number.
fn tidied(label: &[u8]) -> impl Iterator<Item = u8> {
    let mut bytes = label.iter().filter(|byte| !matches!(byte, b'-' | b'_' | b',')).peekable();
    let mut in_number = false;
    core::iter::from_fn(move || {
        loop {
            let byte = *bytes.next()?;
            if byte != b'0' || in_number || !bytes.peek().is_some_and(|next| next.is_ascii_digit())
            {
                in_number = byte.is_ascii_digit();
                return Some(byte.to_ascii_lowercase());
            }
        }
    })
}

fn for_added_label(label: &[u8]) -> Option<&'static Encoding> {
    let (mut buffer, mut len) = ([0; LONGEST_LABEL], 0);
    for byte in tidied(label.trim_ascii()) {
        *buffer.get_mut(len)? = byte;
        len += 1;
    }
    let find = |wanted: &[u8]| {
        ADDED.iter().chain(CODE_PAGES).copied().find(|encoding| {
            let mut labels = encoding.labels.split_ascii_whitespace().chain([encoding.name]);
            labels.any(|known| tidied(known.as_bytes()).eq(wanted.iter().copied()))
        })
    };
    match buffer[..len].strip_suffix(TWIN_SUFFIX) {
        Some(base) if !base.ends_with(TWIN_SUFFIX) => find(base)?.twin,
        _ => find(&buffer[..len]),
    }
}

impl Encoding {
    /// The encoding that has this label. ASCII case and surrounding white space are ignored.
    /// In an added encoding's labels so are `-`, `_`, `,` and the leading zeros of a number:
    /// `IBM-037` and `ibm37` are the same.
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
        let whatwg = encoding_rs::Encoding::for_label(label).and_then(Encoding::for_whatwg);
        whatwg.or_else(|| for_added_label(label))
    }

    /// As [`for_label`](Self::for_label), but `None` for the labels of
    /// [`REPLACEMENT`](crate::REPLACEMENT), which stands in for encodings that the web refuses.
    #[inline]
    pub fn for_label_no_replacement(label: &[u8]) -> Option<&'static Encoding> {
        Encoding::for_label(label).filter(|&encoding| encoding != REPLACEMENT)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    /// The lists of labels are private, so the suite cannot walk them.
    #[test]
    fn no_two_added_labels_collide_and_each_finds_its_encoding() {
        let mut seen = HashSet::new();
        for encoding in Encoding::all().filter(|encoding| encoding.as_whatwg().is_none()) {
            for label in encoding.labels.split_whitespace().chain([encoding.name]) {
                assert!(seen.insert(Vec::from_iter(tidied(label.as_bytes()))), "{label}");
                assert_eq!(Encoding::for_label(label.as_bytes()), Some(encoding), "{label}");
            }
        }
    }
}
