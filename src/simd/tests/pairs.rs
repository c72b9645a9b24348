//! Surrogate pairs, at every level.

use super::*;

#[test]
fn every_level_joins_pairs_as_the_reference() {
    fn property(DamagedPairs(encoding, bytes): DamagedPairs, chunking: Chunking) {
        let expected = reference::decode_in(encoding, &bytes, true);
        for chunking in [chunking, Chunking::whole()] {
            for_each_level(|| {
                decodes_to(&expected, || plain_decoder(encoding, true), &bytes, &chunking)
            });
        }
    }
    check(1000, property as fn(_, _));
}

#[test]
fn the_kernel_joins_every_pair() {
    let text: String = ('\u{10000}'..=char::MAX).step_by(THINNING).collect();
    let units: Vec<u16> = text.encode_utf16().collect();
    for (_, format) in algorithms() {
        // What follows is no pair, and lets the last block be loaded.
        let pairs = reference::encode(format, units.iter().copied());
        let bytes = [&pairs[..], &[0; 256]].concat();
        for_each_level(|| {
            if !matches!(Level::current(), Level::Scalar) {
                let (mut utf8, mut utf16) = (vec![0; bytes.len()], vec![0; bytes.len()]);
                assert_eq!(
                    Utf8::join_bulk(format.form(), &bytes, &mut utf8),
                    (pairs.len(), text.len())
                );
                assert_eq!(
                    Utf16::join_bulk(format.form(), &bytes, &mut utf16),
                    (pairs.len(), units.len())
                );
                assert!(utf8.starts_with(text.as_bytes()) && utf16.starts_with(&units));
            }
        });
    }
}

#[test]
fn every_level_writes_the_variants_as_the_reference() {
    fn property(Units(units): Units, Astral(text): Astral, padding: u8, chunking: Chunking) {
        let padded = "a".repeat(2 * usize::from(padding)) + &text;
        let units: Vec<u16> = padded.encode_utf16().chain(units).collect();
        for encoding in VARIANTS {
            for chunking in [&chunking, &Chunking::whole()] {
                for_each_level(|| encodes_as_the_reference(encoding, &units, chunking));
            }
        }
    }
    check(300, property as fn(_, _, _, _));
}

/// Every format that has a kernel for text that mixes pairs with other characters.
fn mixing_formats() -> impl Iterator<Item = Format> {
    FORMAT_ENCODINGS[1..].iter().map(|encoding| encoding.format().unwrap())
}

/// Words of one to three of `letters`, with a character of each length in turn between them.
fn mixed_text(mut letters: impl Iterator<Item = char>) -> String {
    let mut text = String::new();
    for (word, &between) in BACKGROUNDS[..5].iter().cycle().enumerate() {
        let Some(first) = letters.next() else { break };
        text.extend([first].into_iter().chain(letters.by_ref().take(word % 3)).chain([between]));
    }
    text
}

#[test]
fn the_kernels_alone_join_every_pair_among_other_characters() {
    for format in mixing_formats() {
        let last = if format == Format::FssUtf { char::MAX } else { '\u{3FFFF}' };
        let text = mixed_text(('\u{10000}'..=last).step_by(THINNING));
        let units: Vec<u16> = text.encode_utf16().collect();
        // The NULs let the last block be loaded.
        let bytes = reference::encode(format, units.iter().copied().chain([0; 256]));
        for_each_level(|| {
            if !matches!(Level::current(), Level::Scalar) {
                let (mut utf8, mut utf16) = (vec![0; bytes.len()], vec![0; bytes.len()]);
                let (read, written) = Utf8::join_mixed(format.form(), &bytes, &mut utf8);
                assert!(utf8[..written].starts_with(text.as_bytes()), "{format:?}");
                assert_eq!(bytes.len() - read, text.len() + 256 - written, "{format:?}");
                let (read, written) = Utf16::join_mixed(format.form(), &bytes, &mut utf16);
                assert!(utf16[..written].starts_with(&units), "{format:?}");
                assert_eq!(bytes.len() - read, units.len() + 256 - written, "{format:?}");
            }
        });
    }
}

#[test]
fn anything_may_interrupt_mixed_text_at_any_byte() {
    let units = Vec::from_iter(mixed_text(('\u{1E900}'..).step_by(251).take(90)).encode_utf16());
    for encoding in [crate::MUTF_8, crate::UTFE] {
        let format = reference::base_format(encoding);
        let bytes = reference::encode(format, units.iter().copied());
        let [high, low] = [0xD83D_u32, 0xDE00].map(|unit| reference::encode(format, [unit]));
        let interruptions = [
            high[..2].to_vec(),
            low[1..].to_vec(),
            high,
            low,
            b"\xC0\x80".to_vec(),
            reference::encode(format, "\u{40000}\u{10FFFF}".encode_utf16()),
            reference::encode(format, ['😀']),
        ];
        // The first chunk ends within these bytes at every level.
        for at in (0..560).step_by(THINNING / 2 + 1) {
            // They go in before a byte and in place of it, by turns.
            for (index, inserted) in interruptions.iter().enumerate() {
                let damaged = [&bytes[..at], inserted, &bytes[at + (at + index) % 2..]].concat();
                let expected = reference::decode_in(encoding, &damaged, true);
                let new = || plain_decoder(encoding, true);
                for_each_level(|| decodes_to(&expected, new, &damaged, &Chunking::whole()));
            }
        }
    }
}

#[test]
fn mixed_text_fills_an_output_of_any_size() {
    let text = mixed_text(('\u{20000}'..).step_by(67).take(1500));
    let expected = Vec::from_iter(text.chars().map(Item::Char));
    for encoding in [crate::CESU_8, crate::UTFE] {
        let bytes = reference::encode_in(encoding, &text);
        for room in (0..300).chain((300..9000).step_by(97)).step_by(THINNING) {
            let chunking = Chunking { inputs: vec![usize::MAX], outputs: vec![Some(room)] };
            let new = || plain_decoder(encoding, true);
            for_each_level(|| decodes_to(&expected, new, &bytes, &chunking));
        }
    }
}

#[test]
fn every_level_decodes_long_mixed_text_as_the_reference() {
    fn property(
        DamagedPairs(encoding, damaged): DamagedPairs,
        (before, at, byte): (u16, u16, u8),
        chunking: Chunking,
    ) {
        let text = mixed_text(('\u{10000}'..).step_by(97).take(usize::from(before % 1500)));
        let valid = reference::encode(reference::base_format(encoding), text.encode_utf16());
        let mut bytes = [&valid[..], &damaged, &valid].concat();
        if let Some(slot) = bytes.get_mut(usize::from(at) % (valid.len() + 1)) {
            *slot = byte;
        }
        let expected = reference::decode_in(encoding, &bytes, true);
        for chunking in [chunking, Chunking::whole()] {
            for_each_level(|| {
                decodes_to(&expected, || plain_decoder(encoding, true), &bytes, &chunking)
            });
        }
    }
    check(100, property as fn(_, _, _));
}

#[test]
fn the_kernels_alone_split_every_pair_among_other_characters() {
    let text = mixed_text(('\u{10000}'..=char::MAX).step_by(THINNING));
    // The spaces let the last pairs be checked.
    let units = Vec::from_iter(text.encode_utf16().chain([0x20; 128]));
    for encoding in VARIANTS {
        let Codec::Stateless(form, variant) = encoding.codec else { panic!("it has state") };
        let expected = reference::encode_in(encoding, &text);
        for_each_level(|| {
            let mut dst = vec![0; 4 * units.len()];
            let (_, written) = Utf16::split_bulk(form, variant, &units, &mut dst);
            assert!(
                matches!(Level::current(), Level::Scalar) || dst[..written].starts_with(&expected)
            );
        });
    }
}

#[test]
fn anything_may_interrupt_long_runs_of_pairs_that_are_written() {
    let units = Vec::from_iter(mixed_text(('\u{1E900}'..).step_by(251).take(500)).encode_utf16());
    for (encoding, inserted) in
        VARIANTS.into_iter().flat_map(|it| [0, 0xD800, 0xDC00].map(|unit| (it, unit)))
    {
        for at in (0..400).step_by(THINNING + 2) {
            let units = [&units[..at], &[inserted], &units[at..]].concat();
            let narrow = Chunking { inputs: vec![usize::MAX], outputs: vec![Some(600 + at)] };
            for chunking in [narrow, Chunking::whole()] {
                for_each_level(|| encodes_as_the_reference(encoding, &units, &chunking));
            }
        }
    }
}
