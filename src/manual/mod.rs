//! The manual. These are the pages of `docs/`, whose examples run as doctests.
//!
//! This module exists only in the documentation.

/// The first definition of a link counts, so those of `links.md` override a page's own.
macro_rules! pages {
    ($($(#[$attribute:meta])* $module:ident = $file:literal;)*) => {$(
        $(#[$attribute])*
        #[doc = concat!(include_str!("links.md"), include_str!(concat!("../../docs/", $file)))]
        pub mod $module {}
    )*};
}

pages! {
    switching = "switching.md";
    reader = "reader.md";
    handlers = "handlers.md";
    #[cfg(any(not(doctest), feature = "quickcheck"))]
    differential = "differential.md";
    encodings = "encodings.md";
    formats = "formats.md";
    ebcdic = "ebcdic.md";
    double_byte = "double-byte.md";
    iso_2022 = "iso-2022.md";
    unknown_files = "unknown-files.md";
    transcode = "transcode.md";
    records = "records.md";
    performance = "performance.md";
    architecture = "architecture.md";
    contributing = "contributing.md";
}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
