//! The example `records`, on data sets that the tests generate.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;

use fastrand::Rng;
use legacy_utf::*;

use super::records;
use crate::support::checks::{Act, Flaky};
use crate::support::reference::encode_in;
use crate::support::tables::hex;

const HELLO_OK: &str = "00 09 00 00 C8 C5 D3 D3 D6 00 06 00 00 D6 D2";

pub const NAMES: [&str; 11] = [
    "Ada",
    "Bernard",
    "Chloe",
    "Dimitri",
    "Eve",
    "Ferdinand",
    "Grace",
    "Hugo",
    "Isabella",
    "Jon",
    "Katherine",
];

/// The status, standard output, and standard error with `FILE` in place of the path.
///
/// `layout` may have options after it.
pub fn run(page: &str, layout: &str, bytes: &[u8]) -> (u8, String, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    let mut args = Vec::from_iter([page].into_iter().chain(layout.split(' ')).map(OsString::from));
    args.push(file.path().into());
    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let status = records::run(&args, &mut stdout, &mut stderr);
    let stderr = String::from_utf8(stderr).unwrap().replace(file.path().to_str().unwrap(), "FILE");
    (status, String::from_utf8(stdout).unwrap(), stderr)
}

pub fn text(text: &str, width: usize) -> Vec<u8> {
    encode_in(IBM037, &format!("{text:width$}"))
}

/// A positive packed decimal of seven digits.
pub fn packed(value: u32) -> Vec<u8> {
    u32::from_str_radix(&format!("{value:07}C"), 16).unwrap().to_be_bytes().into()
}

pub fn with_descriptor(contents: &[u8]) -> Vec<u8> {
    [&(contents.len() as u16 + 4).to_be_bytes()[..], &[0, 0], contents].concat()
}

/// Asserts that `auto` finds the length of `records`, and prints a line for each.
pub fn assert_finds_length(records: &[Vec<u8>]) {
    let (status, stdout, stderr) = run("ibm037", "auto", &records.concat());
    let len = records[0].len();
    assert_eq!(stderr, format!("records: FILE: reading fixed-length records of {len} bytes\n"));
    assert_eq!((status, stdout.lines().count()), (0, records.len()));
}

#[test]
fn a_page_and_a_length_need_no_remark() {
    assert_eq!(run("ibm273", "2", b"\xC1\xC0\xC2\x15"), (0, "Aä\nB\u{FFFD}\n".into(), "".into()));
}

#[test]
fn bad_arguments_are_named() {
    assert_eq!(run("utf-8", "2", b"").2, "records: utf-8: no such code page\n");
    let (status, _, stderr) = run("ibm037", "0", b"");
    assert!(status == 1 && stderr.contains("0: a record length is a number from 1 up"), "{stderr}");
}

#[test]
fn a_length_above_the_limit_is_rejected() {
    assert_eq!(run("ibm037", "16777216", b"").0, 0);
    for (layout, bytes) in [("16777217", ""), ("LLLL,be,exclusive", "01 00 00 01 C1")] {
        let (status, _, stderr) = run("ibm037", layout, &hex(bytes));
        assert!(status == 1 && stderr.contains("the limit of 16777216"), "{stderr}");
    }
}

#[test]
fn a_header_is_skipped_and_counts_in_the_offsets() {
    let bytes = hex(&format!("C8 C4 D9 {HELLO_OK}"));
    for layout in ["rdw --skip 3", "auto --skip=3"] {
        assert_eq!(run("ibm037", layout, &bytes).1, "HELLO\nOK\n");
    }
    assert!(run("ibm037", "rdw --skip 3", &bytes[..17]).2.contains("at byte offset 12 has 5 of 6"));
    assert!(run("ibm037", "4 --skip 3", &bytes).2.contains("at byte offset 15 has 3 of 4"));
    assert_eq!(run("ibm037", "4 --skip 18", &bytes), (0, "".into(), "".into()));
    assert!(run("ibm037", "4 --skip 19", &bytes).2.ends_with("the file has only 18\n"));
    assert!(run("ibm037", "4 --skip x", &bytes).2.contains("--skip needs a number"));
}

#[test]
fn trim_drops_only_the_spaces_at_the_end() {
    let bytes = hex("40 C1 40 40 40 40 40 40 C1 41 40 40");
    assert_eq!(run("ibm037", "4 --trim", &bytes).1, " A\n\nA\u{A0}\n");
}

#[test]
fn an_error_in_writing_names_the_output() {
    let args = ["ibm273", "40", "examples/data/customers.ibm273"].map(OsString::from);
    let failing = |kind| {
        let (mut stdout, mut stderr) = (Flaky::new(Vec::new(), &[Act::Fail(kind)]), Vec::new());
        (records::run(&args, &mut stdout, &mut stderr), String::from_utf8(stderr).unwrap())
    };
    assert_eq!(failing(ErrorKind::BrokenPipe), (0, String::new()));
    let (status, stderr) = failing(ErrorKind::StorageFull);
    assert!(status == 1 && stderr.starts_with("records: standard output: "), "{stderr}");
}

#[test]
fn rdw_reads_variable_length_records() {
    assert_eq!(run("ibm037", "rdw", &hex(HELLO_OK)), (0, "HELLO\nOK\n".into(), "".into()));
    assert_eq!(run("ibm037", "rdw", &hex("00 04 00 00 00 05 00 00 C1")).1, "\nA\n");
    assert_eq!(run("ibm037", "rdw", b""), (0, "".into(), "".into()));
}

#[test]
fn a_broken_record_is_an_error_after_the_records_before_it() {
    for (rest, cause) in [
        ("00 08", "descriptor word at byte offset 15 has 2 of 4 bytes"),
        ("00 08 00 00 C1", "record at byte offset 15 has 5 of 8 bytes"),
        ("00 03 00 00 C1", "offset 15 is 00 03 00 00, whose length is less than 4"),
        ("00 05 C1 C1 C1", "offset 15 is 00 05 C1 C1, which does not end in two zero bytes"),
        ("00 05 01 00 C1", "which starts a spanned record that never ends"),
    ] {
        let (status, stdout, stderr) = run("ibm037", "rdw", &hex(&format!("{HELLO_OK} {rest}")));
        assert_eq!((status, &*stdout), (1, "HELLO\nOK\n"));
        assert!(stderr.ends_with(&format!("{cause}\n")), "{stderr}");
    }
}

#[test]
fn a_broken_block_is_an_error_after_the_records_before_it() {
    for (word, lines, cause) in [
        ("00 12 00 00", "HELLO\n", "offset 13 is 00 06 00 00, whose length goes past the end"),
        ("00 20 00 00", "HELLO\nOK\n", "the last block is truncated at byte offset 19"),
        ("00 04 00 00", "", "offset 0 is 00 04 00 00, whose length is less than 8"),
    ] {
        let (status, stdout, stderr) = run("ibm037", "bdw", &hex(&format!("{word} {HELLO_OK}")));
        assert!(status == 1 && stdout == lines && stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn lengths_that_fit_in_another_form_are_pointed_out() {
    for (first, second, how) in [
        ("09 00 00 00", "06 00 00 00", "little-endian"),
        ("00 05 00 00", "00 02 00 00", "without the four-byte header"),
        ("05 00 00 00", "02 00 00 00", "little-endian and without the four-byte header"),
        ("00 00 09 00", "00 00 06 00", "little-endian from the last two bytes"),
    ] {
        let bytes = hex(&format!("{first} C8 C5 D3 D3 D6 {second} D6 D2"));
        let (status, _, stderr) = run("ibm037", "rdw", &bytes);
        let remark = format!("the lengths fit when read {how}\n");
        assert!(status == 1 && stderr.ends_with(&remark), "{stderr}");
        assert_eq!(run("ibm037", "auto", &bytes).1, "HELLO\nOK\n");
    }
}

#[test]
fn auto_finds_descriptor_words_with_and_without_blocks() {
    let records = NAMES.map(|name| with_descriptor(&text(name, 0)));
    let blocks = Vec::from_iter(records.chunks(3).map(|block| with_descriptor(&block.concat())));
    let extended = |block: &Vec<u8>| [&[0x80, 0], &block[..2], &block[4..]].concat();
    for (bytes, layout) in [
        (records.concat(), "(rdw)\n"),
        (blocks.concat(), "(bdw)\n"),
        (blocks.iter().flat_map(extended).collect(), "(bdw)\n"),
    ] {
        let (status, stdout, stderr) = run("ibm037", "auto", &bytes);
        assert_eq!((status, stdout), (0, NAMES.join("\n") + "\n"));
        assert!(stderr.ends_with(layout), "{stderr}");
    }
    assert!(run("ibm037", "rdw", &blocks.concat()).2.contains("try bdw"));
}

#[test]
fn auto_finds_the_length_of_records_with_binary_fields() {
    let mut rng = Rng::with_seed(1);
    for (count, filler) in [(10, 0), (12, 900), (40, 7), (64, 48), (300, 1)] {
        let record = |index: u32| {
            let name = text(NAMES[rng.usize(..NAMES.len())], 18);
            let (id, amount) = (text(&format!("{index:06}"), 6), packed(rng.u32(..10_000_000)));
            [id, name, amount, rng.u32(..).to_be_bytes().into(), text("", filler)].concat()
        };
        assert_finds_length(&Vec::from_iter((0..count).map(record)));
    }
}

#[test]
fn values_that_repeat_in_a_cycle_do_not_multiply_the_length() {
    for cycle in [2, 3, 5, 8] {
        let record = |index: usize| [text(NAMES[index % cycle], 15), packed(37 * index as u32)];
        assert_finds_length(&Vec::from_iter((0..120).map(|index| record(index).concat())));
    }
}

#[test]
fn an_array_does_not_divide_the_length() {
    let mut rng = Rng::with_seed(2);
    let record = |_| {
        let name = text(NAMES[rng.usize(..NAMES.len())], 16);
        [name, (0..12).flat_map(|_| packed(rng.u32(..100_000))).collect()].concat()
    };
    assert_finds_length(&Vec::from_iter((0..30).map(record)));
}

#[test]
fn auto_finds_the_length_of_card_images_and_reports_a_truncated_one() {
    let mut rng = Rng::with_seed(3);
    let card = |_| {
        let words = Vec::from_iter((0..rng.usize(1..7)).map(|_| NAMES[rng.usize(..NAMES.len())]));
        text(&format!("       {}.", words.join(" ")), 80)
    };
    let cards = Vec::from_iter((0..50).map(card));
    assert_finds_length(&cards);
    let (status, stdout, stderr) = run("ibm037", "auto", &cards.concat()[..3990]);
    assert_eq!((status, stdout.lines().count()), (1, 49));
    assert!(stderr.ends_with("the record at byte offset 3920 has 70 of 80 bytes\n"), "{stderr}");
}

#[test]
fn auto_finds_the_length_of_a_few_padded_records() {
    let file = fs::read("examples/data/customers.ibm273").unwrap();
    assert_finds_length(&Vec::from_iter(file.chunks(40).map(Vec::from)));
}

#[test]
fn auto_invents_no_layout() {
    let mut rng = Rng::with_seed(4);
    let prose = Vec::from_iter((0..500).map(|_| NAMES[rng.usize(..NAMES.len())])).join(" ");
    let noise = Vec::from_iter((0..2400).map(|_| rng.u8(..)));
    for bytes in [&text(&prose, 0)[..2400], &noise, &[0x40; 240], &[0; 240], b"\xC1", b"\0\0\0"] {
        let (status, stdout, stderr) = run("ibm037", "auto", bytes);
        assert!(status == 1 && stdout.is_empty(), "{stderr}");
        assert!(stderr.contains("cannot tell the layout"), "{stderr}");
    }
}

#[test]
fn auto_says_which_page_it_chose() {
    let lines = ["Die Straße führt über die Brücke,", "später zu größeren Häusern."];
    let bytes = lines.map(|line| with_descriptor(&encode_in(IBM273, line))).concat();
    let (status, stdout, stderr) = run("auto", "auto", &bytes);
    assert_eq!((status, stdout), (0, lines.join("\n") + "\n"));
    assert!(stderr.ends_with("(rdw)\nrecords: FILE: reading the text as IBM273\n"), "{stderr}");
}

#[test]
fn a_double_byte_page_starts_each_record_in_single_byte_mode_or_names_its_feature() {
    let (status, stdout, stderr) = run("ibm939", "5", &hex("0E 45 57 45 75 C1 C2 C3 C4 C5"));
    if Encoding::all().any(|encoding| encoding.name() == "IBM939") {
        assert_eq!((status, &*stdout), (0, "東京\nABCDE\n"));
    } else {
        assert!(status == 1 && stderr.contains("--features double-byte"), "{stderr}");
    }
}
