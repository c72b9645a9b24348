//! In any encoding, the reader delivers the text of a `differential::Case`, and a strict one reports
//! its errors. A signature and interruptions change nothing.

#![no_main]

use std::io::{Read, read_to_string};

use legacy_utf::differential::Case;
use legacy_utf::*;

libfuzzer_sys::fuzz_target!(|input: (u8, bool, &[u8])| {
    let (which, has_signature, entropy) = input;
    let encoding = Encoding::all().nth(which.into()).unwrap_or(UTF_EBCDIC);
    let case = Case::from_entropy(encoding, entropy);
    let case = if has_signature { case.with_signature() } else { case };

    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(Some(encoding)).strip_bom(true);
    assert_eq!(read_to_string(builder.build(case.interrupted_reader())).unwrap(), case.text());

    let (mut strict, mut errors) =
        (builder.strict(true).build(case.interrupted_reader()), Vec::new());
    while let Err(error) = strict.read_to_end(&mut Vec::new()) {
        let error: MalformedError = error.downcast().unwrap();
        errors.push(error.offset() as usize..error.offset() as usize + error.len());
    }
    assert_eq!(errors, case.errors(), "{case:?}");
});
