//! How long `Encoding::candidates` takes.

use std::hint::black_box;
use std::time::Instant;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use legacy_utf::{Encoding, IBM037, IBM273, UTF_1, UTF_8, UTF_EBCDIC};

use crate::groups::{self, Group};
use crate::samples::mappable;
use crate::texts::Text;

const SAMPLES_PER_TEXT: usize = 16;
const RUNS: usize = 9;

fn ours(sample: &[u8]) {
    black_box(Encoding::candidates(black_box(sample)).count());
}

fn chardetng(sample: &[u8]) {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Allow);
    detector.feed(black_box(sample), false);
    black_box(detector.guess(None, Utf8Detection::Allow));
}

/// The seconds that each detector takes for a sample, in the best of its runs. They take turns.
fn race<const N: usize>(detectors: [fn(&[u8]); N], samples: &[Vec<u8>]) -> [f64; N] {
    let mut best = [f64::MAX; N];
    for _ in 0..RUNS {
        for (best, detect) in best.iter_mut().zip(detectors) {
            let start = Instant::now();
            samples.iter().for_each(|sample| detect(sample));
            *best = best.min(start.elapsed().as_secs_f64() / samples.len() as f64);
        }
    }
    best
}

/// Samples of `len` bytes from all over `text`. Each starts with a whole character.
fn samples(encoding: &'static Encoding, text: &str, len: usize) -> Vec<Vec<u8>> {
    let text = Vec::from_iter(text.chars());
    let sample = |index| {
        let start = index * text.len() / SAMPLES_PER_TEXT;
        let window = String::from_iter(text.iter().cycle().skip(start).take(len));
        encoding.encode(&window).0[..len].to_vec()
    };
    (0..SAMPLES_PER_TEXT).map(sample).collect()
}

/// Prints the geometric means over the texts of `group`.
fn print_row(name: &str, group: Group, len: usize, texts: &[Text]) {
    // In a Unicode format, text without multi-byte characters is no different from ASCII or a page.
    let is_english = |origin: &str| origin.ends_with("english") || origin.ends_with("latin");
    let pairs = mappable(group, texts)
        .filter(|(encoding, origin, _)| *encoding == IBM037 || !is_english(origin));
    let times =
        pairs.map(|(encoding, _, text)| race([ours, chardetng], &samples(encoding, &text, len)));
    let times = Vec::from_iter(times);
    if !times.is_empty() {
        let mean = |at: usize| {
            (times.iter().map(|it| it[at].ln()).sum::<f64>() / times.len() as f64).exp()
        };
        println!(
            "| {} KiB of {name} | {:.1} | {:.2} |",
            len / 1024,
            1e6 * mean(0),
            mean(1) / mean(0)
        );
    }
}

pub fn print(texts: &[Text]) {
    println!("\n| Time for | Microseconds | Speed against chardetng |\n|---|---|---|");
    for len in [1024, 8192] {
        print_row("IBM037", groups::IBM037, len, texts);
        for (encoding, group) in
            [(UTF_EBCDIC, groups::UTF_EBCDIC), (UTF_1, groups::UTF_1), (UTF_8, groups::UTF_8)]
        {
            print_row(&format!("non-English {}", encoding.name()), group, len, texts);
        }
    }

    println!("\n| Time for 1 MiB of | Milliseconds |\n|---|---|");
    for (encoding, language) in
        [(IBM037, "english"), (IBM273, "german"), (UTF_EBCDIC, "russian"), (UTF_1, "russian")]
    {
        let Some(text) = texts.iter().find(|text| text.name.ends_with(language)) else { continue };
        let bytes = encoding.encode(&text.utf8).0.iter().copied().cycle().take(1 << 20).collect();
        let [best] = race([ours], &[bytes]);
        println!("| {} in {} | {:.1} |", text.name, encoding.name(), 1000.0 * best);
    }
}
