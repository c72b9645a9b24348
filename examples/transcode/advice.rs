//! Which `-f` to choose, or to suggest.

use std::io;

use legacy_utf::*;

/// "-f a", or "-f a or -f b".
fn options(encodings: &[&'static Encoding]) -> String {
    let option = |encoding: &&'static Encoding| match encoding.name() {
        page if encoding.is_single_byte() => format!("-f {page}"),
        other => format!("-f {}", other.to_lowercase()),
    };
    Vec::from_iter(encodings.iter().map(option)).join(" or ")
}

/// The one encoding that `sample` can be in.
pub fn choose(sample: &[u8]) -> io::Result<&'static Encoding> {
    match *Vec::from_iter(Encoding::candidates(sample)) {
        [one] => Ok(one),
        [] => Err(io::Error::other(
            "cannot tell the encoding: no candidate fits, and only UTF-8, signed UTF-16 and the encodings that the web lacks are tried; name it with -f",
        )),
        ref several => Err(io::Error::other(format!(
            "cannot tell the encoding: several fit; try {}",
            options(several)
        ))),
    }
}

/// What to add to the message that `sample` is malformed in `used`.
pub fn after_error(sample: &[u8], used: &'static Encoding) -> String {
    // A signature that led here would only name the same encoding again, and not its variants.
    let own = used.encode("\u{FEFF}").0;
    let sample = sample.strip_prefix(&*own).unwrap_or(sample);
    match &*Vec::from_iter(Encoding::candidates(sample)) {
        others @ [_, ..] if !others.contains(&used) => format!("; try {}", options(others)),
        _ => String::new(),
    }
}

fn is_ebcdic(encoding: &'static Encoding) -> bool {
    *encoding.encode("A").0 == [0xC1]
}

/// Which line ends a text has had so far.
#[derive(Default)]
pub struct LineEnds {
    has_line_feed: bool,
    has_next_line: bool,
}

impl LineEnds {
    pub fn watch(&mut self, text: &[u8]) {
        self.has_line_feed = self.has_line_feed || text.contains(&b'\n');
        self.has_next_line = self.has_next_line
            || !self.has_line_feed && text.windows(2).any(|pair| pair == "\u{85}".as_bytes());
    }

    /// The encoding that would give lines to text that was read in `used` and seems to lack them.
    fn cure(&self, used: &'static Encoding, is_named: bool) -> Option<&'static Encoding> {
        let cure = used.swap_lf_nl().or((used == UTF_EBCDIC_037 && is_named).then_some(UTF_EBCDIC));
        cure.filter(|_| self.has_next_line && !self.has_line_feed)
    }
}

/// The warnings for an input that starts with `head`, and was read to its end in `used`.
pub fn warnings(
    head: &[u8],
    used: &'static Encoding,
    is_named: bool,
    line_ends: &LineEnds,
) -> Vec<String> {
    let mut warnings = Vec::new();
    let cure = line_ends.cure(used, is_named);
    if let Some(cure) = cure {
        warnings.push(format!("lines end in U+0085, not line feed; try -f {}", cure.name()));
    }
    if is_named && is_ebcdic(used) {
        let read = |encoding: &'static Encoding| encoding.decode_with_bom_removal(head).0;
        let ours = read(cure.unwrap_or(used));
        let others = Vec::from_iter(Encoding::candidates(head));
        // A signature does not tell a variant from its format.
        let is_own_signature = used.decode_without_bom_handling(head).0.starts_with('\u{FEFF}');
        let differs = |&other: &&'static Encoding| is_ebcdic(other) && read(other) != ours;
        if !is_own_signature && !others.is_empty() && others.iter().all(differs) {
            let either = if cure.is_some() { ", with either line end" } else { "" };
            let (name, options) = (used.name(), options(&others));
            warnings.push(format!("the text does not look like {name}{either}; try {options}"));
        }
    }
    warnings
}
