//! `transcode -f auto` on input whose first MiB reads alike in many encodings.

use legacy_utf::*;

use super::{GERMAN, run};
use crate::support::reference::encode_in;

const PLAIN: &str = "This line reads alike in most encodings, and tells nothing.\n";
const LINES: usize = (1 << 20) / PLAIN.len() + 100;

/// The bytes in `encoding` of a plain start and then `late`.
fn after_plain_start(encoding: &'static Encoding, late: &str) -> Vec<u8> {
    [encode_in(encoding, PLAIN).repeat(LINES), encode_in(encoding, late)].concat()
}

fn late_part(output: &[u8]) -> &[u8] {
    output.strip_prefix(PLAIN.repeat(LINES).as_bytes()).expect("the plain start is written")
}

#[test]
fn later_text_changes_the_encoding() {
    let late = GERMAN.repeat(20);
    for encoding in [IBM273, UTF_EBCDIC, UTF_1] {
        let (status, stdout, stderr) = run("-fauto", &after_plain_start(encoding, &late));
        assert_eq!((status, late_part(&stdout)), (0, late.as_bytes()), "{stderr}");
        assert!(
            stderr.ends_with(&format!("reading the rest as {}\n", encoding.name())),
            "{stderr}"
        );
    }
    let late = late + "\u{85}";
    let latin_1 = Vec::from_iter(late.chars().map(|character| character as u8));
    assert_eq!(late_part(&run("-fauto|-tlatin1", &after_plain_start(IBM273, &late)).1), latin_1);
}

#[test]
fn later_text_that_cannot_tell_is_an_error_whatever_becomes_of_malformed_input() {
    let bytes = after_plain_start(IBM278, "Här växer träden längs vägen och över fälten.\n");
    let (offset, shown) = (LINES * PLAIN.len() + 1, "  IBM277  ær væxer");
    for args in ["-fauto", "-fauto|--replace", "-fauto|-c"] {
        let (status, stdout, stderr) = run(args, &bytes);
        assert_eq!((status, late_part(&stdout)), (1, &b"H"[..]), "{stderr}");
        assert!(stderr.contains(&format!("from byte offset {offset} on: several fit")), "{stderr}");
        assert!(stderr.contains(shown), "{stderr}");
    }
}

#[test]
fn the_options_hold_while_the_guess_is_open() {
    let bytes = [PLAIN.repeat(LINES).as_bytes(), "Grüße\u{85}".as_bytes(), b"\xFF."].concat();
    for (args, status, late) in [
        ("-fauto", 1, "Grüße\u{85}"),
        ("-fauto|--replace", 0, "Grüße\u{85}\u{FFFD}."),
        ("-fauto|-c|--nel-as-lf", 0, "Grüße\n."),
    ] {
        let (found, stdout, stderr) = run(args, &bytes);
        assert_eq!((found, late_part(&stdout)), (status, late.as_bytes()), "{stderr}");
    }
}
