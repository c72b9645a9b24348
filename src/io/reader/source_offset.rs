//! Maps a position in the text back to the source.
//!
//! A second transcoder skips to a little before the position. From there it decodes one byte at a
//! time, so that each character shows where it ends, and so where the next one starts.

use std::io::{self, Read, Seek};
use std::vec::Vec;

use super::DecodeReaderBytes;
use super::transcoder::{Event, LEAST_OUTPUT, Next, Report, State, Transcoder};
use crate::decoder::TextBuffer;
use crate::stream::OnError;
use crate::{UTF_16BE, UTF_16LE};

/// Skipping stops at least this many bytes of text early. It may stop within a character or a cell,
/// whose start is then unknown.
const MARGIN: u64 = 32;

impl<R: Read + Seek, B: AsMut<[u8]>> DecodeReaderBytes<R, B> {
    /// The offset in the source of the character that holds the byte at `position` of the text.
    ///
    /// Use this to show a parser's error in the original file. Positions are those of [`Seek`], and
    /// offsets count as [`MalformedError::offset`](crate::MalformedError::offset) does. It costs as
    /// much as a seek, and leaves the reader's position as it was.
    ///
    /// - A U+FFFD that replaces a malformed sequence maps to that sequence.
    /// - Characters that share a cell map to the cell.
    /// - In an encoding with shifts, the offset may be that of the shifts just before the character.
    /// - Bytes that pass through map one to one.
    /// - A position at or beyond the end of the text maps to the length of the source.
    ///
    /// ```
    /// use std::io::Cursor;
    ///
    /// use legacy_utf::{DecodeReaderBytesBuilder, IBM273};
    ///
    /// let export = Cursor::new(IBM273.encode("Größe: ?").0);
    /// let mut reader = DecodeReaderBytesBuilder::new().encoding(Some(IBM273)).build(export);
    /// let text = std::io::read_to_string(&mut reader)?;
    /// assert_eq!(text.find('?'), Some(9));
    /// assert_eq!(reader.source_offset(9)?, 7);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as a seek does. If the source has failed, reads then fail until a seek succeeds.
    pub fn source_offset(&mut self, position: u64) -> io::Result<u64> {
        self.with_scout(|scout, source| {
            let earlier = position.saturating_sub(MARGIN);
            scout.restart_before(earlier, source)?;
            scout.skip_towards(earlier, source)?;
            locate(scout, source, position)
        })
    }
}

fn locate(scout: &mut Transcoder<Vec<u8>>, source: &mut impl Read, target: u64) -> io::Result<u64> {
    // Only a reported error says where it is.
    let replacement_len = match std::mem::replace(&mut scout.on_error, OnError::Report) {
        OnError::Replace => char::REPLACEMENT_CHARACTER.len_utf8() as u64,
        OnError::Report => 0,
    };
    let mut text = TextBuffer::new([0; LEAST_OUTPUT]);
    // The next character has this position, and starts at this offset.
    let (mut position, mut start) = (scout.position, scout.input.offset);
    // After an error, the decoder first gives what it had already read beyond it.
    let mut most = 0;
    loop {
        let converts = matches!(scout.state, State::Reading(_, Next::Convert));
        let sniffs = matches!(scout.state, State::Sniffing);
        match scout.step(source, &mut text, most)? {
            Event::End => return Ok(scout.input.end_offset()),
            Event::Error(Report::Ambiguity(_)) => {}
            Event::Error(Report::Malformed(error)) => {
                position += replacement_len;
                if target < position {
                    return Ok(error.offset);
                }
                (start, most) = (error.offset + error.len as u64, 0);
            }
            // That may have skipped a BOM.
            Event::Text if sniffs => start = scout.input.offset,
            Event::Text if !converts => {}
            Event::Text => {
                let (end, decoder) = (scout.input.offset, scout.decoder());
                let (Some(decoder), Some(characters)) = (decoder, text.text()) else {
                    (position, start, most) = (position + text.len() as u64, end, 1);
                    if target < position {
                        return Ok(end - (position - target));
                    }
                    continue;
                };
                let is_utf_16 = [UTF_16LE, UTF_16BE].contains(&decoder.encoding());
                for character in characters.chars() {
                    if is_utf_16 {
                        start = end - 2 * character.len_utf16() as u64;
                    }
                    position += character.len_utf8() as u64;
                    if target < position {
                        return Ok(start);
                    }
                    // Several characters come at once from a shared cell, or from bytes that were
                    // held back and have turned out to be ASCII.
                    start += u64::from(character.is_ascii());
                }
                let is_finished = matches!(scout.state, State::Reading(_, Next::End));
                let was_held = most == 0 && characters.is_ascii();
                match (!is_finished).then(|| decoder.held_len()).flatten() {
                    Some(held) => start = end - held as u64,
                    None if !characters.is_empty() && !was_held => start = end,
                    None => {}
                }
                most = 1;
            }
        }
    }
}
