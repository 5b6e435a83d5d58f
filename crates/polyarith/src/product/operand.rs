//! Products under a [`Plan`], on factors that are transformed once.

use alloc::{borrow::Cow, vec::Vec};
use core::ops::Range;

use gf_core::Field;

use super::Plan;
use super::domain::Domain;
use crate::PolyRing;
use crate::poly::padded;
use crate::rows::{scale_rows, transpose};

/// A factor in the form that its plan multiplies.
#[derive(Clone, Debug)]
pub(crate) enum Operand<'a, E: Clone> {
    /// Coefficients, or values of a transform over the field.
    Elements(Cow<'a, [E]>),
    /// Values modulo several primes.
    Residues(Vec<u32>),
}

impl<E: Clone> Operand<'_, E> {
    pub(crate) fn into_owned(self) -> Operand<'static, E> {
        match self {
            Self::Elements(elements) => Operand::Elements(elements.into_owned().into()),
            Self::Residues(residues) => Operand::Residues(residues),
        }
    }

    fn elements(&self) -> &[E] {
        match self {
            Self::Elements(elements) => elements,
            Self::Residues(_) => unreachable!("the operand belongs to another plan"),
        }
    }

    fn residues(&self) -> &[u32] {
        match self {
            Self::Residues(residues) => residues,
            Self::Elements(_) => unreachable!("the operand belongs to another plan"),
        }
    }
}

impl<F: Field> PolyRing<F> {
    /// Makes `a` a factor for products under `plan`.
    pub(crate) fn prepare<'a>(&self, plan: Plan, a: &'a [F::Elem]) -> Operand<'a, F::Elem> {
        match plan {
            Plan::Separate => Operand::Elements(a.into()),
            Plan::Ntt(domain) => {
                let mut values = padded(&self.field, a, domain.size);
                domain.forward(self.transforms.ntt(&self.field, domain.size), &mut values, 1);
                values.truncate(domain.count);
                Operand::Elements(values.into())
            }
            Plan::MultiPrime(domain, primes) => Operand::Residues(
                self.transforms.multi_prime().forward(&self.field, domain, primes, a),
            ),
        }
    }

    /// Exactly the coefficients `window` of Σ a · b.
    pub(crate) fn sum_of_products(
        &self,
        plan: Plan,
        terms: &[[&Operand<'_, F::Elem>; 2]],
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let elements = terms.iter().map(|term| term.map(Operand::elements));
        match plan {
            Plan::Separate => {
                let mut sum = self.zeros(window.len());
                elements.for_each(|[a, b]| self.add_window(&mut sum, a, b, window.start));
                sum
            }
            Plan::Ntt(domain) => {
                let mut sum = self.zeros(domain.size);
                elements
                    .for_each(|[a, b]| self.field.mul_add_slice(&mut sum[..domain.count], a, b));
                domain.inverse(self.transforms.ntt(&self.field, domain.size), &mut sum, 1);
                self.keep(sum, window)
            }
            Plan::MultiPrime(domain, primes) => {
                let residues = terms.iter().map(|term| term.map(Operand::residues));
                let sum = self.transforms.multi_prime().sum_of_products(domain, primes, residues);
                self.recombine(domain, sum, window)
            }
        }
    }

    /// Exactly the coefficients `window` of a · b. This works in the buffer of a's transform.
    pub(crate) fn mul_prepared(
        &self,
        plan: Plan,
        a: &[F::Elem],
        b: &Operand<'_, F::Elem>,
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        match plan {
            Plan::Ntt(_) => self.mul_prepared_rows(plan, a, 1, b, window),
            Plan::MultiPrime(domain, primes) => {
                let multi_prime = self.transforms.multi_prime();
                let mut values = multi_prime.forward(&self.field, domain, primes, a);
                multi_prime.mul(domain, &mut values, b.residues());
                self.recombine(domain, values, window)
            }
            _ => self.sum_of_products(plan, &[[&self.prepare(plan, a), b]], window),
        }
    }

    /// [`mul_prepared`](Self::mul_prepared) on each column of `rows`. Neither `rows` nor the window
    /// is empty.
    pub(crate) fn mul_prepared_rows(
        &self,
        plan: Plan,
        rows: &[F::Elem],
        width: usize,
        b: &Operand<'_, F::Elem>,
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let field = &self.field;
        match plan {
            Plan::Ntt(domain) => {
                let ntt = self.transforms.ntt(field, domain.size);
                let mut values = padded(field, rows, domain.size * width);
                domain.forward(ntt, &mut values, width);
                scale_rows(field, &mut values[..domain.count * width], width, b.elements());
                domain.inverse(ntt, &mut values, width);
                self.keep(values, window.start * width..window.end * width)
            }
            _ if width == 1 => self.mul_prepared(plan, rows, b, window),
            Plan::Separate if self.suits_schoolbook(b.elements().len().min(rows.len() / width)) => {
                self.schoolbook_rows(rows, width, b.elements(), window)
            }
            _ => {
                let columns = transpose(rows, width);
                let columns = columns.chunks(rows.len() / width);
                let products =
                    columns.map(|column| self.mul_prepared(plan, column, b, window.clone()));
                transpose(&products.collect::<Vec<_>>().concat(), window.len())
            }
        }
    }

    fn recombine(
        &self,
        domain: Domain,
        mut values: Vec<u32>,
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let inside = window.start.min(domain.size)..window.end.min(domain.size);
        let coefficients =
            self.transforms.multi_prime().inverse(&self.field, domain, &mut values, inside);
        self.keep(coefficients, 0..window.len())
    }

    /// Cuts `coefficients` down to `window`, with zeros past their end.
    fn keep(&self, mut coefficients: Vec<F::Elem>, window: Range<usize>) -> Vec<F::Elem> {
        coefficients.truncate(window.end);
        coefficients.drain(..window.start.min(coefficients.len()));
        coefficients.resize(window.len(), self.field.zero());
        coefficients
    }
}
