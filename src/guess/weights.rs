//! Every weight and threshold of detection.
//!
//! They are estimates. `.ci/detection-rates` shows the effect of changing one. What was counted in
//! text is in `pages/frequencies.rs`, and `pages/characters.rs` has the table of symbols.

use super::cost::{BIT, Cost};

// Choosing between EBCDIC and the encodings that extend ASCII.

/// A sample of only digits, or of only characters that the pages share, is EBCDIC from this length.
pub(super) const SHORTEST_PLAIN_EBCDIC: usize = 6;
/// A sample is mostly digits if it has more than this many for each other byte.
pub(super) const DIGITS_PER_OTHER_BYTE: usize = 2;
/// Words in EBCDIC have this many of its spaces, and so many more for each of ASCII's.
pub(super) const FEWEST_EBCDIC_SPACES: u64 = 3;
pub(super) const EBCDIC_SPACES_PER_ASCII_SPACE: u64 = 4;
/// They also have more than this many bytes that are Hebrew or Greek letters.
pub(super) const FEW_LOW_LETTERS: usize = 10;
/// A sample is ASCII if it has more than this many bytes of ASCII's punctuation for each low byte.
pub(super) const ASCII_PER_LOW_BYTE: i64 = 4;

// Overruling an XML declaration.

/// So many characters that another encoding explains better are not yet clear evidence.
pub(super) const FEW_CHARACTERS: usize = 4;
/// A page is clearly worse than the best if it costs more by so many margins.
pub(super) const CLEAR_MARGINS: i64 = 3;

// The penalties of the multi-byte encodings.

/// What real text has now and then.
pub(super) const SLIGHT: u64 = 1;
/// What real text seldom has.
pub(super) const UNUSUAL: u64 = 4;
/// What real text never has.
pub(super) const WRONG: u64 = 16;
/// A letter or symbol of another script than the last.
pub(super) const SCRIPT_CHANGE: u64 = 3;
/// Three accented letters in a row.
pub(super) const THREE_ACCENTS: u64 = 2;
/// No text has a higher penalty for each byte.
pub(super) const HIGHEST_PENALTY_PER_BYTE: u64 = 2;
/// Text has a lower penalty than this for every `PENALTY_SPAN` characters.
pub(super) const PENALTY_OF_WORDS: u64 = 4;
/// The same for text that is not divided into words.
pub(super) const PENALTY_WITHOUT_WORDS: u64 = 1;
/// The same where only the non-ASCII characters count.
pub(super) const PENALTY_BEYOND_ASCII: u64 = 9;
pub(super) const PENALTY_SPAN: u64 = 6;
/// Two penalties tie if they differ by at most this much, plus one for every so many points of the
/// lower and one for every so many bytes of the sample.
pub(super) const TIE: u64 = 2;
pub(super) const PENALTY_PER_TIE: u64 = 4;
pub(super) const BYTES_PER_TIE: u64 = 512;
/// It takes this many different characters to show a rare script. One word of a legacy encoding
/// often reads as a few of them in UTF-1, and a file may repeat that word.
pub(super) const DISTINCT_IN_RARE_SCRIPT: u32 = 7;

// Errors.

/// The penalty for a malformed sequence.
pub(super) const ERROR: u64 = 6;
/// Text with this much evidence for each error is damaged. With less, it is in another encoding.
pub(super) const EVIDENCE_PER_ERROR: u64 = 4;
/// The evidence of a valid sequence in UTF-8 or UTF-EBCDIC. One in UTF-1 or ISO 2022 gives 1.
pub(super) const STRICT_SEQUENCE: u64 = 2;
/// The further evidence of an accented letter or a typographic mark between ASCII characters.
pub(super) const TELLING_SEQUENCE: u64 = 7;
/// So many valid sequences for each error or unusual control prove UTF-8 or UTF-EBCDIC.
pub(super) const SEQUENCES_IN_PROOF: u64 = 8;
/// It takes so many different sequences to rule out one that is valid by chance and recurs.
pub(super) const VARIED_SEQUENCES: u32 = 3;
/// An encoding loses to one that is otherwise as good if it has more than so many times its errors.
pub(super) const ERRORS_PER_FEWEST: u64 = 2;
/// A decoder stops early once it has met this many more errors than non-ASCII characters.
pub(super) const HOPELESS_ERRORS: u64 = 256;
/// An error in a run of text rules a page out, unless the sample has this many controls for each.
/// Then the error may be part of a binary field.
pub(super) const CONTROLS_PER_ERROR: i64 = 4;
/// A double-byte page with this many valid characters for each error is damaged.
pub(super) const CHARACTERS_PER_ERROR: i64 = 4;
/// The cost of a double-byte run with an error.
pub(super) const INVALID_RUN: Cost = 20 * BIT;

// Telling text from binary fields.

/// A sample with this many bytes other than NUL for each unusual control has no binary fields.
pub(super) const BYTES_PER_STRAY_CONTROL: usize = 512;
/// Fewer bytes than this between two binary fields are more likely to be part of them.
pub(super) const SHORTEST_TEXT: usize = 4;
/// The bytes of a four-byte integer after its first.
pub(super) const REST_OF_INTEGER: usize = 3;
/// So many bytes before a control other than NUL may belong to its field.
pub(super) const BEFORE_CONTROL: usize = 2;
/// A packed decimal has at most this many bytes between a control and its sign.
pub(super) const LONGEST_PACKED: usize = 8;
/// A byte is noise unless the text has it more than once for every so many times in binary fields.
pub(super) const BINARY_PER_NOISE: i64 = 2;
/// About one printable byte of binary fields in this many passes for text.
pub(super) const BINARY_PER_STRAY_BYTE: i64 = 4;
/// Binary fields may explain one line end for every so many of their bytes from `10` to `3F`.
pub(super) const CONTROLS_PER_LINE_END: i64 = 16;
/// A sample is records if it has fewer bytes of text than this for each control or padded field.
pub(super) const TEXT_PER_CONTROL: i64 = 128;
/// Records have fewer bytes of binary fields than this for each byte of text, apart from padding.
pub(super) const BINARY_PER_TEXT: i64 = 3;
/// They have more bytes of text than this for each that was noise.
pub(super) const TEXT_PER_NOISE: i64 = 3;

// Recognising double-byte text.

/// A double-byte run that the end of the sample truncates must be this long to count.
pub(super) const SHORTEST_TRUNCATED: usize = 8;
/// Double-byte text has fewer of SO than this for each well-formed run.
pub(super) const SHIFTS_PER_RUN: usize = 5;
/// It has fewer unusual controls than this for each.
pub(super) const CONTROLS_PER_RUN: usize = 128;
/// Binary fields form a double-byte run by chance less often than once in this many controls.
pub(super) const CONTROLS_PER_CHANCE_RUN: i64 = 1024;
/// The double-byte pages within this many margins of the best are decoded, to find their errors.
pub(super) const DECODED_MARGINS: i64 = 4;

// The kind of text.

/// A text shorter than this is no more than a few lines.
pub(super) const SHORT_TEXT: i64 = 192;
/// A program has fewer bytes than this for each of `<`, `>`, `=`, `;` and `_`.
pub(super) const TEXT_PER_OPERATOR: i64 = 128;
/// Prose has parentheses too, so they count for less.
pub(super) const TEXT_PER_PARENTHESIS: i64 = 24;
/// A text is repetitive if it has more bytes than this for each that is no repetition.
pub(super) const REPETITIVE: i64 = 3;
/// A letter is near a variant byte if it is at most this many bytes away.
pub(super) const NEAR: usize = 48;

// The costs of letters.

/// A letter that none of the page's languages has.
pub(super) const FOREIGN_LETTER: Cost = 15 * BIT;
/// What a letter costs extra in one language when it belongs to another of the page's languages.
pub(super) const BORROWED_LETTER: Cost = 5 * BIT;
/// Names have far more accented letters than messages do. So, as with a symbol, each further
/// occurrence of one costs at most this much more than its frequency in the sample implies.
pub(super) const ACCENTED_SURCHARGE: Cost = 3 * BIT / 2;
/// A non-ASCII letter three times in a row. That is more likely a line of symbols.
pub(super) const TRIPLED_LETTER: Cost = 8 * BIT;
/// A non-ASCII letter that is only ever found before a number is more likely a currency sign. It
/// costs this many bits for each doubling of its occurrences, repetitions included.
pub(super) const LETTER_BEFORE_NUMBERS: i64 = 5;
/// Assuming one of a page's less likely languages.
pub(super) const OTHER_LANGUAGE: Cost = 8 * BIT;
/// Each group of characters that the text has, since the group's share is fitted to the sample.
pub(super) const GROUP: Cost = 2 * BIT;
/// Assuming a second script. Without this cost, any stray byte would pass for a letter.
pub(super) const OTHER_SCRIPT: Cost = 5 * BIT;
/// The highest cost of a word going on in that script.
pub(super) const SAME_SCRIPT: Cost = 2 * BIT;

// The costs of symbols.

/// A symbol within a word of prose. After a few, it may be a delimiter instead.
pub(super) const MISPLACED_SYMBOL: Cost = 6 * BIT;
pub(super) const MOST_MISPLACED: u16 = 3;
/// A bracket that has no partner.
pub(super) const UNPAIRED_BRACKET: Cost = 2 * BIT;
/// What each pair of brackets saves.
pub(super) const BRACKET_PAIR: Cost = 2 * BIT;
/// Brackets are paired if one has no partner, and one more for every so many pairs.
pub(super) const PAIRS_PER_UNPAIRED: i64 = 2;
/// What a page saves if it has the `[` of a colour code, or the `#!` of a script.
pub(super) const LANDMARK: Cost = 32 * BIT;
/// What each word between backticks saves.
pub(super) const BACKTICK_PAIR: Cost = 6 * BIT;

// The costs of a text in two languages.

/// Assuming that the rest of the text is in English.
pub(super) const REST_IN_ENGLISH: Cost = 4 * BIT;
/// Assuming that it is in some other language.
pub(super) const REST_IN_OTHER_LANGUAGE: Cost = 10 * BIT;
/// Programs have symbols at the edges of words, where they pass for accented letters, and a short
/// sample seldom has two languages. Either adds this cost to a mixture.
pub(super) const DOUBTFUL_MIXTURE: Cost = 10 * BIT;
/// The highest cost of a letter being accented, however much other text there is. A symbol's cost
/// does not grow with the text either.
pub(super) const RAREST_ACCENTS: Cost = 8 * BIT;
/// An accented letter that has no word to show its language.
pub(super) const LETTER_WITHOUT_WORD: Cost = 4 * BIT;

// Which pages are close to the best.

/// The margin is this much, and so much more for the square root of the number of characters.
pub(super) const MARGIN: Cost = 6 * BIT;
pub(super) const MARGIN_PER_ROOT: Cost = BIT / 4;
/// A byte that may be noise keeps one part in this many of what it costs more as text.
pub(super) const NOISE_DISCOUNT: i64 = 8;
/// Page 803 must beat the best of the crate's pages by this many margins.
pub(super) const PAGE_803_MARGINS: i64 = 2;
/// Alef is about one letter in twenty, so text in page 803 has fewer bytes than this for each.
pub(super) const TEXT_PER_ALEF: i64 = 200;

// Whether the best page fits at all.

/// The cost of a random byte. Text costs about 5 bits, but a lead byte may cost this much, since
/// the shifts around it are evidence already.
pub(super) const RANDOM_BYTE: Cost = 8 * BIT;
/// The highest average cost of text.
pub(super) const HIGHEST_AVERAGE: Cost = 7 * BIT;
/// The same for text that is not divided into words.
pub(super) const HIGHEST_AVERAGE_WITHOUT_WORDS: Cost = 6 * BIT;
/// What a whole text may cost beyond that average.
pub(super) const TEXT_ALLOWANCE: Cost = 4 * BIT;
/// Binary data has so many runs that some look like text by chance, so it must cost less.
pub(super) const BINARY_ALLOWANCE: Cost = -20 * BIT;
/// What each character may cost more in the right language than by the sample's own frequencies.
pub(super) const EXCESS_PER_CHARACTER: Cost = 3 * BIT / 4;
/// The same in a repetitive text.
pub(super) const EXCESS_IF_REPETITIVE: Cost = 3 * BIT / 2;
/// The same for each distinct byte, and for each byte that is noise.
pub(super) const EXCESS_PER_DISTINCT_BYTE: Cost = 2 * BIT;
pub(super) const EXCESS_PER_NOISE: Cost = 2 * BIT;
/// The same for each lead byte. They vary more, because a text may be all kana or all ideographs.
pub(super) const EXCESS_PER_LEAD: Cost = 2 * BIT;
/// The same for the text as a whole.
pub(super) const EXCESS: Cost = 12 * BIT;
