//! How likely a histogram is in one code page, under the best of the page's languages.

use super::characters::{Characters, Group, misplaced, neighbour_costs, symbol};
use super::families::{Family, MOST_LANGUAGES};
use super::frequencies::ENGLISH;
use super::histogram::{Histogram, Neighbour, Occurrences};
use super::language::{Language, LeadBytes};
use super::mixture::{Mixture, NationalWords};
use super::pairs;
use super::words::is_variant;
use crate::guess::cost::{BIT, ByteCosts, Cost, log2};
use crate::guess::weights::*;

#[derive(Clone, Copy)]
pub(super) struct Score {
    /// This cost ranks the pages.
    pub(super) rank: Cost,
    /// This cost shows whether the page fits at all. It leaves out how likely the language is, and
    /// is lenient with the letters that are the same in every page.
    fit: Cost,
    /// The language that gave this cost, and how many characters it judged.
    language: &'static Language,
    judged: u32,
    /// Whether the rest of the text is in another language.
    pub(super) is_mixed: bool,
}

/// The parts of the scores that are the same for every page.
pub(super) struct Scorer<'a> {
    histogram: &'a Histogram,
    /// The number of single-byte characters.
    count: i64,
    log_count: Cost,
    /// How many of them the pages differ on.
    variants: i64,
    is_program: bool,
    /// This is `None` for records. Their stray bytes would pass for words in a second language.
    mixture: Option<Mixture<'a>>,
    /// What each byte would cost if the sample's own frequencies were the table.
    own_costs: ByteCosts,
    /// What each byte costs if it is taken for a part of a binary field.
    noise_costs: Option<ByteCosts>,
}

/// What a page makes of the text, before a language is chosen.
struct PageView<'a> {
    characters: &'a Characters,
    family: &'a Family,
    /// The cost of each `Group`'s share of the text.
    group_costs: [Cost; Group::COUNT],
}

/// The `rank` and `fit` of a `Score`, for some bytes of a text that is all in one language.
#[derive(Clone, Copy, Default)]
struct Sums {
    rank: Cost,
    fit: Cost,
}

impl core::ops::AddAssign for Sums {
    #[inline]
    fn add_assign(&mut self, other: Sums) {
        self.rank += other.rank;
        self.fit += other.fit;
    }
}

impl<'a> Scorer<'a> {
    /// `follows_text` says that the sample is known to be only a part of a longer text.
    #[inline]
    pub(super) fn new(histogram: &'a Histogram, follows_text: bool) -> Scorer<'a> {
        let count = histogram.bytes().map(|(_, count)| count).sum();
        let log_count = log2(count);
        let mut own_costs = ByteCosts::ZERO;
        histogram.bytes().for_each(|(byte, count)| own_costs.set(byte, log_count - log2(count)));
        let noise_costs = histogram.noise().map(|noise| {
            let mut costs = ByteCosts::ZERO;
            for (byte, _) in histogram.bytes() {
                costs.set(byte, (log_count - noise(byte)).max(RANDOM_BYTE));
            }
            costs
        });
        let variants = histogram.bytes().filter(|&(byte, _)| is_variant(byte as u8));
        let variants = variants.map(|(_, count)| count).sum();
        let is_program = histogram.is_program();
        let is_doubtful = is_program || histogram.is_short() && !follows_text;
        let mixture =
            (!histogram.is_records()).then(|| Mixture::new(&histogram.words, is_doubtful));
        Scorer {
            histogram,
            count,
            log_count,
            variants,
            is_program,
            mixture,
            own_costs,
            noise_costs,
        }
    }

    #[inline]
    pub(super) fn score(&self, characters: &Characters, family: &Family) -> Option<Score> {
        let mut groups = [0; Group::COUNT];
        for (byte, count) in self.histogram.bytes() {
            groups[Group::of(characters[byte]) as usize] += count;
        }
        let other_script = groups[Group::LowerOther as usize] + groups[Group::UpperOther as usize];
        let has_other_script = other_script > 0;
        let mut group_costs = groups.map(|count| self.log_count - log2(count));
        // The language's table already has the share of the tone marks among its letters.
        group_costs[Group::ToneMark as usize] =
            group_costs[Group::LowerLatin as usize].min(group_costs[Group::UpperLatin as usize]);
        let view = PageView { characters, family, group_costs };

        let shared = groups.iter().filter(|&&count| count > 0).count() as Cost * GROUP
            + Cost::from(has_other_script) * OTHER_SCRIPT
            + pairs::brackets(self.histogram, characters)
            - pairs::backticks(self.histogram, characters)
            - self.words_in_other_script(characters, other_script)
            + family.lead_bytes.map_or(0, |lead_bytes| self.double_byte(lead_bytes));
        let own = family.languages.iter().map(|&language| {
            // A single-byte page for another script is less likely to hold only Latin letters.
            let is_unused =
                !language.is_latin() && !has_other_script && family.lead_bytes.is_none();
            (language, Cost::from(is_unused) * OTHER_LANGUAGE)
        });
        let others = family.other_languages.iter().map(|&language| (language, OTHER_LANGUAGE));
        let is_accented = |&(byte, _): &(usize, i64)| {
            !characters[byte].is_ascii() && Group::of(characters[byte]).is_latin()
        };
        let national =
            NationalWords::of(&self.histogram.words, self.histogram.bytes().filter(is_accented));
        let landmarks = pairs::landmarks(self.histogram, characters);
        let scores = own.chain(others).zip(self.sums(&view)).map(
            |((language, prior), Sums { rank, fit })| {
                let division = self.mixture.as_ref().and_then(|it| it.divide(language, &national));
                let judged = division.map_or(self.count, |it| self.variants + it.letters);
                Score {
                    rank: rank + shared + prior - landmarks - division.map_or(0, |it| it.saving),
                    fit: fit + shared,
                    language,
                    judged: judged.try_into().unwrap_or(u32::MAX),
                    is_mixed: division.is_some(),
                }
            },
        );
        scores.min_by_key(|score| score.rank)
    }

    /// Sums up the costs of the bytes in each of the family's languages.
    #[inline]
    fn sums(&self, view: &PageView) -> impl Iterator<Item = Sums> {
        let (mut symbols, mut letters) = (Sums::default(), [Sums::default(); MOST_LANGUAGES]);
        for (byte, count) in self.histogram.bytes() {
            let cost = self.cost_without_language(byte, count, view);
            if Group::of(view.characters[byte]) == Group::NonLetter {
                symbols += self.or_as_noise(byte, count, Sums { rank: cost, fit: cost });
            } else {
                self.add_letter(byte, count, cost, view, &mut letters);
            }
        }
        letters.into_iter().map(move |mut sums| {
            sums += symbols;
            sums
        })
    }

    /// Adds the cost of `count` occurrences of the letter at `byte` to the `sums` of each language.
    #[inline]
    fn add_letter(
        &self,
        byte: usize,
        count: i64,
        without_language: Cost,
        view: &PageView,
        sums: &mut [Sums],
    ) {
        let (character, own_cost) = (view.characters[byte], self.own_costs.get(byte));
        let (group, lower) =
            (Group::of(character), character.to_lowercase().next().unwrap_or(character));
        let is_latin = matches!(group, Group::LowerLatin | Group::UpperLatin);
        // Codes, addresses and keywords follow the frequencies of no language. Page 290 has its
        // lower case below 0x80, where ASCII strings in a binary file would pass for it.
        let is_lenient = character.is_ascii() && byte >= 0x80;
        let highest_fit =
            if is_lenient { count * (own_cost + EXCESS_PER_CHARACTER) } else { Cost::MAX };
        let mut foreign = None;
        for (language, sums) in view.family.all_languages().zip(sums) {
            let language = if is_latin && !language.is_latin() { &ENGLISH } else { language };
            let native = language.cost(lower);
            let each = native.unwrap_or_else(|| {
                *foreign.get_or_insert_with(|| foreign_letter(lower, view.family))
            });
            let cost = without_language + count * each;
            let mut rank = cost;
            if native.is_some() && is_latin && !character.is_ascii() {
                let excess = view.group_costs[group as usize] + each - own_cost;
                rank -= (count - 1) * (excess - ACCENTED_SURCHARGE).max(0);
            }
            *sums += self.or_as_noise(byte, count, Sums { rank, fit: cost.min(highest_fit) });
        }
    }

    /// Lowers the costs of a byte as text if it is more likely to come from binary fields.
    #[inline]
    fn or_as_noise(&self, byte: usize, count: i64, as_text: Sums) -> Sums {
        let Some(noise_costs) = &self.noise_costs else { return as_text };
        let as_noise = count * noise_costs.get(byte);
        // A page in which the byte could be text keeps a small advantage.
        let saving = (as_text.rank - as_noise).max(0) * (NOISE_DISCOUNT - 1) / NOISE_DISCOUNT;
        Sums {
            rank: as_text.rank - saving,
            fit: as_text.fit.min(as_noise + count * EXCESS_PER_NOISE),
        }
    }

    /// The cost of all `count` occurrences of `byte`, apart from which letter of its group it is.
    #[inline]
    fn cost_without_language(&self, byte: usize, count: i64, view: &PageView) -> Cost {
        let character = view.characters[byte];
        let group = Group::of(character);
        let group_cost = view.group_costs[group as usize];
        let occurrences = self.histogram.neighbours(byte);
        let Occurrences { before, after, tripled, .. } = occurrences;
        let counted = count.min(Occurrences::MOST);
        let itself = if group == Group::NonLetter {
            let symbol = symbol(character);
            let first = group_cost + symbol.first;
            let misplaced = if self.is_program { 0 } else { misplaced(character, occurrences) };
            first
                + (count - 1) * first.min(self.own_costs.get(byte) + symbol.surcharge)
                + Cost::from(misplaced.min(MOST_MISPLACED)) * MISPLACED_SYMBOL
        } else {
            let is_prefix = i64::from(after[Neighbour::Digit as usize]) == counted;
            let as_prefix = if is_prefix { log2(self.histogram.with_repetitions(byte)) } else { 0 };
            let misplaced =
                Cost::from(*tripled) * TRIPLED_LETTER + as_prefix * LETTER_BEFORE_NUMBERS;
            count * group_cost + if character.is_ascii() { 0 } else { misplaced }
        };

        let [costs_before, costs_after] = neighbour_costs(character, group);
        // Page 290 has katakana at the usual bytes of the lower case, which is the first kind.
        let kinds = usize::from(view.characters[0x81] != 'a')..costs_before.len();
        let of_kind = |kind: usize| {
            Cost::from(before[kind]) * Cost::from(costs_before[kind])
                + Cost::from(after[kind]) * Cost::from(costs_after[kind])
        };
        let bits: Cost = kinds.map(of_kind).sum();
        itself + if count == counted { bits } else { bits * count / counted } * BIT
    }

    /// What it saves that the `count` letters of another script come in words. However rare the
    /// script is in the text, only the first letter of a word comes as a surprise.
    #[inline]
    fn words_in_other_script(&self, characters: &Characters, count: i64) -> Cost {
        if count == 0 || self.is_program || self.mixture.is_none() {
            return 0;
        }
        let is_other = |byte: usize| {
            matches!(Group::of(characters[byte]), Group::LowerOther | Group::UpperOther)
        };
        let bytes = self.histogram.bytes().filter(|&(byte, _)| is_other(byte));
        let words = bytes.filter_map(|(byte, _)| self.histogram.words.with(byte));
        let continuing: i64 = words.map(|words| i64::from(words.continuing)).sum();
        continuing * (self.log_count - log2(count) - SAME_SCRIPT).max(0)
    }

    #[inline]
    fn double_byte(&self, lead_bytes: &LeadBytes) -> Cost {
        lead_bytes.costs().map(|(lead, cost)| Cost::from(self.histogram.leads[lead]) * cost).sum()
    }

    /// Whether `score` costs no more than `best` and so many margins. A page within one margin of
    /// the best is a candidate.
    ///
    /// The tables describe no text exactly, and their error grows with the number of characters
    /// that they judge. Two pages in one language share that error, apart from the variant bytes.
    /// But programs use those bytes too freely for any table.
    #[inline]
    pub(super) fn is_within(&self, margins: i64, score: Score, best: Score) -> bool {
        let shares_error = core::ptr::eq(score.language, best.language)
            && !self.is_program
            && self.mixture.is_some();
        let judged =
            if shares_error { self.variants } else { score.judged.min(best.judged).into() };
        score.rank <= best.rank + margins * (MARGIN + judged.isqrt() * MARGIN_PER_ROOT)
    }

    /// Whether a page with this score explains the text well enough to be a candidate.
    #[inline]
    pub(super) fn fits(&self, score: Score) -> bool {
        let leads =
            self.histogram.leads.iter().map(|&count| i64::from(count)).filter(|&count| count > 0);
        let lead_count = self.histogram.lead_count();

        let has_words = lead_count > 0 || self.histogram.has_white_space();
        let highest_average =
            if has_words { HIGHEST_AVERAGE } else { HIGHEST_AVERAGE_WITHOUT_WORDS };
        let allowance =
            if self.histogram.has_binary_fields() { BINARY_ALLOWANCE } else { TEXT_ALLOWANCE };
        let is_unlike_random = self.count + lead_count > 0
            && score.rank.max(score.fit)
                <= self.count * highest_average + lead_count * RANDOM_BYTE + allowance;

        // The sample's own frequencies give the lowest possible cost. The right language comes close
        // to it, and a wrong page has the letters mixed up.
        let lowest = self
            .histogram
            .bytes()
            .map(|(byte, count)| count * self.own_costs.get(byte))
            .sum::<Cost>()
            + leads.clone().map(|count| count * (log2(lead_count) - log2(count))).sum::<Cost>();
        let distinct = (self.histogram.bytes().count() + leads.count()) as i64;
        // Thousands of records may hold only a few distinct values, whose letters stray further.
        let excess = if self.histogram.is_repetitive() {
            EXCESS_IF_REPETITIVE
        } else {
            EXCESS_PER_CHARACTER
        };
        let tolerance = self.count * excess
            + lead_count * EXCESS_PER_LEAD
            + distinct * EXCESS_PER_DISTINCT_BYTE
            + EXCESS;
        is_unlike_random && score.fit <= lowest + tolerance
    }
}

/// The cost of a lower-case letter in a language of `family` that does not have it.
#[inline]
fn foreign_letter(letter: char, family: &Family) -> Cost {
    let borrowed = family.all_languages().filter_map(|other| other.cost(letter));
    borrowed.map(|cost| cost + BORROWED_LETTER).fold(FOREIGN_LETTER, Cost::min)
}
