//! A search that the compiler turns into whatever vectors the target has.

/// How many units are tested at once.
const CHUNK: usize = 64;

/// How many units come before the first that `is_sought`, which must have no branches.
#[inline(always)]
pub(crate) fn len_before<U: Copy>(units: &[U], is_sought: impl Fn(U) -> bool) -> usize {
    // `fold` has no early exit, so it compiles to vector code.
    let is_clean =
        |chunk: &&[U; CHUNK]| !chunk.iter().fold(false, |any, &unit| any | is_sought(unit));
    let clean = units.as_chunks().0.iter().take_while(is_clean).count() * CHUNK;
    clean + units[clean..].iter().take_while(|&&unit| !is_sought(unit)).count()
}
