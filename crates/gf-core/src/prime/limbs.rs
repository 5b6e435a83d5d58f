//! Arithmetic on [`Limbs`] modulo a prime below 2²⁵⁶. Montgomery's reduction divides by 2²⁶⁰.
//!
//! A limb is a signed word, so carries can wait. In an element, and in the factors of a product, all
//! limbs are below 2⁵².

use core::arch::x86_64::__m512i;

use super::limb_vectors::{LimbVectors, Limbs, five, split};
use super::modulus256::{Modulus, Words};
use crate::packed::{Factor, Packed, Sums, four};
use crate::simd::longs::{LIMB_BITS, LIMB_MASK, Longs};
use crate::simd::{Avx512Ifma, Token};

/// An integer of ten limbs.
type Sum = [__m512i; 10];

/// What the vectors need to know of a prime.
#[derive(Clone, Copy)]
pub(super) struct LimbConstants {
    p: [u64; 5],
    /// 2⁵²⁰ mod p, which undoes two reductions.
    square: [u64; 5],
    /// 2⁵¹⁶ mod p, whose scalar Montgomery product with c is c·2²⁶⁰.
    shift: Words,
}

impl LimbConstants {
    #[inline]
    pub(super) fn new(modulus: &Modulus) -> Self {
        let shift = modulus.doubled(modulus.square, 4);
        Self { p: split(modulus.p), square: split(modulus.doubled(shift, 4)), shift }
    }
}

/// A constant c in the two forms that [`InLimbs::short_product`] takes.
pub(super) struct TwoForms {
    /// c·2¹⁵⁶.
    low: Limbs,
    /// c·2²⁶⁰.
    high: Limbs,
}

#[derive(Clone, Copy)]
pub(super) struct InLimbs<'a> {
    pub(super) ifma: Avx512Ifma,
    pub(super) modulus: &'a Modulus,
    pub(super) constants: &'a LimbConstants,
}

impl InLimbs<'_> {
    #[inline(always)]
    fn p(self) -> Limbs {
        five!(|i| self.ifma.words(self.constants.p[i]))
    }

    /// Brings all limbs but the last below 2⁵². They may start as negative numbers.
    #[inline(always)]
    pub(super) fn carried(self, mut x: Limbs) -> Limbs {
        let ifma = self.ifma;
        four!(|i| {
            x[i + 1] = ifma.add(x[i + 1], ifma.carry(x[i]));
            x[i] = ifma.and(x[i], ifma.words(LIMB_MASK));
        });
        x
    }

    /// x + m where x is negative, and x elsewhere.
    #[inline(always)]
    fn add_if_negative(self, x: Limbs, m: Limbs) -> Limbs {
        let (ifma, x) = (self.ifma, self.carried(x));
        five!(|i| ifma.add_if_negative(x[i], m[i], x[4]))
    }

    /// The element that is congruent to x, for x below 2p.
    #[inline(always)]
    pub(super) fn finish(self, x: Limbs) -> Limbs {
        let p = self.p();
        self.carried(self.add_if_negative(five!(|i| self.ifma.sub(x[i], p[i])), p))
    }

    #[inline(always)]
    fn twice_p(self) -> Limbs {
        five!(|i| self.ifma.words(2 * self.constants.p[i]))
    }

    /// Brings x from below 4p to below 2p.
    #[inline(always)]
    pub(super) fn tighten(self, x: Limbs) -> Limbs {
        let m = self.twice_p();
        self.add_if_negative(five!(|i| self.ifma.sub(x[i], m[i])), m)
    }

    /// Takes values below 2p, and gives values below 4p.
    #[inline(always)]
    pub(super) fn sum_and_difference(self, a: Limbs, b: Limbs) -> [Limbs; 2] {
        let (ifma, m) = (self.ifma, self.twice_p());
        [five!(|i| ifma.add(a[i], b[i])), five!(|i| ifma.sub(ifma.add(a[i], m[i]), b[i]))]
    }

    /// Adds `digit`·b, from limb `start` on.
    #[inline(always)]
    fn add_row(self, sum: &mut Sum, start: usize, digit: __m512i, b: &Limbs) {
        five!(|j| {
            sum[start + j] = self.ifma.add_low_product(sum[start + j], digit, b[j]);
            sum[start + j + 1] = self.ifma.add_high_product(sum[start + j + 1], digit, b[j]);
        });
    }

    /// Adds the multiple of p that clears limb `i`, and carries from that.
    #[inline(always)]
    fn clear_limb(self, sum: &mut Sum, i: usize) {
        let (ifma, limb) = (self.ifma, sum[i]);
        let quotient =
            ifma.add_low_product(ifma.words(0), limb, ifma.words(self.modulus.negated_inverse));
        // The limb is rounded up to a multiple of 2⁵², so its carry need not wait for the product.
        let carry = ifma.shift_right(ifma.add(limb, ifma.words(LIMB_MASK)), LIMB_BITS);
        sum[i + 1] = ifma.add(sum[i + 1], carry);
        self.add_row(sum, i, quotient, &self.p());
    }

    /// Some a·b / 2²⁶⁰ modulo p that is below 2p, for an element b and any a below 2²⁶⁰.
    #[inline(always)]
    pub(super) fn loose_product(self, a: Limbs, b: &Limbs) -> Limbs {
        let mut sum = self.empty_sum();
        // Each step of the reduction waits for the one before, and a row of the product fills the gap.
        self.add_row(&mut sum, 0, a[0], b);
        four!(|i| {
            self.clear_limb(&mut sum, i);
            self.add_row(&mut sum, i + 1, a[i + 1], b);
        });
        self.clear_limb(&mut sum, 4);
        five!(|i| sum[5 + i])
    }

    /// The constant whose Montgomery form is `high`. This costs what one short product saves.
    #[inline(always)]
    pub(super) fn two_forms(self, high: Limbs) -> TwoForms {
        let mut sum = self.empty_sum();
        five!(|i| sum[i] = high[i]);
        self.clear_limb(&mut sum, 0);
        self.clear_limb(&mut sum, 1);
        TwoForms { low: self.carried(five!(|i| sum[2 + i])), high }
    }

    /// Some a·c modulo p that is below 2p, for a below 4p.
    ///
    /// The upper three limbs of `a` meet a constant that holds their weight already. So the sum is two
    /// limbs shorter than in a `loose_product`, and needs three steps of reduction in place of five.
    #[inline(always)]
    pub(super) fn short_product(self, a: Limbs, c: &TwoForms) -> Limbs {
        let mut sum = self.empty_sum();
        self.add_row(&mut sum, 0, a[0], &c.low);
        self.add_row(&mut sum, 0, a[2], &c.high);
        self.clear_limb(&mut sum, 0);
        self.add_row(&mut sum, 1, a[1], &c.low);
        self.add_row(&mut sum, 1, a[3], &c.high);
        self.clear_limb(&mut sum, 1);
        self.add_row(&mut sum, 2, a[4], &c.high);
        self.clear_limb(&mut sum, 2);
        five!(|i| sum[3 + i])
    }

    /// A `loose_product` as an element. It is too long to copy into every kernel.
    #[inline(always)]
    fn montgomery(self, a: &Limbs, b: &Limbs) -> Limbs {
        self.ifma.enter_apart(
            #[inline(always)]
            move || self.finish(self.loose_product(*a, b)),
        )
    }

    #[inline(always)]
    fn undo_reductions(self, x: &Limbs) -> Limbs {
        self.montgomery(x, &five!(|i| self.ifma.words(self.constants.square[i])))
    }
}

impl Packed for InLimbs<'_> {
    type Elem = Words;
    type Simd = LimbVectors;

    #[inline(always)]
    fn simd(self) -> LimbVectors {
        LimbVectors(self.ifma)
    }

    #[inline(always)]
    fn add(self, a: Limbs, b: Limbs) -> Limbs {
        self.finish(five!(|i| self.ifma.add(a[i], b[i])))
    }

    #[inline(always)]
    fn sub(self, a: Limbs, b: Limbs) -> Limbs {
        self.carried(self.add_if_negative(five!(|i| self.ifma.sub(a[i], b[i])), self.p()))
    }

    #[inline(always)]
    fn mul(self, a: Limbs, b: Limbs) -> Limbs {
        self.undo_reductions(&self.montgomery(&a, &b))
    }

    /// c·2²⁶⁰.
    #[inline(always)]
    fn hint(self, c: Words) -> Words {
        self.modulus.montgomery(&c, &self.constants.shift)
    }

    #[inline(always)]
    fn scale(self, x: Limbs, c: Factor<Limbs>) -> Limbs {
        self.montgomery(&x, &c.hint)
    }
}

impl Sums for InLimbs<'_> {
    type Sum = Sum;
    const TILE: usize = 1;

    // The sum divided by 2²⁶⁰ must stay below 2²⁶⁰ − p, which would allow 240.
    const ROOM: usize = 128;

    #[inline(always)]
    fn empty_sum(self) -> Sum {
        [self.ifma.words(0); 10]
    }

    #[inline(always)]
    fn accumulate(self, mut sum: Sum, a: Limbs, b: Limbs) -> Sum {
        five!(|i| self.add_row(&mut sum, i, a[i], &b));
        sum
    }

    #[inline(always)]
    fn reduce(self, mut sum: Sum) -> Limbs {
        self.ifma.enter_apart(
            #[inline(always)]
            move || {
                five!(|i| self.clear_limb(&mut sum, i));
                self.undo_reductions(&self.carried(five!(|i| sum[5 + i])))
            },
        )
    }

    #[inline(always)]
    fn total(self, elements: &[Words]) -> Words {
        self.modulus.total(elements)
    }

    #[inline(always)]
    fn fold(self, sum: Sum) -> Sum {
        let mut folded = self.empty_sum();
        folded[..5].copy_from_slice(&self.reduce(sum));
        folded
    }
}
