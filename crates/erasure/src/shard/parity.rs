//! Checking and updating the parity of a stripe.

use gf_core::byte_rows::BLOCK;

use super::ShardError;
use super::code::Code;
use super::cost;
use super::engine::windows;
use super::memory::{Buffer, RowLists};
use super::recipe::{Recipe, check_count, common_len};
use super::runner::Runner;

/// Encodes the data of `stripe` one window at a time, and compares.
pub(super) fn verify(
    code: &Code,
    encoder: &Recipe,
    runner: &mut Runner,
    rows: &mut Buffer,
    lists: &mut RowLists,
    stripe: &[&[u8]],
) -> Result<bool, ShardError> {
    check_count(code.total(), stripe.len())?;
    let len = common_len(code, stripe.iter().map(|shard| shard.len()).enumerate())?;
    Ok(windows(0..len, cost::staged_width(code.parity)).all(|columns| {
        let rows = rows.take(code.parity * columns.len()).chunks_exact_mut(columns.len());
        lists.lend(|parity, data| {
            parity.extend(rows);
            data.extend(stripe[..code.data].iter().map(|shard| &shard[columns.clone()]));
            runner.run(code, encoder, parity, data);
            encoder
                .targets
                .iter()
                .zip(parity)
                .all(|(&shard, row)| stripe[shard][columns.clone()] == **row)
        })
    }))
}

/// Adds to each parity shard its multiple of the change in data shard `index`.
pub(super) fn update(
    code: &Code,
    rows: &mut Buffer,
    parity: &mut [&mut [u8]],
    index: usize,
    old: &[u8],
    new: &[u8],
) -> Result<(), ShardError> {
    if index >= code.data {
        return Err(ShardError::IndexOutOfRange { index, count: code.data });
    }
    check_count(code.parity, parity.len())?;
    let lengths = (code.data..).zip(parity.iter().map(|shard| shard.len()));
    let len = common_len(code, lengths.chain([(index, old.len()), (index, new.len())]))?;
    let (kernels, packing) = (code.kernels, code.packing);
    let native = if packing.is_native() { len - len % BLOCK } else { 0 };
    for columns in windows(0..native, cost::UPDATE_WIDTH) {
        let change = rows.take(columns.len());
        change.copy_from_slice(&old[columns.clone()]);
        kernels.add(change, &new[columns.clone()]);
        for (shard, row) in (code.data..).zip(&mut *parity) {
            kernels.axpy(&mut row[columns.clone()], code.coefficient(shard, index), change);
        }
    }
    for columns in windows(native..len, cost::UPDATE_WIDTH) {
        let width = columns.len().next_multiple_of(BLOCK);
        let (change, staged) = rows.take(2 * width).split_at_mut(width);
        packing.unpack(kernels, change, &old[columns.clone()]);
        packing.unpack(kernels, staged, &new[columns.clone()]);
        kernels.add(change, staged);
        for (shard, row) in (code.data..).zip(&mut *parity) {
            packing.unpack(kernels, staged, &row[columns.clone()]);
            kernels.axpy(staged, code.coefficient(shard, index), change);
            packing.pack(kernels, &mut row[columns.clone()], staged);
        }
    }
    Ok(())
}
