//! Why soft input is refused.

use gf_core::FieldError;

use crate::DecodeError;

/// Why soft input is refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SoftError {
    /// A symbol lies outside the field.
    #[error("a symbol given for position {position} is not an element of the field")]
    NotAnElement {
        /// The position in the word.
        position: usize,
    },
    /// One position lists a symbol twice.
    #[error("position {position} lists a symbol twice")]
    RepeatedSymbol {
        /// The position in the word.
        position: usize,
    },
    /// A probability is NaN, negative or above 1.
    #[error("{value} at position {position} is not a probability between 0 and 1")]
    NotAProbability {
        /// The position in the word.
        position: usize,
        /// The value given.
        value: f64,
    },
    /// The probabilities of one position add up to more than 1.
    #[error("the probabilities at position {position} add up to {sum}, which is more than 1")]
    ProbabilitySum {
        /// The position in the word.
        position: usize,
        /// Their sum.
        sum: f64,
    },
    /// A flat list of probabilities ends in the middle of a position.
    #[error("{len} probabilities do not divide into positions of {per_position} each")]
    PartialPosition {
        /// The number of probabilities given.
        len: usize,
        /// The number that one position takes.
        per_position: u64,
    },
    /// Bit probabilities were given for a field whose symbols are not strings of bits.
    #[error("bit probabilities need a field GF(2^m) with m at most 63")]
    NotBinary,
    /// The input has another length than the code.
    #[error("the input has {found} positions, but the code has length {expected}")]
    WrongLength {
        /// The code's length.
        expected: usize,
        /// The number of positions given.
        found: usize,
    },
    /// No multiplicity recovers every codeword of so small an agreement.
    #[error("agreement {agreement} is past the Johnson bound; the least possible is {least}")]
    BeyondJohnsonBound {
        /// The agreement asked for.
        agreement: usize,
        /// The least agreement that these candidate sets allow.
        least: usize,
    },
    /// More constraints were asked for than any interpolation can take.
    #[error("{constraints} constraints were asked for, and the limit is {limit}")]
    TooManyConstraints {
        /// The number asked for.
        constraints: usize,
        /// The most that can be assigned.
        limit: usize,
    },
    /// The multiplicities take more work than the budget allows.
    #[error("the estimated work, {estimate}, exceeds the budget of {budget}")]
    OverBudget {
        /// The estimated work.
        estimate: u64,
        /// The decoder's budget.
        budget: u64,
    },
    /// List recovery to this agreement takes more work than the budget allows.
    #[error(
        "the estimated work, {estimate}, exceeds the budget of {budget}; \
         the least agreement that fits is {least}"
    )]
    RecoveryOverBudget {
        /// The estimated work.
        estimate: u64,
        /// The decoder's budget.
        budget: u64,
        /// The least agreement within the budget; n + 1 if there is none.
        least: usize,
    },
    /// The field refused an operation.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// Interpolation or root finding refused the problem.
    #[error(transparent)]
    Decode(#[from] DecodeError),
}
