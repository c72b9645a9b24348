//! Short inputs, on which the cost of a call counts for more than that of a character.

use std::hint::black_box;

use legacy_utf::*;

use super::jobs::Library::{EncodingRs, Ours};
use super::jobs::{self, Form, Job};
use super::row::{Row, pair, words};

/// How many labels a job looks up.
pub const LOOKUPS: usize = 1200;

pub fn rows(name: &str, text: &str, row: Row<'_>) {
    if ["english", "french", "german", "icelandic"].iter().any(|language| name.ends_with(language))
    {
        fields(text, row);
    }
    utf_8(text, row);
    // An earlier commit's manifest does not have the peer.
    #[cfg(not(bench_commit))]
    modified_utf_8(text, row);
}

/// Calls `work` on each of `inputs`.
fn each<A: 'static, B>(inputs: Vec<A>, work: impl Fn(&A) -> B + 'static) -> Job {
    Box::new(move || inputs.iter().for_each(|input| drop(black_box(work(black_box(input))))))
}

/// Calls `append` on each of `fields`, with the same `String`, which is emptied each time.
fn appending(fields: Vec<Vec<u8>>, append: impl Fn(&[u8], &mut String) + 'static) -> Job {
    let mut text = String::with_capacity(256);
    Box::new(move || {
        for field in &fields {
            text.clear();
            append(black_box(field), black_box(&mut text));
        }
    })
}

/// The peer is what people write for themselves: a loop over a table of characters.
fn fields(text: &str, row: Row<'_>) {
    let all = Vec::from_iter(0..=u8::MAX);
    let table: [char; 256] = Vec::from_iter(IBM037.decode(&all).0.chars()).try_into().unwrap();
    for len in [4, 8, 20, 80] {
        let fields = || {
            let bytes =
                IBM037.encode(&text.replace(|character| character > 'ÿ', "?")).0.into_owned();
            Vec::from_iter(bytes.chunks_exact(len).map(<[u8]>::to_vec))
        };
        row(format!("Fields of {len} bytes, IBM037 to a new String, against collecting"), &|| {
            let ours = |field: &Vec<u8>| IBM037.decode_without_bom_handling(field).0.into_owned();
            let theirs = move |field: &Vec<u8>| {
                String::from_iter(field.iter().map(|&byte| table[usize::from(byte)]))
            };
            pair(each(fields(), ours), each(fields(), theirs))
        });
        row(format!("Fields of {len} bytes, a new IBM037 decoder, against pushing"), &|| {
            let ours = |field: &[u8], text: &mut String| {
                let (result, ..) = IBM037.new_decoder().decode_to_string(field, text, true);
                assert_eq!(result, CoderResult::InputEmpty);
            };
            let theirs = move |field: &[u8], text: &mut String| {
                field.iter().for_each(|&byte| text.push(table[usize::from(byte)]));
            };
            pair(appending(fields(), ours), appending(fields(), theirs))
        });
    }
}

/// What a program that switches to this crate pays on the encoding that it already used.
fn utf_8(text: &str, row: Row<'_>) {
    let words = || Vec::from_iter(words(text).into_iter().map(String::into_bytes));
    row("Words, UTF_8.decode, against encoding_rs".into(), &|| {
        pair(
            each(words(), |word| UTF_8.decode(word).0.len()),
            each(words(), |word| encoding_rs::UTF_8.decode(word).0.len()),
        )
    });
    row("Words, a new UTF-8 decoder, against encoding_rs".into(), &|| {
        let decode = |library| jobs::decode_each(library, words(), Form::Utf8);
        pair(decode(Ours(UTF_8)), decode(EncodingRs(encoding_rs::UTF_8)))
    });
}

#[cfg(not(bench_commit))]
fn modified_utf_8(text: &str, row: Row<'_>) {
    for kind in ["words", "whole text"] {
        let texts = || if kind == "words" { words(text) } else { vec![text.to_owned()] };
        row(format!("MUTF-8, decoding {kind}, against simd_cesu8"), &|| {
            let streams =
                || Vec::from_iter(texts().iter().map(|text| MUTF_8.encode(text).0.into_owned()));
            pair(
                each(streams(), |bytes| {
                    black_box(MUTF_8.decode_without_bom_handling(bytes).0).len()
                }),
                each(streams(), |bytes| black_box(simd_cesu8::mutf8::decode_lossy(bytes)).len()),
            )
        });
        row(format!("MUTF-8, encoding {kind}, against simd_cesu8"), &|| {
            pair(
                each(texts(), |text| black_box(MUTF_8.encode(text).0).len()),
                each(texts(), |text| black_box(simd_cesu8::mutf8::encode(text)).len()),
            )
        });
    }
}

/// Each row is set against encoding_rs on its own labels.
pub fn labels(row: Row<'_>) {
    const WHATWG: &str = "utf-8 UTF-8 iso-8859-1 windows-1251 Shift_JIS gb2312 euc-kr koi8-r";
    const ADDED: &str =
        "utf-ebcdic IBM037 cp1047 ibm-1047,swaplfnl ebcdic-cp-us CESU-8 utf-1 IBM01140";
    const UNKNOWN: &str = "utf-7 cp437 x-unknown UTF-32LE ibm850 binary iso-8859-12 macroman";
    let repeated = |labels: &'static str| Vec::from_iter(labels.split(' ').cycle().take(LOOKUPS));
    for (kind, labels) in [("a WHATWG", WHATWG), ("an added", ADDED), ("an unknown", UNKNOWN)] {
        row(format!("for_label, {kind} label, against encoding_rs"), &|| {
            pair(
                each(repeated(labels), |label| Encoding::for_label(label.as_bytes())),
                each(repeated(WHATWG), |label| encoding_rs::Encoding::for_label(label.as_bytes())),
            )
        });
    }
}
