//! What `transcode` writes for malformed sequences and unmappable characters, and what it says of them.

use legacy_utf::*;

use super::run;
use crate::examples::output;
use crate::support::reference::encode_in;

/// The line and the column after `text`, in which each of `ends` ends a line.
fn place(text: &str, ends: &[char]) -> String {
    let lines = Vec::from_iter(text.split(ends));
    format!("(line {}, column {})", lines.len(), lines.last().unwrap().chars().count() + 1)
}

#[test]
fn an_error_gives_its_line_and_column() {
    let mut rng = fastrand::Rng::with_seed(8);
    // The last bytes of Å and of U+0085 are the same in UTF-8.
    for alphabet in ["aÅé\n\u{85}", "aÅé\u{85}", "aÅ\r\n", "aÅé", "\n", "\u{85}"] {
        let alphabet = Vec::from_iter(alphabet.chars());
        for len in [0, 1, 225, 70_000] {
            let text = String::from_iter((0..len).map(|_| alphabet[rng.usize(..alphabet.len())]));
            for (from, ends) in [(UTF_1, &['\n'][..]), (UTF_EBCDIC, &['\n', '\u{85}'])] {
                let (args, place) = (format!("-sf{}|-tibm037", from.name()), place(&text, ends));
                let bytes = encode_in(from, &format!("{text}π"));
                let message = format!("IBM037 has no 'π' (U+03C0) {place}\n");
                let (status, stdout, stderr) = run(&args, &bytes);
                assert!(status == 1 && stderr.ends_with(&message), "{stderr} {place}");
                assert!(stdout == encode_in(IBM037, &text));
                let stderr = run(&args, &bytes[..bytes.len() - 1]).2;
                assert!(stderr.contains(&format!("cut short {place}")), "{stderr} {place}");
            }
        }
    }
}

#[test]
fn each_input_has_its_own_lines_and_a_bom_takes_no_column() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("first");
    std::fs::write(&path, "one\ntwo\nthree").unwrap();
    let stderr = run(&format!("-tkoi8-r|{}|-", path.display()), "\nЯé".as_bytes()).2;
    assert!(stderr.ends_with("input: KOI8-R has no 'é' (U+00E9) (line 2, column 2)\n"), "{stderr}");
    let stderr = run("-futf-8|-tucs-2", "\u{FEFF}a😀".as_bytes()).2;
    assert!(stderr.ends_with("(line 1, column 2)\n"), "{stderr}");
}

#[test]
fn verbose_counts_malformed_sequences_and_lists_ten_unmappable_characters() {
    let text = ["é\n".repeat(40_000), "αβγδεζηθικλ\nα".into()].concat();
    let bytes = [text.as_bytes(), b"\xFF\xE2\x82"].concat();
    for (to, name) in [("koi8-r", "KOI8-R"), ("ascii//TRANSLIT", "US-ASCII")] {
        let stderr = run(&format!("--replace|--verbose|-t{to}"), &bytes).2;
        let list =
            stderr.lines().filter_map(|line| line.split_once(&format!("input: {name} has no ")));
        let list = Vec::from_iter(list.map(|(_, entry)| entry));
        assert_eq!(list.len(), 10, "{stderr}");
        assert_eq!(list[0], "'é' (U+00E9): 40000 in all, first on line 1");
        assert_eq!(list[1], "'α' (U+03B1): 2 in all, first on line 40001");
        assert_eq!(list[9], "'ι' (U+03B9): 1 in all, first on line 40001");
        assert!(stderr.contains("malformed sequences replaced: 2\n"), "{stderr}");
    }
    assert!(run("--replace|--verbose", b"\xFFa\xFF").2.contains("sequences replaced: 2\n"));
}

#[test]
fn translit_writes_the_nearest_ascii_or_else_what_the_options_say() {
    let text = "“Köln” – Łódź’s…".as_bytes();
    assert_eq!(output("-t ascii//TRANSLIT", text), b"\"Koln\" - Lodz's...");
    assert_eq!(output("-t latin1//translit", text), b"\"K\xF6ln\" - L\xF3dz's...");
    assert_eq!(output("-t ibm037//TRANSLIT", text), encode_in(IBM037, "\"Köln\" - Lódz's..."));
    assert_eq!(output("-t cp1252//TRANSLIT", text), b"\x93K\xF6ln\x94 \x96 L\xF3dz\x92s\x85");
    for (args, expected) in [
        ("-t ascii//TRANSLIT", "e??"),
        ("-t ascii//TRANSLIT//IGNORE", "e"),
        ("-t koi8-r//TRANSLIT --escape", r"e\u{E000}\u{93}"),
    ] {
        assert_eq!(output(args, "é\u{E000}\u{93}".as_bytes()), expected.as_bytes());
    }
    // EBCDIC's line end stays one.
    assert_eq!(output("-t ascii//TRANSLIT", "\u{85}".as_bytes()), b"\n");
    assert_eq!(output("-t latin1//TRANSLIT", "\u{85}".as_bytes()), b"\x85");
    assert_eq!(run("-tascii//TRANSLIT", b"a\xFF").0, 1);
}

#[test]
fn escape_shows_each_bad_byte_and_each_unmappable_character() {
    assert_eq!(output("--escape -f utf-1", b"ok\xF6\x41\n"), b"ok\\xF6\\x41\n");
    let bytes = ["π😀é".as_bytes(), b"\xE2\x82"].concat();
    let escaped = encode_in(IBM037, r"\u{3C0}\u{1F600}é\xE2\x82");
    assert_eq!(output("--escape -t ibm037", &bytes), escaped);
    let stderr = run("--escape|--verbose|-tibm037", &bytes).2;
    assert!(
        stderr.contains("sequences escaped: 1\n") && stderr.ends_with("escaped: 2\n"),
        "{stderr}"
    );
    // This page has no backslash, and nothing is dropped silently.
    assert_eq!(run("--escape|-tibm420", "π".as_bytes()).0, 1);
}

#[test]
fn ucs_2_has_no_surrogate_pairs() {
    let text = "a\u{FFFF}\u{10000}b".as_bytes();
    let (status, stdout, stderr) = run("-tUCS-2", text);
    assert_eq!((status, &*stdout), (1, &b"a\0\xFF\xFF"[..]));
    assert!(stderr.ends_with("UCS-2 has no '𐀀' (U+10000) (line 1, column 3)\n"), "{stderr}");
    assert_eq!(output("-t ucs-2 --replace --signature", text), b"\xFF\xFEa\0\xFF\xFF?\0b\0");
    assert_eq!(output("-t iso-10646-ucs-2//IGNORE", text), b"a\0\xFF\xFFb\0");
}
