//! Makes records that mix text with the numeric fields of COBOL, in a random layout.

use std::ops::RangeInclusive;

use fastrand::Rng;
use legacy_utf::Encoding;

enum Field {
    Text {
        width: usize,
        padding: u8,
    },
    Zoned {
        digits: usize,
    },
    Packed {
        len: usize,
    },
    Integer {
        len: usize,
    },
    /// A floating-point number or a timestamp.
    Noise,
}

/// So many records with `words` in their text fields, and the bytes of those fields alone.
pub fn make(
    page: &'static Encoding,
    words: &[&str],
    count: RangeInclusive<usize>,
    rng: &mut Rng,
) -> (Vec<u8>, Vec<u8>) {
    let padding = if rng.u8(..4) == 0 { 0 } else { 0x40 };
    let mut layout = Vec::from_iter(
        (0..rng.usize(1..=3)).map(|_| Field::Text { width: rng.usize(12..=40), padding }),
    );
    layout.push(Field::Packed { len: rng.usize(2..=8) });
    layout.extend((0..rng.usize(1..=6)).map(|_| match rng.u8(..8) {
        0 | 1 => Field::Zoned { digits: rng.usize(3..=11) },
        2..=4 => Field::Packed { len: rng.usize(2..=8) },
        5 | 6 => Field::Integer { len: 2 << rng.u8(..3) },
        _ => Field::Noise,
    }));
    rng.shuffle(&mut layout);

    let has_descriptors = rng.u8(..3) == 0;
    let mut words = words.iter().copied().cycle().skip(rng.usize(..words.len()));
    let (mut file, mut text) = (Vec::new(), Vec::new());
    for _ in 0..rng.usize(count) {
        let mut record = Vec::new();
        for field in &layout {
            let bytes = field.fill(page, &mut words, rng);
            if matches!(field, Field::Text { .. }) {
                text.extend(&bytes);
            }
            record.extend(bytes);
        }
        if has_descriptors {
            file.extend(((record.len() as u32 + 4) << 16).to_be_bytes());
        }
        file.extend(record);
    }
    (file, text)
}

impl Field {
    fn fill<'a>(
        &self,
        page: &'static Encoding,
        words: impl Iterator<Item = &'a str>,
        rng: &mut Rng,
    ) -> Vec<u8> {
        // Half of the numbers fill their field, and the others have leading zeros.
        let mut number = |len: usize, base: u16| {
            let zeros = if rng.bool() { 0 } else { rng.usize(..len) };
            Vec::from_iter((0..len).map(|at| if at < zeros { 0 } else { rng.u16(..base) as u8 }))
        };
        match *self {
            Field::Text { width, padding } => {
                let mut text = Vec::from_iter(words.take(rng.usize(1..=5))).join(" ");
                while page.encode(&text).0.len() > width {
                    text.pop();
                }
                let mut bytes = page.encode(&text).0.into_owned();
                bytes.resize(width, padding);
                bytes
            }
            Field::Zoned { digits } => {
                let mut bytes = Vec::from_iter(number(digits, 10).iter().map(|digit| 0xF0 | digit));
                bytes[digits - 1] &= [0xCF, 0xDF, 0xFF][rng.usize(..3)];
                bytes
            }
            Field::Packed { len } => {
                let mut halves = number(2 * len - 1, 10);
                halves.push([0xC, 0xC, 0xD, 0xF][rng.usize(..4)]);
                halves.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()
            }
            Field::Integer { len } => number(len, 256),
            Field::Noise => (0..8).map(|_| rng.u8(..)).collect(),
        }
    }
}
