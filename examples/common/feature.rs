//! Recognises the label of a double-byte page in a build without the feature `double-byte`, where
//! the library knows nothing of those pages.

use legacy_utf::Encoding;

/// The CCSIDs of the nine double-byte pages, and then those that ICU has as their aliases.
const DOUBLE_BYTE_CCSIDS: [u32; 13] =
    [930, 933, 935, 937, 939, 1364, 1388, 1390, 1399, 931, 5026, 5035, 9580];

/// What to say about a `label` that the library does not know, if it names a double-byte page.
pub fn missing(label: &str) -> Option<&'static str> {
    let is_known = |label: &str| Encoding::for_label(label.as_bytes()).is_some();
    let (prefix, rest) = label.split_at(label.find(|c: char| c.is_ascii_digit())?);
    let suffix = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = rest[..rest.len() - suffix.len()].parse().ok()?;
    // Only these pages have Java's `x-IBM939A`, and ICU's versions such as `ibm-939_P120-1999`.
    let is_version =
        suffix.eq_ignore_ascii_case("a") || suffix.to_ascii_lowercase().starts_with("_p1");
    let as_page_37 = format!("{prefix}37{}", if is_version { "" } else { suffix });
    // If the feature is on already, the label is simply unknown.
    (DOUBLE_BYTE_CCSIDS.contains(&number) && is_known(&as_page_37) && !is_known("IBM939"))
        .then_some(
            "this page needs the Cargo feature `double-byte`; build with --features double-byte",
        )
}
