//! Products without a transform.

use gf_core::Field;

use super::Factors;
use crate::PolyRing;

impl<F: Field> PolyRing<F> {
    pub(super) fn add_direct(&self, sum: &mut [F::Elem], factors: &Factors<'_, F::Elem>) {
        let Factors { short, long, window } = factors;
        for (i, &c) in short.iter().enumerate() {
            let (from, to) = (window.start.max(i), window.end.min(i + long.len()));
            if from < to {
                let terms = &long[from - i..to - i];
                self.field.axpy(&mut sum[from - window.start..to - window.start], c, terms);
            }
        }
    }
}
