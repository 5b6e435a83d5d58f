//! A matrix times rows that lie anywhere, with the sums kept in registers.

#![expect(clippy::needless_range_loop, reason = "the indices name registers")]

use core::ops::Range;

use super::Extent::{self, Part, Whole};
use super::Symbols;

/// Inputs that are read together: few enough streams for the prefetcher to follow.
const INPUTS_TOGETHER: usize = 32;
/// Symbols of each input that stay in the first-level cache from one group of outputs to the next.
const CACHED_SYMBOLS: usize = 256;
/// Bytes of each input to read in one run when it is read only once. Prefetching is one run ahead.
const STREAMED_BYTES: usize = 1024;
/// A sweep this long first advances to a vector boundary of its first output. Allocators tend to
/// give large buffers one offset, so that aligns every row.
const ALIGNED_SYMBOLS: usize = 16 << 10;
/// Rows that total more than this are taken to miss the second-level cache.
const UNCACHED_UNITS: usize = 2 << 20;

/// outputⱼ = Σᵢ `matrix[j * inputs.len() + i]` · inputᵢ, on the first `len` units of every row.
#[inline(always)]
pub(crate) fn multiply<S: Symbols>(
    s: S,
    outputs: &mut [&mut [S::Unit]],
    matrix: &[u16],
    inputs: &[&[S::Unit]],
    len: usize,
) {
    assert!(
        outputs.len().checked_mul(inputs.len()) == Some(matrix.len()),
        "the matrix has the wrong size"
    );
    assert!(
        inputs.iter().all(|row| row.len() >= len) && outputs.iter().all(|row| row.len() >= len),
        "a row is too short"
    );
    if inputs.is_empty() {
        return outputs.iter_mut().for_each(|row| row[..len].fill(S::Unit::default()));
    }
    let (count, together) = (S::count(len), 4 / S::REGISTERS);
    let reread = outputs.len() > together;
    let run = if reread { CACHED_SYMBOLS } else { STREAMED_BYTES / S::REGISTERS };
    let block = if reread || inputs.len() > INPUTS_TOGETHER { run } else { count.max(1) };
    // Prefetching slows down a single sweep over rows that are in the second-level cache.
    let prefetches = reread || len.saturating_mul(inputs.len() + outputs.len()) > UNCACHED_UNITS;
    for at in (0..count).step_by(block) {
        for (i, some_inputs) in inputs.chunks(INPUTS_TOGETHER).enumerate() {
            for (j, some_outputs) in outputs.chunks_mut(together).enumerate() {
                let panel = Panel {
                    matrix: &matrix[j * together * inputs.len() + i * INPUTS_TOGETHER..],
                    stride: inputs.len(),
                    inputs: some_inputs,
                    accumulate: i > 0,
                    prefetch_before: if prefetches && j == 0 {
                        count.saturating_sub(run)
                    } else {
                        0
                    },
                    lookahead: run,
                };
                let symbols = at..count.min(at + block);
                // SAFETY: every row holds `count` symbols, and the panel lies within the matrix.
                unsafe {
                    match some_outputs.len() {
                        4 if const { S::REGISTERS == 1 } => {
                            panel.run::<4>(s, some_outputs, symbols)
                        }
                        3 if const { S::REGISTERS == 1 } => {
                            panel.run::<3>(s, some_outputs, symbols)
                        }
                        2 => panel.run::<2>(s, some_outputs, symbols),
                        _ => panel.run::<1>(s, some_outputs, symbols),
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
    /// Tiles that start before this symbol prefetch.
    prefetch_before: usize,
    lookahead: usize,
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
        // SAFETY: no tile passes `end`.
        unsafe {
            if S::RAGGED && end - at >= ALIGNED_SYMBOLS {
                let head = targets[0].wrapping_add(at).align_offset(S::LEN);
                if (1..S::LEN).contains(&head) {
                    self.tile::<M, 1>(s, targets, at, Part(head));
                    at += head;
                }
            }
            if const { S::ACCUMULATORS >= 16 || S::LEN == 64 } {
                while at + 4 * S::LEN <= end {
                    self.tile::<M, 4>(s, targets, at, Whole);
                    at += 4 * S::LEN;
                }
            } else if const { S::ACCUMULATORS >= 8 } {
                while at + 2 * S::LEN <= end {
                    self.tile::<M, 2>(s, targets, at, Whole);
                    at += 2 * S::LEN;
                }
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
                if at < self.prefetch_before {
                    s.prefetch(input.as_ptr(), at + self.lookahead, N);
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
