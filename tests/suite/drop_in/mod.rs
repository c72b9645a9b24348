//! Checks that this crate is a drop-in replacement for encoding_rs and encoding_rs_io.
//!
//! `surface.rs` and `trace.rs` are each compiled twice: once against the original crates, and once
//! against this one.

#![expect(clippy::duplicate_mod, reason = "the same source must compile against both crates")]

#[path = "."]
mod theirs {
    use {encoding_rs as codec, encoding_rs_io as io};
    pub mod surface;
    pub mod trace;
}

#[path = "."]
mod ours {
    use {legacy_utf as codec, legacy_utf as io};
    pub mod surface;
    pub mod trace;
}

use legacy_utf::Encoding;

use crate::support::drive::Chunking;
use crate::support::inputs::{Units, WHATWG_LABELS, Whatwg, check};

#[test]
fn every_static_is_the_same_encoding() {
    for (ours, theirs) in ours::surface::statics().into_iter().zip(theirs::surface::statics()) {
        assert!(ours.0 == ours.1 && theirs.0 == theirs.1);
        assert_eq!(ours.0.as_whatwg(), Some(theirs.0));
        assert_eq!(<&Encoding>::from(theirs.0), ours.0);
    }
}

#[test]
fn every_label_means_the_same() {
    for label in WHATWG_LABELS.lines() {
        for label in [label.into(), format!(" {}\n", label.to_uppercase()), format!("{label}x")] {
            assert_eq!(ours::trace::label(&label), theirs::trace::label(&label));
        }
    }
}

#[test]
fn every_decoding_call_returns_the_same() {
    fn property(Whatwg(name, bytes): Whatwg, chunking: Chunking) {
        assert_eq!(
            ours::trace::decoding(name, &bytes, &chunking),
            theirs::trace::decoding(name, &bytes, &chunking)
        );
    }
    check(2000, property as fn(_, _));
}

#[test]
fn every_encoding_call_returns_the_same() {
    fn property(Whatwg(name, bytes): Whatwg, Units(mut units): Units, chunking: Chunking) {
        let whatwg = encoding_rs::Encoding::for_label(name.as_bytes()).unwrap();
        units.truncate(units.len() % 8);
        units.extend(whatwg.decode(&bytes).0.encode_utf16());
        assert_eq!(
            ours::trace::encoding(name, &units, &chunking),
            theirs::trace::encoding(name, &units, &chunking)
        );
    }
    check(2000, property as fn(_, _, _));
}
