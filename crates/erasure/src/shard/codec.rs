//! The entry point of the shard codec.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use gf_core::Tier;
use gf_core::byte_rows::BLOCK;
use once_cell::race::OnceBox;

use super::code::Code;
use super::planner::Planner;
use super::recipe::{Recipe, Role, check_count, common_len, mark_lost};
use super::{Algorithm, EvaluationCode, Layout, Plan, ShardError, Workspace, parity};

/// A systematic Reed–Solomon code on byte buffers: any k of its k + m shards give back the others.
///
/// A *stripe* is the k data shards followed by the m parity shards, all of one length. The codec
/// works in place on the caller's buffers, at any alignment, and the bytes that it writes depend
/// only on the [`Layout`] and the shape. It restores shards that are known to be lost; it cannot
/// tell which shard is corrupt.
///
/// Decoding follows V. Y. Pan, "Matrix Structure and Loss-Resilient Encoding/Decoding" (2003): the
/// generator is a scaled Cauchy matrix, which formula (8) inverts in closed form, so a new loss
/// pattern costs no elimination and nothing is cached. Large shapes use his scheme I, with cosets
/// of an additive subspace in place of his multiplicative ones. See [`Algorithm`] for the costs.
///
/// The methods that end in `_with` take a [`Workspace`], and allocate nothing once it has grown.
///
/// ```
/// use erasure::ShardCodec;
///
/// let codec = ShardCodec::new(3, 2)?;
/// let mut shards = [*b"any ", *b"thre", *b"e do", [0; 4], [0; 4]];
/// let (data, parity) = shards.split_at_mut(3);
/// codec.encode(data, parity)?;
///
/// (shards[0], shards[2]) = ([0; 4], [0; 4]);
/// codec.reconstruct(&mut shards, &[0, 2])?;
/// assert_eq!(shards[..3].concat(), b"any three do");
/// # Ok::<(), erasure::ShardError>(())
/// ```
#[derive(Clone)]
pub struct ShardCodec {
    code: Code,
    algorithm: Algorithm,
    encoder: OnceBox<Recipe>,
}

impl ShardCodec {
    /// In every layout, the same window of all shards is itself a stripe if it starts at a
    /// multiple of this many bytes, and ends at one or at the end of the shards.
    pub const WINDOW: usize = BLOCK;

    /// A codec in the default layout, for up to 65,536 shards in all.
    ///
    /// # Errors
    /// [`ShardError::UnsupportedShape`] if either count is zero or their sum is too large.
    pub fn new(data: usize, parity: usize) -> Result<Self, ShardError> {
        Self::with_layout(Layout::default(), data, parity)
    }

    /// A codec that reads and writes the shards of `layout`.
    ///
    /// # Errors
    /// [`ShardError::UnsupportedShape`], which states the layout's limit.
    pub fn with_layout(layout: Layout, data: usize, parity: usize) -> Result<Self, ShardError> {
        Ok(Self {
            code: Code::new(layout, data, parity)?,
            algorithm: Algorithm::Auto,
            encoder: OnceBox::new(),
        })
    }

    /// The same codec, always running `algorithm`.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, encoder: OnceBox::new(), ..self }
    }

    /// The same codec on the instructions of `tier`.
    ///
    /// # Errors
    /// [`ShardError::Field`] if the CPU lacks them.
    pub fn with_tier(mut self, tier: Tier) -> Result<Self, ShardError> {
        self.code.kernels = self.code.kernels.with_tier(tier)?;
        Ok(self)
    }

    /// The number of data shards, k.
    pub fn data_shards(&self) -> usize {
        self.code.data
    }

    /// The number of parity shards, m.
    pub fn parity_shards(&self) -> usize {
        self.code.parity
    }

    /// The number of shards in a stripe, k + m.
    pub fn total_shards(&self) -> usize {
        self.code.total()
    }

    /// The stored format.
    pub fn layout(&self) -> Layout {
        self.code.layout
    }

    /// The bytes in a symbol, 1 or 2. The length of a shard must be a multiple of it.
    pub fn symbol_size(&self) -> usize {
        self.code.symbol_size().bytes()
    }

    /// The same code as points and multipliers, for decoders that correct errors.
    pub fn evaluation_code(&self) -> EvaluationCode {
        EvaluationCode::new(&self.code)
    }

    /// Overwrites `parity` with the parity of `data`.
    ///
    /// # Errors
    /// [`ShardError::WrongShardCount`], [`ShardError::UnequalLengths`] or
    /// [`ShardError::PartialSymbol`].
    pub fn encode(
        &self,
        data: &[impl AsRef<[u8]>],
        parity: &mut [impl AsMut<[u8]>],
    ) -> Result<(), ShardError> {
        self.encode_with(&mut Workspace::new(), data, parity)
    }

    /// [`encode`](Self::encode) in a reused workspace.
    ///
    /// # Errors
    /// As for `encode`.
    pub fn encode_with(
        &self,
        workspace: &mut Workspace,
        data: &[impl AsRef<[u8]>],
        parity: &mut [impl AsMut<[u8]>],
    ) -> Result<(), ShardError> {
        let Workspace { lists, runner, .. } = workspace;
        runner.apply(&self.code, self.encoder(), lists, parity, data)
    }

    /// Overwrites the `lost` shards of a stripe, whose buffers must have the length of the others.
    ///
    /// # Errors
    /// Those of [`plan`](Self::plan) and of [`encode`](Self::encode).
    pub fn reconstruct(
        &self,
        shards: &mut [impl AsMut<[u8]>],
        lost: &[usize],
    ) -> Result<(), ShardError> {
        self.reconstruct_with(&mut Workspace::new(), shards, lost, lost)
    }

    /// Overwrites only the `lost` data shards. The buffers of lost parity may have any length.
    ///
    /// # Errors
    /// As for [`reconstruct`](Self::reconstruct).
    pub fn reconstruct_data(
        &self,
        shards: &mut [impl AsMut<[u8]>],
        lost: &[usize],
    ) -> Result<(), ShardError> {
        let wanted: Vec<usize> =
            lost.iter().copied().filter(|&index| index < self.code.data).collect();
        self.reconstruct_with(&mut Workspace::new(), shards, lost, &wanted)
    }

    /// Overwrites those of the `lost` shards that are `wanted`, at a cost that follows how many.
    /// The buffers of the other lost shards are ignored and may have any length.
    ///
    /// # Errors
    /// As for [`reconstruct`](Self::reconstruct).
    pub fn reconstruct_with(
        &self,
        workspace: &mut Workspace,
        shards: &mut [impl AsMut<[u8]>],
        lost: &[usize],
        wanted: &[usize],
    ) -> Result<(), ShardError> {
        let Workspace { planner, recipe, lists, runner, .. } = workspace;
        planner.plan(&self.code, self.algorithm, recipe, lost, wanted)?;
        runner.reconstruct(&self.code, recipe, lists, shards)
    }

    /// Prepares to rebuild the shards `wanted`, data or parity, of stripes that have lost `lost`.
    ///
    /// # Errors
    /// [`ShardError::TooFewShards`] if more than m are lost; [`ShardError::IndexOutOfRange`] or
    /// [`ShardError::RepeatedIndex`] for either list; [`ShardError::NotLost`].
    pub fn plan(&self, lost: &[usize], wanted: &[usize]) -> Result<Plan, ShardError> {
        let mut recipe = Recipe::default();
        Planner::default().plan(&self.code, self.algorithm, &mut recipe, lost, wanted)?;
        Ok(Plan { code: self.code.clone(), recipe, wanted: wanted.to_vec() })
    }

    /// Whether the parity of a whole stripe is that of its data.
    ///
    /// # Errors
    /// As for [`encode`](Self::encode).
    pub fn verify(&self, shards: &[impl AsRef<[u8]>]) -> Result<bool, ShardError> {
        self.verify_with(&mut Workspace::new(), shards)
    }

    /// [`verify`](Self::verify) in a reused workspace.
    ///
    /// # Errors
    /// As for [`encode`](Self::encode).
    pub fn verify_with(
        &self,
        workspace: &mut Workspace,
        shards: &[impl AsRef<[u8]>],
    ) -> Result<bool, ShardError> {
        let Workspace { lists, rows, windows, runner, .. } = workspace;
        lists.lend(|_, stripe| {
            stripe.extend(shards.iter().map(AsRef::as_ref));
            parity::verify(&self.code, self.encoder(), runner, rows, windows, stripe)
        })
    }

    /// Brings `parity` up to date after data shard `index` has changed from `old` to `new`. This
    /// takes m products for each symbol, and needs no other data.
    ///
    /// # Errors
    /// [`ShardError::IndexOutOfRange`] unless `index` names a data shard, and those of
    /// [`encode`](Self::encode).
    pub fn update(
        &self,
        parity: &mut [impl AsMut<[u8]>],
        index: usize,
        old: &[u8],
        new: &[u8],
    ) -> Result<(), ShardError> {
        self.update_with(&mut Workspace::new(), parity, index, old, new)
    }

    /// [`update`](Self::update) in a reused workspace.
    ///
    /// # Errors
    /// As for `update`.
    pub fn update_with(
        &self,
        workspace: &mut Workspace,
        parity: &mut [impl AsMut<[u8]>],
        index: usize,
        old: &[u8],
        new: &[u8],
    ) -> Result<(), ShardError> {
        let Workspace { lists, rows, .. } = workspace;
        lists.lend(|outputs, _| {
            outputs.extend(parity.iter_mut().map(AsMut::as_mut));
            parity::update(&self.code, rows, outputs, index, old, new)
        })
    }

    /// Checks a stripe without touching it, and gives the length of the shards that are not `lost`.
    ///
    /// # Errors
    /// As for [`reconstruct`](Self::reconstruct).
    pub fn shard_len(
        &self,
        shards: &[impl AsRef<[u8]>],
        lost: &[usize],
    ) -> Result<usize, ShardError> {
        let mut roles = Vec::new();
        mark_lost(&self.code, &mut roles, lost)?;
        check_count(self.code.total(), shards.len())?;
        let lengths = shards.iter().map(|shard| shard.as_ref().len()).enumerate();
        common_len(&self.code, lengths.filter(|&(index, _)| roles[index] != Role::Lost))
    }

    fn encoder(&self) -> &Recipe {
        self.encoder.get_or_init(|| Box::new(Planner::encoder(&self.code, self.algorithm)))
    }
}

impl fmt::Debug for ShardCodec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ShardCodec")
            .field("layout", &self.code.layout)
            .field("data", &self.code.data)
            .field("parity", &self.code.parity)
            .field("algorithm", &self.algorithm)
            .finish_non_exhaustive()
    }
}
