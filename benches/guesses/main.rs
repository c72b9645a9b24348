//! Prints how often `Encoding::candidates` and a guessing reader are right, and how long the former
//! takes.
//!
//! The samples come from the texts in the folder `BENCH_TEXTS`, and the files in `BENCH_BINARIES`.
//! An encoding is tried on the texts whose file names end in one of its languages, which
//! `groups.rs` lists. `-- --misses` also lists the samples whose first candidate is wrong,
//! `-- --rates` leaves out the times, and any other argument selects the rows whose names contain
//! it. `.ci/detection-rates` fetches texts, runs this on them, and compares with `rates.md`.

mod dirt;
mod groups;
mod late;
mod records;
mod samples;
#[path = "../common/texts.rs"]
mod texts;
mod times;

use legacy_utf::*;

use self::samples::{
    Sample, of_binaries, of_missing_pages, of_records, of_repetitive_records, of_text,
};
use self::texts::Text;

fn has_flag(flag: &str) -> bool {
    std::env::args().any(|argument| argument == flag)
}

fn is_selected(row: &str) -> bool {
    let filters = Vec::from_iter(std::env::args().skip(1).filter(|it| !it.starts_with("--")));
    filters.is_empty() || filters.iter().any(|filter| row.contains(filter))
}

/// For each candidate, whether it is right. Where there should be none, none is one right answer.
fn verdicts(sample: &Sample) -> Vec<bool> {
    let is_right = |candidate: &'static Encoding| {
        sample.truth.as_ref().is_some_and(|(encoding, text)| {
            candidate.decode_with_bom_removal(text).0 == encoding.decode_with_bom_removal(text).0
        })
    };
    let verdicts = Vec::from_iter(Encoding::candidates(&sample.bytes).map(is_right));
    if verdicts.is_empty() && sample.truth.is_none() { vec![true] } else { verdicts }
}

fn list_miss(sample: &Sample) {
    let names = Vec::from_iter(Encoding::candidates(&sample.bytes).map(Encoding::name));
    let text = sample.truth.as_ref().map(|(encoding, text)| encoding.decode(text).0);
    eprintln!("{}: {names:?} for {:?}", sample.origin, text.unwrap_or_default());
}

fn print_row(name: &str, samples: impl FnOnce() -> Vec<Sample>) {
    let samples = if is_selected(name) { samples() } else { Vec::new() };
    let mut counts = [0; 4];
    for sample in &samples {
        let right = verdicts(sample);
        let (is_first, is_among) = (right.first() == Some(&true), right.contains(&true));
        let outcomes = [is_first, right == [true], is_among, !right.is_empty() && !is_among];
        counts.iter_mut().zip(outcomes).for_each(|(count, holds)| *count += usize::from(holds));
        if has_flag("--misses") && !is_first {
            list_miss(sample);
        }
    }
    if !samples.is_empty() {
        print_shares(name, samples.len(), counts);
    }
}

fn print_shares(name: &str, total: usize, counts: [usize; 4]) {
    let shares = counts.map(|count| format!("{:.1}%", 100.0 * count as f64 / total as f64));
    println!("| {name} | {total} | {} |", shares.join(" | "));
}

fn print_rates(texts: &[Text]) {
    let upper = |text: &Text| Text { name: text.name.clone(), utf8: text.utf8.to_uppercase() };
    let upper_case = Vec::from_iter(texts.iter().map(upper));
    println!(
        "| Samples of | Samples | First is right | Only candidate | Among them | Only wrong ones |"
    );
    println!("|---|---|---|---|---|---|");
    for (name, group, texts, lengths) in [
        ("Single-byte pages", groups::SINGLE_BYTE, texts, [1000, 100]),
        ("Single-byte pages in upper case", groups::SINGLE_BYTE, &upper_case, [1000, 100]),
        ("Double-byte pages", groups::DOUBLE_BYTE, texts, [300, 30]),
        ("UTF-1", groups::UTF_1, texts, [1000, 100]),
        ("FSS-UTF", groups::FSS_UTF, texts, [1000, 100]),
        ("UTF-EBCDIC", groups::UTF_EBCDIC, texts, [1000, 100]),
        ("WHATWG legacy encodings", groups::WHATWG, texts, [1000, 100]),
    ] {
        for len in lengths {
            print_row(&format!("{name}, {len} characters"), || of_text(group, texts, len));
        }
    }
    print_row("Records", || of_records(groups::SINGLE_BYTE, texts));
    print_row("Records in upper case", || of_records(groups::SINGLE_BYTE, &upper_case));
    print_row("Records in double-byte pages", || of_records(groups::DOUBLE_BYTE, texts));
    print_row("Repetitive records", || of_repetitive_records(groups::SINGLE_BYTE, texts));
    for len in [1000, 100] {
        let name = format!("Pages that the crate does not have, {len} characters");
        print_row(&name, || of_missing_pages(groups::MISSING_PAGES, texts, len));
    }
    for len in [65536, 1000] {
        print_row(&format!("Binary files, {len} bytes"), || of_binaries(len));
    }
    for (kind, dirt) in dirt::KINDS {
        for (name, group, is_multi_byte) in [
            ("UTF-1", groups::UTF_1, true),
            ("UTF-EBCDIC", groups::UTF_EBCDIC, true),
            ("UTF-8", groups::UTF_8, true),
            ("double-byte pages", groups::DOUBLE_BYTE, true),
            ("single-byte pages", groups::SINGLE_BYTE, false),
            ("WHATWG legacy encodings", groups::WHATWG, false),
        ] {
            if is_multi_byte || matches!(dirt, dirt::Dirt::Controls(_)) {
                print_row(&format!("{kind}, {name}"), || dirt::samples(group, texts, dirt));
            }
        }
    }
}

fn main() {
    // `cargo test --all-targets` runs this too, but only `cargo bench` passes the flag.
    if has_flag("--bench") {
        let texts = texts::load();
        print_rates(&texts);
        late::print_rates(&texts);
        if is_selected("Time") && !has_flag("--rates") {
            times::print(&texts);
        }
    }
}
