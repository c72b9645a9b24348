//! Fields in a code page, which take a shorter way to a `String` than long text does.

use legacy_utf::*;

use super::checks::plain_decoder;
use super::inputs::THINNING;
use super::reference;

/// No longer field takes the shortcut.
const LONGEST_FIELD: usize = 128;

/// `field` decodes as the reference does, alone and after other text, in any capacity.
fn field_decodes(page: &'static Encoding, field: &[u8]) {
    let expected = reference::lossy(&reference::decode_in(page, field, false));
    let has_errors = expected.contains(char::REPLACEMENT_CHARACTER);
    assert_eq!(page.decode_without_bom_handling(field), (expected.as_str().into(), has_errors));
    for room in [expected.len().saturating_sub(1), expected.len(), 3 * field.len() + 16] {
        let mut text = String::with_capacity("é".len() + room);
        text.push('é');
        let capacity = text.capacity();
        let (result, read, _) = plain_decoder(page, false).decode_to_string(field, &mut text, true);
        let start = reference::lossy(&reference::decode_in(page, &field[..read], false));
        assert_eq!((text.capacity(), text), (capacity, format!("é{start}")), "{page:?}");
        assert_eq!(result == CoderResult::InputEmpty, read == field.len());
        assert!(read == field.len() || room < 3 * field.len(), "{page:?} {field:02X?}");
    }
}

/// Fields of every length up to and beyond the longest that takes a shortcut.
pub fn fields_of_every_length_decode() {
    // These have Latin-1, the euro sign, three bytes for a letter, and only part of ASCII.
    for page in [IBM037, IBM1140, IBM838, IBM420] {
        let character = |byte| reference::lossy(&reference::decode_in(page, &[byte], false));
        let (unassigned, assigned): (Vec<u8>, Vec<u8>) =
            (0..=u8::MAX).partition(|&byte| character(byte) == "\u{FFFD}");
        let longest = *assigned.iter().max_by_key(|&&byte| character(byte).len()).unwrap();
        for len in (0..=LONGEST_FIELD + 1).step_by(THINNING.min(3)) {
            let mixed = Vec::from_iter(assigned.iter().copied().cycle().skip(7 * len).take(len));
            field_decodes(page, &mixed);
            field_decodes(page, &vec![0x40; len]);
            field_decodes(page, &vec![longest; len]);
            let Some(&stray) = unassigned.first() else { continue };
            for at in [0, len / 2, len] {
                field_decodes(page, &[&mixed[..at], &[stray], &mixed[at..]].concat());
            }
        }
    }
}
