//! What a plan does, and the checks that tie it to the caller's shards.

use alloc::vec::Vec;
use core::mem;

use gf_core::byte_rows::SymbolSize;

use super::ShardError;
use super::code::Code;
use super::product::Product;
use super::stacked::StackedEncoder;

/// The part that a shard plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Present,
    /// Lost, and not wanted.
    Lost,
    /// Lost, and at this place in the list of wanted shards.
    Wanted(u16),
}

/// The steps from the shards that are read to those that are wanted.
#[derive(Clone, Default)]
pub(super) struct Recipe {
    /// By shard.
    pub(super) roles: Vec<Role>,
    /// The shard of each input: the data that is present, then parity, in ascending order.
    pub(super) sources: Vec<usize>,
    /// The shard of each output: data, then parity. Transforms order each by position.
    pub(super) targets: Vec<usize>,
    /// Whether `targets` is known to be the list of wanted shards itself.
    pub(super) in_wanted_order: bool,
    pub(super) method: Method,
    /// Outputs by inputs.
    pub(super) matrix: Vec<u16>,
    pub(super) transforms: Transforms,
}

/// How a recipe computes. The matrix and the transforms stay allocated for the next plan.
#[derive(Clone, Default)]
pub(super) enum Method {
    #[default]
    Matrix,
    Transforms,
    Stacked(StackedEncoder),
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
    /// Picks the engine's inputs and outputs out of a whole `stripe`.
    pub(super) fn assign<'a, 'b>(
        &self,
        code: &Code,
        stripe: &'b mut Vec<&'a mut [u8]>,
        inputs: &mut Vec<&'a [u8]>,
    ) -> Result<&'b mut [&'a mut [u8]], ShardError> {
        check_count(code.total(), stripe.len())?;
        let expected = stripe[self.sources[0]].len();
        // Not `&&`: a branch on the role would be unpredictable.
        let is_odd =
            |(shard, role): (&&mut [u8], &Role)| (shard.len() != expected) & (*role != Role::Lost);
        if let Some(index) = stripe.iter().zip(&self.roles).position(is_odd) {
            return Err(ShardError::UnequalLengths { index, expected, found: stripe[index].len() });
        }
        whole_symbols(code.symbol_size(), expected)?;
        inputs.extend(self.sources.iter().map(|&shard| &*mem::take(&mut stripe[shard])));
        Ok(pick(stripe, self.targets.iter().copied()))
    }

    /// Puts the `buffers` of the wanted shards in the order of the engine's outputs.
    pub(super) fn assign_outputs<'a, 'b>(
        &self,
        buffers: &'b mut Vec<&'a mut [u8]>,
    ) -> Result<&'b mut [&'a mut [u8]], ShardError> {
        check_count(self.targets.len(), buffers.len())?;
        let places = self.targets.iter().map(|&shard| match self.roles[shard] {
            Role::Wanted(place) => place.into(),
            _ => unreachable!("every target is wanted"),
        });
        Ok(if self.in_wanted_order { buffers } else { pick(buffers, places) })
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

/// Moves the rows at `places` to the end of the list, and gives that end.
fn pick<'a, 'b>(
    rows: &'b mut Vec<&'a mut [u8]>,
    places: impl ExactSizeIterator<Item = usize>,
) -> &'b mut [&'a mut [u8]] {
    let count = rows.len();
    rows.resize_with(count + places.len(), Default::default);
    let (rest, picked) = rows.split_at_mut(count);
    picked.iter_mut().zip(places).for_each(|(to, place)| *to = mem::take(&mut rest[place]));
    picked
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

/// Marks the `lost` shards in `roles`, and the others as present.
pub(super) fn mark_lost(
    code: &Code,
    roles: &mut Vec<Role>,
    lost: &[usize],
) -> Result<(), ShardError> {
    let count = code.total();
    roles.clear();
    roles.resize(count, Role::Present);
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
