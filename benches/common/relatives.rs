//! The rows that set a variant, a code page or ISO 2022 against its nearest relative.

use std::hint::black_box;

use legacy_utf::*;

use super::jobs::Library::{EncodingRs, Ours};
use super::jobs::{self, Form};
use super::row::{FORMS, Row, pair};

pub fn rows(name: &str, text: &str, row: Row<'_>) {
    variants(text, row);
    code_pages(name, text, row);
    iso_2022(name, text, row);
}

/// Both directions of `ours`, against those of `theirs` on the same text.
fn both_ways(
    kind: &str,
    ours: &'static Encoding,
    theirs: &'static Encoding,
    text: &str,
    row: Row<'_>,
) {
    let (name, other) = (ours.name(), theirs.name());
    for (form, form_name) in FORMS {
        row(format!("{kind}, {name} to {form_name}, against {other}"), &|| {
            pair(decode(ours, text, form), decode(theirs, text, form))
        });
        row(format!("{kind}, {form_name} to {name}, against {other}"), &|| {
            pair(jobs::encode(Ours(ours), text, form), jobs::encode(Ours(theirs), text, form))
        });
    }
}

fn decode(encoding: &'static Encoding, text: &str, form: Form) -> jobs::Job {
    jobs::decode(Ours(encoding), &encoding.encode(text).0, form)
}

fn variants(text: &str, row: Row<'_>) {
    let plain = text.replace(|character| !('\u{1}'..='\u{FFFF}').contains(&character), "\u{FFFD}");
    for (variant, base) in [(CESU_8, FSS_UTF), (MUTF_8, FSS_UTF), (UTFE, UTF_EBCDIC)] {
        both_ways("No pairs", variant, base, &plain, row);
        for (form, form_name) in FORMS.into_iter().filter(|_| variant != MUTF_8 && plain != text) {
            row(
                format!("Pairs, {} to {form_name}, against {}", variant.name(), base.name()),
                &|| pair(decode(variant, text, form), decode(base, text, form)),
            );
            row(
                format!("Pairs, {form_name} to {}, against {}", variant.name(), base.name()),
                &|| {
                    pair(
                        jobs::encode(Ours(variant), text, form),
                        jobs::encode(Ours(base), text, form),
                    )
                },
            );
        }
    }
    for (form, form_name) in FORMS.into_iter().filter(|_| plain != text) {
        row(format!("Pairs, joined in UTF-EBCDIC to {form_name}, against no pairs"), &|| {
            pair(
                jobs::join_pairs(UTF_EBCDIC, &UTFE.encode(text).0, form),
                decode(UTF_EBCDIC, text, form),
            )
        });
    }
}

/// On the English, French and German texts, with `?` for each unmappable character.
fn code_pages(name: &str, text: &str, row: Row<'_>) {
    if !["english", "french", "german"].iter().any(|language| name.ends_with(language)) {
        return;
    }
    let latin_1 = text.replace(|character| character > 'ÿ' || character == '¤', "?");
    both_ways("Page", IBM037, UTF_EBCDIC, &latin_1, row);
    both_ways("Page", IBM1140, UTF_EBCDIC, &latin_1.replace('?', "€"), row);
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        let bytes = IBM037.encode(&latin_1).0;
        row("Page, IBM037 to UTF-8, against glibc's iconv".into(), &|| {
            pair(decode(IBM037, &latin_1, Form::Utf8), super::iconv::job("IBM037", "UTF-8", &bytes))
        });
        row("Page, UTF-8 to IBM037, against glibc's iconv".into(), &|| {
            let theirs = super::iconv::job("UTF-8", "IBM037", latin_1.as_bytes());
            pair(jobs::encode(Ours(IBM037), &latin_1, Form::Utf8), theirs)
        });
    }
    // That crate has only this page, and stops at Latin-1 bytes.
    row("Page, IBM1047 to UTF-8, against the crate ebcdic to Latin-1".into(), &|| {
        let bytes = IBM1047.encode(&latin_1).0.into_owned();
        let mut dst = vec![0; bytes.len()];
        let theirs = move || {
            ebcdic::ebcdic::Ebcdic::ebcdic_to_ascii(
                &bytes,
                black_box(&mut dst),
                bytes.len(),
                false,
                false,
            )
        };
        pair(decode(IBM1047, &latin_1, Form::Utf8), Box::new(theirs))
    });
}

/// Text in one set of ISO 2022, against encoding_rs on the matching 8-bit encoding.
fn iso_2022(name: &str, text: &str, row: Row<'_>) {
    let (what, theirs, start): (_, _, &[u8]) = match name.rsplit('-').next() {
        Some("korean") => ("ISO-2022-KR", encoding_rs::EUC_KR, b""),
        Some("russian") => ("Russian after ESC - L", encoding_rs::ISO_8859_5, b"\x1B-L"),
        Some("french") => ("French", encoding_rs::WINDOWS_1252, b""),
        _ => return,
    };
    row(format!("Through ISO-2022, {what}, against {}", theirs.name()), &|| {
        let (ours, eight_bit) = if theirs.is_single_byte() {
            let mut bytes = theirs.encode(text).0.into_owned();
            bytes.retain(|byte| !(0x80..0xA0).contains(byte));
            ([start, &bytes].concat(), bytes)
        } else {
            let bytes = ISO_2022_KR.encode(text).0.into_owned();
            let eight_bit = theirs.encode(&ISO_2022.decode(&bytes).0).0.into_owned();
            (bytes, eight_bit)
        };
        pair(
            jobs::decode(Ours(ISO_2022), &ours, Form::Utf8),
            jobs::decode(EncodingRs(theirs), &eight_bit, Form::Utf8),
        )
    });
}
