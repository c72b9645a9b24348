//! Proposes smaller cases.
//!
//! Each one is rebuilt from edited pieces, so its bytes, text and errors agree. Each has fewer
//! bytes, or the same bytes in fewer chunks, so shrinking ends.

use std::iter;
use std::ops::Range;
use std::sync::Arc;
use std::vec;
use std::vec::Vec;

use super::Case;
use crate::differential::chunks::shrink::{MAX_RUNS, runs, with_fewer_chunks};
use crate::differential::encodings::fragments::Fragments;
use crate::differential::encodings::layout::Layout;
use crate::differential::stream::piece::Piece;
use crate::differential::stream::{Origin, Stream};

/// A case of up to this many bytes is easy to read, and is not replaced by a denser one.
const READABLE_LEN: usize = 24;

/// How many shorter cases are tried with other interruptions.
const OTHER_SEEDS: u64 = 32;

/// Replaces the pieces in a range by others.
type Edit = (Range<usize>, Vec<Piece>);

/// The cases to try in place of `case`, with those that gain the most first.
pub(super) fn smaller_cases(case: &Case) -> impl Iterator<Item = Case> + use<> {
    let edits = removals(&case.stream)
        .chain(denser_texts(&case.stream))
        .chain(shorter_characters(&case.stream));
    let (edited, other) = (case.clone(), case.clone());
    let shorter = edits.filter_map(move |edit| apply(&edited, edit)).chain(with_other_seeds(case));
    with_fewer_chunks(shorter, &case.boundaries, move |boundaries| Case {
        boundaries,
        ..other.clone()
    })
}

fn removals(stream: &Stream) -> impl Iterator<Item = Edit> + use<> {
    runs(stream.pieces.len()).map(|run| (run, Vec::new()))
}

/// A failure that needs the fifth read to be interrupted needs the bytes for four reads too. A
/// shorter case may still fail if other reads are interrupted.
fn with_other_seeds(case: &Case) -> impl Iterator<Item = Case> + use<> {
    let count = if case.stream.bytes.len() > READABLE_LEN { OTHER_SEEDS } else { 0 };
    let case = case.clone();
    let shorter = removals(&case.stream).filter_map(move |edit| apply(&case, edit));
    (1..=count).zip(shorter).map(|(step, case)| Case { seed: case.seed.wrapping_add(step), ..case })
}

/// A failure that needs a certain amount of output survives no removal. It may survive if the same
/// amount comes from fewer bytes: a C1 control decodes to two bytes, and a stray byte to three.
fn denser_texts(stream: &Stream) -> Vec<Edit> {
    if stream.origin == Origin::UserText || stream.bytes.len() <= READABLE_LEN {
        return Vec::new();
    }
    let stray = match Layout::of(stream.encoding) {
        Some(layout) => Some(Piece::Stray(layout.invalid_leads[0])),
        None => Fragments::of(stream.encoding).strays.last().map(Piece::Fragment),
    };
    let fill =
        |piece, utf8_len| (0..stream.pieces.len(), vec![piece; stream.text.len() / utf8_len + 1]);
    iter::once(fill(Piece::Char('\u{80}'), 2)).chain(stray.map(|stray| fill(stray, 3))).collect()
}

/// Replaces single pieces by familiar characters, once few pieces are left.
fn shorter_characters(stream: &Stream) -> Vec<Edit> {
    match stream.origin {
        Origin::Generated if stream.pieces.len() <= MAX_RUNS => (0..stream.pieces.len())
            .flat_map(|at| ['a', 'é', '€'].map(|plain| (at..at + 1, vec![Piece::Char(plain)])))
            .collect(),
        _ => Vec::new(),
    }
}

/// The edited case, if it is consistent and has fewer bytes.
fn apply(case: &Case, (run, replacement): Edit) -> Option<Case> {
    let old = &case.stream;
    let pieces = [&old.pieces[..run.start], &replacement, &old.pieces[run.end..]].concat();
    let new = old.with_pieces(pieces).filter(|new| new.bytes.len() < old.bytes.len())?;
    let boundaries = case.boundaries.after_edit(&old.bytes, &new.bytes, old.start_of(run.start));
    Some(Case { stream: Arc::new(new), boundaries, seed: case.seed })
}
