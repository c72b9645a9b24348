//! `transcode --nel-as-lf`, and the warnings about line ends.

use super::run;
use crate::examples::output;

const BOTH: &[u8] = b"\xC1\x15\xC2\x25\xC3\x15";

#[test]
fn nel_as_lf_reads_both_line_ends() {
    for from in ["ibm037", "ibm1047-swaplfnl", "utf-ebcdic", "auto -s"] {
        for to in ["utf-8", "latin1"] {
            assert_eq!(output(&format!("--nel-as-lf -f {from} -t {to}"), BOTH), b"A\nB\nC\n");
        }
    }
    assert_eq!(output("--nel-as-lf -f latin1 -t ibm037", b"A\x85B\n"), b"\xC1\x25\xC2\x25");
    assert_eq!(output("--nel-as-lf", "A\u{85}".as_bytes()), b"A\n");
}

#[test]
fn each_line_end_that_is_no_line_feed_gets_one_warning() {
    for (bytes, warning) in [
        (&b"\xC1\x15\xC2\x15"[..], "without --nel-as-lf, lines end in U+0085"),
        (BOTH, "both line ends, U+0085 and line feed; try --nel-as-lf"),
        (b"\xC1\x25\xC2\x25\xC3\x15", "both line ends"),
        (
            b"\xC1\x0D\x0A\xC2\x0D\x0A",
            "ASCII's 0D 0A, which is CR and U+008E in EBCDIC; change each 0A to 25",
        ),
    ] {
        for args in ["-fibm037", "-fibm037|-tlatin1"] {
            let (status, _, stderr) = run(args, bytes);
            assert!(
                status == 0 && stderr.contains(warning) && stderr.lines().count() == 1,
                "{stderr}"
            );
        }
    }
    assert_eq!(output("-f ibm037", b"\xC1\x0D\x25\xC2\x0D\x25"), b"A\r\nB\r\n");
}
