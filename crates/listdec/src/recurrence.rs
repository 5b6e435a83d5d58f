//! The linear recurrences of a finite sequence. Those of the syndromes are the error locators.

use alloc::borrow::ToOwned;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use gf_core::Field;
use polyarith::{Poly, PolyError, PolyRing};

/// A polynomial Λ of formal degree L with ΣΛⱼ·Sᵤ₊ⱼ = 0 wherever the sequence S reaches.
#[derive(Debug)]
pub(crate) struct Recurrence<E> {
    /// L + 1 coefficients, of which the last may be zero.
    pub(crate) polynomial: Vec<E>,
}

impl<E> Recurrence<E> {
    /// The formal degree L.
    pub(crate) fn length(&self) -> usize {
        self.polynomial.len() - 1
    }
}

/// Two recurrences Λ₀ and Λ₁ of a sequence of r terms, with L₀ ≤ L₁ and L₀ + L₁ = r + 1.
///
/// Those of length t ≤ r are exactly the a·Λ₀ + b·Λ₁ with deg a ≤ t − L₀ and deg b ≤ t − L₁.
/// The two have no common root.
#[derive(Debug)]
pub(crate) struct RecurrenceBasis<E> {
    pub(crate) shorter: Recurrence<E>,
    pub(crate) longer: Recurrence<E>,
}

impl<E> RecurrenceBasis<E> {
    fn new(mut polynomials: [Vec<E>; 2]) -> Self {
        polynomials.sort_by_key(Vec::len);
        let [shorter, longer] = polynomials.map(|polynomial| Recurrence { polynomial });
        Self { shorter, longer }
    }
}

/// The Berlekamp–Massey algorithm (Massey, *Shift-Register Synthesis and BCH Decoding*), in O(r²).
///
/// Each connection polynomial C carries its product with the sequence, so that a discrepancy is
/// looked up rather than summed.
pub(crate) fn berlekamp_massey<F: Field>(
    field: &F,
    sequence: &[F::Elem],
) -> RecurrenceBasis<F::Elem> {
    let terms = sequence.len();
    let mut connection = vec![field.zero(); terms + 2];
    connection[0] = field.one();
    let mut product = sequence.to_vec();
    let mut length = 0;

    // The state before the last change of length, its product starting at its discrepancy.
    let mut previous = vec![field.one()];
    let mut previous_product = [&[field.one()], sequence].concat();
    let mut previous_scale = field.neg(field.one());
    let mut shift = 1;
    let (mut spare, mut spare_product) = (Vec::with_capacity(terms), Vec::with_capacity(terms));

    for i in 0..terms {
        let discrepancy = product[i];
        if !field.is_zero(discrepancy) {
            let grows = 2 * length <= i;
            if grows {
                connection[..=length].clone_into(&mut spare);
                product[i..].clone_into(&mut spare_product);
            }
            let factor = field.mul(discrepancy, previous_scale);
            field.axpy(&mut product[i..], factor, &previous_product[..terms - i]);
            field.axpy(&mut connection[shift..][..previous.len()], factor, &previous);
            if grows {
                mem::swap(&mut previous, &mut spare);
                mem::swap(&mut previous_product, &mut spare_product);
                previous_scale = field.inv(field.neg(discrepancy)).expect("it is not zero");
                length = i + 1 - length;
                shift = 0;
            }
        }
        shift += 1;
    }

    connection.truncate(length + 1);
    connection.reverse();
    previous.reverse();
    previous.resize(previous.len() + shift, field.zero());
    RecurrenceBasis::new([connection, previous])
}

/// The same basis from the extended Euclidean algorithm on xʳ and the reversed sequence, in
/// O(M(r) log r). A cofactor Λ with remainder N has length max(deg Λ, deg N + 1).
pub(crate) fn half_gcd<F: Field>(
    ring: &PolyRing<F>,
    sequence: &[F::Elem],
) -> Result<RecurrenceBasis<F::Elem>, PolyError> {
    let field = ring.field();
    let terms = sequence.len();
    let mut modulus = vec![field.zero(); terms];
    modulus.push(field.one());
    let reversed: Vec<_> = sequence.iter().rev().copied().collect();
    let stop = ring.half_gcd(&modulus, &reversed, terms.div_ceil(2));
    let mut remainders = stop.remainders;
    let mut cofactors = [0, 1].map(|i| stop.cofactors[(i, 1)].clone());
    if remainders[1].len() >= cofactors[1].len() {
        // The basis is reduced only once a cofactor's degree passes its remainder's.
        let division = ring.div_rem(&remainders[0], &remainders[1])?;
        remainders[0] = division.remainder;
        cofactors[0] = ring.sub(&cofactors[0], &ring.mul(&division.quotient, &cofactors[1]));
    }
    let padded = |cofactor: &Poly<_>, remainder: &Poly<_>| {
        let mut polynomial = cofactor.to_vec();
        polynomial.resize(cofactor.len().max(remainder.len() + 1), field.zero());
        polynomial
    };
    Ok(RecurrenceBasis::new([0, 1].map(|i| padded(&cofactors[i], &remainders[i]))))
}
