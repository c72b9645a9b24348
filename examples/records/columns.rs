//! Measures how well data lines up in columns when it is split into records of some length.
//!
//! An *edge* is a place where the class of the bytes changes, as from padding to a digit.

use std::collections::BTreeSet;

/// From how many edges the distances are measured.
const PROBES: usize = 4096;
/// How many of the distances are tried.
const DISTANCES: usize = 24;
/// How many observations of a column count as much as the statistics of the whole sample. The
/// first weight suits a constant column, and the second a column that varies.
const PRIOR_WEIGHTS: [f64; 2] = [0.5, 6.0];
/// The share of records in which a field must start or end at the same column to be a boundary.
const BOUNDARY_SHARE: f64 = 0.9;
/// Records of different kinds have a key or a type code in common within so many first bytes.
const KEY_LEN: usize = 12;

/// What a byte is in most EBCDIC pages. Other encodings still get classes that are consistent.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Nul,
    Control,
    Space,
    /// A space after a space.
    Padding,
    Zero,
    Digit,
    Upper,
    Lower,
    Other,
}

const CLASSES: usize = Class::Other as usize + 1;

const DIGITS: [Class; 2] = [Class::Zero, Class::Digit];
const LETTERS: [Class; 2] = [Class::Upper, Class::Lower];
const SPACES: [Class; 2] = [Class::Space, Class::Padding];

fn class(previous: u8, byte: u8) -> Class {
    match byte {
        0x00 => Class::Nul,
        0x20 | 0x40 if previous == byte => Class::Padding,
        0x20 | 0x40 => Class::Space,
        0x01..0x40 => Class::Control,
        0xF0 => Class::Zero,
        0xF1..=0xF9 => Class::Digit,
        0xC1..=0xC9 | 0xD1..=0xD9 | 0xE2..=0xE9 => Class::Upper,
        0x81..=0x89 | 0x91..=0x99 | 0xA2..=0xA9 => Class::Lower,
        _ => Class::Other,
    }
}

/// Counts of bytes, of their classes, and of the transitions from one class to the next.
struct Counts {
    bytes: [u32; 256],
    classes: [u32; CLASSES],
    previous_classes: [u32; CLASSES],
    transitions: [[u32; CLASSES]; CLASSES],
}

/// A byte with its class and the class of the byte before it.
#[derive(Clone, Copy)]
struct Symbol {
    byte: u8,
    class: Class,
    previous: Class,
}

impl Symbol {
    fn transition(self) -> usize {
        self.previous as usize * CLASSES + self.class as usize
    }

    fn is_edge(self) -> bool {
        self.class != self.previous
    }
}

impl Counts {
    const EMPTY: Counts = Counts {
        bytes: [0; 256],
        classes: [0; CLASSES],
        previous_classes: [0; CLASSES],
        transitions: [[0; CLASSES]; CLASSES],
    };

    fn add(&mut self, Symbol { byte, class, previous }: Symbol) {
        self.bytes[usize::from(byte)] += 1;
        self.classes[class as usize] += 1;
        self.previous_classes[previous as usize] += 1;
        self.transitions[previous as usize][class as usize] += 1;
    }

    /// How often the symbol's class followed the previous class, and out of how many times.
    fn of_class(&self, Symbol { class, previous, .. }: Symbol) -> (f64, f64) {
        let found = self.transitions[previous as usize][class as usize];
        (found.into(), self.previous_classes[previous as usize].into())
    }

    /// How often a member of the symbol's class was this byte, and out of how many times.
    fn of_byte(&self, Symbol { byte, class, .. }: Symbol) -> (f64, f64) {
        let members = self.classes[class as usize];
        // A space is counted once for its two classes.
        (self.bytes[usize::from(byte)].min(members).into(), members.into())
    }
}

/// How much better a column is predicted by its own past than by the whole sample. There is a
/// logarithm of the likelihood ratio for each of `PRIOR_WEIGHTS`.
#[derive(Default)]
struct Gain([f64; 2]);

impl Gain {
    /// Each argument says how often the outcome was found, and out of how many times.
    fn add(&mut self, (found, seen): (f64, f64), (found_anywhere, seen_anywhere): (f64, f64)) {
        let expected = found * seen_anywhere / found_anywhere;
        self.0[0] += ((expected + PRIOR_WEIGHTS[0]) / (seen + PRIOR_WEIGHTS[0])).ln();
        self.0[1] += ((expected + PRIOR_WEIGHTS[1]) / (seen + PRIOR_WEIGHTS[1])).ln();
    }

    /// Averages over both weights and a column with no statistics of its own, whose ratio is 1.
    /// So a column of random digits costs little.
    fn total(self) -> f64 {
        let logs = [0.0, self.0[0], self.0[1]];
        let max = logs.into_iter().fold(0.0, f64::max);
        max + (logs.iter().map(|log| (log - max).exp()).sum::<f64>() / 3.0).ln()
    }
}

struct Edge {
    at: usize,
    transition: usize,
    /// The share of all positions that have this transition.
    chance: f64,
    /// A rare edge counts for more.
    weight: f64,
}

pub struct Data {
    symbols: Vec<Symbol>,
    edges: Vec<Edge>,
    totals: Counts,
}

impl Data {
    pub fn new(bytes: &[u8]) -> Data {
        let (mut symbols, mut totals) = (Vec::with_capacity(bytes.len()), Counts::EMPTY);
        // The first record is taken to follow one that ends as the sample does.
        let mut last = bytes.last_chunk().map_or((0, Class::Nul), |&[a, b]| (b, class(a, b)));
        for &byte in bytes {
            let symbol = Symbol { byte, class: class(last.0, byte), previous: last.1 };
            last = (byte, symbol.class);
            totals.add(symbol);
            symbols.push(symbol);
        }
        let edge = |(at, &symbol): (usize, &Symbol)| {
            let chance = totals.of_class(symbol).0 / symbols.len() as f64;
            let (transition, weight) = (symbol.transition(), -chance.ln());
            symbol.is_edge().then_some(Edge { at, transition, chance, weight })
        };
        Data { edges: symbols.iter().enumerate().filter_map(edge).collect(), symbols, totals }
    }

    fn column(&self, index: usize, len: usize) -> impl Iterator<Item = Symbol> {
        self.symbols[index..].iter().step_by(len).copied()
    }

    /// The commonest distances of at most `max` between equal edges.
    pub fn common_distances(&self, max: usize) -> Vec<usize> {
        let mut positions = vec![Vec::new(); CLASSES * CLASSES];
        self.edges.iter().for_each(|edge| positions[edge.transition].push(edge.at));
        let mut votes = vec![0.0; max + 1];
        for edge in self.edges.iter().take(PROBES) {
            let equal = &positions[edge.transition];
            let [start, end] =
                [edge.at, edge.at + max].map(|limit| equal.partition_point(|&at| at <= limit));
            for later in &equal[start..end] {
                votes[later - edge.at] += edge.weight;
            }
        }
        let mut distances = Vec::from_iter((2..=max).filter(|&distance| votes[distance] > 0.0));
        distances.sort_by(|&a, &b| votes[b].total_cmp(&votes[a]));
        distances.truncate(DISTANCES);
        distances
    }

    /// The logarithm of how much likelier the data is if each column has statistics of its own.
    ///
    /// A byte is predicted only from the records before it. That is what penalizes a multiple of
    /// the true length, which has fewer records to learn from.
    pub fn score(&self, len: usize) -> f64 {
        let mut score = 0.0;
        for index in 0..len {
            let (mut counts, mut class, mut byte) =
                (Counts::EMPTY, Gain::default(), Gain::default());
            for symbol in self.column(index, len) {
                class.add(counts.of_class(symbol), self.totals.of_class(symbol));
                byte.add(counts.of_byte(symbol), self.totals.of_byte(symbol));
                counts.add(symbol);
            }
            score += class.total() + byte.total();
        }
        score
    }

    /// The weighted share of edges that recur at `distance`, beyond what chance explains.
    pub fn recurrence(&self, distance: usize) -> f64 {
        let (mut recurring, mut all) = (0.0, f64::MIN_POSITIVE);
        for edge in &self.edges {
            let Some(later) = self.symbols.get(edge.at + distance) else { break };
            let recurs = later.transition() == edge.transition;
            recurring += edge.weight * (f64::from(recurs) - edge.chance);
            all += edge.weight;
        }
        recurring / all
    }

    /// Whether a field starts or ends at the same column in nearly all records of `len` bytes.
    pub fn has_boundary(&self, len: usize) -> bool {
        (0..len).any(|index| self.is_boundary(index, len))
    }

    fn is_boundary(&self, index: usize, len: usize) -> bool {
        let is_crossed = |kind: [Class; 2], starts: bool| {
            let crosses = |symbol: &Symbol| {
                kind.contains(&symbol.class) == starts && kind.contains(&symbol.previous) != starts
            };
            self.share(index, len, crosses) >= BOUNDARY_SHARE
        };
        [DIGITS, LETTERS, SPACES, [Class::Nul; 2]]
            .into_iter()
            .any(|kind| is_crossed(kind, true) || is_crossed(kind, false))
    }

    /// Whether the parts of `part` bytes in records of `len` have a boundary in common near their
    /// start, or a code there that tells each part from the others.
    pub fn parts_start_alike(&self, len: usize, part: usize) -> bool {
        let is_type_code = |index: usize| {
            let is_all = |kind: &[Class]| {
                self.share(index, part, |symbol| kind.contains(&symbol.class)) >= BOUNDARY_SHARE
            };
            [&DIGITS[..], &[Class::Upper], &[Class::Control]].into_iter().any(is_all)
                && (2..=len / part + 1).contains(&self.values(index, part))
        };
        (0..part.min(KEY_LEN)).any(|index| self.is_boundary(index, part) || is_type_code(index))
    }

    /// How many different bytes a column has.
    fn values(&self, index: usize, len: usize) -> usize {
        BTreeSet::from_iter(self.column(index, len).map(|symbol| symbol.byte)).len()
    }

    /// Whether nearly all records of `len` bytes end in `count` spaces or NULs.
    pub fn ends_in_padding(&self, len: usize, count: usize) -> bool {
        let pads = |symbol: &Symbol| matches!(symbol.class, Class::Padding | Class::Nul);
        len > count
            && (len - count..len).all(|index| self.share(index, len, pads) >= BOUNDARY_SHARE)
    }

    /// Whether records of `len` bytes have a column of letters that is not a constant.
    pub fn has_varied_text(&self, len: usize) -> bool {
        (0..len).any(|index| self.is_varied_field(index, len, LETTERS))
    }

    /// Whether nearly all of a column is of one `kind`. A column with few values proves nothing,
    /// since a cycle gives the same.
    fn is_varied_field(&self, index: usize, len: usize, kind: [Class; 2]) -> bool {
        self.share(index, len, |symbol| kind.contains(&symbol.class)) > 0.9
            && self.values(index, len) >= 4
    }

    /// The share of a column's symbols that are `wanted`.
    fn share(&self, index: usize, len: usize, wanted: impl Fn(&Symbol) -> bool) -> f64 {
        let rows = (self.symbols.len() - index).div_ceil(len);
        self.column(index, len).filter(wanted).count() as f64 / rows as f64
    }

    /// Whether records of `len` bytes have a field that is missing from one of their parts of
    /// `part` bytes.
    pub fn parts_differ(&self, len: usize, part: usize) -> bool {
        let lacks = |index: usize, kind: [Class; 2]| {
            self.share(index, len, |symbol| kind.contains(&symbol.class)) < 0.1
        };
        (0..part).any(|first| {
            let columns = || (first..len).step_by(part);
            [DIGITS, LETTERS].into_iter().any(|kind| {
                columns().any(|index| self.is_varied_field(index, len, kind))
                    && columns().any(|index| lacks(index, kind))
            })
        })
    }
}
