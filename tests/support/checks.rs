//! The properties that both quickcheck and the fuzzer try to break.

use std::io::{self, Read, Write};

use legacy_utf::*;

use super::drive::{self, BOM_MODES, BomMode, Chunking, FORMS, Form, OUTPUTS};
use super::reference::{self, Item, lossy};
use super::repertoire::{is_mappable, joins, reads_back};

/// Every way of decoding `bytes` gives `expected`.
pub fn decodes_to(expected: &[Item], new: impl Fn() -> Decoder, bytes: &[u8], chunking: &Chunking) {
    let replaced =
        (lossy(expected), expected.iter().any(|item| matches!(item, Item::Error { .. })));
    for output in OUTPUTS {
        let what = format_args!("{:?}: {bytes:02X?} to {output:?}, {chunking:?}", new());
        assert_eq!(drive::decode(new(), bytes, output, chunking), expected, "{what}");
        assert_eq!(drive::decode_lossy(new(), bytes, output, chunking), replaced, "{what}");
    }
}

/// What a decoder in `mode` makes of `bytes`, where `plain` gives that for one that ignores BOMs.
pub fn with_bom_handling(
    encoding: &'static Encoding,
    mode: BomMode,
    bytes: &[u8],
    plain: impl Fn(&[u8]) -> Vec<Item>,
) -> Vec<Item> {
    let is_unicode = encoding.name().contains("UTF") || encoding == CESU_8;
    let own = is_unicode.then(|| reference::encode_in(encoding, "\u{FEFF}"));
    let own = own.filter(|signature| bytes.starts_with(signature));
    match (mode, own, encoding_rs::Encoding::for_bom(bytes)) {
        (BomMode::Remove | BomMode::Sniff, Some(_), _) => plain(bytes)[1..].to_vec(),
        (BomMode::Sniff, None, Some((whatwg, _))) => {
            let decoder = <&Encoding>::from(whatwg).new_decoder_with_bom_removal();
            drive::decode(decoder, bytes, Form::Utf16, &Chunking::whole())
        }
        _ => plain(bytes),
    }
}

/// As `decodes_to`, for an added encoding in every BOM mode.
pub fn decodes_in_every_mode(
    (encoding, join): (&'static Encoding, bool),
    plain: impl Fn(&[u8]) -> Vec<Item>,
    bytes: &[u8],
    chunking: &Chunking,
) {
    for mode in BOM_MODES {
        let new = || mode.decoder(encoding).join_surrogate_pairs(join);
        decodes_to(&with_bom_handling(encoding, mode, bytes, &plain), new, bytes, chunking);
    }
}

/// As `decodes_in_every_mode`, for an encoding that the reference codec has.
pub fn decodes_as_the_reference(
    encoding: &'static Encoding,
    join: bool,
    bytes: &[u8],
    chunking: &Chunking,
) {
    let plain = |bytes: &[u8]| reference::decode_in(encoding, bytes, join);
    decodes_in_every_mode((encoding, join), plain, bytes, chunking);
}

/// What `new` makes of `bytes`, which must not depend on the chunking.
pub fn items_at_every_split(new: impl Fn() -> Decoder, bytes: &[u8]) -> Vec<Item> {
    let items = drive::decode(new(), bytes, Form::Utf16, &Chunking::whole());
    Chunking::every(bytes.len()).for_each(|chunking| decodes_to(&items, &new, bytes, &chunking));
    items
}

pub fn plain_decoder(encoding: &'static Encoding, join: bool) -> Decoder {
    encoding.new_decoder_without_bom_handling().join_surrogate_pairs(join)
}

/// Every way of encoding `units` gives the reference's bytes.
pub fn encodes_as_the_reference(encoding: &'static Encoding, units: &[u16], chunking: &Chunking) {
    let expected = reference::encode_in(encoding, &String::from_utf16_lossy(units));
    for form in FORMS {
        let bytes = if encoding.can_encode_everything() {
            drive::encode(encoding.new_encoder(), units, form, chunking)
        } else {
            let reported = drive::encode_reporting(
                encoding.new_encoder(),
                units,
                form,
                chunking,
                |unmappable| reference::encode_in(encoding, &unmappable.to_string()),
            );
            assert_eq!(
                drive::encode_replacing(encoding.new_encoder(), units, form, chunking),
                reported
            );
            reported
        };
        assert_eq!(bytes, expected, "{encoding:?}: {units:04X?} from {form:?}, {chunking:?}");
    }
}

/// One byte at a time leaves the ISO 2022 decoder no run to take in bulk. Any other chunking
/// must give the same result.
pub fn iso_2022_ignores_chunk_boundaries(bytes: &[u8], join: bool, chunking: &Chunking) {
    for encoding in [ISO_2022, ISO_2022_JP_2, ISO_2022_KR, COMPOUND_TEXT] {
        let new = || plain_decoder(encoding, join);
        let expected = drive::decode(new(), bytes, Form::Utf16, &Chunking::finest());
        decodes_to(&expected, new, bytes, chunking);
        decodes_to(&expected, new, bytes, &Chunking::whole());
    }
}

/// A profile writes the same bytes however it is driven, and they read back as the text, with a
/// reference for each unmappable character.
pub fn profile_writes_what_it_reads(
    profile: &'static Encoding,
    units: &[u16],
    chunking: &Chunking,
) {
    let text = String::from_utf16_lossy(units);
    let bytes = profile.encode(&text).0;
    let refer = |character: char| format!("&#{};", u32::from(character));
    for form in FORMS {
        let stand_in = |character| refer(character).into_bytes();
        assert_eq!(
            drive::encode_reporting(profile.new_encoder(), units, form, chunking, stand_in),
            *bytes
        );
        assert_eq!(drive::encode_replacing(profile.new_encoder(), units, form, chunking), *bytes);
    }
    assert!(profile == COMPOUND_TEXT || bytes.is_ascii());
    let written = |character: char| match character {
        '\x1B' | '\x0E' | '\x0F' => refer('\u{FFFD}'),
        _ if is_mappable(profile, character) => character.into(),
        _ => refer(character),
    };
    // What follows is ASCII, so the stream ended in it.
    let expected = String::from_iter(text.chars().map(written)) + "~";
    reads_back(profile, &[&bytes, &b"~"[..]].concat(), &expected);
}

/// What an inner reader or writer does at one call.
#[derive(Clone, Copy, Debug)]
pub enum Act {
    /// Moves up to this many bytes, which is not 0.
    Move(usize),
    Fail(io::ErrorKind),
}

/// A reader or writer that follows a script, in a cycle.
#[derive(Debug)]
pub struct Flaky<T> {
    pub inner: T,
    script: Vec<Act>,
    calls: usize,
}

impl<T> Flaky<T> {
    pub fn new(inner: T, script: &[Act]) -> Flaky<T> {
        Flaky { inner, script: [script, &[Act::Move(1)]].concat(), calls: 0 }
    }

    fn allowed(&mut self, wanted: usize) -> io::Result<usize> {
        self.calls += 1;
        match self.script[(self.calls - 1) % self.script.len()] {
            Act::Move(len) => Ok(len.min(wanted)),
            Act::Fail(kind) => Err(kind.into()),
        }
    }
}

impl<R: Read> Read for Flaky<R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        assert!(!buf.is_empty(), "a read of nothing would look like the end");
        let len = self.allowed(buf.len())?;
        self.inner.read(&mut buf[..len])
    }
}

impl<S: io::Seek> io::Seek for Flaky<S> {
    fn seek(&mut self, from: io::SeekFrom) -> io::Result<u64> {
        self.allowed(0).and_then(|_| self.inner.seek(from))
    }
}

impl<W: io::Write> io::Write for Flaky<W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        let len = self.allowed(buf.len())?;
        self.inner.write(&buf[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.allowed(0).map(drop)
    }
}

/// All that a reader delivered: its bytes, and each strict error with the bytes before it.
#[derive(Debug, Default, PartialEq)]
pub struct Delivered {
    pub bytes: Vec<u8>,
    pub errors: Vec<(usize, MalformedError)>,
}

/// Calls `read` to the end, with buffers of these sizes in a cycle, going on after any error.
pub fn read_all(
    mut read: impl FnMut(&mut [u8]) -> io::Result<usize>,
    sizes: &[usize],
) -> Delivered {
    let mut all = Delivered::default();
    for &size in sizes.iter().cycle() {
        let mut buffer = vec![0; size];
        match read(&mut buffer).map_err(io::Error::downcast) {
            Ok(0) => break,
            Ok(len) => all.bytes.extend(&buffer[..len]),
            Err(Ok(malformed)) => all.errors.push((all.bytes.len(), malformed)),
            Err(Err(error)) => assert_ne!(error.kind(), io::ErrorKind::InvalidData),
        }
    }
    all
}

/// What the reader gives from a source that never fails, into a large buffer.
pub fn read_in_one_piece(builder: &DecodeReaderBytesBuilder, bytes: &[u8]) -> Delivered {
    let mut reader = builder.build(bytes);
    read_all(|buffer| reader.read(buffer), &[4096])
}

/// Neither a flaky source nor small buffers change what the reader delivers.
pub fn reader_loses_nothing(
    builder: &DecodeReaderBytesBuilder,
    bytes: &[u8],
    script: &[Act],
    sizes: &[usize],
) {
    let buffer = vec![0; 3 + sizes[sizes.len() - 1]];
    let mut reader = builder.build_with_buffer(Flaky::new(bytes, script), buffer).unwrap();
    assert_eq!(read_all(|buffer| reader.read(buffer), sizes), read_in_one_piece(builder, bytes));
}

/// Writes `bytes` in pieces of these sizes, in a cycle, and skips what is rejected, as the
/// docs say.
pub fn write_skipping(
    mut writer: EncodeWriter<Flaky<Vec<u8>>>,
    bytes: &[u8],
    sizes: &[usize],
) -> (Vec<u8>, u64) {
    let (mut at, mut accepted, mut sizes) = (0, 0, sizes.iter().cycle());
    while at < bytes.len() {
        let piece = &bytes[at..bytes.len().min(at + sizes.next().unwrap())];
        let result = writer.write(piece).map_err(io::Error::downcast::<MalformedError>);
        let end =
            match result.map_err(|error| error.map_err(io::Error::downcast::<UnmappableError>)) {
                Ok(len) => {
                    assert!(len > 0, "no progress");
                    (at, accepted) = (at + len, accepted + len as u64);
                    continue;
                }
                Err(Ok(error)) => error.offset() + error.len() as u64,
                Err(Err(Ok(error))) => error.offset() + error.character().len_utf8() as u64,
                Err(Err(Err(_))) => continue,
            };
        at += usize::try_from(end - accepted).unwrap();
    }
    while writer.try_finish().is_err() {}
    let replaced = writer.replaced();
    (writer.finish().unwrap().inner, replaced)
}

/// What the writer wrote decodes without an error to the valid, mappable text that it was given,
/// with `replacement` for each unmappable character. Returns the bytes and that text.
pub fn writer_invents_nothing(
    encoding: &'static Encoding,
    replacement: Option<char>,
    bytes: &[u8],
    (script, sizes): (&[Act], &[usize]),
) -> (Vec<u8>, String) {
    let mappable = |character: &char| is_mappable(encoding, *character);
    let valid: String = bytes.utf8_chunks().map(|chunk| chunk.valid()).collect();
    let stand_in = replacement.filter(mappable);
    let (mut text, mut unmappable, mut joinable) = (String::new(), 0, None);
    for character in valid.chars() {
        if joinable.take().is_some_and(|first| joins(encoding, first, character)) {
            text.push(character);
        } else {
            unmappable += u64::from(!mappable(&character));
            joinable = Some(character).filter(mappable).or(stand_in);
            text.extend(joinable);
        }
    }

    let mut writer = EncodeWriter::new(Flaky::new(Vec::new(), script), encoding);
    if let Some(replacement) = replacement {
        writer = writer.with_replacement(replacement);
    }
    let (written, replaced) = write_skipping(writer, bytes, sizes);
    reads_back(encoding, &written, &text);
    assert_eq!(replaced, if stand_in.is_some() { unmappable } else { 0 });
    (written, text)
}

/// Candidates decode a sample to different texts. They find no error in it, unless it announces its
/// encoding, or is damaged text that still has multi-byte characters to show for its errors, or has
/// a control that marks a binary field and the candidate is a code page.
pub fn candidates_are_sound(sample: &[u8]) {
    const TEXT_CONTROLS: [u8; 7] = [0x05, 0x0D, 0x0E, 0x0F, 0x15, 0x25, 0x3F];
    let is_binary = |byte: &u8| !(0x40..0xFF).contains(byte) && !TEXT_CONTROLS.contains(byte);
    let candidates = Vec::from_iter(Encoding::candidates(sample));
    let mut texts = Vec::new();
    for &encoding in &candidates {
        let mut text = String::with_capacity(4 * sample.len() + 16);
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let (mut rest, mut errors, mut multi_byte) = (sample, 0, 0);
        loop {
            let start = text.len();
            let (result, read) =
                decoder.decode_to_string_without_replacement(rest, &mut text, false);
            multi_byte += text[start..].chars().filter(|&it| it >= '\u{A0}').count();
            if result == DecoderResult::InputEmpty {
                break;
            }
            assert_ne!(result, DecoderResult::OutputFull);
            text.push('\u{FFFD}');
            (rest, errors) = (&rest[read..], errors + 1);
        }
        // One lost byte makes errors of the rest of a double-byte run.
        let is_damaged = !encoding.is_single_byte()
            && multi_byte > 0
            && (errors <= 3 * multi_byte || !encoding.can_encode_everything());
        let is_announced = Encoding::for_signature(sample).is_some() || encoding == ISO_2022;
        let is_records = encoding.name().starts_with("IBM") && sample.iter().any(is_binary);
        assert!(
            is_announced || is_records || is_damaged || errors == 0,
            "{encoding:?} {sample:02X?}"
        );
        assert!(!texts.contains(&text), "{candidates:?} {sample:02X?}");
        texts.push(text);
    }
}
