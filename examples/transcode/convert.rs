//! The conversion itself. Each input goes through its own reader, and all go into one writer.

use std::io::{self, BufReader, Cursor, ErrorKind, Read, Write};

use legacy_utf::*;

use super::latin_1::{self, ByteMap};
use super::line_ends::LineEnds;
use super::options::{OnError, Options, Origin};
use super::recorder::{KEPT, Recorder};
use super::sample::Sample;
use super::sink::Sink;
use super::{advice, at, say};

/// How many bytes each choice of `-f auto` rests on. That is a MiB, and one more byte that shows
/// whether the input goes on.
const WINDOW: usize = (1 << 20) + 1;

/// The little-endian one starts like the BOM of UTF-16LE, and must not be taken for it.
const UTF_32_BOMS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];

/// The bytes that were read to find the encoding, followed by the rest of the input.
type Input<'a> = io::Chain<Cursor<Vec<u8>>, BufReader<Recorder<&'a mut dyn Read>>>;

pub struct Converter<'a> {
    options: &'a Options,
    sink: Sink<'a>,
    stderr: &'a mut dyn Write,
    /// Whether a signature that starts the next input goes into the output.
    carries_signature: bool,
}

/// Reads `input` for as long as it may still start with one of `signatures`.
fn read_head(input: &mut dyn Read, signatures: &[&[u8]]) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    while signatures.iter().any(|known| known.len() > head.len() && known.starts_with(&head)) {
        if input.take(1).read_to_end(&mut head)? == 0 {
            break;
        }
    }
    Ok(head)
}

fn reject_utf_32(head: &[u8]) -> io::Result<()> {
    if UTF_32_BOMS.iter().any(|bom| head.starts_with(bom)) {
        return Err(io::Error::other("the BOM shows that this is UTF-32, which is not supported"));
    }
    Ok(())
}

fn recorder<'a, 'b>(input: &'a Input<'b>) -> &'a Recorder<&'b mut dyn Read> {
    input.get_ref().1.get_ref()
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
        let is_guessed = matches!(self.options.from, Origin::Guessed);
        let look_back = if is_guessed { WINDOW + KEPT } else { KEPT };
        let mut input = BufReader::with_capacity(KEPT, Recorder::new(input, look_back));
        let (encoding, head) = self.begin(name, &mut input)?;
        // Text after the first window may still show that the encoding is another.
        let is_open = is_guessed && head.len() == WINDOW;
        let (mut input, mut line_ends) = (Cursor::new(head).chain(input), LineEnds::default());
        let result = match self.latin_1_map(encoding).filter(|_| !is_open) {
            Some(map) => self.map_bytes(name, &mut input, encoding, &map, &mut line_ends),
            None => self.decode(name, &mut input, encoding, is_open, &mut line_ends),
        };

        // The wrong kind of file may also be the cause of an error.
        let (head, used) = (recorder(&input).head(), *result.as_ref().unwrap_or(&encoding));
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
        let mut buffer = vec![0; KEPT];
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
        let mut reader = DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding).filter(|_| !is_open))
            .guess(is_open)
            .bom_override(matches!(options.from, Origin::Sniffed | Origin::Utf16))
            // Only a strict reader says that it cannot choose.
            .strict(is_open || options.on_error != OnError::Replace)
            .nel_as_lf(options.nel_as_lf)
            .join_surrogate_pairs(options.join_surrogate_pairs)
            .remap_old_hangul(options.remap_old_hangul)
            .build_with_buffer(input, vec![0; if is_open { WINDOW } else { KEPT }])?;
        // A byte of a code page is at most three of UTF-8, so each read gives one write.
        let mut buffer = vec![0; 3 * KEPT];
        let mut is_latin_1 = self.latin_1_map(encoding).is_some();
        loop {
            let result = reader.read(&mut buffer);
            let previous = encoding;
            encoding = reader.encoding().unwrap_or(previous);
            let text = match result {
                Ok(0) => return Ok(encoding),
                Ok(len) => &buffer[..len],
                Err(error) => self.recover(error, recorder(reader.get_ref())).map_err(at(name))?,
            };
            if is_open && encoding != previous {
                self.warn(name, &format!("reading the rest as {}", encoding.name()));
                is_latin_1 = self.latin_1_map(encoding).is_some();
            }
            line_ends.watch(text);
            if is_latin_1 {
                self.sink.write_encoded(&latin_1::from_utf_8(text))?;
            } else if is_open && encoding == UTF_8 && options.nel_as_lf {
                // A reader that has guessed UTF-8 only validates it.
                self.sink
                    .write(name, self.with_line_ends(&String::from_utf8_lossy(text)).as_bytes())?;
            } else {
                self.sink.write(name, text)?;
            }
        }
    }

    /// The text that takes the place of a reader's `error`, if the conversion goes on.
    fn recover(
        &mut self,
        error: io::Error,
        recorder: &Recorder<impl Read>,
    ) -> io::Result<&'static [u8]> {
        match error.downcast::<MalformedError>().map_err(io::Error::downcast::<AmbiguityError>) {
            Ok(error) => match self.options.on_error {
                OnError::Stop => {
                    return Err(advice::malformed(&error, recorder.around(error.offset())));
                }
                OnError::Replace => return Ok("\u{FFFD}".as_bytes()),
                OnError::LeaveOut => self.sink.left_out += 1,
            },
            // `begin` has settled the first choice.
            Err(Ok(error)) if error.offset() == 0 => {}
            Err(Ok(error)) => {
                return Err(advice::ambiguous(&error, recorder.since(error.offset())));
            }
            Err(Err(error)) if error.kind() == ErrorKind::Interrupted => {}
            Err(Err(error)) => return Err(error),
        }
        Ok(b"")
    }

    /// Returns the input's encoding, and the bytes that were read to find it.
    fn begin(
        &mut self,
        name: &str,
        input: &mut dyn Read,
    ) -> io::Result<(&'static Encoding, Vec<u8>)> {
        let carries_signature = std::mem::take(&mut self.carries_signature);
        match self.options.from {
            Origin::Utf16 => Ok((UTF_16LE, Vec::new())),
            Origin::Sniffed => {
                let head = read_head(input, &UTF_32_BOMS).map_err(at(name))?;
                reject_utf_32(&head).map_err(at(name))?;
                Ok((UTF_8, head))
            }
            Origin::Named(encoding) => {
                let signature = encoding.signature().unwrap_or_default();
                let head = read_head(input, &[signature]).map_err(at(name))?;
                if carries_signature && !head.is_empty() && head == signature {
                    self.sink.write(name, "\u{FEFF}".as_bytes())?;
                }
                Ok((encoding, head))
            }
            Origin::Guessed => {
                let mut head = Vec::new();
                input.take(WINDOW as u64).read_to_end(&mut head).map_err(at(name))?;
                reject_utf_32(&head).map_err(at(name))?;
                let sample = Sample { bytes: &head, is_last: head.len() < WINDOW };
                let encoding = advice::choose(sample, self.options.nel_as_lf).map_err(at(name))?;
                self.warn(name, &format!("reading it as {}", encoding.name()));
                Ok((encoding, head))
            }
        }
    }

    fn warn(&mut self, name: &str, warning: &str) {
        if !self.options.silent {
            say(self.stderr, name, warning);
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        let count = self.sink.finish()?;
        if self.options.verbose {
            say(self.stderr, self.sink.name, &count);
        }
        Ok(())
    }
}
