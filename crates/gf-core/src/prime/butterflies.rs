//! The butterfly network of [`crate::ntt`] on vectors, for primes below 2³¹.
//!
//! Up to three layers are fused into one sweep over memory, and the sweeps are ordered depth first.
//! Layers whose butterflies are narrower than a vector shuffle their partners into place.

use super::kernels::{load, store};
use super::modulus32::{Factor, Lanes, Modulus, each, on_lanes};
use crate::simd::Backend;
use crate::simd::words::{Words, dispatch_words};
use crate::{Direction, NttPass};

// These three were tuned on the `ntt` rows of benches/peers.

/// Blocks of up to this many words stay in the first-level cache, and go breadth first.
const FIRST_LEVEL_WORDS: usize = 1 << 12;

/// Blocks of up to this many words stay in the second-level cache.
const SECOND_LEVEL_WORDS: usize = 1 << 17;

/// Independent butterflies that go side by side, to hide latency.
const IN_FLIGHT: usize = 4;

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
        // Fusing more layers saves memory traffic, but leaves less independent work in the pipeline.
        let most_layers = if block_len > SECOND_LEVEL_WORDS { 3 } else { 2 - wide_layers % 2 };
        let fused = wide_layers.min(most_layers);
        let sweep = Sweep { block_len, block, wide_layers: fused };
        if self.pass.direction == Direction::Forward {
            self.sweep::<false>(values, sweep);
        }
        if wide_layers > fused || (fused > 0 && self.narrow_layers > 0) {
            let child_len = block_len >> fused;
            let children_at_once = (FIRST_LEVEL_WORDS / child_len).max(1);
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

/// Fuses the layers of subtrees with `ROWS` leaves.
#[inline(always)]
fn wide<S: Words, const ROWS: usize, const INVERSE: bool>(
    lanes: Lanes<S>,
    mut values: &mut [u32],
    pass: NttPass<'_, u32>,
    sweep: Sweep,
) {
    let row_len = sweep.block_len / ROWS;
    let step = 2 * IN_FLIGHT / ROWS * S::LANES;
    let mut block = sweep.block;
    while !values.is_empty() {
        // The subtree's twiddles as a heap, with the root at index 1.
        let heap = each!(ROWS, |node| {
            let node = usize::max(node, 1);
            let index = (block << node.ilog2()) + node - (1 << node.ilog2());
            lanes.splat(Factor { value: pass.twiddles[index], quotient: pass.hints[index] })
        });
        let mut rows: [_; ROWS] =
            core::array::from_fn(|_| values.split_off_mut(..row_len).expect("a whole block"));
        let mut start = 0;
        while start + step <= row_len {
            columns::<S, ROWS, INVERSE, false>(lanes, &mut rows, start, &heap);
            start += step;
        }
        while start < row_len {
            columns::<S, ROWS, INVERSE, true>(lanes, &mut rows, start, &heap);
            start += S::LANES;
        }
        block += 1;
    }
}

/// The fused layers on enough vectors of each row to fill the pipeline, or on one `PARTIAL` vector.
#[inline(always)]
fn columns<S: Words, const ROWS: usize, const INVERSE: bool, const PARTIAL: bool>(
    lanes: Lanes<S>,
    rows: &mut [&mut [u32]; ROWS],
    start: usize,
    heap: &[Factor<S::Vector>; ROWS],
) {
    let mut vectors = [lanes.simd.splat(0); 2 * IN_FLIGHT];
    let used = if PARTIAL { ROWS } else { vectors.len() };
    for (i, vector) in vectors[..used].iter_mut().enumerate() {
        *vector = load::<S, PARTIAL>(lanes.simd, &rows[i % ROWS][start..][i / ROWS * S::LANES..]);
    }
    macro_rules! at_gaps {
        ($($gap:literal)*) => {{
            $(layer::<S, ROWS, INVERSE, $gap>(lanes, &mut vectors, heap);)*
        }};
    }
    if INVERSE {
        at_gaps!(1 2 4)
    } else {
        at_gaps!(4 2 1)
    }
    for (i, &vector) in vectors[..used].iter().enumerate() {
        store::<S, PARTIAL>(
            lanes.simd,
            &mut rows[i % ROWS][start..][i / ROWS * S::LANES..],
            vector,
        );
    }
}

/// The butterflies between rows `GAP` apart, if there are that many.
#[inline(always)]
fn layer<S: Words, const ROWS: usize, const INVERSE: bool, const GAP: usize>(
    lanes: Lanes<S>,
    vectors: &mut [S::Vector; 2 * IN_FLIGHT],
    heap: &[Factor<S::Vector>; ROWS],
) {
    if GAP >= ROWS {
        return;
    }
    let upper = each!(IN_FLIGHT, |i| i / GAP * 2 * GAP + i % GAP);
    let pairs = each!(IN_FLIGHT, |i| [vectors[upper[i]], vectors[upper[i] + GAP]]);
    let twiddles = each!(IN_FLIGHT, |i| heap[(ROWS + upper[i] % ROWS) / (2 * GAP)]);
    let multiplied_next = each!(IN_FLIGHT, |i| i & (GAP / 2) != 0);
    let pairs = if INVERSE {
        inverse(lanes, pairs, twiddles)
    } else {
        forward(lanes, pairs, twiddles, multiplied_next)
    };
    for i in 0..IN_FLIGHT {
        [vectors[upper[i]], vectors[upper[i] + GAP]] = pairs[i];
    }
}

/// Results that are `multiplied_next` stay below 2p, as a product takes any word.
#[inline(always)]
fn forward<S: Words, const N: usize>(
    lanes: Lanes<S>,
    pairs: [[S::Vector; 2]; N],
    twiddles: [Factor<S::Vector>; N],
    multiplied_next: [bool; N],
) -> [[S::Vector; 2]; N] {
    let products = lanes.mul_each(each!(N, |i| pairs[i][1]), twiddles);
    each!(N, |i| {
        let (u, v) = (pairs[i][0], products[i]);
        if multiplied_next[i] {
            [lanes.simd.add(u, v), lanes.sub_lazily(u, v)]
        } else {
            [lanes.add(u, v), lanes.sub(u, v)]
        }
    })
}

#[inline(always)]
fn inverse<S: Words, const N: usize>(
    lanes: Lanes<S>,
    pairs: [[S::Vector; 2]; N],
    twiddles: [Factor<S::Vector>; N],
) -> [[S::Vector; 2]; N] {
    let differences = each!(N, |i| lanes.sub_lazily(pairs[i][0], pairs[i][1]));
    let sums = each!(N, |i| lanes.add(pairs[i][0], pairs[i][1]));
    let products = lanes.mul_each(differences, twiddles);
    each!(N, |i| [sums[i], products[i]])
}

/// Runs the first `layers` layers of blocks of two vectors each.
///
/// A zip rotates the bits of a word's index within its block. So after d zips the partners of
/// layer d face each other, and lane i needs the twiddle of sub-block i mod 2ᵈ. One zip for each
/// bit restores the order.
#[inline(always)]
fn narrow<S: Words, const INVERSE: bool>(
    lanes: Lanes<S>,
    values: &mut [u32],
    pass: NttPass<'_, u32>,
    block: usize,
    layers: u32,
) {
    macro_rules! at_depths {
        ($($depth:literal)*) => {{
            $(narrow_layer::<S, INVERSE, $depth>(lanes, values, pass, block, layers);)*
        }};
    }
    if INVERSE { at_depths!(4 3 2 1 0) } else { at_depths!(0 1 2 3 4) }
}

#[inline(always)]
fn narrow_layer<S: Words, const INVERSE: bool, const DEPTH: u32>(
    lanes: Lanes<S>,
    mut values: &mut [u32],
    pass: NttPass<'_, u32>,
    block: usize,
    layers: u32,
) {
    let (simd, period) = (lanes.simd, 1 << DEPTH);
    if period > S::LANES {
        return;
    }
    if DEPTH >= layers {
        for block in values.chunks_exact_mut(2 * S::LANES) {
            let pair = load_pair(simd, block);
            store_pair(simd, block, if INVERSE { simd.unzip(pair) } else { simd.zip(pair) });
        }
        return;
    }
    let mut table =
        Factor { value: &pass.twiddles[block * period..], quotient: &pass.hints[block * period..] };
    if INVERSE || DEPTH + 1 == layers {
        narrow_groups::<S, IN_FLIGHT, INVERSE, false>(lanes, &mut values, &mut table, period);
    } else {
        narrow_groups::<S, IN_FLIGHT, INVERSE, true>(lanes, &mut values, &mut table, period);
    }
    narrow_groups::<S, 1, INVERSE, false>(lanes, &mut values, &mut table, period);
}

/// One narrow layer on `N` blocks at a time. Leaves what remains in `values` and `table`.
///
/// Forward, a `LAZY` layer leaves words below 2p, and the next one reduces those it only adds.
#[inline(always)]
fn narrow_groups<S: Words, const N: usize, const INVERSE: bool, const LAZY: bool>(
    lanes: Lanes<S>,
    values: &mut &mut [u32],
    table: &mut Factor<&[u32]>,
    period: usize,
) {
    let (simd, block_len) = (lanes.simd, 2 * S::LANES);
    while values.len() >= N * block_len {
        let blocks = values.split_off_mut(..N * block_len).expect("the length was checked");
        let [twiddles, hints] = [&mut table.value, &mut table.quotient]
            .map(|entries| entries.split_off(..N * period).expect("the table covers every block"));
        let twiddles = each!(N, |i| Factor {
            value: simd.repeat(&twiddles[i * period..][..period]),
            quotient: simd.in_order(simd.repeat(&hints[i * period..][..period])),
        });
        let pairs = each!(N, |i| load_pair(simd, &blocks[i * block_len..]));
        let results = if INVERSE {
            inverse(lanes, each!(N, |i| simd.unzip(pairs[i])), twiddles)
        } else {
            let pairs = each!(N, |i| [
                if period > 1 { lanes.reduce_once(pairs[i][0]) } else { pairs[i][0] },
                pairs[i][1]
            ]);
            let results = forward(lanes, pairs, twiddles, [LAZY; N]);
            each!(N, |i| simd.zip(results[i]))
        };
        for (i, pair) in results.into_iter().enumerate() {
            store_pair(simd, &mut blocks[i * block_len..], pair);
        }
    }
}

#[inline(always)]
fn load_pair<S: Words>(simd: S, words: &[u32]) -> [S::Vector; 2] {
    [simd.load(words), simd.load(&words[S::LANES..])]
}

#[inline(always)]
fn store_pair<S: Words>(simd: S, words: &mut [u32], [a, b]: [S::Vector; 2]) {
    simd.store(words, a);
    simd.store(&mut words[S::LANES..], b);
}
