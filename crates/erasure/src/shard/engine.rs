//! Running a recipe on rows of bytes, a few columns at a time.

use core::ops::Range;

use gf_core::byte_rows::BLOCK;

use super::code::Code;
use super::cost;
use super::packing::Packing;
use super::recipe::{Recipe, Transforms};
use super::transform::Inputs;
use super::workspace::{Buffer, RowLists};

/// The memory that one thread needs.
#[derive(Default)]
pub(super) struct Engine {
    scratch: Buffer,
    staged: Buffer,
    lists: RowLists,
}

/// Cuts `columns` into windows of at most `width` bytes.
pub(super) fn windows(columns: Range<usize>, width: usize) -> impl Iterator<Item = Range<usize>> {
    let end = columns.end;
    columns.step_by(width).map(move |start| start..end.min(start + width))
}

impl Engine {
    /// Runs `recipe` on rows that have passed its checks.
    pub(super) fn run(
        &mut self,
        code: &Code,
        recipe: &Recipe,
        outputs: &mut [&mut [u8]],
        inputs: &[&[u8]],
    ) {
        if outputs.is_empty() {
            return;
        }
        let len = inputs[0].len();
        let any_length = code.packing == Packing::Bytes && !recipe.by_transforms;
        let native = if any_length { len } else { code.packing.native_len(len) };
        if native > 0 {
            run_native(code, recipe, &mut self.scratch, outputs, inputs, native);
        }
        if native < len {
            for columns in windows(native..len, cost::staged_width(inputs.len() + outputs.len())) {
                self.run_staged(code, recipe, outputs, inputs, columns);
            }
        }
    }

    /// Converts `columns` of the inputs into whole blocks, runs on those, and converts back.
    fn run_staged(
        &mut self,
        code: &Code,
        recipe: &Recipe,
        outputs: &mut [&mut [u8]],
        inputs: &[&[u8]],
        columns: Range<usize>,
    ) {
        let width = columns.len().next_multiple_of(BLOCK);
        let mut rows =
            self.staged.take((inputs.len() + outputs.len()) * width).chunks_exact_mut(width);
        self.lists.lend(|staged_outputs, staged_inputs| {
            staged_inputs.extend(inputs.iter().zip(&mut rows).map(|(input, row)| {
                code.packing.unpack(code.kernels, row, &input[columns.clone()]);
                &*row
            }));
            staged_outputs.extend(rows);
            run_native(code, recipe, &mut self.scratch, staged_outputs, staged_inputs, width);
            for (output, row) in outputs.iter_mut().zip(staged_outputs) {
                code.packing.pack(code.kernels, &mut output[columns.clone()], row);
            }
        });
    }
}

/// Runs on the first `len` bytes of rows that are in the kernels' own form.
fn run_native(
    code: &Code,
    recipe: &Recipe,
    scratch: &mut Buffer,
    outputs: &mut [&mut [u8]],
    inputs: &[&[u8]],
    len: usize,
) {
    if recipe.by_transforms {
        for columns in windows(0..len, cost::transform_width(code)) {
            run_transforms(code, &recipe.transforms, scratch, outputs, inputs, columns);
        }
    } else {
        code.kernels.mul_rows(outputs, &recipe.matrix, inputs, 0..len);
    }
}

fn run_transforms(
    code: &Code,
    Transforms { syndromes, checks, solve, encode, kept }: &Transforms,
    scratch: &mut Buffer,
    outputs: &mut [&mut [u8]],
    shards: &[&[u8]],
    columns: Range<usize>,
) {
    let width = columns.len();
    let encodes = !encode.outputs().is_empty();
    let solved_rows = if encodes { solve.outputs().len() } else { 0 };
    let area_rows =
        syndromes.scratch_rows(code).max(solve.scratch_rows(code)).max(encode.scratch_rows(code));
    let (area, rest) = scratch
        .take((area_rows + checks.len() + solved_rows) * width)
        .split_at_mut(area_rows * width);
    let (syndrome_rows, solved) = rest.split_at_mut(checks.len() * width);
    let inputs = |scratch| Inputs { shards, columns: columns.clone(), scratch };
    let mut outputs = outputs.iter_mut().map(|output| &mut output[columns.clone()]);

    if !checks.is_empty() {
        syndromes.run(code, area, &mut syndrome_rows.chunks_exact_mut(width), inputs(&[]));
        for (row, &check) in syndrome_rows.chunks_exact_mut(width).zip(checks) {
            code.kernels.add(row, &shards[usize::from(check)][columns.clone()]);
        }
        if !encodes {
            return solve.run(code, area, &mut outputs, inputs(syndrome_rows));
        }
        solve.run(code, area, &mut solved.chunks_exact_mut(width), inputs(syndrome_rows));
        for (&row, output) in kept.iter().zip(&mut outputs) {
            output.copy_from_slice(&solved[usize::from(row) * width..][..width]);
        }
    }
    encode.run(code, area, &mut outputs, inputs(solved));
}
