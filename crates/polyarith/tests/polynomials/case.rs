//! The inputs of one run of a property. The fuzz target makes them too.

use polyarith::gf_core::Field;
use polyarith::{Cutoffs, Poly, PolyRing};

/// Each choice picks one cut-off: off, always, or so low that short inputs straddle it.
pub(crate) type CutoffChoices = [u8; 10];

pub(crate) fn choose_cutoffs(mut cutoffs: Cutoffs, choices: CutoffChoices) -> Cutoffs {
    let slots = [
        &mut cutoffs.karatsuba,
        &mut cutoffs.transform,
        &mut cutoffs.multi_prime,
        &mut cutoffs.schonhage,
        &mut cutoffs.newton,
        &mut cutoffs.half_gcd,
        &mut cutoffs.tree_transform,
        &mut cutoffs.tree_evaluation,
        &mut cutoffs.taylor_shift,
    ];
    for (slot, choice) in slots.into_iter().zip(choices) {
        *slot = [*slot, usize::MAX, 0, 0, 1, 2, 5, 16][usize::from(choice) % 8];
    }
    cutoffs.root_splitting = [cutoffs.root_splitting, 0][usize::from(choices[9]) % 2];
    cutoffs
}

pub(crate) struct Case<F: Field> {
    pub(crate) ring: PolyRing<F>,
    /// The sizes that the property works at.
    pub(crate) lens: [usize; 2],
    pub(crate) random: fastrand::Rng,
}

impl<F: Field> Case<F> {
    pub(crate) fn field(&self) -> F {
        self.ring.field().clone()
    }

    pub(crate) fn element(&mut self) -> F::Elem {
        let mut words = self.random.fork();
        self.ring.field().random(|| words.u64(..))
    }

    pub(crate) fn unit(&mut self) -> F::Elem {
        let (field, element) = (self.field(), self.element());
        if field.is_zero(element) { field.one() } else { element }
    }

    /// Mostly uniform; sometimes sparse, or all −1, which makes the largest integer products.
    pub(crate) fn vector(&mut self, len: usize) -> Vec<F::Elem> {
        let (field, kind) = (self.field(), self.random.u8(..8));
        let element = |_| match kind {
            0 => field.neg(field.one()),
            1 if self.random.u8(..8) > 0 => field.zero(),
            _ => self.element(),
        };
        (0..len).map(element).collect()
    }

    pub(crate) fn poly(&mut self, max_len: usize) -> Poly<F::Elem> {
        let len = if self.random.bool() { max_len } else { self.random.usize(..=max_len) };
        let coefficients = self.vector(len);
        self.ring.poly(coefficients)
    }

    pub(crate) fn window(&mut self, len: usize) -> std::ops::Range<usize> {
        let start = self.random.usize(..=len);
        start..self.random.usize(start..=len + 2)
    }

    /// `count` distinct elements, or the whole field if it is smaller.
    pub(crate) fn distinct(&mut self, count: usize) -> Vec<F::Elem> {
        let (field, unit) = (self.field(), self.unit());
        let numbers = 0..field.order_u64().unwrap_or(u64::MAX).min(count as u64);
        let mut points: Vec<_> =
            numbers.map(|i| field.mul(unit, field.element(i).unwrap())).collect();
        self.random.shuffle(&mut points);
        points
    }
}
