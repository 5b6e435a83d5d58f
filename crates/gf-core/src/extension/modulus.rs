//! Arithmetic modulo a monic polynomial of small degree.

use alloc::vec::Vec;

use crate::{Field, FieldError};

/// A monic polynomial of degree d ≥ 1. Residues are slices of exactly d coefficients.
#[derive(Clone, Debug)]
pub(super) struct Modulus<F: Field> {
    pub(super) base: F,
    /// All d + 1 coefficients, constant first.
    pub(super) coefficients: Vec<F::Elem>,
}

impl<F: Field> Modulus<F> {
    /// Accepts only an irreducible polynomial of degree at most `max`.
    pub(super) fn new(base: F, coefficients: Vec<F::Elem>, max: usize) -> Result<Self, FieldError> {
        base.check(&coefficients)?;
        check_degree(coefficients.len().saturating_sub(1), max)?;
        if coefficients.last() != Some(&base.one()) {
            return Err(FieldError::ModulusNotMonic);
        }
        let modulus = Self { base, coefficients };
        if modulus.is_irreducible() { Ok(modulus) } else { Err(FieldError::ReducibleModulus) }
    }

    pub(super) fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// product = a · b, by Horner's rule over the coefficients of b.
    #[inline]
    pub(super) fn mul(&self, product: &mut [F::Elem], a: &[F::Elem], b: &[F::Elem]) {
        let base = &self.base;
        product.fill(base.zero());
        for &c in b.iter().rev().skip_while(|&&c| base.is_zero(c)) {
            let overflow = product[product.len() - 1];
            let mut carry = base.zero();
            for ((entry, &a), &m) in product.iter_mut().zip(a).zip(&self.coefficients) {
                let term = base.sub(base.mul(c, a), base.mul(overflow, m));
                carry = core::mem::replace(entry, base.add(carry, term));
            }
        }
    }

    /// 1 / a by the extended Euclidean algorithm, or `None` if a shares a factor with the modulus.
    pub(super) fn invert(&self, a: &[F::Elem]) -> Option<Vec<F::Elem>> {
        let (base, d) = (&self.base, self.degree());
        let degree = |poly: &[F::Elem]| poly.iter().rposition(|&c| !base.is_zero(c));
        // Each remainder is its cofactor times a.
        let (mut remainder, mut cofactor) = (a.to_vec(), self.monomial(0));
        let (mut other, mut other_cofactor) =
            (self.coefficients.clone(), alloc::vec![base.zero(); d]);
        loop {
            let top = degree(&remainder)?;
            let lead_inverse = base.inv(remainder[top])?;
            if top == 0 {
                base.scale(&mut cofactor, lead_inverse);
                return Some(cofactor);
            }
            while let Some(shift) = degree(&other).and_then(|other_top| other_top.checked_sub(top))
            {
                let factor = base.neg(base.mul(other[shift + top], lead_inverse));
                base.axpy(&mut other[shift..=shift + top], factor, &remainder[..=top]);
                base.axpy(&mut other_cofactor[shift..], factor, &cofactor[..d - shift]);
            }
            core::mem::swap(&mut remainder, &mut other);
            core::mem::swap(&mut cofactor, &mut other_cofactor);
        }
    }

    fn monomial(&self, exponent: usize) -> Vec<F::Elem> {
        let mut residue = alloc::vec![self.base.zero(); self.degree()];
        residue[exponent] = self.base.one();
        residue
    }

    /// Ben-Or's test: x^(qⁱ) − x is the product of the irreducibles whose degree divides i.
    fn is_irreducible(&self) -> bool {
        if self.degree() == 1 {
            return true;
        }
        let (q, x) = (self.base.order(), self.monomial(1));
        let (mut power, mut square) = (x.clone(), x.clone());
        (0..self.degree() / 2).all(|_| {
            let previous = power.clone();
            for bit in (0..q.bits() - 1).rev() {
                self.mul(&mut square, &power, &power);
                if q.bit(bit) {
                    self.mul(&mut power, &square, &previous);
                } else {
                    power.copy_from_slice(&square);
                }
            }
            let mut difference = power.clone();
            self.base.sub_slice(&mut difference, &x);
            self.invert(&difference).is_some()
        })
    }
}

pub(super) fn check_degree(degree: usize, max: usize) -> Result<(), FieldError> {
    if (1..=max).contains(&degree) {
        Ok(())
    } else {
        Err(FieldError::UnsupportedDegree { degree, max })
    }
}
