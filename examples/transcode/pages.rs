//! What both `transcode` and `records` need to know about EBCDIC code pages.

use legacy_utf::Encoding;

/// The CCSIDs of the nine double-byte pages, and then those that ICU has as their aliases.
const DOUBLE_BYTE_CCSIDS: [u32; 13] =
    [930, 933, 935, 937, 939, 1364, 1388, 1390, 1399, 931, 5026, 5035, 9580];

/// What may come before the CCSID in a label, without separators.
const PREFIXES: [&str; 9] =
    ["", "ibm", "cp", "ccsid", "csibm", "cpibm", "xibm", "ebcdic", "ebcdiccp"];

/// Whether `encoding` is an EBCDIC code page or a form of UTF-EBCDIC.
pub fn is_ebcdic(encoding: &'static Encoding) -> bool {
    *encoding.encode("A").0 == [0xC1]
}

/// What to say about a `label` that the library does not know, if it names a double-byte page.
pub fn missing_feature(label: &str) -> Option<&'static str> {
    let label = label.trim().to_ascii_lowercase();
    let (prefix, rest) = label.split_at(label.find(|c: char| c.is_ascii_digit())?);
    let (number, suffix) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    let [prefix, suffix] = [prefix, suffix].map(|part| part.replace(['-', '_', ','], ""));
    // ICU's names end in a version, as in `ibm-939_P120-1999`, and Java has `x-IBM939A`.
    let version = suffix.strip_suffix("swaplfnl").unwrap_or(&suffix);
    let is_icu_version = |digits: &str| digits.len() == 7 && digits.parse::<u32>().is_ok();
    let is_double_byte = PREFIXES.contains(&&*prefix)
        && DOUBLE_BYTE_CCSIDS.contains(&number.parse().ok()?)
        && (matches!(version, "" | "a") || version.strip_prefix('p').is_some_and(is_icu_version));
    // If the feature is on already, the label is simply unknown.
    (is_double_byte && Encoding::for_label(b"IBM939").is_none()).then_some(
        "this page needs the Cargo feature `double-byte`; build with --features double-byte",
    )
}
