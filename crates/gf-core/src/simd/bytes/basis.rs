//! Changes of basis on 16-bit symbols that are stored as planes.

use super::Extent::Whole;
use super::{Bytes, PairMap};

/// Rows of 16-bit symbols, in runs of some low bytes followed by as many high bytes. They are
/// multiples of 128 bytes.
#[derive(Debug)]
pub enum Regrouping<'a> {
    /// Runs of 64 + 64 bytes, changed in place.
    Within(&'a mut [u8]),
    /// To runs of 64 + 64 bytes, from runs of 32 + 32.
    Widen(&'a mut [u8], &'a [u8]),
    /// To runs of 32 + 32 bytes, from runs of 64 + 64.
    Narrow(&'a mut [u8], &'a [u8]),
}

/// Applies `map` to every symbol. A vector must not be longer than 32 bytes.
#[inline(always)]
pub(crate) fn change<B: Bytes>(bytes: B, rows: Regrouping<'_>, PairMap(maps): &PairMap) {
    // Within 128 bytes: where the second 32 low bytes lie, and how far on the high bytes do.
    const WIDE: [usize; 2] = [32, 64];
    const NARROW: [usize; 2] = [64, 32];
    let (to, from, writes, reads) = match rows {
        Regrouping::Within(row) => (row, None, WIDE, WIDE),
        Regrouping::Widen(to, from) => (to, Some(from), WIDE, NARROW),
        Regrouping::Narrow(to, from) => (to, Some(from), NARROW, WIDE),
    };
    let (len, to) = (to.len(), to.as_mut_ptr());
    assert!(B::LEN <= 32 && len.is_multiple_of(128), "a row must be whole blocks");
    let from = from.map_or(to.cast_const(), |from| from[..len].as_ptr());
    let maps = [bytes.map(maps.get(0)), bytes.map(maps.get(1)), bytes.map(maps.get(2))];
    for block in (0..len).step_by(128) {
        for vector in 0..64 / B::LEN {
            let (half, at) = (vector * B::LEN / 32, block + vector * B::LEN % 32);
            // SAFETY: both rows hold this block, and all four vectors lie within it.
            unsafe {
                let (from, to) = (from.add(at + half * reads[0]), to.add(at + half * writes[0]));
                let (low, high) = (bytes.load(from, Whole), bytes.load(from.add(reads[1]), Whole));
                bytes.store(
                    to,
                    Whole,
                    bytes.xor(bytes.apply(maps[0], low), bytes.apply(maps[1], high)),
                );
                bytes.store(to.add(writes[1]), Whole, bytes.apply(maps[2], high));
            }
        }
    }
}
