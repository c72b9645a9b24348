//! Which languages each code page serves.

use super::frequencies::*;
use super::language::{Language, LeadBytes};
use crate::*;

/// A code page and its later versions, which add the euro sign or other characters.
pub(super) struct Family {
    pub(super) pages: &'static [&'static Encoding],
    /// The languages of the countries that use the page.
    pub(super) languages: &'static [&'static Language],
    /// Languages that are less likely in the page, but possible.
    pub(super) other_languages: &'static [&'static Language],
    /// The language of the double-byte characters, if the page has any.
    pub(super) lead_bytes: Option<&'static LeadBytes>,
}

impl Family {
    /// Every page is also used for English, and for program text.
    #[inline]
    const fn new(
        pages: &'static [&'static Encoding],
        languages: &'static [&'static Language],
    ) -> Family {
        Family { pages, languages, other_languages: &ONLY_ENGLISH, lead_bytes: None }
    }

    /// Marks a page that is used all over the world, for any language that Latin-1 can write.
    #[inline]
    const fn international(self) -> Family {
        Family { other_languages: &WESTERN, ..self }
    }

    /// Adds the language of the double-byte characters.
    #[cfg(feature = "double-byte")]
    #[inline]
    const fn double_byte(self, lead_bytes: &'static LeadBytes) -> Family {
        Family { lead_bytes: Some(lead_bytes), ..self }
    }

    /// Its own languages, and then the others.
    #[inline]
    pub(super) fn all_languages(&self) -> impl Iterator<Item = &'static Language> {
        self.languages.iter().chain(self.other_languages).copied()
    }

    /// The family of a page or of its `SWAPLFNL` variant.
    #[inline]
    pub(super) fn of(page: &'static Encoding) -> Option<&'static Family> {
        FAMILIES.iter().find(|family| family.has(page))
    }

    #[inline]
    pub(super) fn has(&self, page: &'static Encoding) -> bool {
        self.pages.iter().any(|&member| member == page || Some(member) == page.swap_lf_nl())
    }
}

/// The old Hebrew page 803, which the crate does not have.
pub(super) static IBM803: Family = Family { other_languages: &[], ..Family::new(&[], &[&HEBREW]) };

/// Every language that is written in Latin letters.
#[rustfmt::skip]
pub(super) static LATIN: [&Language; 26] = [
    &ALBANIAN, &CATALAN, &CROATIAN, &CZECH, &DANISH, &DUTCH, &ENGLISH, &ESTONIAN, &FINNISH, &FRENCH,
    &GERMAN, &HUNGARIAN, &ICELANDIC, &ITALIAN, &LATVIAN, &LITHUANIAN, &NORWEGIAN, &POLISH,
    &PORTUGUESE, &ROMANIAN, &SLOVAK, &SLOVENIAN, &SPANISH, &SWEDISH, &TURKISH, &VIETNAMESE,
];

/// No family has more, even if it is given every Latin language as its own.
pub(super) const MOST_LANGUAGES: usize = LATIN.len() + WESTERN.len();

static ONLY_ENGLISH: [&Language; 1] = [&ENGLISH];

static WESTERN: [&Language; 14] = [
    &ALBANIAN,
    &CATALAN,
    &DANISH,
    &DUTCH,
    &ENGLISH,
    &FINNISH,
    &FRENCH,
    &GERMAN,
    &ICELANDIC,
    &ITALIAN,
    &NORWEGIAN,
    &PORTUGUESE,
    &SPANISH,
    &SWEDISH,
];

static FAMILIES: &[Family] = &[
    Family::new(
        &[&IBM037_INIT, &IBM1140_INIT],
        &[&ENGLISH, &DUTCH, &PORTUGUESE, &FRENCH, &SPANISH],
    )
    .international(),
    Family::new(&[&IBM273_INIT, &IBM1141_INIT], &[&GERMAN]),
    Family::new(&[&IBM277_INIT, &IBM1142_INIT], &[&DANISH, &NORWEGIAN]),
    Family::new(&[&IBM278_INIT, &IBM1143_INIT], &[&FINNISH, &SWEDISH]),
    Family::new(&[&IBM280_INIT, &IBM1144_INIT], &[&ITALIAN]),
    Family::new(&[&IBM284_INIT, &IBM1145_INIT], &[&SPANISH, &CATALAN]),
    Family::new(&[&IBM285_INIT, &IBM1146_INIT], &[&ENGLISH]),
    Family::new(&[&IBM297_INIT, &IBM1147_INIT], &[&FRENCH]),
    Family::new(&[&IBM500_INIT, &IBM1148_INIT], &[&ENGLISH, &DUTCH, &FRENCH, &GERMAN, &ITALIAN])
        .international(),
    Family::new(&[&IBM871_INIT, &IBM1149_INIT], &[&ICELANDIC]),
    Family::new(&[&IBM1047_INIT], &[&ENGLISH]).international(),
    Family::new(
        &[&IBM870_INIT, &IBM1153_INIT],
        &[&CROATIAN, &CZECH, &HUNGARIAN, &POLISH, &ROMANIAN, &SLOVAK, &SLOVENIAN],
    ),
    Family::new(&[&IBM1026_INIT, &IBM1155_INIT], &[&TURKISH]),
    Family::new(&[&IBM1112_INIT, &IBM1156_INIT], &[&LATVIAN, &LITHUANIAN]),
    Family::new(&[&IBM1122_INIT, &IBM1157_INIT], &[&ESTONIAN]),
    Family::new(&[&IBM1130_INIT, &IBM1164_INIT], &[&VIETNAMESE]),
    Family::new(
        &[&IBM1025_INIT, &IBM1154_INIT],
        &[&BELARUSIAN, &BULGARIAN, &MACEDONIAN, &RUSSIAN, &SERBIAN],
    ),
    Family::new(&[&IBM1123_INIT, &IBM1158_INIT], &[&UKRAINIAN, &RUSSIAN]),
    Family::new(&[&IBM875_INIT, &IBM4971_INIT], &[&GREEK]),
    Family::new(&[&IBM424_INIT, &IBM12712_INIT], &[&HEBREW]),
    Family::new(&[&IBM420_INIT, &IBM16804_INIT], &[&ARABIC]),
    Family::new(&[&IBM838_INIT, &IBM1160_INIT], &[&THAI]),
    Family::new(&[&IBM290_INIT], &[&KATAKANA]),
    Family::new(&[&IBM5123_INIT], &[&KATAKANA]),
    #[cfg(feature = "double-byte")]
    Family::new(&[&IBM930_INIT, &IBM1390_INIT], &[&KATAKANA]).double_byte(&JAPANESE),
    #[cfg(feature = "double-byte")]
    Family::new(&[&IBM939_INIT, &IBM1399_INIT], &[&KATAKANA]).double_byte(&JAPANESE),
    #[cfg(feature = "double-byte")]
    Family::new(&[&IBM933_INIT, &IBM1364_INIT], &[&ENGLISH]).double_byte(&KOREAN),
    #[cfg(feature = "double-byte")]
    Family::new(&[&IBM935_INIT, &IBM1388_INIT], &[&ENGLISH]).double_byte(&SIMPLIFIED_CHINESE),
    #[cfg(feature = "double-byte")]
    Family::new(&[&IBM937_INIT], &[&ENGLISH]).double_byte(&TRADITIONAL_CHINESE),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encoding::{CODE_PAGES, DOUBLE_BYTE_PAGES};

    #[test]
    fn every_page_has_languages() {
        for &page in CODE_PAGES.iter().chain(DOUBLE_BYTE_PAGES) {
            let family = Family::of(page).unwrap_or_else(|| panic!("add {page:?} to FAMILIES"));
            assert!(!family.languages.is_empty(), "{page:?}");
            assert!(family.languages.len() <= LATIN.len(), "{page:?}");
            assert!(family.other_languages.len() <= WESTERN.len(), "{page:?}");
            assert_eq!(family.lead_bytes.is_none(), page.is_single_byte(), "{page:?}");
            for language in family.languages {
                assert!(language.0.is_sorted(), "{page:?}");
                let is_listed = LATIN.iter().any(|&listed| core::ptr::eq(listed, *language));
                let starts_with_alphabet = language.0.iter().map(|it| it.0).take(26).eq('a'..='z');
                assert_eq!([is_listed, starts_with_alphabet], [language.is_latin(); 2], "{page:?}");
            }
        }
    }
}
