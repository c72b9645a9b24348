//! The profiles of ISO 2022: a start state, and the sets that the encoder may use.

use super::sets::Set;
use crate::stream::Growth;

pub(crate) struct Profile {
    /// What G1 holds at the start. ASCII is in G0, and G2 and G3 are unknown.
    pub(super) first_g1: Set,
    pub(super) undesignated_g1: UndesignatedG1,
    /// `None` writes the whole text as one UTF-1 part.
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
    /// As `Defined`, but SO invokes katakana once a Japanese set has been designated.
    KatakanaAfterJapanese,
    /// SO invokes katakana. The code has seven bits, so a byte from `80` up is malformed.
    KatakanaOnly,
}

/// How a profile is written with graphic sets.
pub(crate) struct Writing {
    /// Comes before any text that is not empty.
    pub(super) opening: &'static [u8],
    /// The designations of the sets after ASCII, in the order in which they are tried.
    pub(super) designations: &'static [&'static [u8]],
    pub(super) medium: Medium,
    /// The worst text changes sets at every character.
    pub(super) from_utf8: Growth,
    pub(super) from_utf16: Growth,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Medium {
    /// Seven bits. A disputed cell stands for both of its characters.
    Mail,
    /// G1 is in the right half. A UTF-8 part takes what is disputed, and what no set has.
    X11,
}

/// Covers the opening, leaving the state that a call starts in, and the return to ASCII at the end.
const EDGES: usize = 12;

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
        // "āa" is `ESC $ ( D`, two bytes, `ESC ( B` and one.
        from_utf8: Growth::ratio(10, 3).plus(EDGES),
        from_utf16: Growth::ratio(6, 1).plus(EDGES),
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
        // "Жa" is SO, two bytes, SI and one.
        from_utf8: Growth::ratio(5, 3).plus(EDGES),
        from_utf16: Growth::ratio(5, 2).plus(EDGES),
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
        // A two-byte set, a UTF-8 part, and then ASCII, which must end both. The end of the stream
        // may also have to restore G1.
        from_utf8: Growth::ratio(18, 5).plus(EDGES + 3),
        from_utf16: Growth::ratio(19, 3).plus(EDGES + 3),
    }),
};
