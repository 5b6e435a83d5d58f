//! Products under a [`Plan`], on factors that are transformed once.

use alloc::{borrow::Cow, vec::Vec};
use core::ops::Range;

use gf_core::Field;

use super::Plan;
use super::domain::{Domain, aligned_buffer};
use super::multi_prime::{Residues, with_family};
use crate::PolyRing;
use crate::poly::{high, low, padded};
use crate::rows::{scale_rows, transpose};

/// The `const` guards below keep a plan's code out of the types of field that never choose it.
const NO_SUCH_PLAN: &str = "this type of field has no such plan";

/// A factor in the form that its plan multiplies.
#[derive(Clone, Debug)]
pub(crate) enum Operand<'a, E: Clone> {
    /// Coefficients, or values of a transform over the field.
    Elements(Cow<'a, [E]>),
    /// Values modulo several primes.
    Residues(Residues),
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

    fn residues(&self) -> &Residues {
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
            Plan::Separate | Plan::Schoolbook { .. } => Operand::Elements(a.into()),
            Plan::Ntt(domain) | Plan::Additive(domain) | Plan::Blocks(domain) => {
                let mut values = self.values_on(domain, a);
                values.truncate(domain.values_len());
                Operand::Elements(values.into())
            }
            Plan::MultiPrime(domain, primes) if const { F::KIND.may_use_integers() } => {
                Operand::Residues(with_family!(F, |P| {
                    self.transforms.multi_prime::<P>().prepare(&self.field, domain, primes, a)
                }))
            }
            Plan::MultiPrime(..) => unreachable!("{NO_SUCH_PLAN}"),
        }
    }

    /// Exactly the coefficients `window` of a · b.
    ///
    /// Both transforms share one allocation. An allocator that is handed back two large buffers
    /// tends to unmap them, and faulting them in again costs as much as the product.
    pub(super) fn mul_planned(
        &self,
        plan: Plan,
        a: &[F::Elem],
        b: &[F::Elem],
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let (field, is_square) = (&self.field, core::ptr::eq(a, b));
        match plan {
            Plan::Ntt(domain) | Plan::Additive(domain) => {
                let domain = domain.in_leaves(field);
                let (len, used) = (domain.buffer_len(), domain.values_len());
                let mut values = aligned_buffer(field.zero(), 2 * len);
                let first = values.len();
                values.extend_from_slice(a);
                self.transforms.forward(field, domain, &mut values, first);
                match is_square {
                    true => values.extend_from_within(first..first + len),
                    false => values.extend_from_slice(b),
                }
                self.transforms.normalize(field, domain, &mut values[first + len..]);
                if !is_square {
                    self.transforms.forward(field, domain, &mut values, first + len);
                }
                let (a, b) = values[first..].split_at_mut(len);
                self.transforms.mul_leaves(field, domain, &mut a[..used], &b[..used]);
                self.transforms.inverse(field, domain, a);
                padded(field, high(low(a, window.end), window.start), window.len())
            }
            Plan::MultiPrime(domain, primes) if const { F::KIND.may_use_integers() } => {
                let len = window.len();
                let product = with_family!(F, |P| {
                    self.transforms.multi_prime::<P>().mul(field, domain, primes, [a, b], window)
                });
                self.keep(product, 0..len)
            }
            _ => self.mul_prepared(plan, a, &self.prepare(plan, b), window),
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
            Plan::Schoolbook { lanes } => {
                let mut sum = self.zeros(window.len());
                elements.for_each(|[a, b]| {
                    self.add_schoolbook_in_lanes(&mut sum, a, b, window.start, lanes)
                });
                sum
            }
            Plan::Ntt(domain) | Plan::Additive(domain) => {
                let mut sum = self.zeros(domain.buffer_len());
                elements.for_each(|[a, b]| {
                    self.field.mul_add_slice(&mut sum[..domain.values_len()], a, b)
                });
                self.coefficients_of(domain, sum, window)
            }
            Plan::Blocks(domain) if const { F::KIND.may_use_additive_fft() } => {
                self.sum_of_block_products(domain, &mut { elements }, window)
            }
            Plan::MultiPrime(domain, primes) if const { F::KIND.may_use_integers() } => {
                let residues = terms.iter().map(|term| term.map(Operand::residues));
                let len = window.len();
                let sum = with_family!(F, |P| {
                    let tables = self.transforms.multi_prime::<P>();
                    tables.sum_of_products(&self.field, domain, primes, residues, window)
                });
                self.keep(sum, 0..len)
            }
            Plan::Blocks(_) | Plan::MultiPrime(..) => unreachable!("{NO_SUCH_PLAN}"),
        }
    }

    /// Exactly the coefficients `window` of a · b.
    pub(crate) fn mul_prepared(
        &self,
        plan: Plan,
        a: &[F::Elem],
        b: &Operand<'_, F::Elem>,
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        match plan {
            Plan::Ntt(_) | Plan::Additive(_) => self.mul_prepared_rows(plan, a, 1, b, window),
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
            Plan::Ntt(domain) | Plan::Additive(domain) => {
                let domain = Domain { lanes: width, ..domain };
                let mut values = self.values_on(domain, rows);
                scale_rows(field, &mut values[..domain.values_len()], width, b.elements());
                self.coefficients_of(domain, values, window.start * width..window.end * width)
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

    /// A buffer with the values of `a`, by the field's own transform.
    fn values_on(&self, domain: Domain, a: &[F::Elem]) -> Vec<F::Elem> {
        let mut values = Vec::with_capacity(domain.buffer_len());
        values.extend_from_slice(a);
        self.transforms.forward(&self.field, domain, &mut values, 0);
        values
    }

    /// The coefficients `window` of the polynomial with this buffer of `values`.
    fn coefficients_of(
        &self,
        domain: Domain,
        mut values: Vec<F::Elem>,
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        self.transforms.inverse(&self.field, domain, &mut values);
        let mut coefficients = self.keep(values, window);
        self.transforms.normalize(&self.field, domain, &mut coefficients);
        coefficients
    }

    /// Cuts `coefficients` down to `window`, with zeros past their end.
    fn keep(&self, mut coefficients: Vec<F::Elem>, window: Range<usize>) -> Vec<F::Elem> {
        coefficients.truncate(window.end);
        coefficients.drain(..window.start.min(coefficients.len()));
        coefficients.resize(window.len(), self.field.zero());
        coefficients
    }
}
