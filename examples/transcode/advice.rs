//! Chooses the encoding for `-f auto`, and suggests another when the one in use seems wrong.

use std::io::{self, ErrorKind, Read};

use legacy_utf::*;

use super::differences;
use super::input::Input;
use super::line_ends::LineEnds;
use super::position::Position;
use super::sample::Sample;

type Reader<'a, 'b> = DecodeReaderBytes<&'a mut Input<'b>, Vec<u8>>;

/// Formats the encodings as "-f a", or as "-f a or -f b".
fn options(encodings: &[&'static Encoding]) -> String {
    let option = |encoding: &&'static Encoding| match encoding.name() {
        page if encoding.is_single_byte() || page.starts_with("IBM") => format!("-f {page}"),
        other => format!("-f {}", other.to_lowercase()),
    };
    Vec::from_iter(encodings.iter().map(option)).join(" or ")
}

/// Points to the program that reads records. `page` is its first argument.
fn use_records(page: &str) -> String {
    format!(
        "the input looks like records with binary fields, which are not text; \
         try the example `records`: records {page} auto FILE"
    )
}

/// Lists the `candidates` for `sample`, and shows where they differ.
fn several_fit(sample: &[u8], candidates: &[&'static Encoding]) -> String {
    let differences = differences::show(sample, candidates);
    format!("several fit; try {}{differences}", options(candidates))
}

/// Whether a reader's `error` is no reason to stop. `choose` has settled the first ambiguity.
pub fn is_harmless(error: &io::Error) -> bool {
    let ambiguity = error.get_ref().and_then(|cause| cause.downcast_ref::<AmbiguityError>());
    error.kind() == ErrorKind::Interrupted || ambiguity.is_some_and(|it| it.offset() == 0)
}

/// Adds advice to the `error` at which `reader` has stopped, at `position` in its text.
pub fn explain(error: io::Error, position: Position, reader: &mut Reader) -> io::Error {
    match error.downcast::<MalformedError>().map_err(io::Error::downcast::<AmbiguityError>) {
        Ok(error) => malformed(&error, position, reader),
        Err(Ok(error)) => {
            let (offset, cause) = (error.offset(), several_fit(&rest(reader), error.candidates()));
            io::Error::other(format!(
                "cannot tell the encoding from byte offset {offset} on: {cause}"
            ))
        }
        Err(Err(error)) => error,
    }
}

/// The bytes that `reader` still holds. It never waits for more, since a pipe may stay open.
fn rest(reader: &mut Reader) -> Vec<u8> {
    reader.get_mut().close();
    let (encoding, mut bytes) = (reader.encoding().unwrap_or(UTF_8), Vec::new());
    loop {
        let mut text = String::new();
        let result = reader.read_to_string(&mut text);
        bytes.extend(&*encoding.encode(&text).0);
        match result.map_err(io::Error::downcast::<MalformedError>) {
            Err(Ok(error)) => bytes.extend(error.bytes()),
            _ => return bytes,
        }
    }
}

/// The only encoding that fits `sample`. Otherwise the error helps a person to choose.
pub fn choose(sample: Sample, nel_as_lf: bool) -> io::Result<&'static Encoding> {
    let candidates = sample.candidates();
    let cause = match *candidates {
        [one] => return Ok(one),
        [one, other] if nel_as_lf && one.swap_lf_nl() == Some(other) => return Ok(one),
        [] => "no candidate fits, and of the WHATWG encodings only UTF-8, and UTF-16 with a BOM, \
               are detected; name it with -f"
            .into(),
        _ => several_fit(sample.bytes, &candidates),
    };
    let mut message = format!("cannot tell the encoding: {cause}");
    if sample.looks_like_records() {
        message += &format!("\n{}", use_records("auto"));
    } else if candidates.is_empty() && sample.is_nearly_ascii() {
        message +=
            "\nnearly all of it is ASCII; try -f windows-1252, or -f utf-8 if the rest is damage";
    }
    Err(io::Error::other(message))
}

/// The message for a malformed sequence, with the options that may help.
fn malformed(error: &MalformedError, position: Position, reader: &mut Reader) -> io::Error {
    let used = error.encoding();
    let cause = match error.kind() {
        // The library's message names the option of its builder.
        MalformedKind::Surrogate => format!(
            "malformed {} at byte offset {}: a surrogate (--join-surrogate-pairs reads pairs of them)",
            used.name(),
            error.offset()
        ),
        _ => error.to_string(),
    };
    io::Error::other(match &*alternatives(error, reader) {
        [] => format!("{cause} ({position})"),
        others => format!("{cause} ({position}); try {}", options(others)),
    })
}

/// The encodings that fit the input better than the one in which it has this `error`.
fn alternatives(error: &MalformedError, reader: &mut Reader) -> Vec<&'static Encoding> {
    let (used, head) = (error.encoding(), reader.get_ref().head());
    let is_late = error.offset() >= head.bytes.len() as u64;
    let late = is_late.then(|| [error.bytes(), &rest(reader)].concat());
    let head = reader.get_ref().head();
    // A signature that led here would only name the same encoding again, and not its variants.
    let start = used.signature().and_then(|own| head.bytes.strip_prefix(own)).unwrap_or(head.bytes);
    let mut others = match &late {
        Some(bytes) => Sample { bytes, is_last: false }.candidates(),
        None => Sample { bytes: start, ..head }.candidates(),
    };
    if others.contains(&used) {
        return Vec::new();
    }
    // A few bytes fit many encodings, so they count only for one that reads the clean start alike.
    let read = |encoding: &'static Encoding| encoding.decode_without_bom_handling(start).0;
    others.retain(|other| !is_late || read(other) == read(used));
    // Detection bears with damage, so a candidate may stop at the same byte.
    let (bytes, offset) = late.as_ref().map_or((head.bytes, error.offset()), |late| (late, 0));
    others.retain(|other| first_malformed(bytes, other) != Some(offset));
    others
}

/// The offset of the first sequence of `bytes` that is malformed in `encoding`.
fn first_malformed(bytes: &[u8], encoding: &'static Encoding) -> Option<u64> {
    let mut reader =
        DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strict(true).build(bytes);
    let error = io::copy(&mut reader, &mut io::sink()).err()?;
    Some(error.downcast::<MalformedError>().ok()?.offset())
}

/// A warning if the input that starts with `head` only passes for the encoding that was `guessed`.
pub fn wrong_guess(head: Sample, guessed: &'static Encoding) -> Option<String> {
    let likely = (guessed == UTF_8).then(|| head.utf_16_without_bom())??;
    Some(format!("the text looks like {} without a BOM; try {}", likely.name(), options(&[likely])))
}

/// A warning if the input that starts with `head` is another kind of file than text in `used`.
pub fn wrong_kind(head: Sample, used: &'static Encoding) -> Option<String> {
    match head.plain_text_encoding() {
        Some(plain) if used.is_ebcdic() => {
            Some(format!("the text looks like {plain}, not {}; try -f utf-8", used.name()))
        }
        _ if head.looks_like_records() => {
            let is_page = used.is_ebcdic() && !used.can_encode_everything();
            Some(use_records(if is_page { used.name() } else { "auto" }))
        }
        _ => None,
    }
}

/// The warnings for an EBCDIC text that starts with `head`, and was read to its end in `used`.
pub fn wrong_variant(
    head: Sample,
    used: &'static Encoding,
    is_named: bool,
    line_ends: &LineEnds,
) -> Vec<String> {
    // A binary field may hold any byte, so it says nothing about the line ends or the page.
    if head.has_binary_fields() {
        return Vec::new();
    }
    let variant = line_ends.better_variant(used, is_named);
    let mut warnings = line_ends.warnings(used, is_named);
    if is_named {
        // The line ends have warnings of their own.
        let read = |encoding: &'static Encoding| {
            encoding.decode_with_bom_removal(head.bytes).0.replace('\u{85}', "\n")
        };
        let (ours, others) = (read(variant.unwrap_or(used)), head.candidates());
        // A variant has the same signature as its format, so the signature cannot tell them apart.
        let has_signature = used.decode_without_bom_handling(head.bytes).0.starts_with('\u{FEFF}');
        let differs = |&other: &&'static Encoding| other.is_ebcdic() && read(other) != ours;
        if !has_signature && !others.is_empty() && others.iter().all(differs) {
            let either = if variant.is_some() { ", with either line end" } else { "" };
            let (name, options) = (used.name(), options(&others));
            warnings.push(format!("the text does not look like {name}{either}; try {options}"));
        }
    }
    warnings
}
