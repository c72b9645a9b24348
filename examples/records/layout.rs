//! Detects how a file is divided into records.

use std::fmt;
use std::io::{self, ErrorKind};
use std::num::NonZero;

use super::descriptors::{Reader, WORD_LEN};
use super::period;
use super::sample::Sample;

/// So many valid descriptor words in a row are no accident, even if a broken one follows.
const CONVINCING_RECORDS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Fixed(NonZero<u64>),
    /// Each record starts with a record descriptor word.
    Variable,
    /// Such records are in blocks, and each block starts with a block descriptor word.
    Blocked,
}

/// How well a sample reads as variable-length records.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Fit {
    None,
    /// The first record is valid, which can be an accident.
    Weak,
    Strong,
}

fn fit(mut reader: Reader<&[u8]>) -> Fit {
    for count in 0..CONVINCING_RECORDS {
        match (reader.next_record().map_err(|error| error.kind()), count) {
            (Ok(Some(_)), _) => {}
            (_, 0) => return Fit::None,
            (Ok(None), _) | (Err(ErrorKind::UnexpectedEof), 2..) => return Fit::Strong,
            (Err(_), _) => return Fit::Weak,
        }
    }
    Fit::Strong
}

impl Layout {
    pub fn detect(sample: &Sample) -> io::Result<Layout> {
        // A block is also a valid record, so blocks are tried first.
        let blocked = fit(Reader::blocked(&sample.bytes));
        let unblocked = fit(Reader::unblocked(&sample.bytes));
        let variable = if blocked >= unblocked { Layout::Blocked } else { Layout::Variable };
        if blocked == Fit::Strong || unblocked == Fit::Strong {
            return Ok(variable);
        }
        if let Some(remark) = nonstandard_lengths(sample) {
            return Err(io::Error::other(format!(
                "the descriptor words are not standard: {remark}"
            )));
        }
        match period::find(&sample.bytes, sample.file_len) {
            Some(len) => Ok(Layout::Fixed(len)),
            None if blocked == Fit::Weak || unblocked == Fit::Weak => Ok(variable),
            None => Err(io::Error::other(
                "cannot tell the layout: there are no descriptor words, and no record length \
                 stands out; name the length, or use transcode if the text has line ends",
            )),
        }
    }

    pub fn is_blocked(sample: &Sample) -> bool {
        fit(Reader::blocked(&sample.bytes)) == Fit::Strong
    }

    /// The bytes of the sample's records, without descriptor words.
    pub fn contents(self, sample: &Sample) -> Vec<u8> {
        let mut reader = match self {
            Layout::Fixed(_) => return sample.bytes.clone(),
            Layout::Variable => Reader::unblocked(&*sample.bytes),
            Layout::Blocked => Reader::blocked(&*sample.bytes),
        };
        let mut contents = Vec::new();
        while let Ok(Some(record)) = reader.next_record() {
            contents.extend(record);
        }
        // If the first word is broken, the reader reports that later.
        if contents.is_empty() { sample.bytes.clone() } else { contents }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Layout::Fixed(len) => write!(f, "fixed-length records of {len} bytes"),
            Layout::Variable => write!(f, "records with record descriptor words (rdw)"),
            Layout::Blocked => write!(f, "records with block and record descriptor words (bdw)"),
        }
    }
}

/// Reads the length in a descriptor word. It is `None` if the two other bytes are not zero.
type ReadLength = fn([u8; WORD_LEN]) -> Option<u16>;

/// Says how the sample's descriptor words differ from IBM's, as those of some transfer tools do.
pub fn nonstandard_lengths(sample: &Sample) -> Option<String> {
    let big: ReadLength = |[a, b, c, d]| ([c, d] == [0, 0]).then_some(u16::from_be_bytes([a, b]));
    let little: ReadLength =
        |[a, b, c, d]| ([c, d] == [0, 0]).then_some(u16::from_le_bytes([a, b]));
    let last: ReadLength = |[a, b, c, d]| ([a, b] == [0, 0]).then_some(u16::from_le_bytes([c, d]));
    let dialects = [
        (little, 0, "little-endian"),
        (big, WORD_LEN, "without the four-byte header"),
        (little, WORD_LEN, "little-endian and without the four-byte header"),
        (last, 0, "little-endian from the last two bytes"),
        (last, WORD_LEN, "little-endian from the last two bytes and without the four-byte header"),
    ];
    let (_, _, how) =
        dialects.into_iter().find(|&(read, uncounted, _)| lengths_fit(sample, read, uncounted))?;
    Some(format!("the lengths fit when read {how}"))
}

/// Whether each length, plus the `uncounted` bytes, leads to the next word or to the file's end.
fn lengths_fit(sample: &Sample, read: ReadLength, uncounted: usize) -> bool {
    let (mut offset, mut nonempty) = (0, 0);
    while let Some(&word) = sample.bytes.get(offset..).and_then(<[u8]>::first_chunk) {
        match read(word).map(|len| usize::from(len) + uncounted) {
            Some(len @ WORD_LEN..) => {
                offset += len;
                // Zero padding would pass for empty records.
                nonempty += usize::from(len > WORD_LEN);
            }
            _ => return false,
        }
    }
    let ends_with_file = sample.is_whole_file() && offset == sample.bytes.len();
    nonempty > if ends_with_file { 0 } else { CONVINCING_RECORDS }
}
