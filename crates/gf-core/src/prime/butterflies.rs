//! The butterfly network of [`crate::ntt`] on vectors, for primes below 2³¹.
//!
//! Up to three layers are fused into one sweep over memory, and the sweeps are ordered depth first.
//! Layers whose butterflies are narrower than a vector run inside registers.

use super::kernels::{load, store};
use super::modulus32::{Factor, Lanes, Modulus, on_lanes};
use crate::simd::Backend;
use crate::simd::words::{Words, dispatch_words};
use crate::{Direction, NttPass};

/// Blocks of up to this many words stay in the first-level cache, and go breadth first.
const CACHED_WORDS: usize = 2048;

/// Pairs of vectors that go through the narrow layers side by side, to hide latency.
const PAIRS_IN_FLIGHT: usize = 4;

/// A group of fused layers, on every block of one level of the tree.
#[derive(Clone, Copy)]
struct Sweep {
    /// The words in a block.
    block_len: usize,
    /// The number of the first block.
    block: usize,
    /// One to three layers on rows of any width, or else zero for all the narrow layers.
    wide_layers: u32,
}

pub(super) fn run(backend: Backend, modulus: &Modulus, values: &mut [u32], pass: NttPass<'_, u32>) {
    let lanes = dispatch_words!(backend, |simd| simd.lanes());
    let layers = (values.len() / pass.width).ilog2();
    let is_narrow = pass.width.is_power_of_two() && pass.width < lanes && values.len() >= 2 * lanes;
    let narrow_layers = if is_narrow { (2 * lanes / pass.width).ilog2() } else { 0 };
    let network = Network { backend, modulus, pass, narrow_layers };
    network.descend(values, values.len(), pass.block, layers - narrow_layers);
}

struct Network<'a> {
    backend: Backend,
    modulus: &'a Modulus,
    pass: NttPass<'a, u32>,
    narrow_layers: u32,
}

impl Network<'_> {
    /// Transforms consecutive blocks of `block_len` words, numbered from `block`.
    fn descend(&self, values: &mut [u32], block_len: usize, block: usize, wide_layers: u32) {
        let fused = if wide_layers == 4 { 2 } else { wide_layers.min(3) };
        let sweep = Sweep { block_len, block, wide_layers: fused };
        if self.pass.direction == Direction::Forward {
            self.sweep::<false>(values, sweep);
        }
        if wide_layers > fused || (fused > 0 && self.narrow_layers > 0) {
            let child_len = block_len >> fused;
            let children_at_once = (CACHED_WORDS / child_len).max(1);
            for (i, children) in values.chunks_mut(children_at_once * child_len).enumerate() {
                let first = (block << fused) + i * children_at_once;
                self.descend(children, child_len, first, wide_layers - fused);
            }
        }
        if self.pass.direction == Direction::Inverse {
            self.sweep::<true>(values, sweep);
        }
    }

    fn sweep<const INVERSE: bool>(&self, values: &mut [u32], sweep: Sweep) {
        let Self { backend, modulus, ref pass, narrow_layers } = *self;
        match sweep.wide_layers {
            0 if narrow_layers == 0 => {}
            0 => on_lanes!(backend, modulus, |lanes| narrow::<_, INVERSE>(
                lanes,
                values,
                *pass,
                sweep.block,
                narrow_layers
            )),
            1 => on_lanes!(backend, modulus, |lanes| wide::<_, 2, INVERSE>(
                lanes, values, *pass, sweep
            )),
            2 => on_lanes!(backend, modulus, |lanes| wide::<_, 4, INVERSE>(
                lanes, values, *pass, sweep
            )),
            _ => on_lanes!(backend, modulus, |lanes| wide::<_, 8, INVERSE>(
                lanes, values, *pass, sweep
            )),
        }
    }
}

#[inline(always)]
fn wide<S: Words, const ROWS: usize, const INVERSE: bool>(
    lanes: Lanes<S>,
    values: &mut [u32],
    pass: NttPass<'_, u32>,
    sweep: Sweep,
) {
    let simd = lanes.simd;
    let row_len = sweep.block_len / ROWS;
    for (values, block) in values.chunks_exact_mut(sweep.block_len).zip(sweep.block..) {
        // The subtree's twiddles as a heap, with the root at index 1.
        let mut heap = [Factor { value: simd.splat(0), quotient: simd.splat(0) }; ROWS];
        for (node, factor) in heap.iter_mut().enumerate().skip(1) {
            let index = (block << node.ilog2()) + node - (1 << node.ilog2());
            *factor =
                lanes.splat(Factor { value: pass.twiddles[index], quotient: pass.hints[index] });
        }
        let whole = row_len - row_len % S::LANES;
        for vector in 0..row_len / S::LANES {
            column::<S, ROWS, INVERSE, false>(
                lanes,
                &mut values[vector * S::LANES..],
                row_len,
                S::LANES,
                &heap,
            );
        }
        if whole < row_len {
            column::<S, ROWS, INVERSE, true>(
                lanes,
                &mut values[whole..],
                row_len,
                row_len - whole,
                &heap,
            );
        }
    }
}

/// The fused layers on one vector of each row.
#[inline(always)]
fn column<S: Words, const ROWS: usize, const INVERSE: bool, const PARTIAL: bool>(
    lanes: Lanes<S>,
    values: &mut [u32],
    stride: usize,
    len: usize,
    heap: &[Factor<S::Vector>; ROWS],
) {
    let simd = lanes.simd;
    let mut rows = [simd.splat(0); ROWS];
    for (i, row) in rows.iter_mut().enumerate() {
        *row = load::<S, PARTIAL>(simd, &values[i * stride..][..len]);
    }
    if INVERSE {
        layer::<S, ROWS, INVERSE, 1>(lanes, &mut rows, heap);
        layer::<S, ROWS, INVERSE, 2>(lanes, &mut rows, heap);
        layer::<S, ROWS, INVERSE, 4>(lanes, &mut rows, heap);
    } else {
        layer::<S, ROWS, INVERSE, 4>(lanes, &mut rows, heap);
        layer::<S, ROWS, INVERSE, 2>(lanes, &mut rows, heap);
        layer::<S, ROWS, INVERSE, 1>(lanes, &mut rows, heap);
    }
    for (i, &row) in rows.iter().enumerate() {
        store::<S, PARTIAL>(simd, &mut values[i * stride..][..len], row);
    }
}

/// The butterflies between rows `GAP` apart, if there are that many.
#[inline(always)]
fn layer<S: Words, const ROWS: usize, const INVERSE: bool, const GAP: usize>(
    lanes: Lanes<S>,
    rows: &mut [S::Vector; ROWS],
    heap: &[Factor<S::Vector>; ROWS],
) {
    if GAP >= ROWS {
        return;
    }
    for butterfly in 0..ROWS / 2 {
        let i = butterfly / GAP * 2 * GAP + butterfly % GAP;
        let (pair, w) = ([rows[i], rows[i + GAP]], heap[(ROWS + i) / (2 * GAP)]);
        [rows[i], rows[i + GAP]] = if INVERSE {
            inverse(lanes, pair, w)
        } else if i & (GAP / 2) != 0 {
            // The next layer multiplies both results, so they need no reduction.
            let product = lanes.mul(pair[1], w);
            [lanes.simd.add(pair[0], product), lanes.sub_lazily(pair[0], product)]
        } else {
            forward(lanes, pair, w)
        };
    }
}

#[inline(always)]
fn forward<S: Words>(
    lanes: Lanes<S>,
    [u, v]: [S::Vector; 2],
    w: Factor<S::Vector>,
) -> [S::Vector; 2] {
    let product = lanes.mul(v, w);
    [lanes.add(u, product), lanes.sub(u, product)]
}

#[inline(always)]
fn inverse<S: Words>(
    lanes: Lanes<S>,
    [u, v]: [S::Vector; 2],
    w: Factor<S::Vector>,
) -> [S::Vector; 2] {
    [lanes.add(u, v), lanes.mul(lanes.sub_lazily(u, v), w)]
}

#[inline(always)]
fn narrow<S: Words, const INVERSE: bool>(
    lanes: Lanes<S>,
    values: &mut [u32],
    pass: NttPass<'_, u32>,
    mut block: usize,
    layers: u32,
) {
    let mut groups = values.chunks_exact_mut(PAIRS_IN_FLIGHT * 2 * S::LANES);
    for group in &mut groups {
        narrow_blocks::<S, PAIRS_IN_FLIGHT, INVERSE>(lanes, group, pass, block, layers);
        block += PAIRS_IN_FLIGHT;
    }
    for pair in groups.into_remainder().chunks_exact_mut(2 * S::LANES) {
        narrow_blocks::<S, 1, INVERSE>(lanes, pair, pass, block, layers);
        block += 1;
    }
}

/// Transforms `N` blocks of two vectors each.
///
/// A zip rotates the bits of a word's index within its block. So after d zips the partners of
/// layer d face each other, and lane i needs the twiddle of sub-block i mod 2ᵈ. One zip for each
/// bit restores the order.
#[inline(always)]
fn narrow_blocks<S: Words, const N: usize, const INVERSE: bool>(
    lanes: Lanes<S>,
    values: &mut [u32],
    pass: NttPass<'_, u32>,
    block: usize,
    layers: u32,
) {
    let simd = lanes.simd;
    let mut pairs = [[simd.splat(0); 2]; N];
    for (i, vector) in pairs.as_flattened_mut().iter_mut().enumerate() {
        *vector = simd.load(&values[i * S::LANES..]);
    }
    macro_rules! at_depths {
        ($($depth:literal)*) => {
            $(narrow_layer::<S, N, INVERSE, $depth>(lanes, &mut pairs, pass, block, layers);)*
        };
    }
    if INVERSE {
        at_depths!(4 3 2 1 0);
    } else {
        at_depths!(0 1 2 3 4);
    }
    for (i, &vector) in pairs.as_flattened().iter().enumerate() {
        simd.store(&mut values[i * S::LANES..], vector);
    }
}

#[inline(always)]
fn narrow_layer<S: Words, const N: usize, const INVERSE: bool, const DEPTH: u32>(
    lanes: Lanes<S>,
    pairs: &mut [[S::Vector; 2]; N],
    pass: NttPass<'_, u32>,
    block: usize,
    layers: u32,
) {
    let (simd, period) = (lanes.simd, 1 << DEPTH);
    if period > S::LANES {
        return;
    }
    if DEPTH >= layers {
        for pair in pairs {
            *pair = if INVERSE { simd.unzip(*pair) } else { simd.zip(*pair) };
        }
        return;
    }
    let twiddles = &pass.twiddles[block * period..][..N * period];
    let hints = &pass.hints[block * period..][..N * period];
    for (i, pair) in pairs.iter_mut().enumerate() {
        let w = if DEPTH == 0 {
            lanes.splat(Factor { value: twiddles[i], quotient: hints[i] })
        } else {
            let value = simd.repeat(&twiddles[i * period..][..period]);
            Factor { value, quotient: simd.repeat(&hints[i * period..][..period]) }
        };
        *pair = if INVERSE {
            inverse(lanes, simd.unzip(*pair), w)
        } else {
            simd.zip(forward(lanes, *pair, w))
        };
    }
}
