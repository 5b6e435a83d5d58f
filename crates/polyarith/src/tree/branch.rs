//! An inner node of a subproduct tree.
//!
//! A node of d points has the denominator ∏ (1 − xᵢt) = 1 + t·tail. Tails have d coefficients, so
//! that every product at a node of 2d points fits a transform of size 2d.

use gf_core::Field;

use crate::PolyRing;
use crate::product::{Operand, Plan};

/// The tails of two children, transformed once for all the work at their parent.
///
/// The methods take the children's data side by side, and leave the parent's in its place. Lengths
/// count elements, and a coefficient is one element for each of the plan's lanes.
#[derive(Clone, Debug)]
pub(super) struct Branch<E: Clone + 'static> {
    plan: Plan,
    left_len: usize,
    left: Operand<'static, E>,
    right: Operand<'static, E>,
}

impl<E: Copy> Branch<E> {
    /// Multiplies the denominators whose `tails` are given. The left one is at least as long.
    pub(super) fn new<F: Field<Elem = E>>(
        ring: &PolyRing<F>,
        plan: Plan,
        tails: &mut [E],
        left_len: usize,
    ) -> Self {
        let (left, right) = tails.split_at(left_len);
        let [left, right] = [left, right].map(|tail| ring.prepare(plan, tail).into_owned());
        let branch = Self { plan, left_len, left, right };
        branch.merge(ring, tails, &[[&branch.left, &branch.right]]);
        branch
    }

    /// Adds the children's fractions.
    pub(super) fn sum_fractions<F: Field<Elem = E>>(
        &self,
        ring: &PolyRing<F>,
        numerators: &mut [E],
    ) {
        let (left, right) = numerators.split_at(self.left_len);
        let [left, right] = [left, right].map(|part| ring.prepare(self.plan, part).into_owned());
        self.merge(ring, numerators, &[[&left, &self.right], [&right, &self.left]]);
    }

    /// The transpose of [`sum_fractions`](Self::sum_fractions), from the parent to the children,
    /// on reversed vectors: a child gets the top of `series` times its sibling's denominator.
    pub(super) fn descend<F: Field<Elem = E>>(&self, ring: &PolyRing<F>, series: &mut [E]) {
        let (left_len, right_len) = (self.left_len, series.len() - self.left_len);
        let end = series.len() - self.plan.lanes();
        let piece_len = if self.plan.has_middle_product() { end } else { left_len };
        let mut children = [&series[right_len..], &series[left_len..]].concat();
        for (i, piece) in series[..end].chunks(piece_len).enumerate() {
            let (offset, piece) = (i * piece_len, ring.prepare(self.plan, piece));
            let (left, right) = children.split_at_mut(left_len);
            for (child, sibling) in [(left, &self.right), (right, &self.left)] {
                let start = end - child.len();
                let window = start.saturating_sub(offset)..end - offset;
                let product = ring.sum_of_products(self.plan, &[[&piece, sibling]], window);
                ring.field().add_slice(&mut child[offset.saturating_sub(start)..], &product);
            }
        }
        series.copy_from_slice(&children);
    }

    /// Turns the children's a and b in `data` into a + b + t·Σ `terms`.
    fn merge<F: Field<Elem = E>>(
        &self,
        ring: &PolyRing<F>,
        data: &mut [E],
        terms: &[[&Operand<'_, E>; 2]],
    ) {
        let lanes = self.plan.lanes();
        let cross = ring.sum_of_products(self.plan, terms, 0..data.len() - lanes);
        let (lower, upper) = cross.split_at(self.left_len - lanes);
        let (left, right) = data.split_at_mut(self.left_len);
        ring.field().add_slice(&mut left[..right.len()], right);
        ring.field().add_slice(&mut left[lanes..], lower);
        right.copy_from_slice(upper);
    }
}
