//! The example `records`, on data sets whose code page is unknown.

use legacy_utf::*;

use super::record_files::{NAMES, packed, run, text, with_descriptor};
use crate::support::reference::encode_in;
use crate::support::tables::hex;

const GERMAN: &str = "Die Straße führt über die Brücke, später zu größeren Häusern.";
const AS_037: &str = "records: FILE: reading the text as IBM037\n";

fn with_descriptors(page: &'static Encoding, lines: &[&str]) -> Vec<u8> {
    lines.iter().flat_map(|line| with_descriptor(&encode_in(page, line))).collect()
}

#[test]
fn other_pages_are_named_if_they_read_the_text_differently() {
    let (status, stdout, stderr) =
        run("auto", "rdw", &with_descriptors(IBM278, &["Här växer träden."]));
    assert_eq!((status, &*stdout), (0, "Här växer träden.\n"));
    let (_, others) = stderr.split_once("warning: other pages fit").expect(&stderr);
    assert!(others.contains("IBM277") && !others.contains("IBM273"), "{stderr}");

    let (_, stdout, stderr) = run("auto", "6", &text("KEY#=7", 0));
    assert!(
        stdout == "KEY#=7\n" || stderr.contains("warning") && stderr.contains("IBM037"),
        "{stderr}"
    );
}

#[test]
fn numbers_are_no_reason_to_name_another_page() {
    let record = |index: u32| {
        let name = text(NAMES[index as usize % NAMES.len()], 12);
        [name, packed(7919 * index), (977 * index).to_be_bytes().into(), hex("F1 F5 C0")].concat()
    };
    assert_eq!(run("auto", "23", &Vec::from_iter((0..200).flat_map(record))).2, AS_037);
}

#[test]
fn only_a_code_page_is_chosen() {
    for bom in ["FF FE", "FF FE 00 00", "FF FE 01 02"] {
        let bytes = NAMES.map(|name| [hex(bom), text(name, 12)].concat());
        let (status, stdout, stderr) = run("auto", &bytes[0].len().to_string(), &bytes.concat());
        assert!(status == 0 && stdout.ends_with("Katherine   \n") && stderr == AS_037, "{stderr}");
    }
    assert_eq!(run("auto", "2", &[0x40; 4]), (0, "  \n  \n".into(), AS_037.into()));
    assert_eq!(run("auto", "8", &hex("F0 F0 F0 F0 F1 F5 F0 C0")).1, "0000150{\n");

    let (_, stdout, stderr) = run("auto", "8", b"Ada  001Eve  002");
    assert!(stdout == "Ada  001\nEve  002\n" && stderr.ends_with("windows-1252\n"), "{stderr}");
    assert!(
        run("auto", "8", b"Ada  001Zo\xEB  002").2.contains("warning: not all bytes are ASCII")
    );
}

#[test]
fn utf_ebcdic_is_read_by_name_and_detected() {
    let lines = ["Grüße aus Köln", "Привет, мир", "こんにちは"];
    let bytes = with_descriptors(UTF_EBCDIC, &lines);
    for page in ["utf-ebcdic", "auto"] {
        assert_eq!(run(page, "auto", &bytes).1, lines.join("\n") + "\n");
    }
    let record = |index: u32| {
        let line = encode_in(UTF_EBCDIC, lines[index as usize % 3]);
        with_descriptor(&[packed(7919 * index), text("", 1), line].concat())
    };
    let (_, stdout, stderr) = run("auto", "rdw", &Vec::from_iter((0..60).flat_map(record)));
    assert!(stdout.ends_with(" こんにちは\n") && stderr.contains("as UTF-EBCDIC"), "{stderr}");
}

#[test]
fn the_page_may_show_only_after_the_first_mib() {
    let plain = "THESE RECORDS READ ALIKE IN EVERY PAGE ".repeat(25);
    let start = with_descriptors(IBM037, &[&plain]);
    // The telling text starts inside the second window, and at the very end of the first.
    for (page, count) in [(IBM273, 1300), (IBM273, 1074), (UTF_EBCDIC, 1300)] {
        let bytes = [start.repeat(count), with_descriptors(page, &[GERMAN; 9])].concat();
        let (status, stdout, stderr) = run("auto", "auto", &bytes);
        assert!(
            status == 0
                && stdout == format!("{plain}\n").repeat(count) + &format!("{GERMAN}\n").repeat(9),
            "{stderr}"
        );
        assert!(stderr.contains(page.name()) && !stderr.contains("warning"), "{stderr}");
    }
    // No page reads both of these as they were meant.
    let [early, late] = [(IBM273, GERMAN), (IBM1025, "Старые ленты хранят письма и карты.")]
        .map(|(page, line)| with_descriptors(page, &[line; 9]));
    let stderr = run("auto", "rdw", &[early, start.repeat(1300), late].concat()).2;
    assert!(stderr.contains("as IBM273\n") && stderr.contains("differently: IBM1025"), "{stderr}");
}

#[test]
fn text_beside_a_picture_is_printed_but_noise_alone_has_no_page() {
    let mut rng = fastrand::Rng::with_seed(7);
    let picture = with_descriptor(&Vec::from_iter((0..30_000).map(|_| rng.u8(..))));
    let header = "0103T123456789BANK OF THE NORTH";
    let (status, stdout, stderr) =
        run("auto", "rdw", &[with_descriptors(IBM037, &[header]), picture.clone()].concat());
    assert!(status == 0 && stdout.starts_with(header) && stderr.contains("warning"), "{stderr}");
    assert!(run("auto", "rdw", &picture).2.contains("cannot tell the code page"));
}

#[test]
fn a_file_of_cheque_images_is_judged_by_its_text_records() {
    let mut rng = fastrand::Rng::with_seed(9);
    let header = format!("{:80}", "0103T123456789987654321202401021200NBANK OF THE NORTH");
    let view = format!("{:117}", "52123456789202401021 000000000000001");
    let prefixed = |record: &[u8]| [&(record.len() as u32).to_be_bytes(), record].concat();
    for name in ["windows-1252", "IBM037"] {
        let encode = |line: &str| if name == "IBM037" { text(line, 0) } else { line.into() };
        for image_len in [700, 3000, 20_000] {
            let cheque = |_| {
                let image = Vec::from_iter((0..image_len).map(|_| rng.u8(..)));
                [prefixed(&encode(&header)), prefixed(&[encode(&view), image].concat())].concat()
            };
            let (status, stdout, stderr) =
                run("auto", "auto", &Vec::from_iter((0..5).flat_map(cheque)));
            assert!(status == 0 && stderr.contains(&format!("the text as {name}\n")), "{stderr}");
            assert_eq!(stdout.lines().filter(|line| *line == header).count(), 5);
            assert_eq!(stdout.lines().filter(|line| line.starts_with(&view)).count(), 5);
        }
    }
}
