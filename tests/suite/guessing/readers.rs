//! The readers that guess.

use std::io::{ErrorKind, Read};

use legacy_utf::*;

use super::{GERMAN, GREETINGS, SWEDISH, candidates};
use crate::support::checks::{Act, Flaky, read_all};
use crate::support::inputs::{Damaged, Traffic, Whatwg, check};
use crate::support::reference::encode_in;
use crate::support::seeking::transcript;

pub fn guessing() -> DecodeReaderBytesBuilder {
    DecodeReaderBytesBuilder::new().guess(true).clone()
}

fn read(builder: &DecodeReaderBytesBuilder, bytes: &[u8]) -> (Vec<u8>, Option<&'static Encoding>) {
    let (mut reader, mut text) = (builder.build(bytes), Vec::new());
    reader.read_to_end(&mut text).unwrap();
    (text, reader.encoding())
}

#[test]
fn a_reader_guesses_only_when_nothing_else_tells() {
    let bytes = encode_in(UTF_1, GREETINGS);
    assert_eq!(read(&guessing(), &bytes), (GREETINGS.into(), Some(UTF_1)));
    assert_eq!(read(guessing().bom_sniffing(false), &bytes), (bytes.clone(), None));
    assert_eq!(read(guessing().guess(false), &bytes), (bytes.clone(), None));
    assert_eq!(read(guessing().encoding(Some(KOI8_R)).bom_override(true), &bytes).1, Some(KOI8_R));
    for passing in [&b""[..], "é".as_bytes(), &SHIFT_JIS.encode("手紙と地図").0] {
        assert_eq!(read(&guessing(), passing), (passing.to_vec(), None));
    }
    // A signature needs no full buffer.
    let mut source =
        b"\xF7\x64\x4Ca".chain(Flaky::new(&b"b"[..], &[Act::Fail(ErrorKind::WouldBlock)]));
    assert_eq!(guessing().build(&mut source).read(&mut [0; 64]).unwrap(), 1);
}

#[test]
fn a_reader_tells_the_line_end_after_the_signature_of_utf_ebcdic() {
    for encoding in [UTF_EBCDIC, UTF_EBCDIC_SWAP_LF_NL] {
        let bytes = encode_in(encoding, "\u{FEFF}a\nb\n");
        for strip_bom in [false, true] {
            let mut reader = guessing().strip_bom(strip_bom).build(Flaky::new(&*bytes, &[]));
            assert_eq!(std::io::read_to_string(&mut reader).unwrap(), "a\nb\n");
            assert_eq!(reader.encoding(), Some(encoding));
        }
    }
}

#[test]
fn a_utf_32_bom_has_no_candidate_and_is_not_taken_for_that_of_utf_16() {
    let (little, big) = (b"\xFF\xFE\0\0a\0\0\0", b"\0\0\xFE\xFF\0\0\0a");
    assert!(candidates(little).is_empty() && candidates(big).is_empty());
    let error = guessing().build(Flaky::new(&little[..], &[])).read(&mut [0]).unwrap_err();
    assert!(error.kind() == ErrorKind::InvalidData && error.to_string().contains("UTF-32"));
    assert_eq!(read(guessing().guess(false), little), (b"\0a\0".into(), Some(UTF_16LE)));
    assert_eq!(read(&guessing(), big), (big.into(), None));
}

#[test]
fn a_whole_source_may_end_within_a_character() {
    let whole = encode_in(UTF_1, &(GREETINGS.to_owned() + "語"));
    let truncated = &whole[..whole.len() - 1];
    assert_eq!(candidates(truncated), [UTF_1]);
    let text = GREETINGS.to_owned() + "\u{FFFD}";
    assert_eq!(read(&guessing(), truncated), (text.into(), Some(UTF_1)));
}

#[test]
fn a_strict_reader_names_several_candidates_once_and_goes_on_with_the_first() {
    let bytes = encode_in(IBM278, SWEDISH);
    let (several, mut text) = (candidates(&bytes), String::new());
    let mut reader = guessing().strict(true).build(&*bytes);
    let error = reader.read_to_string(&mut text).unwrap_err();
    assert_eq!((error.kind(), &*text), (ErrorKind::InvalidData, ""));
    assert!(several.iter().all(|encoding| error.to_string().contains(encoding.name())), "{error}");
    assert!(error.downcast::<MalformedError>().is_err());
    reader.read_to_string(&mut text).unwrap();
    assert_eq!(text, several[0].decode(&bytes).0);
}

#[test]
fn a_guessing_readers_text_does_not_depend_on_its_sources_chunk_boundaries() {
    fn property(
        Damaged(encoding, damaged): Damaged,
        Whatwg(_, foreign): Whatwg,
        Traffic { script, sizes }: Traffic,
    ) {
        let english = encode_in(encoding, &"Plain words.\n".repeat(sizes[0] % 7));
        for rest in [damaged, foreign, encode_in(encoding, GREETINGS)] {
            let bytes = [&english[..], &rest].concat();
            let buffer = || vec![0; 3 + sizes[sizes.len() - 1]];
            let mut whole = guessing().build_with_buffer(&*bytes, buffer()).unwrap();
            let mut chunked =
                guessing().build_with_buffer(Flaky::new(&*bytes, &script), buffer()).unwrap();
            assert_eq!(
                read_all(|dst| chunked.read(dst), &sizes),
                read_all(|dst| whole.read(dst), &[4096])
            );
            assert_eq!(chunked.encoding(), whole.encoding());
        }
    }
    check(300, property as fn(_, _, _));
}

/// Rows that read alike in dozens of encodings, and fill more than a window.
fn plain_rows() -> String {
    String::from_iter((0..2000).map(|row| format!("Smith,{row}\n")))
}

#[test]
fn a_guess_changes_when_the_telling_text_comes_late() {
    const RUSSIAN: &str = "Старые ленты хранят письма и карты, которых никто не читал.\n";
    let mut cases = vec![
        (UTF_EBCDIC, "Müller\n"),
        (UTF_1, "Müller\n"),
        (UTF_8, "Müller\n"),
        (CESU_8, "Müller 😀\n"),
        (IBM273, GERMAN),
        (IBM1025, RUSSIAN),
        (IBM1025.swap_lf_nl().unwrap(), RUSSIAN),
    ];
    cases.extend(
        Encoding::for_label(b"ibm939")
            .map(|page| (page, "古いテープには手紙と地図が残っている。\n")),
    );
    for (encoding, late) in cases {
        let text = plain_rows() + &late.repeat(3) + &plain_rows() + late;
        let bytes =
            if encoding == UTF_8 { text.clone().into() } else { encode_in(encoding, &text) };
        for strict in [false, true] {
            let chosen = Some(encoding).filter(|_| strict || encoding != UTF_8);
            let (read, found) = read(guessing().strict(strict), &bytes);
            assert_eq!((found, read == text.as_bytes()), (chosen, true));
        }
    }
}

#[test]
fn a_guess_stays_open_for_as_long_as_several_encodings_agree() {
    // The euro sign is the only character in which 273 and 1141 differ, and a pair in the others.
    for (encoding, last) in [(IBM1141, "Das kostet 5 €.\n"), (UTFE, "😀\n"), (CESU_8, "😀\n")]
    {
        let text = plain_rows() + &GERMAN.repeat(400) + last + GERMAN;
        let (read, found) = read(guessing().strict(true), &encode_in(encoding, &text));
        assert_eq!((found, read == text.as_bytes()), (Some(encoding), true));
    }
}

#[test]
fn a_late_surrogate_pair_shows_utfe_wherever_it_stands() {
    for shift in 0..140 {
        // Hangul has the same first byte as a surrogate.
        let text = "한국어 편지 ".repeat(8) + &"a".repeat(shift) + "😀" + &" words".repeat(40);
        let (read, found) = read(guessing().guess_window(64), &encode_in(UTFE, &text));
        assert_eq!((read, found), (text.into(), Some(UTFE)));
    }
}

#[test]
fn valid_utf_8_is_read_straight_into_the_callers_buffer() {
    /// Notes where its last read went.
    struct Watched<'a>(&'a [u8], *const u8);

    impl Read for Watched<'_> {
        fn read(&mut self, buf: &mut [u8]) -> std::io::Result<usize> {
            self.1 = buf.as_ptr();
            self.0.read(buf)
        }
    }

    let (text, mut buffer) = ("Köln 東京\n".repeat(10_000), [0; 1000]);
    let told = DecodeReaderBytesBuilder::new().encoding(Some(UTF_8)).clone();
    for builder in [told, guessing(), guessing().strict(true).clone()] {
        let mut reader = builder.build(Watched(text.as_bytes(), std::ptr::null()));
        for count in 0..100 {
            assert!(reader.read(&mut buffer).unwrap() > 0);
            // The first reads deliver what was buffered for the choice.
            assert!(count < 50 || buffer.as_ptr_range().contains(&reader.get_ref().1));
        }
    }
}

#[test]
fn a_late_line_end_chooses_the_variant_after_a_signature() {
    let text = "word ".repeat(2000) + "\nnext\n";
    let bytes = encode_in(UTF_EBCDIC_SWAP_LF_NL, &format!("\u{FEFF}{text}"));
    assert_eq!(read(&guessing(), &bytes), (text.into(), Some(UTF_EBCDIC_SWAP_LF_NL)));
}

#[test]
fn late_text_in_a_whatwg_encoding_passes_through() {
    for (encoding, late) in
        [(WINDOWS_1252, GERMAN), (SHIFT_JIS, "古いテープには手紙が残っている。")]
    {
        let bytes = encoding.encode(&(plain_rows() + late)).0.into_owned();
        assert_eq!(read(&guessing(), &bytes), (bytes, None));
    }
}

#[test]
fn utf_8_after_a_terminals_line_drawing_arrives_intact() {
    let drawings =
        [("\x1B(0lqk\x1B(B\n", "┌─┐\n"), ("\x1B(B\x1B)0\x0Elqk\x0F\x1B[m\n", "┌─┐\x1B[m\n")];
    for ((drawing, drawn), before) in drawings.into_iter().zip([plain_rows(), String::new()]) {
        for late in ["Grüße\n", "日本語\x1B(0q\x1B(B é", "\x1Bé", "\x1B\x1Bé"] {
            let source = format!("{before}{drawing}{}{late}", plain_rows().repeat(3));
            let expected = format!("{before}{drawn}{}{late}", plain_rows().repeat(3));
            for (strict, chunk) in [(false, usize::MAX), (true, usize::MAX), (true, 7)] {
                let source = Flaky::new(source.as_bytes(), &[Act::Move(chunk)]);
                let read = transcript(guessing().strict(strict).build(source), &[4096]);
                assert!(read.text == expected.as_bytes() && read.errors.is_empty(), "{late:?}");
            }
        }
    }
}

#[test]
fn iso_2022_stays_if_it_selects_another_set_or_what_follows_is_not_utf_8() {
    let cases: [(&[u8], &[u8], _); 3] = [
        (b"\x1B(0q\x1B(B", b"Gr\xFC\xDFe", "Grüße"),
        (b"\x1B-L", b"\xD4\xB0", "дА"),
        (b"\x1B(0q\x1B(B", b"\x1B-L\xD4\xB0", "дА"),
    ];
    for (start, late, expected) in cases {
        let (text, found) = read(&guessing(), &[start, plain_rows().as_bytes(), late].concat());
        assert!(text.ends_with(expected.as_bytes()) && found == Some(ISO_2022), "{expected}");
    }
}

#[test]
fn a_late_price_in_latin_1_is_an_error_and_no_phonetic_letter_of_utf_1() {
    for price in ["£5", "£0.99 or £7"] {
        let bytes = WINDOWS_1252.encode(&(plain_rows() + "It costs " + price)).0.into_owned();
        let error = std::io::read_to_string(guessing().strict(true).build(&*bytes)).unwrap_err();
        assert_eq!(error.downcast::<MalformedError>().unwrap().encoding(), UTF_8);
    }
}

#[test]
fn a_late_ambiguity_is_reported_once_after_the_text_before_it() {
    let before = plain_rows() + "H";
    let bytes = encode_in(IBM278, &(plain_rows() + SWEDISH));
    let (mut reader, mut text) = (guessing().strict(true).build(&*bytes), String::new());
    let error: AmbiguityError = reader.read_to_string(&mut text).unwrap_err().downcast().unwrap();
    assert_eq!((&text, error.offset()), (&before, before.len() as u64));
    assert!(error.candidates().len() > 1 && error.candidates().contains(&IBM277));
    let names = Vec::from_iter(error.candidates().iter().map(|it| it.name())).join(", ");
    assert_eq!(error.to_string(), format!("cannot tell the encoding; it may be any of {names}"));
    reader.read_to_string(&mut text).unwrap();
    assert_eq!(text, error.candidates()[0].decode(&bytes).0);
    assert_eq!(read(&guessing(), &bytes).0, text.as_bytes());
}

/// The first choice is ambiguous only if its window has the Swedish text.
fn choice_rests_on(
    window: usize,
    options: &mut DecodeReaderBytesBuilder,
    buffer_len: Option<usize>,
) {
    for (plain_len, offset) in [(window - SWEDISH.len(), 0), (window, window as u64 + 1)] {
        let text = plain_rows()[..plain_len - 1].to_owned() + "\n" + SWEDISH;
        let (bytes, options) = (encode_in(IBM278, &text), options.strict(true));
        let reader = match buffer_len {
            Some(len) => options.build_with_buffer(&*bytes, vec![0; len]).unwrap(),
            None => options.build(&*bytes),
        };
        let error = std::io::read_to_string(reader).unwrap_err();
        assert_eq!(error.downcast::<AmbiguityError>().unwrap().offset(), offset, "{window}");
    }
}

#[test]
fn a_choice_rests_on_8_kib_or_on_as_much_as_the_given_buffer_holds() {
    for (buffer_len, window) in [(None, 8192), (Some(500), 500), (Some(20_000), 20_000)] {
        choice_rests_on(window, &mut guessing(), buffer_len);
    }
}

#[test]
fn guess_window_wins_over_the_default_and_over_a_given_buffer() {
    for (window, buffer_len) in
        [(200, None), (200, Some(20_000)), (15_000, None), (15_000, Some(4))]
    {
        choice_rests_on(window, guessing().guess_window(window), buffer_len);
    }
}

#[test]
fn a_window_of_any_length_works_and_a_short_one_waits_for_no_more() {
    let bytes = encode_in(UTF_EBCDIC, GREETINGS);
    assert_eq!(read(guessing().guess_window(usize::MAX), &bytes).0, GREETINGS.as_bytes());
    assert_eq!(read(guessing().guess_window(0), &bytes), read(guessing().guess_window(8), &bytes));
    let blocked = Flaky::new(std::io::empty(), &[Act::Fail(ErrorKind::WouldBlock)]);
    let mut live = guessing().guess_window(bytes.len()).build(bytes.chain(blocked));
    assert_eq!(live.read(&mut [0; 4096]).unwrap(), GREETINGS.len());
}

#[test]
fn with_nel_as_lf_the_two_line_ends_are_no_ambiguity() {
    let text = "plain words\nand more\u{85}".repeat(1000);
    for len in [text.len() / 1000, text.len()] {
        let bytes = encode_in(IBM037, &text[..len]);
        let read = read(guessing().strict(true).nel_as_lf(true), &bytes).0;
        assert_eq!(read, text[..len].replace('\u{85}', "\n").as_bytes());
    }
}

#[test]
fn a_later_choice_does_not_depend_on_the_chunks() {
    fn property(Damaged(encoding, damaged): Damaged, strict: bool, traffic: Traffic) {
        let start = encode_in(encoding, &plain_rows()[..8200 + traffic.sizes[0]]);
        let bytes =
            [&start, &encode_in(encoding, GERMAN), &start, &damaged].map(|it| &it[..]).concat();
        let mut options = guessing();
        let chunked = options.strict(strict).build(Flaky::new(&*bytes, &traffic.script));
        assert_eq!(
            transcript(chunked, &traffic.sizes),
            transcript(options.build(&*bytes), &[4096])
        );
    }
    check(60, property as fn(_, _, _));
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn the_async_reader_guesses_too() {
    let (bytes, mut text) = (encode_in(UTF_EBCDIC, &GREETINGS.repeat(100)), String::new());
    let mut reader = guessing().build_async(&*bytes);
    tokio::io::AsyncReadExt::read_to_string(&mut reader, &mut text).await.unwrap();
    assert_eq!(text, GREETINGS.repeat(100));
}
