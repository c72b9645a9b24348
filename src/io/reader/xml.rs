//! Reads a document in the encoding that its XML declaration names, and rewrites the declaration so
//! that no parser decodes the text again.
//!
//! The functions that only this option calls are `#[inline]`, so that only a program that turns it
//! on has to compile them.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::options::Options;
use crate::Encoding;
use crate::decoder::{Output, TextBuffer};
use crate::encoding::{UTF_32BE_BOM, UTF_32LE_BOM};
use crate::stream::{OnError, Stop};
use crate::xml::{self, Attribute, Declaration, LONGEST_DECLARATION, Missing, TEXT_LEN, Unusable};

/// Both take the encoding that is chosen so far, and return `None` if more bytes could change their
/// result.
#[derive(Clone, Copy)]
pub(super) struct Functions {
    pub(super) judge: fn(&Options, Chosen, &[u8], bool) -> Option<Verdict>,
    pub(super) rewrite: fn(&Options, Chosen, &[u8], usize, bool) -> Option<Rewrite>,
}

type Chosen = Option<&'static Encoding>;

pub(super) const FUNCTIONS: Functions = Functions { judge, rewrite };

/// How a document in UTF-32 starts, in each of the four byte orders of appendix F: with a BOM, or
/// with `<`.
pub(super) const UTF_32_STARTS: [&[u8]; 8] = [
    UTF_32BE_BOM,
    UTF_32LE_BOM,
    b"\0\0\xFF\xFE",
    b"\xFE\xFF\0\0",
    b"\0\0\0<",
    b"<\0\0\0",
    b"\0\0<\0",
    b"\0<\0\0",
];

/// What the declaration says about how to read the document.
pub(super) enum Verdict {
    Names(&'static Encoding),
    Silent,
    /// Unless something else decides, reading must fail with this message.
    Unreadable(String),
}

#[inline]
fn judge(options: &Options, chosen: Chosen, start: &[u8], ended: bool) -> Option<Verdict> {
    if options.encoding.is_some() && chosen == options.encoding {
        return Some(Verdict::Silent);
    }
    let mut text = [0; TEXT_LEN];
    let declaration = match Declaration::find(start, &mut text) {
        Ok(declaration) => declaration,
        Err(Missing::Incomplete) if !ended => return None,
        Err(_) => return Some(Verdict::Silent),
    };
    let Declaration { family, label } = declaration;
    let has_signature = options.bom_sniffing && Encoding::for_signature(start).is_some();
    let label = label.unwrap_or_default();
    Some(match declaration.encoding(start) {
        // It is already chosen whether a UTF-8 BOM passes through.
        Ok(named) if has_signature && named == family && chosen.is_none() => Verdict::Silent,
        Ok(named) => Verdict::Names(named),
        Err(_) if has_signature => Verdict::Silent,
        Err(_) if family.is_utf_16() => Verdict::Names(family),
        Err(Unusable::UnknownLabel) => {
            Verdict::Unreadable(format!("the XML declaration names an unknown encoding, {label:?}"))
        }
        Err(_) if !family.is_ebcdic() => Verdict::Silent,
        Err(Unusable::NoLabel) => Verdict::Unreadable(
            "the XML document is in EBCDIC, but its declaration names no encoding".into(),
        ),
        Err(Unusable::Stale) => Verdict::Unreadable(format!(
            "the XML document is in EBCDIC, but not in {label:?}, which its declaration names"
        )),
    })
}

/// ASCII that takes the place of as many characters of the text, from a position on.
#[derive(Clone, Default)]
pub(super) struct Rewrite {
    position: usize,
    ascii: Vec<u8>,
}

impl Rewrite {
    /// Changes `text`, which starts at `position`.
    #[inline]
    pub(super) fn apply(&self, text: &mut Output, position: u64) {
        if position < (self.position + self.ascii.len()) as u64 {
            let position = position as usize;
            let ascii = &self.ascii[position.saturating_sub(self.position)..];
            text.overwrite_ascii(self.position.saturating_sub(position), ascii);
        }
    }
}

/// The change to the text of `start`, of which the first `skip` bytes give none.
#[inline]
fn rewrite(
    options: &Options,
    chosen: Chosen,
    start: &[u8],
    skip: usize,
    ended: bool,
) -> Option<Rewrite> {
    let mut is_all = ended || start.len() >= LONGEST_DECLARATION;
    let mut text = &start[skip..start.len().min(LONGEST_DECLARATION)];
    let mut buffer = TextBuffer::new([0; TEXT_LEN]);
    if let Some(encoding) = chosen {
        let mut decoder = encoding.new_decoder_with_bom_removal();
        is_all |=
            buffer.decode(&mut decoder, text, false, OnError::Report).stop != Stop::InputEmpty;
        if options.reads_nel_as_lf(encoding) {
            buffer.replace_nel();
        }
        text = buffer.bytes();
    }
    const BOM: &[u8] = "\u{FEFF}".as_bytes();
    let bom_len = if BOM.starts_with(text) || text.starts_with(BOM) { BOM.len() } else { 0 };
    let text = &text[bom_len.min(text.len())..];
    match xml::parse(text, false) {
        Ok(Some(attribute)) => {
            Some(Rewrite { position: bom_len, ascii: naming_utf_8(text, &attribute) })
        }
        Err(Missing::Incomplete) if !is_all => None,
        _ => Some(Rewrite::default()),
    }
}

/// What takes the place of the start of `text`, so that its declaration names UTF-8 or nothing. Its
/// line ends stay, and so do the numbers of the lines.
#[inline]
fn naming_utf_8(text: &[u8], attribute: &Attribute) -> Vec<u8> {
    const NAME: &[u8] = b"UTF-8";
    let Attribute { start, ref label, text_declaration_len } = *attribute;
    if text[label.clone()].eq_ignore_ascii_case(NAME) {
        return Vec::new();
    }
    let named_up_to = |end: usize| [&text[..label.start], NAME, &text[label.end..end]].concat();
    let attribute_end = label.end + 1;
    if label.len() >= NAME.len() {
        let mut ascii = named_up_to(attribute_end);
        ascii.resize(attribute_end, b' ');
        return ascii;
    }
    let Some(len) = text_declaration_len else {
        return [&text[..start], &blanked(&text[start..attribute_end])].concat();
    };
    // A text declaration must have an encoding. It gives up its spare spaces, or becomes a comment.
    let mut ascii = named_up_to(len);
    while ascii.len() > len {
        let is_spare = |pair: &[u8]| b" \t".contains(&pair[0]) && !pair[1].is_ascii_alphabetic();
        let Some(spare) = ascii.windows(2).rposition(is_spare) else {
            return [b"<!--", &*blanked(&text["<?xml".len()..len - "?>".len()]), b"-->"].concat();
        };
        ascii.remove(spare);
    }
    ascii
}

/// `text` with a space for all but its white space.
#[inline]
fn blanked(text: &[u8]) -> Vec<u8> {
    text.iter().map(|&it| if it.is_ascii_whitespace() { it } else { b' ' }).collect()
}
