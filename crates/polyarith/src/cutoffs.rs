//! Every size at which the crate changes algorithms.

use gf_core::Field;

/// The sizes at which a [`PolyRing`](crate::PolyRing) changes algorithms.
///
/// The defaults come from `cargo bench --bench cutoffs`. They affect time alone, never a result.
/// Change them to tune for another machine, to count operations, or to test one algorithm: 0 asks
/// for it wherever it applies, and `usize::MAX` turns it off.
///
/// ```
/// use polyarith::{PolyRing, gf_core::BabyBear};
///
/// let ring = PolyRing::new(BabyBear);
/// let mut cutoffs = ring.cutoffs();
/// cutoffs.karatsuba = 2;
/// assert_eq!(*ring.with_cutoffs(cutoffs).mul(&[1, 2], &[3, 4]), [3, 10, 8]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cutoffs {
    /// The length of both factors from which Karatsuba's product beats the schoolbook's.
    pub karatsuba: usize,
    /// The length of both factors from which the field's transform wins: its NTT, or its additive
    /// FFT. Other shapes, and products that share transforms, follow by a cost model.
    pub transform: usize,
    /// The same for NTTs modulo several primes, in a prime field that lacks roots of unity.
    pub multi_prime: usize,
    /// The length of both factors from which Schönhage's product wins, where no transform fits.
    pub schonhage: usize,
    /// The length of quotient and divisor from which Newton's iteration beats long division.
    pub newton: usize,
    /// The drop in degree from which the half-GCD recursion beats Euclid's algorithm.
    pub half_gcd: usize,
    /// The most points in a leaf of a subproduct tree.
    pub tree_leaf: usize,
    /// The number of points and of coefficients from which a tree beats Horner's rule.
    pub tree_evaluation: usize,
    /// The length from which a Taylor shift by products beats Horner's rule.
    pub taylor_shift: usize,
    /// The field order from which equal-degree splitting beats evaluation at every element.
    pub root_splitting: usize,
}

impl Cutoffs {
    pub(crate) fn for_field<F: Field>(_field: &F) -> Self {
        let scale = match size_of::<F::Elem>() {
            1 => 64,
            2 => 16,
            4 => 4,
            _ => 1,
        };
        Self {
            karatsuba: 24 * scale,
            transform: 32 * scale,
            multi_prime: 64 * scale,
            schonhage: 512 * scale,
            newton: 64 * scale,
            half_gcd: 64 * scale,
            tree_leaf: 8 * scale.min(8),
            tree_evaluation: 64 * scale,
            taylor_shift: 32 * scale,
            root_splitting: 256 * scale,
        }
    }
}

/// Fewer terms of a series inverse come from the recurrence. Newton's iteration on schoolbook
/// products does no more arithmetic, so this only has to outweigh the overhead of a step.
pub(crate) const RECURRENCE_TERMS: usize = 16;

/// Horner's rule keeps a table of up to this many powers of [`HORNER_POINTS`] points, which fits
/// the first-level cache.
pub(crate) const POWER_ROWS: usize = 16;

/// The number of points that Horner's rule works on at once.
pub(crate) const HORNER_POINTS: usize = 256;

/// The number of leaves of a subproduct tree that are worked on at once, one in each vector lane.
pub(crate) const LEAF_LANES: usize = 128;

/// A factor of up to this many terms is applied term by term: that beats setting up anything else.
pub(crate) const AXPY_TERMS: usize = 4;

/// The number of outputs that a schoolbook product sums at once: a few vectors in the fields with
/// vector kernels, and a single dot product in the others.
pub(crate) const fn schoolbook_block<E>() -> usize {
    match size_of::<E>() {
        size @ (1 | 2 | 4) => 256 / size,
        _ => 1,
    }
}

/// Schönhage's product needs this length to recurse on shorter factors, whatever the cut-off.
pub(crate) const SCHONHAGE_MIN: usize = 32;

/// A long factor is cut into pieces for transforms of this many times the short factor's length,
/// and of at least [`PIECE_MIN_TRANSFORM`] points.
pub(crate) const PIECE_RATIO: usize = 4;

/// Smaller transforms than this cost more for each point, in calls and allocations.
pub(crate) const PIECE_MIN_TRANSFORM: usize = 1024;

/// An NTT is truncated to a multiple of its size over this number, and of [`TRUNCATION_MIN_STEP`].
pub(crate) const TRUNCATION_STEPS: usize = 16;

/// Truncating in finer steps than this would leave vectors part empty.
pub(crate) const TRUNCATION_MIN_STEP: usize = 64;

/// In the cost model, what copying and scaling add to a transform, in levels of butterflies.
pub(crate) const TRANSFORM_EXTRA_LEVELS: u32 = 3;

/// In the cost model, the price of a pointwise product, in levels of butterflies.
pub(crate) const POINTWISE_LEVELS: u32 = 3;
