//! Reads a document in the encoding that its XML declaration names, and rewrites the declaration so
//! that no parser decodes the text again.
//!
//! The functions that only this option calls are `#[inline]`, so that only a program that turns it
//! on has to compile them.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::line_ends::Nel;
use super::plan::{Options, Plan, Reading};
use crate::decoder::TextBuffer;
use crate::stream::{OnError, Stop};
use crate::xml::{self, Attribute, Declaration, Missing, TEXT_LEN, Unusable};
use crate::{Encoding, UTF_16BE, UTF_16LE};

/// The reader looks at no more of the source than this to find the declaration.
pub(super) const WAIT: usize = xml::LONGEST_DECLARATION;

#[derive(Clone, Copy, Debug)]
pub(super) struct Functions {
    pub(super) judge: fn(&Options, Plan, &[u8], bool) -> Option<Verdict>,
    pub(super) rewrite: fn(Reading, &[u8], bool) -> Option<Rewrite>,
}

pub(super) const FUNCTIONS: Functions = Functions { judge, rewrite };

/// What the declaration says about how to read the document.
pub(super) enum Verdict {
    Names(&'static Encoding),
    Silent,
    /// Unless something else decides, reading must fail with this message.
    Unreadable(String),
}

/// Returns `None` if more bytes could change the verdict.
#[inline]
fn judge(options: &Options, plan: Plan, start: &[u8], ended: bool) -> Option<Verdict> {
    if options.encoding.is_some() && plan.encoding == options.encoding {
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
        // The plan already knows whether a UTF-8 BOM passes through.
        Ok(named) if has_signature && named == family && plan.encoding.is_none() => Verdict::Silent,
        Ok(named) => Verdict::Names(named),
        Err(_) if has_signature => Verdict::Silent,
        Err(_) if family == UTF_16LE || family == UTF_16BE => Verdict::Names(family),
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
#[derive(Clone, Debug, Default)]
pub(super) struct Rewrite {
    position: usize,
    ascii: Vec<u8>,
}

impl Rewrite {
    /// Changes `text`, which starts at `position`.
    #[inline]
    pub(super) fn apply(&self, text: &mut TextBuffer<impl AsMut<[u8]>>, position: u64) {
        if position < (self.position + self.ascii.len()) as u64 {
            let position = position as usize;
            let ascii = &self.ascii[position.saturating_sub(self.position)..];
            text.overwrite_ascii(self.position.saturating_sub(position), ascii);
        }
    }
}

/// The change to the text that `reading` makes of `start`. Returns `None` if more bytes could change
/// it, unless `start` `is_all` that counts.
#[inline]
fn rewrite(reading: Reading, start: &[u8], mut is_all: bool) -> Option<Rewrite> {
    let (mut text, mut buffer) = (start, TextBuffer::new([0; TEXT_LEN]));
    if let Some(mut decoder) = reading.decoder {
        is_all |=
            buffer.decode(&mut decoder, text, false, OnError::Report).stop != Stop::InputEmpty;
        if reading.nel != Nel::Kept {
            buffer.replace_nel();
        }
        text = buffer.bytes();
    }
    const BOM: &[u8] = "\u{FEFF}".as_bytes();
    let bom_len = if BOM.starts_with(text) || text.starts_with(BOM) { BOM.len() } else { 0 };
    let text = &text[bom_len.min(text.len())..];
    match xml::parse(text, false) {
        Ok(Some(attribute)) => Some(Rewrite {
            position: bom_len + attribute.start,
            ascii: naming_utf_8(text, &attribute),
        }),
        Err(Missing::Incomplete) if !is_all => None,
        _ => Some(Rewrite::default()),
    }
}

/// The attribute with `UTF-8` as its value, and spaces after it. If that does not fit, all of it
/// becomes white space. Its line ends stay, and so do the numbers of the lines.
#[inline]
fn naming_utf_8(text: &[u8], Attribute { start, label }: &Attribute) -> Vec<u8> {
    const NAME: &[u8] = b"UTF-8";
    let whole = &text[*start..=label.end];
    if text[label.clone()].eq_ignore_ascii_case(NAME) {
        return whole.into();
    }
    if label.len() < NAME.len() {
        return whole.iter().map(|&it| if it.is_ascii_whitespace() { it } else { b' ' }).collect();
    }
    let mut ascii = [&text[*start..label.start], NAME, &text[label.end..=label.end]].concat();
    ascii.resize(whole.len(), b' ');
    ascii
}
