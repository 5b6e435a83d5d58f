//! Memory that is kept from one call to the next.

use alloc::vec::Vec;
use core::{fmt, mem};

use super::ShardError;
use super::code::Code;
use super::engine::Engine;
use super::planner::Planner;
use super::recipe::Recipe;

/// Scratch memory for the `_with` methods of [`ShardCodec`](super::ShardCodec) and for
/// [`Plan`](super::Plan).
///
/// A workspace serves any codec. It grows to the largest call that it has seen, at most a few
/// kilobytes for each shard however long the shards are, and from then on calls allocate nothing.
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
        Self {
            runner: Runner { helpers: Some(Vec::new()), ..Runner::default() },
            ..Self::default()
        }
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").finish_non_exhaustive()
    }
}

/// One engine, or one for each thread.
#[derive(Default)]
pub(super) struct Runner {
    engine: Engine,
    #[cfg(feature = "rayon")]
    helpers: Option<Vec<Engine>>,
}

impl Runner {
    /// Runs `recipe` in place on a whole stripe.
    pub(super) fn reconstruct(
        &mut self,
        code: &Code,
        recipe: &Recipe,
        lists: &mut RowLists,
        shards: &mut [impl AsMut<[u8]>],
    ) -> Result<(), ShardError> {
        lists.lend(|stripe, inputs| {
            stripe.extend(shards.iter_mut().map(AsMut::as_mut));
            let outputs = recipe.assign(code, stripe, inputs)?;
            self.run(code, recipe, outputs, inputs);
            Ok(())
        })
    }

    /// Runs `recipe` from its `sources` into the `buffers` of the wanted shards.
    pub(super) fn apply(
        &mut self,
        code: &Code,
        recipe: &Recipe,
        lists: &mut RowLists,

        buffers: &mut [impl AsMut<[u8]>],
        sources: &[impl AsRef<[u8]>],
    ) -> Result<(), ShardError> {
        lists.lend(|outputs, inputs| {
            inputs.extend(sources.iter().map(AsRef::as_ref));
            outputs.extend(buffers.iter_mut().map(AsMut::as_mut));
            let outputs = recipe.assign_outputs(outputs)?;
            recipe.check_lengths(code, outputs, inputs)?;
            self.run(code, recipe, outputs, inputs);
            Ok(())
        })
    }

    /// Runs `recipe` on rows that have passed its checks.
    pub(super) fn run(
        &mut self,
        code: &Code,
        recipe: &Recipe,
        outputs: &mut [&mut [u8]],
        inputs: &[&[u8]],
    ) {
        #[cfg(feature = "rayon")]
        if let Some(helpers) = &mut self.helpers {
            return super::parallel::run(code, recipe, helpers, outputs, inputs);
        }
        self.engine.run(code, recipe, outputs, inputs);
    }
}

/// Bytes that start on a cache line.
#[derive(Default)]
pub(super) struct Buffer(Vec<u8>);

impl Buffer {
    const ALIGNMENT: usize = 64;

    /// `len` bytes, with whatever they last held.
    pub(super) fn take(&mut self, len: usize) -> &mut [u8] {
        if self.0.len() < len + Self::ALIGNMENT {
            self.0 = alloc::vec![0; len + Self::ALIGNMENT];
        }
        let skip = self.0.as_ptr().addr().wrapping_neg() % Self::ALIGNMENT;
        &mut self.0[skip..][..len]
    }
}

/// The memory of two lists of rows. It outlives the rows, so between uses the lists are empty.
#[derive(Default)]
pub(super) struct RowLists {
    outputs: Vec<&'static mut [u8]>,
    inputs: Vec<&'static [u8]>,
}

impl RowLists {
    /// Lends `work` an empty list of outputs and an empty list of inputs.
    pub(super) fn lend<'a, R>(
        &mut self,
        work: impl FnOnce(&mut Vec<&'a mut [u8]>, &mut Vec<&'a [u8]>) -> R,
    ) -> R {
        let (mut outputs, mut inputs) =
            (recycle(mem::take(&mut self.outputs)), recycle(mem::take(&mut self.inputs)));
        let result = work(&mut outputs, &mut inputs);
        (self.outputs, self.inputs) = (recycle(outputs), recycle(inputs));
        result
    }
}

/// Empties `list` and changes its lifetime. Collecting into the same layout keeps the allocation.
fn recycle<T, U: Default>(mut list: Vec<T>) -> Vec<U> {
    list.clear();
    list.into_iter().map(|_| U::default()).collect()
}
