//! The controls that text has. They separate words as a space does, and speak for no encoding.

pub(super) const ESC: char = '\x1B';

/// Whether this is padding, a separator, a control for a printer or terminal, or the SUB that ends
/// a file or stands for an unmappable character.
#[inline]
pub(super) const fn is_neutral(character: char) -> bool {
    matches!(character, '\0' | '\x07' | '\x08' | '\x0B' | '\x0C' | '\x1A'..='\x1F')
}

/// Whether this is a C0 or C1 control that is neither neutral nor white space.
#[inline]
pub(super) const fn is_unusual(character: char) -> bool {
    matches!(character, ..' ' | '\x7F'..='\u{9F}')
        && !matches!(character, '\t' | '\n' | '\r')
        && !is_neutral(character)
}

/// Follows a text through a terminal's escape sequences, such as `ESC [ 1 ; 32 m` and `ESC ( B`.
#[derive(Clone, Copy, Default)]
pub(super) enum Escape {
    #[default]
    Outside,
    Started,
    Parameters,
}

impl Escape {
    /// Moves past `character`, and returns whether it continues a sequence.
    #[inline]
    pub(super) fn continues_with(&mut self, character: char) -> bool {
        let continues;
        (*self, continues) = match (*self, character) {
            (_, ESC) => (Escape::Started, false),
            (Escape::Outside, _) => return false,
            (Escape::Started, '[') | (Escape::Parameters, '!'..='?') => (Escape::Parameters, true),
            (Escape::Started, '!'..='/') => (Escape::Started, true),
            _ => (Escape::Outside, character.is_ascii_graphic()),
        };
        continues
    }
}
