//! The builder's settings, each of which is documented at its method.

use std::borrow::Cow;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::Encoding;
use crate::format::LONGEST_PAIR;
use crate::io::error::MalformedError;
use crate::stream::DecodeOptions;
use crate::xml::LONGEST_DECLARATION;

#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) utf8_passthru: bool,
    pub(super) strip_bom: bool,
    pub(super) bom_override: bool,
    pub(super) bom_sniffing: bool,
    pub(super) strict: bool,
    pub(super) handler: Option<Handler>,
    pub(super) nel_as_lf: bool,
    pub(super) xml: bool,
    pub(super) decode_options: DecodeOptions,
    /// How many bytes each choice of a guess rests on, unless that is the default.
    pub(super) window_len: Option<usize>,
}

const DEFAULT_WINDOW_LEN: usize = 8 * 1024;

type HandlerFn = dyn Fn(&MalformedError) -> Option<Cow<'static, str>> + Send + Sync;

/// The readers are `UnwindSafe`, so a handler that panics answers for its own state.
pub(super) struct Handler(pub(super) AssertUnwindSafe<Arc<HandlerFn>>);

impl Clone for Handler {
    fn clone(&self) -> Handler {
        Handler(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl fmt::Debug for Handler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Handler")
    }
}

impl Options {
    /// Whether the caller is shown each malformed sequence, by an error or by a call to the handler.
    pub(super) fn shows_malformed(&self) -> bool {
        self.strict || self.handler.is_some()
    }

    /// The text that takes the place of a malformed sequence, or `None` if it is to be reported.
    pub(super) fn replacement(&self, error: &MalformedError) -> Option<Cow<'static, str>> {
        let handled = self.handler.as_ref().and_then(|handler| (**handler.0)(error));
        handled.or((!self.strict).then_some(Cow::Borrowed("\u{FFFD}")))
    }

    pub(super) fn reads_nel_as_lf(&self, encoding: &Encoding) -> bool {
        self.nel_as_lf || self.xml && encoding.is_ebcdic()
    }

    /// The window at the start of `bytes`, and whether the source ends before it is full. `None` if
    /// more bytes are needed.
    pub(super) fn window<'a>(&self, bytes: &'a [u8], ended: bool) -> Option<(&'a [u8], bool)> {
        // A window holds at least one token, so that judging it always settles something.
        let least = if self.xml { LONGEST_DECLARATION } else { LONGEST_PAIR };
        let len = self.window_len.unwrap_or(DEFAULT_WINDOW_LEN).max(least);
        bytes.get(..len).map(|window| (window, false)).or(ended.then_some((bytes, true)))
    }
}
