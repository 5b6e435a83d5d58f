//! Why a code cannot be built, or a word cannot be encoded or decoded.

use displacement::StructureError;
use gf_core::FieldError;
use polyarith::PolyError;

/// An error from a code of this module.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SchemeError {
    /// The code would have no data or no redundancy.
    #[error("a code needs 1 ≤ k < n, but k = {dimension} and n = {length}")]
    Shape {
        /// The dimension k.
        dimension: usize,
        /// The length n.
        length: usize,
    },
    /// The code, or the dense generator matrix of the generic scheme, is too large.
    #[error("{size} elements are above the limit of {limit}")]
    TooLarge {
        /// The number of elements needed.
        size: usize,
        /// The most allowed.
        limit: usize,
    },
    /// The size of a block or a cell is not a power of two.
    #[error("the size of a block or cell must be a power of two, not {size}")]
    NotPowerOfTwo {
        /// The size asked for.
        size: usize,
    },
    /// Assumption 2.1 of Pan 2003 fails.
    #[error("these nodes need a root of unity of order {order}, which the field does not have")]
    NoRootOfUnity {
        /// The order needed.
        order: usize,
    },
    /// Assumption 2.2 of Pan 2003 fails, or its counterpart for several blocks.
    #[error(
        "these nodes need {cosets} cosets of the {size} roots of unity, and the field has fewer"
    )]
    TooFewCosets {
        /// The number of cosets needed.
        cosets: usize,
        /// The size of each.
        size: usize,
    },
    /// No element has as many different powers as the code has nodes.
    #[error(
        "geometric nodes need an element with {length} different powers, and the field has none"
    )]
    TooFewPowers {
        /// The length of the code.
        length: usize,
    },
    /// An arithmetic progression would repeat.
    #[error(
        "Hankel nodes need characteristic at least {length}, and the field's is {characteristic}"
    )]
    SmallCharacteristic {
        /// The field's characteristic.
        characteristic: u64,
        /// The length of the code.
        length: usize,
    },
    /// The code is longer than the field is large.
    #[error("a code of length {length} needs as many elements, and the field has {order}")]
    TooFewElements {
        /// The number of elements of the field.
        order: u64,
        /// The length of the code.
        length: usize,
    },
    /// A message or a word has the wrong length, or its rows are empty.
    #[error("expected {rows} non-empty rows of {width} elements, found {found} elements")]
    Length {
        /// The length of the slice.
        found: usize,
        /// The number of rows expected.
        rows: usize,
        /// The length of a row.
        width: usize,
    },
    /// Too much is lost.
    #[error("{received} positions were received, and {needed} are needed")]
    TooFewReceived {
        /// The number of positions that are not lost.
        received: usize,
        /// The dimension of the code.
        needed: usize,
    },
    /// A lost position is not in the code.
    #[error("lost position {index} is out of range for length {length}")]
    IndexOutOfRange {
        /// The position.
        index: usize,
        /// The length of the code.
        length: usize,
    },
    /// A lost position is listed twice.
    #[error("lost position {index} is repeated")]
    RepeatedIndex {
        /// The position.
        index: usize,
    },
    /// The received cells are not all from one codeword.
    #[error("cell {cell} contradicts the cells before it, so one of them is corrupt")]
    Inconsistent {
        /// The first cell that disagrees with those that were decoded.
        cell: usize,
    },
    /// A value is outside the field.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// A transform failed.
    #[error(transparent)]
    Poly(#[from] PolyError),
    /// The scheme assumes a structure that the code's nodes do not have.
    #[error(transparent)]
    Structure(#[from] StructureError),
}
