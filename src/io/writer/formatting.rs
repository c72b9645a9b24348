//! Passes the pieces of a `write!` to a function that takes a `str`.

use std::{fmt, io};

/// Behaves as the default [`io::Write::write_fmt`] does, with `write_str` in place of `write_all`.
#[inline]
pub(super) fn write_fmt(
    arguments: fmt::Arguments<'_>,
    write_str: impl FnMut(&str) -> io::Result<()>,
) -> io::Result<()> {
    let mut sink = Sink { write_str, error: None };
    fmt::write(&mut sink, arguments).map_err(|fmt::Error| {
        sink.error.expect("a formatting trait returned an error, but the writer did not fail")
    })
}

struct Sink<F> {
    write_str: F,
    /// The latest error of `write_str`, for which `fmt::Error` has no room.
    error: Option<io::Error>,
}

impl<F: FnMut(&str) -> io::Result<()>> fmt::Write for Sink<F> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        (self.write_str)(text).map_err(|error| {
            self.error = Some(error);
            fmt::Error
        })
    }
}
