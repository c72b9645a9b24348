//! The added encodings' names, labels, signatures and properties.

use legacy_utf::*;

use crate::support::tables::hex;

/// Each encoding with its name, its other labels and its signature. Users store the names, so they
/// must never change.
static ADDED: [(&Encoding, &str, &str, &str); 6] = [
    (UTF_1, "UTF-1", "utf1 iso-10646-utf-1 csiso10646utf1 iso-ir-178", "F7 64 4C"),
    (FSS_UTF, "FSS-UTF", "fss_utf utf-fss utf-2 al24utffss", "EF BB BF"),
    (UTF_EBCDIC, "UTF-EBCDIC", "utf_ebcdic utfebcdic ibm-1210 ccsid1210", "DD 73 66 73"),
    (UTF_EBCDIC_037, "UTF-EBCDIC-037", "", "DD 72 65 72"),
    (UTF_EBCDIC_SWAP_LF_NL, "UTF-EBCDIC-SWAPLFNL", "utf-ebcdic,swaplfnl", "DD 73 66 73"),
    (ISO_2022, "ISO-2022", "iso_2022 ecma-35", ""),
];

#[test]
fn labels_match_as_in_encoding_rs() {
    for (encoding, name, labels, _) in ADDED {
        assert_eq!(encoding.name(), name);
        for label in labels.split_whitespace().chain([name]) {
            let padded = format!("\t\n\x0C\r {} ", label.to_uppercase());
            assert_eq!(Encoding::for_label(label.as_bytes()), Some(encoding));
            assert_eq!(Encoding::for_label_no_replacement(padded.as_bytes()), Some(encoding));
            assert_eq!(Encoding::for_label(format!("\x0B{label}").as_bytes()), None);
            assert_eq!(Encoding::for_label(format!("{label} x").as_bytes()), None);
        }
    }
}

#[test]
fn properties() {
    for (encoding, ..) in ADDED {
        assert_eq!(encoding.is_ascii_compatible(), encoding == FSS_UTF);
        assert_eq!(encoding.can_encode_everything(), encoding != ISO_2022);
        assert!(!encoding.is_single_byte());
        assert_eq!(encoding.output_encoding(), encoding);
        assert_eq!(encoding.new_encoder().encoding(), encoding);
        assert_eq!(encoding.as_whatwg(), None);
    }
}

#[test]
fn signatures() {
    let found = [UTF_1, UTF_8, UTF_EBCDIC, UTF_EBCDIC_037, UTF_EBCDIC];
    for ((encoding, _, _, signature), found) in ADDED.into_iter().zip(found) {
        let signature = hex(signature);
        let written = EncodeWriter::new(Vec::new(), encoding).with_signature(true).finish();
        assert_eq!(written.unwrap(), signature);
        assert_eq!(Encoding::for_signature(&signature), Some((found, signature.len())));
        assert_eq!(Encoding::for_signature(&signature[..signature.len() - 1]), None);
        assert_eq!(Encoding::for_bom(&signature).is_some(), found == UTF_8);
    }
    assert_eq!(Encoding::for_signature(b"\xFF\xFE"), Some((UTF_16LE, 2)));
    assert_eq!(Encoding::for_signature(b"\xFE\xFF"), Some((UTF_16BE, 2)));
    assert_eq!(Encoding::for_signature(b"\x1B%B"), Some((ISO_2022, 0)));
    assert_eq!(Encoding::for_signature(b"\x1B%G"), None);
}

#[cfg(feature = "serde")]
#[test]
fn serde_stores_the_name_and_reads_any_label() {
    let read = |json: &str| serde_json::from_str::<&'static Encoding>(json);
    let added = ADDED.map(|(encoding, name, ..)| (encoding, name));
    for (encoding, name) in added.into_iter().chain([(SHIFT_JIS, "Shift_JIS")]) {
        assert_eq!(serde_json::to_string(encoding).unwrap(), format!("\"{name}\""));
        assert_eq!(read(&format!("\"{name}\"")).unwrap(), encoding);
    }
    assert_eq!(read("\" latin1\"").unwrap(), WINDOWS_1252);
    assert!(read("\"utf-7\"").unwrap_err().to_string().contains("utf-7"));
}

#[test]
fn added_labels_match_loosely_and_whatwg_labels_exactly() {
    let found = |label: &str| Encoding::for_label(label.as_bytes());
    let known = [
        ("UTF_1", UTF_1),
        ("u-t_f,01", UTF_1),
        ("IBM-037", IBM037),
        ("ibm37", IBM037),
        ("utf-ebcdic-37", UTF_EBCDIC_037),
        ("utf-ebcdic-1047", UTF_EBCDIC),
        ("ibm-1211", UTF_EBCDIC),
        ("CCSID01211", UTF_EBCDIC),
        ("ibm-1210,swaplfnl", UTF_EBCDIC_SWAP_LF_NL),
        ("cesu8", CESU_8),
        ("csCESU-8", CESU_8),
        ("UNICODE_FSS", CESU_8),
        ("Modified-UTF-8", MUTF_8),
        ("utfe", UTFE),
    ];
    for (label, encoding) in known {
        assert_eq!(found(label), Some(encoding), "{label}");
    }
    let unknown = "utf_8 latin-01 utf-10 ibm147 ibm370 ibm - swaplfnl utf-1-swaplfnl \
        ibm37-swaplfnl-swaplfnl utf-ebcdic-swaplfnl-swaplfnl";
    for label in unknown.split(' ').chain(["", &"utf-1".repeat(100)]) {
        assert_eq!(found(label), None, "{label}");
    }
}

#[test]
fn all_lists_each_encoding_once_and_each_name_is_its_label() {
    let all: Vec<&Encoding> = Encoding::all().collect();
    assert_eq!(std::collections::HashSet::<&&Encoding>::from_iter(&all).len(), all.len());
    for encoding in all {
        assert_eq!(Encoding::for_label(encoding.name().as_bytes()), Some(encoding));
        #[cfg(feature = "serde")]
        {
            let stored = serde_json::to_string(encoding).unwrap();
            assert_eq!(serde_json::from_str::<&'static Encoding>(&stored).unwrap(), encoding);
        }
    }
}

#[test]
fn the_signature_and_is_ebcdic_agree_with_what_a_writer_writes() {
    for encoding in Encoding::all() {
        let new = || EncodeWriter::new(Vec::new(), encoding);
        let signature = new().with_signature(true).finish().unwrap();
        assert_eq!(encoding.signature(), Some(&*signature).filter(|it| !it.is_empty()));
        assert_eq!(encoding.is_ebcdic(), *encoding.encode("A").0 == [0xC1], "{encoding:?}");
    }
}

#[test]
fn the_added_types_may_be_sent_and_shared() {
    use std::fs::File;

    fn is_send_and_sync<T: Send + Sync>() {}
    is_send_and_sync::<(Format, Sequence, SequenceError, MalformedKind)>();
    is_send_and_sync::<(AmbiguityError, MalformedError, UnmappableError)>();
    is_send_and_sync::<(DecodeReaderBytesBuilder, DecodeReaderBytes<File, Vec<u8>>)>();
    is_send_and_sync::<EncodeWriter<File>>();
    #[cfg(feature = "tokio")]
    is_send_and_sync::<AsyncDecodeReaderBytes<File>>();
}
