//! Sources in every encoding, for a reader with any options.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};

use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use crate::support::inputs::{Iso2022, below, pick, several};

const PIECES: [&str; 12] = [
    "plain words, ",
    "Smith,12\n",
    "\u{85}",
    "\r\n",
    "Grüße ",
    "Привет ",
    "日本語の",
    "한국어 ",
    "😀",
    "か\u{309A}",
    "€[$]",
    "Ê\u{304}",
];

/// What `EncodeWriter` makes of `text`, with `?` for each unmappable character.
pub fn written(encoding: &'static Encoding, text: &str, with_signature: bool) -> Vec<u8> {
    let writer = EncodeWriter::new(Vec::new(), encoding).with_replacement('?');
    let mut writer = writer.with_signature(with_signature);
    writer.write_all(text.as_bytes()).unwrap();
    writer.finish().unwrap()
}

/// Each encoding, but with more weight on those that have state or long sequences.
pub fn any_encoding(g: &mut Gen) -> &'static Encoding {
    let mut all = Vec::from_iter(Encoding::all());
    if below(g, 4) > 0 {
        all.retain(|encoding| !encoding.is_single_byte());
    }
    pick(g, &all)
}

/// Text in `encoding`, often damaged. One in `rarity` is long enough for several restart points.
pub fn stream(g: &mut Gen, encoding: &'static Encoding, rarity: usize) -> Vec<u8> {
    let pieces = several(g, 1..=5, |g| pick(g, &PIECES));
    let times = if below(g, rarity) == 0 { 2000 } else { 1 };
    let mut text = match below(g, 3) {
        0 => format!("<?xml version='1.0' encoding='{}'?>", pick(g, &[encoding.name(), "x"])),
        _ => String::new(),
    };
    text += &"plain words\n".repeat(below(g, 8) * times);
    text += &several(g, 0..=20, |g| pick(g, &pieces)).concat().repeat(times);
    let mut bytes = written(encoding, &text, below(g, 4) == 0);
    for _ in 0..pick(g, &[0, 0, 1, 5]) {
        let at = below(g, bytes.len() + 1);
        let noise = match below(g, 4) {
            0 => Iso2022::arbitrary(g).0.into_iter().take(12).collect(),
            1 => pick(g, &[b"\xD8\xD8", b"\x81\x30", b"\x0E\x0F"]).to_vec(),
            _ => several(g, 0..=2, |g| below(g, 256) as u8),
        };
        bytes.splice(at..bytes.len().min(at + below(g, 2)), noise);
    }
    bytes
}

#[derive(Clone)]
pub struct Source {
    pub builder: DecodeReaderBytesBuilder,
    pub bytes: Vec<u8>,
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Source { builder, bytes } = self;
        write!(f, "{builder:?} on {} bytes: {:02X?}", bytes.len(), &bytes[..bytes.len().min(300)])
    }
}

impl Arbitrary for Source {
    fn arbitrary(g: &mut Gen) -> Source {
        let (encoding, mut builder) = (any_encoding(g), DecodeReaderBytesBuilder::new());
        builder
            .encoding(pick(g, &[None, Some(encoding)]))
            .utf8_passthru(bool::arbitrary(g))
            .strip_bom(bool::arbitrary(g))
            .bom_override(bool::arbitrary(g))
            .bom_sniffing(below(g, 8) > 0)
            .strict(bool::arbitrary(g))
            .join_surrogate_pairs(bool::arbitrary(g))
            .remap_old_hangul(bool::arbitrary(g))
            .nel_as_lf(bool::arbitrary(g))
            .guess(bool::arbitrary(g))
            .xml(below(g, 3) == 0);
        Source { builder, bytes: stream(g, encoding, 12) }
    }
}

/// Counts the calls to a source, and the bytes read from it.
pub struct Counted<'a> {
    inner: Cursor<&'a [u8]>,
    pub calls: usize,
    pub read: usize,
}

impl Read for Counted<'_> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.calls += 1;
        self.inner.read(buf).inspect(|len| self.read += len)
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        self.calls += 1;
        self.inner.seek(from)
    }
}

pub fn counted(bytes: &[u8]) -> Counted<'_> {
    Counted { inner: Cursor::new(bytes), calls: 0, read: 0 }
}
