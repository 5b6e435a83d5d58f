//! Linear combinations of rows, with the sums kept in registers.

#![expect(clippy::needless_range_loop, reason = "the indices name registers")]

use core::ops::Range;

use super::Extent::{self, Part, Whole};
use super::Symbols;

/// Whether `count` rows of `len` units, `stride` apart, lie within `available` units.
#[inline(always)]
fn rows_fit(count: usize, stride: usize, len: usize, available: usize) -> bool {
    count == 0
        || (count - 1)
            .checked_mul(stride)
            .and_then(|last| last.checked_add(len))
            .is_some_and(|end| end <= available)
}

/// Covers `$count` symbols with tiles of `$n` vectors, at most four, from symbol `$at` on. The last
/// vector of a tile has the extent `$last`.
macro_rules! in_tiles {
    ($count:ident, |$n:ident, $at:ident, $last:ident| $tile:expr) => {
        let mut $at = 0;
        while $count - $at > 4 * S::LEN {
            let $last = Whole;
            in_tiles!(@run $n = 4, $tile);
            $at += 4 * S::LEN;
        }
        let $last = Part($count.wrapping_sub(1) % S::LEN + 1);
        match ($count - $at).div_ceil(S::LEN) {
            0 => {}
            1 => in_tiles!(@run $n = 1, $tile),
            2 => in_tiles!(@run $n = 2, $tile),
            3 => in_tiles!(@run $n = 3, $tile),
            _ => in_tiles!(@run $n = 4, $tile),
        }
    };
    (@run $n:ident = $vectors:literal, $tile:expr) => {{
        const $n: usize = $vectors;
        // SAFETY: the tile ends at or before symbol `$count`, which every row was checked to hold.
        unsafe { $tile }
    }};
}

/// y += Σ cᵢ · `rows[i * stride..][..y.len()]`.
#[inline(always)]
pub(crate) fn combine<S: Symbols<Unit: Into<u16>>>(
    s: S,
    y: &mut [S::Unit],
    coefficients: &[S::Unit],
    rows: &[S::Unit],
    stride: usize,
) {
    assert!(
        rows_fit(coefficients.len(), stride, y.len(), rows.len()),
        "the rows overrun their slice"
    );
    let (count, y, rows) = (y.len(), y.as_mut_ptr(), rows.as_ptr());
    in_tiles!(count, |N, at, last| combine_tile::<S, N>(
        s,
        y,
        coefficients,
        rows,
        stride,
        at,
        last
    ));
}

/// [`combine`] on `N` vectors from symbol `at` on, of which the last has the extent `last`.
///
/// # Safety
/// `y` and every row must hold those symbols.
#[inline(always)]
unsafe fn combine_tile<S: Symbols<Unit: Into<u16>>, const N: usize>(
    s: S,
    y: *mut S::Unit,
    coefficients: &[S::Unit],
    mut row: *const S::Unit,
    stride: usize,
    at: usize,
    last: Extent,
) {
    let mut sums = [s.zero(); N];
    for &c in coefficients {
        let c = s.factor(c.into());
        for v in 0..N {
            // SAFETY: the caller vouches for this vector.
            let x = unsafe { s.load(row, at + v * S::LEN, if v + 1 == N { last } else { Whole }) };
            sums[v] = s.add(sums[v], s.scale(c, x));
        }
        row = row.wrapping_add(stride);
    }
    for v in 0..N {
        let (at, extent) = (at + v * S::LEN, if v + 1 == N { last } else { Whole });
        // SAFETY: the caller vouches for this vector.
        unsafe { s.store(y, at, extent, s.add(sums[v], s.load(y, at, extent))) };
    }
}

/// `rows[i * stride..][..x.len()]` += cᵢ · x, one row after another.
#[inline(always)]
pub(crate) fn update<S: Symbols<Unit: Into<u16>>>(
    s: S,
    rows: &mut [S::Unit],
    stride: usize,
    coefficients: &[S::Unit],
    x: &[S::Unit],
) {
    assert!(
        rows_fit(coefficients.len(), stride, x.len(), rows.len()),
        "the rows overrun their slice"
    );
    let (count, x, rows) = (x.len(), x.as_ptr(), rows.as_mut_ptr());
    in_tiles!(count, |N, at, last| update_tile::<S, N>(s, rows, stride, coefficients, x, at, last));
}

/// [`update`] on `N` vectors from symbol `at` on, of which the last has the extent `last`.
///
/// # Safety
/// `x` and every row must hold those symbols.
#[inline(always)]
unsafe fn update_tile<S: Symbols<Unit: Into<u16>>, const N: usize>(
    s: S,
    mut row: *mut S::Unit,
    stride: usize,
    coefficients: &[S::Unit],
    x: *const S::Unit,
    at: usize,
    last: Extent,
) {
    let mut held = [s.zero(); N];
    for v in 0..N {
        // SAFETY: the caller vouches for this vector.
        held[v] = unsafe { s.load(x, at + v * S::LEN, if v + 1 == N { last } else { Whole }) };
    }
    for &c in coefficients {
        let c = s.factor(c.into());
        for v in 0..N {
            let (at, extent) = (at + v * S::LEN, if v + 1 == N { last } else { Whole });
            // SAFETY: the caller vouches for this vector.
            unsafe {
                s.store(row, at, extent, s.add(s.load(row, at, extent), s.scale(c, held[v])))
            };
        }
        row = row.wrapping_add(stride);
    }
}

/// Outputs that are summed together, each in its own registers.
const OUTPUTS_TOGETHER: usize = 4;
/// Inputs that are read together: few enough streams for the prefetcher to follow.
const INPUTS_TOGETHER: usize = 16;
/// Bytes of each such input that stay in the first-level cache from one group of outputs to the next.
const CACHED_BYTES: usize = 1024;

/// outputⱼ = Σᵢ `matrix[j * inputs.len() + i]` · inputᵢ, on the units `columns` of every row.
#[inline(always)]
pub(crate) fn multiply<S: Symbols>(
    s: S,
    outputs: &mut [&mut [S::Unit]],
    matrix: &[u16],
    inputs: &[&[S::Unit]],
    columns: Range<usize>,
) {
    assert!(
        outputs.len().checked_mul(inputs.len()) == Some(matrix.len()),
        "the matrix has the wrong size"
    );
    assert!(
        inputs.iter().all(|row| row.len() >= columns.end)
            && outputs.iter().all(|row| row.len() >= columns.end),
        "a row is too short"
    );
    if inputs.is_empty() {
        return outputs.iter_mut().for_each(|row| row[columns.clone()].fill(S::Unit::default()));
    }
    let (start, end) = (S::count(columns.start), S::count(columns.end));
    let revisited = outputs.len() > OUTPUTS_TOGETHER || inputs.len() > INPUTS_TOGETHER;
    let block = if revisited { S::count(CACHED_BYTES / size_of::<S::Unit>()) } else { end.max(1) };
    for at in (start..end).step_by(block) {
        for (i, some_inputs) in inputs.chunks(INPUTS_TOGETHER).enumerate() {
            for (j, some_outputs) in outputs.chunks_mut(OUTPUTS_TOGETHER).enumerate() {
                let panel = Panel {
                    matrix: &matrix[j * OUTPUTS_TOGETHER * inputs.len() + i * INPUTS_TOGETHER..],
                    stride: inputs.len(),
                    inputs: some_inputs,
                    accumulate: i > 0,
                };
                let symbols = at..end.min(at + block);
                // SAFETY: every row holds `end` symbols, and the panel lies within the matrix.
                unsafe {
                    match some_outputs.len() {
                        1 => panel.run::<1>(s, some_outputs, symbols),
                        2 => panel.run::<2>(s, some_outputs, symbols),
                        3 => panel.run::<3>(s, some_outputs, symbols),
                        _ => panel.run::<4>(s, some_outputs, symbols),
                    }
                }
            }
        }
    }
}

/// A few rows and columns of a matrix, and the inputs that they multiply.
struct Panel<'a, S: Symbols> {
    matrix: &'a [u16],
    stride: usize,
    inputs: &'a [&'a [S::Unit]],
    accumulate: bool,
}

impl<S: Symbols> Panel<'_, S> {
    /// # Safety
    /// There must be `M` outputs and matrix rows, and all rows must hold `symbols`.
    #[inline(always)]
    unsafe fn run<const M: usize>(
        &self,
        s: S,
        outputs: &mut [&mut [S::Unit]],
        symbols: Range<usize>,
    ) {
        let mut targets = [core::ptr::null_mut(); M];
        for j in 0..M {
            targets[j] = outputs[j].as_mut_ptr();
        }
        let Range { start: mut at, end } = symbols;
        let vectors = const { S::ACCUMULATORS.div_ceil(OUTPUTS_TOGETHER) };
        // SAFETY: no tile passes `end`.
        unsafe {
            while at + vectors * S::LEN <= end {
                match const { S::ACCUMULATORS.div_ceil(OUTPUTS_TOGETHER) } {
                    4 => self.tile::<M, 4>(s, targets, at, Whole),
                    2 => self.tile::<M, 2>(s, targets, at, Whole),
                    _ => self.tile::<M, 1>(s, targets, at, Whole),
                }
                at += vectors * S::LEN;
            }
            while at < end {
                self.tile::<M, 1>(
                    s,
                    targets,
                    at,
                    if S::RAGGED { Part(S::LEN.min(end - at)) } else { Whole },
                );
                at += S::LEN;
            }
        }
    }

    /// Computes `N` vectors of `M` outputs, from symbol `at` on.
    ///
    /// # Safety
    /// The matrix must have `M` rows, and all rows must hold these vectors.
    #[inline(always)]
    unsafe fn tile<const M: usize, const N: usize>(
        &self,
        s: S,
        targets: [*mut S::Unit; M],
        at: usize,
        extent: Extent,
    ) {
        let mut sums = [[s.zero(); N]; M];
        // SAFETY: the caller vouches for the vectors and for the entries of the matrix.
        unsafe {
            if self.accumulate {
                for j in 0..M {
                    for v in 0..N {
                        sums[j][v] = s.load(targets[j], at + v * S::LEN, extent);
                    }
                }
            }
            for (i, input) in self.inputs.iter().enumerate() {
                let mut x = [s.zero(); N];
                for v in 0..N {
                    x[v] = s.load(input.as_ptr(), at + v * S::LEN, extent);
                }
                for j in 0..M {
                    let c = s.factor(*self.matrix.get_unchecked(j * self.stride + i));
                    for v in 0..N {
                        sums[j][v] = s.add(sums[j][v], s.scale(c, x[v]));
                    }
                }
            }
            for j in 0..M {
                for v in 0..N {
                    s.store(targets[j], at + v * S::LEN, extent, sums[j][v]);
                }
            }
        }
    }
}
