//! Pieces of work that can be run again and again. Each owns its input and its output buffer.

use std::borrow::Borrow;
use std::hint::black_box;
use std::io::{Read, Write};

use legacy_utf::{CoderResult, DecodeReaderBytesBuilder, EncodeWriter, Encoding, UnmappableError};

pub type Job = Box<dyn FnMut()>;

/// Whose API does the work, and in which encoding.
#[derive(Clone, Copy)]
pub enum Library {
    Ours(&'static Encoding),
    EncodingRs(&'static encoding_rs::Encoding),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Utf8,
    Utf16,
}

/// The size of a reader's caller's buffer.
pub const READ_LEN: usize = 64 * 1024;

/// Calls `convert` on each of `inputs`, with a buffer of `room` units, which must be enough.
fn each<A: ?Sized, B: Clone + Default + 'static>(
    inputs: Vec<impl Borrow<A> + 'static>,
    room: usize,
    convert: impl Fn(&A, &mut [B]) -> (CoderResult, usize, usize, bool) + 'static,
) -> Job {
    let mut dst = vec![B::default(); room];
    Box::new(move || {
        for input in &inputs {
            let (result, ..) = convert(black_box(input.borrow()), black_box(&mut dst));
            assert_eq!(result, CoderResult::InputEmpty);
        }
    })
}

/// Decodes each of `streams` with a decoder of its own.
pub fn decode_each(library: Library, streams: Vec<Vec<u8>>, form: Form) -> Job {
    let room = 3 * streams.iter().map(Vec::len).max().unwrap_or(0) + 16;
    match (library, form) {
        (Library::Ours(encoding), Form::Utf8) => {
            each(streams, room, |src, dst| encoding.new_decoder().decode_to_utf8(src, dst, true))
        }
        (Library::Ours(encoding), Form::Utf16) => {
            each(streams, room, |src, dst| encoding.new_decoder().decode_to_utf16(src, dst, true))
        }
        (Library::EncodingRs(encoding), Form::Utf8) => {
            each(streams, room, |src, dst| encoding.new_decoder().decode_to_utf8(src, dst, true))
        }
        (Library::EncodingRs(encoding), Form::Utf16) => {
            each(streams, room, |src, dst| encoding.new_decoder().decode_to_utf16(src, dst, true))
        }
    }
}

pub fn decode(library: Library, bytes: &[u8], form: Form) -> Job {
    decode_each(library, vec![bytes.to_vec()], form)
}

/// As `decode`, with `join_surrogate_pairs`.
pub fn join_pairs(encoding: &'static Encoding, bytes: &[u8], form: Form) -> Job {
    let (streams, room) = (vec![bytes.to_vec()], 3 * bytes.len() + 16);
    let new = || encoding.new_decoder().join_surrogate_pairs(true);
    match form {
        Form::Utf8 => each(streams, room, move |src, dst| new().decode_to_utf8(src, dst, true)),
        Form::Utf16 => each(streams, room, move |src, dst| new().decode_to_utf16(src, dst, true)),
    }
}

pub fn encode(library: Library, text: &str, form: Form) -> Job {
    let (utf8, utf16) = (vec![text.to_owned()], vec![text.encode_utf16().collect::<Vec<_>>()]);
    let room = 4 * text.len() + 16;
    match (library, form) {
        (Library::Ours(encoding), Form::Utf8) => {
            each(utf8, room, |src, dst| encoding.new_encoder().encode_from_utf8(src, dst, true))
        }
        (Library::Ours(encoding), Form::Utf16) => {
            each(utf16, room, |src, dst| encoding.new_encoder().encode_from_utf16(src, dst, true))
        }
        (Library::EncodingRs(encoding), Form::Utf8) => {
            each(utf8, room, |src, dst| encoding.new_encoder().encode_from_utf8(src, dst, true))
        }
        (Library::EncodingRs(encoding), Form::Utf16) => {
            each(utf16, room, |src, dst| encoding.new_encoder().encode_from_utf16(src, dst, true))
        }
    }
}

/// Reads `bytes` to the end through the library's `DecodeReaderBytes`.
pub fn read(library: Library, bytes: &[u8]) -> Job {
    let (bytes, mut buffer) = (bytes.to_vec(), vec![0; READ_LEN]);
    Box::new(move || {
        let mut drain = |reader: &mut dyn Read| while reader.read(&mut buffer).unwrap() > 0 {};
        match library {
            Library::Ours(encoding) => {
                drain(&mut DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(&*bytes));
            }
            Library::EncodingRs(encoding) => {
                let mut builder = encoding_rs_io::DecodeReaderBytesBuilder::new();
                drain(&mut builder.encoding(Some(encoding)).build(&*bytes));
            }
        }
    })
}

/// Appends each of `fields` to a `String` of this capacity, which is emptied each time.
pub fn append(encoding: &'static Encoding, fields: Vec<Vec<u8>>, capacity: usize) -> Job {
    let mut text = String::with_capacity(capacity);
    Box::new(move || {
        let mut decoder = encoding.new_decoder();
        for field in &fields {
            text.clear();
            let (result, ..) = decoder.decode_to_string(field, black_box(&mut text), false);
            assert_eq!(result, CoderResult::InputEmpty);
        }
    })
}

/// Writes each of `pieces` through one writer into a `Vec`, and skips unmappable characters.
pub fn write(new: impl Fn(Vec<u8>) -> EncodeWriter<Vec<u8>> + 'static, pieces: Vec<String>) -> Job {
    let mut bytes = Vec::new();
    Box::new(move || {
        bytes.clear();
        let mut writer = new(std::mem::take(&mut bytes));
        for piece in &pieces {
            let mut rest = black_box(piece.as_bytes());
            while !rest.is_empty() {
                rest = &rest[writer.write(rest).unwrap_or_else(|error| {
                    error.downcast::<UnmappableError>().unwrap().character().len_utf8()
                })..];
            }
        }
        bytes = writer.finish().unwrap();
    })
}

/// Encodes each of `pieces` with a call to one encoder.
pub fn encode_each(encoding: &'static Encoding, pieces: Vec<String>) -> Job {
    let room = 4 * pieces.iter().map(String::len).max().unwrap_or(0) + 256;
    let (mut encoder, mut dst) = (encoding.new_encoder(), vec![0; room]);
    Box::new(move || {
        for piece in &pieces {
            let (result, ..) = encoder.encode_from_utf8(piece, black_box(&mut dst), false);
            assert_eq!(result, CoderResult::InputEmpty);
        }
    })
}

/// Calls `work` on `input`, and keeps the compiler from seeing through either end.
pub fn on<A: 'static, B>(input: A, work: impl Fn(&A) -> B + 'static) -> Job {
    Box::new(move || drop(black_box(work(black_box(&input)))))
}

/// simdutf's two jobs, UTF-8 to UTF-16 and back, if it is built in.
#[cfg(bench_simdutf)]
#[expect(unsafe_code, reason = "simdutf's conversions take pointers")]
pub fn simdutf(text: &str) -> [Option<Job>; 2] {
    let (utf8, utf16) = (text.as_bytes().to_vec(), text.encode_utf16().collect::<Vec<_>>());
    let (mut to_utf8, mut to_utf16) = (vec![0; 3 * utf8.len()], vec![0; utf8.len()]);
    // SAFETY: a byte of UTF-8 gives at most one unit of UTF-16, and the buffers are distinct.
    let decode = move || unsafe {
        assert!(
            simdutf::convert_utf8_to_utf16(utf8.as_ptr(), utf8.len(), to_utf16.as_mut_ptr()) > 0
        );
    };
    // SAFETY: a unit of UTF-16 gives at most three bytes of UTF-8, and the buffers are distinct.
    let encode = move || unsafe {
        assert!(
            simdutf::convert_utf16_to_utf8(utf16.as_ptr(), utf16.len(), to_utf8.as_mut_ptr()) > 0
        );
    };
    [Some(Box::new(decode)), Some(Box::new(encode))]
}

#[cfg(not(bench_simdutf))]
pub fn simdutf(_: &str) -> [Option<Job>; 2] {
    [None, None]
}
