//! The steps that every kernel is built from.
//!
//! `loops` splits the input into blocks, `ends` pads the last of them, and `blocks` defines what a
//! kernel does with one. The characters of a block travel as `chars`. A target turns them into byte
//! `sequences`, packs those through `slots`, and appends them to the `output`.

pub(super) mod blocks;
pub(super) mod chars;
pub(super) mod ends;
pub(super) mod loops;
pub(super) mod output;
pub(super) mod sequences;
pub(super) mod slots;
