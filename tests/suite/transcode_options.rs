//! `transcode` on files whose encoding is unknown or mistaken, and with the options of `iconv`.

mod advice;
mod late_text;
mod latin_1;
mod line_ends;
mod losses;
#[cfg(target_os = "linux")]
mod output_file;

use std::fs;

use legacy_utf::*;

use crate::examples::{SAMPLE, SAMPLE_TEXT, output, transcode};
use crate::support::reference::encode_in;

const GERMAN: &str = "Die Straße führt über die Brücke, später zu Häusern.\n";

/// The status, standard output and standard error, for input that is all there at once.
fn run(args: &str, mut stdin: &[u8]) -> (u8, Vec<u8>, String) {
    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let args = lexopt::Parser::from_args(args.split('|'));
    let status = transcode::run(args, &mut stdin, &mut stdout, &mut stderr);
    (status, stdout, String::from_utf8(stderr).unwrap())
}

#[test]
fn auto_says_what_it_chose_or_why_it_cannot() {
    let chosen = format!("transcode: {SAMPLE}: reading it as UTF-EBCDIC\n");
    assert_eq!(run(&format!("-fauto|{SAMPLE}"), b""), (0, SAMPLE_TEXT.into(), chosen));
    assert_eq!(run("-fauto", b"\xFE\xFF\0a").1, b"a");

    let (status, stdout, stderr) = run("-fauto", &encode_in(IBM278, "Här växer träden.\n"));
    assert!(status == 1 && stdout.is_empty() && stderr.contains("try -f IBM273 or"), "{stderr}");
    assert!(stderr.contains("-f IBM277"), "{stderr}");
    let (status, stdout, stderr) = run("-fauto", &SHIFT_JIS.encode("手紙と地図").0);
    assert!(status == 1 && stdout.is_empty() && stderr.contains("no candidate"), "{stderr}");
}

#[test]
fn a_failure_ends_with_the_options_that_may_work() {
    assert!(run(SAMPLE, b"").2.ends_with("; try -f utf-ebcdic\n"));
    let (status, _, stderr) = run("-futf-ebcdic", &encode_in(IBM273, &GERMAN.replace('ä', "ö")));
    assert!(
        status == 1 && stderr.contains("malformed") && stderr.contains("-f IBM273"),
        "{stderr}"
    );
    for before in [0, 2 << 20] {
        let pair = [&vec![b'a'; before][..], b"\xED\xA0\xBD\xED\xB8\x80"].concat();
        assert!(run("-futf-8", &pair).2.ends_with("; try -f cesu-8\n"));
    }
    assert!(run("-tutf-8", &encode_in(CESU_8, "\u{FEFF}😀")).2.ends_with("; try -f cesu-8\n"));
    assert!(!run("-futf-8", b"caf\xC3").2.contains("try"));
}

#[test]
fn text_that_is_plainly_in_another_ebcdic_gets_a_warning() {
    let bytes = encode_in(IBM273, GERMAN);
    for wrong in ["-fibm37", "-futf-ebcdic-swaplfnl"] {
        let (status, _, stderr) = run(wrong, &bytes);
        assert!(status == 0 && stderr.contains("-f IBM273"), "{stderr}");
    }
    assert_eq!(output("-f ibm1141", &bytes), GERMAN.as_bytes());
    assert!(
        run("-fibm1047", &encode_in(UTF_EBCDIC, "a\nb\n"))
            .2
            .ends_with("line feed; try -f IBM1047-SWAPLFNL\n")
    );
    assert!(run(&format!("-fibm1047-swaplfnl|{SAMPLE}"), b"").2.ends_with("-f utf-ebcdic\n"));
}

#[test]
fn the_options_of_iconv() {
    for args in ["-c -t koi8-r", "-t KOI8-R//IGNORE", "-f utf-8//ignore -t koi8-r//"] {
        assert_eq!(output(args, b"a\xFF\xC3\xA9b\xC3"), b"ab");
    }
    assert_eq!(output("-t ascii//TRANSLIT", "–".as_bytes()), b"-");
    assert!(
        output("--version", b"").ends_with(concat!(env!("CARGO_PKG_VERSION"), "\n").as_bytes())
    );
    assert!(run("--replace|--verbose|-tkoi8-r", "éaé".as_bytes()).2.ends_with("written as ?: 2\n"));
    assert!(run("-c|--verbose|-tkoi8-r", b"\xFF\xC3\xA9").2.ends_with("left out: 2\n"));
    assert_eq!(output("-t ISO-2022-KR", "가".as_bytes()), b"\x1B$)C\x0E0!\x0F");
    assert_eq!(output("-f iso-2022-kr", b"\x1B$)C\x0E0!\x0F"), "가".as_bytes());
    assert_eq!(output("-f fss-utf --remap-old-hangul", "\u{3400}".as_bytes()), "가".as_bytes());
}

#[test]
fn an_output_file_may_be_an_input_and_survives_any_error() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("text");
    let (name, count) = (path.display(), || fs::read_dir(&folder).unwrap().count());
    assert_eq!(run(&format!("-o|{name}"), b"a\xFF").0, 1);
    assert_eq!(count(), 0);

    fs::write(&path, GERMAN).unwrap();
    for failing in ["-tkoi8-r", "no-such-file"] {
        assert_eq!(run(&format!("-o|{name}|{name}|{failing}"), b"").0, 1);
        assert_eq!((fs::read(&path).unwrap(), count()), (GERMAN.into(), 1));
    }
    assert_eq!(run(&format!("-tibm273|-o|{name}|{name}"), b""), (0, Vec::new(), String::new()));
    assert_eq!((fs::read(&path).unwrap(), count()), (encode_in(IBM273, GERMAN), 1));
}

#[test]
fn a_file_that_cannot_be_opened_is_reported_and_the_others_are_converted() {
    let (status, stdout, stderr) =
        run(&format!("-sfutf-ebcdic|absent|{SAMPLE}|examples|-"), b"\xC1");
    assert_eq!((status, stdout), (1, [SAMPLE_TEXT, "A"].concat().into()));
    let names = Vec::from_iter(stderr.lines().map(|line| line.split(": ").nth(1).unwrap()));
    assert_eq!(names, ["absent", "examples"]);
    // The stream is still ended.
    assert_eq!(run("-tiso-2022-kr|-|absent", "가".as_bytes()).1, b"\x1B$)C\x0E0!\x0F");
}

#[cfg(unix)]
#[test]
fn an_output_file_keeps_its_permissions_and_its_link_and_a_device_stays_one() {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [file, link, null] = ["file", "link", "null"].map(|name| folder.path().join(name));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o751)).unwrap();
    symlink("file", &link).unwrap();
    symlink("/dev/null", &null).unwrap();
    for path in [&link, &null] {
        assert_eq!(run(&format!("-o|{}", path.display()), b"new").0, 0);
        assert!(path.is_symlink());
    }
    assert_eq!(fs::read(&file).unwrap(), b"new");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o751);
    assert!(fs::metadata(&null).unwrap().file_type().is_char_device());
}
