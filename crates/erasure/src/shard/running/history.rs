//! A guess at where a stripe is, from the stripes that came before it.
//!
//! Prefetching speeds up a stripe in memory, and slows down one in a cache.
//! A caller who comes back to the same buffers has them in a cache if they fit. One who goes on to
//! ever new buffers is walking through memory. If that goes on for more bytes than any cache holds,
//! the targets are best written straight to memory.

use super::sizes::{self, Place};

/// How many different stripes to remember.
const REMEMBERED: usize = 64;

/// What a workspace remembers of the stripes that it has served.
pub(in crate::shard) struct History {
    /// The lowest address in each of the last stripes, the latest first.
    stripes: [usize; REMEMBERED],
    /// The address of one earlier target. A caller who reuses buffers comes back to it.
    landmark: usize,
    /// The bytes of all stripes since the landmark was last seen.
    distance: usize,
    /// Whether the previous landmark was given up unseen, and this one has not been seen either.
    is_walking: bool,
}

impl Default for History {
    #[inline]
    fn default() -> Self {
        Self { stripes: [0; REMEMBERED], landmark: 0, distance: 0, is_walking: false }
    }
}

impl History {
    /// Notes a stripe, and guesses where it is. The rows have one length.
    pub(in crate::shard) fn visit(&mut self, targets: &[&mut [u8]], sources: &[&[u8]]) -> Place {
        let len = sources[0].len();
        if len < sizes::LEAST_PREFETCHED_LEN || targets.is_empty() {
            return Place::Unknown;
        }
        let bytes = (sources.len() + targets.len()).saturating_mul(len);
        self.distance = self.distance.saturating_add(bytes);
        // The lowest address seldom depends on which shards are lost.
        let mut address = usize::MAX;
        for row in sources.iter().copied().chain(targets.iter().map(|row| &**row)) {
            address = address.min(row.as_ptr().addr());
            if row.as_ptr().addr() == self.landmark {
                (self.distance, self.is_walking) = (0, false);
            }
        }
        let is_first = self.landmark == 0;
        if is_first || self.distance > sizes::UNCACHED_BYTES {
            (self.landmark, self.distance) = (targets[0].as_ptr().addr(), 0);
            self.is_walking = !is_first;
        }

        let age = self.stripes.iter().position(|&seen| seen == address);
        self.stripes.copy_within(..age.unwrap_or(REMEMBERED - 1), 1);
        self.stripes[0] = address;
        let is_recent = age.is_some_and(|age| bytes.saturating_mul(age + 1) <= sizes::CACHED_BYTES);
        match (is_first || is_recent, self.is_walking) {
            (true, _) => Place::Unknown,
            (false, false) => Place::Distant,
            (false, true) => Place::Memory,
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;

    const MIB: usize = 1 << 20;

    /// The last guess when the calls go twice through `count` stripes. Each has one source and one
    /// target of `len` bytes, and the targets take turns among `buffers`.
    fn second_round(len: usize, count: usize, buffers: usize) -> Place {
        let (sources, mut targets) = (vec![0; count * len], vec![0; buffers * len]);
        let (mut history, mut place) = (History::default(), Place::Unknown);
        for (call, source) in sources.chunks(len).cycle().take(2 * count).enumerate() {
            place = history.visit(&[&mut targets[call % buffers * len..][..len]], &[source]);
        }
        place
    }

    #[test]
    fn a_small_pool_is_cached_and_a_large_one_is_not() {
        assert_eq!(second_round(8 << 10, 1, 1), Place::Unknown);
        assert_eq!(second_round(MIB, 4, 4), Place::Unknown);
        assert_eq!(second_round(MIB, 5, 5), Place::Distant);
        assert_eq!(second_round(8 << 10, REMEMBERED + 1, REMEMBERED + 1), Place::Distant);
        assert_eq!(
            History::default().visit(&[&mut [0; 8 << 10]], &[&[0; 8 << 10]]),
            Place::Unknown
        );
    }

    #[test]
    fn only_targets_that_no_cache_can_hold_are_in_memory() {
        assert_eq!(second_round(MIB, 64, 64), Place::Memory);
        assert_eq!(second_round(MIB, 20, 20), Place::Distant);
        assert_ne!(second_round(MIB, 64, 1), Place::Memory);
        assert_ne!(second_round(MIB, 64, 16), Place::Memory);
    }
}
