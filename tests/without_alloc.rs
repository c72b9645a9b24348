//! The double-byte pages through the API that needs neither `std` nor `alloc`. CI also runs this
//! with the default features off.

use legacy_utf::{DecoderResult, EncoderResult, Encoding};

#[test]
fn the_examples_convert_between_plain_buffers() {
    for line in include_str!("data/double-byte.tsv").lines().skip(1) {
        let [label, bytes, result, is_written] = *Vec::from_iter(line.split('\t')) else {
            panic!("{line}")
        };
        let encoding = Encoding::for_label(label.as_bytes()).unwrap();
        let bytes = Vec::from_iter(bytes.split(' ').map(|it| u8::from_str_radix(it, 16).unwrap()));

        let (mut decoder, mut rest, mut buffer) = (encoding.new_decoder(), &bytes[..], [0; 64]);
        let (mut items, mut text) = (Vec::new(), String::new());
        loop {
            let (outcome, read, written) =
                decoder.decode_to_utf8_without_replacement(rest, &mut buffer, true);
            let piece = str::from_utf8(&buffer[..written]).unwrap();
            items.extend(piece.chars().map(|character| format!("{:04X}", u32::from(character))));
            (text, rest) = (text + piece, &rest[read..]);
            match outcome {
                DecoderResult::Malformed(len, _) => items.push(format!("!{len}")),
                _ => break,
            }
        }
        assert_eq!(items.join(" "), result, "{line}");

        let (outcome, _, written) =
            encoding.new_encoder().encode_from_utf8_without_replacement(&text, &mut buffer, true);
        assert_eq!(
            (outcome, buffer[..written] == bytes),
            (EncoderResult::InputEmpty, is_written == "yes"),
            "{line}"
        );
    }
}

#[test]
fn a_field_closes_its_shift_and_keeps_a_joined_cell_whole() {
    let mut field = [0; 7];
    let returned = legacy_utf::IBM939.encode_field("東京都", &mut field);
    assert_eq!(returned, (EncoderResult::OutputFull, "東京".len()));
    assert_eq!(&field, b"\x0E\x45\x57\x45\x75\x0F\x40");

    let returned = legacy_utf::IBM1399.encode_field("か\u{309A}か", &mut field[..4]);
    assert_eq!(returned, (EncoderResult::OutputFull, "か\u{309A}".len()));
    assert_eq!(&field[..4], b"\x0E\xEC\xB5\x0F");
}
