//! Keeps what the generator has learnt about each encoding, for the life of the process.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::Encoding;

/// One value for each encoding, which is made when it is first needed.
pub(crate) struct PerEncoding<T>(OnceLock<HashMap<&'static Encoding, OnceLock<T>>>);

impl<T> PerEncoding<T> {
    pub(crate) const fn new() -> PerEncoding<T> {
        PerEncoding(OnceLock::new())
    }

    pub(crate) fn get(&self, encoding: &'static Encoding, make: fn(&'static Encoding) -> T) -> &T {
        let empty = || Encoding::all().map(|encoding| (encoding, OnceLock::new())).collect();
        self.0.get_or_init(empty)[encoding].get_or_init(|| make(encoding))
    }
}
