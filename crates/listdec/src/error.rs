//! The errors of building a code and of decoding.

use displacement::MatrixError;
use gf_core::FieldError;
use polyarith::PolyError;

use crate::Method;

/// Why a code could not be built, or a message encoded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CodeError {
    /// A point, multiplier or message symbol is not in the field.
    #[error(transparent)]
    Field(#[from] FieldError),

    /// Polynomial arithmetic failed.
    #[error(transparent)]
    Poly(#[from] PolyError),

    /// The dimension is zero or exceeds the length.
    #[error("the dimension k = {k} must be between 1 and the length n = {n}")]
    Dimension {
        /// The dimension.
        k: usize,
        /// The length.
        n: usize,
    },

    /// The code is longer than its field or this crate allows.
    #[error("the length n = {n} exceeds the longest possible, {longest}")]
    TooLong {
        /// The length asked for.
        n: usize,
        /// The longest possible.
        longest: usize,
    },

    /// Two evaluation points are equal.
    #[error("the points at positions {first} and {second} are equal")]
    RepeatedPoint {
        /// The first position.
        first: usize,
        /// The position that repeats it.
        second: usize,
    },

    /// There is not one multiplier for each point.
    #[error("{found} multipliers were given for {expected} points")]
    MultiplierCount {
        /// The number of points.
        expected: usize,
        /// The number of multipliers.
        found: usize,
    },

    /// A column multiplier is zero.
    #[error("the multiplier at position {position} is zero")]
    ZeroMultiplier {
        /// Its position.
        position: usize,
    },

    /// A cyclic code was asked for over a field of 2⁶⁴ elements or more.
    #[error("cyclic codes need a field of fewer than 2^64 elements")]
    FieldTooLarge,

    /// The dual basis was asked for outside the CCSDS field.
    #[error("the dual basis is defined only for GF(2^8) with modulus 0x187")]
    DualBasisField,

    /// A position to puncture is repeated, past the end, or holds data of a systematic code.
    #[error("position {position} cannot be punctured: it is repeated, past the end or holds data")]
    Puncture {
        /// The position.
        position: usize,
    },

    /// A curve's equation or field does not have the required form.
    #[error("invalid curve: {reason}")]
    InvalidCurve {
        /// The condition that fails.
        reason: &'static str,
    },

    /// A code on all points of a curve would be too long.
    #[error("the curve has too many points to use them all; choose at most {longest}")]
    CurveTooLarge {
        /// The longest possible code.
        longest: usize,
    },

    /// The search for points in a large field met a long run of x with none above them.
    #[error("the search for points on the curve gave up after finding {found}; supply the points")]
    SparsePoints {
        /// The number of points found.
        found: usize,
    },
    /// A point is outside the field, or does not satisfy the curve's equation.
    #[error("the point at position {position} is not on the curve")]
    NotOnCurve {
        /// Its position.
        position: usize,
    },

    /// With so high a pole order, two messages could have the same codeword.
    #[error("the pole order {pole_order} must be below the length n = {n}")]
    PoleOrder {
        /// The pole order.
        pole_order: usize,
        /// The length.
        n: usize,
    },

    /// A message does not have k symbols.
    #[error("the message has {found} symbols, but the code's dimension is {expected}")]
    MessageLength {
        /// The dimension.
        expected: usize,
        /// The length of the message.
        found: usize,
    },
}

/// Why a decoder could not be built, or refused a word.
///
/// A word with no codeword in range is not an error: its list is empty.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The code is invalid.
    #[error(transparent)]
    Code(#[from] CodeError),

    /// An input is not in the field, or the field lacks something that the method needs.
    #[error(transparent)]
    Field(#[from] FieldError),

    /// Polynomial arithmetic failed.
    #[error(transparent)]
    Poly(#[from] PolyError),

    /// A structured system could not be set up.
    #[error(transparent)]
    Matrix(#[from] MatrixError),

    /// The word does not have n symbols.
    #[error("the word has {found} symbols, but the code's length is {expected}")]
    WordLength {
        /// The length of the code.
        expected: usize,
        /// The length of the word.
        found: usize,
    },

    /// A received symbol is not an element of the field.
    #[error("the symbol at position {position} is outside the field")]
    SymbolOutsideField {
        /// Its position.
        position: usize,
    },

    /// An erased position is past the end of the word.
    #[error("erasure {position} is outside a word of {n} symbols")]
    ErasureOutOfRange {
        /// The position.
        position: usize,
        /// The length of the code.
        n: usize,
    },

    /// A position is erased twice.
    #[error("position {position} is erased twice")]
    RepeatedErasure {
        /// The position.
        position: usize,
    },

    /// Too few symbols are left to determine a codeword.
    #[error("{erasures} symbols are erased, but the code can bear at most {most}")]
    TooManyErasures {
        /// The number of erasures.
        erasures: usize,
        /// The most that the code can bear.
        most: usize,
    },

    /// No method can guarantee a complete list at this radius.
    #[error("radius {radius} is past the Johnson bound; the largest possible is {largest}")]
    BeyondJohnsonBound {
        /// The radius asked for.
        radius: usize,
        /// The largest possible radius.
        largest: usize,
    },

    /// The chosen method stops short of this radius, though others reach it.
    #[error("radius {radius} is out of reach of method {method}, whose largest is {largest}")]
    BeyondMethod {
        /// The method.
        method: Method,
        /// The radius asked for.
        radius: usize,
        /// The largest radius that the method reaches.
        largest: usize,
    },

    /// The decoder for codes on curves stops short of this radius.
    #[error("radius {radius} is out of reach for this code; the largest possible is {largest}")]
    BeyondCurveDecoder {
        /// The radius asked for.
        radius: usize,
        /// The largest radius that the decoder reaches.
        largest: usize,
    },

    /// Decoding one word would take more work than the budget allows.
    #[error(
        "the estimated work, {estimate}, exceeds the budget of {budget}; {}",
        Fitting(*largest_radius)
    )]
    OverBudget {
        /// The estimated work for one word, in the unit of [`DEFAULT_BUDGET`](crate::DEFAULT_BUDGET).
        estimate: u64,
        /// The budget.
        budget: u64,
        /// The largest radius that fits the budget, if any does.
        largest_radius: Option<usize>,
    },

    /// The problem needs more memory than any budget allows.
    #[error("the problem needs {elements} field elements of memory, and the limit is {limit}")]
    TooLarge {
        /// The number of elements needed.
        elements: u64,
        /// The most that may be allocated.
        limit: u64,
    },

    /// Only the zero polynomial meets the constraints within the degree bounds.
    #[error("no nonzero polynomial within the degree bounds passes through the points")]
    NoInterpolant,

    /// The sets of points of two ideals to be multiplied have an x in common.
    #[error("the two sets of points have a value of x in common")]
    SharedAbscissa,

    /// The method needs all points to have the same multiplicity.
    #[error("the multiplicity of point {position} differs from that of the first")]
    MixedMultiplicities {
        /// The first point that differs.
        position: usize,
    },

    /// Sudan's interpolation was given a point of multiplicity above one.
    #[error("point {position} has a multiplicity above one, which this method does not take")]
    MultiplePoint {
        /// Its position among the points.
        position: usize,
    },

    /// The roots of the zero polynomial were asked for.
    #[error("every polynomial is a root of the zero polynomial")]
    ZeroPolynomial,
}

struct Fitting(Option<usize>);

impl core::fmt::Display for Fitting {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self.0 {
            Some(radius) => write!(f, "the largest radius that fits is {radius}"),
            None => f.write_str("no radius fits"),
        }
    }
}
