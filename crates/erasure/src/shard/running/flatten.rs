//! Turning a product between cosets into the plain matrix that it computes.
//!
//! A schedule is planned before its stripe is known, so it has the fewest instructions. A stripe that
//! is far away may be [better served](super::sizes::suits_matrix) by a matrix. Running the product
//! on the identity matrix gives that one.

use gf_core::byte_rows::{BLOCK, RowSpace, RowTable, Traffic};

use super::memory::Buffer;
use crate::shard::code::Code;
use crate::shard::planning::{Schedule, Step};

/// A schedule of one matrix, and the memory for finding it.
#[derive(Default)]
pub(super) struct Flattened {
    schedule: Schedule,
    rows: Buffer,
}

impl Flattened {
    /// Allocates all that a product from `k` rows to `m` needs.
    pub(super) fn reserve(&mut self, k: usize, m: usize) {
        self.rows.take((k + m) * k.next_multiple_of(BLOCK));
        self.schedule.as_one_matrix().clear_for(k * m);
    }

    /// The matrix of `step`, which runs cosets of single bytes.
    pub(super) fn of(&mut self, code: &Code, step: &Step) -> &Schedule {
        let (k, m) = (step.inputs.len(), step.outputs.len());
        let (len, space) = (k.next_multiple_of(BLOCK), &mut RowSpace::default());
        let (identity, images) = self.rows.take((k + m) * len).split_at_mut(k * len);
        let mut rows = RowTable::new(space, len);
        for (i, row) in identity.chunks_mut(len).enumerate() {
            row.fill(0);
            row[i] = 1;
            rows.push_input(row);
        }
        images.chunks_mut(len).for_each(|row| rows.push_output(row));
        code.kernels.multiply_cosets(&step.cosets, rows, Traffic::Cached);
        let columns = (0..k).map(|i| images.chunks(len).map(move |row| row[i]));
        code.kernels.set_byte_matrix(self.schedule.as_one_matrix(), columns);
        &self.schedule
    }
}

#[cfg(test)]
mod tests {
    use crate::shard::planning::{self, Strategy};
    use crate::shard::{Algorithm, code::Code};

    #[test]
    fn only_auto_may_give_up_its_ffts() {
        let (code, mut strategy) = (Code::cantor(16, 32).unwrap(), Strategy::default());
        let may_flatten = |strategy| planning::encoder(&code, strategy).unwrap().may_flatten;
        assert_eq!(may_flatten(strategy), code.kernels.has_512_bits());
        strategy.algorithm = Algorithm::Transform;
        assert!(!may_flatten(strategy));
    }
}
