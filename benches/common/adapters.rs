//! What programs call on the reader and the writer, against the standard library on UTF-8.

use std::hint::black_box;
use std::io::{self, BufRead, BufReader, Read, Write};

use legacy_utf::*;

use super::jobs::Library::Ours;
use super::jobs::{self, Form, Job};
use super::row::{Row, pair};

pub fn rows(name: &str, text: &str, row: Row<'_>) {
    reading(name, text, row);
    writing(text, row);
    guessing(text, row);
    unmappables(text, row);
    // An earlier commit has none of these options.
    #[cfg(not(bench_commit))]
    for rows in [options, handlers] {
        rows(name, text, row);
    }
    #[cfg(all(feature = "tokio", not(bench_commit)))]
    tokio_writer(text, row);
}

fn reader<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> impl BufRead + 'a {
    DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(bytes)
}

fn count_lines(reader: impl BufRead) -> usize {
    reader.lines().map(|line| black_box(line.unwrap()).len()).sum()
}

fn count_records(reader: impl Read) -> usize {
    let mut parser = csv::ReaderBuilder::new().flexible(true).from_reader(reader);
    let mut record = csv::StringRecord::new();
    (0..).take_while(|_| parser.read_record(&mut record).unwrap()).count()
}

/// `text`, with `?` for each character that IBM037 does not have, if it is in a language of that page.
fn in_latin_1(name: &str, text: &str) -> Option<String> {
    let is_western =
        ["english", "french", "german", "portuguese"].iter().any(|it| name.ends_with(it));
    is_western.then(|| text.replace(|character| character > 'ÿ', "?"))
}

fn reading(name: &str, text: &str, row: Row<'_>) {
    let in_page = in_latin_1(name, text);
    let formats = [UTF_EBCDIC, UTF_1, FSS_UTF].map(|encoding| (encoding, text));
    for (encoding, text) in formats.into_iter().chain(in_page.as_deref().map(|it| (IBM037, it))) {
        row(format!("lines(), {}", encoding.name()), &|| {
            let bytes = encoding.encode(text).0.into_owned();
            pair(
                jobs::on(bytes, |bytes| count_lines(reader(encoding, bytes))),
                jobs::on(text.to_owned(), |text| count_lines(BufReader::new(text.as_bytes()))),
            )
        });
    }
    row("lines(), bytes that pass through".into(), &|| {
        pair(
            jobs::on(text.to_owned(), |text| count_lines(DecodeReaderBytes::new(text.as_bytes()))),
            jobs::on(text.to_owned(), |text| count_lines(BufReader::new(text.as_bytes()))),
        )
    });
    let bytes = || UTF_EBCDIC.encode(text).0.into_owned();
    row("read_to_string, UTF-EBCDIC".into(), &|| {
        pair(
            jobs::on(bytes(), |bytes| io::read_to_string(reader(UTF_EBCDIC, bytes)).unwrap()),
            jobs::on(text.to_owned(), |text| io::read_to_string(text.as_bytes()).unwrap()),
        )
    });
    row("The csv crate, UTF-EBCDIC".into(), &|| {
        pair(
            jobs::on(bytes(), |bytes| count_records(reader(UTF_EBCDIC, bytes))),
            jobs::on(text.to_owned(), |text| count_records(text.as_bytes())),
        )
    });
    row("A reader for each line, UTF-EBCDIC, against the UTF-8 reader".into(), &|| {
        let each = |encoding: &'static Encoding| {
            let lines = Vec::from_iter(text.lines().map(|it| encoding.encode(it).0.into_owned()));
            let first_len = move |line: &Vec<u8>| reader(encoding, line).fill_buf().unwrap().len();
            jobs::on(lines, move |lines| lines.iter().map(first_len).sum::<usize>())
        };
        pair(each(UTF_EBCDIC), each(UTF_8))
    });
}

fn guessing(text: &str, row: Row<'_>) {
    for encoding in [UTF_8, UTF_EBCDIC] {
        row(
            format!("Guessing, 8 MB of {}, against a reader that is told", encoding.name()),
            &|| {
                let read = |builder: &mut DecodeReaderBytesBuilder| -> Job {
                    let once = encoding.encode(text.trim_start_matches('\u{FEFF}')).0;
                    let (bytes, builder) = (once.repeat(8_000_000 / once.len()), builder.clone());
                    let mut buffer = vec![0; jobs::READ_LEN];
                    Box::new(move || {
                        let mut reader = builder.build(&*bytes);
                        while reader.read(black_box(&mut buffer)).unwrap() > 0 {}
                    })
                };
                let new = DecodeReaderBytesBuilder::new;
                pair(read(new().guess(true)), read(new().encoding(Some(encoding))))
            },
        );
    }
}

/// Writes `text` in IBM037, through a writer that `configure` has changed.
fn write_in_037(text: &str, configure: fn(Writer) -> Writer) -> Job {
    jobs::write(move |inner| configure(EncodeWriter::new(inner, IBM037)), vec![text.to_owned()])
}

/// These rows are for the texts in other scripts than Latin.
fn unmappables(text: &str, row: Row<'_>) {
    if 10 * text.chars().filter(|&it| it >= '\u{370}').count() < text.chars().count() {
        return;
    }
    let theirs =
        || jobs::on(text.to_owned(), |text| encoding_rs::WINDOWS_1252.encode(text).0.len());
    row("Unmappables, IBM037, references, against windows-1252".into(), &|| {
        pair(jobs::on(text.to_owned(), |text| IBM037.encode(text).0.len()), theirs())
    });
    row("Unmappables, IBM037, with_replacement, against windows-1252".into(), &|| {
        pair(write_in_037(text, |writer| writer.with_replacement('?')), theirs())
    });
}

#[cfg(not(bench_commit))]
fn handlers(name: &str, text: &str, row: Row<'_>) {
    if name.ends_with("russian") {
        row("Unmappables, IBM037, a handler that skips, against with_replacement".into(), &|| {
            pair(
                write_in_037(text, |writer| writer.on_unmappable(|_| Some("".into()))),
                write_in_037(text, |writer| writer.with_replacement('?')),
            )
        });
    }
}

#[cfg(all(feature = "tokio", not(bench_commit)))]
fn tokio_writer(text: &str, row: Row<'_>) {
    use tokio::io::AsyncWriteExt;

    row("Writing, the tokio writer, against the blocking one".into(), &|| {
        let whole = vec![text.to_owned()];
        let blocking = write_each(whole, |writer, text| writer.write_all(text.as_bytes()));
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        let (text, mut bytes) = (text.to_owned(), Vec::new());
        let write = move || {
            bytes.clear();
            let mut writer = AsyncEncodeWriter::new(&mut bytes, UTF_EBCDIC);
            runtime.block_on(async {
                writer.write_all(black_box(text.as_bytes())).await.unwrap();
                writer.shutdown().await.unwrap();
            });
        };
        pair(Box::new(write), blocking)
    });
}

type Writer = EncodeWriter<Vec<u8>>;

/// Gives each of `pieces` to one writer of UTF-EBCDIC.
fn write_each(
    pieces: Vec<String>,
    write: impl Fn(&mut Writer, &str) -> io::Result<()> + 'static,
) -> Job {
    let mut bytes = Vec::new();
    Box::new(move || {
        bytes.clear();
        let mut writer = EncodeWriter::new(std::mem::take(&mut bytes), UTF_EBCDIC);
        pieces.iter().for_each(|piece| write(&mut writer, black_box(piece)).unwrap());
        bytes = writer.finish().unwrap();
    })
}

fn writing(text: &str, row: Row<'_>) {
    let (whole, lines) = (|| vec![text.to_owned()], || text.lines().map(String::from).collect());
    let encoder = || jobs::encode(Ours(UTF_EBCDIC), text, Form::Utf8);
    #[cfg(not(bench_commit))]
    row("Writing, write_str of a whole text, against its encoder".into(), &|| {
        pair(write_each(whole(), Writer::write_str), encoder())
    });
    row("Writing, write! of a whole text, against its encoder".into(), &|| {
        pair(write_each(whole(), |writer, text| write!(writer, "{text}")), encoder())
    });
    row("Writing, writeln! of each line, against its encoder".into(), &|| {
        pair(write_each(lines(), |writer, line| writeln!(writer, "{line}")), encoder())
    });
    row("Writing, write_all of each line, against its encoder".into(), &|| {
        let lines = text.split_inclusive('\n').map(String::from).collect();
        pair(write_each(lines, |writer, line| writer.write_all(line.as_bytes())), encoder())
    });
}

#[cfg(not(bench_commit))]
fn options(name: &str, text: &str, row: Row<'_>) {
    let page = in_latin_1(name, text);
    for (encoding, text) in [(UTF_EBCDIC, Some(text)), (IBM037, page.as_deref())] {
        let Some(text) = text else { continue };
        row(format!("lines() with nel_as_lf, {}, against line feeds", encoding.name()), &|| {
            let [with_nel, with_lf] =
                [&text.replace('\n', "\u{85}"), text].map(|it| encoding.encode(it).0.into_owned());
            let converting = |bytes: &Vec<u8>| {
                let mut builder = DecodeReaderBytesBuilder::new();
                count_lines(builder.encoding(Some(encoding)).nel_as_lf(true).build(&**bytes))
            };
            pair(
                jobs::on(with_nel, converting),
                jobs::on(with_lf, |bytes| count_lines(reader(encoding, bytes))),
            )
        });
    }
}
