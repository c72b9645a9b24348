//! The examples that hold logic of their own, run in this process.

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/parallel.rs"]
mod parallel;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod processes;
mod record_files;
mod record_layouts;
mod record_pages;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/records/main.rs"]
mod records;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/transcode/main.rs"]
pub mod transcode;

use std::io::{ErrorKind, Write};

use legacy_utf::Encoding;

use crate::support::checks::{Act, Flaky};
use crate::support::inputs::{Damaged, WHATWG_LABELS, check};

pub const SAMPLE: &str = "examples/data/greetings.utf-ebcdic";
pub const SAMPLE_TEXT: &str = include_str!("../data/greetings.txt");

/// The status and standard error, for input that arrives one byte at a time.
fn run_into(args: &str, stdin: &[u8], stdout: &mut dyn Write) -> (u8, String) {
    let (args, mut stderr) = (lexopt::Parser::from_args(args.split_whitespace()), Vec::new());
    let status = transcode::run(args, &mut Flaky::new(stdin, &[]), stdout, &mut stderr);
    (status, String::from_utf8(stderr).unwrap())
}

fn run(args: &str, stdin: &[u8]) -> (u8, Vec<u8>, String) {
    let mut stdout = Vec::new();
    let (status, stderr) = run_into(args, stdin, &mut stdout);
    (status, stdout, stderr)
}

pub fn output(args: &str, stdin: &[u8]) -> Vec<u8> {
    let (status, stdout, stderr) = run(args, stdin);
    assert_eq!((status, &*stderr), (0, ""));
    stdout
}

#[test]
fn transcode_reads_files_and_standard_input_in_order() {
    let text = output(&format!("-f utf-ebcdic {SAMPLE} - {SAMPLE}"), b"\xC1");
    assert_eq!(text, [SAMPLE_TEXT, "A", SAMPLE_TEXT].concat().as_bytes());
}

#[test]
fn transcode_gives_text_back_byte_for_byte_even_after_a_bom() {
    for label in ["utf-1", "fss-utf", "utf-ebcdic", "utf-ebcdic-037", "iso-2022", "utf-16be"] {
        for text in [SAMPLE_TEXT, "\u{FEFF}é", "\u{FEFF}\u{FEFF}", "\u{FEFE}", ""] {
            let bytes = output(&format!("-f utf-8 -t {label}"), text.as_bytes());
            assert_eq!(output(&format!("-f {label}"), &bytes), text.as_bytes(), "{label}");
        }
    }
}

#[test]
fn transcode_writes_one_signature_and_detects_it() {
    let with_signature = output("-f utf-8 -t utf-1 --signature", "\u{FEFF}é".as_bytes());
    assert_eq!(with_signature, b"\xF7\x64\x4C\xA0\xE9");
    assert_eq!(output("", &with_signature), "é".as_bytes());
    assert_eq!(output("-f utf-1 -t latin1", &with_signature), b"\xE9");
}

#[test]
fn transcode_leaves_the_byte_order_of_utf_16_to_a_bom() {
    for bytes in [&b"\xFE\xFF\0h"[..], b"\xFF\xFEh\0", b"h\0"] {
        assert_eq!(output("-f UTF-16", bytes), b"h");
    }
    assert_eq!(output("-t utf-16", b"h"), b"\xFF\xFEh\0");
}

#[test]
fn transcode_knows_the_labels_of_iconv_for_utf_16() {
    for (label, text) in
        [("unicode", "a"), ("csUnicode", "a"), ("UTF16", "a"), ("UCS-2", "\u{FEFF}a")]
    {
        for bytes in [b"\xFE\xFF\0a", b"\xFF\xFEa\0"] {
            assert_eq!(output(&format!("-f {label}"), bytes), text.as_bytes(), "{label}");
        }
        assert_eq!(output(&format!("-f {label}"), b"a\0"), b"a");
    }
    for (label, bytes) in [("UTF16", &b"\xFF\xFEa\0"[..]), ("UTF16LE", b"a\0"), ("utf16be", b"\0a")]
    {
        assert_eq!(output(&format!("-t {label}"), b"a"), bytes);
        assert_eq!(output(&format!("-f {label}"), bytes), b"a");
    }
}

#[test]
fn transcode_stops_after_the_good_text_unless_told_to_replace() {
    let message = "transcode: standard input: malformed UTF-1 at byte offset 2: a sequence cut short \
                   (line 1, column 3)\n";
    assert_eq!(run("-f utf-1", b"ok\xF6!\n"), (1, b"ok".into(), message.into()));
    assert_eq!(output("-f utf-1 --replace", b"ok\xF6!\n"), "ok\u{FFFD}\n".as_bytes());
    assert_eq!(output("--replace -t koi8-r", b"a\xFF\xC3\xA9b"), b"a??b");

    let (status, stdout, stderr) = run("-t koi8-r", "aéb".as_bytes());
    assert!(status == 1 && stdout == b"a" && stderr.contains("U+00E9"), "{stderr}");
    assert!(run(SAMPLE, b"").2.starts_with(&format!("transcode: {SAMPLE}: malformed UTF-8")));
    assert!(run("no-such-file", b"").2.starts_with("transcode: no-such-file: "));
}

#[test]
fn transcode_suggests_the_option_that_solves_a_problem() {
    let pair = b"\xED\xA0\xBD\xED\xB8\x80";
    assert!(run("-f fss-utf", pair).2.contains("--join-surrogate-pairs"));
    assert_eq!(output("-f fss-utf --join-surrogate-pairs", pair), "😀".as_bytes());

    let (status, _, hint) = run("-f utf-ebcdic", b"\xC1\x25\xC2\x25");
    assert!(status == 0 && hint.ends_with("-f UTF-EBCDIC-SWAPLFNL\n"), "{hint}");
    assert_eq!(output("-f utf-ebcdic-swaplfnl", b"\xC1\x25\xC2\x25"), b"A\nB\n");
    assert_eq!(output("-f utf-ebcdic", b"\x25\x15"), "\u{85}\n".as_bytes());

    let (status, _, advice) = run("-f utf-9", b"");
    assert!(status == 1 && advice.contains("utf-9") && advice.contains("-l"), "{advice}");
}

#[test]
fn transcode_lists_every_encoding() {
    let listing = String::from_utf8(output("-l", b"")).unwrap();
    for label in WHATWG_LABELS.lines().chain(["utf1", "utf-2", "ibm-1210", "ecma-35"]) {
        let name = Encoding::for_label(label.as_bytes()).unwrap().name();
        assert!(listing.lines().any(|line| line == name), "{name}");
    }
}

#[test]
fn transcode_ends_quietly_on_a_closed_pipe() {
    let failing = |kind| run_into("", b"text", &mut Flaky::new(Vec::new(), &[Act::Fail(kind)]));
    assert_eq!(failing(ErrorKind::BrokenPipe), (0, String::new()));
    let (status, stderr) = failing(ErrorKind::StorageFull);
    assert!(status == 1 && stderr.starts_with("transcode: standard output: "), "{stderr}");
}

#[test]
fn several_threads_give_the_text_of_one_decoder() {
    fn property(Damaged(encoding, bytes): Damaged, threads: usize) {
        let parts = parallel::decode(encoding, &bytes, 1 + threads % 9).unwrap();
        assert_eq!(parts.concat(), encoding.decode_with_bom_removal(&bytes).0);
    }
    check(500, property as fn(_, _));
}

#[test]
fn records_prints_the_whole_records_and_then_reports_a_truncated_one() {
    let (len, mut lines) = (3.try_into().unwrap(), Vec::new());
    let bytes: &[u8] = b"\xC1\xC0\x40\xF1\x25\xF2\xC2";
    let error =
        records::print(legacy_utf::IBM273, len, Flaky::new(bytes, &[]), &mut lines).unwrap_err();
    assert_eq!(lines, "Aä \n1\u{FFFD}2\n".as_bytes());
    assert_eq!(error.to_string(), "the record at byte offset 6 has 1 of 3 bytes");
}
