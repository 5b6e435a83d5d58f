//! The butterfly network of [`crate::ntt`] on vectors, for every prime field.
//!
//! A *layer* is all the butterflies on one level of the tree. A *sweep* is one pass over the
//! memory, and does up to three layers while the values are in registers. The sweeps are ordered
//! depth first, so that a block stays in the cache until it is done.
//!
//! A layer is *narrow* if its blocks have at most two vectors, and *wide* otherwise. Where the
//! partners of a butterfly lie in one vector, shuffles must part them first. At least four
//! butterflies go side by side, so that the CPU has other work while it waits for a product.

use alloc::vec::Vec;
use core::ops::Range;

use super::lone_layer;
use super::residues::{Residues, Tables, are_elements};
use crate::packed::{Factor, Vector, four};
use crate::simd::Token;
use crate::simd::vectors::{MAX_LANES, Shuffles, Vectors, first_step};
use crate::{Direction, NttPass};

// These two were tuned on the `ntt` rows of benches/peers.

/// Blocks of up to this many bytes stay in the first-level cache, and go breadth first.
const FIRST_LEVEL_BYTES: usize = 1 << 14;

/// Blocks of up to this many bytes stay in the second-level cache.
const SECOND_LEVEL_BYTES: usize = 1 << 18;

/// A group of fused layers, on every block of one level of the tree.
#[derive(Clone, Copy)]
struct Sweep {
    /// The elements in a block.
    block_len: usize,
    /// The number of the first block.
    block: usize,
    /// One to three layers on rows of any width, or else zero for all the narrow layers.
    wide_layers: u32,
    /// Only a forward sweep of wide layers looks at this.
    input: Input,
    /// Whether the results are those of the transform.
    is_last: bool,
}

/// Whether the values are known to be elements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Input {
    Trusted,
    /// Each value is compared with p when it is first loaded, which saves a pass over the memory.
    Untrusted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Done,
    /// The network stopped at a value that is no element. All such values are where they were, and
    /// every other value is some element.
    Refused,
}

#[inline]
pub(super) fn run<R: Residues<Elem: 'static>>(
    residues: R,
    values: &mut [R::Elem],
    pass: NttPass<'_, R::Elem>,
    mut input: Input,
) -> Outcome {
    // Unfinished values would be taken for the ones that were refused.
    if const { R::NEEDS_FINISH } && input == Input::Untrusted {
        if !are_elements(residues, values) {
            return Outcome::Refused;
        }
        input = Input::Trusted;
    }
    let hints = pass.hints.get::<Vec<R::Elem>>().expect("this field made the hints");
    let (width, len) = (pass.width, values.len());
    let is_narrow = R::LANES > 1 && R::LANES.is_multiple_of(width) && len >= 2 * R::LANES;
    let narrow_layers = if is_narrow { (2 * R::LANES / width).ilog2() } else { 0 };
    let tables = Tables { twiddles: pass.twiddles, hints };
    let network = Network { residues, tables, direction: pass.direction, narrow_layers, len };
    network.descend(values, len, pass.block, (len / width).ilog2() - narrow_layers, input)
}

struct Network<'a, R: Residues> {
    residues: R,
    tables: Tables<'a, R::Elem>,
    direction: Direction,
    narrow_layers: u32,
    /// The elements in the whole transform.
    len: usize,
}

impl<R: Residues> Network<'_, R> {
    const FIRST_LEVEL_LEN: usize = FIRST_LEVEL_BYTES / size_of::<R::Elem>();

    /// Transforms consecutive blocks of `block_len` elements, numbered from `block`.
    #[inline(never)]
    fn descend(
        &self,
        values: &mut [R::Elem],
        block_len: usize,
        block: usize,
        wide_layers: u32,
        mut input: Input,
    ) -> Outcome {
        // Fusing more layers saves memory traffic, but leaves less independent work in the pipeline.
        let most_layers = if block_len > SECOND_LEVEL_BYTES / size_of::<R::Elem>() {
            R::FUSED_LAYERS
        } else if self.takes_lone_layer(block_len, input) {
            1
        } else if block_len > Self::FIRST_LEVEL_LEN {
            2
        } else {
            2 - wide_layers % 2
        };
        let fused = wide_layers.min(most_layers);
        let has_children = wide_layers > fused || (fused > 0 && self.narrow_layers > 0);
        let is_forward = self.direction == Direction::Forward;
        // A forward transform starts with its widest sweep, which checks what it loads. An inverse
        // starts with blocks that fit the cache, so it can afford to check them separately.
        let checks_later = if is_forward { fused > 0 } else { has_children };
        if input == Input::Untrusted && !checks_later {
            if !are_elements(self.residues, values) {
                return Outcome::Refused;
            }
            input = Input::Trusted;
        }
        let is_last = if is_forward { !has_children } else { block_len == self.len };
        let sweep = Sweep { block_len, block, wide_layers: fused, input, is_last };
        if is_forward {
            if self.sweep::<false>(values, sweep) == Outcome::Refused {
                return Outcome::Refused;
            }
            input = Input::Trusted;
        }
        if has_children {
            let child_len = block_len >> fused;
            let children_at_once = (Self::FIRST_LEVEL_LEN / child_len).max(1);
            for (i, children) in values.chunks_mut(children_at_once * child_len).enumerate() {
                let first = (block << fused) + i * children_at_once;
                let outcome = self.descend(children, child_len, first, wide_layers - fused, input);
                if outcome == Outcome::Refused {
                    return outcome;
                }
            }
        }
        if is_forward { Outcome::Done } else { self.sweep::<true>(values, sweep) }
    }

    /// A lone layer checks nothing, so it cannot start a forward transform of untrusted values.
    #[inline(always)]
    fn takes_lone_layer(&self, block_len: usize, input: Input) -> bool {
        lone_layer::suits::<R>(block_len)
            && (input == Input::Trusted || self.direction == Direction::Inverse)
    }

    #[inline(never)]
    fn sweep<const INVERSE: bool>(&self, values: &mut [R::Elem], sweep: Sweep) -> Outcome {
        let Self { residues, tables, narrow_layers, .. } = *self;
        match sweep.wide_layers {
            1 if const { R::HAS_LONG_PRODUCTS }
                && self.takes_lone_layer(sweep.block_len, sweep.input) =>
            {
                lone_layer::run::<R, INVERSE>(
                    residues,
                    values,
                    sweep.block_len,
                    sweep.block,
                    tables,
                );
                Outcome::Done
            }
            1 => wide::<R, 2, INVERSE>(residues, values, tables, sweep),
            2 => wide::<R, 4, INVERSE>(residues, values, tables, sweep),
            3 if const { R::FUSED_LAYERS == 3 } => {
                wide::<R, 8, INVERSE>(residues, values, tables, sweep)
            }
            0 if const { R::LANES > 1 } && narrow_layers > 0 => {
                if values.len() >= 4 * sweep.block_len {
                    narrow::<R, INVERSE>(residues, values, tables, sweep, narrow_layers);
                } else {
                    let padded = &mut [R::Elem::default(); 8 * MAX_LANES][..4 * sweep.block_len];
                    padded[..values.len()].copy_from_slice(values);
                    self.sweep::<INVERSE>(padded, sweep);
                    values.copy_from_slice(&padded[..values.len()]);
                }
                Outcome::Done
            }
            _ => Outcome::Done,
        }
    }
}

/// What the fused layers of one block need to know.
struct Subtree<V, const ROWS: usize> {
    /// The twiddles as a heap, with the root at index 1.
    heap: [Factor<V>; ROWS],
    /// If so, the root's twiddle is 1, and its layer needs no products.
    is_block_zero: bool,
}

/// Fuses the layers of subtrees with `ROWS` leaves.
#[inline]
fn wide<R: Residues, const ROWS: usize, const INVERSE: bool>(
    residues: R,
    mut values: &mut [R::Elem],
    tables: Tables<'_, R::Elem>,
    sweep: Sweep,
) -> Outcome {
    residues.enter(
        #[inline(always)]
        move || {
            let (row_len, mut block) = (sweep.block_len / ROWS, sweep.block);
            while !values.is_empty() {
                let mut heap = [residues.prepare(residues.zeros(), residues.zeros()); ROWS];
                for (node, factor) in heap.iter_mut().enumerate().skip(1) {
                    let index = (block << node.ilog2()) + node - (1 << node.ilog2());
                    *factor = residues.splat(tables.twiddles[index], tables.hints[index]);
                }
                let mut rows: [_; ROWS] = core::array::from_fn(|_| {
                    values.split_off_mut(..row_len).expect("a whole block")
                });
                let subtree = Subtree { heap, is_block_zero: block == 0 };
                let step = 8 / ROWS * R::LANES;
                let mut part = 0..first_step(rows[0], step);
                while !part.is_empty() {
                    let (outcome, end) = (
                        columns::<R, ROWS, INVERSE>(
                            residues,
                            &mut rows,
                            part.clone(),
                            &subtree,
                            sweep,
                        ),
                        part.end,
                    );
                    if outcome == Outcome::Refused {
                        return outcome;
                    }
                    part = end..row_len.min(end + step);
                }
                block += 1;
            }
            Outcome::Done
        },
    )
}

/// The fused layers on eight vectors, taken from the same `part` of all rows. It may not fill them.
#[inline(always)]
fn columns<R: Residues, const ROWS: usize, const INVERSE: bool>(
    residues: R,
    rows: &mut [&mut [R::Elem]; ROWS],
    part: Range<usize>,
    subtree: &Subtree<Vector<R>, ROWS>,
    sweep: Sweep,
) -> Outcome {
    let (simd, len) = (residues.simd(), part.end - part.start);
    let is_whole = len == 8 / ROWS * R::LANES;
    let offset = |i: usize| i / ROWS * R::LANES;
    let mut vectors = [residues.zeros(); 8];
    if is_whole {
        for (i, vector) in vectors.iter_mut().enumerate() {
            *vector = simd.load(&rows[i % ROWS][part.start..][..len][offset(i)..]);
        }
    } else {
        for (i, vector) in vectors.iter_mut().enumerate() {
            *vector = simd.load_partial(&rows[i % ROWS][part.start..][..len][len.min(offset(i))..]);
        }
    }
    if const { !INVERSE && !R::NEEDS_FINISH }
        && sweep.input == Input::Untrusted
        && !residues.are_elements(vectors)
    {
        return Outcome::Refused;
    }
    macro_rules! at_gaps {
        ($($gap:literal)*) => {{
            $(if const { $gap < ROWS } {
                layer::<R, ROWS, INVERSE, $gap>(residues, &mut vectors, subtree);
            })*
        }};
    }
    if INVERSE {
        at_gaps!(1 2 4)
    } else {
        at_gaps!(4 2 1)
    }
    if const { R::NEEDS_FINISH } && sweep.is_last {
        for vector in &mut vectors {
            *vector = residues.finish(*vector);
        }
    }
    if is_whole {
        for (i, &vector) in vectors.iter().enumerate() {
            simd.store(&mut rows[i % ROWS][part.start..][..len][offset(i)..], vector);
        }
    } else {
        for (i, &vector) in vectors.iter().enumerate() {
            simd.store_partial(
                &mut rows[i % ROWS][part.start..][..len][len.min(offset(i))..],
                vector,
            );
        }
    }
    Outcome::Done
}

/// The butterflies between rows `GAP` apart.
#[inline(always)]
fn layer<R: Residues, const ROWS: usize, const INVERSE: bool, const GAP: usize>(
    residues: R,
    vectors: &mut [Vector<R>; 8],
    subtree: &Subtree<Vector<R>, ROWS>,
) {
    let upper = const { four!(|i| i / GAP * 2 * GAP + i % GAP) };
    let (mut u, mut v) = (four!(|i| vectors[upper[i]]), four!(|i| vectors[upper[i] + GAP]));
    let twiddles = four!(|i| subtree.heap[(ROWS + upper[i] % ROWS) / (2 * GAP)]);
    if INVERSE {
        inverse(residues, &mut u, &mut v, &twiddles);
    } else {
        let multiplied_next = const { four!(|i| i & (GAP / 2) != 0) };
        if !(const { 2 * GAP == ROWS && R::SKIPS_ONES } && subtree.is_block_zero) {
            v = residues.products(&v, &twiddles);
        }
        sum_and_difference(residues, &mut u, &mut v, multiplied_next);
    }
    four!(|i| (vectors[upper[i]], vectors[upper[i] + GAP]) = (u[i], v[i]));
}

/// Ends four forward butterflies, whose `v` are multiplied already. Results may stay `loose`,
/// which is enough for a product.
#[inline(always)]
fn sum_and_difference<R: Residues>(
    residues: R,
    u: &mut [Vector<R>; 4],
    v: &mut [Vector<R>; 4],
    loose: [bool; 4],
) {
    let products = *v;
    *v = four!(|i| match loose[i] {
        true => residues.loose_difference(u[i], products[i]),
        false => residues.difference(u[i], products[i]),
    });
    *u = four!(|i| match loose[i] {
        true => residues.loose_sum(u[i], products[i]),
        false => residues.sum(u[i], products[i]),
    });
}

#[inline(always)]
fn inverse<R: Residues>(
    residues: R,
    u: &mut [Vector<R>; 4],
    v: &mut [Vector<R>; 4],
    twiddles: &[Factor<Vector<R>>; 4],
) {
    let differences = four!(|i| residues.loose_difference(u[i], v[i]));
    *u = four!(|i| residues.sum(u[i], v[i]));
    *v = residues.products(&differences, twiddles);
}

/// Runs the first `layers` layers of blocks of two vectors each.
///
/// A zip interleaves two vectors, which rotates the bits of each element's index within its block.
/// So after d zips the partners of layer d lie in the same lane of the two vectors, and lane i needs
/// the twiddle of sub-block i mod 2ᵈ. After one zip for each bit, the elements are back in order.
#[inline]
fn narrow<R: Residues, const INVERSE: bool>(
    residues: R,
    values: &mut [R::Elem],
    tables: Tables<'_, R::Elem>,
    sweep: Sweep,
    layers: u32,
) {
    macro_rules! with_periods {
        ($($period:literal)*) => {{
            $(if const { $period <= R::LANES } {
                if $period < 1 << layers {
                    narrow_layer::<R, INVERSE, $period, true>(residues, values, tables, sweep);
                } else {
                    shuffle::<R, INVERSE>(residues, values);
                }
            })*
        }};
    }
    match layers {
        // Each vector is a row.
        1 => narrow_layer::<R, INVERSE, 1, false>(residues, values, tables, sweep),
        _ if INVERSE => with_periods!(16 8 4 2 1),
        _ => with_periods!(1 2 4 8 16),
    }
}

/// The layer with `PERIOD` sub-blocks. Going forward, all but the last leave their results loose.
/// `ZIPS` is false if each vector is a whole row, so that the partners need no shuffles.
#[inline]
fn narrow_layer<R: Residues, const INVERSE: bool, const PERIOD: usize, const ZIPS: bool>(
    residues: R,
    values: &mut [R::Elem],
    tables: Tables<'_, R::Elem>,
    sweep: Sweep,
) {
    let simd = residues.simd();
    simd.enter(
        #[inline(always)]
        move || {
            let is_last_layer = !ZIPS || PERIOD == if INVERSE { 1 } else { R::LANES };
            let twiddles = tables.twiddles[sweep.block * PERIOD..].as_chunks::<PERIOD>().0;
            let hints = tables.hints[sweep.block * PERIOD..].as_chunks::<PERIOD>().0;
            for (group, blocks) in values.chunks_exact_mut(8 * R::LANES).enumerate() {
                let (twiddles, hints) =
                    (&twiddles.as_chunks().0[group], &hints.as_chunks().0[group]);
                let twiddles = narrow_twiddles(residues, twiddles, hints);
                let mut pairs = four!(|i| load_pair(residues, &blocks[2 * i * R::LANES..]));
                if const { INVERSE && ZIPS } {
                    pairs = four!(|i| simd.unzip(pairs[i]));
                }
                let (mut u, mut v) = (four!(|i| pairs[i][0]), four!(|i| pairs[i][1]));
                if INVERSE {
                    inverse(residues, &mut u, &mut v, &twiddles);
                } else {
                    if const { PERIOD > 1 } {
                        u = four!(|i| residues.tighten(u[i]));
                    }
                    v = residues.products(&v, &twiddles);
                    sum_and_difference(residues, &mut u, &mut v, [!is_last_layer; 4]);
                }
                if R::NEEDS_FINISH && is_last_layer && sweep.is_last {
                    (u, v) = (four!(|i| residues.finish(u[i])), four!(|i| residues.finish(v[i])));
                }
                pairs = four!(|i| [u[i], v[i]]);
                if const { !INVERSE && ZIPS } {
                    pairs = four!(|i| simd.zip(pairs[i]));
                }
                four!(|i| store_pair(residues, &mut blocks[2 * i * R::LANES..], pairs[i]));
            }
        },
    );
}

/// The twiddles of four blocks, each repeated to fill a vector.
#[inline(always)]
fn narrow_twiddles<R: Residues, const PERIOD: usize>(
    residues: R,
    twiddles: &[[R::Elem; PERIOD]; 4],
    hints: &[[R::Elem; PERIOD]; 4],
) -> [Factor<Vector<R>>; 4] {
    let simd = residues.simd();
    // The next call reads on from where this one ends, too late for the hardware to notice.
    for line in (0..4 * PERIOD).step_by(64 / size_of::<R::Elem>()) {
        let ahead = line + Network::<R>::FIRST_LEVEL_LEN / (2 * R::LANES) * PERIOD;
        simd.prefetch(twiddles.as_flattened(), ahead);
        simd.prefetch(hints.as_flattened(), ahead);
    }
    four!(|i| residues.prepare(simd.repeat(&twiddles[i]), simd.repeat(&hints[i])))
}

/// Stands in for a layer that would mix the columns of a row.
#[inline]
fn shuffle<R: Residues, const INVERSE: bool>(residues: R, values: &mut [R::Elem]) {
    residues.enter(
        #[inline(always)]
        move || {
            for block in values.chunks_exact_mut(2 * R::LANES) {
                let [a, b] = load_pair(residues, block);
                let pair = if INVERSE {
                    residues.simd().unzip([a, b])
                } else {
                    let (a, b) = (residues.tighten(a), residues.tighten(b));
                    residues.simd().zip([residues.finish(a), residues.finish(b)])
                };
                store_pair(residues, block, pair);
            }
        },
    );
}

#[inline(always)]
fn load_pair<R: Residues>(residues: R, values: &[R::Elem]) -> [Vector<R>; 2] {
    [residues.simd().load(values), residues.simd().load(&values[R::LANES..])]
}

#[inline(always)]
fn store_pair<R: Residues>(residues: R, values: &mut [R::Elem], [a, b]: [Vector<R>; 2]) {
    residues.simd().store(values, a);
    residues.simd().store(&mut values[R::LANES..], b);
}
