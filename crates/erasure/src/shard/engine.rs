//! Running a recipe on rows of bytes, a few columns at a time.

use core::ops::Range;

use gf_core::byte_rows::BLOCK;

use super::code::Code;
use super::cost;
use super::memory::{Buffer, RowLists};
use super::packing::Packing;
use super::recipe::{Method, Recipe, Transforms};
use super::window::{Earlier, Outputs, Window};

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
        // Transforms convert rows as they go. The others need it done for them.
        let unstaged = match recipe.method {
            Method::Transforms => len,
            Method::Matrix if code.packing == Packing::Bytes => len,
            _ if code.packing.is_native() => len - len % BLOCK,
            _ => 0,
        };
        if unstaged > 0 {
            run_method(code, recipe, &mut self.scratch, outputs, inputs, unstaged);
        }
        if unstaged < len {
            for columns in windows(unstaged..len, cost::staged_width(inputs.len() + outputs.len()))
            {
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
            run_method(code, recipe, &mut self.scratch, staged_outputs, staged_inputs, width);
            for (output, row) in outputs.iter_mut().zip(staged_outputs) {
                code.packing.pack(code.kernels, &mut output[columns.clone()], row);
            }
        });
    }
}

/// Runs on the first `len` bytes of rows that the recipe's method can take as they are.
fn run_method(
    code: &Code,
    recipe: &Recipe,
    scratch: &mut Buffer,
    outputs: &mut [&mut [u8]],
    inputs: &[&[u8]],
    len: usize,
) {
    match &recipe.method {
        Method::Matrix => code.kernels.mul_rows(outputs, &recipe.matrix, inputs, len),
        Method::Stacked(encoder) => encoder.run(code, scratch, outputs, inputs, len),
        Method::Transforms => {
            let whole = if code.packing.is_native() { len - len % BLOCK } else { len };
            let width = cost::transform_width(code);
            let uncached = len.saturating_mul(inputs.len() + outputs.len()) > cost::CACHED_BYTES;
            for columns in windows(0..whole, width).chain(windows(whole..len, width)) {
                run_transforms(
                    &Window { code, shards: inputs, columns, uncached },
                    &recipe.transforms,
                    scratch,
                    outputs,
                );
            }
        }
    }
}

fn run_transforms(
    window: &Window<'_>,
    steps: &Transforms,
    scratch: &mut Buffer,
    outputs: &mut [&mut [u8]],
) {
    let Transforms { syndromes, checks, solve, encode, kept } = steps;
    let (code, width) = (window.code, window.width());
    let encodes = !encode.outputs().is_empty();
    let solved_rows = if encodes { solve.outputs().len() } else { 0 };
    let area_len = [syndromes, solve, encode]
        .iter()
        .fold(0, |len, step| step.scratch_len(code, width).max(len));
    let (area, rest) =
        scratch.take(area_len + (checks.len() + solved_rows) * width).split_at_mut(area_len);
    let (syndrome_rows, solved) = rest.split_at_mut(checks.len() * width);

    syndromes.run(window, area, Outputs::Scratch(syndrome_rows), Earlier::default());
    let syndromes = Earlier { rows: syndrome_rows, addends: checks };
    if !encodes {
        return solve.run(window, area, Outputs::Shards(outputs), syndromes);
    }
    solve.run(window, area, Outputs::Scratch(solved), syndromes);
    let (data, parity) = outputs.split_at_mut(kept.len());
    encode.run(window, area, Outputs::Shards(parity), Earlier { rows: solved, addends: &[] });
    for (&row, output) in kept.iter().zip(data) {
        let row = &mut solved[usize::from(row) * width..][..width];
        code.packing.pack(code.kernels, &mut output[window.columns.clone()], row);
    }
}
