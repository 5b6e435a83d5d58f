//! Flat slices seen as rows.

use alloc::vec::Vec;

use gf_core::Field;

/// The transpose of the matrix whose rows have `width` elements.
pub(crate) fn transpose<E: Copy>(rows: &[E], width: usize) -> Vec<E> {
    let mut columns = Vec::with_capacity(rows.len());
    for column in 0..width {
        columns.extend(rows.chunks_exact(width).map(|row| row[column]));
    }
    columns
}

/// Multiplies each row by its own scale.
pub(crate) fn scale_rows<F: Field>(
    field: &F,
    rows: &mut [F::Elem],
    width: usize,
    scales: &[F::Elem],
) {
    match width {
        0 => {}
        1 => field.mul_slice(rows, scales),
        _ => rows.chunks_mut(width).zip(scales).for_each(|(row, &c)| field.scale(row, c)),
    }
}
