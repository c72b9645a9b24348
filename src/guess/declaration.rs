//! Weighs an XML declaration against the text.
//!
//! A declaration is strong evidence. But files are often converted with their declaration left as
//! it was, so clear evidence in the text wins.

use super::decode::{fingerprint, visit_text};
use super::weights::FEW_CHARACTERS;
use super::{Found, pages};
use crate::*;

/// The added encoding that the declaration at the start of `sample` names.
#[inline]
pub(crate) fn find(sample: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_xml_declaration(sample).filter(|encoding| encoding.as_whatwg().is_none())
}

/// Whether `sample` is in the `declared` encoding, although the text alone gives `found`.
#[inline]
pub(super) fn holds(
    declared: &'static Encoding,
    found: &Found,
    sample: &[u8],
    ended: bool,
) -> bool {
    let Some(text) = fingerprint(declared, sample, ended) else { return false };
    let Some(best) = found[0] else { return true };
    let reads_alike = |encoding| fingerprint(encoding, sample, ended) == Some(text);
    if found.iter().flatten().any(|&encoding| reads_alike(encoding)) {
        return true;
    }
    let is_page = |encoding| pages::all().any(|page| page == encoding);
    if !is_page(best) {
        return match declared.is_ebcdic() {
            // The forms of UTF-EBCDIC are too much alike for the text to overrule one.
            true => {
                best.is_ebcdic()
                    && (!is_page(declared) || beyond_ascii(best, sample) <= FEW_CHARACTERS)
            }
            // Text in another encoding is hardly ever valid UTF-8, or has escape sequences.
            false => best == UTF_1 || best == UTF_8 && sample.is_ascii(),
        };
    }
    // UTF-EBCDIC with no multi-byte sequence is judged as the page that has the same text.
    let page = Some(declared).filter(|&it| is_page(it));
    let page = page.or_else(|| pages::all().find(|&page| reads_alike(page)));
    page.is_none_or(|page| !pages::is_clearly_worse(page, best, sample))
}

/// How many characters of the text are not ASCII, if there are few.
#[inline]
fn beyond_ascii(encoding: &'static Encoding, sample: &[u8]) -> usize {
    let mut count = 0;
    visit_text(encoding, sample, false, |units, _| {
        count += units.iter().filter(|&&unit| unit > 0x85).count();
        count <= FEW_CHARACTERS
    });
    count
}
