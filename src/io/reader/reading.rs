//! Converts bytes in one encoding, and knows where its last whole token ends.

use super::input::Input;
use super::line_ends::{self, Nel};
use super::options::Options;
use crate::decoder::Output;
use crate::stream::{Carry, Malformed, OnError, Outcome, Stop};
use crate::{Decoder, Encoding, ISO_2022_JP, REPLACEMENT, UTF_8, UTF_16BE};

/// How the source is being read.
pub(super) struct Reading {
    /// This is `None` if the bytes pass through unchecked.
    decoder: Option<Decoder>,
    nel: Nel,
}

/// The offset at which the next token starts. The decoder holds any bytes that it has read beyond.
#[derive(Clone, Copy)]
pub(super) struct Boundary {
    pub(super) offset: u64,
    /// Whether `Reading::duplicate` can go on from there. If not, a decoder of encoding_rs is in a
    /// state that it does not show, and the offset holds only at the pace of a byte at a time.
    pub(super) is_exact: bool,
}

impl Reading {
    pub(super) const PASSING_THROUGH: Reading = Reading { decoder: None, nel: Nel::Kept };

    /// Reading with `decoder`. Without one, the bytes pass through, or are validated if the
    /// caller wants to see malformed sequences.
    pub(super) fn new(decoder: Option<Decoder>, options: &Options) -> Reading {
        let encoding = decoder.as_ref().map(Decoder::encoding);
        let nel =
            encoding.filter(|it| options.reads_nel_as_lf(it)).map_or(Nel::Kept, Nel::replaced_in);
        let decoder = decoder.map(|decoder| decoder.with(options.decode_options));
        let validator =
            || options.shows_malformed().then(|| UTF_8.new_decoder_without_bom_handling());
        Reading { decoder: decoder.or_else(validator), nel }
    }

    /// Reading in `encoding` from the start of a source.
    pub(super) fn from_start(encoding: Option<&'static Encoding>, options: &Options) -> Reading {
        Reading::new(encoding.map(Encoding::new_decoder_with_bom_removal), options)
    }

    pub(super) fn decoder(&self) -> Option<&Decoder> {
        self.decoder.as_ref()
    }

    /// Whether, in its present state, it would deliver valid UTF-8 as it is.
    pub(super) fn copies_utf8(&self) -> bool {
        self.nel == Nel::Kept && self.decoder.as_ref().is_none_or(Decoder::copies_utf8)
    }

    /// The same reading at an exact boundary, without the bytes that the decoder holds.
    pub(super) fn duplicate(&self) -> Reading {
        Reading { decoder: self.decoder.as_ref().map(Decoder::at_boundary), nel: self.nel }
    }

    /// Gives way to `next`, which takes over a truncated sequence that the decoder still holds. UTF-8
    /// cannot, so then this returns the sequence.
    pub(super) fn change_to(&mut self, next: Reading) -> Carry {
        let old = std::mem::replace(self, next).decoder;
        let held = old.map_or(Carry::default(), |mut old| old.replace_held(Carry::default()));
        match &mut self.decoder {
            Some(new) if new.encoding() != UTF_8 => new.replace_held(held),
            _ => held,
        }
    }

    /// Converts up to `len` bytes of `input`, and consumes those that it has read.
    pub(super) fn convert(
        &mut self,
        (input, len): (&mut Input<impl AsMut<[u8]>>, usize),
        dst: &mut Output,
        last: bool,
        on_error: OnError,
    ) -> Outcome<Malformed> {
        if let Nel::ReplacedInSource { line_feed } = self.nel {
            line_ends::unify(input.edit(len), line_feed);
        }
        let src = &input.bytes()[..len];
        let outcome = match &mut self.decoder {
            Some(decoder) => dst.decode(decoder, src, last, on_error),
            None => Outcome::new(Stop::InputEmpty, dst.copy(src), dst.len()),
        };
        input.consume(outcome.read);
        if self.nel == Nel::ReplacedInText {
            dst.replace_nel();
        }
        outcome
    }

    /// The boundary after a conversion that began at the boundary `start` and gave `text`. The
    /// decoder must not have finished.
    pub(super) fn boundary<B>(
        &self,
        start: u64,
        input: &Input<B>,
        outcome: &Outcome<Malformed>,
        text: &[u8],
    ) -> Boundary {
        let end = input.offset();
        let Some(decoder) = &self.decoder else { return Boundary { offset: end, is_exact: true } };
        let encoding = decoder.encoding();
        let (offset, is_exact) = if let Some(held) = decoder.held_len() {
            (end - held as u64, true)
        } else if let Stop::Error(error) = outcome.stop {
            // Only these two remember more than the bytes after the error.
            (end - u64::from(error.after), ![ISO_2022_JP, REPLACEMENT].contains(&encoding))
        } else if encoding.is_utf_16() {
            let held = held_in_utf_16(encoding, input.recent(), end - start);
            (end - held, outcome.stop == Stop::InputEmpty)
        } else if text.is_empty() || outcome.read == 0 && text.is_ascii() {
            // Any text is from bytes that followed an error, and have turned out to be ASCII.
            (start + text.len() as u64, false)
        } else {
            (end, false)
        };
        Boundary { offset, is_exact }
    }
}

/// How many bytes a UTF-16 decoder holds when it has read `len` since a boundary, the last of which
/// are `recent`. Those are half a unit, and a high surrogate before it.
fn held_in_utf_16(encoding: &'static Encoding, recent: &[u8], len: u64) -> u64 {
    let odd = len % 2;
    let high_byte = recent[recent.len() - 1 - odd as usize - usize::from(encoding == UTF_16BE)];
    if len >= 2 && matches!(high_byte, 0xD8..=0xDB) { odd + 2 } else { odd }
}
