//! The conversion itself. Each input goes through its own reader, and all go into one writer.

use std::io::{self, ErrorKind, Read, Write};

use legacy_utf::*;

use super::input::{Input, WINDOW};
use super::latin_1::{self, ByteMap};
use super::line_ends::LineEnds;
use super::options::{OnError, Options, Origin};
use super::position::Position;
use super::sink::Sink;
use super::{advice, at, say};

/// How many bytes are read at a time, and how many of the first ones the warnings judge.
const CHUNK: usize = 64 * 1024;

/// The little-endian one starts like the BOM of UTF-16LE, and must not be taken for it.
const UTF_32_BOMS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];

pub struct Converter<'a> {
    options: &'a Options,
    sink: Sink<'a>,
    stderr: &'a mut dyn Write,
    /// Whether a signature that starts the next input goes into the output.
    carries_signature: bool,
}

fn reject_utf_32(input: &mut Input) -> io::Result<()> {
    if input.starts_with(UTF_32_BOMS[0])? || input.starts_with(UTF_32_BOMS[1])? {
        return Err(io::Error::other("the BOM shows that this is UTF-32, which is not supported"));
    }
    Ok(())
}

impl<'a> Converter<'a> {
    pub fn new(
        options: &'a Options,
        output_name: &'a str,
        output: &'a mut dyn Write,
        stderr: &'a mut dyn Write,
    ) -> Converter<'a> {
        let writes_signature = options.signature && options.to.signature().is_some();
        let (_, _, is_bom_unmappable) = options.to.encode("\u{FEFF}");
        Converter {
            options,
            sink: Sink::new(options, output_name, output),
            stderr,
            carries_signature: !writes_signature && !is_bom_unmappable,
        }
    }

    pub fn convert(&mut self, name: &str, input: &mut dyn Read) -> io::Result<()> {
        let (mut input, mut line_ends) = (Input::new(input), LineEnds::default());
        let (encoding, has_signature) = self.choose(name, &mut input).map_err(at(name))?;
        if std::mem::take(&mut self.carries_signature) && has_signature {
            self.sink.write(name, Position::start(false), "\u{FEFF}".as_bytes())?;
        }
        // Text after the first window may still show that the encoding is another.
        let is_open = matches!(self.options.from, Origin::Guessed) && !input.head().is_last;
        let result = match self.latin_1_map(encoding).filter(|_| !is_open) {
            Some(map) => self.map_bytes(name, &mut input, encoding, &map, &mut line_ends),
            None => self.decode(name, &mut input, encoding, is_open, &mut line_ends),
        };

        // The wrong kind of file may also be the cause of an error.
        let (head, used) = (input.head().start(CHUNK), *result.as_ref().unwrap_or(&encoding));
        let is_named = matches!(self.options.from, Origin::Named(_));
        match (&result, advice::wrong_kind(head, used)) {
            (Err(error), _) if error.kind() == ErrorKind::BrokenPipe => {}
            (Ok(_), _) if !used.is_ebcdic() => {}
            (_, Some(warning)) => self.warn(name, &warning),
            (Ok(_), None) => {
                for warning in advice::wrong_variant(head, used, is_named, &line_ends) {
                    self.warn(name, &warning);
                }
            }
            (Err(_), None) => {}
        }
        result.map(drop)
    }

    /// The map for an input in `from`, if one side is true ISO 8859-1.
    fn latin_1_map(&self, from: &'static Encoding) -> Option<ByteMap> {
        let (mut map, [next_line, line_feed]) = match self.options {
            Options { is_from_latin_1: true, to, .. } => (ByteMap::to_page(to)?, [0x85, b'\n']),
            Options { is_to_latin_1: true, .. } => {
                (ByteMap::from_page(from)?, ["\u{85}", "\n"].map(|end| from.encode(end).0[0]))
            }
            _ => return None,
        };
        if self.options.nel_as_lf {
            map.redirect(next_line, line_feed);
        }
        Some(map)
    }

    /// Converts `input` byte for byte. Returns `encoding`, which no signature can override.
    fn map_bytes(
        &mut self,
        name: &str,
        input: &mut Input,
        encoding: &'static Encoding,
        map: &ByteMap,
        line_ends: &mut LineEnds,
    ) -> io::Result<&'static Encoding> {
        let mut buffer = vec![0; CHUNK];
        loop {
            let bytes = match input.read(&mut buffer) {
                Ok(0) => return Ok(encoding),
                Ok(len) => &mut buffer[..len],
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(at(name)(error)),
            };
            if line_ends.is_watching() {
                line_ends.watch(
                    self.with_line_ends(&encoding.decode_without_bom_handling(bytes).0).as_bytes(),
                );
            }
            map.apply(bytes);
            self.sink.write_encoded(bytes)?;
        }
    }

    /// Follows `--nel-as-lf` in text that no reader has decoded.
    fn with_line_ends(&self, text: &str) -> String {
        text.replace('\u{85}', if self.options.nel_as_lf { "\n" } else { "\u{85}" })
    }

    /// Converts `input` by way of UTF-8. Returns the encoding that it was read in, which starts as
    /// `encoding`, and changes if the guess `is_open` and proves wrong.
    fn decode(
        &mut self,
        name: &str,
        input: &mut Input,
        mut encoding: &'static Encoding,
        is_open: bool,
        line_ends: &mut LineEnds,
    ) -> io::Result<&'static Encoding> {
        let options = self.options;
        let mut builder = DecodeReaderBytesBuilder::new();
        // Only a strict reader says that it cannot choose. One with no handler writes U+FFFD faster.
        if is_open || options.verbose || options.on_error != OnError::Replace {
            let losses = self.sink.losses.clone();
            builder.strict(true).on_malformed(move |error| losses.malformed(error));
        }
        let mut reader = builder
            .encoding(Some(encoding).filter(|_| !is_open))
            .guess(is_open)
            .bom_override(matches!(options.from, Origin::Sniffed | Origin::Utf16))
            .nel_as_lf(options.nel_as_lf)
            .join_surrogate_pairs(options.join_surrogate_pairs)
            .remap_old_hangul(options.remap_old_hangul)
            .build_with_buffer(input, vec![0; if is_open { WINDOW } else { CHUNK }])?;
        // A byte of a code page is at most three of UTF-8, so each read gives one write.
        let mut buffer = vec![0; 3 * CHUNK];
        let mut is_latin_1 = self.latin_1_map(encoding).is_some();
        let mut position = Position::start(encoding.is_ebcdic());
        loop {
            let text = match reader.read(&mut buffer) {
                Ok(0) => return Ok(reader.encoding().unwrap_or(encoding)),
                Ok(len) => &buffer[..len],
                Err(error) if advice::is_harmless(&error) => continue,
                Err(error) => return Err(at(name)(advice::explain(error, position, &mut reader))),
            };
            let previous = encoding;
            encoding = reader.encoding().unwrap_or(previous);
            if is_open && encoding != previous {
                self.warn(name, &format!("reading the rest as {}", encoding.name()));
                is_latin_1 = self.latin_1_map(encoding).is_some();
            }
            line_ends.watch(text);
            // A reader that has guessed UTF-8 only validates it.
            let mended = (is_open && encoding == UTF_8 && options.nel_as_lf)
                .then(|| self.with_line_ends(&String::from_utf8_lossy(text)));
            let text = mended.as_ref().map_or(text, String::as_bytes);
            if is_latin_1 {
                self.sink.write_encoded(&latin_1::from_utf_8(text))?;
            } else {
                self.sink.write(name, position, text)?;
            }
            position = position.after(text);
        }
    }

    /// Returns the input's encoding, and whether a signature of the named encoding starts it.
    fn choose(&mut self, name: &str, input: &mut Input) -> io::Result<(&'static Encoding, bool)> {
        match self.options.from {
            Origin::Utf16 => Ok((UTF_16LE, false)),
            Origin::Ucs2 if input.starts_with(b"\xFE\xFF")? => Ok((UTF_16BE, true)),
            Origin::Ucs2 => Ok((UTF_16LE, input.starts_with(b"\xFF\xFE")?)),
            Origin::Sniffed => reject_utf_32(input).map(|()| (UTF_8, false)),
            Origin::Named(encoding) => {
                Ok((encoding, encoding.signature().map_or(Ok(false), |it| input.starts_with(it))?))
            }
            Origin::Guessed => {
                input.read_ahead(WINDOW)?;
                reject_utf_32(input)?;
                let encoding = advice::choose(input.head(), self.options.nel_as_lf)?;
                self.warn(name, &format!("reading it as {}", encoding.name()));
                if let Some(warning) = advice::wrong_guess(input.head().start(CHUNK), encoding) {
                    self.warn(name, &warning);
                }
                Ok((encoding, false))
            }
        }
    }

    /// Reports an input that could not be opened.
    pub fn skip(&mut self, name: &str, error: &io::Error) {
        say(self.stderr, name, &error.to_string());
    }

    fn warn(&mut self, name: &str, warning: &str) {
        if !self.options.silent {
            say(self.stderr, name, warning);
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        let remarks = self.sink.finish()?;
        if self.options.verbose {
            remarks.iter().for_each(|(name, remark)| say(self.stderr, name, remark));
        }
        Ok(())
    }
}
