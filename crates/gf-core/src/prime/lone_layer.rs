//! One layer of [`butterflies`](super::butterflies), for arithmetic whose products take long.
//!
//! Fused layers have four products at a time, and each layer waits for the one before. If a product
//! is a long chain of instructions, the CPU idles. Alone, a layer has the registers for eight.

use super::residues::{Residues, Tables};
use crate::simd::vectors::Vectors;

/// Butterflies side by side.
const COUNT: usize = 8;

/// Whether blocks of `block_len` elements can take this layer, and gain by it.
#[inline(always)]
pub(super) fn suits<R: Residues>(block_len: usize) -> bool {
    R::HAS_LONG_PRODUCTS && block_len.is_multiple_of(2 * COUNT * R::LANES)
}

/// The butterflies of consecutive blocks that [`suits`] accepts, numbered from `first`.
#[inline]
pub(super) fn run<R: Residues, const INVERSE: bool>(
    residues: R,
    values: &mut [R::Elem],
    block_len: usize,
    first: usize,
    tables: Tables<'_, R::Elem>,
) {
    assert!(!R::NEEDS_FINISH, "this layer leaves its results as they are");
    let (simd, step) = (residues.simd(), COUNT * R::LANES);
    residues.enter(
        #[inline(always)]
        move || {
            for (number, block) in (first..).zip(values.chunks_exact_mut(block_len)) {
                let twiddle = residues.splat(tables.twiddles[number], tables.hints[number]);
                // The twiddle of block 0 is 1.
                let scales = number > 0;
                let (low, high) = block.split_at_mut(block_len / 2);
                for (low, high) in low.chunks_exact_mut(step).zip(high.chunks_exact_mut(step)) {
                    let mut v = [residues.zeros(); COUNT];
                    for (i, v) in v.iter_mut().enumerate() {
                        *v = simd.load(&high[i * R::LANES..]);
                    }
                    if scales && !INVERSE {
                        v = residues.scale_all(v, twiddle);
                    }
                    for (i, v) in v.iter_mut().enumerate() {
                        let low = &mut low[i * R::LANES..];
                        let u = simd.load(low);
                        simd.store(low, residues.sum(*v, u));
                        *v = residues.difference(u, *v);
                    }
                    if scales && INVERSE {
                        v = residues.scale_all(v, twiddle);
                    }
                    for (i, &v) in v.iter().enumerate() {
                        simd.store(&mut high[i * R::LANES..], v);
                    }
                }
            }
        },
    );
}
