//! The additive FFT on blocks of coefficients.
//!
//! A factor is a polynomial in y = xʰ whose coefficients are blocks of h coefficients. Its degree
//! in y fits the field, so it can be evaluated at field elements. The values are blocks too, and
//! are multiplied as polynomials. So the degree in x may outgrow the field. Where it does not,
//! blocks still pay in a field with vector kernels, since every butterfly fills a vector.

use alloc::vec::Vec;
use core::ops::Range;

use gf_core::Field;

use super::domain::Domain;
use super::{Factors, add_overlap};
use crate::PolyRing;

/// The domain, with one lane for each coefficient in a block, for factors of these lengths in a
/// field of `order` elements. The blocks are as short as possible, from `min_block` on.
pub(super) fn block_domain(left: usize, right: usize, order: usize, min_block: usize) -> Domain {
    let lanes = (left + right).div_ceil(order).next_multiple_of(min_block);
    // This is below (left + right)/lanes + 1, so at most the order.
    let count = left.div_ceil(lanes) + right.div_ceil(lanes) - 1;
    Domain { size: count.next_power_of_two(), count, lanes }
}

impl<F: Field> PolyRing<F> {
    /// The coefficients `window` of Σ a · b, from the values of the factors on `domain`.
    pub(super) fn sum_of_block_products(
        &self,
        domain: Domain,
        terms: &mut dyn Iterator<Item = [&[F::Elem]; 2]>,
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let block = domain.lanes;
        let wide = Domain { lanes: 2 * block, ..domain };
        let mut values = self.zeros(wide.buffer_len());
        for [a, b] in terms {
            for ((sum, a), b) in
                values.chunks_mut(wide.lanes).zip(a.chunks(block)).zip(b.chunks(block))
            {
                self.add_direct(
                    &mut sum[..2 * block - 1],
                    &Factors { short: a, long: b, window: 0..2 * block - 1 },
                );
            }
        }
        self.transforms.inverse(&self.field, wide, &mut values);
        let mut sum = self.zeros(window.len());
        for (i, row) in values.chunks(wide.lanes).take(wide.count).enumerate() {
            add_overlap(&self.field, &mut sum, window.start, row, i * block);
        }
        sum
    }
}
