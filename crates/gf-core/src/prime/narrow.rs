//! Vectors modulo an odd prime below 2⁵⁰. Four times such a prime still fits the 52 bits of IFMA or
//! of a double, so a butterfly can leave out most reductions (Harvey, *Faster arithmetic for
//! number-theoretic transforms*).

use core::arch::x86_64::__m512i;

use super::modulus64::Modulus;
use super::residues::Residues;
use crate::packed::{Factor, Packed, Sums, elementwise, four};
use crate::simd::Avx512Ifma;
use crate::simd::longs::{LIMB_BITS, LIMB_MASK, Longs};

/// The primes that this serves are below this.
pub(super) const LIMIT: u64 = 1 << (LIMB_BITS - 2);

/// A tight value is below 2p.
#[derive(Clone, Copy)]
pub(super) struct Narrow<S> {
    pub(super) simd: S,
    pub(super) modulus: Modulus,
}

impl<S: Longs> Packed for Narrow<S> {
    type Elem = u64;
    type Simd = S;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn add(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.finish(self.simd.add(a, b))
    }

    #[inline(always)]
    fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.add(self.simd.sub(a, b), self.simd.splat(self.modulus.p))
    }

    #[inline(always)]
    fn mul(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.finish(self.simd.mul_narrow(a, b, self.modulus.p))
    }

    /// ⌊c·2⁵² / p⌋. Without the remainder, the division is exact, and so a product by 1 / p.
    #[inline(always)]
    fn hint(self, c: u64) -> u64 {
        let remainder = self.modulus.residue(u128::from(c) << LIMB_BITS);
        (c << LIMB_BITS).wrapping_sub(remainder).wrapping_mul(self.modulus.inverse)
    }

    #[inline(always)]
    fn scale(self, x: S::Vector, c: Factor<S::Vector>) -> S::Vector {
        self.finish(self.simd.scale_narrow(x, c.value, c.hint, self.modulus.p))
    }
}

impl<S: Longs> Residues for Narrow<S> {
    const FUSED_LAYERS: u32 = if S::LANES == 8 { 3 } else { 2 };
    const NEEDS_FINISH: bool = true;

    #[inline(always)]
    fn are_elements<const N: usize>(self, vectors: [S::Vector; N]) -> bool {
        self.simd.all_below(vectors, self.modulus.p)
    }

    #[inline(always)]
    fn products(self, x: &[S::Vector; 4], w: &[Factor<S::Vector>; 4]) -> [S::Vector; 4] {
        four!(|i| self.simd.scale_narrow(x[i], w[i].value, w[i].hint, self.modulus.p))
    }

    #[inline(always)]
    fn sum(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.tighten(self.loose_sum(a, b))
    }

    #[inline(always)]
    fn difference(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.tighten(self.loose_difference(a, b))
    }

    #[inline(always)]
    fn loose_sum(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.add(a, b)
    }

    #[inline(always)]
    fn loose_difference(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.add(self.simd.sub(a, b), self.simd.splat(2 * self.modulus.p))
    }

    #[inline(always)]
    fn tighten(self, x: S::Vector) -> S::Vector {
        self.simd.reduce_once(x, self.simd.splat(2 * self.modulus.p))
    }

    #[inline(always)]
    fn finish(self, x: S::Vector) -> S::Vector {
        self.simd.reduce_once(x, self.simd.splat(self.modulus.p))
    }
}

impl Narrow<Avx512Ifma> {
    /// What the two limbs of a number are multiplied by when the number is multiplied by `c`.
    #[inline(always)]
    fn limb_factors(self, c: u64) -> [Factor<__m512i>; 2] {
        [self.factor(c), self.factor(self.modulus.residue(u128::from(c) << LIMB_BITS))]
    }

    /// (low + high·2⁵²)·c, where only 52 bits of each limb count. The two products share one
    /// reduction: each alone would leave less than 2p.
    #[inline(always)]
    fn scale_limbs(self, [low, high]: [__m512i; 2], [c, d]: [Factor<__m512i>; 2]) -> __m512i {
        let (simd, zeros) = (self.simd, self.zeros());
        let quotient =
            simd.add_high_product(simd.add_high_product(zeros, low, c.hint), high, d.hint);
        let product =
            simd.add_low_product(simd.add_low_product(zeros, low, c.value), high, d.value);
        let rest =
            simd.add_low_product(product, quotient, simd.words(self.modulus.p.wrapping_neg()));
        self.finish(self.tighten(simd.and(rest, simd.words(LIMB_MASK))))
    }

    /// Replaces any words by the residues of their products with `c`.
    #[inline]
    pub(super) fn scale_words(self, words: &mut [u64], c: u64) {
        self.enter(
            #[inline(always)]
            move || {
                let factors = self.limb_factors(c);
                elementwise::update(
                    self,
                    words,
                    [],
                    #[inline(always)]
                    |x, []| self.scale_limbs([x, self.simd.shift_right(x, LIMB_BITS)], factors),
                );
            },
        );
    }
}

/// A sum is the total of the products' low halves, and that of their high halves.
impl Sums for Narrow<Avx512Ifma> {
    type Sum = [__m512i; 2];

    // A high half is below 2⁴⁸, and their total must stay below 2⁵².
    const ROOM: usize = 15;

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.zeros(); 2]
    }

    #[inline(always)]
    fn accumulate(self, [low, high]: Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        [self.simd.add_low_product(low, a, b), self.simd.add_high_product(high, a, b)]
    }

    #[inline(always)]
    fn reduce(self, [low, high]: Self::Sum) -> __m512i {
        // IFMA ignores the bits of `low` that are carried.
        self.scale_limbs([low, self.simd.add(high, self.simd.carry(low))], self.limb_factors(1))
    }

    #[inline(always)]
    fn total(self, elements: &[u64]) -> u64 {
        self.modulus.total(elements)
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        [self.reduce(sum), self.zeros()]
    }
}
