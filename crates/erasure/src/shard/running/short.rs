//! Running a schedule of one kernel call on short shards, straight from the caller's buffers.
//!
//! A stripe of packets takes a few hundred nanoseconds, in which a workspace and its lists of rows
//! would show. These functions need neither. They say whether they ran, and otherwise write nothing,
//! so the general way can take over and name any error.

use gf_core::byte_rows::{RowSpace, RowTable, Traffic};

use super::sizes;
use crate::shard::code::Code;
use crate::shard::planning::{Method, Schedule};

/// Makes the `parity` of `data` by the schedule `encoder`.
#[inline]
pub(in crate::shard) fn encode<'a, 'b>(
    code: &Code,
    encoder: &Schedule,
    mut data: impl Iterator<Item = &'a [u8]>,
    parity: impl Iterator<Item = &'b mut [u8]>,
) -> bool {
    let Some(first) = data.next().filter(|first| suits(code, encoder, first.len())) else {
        return false;
    };
    let space = &mut RowSpace::default();
    let mut rows = RowTable::new(space, first.len());
    rows.push_input(first);
    data.for_each(|shard| rows.push_input(shard));
    parity.for_each(|shard| rows.push_output(shard));
    run(code, encoder, rows)
}

/// Runs `schedule` in place on a whole `stripe`.
#[inline]
pub(in crate::shard) fn reconstruct(
    code: &Code,
    schedule: &Schedule,
    stripe: &mut [impl AsMut<[u8]>],
) -> bool {
    if stripe.len() != code.total() {
        return false;
    }
    let len = stripe[schedule.loss.sources[0]].as_mut().len();
    reconstruct_shards(code, schedule, len, stripe.iter_mut().map(AsMut::as_mut))
}

/// The same for all the `shards` of a stripe, whose sources should have `len` bytes.
#[inline]
pub(in crate::shard) fn reconstruct_shards<'a>(
    code: &Code,
    schedule: &Schedule,
    len: usize,
    shards: impl Iterator<Item = &'a mut [u8]>,
) -> bool {
    if !suits(code, schedule, len) {
        return false;
    }
    let space = &mut RowSpace::default();
    let mut rows = RowTable::new(space, len);
    shards.zip(&schedule.usage).for_each(|(shard, &usage)| rows.push(shard, usage));
    run(code, schedule, rows)
}

#[inline]
fn suits(code: &Code, schedule: &Schedule, len: usize) -> bool {
    !schedule.usage.is_empty() && sizes::is_short(code.data, len)
}

#[inline]
fn run(code: &Code, schedule: &Schedule, rows: RowTable<'_>) -> bool {
    if !rows.holds(code.data, schedule.targets.len()) {
        return false;
    }
    match &schedule.steps[0] {
        step if step.method == Method::Matrix => code.kernels.multiply_short(&step.matrix, rows),
        step => code.kernels.multiply_cosets(&step.cosets, rows, Traffic::Cached),
    }
    true
}
