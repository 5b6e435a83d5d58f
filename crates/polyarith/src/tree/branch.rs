//! An inner node of a subproduct tree.
//!
//! A node of d points has the denominator ∏ (1 − xᵢt) = 1 + t·tail. Tails have d coefficients, so
//! that every product at a node of 2d points fits a transform of size 2d.

use gf_core::Field;

use crate::PolyRing;
use crate::product::{Operand, Plan, Shape, Workload};

/// The tails of two children, transformed once for all the work at their parent.
///
/// The methods take the children's data side by side, and leave the parent's in its place.
#[derive(Clone, Debug)]
pub(super) struct Branch<E: Clone + 'static> {
    plan: Plan,
    left_len: usize,
    left: Operand<'static, E>,
    right: Operand<'static, E>,
}

impl<E: Copy> Branch<E> {
    /// The plan for children of `left` ≥ `right` points.
    pub(super) fn plan<F: Field<Elem = E>>(ring: &PolyRing<F>, left: usize, right: usize) -> Plan {
        if right <= left / 8 {
            return Plan::Separate;
        }
        // Building, one evaluation and one sum of fractions.
        let workload = Workload { terms: 2, ..Workload::new(9, 5) };
        ring.plan_wrapping(Shape { left, right: left, window: 0..2 * left - 1 }, workload)
    }

    /// Multiplies the denominators whose `tails` are given.
    pub(super) fn new<F: Field<Elem = E>>(
        ring: &PolyRing<F>,
        plan: Plan,
        tails: &mut [E],
        left_len: usize,
    ) -> Self {
        let (left, right) = tails.split_at(left_len);
        let [left, right] = [left, right].map(|tail| ring.prepare(plan, tail).into_owned());
        let product = ring.sum_of_products(plan, &[[&left, &right]], 0..tails.len() - 1);
        add_halves(ring.field(), tails, left_len, &product);
        Self { plan, left_len, left, right }
    }

    /// Adds the children's fractions.
    pub(super) fn sum_fractions<F: Field<Elem = E>>(
        &self,
        ring: &PolyRing<F>,
        numerators: &mut [E],
    ) {
        let (left, right) = numerators.split_at(self.left_len);
        let [left, right] = [left, right].map(|numerator| ring.prepare(self.plan, numerator));
        let terms = [[&left, &self.right], [&right, &self.left]];
        let cross = ring.sum_of_products(self.plan, &terms, 0..numerators.len() - 1);
        add_halves(ring.field(), numerators, self.left_len, &cross);
    }

    /// The transpose of [`sum_fractions`](Self::sum_fractions), from the parent to the children,
    /// on reversed vectors: a child gets the top of `series` times its sibling's denominator.
    pub(super) fn descend<F: Field<Elem = E>>(&self, ring: &PolyRing<F>, series: &mut [E]) {
        let (len, left_len, right_len) =
            (series.len(), self.left_len, series.len() - self.left_len);
        let piece_len = if self.plan.has_middle_product() { len } else { left_len };
        let mut children = [&series[right_len..], &series[left_len..]].concat();
        for (i, piece) in series[..len - 1].chunks(piece_len).enumerate() {
            let (offset, piece) = (i * piece_len, ring.prepare(self.plan, piece));
            let (left, right) = children.split_at_mut(left_len);
            for (child, sibling) in [(left, &self.right), (right, &self.left)] {
                let start = len - 1 - child.len();
                let window = start.saturating_sub(offset)..len - 1 - offset;
                let product = ring.sum_of_products(self.plan, &[[&piece, sibling]], window);
                ring.field().add_slice(&mut child[offset.saturating_sub(start)..], &product);
            }
        }
        series.copy_from_slice(&children);
    }
}

/// Turns the halves a and b of `data` into a + b + t·`cross`.
fn add_halves<F: Field>(field: &F, data: &mut [F::Elem], left_len: usize, cross: &[F::Elem]) {
    let (left, right) = data.split_at_mut(left_len);
    field.add_slice(&mut left[..right.len()], right);
    field.add_slice(&mut left[1..], &cross[..left_len - 1]);
    right.copy_from_slice(&cross[left_len - 1..]);
}
