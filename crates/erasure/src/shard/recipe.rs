//! What a plan does, and the checks that tie it to the caller's shards.

use alloc::vec::Vec;

use gf_core::byte_rows::SymbolSize;

use super::ShardError;
use super::code::Code;
use super::transform::Product;

/// The part that a shard plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Present, but not needed.
    Spare,
    /// Lost, and not wanted.
    Lost,
    /// Read, as the input with this number.
    Source(u16),
    /// Written, as the output with this number.
    Target(u16),
}

/// The steps from the shards that are read to those that are wanted.
#[derive(Clone, Default)]
pub(super) struct Recipe {
    /// By shard.
    pub(super) roles: Vec<Role>,
    /// The shard of each input: the data that is present, then parity, in ascending order.
    pub(super) sources: Vec<usize>,
    /// The shard of each output: data, then parity, each in the order of their positions.
    pub(super) targets: Vec<usize>,
    /// Whether `transforms` applies, or `matrix`. Both stay allocated for the next plan.
    pub(super) by_transforms: bool,
    /// Outputs by inputs.
    pub(super) matrix: Vec<u16>,
    pub(super) transforms: Transforms,
}

/// Decoding as three Cauchy products. One that is not needed has no outputs.
#[derive(Clone, Default)]
pub(super) struct Transforms {
    /// From the data that is present to its share of the parity in use. Adding that parity leaves
    /// the syndromes, which depend on the lost data alone.
    pub(super) syndromes: Product,
    /// The input that holds the parity of each syndrome.
    pub(super) checks: Vec<u16>,
    /// From the syndromes to the lost data: formula (8).
    pub(super) solve: Product,
    /// From all the data to the wanted parity.
    pub(super) encode: Product,
    /// If `encode` needs all lost data: which of the solved rows are wanted too.
    pub(super) kept: Vec<u16>,
}

impl Recipe {
    /// Sorts a whole stripe into the engine's inputs and outputs.
    pub(super) fn assign<'a>(
        &self,
        code: &Code,
        outputs: &mut Vec<&'a mut [u8]>,
        inputs: &mut Vec<&'a [u8]>,
        shards: impl ExactSizeIterator<Item = &'a mut [u8]>,
    ) -> Result<(), ShardError> {
        check_count(code.total(), shards.len())?;
        outputs.resize_with(self.targets.len(), Default::default);
        inputs.reserve(self.sources.len());
        let mut odd_one = None;
        let (first, mut len) = (self.sources[0], None);
        for (index, (shard, role)) in shards.zip(&self.roles).enumerate() {
            match len {
                None if index == first => len = Some(shard.len()),
                Some(len) if len != shard.len() && *role != Role::Lost => {
                    odd_one = odd_one.or(Some((index, shard.len())));
                }
                _ => {}
            }
            match *role {
                Role::Source(_) => inputs.push(shard),
                Role::Target(slot) => outputs[usize::from(slot)] = shard,
                Role::Spare | Role::Lost => {}
            }
        }
        if let Some((index, found)) = odd_one {
            return Err(ShardError::UnequalLengths { index, expected: inputs[0].len(), found });
        }
        self.check_lengths(code, outputs, inputs)
    }

    /// Puts the buffers of the shards `wanted` in the order of the engine's outputs.
    pub(super) fn assign_outputs<'a>(
        &self,
        outputs: &mut Vec<&'a mut [u8]>,
        wanted: impl Iterator<Item = usize>,
        buffers: impl ExactSizeIterator<Item = &'a mut [u8]>,
    ) -> Result<(), ShardError> {
        check_count(self.targets.len(), buffers.len())?;
        outputs.resize_with(self.targets.len(), Default::default);
        for (shard, buffer) in wanted.zip(buffers) {
            if let Role::Target(slot) = self.roles[shard] {
                outputs[usize::from(slot)] = buffer;
            }
        }
        Ok(())
    }

    /// Checks that the engine can run on these rows.
    pub(super) fn check_lengths(
        &self,
        code: &Code,
        outputs: &[&mut [u8]],
        inputs: &[&[u8]],
    ) -> Result<(), ShardError> {
        check_count(self.sources.len(), inputs.len())?;
        let inputs = self.sources.iter().zip(inputs).map(|(&index, row)| (index, row.len()));
        let outputs = self.targets.iter().zip(outputs).map(|(&index, row)| (index, row.len()));
        common_len(code, inputs.chain(outputs)).map(drop)
    }
}

pub(super) fn check_count(expected: usize, found: usize) -> Result<(), ShardError> {
    if expected == found { Ok(()) } else { Err(ShardError::WrongShardCount { expected, found }) }
}

/// The one length of some shards, given with their indices, if the code allows it.
pub(super) fn common_len(
    code: &Code,
    mut shards: impl Iterator<Item = (usize, usize)>,
) -> Result<usize, ShardError> {
    let len = shards.next().map_or(0, |(_, len)| len);
    if let Some((index, found)) = shards.find(|&(_, found)| found != len) {
        return Err(ShardError::UnequalLengths { index, expected: len, found });
    }
    whole_symbols(code.symbol_size(), len).map(|_| len)
}

/// The number of symbols in `len` bytes.
pub(super) fn whole_symbols(size: SymbolSize, len: usize) -> Result<usize, ShardError> {
    let symbol_size = size.bytes();
    if len.is_multiple_of(symbol_size) {
        Ok(len / symbol_size)
    } else {
        Err(ShardError::PartialSymbol { len, symbol_size })
    }
}

/// Marks the `lost` shards in `roles`, and the others as spare.
pub(super) fn mark_lost(
    code: &Code,
    roles: &mut Vec<Role>,
    lost: &[usize],
) -> Result<(), ShardError> {
    let count = code.total();
    roles.clear();
    roles.resize(count, Role::Spare);
    let mut present = count;
    for &index in lost {
        match roles.get_mut(index) {
            None => return Err(ShardError::IndexOutOfRange { index, count }),
            Some(Role::Lost) => return Err(ShardError::RepeatedIndex { index }),
            Some(role) => *role = Role::Lost,
        }
        present -= 1;
    }
    if present < code.data {
        Err(ShardError::TooFewShards { present, needed: code.data })
    } else {
        Ok(())
    }
}
