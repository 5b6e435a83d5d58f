//! The generic scheme (Pan 2003, section 3), which uses no structure of the generator matrix.

use alloc::vec::Vec;

use displacement::Matrix;
use gf_core::Field;

use super::SchemeError;
use super::shape::{Received, Shape, check_size};

/// A dense n×k generator matrix G in which any k rows are independent.
#[derive(Clone, Debug)]
pub(super) struct Generator<E>(Matrix<E>);

impl<E: Copy> Generator<E> {
    /// Calls `build` only once the size is known to be reasonable.
    pub(super) fn new(
        shape: Shape,
        build: impl FnOnce() -> Matrix<E>,
    ) -> Result<Self, SchemeError> {
        check_size(shape.length.saturating_mul(shape.dimension))?;
        Ok(Self(build()))
    }

    pub(super) fn encode<F: Field<Elem = E>>(
        &self,
        field: &F,
        message: &[E],
        width: usize,
    ) -> Result<Vec<E>, SchemeError> {
        Ok(self.0.mul_rows(field, message, width)?)
    }

    /// Solves R·m = r, where R is the received rows of G.
    pub(super) fn decode<F: Field<Elem = E>>(
        &self,
        field: &F,
        received: &Received<E>,
    ) -> Result<Vec<E>, SchemeError> {
        let used = &received.used;
        let rows = Matrix::from_fn(used.len(), used.len(), |i, j| self.0[(used[i], j)]);
        Ok(rows.solve(field, &received.rows(used), received.width)?)
    }
}
