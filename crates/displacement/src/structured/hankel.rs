//! Hankel and Toeplitz matrices, whose product is a middle product of polynomials.

use alloc::boxed::Box;
use alloc::vec::Vec;

use gf_core::Field;
use once_cell::race::OnceBox;
use polyarith::{Convolution, PolyRing};

use super::factored::{Factor, Operand, Output};
use super::{Factored, Matrix, Orientation, StructureError, Structured, check_operand, rows};

/// A matrix that is constant along each antidiagonal. Its product costs one middle product of
/// polynomials (Pan 2000, Lemma 2.5).
///
/// ```
/// use displacement::gf_core::Gf65537;
/// use displacement::polyarith::PolyRing;
/// use displacement::{Hankel, Structured};
///
/// let matrix = Hankel::new(&PolyRing::new(Gf65537), &[1, 2], &[2, 3, 4])?;
/// assert_eq!(matrix.to_dense().entries(), [1, 2, 3, 2, 3, 4]);
/// assert_eq!(matrix.mul_vector(&[1, 0, 1])?, [4, 6]);
/// # Ok::<(), displacement::StructureError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hankel<F: Field> {
    ring: PolyRing<F>,
    rows: usize,
    /// Entry (i, j) is `antidiagonals[i + j]`.
    antidiagonals: Vec<F::Elem>,
    /// The product and the transposed product, each prepared when it is first used.
    products: [OnceBox<Convolution<F>>; 2],
}

impl<F: Field> Hankel<F> {
    /// The matrix with this first column and last row.
    ///
    /// # Errors
    /// An empty slice, a value outside the field, or [`StructureError::CornerMismatch`] unless the
    /// row starts where the column ends.
    pub fn new(
        ring: &PolyRing<F>,
        first_column: &[F::Elem],
        last_row: &[F::Elem],
    ) -> Result<Self, StructureError> {
        check_borders(ring.field(), first_column, last_row, first_column.last())?;
        Ok(Self::from_sequence(ring, first_column.len(), [first_column, &last_row[1..]].concat()))
    }

    pub(super) fn from_sequence(
        ring: &PolyRing<F>,
        rows: usize,
        antidiagonals: Vec<F::Elem>,
    ) -> Self {
        Self { ring: ring.clone(), rows, antidiagonals, products: Default::default() }
    }

    /// The square matrix with this first column and zeros below the main antidiagonal: Pan's H(u).
    pub(super) fn triangular(ring: &PolyRing<F>, first_column: &[F::Elem]) -> Self {
        let mut antidiagonals = first_column.to_vec();
        antidiagonals.resize(2 * first_column.len() - 1, ring.field().zero());
        Self::from_sequence(ring, first_column.len(), antidiagonals)
    }

    /// The ring that does the arithmetic.
    pub fn ring(&self) -> &PolyRing<F> {
        &self.ring
    }

    /// The entry in row `i` and column `j`.
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn entry(&self, i: usize, j: usize) -> F::Elem {
        assert!(i < self.rows && j < self.columns(), "the entry is outside the matrix");
        self.antidiagonals[i + j]
    }

    pub(super) fn into_factored(self) -> Factored<F> {
        Factored::new(&self.field().clone(), self.rows, self.columns(), self)
    }

    /// The transpose has the same antidiagonals, so the operand's height tells which is meant.
    fn times_reversed(&self, reversed: &[F::Elem], width: usize) -> Output<F> {
        let height = reversed.len() / width;
        let product =
            self.products[usize::from(height != self.columns())].get_or_try_init(|| {
                let window = height - 1..self.antidiagonals.len();
                Convolution::new(&self.ring, &self.antidiagonals, height, window).map(Box::new)
            })?;
        Ok(product.apply_rows(reversed, width)?)
    }
}

impl<F: Field> Factor<F> for Hankel<F> {
    fn apply(&self, _: &F, _: Orientation, input: Operand<F>, width: usize) -> Output<F> {
        let mut input = input.into_owned();
        rows::reverse(&mut input, width);
        self.times_reversed(&input, width)
    }
}

impl<F: Field> Structured<F> for Hankel<F> {
    fn field(&self) -> &F {
        self.ring.field()
    }

    fn rows(&self) -> usize {
        self.rows
    }

    fn columns(&self) -> usize {
        self.antidiagonals.len() + 1 - self.rows
    }

    fn multiply(
        &self,
        orientation: Orientation,
        input: &[F::Elem],
        width: usize,
    ) -> Result<Vec<F::Elem>, StructureError> {
        check_operand(self, orientation, input, width)?;
        self.apply(self.field(), orientation, input.into(), width)
    }

    fn to_dense(&self) -> Matrix<F::Elem> {
        Matrix::from_fn(self.rows, self.columns(), |i, j| self.entry(i, j))
    }
}

/// A matrix that is constant along each diagonal. Its product costs one middle product of
/// polynomials. [`Structured`] has an example.
#[derive(Clone, Debug)]
pub struct Toeplitz<F: Field> {
    /// The same matrix with its columns in the opposite order.
    mirrored: Hankel<F>,
}

impl<F: Field> Toeplitz<F> {
    /// The matrix with this first column and first row.
    ///
    /// # Errors
    /// An empty slice, a value outside the field, or [`StructureError::CornerMismatch`] unless
    /// both start with the same element.
    pub fn new(
        ring: &PolyRing<F>,
        first_column: &[F::Elem],
        first_row: &[F::Elem],
    ) -> Result<Self, StructureError> {
        check_borders(ring.field(), first_column, first_row, first_column.first())?;
        let diagonals = first_row[1..].iter().rev().chain(first_column).copied().collect();
        Ok(Self::from_sequence(ring, first_column.len(), diagonals))
    }

    /// `diagonals` runs from the top right corner to the bottom left.
    pub(super) fn from_sequence(ring: &PolyRing<F>, rows: usize, diagonals: Vec<F::Elem>) -> Self {
        Self { mirrored: Hankel::from_sequence(ring, rows, diagonals) }
    }

    /// The ring that does the arithmetic.
    pub fn ring(&self) -> &PolyRing<F> {
        self.mirrored.ring()
    }

    /// The entry in row `i` and column `j`.
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn entry(&self, i: usize, j: usize) -> F::Elem {
        self.mirrored.entry(i, (self.columns() - 1).wrapping_sub(j))
    }

    pub(super) fn into_factored(self) -> Factored<F> {
        Factored::new(&self.field().clone(), self.rows(), self.columns(), self)
    }
}

impl<F: Field> Factor<F> for Toeplitz<F> {
    fn apply(
        &self,
        field: &F,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F> {
        if orientation == Orientation::Plain {
            return self.mirrored.times_reversed(&input, width);
        }
        let mut output = self.mirrored.apply(field, orientation, input, width)?;
        rows::reverse(&mut output, width);
        Ok(output)
    }
}

impl<F: Field> Structured<F> for Toeplitz<F> {
    fn field(&self) -> &F {
        self.mirrored.field()
    }

    fn rows(&self) -> usize {
        self.mirrored.rows()
    }

    fn columns(&self) -> usize {
        self.mirrored.columns()
    }

    fn multiply(
        &self,
        orientation: Orientation,
        input: &[F::Elem],
        width: usize,
    ) -> Result<Vec<F::Elem>, StructureError> {
        check_operand(self, orientation, input, width)?;
        self.apply(self.field(), orientation, input.into(), width)
    }

    fn to_dense(&self) -> Matrix<F::Elem> {
        Matrix::from_fn(self.rows(), self.columns(), |i, j| self.entry(i, j))
    }
}

/// Checks a column and a row that meet in the column's entry `corner`.
fn check_borders<F: Field>(
    field: &F,
    column: &[F::Elem],
    row: &[F::Elem],
    corner: Option<&F::Elem>,
) -> Result<(), StructureError> {
    for border in [column, row] {
        StructureError::check_dimension(border.len())?;
        field.check(border)?;
    }
    if corner != row.first() {
        return Err(StructureError::CornerMismatch);
    }
    Ok(())
}
