//! The conversion itself: each input through a reader, and all of them into one writer.

use std::io::{self, BufReader, ErrorKind, Read, Write};

use legacy_utf::*;

use super::advice::{self, LineEnds};
use super::at;
use super::options::{OnError, Options, Origin};
use super::recorder::{KEPT, Recorder};

/// How much `-f auto` looks at.
const SAMPLE_LEN: u64 = 1 << 20;

pub struct Converter<'a> {
    options: &'a Options,
    output_name: &'a str,
    writer: EncodeWriter<&'a mut dyn Write>,
    stderr: &'a mut dyn Write,
    /// Whether a signature that starts the next input goes into the output.
    carries_signature: bool,
    left_out: u64,
}

fn signature(encoding: &'static Encoding) -> io::Result<Vec<u8>> {
    EncodeWriter::new(Vec::new(), encoding).with_signature(true).finish()
}

/// Reads `input` for as long as it looks like `signature`.
fn read_head(input: &mut dyn Read, signature: &[u8]) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    while head != signature && signature.starts_with(&head) {
        if input.take(1).read_to_end(&mut head)? == 0 {
            break;
        }
    }
    Ok(head)
}

impl<'a> Converter<'a> {
    pub fn new(
        options: &'a Options,
        output_name: &'a str,
        output: &'a mut dyn Write,
        stderr: &'a mut dyn Write,
    ) -> io::Result<Converter<'a>> {
        let mut writer = EncodeWriter::new(output, options.to).with_signature(options.signature);
        if options.on_error == OnError::Replace {
            writer = writer.with_replacement('?');
        }
        let is_signed = options.signature && !signature(options.to)?.is_empty();
        let (_, _, lacks_bom) = options.to.encode("\u{FEFF}");
        Ok(Converter {
            options,
            output_name,
            writer,
            stderr,
            carries_signature: !is_signed && !lacks_bom,
            left_out: 0,
        })
    }

    pub fn convert(&mut self, name: &str, input: &mut dyn Read) -> io::Result<()> {
        let mut input = BufReader::with_capacity(KEPT, Recorder::new(input));
        let (encoding, head) = self.begin(name, &mut input)?;
        let mut reader = DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .bom_override(matches!(self.options.from, Origin::Unsigned(_)))
            .strict(self.options.on_error != OnError::Replace)
            .join_surrogate_pairs(self.options.join_surrogate_pairs)
            .remap_old_hangul(self.options.remap_old_hangul)
            .build(head.chain(&mut input));

        let (mut buffer, mut line_ends) = (vec![0; KEPT], LineEnds::default());
        loop {
            match reader.read(&mut buffer).map_err(io::Error::downcast::<MalformedError>) {
                Ok(0) => break,
                Ok(len) => {
                    line_ends.watch(&buffer[..len]);
                    self.write(name, &buffer[..len])?;
                }
                Err(Ok(_)) if self.options.on_error == OnError::LeaveOut => self.left_out += 1,
                Err(Ok(error)) => {
                    let advice = advice::after_error(
                        input.get_ref().around(error.offset()),
                        error.encoding(),
                    );
                    return Err(at(name)(io::Error::other(format!("{error}{advice}"))));
                }
                Err(Err(error)) if error.kind() == ErrorKind::Interrupted => {}
                Err(Err(error)) => return Err(at(name)(error)),
            }
        }
        let (used, is_named) =
            (reader.encoding().unwrap_or(encoding), matches!(self.options.from, Origin::Named(_)));
        for warning in advice::warnings(&input.get_ref().head, used, is_named, &line_ends) {
            self.say(name, &warning);
        }
        Ok(())
    }

    /// The input's encoding, and the bytes that were taken from it so far.
    fn begin(
        &mut self,
        name: &str,
        input: &mut dyn Read,
    ) -> io::Result<(&'static Encoding, Vec<u8>)> {
        let carries_signature = std::mem::take(&mut self.carries_signature);
        match self.options.from {
            Origin::Unsigned(encoding) => Ok((encoding, Vec::new())),
            Origin::Named(encoding) => {
                let signature = signature(encoding)?;
                let head = read_head(input, &signature).map_err(at(name))?;
                if carries_signature && !head.is_empty() && head == signature {
                    self.write(name, "\u{FEFF}".as_bytes())?;
                }
                Ok((encoding, head))
            }
            Origin::Guessed => {
                let mut sample = Vec::new();
                input.take(SAMPLE_LEN).read_to_end(&mut sample).map_err(at(name))?;
                let encoding = advice::choose(&sample).map_err(at(name))?;
                self.say(name, &format!("reading it as {}", encoding.name()));
                Ok((encoding, sample))
            }
        }
    }

    /// Hands `text` on at once, so that a pipe gets each line as it comes.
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

    fn say(&mut self, name: &str, remark: &str) {
        // A closed standard error is no reason to stop converting.
        let _ = writeln!(self.stderr, "transcode: {name}: {remark}");
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.writer.try_finish().map_err(at(self.output_name))?;
        let count = match self.options.on_error {
            OnError::LeaveOut => format!("characters and errors left out: {}", self.left_out),
            _ => format!("characters written as ?: {}", self.writer.replaced()),
        };
        if self.options.verbose {
            self.say(self.output_name, &count);
        }
        Ok(())
    }
}
