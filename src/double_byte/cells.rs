//! The characters of double-byte mode. A cell is its two bytes, as a big-endian number.

/// A block holds this many little-endian numbers of 16 bits.
const BLOCK_LEN: usize = 64;

type Entry = [u8; 2];

/// A table from 16-bit keys to 16-bit values, in which 0 stands for no value.
///
/// The index gives the number of the block that holds each 64 keys. Tries that come from the same
/// file share their equal blocks, which is how a page shares with the page that it extends.
#[derive(Clone, Copy)]
pub(super) struct Trie {
    index: &'static [Entry; 0x1_0000 / BLOCK_LEN],
    blocks: &'static [[Entry; BLOCK_LEN]],
}

impl Trie {
    /// The trie whose index is stored in `file` from the block with this number on.
    pub(super) const fn new(file: &'static [u8], first_block: usize) -> Trie {
        let entries: &[Entry] = file.as_chunks().0;
        let index = entries.split_at(first_block * BLOCK_LEN).1.first_chunk().unwrap();
        Trie { index, blocks: entries.as_chunks().0 }
    }

    #[inline(always)]
    pub(super) fn get(self, key: u16) -> Option<u16> {
        let block = u16::from_le_bytes(self.index[usize::from(key) / BLOCK_LEN]);
        let entry = self.blocks[usize::from(block)][usize::from(key) % BLOCK_LEN];
        Some(u16::from_le_bytes(entry)).filter(|&value| value != 0)
    }
}

/// A character, the combining character that may follow it, and the cell that holds them.
type Special = (char, Option<char>, u16);

/// In `to_unicode`, this plus an index stands for that entry of `specials`.
const FIRST_SPECIAL: u16 = 0xD800;

pub(super) struct CellSet {
    /// The character of each cell. A surrogate stands for one of `specials`.
    pub(super) to_unicode: Trie,
    /// The cell of each character that is not among `specials`.
    pub(super) from_unicode: Trie,
    /// In increasing order: the characters above U+FFFF, the cells that hold two characters, and
    /// the first character of each of those by itself.
    pub(super) specials: &'static [Special],
}

impl CellSet {
    /// The one or two characters in `cell`, unless it is unassigned.
    pub(super) fn characters(&self, cell: u16) -> Option<(char, Option<char>)> {
        let unit = self.to_unicode.get(cell)?;
        match char::from_u32(unit.into()) {
            Some(character) => Some((character, None)),
            None => self.specials.get(usize::from(unit - FIRST_SPECIAL)).map(|it| (it.0, it.1)),
        }
    }

    /// The cell that holds exactly these one or two characters.
    pub(super) fn cell(&self, first: char, second: Option<char>) -> Option<u16> {
        let unit = u16::try_from(first).ok().filter(|_| second.is_none());
        unit.and_then(|unit| self.from_unicode.get(unit)).or_else(|| {
            let at = self.specials.binary_search_by_key(&(first, second), |it| (it.0, it.1));
            Some(self.specials[at.ok()?].2)
        })
    }

    /// Whether some cell holds `character` with another after it.
    pub(super) fn may_join(&self, character: char) -> bool {
        let after = self.specials.partition_point(|it| (it.0, it.1) <= (character, None));
        self.specials.get(after).is_some_and(|it| it.0 == character)
    }
}
