//! The profiles of ISO 2022. Each is an initial state, and the sets that its encoder may use.

use super::sets::Set;
use crate::stream::Growth;

pub(crate) struct Profile {
    /// The set that G1 holds initially. In every profile G0 starts with ASCII, and G2 and G3 start
    /// with an unknown set.
    pub(super) first_g1: Set,
    pub(super) undesignated_g1: UndesignatedG1,
    /// How the encoder uses graphic sets. With `None`, it writes the whole text as one UTF-1 part.
    pub(crate) writing: Option<Writing>,
}

/// How a profile is read while no escape sequence has designated G1.
///
/// Windows (code page 50222) and JIS7 write half-width katakana between SO and SI, and never
/// designate that set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum UndesignatedG1 {
    /// The profile defines what G1 holds at the start.
    Defined,
    /// Like `Defined`, except that SO invokes katakana once a Japanese set has been designated.
    KatakanaAfterJapanese,
    /// SO invokes katakana. This is a 7-bit code, so a byte from `80` up is malformed.
    KatakanaOnly,
}

/// How a profile is written with graphic sets.
pub(crate) struct Writing {
    /// The bytes that start the stream, unless the text is empty.
    pub(super) opening: &'static [u8],
    /// The designations of the sets after ASCII, in the order in which they are tried.
    pub(super) designations: &'static [&'static [u8]],
    pub(super) medium: Medium,
    /// The worst-case growth, which comes from text that changes sets at every character.
    pub(super) from_utf8: Growth,
    pub(super) from_utf16: Growth,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Medium {
    /// A 7-bit code. Both of the characters that a disputed cell can mean may be encoded as that
    /// cell.
    Mail,
    /// An 8-bit code with G1 in GR. A character goes into a UTF-8 part if its cell is disputed or
    /// was added in a later edition, or if no set has it.
    X11,
}

/// The bytes that an estimate adds for the opening sequence, for leaving the state in which a call
/// starts, and for the return to ASCII at the end.
const FIXED_OVERHEAD: usize = 12;

pub(crate) static GENERAL: Profile = Profile {
    first_g1: Set::LATIN_1,
    undesignated_g1: UndesignatedG1::KatakanaAfterJapanese,
    writing: None,
};

/// RFC 1554.
pub(crate) static JP_2: Profile = Profile {
    first_g1: Set::LATIN_1,
    undesignated_g1: UndesignatedG1::KatakanaOnly,
    writing: Some(Writing {
        opening: b"",
        designations: &[
            b"\x1B$B", b"\x1B.A", b"\x1B.F", b"\x1B$(D", b"\x1B$A", b"\x1B$(C", b"\x1B(J",
        ],
        medium: Medium::Mail,
        // The worst case is "āa", which takes `ESC $ ( D`, two bytes, `ESC ( B` and one byte.
        from_utf8: Growth::ratio(10, 3).plus(FIXED_OVERHEAD),
        from_utf16: Growth::ratio(6, 1).plus(FIXED_OVERHEAD),
    }),
};

/// RFC 1557.
pub(crate) static KR: Profile = Profile {
    first_g1: Set::KS_X_1001,
    undesignated_g1: UndesignatedG1::Defined,
    writing: Some(Writing {
        opening: b"\x1B$)C",
        designations: &[b"\x1B$)C"],
        medium: Medium::Mail,
        // The worst case is "Жa", which takes SO, two bytes, SI and one byte.
        from_utf8: Growth::ratio(5, 3).plus(FIXED_OVERHEAD),
        from_utf16: Growth::ratio(5, 2).plus(FIXED_OVERHEAD),
    }),
};

/// The X Consortium's Compound Text Encoding, with XFree86's UTF-8 parts.
pub(crate) static COMPOUND_TEXT: Profile = Profile {
    first_g1: Set::LATIN_1,
    undesignated_g1: UndesignatedG1::Defined,
    writing: Some(Writing {
        opening: b"",
        #[rustfmt::skip]
        designations: &[
            b"\x1B-A", b"\x1B-B", b"\x1B-C", b"\x1B-D", b"\x1B-L", b"\x1B-G", b"\x1B-F", b"\x1B-H",
            b"\x1B-M", b"\x1B$(B", b"\x1B$(A", b"\x1B$(C",
        ],
        medium: Medium::X11,
        // The worst case is a character of a two-byte set, one in a UTF-8 part, and then ASCII,
        // which has to end the part and restore G0. The end of the stream may also have to restore
        // G1.
        from_utf8: Growth::ratio(18, 5).plus(FIXED_OVERHEAD + 3),
        from_utf16: Growth::ratio(19, 3).plus(FIXED_OVERHEAD + 3),
    }),
};
