//! The points of a product by NTT.

use gf_core::Field;

use crate::Ntt;
use crate::cutoffs::{TRUNCATION_MIN_STEP, TRUNCATION_STEPS};

const FITS: &str = "the table was built for this size";

/// The first `count` of the `size`-th roots of unity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Domain {
    pub(super) size: usize,
    pub(super) count: usize,
}

impl Domain {
    /// Products modulo xⁿ − 1, for the first power of two n from `len` on.
    pub(super) fn cyclic(len: usize) -> Self {
        let size = len.next_power_of_two();
        Self { size, count: size }
    }

    /// Products of up to `len` coefficients.
    pub(super) fn truncated(len: usize) -> Self {
        let size = len.next_power_of_two();
        let step = (size / TRUNCATION_STEPS).max(TRUNCATION_MIN_STEP);
        // Truncating takes extra passes over the data, which cost about two steps.
        let count = len.next_multiple_of(step);
        Self { size, count: if count + 2 * step < size { count } else { size } }
    }

    /// Turns `size` rows of coefficients into `count` rows of values.
    pub(super) fn forward<F: Field>(self, ntt: &Ntt<F>, rows: &mut [F::Elem], width: usize) {
        let result = if self.count == self.size {
            ntt.forward_rows(rows, width)
        } else {
            ntt.forward_truncated(rows, width, self.count)
        };
        result.expect(FITS);
    }

    pub(super) fn inverse<F: Field>(self, ntt: &Ntt<F>, rows: &mut [F::Elem], width: usize) {
        let result = if self.count == self.size {
            ntt.inverse_rows(rows, width)
        } else {
            ntt.inverse_truncated(rows, width, self.count)
        };
        result.expect(FITS);
    }
}
