//! What each escape sequence does to `ISO_2022`, and what real programs write with them.

use std::io;

use legacy_utf::*;

use crate::iso_2022::gives;
use crate::support::tables::{hex, rows};

#[test]
fn every_row_of_the_real_world_table_split_at_every_byte() {
    for row in rows(include_str!("../data/iso-2022-wild.tsv")) {
        gives(&hex(row[0]), false, row[1]);
    }
}

/// The effect of an escape sequence according to ECMA-35's tables 3 to 5, given the sets that this
/// crate supports.
#[derive(Debug, PartialEq)]
enum Effect {
    /// It designates a set to this element. The flag says whether the set is supported.
    Designates(usize, bool),
    /// It enters another coding system. The flag says whether that system is supported.
    Enters(bool),
    Consumed,
    Text,
}

fn effect(intermediates: &[u8], last: u8) -> Effect {
    let designation = |target: u8, more: &[u8], known: &[u8]| {
        Effect::Designates(usize::from(target % 4), more.is_empty() && known.contains(&last))
    };
    match (intermediates, last) {
        (b" " | b"&", _) | (b"!" | b"%", b'@') | (b"\"", b'C') => Effect::Consumed,
        (b"%", b'B' | b'G') | (b"%/", b'G'..=b'I') => Effect::Enters(true),
        ([b'%', ..], _) => Effect::Enters(false),
        (b"$", _) => designation(b'(', b"", b"@ABCDGH"),
        (&[b'$', target @ b'('..=b'+', ref more @ ..], _) => designation(target, more, b"@ABCDGH"),
        (&[b'$', target @ b','..=b'/', ref more @ ..], _) => designation(target, more, b""),
        (&[target @ b'('..=b'+', ref more @ ..], _) => designation(target, more, b"0BIJ"),
        (&[target @ b','..=b'/', ref more @ ..], _) => {
            designation(target, more, b"ABCDFGHLMTVY_bf")
        }
        _ => Effect::Text,
    }
}

#[test]
fn every_escape_sequence_is_applied_consumed_passed_on_or_an_error() {
    const INVOCATIONS: [&[u8]; 4] = [b"\x0F", b"\x0E", b"\x1Bn", b"\x1Bo"];
    let read = |pieces: &[&[u8]]| ISO_2022.decode(&pieces.concat()).0.into_owned();
    let all = || 0x20..=0x2F_u8;
    let tails = all().map(|second| vec![second]).chain(all().map(|second| vec![second, b' ']));
    for tail in tails.chain([vec![]]) {
        for (first, last) in all().flat_map(|first| (0x30..=0x7E).map(move |last| (first, last))) {
            let intermediates = [&[first], &tail[..]].concat();
            let escape = [&[0x1B], &intermediates[..], &[last]].concat();
            let (alone, what) = (read(&[&escape, b"DDDD"]), escape.escape_ascii());
            let is_errors = |text: &str| !text.is_empty() && text.chars().all(|c| c == '\u{FFFD}');
            match effect(&intermediates, last) {
                Effect::Consumed | Effect::Enters(true) => assert_eq!(alone, "DDDD", "{what}"),
                Effect::Enters(false) => assert!(is_errors(&alone), "{what}"),
                Effect::Text => assert_eq!(alone.as_bytes(), [&escape[..], b"DDDD"].concat()),
                Effect::Designates(element, is_known) => {
                    assert!(element == 0 || alone == "DDDD", "{what}");
                    // A cell that every known set of its size has.
                    let cells = if first >= b',' { b"dddd" } else { b"DDDD" };
                    let governed = read(&[&escape, INVOCATIONS[element], cells]);
                    assert_eq!(is_errors(&governed), !is_known, "{what}");
                    assert_eq!(governed.contains('\u{FFFD}'), !is_known, "{what}");
                }
            }
        }
    }
}

#[test]
fn announcers() {
    // A designation also invokes its set only after the announcer of facility 1, 3 or 4. For
    // facility 4, the code must also have 8 bits.
    for (announcers, expected) in [
        ("A", "69"),
        ("B", "E9"),
        ("C", "69"),
        ("D", "69"),
        ("D\x1B J", "E9"),
        ("A\x1B B", "E9"),
        ("A\x1Bd", "E9"),
    ] {
        gives(&[b"\x1B ", announcers.as_bytes(), b"\x0E\x1B(Bi"].concat(), false, expected);
    }
    gives(b"\x1B C\x1B.L\x1B}\xB0\x1B-F\xE1", false, "410 3B1");
    gives(b"\x1B A\x1B.L\x1B}\xB0\x1B-F\xE1", false, "410 441");
    gives(b"\x1B J\x1B.L\x1B/F\x1B}0\x1B|a\xE9\x0F\x1B K\x1B}0\xB0", false, "410 3B1 E9 30 410");
}

#[test]
fn line_drawing_and_cns_11643() {
    gives(b"\x1B(0A^_`ajq{~", false, "41 5E A0 25C6 2592 2518 2500 3C0 B7");
    // The first and last ideographs of each plane, and cells that are unassigned or not in Big5.
    gives(b"\x1B$(GD!}K}L!&~~", false, "4E00 7C72 !2 !2 !2");
    gives(b"\x1B$+H\x1BO!!\x8F\xF2\xC4\x1BOrE", false, "4E42 9F98 !4");
}

fn segment(name: &str, text: &[u8]) -> Vec<u8> {
    let len = name.len() + text.len();
    let header = [0x1B, b'%', b'/', b'0', 0x80 | (len / 128) as u8, 0x80 | (len % 128) as u8];
    [&header, name.as_bytes(), text, b"\xE9"].concat()
}

#[test]
fn extended_segments() {
    let cases: [(&str, &[u8], &str); 17] = [
        ("BIG5-0\x02", b"\xA4\x40\x1B(\xA4", "4E00 1B 28 !1"),
        ("big5hkscs-0\x02", b"\x88\x62\x87\x45\x81\x40\x81\xA1", "CA 304 27267 !1 40 !2"),
        ("gbk-0\x02", b"\x81\x40\x81\x30\xFF", "4E02 !1 30 !1"),
        ("koi8-u\x02", b"\xA4\x0E", "454 E"),
        ("iso8859-1\x02", b"\x80\xFF", "80 FF"),
        ("ISO8859-3\x02", b"\xA1\xA5", "126 !1"),
        ("iso8859-10\x02", b"\xA2", "112"),
        ("iso8859-11\x02", b"\x85\xA1", "85 E01"),
        ("iso8859-15\x02", b"\xA4", "20AC"),
        ("iso8859-16\x02", b"\xAA", "218"),
        ("iso8859-12\x02", b"a", "!1"),
        ("microsoft-cp1251\x02", b"\x88", "20AC"),
        ("microsoft-cp12510\x02", b"a", "!1"),
        ("microsoft-cp1259\x02", b"\x1B%@", "!1 !1 !1"),
        ("koi8-r\x02", b"", ""),
        ("koi8-r", b"", "!1"),
        ("", b"", "!6"),
    ];
    for (name, text, expected) in cases {
        gives(&segment(name, text), false, &format!("{expected} E9"));
    }
    gives(b"\x1B%/1\x80", false, "!5");
    gives(b"\x1B%/1\x80\x89koi", false, "!1");
    gives(b"\x1B%/1\x80a", false, "!1 !1");
    gives(b"\x1B-L\x1B%/5\x80\x82a\x02\xB0", false, "!1 !1 410");
    let longest = segment("koi8-r\x02", &[0xC1; 16376]);
    assert_eq!(ISO_2022.decode(&longest).0, "а".repeat(16376) + "é");
}

#[test]
fn an_error_names_the_escape_that_selected_an_unknown_set_or_system() {
    let cases: [(&[u8], &str); 9] = [
        (b"\x1B(Z\x1B-La", "of ESC ( Z (1B 28 5A)"),
        (b"\x1B$) @\x0Ea", "of ESC $ ) SP @ (1B 24 29 20 40)"),
        (b"\x1B.Z\x1BNa", "of ESC . Z (1B 2E 5A)"),
        (b"\x1B%!!!Aa", "of ESC % ! ! ! A (1B 25 21 21 21 41)"),
        (b"\x1B%/1\x80\x83x\x02a", "of ESC % / 1 (1B 25 2F 31)"),
        (b"\x1B(Z\x1B\n", "invalid byte sequence"),
        (b"\x1B)Z\x1B$B/!", "invalid byte sequence"),
        (b"\x1B(Z\x1B%G\xFF", "invalid byte sequence"),
        (b"\x1BNa", "invalid byte sequence"),
    ];
    for (bytes, end) in cases {
        let reader =
            DecodeReaderBytesBuilder::new().encoding(Some(ISO_2022)).strict(true).build(bytes);
        let error: MalformedError = io::read_to_string(reader).unwrap_err().downcast().unwrap();
        assert!(error.to_string().ends_with(end), "{error}");
        assert_eq!(error.kind(), MalformedKind::Other);
    }
}
