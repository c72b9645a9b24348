//! Tells the text fields of EBCDIC records from the packed and binary ones, without a copybook.

use super::common::{EBCDIC_SPACE as SPACE, is_basic};
use super::window::Window;

const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;
/// The controls that text has too (tab, CR, NL and LF), and NUL, which may pad it.
const TEXT_CONTROLS: [u8; 5] = [0x05, 0x0D, 0x15, 0x25, 0x00];

/// How many columns have statistics. That is the longest record that z/OS allows.
const MAX_COLUMNS: usize = 32_760;
/// A byte with so many basic characters on each side is text, whatever its column holds.
const CONTEXT: usize = 4;
/// Among this many bytes of a number, there is nearly always a control.
const FEW: u32 = 16;
/// So many basic characters in a row, spaces aside, do not occur in binary data.
const CONVINCING_CHARACTERS: usize = 16;

fn is_control(byte: u8) -> bool {
    byte < SPACE || byte == 0xFF
}

/// How many of a column's bytes are controls that no text has, and how many are other characters
/// than the basic ones.
#[derive(Clone, Copy, Default)]
struct Column {
    controls: u32,
    others: u32,
}

impl Column {
    /// Packed and binary fields have about one control for every two of those characters.
    fn has_numbers(self) -> bool {
        8 * self.controls > self.others
    }
}

/// The length of the run of double-byte characters that starts `bytes`, with its shifts.
fn shifted_len(bytes: &[u8]) -> Option<usize> {
    let run = bytes.strip_prefix(&[SHIFT_OUT])?;
    let len = run.iter().position(|&byte| is_control(byte))?;
    (run[len] == SHIFT_IN && len > 0 && len % 2 == 0).then_some(len + 2)
}

/// The index of each byte of `record` that is not in a run of double-byte characters.
fn single_bytes(record: &[u8]) -> impl Iterator<Item = usize> {
    let mut next = 0;
    std::iter::from_fn(move || {
        while let Some(len) = shifted_len(&record[next..]) {
            next += len;
        }
        let index = Some(next).filter(|&index| index < record.len())?;
        next += 1;
        Some(index)
    })
}

/// Whether each column holds a packed or binary field in some of the records.
fn numeric_columns(window: &Window) -> Vec<bool> {
    let mut columns = vec![Column::default(); MAX_COLUMNS];
    for record in window.records().map(|range| &window.bytes[range]) {
        for index in single_bytes(record).take_while(|&index| index < MAX_COLUMNS) {
            match record[index] {
                byte if is_basic(byte) || TEXT_CONTROLS.contains(&byte) => {}
                byte if is_control(byte) => columns[index].controls += 1,
                _ => columns[index].others += 1,
            }
        }
    }
    // With few records, a column inside a number may have had no control yet.
    let is_inside = |index: usize| {
        let (before, after) = (&columns[index.saturating_sub(2)..index], &columns[index + 1..]);
        columns[index].others < FEW
            && [before, after].iter().all(|side| side.iter().take(2).any(|next| next.has_numbers()))
    };
    Vec::from_iter((0..MAX_COLUMNS).map(|index| columns[index].has_numbers() || is_inside(index)))
}

/// Whether the byte at `index` is a control or belongs to a number.
fn is_numeric(record: &[u8], index: usize, is_in_numeric_column: bool) -> bool {
    let (before, after) = (&record[index.saturating_sub(CONTEXT)..index], &record[index + 1..]);
    match (before, record[index]) {
        (_, byte) if is_control(byte) => true,
        // A small negative number starts with FF.
        ([.., 0xFF], byte) if !is_basic(byte) => true,
        // The last digit of a zoned decimal holds the sign, and +0 and -0 differ between the pages.
        ([.., 0xF0..=0xF9], 0xC0 | 0xD0) => true,
        // A column has both text and numbers if the records are of several kinds.
        _ if is_in_numeric_column => {
            !before.iter().chain(after.iter().take(CONTEXT)).all(|&byte| is_basic(byte))
        }
        _ => false,
    }
}

/// The window's bytes, with a space in place of each one that is not in a text field.
pub fn text(window: &Window) -> Vec<u8> {
    let (columns, mut text) = (numeric_columns(window), window.bytes.clone());
    for range in window.records() {
        let (record, text) = (&window.bytes[range.clone()], &mut text[range]);
        for index in single_bytes(record) {
            if is_numeric(record, index, columns.get(index) == Some(&true)) {
                text[index] = SPACE;
            }
        }
    }
    text
}

/// Whether `bytes` have a run of EBCDIC text that is too long to be an accident.
pub fn have_text(bytes: &[u8]) -> bool {
    let characters = |run: &[u8]| run.iter().filter(|&&byte| byte != SPACE).count();
    bytes.split(|&byte| !is_basic(byte)).any(|run| characters(run) >= CONVINCING_CHARACTERS)
}
