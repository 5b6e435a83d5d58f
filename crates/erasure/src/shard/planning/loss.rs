//! Which shards are lost, which are wanted, and which will be read.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use crate::shard::ShardError;
use crate::shard::code::Code;

/// The part that a shard plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::shard) enum Role {
    Present,
    /// Lost, and not wanted.
    Lost,
    /// Lost, and at this place in the caller's list of wanted shards.
    Wanted(u16),
}

/// A checked loss. All its lists of shards ascend.
#[derive(Clone, Default)]
pub(in crate::shard) struct Loss {
    /// By shard.
    pub(in crate::shard) roles: Vec<Role>,
    /// The k shards that are read: the known data, and then as much parity as data is lost.
    pub(in crate::shard) sources: Vec<usize>,
    pub(super) lost_data: Vec<usize>,
    pub(super) wanted: Vec<usize>,
    /// How many of `wanted` are data.
    wanted_data: usize,
}

impl Loss {
    /// Checks and records a loss. The sources are the first k shards that are present.
    pub(in crate::shard) fn set(
        &mut self,
        code: &Code,
        lost: &[usize],
        wanted: &[usize],
    ) -> Result<(), ShardError> {
        let (roles, count) = (&mut self.roles, code.total());
        roles.clear();
        roles.resize(count, Role::Present);
        for &index in lost {
            match roles.get_mut(index) {
                None => return Err(ShardError::IndexOutOfRange { index, count }),
                Some(Role::Lost) => return Err(ShardError::RepeatedIndex { index }),
                Some(role) => *role = Role::Lost,
            }
        }
        if lost.len() > code.parity {
            return Err(ShardError::TooFewShards {
                present: count - lost.len(),
                needed: code.data,
            });
        }
        for (place, &index) in wanted.iter().enumerate() {
            match roles.get_mut(index) {
                None => return Err(ShardError::IndexOutOfRange { index, count }),
                Some(role @ Role::Lost) => *role = Role::Wanted(place as u16),
                Some(Role::Wanted(_)) => return Err(ShardError::RepeatedIndex { index }),
                Some(Role::Present) => return Err(ShardError::NotLost { index }),
            }
        }
        select(&mut self.sources, roles, |role| role == Role::Present);
        self.sources.truncate(code.data);
        sorted(&mut self.wanted, wanted, roles, |role| matches!(role, Role::Wanted(_)));
        sorted(&mut self.lost_data, lost, &roles[..code.data], |role| role != Role::Present);
        self.wanted_data = self.wanted.partition_point(|&shard| shard < code.data);
        Ok(())
    }

    #[inline]
    pub(super) fn known_data(&self) -> &[usize] {
        &self.sources[..self.sources.len() - self.lost_data.len()]
    }

    /// The parity shards that are read.
    #[inline]
    pub(super) fn checks(&self) -> &[usize] {
        &self.sources[self.sources.len() - self.lost_data.len()..]
    }

    #[inline]
    pub(super) fn wanted_parity(&self) -> &[usize] {
        &self.wanted[self.wanted_data..]
    }

    /// The data that must be solved for. Encoding parity needs all of it.
    #[inline]
    pub(super) fn solved(&self) -> &[usize] {
        if self.wanted_parity().is_empty() { &self.wanted } else { &self.lost_data }
    }
}

/// Lists in ascending order the `given` shards that have one of `roles`. Those are the ones whose role
/// passes `test`.
fn sorted(shards: &mut Vec<usize>, given: &[usize], roles: &[Role], test: impl Fn(Role) -> bool) {
    if given.len() < roles.len() && given.is_sorted() {
        given[..given.partition_point(|&shard| shard < roles.len())].clone_into(shards);
    } else {
        select(shards, roles, test);
    }
}

/// Lists the shards whose role passes `test`, with no branch: a random loss would mispredict it.
fn select(shards: &mut Vec<usize>, roles: &[Role], test: impl Fn(Role) -> bool) {
    shards.resize(roles.len(), 0);
    let (slots, mut count) = (shards.as_mut_slice(), 0);
    for (shard, &role) in roles.iter().enumerate() {
        slots[count] = shard;
        count += usize::from(test(role));
    }
    shards.truncate(count);
}
