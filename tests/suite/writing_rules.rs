//! The two rules that hold for every encoding with an encoder of its own.
//!
//! 1. What `EncodeWriter` wrote decodes without an error to the text that it accepted.
//! 2. The concatenation of two finished streams decodes to the concatenation of their texts.

use legacy_utf::*;
use quickcheck::{Arbitrary, Gen};

use crate::support::checks::{Flaky, write_skipping, writer_invents_nothing};
use crate::support::inputs::{Text, Traffic, check, pick, several};
use crate::support::repertoire::{DISPUTED, reads_back};

fn writable() -> impl Iterator<Item = &'static Encoding> {
    Encoding::all().filter(|&encoding| encoding != REPLACEMENT)
}

/// Text that changes scripts, and so an encoder's state, at nearly every character.
#[derive(Clone, Debug)]
struct Mixed(String);

impl Arbitrary for Mixed {
    fn arbitrary(g: &mut Gen) -> Mixed {
        let all =
            "aa\\~ \n\0\x1B\x0E\x0F\u{85}é®€¥‾łЖάאبกğあか\u{309A}ｱ〓①一丂们臺가갂æ\u{300}˩˥𠀋😀";
        let all = Vec::from_iter(all.chars().chain(DISPUTED.into_iter().flat_map(<[_; 2]>::from)));
        let mut few = several(g, 2..=6, |g| pick(g, &all));
        few.extend(Text::arbitrary(g).0.chars().take(1));
        Mixed(String::from_iter(several(g, 0..=16, |g| pick(g, &few))))
    }
}

#[test]
fn written_text_reads_back_alone_and_after_another_stream() {
    fn property(Mixed(first): Mixed, Mixed(second): Mixed, Traffic { script, sizes }: Traffic) {
        // The replacement is often unmappable itself, or in a different set from its neighbours.
        let replacement = second.chars().next();
        for encoding in writable() {
            let traffic = (&script[..], &sizes[..]);
            let first = writer_invents_nothing(encoding, replacement, first.as_bytes(), traffic);
            let second = writer_invents_nothing(encoding, None, second.as_bytes(), traffic);
            // The WHATWG standard makes two adjacent escape sequences an error.
            if encoding != ISO_2022_JP {
                reads_back(encoding, &[first.0, second.0].concat(), &(first.1 + &second.1));
            }
        }
    }
    check(240, property as fn(_, _, _));
}

#[test]
fn an_unmappable_character_leaves_no_trace_in_iso_2022_jp() {
    let new = || EncodeWriter::new(Flaky::new(Vec::new(), &[]), ISO_2022_JP);
    for text in ["日本é語", "日本😀\x0E語é", "日é¥é\\", "éa日\x1Ba"] {
        let unmappable = |character| "é😀\x0E\x1B".contains(character);
        for sizes in [[1], [100]] {
            for (writer, replacement) in [(new(), ""), (new().with_replacement('〓'), "〓")] {
                let expected = text.replace(unmappable, replacement);
                let (written, _) = write_skipping(writer, text.as_bytes(), &sizes);
                assert_eq!(written, *encoding_rs::ISO_2022_JP.encode(&expected).0, "{text:?}");
            }
        }
    }
}
