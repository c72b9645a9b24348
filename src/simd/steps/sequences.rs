//! Lays out byte sequences of different lengths, for every target made of bytes.
//!
//! Each lane gets one, two or four slots of output, and the slots that hold nothing are packed
//! away. With two, a sequence's first byte takes the first slot of its lane, and its trail bytes
//! take the second slots of that lane and the next ones. From UTF-8 to UTF-8-Mod:
//!
//! ```text
//! lanes    41      D0      96      42        "AЖB"
//! first    41      E1      --      42
//! trails   --      A0      B6      --
//! output   41      E1 A0   B6      42
//! ```

use fearless_simd::prelude::*;

use super::chars::{Chars, Tier};
use super::output::Output;
use super::slots::{pack_fours, pack_pairs};
use crate::simd::cpu::lanes::{Vector, delay, not_zero, only};

/// No character's sequence starts with this byte, so it marks an empty first slot.
/// No trail byte is zero, so that marks the other empty slots.
const NO_FIRST: u8 = 0xFF;

/// The last step of a target: a one-to-one map of its bytes that leaves zero as it is.
pub(crate) trait ByteMapping: Copy {
    #[inline(always)]
    fn byte(self, byte: u8) -> u8 {
        byte
    }

    #[inline(always)]
    fn bytes<S: Vector>(self, bytes: S::u8s) -> S::u8s {
        bytes
    }

    /// As `bytes`, where each is a trail byte or zero.
    #[inline(always)]
    fn trails<S: Vector>(self, trails: S::u8s) -> S::u8s {
        trails
    }

    /// As `trails`, but zero may become anything.
    #[inline(always)]
    fn only_trails<S: Vector>(self, trails: S::u8s) -> S::u8s {
        trails
    }
}

/// The byte sequences of a block's characters, each in its character's first lane.
pub(crate) struct Sequences<S: Simd> {
    pub(crate) first: S::u8s,
    /// The bytes after the first. Zero where there is none, and in lanes that are not kept.
    pub(crate) trails: [S::u8s; 4],
    /// Where there is a second, a third and a fourth byte.
    pub(crate) longer: [S::mask8s; 3],
    /// No sequence has more bytes. A constant of the tier.
    pub(crate) longest: usize,
}

/// `keep` as a vector. A level that does not compress has only whole blocks.
#[inline(always)]
pub(crate) fn lanes_to_encode<S: Vector, R: Tier>(simd: S, keep: u64) -> S::mask8s {
    match const { R::FILLS_LANES && !S::COMPRESSES } {
        true => S::mask8s::splat(simd, true),
        false => S::mask8s::from_bitmask(simd, keep),
    }
}

impl<S: Vector> Sequences<S> {
    /// Appends the sequences that start in the lanes of `keep`.
    #[inline(always)]
    pub(crate) fn write<R: Tier>(
        self,
        chars: Chars<S, R>,
        keep: u64,
        map: impl ByteMapping,
        out: &mut Output<'_, S>,
    ) {
        if const { R::FILLS_LANES && !S::COMPRESSES } {
            return self.write_every_lane(map, out);
        }
        let kept = S::mask8s::from_bitmask(out.simd, keep);
        if const { R::DENSE && !S::COMPRESSES } {
            return self.write_with_pairs(kept & chars.bytes[2].simd_ne(0), keep, map, out);
        }
        let [second, third, fourth, fifth] = self.trails;
        if const { R::DENSE } && self.longest > 2 {
            // Only a surrogate pair has a fifth byte, and it has a second lane to put it in.
            let (early, late) =
                self.first_slots(kept, map).interleave(map.trails::<S>(second | delay::<S>(fifth)));
            let (early_rest, late_rest) =
                map.trails::<S>(third).interleave(map.trails::<S>(fourth));
            write_four_slots(early, early_rest, map, out);
            return write_four_slots(late, late_rest, map, out);
        }
        let trails = second | delay::<S>(third | delay::<S>(fourth | delay::<S>(fifth)));
        let filled = not_zero::<S>(trails);
        let behind_first = filled << 1;
        // One slot will do if each sequence fits in its own lanes.
        if const { !R::DENSE } && behind_first & keep | filled >> (S::LANES - 1) == 0 {
            let bytes = kept.select(self.first, delay::<S>(trails));
            return out.push_bytes(map.bytes::<S>(bytes), keep | behind_first);
        }
        let (early, late) = self.first_slots(kept, map).interleave(map.trails::<S>(trails));
        let empty = S::u16s::splat(out.simd, map.byte(NO_FIRST).into()).to_bytes();
        write_filled(early, empty, out);
        write_filled(late, empty, out);
    }

    /// Appends a sequence of up to four bytes from each lane.
    #[inline(always)]
    fn write_every_lane(self, map: impl ByteMapping, out: &mut Output<'_, S>) {
        let [second, third, fourth, _] = self.trails;
        let (first, second) = (map.bytes::<S>(self.first), map.only_trails::<S>(second));
        let len = if self.longest == 2 {
            let two = self.longer[0].to_bitmask();
            pack_pairs::<S>(first, second, two, 0, out.free);
            S::LANES + two.count_ones() as usize
        } else {
            let bytes = [first, second, map.only_trails::<S>(third), map.only_trails::<S>(fourth)];
            pack_fours::<S>(|| bytes, self.longer, 0, out.free)
        };
        out.advance(len);
    }

    /// As `write_every_lane`, where a pair's first lane keeps the lead, and its second takes the rest.
    /// The lanes of the characters to `keep` have no gaps.
    #[inline(always)]
    fn write_with_pairs(
        self,
        pairs: S::mask8s,
        keep: u64,
        map: impl ByteMapping,
        out: &mut Output<'_, S>,
    ) {
        let [second, third, fourth, fifth] = self.trails;
        let seconds = out.simd.delay_mask(pairs);
        let first = seconds.select(delay::<S>(second), self.first);
        let second = seconds.select(delay::<S>(third), only::<S>(!pairs, second));
        let third = seconds.select(delay::<S>(fourth), only::<S>(!pairs, third));
        let fourth = delay::<S>(fifth) | only::<S>(!pairs, fourth);
        let bytes = [
            map.bytes::<S>(first),
            map.only_trails::<S>(second),
            map.only_trails::<S>(third),
            map.only_trails::<S>(fourth),
        ];
        // Each lane outside the characters gives one byte. The first may belong to the block before.
        let (longer, skip) =
            ([second.simd_ne(0), third.simd_ne(0), fourth.simd_ne(0)], usize::from(keep & 1 == 0));
        let len = pack_fours::<S>(|| bytes, longer, skip, out.free);
        out.advance(len - (S::ALL & !(keep | seconds.to_bitmask() | 1)).count_ones() as usize);
    }

    #[inline(always)]
    fn first_slots(&self, kept: S::mask8s, map: impl ByteMapping) -> S::u8s {
        map.bytes::<S>(kept.select(self.first, S::u8s::splat(kept.token(), NO_FIRST)))
    }
}

#[inline(always)]
fn write_four_slots<S: Vector>(
    front: S::u8s,
    back: S::u8s,
    map: impl ByteMapping,
    out: &mut Output<'_, S>,
) {
    let (early, late) = front.bitcast::<S::u16s>().interleave(back.bitcast::<S::u16s>());
    let empty = S::u32s::splat(out.simd, map.byte(NO_FIRST).into()).to_bytes();
    write_filled(early.to_bytes(), empty, out);
    write_filled(late.to_bytes(), empty, out);
}

#[inline(always)]
fn write_filled<S: Vector>(slots: S::u8s, empty: S::u8s, out: &mut Output<'_, S>) {
    out.push_bytes(slots, slots.simd_ne(empty).to_bitmask());
}
