//! Watches the line ends of a text in EBCDIC, and warns if other programs will not see them.

use legacy_utf::*;

/// How many bytes of text are watched, since the search costs more than the conversion.
const WATCHED_LEN: usize = 1 << 20;

/// Which line ends the start of a text has.
#[derive(Default)]
pub struct LineEnds {
    len: usize,
    previous: Option<char>,
    has_line_feed: bool,
    has_next_line: bool,
    /// Whether it has the bytes 0D 0A, which are CR and U+008E in EBCDIC.
    has_ascii_crlf: bool,
    has_other_text: bool,
}

impl LineEnds {
    pub fn is_watching(&self) -> bool {
        self.len < WATCHED_LEN
    }

    /// Takes the next part of the text, in UTF-8.
    pub fn watch(&mut self, text: &[u8]) {
        let text = &text[..text.len().min(WATCHED_LEN - self.len)];
        self.len += text.len();
        for character in String::from_utf8_lossy(text).chars() {
            match (self.previous.replace(character), character) {
                (_, '\n') => self.has_line_feed = true,
                (_, '\u{85}') => self.has_next_line = true,
                (Some('\r'), '\u{8E}') => self.has_ascii_crlf = true,
                _ => self.has_other_text = true,
            }
        }
    }

    /// The encoding that would give line feeds to a text that has only U+0085 when read in `used`.
    pub fn better_variant(
        &self,
        used: &'static Encoding,
        is_named: bool,
    ) -> Option<&'static Encoding> {
        let other =
            used.swap_lf_nl().or((used == UTF_EBCDIC_037 && is_named).then_some(UTF_EBCDIC));
        other.filter(|_| self.has_next_line && !self.has_line_feed)
    }

    pub fn warnings(&self, used: &'static Encoding, is_named: bool) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(variant) = self.better_variant(used, is_named) {
            warnings.push(format!(
                "without --nel-as-lf, lines end in U+0085, not line feed; try -f {}",
                variant.name()
            ));
        }
        if self.has_next_line && self.has_line_feed && self.has_other_text {
            warnings
                .push("the text has both line ends, U+0085 and line feed; try --nel-as-lf".into());
        }
        if self.has_ascii_crlf {
            warnings.push(format!(
                "lines end in ASCII's 0D 0A, which is CR and U+008E in EBCDIC; \
                 change each 0A to {:02X} first",
                used.encode("\n").0[0]
            ));
        }
        warnings
    }
}
