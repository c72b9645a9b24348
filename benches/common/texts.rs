//! The texts to measure on.

use std::path::Path;
use std::{env, fs};

pub struct Text {
    pub name: String,
    pub utf8: String,
}

/// The files of the folder in `BENCH_TEXTS`, or else the built-in texts.
pub fn load() -> Vec<Text> {
    let mut texts = match env::var_os("BENCH_TEXTS") {
        Some(folder) => read_folder(folder.as_ref()),
        None => built_in(),
    };
    texts.sort_by(|left, right| left.name.cmp(&right.name));
    texts
}

fn read_folder(folder: &Path) -> Vec<Text> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    let read = |path: &Path| {
        let utf8 = fs::read_to_string(path).ok().filter(|text| !text.is_empty())?;
        Some(Text { name: path.file_stem()?.to_string_lossy().into(), utf8 })
    };
    let texts: Vec<Text> = entries.flatten().filter_map(|entry| read(&entry.path())).collect();
    assert!(!texts.is_empty(), "{folder:?} holds no UTF-8 text");
    texts
}

/// The same pseudo-random numbers in every run.
pub fn random() -> fastrand::Rng {
    fastrand::Rng::with_seed(1993)
}

/// Each script's words in random order, alone and among markup.
fn built_in() -> Vec<Text> {
    const MARKUP: &str = "<p> </p> <td> 1993 [12] href=\"/index.html\" class=\"note\" ISO-10646";
    const WORDS: [(&str, &str, &str); 11] = [
        ("english", " ", "the old tapes hold letters, bills and maps that nobody has read since."),
        ("french", " ", "les vieilles bandes gardent des lettres déjà oubliées, où l’été dure."),
        ("czech", " ", "staré pásky uchovávají dopisy, účty a mapy, které už nikdo nečetl."),
        ("greek", " ", "οι παλιές ταινίες κρατούν γράμματα και χάρτες που κανείς δεν διάβασε."),
        ("russian", " ", "старые ленты хранят письма, счета и карты, которых никто не читал."),
        ("hindi", " ", "पुराने टेप में पत्र और नक्शे हैं जिन्हें किसी ने नहीं पढ़ा।"),
        ("japanese", "", "古い テープ には 誰も 読んで いない 手紙 と 地図 が 残って いる。"),
        ("chinese", "", "古老 的 磁带 上 保存 着 没有 人 看过 的 信件 和 地图 。"),
        ("korean", " ", "오래된 테이프에는 아무도 읽지 않은 편지와 지도가 남아 있다."),
        // Vietnamese in Han characters mixes characters above U+FFFF with those below.
        ("nom", "", "𠊛 些 𣎏 書 吧 版圖 𥪝 𢆥 空 埃 讀 𡨸 。"),
        ("emoji", "", "📼 💾 📜 🗺 📬 🧾 🖨 🌍"),
    ];
    let mut rng = random();
    let mut texts = Vec::new();
    for (script, space, words) in WORDS {
        for (style, markup) in [("prose", ""), ("markup", MARKUP)] {
            let words: Vec<&str> = words.split(' ').chain(markup.split_whitespace()).collect();
            let mut utf8 = String::new();
            while utf8.len() < 100_000 {
                utf8 += words[rng.usize(..words.len())];
                utf8 += if rng.usize(..40) == 0 { "\n" } else { space };
            }
            texts.push(Text { name: format!("{style}-{script}"), utf8 });
        }
    }
    texts
}
