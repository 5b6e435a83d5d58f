//! A guess at where a stripe is, from the stripes that came before it.
//!
//! Prefetching speeds up a stripe in memory, and slows down one in a cache.
//! A caller who comes back to the same buffers has them in a cache if they fit. One who goes on to
//! ever new buffers is walking through memory.

use super::sizes::{self, Place};

/// How many different stripes to remember.
const REMEMBERED: usize = 64;

/// The lowest address in each of the last stripes, the latest first.
pub(in crate::shard) struct History([usize; REMEMBERED]);

impl Default for History {
    #[inline]
    fn default() -> Self {
        Self([0; REMEMBERED])
    }
}

impl History {
    /// Notes a stripe, and guesses where it is. The rows have one length.
    pub(in crate::shard) fn visit(&mut self, targets: &[&mut [u8]], sources: &[&[u8]]) -> Place {
        let len = sources[0].len();
        if len < sizes::LEAST_PREFETCHED_LEN {
            return Place::Unknown;
        }
        // The lowest address seldom depends on which shards are lost.
        let rows =
            sources.iter().map(|row| row.as_ptr()).chain(targets.iter().map(|row| row.as_ptr()));
        let address = rows.fold(usize::MAX, |lowest, row| lowest.min(row.addr()));
        let (is_first, age) = (self.0[0] == 0, self.0.iter().position(|&seen| seen == address));
        self.0.copy_within(..age.unwrap_or(REMEMBERED - 1), 1);
        self.0[0] = address;

        let bytes = (sources.len() + targets.len()).saturating_mul(len);
        let is_recent = age.is_some_and(|age| bytes.saturating_mul(age + 1) <= sizes::CACHED_BYTES);
        if is_first || is_recent { Place::Unknown } else { Place::Distant }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;

    #[test]
    fn a_small_pool_is_cached_and_a_long_walk_is_not() {
        let memory = vec![0; 9 << 20];
        let second_round = |len: usize, count: usize| {
            let mut history = History::default();
            let rows = memory.chunks(len).take(count).cycle().take(2 * count);
            rows.map(|row| history.visit(&[], &[row])).last()
        };
        assert_eq!(second_round(8 << 10, 1), Some(Place::Unknown));
        assert_eq!(second_round(1 << 20, 8), Some(Place::Unknown));
        assert_eq!(second_round(1 << 20, 9), Some(Place::Distant));
        assert_eq!(second_round(8 << 10, REMEMBERED + 1), Some(Place::Distant));
        assert_eq!(History::default().visit(&[], &[&memory]), Place::Unknown);
    }
}
