//! For the same text, each format gives what encoding_rs and encoding_rs_io give on UTF-8.

use std::io::{Read, Write};

use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use crate::support::checks::{Flaky, plain_decoder, read_all};
use crate::support::drive::{self, Chunking, FORMS};
use crate::support::inputs::{Damaged, FORMAT_ENCODINGS, Text, Traffic, Units, below, check, pick};
use crate::support::reference::{self, Item};

fn reference_bytes(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    reference::encode(encoding.format().unwrap(), text.chars())
}

/// The same lines in a format and in UTF-8. They may start with BOMs, and a line may end in a
/// truncated sequence, which is one error in both.
#[derive(Clone, Debug)]
struct SameText {
    encoding: &'static Encoding,
    legacy: Vec<u8>,
    utf8: Vec<u8>,
}

impl SameText {
    fn push(&mut self, text: &str) {
        self.legacy.extend(reference_bytes(self.encoding, text));
        self.utf8.extend(text.as_bytes());
    }

    fn push_truncated(&mut self, g: &mut Gen) {
        let character = pick(g, &["é", "€", "\u{FEFF}", "😀", "\u{10FFFF}"]);
        let (legacy, utf8) = (reference_bytes(self.encoding, character), character.as_bytes());
        self.legacy.extend(&legacy[..1 + below(g, legacy.len() - 1)]);
        self.utf8.extend(&utf8[..1 + below(g, utf8.len() - 1)]);
    }
}

impl Arbitrary for SameText {
    fn arbitrary(g: &mut Gen) -> SameText {
        let encoding = pick(g, &FORMAT_ENCODINGS);
        let mut same = SameText { encoding, legacy: Vec::new(), utf8: Vec::new() };
        same.push(pick(g, &["", "", "\u{FEFF}", "\u{FEFF}\u{FEFF}"]));
        for line_end in pick(g, &[&[""][..], &["\n"], &["\r\n", ""]]) {
            same.push(&Text::arbitrary(g).0);
            if below(g, 3) == 0 {
                same.push_truncated(g);
            }
            same.push(line_end);
        }
        same
    }
}

type NewDecoder = fn(&'static Encoding) -> Decoder;

/// Each kind of BOM handling, in this crate and for encoding_rs's UTF-8.
fn decoders() -> [(NewDecoder, encoding_rs::Decoder); 3] {
    let utf_8 = encoding_rs::UTF_8;
    [
        (Encoding::new_decoder, utf_8.new_decoder()),
        (Encoding::new_decoder_with_bom_removal, utf_8.new_decoder_with_bom_removal()),
        (Encoding::new_decoder_without_bom_handling, utf_8.new_decoder_without_bom_handling()),
    ]
}

/// The characters that encoding_rs decodes, with `None` for each malformed sequence.
fn characters(mut decoder: encoding_rs::Decoder, mut utf8: &[u8]) -> Vec<Option<char>> {
    let mut all = Vec::new();
    loop {
        let mut text = String::with_capacity(decoder.max_utf8_buffer_length(utf8.len()).unwrap());
        let (result, read) = decoder.decode_to_string_without_replacement(utf8, &mut text, true);
        all.extend(text.chars().map(Some));
        if result == DecoderResult::InputEmpty {
            return all;
        }
        all.push(None);
        utf8 = &utf8[read..];
    }
}

#[test]
fn the_decoder_gives_the_same_characters_and_errors() {
    fn property(SameText { encoding, legacy, utf8 }: SameText, chunking: Chunking) {
        let character = |item| match item {
            Item::Char(character) => Some(character),
            Item::Error { .. } => None,
        };
        for (ours, theirs) in decoders() {
            let expected = characters(theirs, &utf8);
            for form in FORMS {
                let items = drive::decode(ours(encoding), &legacy, form, &chunking);
                assert_eq!(Vec::from_iter(items.into_iter().map(character)), expected);
            }
        }
    }
    check(500, property as fn(_, _));
}

#[test]
fn the_decoder_replaces_the_same_errors() {
    fn property(SameText { encoding, legacy, utf8 }: SameText, chunking: Chunking) {
        for (ours, mut theirs) in decoders() {
            let mut text =
                String::with_capacity(theirs.max_utf8_buffer_length(utf8.len()).unwrap());
            let (_, _, replaced) = theirs.decode_to_string(&utf8, &mut text, true);
            let expected = (text, replaced);
            for form in FORMS {
                assert_eq!(drive::decode_lossy(ours(encoding), &legacy, form, &chunking), expected);
            }

            let mut decoder = ours(encoding);
            let mut text = "-".repeat(decoder.max_utf8_buffer_length(legacy.len()).unwrap());
            let (_, _, written, replaced) = decoder.decode_to_str(&legacy, &mut text, true);
            assert_eq!((text[..written].into(), replaced), expected);
        }
    }
    check(500, property as fn(_, _));
}

#[test]
fn the_encoder_writes_the_same_characters_even_for_lone_surrogates() {
    fn property(Units(units): Units, chunking: Chunking) {
        let mut utf8 = vec![0; 3 * units.len() + 4];
        let (_, _, written, _) =
            encoding_rs::UTF_8.new_encoder().encode_from_utf16(&units, &mut utf8, true);
        let text = str::from_utf8(&utf8[..written]).unwrap();
        for encoding in FORMAT_ENCODINGS {
            let expected = reference_bytes(encoding, text);
            for form in FORMS {
                let new = || encoding.new_encoder();
                assert_eq!(drive::encode(new(), &units, form, &chunking), expected);
                assert_eq!(drive::encode_replacing(new(), &units, form, &chunking), expected);
            }
        }
    }
    check(200, property as fn(_, _));
}

#[test]
fn the_whole_buffer_methods_decode_the_same() {
    fn property(SameText { encoding, legacy, utf8 }: SameText) {
        let utf_8 = encoding_rs::UTF_8;
        let (text, _, had_errors) = utf_8.decode(&utf8);
        assert_eq!(encoding.decode(&legacy), (text, encoding, had_errors));
        assert_eq!(encoding.decode_with_bom_removal(&legacy), utf_8.decode_with_bom_removal(&utf8));
        assert_eq!(
            encoding.decode_without_bom_handling(&legacy),
            utf_8.decode_without_bom_handling(&utf8)
        );
        assert_eq!(
            encoding.decode_without_bom_handling_and_without_replacement(&legacy),
            utf_8.decode_without_bom_handling_and_without_replacement(&utf8)
        );
    }
    check(1000, property as fn(_));
}

#[test]
fn the_whole_buffer_method_and_the_writer_encode_the_same() {
    fn property(Text(text): Text) {
        let (utf8, _, had_errors) = encoding_rs::UTF_8.encode(&text);
        for encoding in FORMAT_ENCODINGS {
            let expected = reference_bytes(encoding, str::from_utf8(&utf8).unwrap());
            assert_eq!(encoding.encode(&text), (expected[..].into(), encoding, had_errors));

            let mut writer = EncodeWriter::new(Vec::new(), encoding);
            writer.write_all(&utf8).unwrap();
            assert_eq!(writer.finish().unwrap(), expected);
        }
    }
    check(200, property as fn(_));
}

#[test]
fn the_reader_delivers_the_same_bytes() {
    fn property(SameText { encoding, legacy, utf8 }: SameText, Traffic { script, sizes }: Traffic) {
        // The `SWAPLFNL` variant has the signature of UTF-EBCDIC, so it must be named.
        let can_sniff = utf8.starts_with(b"\xEF\xBB\xBF") && encoding != UTF_EBCDIC_SWAP_LF_NL;
        for options in 0..8 {
            let [sniffs, strips, overrides] = [1, 2, 4].map(|bit| options & bit > 0);
            let is_named = !(sniffs && can_sniff);
            let mut theirs = encoding_rs_io::DecodeReaderBytesBuilder::new()
                .encoding(is_named.then_some(encoding_rs::UTF_8))
                .bom_sniffing(sniffs)
                .strip_bom(strips)
                .bom_override(overrides)
                .build(&utf8[..]);
            let mut ours = DecodeReaderBytesBuilder::new()
                .encoding(is_named.then_some(encoding))
                .bom_sniffing(sniffs)
                .strip_bom(strips)
                .bom_override(overrides)
                .build(Flaky::new(&legacy[..], &script));
            let expected = read_all(|buffer| theirs.read(buffer), &[4096]);
            assert_eq!(read_all(|buffer| ours.read(buffer), &sizes), expected, "{options:03b}");
        }
    }
    check(500, property as fn(_, _));
}

#[test]
fn any_text_reads_through_each_format_as_through_utf_8() {
    fn property(Text(text): Text, chunking: Chunking) {
        for (encoding, form) in
            FORMAT_ENCODINGS.into_iter().flat_map(|e| FORMS.map(|form| (e, form)))
        {
            let decode = |encoding: &'static Encoding| {
                drive::decode(encoding.new_decoder(), &encoding.encode(&text).0, form, &chunking)
            };
            assert_eq!(decode(encoding), decode(UTF_8));
        }
    }
    check(500, property as fn(_, _));
}

#[test]
fn fss_utf_has_utf_8s_errors_up_to_a_sequence_that_it_alone_allows() {
    fn property(Damaged(_, bytes): Damaged, chunking: Chunking) {
        let begins_its_own = |at: &usize| match bytes[*at..] {
            [0xED, 0xA0..=0xBF, ..] | [0xF4, 0x90..=0xBF, ..] => true,
            [0xF5..=0xFD, ..] => reference::first(Format::FssUtf, &bytes[*at..]).1 > 1,
            _ => false,
        };
        let shared = &bytes[..(0..bytes.len()).find(begins_its_own).unwrap_or(bytes.len())];
        for form in FORMS {
            let decode = |encoding| -> Vec<Item> {
                drive::decode(plain_decoder(encoding, false), shared, form, &chunking)
            };
            assert_eq!(decode(FSS_UTF), decode(UTF_8));
        }
    }
    check(4000, property as fn(_, _));
}
