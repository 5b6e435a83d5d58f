//! The levels of a subproduct tree that the field's own NTT serves.
//!
//! A product of two children comes out as its values at 2d points. These are half of what the next
//! level needs, so only the other half is computed, by two transforms of size 2d. This "FFT
//! doubling" (Bernstein, *Fast Multiplication and Its Applications*) saves a third of the work.

use alloc::{vec, vec::Vec};

use gf_core::Field;

use crate::Ntt;
use crate::poly::padded;

const FITS: &str = "the table has as many points as the root";

/// Trees in lanes, with the data laid out as in a [`Forest`](super::forest::Forest).
#[derive(Clone, Debug)]
pub(super) struct Doubling<F: Field> {
    ntt: Ntt<F>,
    lanes: usize,
    /// The elements in a leaf, over all lanes.
    leaf_len: usize,
    /// From the leaves up, the 2d values of each denominator of degree d. The constant 1 stands in
    /// for a missing sibling.
    levels: Vec<Vec<F::Elem>>,
}

impl<F: Field> Doubling<F> {
    /// Turns the `tails` of two or more leaves into the tail of the root.
    pub(super) fn new(ntt: &Ntt<F>, tails: &mut [F::Elem], leaf_len: usize, lanes: usize) -> Self {
        let field = ntt.field();
        let mut tree = Self { ntt: ntt.clone(), lanes, leaf_len, levels: Vec::new() };
        let mut values = tree.transform_leaves(&vec![field.one(); lanes], tails);
        let mut len = 2 * leaf_len;
        loop {
            values.resize(values.len().next_multiple_of(2 * len), field.one());
            let is_root = values.len() == 2 * len;
            let mut parents = Vec::with_capacity(values.len());
            for pair in values.chunks(2 * len) {
                let start = parents.len();
                parents.extend_from_slice(&pair[..len]);
                field.mul_slice(&mut parents[start..], &pair[len..]);
                parents.extend_from_within(start..);
                let upper = &mut parents[start + len..];
                ntt.inverse_rows(upper, lanes).expect(FITS);
                // The leading coefficient has wrapped around onto the constant term 1.
                field.add_scalar(&mut upper[..lanes], field.neg(field.one()));
                if !is_root {
                    upper[..lanes].iter_mut().for_each(|c| *c = field.sub(field.one(), *c));
                    ntt.forward_block(upper, lanes, 1).expect(FITS);
                }
            }
            tree.levels.push(values);
            if is_root {
                parents[len..].rotate_left(lanes);
                tails.copy_from_slice(&parents[len..][..tails.len()]);
                return tree;
            }
            (values, len) = (parents, 2 * len);
        }
    }

    /// Turns the numerators of the leaves into that of the root.
    pub(super) fn sum_fractions(&self, numerators: &mut [F::Elem]) {
        let (ntt, field, lanes) = (&self.ntt, self.ntt.field(), self.lanes);
        let mut values = self.transform_leaves(&[], numerators);
        for (level, denominators) in self.levels.iter().enumerate() {
            let len = self.leaf_len << (level + 1);
            values.resize(denominators.len(), field.zero());
            for (pair, denominators) in values.chunks_mut(2 * len).zip(denominators.chunks(2 * len))
            {
                let (lower, upper) = pair.split_at_mut(len);
                field.mul_slice(lower, &denominators[len..]);
                field.mul_add_slice(lower, upper, &denominators[..len]);
                upper.copy_from_slice(lower);
                ntt.inverse_rows(upper, lanes).expect(FITS);
                if level + 1 == self.levels.len() {
                    numerators.copy_from_slice(&upper[..numerators.len()]);
                } else {
                    ntt.forward_block(upper, lanes, 1).expect(FITS);
                }
            }
        }
    }

    /// The transpose of [`sum_fractions`](Self::sum_fractions), with each node's rows reversed.
    ///
    /// A child of d points gets the upper half of the parent's series times the sibling's
    /// denominator. That is half the difference of the product modulo xᵈ − 1 and modulo xᵈ + 1.
    pub(super) fn descend(&self, series: &mut [F::Elem]) {
        let (ntt, field, lanes) = (&self.ntt, self.ntt.field(), self.lanes);
        let root_len = self.leaf_len << self.levels.len();
        let mut values = padded(field, &[], root_len);
        let halvings = field.pow(field.integer(2), self.levels.len() as u64);
        let scale = field.inv(halvings).expect("a field with an NTT has odd characteristic");
        field.scale_into(&mut values[root_len - series.len()..], scale, series);
        ntt.forward_rows(&mut values, lanes).expect(FITS);

        let mut scratch = padded(field, &[], root_len);
        for (level, denominators) in self.levels.iter().enumerate().rev() {
            let len = self.leaf_len << level;
            for (node, denominators) in values.chunks_mut(2 * len).zip(denominators.chunks(4 * len))
            {
                let (left, right) = node.split_at_mut(len);
                let negacyclic = &mut scratch[..2 * len];
                negacyclic.chunks_mut(len).for_each(|copy| copy.copy_from_slice(right));
                right.copy_from_slice(left);
                let children = node.chunks_mut(len).zip(negacyclic.chunks_mut(len));
                for ((cyclic, negacyclic), sibling) in children.zip(denominators.rchunks(2 * len)) {
                    field.mul_slice(cyclic, &sibling[..len]);
                    field.mul_slice(negacyclic, &sibling[len..]);
                    ntt.inverse_block(negacyclic, lanes, 1).expect(FITS);
                    if level == 0 {
                        ntt.inverse_rows(cyclic, lanes).expect(FITS);
                    } else {
                        ntt.forward_rows(negacyclic, lanes).expect(FITS);
                    }
                    field.sub_slice(cyclic, negacyclic);
                }
            }
        }
        for (leaf, values) in series.chunks_mut(self.leaf_len).zip(values.chunks(self.leaf_len)) {
            leaf.copy_from_slice(&values[self.leaf_len - leaf.len()..]);
        }
    }

    /// The values at 2d points of each leaf of `data`, with the rows `prefix` put before it.
    fn transform_leaves(&self, prefix: &[F::Elem], data: &[F::Elem]) -> Vec<F::Elem> {
        let mut values = Vec::with_capacity(2 * data.len().next_multiple_of(2 * self.leaf_len));
        for leaf in data.chunks(self.leaf_len) {
            let start = values.len();
            values.extend_from_slice(prefix);
            values.extend_from_slice(leaf);
            values.resize(start + 2 * self.leaf_len, self.ntt.field().zero());
            self.ntt.forward_rows(&mut values[start..], self.lanes).expect(FITS);
        }
        values
    }
}
