//! What the generator knows of each encoding, or finds out by trying its encoder and its decoder.

mod cache;
pub(super) mod coding;
pub(super) mod fragments;
pub(super) mod layout;
pub(super) mod repertoire;
