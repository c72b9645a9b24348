//! The double-byte pages are told apart by their lead bytes, and by their single-byte text.

use legacy_utf::*;

use super::candidates;
use super::records::records;
use crate::support::checks::candidates_are_sound;
use crate::support::reference::encode_in;

const JAPANESE: &str = "古いテープには、誰も読んでいない手紙と地図が残っている。";

fn texts() -> [(&'static Encoding, String); 8] {
    [
        (IBM930, format!("{JAPANESE} see the letters\n")),
        (IBM939, format!("{JAPANESE} see the letters\n")),
        (IBM1390, format!("①{JAPANESE} see the letters\n")),
        (IBM1399, format!("①{JAPANESE} see the letters\n")),
        (IBM933, "오래된 테이프에는 아무도 읽지 않은 편지와 지도가 남아 있다.\n".into()),
        (IBM935, "旧磁带里存着没有人读过的信件和地图，它们已经在这里放了很多年。\n".into()),
        (IBM1388, "这份旧档案里还有繁体字：舊磁帶裡存著沒有人讀過的信件和地圖。\n".into()),
        (IBM937, "舊磁帶裡存著沒有人讀過的信件和地圖，它們已經在這裡放了很多年。\n".into()),
    ]
}

#[test]
fn a_sentence_has_its_page_as_the_only_candidate_with_either_line_end() {
    for (page, text) in texts() {
        for page in [page, page.swap_lf_nl().unwrap()] {
            assert_eq!(candidates(&encode_in(page, &text)), [page]);
        }
    }
}

#[test]
fn a_sample_may_end_within_a_double_byte_run() {
    let bytes = encode_in(IBM930, JAPANESE);
    for len in 30..=bytes.len() {
        assert_eq!(candidates(&bytes[..len]), [IBM930], "{len}");
    }
}

#[test]
fn double_byte_fields_between_binary_fields_put_their_page_first() {
    let names = ["山田　太郎", "鈴木　花子", "東京都新宿区", "大阪市北区", "さくら商事"];
    let sample = records(names.iter().cycle().map(|name| encode_in(IBM930, name)), 0x40);
    assert_eq!(candidates(&sample)[0], IBM930);
}

#[test]
fn text_with_any_byte_replaced_has_sound_candidates() {
    let mut rng = fastrand::Rng::with_seed(1979);
    for (page, text) in texts() {
        for _ in 0..30 {
            let mut sample = encode_in(page, &text.repeat(2));
            let at = rng.usize(..sample.len());
            sample[at] = [rng.u8(..), 0, 0x0E, 0x0F][rng.usize(..4)];
            candidates_are_sound(&sample);
        }
    }
}

#[test]
fn one_run_among_many_stray_shifts_or_controls_is_chance() {
    let start = encode_in(IBM939, "The old tapes hold letters and maps 日本");
    let words = encode_in(IBM037, " that nobody has read since they were written ");
    for (control, too_many) in [(0x0E, 4), (0x01, 128)] {
        let field = [&words[..], &[0, control, 0]].concat();
        for (count, page) in [(too_many - 1, IBM939), (too_many, IBM037)] {
            let sample = [&start[..], &field.repeat(count)].concat();
            assert_eq!(candidates(&sample).first(), Some(&page), "{count} of {control:02X}");
        }
    }
}
