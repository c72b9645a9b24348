//! Which characters each encoding can write, and what they read back as. None of this asks the crate.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use legacy_utf::Encoding;

use super::pages::page;

/// The cells in which WHATWG and a national standard differ: WHATWG's character, and the other.
/// Six are in JIS X 0208, and the last two in GB 2312.
pub const DISPUTED: [(char, char); 8] = [
    ('\u{FF5E}', '\u{301C}'),
    ('\u{2225}', '\u{2016}'),
    ('\u{FF0D}', '\u{2212}'),
    ('\u{FFE0}', '¢'),
    ('\u{FFE1}', '£'),
    ('\u{FFE2}', '¬'),
    ('·', '\u{30FB}'),
    ('\u{2014}', '\u{2015}'),
];

/// The characters that encoding_rs reads in these cells of an EUC encoding, each after `prefix`.
fn cells(
    euc: &'static encoding_rs::Encoding,
    prefix: &[u8],
    ranges: &[RangeInclusive<u16>],
) -> Vec<char> {
    let cells =
        ranges.iter().cloned().flatten().filter(|cell| (0x21..=0x7E).contains(&(cell & 0xFF)));
    let character = |cell: u16| {
        let bytes = [prefix, &(cell | 0x8080).to_be_bytes()].concat();
        euc.decode_without_bom_handling_and_without_replacement(&bytes)?.chars().next()
    };
    cells.filter_map(character).filter(|it| !('\u{E000}'..='\u{F8FF}').contains(it)).collect()
}

static KS_X_1001: LazyLock<HashSet<char>> =
    LazyLock::new(|| HashSet::from_iter(cells(encoding_rs::EUC_KR, b"", &[0x2121..=0x7D7E])));

/// RFC 1554's sets, with the rows and cells that their national standards fill.
static JP_2: LazyLock<HashSet<char>> = LazyLock::new(|| {
    #[rustfmt::skip]
    let gb_2312 = [
        0x2121..=0x217E, 0x2231..=0x2262, 0x2265..=0x2658, 0x2721..=0x283A, 0x2845..=0x777E,
    ];
    let right_half = Vec::from_iter(0xA0..=0xFF);
    let greek = encoding_rs::ISO_8859_7.decode(&right_half).0.replace('\u{FFFD}', "");
    let mut all = KS_X_1001.clone();
    all.extend(cells(encoding_rs::EUC_JP, b"", &[0x2121..=0x287E, 0x3021..=0x747E]));
    all.extend(cells(encoding_rs::EUC_JP, b"\x8F", &[0x2121..=0x7E7E]));
    all.extend(cells(encoding_rs::GBK, b"", &gb_2312));
    all.extend(('\u{A0}'..='ÿ').chain(greek.chars()).chain(['‾']));
    all.extend(DISPUTED.map(|(_, national)| national));
    all
});

/// What `character` may read back as, once it is written in `encoding`. Empty if it is unmappable.
pub fn readings(encoding: &'static Encoding, character: char) -> Vec<char> {
    let itself_if = |is_mappable: bool| Vec::from_iter(is_mappable.then_some(character));
    if let Some(page) = page(encoding) {
        return page.reading(&character.to_string()).unwrap_or_default().chars().collect();
    }
    match (encoding.name(), character) {
        ("ISO-2022", _) => itself_if(character != '\x1B'),
        ("ISO-2022-JP-2" | "ISO2022KR" | "COMPOUND_TEXT", ..='\u{9F}') => {
            itself_if(!matches!(character, '\x1B' | '\x0E' | '\x0F' | '\u{80}'..))
        }
        ("ISO2022KR", _) => itself_if(KS_X_1001.contains(&character)),
        ("ISO-2022-JP-2", _) => {
            let in_jis_x_0208 = DISPUTED[..6].iter().find(|cell| cell.1 == character);
            let mut readings = itself_if(JP_2.contains(&character));
            readings.extend(in_jis_x_0208.map(|cell| cell.0));
            readings
        }
        ("COMPOUND_TEXT" | "CESU-8", _) => vec![character],
        (name, _) if name.contains("UTF") => vec![character],
        (name, _) => {
            let (whatwg, text) =
                (encoding_rs::Encoding::for_label(name.as_bytes()).unwrap(), character.to_string());
            match whatwg.encode(&text) {
                (_, _, true) => Vec::new(),
                (bytes, ..) => whatwg.decode_without_bom_handling(&bytes).0.chars().collect(),
            }
        }
    }
}

pub fn is_mappable(encoding: &'static Encoding, character: char) -> bool {
    !readings(encoding, character).is_empty()
}

/// Whether `encoding` has one cell for these two characters. The second may be unmappable alone.
pub fn joins(encoding: &'static Encoding, first: char, second: char) -> bool {
    page(encoding).is_some_and(|page| page.reading(&String::from_iter([first, second])).is_some())
}

/// Asserts that `bytes` decode without an error to `text`, apart from the one-way mappings.
pub fn reads_back(encoding: &'static Encoding, bytes: &[u8], text: &str) {
    let what = format_args!("{encoding:?} wrote {bytes:02X?} for {text:?}");
    let (read, had_errors) = encoding.decode_without_bom_handling(bytes);
    assert!(!had_errors && read.chars().count() == text.chars().count(), "{what}: {read:?}");
    for ((read, written), before) in
        read.chars().zip(text.chars()).zip(['\0'].into_iter().chain(text.chars()))
    {
        let is_joined = read == written && joins(encoding, before, written);
        assert!(
            is_joined || readings(encoding, written).contains(&read),
            "{what}: {read:?} for {written:?}"
        );
    }
}
