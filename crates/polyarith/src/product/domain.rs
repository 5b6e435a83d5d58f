//! The points of a product by a transform.

use alloc::vec::Vec;

use gf_core::Field;

use crate::Ntt;
use crate::cutoffs::{TRUNCATION_MIN_STEP, TRUNCATION_STEPS};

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
    /// lanes then hold the coefficients of a leaf.
    pub(super) fn in_leaves<F: Field>(self, field: &F) -> Self {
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

    pub(super) fn forward<F: Field>(self, ntt: &Ntt<F>, buffer: &mut [F::Elem]) {
        ntt.evaluate_prefix(buffer, self.lanes, 0, self.values_len());
    }

    pub(super) fn inverse<F: Field>(self, ntt: &Ntt<F>, buffer: &mut [F::Elem]) {
        ntt.interpolate_low_degree(buffer, self.lanes, self.values_len());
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
