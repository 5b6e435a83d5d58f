//! A decoder for one loss pattern.

use alloc::vec::Vec;
use core::fmt;

use super::code::Code;
use super::recipe::{Method, Recipe};
use super::{Algorithm, ShardError, Workspace};

/// Rebuilds the same shards of any number of stripes. Made by
/// [`ShardCodec::plan`](super::ShardCodec::plan).
///
/// ```
/// use erasure::{ShardCodec, Workspace};
///
/// let codec = ShardCodec::new(3, 2)?;
/// let mut shards = [*b"abc", *b"def", *b"ghi", [0; 3], [0; 3]];
/// let (data, parity) = shards.split_at_mut(3);
/// codec.encode(data, parity)?;
///
/// // Shards 0 and 1 are lost, and only shard 1 is wanted.
/// let plan = codec.plan(&[0, 1], &[1])?;
/// let sources: Vec<_> = plan.sources().iter().map(|&index| &shards[index]).collect();
/// let mut rebuilt = [[0; 3]];
/// plan.apply(&mut Workspace::new(), &mut rebuilt, &sources)?;
/// assert_eq!(&rebuilt[0], b"def");
/// # Ok::<(), erasure::ShardError>(())
/// ```
#[derive(Clone)]
pub struct Plan {
    pub(super) code: Code,
    pub(super) recipe: Recipe,
    pub(super) wanted: Vec<usize>,
}

impl Plan {
    /// The shards that the plan reads, in ascending order. They are as many as the data shards.
    pub fn sources(&self) -> &[usize] {
        &self.recipe.sources
    }

    /// The shards that the plan writes, in the order in which they were asked for.
    pub fn wanted(&self) -> &[usize] {
        &self.wanted
    }

    /// The algorithm that the plan runs, never [`Algorithm::Auto`].
    pub fn algorithm(&self) -> Algorithm {
        match self.recipe.method {
            Method::Matrix => Algorithm::Direct,
            Method::Transforms | Method::Stacked(_) => Algorithm::Transform,
        }
    }

    /// Overwrites the wanted shards of a whole stripe. Other lost shards may have any length.
    ///
    /// # Errors
    /// [`ShardError::WrongShardCount`], [`ShardError::UnequalLengths`] or
    /// [`ShardError::PartialSymbol`].
    pub fn reconstruct(
        &self,
        workspace: &mut Workspace,
        shards: &mut [impl AsMut<[u8]>],
    ) -> Result<(), ShardError> {
        let Workspace { lists, runner, .. } = workspace;
        runner.reconstruct(&self.code, &self.recipe, lists, shards)
    }

    /// Writes the [wanted](Self::wanted) shards to `outputs`, given only the
    /// [`sources`](Self::sources). Both are in the order of those lists.
    ///
    /// # Errors
    /// As for [`reconstruct`](Self::reconstruct).
    pub fn apply(
        &self,
        workspace: &mut Workspace,
        outputs: &mut [impl AsMut<[u8]>],
        sources: &[impl AsRef<[u8]>],
    ) -> Result<(), ShardError> {
        let Workspace { lists, runner, .. } = workspace;
        runner.apply(&self.code, &self.recipe, lists, outputs, sources)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("sources", &self.sources())
            .field("wanted", &self.wanted)
            .field("algorithm", &self.algorithm())
            .finish_non_exhaustive()
    }
}
