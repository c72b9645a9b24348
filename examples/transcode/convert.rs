//! The conversion itself. Each input goes through its own reader, and all go into one writer.

use std::io::{self, BufReader, Cursor, ErrorKind, Read, Write};

use legacy_utf::*;

use super::advice::{self, LineEnds};
use super::latin_1::ByteMap;
use super::options::{OnError, Options, Origin};
use super::recorder::{KEPT, Recorder};
use super::sample::Sample;
use super::{at, say};

/// How many bytes `-f auto` looks at.
const SAMPLE_LEN: usize = 1 << 20;

/// The little-endian one starts like the BOM of UTF-16LE, and must not be taken for it.
const UTF_32_BOMS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];

/// The bytes that were read to find the encoding, followed by the rest of the input.
type Input<'a> = io::Chain<Cursor<Vec<u8>>, BufReader<Recorder<&'a mut dyn Read>>>;

pub struct Converter<'a> {
    options: &'a Options,
    output_name: &'a str,
    writer: EncodeWriter<&'a mut dyn Write>,
    stderr: &'a mut dyn Write,
    /// Whether a signature that starts the next input goes into the output.
    carries_signature: bool,
    left_out: u64,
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
        let mut writer = EncodeWriter::new(output, options.to).with_signature(options.signature);
        if options.on_error == OnError::Replace {
            writer = writer.with_replacement('?');
        }
        let writes_signature = options.signature && options.to.signature().is_some();
        let (_, _, is_bom_unmappable) = options.to.encode("\u{FEFF}");
        Converter {
            options,
            output_name,
            writer,
            stderr,
            carries_signature: !writes_signature && !is_bom_unmappable,
            left_out: 0,
        }
    }

    pub fn convert(&mut self, name: &str, input: &mut dyn Read) -> io::Result<()> {
        let mut input = BufReader::with_capacity(KEPT, Recorder::new(input));
        let (encoding, head) = self.begin(name, &mut input)?;
        let (mut input, mut line_ends) = (Cursor::new(head).chain(input), LineEnds::default());
        let result = match self.latin_1_map(encoding) {
            Some(map) => self.map_bytes(name, &mut input, encoding, &map, &mut line_ends),
            None => self.decode(name, &mut input, encoding, &mut line_ends),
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
        match self.options {
            Options { is_from_latin_1: true, to, .. } => ByteMap::to_page(to),
            Options { is_to_latin_1: true, .. } => ByteMap::from_page(from),
            _ => None,
        }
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
            line_ends.watch(encoding.decode_without_bom_handling(bytes).0.as_bytes());
            map.apply(bytes);
            // The writer holds nothing back: its encoding has no state, and `write` flushes it.
            let output = self.writer.get_mut();
            output.write_all(bytes).and_then(|()| output.flush()).map_err(at(self.output_name))?;
        }
    }

    /// Converts `input` by way of UTF-8. Returns the encoding that it was read in.
    fn decode(
        &mut self,
        name: &str,
        input: &mut Input,
        encoding: &'static Encoding,
        line_ends: &mut LineEnds,
    ) -> io::Result<&'static Encoding> {
        let mut reader = DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .bom_override(matches!(self.options.from, Origin::Sniffed | Origin::Utf16))
            .strict(self.options.on_error != OnError::Replace)
            .join_surrogate_pairs(self.options.join_surrogate_pairs)
            .remap_old_hangul(self.options.remap_old_hangul)
            .build(&mut *input);
        let mut buffer = vec![0; KEPT];
        loop {
            match reader.read(&mut buffer).map_err(io::Error::downcast::<MalformedError>) {
                Ok(0) => return Ok(reader.encoding().unwrap_or(encoding)),
                Ok(len) => {
                    line_ends.watch(&buffer[..len]);
                    self.write(name, &buffer[..len])?;
                }
                Err(Ok(_)) if self.options.on_error == OnError::LeaveOut => self.left_out += 1,
                Err(Ok(error)) => {
                    let sample = recorder(input).around(error.offset());
                    return Err(at(name)(advice::malformed(&error, sample)));
                }
                Err(Err(error)) if error.kind() == ErrorKind::Interrupted => {}
                Err(Err(error)) => return Err(at(name)(error)),
            }
        }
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
                    self.write(name, "\u{FEFF}".as_bytes())?;
                }
                Ok((encoding, head))
            }
            Origin::Guessed => {
                // One more byte shows whether the input goes on after the sample.
                let mut head = Vec::new();
                input.take(SAMPLE_LEN as u64 + 1).read_to_end(&mut head).map_err(at(name))?;
                reject_utf_32(&head).map_err(at(name))?;
                let sample = Sample { bytes: &head, is_last: head.len() <= SAMPLE_LEN };
                let encoding = advice::choose(sample).map_err(at(name))?;
                self.warn(name, &format!("reading it as {}", encoding.name()));
                Ok((encoding, head))
            }
        }
    }

    /// Writes and flushes `text`, so that a pipe gets each line as it comes.
    fn write(&mut self, name: &str, mut text: &[u8]) -> io::Result<()> {
        while !text.is_empty() {
            match self.writer.write(text).map_err(io::Error::downcast::<UnmappableError>) {
                Ok(len) => text = &text[len..],
                Err(Ok(error)) if self.options.on_error == OnError::LeaveOut => {
                    self.left_out += 1;
                    text = &text[error.character().len_utf8()..];
                }
                Err(Ok(error)) => {
                    let (to, character) = (error.encoding().name(), error.character());
                    let cause =
                        format!("{to} has no {character:?} (U+{:04X})", u32::from(character));
                    return Err(at(name)(io::Error::other(cause)));
                }
                Err(Err(error)) => return Err(at(self.output_name)(error)),
            }
        }
        self.writer.flush().map_err(at(self.output_name))
    }

    fn warn(&mut self, name: &str, warning: &str) {
        if !self.options.silent {
            say(self.stderr, name, warning);
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.writer.try_finish().map_err(at(self.output_name))?;
        let count = match self.options.on_error {
            OnError::LeaveOut => format!("characters and errors left out: {}", self.left_out),
            _ => format!("characters written as ?: {}", self.writer.replaced()),
        };
        if self.options.verbose {
            say(self.stderr, self.output_name, &count);
        }
        Ok(())
    }
}
