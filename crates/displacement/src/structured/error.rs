//! Why a structured matrix cannot be built, multiplied or inverted.

use alloc::vec::Vec;

use gf_core::FieldError;
use polyarith::PolyError;

/// The largest dimension that a constructor accepts as a bare number.
const MAX_DIMENSION: usize = 1 << 24;

/// An error from a structured matrix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StructureError {
    /// A value is outside the field, or the field lacks a root of unity.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// A polynomial operation failed.
    #[error(transparent)]
    Poly(#[from] PolyError),
    /// A slice has the wrong length.
    #[error("expected {rows} rows of {width} elements, found {found} elements")]
    Length {
        /// The length of the slice.
        found: usize,
        /// The number of rows expected.
        rows: usize,
        /// The length of a row.
        width: usize,
    },
    /// The rows have no elements.
    #[error("a row needs at least one element")]
    ZeroWidth,
    /// The matrix would have no rows or no columns.
    #[error("a structured matrix needs at least one row and one column")]
    Empty,
    /// A dimension is beyond the limit.
    #[error("a dimension of {size} is above the limit of {limit}")]
    TooLarge {
        /// The dimension asked for.
        size: usize,
        /// The largest allowed.
        limit: usize,
    },
    /// Only a square matrix has an inverse.
    #[error("a {rows}×{columns} matrix is not square")]
    NotSquare {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        columns: usize,
    },
    /// The matrix has no inverse.
    #[error("the matrix is singular")]
    Singular,
    /// The given row and column disagree on the entry that they share.
    #[error("the row and the column disagree on their common entry")]
    CornerMismatch,
    /// The row and column nodes were made in different fields.
    #[error("the row nodes and the column nodes are of different fields")]
    DifferentFields,
    /// An entry of a Cauchy matrix would be 1/0.
    #[error("row node {row} equals column node {column}")]
    SharedNode {
        /// The position among the row nodes.
        row: usize,
        /// The position among the column nodes.
        column: usize,
    },
    /// A node occurs twice, so the matrix has no inverse.
    #[error("node {position} is repeated, so the matrix is singular")]
    RepeatedNode {
        /// The first position that holds it.
        position: usize,
    },
    /// A selection names a node that does not exist.
    #[error("index {index} is out of range for {count} nodes")]
    IndexOutOfRange {
        /// The index.
        index: usize,
        /// The number of nodes.
        count: usize,
    },
    /// A selection names a node twice.
    #[error("index {index} is repeated")]
    RepeatedIndex {
        /// The index.
        index: usize,
    },
    /// The ratio of a geometric progression, or the shift of a coset, is zero.
    #[error("the ratio of a progression and the shift of a coset must not be zero")]
    ZeroMultiplier,
    /// The size of a coset is not a power of two.
    #[error("the size of a coset must be a power of two, not {size}")]
    CosetSize {
        /// The size asked for.
        size: usize,
    },
    /// The method assumes roots of unity.
    #[error(
        "this method needs the row and column nodes on different cosets of one group of roots of unity"
    )]
    NeedsCosets,
    /// The method assumes a Hankel matrix.
    #[error(
        "this method needs the row and column nodes in arithmetic progressions with opposite steps"
    )]
    NeedsArithmeticNodes,
    /// The method assumes a scaled Toeplitz matrix.
    #[error("this method needs the row and column nodes in geometric progressions of one ratio")]
    NeedsGeometricNodes,
    /// The method assumes that a DFT or a generalized DFT evaluates at the nodes.
    #[error("a Fourier transform needs nodes that are roots of unity or a geometric progression")]
    NeedsTransform,
    /// The circulant formula would divide by zero for every choice of its factor μ.
    #[error("the circulant formula needs an element that is no node to the power {exponent}")]
    NoCirculantFactor {
        /// The size of the circulant.
        exponent: usize,
    },
}

impl StructureError {
    pub(super) fn check_length(found: usize, rows: usize, width: usize) -> Result<(), Self> {
        if rows.checked_mul(width) != Some(found) {
            return Err(Self::Length { found, rows, width });
        }
        Ok(())
    }

    /// Refuses a product that the allocator would abort on: a column times a row is far larger
    /// than either.
    pub(super) fn check_room<E>(rows: usize, width: usize) -> Result<(), Self> {
        let len = rows.saturating_mul(width);
        if len > MAX_DIMENSION && Vec::<E>::new().try_reserve_exact(len).is_err() {
            return Err(PolyError::TooLong { len }.into());
        }
        Ok(())
    }

    pub(crate) fn check_square(rows: usize, columns: usize) -> Result<usize, Self> {
        if rows != columns {
            return Err(Self::NotSquare { rows, columns });
        }
        Ok(rows)
    }

    pub(crate) fn check_dimension(size: usize) -> Result<(), Self> {
        match size {
            0 => Err(Self::Empty),
            1..=MAX_DIMENSION => Ok(()),
            _ => Err(Self::TooLarge { size, limit: MAX_DIMENSION }),
        }
    }
}
