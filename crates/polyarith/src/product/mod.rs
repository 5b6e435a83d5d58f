//! Products of polynomials, and the choice of algorithm.

mod direct;
mod plan;
mod transforms;

use alloc::vec::Vec;
use core::ops::Range;

use gf_core::Field;

pub(crate) use plan::{Operand, Plan, Shape, Workload};
pub(crate) use transforms::Transforms;

use crate::poly::{high, low, trimmed};
use crate::{Poly, PolyRing};

impl<F: Field> PolyRing<F> {
    /// a · b, in quasi-linear time in every field.
    ///
    /// ```
    /// use polyarith::{PolyRing, gf_core::Gf256};
    ///
    /// assert_eq!(*PolyRing::new(Gf256).mul(&[1, 1], &[1, 1]), [1, 0, 1]);
    /// ```
    pub fn mul(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F::Elem> {
        self.mul_truncated(a, b, usize::MAX)
    }

    /// a · b mod x^`len`.
    pub fn mul_truncated(&self, a: &[F::Elem], b: &[F::Elem], len: usize) -> Poly<F::Elem> {
        self.middle_product(a, b, 0..len)
    }

    /// The coefficients `window` of a · b, as a polynomial: (a · b mod x^end) div x^start.
    ///
    /// The n middle coefficients of a product of lengths 2n − 1 and n cost as much as a product of
    /// lengths n and n (Hanrot, Quercia and Zimmermann, *The Middle Product Algorithm I*).
    ///
    /// ```
    /// use polyarith::{PolyRing, gf_core::BabyBear};
    ///
    /// let ring = PolyRing::new(BabyBear);
    /// assert_eq!(*ring.middle_product(&[1, 2, 3], &[1, 10], 1..3), [12, 23]);
    /// ```
    pub fn middle_product(
        &self,
        a: &[F::Elem],
        b: &[F::Elem],
        window: Range<usize>,
    ) -> Poly<F::Elem> {
        let (a, b) = (trimmed(&self.field, a), trimmed(&self.field, b));
        let end = window.end.min(product_len(a.len(), b.len()));
        self.poly(self.product_window(a, b, window.start.min(end)..end))
    }

    /// sum += a · b, in place.
    pub fn add_product(&self, sum: &mut Poly<F::Elem>, a: &[F::Elem], b: &[F::Elem]) {
        let len = product_len(a.len(), b.len());
        sum.update(&self.field, len, |sum| self.add_window(&mut sum[..len], a, b, 0));
    }

    /// Exactly the coefficients `window` of a · b.
    pub(crate) fn product_window(
        &self,
        a: &[F::Elem],
        b: &[F::Elem],
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let mut product = self.zeros(window.len());
        self.add_window(&mut product, a, b, window.start);
        product
    }

    /// Adds the coefficients of a · b from position `start` on to `sum`.
    pub(crate) fn add_window(
        &self,
        sum: &mut [F::Elem],
        a: &[F::Elem],
        b: &[F::Elem],
        start: usize,
    ) {
        let Some(factors) = Factors::new(a, b, start..start + sum.len()) else {
            return;
        };
        self.add_direct(&mut sum[..factors.window.len()], &factors);
    }
}

/// The number of coefficients in a product of polynomials of these lengths.
pub(crate) fn product_len(a: usize, b: usize) -> usize {
    if a == 0 || b == 0 { 0 } else { a + b - 1 }
}

/// Two factors, cut down to the coefficients that reach a window of their product.
struct Factors<'a, E> {
    short: &'a [E],
    long: &'a [E],
    /// Not empty, and within the product.
    window: Range<usize>,
}

impl<'a, E> Factors<'a, E> {
    /// `None` if the window misses the product.
    #[inline]
    fn new(a: &'a [E], b: &'a [E], window: Range<usize>) -> Option<Self> {
        let (start, end) = (window.start, window.end.min(product_len(a.len(), b.len())));
        if start >= end {
            return None;
        }
        let (a, b) = (low(a, end), low(b, end));
        let (skip_a, skip_b) =
            (start.saturating_sub(b.len() - 1), start.saturating_sub(a.len() - 1));
        let (a, b) = (high(a, skip_a), high(b, skip_b));
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let window = start - skip_a - skip_b..end - skip_a - skip_b;
        Some(Self { short, long, window })
    }
}
