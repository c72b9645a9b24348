//! The example `records`, on spanned records, length prefixes and lengths that are in doubt.

use fastrand::Rng;

use super::record_files::{NAMES, assert_finds_length, packed, run, text, with_descriptor};
use crate::support::tables::hex;

fn segment(control: u8, contents: &str) -> Vec<u8> {
    let mut segment = with_descriptor(&text(contents, 0));
    segment[2] = control;
    segment
}

/// A block with one segment.
fn block(control: u8, contents: &str) -> Vec<u8> {
    with_descriptor(&segment(control, contents))
}

fn name(rng: &mut Rng, width: usize) -> Vec<u8> {
    text(NAMES[rng.usize(..NAMES.len())], width)
}

#[test]
fn the_segments_of_a_spanned_record_are_joined() {
    let hello = hex("00 0B 00 00 00 07 01 00 C8 C5 D3 00 0A 00 00 00 06 02 00 D3 D6");
    let more = [block(0, "A"), block(1, "B"), block(3, "C"), block(3, ""), block(2, "D")].concat();
    for layout in ["bdw", "auto"] {
        for (bytes, lines) in [(&hello, "HELLO\n"), (&more, "A\nBCD\n")] {
            let (status, stdout, stderr) = run("ibm037", layout, bytes);
            assert!(status == 0 && stdout == lines && !stderr.contains("warning"), "{stderr}");
        }
    }
    assert!(run("ibm037", "rdw", &hello).2.contains("try bdw"));
}

#[test]
fn segments_are_joined_without_blocks_too() {
    // The first segment's word is 0C C8 01 00, as in SMF data.
    let long = "SMF ".repeat(817);
    let span = [segment(1, &long), segment(3, "AND "), segment(2, "END")].concat();
    for (before, after) in [(0, 0), (1, 0), (3, 1), (9, 9)] {
        let whole = |count| segment(0, "WHOLE").repeat(count);
        let bytes = [whole(before), span.clone(), whole(after)].concat().repeat(2);
        let lines =
            format!("{}{long}AND END\n{}", "WHOLE\n".repeat(before), "WHOLE\n".repeat(after));
        for layout in ["rdw", "auto"] {
            let (status, stdout, stderr) = run("ibm037", layout, &bytes);
            assert!(
                status == 0 && stdout == lines.repeat(2) && !stderr.contains("warning"),
                "{stderr}"
            );
        }
    }
    let (status, _, stderr) = run("ibm037", "rdw", &segment(2, "END"));
    assert!(status == 1 && stderr.contains("never started"), "{stderr}");
}

#[test]
fn a_broken_span_is_an_error_with_its_offset() {
    for (controls, lines, cause) in [
        (&[2, 0][..], "", "offset 4 is 00 05 02 00, which continues a spanned record that never"),
        (
            &[0, 3, 2],
            "A\n",
            "offset 13 is 00 05 03 00, which continues a spanned record that never",
        ),
        (&[1, 0], "", "offset 13 is 00 05 00 00, which does not continue the spanned record at"),
        (&[1, 3, 1, 2], "", "offset 22 is 00 05 01 00, which does not continue"),
        (&[0, 1, 3], "A\n", "offset 13 is 00 05 01 00, which starts a spanned record that never"),
    ] {
        let bytes = Vec::from_iter(controls.iter().flat_map(|&control| block(control, "A")));
        for layout in ["bdw", "auto"] {
            let (status, stdout, stderr) = run("ibm037", layout, &bytes);
            assert!(status == 1 && stdout == lines && stderr.contains(cause), "{stderr}");
        }
    }
}

#[test]
fn auto_reads_each_prefix_and_prints_the_argument_that_names_it() {
    type Write = fn([u8; 2]) -> Vec<u8>;
    let forms: [(&str, Write); 6] = [
        ("LL00,be", |[high, low]| vec![high, low, 0, 0]),
        ("LL00,le", |[high, low]| vec![low, high, 0, 0]),
        ("LLLL,be", |[high, low]| vec![0, 0, high, low]),
        ("00LL,le", |[high, low]| vec![0, 0, low, high]),
        ("LL,be", |[high, low]| vec![high, low]),
        ("LL,le", |[high, low]| vec![low, high]),
    ];
    // With one length, the wrong byte order gives a multiple of it.
    for (count, width) in [(2, 0), (40, 0), (1100, 76), (1100, 80)] {
        let names = Vec::from_iter(NAMES.into_iter().cycle().take(count));
        for (form, write) in forms {
            for (counts, counted) in [("inclusive", write([0; 2]).len()), ("exclusive", 0)] {
                let record = |name: &&str| {
                    let data = text(name, width);
                    [write(((data.len() + counted) as u16).to_be_bytes()), data].concat()
                };
                let bytes = Vec::from_iter(names.iter().flat_map(record));
                let argument = format!("{form},{counts}").replace("LL00,be,inclusive", "rdw");
                let (status, stdout, stderr) = run("ibm037", "auto --trim", &bytes);
                assert!(status == 0 && stderr.contains(&format!("({argument})\n")), "{stderr}");
                assert_eq!(stdout, names.join("\n") + "\n");
                assert_eq!(run("ibm037", &format!("{argument} --trim"), &bytes).1, stdout);
            }
        }
    }
}

#[test]
fn a_prefix_is_any_length_between_zeros() {
    assert_eq!(run("ibm037", "0L0,be,exclusive", &hex("00 01 00 C1 00 00 00")).1, "A\n\n");
    let (status, _, stderr) = run("ibm037", "00LL,le,exclusive", &hex("00 01 01 00 C1"));
    assert!(status == 1 && stderr.contains("does not start with two zero bytes"), "{stderr}");
    for bad in [
        "L0L,be,exclusive",
        "00,be,exclusive",
        "xLL,be,exclusive",
        "LL,be",
        "LLLLLLLLL,le,inclusive",
    ] {
        assert!(run("ibm037", bad, b"").2.contains("a record length is"), "{bad}");
    }
}

#[test]
fn a_header_of_five_bytes_is_not_two_prefixes_of_two() {
    let record = |name: &str| [vec![1, 0, 0, name.len() as u8, 0], text(name, 0)].concat();
    let (status, _, stderr) = run("ibm037", "auto", &NAMES.map(record).concat());
    assert!(status == 1 || stderr.contains("warning"), "{stderr}");
}

#[test]
fn variable_records_behind_a_header_or_in_unknown_blocks_are_pointed_out() {
    let records = NAMES.map(|name| with_descriptor(&text(name, 0)));
    let (status, stdout, stderr) =
        run("ibm037", "auto", &[text("HEADER", 30), records.concat()].concat());
    assert!(status == 1 && stdout.is_empty() && stderr.ends_with("try --skip 30\n"), "{stderr}");

    let block = |records: &[Vec<u8>]| {
        [&(records.concat().len() as u32).to_be_bytes()[..], &records.concat()].concat()
    };
    let stderr = run("ibm037", "auto", &Vec::from_iter(records.chunks(3).flat_map(block))).2;
    assert!(stderr.contains("warning: the records look like blocks"), "{stderr}");
}

#[test]
fn two_kinds_of_record_in_turn_are_told_apart_by_the_size_or_get_a_warning() {
    let mut rng = Rng::with_seed(5);
    let record = |index: u32| {
        let fields = match index % 2 {
            0 => [name(&mut rng, 30), text(&rng.u32(..).to_string(), 10), packed(rng.u32(..9999))],
            _ => [packed(rng.u32(..9999)), name(&mut rng, 12), text("", 28)],
        };
        [(index / 2).to_be_bytes().into(), fields.concat(), text("", 52)].concat()
    };
    let records = Vec::from_iter((0..101).map(record));
    assert_finds_length(&records);
    let stderr = run("ibm037", "auto", &records[..100].concat()).2;
    assert!(stderr.contains("of 100 bytes\n") || stderr.contains("if so, try 100\n"), "{stderr}");
}

#[test]
fn equal_parts_of_a_record_get_a_warning() {
    let mut rng = Rng::with_seed(6);
    let towns = ["Oslo", "Lima", "Rotterdam", "Quito", "Warsaw", "Toronto"];
    let record = |_| [name(&mut rng, 20), text(towns[rng.usize(..towns.len())], 20)].concat();
    let stderr = run("ibm037", "auto", &Vec::from_iter((0..200).flat_map(record))).2;
    assert!(stderr.contains("of 40 bytes\n") || stderr.contains("if so, try 40\n"), "{stderr}");
}
