//! Detects how a file is divided into records, and says what casts doubt on the result.

use std::io::{self, ErrorKind};

use super::layout::{Layout, MAX_RECORD_LEN};
use super::period;
use super::prefix::Prefix;
use super::reader::{Reader, WORD_LEN};
use super::sample::Sample;

/// So many valid descriptor words in a row are no accident, even if a broken one follows.
const CONVINCING_WORDS: usize = 4;
/// The same for the other prefixes, which are rarer and of which there are more to try.
const CONVINCING_PREFIXES: usize = 8;
/// Any two bytes are a valid prefix of two bytes, so only a length up to this is evidence.
const MAX_SHORT_PREFIX_LEN: usize = 4096;
/// How far into the file the first prefix is looked for.
const MAX_HEADER_LEN: usize = 1024;

/// How well a sample reads with IBM's descriptor words.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Fit {
    None,
    /// The first record is valid, which can be an accident.
    Weak,
    Strong,
}

/// It counts segments, so that a broken span does not hide the layout.
fn fit(sample: &Sample, layout: Layout) -> Fit {
    let mut reader = Reader::new(&*sample.bytes, layout, 0);
    for count in 0..CONVINCING_WORDS {
        match (reader.next_segment().map_err(|error| error.kind()), count) {
            (Ok(Some(_)), _) => {}
            (_, 0) => return Fit::None,
            (Ok(None), _) | (Err(ErrorKind::UnexpectedEof), 2..) => return Fit::Strong,
            (Err(_), _) => return Fit::Weak,
        }
    }
    Fit::Strong
}

/// The records at the start of some bytes, each of which leads to the next by its prefix.
struct Chain<'a> {
    prefix: Prefix,
    records: Vec<&'a [u8]>,
    /// The bytes after the last of them.
    rest: &'a [u8],
    /// Whether `rest` starts with an invalid prefix. Otherwise it is empty or truncated.
    is_broken: bool,
}

impl<'a> Chain<'a> {
    fn follow(prefix: Prefix, bytes: &'a [u8], max_records: usize) -> Chain<'a> {
        let mut chain = Chain { prefix, records: Vec::new(), rest: bytes, is_broken: false };
        while let Some((word, data)) = chain.rest.split_at_checked(prefix.size()) {
            let len = prefix.data_len(word).ok().filter(|&len| len <= MAX_RECORD_LEN);
            chain.is_broken = len.is_none();
            match len.and_then(|len| data.split_at_checked(len as usize)) {
                Some((record, rest)) if chain.records.len() < max_records => {
                    chain.records.push(record);
                    chain.rest = rest;
                }
                _ => break,
            }
        }
        chain
    }

    /// How many records hold anything but zeros. It is 0 if they are few among the others, since
    /// zero padding with a small number here and there would pass for records.
    fn evidence(&self) -> usize {
        let count =
            self.records.iter().filter(|record| record.iter().any(|&byte| byte != 0)).count();
        if 4 * count >= self.records.len() { count } else { 0 }
    }

    fn has_one_length(&self) -> bool {
        self.records.windows(2).all(|pair| pair[0].len() == pair[1].len())
    }

    /// Whether a chain from the start of `sample` is no accident.
    fn is_convincing(&self, sample: &Sample) -> bool {
        let ends_with_file = sample.is_whole_file() && self.rest.is_empty();
        if self.prefix.size() < WORD_LEN {
            let is_plausible = |record: &&[u8]| record.len() <= MAX_SHORT_PREFIX_LEN;
            let needed = if ends_with_file { 2 } else { CONVINCING_PREFIXES };
            return self.rest.len() <= MAX_SHORT_PREFIX_LEN
                && self.records.iter().all(is_plausible)
                && self.evidence() >= needed.max(self.records.len());
        }
        self.evidence()
            >= match (ends_with_file, self.is_broken) {
                (true, _) => 1,
                (false, false) => CONVINCING_WORDS,
                (false, true) => CONVINCING_PREFIXES,
            }
    }

    fn doubt(&self, sample: &Sample) -> Option<String> {
        let is_block = |record: &&&[u8]| {
            Prefix::known(WORD_LEN).any(|prefix| {
                let inner = Chain::follow(prefix, record, usize::MAX);
                inner.rest.is_empty() && inner.evidence() > 0
            })
        };
        let is_padding = |record: Option<&&[u8]>| {
            self.prefix.accepts_zeros() && record.is_some_and(|record| record.is_empty())
        };
        let last_two = self.records.last_chunk::<2>().filter(|_| sample.is_whole_file());
        if 2 * self.records.iter().filter(is_block).count() > self.records.len() {
            Some("the records look like blocks, each with records of its own inside".into())
        } else if is_padding(self.records.first())
            || last_two.is_some_and(|last| last.iter().all(|record| is_padding(Some(record))))
        {
            Some("the empty records at the start or the end may be a header or padding".into())
        } else if self.prefix.size() < WORD_LEN && self.has_one_length() {
            let len = self.prefix.size() + self.records.first()?.len();
            Some(format!("the prefix never changes, so it may be a field; if so, try {len}"))
        } else {
            None
        }
    }
}

/// The convincing chain with the most records. If all records have one length, it fits in the
/// wrong byte order too, where it is a multiple of the true one.
fn best_chain(sample: &Sample, size: usize) -> Option<Chain<'_>> {
    Prefix::known(size)
        .map(|prefix| Chain::follow(prefix, &sample.bytes, usize::MAX))
        .filter(|chain| chain.is_convincing(sample))
        .min_by_key(|chain| usize::MAX - chain.evidence())
}

/// What to try if records of varying length start after a header.
fn advice_on_header(sample: &Sample) -> Option<String> {
    (1..=MAX_HEADER_LEN).find_map(|skip| {
        let bytes = sample.bytes.get(skip..)?;
        let chain = Prefix::known(WORD_LEN)
            .map(|prefix| Chain::follow(prefix, bytes, CONVINCING_PREFIXES))
            .find(|chain| chain.evidence() == CONVINCING_PREFIXES && !chain.has_one_length())?;
        let (layout, skip) = (Layout::Prefixed(chain.prefix), sample.offset + skip as u64);
        Some(format!("{layout} seem to start at byte offset {skip}; try --skip {skip}"))
    })
}

/// The layout of the file, and a warning if another may be the right one.
pub fn layout(sample: &Sample) -> io::Result<(Layout, Option<String>)> {
    // A block is also a valid record, so blocks are tried first.
    let [blocked, unblocked] = [Layout::Blocked, Layout::RDW].map(|layout| fit(sample, layout));
    let chain = best_chain(sample, WORD_LEN);
    let words = Chain::follow(Prefix::RDW, &sample.bytes, usize::MAX);
    let chain = match chain {
        Some(chain) if unblocked < Fit::Strong && blocked < Fit::Strong => Some(chain),
        Some(chain) if chain.evidence() > words.records.len() => Some(chain),
        _ if blocked == Fit::Strong => return Ok((Layout::Blocked, None)),
        _ if unblocked == Fit::Strong && blocked == Fit::Weak => {
            let doubt = "the first record looks like a damaged block of records; try bdw";
            return Ok((Layout::RDW, Some(doubt.into())));
        }
        _ if unblocked == Fit::Strong => Some(words),
        _ => best_chain(sample, 2),
    };
    if let Some(chain) = chain {
        return Ok((Layout::Prefixed(chain.prefix), chain.doubt(sample)));
    }
    let cause = match (advice_on_header(sample), period::find(&sample.bytes, sample.file_len)) {
        (Some(advice), _) => advice,
        (None, Some((len, doubt))) => return Ok((Layout::Fixed(len), doubt)),
        // The reader then reports the broken word.
        (None, None) if blocked == Fit::Weak => return Ok((Layout::Blocked, None)),
        (None, None) if unblocked == Fit::Weak => return Ok((Layout::RDW, None)),
        (None, None) => "there are no descriptor words, and no record length stands out; name the \
                         length, or use transcode if the text has line ends"
            .into(),
    };
    Err(io::Error::other(format!("cannot tell the layout: {cause}")))
}

/// A warning if the file does not seem to have the `named` layout, but reads in it.
pub fn doubt(sample: &Sample, named: Layout) -> Option<String> {
    (named == Layout::RDW && fit(sample, Layout::Blocked) == Fit::Strong)
        .then(|| "each record looks like a block of records; try bdw in place of rdw".into())
}

/// What to try after the file has proved to be broken in the layout `used`.
pub fn advice(sample: &Sample, used: Layout) -> Option<String> {
    let (chain, fit) = (best_chain(sample, WORD_LEN), fit(sample, used));
    // Damaged descriptor words still pass for prefixes of two bytes.
    match chain.or_else(|| best_chain(sample, 2).filter(|_| fit == Fit::None))?.prefix {
        prefix if Layout::Prefixed(prefix) == used || fit == Fit::Strong => None,
        // A damaged block still passes for a record.
        Prefix::RDW => (used != Layout::Blocked).then(|| "try rdw".into()),
        prefix => {
            Some(format!("try {prefix}, since the lengths fit when read {}", prefix.difference()))
        }
    }
}
