//! Finds the encoding that an XML declaration names, as in appendix F of XML 1.0.
//!
//! The first bytes show a family of encodings, in any member of which the declaration can be read.
//! The encoding that it names must then read it too.
//!
//! Every function here is `#[inline]`, so that only a program that calls it has to compile it.

use core::ops::Range;

use crate::encoding::recognised_starts;
use crate::*;

/// A declaration must end within this many bytes.
pub(crate) const LONGEST_DECLARATION: usize = 1024;

/// Room for the text of a declaration. NEL is its only character that takes two bytes of UTF-8.
pub(crate) const TEXT_LEN: usize = 2 * LONGEST_DECLARATION;

/// Why there is no declaration.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Missing {
    RuledOut,
    /// More bytes could complete one.
    Incomplete,
}

/// Where the pseudo-attribute `encoding` is in the text.
#[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only the readers rewrite it"))]
pub(crate) struct Attribute {
    pub(crate) start: usize,
    /// Its value, without the quotes.
    pub(crate) label: Range<usize>,
    /// The length of the whole declaration if it has no `version`, which makes it a text declaration.
    pub(crate) text_declaration_len: Option<usize>,
}

/// Why a declaration gives no encoding.
pub(crate) enum Unusable {
    NoLabel,
    UnknownLabel,
    /// The declaration does not read correctly in the encoding that it names.
    Stale,
}

pub(crate) struct Declaration<'a> {
    /// An encoding in which the declaration reads correctly.
    pub(crate) family: &'static Encoding,
    pub(crate) label: Option<&'a str>,
}

impl Encoding {
    /// The encoding that the XML declaration at the start of a document names.
    ///
    /// This finds a declaration in ASCII, in EBCDIC and in UTF-16, with or without a signature, as
    /// appendix F of XML 1.0 describes. It must end within the first 1,024 bytes.
    ///
    /// The result is `None` unless the declaration itself reads correctly in the encoding that it
    /// names. So a declaration that contradicts a signature does not count, and nor does one that
    /// was left as it was when the file was converted to ASCII.
    ///
    /// `UTF-16` takes its byte order from the bytes. `ISO-2022-KR` gives [`ISO_2022_KR`], and the
    /// other labels of [`REPLACEMENT`] are unknown. To parse a document, see the readers' option
    /// [`xml`](crate::DecodeReaderBytesBuilder::xml).
    ///
    /// ```
    /// use legacy_utf::{Encoding, IBM273};
    ///
    /// let document = r#"<?xml version="1.0" encoding="IBM273"?><a/>"#;
    /// assert_eq!(Encoding::for_xml_declaration(&IBM273.encode(document).0), Some(IBM273));
    /// assert_eq!(Encoding::for_xml_declaration(document.as_bytes()), None);
    /// ```
    #[inline]
    pub fn for_xml_declaration(start: &[u8]) -> Option<&'static Encoding> {
        Declaration::find(start, &mut [0; TEXT_LEN]).ok()?.encoding(start).ok()
    }
}

impl<'a> Declaration<'a> {
    /// The declaration that `start` begins with. `buffer` holds its text.
    #[inline]
    pub(crate) fn find(start: &[u8], buffer: &'a mut [u8; TEXT_LEN]) -> Result<Self, Missing> {
        if recognised_starts().any(|(_, it)| it.len() > start.len() && it.starts_with(start)) {
            return Err(Missing::Incomplete);
        }
        let families: &[&'static Encoding] = match (Encoding::for_signature(start), start) {
            (Some((encoding, _)), _) => &[encoding],
            (_, [b'<', 0, ..]) => &[UTF_16LE],
            (_, [0, ..]) => &[UTF_16BE],
            (_, [b'<' | 0x1B, ..]) => &[ISO_2022],
            // Page 290 has its lower case elsewhere, and page 1026 its quotation mark.
            (_, [0x4C, ..]) => &[IBM037, IBM290, IBM1026],
            _ => &[],
        };
        let mut missing = Missing::RuledOut;
        for &family in families {
            match read_in(family, start, buffer) {
                Ok(attribute) => {
                    let label = attribute.and_then(|it| str::from_utf8(&buffer[it.label]).ok());
                    return Ok(Declaration { family, label });
                }
                Err(reason) => missing = missing.max(reason),
            }
        }
        Err(missing)
    }

    /// The encoding that this declaration names. It was found in `start`.
    #[inline]
    pub(crate) fn encoding(&self, start: &[u8]) -> Result<&'static Encoding, Unusable> {
        let label = self.label.ok_or(Unusable::NoLabel)?.as_bytes();
        let ends_in = |end: &[u8; 2]| {
            label.last_chunk().is_some_and(|it: &[u8; 2]| it.eq_ignore_ascii_case(end))
        };
        let has_byte_order = ends_in(b"le") || ends_in(b"be");
        let encoding = match Encoding::for_label_no_replacement(label) {
            Some(named) if named.is_utf_16() && self.family.is_utf_16() && !has_byte_order => {
                self.family
            }
            Some(named) => named,
            None if label.eq_ignore_ascii_case(b"ISO-2022-KR") => ISO_2022_KR,
            None => return Err(Unusable::UnknownLabel),
        };
        let mut text = [0; TEXT_LEN];
        match read_in(encoding, start, &mut text) {
            Ok(Some(attribute)) if text[attribute.label.clone()] == *label => Ok(encoding),
            _ => Err(Unusable::Stale),
        }
    }
}

/// Decodes `start` into `text`, and parses the declaration there.
#[inline]
fn read_in(
    encoding: &'static Encoding,
    start: &[u8],
    text: &mut [u8; TEXT_LEN],
) -> Result<Option<Attribute>, Missing> {
    let start = &start[..start.len().min(LONGEST_DECLARATION)];
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let (result, _, len) = decoder.decode_to_utf8_without_replacement(start, text, false);
    let may_go_on = result == DecoderResult::InputEmpty && start.len() < LONGEST_DECLARATION;
    let parsed = parse(&text[..len], encoding.is_ebcdic());
    parsed.map_err(|missing| if may_go_on { missing } else { Missing::RuledOut })
}

/// Parses the declaration that `text` starts with. Its pseudo-attributes may be any, in any order,
/// because judging them is the job of the XML parser.
#[inline]
pub(crate) fn parse(text: &[u8], nel_is_space: bool) -> Result<Option<Attribute>, Missing> {
    let mut parser = Parser { text, at: 0, nel_is_space };
    let (mut found, mut has_version) = (None, false);
    parser.expect(b"<?xml")?;
    if !parser.skip_space()? {
        return Err(Missing::RuledOut);
    }
    while parser.peek()? != b'?' {
        let name = parser.take_while(|byte| byte.is_ascii_alphabetic())?;
        parser.skip_space()?;
        parser.expect(b"=")?;
        parser.skip_space()?;
        let quote = if parser.peek()? == b'"' { b'"' } else { b'\'' };
        parser.expect(&[quote])?;
        let label = parser.take_while(|byte| matches!(byte, b' '..=b'~') && byte != quote)?;
        parser.expect(&[quote])?;
        if text[name.clone()] == *b"encoding" {
            found.get_or_insert((name.start, label));
        }
        has_version |= text[name] == *b"version";
        parser.skip_space()?;
    }
    parser.expect(b"?>")?;
    let text_declaration_len = (!has_version).then_some(parser.at);
    Ok(found.map(|(start, label)| Attribute { start, label, text_declaration_len }))
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    nel_is_space: bool,
}

impl Parser<'_> {
    #[inline]
    fn peek(&self) -> Result<u8, Missing> {
        self.text.get(self.at).copied().ok_or(Missing::Incomplete)
    }

    #[inline]
    fn expect(&mut self, expected: &[u8]) -> Result<(), Missing> {
        for &byte in expected {
            if self.peek()? != byte {
                return Err(Missing::RuledOut);
            }
            self.at += 1;
        }
        Ok(())
    }

    #[inline]
    fn take_while(&mut self, is_taken: impl Fn(u8) -> bool) -> Result<Range<usize>, Missing> {
        let start = self.at;
        while is_taken(self.peek()?) {
            self.at += 1;
        }
        Ok(start..self.at)
    }

    /// Returns whether there was any white space.
    #[inline]
    fn skip_space(&mut self) -> Result<bool, Missing> {
        const NEL: &[u8] = "\u{85}".as_bytes();
        let start = self.at;
        loop {
            self.take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))?;
            if !(self.nel_is_space && self.text[self.at..].starts_with(NEL)) {
                return Ok(self.at > start);
            }
            self.at += NEL.len();
        }
    }
}
