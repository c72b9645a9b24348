//! Detects the code page while the records are printed.
//!
//! The first records may read alike in many pages. So the page is judged again whenever the text
//! fields bring a byte that they have not had before, which can happen only so often.

use std::io::{self, Read, Write};

use legacy_utf::{Encoding, IBM037, WINDOWS_1252};

use super::common::{EBCDIC_SPACE, is_basic};
use super::lines::Lines;
use super::reader::Reader;
use super::window::Window;
use super::{Failure, fields, pictures};

type Page = &'static Encoding;

/// The EBCDIC encodings among the library's candidates.
fn ebcdic_candidates(bytes: &[u8]) -> Vec<Page> {
    Encoding::candidates(bytes).filter(|found| found.is_ebcdic()).collect()
}

/// The pages that fit `records`, best first, each with its reading of their `text` fields.
fn readings(records: &[u8], text: &[u8]) -> Vec<(Page, String)> {
    let read = |page: Page| (page, page.decode_without_bom_handling(text).0.into_owned());
    let (mut pages, by_text) = (ebcdic_candidates(records), ebcdic_candidates(text));
    // The library sees no columns. So a binary field may pass for a BOM or for a letter, or be
    // malformed in UTF-EBCDIC, where the text alone shows the encoding.
    match by_text.first() {
        _ if pages.is_empty() => pages = by_text,
        Some(&first) if first == IBM037 || first.can_encode_everything() => pages.insert(0, first),
        _ => {}
    }
    let mut found = Vec::from_iter(pages.into_iter().map(read));
    let plain = read(IBM037);
    let is_plain = match found.first() {
        Some((first, reading)) => *reading == plain.1 && first.is_single_byte(),
        None => text.iter().all(|&byte| is_basic(byte)),
    };
    if is_plain {
        found.insert(0, plain);
    }
    found
}

struct Guess<'a> {
    page: Option<Page>,
    /// Which bytes the text fields of the printed records have had.
    seen: [bool; 256],
    printed: u64,
    /// The warnings so far, none of which is repeated.
    warnings: Vec<String>,
    say: &'a mut dyn FnMut(&str),
}

impl Guess<'_> {
    /// The page for the first `len` bytes of `window`. The rest is only evidence.
    fn page_for(&mut self, window: &Window, len: usize) -> io::Result<Page> {
        if self.page.is_none() && pictures::are_ascii(window) {
            self.choose(WINDOWS_1252);
        }
        match self.page {
            Some(page) if !page.is_ebcdic() => {
                if !window.bytes.is_ascii() {
                    self.warn(
                        "not all bytes are ASCII, and the page of the others is unknown".into(),
                    );
                }
                return Ok(page);
            }
            Some(page) if !self.has_new_byte(&window.bytes[..len]) => return Ok(page),
            _ => {}
        }
        let blanked = pictures::blank_out(window);
        let window = blanked.as_ref().unwrap_or(window);
        let text = fields::text(window);
        if self.has_new_byte(&text[..len]) {
            self.judge(window, &text);
        }
        if blanked.is_some() {
            self.warn("some records seem to hold pictures, so the page rests on the others".into());
        }
        text[..len].iter().for_each(|&byte| self.seen[usize::from(byte)] = true);
        self.page.ok_or_else(|| {
            io::Error::other(
                "cannot tell the code page: no candidate fits; name one, such as ibm037",
            )
        })
    }

    fn has_new_byte(&self, bytes: &[u8]) -> bool {
        bytes.iter().any(|&byte| byte >= EBCDIC_SPACE && !self.seen[usize::from(byte)])
    }

    /// Whether `other` reads the text fields that are printed as `page` does.
    fn agree_so_far(&self, page: Page, other: Page) -> bool {
        (0..=u8::MAX).filter(|&byte| self.seen[usize::from(byte)]).all(|byte| {
            page.decode_without_bom_handling(&[byte]) == other.decode_without_bom_handling(&[byte])
        })
    }

    fn judge(&mut self, window: &Window, text: &[u8]) {
        // Records with nothing new would outvote the few that can tell the page.
        let [records, text] = [&window.bytes, text].map(|bytes| {
            let telling = window
                .records()
                .filter(|record| self.page.is_none() || self.has_new_byte(&text[record.clone()]));
            Vec::from_iter(telling.flat_map(|record| &bytes[record.start..=record.end]).copied())
        });
        let found = readings(&records, &text);
        let fits_so_far = |other: Page| self.page.is_none_or(|page| self.agree_so_far(page, other));
        let best = found.iter().find(|(other, _)| fits_so_far(other));
        let current = self.page.map(|page| page.decode_without_bom_handling(&text).0);
        let reading = match (best, &current) {
            (Some((best, reading)), _) if current.as_deref() != Some(reading) => {
                self.choose(best);
                reading
            }
            (_, Some(current)) => &**current,
            // Binary data may outweigh the text of its own record.
            (_, None) if fields::have_text(&window.bytes) => {
                self.choose(IBM037);
                ""
            }
            (_, None) => return,
        };
        let mut others = Vec::new();
        for (other, _) in found.iter().filter(|(_, other)| other != reading) {
            if !others.contains(&other.name()) {
                others.push(other.name());
            }
        }
        if found.is_empty() {
            self.warn("no code page fits all the records, so this one may be wrong".into());
        } else if !others.is_empty() {
            let others = others.join(", ");
            self.warn(format!("other pages fit, and read the text differently: {others}"));
        }
    }

    fn choose(&mut self, page: Page) {
        let from = self.page.replace(page).map(|_| format!(" after record {}", self.printed));
        (self.say)(&format!("reading the text as {}{}", page.name(), from.unwrap_or_default()));
    }

    fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            (self.say)(&format!("warning: {warning}"));
            self.warnings.push(warning);
        }
    }
}

/// Prints every record in the page that fits it, and tells `say` which that is.
pub fn print_all(
    mut records: Reader<impl Read>,
    lines: &mut Lines<impl Write>,
    say: &mut dyn FnMut(&str),
) -> Result<(), Failure> {
    let mut guess = Guess { page: None, seen: [false; 256], printed: 0, warnings: Vec::new(), say };
    let mut window = Window::default();
    loop {
        let is_full = window.fill(&mut records);
        // Half a window is kept back, so that no choice rests on a word at the window's end.
        let len = if matches!(is_full, Ok(true)) { window.middle() } else { window.bytes.len() };
        if len > 0 {
            let page = guess.page_for(&window, len)?;
            for record in window.records().take_while(|record| record.end < len) {
                lines.print(page, &window.bytes[record])?;
                guess.printed += 1;
            }
            window.advance(len);
        }
        if !is_full? {
            return Ok(());
        }
    }
}
