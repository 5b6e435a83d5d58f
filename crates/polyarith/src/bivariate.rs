//! Polynomials in x and y.

use alloc::vec::Vec;

use gf_core::{Binomials, Field};

use crate::poly::trimmed;
use crate::product::product_len;
use crate::{Poly, PolyRing};

/// A polynomial Q(x, y) = Σ Qⱼ(x)·yʲ.
///
/// ```
/// use polyarith::{Bivariate, PolyRing, gf_core::Gf256};
///
/// let ring = PolyRing::new(Gf256);
/// let q = Bivariate::new(vec![ring.poly(vec![0, 0, 1]), ring.one()]); // x² + y
/// assert_eq!(q.weighted_degree(1, 5), Some(5));
/// assert!(ring.substitute_y(&q, &[0, 0, 1]).is_zero());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bivariate<E> {
    coefficients: Vec<Poly<E>>,
}

impl<E> Bivariate<E> {
    /// The polynomial with these coefficients of 1, y, y², ….
    pub fn new(mut coefficients: Vec<Poly<E>>) -> Self {
        while coefficients.last().is_some_and(Poly::is_zero) {
            coefficients.pop();
        }
        Self { coefficients }
    }

    /// The coefficients of 1, y, y², …; the last is not zero.
    pub fn coefficients(&self) -> &[Poly<E>] {
        &self.coefficients
    }

    /// The coefficients of 1, y, y², …; the last is not zero.
    pub fn into_coefficients(self) -> Vec<Poly<E>> {
        self.coefficients
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The degree in x, or `None` for zero.
    pub fn x_degree(&self) -> Option<usize> {
        self.weighted_degree(1, 0)
    }

    /// The degree in y, or `None` for zero.
    pub fn y_degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The largest i·`x_weight` + j·`y_weight` of a term xⁱyʲ, or `None` for zero. It saturates.
    pub fn weighted_degree(&self, x_weight: usize, y_weight: usize) -> Option<usize> {
        let degrees = self.coefficients.iter().enumerate().filter_map(|(j, coefficient)| {
            let x_part = coefficient.degree()?.saturating_mul(x_weight);
            Some(x_part.saturating_add(j.saturating_mul(y_weight)))
        });
        degrees.max()
    }
}

impl<E> Default for Bivariate<E> {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl<F: Field> PolyRing<F> {
    /// Q(x, y) at a point.
    pub fn evaluate_bivariate(&self, q: &Bivariate<F::Elem>, x: F::Elem, y: F::Elem) -> F::Elem {
        let at_x: Vec<_> = q.coefficients.iter().map(|c| self.evaluate(c, x)).collect();
        self.evaluate(&at_x, y)
    }

    /// a + b.
    pub fn add_bivariate(
        &self,
        a: &Bivariate<F::Elem>,
        b: &Bivariate<F::Elem>,
    ) -> Bivariate<F::Elem> {
        let mut sum = a.coefficients.clone();
        sum.resize(sum.len().max(b.coefficients.len()), Poly::zero());
        for (sum, term) in sum.iter_mut().zip(&b.coefficients) {
            *sum = self.add(sum, term);
        }
        Bivariate::new(sum)
    }

    /// a · b, as one product in x by Kronecker's substitution of a high power of x for y.
    pub fn mul_bivariate(
        &self,
        a: &Bivariate<F::Elem>,
        b: &Bivariate<F::Elem>,
    ) -> Bivariate<F::Elem> {
        let (Some(a_degree), Some(b_degree)) = (a.x_degree(), b.x_degree()) else {
            return Bivariate::default();
        };
        let stride = product_len(a_degree + 1, b_degree + 1);
        let [a, b] = [a, b].map(|factor| {
            let mut packed = self.zeros(stride * factor.coefficients.len());
            for (slot, coefficient) in packed.chunks_mut(stride).zip(&factor.coefficients) {
                slot[..coefficient.len()].copy_from_slice(coefficient);
            }
            packed
        });
        let product = self.mul(&a, &b);
        Bivariate::new(product.chunks(stride).map(|c| self.poly(c.to_vec())).collect())
    }

    /// The Hasse derivative: the coefficient of u^`x_order`·v^`y_order` in Q(x + u, y + v).
    ///
    /// Q has multiplicity m at a point if these vanish there for all orders with a sum below m.
    pub fn hasse_derivative_bivariate(
        &self,
        q: &Bivariate<F::Elem>,
        x_order: usize,
        y_order: usize,
    ) -> Bivariate<F::Elem> {
        let binomials = Binomials::new(&self.field, q.coefficients.len());
        let terms = q.coefficients.iter().enumerate().skip(y_order);
        let derive = |(j, c): (usize, &Poly<F::Elem>)| {
            self.scale(&self.hasse_derivative(c, x_order), binomials.get(j, y_order))
        };
        Bivariate::new(terms.map(derive).collect())
    }

    /// Q(x, f(x)), by Horner's rule.
    pub fn substitute_y(&self, q: &Bivariate<F::Elem>, f: &[F::Elem]) -> Poly<F::Elem> {
        q.coefficients.iter().rfold(Poly::zero(), |sum, c| self.add(&self.mul(&sum, f), c))
    }

    /// Q(x, y + f(x)), by ℓ(ℓ + 1)/2 products with f for a degree ℓ in y.
    pub fn shift_y(&self, q: &Bivariate<F::Elem>, f: &[F::Elem]) -> Bivariate<F::Elem> {
        let f = trimmed(&self.field, f);
        let mut coefficients = q.coefficients.clone();
        for done in 1..coefficients.len() {
            for j in (done..coefficients.len()).rev() {
                let (lower, upper) = coefficients.split_at_mut(j);
                self.add_product(&mut lower[j - 1], &upper[0], f);
            }
        }
        Bivariate::new(coefficients)
    }
}
