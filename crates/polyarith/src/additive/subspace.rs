//! The points of an additive FFT, and the polynomials that vanish on them.

use alloc::vec::Vec;

use gf_core::{BigUint, Field};

/// What one layer of the transform needs to know about the subspace V spanned by the basis
/// elements before its own, v.
pub(super) struct Layer<E> {
    /// v.
    pub(super) element: E,
    /// The monic polynomial s that vanishes on V: entry j is its coefficient of x^(2ʲ), without
    /// the leading one.
    pub(super) vanishing: Vec<E>,
    /// s(v), and its inverse. The layer works with ŝ = s/s(v).
    pub(super) norm: E,
    pub(super) inverse_norm: E,
    /// ŝ on the first point of each block of this layer.
    pub(super) twiddles: Vec<E>,
}

impl<E: Copy> Layer<E> {
    /// ŝ(x).
    pub(super) fn normalized<F: Field<Elem = E>>(&self, field: &F, x: E) -> E {
        field.mul(evaluate(field, &self.vanishing, x), self.inverse_norm)
    }
}

/// The layers of a transform on 2^`dimension` points, lowest first, if they fit in memory.
pub(super) fn layers<F: Field>(field: &F, dimension: usize) -> Option<Vec<Layer<F::Elem>>> {
    let basis = basis(field, dimension);
    let mut vanishing = Vec::new();
    let layer = |(level, &element): (usize, &F::Elem)| {
        let norm = evaluate(field, &vanishing, element);
        let inverse_norm = field.inv(norm).expect("the basis is independent");
        let mut twiddles = Vec::new();
        twiddles.try_reserve_exact(1 << (dimension - 1 - level)).ok()?;
        twiddles.push(field.zero());
        let mut layer =
            Layer { element, vanishing: vanishing.clone(), norm, inverse_norm, twiddles };
        for &later in &basis[level + 1..] {
            let (known, image) = (layer.twiddles.len(), layer.normalized(field, later));
            layer.twiddles.extend_from_within(..);
            field.add_scalar(&mut layer.twiddles[known..], image);
        }
        // The next polynomial is s² + s(v)·s.
        vanishing.iter_mut().for_each(|c| *c = field.mul(*c, *c));
        vanishing.insert(0, field.zero());
        field.axpy(&mut vanishing[..level], norm, &layer.vanishing);
        vanishing[level] = field.add(vanishing[level], norm);
        Some(layer)
    };
    basis.iter().enumerate().map(layer).collect()
}

/// The monic additive polynomial with these lower coefficients, at `x`.
fn evaluate<F: Field>(field: &F, lower: &[F::Elem], mut x: F::Elem) -> F::Elem {
    let mut sum = field.zero();
    for &c in lower {
        sum = field.add(sum, field.mul(c, x));
        x = field.mul(x, x);
    }
    field.add(sum, x)
}

/// A Cantor basis, β₀ = 1 and βᵢ² + βᵢ = βᵢ₋₁, for as long as the field has one, and then
/// elements with one bit. In a Cantor basis the vanishing polynomials have only ones and zeros.
fn basis<F: Field>(field: &F, dimension: usize) -> Vec<F::Elem> {
    let bit =
        |i: u32| field.element_from_biguint(&(BigUint::from(1u32) << i)).expect("below the order");
    let mut images = Span::default();
    for x in (0..field.degree()).map(bit) {
        images.insert(field, field.add(field.mul(x, x), x), x);
    }
    let cantor = core::iter::successors(Some(field.one()), |&previous| {
        let (rest, root) = images.reduce(field, previous, field.zero());
        (rest == BigUint::ZERO).then_some(root)
    });
    let mut span = Span::default();
    let candidates = cantor.chain((0..field.degree()).map(bit));
    candidates.filter(|&x| span.insert(field, x, x)).take(dimension).collect()
}

/// Elements in echelon form over GF(2), each with a tag that follows it through the elimination.
struct Span<E>(Vec<(BigUint, E)>);

impl<E> Default for Span<E> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<E: Copy> Span<E> {
    fn reduce<F: Field<Elem = E>>(&self, field: &F, x: E, mut tag: E) -> (BigUint, E) {
        let mut bits = field.to_biguint(x);
        for (row, row_tag) in &self.0 {
            if bits.bit(row.bits() - 1) {
                bits ^= row;
                tag = field.add(tag, *row_tag);
            }
        }
        (bits, tag)
    }

    /// Whether `x` was outside the span.
    fn insert<F: Field<Elem = E>>(&mut self, field: &F, x: E, tag: E) -> bool {
        let row = self.reduce(field, x, tag);
        let independent = row.0 != BigUint::ZERO;
        self.0.extend(independent.then_some(row));
        independent
    }
}
