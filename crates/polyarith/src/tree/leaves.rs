//! The leaves of a subproduct tree: quadratic algorithms on many leaves at once.
//!
//! Polynomials this short would leave vector kernels idle. So a batch of leaves is transposed:
//! row k holds coefficient k of every leaf, and each step is one kernel call on a row.

use alloc::vec::Vec;

use gf_core::Field;

use crate::cutoffs::LEAF_LANES;
use crate::poly::padded;
use crate::rows::transpose;

/// All leaves. Slices in and out hold `height` elements for each leaf, leaf after leaf.
#[derive(Clone, Debug)]
pub(super) struct Leaves<E> {
    height: usize,
    batches: Vec<Batch<E>>,
}

#[derive(Clone, Debug)]
struct Batch<E> {
    lanes: usize,
    /// Row i holds −xᵢ.
    negated_points: Vec<E>,
    /// The `height + 1` coefficients of ∏ (1 − xᵢt).
    denominators: Vec<E>,
}

impl<E: Copy> Leaves<E> {
    /// `height` divides the number of points.
    pub(super) fn new<F: Field<Elem = E>>(field: &F, points: &[E], height: usize) -> Self {
        let batches = points.chunks(height * LEAF_LANES).map(|points| {
            let lanes = points.len() / height;
            let mut negated_points = padded(field, &[], points.len());
            field.sub_slice(&mut negated_points, points);
            let negated_points = transpose(&negated_points, height);
            let mut denominators = ones(field, lanes, height + 1);
            for (i, negated) in negated_points.chunks(lanes).enumerate() {
                mul_linear(field, &mut denominators[..(i + 2) * lanes], negated);
            }
            Batch { lanes, negated_points, denominators }
        });
        Self { height, batches: batches.collect() }
    }

    /// The denominator of each leaf without its constant term 1.
    pub(super) fn tails(&self) -> Vec<E> {
        let batches = self.batches.iter();
        let tails = batches.map(|batch| transpose(&batch.denominators[batch.lanes..], batch.lanes));
        tails.collect::<Vec<_>>().concat()
    }

    /// Replaces the weights of each leaf by the numerator of Σ wᵢ / (1 − xᵢt).
    pub(super) fn sum_fractions<F: Field<Elem = E>>(&self, field: &F, weights: &mut [E]) {
        for (batch, data) in self.batches.iter().zip(weights.chunks_mut(self.height * LEAF_LANES)) {
            let (lanes, weights) = (batch.lanes, transpose(data, self.height));
            let mut numerators = padded(field, &[], data.len());
            let mut denominators = ones(field, lanes, self.height + 1);
            let points = batch.negated_points.chunks(lanes);
            for (i, (negated, weight)) in points.zip(weights.chunks(lanes)).enumerate() {
                let numerators = &mut numerators[..(i + 1) * lanes];
                mul_linear(field, numerators, negated);
                for (row, denominator) in
                    numerators.chunks_mut(lanes).zip(denominators.chunks(lanes))
                {
                    field.mul_add_slice(row, weight, denominator);
                }
                mul_linear(field, &mut denominators[..(i + 2) * lanes], negated);
            }
            data.copy_from_slice(&transpose(&numerators, lanes));
        }
    }

    /// The transpose of [`sum_fractions`](Self::sum_fractions), with each leaf's input reversed.
    pub(super) fn evaluate<F: Field<Elem = E>>(&self, field: &F, series: &mut [E]) {
        for (batch, data) in self.batches.iter().zip(series.chunks_mut(self.height * LEAF_LANES)) {
            let (lanes, mut series) = (batch.lanes, transpose(data, self.height));
            let mut values = padded(field, &[], data.len());
            let mut denominators = batch.denominators.clone();
            let mut point = padded(field, &[], lanes);
            let rows = batch.negated_points.chunks(lanes).zip(values.chunks_mut(lanes));
            for (i, (negated, value)) in rows.enumerate().rev() {
                point.fill(field.zero());
                field.sub_slice(&mut point, negated);
                let denominators = &mut denominators[..(i + 1) * lanes];
                div_linear(field, denominators, &point);
                let series = &mut series[(self.height - 1 - i) * lanes..];
                for (row, denominator) in series.rchunks(lanes).zip(denominators.chunks(lanes)) {
                    field.mul_add_slice(value, row, denominator);
                }
                mul_linear(field, series, negated);
            }
            data.copy_from_slice(&transpose(&values, lanes));
        }
    }
}

/// The polynomial 1 in every lane, with room for `len` coefficients.
fn ones<F: Field>(field: &F, lanes: usize, len: usize) -> Vec<F::Elem> {
    let mut rows = padded(field, &[], len * lanes);
    rows[..lanes].fill(field.one());
    rows
}

/// Multiplies the series in each lane by 1 + ct.
fn mul_linear<F: Field>(field: &F, series: &mut [F::Elem], c: &[F::Elem]) {
    let mut rows = series.rchunks_exact_mut(c.len());
    let Some(mut upper) = rows.next() else { return };
    for lower in rows {
        field.mul_add_slice(upper, c, lower);
        upper = lower;
    }
}

/// Divides the series in each lane by 1 − ct.
fn div_linear<F: Field>(field: &F, series: &mut [F::Elem], c: &[F::Elem]) {
    let mut rows = series.chunks_exact_mut(c.len());
    let Some(mut lower) = rows.next() else { return };
    for upper in rows {
        field.mul_add_slice(upper, c, lower);
        lower = upper;
    }
}
