//! What the test suite, the kernels' unit tests and the fuzz targets share.

#![allow(dead_code, reason = "each of the three uses a part")]

pub mod checks;
pub mod drive;
pub mod fields;
pub mod handlers;
pub mod inputs;
pub mod pages;
pub mod reference;
pub mod repertoire;
pub mod seeking;
pub mod tables;
