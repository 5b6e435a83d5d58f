//! The transform tables of a ring, built on first use.

use alloc::vec::Vec;

use gf_core::Field;
use once_cell::race::OnceBox;

use super::by_size::BySize;
use super::domain::Domain;
use super::multi_prime::{Families, Family, MultiPrime};
use crate::{AdditiveFft, Ntt, PolyRing};

/// What a ring and its clones share.
pub(crate) struct Transforms<F: Field> {
    two_adicity: u32,
    ntt: BySize<Ntt<F>>,
    /// In characteristic 2, the most points that an additive FFT can have.
    pub(super) additive_limit: Option<usize>,
    additive: BySize<AdditiveFft<F>>,
    /// The order of a prime field that fits a word.
    pub(super) word_prime: Option<u64>,
    multi_prime: Families,
    /// For the number of each element, where a transform on the whole field puts its value.
    pub(super) slots: OnceBox<Vec<u32>>,
}

impl<F: Field> Transforms<F> {
    pub(crate) fn new(field: &F) -> Self {
        Self {
            two_adicity: field.two_adicity(),
            ntt: BySize::default(),
            additive_limit: (F::KIND.may_use_additive_fft()
                && field.characteristic_u64() == Some(2))
            .then(|| 1 << field.degree().min(usize::BITS - 1)),
            additive: BySize::default(),
            word_prime: field
                .order_u64()
                .filter(|_| F::KIND.may_use_integers() && field.degree() == 1),
            multi_prime: Families::default(),
            slots: OnceBox::new(),
        }
    }

    pub(super) fn has_ntt(&self, size: usize) -> bool {
        self.two_adicity > 0 && size.ilog2() <= self.two_adicity
    }

    /// [`Domain::forward`], by the kind of transform that the field has.
    pub(super) fn forward(
        &self,
        field: &F,
        domain: Domain,
        values: &mut Vec<F::Elem>,
        start: usize,
    ) {
        let Domain { size, count, lanes } = domain;
        if const { F::KIND.may_use_additive_fft() } && self.additive_limit.is_some() {
            assert!(values.len() - start <= domain.buffer_len(), "the factor fits its domain");
            values.resize(start + domain.buffer_len(), field.zero());
            self.additive(field, size).evaluate_prefix(&mut values[start..], lanes, count);
        } else if const { F::KIND.may_use_ntt() } {
            domain.forward(self.ntt(field, size), values, start);
        }
    }

    /// Turns values into coefficients. Either they or one of their factors must be
    /// [normalized](Self::normalize).
    pub(super) fn inverse(&self, field: &F, domain: Domain, buffer: &mut [F::Elem]) {
        let Domain { size, count, lanes } = domain;
        if const { F::KIND.may_use_additive_fft() } && self.additive_limit.is_some() {
            self.additive(field, size).interpolate_prefix(buffer, lanes, count);
        } else if const { F::KIND.may_use_ntt() } {
            domain.inverse(self.ntt(field, size), buffer);
        }
    }

    /// Multiplies `elements` by the constant that [`inverse`](Self::inverse) leaves out.
    pub(super) fn normalize(&self, field: &F, domain: Domain, elements: &mut [F::Elem]) {
        if const { F::KIND.may_use_ntt() } && self.additive_limit.is_none() {
            let scale = domain.scale(self.ntt(field, domain.size));
            if scale != field.one() {
                field.scale(elements, scale);
            }
        }
    }

    /// a *= b, for the values on a domain from [`Domain::in_leaves`].
    pub(super) fn mul_leaves(&self, field: &F, domain: Domain, a: &mut [F::Elem], b: &[F::Elem]) {
        if const { F::KIND.may_use_ntt() } && domain.lanes > 1 {
            self.ntt(field, domain.size).mul_leaves(a, b, domain.lanes);
        } else {
            field.mul_slice(a, b);
        }
    }

    fn additive(&self, field: &F, size: usize) -> &AdditiveFft<F> {
        self.additive
            .get(size, || AdditiveFft::new(field.clone(), size).expect("the plan checked the size"))
    }

    fn ntt(&self, field: &F, size: usize) -> &Ntt<F> {
        self.ntt.get(size, || Ntt::new(field.clone(), size).expect("the plan checked for the root"))
    }

    pub(super) fn multi_prime<P: Family>(&self) -> &MultiPrime<P> {
        self.multi_prime.get(self.word_prime.expect("the plan checked for a prime field"))
    }
}

impl<F: Field> PolyRing<F> {
    /// The field's NTT of at least this power-of-two size, if it has one.
    pub(crate) fn ntt(&self, size: usize) -> Option<&Ntt<F>> {
        self.transforms.has_ntt(size).then(|| self.transforms.ntt(&self.field, size))
    }
}
