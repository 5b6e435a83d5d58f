//! The butterfly network of [`crate::ntt`] on [`Limbs`].
//!
//! This is apart from `butterflies`, which works in place. Cutting elements into limbs, and making
//! them small enough to join again, would there cost as much as the products. Here the values are
//! converted once, and stay below 4p in between (Harvey, *Faster arithmetic for number-theoretic
//! transforms*). A product takes so long that a layer at a time keeps up with the memory.

use alloc::vec::Vec;

use super::limb_vectors::Limbs;
use super::limbs::InLimbs;
use super::modulus256::Words;
use crate::packed::Packed;
use crate::simd::Token;
use crate::simd::vectors::{Shuffles, Vectors};
use crate::{Direction, NttPass};

const LANES: usize = InLimbs::LANES;

/// Up to this many vectors stay in the first-level cache, and go breadth first.
const FIRST_LEVEL_VECTORS: usize = 64;

#[inline]
pub(super) fn run(packed: InLimbs<'_>, values: &mut [Words], pass: NttPass<'_, Words>) {
    let (simd, width) = (packed.simd(), pass.width);
    let hints = pass.hints.get::<Vec<Words>>().expect("this field made the hints");
    // Narrow rows share their vectors. Any other row starts a vector of its own.
    let is_narrow = width.is_power_of_two() && width < LANES && values.len() >= 2 * LANES;
    let run_len = if is_narrow { values.len() } else { width };
    let network = Network {
        packed,
        hints,
        direction: pass.direction,
        last_len: if is_narrow { 2 } else { width.div_ceil(LANES) },
        narrow_layers: if is_narrow { (2 * LANES / width).ilog2() } else { 0 },
    };
    let mut vectors = Vec::with_capacity(values.len() / run_len * run_len.div_ceil(LANES));
    packed.enter(
        #[inline(always)]
        move || {
            for run in values.chunks(run_len) {
                for part in run.chunks(LANES) {
                    vectors.push(simd.load_partial(part));
                }
            }
            network.descend(&mut vectors, pass.block);
            let mut results = vectors.iter();
            for run in values.chunks_mut(run_len) {
                for (part, &result) in run.chunks_mut(LANES).zip(&mut results) {
                    simd.store_partial(part, packed.finish(packed.tighten(result)));
                }
            }
        },
    );
}

#[derive(Clone, Copy)]
struct Network<'a> {
    packed: InLimbs<'a>,
    /// The twiddles, in Montgomery form.
    hints: &'a [Words],
    direction: Direction,
    /// The vectors in a block after the last layer that pairs whole vectors.
    last_len: usize,
    /// The layers after that, which work within two vectors.
    narrow_layers: u32,
}

impl Network<'_> {
    /// Transforms the block with this number.
    #[inline]
    fn descend(&self, vectors: &mut [Limbs], block: usize) {
        let is_forward = self.direction == Direction::Forward;
        let wide_layers = (vectors.len() / self.last_len).ilog2();
        if wide_layers > 0 && vectors.len() > FIRST_LEVEL_VECTORS {
            if is_forward {
                self.wide_layer(vectors, block, 0);
            }
            let (low, high) = vectors.split_at_mut(vectors.len() / 2);
            self.descend(low, 2 * block);
            self.descend(high, 2 * block + 1);
            if !is_forward {
                self.wide_layer(vectors, block, 0);
            }
            return;
        }
        let depths = wide_layers + if self.narrow_layers > 0 { (2 * LANES).ilog2() } else { 0 };
        for step in 0..depths {
            let depth = if is_forward { step } else { depths - 1 - step };
            match depth.checked_sub(wide_layers) {
                None => self.wide_layer(vectors, block, depth),
                Some(depth) => self.narrow_layer(vectors, block << wide_layers, depth),
            }
        }
    }

    /// The layer `depth` levels below the top of `block`.
    #[inline]
    fn wide_layer(&self, vectors: &mut [Limbs], block: usize, depth: u32) {
        let (packed, simd) = (self.packed, self.packed.simd());
        simd.enter_apart(
            #[inline(always)]
            move || {
                let half = vectors.len() >> (depth + 1);
                for (number, part) in (block << depth..).zip(vectors.chunks_exact_mut(2 * half)) {
                    let twiddle = packed.two_forms(simd.splat(self.hints[number]));
                    let (low, high) = part.split_at_mut(half);
                    for (u, v) in low.iter_mut().zip(high) {
                        [*u, *v] = self.butterfly(
                            [*u, *v],
                            #[inline(always)]
                            |x| match number {
                                0 => packed.tighten(x),
                                _ => packed.short_product(packed.carried(x), &twiddle),
                            },
                        );
                    }
                }
            },
        );
    }

    /// The same below each pair of vectors, the first of which is `block`. It zips as `butterflies`
    /// does, and only zips where a layer would mix the columns of a row.
    #[inline]
    fn narrow_layer(&self, vectors: &mut [Limbs], block: usize, depth: u32) {
        let (packed, simd) = (self.packed, self.packed.simd());
        let is_forward = self.direction == Direction::Forward;
        simd.enter_apart(
            #[inline(always)]
            move || {
                for (number, pair) in (block..).zip(vectors.as_chunks_mut().0) {
                    let mut values = if is_forward { *pair } else { simd.unzip(*pair) };
                    if depth < self.narrow_layers {
                        let twiddles = simd.repeat(&self.hints[number << depth..][..1 << depth]);
                        values = self.butterfly(
                            values,
                            #[inline(always)]
                            |x| packed.loose_product(packed.carried(x), &twiddles),
                        );
                    }
                    *pair = if is_forward { simd.zip(values) } else { values };
                }
            },
        );
    }

    /// Going forward the values are below 4p, and going back below 2p. `times_twiddle` takes a value
    /// below 4p to one below 2p.
    #[inline(always)]
    fn butterfly(&self, [u, v]: [Limbs; 2], times_twiddle: impl Fn(Limbs) -> Limbs) -> [Limbs; 2] {
        let packed = self.packed;
        let is_forward = self.direction == Direction::Forward;
        let [u, v] = if is_forward { [u, v] } else { packed.sum_and_difference(u, v) };
        let (u, v) = (packed.tighten(u), times_twiddle(v));
        if is_forward { packed.sum_and_difference(u, v) } else { [u, v] }
    }
}
