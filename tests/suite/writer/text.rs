//! `write_str` and `write_fmt` behave exactly as std's default methods do on `write`.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::panic;

use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use crate::support::checks::{Act, Flaky};
use crate::support::inputs::{Traffic, below, check, pick, several};
use crate::support::repertoire::is_mappable;

/// Hides a writer's overrides, so that it has std's `write_all` and `write_fmt`.
struct Defaults<W>(W);

impl<W: Write> Write for Defaults<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Writes its text twice, and ignores whether the first time failed. It may ignore the second too.
struct Careless<'a>(&'a str, bool);

impl Display for Careless<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let _ = f.write_str(self.0);
        f.write_str(self.0).or_else(|error| if self.1 { Ok(()) } else { Err(error) })
    }
}

#[derive(Clone, Debug)]
enum Call {
    /// These may leave a character half-written.
    Bytes(&'static [u8]),
    Text(String),
    Format(String),
    FormatCarelessly(String, bool),
    Flush,
    Finish,
}

impl Arbitrary for Call {
    fn arbitrary(g: &mut Gen) -> Call {
        let word =
            |g: &mut Gen| pick(g, &["a", "a", "bc\n", "\x1B", "é", "Ж", "€", "か", "語", "😀"]);
        let start = several(g, 0..=3, word).concat();
        let text = start.repeat(pick(g, &[1, 1, 1, 1, 1, 1, 30, 30, 4000])) + pick(g, &["", "é"]);
        match below(g, 40) {
            0 => Call::Finish,
            1..4 => Call::Flush,
            4..14 => {
                Call::Bytes(pick(g, &[&b"\xE2"[..], b"\x82", b"\x82\xAC", b"a\xF0\x9F", b"a"]))
            }
            14..28 => Call::Text(text),
            28..36 => Call::Format(text),
            _ => Call::FormatCarelessly(text, bool::arbitrary(g)),
        }
    }
}

impl Call {
    fn make(&self, writer: &mut EncodeWriter<impl Write>, has_overrides: bool) -> io::Result<()> {
        let mut format = |arguments: fmt::Arguments<'_>| match has_overrides {
            true => writer.write_fmt(arguments),
            false => Defaults(&mut *writer).write_fmt(arguments),
        };
        match self {
            Call::Format(text) => format(format_args!("{text:é>3}, {}{text}\n", text.len())),
            Call::FormatCarelessly(text, ignores) => {
                format(format_args!("{}", Careless(text, *ignores)))
            }
            Call::Text(text) if has_overrides => writer.write_str(text),
            Call::Text(text) => Defaults(writer).write_all(text.as_bytes()),
            Call::Bytes(bytes) => writer.write_all(bytes),
            Call::Flush => writer.flush(),
            Call::Finish => writer.try_finish(),
        }
    }
}

#[derive(Clone, Debug)]
struct Calls(&'static Encoding, Vec<Call>);

impl Arbitrary for Calls {
    fn arbitrary(g: &mut Gen) -> Calls {
        let any = pick(g, &Vec::from_iter(Encoding::all()));
        let encoding = pick(g, &[any, any, UTF_EBCDIC, UTF_16BE, ISO_2022_JP, ISO_2022]);
        Calls(encoding, several(g, 0..=12, Call::arbitrary))
    }
}

#[test]
fn each_call_has_the_result_and_the_output_of_the_default_method() {
    fn property(Calls(encoding, calls): Calls, replaces: bool, Traffic { script, .. }: Traffic) {
        let [mut ours, mut default] = [(); 2].map(|()| {
            let script = [&script[..], &[Act::Move(20_000)]].concat();
            let writer = EncodeWriter::new(Flaky::new(Vec::new(), &script), encoding);
            if replaces { writer.with_replacement('?') } else { writer }
        });
        for call in calls.iter().chain(&[const { Call::Finish }; 40]) {
            let results = [call.make(&mut ours, true), call.make(&mut default, false)];
            let [result, expected] = results.map(|result| format!("{result:?}"));
            assert_eq!(result, expected);
            assert_eq!(ours.get_ref().inner, default.get_ref().inner);
            assert_eq!(ours.replaced(), default.replaced());
        }
    }
    check(600, property as fn(_, _, _));
}

#[test]
fn a_half_written_character_is_reported_once_before_the_text() {
    let mut writer = EncodeWriter::new(Vec::new(), UTF_EBCDIC);
    writer.write_all(b"A\xE2\x82").unwrap();
    writer.write_str("").unwrap();
    let error: MalformedError = super::cause(writer.write_str("B"));
    assert_eq!((error.offset(), error.len()), (1, 2));
    write!(writer, "B").unwrap();
    assert_eq!(writer.finish().unwrap(), b"\xC1\xC2");
}

#[test]
fn a_formatting_trait_that_fails_by_itself_panics_as_in_std() {
    struct Fails;
    impl Display for Fails {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            Err(fmt::Error)
        }
    }
    let new = || EncodeWriter::new(Vec::new(), UTF_1);
    assert!(panic::catch_unwind(|| write!(Defaults(new()), "{Fails}")).is_err());
    assert!(panic::catch_unwind(|| write!(new(), "{Fails}")).is_err());
}

/// Short writes are encoded later if that cannot fail, and some encodings have only part of ASCII.
#[test]
fn unmappable_ascii_is_reported_by_the_write_that_holds_it() {
    for encoding in Encoding::all() {
        let mut writer = EncodeWriter::new(Vec::new(), encoding);
        assert_eq!(writer.encoding(), encoding);
        for character in '\0'..='\u{FF}' {
            let is_written = write!(writer, "{character}").is_ok();
            let expected = is_mappable(encoding.output_encoding(), character);
            assert_eq!(is_written, expected, "{encoding:?} {character:?}");
        }
    }
}

#[test]
fn short_ascii_and_other_text_keep_their_order_over_many_buffers() {
    let (mut writer, mut text) = (EncodeWriter::new(Vec::new(), IBM037), String::new());
    for number in 0..20_000 {
        let word = if number % 3000 == 7 { "é".into() } else { format!("{number} ") };
        writer.write_str(&word).unwrap();
        text += &word;
    }
    assert_eq!(writer.finish().unwrap(), super::reference::encode_in(IBM037, &text));
}
