//! The points of a product by a transform.

use alloc::vec::Vec;

use gf_core::Field;

use crate::Ntt;
use crate::cutoffs::{HALVED_TRANSFORM, TRUNCATION_MIN_STEP, TRUNCATION_STEPS};

/// The points at which a product is evaluated: the first `count` of a transform of `size` points.
/// It transforms `lanes` polynomials side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Domain {
    pub(super) size: usize,
    pub(super) count: usize,
    pub(super) lanes: usize,
}

impl Domain {
    /// Products modulo xⁿ − 1, for the first power of two n from `len` on.
    pub(super) fn cyclic(len: usize) -> Self {
        let size = len.next_power_of_two();
        Self { size, count: size, lanes: 1 }
    }

    /// Products of up to `len` coefficients.
    pub(super) fn truncated(len: usize) -> Self {
        let size = len.next_power_of_two();
        let step = (size / TRUNCATION_STEPS).max(TRUNCATION_MIN_STEP);
        // Truncating takes extra passes over the data, which cost about two steps.
        let count = len.next_multiple_of(step);
        Self { size, count: if count + 2 * step < size { count } else { size }, lanes: 1 }
    }

    /// For a single product in `field`, the domain whose transforms stop at the field's leaves. Its
    /// lanes then hold the coefficients of a leaf, so this one must have a single lane.
    pub(super) fn in_leaves<F: Field>(self, field: &F) -> Self {
        assert_eq!(self.lanes, 1, "a single product has one lane");
        let lanes = field.leaf_len();
        if !self.count.is_multiple_of(4 * lanes) {
            return self;
        }
        Self { size: self.size / lanes, count: self.count / lanes, lanes }
    }

    /// The elements that a transform works on.
    pub(super) fn buffer_len(self) -> usize {
        self.size * self.lanes
    }

    /// The elements at the start of the buffer that are values.
    pub(super) fn values_len(self) -> usize {
        self.count * self.lanes
    }

    /// Turns the coefficients at the end of `values`, from `start` on, into a buffer of their values.
    pub(super) fn forward<F: Field>(self, ntt: &Ntt<F>, values: &mut Vec<F::Elem>, start: usize) {
        let (len, used, zero) = (self.buffer_len(), self.values_len(), ntt.field().zero());
        let (filled, half) = (values.len() - start, self.size / 2 * self.lanes);
        assert!(filled <= len, "the factor fits its domain");
        if len < HALVED_TRANSFORM || filled > half || used < half {
            values.resize(start + len, zero);
            return ntt.evaluate_prefix(&mut values[start..], self.lanes, 0, used);
        }
        // The first layer would only copy the lower half onto the zeros of the upper one.
        values.resize(start + half, zero);
        values.extend_from_within(start..);
        let (low, high) = values[start..].split_at_mut(half);
        ntt.evaluate_prefix(high, self.lanes, 1, used - half);
        ntt.evaluate_prefix(low, self.lanes, 0, half);
    }

    /// Turns values into coefficients that still lack the factor [`scale`](Self::scale).
    pub(super) fn inverse<F: Field>(self, ntt: &Ntt<F>, buffer: &mut [F::Elem]) {
        if self.count == self.size {
            ntt.inverse_butterflies(buffer, self.lanes);
        } else {
            ntt.interpolate_low_degree(buffer, self.lanes, self.values_len());
        }
    }

    /// What [`inverse`](Self::inverse) leaves to its caller, who can put it where it costs least: on
    /// one factor, or on the part of the product that is wanted.
    pub(super) fn scale<F: Field>(self, ntt: &Ntt<F>) -> F::Elem {
        ntt.inverse_length(if self.count == self.size { self.size } else { 1 })
    }
}

/// Room for `len` more elements, after a few of `padding` that make the first start a cache line.
/// The last layers of a transform slow down if their vectors straddle two.
pub(super) fn aligned_buffer<E: Copy>(padding: E, len: usize) -> Vec<E> {
    const LINE: usize = 64;
    let size = size_of::<E>().max(1);
    let mut buffer = Vec::<E>::with_capacity(len + LINE / size);
    buffer.resize(buffer.as_ptr().addr().wrapping_neg() % LINE / size, padding);
    buffer
}
