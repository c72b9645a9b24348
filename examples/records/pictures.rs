//! Tells text records from those that hold a picture, such as the cheque images of X9.37, which
//! would outweigh the text.

use super::common::{EBCDIC_SPACE, is_basic};
use super::fields;
use super::window::Window;

/// A shorter record with little text in it holds numbers, and not a picture.
const MIN_PICTURE_LEN: usize = 256;
/// Compressed data has more different bytes than this, and packed decimals with text have fewer.
const MAX_FIELD_VALUES: usize = 208;

/// How many runs of four bytes are words or numbers in ASCII, and how many in EBCDIC.
///
/// Hebrew and Greek in EBCDIC are ASCII letters too, so a word needs a space or a digit beside it.
fn count_words(bytes: &[u8]) -> [usize; 2] {
    let is_ascii = |run: &&[u8]| {
        run.iter().all(|&byte| matches!(byte, b' '..=b'~') && byte != EBCDIC_SPACE)
            && run.iter().any(|&byte| byte == b' ' || byte.is_ascii_digit())
    };
    let is_ebcdic = |run: &&[u8]| run.iter().all(|&byte| is_basic(byte));
    [bytes.windows(4).filter(is_ascii).count(), bytes.windows(4).filter(is_ebcdic).count()]
}

/// Whether so many `words` in `bytes` are no accident. Packed decimals give one now and then.
fn is_text(words: usize, bytes: &[u8]) -> bool {
    5 * words > bytes.iter().filter(|&&byte| byte != 0).count()
}

/// Whether `record` is long, and has little text in either encoding.
fn is_binary(record: &[u8]) -> bool {
    record.len() >= MIN_PICTURE_LEN
        && !count_words(record).iter().any(|&words| is_text(words, record))
}

/// Whether the text records have more words and numbers in ASCII than in EBCDIC.
pub fn are_ascii(window: &Window) -> bool {
    let records = window.records().map(|range| &window.bytes[range.start..=range.end]);
    let bytes = Vec::from_iter(records.filter(|record| !is_binary(record))).concat();
    let [ascii, ebcdic] = count_words(&bytes);
    is_text(ascii, &bytes) && ascii > ebcdic
}

/// `window` with spaces in place of the records that hold a compressed picture, if there are such
/// records, and others with EBCDIC text.
pub fn blank_out(window: &Window) -> Option<Window> {
    let is_compressed = |record: &[u8]| {
        let mut seen = [false; 256];
        record.iter().for_each(|&byte| seen[usize::from(byte)] = true);
        seen.iter().filter(|&&is_seen| is_seen).count() > MAX_FIELD_VALUES
    };
    let mut blanked = None;
    for range in window.records().filter(|range| range.len() >= MIN_PICTURE_LEN) {
        let record = &window.bytes[range.clone()];
        if is_compressed(record) && is_binary(record) {
            blanked.get_or_insert_with(|| window.clone()).bytes[range].fill(EBCDIC_SPACE);
        }
    }
    blanked.filter(|blanked| fields::have_text(&blanked.bytes))
}
