//! From the caller's buffers to the engines.

#[cfg(feature = "rayon")]
use alloc::vec::Vec;

use super::ShardError;
use super::code::Code;
use super::engine::Engine;
use super::memory::RowLists;
use super::recipe::Recipe;

/// One engine, or one for each thread.
#[derive(Default)]
pub(super) struct Runner {
    engine: Engine,
    #[cfg(feature = "rayon")]
    helpers: Option<Vec<Engine>>,
}

impl Runner {
    #[cfg(feature = "rayon")]
    pub(super) fn parallel() -> Self {
        Self { helpers: Some(Vec::new()), ..Self::default() }
    }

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
