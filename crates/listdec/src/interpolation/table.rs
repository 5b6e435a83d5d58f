//! Rows aligned for the slice kernels.

use alloc::vec;
use alloc::vec::Vec;

use super::problem::check_size;
use crate::DecodeError;

const LINE_BYTES: usize = 64;

/// The number of elements in a cache line.
pub(super) const fn line<E>() -> usize {
    LINE_BYTES.div_ceil(size_of::<E>())
}

/// Zeroed rows and one spare row, each a whole number of cache lines. A kernel that runs from line
/// to line has no ragged edges.
pub(super) struct Table<E> {
    elements: Vec<E>,
    offset: usize,
    rows: usize,
    pub(super) stride: usize,
}

impl<E: Copy> Table<E> {
    pub(super) fn new(zero: E, rows: usize, width: usize) -> Result<Self, DecodeError> {
        // An odd number of lines spreads a column over the cache's sets.
        let stride = (width.div_ceil(line::<E>()) | 1) * line::<E>();
        check_size(rows as u64, stride as u64)?;
        let elements = vec![zero; (rows + 1) * stride + line::<E>()];
        let offset = elements.as_ptr().align_offset(LINE_BYTES) % line::<E>();
        Ok(Self { elements, offset, rows, stride })
    }

    pub(super) fn row(&self, j: usize) -> &[E] {
        &self.elements[self.offset + j * self.stride..][..self.stride]
    }

    pub(super) fn row_mut(&mut self, j: usize) -> &mut [E] {
        &mut self.elements[self.offset + j * self.stride..][..self.stride]
    }

    /// All the rows, `stride` apart, and the spare one.
    pub(super) fn rows_and_spare(&mut self) -> (&mut [E], &mut [E]) {
        self.elements[self.offset..].split_at_mut(self.rows * self.stride)
    }
}
