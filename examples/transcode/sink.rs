//! The output, which takes the text of every input in turn.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use legacy_utf::*;

use super::at;
use super::options::{OnError, Options};

pub struct Sink<'a> {
    options: &'a Options,
    pub name: &'a str,
    writer: EncodeWriter<&'a mut dyn Write>,
    /// How many malformed sequences the readers' handlers have dealt with.
    pub malformed: Arc<AtomicU64>,
}

impl<'a> Sink<'a> {
    pub fn new(options: &'a Options, name: &'a str, output: &'a mut dyn Write) -> Sink<'a> {
        let on_error = options.on_error;
        let writer = EncodeWriter::new(output, options.to)
            .with_signature(options.signature)
            .on_unmappable(move |_| on_error.substitute("?"));
        Sink { options, name, writer, malformed: Arc::default() }
    }

    /// Writes and flushes `text`, so that a pipe gets each line as it comes. It must be valid UTF-8.
    pub fn write(&mut self, input_name: &str, text: &[u8]) -> io::Result<()> {
        if self.options.to == UTF_8 && !self.options.signature {
            // The writer would only validate it again and copy it.
            return self.write_encoded(text);
        }
        let written = self.writer.write_all(text).and_then(|()| self.writer.flush());
        written.map_err(|error| match error.downcast::<UnmappableError>() {
            Ok(error) => {
                let (to, character) = (error.encoding().name(), error.character());
                let cause = format!("{to} has no {character:?} (U+{:04X})", u32::from(character));
                at(input_name)(io::Error::other(cause))
            }
            Err(error) => at(self.name)(error),
        })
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
        let count = self.writer.replaced() + self.malformed.load(Ordering::Relaxed);
        Ok(match self.options.on_error {
            OnError::LeaveOut => format!("characters and errors left out: {count}"),
            _ => format!("characters written as ?: {}", self.writer.replaced()),
        })
    }
}
