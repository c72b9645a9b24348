//! Encoding ISO 2022, either as one UTF-1 part or in the graphic sets of a profile.

mod cells;
mod part_emitter;
mod set_emitter;

pub(crate) use part_emitter::PartEmitter;
pub(crate) use set_emitter::SetEmitter;
