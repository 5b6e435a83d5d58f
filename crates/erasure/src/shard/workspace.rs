//! Memory that is kept from one call to the next.

use alloc::borrow::ToOwned;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::code::Code;
use super::planning::{Planner, Schedule, Strategy};
use super::running::{History, Parity, Place, RowLists, Runner};
use super::{Algorithm, ShardError, checks};

/// Scratch memory for the `_with` methods of [`ShardCodec`](super::ShardCodec) and for
/// [`Plan`](super::Plan).
///
/// A workspace serves any codec. It grows to the largest call that it has seen, which is at most
/// 1 MiB and a few kilobytes for each shard, however long the shards are. From then on, calls
/// allocate nothing. It also remembers its last plan, so the same loss twice in a row is planned
/// only once. It remembers where its last stripes were too, and prefetches those that it has not
/// seen lately. Once the calls have walked through tens of megabytes without reusing an output, it
/// treats shards of 64 KiB or more as a [`streaming`](Self::streaming) workspace does.
#[derive(Default)]
pub struct Workspace {
    pub(super) last_plan: LastPlan,
    pub(super) buffers: Buffers,
}

impl Workspace {
    /// An empty workspace, whose calls run on the calling thread.
    #[inline(never)]
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty workspace, whose calls share the columns of long shards among the threads of the
    /// current `rayon` pool. Such a call allocates a list of shards for each thread.
    #[cfg(feature = "rayon")]
    pub fn parallel() -> Self {
        let buffers = Buffers { runner: Runner::parallel(), ..Buffers::default() };
        Self { buffers, ..Self::default() }
    }

    /// The same workspace, for stripes that are not in the CPU's caches, such as when one call
    /// after another walks through a large buffer.
    ///
    /// Its calls always prefetch the shards. Those that write at least a third as many shards as they
    /// read may also write straight to memory, which saves reading each output before it is
    /// overwritten. All this is slower if the shards were in a cache after all, or if the outputs are
    /// read next. The bytes are the same either way.
    #[must_use]
    #[doc(alias = "non-temporal")]
    pub fn streaming(mut self) -> Self {
        self.buffers.history = None;
        self
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").finish_non_exhaustive()
    }
}

/// The schedule for the last loss.
#[derive(Default)]
pub(super) struct LastPlan {
    planner: Planner,
    schedule: Schedule,
    /// What the schedule was last planned for. Holding the code keeps its address from being reused.
    code: Option<Arc<Code>>,
    algorithm: Algorithm,
    lost: Vec<usize>,
    wanted: Vec<usize>,
    succeeded: bool,
}

impl LastPlan {
    /// The schedule for this loss, which is planned unless it was the last.
    pub(super) fn get(
        &mut self,
        code: &Arc<Code>,
        strategy: Strategy,
        lost: &[usize],
        wanted: &[usize],
    ) -> Result<&Schedule, ShardError> {
        if !self.code.as_ref().is_some_and(|last| Arc::ptr_eq(last, code)) {
            (self.code, self.succeeded) = (Some(code.clone()), false);
        }
        if !(self.succeeded
            && self.algorithm == strategy.algorithm
            && self.lost == lost
            && self.wanted == wanted)
        {
            self.succeeded = false;
            self.planner.plan(code, strategy, &mut self.schedule, lost, wanted)?;
            lost.clone_into(&mut self.lost);
            wanted.clone_into(&mut self.wanted);
            (self.algorithm, self.succeeded) = (strategy.algorithm, true);
        }
        Ok(&self.schedule)
    }
}

/// Everything that takes a schedule to the caller's buffers.
pub(super) struct Buffers {
    lists: RowLists,
    parity: Parity,
    runner: Runner,
    /// It guesses where each stripe is. A streaming workspace has been told, and has none.
    history: Option<History>,
}

impl Default for Buffers {
    #[inline]
    fn default() -> Self {
        let (lists, parity, runner) = Default::default();
        Self { lists, parity, runner, history: Some(History::default()) }
    }
}

impl Buffers {
    /// Runs `schedule` in place on a whole stripe.
    #[inline]
    pub(super) fn reconstruct<'a>(
        &mut self,
        code: &Code,
        schedule: &Schedule,
        shards: impl Iterator<Item = &'a mut [u8]>,
    ) -> Result<(), ShardError> {
        self.lists.lend(|stripe, sources| {
            stripe.extend(shards);
            let targets = checks::split_stripe(code, schedule, stripe, sources)?;
            let place = place_of(self.history.as_mut(), targets, sources);
            self.runner.run(code, schedule, targets, sources, place);
            Ok(())
        })
    }

    /// Runs `schedule` from its sources into the buffers of the wanted shards.
    #[inline]
    pub(super) fn rebuild<'a>(
        &mut self,
        code: &Code,
        schedule: &Schedule,
        shards: impl Iterator<Item = &'a [u8]>,
        buffers: impl Iterator<Item = &'a mut [u8]>,
    ) -> Result<(), ShardError> {
        self.lists.lend(|wanted, sources| {
            sources.extend(shards);
            wanted.extend(buffers);
            let targets = checks::match_targets(code, schedule, wanted, sources)?;
            let place = place_of(self.history.as_mut(), targets, sources);
            self.runner.run(code, schedule, targets, sources, place);
            Ok(())
        })
    }

    /// Whether `encoder` gives the parity of a whole stripe.
    pub(super) fn verify<'a>(
        &mut self,
        code: &Code,
        encoder: &Schedule,
        shards: impl Iterator<Item = &'a [u8]>,
    ) -> Result<bool, ShardError> {
        self.lists.lend(|_, stripe| {
            stripe.extend(shards);
            checks::check_count(code.total(), stripe.len())?;
            checks::common_len(code, stripe.iter().map(|shard| shard.len()).enumerate())?;
            Ok(self.parity.verify(&mut self.runner, code, encoder, stripe))
        })
    }

    /// Brings the parity `shards` up to date with a change in data shard `index`.
    pub(super) fn update<'a>(
        &mut self,
        code: &Code,
        shards: impl Iterator<Item = &'a mut [u8]>,
        index: usize,
        old: &[u8],
        new: &[u8],
    ) -> Result<(), ShardError> {
        if index >= code.data {
            return Err(ShardError::IndexOutOfRange { index, count: code.data });
        }
        self.lists.lend(|parity, _| {
            parity.extend(shards);
            checks::check_count(code.parity, parity.len())?;
            let lengths = (code.data..).zip(parity.iter().map(|shard| shard.len()));
            checks::common_len(code, lengths.chain([(index, old.len()), (index, new.len())]))?;
            self.parity.update(code, parity, index, old, new);
            Ok(())
        })
    }
}

/// Where a stripe is. Only a streaming workspace has no `history`.
#[inline]
fn place_of(history: Option<&mut History>, targets: &[&mut [u8]], sources: &[&[u8]]) -> Place {
    history.map_or(Place::Streaming, |history| history.visit(targets, sources))
}
