//! What `transcode` says about input that it cannot read, or that seems to be something else.

use legacy_utf::*;

use super::{GERMAN, run};
use crate::examples::{output, transcode};
use crate::support::reference::encode_in;

/// Records of a name and a packed decimal, which holds the byte of NL.
fn records() -> Vec<u8> {
    let record = |name| [&encode_in(IBM037, name)[..], b"\x00\x01\x15\x0C"].concat();
    ["SMITH     ", "JONES     ", "TAYLOR    "].map(record).concat()
}

#[test]
fn a_utf_32_bom_is_not_taken_for_utf_16() {
    let message =
        "transcode: standard input: the BOM shows that this is UTF-32, which is not supported\n";
    for bytes in [b"\xFF\xFE\0\0a\0\0\0", b"\0\0\xFE\xFF\0\0\0a"] {
        for args in ["-tutf-8", "-fauto", "-c", "--replace|-fauto"] {
            assert_eq!(run(args, bytes), (1, Vec::new(), message.into()));
        }
    }
    assert_eq!(output("-f utf-16", b"\xFF\xFE\0\0"), b"\0");
    assert_eq!(output("", b"\xFF\xFE\0\x01"), "Ā".as_bytes());
    assert_eq!(output("", b"\0\0a"), b"\0\0a");
}

#[test]
fn a_sample_may_end_inside_a_character_only_if_the_input_goes_on() {
    for len in [3, (1 << 20) - 1] {
        let (status, stdout, stderr) = run("-c|-fauto", &[&vec![b'a'; len][..], b"\xE9"].concat());
        assert!(status == 1 && stdout.is_empty() && stderr.contains("no candidate"), "{stderr}");
    }
    let text = "a".repeat((1 << 20) - 1) + "€";
    let (status, stdout, stderr) = run("-fauto", text.as_bytes());
    assert!(status == 0 && stdout == text.as_bytes() && stderr.ends_with("as UTF-8\n"), "{stderr}");
    // A BOM still decides.
    assert_eq!(run("-c|-fauto", b"\xEF\xBB\xBFcaf\xC3").1, b"caf");
}

#[test]
fn auto_names_the_encoding_of_damaged_text_and_then_reads_it_as_if_it_were_named() {
    let text = format!("{GERMAN}Привет, мир! ").repeat(12);
    for (encoding, stray) in [(UTF_8, 0xFF), (UTF_EBCDIC, 0x41), (UTF_1, 0xF6)] {
        let encode =
            |text: &str| if encoding == UTF_8 { text.into() } else { encode_in(encoding, text) };
        let [start, last, end] = [&text, "語", &format!(" {text}")].map(encode);
        for bytes in [[&start, &[stray][..], &end].concat(), [&start, &last[..2]].concat()] {
            for option in ["--replace", "-c", "--escape", "-tutf-8"] {
                let (status, stdout, stderr) =
                    run(&format!("-f{}|{option}", encoding.name()), &bytes);
                assert!(
                    stdout.starts_with(text.as_bytes()) && (status == 1) == (option == "-tutf-8")
                );
                let chosen =
                    format!("transcode: standard input: reading it as {}\n", encoding.name());
                assert_eq!(
                    run(&format!("-fauto|{option}"), &bytes),
                    (status, stdout, chosen + &stderr)
                );
            }
        }
    }
}

#[test]
fn a_stray_byte_after_much_clean_text_is_no_reason_to_try_another_encoding() {
    let line = encode_in(UTF_EBCDIC, GERMAN);
    for len in [900_000, 1_200_000] {
        let bytes = [line.repeat(len / line.len()), vec![0x41]].concat();
        let (status, _, stderr) = run("-futf-ebcdic", &bytes);
        assert!(status == 1 && stderr.contains("malformed") && !stderr.contains("try"), "{stderr}");
    }
    // UTF-8 fits this text, but would stop at the same byte.
    let stderr = run("-fcesu-8", &[GERMAN.as_bytes(), b"\xFF", GERMAN.as_bytes()].concat()).2;
    assert!(stderr.ends_with("(line 2, column 1)\n"), "{stderr}");
}

#[test]
fn auto_points_out_utf_16_without_a_bom_and_text_that_is_nearly_ascii() {
    for text in ["name,town\n", "Привет, мир\n"] {
        for (label, bytes) in [("le", u16::to_le_bytes as fn(_) -> _), ("be", u16::to_be_bytes)] {
            let stderr = run("-fauto", &Vec::from_iter(text.encode_utf16().flat_map(bytes))).2;
            assert!(
                stderr.ends_with(&format!("without a BOM; try -f utf-16{label}\n")),
                "{stderr}"
            );
        }
    }
    for bytes in [&b"one\0two\0three\0"[..], b"\0\0\0\0\0\0", b"a", b""] {
        assert!(!run("-fauto", bytes).2.contains("without a BOM"));
    }
    let bytes = [&b"John,Leeds\n".repeat(20)[..], b"Ren\xE9,Paris\n"].concat();
    let (status, _, stderr) = run("-fauto", &bytes);
    assert!(status == 1 && stderr.contains("is ASCII; try -f windows-1252"), "{stderr}");
}

#[test]
fn several_readings_are_shown_where_they_first_differ() {
    let bytes =
        encode_in(IBM278, "This is the line before:\nHär och där, as they say up in Kiruna.");
    assert_eq!(
        transcode::differences::show(&bytes, &[IBM277, IBM278]),
        "\nthe readings first differ at character 27:\
         \n  IBM277  s the line before:\\nHær och dær, as they s\
         \n  IBM278  s the line before:\\nHär och där, as they s"
    );
    // Pages 273 and 278 agree on the first letter, and differ on the second.
    let bytes = encode_in(IBM278, &format!("ä{}å", "-".repeat(30)));
    let shown = transcode::differences::show(&bytes, &[IBM273, IBM277, IBM278]);
    let dashes = "-".repeat(20);
    let last = format!("at character 32:\n  IBM273  {dashes}ü\n  IBM278  {dashes}å");
    assert!(shown.contains(&format!("IBM277  æ{dashes}\n")) && shown.ends_with(&last), "{shown}");

    let (status, _, stderr) = run("-fauto", &encode_in(IBM278, "Här växer träden.\n"));
    assert!(status == 1 && stderr.contains("  Här växer träden.\\n\n"), "{stderr}");
}

#[test]
fn binary_fields_point_to_records_and_not_to_another_line_end() {
    for args in ["-fibm037", "-fauto", "-tutf-8", "-fibm037|-tkoi8-r"] {
        let (_, _, stderr) = run(args, &records());
        assert!(stderr.contains("`records`") && !stderr.contains("SWAPLFNL"), "{stderr}");
    }
    assert!(run("-fibm500", &records()).2.ends_with("records IBM500 auto FILE\n"));
    // NUL at the end is only padding, and UTF-16 has no EBCDIC text.
    assert!(run("-fibm037", b"\xC1\xC2\xC3\x15\0\0").2.ends_with("try -f IBM037-SWAPLFNL\n"));
    assert_eq!(output("-f utf-16le", b"c\0a\0f\0\xE9\0"), "café".as_bytes());
}

#[test]
fn ascii_or_utf_8_that_is_named_as_ebcdic_gets_a_warning() {
    for (text, plain) in [
        ("Hello, world\n", "ASCII"),
        ("Grüße aus Köln", "UTF-8"),
        ("これは日本語の文章です", "UTF-8"),
    ] {
        let warning = format!(
            "transcode: standard input: the text looks like {plain}, not IBM037; try -f utf-8\n"
        );
        let (status, _, stderr) = run("-fibm037", text.as_bytes());
        assert_eq!((status, stderr), (0, warning));
    }
    // These are valid ASCII or UTF-8 too.
    for text in ["    ", "... ---\n", "Sam"] {
        assert_eq!(output("-f ibm037", &encode_in(IBM037, text)), text.as_bytes());
    }
}

#[test]
fn silent_hides_warnings_but_not_errors() {
    assert_eq!(output("-s -f ibm037", b"\xC1\x15"), "A\u{85}".as_bytes());
    assert_eq!(output("--silent -f auto", b"a"), b"a");
    assert_eq!(output("-cs", b"a\xFFb"), b"ab");
    let (status, _, stderr) = run("-s", b"\xFFa");
    assert!(status == 1 && stderr.contains("malformed UTF-8"), "{stderr}");
}

#[test]
fn help_says_what_becomes_of_a_bom_and_how_the_status_differs_from_iconv() {
    let help = String::from_utf8(output("--help", b"")).unwrap();
    assert!(help.contains("iconv gives 1 for //IGNORE, and for truncated input"));
    assert!(help.contains("With -f auto, with -f utf-16 and without -f, it selects the encoding"));
    for (args, text) in
        [("-sfauto", "a"), ("-futf-16", "a"), ("", "a"), ("-futf-16le", "\u{FEFF}a")]
    {
        assert_eq!(output(args, b"\xFF\xFEa\0"), text.as_bytes());
    }
}

#[test]
fn a_double_byte_page_works_or_names_its_feature() {
    let has_feature = Encoding::all().any(|encoding| encoding.name() == "IBM939");
    let labels = "ibm930 IBM-933 cp935 937 ibm-939_P120-1999 csIBM1364 ccsid01388 x-IBM1390 \
                  IBM1399-SWAPLFNL ibm-5035 x-IBM930A";
    for label in labels.split(' ') {
        for (option, input, converted) in [("-f", b"\xC1", b"A"), ("-t", b"A", b"\xC1")] {
            let (status, stdout, stderr) = run(&format!("{option}|{label}"), input);
            if has_feature {
                assert_eq!((status, &*stdout), (0, &converted[..]), "{label}");
            } else {
                assert!(status == 1 && stderr.contains("--features double-byte"), "{stderr}");
            }
        }
    }
    for label in ["ibm938", "ibm9390", "utf-939", "ibm939x"] {
        assert!(run(&format!("-f{label}"), b"").2.contains("unknown encoding"), "{label}");
    }
}
