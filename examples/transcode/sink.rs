//! The output, which takes the text of every input in turn.

use std::io::{self, Write};

use legacy_utf::*;

use super::at;
use super::options::{OnError, Options};

pub struct Sink<'a> {
    options: &'a Options,
    pub name: &'a str,
    writer: EncodeWriter<&'a mut dyn Write>,
    /// How many malformed sequences and unmappable characters `-c` has left out.
    pub left_out: u64,
}

impl<'a> Sink<'a> {
    pub fn new(options: &'a Options, name: &'a str, output: &'a mut dyn Write) -> Sink<'a> {
        let mut writer = EncodeWriter::new(output, options.to).with_signature(options.signature);
        if options.on_error == OnError::Replace {
            writer = writer.with_replacement('?');
        }
        Sink { options, name, writer, left_out: 0 }
    }

    /// Writes and flushes `text`, so that a pipe gets each line as it comes. It must be valid UTF-8.
    pub fn write(&mut self, input_name: &str, mut text: &[u8]) -> io::Result<()> {
        if self.options.to == UTF_8 && !self.options.signature {
            // The writer would only validate it again and copy it.
            return self.write_encoded(text);
        }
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
                    return Err(at(input_name)(io::Error::other(cause)));
                }
                Err(Err(error)) => return Err(at(self.name)(error)),
            }
        }
        self.writer.flush().map_err(at(self.name))
    }

    /// Writes and flushes bytes that are in the output's encoding, which must have no state.
    pub fn write_encoded(&mut self, bytes: &[u8]) -> io::Result<()> {
        // The writer holds nothing back, since `write` flushes it.
        let output = self.writer.get_mut();
        output.write_all(bytes).and_then(|()| output.flush()).map_err(at(self.name))
    }

    /// Ends the stream, and returns what `--verbose` says.
    pub fn finish(&mut self) -> io::Result<String> {
        self.writer.try_finish().map_err(at(self.name))?;
        Ok(match self.options.on_error {
            OnError::LeaveOut => format!("characters and errors left out: {}", self.left_out),
            _ => format!("characters written as ?: {}", self.writer.replaced()),
        })
    }
}
