//! Vectors modulo a prime that may fill all 64 bits.

use core::arch::x86_64::{__m256i, __m512i};

use super::modulus64::Modulus;
use super::narrow::Narrow;
use super::residues::Residues;
use crate::packed::{Factor, Packed, Sums};
use crate::simd::longs::{LIMB_BITS, LIMB_MASK, Longs};
use crate::simd::{Avx2Fma, Avx512Ifma};

/// φ² − φ + 1, where φ = 2³². Modulo this prime φ² = φ − 1 and φ³ = −1, so it reduces by shifts.
pub(super) const GOLDILOCKS: u64 = u64::MAX - PHI_MINUS_ONE + 1;
const PHI_MINUS_ONE: u64 = u32::MAX as u64;

/// Any odd prime. A constant's hint is its Montgomery form c·2⁶⁴ mod p.
#[derive(Clone, Copy)]
pub(super) struct Wide<S> {
    pub(super) simd: S,
    pub(super) modulus: Modulus,
}

/// s₀ + s₁·φ + high·φ². Only the low halves of `s0` and `s1` count.
#[derive(Clone, Copy)]
struct Product<V> {
    s0: V,
    s1: V,
    high: V,
}

/// An array as long as `$x`, whose entry `$i` is `$value`. A formula that is written in such steps
/// does each one for all entries before the next, so the CPU always has independent work.
macro_rules! each {
    ($x:ident, |$i:ident| $value:expr) => {{
        let mut values = $x;
        for ($i, value) in values.iter_mut().enumerate() {
            *value = $value;
        }
        values
    }};
}

/// A back end's best product by a constant.
pub(super) trait Scaling: Longs {
    fn prepare(wide: Wide<Self>, value: Self::Vector, hint: Self::Vector) -> Factor<Self::Vector>;

    fn scale<const N: usize>(
        wide: Wide<Self>,
        x: [Self::Vector; N],
        c: Factor<Self::Vector>,
    ) -> [Self::Vector; N];
}

/// Montgomery's product.
impl Scaling for Avx2Fma {
    #[inline(always)]
    fn prepare(_: Wide<Self>, value: __m256i, hint: __m256i) -> Factor<__m256i> {
        Factor { value, hint, second_hint: hint }
    }

    #[inline(always)]
    fn scale<const N: usize>(
        wide: Wide<Self>,
        x: [__m256i; N],
        c: Factor<__m256i>,
    ) -> [__m256i; N] {
        each!(x, |i| wide.montgomery(wide.product(x[i], c.hint)))
    }
}

/// Shoup's product, with the fraction c/p to two limbs. That gives x·c/p to 40 binary places, so
/// the quotient is right or one too small, and the places tell which.
impl Scaling for Avx512Ifma {
    #[inline(always)]
    fn prepare(
        Wide { simd, modulus }: Wide<Self>,
        value: __m512i,
        hint: __m512i,
    ) -> Factor<__m512i> {
        // The first 64 places are the exact quotient (c·2⁶⁴ − hint) / p. The next 40 are hint / p.
        let places = simd.mul_low(hint, simd.words(modulus.inverse.wrapping_neg()));
        let top_limb = simd.shift_right(simd.shift_left(hint, modulus.shift), 12);
        let reciprocal = simd.words(1 << 40 | modulus.reciprocal >> 24);
        let second_hint = simd.add_high_product(simd.shift_left(places, 40), top_limb, reciprocal);
        Factor { value, hint: simd.shift_right(places, 12), second_hint }
    }

    #[inline(always)]
    fn scale<const N: usize>(
        wide: Wide<Self>,
        x: [__m512i; N],
        c: Factor<__m512i>,
    ) -> [__m512i; N] {
        let (simd, p) = (wide.simd, wide.p());
        // In units of 2⁻⁴⁰, x·c/p + 1 is high·2⁵² + low, and at most 6 more.
        let top = each!(x, |i| simd.shift_right(x[i], 12));
        let low = each!(x, |i| simd.add_low_product(simd.words(1 << 40), top[i], c.hint));
        let low = each!(x, |i| simd.add_high_product(low[i], top[i], c.second_hint));
        let high = each!(x, |i| simd.add_high_product(simd.words(0), top[i], c.hint));
        let low = each!(x, |i| simd.add_high_product(low[i], simd.shift_left(x[i], 40), c.hint));
        let product = each!(x, |i| simd.mul_low(x[i], c.value));
        let quotient =
            each!(x, |i| simd.add(simd.shift_left(high[i], 12), simd.shift_right(low[i], 40)));
        let multiple = each!(x, |i| simd.mul_low(quotient[i], p));
        let rest = each!(x, |i| simd.sub(product[i], multiple[i]));
        // A negative rest wraps to a word above the places. Any other is tiny, and comes with places
        // that are nearly all ones.
        each!(x, |i| simd.add_if_below(rest[i], p, [simd.shift_left(low[i], 24), rest[i]]))
    }
}

impl<S: Scaling> Wide<S> {
    #[inline(always)]
    fn p(self) -> S::Vector {
        self.simd.splat(self.modulus.p)
    }

    /// Multiplies halves of 32 bits.
    #[inline(always)]
    fn product(self, a: S::Vector, b: S::Vector) -> Product<S::Vector> {
        let simd = self.simd;
        let (a_high, b_high) = (simd.high_half(a), simd.high_half(b));
        // A product of halves has room for two more halves, so no sum here overflows.
        let s0 = simd.mul_halves(a, b);
        let cross = simd.add(simd.mul_halves(a_high, b), simd.shift_right(s0, 32));
        let s1 = simd.add(simd.mul_halves(a, b_high), simd.and(cross, simd.splat(PHI_MINUS_ONE)));
        let carries = simd.add(simd.shift_right(cross, 32), simd.shift_right(s1, 32));
        Product { s0, s1, high: simd.add(simd.mul_halves(a_high, b_high), carries) }
    }

    /// The product divided by φ². Requires high < p.
    #[inline(always)]
    fn montgomery(self, Product { s0, s1, high }: Product<S::Vector>) -> S::Vector {
        let simd = self.simd;
        if self.modulus.p == GOLDILOCKS {
            // 1/φ = −(φ − 1) and 1/φ² = −φ.
            let rest = self.sub(high, simd.shift_left(s0, 32));
            return self.sub(rest, simd.mul_halves(s1, simd.splat(PHI_MINUS_ONE)));
        }
        let quotient = simd.mul_low(simd.join_halves(s0, s1), simd.splat(self.modulus.inverse));
        self.sub(high, self.product(quotient, self.p()).high)
    }

    /// low + high·φ² modulo Goldilocks, for any two words.
    #[inline(always)]
    fn reduce_goldilocks(self, low: S::Vector, high: S::Vector) -> S::Vector {
        let simd = self.simd;
        // Subtracting an element from any word leaves a word, and the last step makes it an element.
        let rest = self.sub(low, simd.shift_right(high, 32));
        let negated = simd.sub(self.p(), simd.mul_halves(high, simd.splat(PHI_MINUS_ONE)));
        self.sub(self.sub(rest, negated), self.p())
    }
}

impl<S: Scaling> Packed for Wide<S> {
    type Elem = u64;
    type Simd = S;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn add(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.sub(a, self.simd.sub(self.p(), b))
    }

    /// `b` may also be p.
    #[inline(always)]
    fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.add_if_below(self.simd.sub(a, b), self.p(), [a, b])
    }

    #[inline(always)]
    fn mul(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let product = self.product(a, b);
        if self.modulus.p == GOLDILOCKS {
            self.reduce_goldilocks(self.simd.join_halves(product.s0, product.s1), product.high)
        } else {
            self.scale(self.montgomery(product), self.factor(self.hint(1)))
        }
    }

    #[inline(always)]
    fn hint(self, c: u64) -> u64 {
        self.modulus.montgomery_form(c)
    }

    #[inline(always)]
    fn prepare(self, value: S::Vector, hint: S::Vector) -> Factor<S::Vector> {
        S::prepare(self, value, hint)
    }

    /// Takes any word x.
    #[inline(always)]
    fn scale(self, x: S::Vector, c: Factor<S::Vector>) -> S::Vector {
        S::scale(self, [x], c)[0]
    }
}

impl<S: Scaling> Residues for Wide<S> {
    // AVX2 has too few registers for eight products.
    const HAS_LONG_PRODUCTS: bool = S::LANES == 8;

    #[inline(always)]
    fn scale_all<const N: usize>(self, x: [S::Vector; N], c: Factor<S::Vector>) -> [S::Vector; N] {
        S::scale(self, x, c)
    }

    #[inline(always)]
    fn are_elements<const N: usize>(self, vectors: [S::Vector; N]) -> bool {
        self.simd.all_below(vectors, self.modulus.p)
    }
}

/// A sum has three limbs, of the weights 1, 2⁵² and 2¹⁰⁴.
impl Sums for Wide<Avx512Ifma> {
    type Sum = [__m512i; 3];

    // A product adds under 3·2⁵² to a limb, which must stay below 2⁶³.
    const ROOM: usize = 512;

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.zeros(); 3]
    }

    #[inline(always)]
    fn accumulate(self, [low, middle, high]: Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        let simd = self.simd;
        let (a_top, b_top) = (simd.shift_right(a, LIMB_BITS), simd.shift_right(b, LIMB_BITS));
        let middle = simd.add_low_product(simd.add_low_product(middle, a, b_top), a_top, b);
        let high = simd.add_high_product(simd.add_high_product(high, a, b_top), a_top, b);
        [
            simd.add_low_product(low, a, b),
            simd.add_high_product(middle, a, b),
            simd.add_low_product(high, a_top, b_top),
        ]
    }

    #[inline(always)]
    fn reduce(self, [low, middle, high]: Self::Sum) -> __m512i {
        let (simd, mask) = (self.simd, self.simd.words(LIMB_MASK));
        let middle = simd.add(middle, simd.carry(low));
        let high = simd.add(high, simd.carry(middle));
        // The same number in words of 64 bits.
        let first = simd.or(simd.and(low, mask), simd.shift_left(middle, 52));
        let second =
            simd.or(simd.shift_right(simd.and(middle, mask), 12), simd.shift_left(high, 40));
        let third = simd.shift_right(high, 24);
        if self.modulus.p == GOLDILOCKS {
            // φ⁴ = −φ.
            return self.sub(self.reduce_goldilocks(first, second), simd.shift_left(third, 32));
        }
        let (word, two_words) = (self.hint(1), self.hint(self.hint(1)));
        let lower =
            self.add(self.scale(first, self.factor(1)), self.scale(second, self.factor(word)));
        self.add(lower, self.scale(third, self.factor(two_words)))
    }

    #[inline(always)]
    fn total(self, elements: &[u64]) -> u64 {
        self.modulus.total(elements)
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        let (simd, reduced) = (self.simd, self.reduce(sum));
        [simd.and(reduced, simd.words(LIMB_MASK)), simd.shift_right(reduced, 52), self.zeros()]
    }
}

/// AVX2 has no cheap way to put off the reduction, so its sum is an element.
macro_rules! reduced_sums {
    ($packed:ty) => {
        impl Sums for $packed {
            type Sum = __m256i;
            const ROOM: usize = usize::MAX;

            #[inline(always)]
            fn empty_sum(self) -> __m256i {
                self.zeros()
            }

            #[inline(always)]
            fn accumulate(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
                self.add(sum, self.mul(a, b))
            }

            #[inline(always)]
            fn reduce(self, sum: __m256i) -> __m256i {
                sum
            }

            #[inline(always)]
            fn total(self, elements: &[u64]) -> u64 {
                self.modulus.total(elements)
            }

            #[inline(always)]
            fn fold(self, sum: __m256i) -> __m256i {
                sum
            }
        }
    };
}
reduced_sums!(Narrow<Avx2Fma>);
reduced_sums!(Wide<Avx2Fma>);
