//! Vandermonde matrices.

mod evaluator;
mod inverse;

use alloc::vec::Vec;

use gf_core::Field;
use polyarith::PolyRing;

use super::{Factored, Matrix, Nodes, Orientation, StructureError, Structured, check_operand};

pub(super) use evaluator::{Evaluator, evaluation_cost};
pub use inverse::VandermondeInverse;
pub(super) use inverse::{Interpolator, invert_at_nodes};

/// The matrix V = (xᵢʲ). V·c evaluates the polynomial c at the nodes, Vᵀ·v gives the power sums
/// Σ vᵢ·xᵢʲ, and V⁻¹ interpolates.
///
/// The product is as cheap as the [`Nodes`] allow: O(n log n) on roots of unity and geometric
/// progressions, and O(n log² n) on any others.
///
/// ```
/// use displacement::gf_core::Gf65537;
/// use displacement::polyarith::PolyRing;
/// use displacement::{Structured, Vandermonde, VandermondeInverse};
///
/// let matrix = Vandermonde::new(&PolyRing::new(Gf65537), &[1, 2, 3], 3)?;
/// let values = matrix.mul_vector(&[5, 0, 1])?;
/// assert_eq!(values, [6, 9, 14]);
/// assert_eq!(matrix.inverse(VandermondeInverse::Auto)?.mul_vector(&values)?, [5, 0, 1]);
/// # Ok::<(), displacement::StructureError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Vandermonde<F: Field> {
    nodes: Nodes<F>,
    columns: usize,
}

impl<F: Field> Vandermonde<F> {
    /// The matrix with a row for each node, holding its first `columns` powers.
    ///
    /// # Errors
    /// A dimension that is zero or above 2²⁴, or a value outside the field.
    pub fn new(
        ring: &PolyRing<F>,
        nodes: &[F::Elem],
        columns: usize,
    ) -> Result<Self, StructureError> {
        Self::on_nodes(Nodes::new(ring, nodes)?, columns)
    }

    /// The same on nodes whose structure is known.
    ///
    /// # Errors
    /// `columns` is zero or above 2²⁴.
    pub fn on_nodes(nodes: Nodes<F>, columns: usize) -> Result<Self, StructureError> {
        StructureError::check_dimension(columns)?;
        Ok(Self { nodes, columns })
    }

    /// The ring that does the arithmetic.
    pub fn ring(&self) -> &PolyRing<F> {
        self.nodes.ring()
    }

    /// The nodes xᵢ.
    pub fn nodes(&self) -> &[F::Elem] {
        self.nodes.points()
    }

    /// The matrix, prepared for many products by the [`Evaluation`](super::Evaluation) of its nodes.
    ///
    /// # Errors
    /// Only those that the polynomial arithmetic passes on.
    pub fn factor(&self) -> Result<Factored<F>, StructureError> {
        Evaluator::new(&self.nodes, self.columns)?.matrix(self.columns)
    }

    /// The inverse, by one of Pan's formulas. It takes a node polynomial and an evaluation to
    /// prepare, and a transposed evaluation and a polynomial product for each vector.
    ///
    /// # Errors
    /// [`StructureError::NotSquare`], [`StructureError::RepeatedNode`], or
    /// [`StructureError::NoCirculantFactor`] from the circulant formula.
    pub fn inverse(&self, formula: VandermondeInverse) -> Result<Factored<F>, StructureError> {
        let size = StructureError::check_square(self.rows(), self.columns)?;
        Interpolator::new(&self.nodes, size)?.inverse(formula)
    }
}

impl<F: Field> Structured<F> for Vandermonde<F> {
    fn field(&self) -> &F {
        self.nodes.field()
    }

    fn rows(&self) -> usize {
        self.nodes.len()
    }

    fn columns(&self) -> usize {
        self.columns
    }

    fn multiply(
        &self,
        orientation: Orientation,
        input: &[F::Elem],
        width: usize,
    ) -> Result<Vec<F::Elem>, StructureError> {
        check_operand(self, orientation, input, width)?;
        self.factor()?.run(orientation, input.into(), width)
    }

    fn to_dense(&self) -> Matrix<F::Elem> {
        evaluator::powers(self.field(), self.nodes(), self.columns)
    }
}
