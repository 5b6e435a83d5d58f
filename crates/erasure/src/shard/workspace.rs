//! Memory that is kept from one call to the next.

use core::fmt;

use super::memory::{Buffer, RowLists};
use super::planner::Planner;
use super::recipe::Recipe;
use super::runner::Runner;

/// Scratch memory for the `_with` methods of [`ShardCodec`](super::ShardCodec) and for
/// [`Plan`](super::Plan).
///
/// A workspace serves any codec. It grows to the largest call that it has seen, at most 1 MiB
/// and a few kilobytes for each shard however long the shards are, and from then on calls allocate nothing.
#[derive(Default)]
pub struct Workspace {
    pub(super) planner: Planner,
    pub(super) recipe: Recipe,
    pub(super) lists: RowLists,
    /// Recomputed parity or the change of a shard, and the lists for one window of those.
    pub(super) rows: Buffer,
    pub(super) windows: RowLists,
    pub(super) runner: Runner,
}

impl Workspace {
    /// An empty workspace, whose calls run on the calling thread.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty workspace, whose calls share the columns of long shards among the threads of the
    /// current `rayon` pool. Such a call allocates a list of shards for each thread.
    #[cfg(feature = "rayon")]
    pub fn parallel() -> Self {
        Self { runner: Runner::parallel(), ..Self::default() }
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").finish_non_exhaustive()
    }
}
