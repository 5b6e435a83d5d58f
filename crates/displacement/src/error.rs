//! The error type of generators and solvers.

use gf_core::{Field, FieldError};
use polyarith::PolyError;

use crate::StructureError;

/// Why a generator could not be built, or a system not solved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MatrixError {
    /// An argument does not have the size that the others imply.
    #[error("{what} is {found}, but must be {expected}")]
    Shape {
        /// The size in question.
        what: &'static str,
        /// The size that would fit.
        expected: usize,
        /// The size given.
        found: usize,
    },
    /// The two operators have an eigenvalue in common, so many matrices have the same generator.
    #[error("the operators share an eigenvalue, so the generator does not determine a matrix")]
    Undetermined,
    /// The algorithm does not apply to this pair of operators.
    #[error("unsupported operators: {needed}")]
    UnsupportedOperators {
        /// What the algorithm needs.
        needed: &'static str,
    },
    /// The right-hand side is outside the span of the columns.
    #[error("the system has no solution")]
    Inconsistent,
    /// The triangular factors would not fit in memory.
    #[error("the factors of a {rows}×{columns} matrix do not fit in memory")]
    TooLarge {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        columns: usize,
    },
    /// A value is outside the field, or a large enough extension field cannot be built.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// Polynomial arithmetic failed.
    #[error(transparent)]
    Poly(#[from] PolyError),
    /// A matrix is malformed, or not square where it must be.
    #[error(transparent)]
    Structure(#[from] StructureError),
}

impl MatrixError {
    pub(crate) fn check_size(
        what: &'static str,
        expected: usize,
        found: usize,
    ) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::Shape { what, expected, found }) }
    }

    pub(crate) fn check_right_side<F: Field>(
        field: &F,
        rows: usize,
        right_side: &[F::Elem],
    ) -> Result<(), Self> {
        Self::check_size("the length of the right-hand side", rows, right_side.len())?;
        Ok(field.check(right_side)?)
    }
}
