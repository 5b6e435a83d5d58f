//! The [`Poly`] type.

use alloc::vec::Vec;
use core::ops::Deref;

use gf_core::Field;

/// A dense polynomial: its coefficients, constant first, with no trailing zeros.
///
/// It dereferences to the slice of its coefficients, which is what the methods of
/// [`PolyRing`](crate::PolyRing) take. [`PolyRing::poly`](crate::PolyRing::poly) makes one, and
/// [`PolyRing::bind`](crate::PolyRing::bind) lets it be used with operators.
#[doc(alias("Polynomial", "DensePolynomial"))]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly<E> {
    coefficients: Vec<E>,
}

impl<E> Poly<E> {
    /// The zero polynomial, which has no coefficients.
    pub const fn zero() -> Self {
        Self { coefficients: Vec::new() }
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The coefficients, constant first.
    pub fn into_vec(self) -> Vec<E> {
        self.coefficients
    }
}

impl<E: Copy> Poly<E> {
    #[inline]
    pub(crate) fn new<F: Field<Elem = E>>(field: &F, mut coefficients: Vec<E>) -> Self {
        coefficients.truncate(trimmed(field, &coefficients).len());
        Self { coefficients }
    }

    /// Pads to at least `len` coefficients, lets `change` work on them, and trims again.
    #[inline]
    pub(crate) fn update<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        len: usize,
        change: impl FnOnce(&mut [E]),
    ) {
        if self.coefficients.len() < len {
            self.coefficients.resize(len, field.zero());
        }
        change(&mut self.coefficients);
        self.coefficients.truncate(trimmed(field, &self.coefficients).len());
    }
}

impl<E> Default for Poly<E> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<E> Deref for Poly<E> {
    type Target = [E];

    fn deref(&self) -> &[E] {
        &self.coefficients
    }
}

impl<E> AsRef<[E]> for Poly<E> {
    fn as_ref(&self) -> &[E] {
        self
    }
}

impl<E> From<Poly<E>> for Vec<E> {
    fn from(poly: Poly<E>) -> Self {
        poly.coefficients
    }
}

/// `coefficients` without its trailing zeros.
#[inline]
pub(crate) fn trimmed<'a, F: Field>(field: &F, coefficients: &'a [F::Elem]) -> &'a [F::Elem] {
    let last = coefficients.iter().rposition(|&c| !field.is_zero(c));
    &coefficients[..last.map_or(0, |last| last + 1)]
}

/// The first `len` coefficients, or all if there are fewer.
#[inline]
pub(crate) fn low<E>(coefficients: &[E], len: usize) -> &[E] {
    &coefficients[..len.min(coefficients.len())]
}

/// The coefficients from position `start` on, if there are any.
#[inline]
pub(crate) fn high<E>(coefficients: &[E], start: usize) -> &[E] {
    &coefficients[start.min(coefficients.len())..]
}

#[inline]
pub(crate) fn reversed<E: Copy>(coefficients: &[E]) -> Vec<E> {
    coefficients.iter().rev().copied().collect()
}

/// A copy of `coefficients`, filled up with zeros to the length `len`.
#[inline]
pub(crate) fn padded<F: Field>(field: &F, coefficients: &[F::Elem], len: usize) -> Vec<F::Elem> {
    assert!(coefficients.len() <= len);
    let mut copy = Vec::with_capacity(len);
    copy.extend_from_slice(coefficients);
    copy.resize(len, field.zero());
    copy
}
