//! Seeded inputs for quickcheck. Uniform bytes would be nearly all errors, so these are built from
//! the ranges and edges at which the codecs change course.

use std::io::ErrorKind;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use legacy_utf::*;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

use super::checks::Act;
use super::drive::Chunking;
use super::pages::{double_byte_numbers, page, single_byte_numbers};
use super::reference;

pub static FORMAT_ENCODINGS: [&Encoding; 5] = [
    &UTF_1_INIT,
    &FSS_UTF_INIT,
    &UTF_EBCDIC_INIT,
    &UTF_EBCDIC_037_INIT,
    &UTF_EBCDIC_SWAP_LF_NL_INIT,
];

pub static PROFILES: [&Encoding; 3] = [&ISO_2022_JP_2_INIT, &ISO_2022_KR_INIT, &COMPOUND_TEXT_INIT];

pub static VARIANTS: [&Encoding; 3] = [&CESU_8_INIT, &MUTF_8_INIT, &UTFE_INIT];

/// The pages with these numbers, and then their `SWAPLFNL` variants.
fn with_variants<'a>(numbers: impl Iterator<Item = &'a str>) -> Vec<&'static Encoding> {
    let numbers = Vec::from_iter(numbers);
    let labels = ["", "-swaplfnl"].map(|end| numbers.iter().map(move |it| format!("ibm{it}{end}")));
    labels.into_iter().flatten().map(|it| Encoding::for_label(it.as_bytes()).unwrap()).collect()
}

/// The single-byte code pages, with both line ends.
pub fn code_pages() -> Vec<&'static Encoding> {
    static PAGES: LazyLock<Vec<&Encoding>> = LazyLock::new(|| with_variants(single_byte_numbers()));
    PAGES.clone()
}

/// The double-byte code pages, with both line ends. This needs the feature `double-byte`.
pub fn double_byte_pages() -> Vec<&'static Encoding> {
    static PAGES: LazyLock<Vec<&Encoding>> = LazyLock::new(|| with_variants(double_byte_numbers()));
    PAGES.clone()
}

/// Where a length, a kernel's tier or validity changes in some format. Each begins a range.
#[rustfmt::skip]
pub const EDGES: [u32; 27] = [
    0, 0x20, 0x80, 0xA0, 0x100, 0x400, 0x800, 0x4000, 0x4016, 0x8000, 0xD800, 0xDC00, 0xE000,
    0xFF00, 0x1_0000, 0x2_0000, 0x3_8E2E, 0x4_0000, 0x10_0000, 0x11_0000, 0x20_0000, 0x40_0000,
    0x100_0000, 0x400_0000, 0x4000_0000, 0x4DB0_0000, 0x8000_0000,
];

/// Emulated CPUs set `THIN_TESTS` when they build, to run every sixteenth case.
pub const THINNING: usize = if option_env!("THIN_TESTS").is_some() { 16 } else { 1 };

/// The seed of every property. It is the same in each run, unless `LEGACY_UTF_SEED` gives another.
pub fn seed() -> u64 {
    let parse = |seed: String| seed.parse().expect("LEGACY_UTF_SEED must be a decimal number");
    std::env::var("LEGACY_UTF_SEED").map_or(0x1993, parse)
}

/// Tries `property` on `cases` inputs, which this thins for an emulated CPU.
pub fn check(cases: usize, property: impl Testable) {
    let cases = (cases / THINNING) as u64;
    assert!(cases > 0, "this property would run no case");
    let seeded = Gen::from_size_and_seed(100, seed());
    QuickCheck::new().rng(seeded).tests(cases).max_tests(u64::MAX).quickcheck(property);
}

/// A number below `limit`, with no leaning to the edges.
pub fn below(g: &mut Gen, limit: usize) -> usize {
    const BYTES: [u8; 256] = {
        let (mut bytes, mut byte) = ([0; 256], 0);
        while byte < 256 {
            bytes[byte] = byte as u8;
            byte += 1;
        }
        bytes
    };
    u32::from_le_bytes([(); 4].map(|()| pick(g, &BYTES))) as usize % limit
}

pub fn pick<T: Copy>(g: &mut Gen, from: &[T]) -> T {
    *g.choose(from).unwrap()
}

pub fn several<T>(
    g: &mut Gen,
    count: RangeInclusive<usize>,
    one: impl Fn(&mut Gen) -> T,
) -> Vec<T> {
    let count = *count.start() + below(g, count.count());
    (0..count).map(|_| one(g)).collect()
}

fn value_in(g: &mut Gen, range: usize) -> u32 {
    let (first, end) = (EDGES[range], EDGES[range + 1]);
    let any = first + below(g, (end - first) as usize) as u32;
    pick(g, &[first, end - 1, any, any, any, any])
}

/// Any 31-bit value.
#[derive(Clone, Copy, Debug)]
pub struct Value(pub u32);

impl Arbitrary for Value {
    fn arbitrary(g: &mut Gen) -> Value {
        let range = below(g, EDGES.len() - 1);
        Value(value_in(g, range))
    }
}

/// Runs that each mix a few ranges, as real text does, so that blocks fall in every tier.
#[derive(Clone, Debug)]
pub struct Text(pub String);

impl Arbitrary for Text {
    fn arbitrary(g: &mut Gen) -> Text {
        let run = |g: &mut Gen| {
            let ranges = several(g, 1..=4, |g| {
                let ranges = [1, below(g, 8), below(g, 14), below(g, 19)];
                pick(g, &ranges)
            });
            several(g, 0..=100, |g| {
                let range = pick(g, &ranges);
                value_in(g, range)
            })
        };
        Text(several(g, 0..=3, run).concat().into_iter().filter_map(char::from_u32).collect())
    }
}

/// UTF-16 with a few lone surrogates.
#[derive(Clone, Debug)]
pub struct Units(pub Vec<u16>);

impl Arbitrary for Units {
    fn arbitrary(g: &mut Gen) -> Units {
        let mut units: Vec<u16> = Text::arbitrary(g).0.encode_utf16().collect();
        for _ in 0..below(g, 3) {
            units.insert(below(g, units.len() + 1), pick(g, &[0xD800, 0xDBFF, 0xDC00, 0xDFFF]));
        }
        Units(units)
    }
}

/// Overwrites, drops or inserts a few bytes, or inserts one of `fragment`'s.
fn damage(g: &mut Gen, bytes: &mut Vec<u8>, fragment: impl Fn(&mut Gen) -> Vec<u8>) {
    for _ in 0..pick(g, &[0, 1, 1, 2, 4, 40]) {
        let anywhere = below(g, bytes.len() + 1);
        let at = pick(g, &[anywhere, anywhere, anywhere, anywhere, 0, bytes.len()]);
        let end = bytes.len().min(at + below(g, 2));
        let new = match below(g, 2) {
            0 => several(g, 0..=2, |g| below(g, 256) as u8),
            _ => fragment(g),
        };
        bytes.splice(at..end, new);
    }
}

fn damaged_format(g: &mut Gen, format: Format) -> Vec<u8> {
    let mut bytes = reference::encode(format, Text::arbitrary(g).0.chars());
    damage(g, &mut bytes, |g| {
        let (high, low, any) = (value_in(g, 10), value_in(g, 11), Value::arbitrary(g).0);
        let values: [&[u32]; 5] = [&[any], &[any], &[high, low], &[high, any], &[0xFEFF]];
        let mut fragment = reference::encode(format, pick(g, &values).iter().copied());
        fragment.truncate(1 + below(g, 2 * fragment.len()));
        fragment
    });
    bytes
}

/// Text in one of the formats, with malformed sequences of every kind.
#[derive(Clone, Debug)]
pub struct Damaged(pub &'static Encoding, pub Vec<u8>);

impl Arbitrary for Damaged {
    fn arbitrary(g: &mut Gen) -> Damaged {
        let encoding = pick(g, &FORMAT_ENCODINGS);
        Damaged(encoding, damaged_format(g, encoding.format().unwrap()))
    }
}

/// Text with runs of characters above U+FFFF, between which stand spaces, U+0000 and other text.
#[derive(Clone, Debug)]
pub struct Astral(pub String);

impl Arbitrary for Astral {
    fn arbitrary(g: &mut Gen) -> Astral {
        let word = |g: &mut Gen| {
            let longest = pick(g, &[1, 6, 40]);
            let letters = several(g, 0..=longest, |g| {
                let range = 14 + below(g, 5);
                char::from_u32(value_in(g, range)).unwrap()
            });
            let other = Text::arbitrary(g).0;
            String::from_iter(letters)
                + pick(g, &[" ", " ", " ", ", ", "\0", "é", "\u{D7FF}", &other])
        };
        Astral(several(g, 0..=6, word).concat())
    }
}

/// Text with surrogate pairs, in a variant or in a format, with malformed sequences of every kind.
#[derive(Clone, Debug)]
pub struct DamagedPairs(pub &'static Encoding, pub Vec<u8>);

impl Arbitrary for DamagedPairs {
    fn arbitrary(g: &mut Gen) -> DamagedPairs {
        let encoding = pick(g, &[CESU_8, MUTF_8, UTFE, UTF_1, UTF_EBCDIC_037]);
        let format = reference::base_format(encoding);
        let mut bytes = reference::encode(format, Astral::arbitrary(g).0.encode_utf16());
        damage(g, &mut bytes, |g| match below(g, 4) {
            0 => pick(g, &[&b"\xC0\x80"[..], b"\xC0"]).to_vec(),
            1 => damaged_format(g, format),
            _ => {
                let range = 9 + below(g, 4);
                reference::encode(format, [value_in(g, range)])
            }
        });
        DamagedPairs(encoding, bytes)
    }
}

/// A code page, and text that it mostly has.
#[derive(Clone, Debug)]
pub struct PageText(pub &'static Encoding, pub Vec<u16>);

impl Arbitrary for PageText {
    fn arbitrary(g: &mut Gen) -> PageText {
        let encoding = pick(g, &code_pages());
        let own = Vec::from_iter(page(encoding).unwrap().repertoire().concat().encode_utf16());
        let run = |g: &mut Gen| match below(g, 12) {
            8.. => several(g, 0..=100, |g| pick(g, &own)),
            0 => Units::arbitrary(g).0.into_iter().take(3).collect(),
            1 | 2 => vec![pick(g, &[0xA4, 0x20AC, 0x20A4, 0x21AC, 0x1AC])],
            3 | 4 => several(g, 0..=100, |g| below(g, 0x80) as u16),
            _ => several(g, 0..=100, |g| below(g, 0x100) as u16),
        };
        PageText(encoding, several(g, 0..=8, run).concat())
    }
}

/// Bytes thick with ISO 2022's functions.
#[derive(Clone, Debug)]
pub struct Iso2022(pub Vec<u8>);

impl Arbitrary for Iso2022 {
    fn arbitrary(g: &mut Gen) -> Iso2022 {
        const ESCAPES: &str = "(B (B (J (I )I $B $B $A $(C $)C $(D $+D $*A $(o $)p $-A -A -L .F /T \
            -Z (0 N O n o ~ } | d %B %B %G %@ %@ %@ %/G %/1 %A %!!A &@ !@ [1m [ c #8 $ ((((( \
            ,A $,A $)G $*H )0 $C $)C $)C -C ";
        let escapes: Vec<&str> = ESCAPES.split(' ').collect();
        let piece = |g: &mut Gen| match below(g, 20) {
            16 => vec![0x1B, b' ', pick(g, b"ABCDJK")],
            17 => {
                let name = pick(g, &["big5-0\x02", "GBK-0\x02", "iso8859-3\x02", "x\x02", "koi8"]);
                let header = [0x1B, b'%', b'/', pick(g, b"125"), 0x80, 0x80 + below(g, 40) as u8];
                [&header[..], name.as_bytes(), pick(g, &[b"\x88\x62", b"\x81\x30"])].concat()
            }
            18..=19 => {
                let syllables = |g: &mut Gen| several(g, 0..=7, |g| 0x30 + below(g, 0x1A) as u8);
                several(g, 1..=90, |g| [&[0x0E], &syllables(g).repeat(2)[..], b"\x0F a"].concat())
                    .concat()
            }
            0..=6 => [b"\x1B", pick(g, &escapes).as_bytes()].concat(),
            7..=8 => vec![pick(g, &[0x0E, 0x0F, 0x8E, 0x8F, 0x9B, 0x0A, 0x20, 0x7F, 0xA0, 0xFF])],
            9..=11 => several(g, 1..=90, |g| 0x21 + below(g, 0x5E) as u8),
            12..=13 => several(g, 1..=90, |g| 0xA1 + below(g, 0x5E) as u8),
            14 => damaged_format(g, Format::Utf1),
            _ => damaged_format(g, Format::FssUtf),
        };
        let mut bytes = several(g, 0..=12, piece).concat();
        damage(g, &mut bytes, |_| vec![0x1B]);
        Iso2022(bytes)
    }
}

pub const WHATWG_LABELS: &str = include_str!("../data/whatwg-labels.txt");

/// A WHATWG encoding's name, and damaged text in it, often after a BOM or part of one.
#[derive(Clone, Debug)]
pub struct Whatwg(pub &'static str, pub Vec<u8>);

impl Arbitrary for Whatwg {
    fn arbitrary(g: &mut Gen) -> Whatwg {
        let any = pick(g, &WHATWG_LABELS.lines().collect::<Vec<_>>());
        let label = pick(
            g,
            &[any, any, any, any, "utf-8", "utf-16le", "utf-16be", "iso-2022-jp", "gb18030"],
        );
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        let text = Text::arbitrary(g).0.chars().take(below(g, 40)).collect::<String>() + "日本語 é";
        let mut bytes = encoding.encode(&text).0.into_owned();
        bytes.truncate(below(g, 2 * bytes.len()));
        damage(g, &mut bytes, |g| {
            pick(g, &[&b"\x1B("[..], b"\x1B$B", b"\xD8\xD8", b"\x81\x30"]).to_vec()
        });
        let starts: [&[u8]; 6] =
            [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF", b"\xEF\xBB", b"\xEF", b"\xFF"];
        let start = several(g, 0..=2, |g| pick(g, &starts)).concat();
        Whatwg(
            if label == "replacement" { label } else { encoding.name() },
            [start, bytes].concat(),
        )
    }
}

fn size(g: &mut Gen) -> usize {
    let limit = pick(g, &[2, 8, 40, 150, 600]);
    below(g, limit)
}

impl Arbitrary for Chunking {
    fn arbitrary(g: &mut Gen) -> Chunking {
        let mut inputs = several(g, 0..=3, size);
        inputs.push(1 + size(g));
        Chunking {
            inputs,
            outputs: several(g, 1..=3, |g| Some(size(g)).filter(|_| below(g, 3) > 0)),
        }
    }
}

/// A script for a flaky reader or writer, and the sizes of its caller's buffers.
#[derive(Clone, Debug)]
pub struct Traffic {
    pub script: Vec<Act>,
    pub sizes: Vec<usize>,
}

impl Arbitrary for Traffic {
    fn arbitrary(g: &mut Gen) -> Traffic {
        let act = |g: &mut Gen| match below(g, 2) {
            0 => Act::Move(1 + size(g)),
            _ => Act::Fail(pick(
                g,
                &[ErrorKind::Interrupted, ErrorKind::WouldBlock, ErrorKind::Other],
            )),
        };
        Traffic { script: several(g, 0..=5, act), sizes: several(g, 1..=3, |g| 1 + size(g)) }
    }
}

/// A reader with any options, and a source in some encoding, which the options may not name.
#[derive(Clone, Debug)]
pub struct Reading(pub DecodeReaderBytesBuilder, pub Vec<u8>);

impl Arbitrary for Reading {
    fn arbitrary(g: &mut Gen) -> Reading {
        let (encoding, bytes) = match below(g, 4) {
            0 => (ISO_2022, [pick(g, &[&b""[..], b"\x1B%B"]), &Iso2022::arbitrary(g).0].concat()),
            1 => {
                let Damaged(encoding, bytes) = Damaged::arbitrary(g);
                let mut start = reference::encode(encoding.format().unwrap(), ['\u{FEFF}']);
                start.truncate(below(g, 8));
                (encoding, [start, bytes].concat())
            }
            _ => {
                let Whatwg(name, bytes) = Whatwg::arbitrary(g);
                (Encoding::for_label(name.as_bytes()).unwrap(), bytes)
            }
        };
        let mut builder = DecodeReaderBytesBuilder::new();
        builder
            .encoding(pick(g, &[None, Some(encoding), Some(encoding)]))
            .utf8_passthru(bool::arbitrary(g))
            .strip_bom(bool::arbitrary(g))
            .bom_override(bool::arbitrary(g))
            .bom_sniffing(bool::arbitrary(g))
            .strict(bool::arbitrary(g))
            .join_surrogate_pairs(bool::arbitrary(g));
        Reading(builder, bytes)
    }
}
