//! How much of a stripe to work on at once, and what to expect of the caches.
//!
//! The shard tables of `benches/peers` measure both sides of these thresholds.

use gf_core::byte_rows::{BLOCK, Traffic};

/// Bytes of a block of rows that an FFT aims at, so that it works in the second-level cache.
const FFT_BYTES: usize = 512 << 10;
/// Narrower windows than this cost more in calls and cache misses on the shards than they save.
const LEAST_WIDTH: usize = 1024;
/// Eight rows of this width, and those that they are read from, fit the first-level cache.
const GREATEST_FFT_WIDTH: usize = 2048;
/// Bytes of converted rows to hold at once, unless that makes them narrower than [`LEAST_WIDTH`].
const STAGED_BYTES: usize = 128 << 10;
/// A stripe larger than this is taken to miss the second-level cache. An FFT then prefetches, since
/// it visits its shards in short pieces that the CPU cannot predict.
const NEAR_BYTES: usize = 2 << 20;
/// More bytes than this, in one stripe or in several that take turns, are taken to be partly in
/// memory.
pub(super) const CACHED_BYTES: usize = 8 << 20;
/// Cosets wait for their stores if they write most of a stripe that is larger than this.
const CROWDED_BYTES: usize = 12 << 20;
/// More bytes than this are taken to miss every cache.
pub(super) const UNCACHED_BYTES: usize = 48 << 20;
/// A product of shorter rows would mostly prefetch past their ends.
pub(super) const LEAST_PREFETCHED_LEN: usize = 8 << 10;
/// Shorter targets are not streamed on a guess. They would gain less than they lose if the caller
/// reads them next.
const LEAST_STREAMED_LEN: usize = 64 << 10;
/// A product finds this many bytes of its inputs in the second-level cache when it reads them again.
const REREAD_BYTES: usize = 128 << 10;
/// With 512-bit vectors, this many products for each shard take no longer than the memory does.
const HIDDEN_PRODUCTS: usize = 16;
/// Shorter shards do not repay the work of finding a matrix.
const LEAST_FLATTENED_LEN: usize = 16 << 10;
const PAGE: usize = 4 << 10;
/// Bytes of a changed shard to hold while every parity shard is updated.
pub(super) const UPDATE_WIDTH: usize = 8 << 10;
/// Bytes of all shards together that are worth a task of their own.
#[cfg(feature = "rayon")]
pub(super) const TASK_BYTES: usize = 256 << 10;

/// What is known of where the shards are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::shard) enum Place {
    /// Nothing, so their size decides.
    #[default]
    Unknown,
    /// They have not been used lately.
    Distant,
    /// The calls walk through more targets than the caches hold.
    Memory,
    /// The caller says that they are not in a cache, and that the targets will not be read soon.
    Streaming,
}

/// How to treat the caches when `targets` shards are made from `sources`, all of `len` bytes.
#[inline]
pub(super) fn traffic(sources: usize, targets: usize, len: usize, place: Place) -> Traffic {
    let bytes = (sources + targets).saturating_mul(len);
    let is_in_memory = is_in_memory(bytes, place);
    let may_stream = is_in_memory && (place != Place::Memory || len >= LEAST_STREAMED_LEN);
    // Streamed stores hold up the prefetching. They win only if they save a fifth of the traffic.
    if may_stream && 3 * targets >= sources {
        Traffic::Streamed
    } else if is_in_memory || place == Place::Distant || bytes > CACHED_BYTES {
        Traffic::Prefetched
    } else {
        Traffic::Cached
    }
}

#[inline]
fn is_in_memory(bytes: usize, place: Place) -> bool {
    matches!(place, Place::Memory | Place::Streaming) || bytes > UNCACHED_BYTES
}

/// Whether a plain matrix on 512-bit vectors may be faster than cosets for this many shards of `len`
/// bytes, depending on where they are.
#[inline]
pub(super) fn may_suit_matrix(sources: usize, targets: usize, len: usize) -> bool {
    len >= LEAST_FLATTENED_LEN && sources * targets <= HIDDEN_PRODUCTS * (sources + targets)
}

/// Whether the matrix is faster where these shards are. Cosets take fewer products, but visit all the
/// shards at once. A matrix writes a few at a time, so it waits less for the caches and the memory.
#[inline]
pub(super) fn suits_matrix(sources: usize, targets: &[&mut [u8]], place: Place) -> bool {
    let [first, second, ..] = targets else { return false };
    let bytes = (sources + targets.len()).saturating_mul(first.len());
    // Targets at the same offset in their pages compete for one set of the first-level cache.
    let are_aliased = first.as_ptr().addr() % PAGE == second.as_ptr().addr() % PAGE;
    let mostly_writes = targets.len() >= 2 * sources;
    is_in_memory(bytes, place) || mostly_writes && (are_aliased || bytes > CROWDED_BYTES)
}

/// The `traffic` of a product that prefetches further along its own rows, of `len` bytes.
#[inline]
pub(super) fn along_rows(traffic: Traffic, len: usize) -> Traffic {
    if len < LEAST_PREFETCHED_LEN { Traffic::Cached } else { traffic }
}

/// Whether `sources` shards of `len` bytes fill a vector, but need no windows and no prefetching.
#[inline]
pub(super) fn is_short(sources: usize, len: usize) -> bool {
    (64..LEAST_PREFETCHED_LEN).contains(&len) && sources * len <= REREAD_BYTES
}

/// Whether an FFT on a stripe of `bytes` should prefetch.
pub(super) fn fft_prefetches(traffic: Traffic, bytes: usize) -> bool {
    traffic != Traffic::Cached || bytes > NEAR_BYTES
}

/// The bytes of each row that an FFT on `block` rows works on at once.
pub(super) fn fft_width(block: usize) -> usize {
    (FFT_BYTES / block).clamp(LEAST_WIDTH, GREATEST_FFT_WIDTH)
}

/// The bytes of each of `rows` rows to convert or to compare at once.
#[inline]
pub(super) fn staged_width(rows: usize) -> usize {
    (STAGED_BYTES >> rows.next_power_of_two().ilog2()).next_multiple_of(BLOCK).max(LEAST_WIDTH)
}
