//! The search for corrupted shards.

use alloc::vec::Vec;
use core::ops::Range;

use erasure::{ShardCodec, ShardError, Workspace};
use gf_core::BinaryField16;

use super::StripeError;
use super::columns::Columns;
use super::cross_check::CrossCheck;
use crate::Decoder;

/// The recomputed windows of all parity shards together should stay in cache.
const SCRATCH_BYTES: usize = 64 << 10;

/// The codec loses speed on shorter windows.
const SHORTEST_WINDOW: usize = 8 * ShardCodec::WINDOW;

/// Mixing a window's columns costs about as much as finding this many shards one at a time.
const MIXING_COST: usize = 8;

/// Finds and repairs corrupted shards in the stripes of one [`ShardCodec`].
///
/// It recomputes the parity and compares, a window at a time. At a mismatch it decodes one column,
/// distrusts the shards in error, and goes on without them. A stripe therefore costs about one
/// verification, a few decodings of one word and, if anything is damaged, one reconstruction. The
/// [module](super) has an example.
///
/// # Guarantees
/// With m parity shards, of which e are spent on lost shards, the limit t is ⌊(m − e)/2⌋ unless
/// [lowered](Self::with_limit). If c shards are corrupted, then:
///
/// | Corrupted | Outcome |
/// |---|---|
/// | c ≤ t | exactly those are found, and the original stripe comes back |
/// | t < c ≤ m − e − t | [`StripeError::TooManyCorrupted`] |
/// | more | that error, unless another valid stripe lies within t shards, which is then the result |
///
/// No method without checksums can exclude the last case. Success always means that the stripe
/// verifies; with e = m there is nothing left to check it against.
#[derive(Clone, Debug)]
pub struct Scrubber {
    codec: ShardCodec,
    columns: Columns,
    limit: usize,
}

impl Scrubber {
    /// Prepares the Reed–Solomon code of the codec's layout. Keep the result for many stripes.
    ///
    /// # Errors
    /// [`StripeError::Decode`] if that code cannot be built.
    pub fn new(codec: &ShardCodec) -> Result<Self, StripeError> {
        Ok(Self { codec: codec.clone(), columns: Columns::new(codec)?, limit: usize::MAX })
    }

    /// Blames at most `limit` shards. Each step below half the parity makes it certain that one
    /// more corrupted shard is reported rather than repaired wrongly.
    #[must_use]
    pub fn with_limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// The indices of the corrupted shards, ascending. `shards` holds data, then parity. Those
    /// named in `lost` are not read, and may be empty.
    ///
    /// # Errors
    /// [`StripeError::TooManyCorrupted`], and [`StripeError::Shard`] for a wrong count, unequal
    /// lengths, a bad index or too many lost shards.
    pub fn locate(
        &self,
        shards: &[impl AsRef<[u8]>],
        lost: &[usize],
    ) -> Result<Vec<usize>, StripeError> {
        self.locate_in(&mut Workspace::new(), shards.iter().map(AsRef::as_ref).collect(), lost)
    }

    /// Rewrites the corrupted shards and the `lost` ones, whose buffers must have the full length.
    /// Returns the indices of the corrupted shards, ascending.
    ///
    /// # Errors
    /// Those of [`locate`](Self::locate). No shard has been changed.
    pub fn repair(
        &self,
        shards: &mut [impl AsMut<[u8]>],
        lost: &[usize],
    ) -> Result<Vec<usize>, StripeError> {
        self.repair_in(shards.iter_mut().map(AsMut::as_mut).collect(), lost)
    }

    fn repair_in(
        &self,
        mut shards: Vec<&mut [u8]>,
        lost: &[usize],
    ) -> Result<Vec<usize>, StripeError> {
        let mut workspace = Workspace::new();
        let corrupted =
            self.locate_in(&mut workspace, shards.iter().map(|s| &**s).collect(), lost)?;
        let damaged = [lost, &corrupted].concat();
        if !damaged.is_empty() {
            self.codec.reconstruct_with(&mut workspace, &mut shards, &damaged, &damaged)?;
        }
        Ok(corrupted)
    }

    fn locate_in(
        &self,
        workspace: &mut Workspace,
        mut shards: Vec<&[u8]>,
        lost: &[usize],
    ) -> Result<Vec<usize>, StripeError> {
        let len = self.codec.shard_len(&shards, lost)?;
        let (present, needed) = (shards.len() - lost.len(), self.codec.data_shards());
        let spare =
            present.checked_sub(needed).ok_or(ShardError::TooFewShards { present, needed })?;
        for &index in lost {
            shards[index] = &[];
        }
        let mut search = Search {
            scrubber: self,
            shards,
            lost,
            limit: self.limit.min(spare / 2),
            corrupted: Vec::new(),
            check: CrossCheck::new(&self.codec, lost)?,
            decoder: None,
        };
        // Windows that have passed need no second look: fewer shards agree if more of them do.
        let step = (SCRATCH_BYTES / spare.max(1)).max(SHORTEST_WINDOW);
        let step = step.next_multiple_of(ShardCodec::WINDOW);
        for start in (0..len).step_by(step) {
            search.settle(workspace, start..len.min(start + step))?;
        }
        Ok(search.corrupted)
    }
}

/// The state of the search in one stripe.
struct Search<'a> {
    scrubber: &'a Scrubber,
    shards: Vec<&'a [u8]>,
    lost: &'a [usize],
    limit: usize,
    /// Ascending.
    corrupted: Vec<usize>,
    /// Covers the shards that are neither lost nor corrupted.
    check: CrossCheck,
    /// Built at the first mismatch, which most stripes never have.
    decoder: Option<Decoder<BinaryField16>>,
}

impl Search<'_> {
    /// Blames shards until the others agree within `window`.
    fn settle(
        &mut self,
        workspace: &mut Workspace,
        window: Range<usize>,
    ) -> Result<(), StripeError> {
        let Scrubber { codec, columns, .. } = self.scrubber;
        // The trusted shards disagree in the decoded column, so each round blames one of them.
        for round in 0..=self.limit {
            let Some(mismatch) = self.check.run(workspace, &self.shards, window.clone())? else {
                return Ok(());
            };
            let column = columns.at(&self.shards, &mismatch)?;
            self.blame(&column)?;
            // One column was not enough, so the damage is scattered.
            if round == 1 && self.limit - self.corrupted.len() > MIXING_COST {
                self.blame(&columns.mixed(&self.shards, window.clone())?)?;
            }
            self.check = CrossCheck::new(codec, &[self.lost, &self.corrupted].concat())?;
        }
        Err(StripeError::TooManyCorrupted { limit: self.limit })
    }

    /// Adds the positions in error in `word` to the corrupted shards.
    fn blame(&mut self, word: &[u16]) -> Result<(), StripeError> {
        let decoder = match &self.decoder {
            Some(decoder) => decoder,
            None => {
                let builder = Decoder::builder(&self.scrubber.columns.code).budget(u64::MAX);
                self.decoder.insert(builder.radius(self.limit).erasures(self.lost.len()).build()?)
            }
        };
        let too_many = StripeError::TooManyCorrupted { limit: self.limit };
        let Some(nearest) = decoder.decode_with_erasures(word, self.lost)?.pop() else {
            return Err(too_many);
        };
        self.corrupted.extend(nearest.error_positions);
        self.corrupted.sort_unstable();
        self.corrupted.dedup();
        if self.corrupted.len() > self.limit {
            return Err(too_many);
        }
        Ok(())
    }
}
