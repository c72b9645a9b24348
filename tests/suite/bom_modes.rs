//! Every kind of output in every BOM mode, so that no shortcut can go its own way.

use std::panic::{AssertUnwindSafe, catch_unwind};

use legacy_utf::*;

use crate::support::checks::{decodes_as_the_reference, decodes_in_every_mode, plain_decoder};
use crate::support::drive::{self, BOM_MODES, Chunking, Form, OUTPUTS};
use crate::support::fields::fields_of_every_length_decode;
use crate::support::inputs::{Damaged, DamagedPairs, PageText, THINNING, check};
use crate::support::reference;

fn added() -> impl Iterator<Item = &'static Encoding> {
    Encoding::all().filter(|encoding| encoding.as_whatwg().is_none())
}

/// Every start of a BOM or of a signature, from its first byte to the whole of it.
fn starts() -> impl Iterator<Item = &'static [u8]> {
    let signatures: [&[u8]; 5] =
        [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF", b"\xF7\x64\x4C", b"\xDD\x73\x66\x73"];
    signatures.into_iter().flat_map(|whole| (1..=whole.len()).map(|len| &whole[..len]))
}

#[test]
fn the_start_of_a_bom_is_text_if_the_next_chunk_does_not_continue_it() {
    let (mut decoder, mut text) = (IBM037.new_decoder(), String::with_capacity(64));
    assert_eq!(decoder.decode_to_string(b"\xEF", &mut text, false).1, 1);
    assert_eq!(decoder.decode_to_string(b"\xC1", &mut text, true).1, 1);
    assert_eq!(text, "ÕA");

    let is_iso_2022 =
        |encoding| [ISO_2022, ISO_2022_JP_2, ISO_2022_KR, COMPOUND_TEXT].contains(&encoding);
    for encoding in added().step_by(THINNING) {
        for bytes in starts().map(|start| [start, b"\xC1\x41"].concat()) {
            for chunking in Chunking::every(bytes.len()) {
                if is_iso_2022(encoding) {
                    let plain = |bytes: &[u8]| {
                        let decoder = plain_decoder(encoding, false);
                        drive::decode(decoder, bytes, Form::Utf16, &Chunking::finest())
                    };
                    decodes_in_every_mode((encoding, false), plain, &bytes, &chunking);
                } else {
                    decodes_as_the_reference(encoding, false, &bytes, &chunking);
                }
            }
        }
    }
}

#[test]
fn any_stream_decodes_as_the_reference_in_every_mode() {
    fn property(
        (Damaged(format, damaged), DamagedPairs(variant, pairs)): (Damaged, DamagedPairs),
        PageText(page, units): PageText,
        start: u8,
        chunking: Chunking,
    ) {
        let in_page = reference::encode_in(page, &String::from_utf16_lossy(&units));
        let start = starts().nth(usize::from(start % 32)).unwrap_or_default();
        for (encoding, bytes) in [(format, damaged), (variant, pairs), (page, in_page)] {
            decodes_as_the_reference(encoding, false, &[start, &bytes].concat(), &chunking);
        }
    }
    check(200, property as fn(_, _, _, _));
}

#[test]
fn every_way_of_decoding_finishes_the_decoder() {
    for encoding in [UTF_1, UTF_EBCDIC, MUTF_8, IBM037, IBM838, ISO_2022] {
        for (mode, output) in BOM_MODES.into_iter().flat_map(|it| OUTPUTS.map(|to| (it, to))) {
            let [mut reporting, mut replacing] = [(); 2].map(|()| mode.decoder(encoding));
            let ample = Chunking { outputs: vec![Some(100)], ..Chunking::whole() };
            drive::decode(&mut reporting, b"@", output, &ample);
            drive::decode_lossy(&mut replacing, b"@", output, &ample);
            for mut decoder in [reporting, replacing] {
                let more = AssertUnwindSafe(|| drive::decode(&mut decoder, b"@", output, &ample));
                assert!(catch_unwind(more).is_err(), "{encoding:?} {mode:?} {output:?}");
            }
        }
    }
}

#[test]
fn fields_decode_as_the_reference() {
    fields_of_every_length_decode();
}
