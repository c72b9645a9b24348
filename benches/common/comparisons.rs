//! Which job is set against which. `docs/performance.md` explains each row.

use legacy_utf::*;

use super::jobs::Library::{EncodingRs, Ours};
use super::jobs::{self, Form, Library};
use super::row::{Comparison, FORMS, Row, pair, words};
use super::texts::{self, Text};
use super::{adapters, pages, relatives, short};

/// Takes a row's name, a text's name, its length in characters, and a way to make the jobs.
type Visit<'a> = &'a mut dyn FnMut(&str, &str, usize, &dyn Fn() -> Comparison);

static FORMATS: [&Encoding; 3] = [UTF_EBCDIC, UTF_1, FSS_UTF];
static BASELINE: Library = EncodingRs(encoding_rs::UTF_8);

/// The baseline has no second form of its own to convert to, except beside FSS-UTF.
fn baseline_form(encoding: &'static Encoding, form: Form) -> Form {
    if encoding == FSS_UTF { form } else { Form::Utf16 }
}

pub fn for_each_comparison(visit: Visit<'_>) {
    let texts = texts::load();
    for Text { name, utf8: text } in &texts {
        let characters = text.chars().count();
        let row: Row<'_> = &mut |row, make| visit(&row, name, characters, make);
        for rows in [directions, fields, damage, readers, writers, others, around] {
            rows(text, row);
        }
        for rows in [adapters::rows, relatives::rows, pages::rows, short::rows] {
            rows(name, text, row);
        }
    }
    short::labels(&mut |row, make| visit(&row, "-", short::LOOKUPS, make));
    let all: String = texts.iter().map(|text| &*text.utf8).collect();
    sizes(&all, visit);
}

fn directions(text: &str, row: Row<'_>) {
    for encoding in FORMATS {
        let (name, bytes) = (encoding.name(), encoding.encode(text).0);
        for (form, form_name) in FORMS {
            let is_copy = baseline_form(encoding, form) == Form::Utf8;
            let simdutf = |job: usize| jobs::simdutf(text)[job].take().filter(|_| !is_copy);
            let decoding =
                || jobs::decode(BASELINE, text.as_bytes(), baseline_form(encoding, form));
            row(format!("{name} to {form_name}"), &|| Comparison {
                ours: jobs::decode(Ours(encoding), &bytes, form),
                baseline: decoding(),
                simdutf: simdutf(0),
            });
            row(format!("{form_name} to {name}"), &|| Comparison {
                ours: jobs::encode(Ours(encoding), text, form),
                baseline: if is_copy {
                    decoding()
                } else {
                    jobs::encode(BASELINE, text, Form::Utf16)
                },
                simdutf: simdutf(1),
            });
        }
    }
}

/// `text` in fields of up to 32 bytes of `encoding`: as those bytes, and as UTF-8.
fn split_into_fields(encoding: &'static Encoding, text: &str) -> (Vec<Vec<u8>>, Vec<Vec<u8>>) {
    let (mut encoder, mut rest) = (encoding.new_encoder(), text);
    let fields = std::iter::from_fn(|| {
        let mut field = [0; 32];
        let (_, read, written, _) = encoder.encode_from_utf8(rest, &mut field, false);
        let characters;
        (characters, rest) = rest.split_at(read);
        (read > 0).then(|| (field[..written].to_vec(), characters.as_bytes().to_vec()))
    });
    fields.unzip()
}

fn fields(text: &str, row: Row<'_>) {
    for encoding in FORMATS {
        for (form, form_name) in FORMS {
            row(format!("32-byte fields, {} to {form_name}", encoding.name()), &|| {
                let (ours, theirs) = split_into_fields(encoding, text);
                let baseline = jobs::decode_each(BASELINE, theirs, baseline_form(encoding, form));
                pair(jobs::decode_each(Ours(encoding), ours, form), baseline)
            });
        }
    }
    row("Appending to a 256 MiB String, against a 256-byte one".into(), &|| {
        let append =
            |capacity| jobs::append(UTF_EBCDIC, split_into_fields(UTF_EBCDIC, text).0, capacity);
        pair(append(256 << 20), append(256))
    });
}

/// `text` with a byte that begins nothing after every 100 bytes of its UTF-8.
fn damaged(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    let stray = if encoding == UTF_EBCDIC { 0x41 } else { 0xFF };
    let (mut bytes, mut rest) = (Vec::new(), text);
    while let Some((piece, after)) = (100..104).find_map(|at| rest.split_at_checked(at)) {
        bytes.extend(encoding.encode(piece).0.iter().chain(&[stray]));
        rest = after;
    }
    [&bytes, &*encoding.encode(rest).0].concat()
}

fn damage(text: &str, row: Row<'_>) {
    for encoding in FORMATS {
        for (form, form_name) in FORMS {
            row(format!("An error every 100 bytes, {} to {form_name}", encoding.name()), &|| {
                let theirs = damaged(UTF_8, text);
                let baseline = jobs::decode(BASELINE, &theirs, baseline_form(encoding, form));
                pair(jobs::decode(Ours(encoding), &damaged(encoding, text), form), baseline)
            });
        }
    }
}

fn readers(text: &str, row: Row<'_>) {
    for encoding in FORMATS {
        row(format!("Reader, {}, against its bare decoder", encoding.name()), &|| {
            let bytes = encoding.encode(text).0;
            pair(
                jobs::read(Ours(encoding), &bytes),
                jobs::decode(Ours(encoding), &bytes, Form::Utf8),
            )
        });
    }
    for whatwg in [encoding_rs::UTF_8, encoding_rs::UTF_16LE, encoding_rs::GB18030] {
        row(format!("Reader, {}, against encoding_rs_io", whatwg.name()), &|| {
            let mut writer = EncodeWriter::new(Vec::new(), whatwg.into());
            // gb18030 cannot encode one private-use character.
            std::io::copy(&mut text.replace('\u{E5E5}', "").as_bytes(), &mut writer).unwrap();
            let bytes = writer.finish().unwrap();
            pair(jobs::read(Ours(whatwg.into()), &bytes), jobs::read(EncodingRs(whatwg), &bytes))
        });
    }
}

fn writers(text: &str, row: Row<'_>) {
    let whole = || vec![text.to_owned()];
    row("Writer, UTF-16LE, against convert_str_to_utf16".into(), &|| {
        let (text, mut units) = (text.to_owned(), vec![0; text.len()]);
        let convert = Box::new(move || _ = mem::convert_str_to_utf16(&text, &mut units));
        pair(jobs::write(|inner| EncodeWriter::new(inner, UTF_16LE), whole()), convert)
    });
    row("Writer, UTF-EBCDIC, a word a call, against its encoder".into(), &|| {
        let ours = jobs::write(|inner| EncodeWriter::new(inner, UTF_EBCDIC), words(text));
        pair(ours, jobs::encode_each(UTF_EBCDIC, words(text)))
    });
    let replacing =
        || jobs::on(text.to_owned(), |text| encoding_rs::WINDOWS_1252.encode(text).0.len());
    row("Writer, windows-1252, skipping, against encode".into(), &|| {
        pair(jobs::write(|inner| EncodeWriter::new(inner, WINDOWS_1252), whole()), replacing())
    });
    row("Writer, windows-1252, with_replacement, against encode".into(), &|| {
        let new = |inner| EncodeWriter::new(inner, WINDOWS_1252).with_replacement('?');
        pair(jobs::write(new, whole()), replacing())
    });
}

/// The paths around the kernels, against encoding_rs or the standard library on UTF-8.
fn around(text: &str, row: Row<'_>) {
    let validate = || {
        jobs::on(text.to_owned(), |text| encoding_rs::UTF_8.decode(text.as_bytes()).0.into_owned())
    };
    for encoding in FORMATS {
        let (name, bytes) = (encoding.name(), || encoding.encode(text).0.into_owned());
        row(format!("Whole buffer, decode, {name}"), &|| {
            pair(jobs::on(bytes(), |bytes| encoding.decode(bytes).0.into_owned()), validate())
        });
        row(format!("Whole buffer, encode, {name}"), &|| {
            pair(jobs::on(text.to_owned(), |text| encoding.encode(text).0.into_owned()), validate())
        });
        row(format!("Writer, {name}, against its encoder"), &|| {
            let ours =
                jobs::write(|inner| EncodeWriter::new(inner, encoding), vec![text.to_owned()]);
            pair(ours, jobs::encode(Ours(encoding), text, Form::Utf8))
        });
        row(format!("A decoder for each word, {name}"), &|| {
            let in_bytes = |encoding: &'static Encoding| {
                words(text).iter().map(|word| encoding.encode(word).0.into_owned()).collect()
            };
            let baseline =
                jobs::decode_each(BASELINE, in_bytes(UTF_8), baseline_form(encoding, Form::Utf8));
            pair(jobs::decode_each(Ours(encoding), in_bytes(encoding), Form::Utf8), baseline)
        });
    }
    if text.is_ascii() {
        row("Through ISO-2022, ASCII, against windows-1252".into(), &|| {
            let decode = |library| jobs::decode(library, text.as_bytes(), Form::Utf8);
            pair(decode(Ours(ISO_2022)), decode(EncodingRs(encoding_rs::WINDOWS_1252)))
        });
    }
}

fn others(text: &str, row: Row<'_>) {
    let decode = |library: Library, encoding: &'static Encoding| {
        jobs::decode(library, &encoding.encode(text).0, Form::Utf8)
    };
    for (ours, theirs) in [(UTF_EBCDIC_037, UTF_EBCDIC), (ISO_2022, UTF_1)] {
        row(format!("{}, against {}", ours.name(), theirs.name()), &|| {
            pair(decode(Ours(ours), ours), decode(Ours(theirs), theirs))
        });
    }
    row("gb18030 through this crate".into(), &|| {
        pair(decode(Ours(GB18030), GB18030), decode(EncodingRs(encoding_rs::GB18030), GB18030))
    });
    let kana = text.chars().filter(|character| ('ぁ'..='ヶ').contains(character)).count();
    if kana > text.len() / 100 {
        row("ISO-2022-JP text through ISO-2022".into(), &|| {
            let theirs = EncodingRs(encoding_rs::ISO_2022_JP);
            pair(decode(Ours(ISO_2022), ISO_2022_JP), decode(theirs, ISO_2022_JP))
        });
    }
}

fn sizes(text: &str, visit: Visit<'_>) {
    const MB: usize = 1_000_000;
    for encoding in FORMATS {
        for (form, form_name) in FORMS {
            visit(&format!("Random bytes, {} to {form_name}", encoding.name()), "-", MB, &|| {
                let mut bytes = vec![0; MB];
                texts::random().fill(&mut bytes);
                let baseline = jobs::decode(BASELINE, &bytes, baseline_form(encoding, form));
                pair(jobs::decode(Ours(encoding), &bytes, form), baseline)
            });
        }
        let bytes = encoding.encode(text).0;
        let characters = 100 * MB / bytes.len() * text.chars().count();
        let row = format!("100 MB, against ten times 10 MB, {}", encoding.name());
        visit(&row, "-", characters, &|| {
            let long: Vec<u8> = bytes.iter().cycle().take(100 * MB).copied().collect();
            let mut short = jobs::decode(Ours(encoding), &long[..10 * MB], Form::Utf8);
            let ten_times = Box::new(move || (0..10).for_each(|_| short()));
            pair(jobs::decode(Ours(encoding), &long, Form::Utf8), ten_times)
        });
    }
}
