//! Every level of this CPU, scalar code included, against the reference codec.

mod pairs;
#[path = "../../../tests/support/mod.rs"]
mod support;

use support::checks::{decodes_to, encodes_as_the_reference, plain_decoder};
use support::drive::{self, Chunking, FORMS};
use support::inputs::*;
use support::pages;
use support::reference::{self, Item};

use super::cpu::level::{Level, for_each_level};
use super::steps::ends::SCALAR_TAIL;
use crate::encoding::Codec;
use crate::format::{Utf8, Utf16, Variant};
use crate::run::Text as _;
use crate::{Encoding, Format};

/// One encoding for each algorithm.
fn algorithms() -> impl Iterator<Item = (&'static Encoding, Format)> {
    FORMAT_ENCODINGS[..3].iter().map(|&encoding| (encoding, encoding.format().unwrap()))
}

/// Asserts that the kernels alone convert all of `text`, so that no mistake hides behind scalar code.
fn kernels_convert(format: Format, text: &str) {
    fn all<A, B: Copy + Default + PartialEq>(
        kernel: impl Fn(&[A], &mut [B]) -> (usize, usize),
        src: &[A],
        expected: &[B],
    ) -> bool {
        let mut dst = vec![B::default(); expected.len()];
        let (read, written) = kernel(src, &mut dst);
        let tail = kernel(&src[read..], &mut dst[written..]);
        read + SCALAR_TAIL >= src.len()
            && (read + tail.0, written + tail.1) == (src.len(), expected.len())
            && dst == expected
    }
    let (form, bytes) = (format.form(), reference::encode(format, text.chars()));
    let (utf8, utf16) = (text.as_bytes(), text.encode_utf16().collect::<Vec<_>>());
    for_each_level(|| {
        let level = Level::current();
        let directions = [
            all(|src, dst| Utf8::decode_bulk(form, src, dst), &bytes, utf8),
            all(|src, dst| Utf16::decode_bulk(form, src, dst), &bytes, &utf16),
            all(|src, dst| Utf8::encode_bulk(form, Variant::Standard, src, dst), utf8, &bytes),
            all(|src, dst| Utf16::encode_bulk(form, Variant::Standard, src, dst), &utf16, &bytes),
        ];
        let has_kernels = !matches!(level, Level::Scalar);
        assert!(
            !has_kernels || directions == [true; 4],
            "{level:?} {format:?} {directions:?} {text:?}"
        );
    });
}

/// CI shows what this prints.
#[test]
fn every_level_of_this_cpu_is_tested() {
    let mut levels = Vec::new();
    for_each_level(|| levels.push(format!("{:?}", Level::current())));
    let names: Vec<&str> = levels.iter().filter_map(|level| level.split('(').next()).collect();
    println!("Vector levels tested: {}", names.join(", "));
    assert_eq!((&*levels[0], names.last()), (&*format!("{:?}", Level::current()), Some(&"Scalar")));
    #[cfg(all(target_arch = "x86_64", not(disable_dispatch_avx2)))]
    assert_eq!(names.contains(&"Avx2"), is_x86_feature_detected!("avx2"));
    #[cfg(emulated_avx512)]
    assert_eq!(names[0], "Avx512");
}

#[test]
fn kernels_convert_every_scalar_value() {
    let all: Vec<char> = ('\0'..=char::MAX).collect();
    for (_, format) in algorithms() {
        for characters in all.chunks(251).step_by(THINNING) {
            kernels_convert(format, &String::from_iter(characters));
        }
    }
}

#[test]
fn kernels_convert_any_valid_text() {
    fn property(Text(text): Text) {
        for encoding in FORMAT_ENCODINGS {
            kernels_convert(encoding.format().unwrap(), &text);
        }
    }
    check(3000, property as fn(_));
}

#[test]
fn every_level_decodes_as_the_reference() {
    fn property(Damaged(encoding, bytes): Damaged, chunking: Chunking) {
        let expected = reference::decode(encoding.format().unwrap(), &bytes, false);
        for_each_level(|| {
            decodes_to(&expected, || plain_decoder(encoding, false), &bytes, &chunking);
            decodes_to(&expected, || plain_decoder(encoding, false), &bytes, &Chunking::whole());
        });
    }
    check(1500, property as fn(_, _));
}

#[test]
fn every_level_encodes_as_the_reference() {
    fn property(Units(units): Units, chunking: Chunking) {
        for (encoding, _) in algorithms() {
            for_each_level(|| encodes_as_the_reference(encoding, &units, &chunking));
        }
    }
    check(1500, property as fn(_, _));
}

#[test]
fn every_level_has_every_cell_of_every_code_page() {
    for page in code_pages() {
        // Each byte also stands alone among ASCII, which takes another path.
        let spaced = (0..=u8::MAX).flat_map(|byte| [byte].into_iter().chain([0x40; 66]));
        let bytes: Vec<u8> = (0..=u8::MAX).chain(spaced).collect();
        let items = reference::decode_in(page, &bytes, false);
        let text = reference::lossy(&items).replace(char::REPLACEMENT_CHARACTER, "");
        let (units, encoded) =
            (Vec::from_iter(text.encode_utf16()), reference::encode_in(page, &text));
        // Only an unassigned byte, or a second byte for a character, is not written back.
        assert!(encoded == bytes || pages::page(page).unwrap().repertoire().len() < 256);
        for_each_level(|| {
            decodes_to(&items, || plain_decoder(page, false), &bytes, &Chunking::whole());
            for form in FORMS {
                assert_eq!(
                    drive::encode(page.new_encoder(), &units, form, &Chunking::whole()),
                    encoded
                );
            }
        });
    }
}

#[test]
fn the_kernels_alone_convert_every_page_that_has_ascii() {
    for page in code_pages() {
        let text = pages::page(page).unwrap().repertoire().concat();
        let Codec::Stateless(form, _) = page.codec else { panic!("{page:?} has state") };
        if !('\0'..='\x7F').all(|ascii| text.contains(ascii)) {
            continue;
        }
        // The kernels may leave the last few characters.
        let padded = text.clone() + &" ".repeat(SCALAR_TAIL);
        let bytes = reference::encode_in(page, &padded);
        for_each_level(|| {
            let mut dst = vec![0; padded.len()];
            if !matches!(Level::current(), Level::Scalar) {
                let (_, len) = Utf8::decode_bulk(form, &bytes, &mut dst);
                assert!(dst[..len].starts_with(text.as_bytes()), "{page:?}");
                let (read, len) =
                    Utf8::encode_bulk(form, Variant::Standard, padded.as_bytes(), &mut dst);
                assert!(read >= text.len() && bytes.starts_with(&dst[..len]), "{page:?}");
            }
        });
    }
}

#[test]
fn every_level_converts_code_pages_as_the_reference() {
    fn property(PageText(page, units): PageText, noise: Vec<(u16, u8)>, chunking: Chunking) {
        let mut bytes = reference::encode_in(page, &String::from_utf16_lossy(&units));
        for (at, byte) in noise.into_iter().take(3) {
            bytes.insert(usize::from(at) % (bytes.len() + 1), byte);
        }
        let items = reference::decode_in(page, &bytes, false);
        for chunking in [&chunking, &Chunking::whole()] {
            for_each_level(|| {
                encodes_as_the_reference(page, &units, chunking);
                decodes_to(&items, || plain_decoder(page, false), &bytes, chunking);
            });
        }
    }
    check(600, property as fn(_, _, _));
}

#[test]
fn every_level_decodes_fields_of_every_length() {
    for_each_level(support::fields::fields_of_every_length_decode);
}

#[cfg(feature = "double-byte")]
#[test]
fn every_level_has_every_single_byte_of_every_double_byte_page() {
    for page in double_byte_pages().into_iter().step_by(THINNING.min(5)) {
        // Each byte follows another number of spaces, in a run that starts at a shift.
        let run =
            |byte: u8| [&[0x0F][..], &[0x40; 70][usize::from(byte % 71)..], &[byte, 0x40]].concat();
        let bytes = Vec::from_iter((0..=u8::MAX).flat_map(run));
        let items = reference::decode_in(page, &bytes, false);
        for room in [None, Some(100)] {
            let chunking = Chunking { outputs: vec![room], ..Chunking::whole() };
            for_each_level(|| decodes_to(&items, || plain_decoder(page, false), &bytes, &chunking));
        }
    }
}

#[test]
fn every_level_finds_a_byte_and_the_end_of_a_set_at_every_position() {
    for sought in (0..=u8::MAX).step_by(THINNING / 2 + 1) {
        let set = crate::run::ByteSet::of(|byte| byte != sought);
        let others = Vec::from_iter((0..=u8::MAX).filter(|&byte| byte != sought));
        for at in 0..=others.len() {
            let bytes = [&others[..at], &[sought], &others[at..]].concat();
            for_each_level(|| {
                assert_eq!(
                    (crate::run::len_before_byte(&bytes, sought), set.len_in(&bytes)),
                    (at, at)
                );
                assert_eq!(set.len_in(&others[..at]), at);
            });
        }
    }
}

/// A character of each length and tier.
const BACKGROUNDS: [char; 6] = ['a', 'é', 'Ж', 'あ', '語', '😀'];

/// Text of `len` units in which every character but a few at the start is `background`.
fn padding(background: char, width: usize, len: usize) -> String {
    "-".repeat(len % width) + &background.to_string().repeat(len / width)
}

/// Sequences that are no characters: truncated, stray, overlong, surrogates, and beyond Unicode.
fn malformed_sequences(format: Format) -> Vec<Vec<u8>> {
    let is_clean =
        |bytes: &Vec<u8>| matches!(reference::decode(format, bytes, false)[..], [Item::Char(_)]);
    let mut all = Vec::new();
    for value in EDGES[..EDGES.len() - 1].iter().copied() {
        let whole = reference::encode(format, [value]);
        all.extend((1..=whole.len()).map(|len| whole[..len].to_vec()));
        all.push(whole[1..].to_vec());
        // One less in the first or the second byte of a least value is overlong.
        for at in 0..whole.len().min(2) {
            let map = reference::byte_map(format);
            let unmapped = map.iter().position(|&byte| byte == whole[at]).unwrap();
            all.push([&whole[..at], &[map[unmapped.saturating_sub(1)]], &whole[at + 1..]].concat());
        }
    }
    all.sort();
    all.dedup();
    all.retain(|bytes| !is_clean(bytes));
    all
}

#[test]
fn malformed_sequences_are_found_at_every_position_of_a_block() {
    for (encoding, format) in algorithms() {
        for background in BACKGROUNDS {
            let width = reference::encode(format, [background]).len();
            for malformed in malformed_sequences(format).into_iter().step_by(THINNING) {
                let after = reference::encode(format, padding(background, width, 70).chars());
                let tail = [malformed, after].concat();
                let tail_items = reference::decode(format, &tail, false);
                for position in 0..=70 {
                    let before = padding(background, width, position);
                    let bytes = [&reference::encode(format, before.chars()), &tail[..]].concat();
                    let moved = tail_items.iter().map(|&item| match item {
                        Item::Error { at, len } => Item::Error { at: at + position, len },
                        character => character,
                    });
                    let expected: Vec<Item> = before.chars().map(Item::Char).chain(moved).collect();
                    let new = || plain_decoder(encoding, false);
                    for_each_level(|| decodes_to(&expected, new, &bytes, &Chunking::whole()));
                }
            }
        }
    }
}

#[test]
fn lone_surrogates_are_found_at_every_position_of_a_block() {
    for (encoding, _) in algorithms() {
        for background in BACKGROUNDS {
            for (position, lone) in (0..=70).flat_map(|at| [(at, 0xD800), (at, 0xDFFF)]) {
                let pad = |len| padding(background, background.len_utf16(), len);
                let (before, after) = (pad(position), pad(position % 3 * 35));
                let units = before.encode_utf16().chain([lone]).chain(after.encode_utf16());
                let units: Vec<u16> = units.collect();
                for_each_level(|| encodes_as_the_reference(encoding, &units, &Chunking::whole()));
            }
        }
    }
}
