//! Every size at which the crate changes algorithms.

use core::ops::Range;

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
    /// The length of both factors from which NTTs modulo several other primes win, in a prime field
    /// that lacks roots of unity.
    pub multi_prime: usize,
    /// The length of both factors from which Schönhage's product wins, where no transform fits.
    pub schonhage: usize,
    /// The length of quotient and divisor from which Newton's iteration beats long division.
    pub newton: usize,
    /// How far the degree of the remainders must fall for the half-GCD recursion to beat Euclid's
    /// algorithm.
    pub half_gcd: usize,
    /// The number of points under a node of a subproduct tree from which its product takes a
    /// transform in place of the schoolbook's method.
    pub tree_transform: usize,
    /// The number of points and of coefficients from which a tree beats Horner's rule.
    pub tree_evaluation: usize,
    /// The length from which a Taylor shift by products beats Horner's rule.
    pub taylor_shift: usize,
    /// The field order from which equal-degree splitting beats evaluation at every element.
    pub root_splitting: usize,
}

impl Cutoffs {
    pub(crate) fn for_field<F: Field>(field: &F) -> Self {
        let has_ntt = field.two_adicity() >= AMPLE_TWO_ADICITY;
        let prime = field.order_u64().filter(|_| F::KIND.may_use_integers() && field.degree() == 1);
        let is_binary = field.characteristic_u64() == Some(2);
        match (vector_element_size(field), prime) {
            (Some(1), _) => BYTES,
            (Some(2), _) => DOUBLE_BYTES,
            (Some(_), None) if is_binary => WIDE_BINARY_FIELDS,
            (Some(4), Some(_)) if has_ntt => SMALL_NTT_PRIMES,
            (Some(4), Some(..0x1_0000)) => TINY_PRIMES,
            (Some(4), Some(_)) => SMALL_PRIMES,
            (_, Some(_)) if has_ntt => WORD_NTT_PRIMES,
            (_, Some(_)) => WORD_PRIMES,
            (Some(_), None) if has_ntt && field.degree() == 1 => LARGE_NTT_PRIMES,
            (Some(_), None) if has_ntt => BINOMIAL_EXTENSIONS,
            (_, None) if has_ntt || is_binary => OTHER_FIELDS,
            (_, None) => FIELDS_WITHOUT_TRANSFORM,
        }
    }
}

/// With roots of unity of order 2 to this power, a field's own NTT serves near every cut-off.
const AMPLE_TWO_ADICITY: u32 = 12;

/// GF(2ᵐ) in one byte.
const BYTES: Cutoffs = Cutoffs {
    karatsuba: 384,
    transform: 1024,
    multi_prime: usize::MAX,
    schonhage: 16384,
    newton: 128,
    half_gcd: 3072,
    tree_transform: 32,
    tree_evaluation: 12288,
    taylor_shift: usize::MAX,
    root_splitting: 1024,
};

/// GF(2ᵐ) in two bytes.
const DOUBLE_BYTES: Cutoffs = Cutoffs { transform: 768, ..BYTES };

/// Primes below 2³¹ with an NTT.
const SMALL_NTT_PRIMES: Cutoffs = Cutoffs {
    karatsuba: 384,
    transform: 64,
    multi_prime: 384,
    schonhage: 4096,
    newton: 128,
    half_gcd: 512,
    tree_transform: 4,
    tree_evaluation: 1024,
    taylor_shift: 128,
    root_splitting: 1024,
};

/// Primes below 2¹⁶ without one, which need one or two other primes.
const TINY_PRIMES: Cutoffs = Cutoffs {
    multi_prime: 192,
    half_gcd: 768,
    tree_transform: 16,
    tree_evaluation: 2048,
    taylor_shift: 1024,
    ..SMALL_NTT_PRIMES
};

/// The other primes below 2³¹, which need up to three.
const SMALL_PRIMES: Cutoffs = Cutoffs {
    multi_prime: 512,
    half_gcd: 3072,
    tree_transform: 64,
    tree_evaluation: 3072,
    ..SMALL_NTT_PRIMES
};

/// Primes in a 64-bit word, with an NTT.
const WORD_NTT_PRIMES: Cutoffs = Cutoffs {
    karatsuba: 192,
    transform: 48,
    multi_prime: 128,
    schonhage: 4096,
    newton: 128,
    half_gcd: 384,
    tree_transform: 8,
    tree_evaluation: 768,
    taylor_shift: 128,
    root_splitting: 2048,
};

/// Primes in a 64-bit word, without one.
const WORD_PRIMES: Cutoffs =
    Cutoffs { newton: 256, half_gcd: 1024, tree_evaluation: 1024, ..WORD_NTT_PRIMES };

/// GF(2ᵐ) by carry-less products.
const WIDE_BINARY_FIELDS: Cutoffs = Cutoffs {
    karatsuba: 96,
    transform: 192,
    newton: 512,
    half_gcd: 1024,
    tree_evaluation: 3072,
    ..BYTES
};

/// Primes of up to 256 bits that have vector kernels and an NTT.
const LARGE_NTT_PRIMES: Cutoffs = Cutoffs {
    karatsuba: 96,
    transform: 128,
    tree_transform: 8,
    tree_evaluation: 512,
    ..OTHER_FIELDS
};

/// Extensions that have both.
const BINOMIAL_EXTENSIONS: Cutoffs = Cutoffs {
    karatsuba: 192,
    transform: 12,
    half_gcd: 128,
    tree_transform: 4,
    tree_evaluation: 192,
    ..OTHER_FIELDS
};

/// The other large primes, prime powers and extensions that have a transform.
const OTHER_FIELDS: Cutoffs = Cutoffs {
    karatsuba: 8,
    transform: 64,
    multi_prime: usize::MAX,
    schonhage: 4096,
    newton: 64,
    half_gcd: 256,
    tree_transform: 16,
    tree_evaluation: 128,
    taylor_shift: 96,
    root_splitting: 256,
};

/// The fields that only have Schönhage's product. Their crossovers for `half_gcd` and
/// `tree_evaluation` lie past the sizes that the report tries, and are estimates.
const FIELDS_WITHOUT_TRANSFORM: Cutoffs = Cutoffs {
    karatsuba: 24,
    newton: 6144,
    half_gcd: 16384,
    tree_transform: 64,
    tree_evaluation: 16384,
    taylor_shift: 8192,
    ..OTHER_FIELDS
};

/// Fewer terms of a series inverse come from the recurrence. Newton's iteration on schoolbook
/// products does no more arithmetic, so this only has to outweigh the overhead of a step.
pub(crate) const RECURRENCE_TERMS: usize = 16;

/// Horner's rule keeps a table of up to this many powers of [`HORNER_POINTS`] points, which fits
/// the first-level cache.
pub(crate) const POWER_ROWS: usize = 16;

/// The number of points that Horner's rule works on at once.
pub(crate) const HORNER_POINTS: usize = 256;

/// The same for its transpose, where each dot product ends in a sum across the vector.
pub(crate) const DOT_POINTS: usize = 1024;

/// Power sums switch to the tree sooner than evaluation does, since their direct method is slower
/// and their walk through the tree is faster. They switch at [`Cutoffs::tree_evaluation`] divided
/// by this number, or at [`POWER_SUM_TERMS`] if that is less.
pub(crate) const POWER_SUM_RATIO: usize = 4;

/// See [`POWER_SUM_RATIO`].
pub(crate) const POWER_SUM_TERMS: usize = 512;

/// Residues take up to ten times the room of coefficients. From this many points on, a tree that is
/// used once computes them again, which is faster than paging in that much fresh memory.
pub(crate) const LEAN_TREE_POINTS: usize = 1 << 15;

/// The sizes of tree buffers that a ring keeps for reuse. The end also bounds their total.
pub(crate) const SPARE_BYTES: Range<usize> = 1 << 18..1 << 26;

/// The largest field that is evaluated whole. It needs a table of four bytes for each element.
pub(crate) const WHOLE_FIELD_ORDER: u64 = 1 << 20;

/// The lower levels of a subproduct tree work on up to this many bytes of subtrees at once, one
/// subtree in each lane, and on at least [`TREE_MIN_LANES`].
pub(crate) const TREE_LANE_BYTES: usize = 256;

/// Even without vector kernels, lanes spread the cost of a call.
pub(crate) const TREE_MIN_LANES: usize = 32;

/// A child this many times shorter than its sibling does not pay for a shared transform.
pub(crate) const LOPSIDED_BRANCH: usize = 8;

/// A matrix product packs its rows while that wastes at most this many blocks of
/// [`schoolbook_block`] for each pair of entries.
pub(crate) const PACKED_TERMS: usize = 64;

/// A factor of up to this many terms is applied term by term: that beats setting up anything else.
pub(crate) const AXPY_TERMS: usize = 4;

/// The number of outputs that a schoolbook product sums at once: a few vectors in the fields with
/// vector kernels, and a single dot product in the others.
pub(crate) fn schoolbook_block(field: &impl Field) -> usize {
    match vector_element_size(field) {
        Some(1 | 2) => 128,
        Some(size) => (256 / size).max(8),
        None => 1,
    }
}

/// The shortest block of coefficients that the additive FFT works on.
pub(crate) fn additive_block(field: &impl Field) -> usize {
    match vector_element_size(field) {
        Some(1 | 2) => 64,
        Some(_) => 8,
        None => 1,
    }
}

/// In the cost model, the price of an additive FFT on blocks relative to one on single elements.
pub(crate) const BLOCK_TRANSFORM_SHARE: f64 = 0.4;

/// The bytes in an element, if the field has vector kernels.
fn vector_element_size<F: Field>(field: &F) -> Option<usize> {
    field.has_vector_kernels().then_some(size_of::<F::Elem>())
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

/// From a buffer of this many elements on, an NTT of a half-full one runs as two of half the size.
pub(crate) const HALVED_TRANSFORM: usize = 2048;
