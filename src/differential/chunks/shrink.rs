//! The part of shrinking that both kinds of case share.

use std::iter;
use std::ops::Range;

use super::Boundaries;

/// How many runs of one length are tried. Without a limit, a failure that needs a full 8 KiB buffer
/// would have every one of its thousands of pieces tried after each step.
pub(crate) const MAX_RUNS: usize = 48;

/// A case in one chunk, then the `shorter` cases, and then the case without some of `boundaries`.
pub(crate) fn with_fewer_chunks<C, I: Iterator<Item = C>, F: Fn(Boundaries) -> C>(
    shorter: I,
    boundaries: &Boundaries,
    with_boundaries: F,
) -> impl Iterator<Item = C> + use<C, I, F> {
    let boundaries = boundaries.clone();
    let mut fewer_chunks =
        runs(boundaries.count()).map(move |run| with_boundaries(boundaries.without(run)));
    fewer_chunks.next().into_iter().chain(shorter).chain(fewer_chunks)
}

/// Runs among `count` items: all of them, then halves, quarters and so on, down to single items.
pub(crate) fn runs(count: usize) -> impl Iterator<Item = Range<usize>> {
    let lens = iter::successors((count > 0).then_some(count), |&len| (len > 1).then_some(len / 2));
    lens.flat_map(move |len| {
        let step = len.max(count.div_ceil(MAX_RUNS));
        (0..count).step_by(step).map(move |start| start..count.min(start + len))
    })
}
