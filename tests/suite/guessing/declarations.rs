//! An XML declaration is strong evidence, but clear evidence in the text wins.

use std::io::Read;

use legacy_utf::*;

use super::{GERMAN, candidates};
use crate::support::reference::encode_in;

fn document(label: &str, body: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"{label}\"?>\n<note>{body}</note>\n")
}

fn found(encoding: &'static Encoding, label: &str, body: &str) -> Vec<&'static Encoding> {
    candidates(&encode_in(encoding, &document(label, body)))
}

#[test]
fn the_declared_encoding_is_the_only_candidate() {
    for (encoding, body) in [
        (IBM1141, "plain"),
        (IBM1141, "ÄÖÜ"),
        (IBM1047, "a[0]"),
        (IBM285, "£1 £2 £3 £4 £5 £6"),
        (IBM277, "SØREN KJÆRGÅRD, NØRREGADE 12, KØGE, ÅRHUS"),
        (IBM273, "Écrivez à hélène@example.fr [déjà prévenue], ou à rené@example.fr [son frère] !"),
        (IBM290, "ﾔﾏﾀﾞ"),
        (IBM1026, "plain"),
        (UTF_EBCDIC, "plain"),
        (UTF_EBCDIC, "Köln"),
        (UTF_1, "plain"),
        (UTF_1, "на"),
        (CESU_8, "Köln"),
        #[cfg(feature = "double-byte")]
        (IBM1399, "plain"),
        #[cfg(feature = "double-byte")]
        (IBM1388, "中"),
    ] {
        assert_eq!(found(encoding, encoding.name(), body), [encoding], "{body}");
    }
}

#[test]
fn a_declared_page_may_hold_a_language_of_another_country() {
    const FRENCH: &str = "Les vieilles bandes ont été déposées à la cave après la fermeture de la \
        société. Personne ne les a relues depuis, et leur état préoccupe les archivistes. Dès \
        février, une équipe spécialisée procédera à leur copie, bobine après bobine. Chaque fichier \
        récupéré sera vérifié, décrit et rangé à côté des dossiers de la même année. Les lettres du \
        père de la fondatrice, déjà très abîmées, seront traitées en priorité.";
    for page in [IBM273, IBM277, IBM278, IBM280, IBM284, IBM285, IBM871, IBM1026, IBM1122] {
        assert_eq!(found(page, page.name(), FRENCH), [page]);
    }
}

#[test]
fn the_commoner_line_end_chooses_between_a_declared_page_and_its_variant() {
    let variant = IBM1047.swap_lf_nl().unwrap();
    assert_eq!(found(variant, "IBM-1047", "plain"), [variant]);
    assert_eq!(found(IBM1047, variant.name(), "plain"), [IBM1047]);
}

#[test]
fn clear_evidence_in_the_text_wins() {
    assert_eq!(candidates(document("UTF-1", "Grüße aus Köln").as_bytes()), [UTF_8]);
    let page = GERMAN.repeat(10) + "Für fünf Bücher hätte Jürgen größere Körbe nötig.";
    assert_eq!(found(IBM273, "IBM-1047", &page), [IBM273]);
    assert_eq!(found(UTF_EBCDIC, "IBM-1047", &page), [UTF_EBCDIC]);
    assert_eq!(found(IBM1025, "IBM037", "Старые ленты хранят письма и карты."), [IBM1025]);
    assert!(candidates(&WINDOWS_1252.encode(&document("UTF-1", "Café au lait")).0).is_empty());
}

#[test]
fn any_utf_8_or_escape_sequence_overrules_a_declaration_of_utf_1() {
    // These bytes are valid in UTF-1 too.
    assert_eq!(candidates(document("UTF-1", "é").as_bytes()), [UTF_8]);
    assert_eq!(candidates(document("UTF-1", "\x1B$B$\"\x1B(B").as_bytes()), [ISO_2022]);
}

#[test]
fn it_takes_five_characters_of_utf_ebcdic_to_overrule_a_page() {
    assert_eq!(
        found(UTF_EBCDIC, "IBM1047", "Grüße aus Köln für dich"),
        [IBM1047.swap_lf_nl().unwrap()]
    );
    assert_eq!(found(UTF_EBCDIC, "IBM1047", "Grüße aus Köln für Jürgen"), [UTF_EBCDIC]);
}

#[test]
fn three_letters_are_not_clear_evidence() {
    assert_eq!(found(IBM273, "IBM-1047", "Die Brücke führt über den Fluss."), [IBM1047]);
}

#[test]
fn a_declaration_of_a_whatwg_encoding_is_no_evidence() {
    assert_eq!(candidates(document("windows-1252", "plain").as_bytes()), [UTF_8]);
}

#[test]
fn a_reader_weighs_the_declaration_in_later_windows_too() {
    let plain = "<row>plain words</row>\n".repeat(500);
    let page = GERMAN.to_owned() + "Für fünf Bücher hätte Jürgen größere Körbe nötig.";
    for (encoding, label, late) in [(IBM277, "IBM277", "SØREN KJÆRGÅRD"), (IBM273, "IBM037", &page)]
    {
        let (text, mut read) = (document(label, &(plain.clone() + late)), String::new());
        let bytes = encode_in(encoding, &text);
        let mut reader = DecodeReaderBytesBuilder::new().guess(true).strict(true).build(&*bytes);
        reader.read_to_string(&mut read).unwrap();
        assert!(read == text, "{encoding:?}");
    }
}
