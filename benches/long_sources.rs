//! Prints what a guess that stays open and seeking cost on long sources. It needs 1.2 GB of memory.

#[path = "common/texts.rs"]
mod texts;

use std::hint::black_box;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::time::Instant;

use legacy_utf::*;

const MB: usize = 1_000_000;
const SEEKS: u32 = 2000;

/// Counts the bytes that are read from a source.
struct Counted<'a>(Cursor<&'a [u8]>, u64);

impl Read for Counted<'_> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.0.read(buf).inspect(|&len| self.1 += len as u64)
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        self.0.seek(from)
    }
}

/// At least `len` bytes of `text`, again and again.
fn repeated(encoding: &'static Encoding, text: &str, len: usize) -> Vec<u8> {
    let mut writer = EncodeWriter::new(Vec::new(), encoding).with_replacement('?');
    writer.write_str(text).unwrap();
    let bytes = writer.finish().unwrap();
    bytes.repeat(len.div_ceil(bytes.len()))
}

fn named(encoding: &'static Encoding) -> DecodeReaderBytesBuilder {
    DecodeReaderBytesBuilder::new().encoding(Some(encoding)).clone()
}

fn print_guessing(name: &str, encoding: &'static Encoding, text: &str) {
    let (bytes, mut buffer) = (repeated(encoding, text, 100 * MB), vec![0; 64 * 1024]);
    let mut time = |builder: &DecodeReaderBytesBuilder| {
        let (start, mut reader) = (Instant::now(), builder.build(&*bytes));
        while reader.read(black_box(&mut buffer)).unwrap() > 0 {}
        start.elapsed().as_secs_f64()
    };
    let guessing = DecodeReaderBytesBuilder::new().guess(true).clone();
    let runs = (0..7).map(|_| (time(&named(encoding)), time(&guessing)));
    let (told, guessed) = runs.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1))).unwrap();
    println!("| {name} in {} | {:.2} |", encoding.name(), told / guessed);
}

fn print_seeking(encoding: &'static Encoding, text: &str, megabytes: usize) {
    let bytes = repeated(encoding, text, megabytes * MB);
    let mut reader = named(encoding).build(Counted(Cursor::new(&bytes), 0));
    let mut len = 0;
    let index = allocation_counter::measure(|| len = reader.seek(SeekFrom::End(0)).unwrap());
    let (start, read_before, mut rng) = (Instant::now(), reader.get_ref().1, texts::random());
    for _ in 0..SEEKS {
        reader.seek(SeekFrom::Start(rng.u64(..len - 100))).unwrap();
        reader.read_exact(black_box(&mut [0; 100])).unwrap();
    }
    println!(
        "| {megabytes} MB of {} | {:.0} | {} | {:.2}% |",
        encoding.name(),
        (start.elapsed() / SEEKS).as_secs_f64() * 1e6,
        (reader.get_ref().1 - read_before) / u64::from(SEEKS) / 1024,
        100.0 * index.bytes_current as f64 / bytes.len() as f64,
    );
}

fn main() {
    // `cargo test --all-targets` runs this too, but only `cargo bench` passes the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let texts = texts::load();
    let in_language =
        |language| &texts.iter().rfind(|it| it.name.ends_with(language)).unwrap().utf8;
    let english = in_language("english");

    println!("| Guessing on 100 MB | × a reader that is told |\n|---|---|");
    let is_plain = |it: char| it.is_ascii_alphanumeric() || " .,\n".contains(it);
    print_guessing("Plain English", IBM037, &english.replace(|it| !is_plain(it), " "));
    print_guessing("English", IBM037, english);
    print_guessing("Russian", UTF_EBCDIC, in_language("russian"));
    print_guessing("Russian", UTF_8, in_language("russian"));

    println!("\n| A seek and 100 bytes in | Microseconds | KiB read | Index |\n|---|---|---|---|");
    for encoding in [UTF_EBCDIC, IBM037, UTF_16LE, SHIFT_JIS] {
        let text = if encoding == IBM037 { english } else { in_language("japanese") };
        for megabytes in [100, 1000] {
            print_seeking(encoding, text, megabytes);
        }
    }
}
