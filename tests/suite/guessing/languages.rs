//! The code pages are ranked by the languages that they serve.

use legacy_utf::*;

use super::candidates;
use crate::support::reference::encode_in;

/// A page, its version with the euro, and a text that only they decode rightly.
#[rustfmt::skip]
pub fn texts() -> [(&'static Encoding, &'static Encoding, &'static str); 21] {
    [
        (IBM037, IBM1140, "The old tapes [all ten of them] hold letters and maps that nobody has read!"),
        (IBM273, IBM1141, "Die alten Bänder enthalten Briefe und Pläne, die über Jahre größtenteils ungelesen blieben."),
        (IBM277, IBM1142, "De gamle bånd gemmer på breve og kort, som ingen har læst, før vi åbnede kælderens døre."),
        (IBM278, IBM1143, "De gamla banden innehåller brev och kartor som ingen har läst på många år, förrän nu."),
        (IBM280, IBM1144, "La città è piena di vecchi nastri che nessuno può più leggere, perché sono già rovinati."),
        (IBM284, IBM1145, "El señor Muñoz guardó durante años las cintas de la compañía en un pequeño almacén."),
        (IBM285, IBM1146, "The old tapes [all ten of them] cost £40 each, and nobody has read them since!"),
        (IBM297, IBM1147, "Les vieilles bandes gardent des lettres déjà oubliées, à côté des cartes de mon père."),
        (IBM500, IBM1148, "The old tapes [all ten of them] hold letters and maps that nobody has read!"),
        (IBM871, IBM1149, "Gömlu böndin geyma bréf og kort sem enginn hefur lesið síðan þau voru sett í bæinn."),
        (IBM870, IBM1153, "Staré pásky uchovávají dopisy a mapy, které už řadu let nikdo nečetl ani neviděl."),
        (IBM1025, IBM1154, "Старые ленты хранят письма, счета и карты, которых никто не читал много лет."),
        (IBM1123, IBM1158, "Старі стрічки лежать на ґанку, і ніхто не читав їхніх листів про ґрунт уже багато років."),
        (IBM875, IBM4971, "Οι παλιές ταινίες κρατούν γράμματα και χάρτες που κανείς δεν διάβασε ποτέ."),
        (IBM1026, IBM1155, "Eski bantlarda yıllardır kimsenin okumadığı mektuplar ve küçük haritalar saklanmış."),
        (IBM1112, IBM1156, "Senose juostose saugomi laiškai ir žemėlapiai, kurių niekas neskaitė daugelį metų."),
        (IBM1122, IBM1157, "Vanadel lintidel on kirjad, tšekid ja žürii märkmed, mida keegi pole üle lugenud."),
        (IBM424, IBM12712, "הסרטים הישנים שומרים מכתבים ומפות שאיש לא קרא כבר שנים רבות."),
        (IBM420, IBM16804, "تحفظ الشرائط القديمة رسائل وخرائط لم يقرأها أحد منذ سنوات طويلة."),
        (IBM838, IBM1160, "เทปเก่าเก็บจดหมายและแผนที่ ที่ไม่มีใครได้อ่านมานานหลายปีแล้ว"),
        (IBM1130, IBM1164, "Như\u{303}ng cuô\u{323}n băng cu\u{303} lưu thư và ba\u{309}n đô\u{300} mà chưa ai đo\u{323}c trong nhiê\u{300}u năm."),
    ]
}

#[test]
fn a_sentence_puts_its_page_first_with_either_line_end() {
    for (page, _, text) in texts() {
        for page in [page, page.swap_lf_nl().unwrap()] {
            let found = candidates(&encode_in(page, &format!("{text}\n")));
            assert_eq!(found.first(), Some(&page), "{found:?}");
        }
    }
}

#[test]
fn a_euro_sign_selects_the_later_version_of_a_page() {
    for (_, page, text) in texts() {
        let found = candidates(&encode_in(page, &format!("{text} 25 €\n")));
        assert_eq!(found.first(), Some(&page), "{found:?}");
    }
}

#[test]
fn names_in_upper_case_put_their_page_first() {
    for (page, text) in [
        (
            IBM273,
            "JÜRGEN MÜLLER     GÄRTNERWEG 12   KÖLN      GÜNTER SCHÄFER    AM MÜHLBACH 3   LÜBECK",
        ),
        (
            IBM1026,
            "AYŞE YILDIZ       ÇİÇEK SOKAK 12  İZMİR     OĞUZ ŞAHİN        BAĞDAT CAD. 3   MUĞLA",
        ),
        (
            IBM284,
            "JOSÉ MUÑOZ        CALLE PEÑA 12   LOGROÑO   BEGOÑA IBÁÑEZ     PLAZA ESPAÑA 3  LEÓN",
        ),
        (
            IBM870,
            "PAWEŁ WIŚNIEWSKI  UL. DŁUGA 12    ŁÓDŹ      MAŁGORZATA ZAJĄC  UL. LEŚNA 3     POZNAŃ",
        ),
        (
            IBM1025,
            "ИВАН ПЕТРОВ      УЛ. ЛЕСНАЯ 12   МОСКВА    ОЛЬГА СМИРНОВА    УЛ. МИРА 3      САМАРА",
        ),
        (
            IBM875,
            "ΝΙΚΟΣ ΠΑΠΑΣ       ΕΡΜΟΥ 12        ΑΘΗΝΑ     ΕΛΕΝΗ ΟΙΚΟΝΟΜΟΥ   ΣΤΑΔΙΟΥ 3       ΠΑΤΡΑ",
        ),
        (IBM290, "ﾔﾏﾀﾞ ﾀﾛｳ   ﾄｳｷｮｳﾄ ｼﾝｼﾞｭｸｸ 12   ｽｽﾞｷ ﾊﾅｺ   ｵｵｻｶｼ ｷﾀｸ 3   ｻﾄｳ ｲﾁﾛｳ"),
        (IBM5123, "ﾔﾏﾀﾞ ﾀﾛｳ  ﾄｳｷｮｳﾄ ｼﾝｼﾞｭｸｸ 12   ｽｽﾞｷ ﾊﾅｺ   ｵｵｻｶｼ ｷﾀｸ 3   ｻﾄｳ ｲﾁﾛｳ"),
    ] {
        let found = candidates(&encode_in(page, text));
        assert_eq!(found.first(), Some(&page), "{found:?}");
    }
}

#[test]
fn names_that_could_be_danish_or_swedish_have_both_pages() {
    let found = candidates(&encode_in(IBM277, "SØREN KJÆRGÅRD    NØRREGADE 12    KØGE"));
    assert!(found.contains(&IBM277) && found.contains(&IBM278), "{found:?}");
}

#[test]
fn prose_in_upper_case_keeps_its_page() {
    for (page, _, text) in texts() {
        // In UTF-1 the two digits would be one valid sequence.
        let found = candidates(&encode_in(page, &format!("{} 23\n", text.to_uppercase())));
        let read =
            |encoding: &'static Encoding, bytes: &[u8]| encoding.decode(bytes).0.into_owned();
        let bytes = encode_in(page, &text.to_uppercase());
        assert!(
            found.iter().any(|&it| read(it, &bytes) == text.to_uppercase()),
            "{page:?} {found:?}"
        );
    }
}

#[test]
fn keywords_and_numbers_are_text_although_they_fit_no_language() {
    let row =
        |number: usize| format!("{number},{},{}\n", number * 7919, ["yes", "no", "x"][number % 3]);
    assert_eq!(candidates(&encode_in(IBM037, &String::from_iter((0..999).map(row)))), [IBM037]);
}

#[test]
fn random_letters_are_text_unless_many_other_bytes_are_among_them() {
    let mut rng = fastrand::Rng::with_seed(5);
    for (one_in, is_text) in [(14, true), (6, false)] {
        for _ in 0..10 {
            let character = |_| match (rng.u8(..6), rng.u8(..one_in)) {
                (0, _) => ' ',
                (_, 0) => rng.char('¡'..='ÿ'),
                _ => rng.lowercase(),
            };
            let found =
                candidates(&encode_in(IBM037, &String::from_iter((0..3000).map(character))));
            assert_eq!(!found.is_empty(), is_text, "one in {one_in}: {found:?}");
        }
    }
}

#[test]
fn an_exclamation_mark_tells_500_from_037() {
    for page in [IBM037, IBM500] {
        assert_eq!(candidates(&encode_in(page, "Hello world!\n"))[0], page);
    }
}

#[test]
fn words_between_backticks_are_in_037_in_either_case() {
    for text in ["Run `SORT` and then `COPY`", "Run `sort` and then `copy`"] {
        assert_eq!(candidates(&encode_in(IBM037, text))[0], IBM037, "{text}");
    }
}

#[test]
fn job_control_and_cobol_are_in_037() {
    let job = "//PAYROLL  JOB (ACCT#1),'J SMITH',CLASS=A,NOTIFY=&SYSUID\n\
        //STEP1    EXEC PGM=IEFBR14\n//OUT      DD DSN=SYS1.$TEMP.@DATA,DISP=(NEW,CATLG)\n";
    let cobol = "       01  WS-TOTAL      PIC $$$,$$9.99.\n           MOVE ZERO TO WS-TOTAL.\n";
    for text in [job, cobol] {
        assert_eq!(candidates(&encode_in(IBM037, text))[0], IBM037, "{text}");
    }
}

#[test]
fn hebrew_is_found_although_its_bytes_are_valid_ascii() {
    let bytes = encode_in(IBM424, "שלום לכל מי שקורא את המכתב הזה.\n");
    assert!(bytes.is_ascii());
    assert_eq!(candidates(&bytes), [IBM424]);
    for ascii in ["ann@example.com,bob@example.org,eve@example.net", "@@@@@@@@", "@echo@off@now"] {
        assert_eq!(candidates(ascii.as_bytes()), [UTF_8], "{ascii}");
    }
}

#[test]
fn arabic_is_found_with_its_letters_shaped() {
    let shaped = "ﺗﺣﻓظ اﻟﺷرائط اﻟﻗدﻳﻣة رﺳﺎئل وﺧرائط ﻟم ﻳﻗرأﻫﺎ أﺣد ﻣﻧذ ﺳﻧوات طوﻳﻟة";
    assert_eq!(candidates(&encode_in(IBM420, shaped)), [IBM420]);
}

#[test]
fn an_unassigned_byte_in_text_rules_a_page_out() {
    let half = encode_in(IBM875, "Οι παλιές ταινίες κρατούν γράμματα και χάρτες.\n");
    assert_eq!(candidates(&half), [IBM875]);
    assert!(candidates(&[&half[..], b"\xDC", &half].concat()).is_empty());
}

#[test]
fn a_page_that_the_crate_does_not_have_has_no_candidate() {
    // ICU encoded these sentences about old tapes.
    for (page, hexadecimal) in [
        (
            803,
            "8498A7888994408489A897899440A88595A78994409592A9818994408595A385A940A85089A84093\
             5040A6A750409281A740A897899440A78185A96B4085849440958597878994408195A7A9A240A893\
             4084819789899640938983408498A3A78989844B",
        ),
        (
            1097,
            "CCCE4777CF4740B475BE40CC47BECF40CF4740CE40CCB48ECF40CF4740774740CCCF40BE40754777\
             CC7540CF408C47BC40CF478C63408C40CC73CE47CC75CF40478C6340CE40757740787778BECC40BE\
             47CC75CF4047CC754B",
        ),
        (
            1137,
            "8CB39BB08BB94072B98C4090B943408C77CA9B40629B408B63CA9FB940ACBA43406AB18BCAACB943\
             40634840ABB09CBE4340ABB94063B1ABB2408BB9408BACB243408C75AEB040629B409EB9408CB3AB\
             CA7763B09C9A4063B94077AC64B08BB94090B943409B64B940ACBA43DE",
        ),
    ] {
        let byte = |at| u8::from_str_radix(&hexadecimal[at..at + 2], 16).unwrap();
        let bytes = Vec::from_iter((0..hexadecimal.len()).step_by(2).map(byte));
        assert_eq!(candidates(&bytes), [] as [&Encoding; 0], "{page}");
    }
}

#[test]
fn a_few_ascii_words_with_at_signs_are_utf_8_first() {
    for ascii in
        ["NAME@ADDRESS@CITY@STATE", "ID@NAME@DATE@CHANGED@GRADE", "Name@Address@City@State"]
    {
        assert_eq!(candidates(ascii.as_bytes()).first(), Some(&UTF_8), "{ascii}");
    }
}

#[test]
fn a_few_words_within_english_or_a_command_put_their_page_first() {
    // Another page could explain each sample by a second language or another group of characters.
    for (page, text) in [
        (IBM273, "The label on the tape says Bänder enthalten Briefe und Pläne, and nothing more."),
        (IBM273, "The label on the tape says und Pläne, die über Jahre and nothing more."),
        (IBM280, "echo $name | grep leggere, perché sono già rovinati. # ok"),
        (IBM280, "echo $name | grep nessuno può più leggere, perché # ok"),
    ] {
        assert_eq!(candidates(&encode_in(page, text)).first(), Some(&page), "{text}");
    }
}

#[test]
fn bytes_without_white_space_must_fit_a_language_closely() {
    for (encoding, word) in
        [(EUC_JP, "読んでいない"), (SHIFT_JIS, "読んでいない"), (WINDOWS_874, "ไม่มีใครได้อ่าน")]
    {
        assert_eq!(candidates(&encoding.encode(word).0).first(), None, "{encoding:?}");
    }
}
