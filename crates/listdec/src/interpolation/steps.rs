//! A basis, kept as the elimination steps that lead to it.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use gf_core::Field;
use polyarith::{Poly, PolyRing};

use super::table::{Table, line};
use crate::DecodeError;

/// Row operations on a basis that starts as the unit vectors. A step with pivot p and factors f
/// adds fⱼ times row p to every other row j, then multiplies row p by x + fₚ.
pub(super) struct Steps<E> {
    rows: usize,
    pivots: Vec<usize>,
    /// `rows` factors for each step.
    factors: Vec<E>,
}

impl<E: Copy> Steps<E> {
    pub(super) fn with_capacity(rows: usize, steps: usize) -> Self {
        Self { rows, pivots: Vec::with_capacity(steps), factors: Vec::with_capacity(rows * steps) }
    }

    pub(super) fn push(&mut self, pivot: usize, factors: &[E]) {
        self.pivots.push(pivot);
        self.factors.extend_from_slice(factors);
    }

    /// The pivot and factors of each step.
    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, &[E])> {
        self.pivots.iter().copied().zip(self.factors.chunks_exact(self.rows))
    }

    /// The `wanted` rows of the final basis.
    ///
    /// The steps are undone from the last to the first, keeping the coordinates of the wanted rows
    /// in the basis of the time. One row thus costs a fraction of what carrying them all would.
    pub(super) fn multiply_out<F: Field<Elem = E>>(
        &self,
        ring: &PolyRing<F>,
        wanted: Range<usize>,
    ) -> Result<Vec<Vec<Poly<E>>>, DecodeError> {
        let (field, width) = (ring.field(), wanted.len());
        let lengths = self.lengths();
        let terms = lengths.last().copied().unwrap_or(0) + 1;

        // Row j holds coordinate j of all wanted rows: the coefficients of x⁰, then of x¹, and so on.
        let mut table = Table::new(field.zero(), self.rows, terms.saturating_mul(width))?;
        for (i, j) in wanted.enumerate() {
            table.row_mut(j)[i] = field.one();
        }
        let stride = table.stride;
        let (coordinates, sum) = table.rows_and_spare();
        for ((pivot, factors), &length) in self.iter().rev().zip(&lengths) {
            let sum = &mut sum[..((length + 1) * width).next_multiple_of(line::<E>())];
            let old = &coordinates[pivot * stride..][..sum.len() - width];
            sum[..width].fill(field.zero());
            sum[width..].copy_from_slice(old);
            field.combine_rows(sum, factors, coordinates, stride);
            coordinates[pivot * stride..][..sum.len()].copy_from_slice(sum);
        }

        let entry = |i: usize, j: usize| {
            let powers = table.row(j)[..terms * width].chunks_exact(width);
            ring.poly(powers.map(|power| power[i]).collect())
        };
        Ok((0..width).map(|i| (0..self.rows).map(|j| entry(i, j)).collect()).collect())
    }

    /// A bound on the number of terms of any coordinate before each step is undone. It grows only
    /// when a pivot recurs.
    fn lengths(&self) -> Vec<usize> {
        let mut terms = vec![1; self.rows];
        let mut longest = 1;
        let undo = |&pivot: &usize| {
            let before = longest;
            longest = longest.max(terms[pivot] + 1);
            terms[pivot] = longest;
            before
        };
        self.pivots.iter().rev().map(undo).collect()
    }
}
