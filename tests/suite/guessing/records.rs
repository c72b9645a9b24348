//! Records with packed and binary fields are judged by their runs of text.

use legacy_utf::*;

use super::candidates;
use super::languages::texts;
use crate::support::checks::candidates_are_sound;
use crate::support::reference::encode_in;

/// A record for each field of text, with a descriptor word, a packed decimal and an integer. The
/// integers go through all bytes, including both line ends and those that pages leave unassigned.
pub fn records(fields: impl Iterator<Item = Vec<u8>>, padding: u8) -> Vec<u8> {
    let record = |(number, mut text): (u8, Vec<u8>)| {
        text.resize(60, padding);
        let digits = ((number % 10) << 4) | (number / 10 % 10);
        let packed = [0, 0x12, digits, (digits & 0xF0) | 0xC];
        [&[0, 72, 0, 0][..], &text, &packed, &[0, 0, 1, number]].concat()
    };
    (0..=u8::MAX).zip(fields).flat_map(record).collect()
}

fn records_of(page: &'static Encoding, text: &str, padding: u8) -> Vec<u8> {
    let words = Vec::from_iter(text.split(' '));
    let fields = words.windows(3.min(words.len())).map(|words| encode_in(page, &words.join(" ")));
    records(fields.cycle(), padding)
}

#[test]
fn the_text_between_binary_fields_puts_its_page_first() {
    for (page, _, text) in texts() {
        for padding in [0x40, 0] {
            let sample = records_of(page, text, padding);
            let found = candidates(&sample);
            assert_eq!(found.first(), Some(&page), "{found:?} with padding {padding}");
            candidates_are_sound(&sample);
        }
    }
}

#[test]
fn thousands_of_records_with_few_distinct_values_keep_their_page() {
    let values = [
        (IBM1025, "Иванов Петров Сидорова Москва Казань Смирнов Кузнецова"),
        (IBM273, "Müller Köln Schäfer Groß München Weiß"),
    ];
    for (page, values) in values {
        let values = Vec::from_iter(values.split(' '));
        for has_packed_field in [false, true] {
            let mut rng = fastrand::Rng::with_seed(1993);
            let mut sample = Vec::new();
            for key in 0..5000 {
                let [first, second] = [(); 2].map(|()| values[rng.usize(..values.len())]);
                let digits = [(); 3].map(|()| (rng.u8(..10) << 4) | rng.u8(..10));
                let packed = [0, 0, digits[0], digits[1], (digits[2] & 0xF0) | 0xC];
                sample.extend(encode_in(page, &format!("{key:06}{first:20}")));
                sample.extend(packed.iter().filter(|_| has_packed_field));
                sample.extend(encode_in(page, &format!("{second:16}")));
                if [100, 300, 1000, 5000].contains(&(key + 1)) {
                    assert_eq!(
                        candidates(&sample).first(),
                        Some(&page),
                        "{key} {has_packed_field}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_binary_field_selects_no_line_end_and_no_euro_version() {
    let sample = records_of(IBM1025, "Старые ленты хранят письма и карты", 0x40);
    assert!([0x15, 0x25, 0xE1].iter().all(|byte| sample.contains(byte)));
    let found = candidates(&sample);
    assert_eq!(found[0], IBM1025);
    assert!(found.iter().all(|page| [IBM1025, IBM1123].contains(page)), "{found:?}");
}

#[test]
fn zoned_decimals_are_not_taken_for_letters() {
    // The last byte of each amount is `{` in 037, `ä` in 273 and `é` in 297.
    let record = |number: u32| format!("{number:08}Y{:09}{{2014-11-20          ", number * 7919);
    let sample = encode_in(IBM037, &String::from_iter((1..50).map(record)));
    assert_eq!(candidates(&sample)[0], IBM037);
}

#[test]
fn numbers_of_six_digits_or_more_are_in_037() {
    assert_eq!(candidates(b"\xF0\xF0\xF0\xF0\xF1\xF5\xF0\xC0")[0], IBM037);
    let mut rng = fastrand::Rng::with_seed(1959);
    for len in (6..40).chain([250, 5000]) {
        for sign in [0xF0, 0xC0, 0xD0] {
            let zeros = rng.usize(..len);
            let digit = |at| if at < zeros { 0xF0 } else { rng.u8(0xF0..=0xF9) };
            let mut number = Vec::from_iter((0..len).map(digit));
            number[len - 1] &= sign | 0xF;
            assert_eq!(candidates(&number).first(), Some(&IBM037), "{number:02X?}");
        }
    }
}

#[test]
fn the_sign_of_a_zoned_decimal_is_evidence_for_no_page() {
    // Read as letters, some signs would suit another language better than English.
    let mut rng = fastrand::Rng::with_seed(1959);
    for sign in (0xC0..=0xC9).chain(0xD0..=0xD9) {
        for digits in [1, 2, 7] {
            let mut sample = Vec::new();
            for _ in 0..60 {
                for last in [sign, 0xC0] {
                    sample.extend((0..digits).map(|_| rng.u8(0xF0..=0xF9)).chain([last]));
                }
            }
            assert_eq!(candidates(&sample), [IBM037], "{sign:02X} {digits}");
        }
    }
}

#[test]
fn a_binary_counter_does_not_turn_dollars_into_yen_or_letters() {
    let names = ["BAKER", "KELLER", "KIM", "ANNA SMITH", "MARY JONES", "ROBERT MILLER"];
    let mut rng = fastrand::Rng::with_seed(1959);
    for first in [0_u32, 0x0C00, 0x0D00, 0x1C00, 0x2500, 0x0C_0000, 0x0134_0C00] {
        for (count, distinct) in [(50, 3), (300, 6), (1500, 2)] {
            let mut sample = Vec::new();
            for counter in first..first + count {
                let text = format!("{:16}${:03}", names[rng.usize(..distinct)], rng.u16(..1000));
                sample.extend(encode_in(IBM037, &text).into_iter().chain(counter.to_be_bytes()));
            }
            assert_eq!(candidates(&sample).first(), Some(&IBM037), "{first:X} {count}");
        }
    }
}

#[test]
fn binary_fields_without_text_have_no_candidate() {
    assert!(candidates(&records(std::iter::repeat(Vec::new()), 0)).is_empty());
    let doubles =
        Vec::from_iter((1..500).flat_map(|number| f64::from(number).sqrt().to_be_bytes()));
    assert!(candidates(&doubles).is_empty());
    let gradient = Vec::from_iter((0..=u8::MAX).flat_map(|level| [level; 3]).cycle().take(9000));
    assert!(candidates(&gradient).is_empty());
}

#[test]
fn text_with_any_bytes_spliced_in_has_sound_candidates() {
    let mut rng = fastrand::Rng::with_seed(1964);
    for (page, _, text) in texts() {
        for _ in 0..10 {
            let mut sample = encode_in(page, text);
            for _ in 0..rng.usize(1..6) {
                let byte = [rng.u8(..), 0, 0x0E, 0x0F][rng.usize(..4)];
                sample.insert(rng.usize(..=sample.len()), byte);
            }
            candidates_are_sound(&sample);
        }
    }
}

#[test]
fn bytes_of_a_binary_key_that_pass_for_text_are_evidence_for_no_page() {
    // Where a key meets the padding, its first bytes often look like the end of the text.
    let pages = [IBM273, IBM297, IBM870, IBM838];
    for (page, _, text) in texts().into_iter().filter(|(page, ..)| pages.contains(page)) {
        for seed in 0..3 {
            let (mut rng, mut sample) = (fastrand::Rng::with_seed(seed), Vec::new());
            for word in text.split(' ').cycle().take(100) {
                sample.extend(encode_in(page, &format!("{word:40}")));
                sample.extend((0..8).map(|_| rng.u8(..)));
            }
            assert_eq!(candidates(&sample).first(), Some(&page), "seed {seed}");
        }
    }
}

#[test]
fn a_number_with_a_symbol_before_it_is_in_037() {
    // Each of these could pass for UTF-1.
    for number in ["#00091901303402", "$53101318074738A", "#20470337491259{"] {
        assert_eq!(candidates(&encode_in(IBM037, number)).first(), Some(&IBM037), "{number}");
    }
}
