//! One-to-one maps between EBCDIC bytes and plain ones: Latin-1 for a code page, and I8 for UTF-EBCDIC.

use super::page_tables::{CP_037, CP_1047};

/// U+0000 to U+009F are UTF-EBCDIC's single bytes.
const SINGLES: usize = 160;

/// UTR #16's table 2, which has line feed at `15`.
pub(super) static UTF_1047: ByteMap = ByteMap::utf_ebcdic(&CP_1047.swapped);
pub(super) static UTF_1047_SWAP_LF_NL: ByteMap = ByteMap::utf_ebcdic(&CP_1047.standard);
pub(super) static UTF_037: ByteMap = ByteMap::utf_ebcdic(&CP_037.standard);

/// Leaves I8 bytes as they are, which gives UTF-8-Mod.
pub(super) static IDENTITY: ByteMap = ByteMap::new(&[]);

/// Aligned so that no vector load from a table spans two cache lines.
#[repr(align(64))]
pub(crate) struct ByteMap {
    pub(crate) to_ebcdic: [u8; 256],
    pub(crate) to_plain: [u8; 256],
}

impl ByteMap {
    /// The first plain bytes go to `fixed`, and the others to what is left, in increasing order.
    pub(super) const fn new(fixed: &[u8]) -> ByteMap {
        let mut map = ByteMap { to_ebcdic: [0; 256], to_plain: [0; 256] };
        let mut taken = [false; 256];
        let mut first_free = 0;
        let mut plain = 0;
        while plain < 256 {
            while taken[first_free] {
                first_free += 1;
            }
            let byte = if plain < fixed.len() { fixed[plain] as usize } else { first_free };
            assert!(!taken[byte], "two characters share a byte");
            taken[byte] = true;
            map.to_ebcdic[plain] = byte as u8;
            map.to_plain[byte] = plain as u8;
            plain += 1;
        }
        map
    }

    /// Section 3.3: single bytes are as in the code page, and trail and lead bytes take the rest.
    const fn utf_ebcdic(page: &ByteMap) -> ByteMap {
        ByteMap::new(page.to_ebcdic.split_at(SINGLES).0)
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
