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
use super::piece::Piece;
use super::stream::{Origin, Stream};

/// How many runs of one length are tried. Without a limit, a failure that needs a full 8 KiB buffer
/// would have every one of its thousands of pieces tried after each step.
const MAX_RUNS: usize = 48;

/// A case of up to this many bytes is easy to read, and is not replaced by a denser one.
const READABLE_LEN: usize = 24;

/// Replaces the pieces in a range by others.
type Edit = (Range<usize>, Vec<Piece>);

/// The cases to try in place of `case`, with those that gain the most first.
pub(super) fn smaller_cases(case: &Case) -> impl Iterator<Item = Case> + use<> {
    let without_boundaries = {
        let case = case.clone();
        move |run| Case { stream: case.stream.clone(), boundaries: case.boundaries.without(run) }
    };
    let mut fewer_chunks = runs(case.boundaries.count()).map(without_boundaries);
    let one_chunk = fewer_chunks.next();

    let removals = runs(case.stream.pieces.len()).map(|run| (run, Vec::new()));
    let edits = removals.chain(denser_texts(&case.stream)).chain(shorter_characters(&case.stream));
    let case = case.clone();
    one_chunk
        .into_iter()
        .chain(edits.filter_map(move |edit| apply(&case, edit)))
        .chain(fewer_chunks)
}

/// Runs among `count` items: all of them, then halves, quarters and so on, down to single items.
fn runs(count: usize) -> impl Iterator<Item = Range<usize>> {
    let lens = iter::successors((count > 0).then_some(count), |&len| (len > 1).then_some(len / 2));
    lens.flat_map(move |len| {
        let step = len.max(count.div_ceil(MAX_RUNS));
        (0..count).step_by(step).map(move |start| start..count.min(start + len))
    })
}

/// A failure that needs a certain amount of output survives no removal. It may survive if the same
/// amount comes from fewer bytes: a C1 control decodes to two bytes, and a stray byte to three.
fn denser_texts(stream: &Stream) -> Vec<Edit> {
    match stream.origin {
        Origin::Generated(layout) if stream.bytes.len() > READABLE_LEN => {
            let fill = |piece, utf8_len| {
                (0..stream.pieces.len(), vec![piece; stream.text.len() / utf8_len + 1])
            };
            vec![fill(Piece::Char('\u{80}'), 2), fill(Piece::Stray(layout.invalid_leads[0]), 3)]
        }
        _ => Vec::new(),
    }
}

/// Replaces single pieces by familiar characters, once few pieces are left.
fn shorter_characters(stream: &Stream) -> Vec<Edit> {
    match stream.origin {
        Origin::Generated(_) if stream.pieces.len() <= MAX_RUNS => (0..stream.pieces.len())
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
    let boundaries = match case.boundaries.count() {
        0 => case.boundaries.clone(),
        _ => case.boundaries.after_edit(&old.bytes, &new.bytes, old.len_of_first(run.start)),
    };
    Some(Case { stream: Arc::new(new), boundaries })
}
