//! Checks that some of a stripe's shards agree with each other, at the codec's speed.

use alloc::vec::Vec;
use core::ops::Range;

use erasure::{Plan, ShardCodec, ShardError, Workspace};

use crate::word::complement;

/// Recomputes the surplus among the trusted shards from the first k of them.
pub(super) struct CrossCheck {
    plan: Plan,
    /// One window of each recomputed shard.
    expected: Vec<u8>,
}

/// A block of [`ShardCodec::WINDOW`] bytes in which a shard differs from what the others imply.
pub(super) struct Mismatch<'a> {
    pub(super) shard: usize,
    pub(super) bytes: Range<usize>,
    pub(super) expected: &'a [u8],
}

impl CrossCheck {
    /// At least k shards must be left without the `distrusted` ones.
    pub(super) fn new(codec: &ShardCodec, distrusted: &[usize]) -> Result<Self, ShardError> {
        let surplus = complement(codec.total_shards(), distrusted).split_off(codec.data_shards());
        let plan = codec.plan(&[distrusted, &surplus].concat(), &surplus)?;
        Ok(Self { plan, expected: Vec::new() })
    }

    /// Looks for a disagreement in a nonempty `window` of the shards.
    pub(super) fn run(
        &mut self,
        workspace: &mut Workspace,
        shards: &[&[u8]],
        window: Range<usize>,
    ) -> Result<Option<Mismatch<'_>>, ShardError> {
        let (surplus, len) = (self.plan.wanted(), window.len());
        self.expected.resize(surplus.len() * len, 0);
        let sources: Vec<_> =
            self.plan.sources().iter().map(|&i| &shards[i][window.clone()]).collect();
        let mut outputs: Vec<_> = self.expected.chunks_mut(len).collect();
        self.plan.apply(workspace, &mut outputs, &sources)?;

        let mut recomputed = surplus.iter().zip(self.expected.chunks(len));
        let differing = recomputed.find(|&(&i, expected)| shards[i][window.clone()] != *expected);
        Ok(differing.and_then(|(&shard, expected)| {
            let starts = window.step_by(ShardCodec::WINDOW);
            starts.zip(expected.chunks(ShardCodec::WINDOW)).find_map(|(start, expected)| {
                let bytes = start..start + expected.len();
                let differs = shards[shard][bytes.clone()] != *expected;
                differs.then_some(Mismatch { shard, bytes, expected })
            })
        }))
    }
}
