//! The crate's error type.

use num_bigint::BigUint;

use crate::Tier;

/// Why a field could not be built, or an operation in it is undefined.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The characteristic is composite, or below 2.
    #[error("the characteristic {0} is not prime")]
    NotPrime(u64),
    /// The field does not fit the chosen type.
    #[error("the field is too large: this type serves orders up to 2^{max_bits}")]
    TooLarge {
        /// The base-2 logarithm of the type's limit.
        max_bits: u32,
    },
    /// The degree of the modulus is zero, or above what the type holds.
    #[error("the modulus has degree {degree}, but it must be between 1 and {max}")]
    UnsupportedDegree {
        /// The degree asked for.
        degree: usize,
        /// The largest degree that the type holds.
        max: usize,
    },
    /// The leading coefficient of the modulus is not 1.
    #[error("the modulus is not monic")]
    ModulusNotMonic,
    /// The modulus has a proper factor.
    #[error("the modulus is reducible, so it does not define a field")]
    ReducibleModulus,
    /// An integer is not the number of an element.
    #[error("{value} is not an element of a field of order {order}")]
    OutOfRange {
        /// The integer.
        value: BigUint,
        /// The order of the field.
        order: BigUint,
    },
    /// A slice holds a value that is not an element.
    #[error("the value at position {position} is not an element of the field")]
    NotAnElement {
        /// The first such position.
        position: usize,
    },
    /// A slice to be inverted holds a zero.
    #[error("the value at position {position} is zero, and has no inverse")]
    ZeroInverse {
        /// The first such position.
        position: usize,
    },
    /// The order asked for does not divide q − 1.
    #[error("the field has no root of unity of order {order}")]
    NoRootOfUnity {
        /// The order asked for.
        order: u64,
    },
    /// The field has fewer nonzero elements than were asked for.
    #[error("the field has fewer than {needed} nonzero elements")]
    TooFewElements {
        /// How many were asked for.
        needed: u64,
    },
    /// One field is not isomorphic to a subfield of the other.
    #[error("a field of order {extension} has no subfield of order {base}")]
    NotASubfield {
        /// The order of the field to embed.
        base: BigUint,
        /// The order of the field to embed it in.
        extension: BigUint,
    },
    /// The CPU lacks the instructions of a tier.
    #[error("this CPU does not have the {0} instructions")]
    TierUnavailable(Tier),
}
