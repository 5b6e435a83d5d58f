//! The generators of Table 1 in Olshevsky and Shokrollahi.

use alloc::vec;
use alloc::vec::Vec;

use gf_core::Field;
use polyarith::PolyRing;

use super::Generator;
use crate::krylov::{KrylovBlock, shift_generator};
use crate::side::unit_vector;
use crate::{Cauchy, Circulant, Displacement, Hankel, Structured, Toeplitz, Vandermonde};

impl<F: Field> From<&Toeplitz<F>> for Generator<F> {
    /// Rank 2 in the class [`Displacement::toeplitz_like`].
    fn from(matrix: &Toeplitz<F>) -> Self {
        constant_diagonals(matrix.ring(), matrix, |i, j| matrix.entry(i, j))
    }
}

impl<F: Field> From<&Circulant<F>> for Generator<F> {
    /// Rank 2 in the class [`Displacement::toeplitz_like`].
    fn from(matrix: &Circulant<F>) -> Self {
        constant_diagonals(matrix.ring(), matrix, |i, j| matrix.entry(i, j))
    }
}

impl<F: Field> From<&Hankel<F>> for Generator<F> {
    /// Rank 2 in the class [`Displacement::hankel_like`].
    fn from(matrix: &Hankel<F>) -> Self {
        // Reversing the columns gives a Toeplitz matrix, and turns one shift into the other.
        let last = matrix.columns() - 1;
        let mut generator =
            constant_diagonals(matrix.ring(), matrix, |i, j| matrix.entry(i, last - j));
        generator.columns.operator = generator.columns.operator.transpose();
        generator.columns.factor.iter_mut().for_each(|vector| vector.reverse());
        generator
    }
}

impl<F: Field> From<&Vandermonde<F>> for Generator<F> {
    /// Rank 1 in the class [`Displacement::vandermonde_like`], or 2 if a node is zero.
    fn from(matrix: &Vandermonde<F>) -> Self {
        let start = vec![matrix.field().one(); matrix.rows()];
        shift_generator(
            matrix.ring(),
            matrix.nodes(),
            &[KrylovBlock { start, width: matrix.columns() }],
        )
    }
}

impl<F: Field> From<&Cauchy<F>> for Generator<F> {
    /// Rank 1 in the class [`Displacement::cauchy_like`].
    fn from(matrix: &Cauchy<F>) -> Self {
        let ones = |count| vec![vec![matrix.field().one(); count]];
        let class = Displacement::cauchy_like(matrix.row_nodes(), matrix.column_nodes());
        Self::from_factors(matrix.ring(), class, ones(matrix.rows()), ones(matrix.columns()))
    }
}

/// Shifting down and shifting left agree on a Toeplitz matrix, except in the first row and the
/// last column.
fn constant_diagonals<F: Field>(
    ring: &PolyRing<F>,
    shape: &dyn Structured<F>,
    entry: impl Fn(usize, usize) -> F::Elem,
) -> Generator<F> {
    let (field, rows, columns) = (ring.field(), shape.rows(), shape.columns());
    let displaced = |i: usize, j: usize| {
        let shifted_left = if j + 1 < columns { entry(i, j + 1) } else { field.zero() };
        field.sub(entry((i + rows - 1) % rows, j), shifted_left)
    };
    let first_row = (0..columns).map(|j| displaced(0, j)).collect();
    let mut last_column: Vec<_> = (0..rows).map(|i| displaced(i, columns - 1)).collect();
    last_column[0] = field.zero();
    Generator::from_factors(
        ring,
        Displacement::toeplitz_like(field, rows, columns),
        vec![unit_vector(field, rows, 0), last_column],
        vec![first_row, unit_vector(field, columns, columns - 1)],
    )
}
