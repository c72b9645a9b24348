//! `transcode` between a code page and true ISO 8859-1.

use legacy_utf::*;

use super::run;
use crate::examples::output;
use crate::support::reference::encode_in;

#[test]
fn a_page_that_holds_latin_1_converts_to_and_from_every_byte_of_it() {
    let latin_1 = Vec::from_iter(0..=u8::MAX);
    let text = String::from_iter(latin_1.iter().copied().map(char::from));
    for (page, label) in
        [(IBM037, "ISO-8859-1"), (IBM273, "latin1"), (IBM1047.swap_lf_nl().unwrap(), "l1//IGNORE")]
    {
        let (name, ebcdic) = (page.name(), encode_in(page, &text));
        assert_eq!(output(&format!("-s -f {name} -t {label}"), &ebcdic), latin_1);
        assert_eq!(output(&format!("-t {name} -f {label}"), &latin_1), ebcdic);
    }
    let (status, stdout, _) = run("-fibm037|-tiso-8859-1", b"\xC1\x15\xC2");
    assert_eq!((status, &*stdout), (0, &b"\x41\x85\x42"[..]));
}

#[test]
fn a_detected_page_converts_to_true_latin_1() {
    let bytes = encode_in(IBM037, "The first line\nand the second\u{85}and the third\nand more\n");
    let text = b"The first line\nand the second\x85and the third\nand more\n";
    assert_eq!(output("-s -f auto -t latin1", &bytes), text);
}

#[test]
fn every_other_pair_keeps_the_whatwg_meaning() {
    assert_eq!(output("-f latin1", b"\x80"), "€".as_bytes());
    assert_eq!(output("-f latin1 -t ibm1140", b"\x80"), b"\x9F");
    assert_eq!(output("-f ibm1140 -t latin1", b"\x9F"), b"\x80");
    for label in ["windows-1252", "ascii"] {
        assert!(run(&format!("-fibm037|-t{label}"), b"\x15").2.contains("U+0085"));
        assert!(run(&format!("-f{label}|-tibm037"), b"\x85").2.contains("U+2026"));
    }
}
