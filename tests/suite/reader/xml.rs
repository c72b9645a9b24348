//! `Encoding::for_xml_declaration`, and the readers' option `xml`.

use std::io::{self, Cursor, ErrorKind, Read, Seek};

use legacy_utf::*;

use super::sources::written;
use super::{builder, text};
use crate::support::checks::{Act, Flaky};

fn document(label: &str, content: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"{label}\"?>\n<a>{content}</a>\n")
}

fn declared(encoding: &'static Encoding, text: &str) -> Option<&'static Encoding> {
    Encoding::for_xml_declaration(&written(encoding, text, false))
}

fn xml(encoding: Option<&'static Encoding>) -> DecodeReaderBytesBuilder {
    builder(encoding).xml(true).clone()
}

/// The text of the root element, as each of three parsers finds it.
fn parsed<R: io::BufRead>(open: impl Fn() -> R) -> [String; 3] {
    let whole = io::read_to_string(open()).unwrap();
    let in_tree = roxmltree::Document::parse(&whole).unwrap().root_element().text().unwrap().into();
    let in_events =
        ::xml::EventReader::new(open()).into_iter().find_map(|event| match event.unwrap() {
            ::xml::reader::XmlEvent::Characters(text) => Some(text),
            _ => None,
        });
    let (mut quick, mut buffer) = (quick_xml::Reader::from_reader(open()), Vec::new());
    while !matches!(quick.read_event_into(&mut buffer).unwrap(), quick_xml::events::Event::Start(_))
    {
    }
    buffer.clear();
    quick.read_event_into(&mut buffer).unwrap();
    [in_tree, in_events.unwrap(), String::from_utf8(buffer).unwrap()]
}

#[test]
fn every_encoding_is_found_by_its_declaration_and_parsed() {
    for encoding in Encoding::all().filter(|&encoding| encoding != REPLACEMENT) {
        let content =
            encoding.decode(&written(encoding, "Köln Привет 東京 Αθήνα", true)).0.into_owned();
        let mut source = document(encoding.name(), &content);
        if encoding.is_ebcdic() {
            source = source.replace('\n', "\u{85}").replace(" encoding", "\u{85}encoding");
        }
        for has_signature in [false, true] {
            let bytes = written(encoding, &source, has_signature);
            assert_eq!(Encoding::for_xml_declaration(&bytes), Some(encoding));
            let found = parsed(|| xml(None).strict(true).build(&*bytes));
            assert_eq!(found, [&*content; 3], "{encoding:?}");
            assert_eq!(text(&xml(Some(encoding)), &bytes), text(&xml(None), &bytes));
        }
    }
}

#[test]
fn a_declaration_counts_only_if_it_reads_in_the_encoding_that_it_names() {
    let cases = [
        (UTF_8, "IBM-1047", None),
        (UTF_8, "UTF-16", None),
        (IBM037, "UTF-8", None),
        (IBM037, "IBM290", None),
        (IBM1026, "IBM037", None),
        (IBM037, "ibm-1047", Some(IBM1047)),
        (UTF_8, "latin1", Some(WINDOWS_1252)),
        (UTF_8, "klingon", None),
        (UTF_16BE, "UTF-16", Some(UTF_16BE)),
        (UTF_16BE, "ISO-10646-UCS-2", Some(UTF_16BE)),
        (UTF_16LE, "utf-16", Some(UTF_16LE)),
        (UTF_16BE, "UTF-16LE", None),
        (UTF_16LE, "UTF-8", None),
        (ISO_2022_KR, "iso-2022-kr", Some(ISO_2022_KR)),
        (UTF_8, "ISO-2022-CN", None),
        (ISO_2022, "UTF-1", None),
    ];
    for (encoding, label, expected) in cases {
        assert_eq!(declared(encoding, &document(label, "")), expected, "{encoding:?} {label}");
    }
    for (encoding, label) in [(UTF_8, "latin1"), (UTF_1, "UTF-8"), (UTF_EBCDIC, "IBM1047")] {
        let contradicted = written(encoding, &document(label, ""), true);
        assert_eq!(Encoding::for_xml_declaration(&contradicted), None);
    }
}

#[test]
fn only_a_whole_declaration_at_the_start_counts() {
    let padded = |len: usize| format!("<?xml encoding = 'UTF-1'{}?>", " ".repeat(len - 26));
    assert_eq!(declared(UTF_8, &padded(1024)), Some(UTF_1));
    assert_eq!(
        declared(IBM037, &padded(1024).replace("UTF-1", "CP037").replace(' ', "\u{85}")),
        Some(IBM037)
    );
    let others = [
        &*padded(1025),
        "",
        "<?xml encoding='UTF-1'",
        "<?xml encoding='UTF-1\"?>",
        " <?xml encoding='UTF-1'?>",
        "<?xmlencoding='UTF-1'?>",
        "<?xml-stylesheet encoding='UTF-1'?>",
        "<?xml version='1.0'?><a encoding='UTF-1'/>",
        "<?xml version=\"encoding='UTF-1'\"?>",
        "<?xml\u{85}encoding='UTF-1'?>",
    ];
    for other in others {
        assert_eq!(declared(UTF_8, other), None, "{other}");
    }
}

#[test]
fn the_delivered_declaration_names_utf_8_or_nothing_and_keeps_its_length() {
    let cases = [
        ("encoding='latin1'?>", "encoding='UTF-8' ?>"),
        ("encoding = \"UTF-1\" standalone='no'?>", "encoding = \"UTF-8\" standalone='no'?>"),
        ("version='1.0' encoding\n='gbk'?>", "version='1.0'         \n      ?>"),
        ("encoding = 'gbk'?>", "encoding='UTF-8'?>"),
        ("encoding=\"Big5\"\n ?>", "encoding=\"UTF-8\"\n?>"),
        ("encoding='utf-8'?>", "encoding='utf-8'?>"),
        ("encoding='IBM-1047'?>", "encoding='UTF-8'   ?>"),
        ("version='1.0'?>", "version='1.0'?>"),
    ];
    for (given, expected) in cases {
        let [given, expected] =
            [given, expected].map(|it| format!("<?xml {it}<a encoding='gbk'/>"));
        assert_eq!(text(&xml(None), given.as_bytes()), expected);
        let mut bytewise = xml(None).build_with_buffer(Flaky::new(given.as_bytes(), &[]), [0; 4]);
        assert_eq!(io::read_to_string(bytewise.as_mut().unwrap()).unwrap(), expected);
        let [given, expected] = [given, expected].map(|it| format!("\u{FEFF}{it}"));
        assert_eq!(text(xml(None).utf8_passthru(true), given.as_bytes()), expected);
    }
}

#[test]
fn a_text_declaration_with_no_room_for_utf_8_becomes_a_comment() {
    for (given, expected) in [
        ("<?xml encoding=\"GBK\"?>", "<!--               -->"),
        ("<?xml encoding='gbk' ?>", "<!--                -->"),
        ("<?xml\nencoding\n='Big5'\n?>", "<!--\n        \n       \n-->"),
    ] {
        let source = [given.as_bytes(), b"<a>text</a>"].concat();
        assert_eq!(text(&xml(None), &source), format!("{expected}<a>text</a>"));
        assert_eq!(parsed(|| xml(None).build(&*source))[..2], ["text"; 2]);
    }
}

#[test]
fn utf_32_in_any_byte_order_fails_every_read_and_seek_unless_an_encoding_is_set() {
    for order in [[0, 1, 2, 3], [3, 2, 1, 0], [1, 0, 3, 2], [2, 3, 0, 1]] {
        for start in ["\u{FEFF}<?xml version='1.0'?>", "<?xml version='1.0'?>", "\u{FEFF} ", ""] {
            let in_order = |it: char| order.map(|at| u32::from(it).to_be_bytes()[at]);
            let bytes = Vec::from_iter(format!("{start}<a/>").chars().flat_map(in_order));
            for (strict, guess) in [(false, false), (true, false), (false, true)] {
                let source = Flaky::new(Cursor::new(&bytes), &[]);
                let mut reader = xml(None).strict(strict).guess(guess).build(source);
                for error in [reader.read(&mut [0]).unwrap_err(), reader.rewind().unwrap_err()] {
                    assert_eq!(error.kind(), ErrorKind::InvalidData);
                    assert!(error.to_string().contains("UTF-32"), "{error}");
                }
            }
            let named = WINDOWS_1252.decode_without_bom_handling(&bytes).0;
            assert_eq!(text(&xml(Some(WINDOWS_1252)), &bytes), named);
        }
    }
    assert_eq!(text(&xml(None), b"\xFF\xFE\0\x4E"), "一");
    assert_eq!(text(&xml(None), b"\0\0\0"), "\0\0\0");
}

#[test]
fn the_limit_on_a_declaration_counts_a_bom_and_does_not_depend_on_the_chunks() {
    for len in 1019..1026 {
        let source = format!("\u{FEFF}<?xml encoding='latin1'{}?>", " ".repeat(len - 25));
        for strip in [false, true] {
            let mut options = xml(None);
            let bytewise = options.strip_bom(strip).build(Flaky::new(source.as_bytes(), &[]));
            let whole = text(&options, source.as_bytes());
            assert_eq!(whole.contains("UTF-8"), source.len() <= 1024);
            assert_eq!(io::read_to_string(bytewise).unwrap(), whole);
        }
    }
}

#[test]
fn a_set_encoding_or_a_signature_comes_first_and_a_guess_last() {
    const GERMAN: &str = "Die Straße führt über die Brücke, später zu größeren Häusern.";
    let mut guessing = xml(None);
    guessing.guess(true);
    let cases = [
        (xml(Some(IBM273)), IBM273, false, "IBM037", Some(IBM273)),
        (xml(Some(IBM273)), IBM273, false, "klingon", Some(IBM273)),
        (xml(None), UTF_1, true, "klingon", Some(UTF_1)),
        (xml(None), UTF_8, true, "latin1", Some(UTF_8)),
        (xml(None), UTFE, true, "UTFE", Some(UTFE)),
        (xml(Some(IBM273)).bom_override(true).clone(), CESU_8, true, "CESU-8", Some(CESU_8)),
        (xml(None), UTF_16BE, false, "klingon", Some(UTF_16BE)),
        (xml(None), UTF_8, false, "IBM-1047", None),
        (guessing.clone(), IBM500, false, "IBM500", Some(IBM500)),
        (guessing.clone(), IBM273, false, "UTF-8", Some(IBM273)),
        (guessing.clone(), UTF_1, false, "IBM-1047", Some(UTF_1)),
        (guessing, UTF_8, false, "klingon", None),
    ];
    for (options, encoding, has_signature, label, chosen) in cases {
        let bytes = written(encoding, &document(label, GERMAN), has_signature);
        assert_eq!(parsed(|| options.build(&*bytes)), [GERMAN; 3], "{encoding:?} {label}");
        let mut reader = options.build(&*bytes);
        io::copy(&mut reader, &mut io::sink()).unwrap();
        assert_eq!(reader.encoding(), chosen);
    }
}

#[test]
fn only_ebcdic_has_its_nel_changed() {
    for (encoding, expected) in [(IBM037, "a\nb"), (UTF_1, "a\u{85}b")] {
        let bytes = written(encoding, &document(encoding.name(), "a\u{85}b"), false);
        assert!(text(&xml(None), &bytes).contains(expected));
    }
}

#[test]
fn a_document_that_nothing_explains_fails_every_read_and_seek() {
    let cases = [
        (UTF_8, document("klingon", ""), "unknown encoding, \"klingon\""),
        (IBM037, document("klingon", ""), "unknown encoding, \"klingon\""),
        (IBM037, document("UTF-8", ""), "EBCDIC, but not in \"UTF-8\""),
        (IBM290, "<?xml version='1.0'?><a/>".into(), "names no encoding"),
    ];
    for (encoding, document, cause) in cases {
        let mut reader = xml(None).build(Cursor::new(written(encoding, &document, false)));
        for _ in 0..2 {
            let offset = reader.source_offset(0).unwrap_err();
            for error in [offset, reader.read(&mut [0]).unwrap_err(), reader.rewind().unwrap_err()]
            {
                assert_eq!(error.kind(), ErrorKind::InvalidData);
                assert!(error.to_string().contains(cause), "{error}");
            }
        }
    }
}

#[test]
fn the_reader_waits_only_until_the_declaration_ends_or_is_ruled_out() {
    let whole = written(IBM037, "<?xml encoding='IBM037'?>", false);
    for start in [&b"a"[..], b"<a", b"<?xml-", b"<?xml version='1.0'?>", &whole] {
        let blocked = Flaky::new(io::empty(), &[Act::Fail(ErrorKind::WouldBlock)]);
        assert_eq!(xml(None).build(start.chain(blocked)).read(&mut [0; 64]).unwrap(), start.len());
    }
}

#[test]
fn a_declaration_that_is_too_long_or_malformed_is_ruled_out_and_loses_no_byte() {
    let too_long = format!("<?xml{}", " ".repeat(1024 - 5));
    for start in [too_long.as_bytes(), b"\xEF\xBB\xBF<?xml \xFF"] {
        let mut builder = xml(None);
        builder.utf8_passthru(true);
        let blocked = Flaky::new(io::empty(), &[Act::Fail(ErrorKind::WouldBlock)]);
        assert_eq!(builder.build(start.chain(blocked)).read(&mut [0; 2000]).unwrap(), start.len());

        let (source, mut text) = ([start, &[b' '; 20_000]].concat(), Vec::new());
        builder.build(&*source).read_to_end(&mut text).unwrap();
        assert!(text == source, "{} of {} bytes", text.len(), source.len());
    }
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn the_async_reader_obeys_and_rewrites_the_declaration() {
    let (bytes, mut text) = (written(IBM273, &document("IBM273", "ä\u{85}"), false), String::new());
    let mut reader = xml(None).build_async(&*bytes);
    tokio::io::AsyncReadExt::read_to_string(&mut reader, &mut text).await.unwrap();
    assert_eq!(text, "<?xml version=\"1.0\" encoding=\"UTF-8\" ?>\n<a>ä\n</a>\n");
}
