//! The butterflies that `polyarith::AdditiveFft` asks of a field.

use crate::{Direction, Field};

/// One, two or three layers of butterflies, on values cut into 2, 4 or 8 equal rows.
///
/// A forward butterfly with twiddle t sends (a, b) to (a + tb, a + tb + b).
#[derive(Clone, Copy, Debug)]
pub struct AdditivePass<'a, E> {
    /// Which way to run.
    pub direction: Direction,
    /// One fewer than the rows, in heap order: the whole, then its halves, then its quarters.
    pub twiddles: &'a [E],
}

impl<E: Copy> AdditivePass<'_, E> {
    pub(crate) fn run_with_slice_kernels<F: Field<Elem = E>>(self, field: &F, values: &mut [E]) {
        self.run_from(field, values, 0);
    }

    fn run_from<F: Field<Elem = E>>(self, field: &F, values: &mut [E], node: usize) {
        let Some(&twiddle) = self.twiddles.get(node) else { return };
        let (low, high) = values.split_at_mut(values.len() / 2);
        if self.direction == Direction::Forward {
            field.axpy(low, twiddle, high);
            field.add_slice(high, low);
        }
        self.run_from(field, low, 2 * node + 1);
        self.run_from(field, high, 2 * node + 2);
        if self.direction == Direction::Inverse {
            field.add_slice(high, low);
            field.axpy(low, twiddle, high);
        }
    }
}
