//! The output, which takes the text of every input in turn.

use std::io::{self, Write};

use legacy_utf::*;

use super::losses::Losses;
use super::options::Options;
use super::position::Position;
use super::subset::Subset;
use super::{at, latin_1};

pub struct Sink<'a> {
    options: &'a Options,
    pub name: &'a str,
    writer: EncodeWriter<&'a mut dyn Write>,
    pub losses: Losses,
    /// How many bytes of text it has been given.
    offset: u64,
    /// The input and the line in which each of the listed unmappable characters first stands.
    first_lines: Vec<(String, u64)>,
}

/// Why a text was not written to its end.
enum Failure {
    /// The character, and its offset in all the text.
    Unmappable(char, u64),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.downcast::<UnmappableError>() {
            Ok(error) => Failure::Unmappable(error.character(), error.offset()),
            Err(error) => Failure::Output(error),
        }
    }
}

impl<'a> Sink<'a> {
    pub fn new(options: &'a Options, name: &'a str, output: &'a mut dyn Write) -> Sink<'a> {
        let losses = Losses::new(options);
        let handler = losses.clone();
        let writer = EncodeWriter::new(output, options.to)
            .with_signature(options.signature)
            .on_unmappable(move |error| handler.unmappable(error.character(), error.offset()));
        Sink { options, name, writer, losses, offset: 0, first_lines: Vec::new() }
    }

    /// Writes and flushes `text`, so that a pipe gets each line as it comes. It must be valid UTF-8,
    /// and stands at `start` in its input.
    pub fn write(&mut self, input_name: &str, start: Position, text: &[u8]) -> io::Result<()> {
        if self.options.to == UTF_8 && !self.options.signature {
            // The writer would only validate it again and copy it.
            return self.write_encoded(text);
        }
        let written = match self.options.subset {
            Some(subset) => self.write_subset(subset, text),
            None => self.writer.write_all(text).map_err(Failure::from),
        };
        let position = |offset: u64| start.after(&text[..(offset - self.offset) as usize]);
        let unmappable = match written {
            Ok(()) => None,
            Err(Failure::Unmappable(character, offset)) => Some((character, position(offset))),
            Err(Failure::Output(error)) => return Err(at(self.name)(error)),
        };
        for new in &self.losses.tally().listed[self.first_lines.len()..] {
            self.first_lines.push((input_name.into(), position(new.offset).line));
        }
        self.offset += text.len() as u64;
        self.writer.flush().map_err(at(self.name))?;
        unmappable.map_or(Ok(()), |(character, position)| {
            Err(io::Error::other(format!("{input_name}: {} ({position})", self.has_no(character))))
        })
    }

    /// Does for the characters outside `subset` what the writer does for unmappable ones.
    fn write_subset(&mut self, subset: Subset, text: &[u8]) -> Result<(), Failure> {
        let (mut kept, mut done, mut result) = (Vec::new(), 0, Ok(()));
        while let Some((len, character)) = subset.first_unmappable(&text[done..]) {
            kept.extend(&text[done..][..len]);
            let offset = self.offset + (done + len) as u64;
            let Some(substitute) = self.losses.unmappable(character, offset) else {
                (done, result) = (text.len(), Err(Failure::Unmappable(character, offset)));
                break;
            };
            kept.extend(substitute.as_bytes());
            done += len + character.len_utf8();
        }
        for run in [&kept, &text[done..]] {
            match subset {
                Subset::Latin1 => self.writer.get_mut().write_all(&latin_1::from_utf_8(run))?,
                Subset::Ascii | Subset::Ucs2 => self.writer.write_all(run)?,
            }
        }
        result
    }

    /// Writes and flushes bytes that are in the output's encoding, which must have no state.
    pub fn write_encoded(&mut self, bytes: &[u8]) -> io::Result<()> {
        // The writer holds nothing back, since `write` flushes it.
        let output = self.writer.get_mut();
        output.write_all(bytes).and_then(|()| output.flush()).map_err(at(self.name))
    }

    fn has_no(&self, character: char) -> String {
        let to = self.options.subset.map_or(self.options.to.name(), Subset::name);
        format!("{to} has no {character:?} (U+{:04X})", u32::from(character))
    }

    /// Ends the stream. Returns what `--verbose` says, each remark after the file that it is about.
    pub fn finish(&mut self) -> io::Result<Vec<(&str, String)>> {
        self.writer.try_finish().map_err(at(self.name))?;
        let mut remarks = Vec::new();
        for (listed, (input, line)) in self.losses.tally().listed.iter().zip(&self.first_lines) {
            let (cause, count) = (self.has_no(listed.character), listed.count);
            remarks.push((&**input, format!("{cause}: {count} in all, first on line {line}")));
        }
        remarks.extend(self.losses.totals().into_iter().map(|total| (self.name, total)));
        Ok(remarks)
    }
}
