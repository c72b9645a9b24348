//! Finds the length of fixed-length records from the period of the data.
//!
//! 1. An *edge* is a place where the class of the bytes changes, as from padding to a digit. The
//!    commonest distances between equal edges, and their divisors, are the lengths to try.
//! 2. The best length is the one at which knowing a byte's column helps most to predict the byte.
//! 3. An array of short fields can favor a divisor of the true length. So a multiple of the best
//!    length replaces it if the edges recur far more often at that distance, or if it has a field
//!    that the shorter length would miss.
//! 4. Values that repeat in a cycle favor a multiple of the true length. So a divisor of the
//!    best length replaces it if the edges recur at that distance too, and the columns agree.
//! 5. Kinds of record that take turns favor a multiple too. The file's size may rule that out.
//!
//! Where a divisor or a multiple remains plausible, the result comes with a warning.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZero;

use super::columns::Data;

/// The longest record that z/OS allows.
const MAX_LEN: usize = 32_760;
/// How much of the sample is used.
const WINDOW: usize = 4 * MAX_LEN;
/// The least score, in nats, for a length that divides the file's length and for any other.
const MIN_SCORE_IF_DIVIDING: f64 = 8.0;
const MIN_SCORE: f64 = 30.0;
/// How often edges must recur at a divisor, compared with the best length. Less is needed if the
/// divisor has a field boundary in nearly every record.
const MIN_RECURRENCE: f64 = 0.4;
const MIN_RECURRENCE_WITH_BOUNDARY: f64 = 0.1;
/// How high the score of a divisor must be, compared with that of the best length.
const MIN_SCORE_SHARE: f64 = 0.2;
/// How many times as often edges must recur at a multiple for it to replace the best length.
const MULTIPLE_FACTOR: f64 = 4.0;
/// With fewer records than this, a column can be all letters or all digits by accident.
const MIN_RECORDS_TO_COMPARE: usize = 10;
/// A divisor at which edges recur this often, compared with a length, fits as well as that length.
const SAME_RECURRENCE: f64 = 0.98;
/// With fewer records than this, each can end in padding by accident.
const MIN_PADDED_RECORDS: usize = 3;
/// Below this share of recurring edges, a length only fits by accident.
const ACCIDENTAL_RECURRENCE: f64 = 0.02;
/// With fewer records than this, a boundary in all of them can be an accident.
const MIN_RECORDS_FOR_BOUNDARY: usize = 5;
/// Below this share, the records may not all have the length.
const DOUBTFUL_RECURRENCE: f64 = 0.1;
/// How many kinds of record may take turns, and how many equal parts a record may have.
const MAX_PARTS: usize = 4;
/// So many spaces or NULs at the end of a record are a filler, and not the padding of a field.
const FILLER_LEN: usize = 24;
/// A filler this long is likelier to end a record than to stand in its middle.
const LONG_FILLER_LEN: usize = 100;

/// The divisors of `number` from 2 to `max`, in ascending order.
fn divisors(number: u64, max: usize) -> impl Iterator<Item = usize> {
    (2..=max).filter(move |&divisor| number.is_multiple_of(divisor as u64))
}

/// The record length of a file that starts with `sample`, if one stands out, and any doubt of it.
pub fn find(sample: &[u8], file_len: Option<u64>) -> Option<(NonZero<u64>, Option<String>)> {
    let is_whole_file = file_len == Some(sample.len() as u64);
    let (len, doubt) = by_columns(sample, file_len)
        .or_else(|| Some((by_padding(sample).filter(|_| is_whole_file)?, None)))?;
    let len = NonZero::new(len as u64)?;
    let remainder = file_len.map(|file_len| file_len % len).filter(|&left| left > 0).map(|left| {
        format!("{left} bytes are left over; if the file starts with a header, use --skip")
    });
    Some((len, remainder.or(doubt)))
}

/// The least length at which every record starts with data and ends in padding. This serves a
/// file that has too few records for statistics.
fn by_padding(file: &[u8]) -> Option<usize> {
    let is_padded = |record: &[u8]| record[0] != 0x40 && record.ends_with(&[0x40; 2]);
    divisors(file.len() as u64, MAX_LEN.min(file.len() / MIN_PADDED_RECORDS))
        .find(|&len| file.chunks(len).all(is_padded))
}

fn by_columns(sample: &[u8], file_len: Option<u64>) -> Option<(usize, Option<String>)> {
    let window = &sample[..sample.len().min(WINDOW)];
    let data = Data::new(window);
    let max = MAX_LEN.min(window.len() / 2);
    let distances = data.common_distances(max).into_iter();
    let mut lengths = BTreeSet::from_iter(distances.flat_map(|far| divisors(far as u64, far)));
    lengths.extend(file_len.into_iter().flat_map(|file_len| divisors(file_len, max)));

    let recurrences = BTreeMap::from_iter(lengths.iter().map(|&len| (len, data.recurrence(len))));
    // Scoring is slow, so it skips the lengths that recur no better than chance or than a divisor.
    lengths.retain(|&len| {
        let own = recurrences[&len];
        let explains = |(&part, &found): (&usize, &f64)| {
            len.is_multiple_of(part) && found >= SAME_RECURRENCE * own
        };
        own >= ACCIDENTAL_RECURRENCE && !recurrences.range(..len).any(explains)
    });

    // A length that leaves a truncated record needs more evidence.
    let margin = |len: usize| match file_len {
        Some(file_len) if file_len.is_multiple_of(len as u64) => {
            data.score(len) - MIN_SCORE_IF_DIVIDING
        }
        _ => data.score(len) - MIN_SCORE,
    };
    let mut scored = Vec::from_iter(lengths.into_iter().map(|len| (margin(len), len)));
    scored.retain(|&(margin, _)| margin > 0.0);
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let &(_, best) = scored.first()?;

    let recurrence = data.recurrence(best);
    let holds_array = |len: usize| {
        let has_enough_records = window.len() / len >= MIN_RECORDS_TO_COMPARE;
        let found = data.recurrence(len);
        found > MULTIPLE_FACTOR * recurrence
            || found > recurrence && has_enough_records && data.parts_differ(len, best)
    };
    let mut multiples = scored.iter().map(|&(_, len)| len).filter(|len| len.is_multiple_of(best));
    let best = multiples.find(|&len| holds_array(len)).unwrap_or(best);
    let (recurrence, score) = (data.recurrence(best), data.score(best));

    let is_record = |&part: &usize| {
        let share = data.recurrence(part) / recurrence;
        let edges_recur = share > MIN_RECURRENCE_WITH_BOUNDARY && data.has_boundary(part)
            || share > MIN_RECURRENCE && data.score(part) > MIN_SCORE_SHARE * score;
        edges_recur && !data.parts_differ(best, part)
    };
    let len = divisors(best as u64, best / 2).find(is_record).unwrap_or(best);
    let (len, doubt) = settle_turns(&data, len, file_len);
    let may_be_part = len < best && best / len <= MAX_PARTS && !data.parts_differ(best, len);
    let has_enough_records = window.len() / len >= MIN_RECORDS_FOR_BOUNDARY;
    let lines_up = data.ends_in_padding(len, 1)
        || has_enough_records && data.has_boundary(len) && recurrence >= DOUBTFUL_RECURRENCE;
    let doubt = doubt.or_else(|| {
        if may_be_part && data.has_varied_text(best) {
            Some(format!("these may be the equal parts of longer records; if so, try {best}"))
        } else {
            (!lines_up).then(|| "few fields line up, so the records may have other lengths".into())
        }
    });
    Some((len, doubt))
}

/// Decides whether `len` is the length of a record, or of several kinds of record that take turns.
fn settle_turns(data: &Data, len: usize, file_len: Option<u64>) -> (usize, Option<String>) {
    let divides_file = |len: usize| file_len.is_none_or(|all| all.is_multiple_of(len as u64));
    let mut parts =
        divisors(len as u64, MAX_PARTS).map(|count| len / count).filter(|&part| divides_file(part));
    let Some(part) = parts.find(|&part| data.parts_start_alike(len, part)) else {
        return (len, None);
    };
    let count = len / part;
    match divides_file(len) {
        false if data.ends_in_padding(part, FILLER_LEN) => (part, None),
        false => (part, Some(format!("if the file is truncated, the length may be {len}"))),
        true if data.ends_in_padding(part, LONG_FILLER_LEN) => (
            part,
            Some(format!("{count} kinds take turns, and may be one record; if so, try {len}")),
        ),
        true => (
            len,
            Some(format!("each may be {count} records of different kinds; if so, try {part}")),
        ),
    }
}
