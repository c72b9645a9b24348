//! The rows that set a variant, a code page or ISO 2022 against its nearest relative.

use legacy_utf::*;

use super::comparisons::{FORMS, Row, pair};
use super::jobs::Library::Ours;
use super::jobs::{self, Form};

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

pub fn variants(text: &str, row: Row<'_>) {
    let plain = text.replace(|character| !('\u{1}'..='\u{FFFF}').contains(&character), "\u{FFFD}");
    for (variant, base) in [(CESU_8, FSS_UTF), (MUTF_8, FSS_UTF), (UTFE, UTF_EBCDIC)] {
        both_ways("No pairs", variant, base, &plain, row);
        for (form, form_name) in FORMS.into_iter().filter(|_| variant != MUTF_8 && plain != text) {
            row(
                format!("Pairs, {} to {form_name}, against {}", variant.name(), base.name()),
                &|| pair(decode(variant, text, form), decode(base, text, form)),
            );
        }
    }
}

/// On the English, French and German texts, with `?` for what the page lacks.
pub fn code_pages(name: &str, text: &str, row: Row<'_>) {
    if !["english", "french", "german"].iter().any(|language| name.ends_with(language)) {
        return;
    }
    let latin_1 = text.replace(|character| character > 'ÿ' || character == '¤', "?");
    both_ways("Page", IBM037, UTF_EBCDIC, &latin_1, row);
    both_ways("Page", IBM1140, UTF_EBCDIC, &latin_1.replace('?', "€"), row);
}
