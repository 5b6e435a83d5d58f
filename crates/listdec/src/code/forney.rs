//! Error values at known positions.

use alloc::vec::Vec;

use gf_core::Field;

use super::Domain;
use crate::word::gather;

/// Forney's formula (*On Decoding BCH Codes*) for one set of positions.
///
/// If errors eᵢ have syndromes Sₜ and the locator Λ = ∏(x − xᵢ), then eᵢ = Ω(xᵢ)/(wᵢ·Λ′(xᵢ)), where Ω
/// is the polynomial part of Λ·ΣSₜx^(−t−1). This form, unlike the one in 1/xᵢ, allows the point 0.
/// With n − k positions it is erasure decoding, systematic encoding and re-encoding.
#[derive(Clone, Debug)]
pub(crate) struct Forney<E> {
    positions: Vec<usize>,
    locator: Vec<E>,
    /// The 1/(wᵢ·Λ′(xᵢ)).
    factors: Vec<E>,
}

impl<E: Copy> Forney<E> {
    /// Prepares at most n − k distinct `positions`.
    pub(crate) fn new<F: Field<Elem = E>>(domain: &Domain<F>, positions: Vec<usize>) -> Self {
        let locator = domain.ring.node_polynomial(&gather(&domain.points, &positions));
        Self::with_locator(domain, positions, locator.into_vec())
    }

    /// The same when a nonzero multiple of their locator is at hand.
    pub(crate) fn with_locator<F: Field<Elem = E>>(
        domain: &Domain<F>,
        positions: Vec<usize>,
        locator: Vec<E>,
    ) -> Self {
        let field = domain.ring.field();
        let mut slopes = domain.evaluate(&domain.ring.derivative(&locator));
        field.mul_slice(&mut slopes, &domain.weights);
        let mut factors = gather(&slopes, &positions);
        field.invert_slice(&mut factors).expect("the locator of distinct points has simple roots");
        Self { positions, locator, factors }
    }

    /// Subtracts from `values` the errors at the positions that explain their `syndromes`.
    pub(crate) fn correct<F: Field<Elem = E>>(
        &self,
        domain: &Domain<F>,
        values: &mut [E],
        syndromes: &[E],
    ) {
        let (ring, field) = (&domain.ring, domain.ring.field());
        let count = self.positions.len();
        let reversed: Vec<_> = syndromes[..count].iter().rev().copied().collect();
        let evaluator = ring.middle_product(&self.locator, &reversed, count..2 * count);
        let mut errors = gather(&domain.evaluate(&evaluator), &self.positions);
        field.mul_slice(&mut errors, &self.factors);
        for (&position, error) in self.positions.iter().zip(errors) {
            values[position] = field.sub(values[position], error);
        }
    }
}
