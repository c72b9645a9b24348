//! The short delimiters that parsers look for, and miss when a chunk ends inside one.

/// Those that are listed more than once are generated more often.
#[rustfmt::skip]
pub(crate) const DELIMITERS: [&str; 20] = [
    "\r\n", "\r\n", "\r\n", "\"\"", "\"\"", "\"\"", "]]>", "]]>", "]]>", "\r\n\r\n", "\n\n", "''",
    "\\\"", "<!--", "-->", "</", "?>", "/*", "*/", "}}",
];

/// The offsets of the characters that continue a delimiter, given each character's offset.
pub(crate) fn offsets_inside(
    characters: impl Iterator<Item = (usize, char)>,
) -> impl Iterator<Item = usize> {
    let mut before = None;
    characters.filter_map(move |(offset, character)| {
        let byte = u8::try_from(character).ok().filter(|byte| !byte.is_ascii_alphanumeric());
        let pair = [std::mem::replace(&mut before, byte)?, byte?];
        let has_pair = |delimiter: &&str| delimiter.as_bytes().windows(2).any(|it| it == pair);
        DELIMITERS.iter().any(has_pair).then_some(offset)
    })
}
