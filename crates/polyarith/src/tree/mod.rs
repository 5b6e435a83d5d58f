//! Subproduct trees.
//!
//! The tree works with the reversed factors 1 − xᵢt. The point 0 then contributes nothing, and
//! serves to fill the last leaf.

mod branch;
mod leaves;

use alloc::{boxed::Box, vec::Vec};

use gf_core::Field;
use once_cell::race::OnceBox;

use crate::poly::{padded, reversed, trimmed};
use crate::{Poly, PolyError, PolyRing};
use branch::Branch;
use leaves::Leaves;

/// The products of x − xᵢ over halves, quarters, … of a list of points, for evaluating and
/// interpolating at these points any number of times.
///
/// Evaluation is the transpose of summing fractions (Bostan, Lecerf and Schost, *Tellegen's
/// Principle into Practice*), so it divides only at the root. Each node is transformed once.
/// Building and every operation cost O(M(n) log n), and the tree holds O(n log n) elements.
///
/// ```
/// use polyarith::{PolyRing, SubproductTree, gf_core::BabyBear};
///
/// let tree = SubproductTree::new(&PolyRing::new(BabyBear), &[1, 2, 3])?;
/// assert_eq!(tree.evaluate(&[5, 0, 1]), [6, 9, 14]);
/// assert_eq!(*tree.interpolate(&[6, 9, 14])?, [5, 0, 1]);
/// assert_eq!(tree.evaluate_transposed(&[1, 1, 1], 4)?, [3, 6, 14, 36]); // power sums
/// # Ok::<(), polyarith::PolyError>(())
/// ```
#[derive(Clone, Debug)]
pub struct SubproductTree<F: Field> {
    ring: PolyRing<F>,
    points: Vec<F::Elem>,
    leaf_len: usize,
    leaves: Leaves<F::Elem>,
    /// From the leaves up. A last node without a sibling has no branch, and moves up as it is.
    levels: Vec<Vec<Branch<F::Elem>>>,
    node_polynomial: Poly<F::Elem>,
    /// The first n terms of 1 / ∏ (1 − xᵢt).
    reciprocal: OnceBox<Vec<F::Elem>>,
    barycentric_weights: OnceBox<Vec<F::Elem>>,
}

impl<F: Field> SubproductTree<F> {
    /// The tree of `points`. They may repeat, except for interpolation.
    ///
    /// # Errors
    /// [`PolyError::Field`] for a point outside the field.
    pub fn new(ring: &PolyRing<F>, points: &[F::Elem]) -> Result<Self, PolyError> {
        ring.field.check(points)?;
        Ok(Self::build(ring, points))
    }

    pub(crate) fn build(ring: &PolyRing<F>, points: &[F::Elem]) -> Self {
        let field = &ring.field;
        // Few points make short leaves, so that there are enough leaves to fill the lanes.
        let leaf_len = 1 << points.len().isqrt().min(ring.cutoffs.tree_leaf).max(1).ilog2();
        let filled = padded(field, points, points.len().next_multiple_of(leaf_len));
        let leaves = Leaves::new(field, &filled, leaf_len);
        let mut tails = leaves.tails();
        let mut levels = Vec::new();
        let mut child_len = leaf_len;
        while child_len < tails.len() {
            let full = Branch::plan(ring, child_len, child_len);
            let pairs = tails.chunks_mut(2 * child_len).filter(|pair| pair.len() > child_len);
            let branches = pairs.map(|pair| {
                let right_len = pair.len() - child_len;
                let plan = if right_len == child_len {
                    full
                } else {
                    Branch::plan(ring, child_len, right_len)
                };
                Branch::new(ring, plan, pair, child_len)
            });
            levels.push(branches.collect());
            child_len *= 2;
        }
        tails.truncate(points.len());
        tails.reverse();
        tails.push(field.one());
        Self {
            ring: ring.clone(),
            points: points.to_vec(),
            leaf_len,
            leaves,
            levels,
            node_polynomial: ring.poly(tails),
            reciprocal: OnceBox::new(),
            barycentric_weights: OnceBox::new(),
        }
    }

    /// The points x₀, x₁, ….
    pub fn points(&self) -> &[F::Elem] {
        &self.points
    }

    /// P = ∏ (x − xᵢ).
    pub fn node_polynomial(&self) -> &Poly<F::Elem> {
        &self.node_polynomial
    }

    pub(crate) fn into_node_polynomial(self) -> Poly<F::Elem> {
        self.node_polynomial
    }

    /// The values at the points of `a`, which may have any degree.
    pub fn evaluate(&self, a: &[F::Elem]) -> Vec<F::Elem> {
        let (ring, len) = (&self.ring, self.points.len());
        let a = trimmed(&ring.field, a);
        // The tree is paid for already, so it wins earlier than in `evaluate_many`.
        if a.len().min(len) <= ring.cutoffs.tree_evaluation / 2 {
            return ring.evaluate_by_horner(a, &self.points);
        }
        let remainder = ring.divide(a.to_vec(), &self.node_polynomial);
        let remainder = reversed(&remainder.expect("a node polynomial is monic").remainder);
        let mut series = ring.zeros(self.filled_len());
        let start = series.len() - remainder.len();
        ring.add_window(&mut series[start..], &remainder, self.reciprocal(), 0);
        for (level, branches) in self.levels.iter().enumerate().rev() {
            for (branch, series) in
                branches.iter().zip(series.chunks_mut(self.leaf_len << (level + 1)))
            {
                branch.descend(ring, series);
            }
        }
        self.leaves.evaluate(&ring.field, &mut series);
        series.truncate(len);
        series
    }

    /// The sums Σᵢ wᵢ·xᵢᵏ for k below `count`: a transposed Vandermonde matrix times `weights`.
    ///
    /// # Errors
    /// [`PolyError::LengthMismatch`] unless there is one weight for each point,
    /// [`PolyError::Field`] for a weight outside the field, [`PolyError::TooLong`] if the result
    /// cannot be allocated.
    pub fn evaluate_transposed(
        &self,
        weights: &[F::Elem],
        count: usize,
    ) -> Result<Vec<F::Elem>, PolyError> {
        self.check(weights)?;
        PolyRing::<F>::check_room(count)?;
        let numerator = self.reversed_numerator(weights);
        Ok(if count <= self.points.len() {
            self.ring.product_window(&numerator, self.reciprocal(), 0..count)
        } else {
            self.ring.product_window(&numerator, &self.expand_reciprocal(count), 0..count)
        })
    }

    /// The numerator N of Σ wᵢ / (x − xᵢ) = N / P.
    ///
    /// # Errors
    /// [`PolyError::LengthMismatch`] unless there is one weight for each point,
    /// [`PolyError::Field`] for a weight outside the field.
    pub fn sum_fractions(&self, weights: &[F::Elem]) -> Result<Poly<F::Elem>, PolyError> {
        self.check(weights)?;
        let mut numerator = self.reversed_numerator(weights);
        numerator.reverse();
        Ok(self.ring.poly(numerator))
    }

    /// The polynomial of degree below n with these n `values` at the points.
    ///
    /// # Errors
    /// [`PolyError::RepeatedPoint`], [`PolyError::LengthMismatch`], or [`PolyError::Field`] for a
    /// value outside the field.
    pub fn interpolate(&self, values: &[F::Elem]) -> Result<Poly<F::Elem>, PolyError> {
        self.check(values)?;
        let mut weights = self.barycentric_weights()?.to_vec();
        self.ring.field.mul_slice(&mut weights, values);
        self.sum_fractions(&weights)
    }

    /// The values 1 / P′(xᵢ), computed on first use.
    ///
    /// # Errors
    /// [`PolyError::RepeatedPoint`] if two points are equal.
    pub fn barycentric_weights(&self) -> Result<&[F::Elem], PolyError> {
        let field = &self.ring.field;
        let weights = self.barycentric_weights.get_or_try_init(|| {
            let mut weights = self.evaluate(&self.ring.derivative(&self.node_polynomial));
            // P′ vanishes exactly at the repeated points.
            if let Some(first) = weights.iter().position(|&weight| field.is_zero(weight)) {
                let mut later = first + 1..self.points.len();
                let second = later.find(|&i| self.points[i] == self.points[first]).unwrap_or(first);
                return Err(PolyError::RepeatedPoint { first, second });
            }
            field.invert_slice(&mut weights)?;
            Ok(Box::new(weights))
        })?;
        Ok(weights)
    }

    fn check(&self, values: &[F::Elem]) -> Result<(), PolyError> {
        PolyError::check_len(self.points.len(), values.len())?;
        Ok(self.ring.field.check(values)?)
    }

    fn filled_len(&self) -> usize {
        self.points.len().next_multiple_of(self.leaf_len)
    }

    fn reciprocal(&self) -> &[F::Elem] {
        self.reciprocal.get_or_init(|| Box::new(self.expand_reciprocal(self.points.len())))
    }

    fn expand_reciprocal(&self, len: usize) -> Vec<F::Elem> {
        self.ring.invert_series(&reversed(&self.node_polynomial), self.ring.field.one(), len)
    }

    /// The n coefficients of the numerator of Σ wᵢ / (1 − xᵢt).
    fn reversed_numerator(&self, weights: &[F::Elem]) -> Vec<F::Elem> {
        let mut numerators = padded(&self.ring.field, weights, self.filled_len());
        self.leaves.sum_fractions(&self.ring.field, &mut numerators);
        for (level, branches) in self.levels.iter().enumerate() {
            for (branch, pair) in
                branches.iter().zip(numerators.chunks_mut(self.leaf_len << (level + 1)))
            {
                branch.sum_fractions(&self.ring, pair);
            }
        }
        numerators.truncate(weights.len());
        numerators
    }
}
