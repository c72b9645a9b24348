//! One-to-one maps between EBCDIC bytes and plain ones. The plain bytes are a code page's plain
//! codes, or the I8 bytes of UTF-EBCDIC.

/// The two bytes that end lines. The `SWAPLFNL` variant of an encoding exchanges them.
const NEW_LINE: u8 = 0x15;
const LINE_FEED: u8 = 0x25;

/// It is aligned so that no vector load from a table spans two cache lines.
#[repr(align(64))]
pub(crate) struct ByteMap {
    pub(crate) to_ebcdic: [u8; 256],
    pub(crate) to_plain: [u8; 256],
}

impl ByteMap {
    /// The first plain bytes go to `fixed`, and the others to what is left, in increasing order.
    pub(super) const fn new(fixed: &[u8]) -> ByteMap {
        let mut map = ByteMap { to_ebcdic: [0; 256], to_plain: [0; 256] };
        let (mut taken, mut first_free, mut plain) = ([false; 256], 0, 0);
        while plain < 256 {
            let byte = if plain < fixed.len() {
                fixed[plain] as usize
            } else {
                while taken[first_free] {
                    first_free += 1;
                }
                first_free
            };
            assert!(!taken[byte], "two characters share a byte");
            taken[byte] = true;
            map.to_ebcdic[plain] = byte as u8;
            map.to_plain[byte] = plain as u8;
            plain += 1;
        }
        map
    }

    /// The map that has these bytes in the order of the plain ones, and its `SWAPLFNL` variant.
    pub(crate) const fn with_both_line_ends(bytes: [u8; 256]) -> [ByteMap; 2] {
        let standard = ByteMap::new(&bytes);
        let mut swapped = ByteMap { ..standard };
        swapped
            .to_ebcdic
            .swap(standard.plain(NEW_LINE) as usize, standard.plain(LINE_FEED) as usize);
        swapped.to_plain.swap(NEW_LINE as usize, LINE_FEED as usize);
        [standard, swapped]
    }

    #[inline(always)]
    pub(crate) const fn plain(&self, ebcdic: u8) -> u8 {
        self.to_plain[ebcdic as usize]
    }

    #[inline(always)]
    pub(crate) const fn ebcdic(&self, plain: u8) -> u8 {
        self.to_ebcdic[plain as usize]
    }
}
