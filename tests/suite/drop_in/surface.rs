//! Names every public item of encoding_rs 0.8.44 and encoding_rs_io 0.1.8, with its type.
//! A missing item or a changed signature fails the build.

#![expect(clippy::type_complexity, reason = "the types are what is checked")]

use std::borrow::Cow;
use std::fmt::Debug;
use std::hash::Hash;
use std::io::{Read, Result, Stdin};
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::codec::mem::Latin1Bidi;
use super::codec::*;
use super::io::{DecodeReaderBytes as Reader, DecodeReaderBytesBuilder as Builder};

pub fn statics() -> [(&'static Encoding, &'static Encoding); 40] {
    [
        (BIG5, &BIG5_INIT),
        (EUC_JP, &EUC_JP_INIT),
        (EUC_KR, &EUC_KR_INIT),
        (GBK, &GBK_INIT),
        (IBM866, &IBM866_INIT),
        (ISO_2022_JP, &ISO_2022_JP_INIT),
        (ISO_8859_10, &ISO_8859_10_INIT),
        (ISO_8859_13, &ISO_8859_13_INIT),
        (ISO_8859_14, &ISO_8859_14_INIT),
        (ISO_8859_15, &ISO_8859_15_INIT),
        (ISO_8859_16, &ISO_8859_16_INIT),
        (ISO_8859_2, &ISO_8859_2_INIT),
        (ISO_8859_3, &ISO_8859_3_INIT),
        (ISO_8859_4, &ISO_8859_4_INIT),
        (ISO_8859_5, &ISO_8859_5_INIT),
        (ISO_8859_6, &ISO_8859_6_INIT),
        (ISO_8859_7, &ISO_8859_7_INIT),
        (ISO_8859_8, &ISO_8859_8_INIT),
        (ISO_8859_8_I, &ISO_8859_8_I_INIT),
        (KOI8_R, &KOI8_R_INIT),
        (KOI8_U, &KOI8_U_INIT),
        (SHIFT_JIS, &SHIFT_JIS_INIT),
        (UTF_16BE, &UTF_16BE_INIT),
        (UTF_16LE, &UTF_16LE_INIT),
        (UTF_8, &UTF_8_INIT),
        (GB18030, &GB18030_INIT),
        (MACINTOSH, &MACINTOSH_INIT),
        (REPLACEMENT, &REPLACEMENT_INIT),
        (WINDOWS_1250, &WINDOWS_1250_INIT),
        (WINDOWS_1251, &WINDOWS_1251_INIT),
        (WINDOWS_1252, &WINDOWS_1252_INIT),
        (WINDOWS_1253, &WINDOWS_1253_INIT),
        (WINDOWS_1254, &WINDOWS_1254_INIT),
        (WINDOWS_1255, &WINDOWS_1255_INIT),
        (WINDOWS_1256, &WINDOWS_1256_INIT),
        (WINDOWS_1257, &WINDOWS_1257_INIT),
        (WINDOWS_1258, &WINDOWS_1258_INIT),
        (WINDOWS_874, &WINDOWS_874_INIT),
        (X_MAC_CYRILLIC, &X_MAC_CYRILLIC_INIT),
        (X_USER_DEFINED, &X_USER_DEFINED_INIT),
    ]
}

const _ENCODING: () = {
    let _: fn(&[u8]) -> Option<&'static Encoding> = Encoding::for_label;
    let _: fn(&[u8]) -> Option<&'static Encoding> = Encoding::for_label_no_replacement;
    let _: fn(&[u8]) -> Option<(&'static Encoding, usize)> = Encoding::for_bom;
    let _: fn(&'static Encoding) -> &'static str = Encoding::name;
    let _: fn(&'static Encoding) -> bool = Encoding::can_encode_everything;
    let _: fn(&'static Encoding) -> bool = Encoding::is_ascii_compatible;
    let _: fn(&'static Encoding) -> bool = Encoding::is_single_byte;
    let _: fn(&'static Encoding) -> &'static Encoding = Encoding::output_encoding;
    let _: for<'a> fn(&'static Encoding, &'a [u8]) -> (Cow<'a, str>, &'static Encoding, bool) =
        Encoding::decode;
    let _: for<'a> fn(&'static Encoding, &'a [u8]) -> (Cow<'a, str>, bool) =
        Encoding::decode_with_bom_removal;
    let _: for<'a> fn(&'static Encoding, &'a [u8]) -> (Cow<'a, str>, bool) =
        Encoding::decode_without_bom_handling;
    let _: for<'a> fn(&'static Encoding, &'a [u8]) -> Option<Cow<'a, str>> =
        Encoding::decode_without_bom_handling_and_without_replacement;
    let _: for<'a> fn(&'static Encoding, &'a str) -> (Cow<'a, [u8]>, &'static Encoding, bool) =
        Encoding::encode;
    let _: fn(&'static Encoding) -> Decoder = Encoding::new_decoder;
    let _: fn(&'static Encoding) -> Decoder = Encoding::new_decoder_with_bom_removal;
    let _: fn(&'static Encoding) -> Decoder = Encoding::new_decoder_without_bom_handling;
    let _: fn(&'static Encoding) -> Encoder = Encoding::new_encoder;
    let _: fn(&[u8]) -> usize = Encoding::utf8_valid_up_to;
    let _: fn(&[u8]) -> usize = Encoding::ascii_valid_up_to;
    let _: fn(&[u8]) -> usize = Encoding::iso_2022_jp_ascii_valid_up_to;
};

const _DECODER: () = {
    let _: fn(&Decoder) -> &'static Encoding = Decoder::encoding;
    let _: fn(&Decoder, usize) -> Option<usize> = Decoder::max_utf8_buffer_length;
    let _: fn(&Decoder, usize) -> Option<usize> =
        Decoder::max_utf8_buffer_length_without_replacement;
    let _: fn(&mut Decoder, &[u8], &mut [u8], bool) -> (CoderResult, usize, usize, bool) =
        Decoder::decode_to_utf8;
    let _: fn(&mut Decoder, &[u8], &mut str, bool) -> (CoderResult, usize, usize, bool) =
        Decoder::decode_to_str;
    let _: fn(&mut Decoder, &[u8], &mut String, bool) -> (CoderResult, usize, bool) =
        Decoder::decode_to_string;
    let _: fn(&mut Decoder, &[u8], &mut str, bool) -> (DecoderResult, usize, usize) =
        Decoder::decode_to_str_without_replacement;
    let _: fn(&mut Decoder, &[u8], &mut String, bool) -> (DecoderResult, usize) =
        Decoder::decode_to_string_without_replacement;
    let _: fn(&Decoder, usize) -> Option<usize> = Decoder::max_utf16_buffer_length;
    let _: fn(&mut Decoder, &[u8], &mut [u16], bool) -> (CoderResult, usize, usize, bool) =
        Decoder::decode_to_utf16;
    let _: fn(&Decoder, &[u8]) -> Option<usize> = Decoder::latin1_byte_compatible_up_to;
    let _: fn(&mut Decoder, &[u8], &mut [u8], bool) -> (DecoderResult, usize, usize) =
        Decoder::decode_to_utf8_without_replacement;
    let _: fn(&mut Decoder, &[u8], &mut [u16], bool) -> (DecoderResult, usize, usize) =
        Decoder::decode_to_utf16_without_replacement;
};

const _ENCODER: () = {
    let _: fn(&Encoder) -> &'static Encoding = Encoder::encoding;
    let _: fn(&Encoder) -> bool = Encoder::has_pending_state;
    let _: fn(&Encoder, usize) -> Option<usize> =
        Encoder::max_buffer_length_from_utf8_if_no_unmappables;
    let _: fn(&Encoder, usize) -> Option<usize> =
        Encoder::max_buffer_length_from_utf8_without_replacement;
    let _: fn(&mut Encoder, &str, &mut [u8], bool) -> (CoderResult, usize, usize, bool) =
        Encoder::encode_from_utf8;
    let _: fn(&mut Encoder, &str, &mut Vec<u8>, bool) -> (CoderResult, usize, bool) =
        Encoder::encode_from_utf8_to_vec;
    let _: fn(&mut Encoder, &str, &mut [u8], bool) -> (EncoderResult, usize, usize) =
        Encoder::encode_from_utf8_without_replacement;
    let _: fn(&mut Encoder, &str, &mut Vec<u8>, bool) -> (EncoderResult, usize) =
        Encoder::encode_from_utf8_to_vec_without_replacement;
    let _: fn(&Encoder, usize) -> Option<usize> =
        Encoder::max_buffer_length_from_utf16_if_no_unmappables;
    let _: fn(&Encoder, usize) -> Option<usize> =
        Encoder::max_buffer_length_from_utf16_without_replacement;
    let _: fn(&mut Encoder, &[u16], &mut [u8], bool) -> (CoderResult, usize, usize, bool) =
        Encoder::encode_from_utf16;
    let _: fn(&mut Encoder, &[u16], &mut [u8], bool) -> (EncoderResult, usize, usize) =
        Encoder::encode_from_utf16_without_replacement;
};

const _MEM: () = {
    let _: fn(&[u8]) -> bool = mem::is_ascii;
    let _: fn(&[u16]) -> bool = mem::is_basic_latin;
    let _: fn(&[u8]) -> bool = mem::is_utf8_latin1;
    let _: fn(&str) -> bool = mem::is_str_latin1;
    let _: fn(&[u16]) -> bool = mem::is_utf16_latin1;
    let _: fn(&[u8]) -> bool = mem::is_utf8_bidi;
    let _: fn(&str) -> bool = mem::is_str_bidi;
    let _: fn(&[u16]) -> bool = mem::is_utf16_bidi;
    let _: fn(char) -> bool = mem::is_char_bidi;
    let _: fn(u16) -> bool = mem::is_utf16_code_unit_bidi;
    let _: fn(&[u8]) -> Latin1Bidi = mem::check_utf8_for_latin1_and_bidi;
    let _: fn(&str) -> Latin1Bidi = mem::check_str_for_latin1_and_bidi;
    let _: fn(&[u16]) -> Latin1Bidi = mem::check_utf16_for_latin1_and_bidi;
    let _: fn(&[u8], &mut [u16]) -> usize = mem::convert_utf8_to_utf16;
    let _: fn(&str, &mut [u16]) -> usize = mem::convert_str_to_utf16;
    let _: fn(&[u8], &mut [u16]) -> Option<usize> = mem::convert_utf8_to_utf16_without_replacement;
    let _: fn(&[u16], &mut [u8]) -> (usize, usize) = mem::convert_utf16_to_utf8_partial;
    let _: fn(&[u16], &mut [u8]) -> usize = mem::convert_utf16_to_utf8;
    let _: fn(&[u16], &mut str) -> (usize, usize) = mem::convert_utf16_to_str_partial;
    let _: fn(&[u16], &mut str) -> usize = mem::convert_utf16_to_str;
    let _: fn(&[u8], &mut [u16]) = mem::convert_latin1_to_utf16;
    let _: fn(&[u8], &mut [u8]) -> (usize, usize) = mem::convert_latin1_to_utf8_partial;
    let _: fn(&[u8], &mut [u8]) -> usize = mem::convert_latin1_to_utf8;
    let _: fn(&[u8], &mut str) -> (usize, usize) = mem::convert_latin1_to_str_partial;
    let _: fn(&[u8], &mut str) -> usize = mem::convert_latin1_to_str;
    let _: fn(&[u8], &mut [u8]) -> usize = mem::convert_utf8_to_latin1_lossy;
    let _: fn(&[u16], &mut [u8]) = mem::convert_utf16_to_latin1_lossy;
    let _: for<'a> fn(&'a [u8]) -> Cow<'a, str> = mem::decode_latin1;
    let _: for<'a> fn(&'a str) -> Cow<'a, [u8]> = mem::encode_latin1_lossy;
    let _: fn(&[u16]) -> usize = mem::utf16_valid_up_to;
    let _: fn(&[u8]) -> usize = mem::utf8_latin1_up_to;
    let _: fn(&str) -> usize = mem::str_latin1_up_to;
    let _: fn(&mut [u16]) = mem::ensure_utf16_validity;
    let _: fn(&[u8], &mut [u8]) -> usize = mem::copy_ascii_to_ascii;
    let _: fn(&[u8], &mut [u16]) -> usize = mem::copy_ascii_to_basic_latin;
    let _: fn(&[u16], &mut [u8]) -> usize = mem::copy_basic_latin_to_ascii;
};

const _IO: () = {
    let _: fn() -> Builder = Builder::new;
    let _: fn(&Builder, Stdin) -> Reader<Stdin, Vec<u8>> = Builder::build::<Stdin>;
    let _: fn(&Builder, Stdin, [u8; 9]) -> Result<Reader<Stdin, [u8; 9]>> =
        Builder::build_with_buffer::<Stdin, [u8; 9]>;
    let _: for<'a> fn(&'a mut Builder, Option<&'static Encoding>) -> &'a mut Builder =
        Builder::encoding;
    let _: [fn(&mut Builder, bool) -> &mut Builder; 4] =
        [Builder::utf8_passthru, Builder::strip_bom, Builder::bom_override, Builder::bom_sniffing];
    let _: fn(Stdin) -> Reader<Stdin, Vec<u8>> = Reader::new;
};

/// The result types are encoding_rs's own, so their variants and traits need no separate check.
const _SAME_TYPES: () = {
    let _: encoding_rs::CoderResult = CoderResult::InputEmpty;
    let _: encoding_rs::DecoderResult = DecoderResult::Malformed(1, 0);
    let _: encoding_rs::EncoderResult = EncoderResult::Unmappable('a');
    let _: encoding_rs::mem::Latin1Bidi = Latin1Bidi::Latin1;
};

const _TRAITS: () = {
    const fn plain<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    const fn key<T: Eq + Hash>() {}
    const fn options<T: Clone + Default>() {}
    const fn source<T: Read>() {}
    plain::<(Encoding, Decoder, Encoder, Builder, Reader<&[u8], Vec<u8>>)>();
    key::<Encoding>();
    options::<Builder>();
    source::<Reader<Stdin, &mut [u8]>>();
};
