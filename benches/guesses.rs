//! Prints how often `Encoding::candidates` is right, on samples cut from the texts in `BENCH_TEXTS`.
//!
//! A code page, or an encoding of the web, is tried on the texts whose file names end in one of its
//! languages. A sample leaves out what its encoding lacks. `-- --misses` lists the samples that failed.

#[path = "common/texts.rs"]
mod texts;

use legacy_utf::*;

const SAMPLES_PER_TEXT: usize = 60;

/// Each group's encodings, as labels, with their languages. No language means every text.
const UNICODE: [(&str, &str); 3] = [("utf-1", ""), ("fss-utf", ""), ("utf-ebcdic", "")];
const PAGES: [(&str, &str); 8] = [
    ("ibm37 ibm1140", "english portuguese dutch"),
    ("ibm285 ibm1047-swaplfnl", "english"),
    ("ibm273 ibm1141", "german"),
    ("ibm297 ibm1147", "french"),
    ("ibm500 ibm1148", "french german"),
    ("ibm277 ibm278", "danish norwegian swedish finnish"),
    ("ibm280 ibm284", "italian spanish"),
    ("ibm871", "icelandic"),
];
const FOREIGN: [(&str, &str); 13] = [
    ("shift_jis euc-jp", "japanese"),
    ("euc-kr", "korean"),
    ("gbk big5", "chinese"),
    ("windows-1252 iso-8859-15 macintosh", "english french german portuguese"),
    ("windows-1250 iso-8859-2", "czech"),
    ("iso-8859-3", "esperanto"),
    ("windows-1254", "turkish"),
    ("windows-1258", "vietnamese"),
    ("windows-1251 koi8-r ibm866 iso-8859-5", "russian"),
    ("windows-1253 iso-8859-7", "greek"),
    ("windows-1255 iso-8859-8", "hebrew"),
    ("windows-1256 iso-8859-6", "arabic persian"),
    ("windows-874", "thai"),
];

#[derive(Default)]
struct Tally {
    samples: usize,
    alone: usize,
    among: usize,
    only_wrong: usize,
    any: usize,
}

impl Tally {
    /// Returns whether the candidates were as they should be.
    fn count(&mut self, encoding: &'static Encoding, bytes: &[u8]) -> bool {
        let read = |encoding: &'static Encoding| encoding.decode_with_bom_removal(bytes).0;
        let right: Vec<bool> = Encoding::candidates(bytes)
            .map(|candidate| read(candidate) == read(encoding))
            .collect();
        self.samples += 1;
        self.alone += usize::from(right == [true]);
        self.among += usize::from(right.contains(&true));
        self.only_wrong += usize::from(!right.is_empty() && !right.contains(&true));
        self.any += usize::from(!right.is_empty());
        if encoding.as_whatwg().is_some() { right.is_empty() } else { right.contains(&true) }
    }
}

fn measure(group: &[(&str, &str)], texts: &[texts::Text], len: usize, lists_misses: bool) -> Tally {
    let mut tally = Tally::default();
    for (labels, languages) in group {
        for label in labels.split(' ') {
            let encoding = Encoding::for_label(label.as_bytes()).unwrap();
            let is_its_own = |text: &&texts::Text| {
                languages.split(' ').any(|language| text.name.ends_with(language))
            };
            for text in texts.iter().filter(is_its_own) {
                let characters: Vec<char> = text.utf8.chars().collect();
                for window in
                    characters.windows(len).step_by(len.max(characters.len() / SAMPLES_PER_TEXT))
                {
                    let is_mappable =
                        |character: &&char| !encoding.encode(&character.to_string()).2;
                    let sample = String::from_iter(window.iter().filter(is_mappable));
                    let bytes = encoding.encode(&sample).0;
                    if !sample.is_ascii() && !tally.count(encoding, &bytes) && lists_misses {
                        let names =
                            Vec::from_iter(Encoding::candidates(&bytes).map(Encoding::name));
                        eprintln!("{label}, {}: {names:?} for {sample:?}", text.name);
                    }
                }
            }
        }
    }
    tally
}

fn main() {
    // `cargo test --all-targets` runs this too, but only `cargo bench` passes the flag.
    let has_flag = |flag: &str| std::env::args_os().any(|arg| arg == flag);
    if !has_flag("--bench") {
        return;
    }
    let texts = texts::load();
    let groups = [
        ("UTF-1", &UNICODE[..1]),
        ("FSS-UTF", &UNICODE[1..2]),
        ("UTF-EBCDIC", &UNICODE[2..]),
        ("Code pages", &PAGES),
        ("The web's encodings", &FOREIGN),
    ];
    println!(
        "| Samples of | Characters | Samples | The one answer | Among the answers | Only wrong answers | Any answer |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (name, group) in groups {
        for len in [1000, 100] {
            let Tally { samples, alone, among, only_wrong, any } =
                measure(group, &texts, len, has_flag("--misses"));
            let shares = [alone, among, only_wrong, any]
                .map(|count| format!("{:.1}%", 100.0 * count as f64 / samples.max(1) as f64));
            println!("| {name} | {len} | {samples} | {} |", shares.join(" | "));
        }
    }
}
