//! The straightforward product, one multiplication for each entry.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use gf_core::Field;

use super::factored::{Factor, Operand, Output};
use super::{Matrix, Orientation, rows};

/// Narrower rows would not fill a vector register, so the kernels run along the matrix instead.
const MIN_ROW_WIDTH: usize = 8;

/// How many entries of a generated matrix exist at a time.
const PANEL_ENTRIES: usize = 1 << 16;

impl<F: Field> Factor<F> for Arc<Matrix<F::Elem>> {
    fn apply(
        &self,
        field: &F,
        orientation: Orientation,
        input: Operand<F>,
        width: usize,
    ) -> Output<F> {
        product(field, self, orientation, &input, width)
    }
}

pub(super) fn product<F: Field>(
    field: &F,
    matrix: &Matrix<F::Elem>,
    orientation: Orientation,
    input: &[F::Elem],
    width: usize,
) -> Output<F> {
    let height = orientation.output_rows(matrix.rows(), matrix.columns());
    if width < MIN_ROW_WIDTH {
        return rows::map_columns(field, input, width, height, |vector| {
            Ok(vector_product(field, matrix, orientation, vector))
        });
    }
    if orientation == Orientation::Transposed {
        return product(field, &matrix.transpose(), Orientation::Plain, input, width);
    }
    let mut output = vec![field.zero(); height * width];
    let mut outputs: Vec<_> = output.chunks_exact_mut(width).collect();
    let inputs: Vec<_> = input.chunks_exact(width).collect();
    field.mul_rows(&mut outputs, matrix.entries(), &inputs);
    Ok(output)
}

fn vector_product<F: Field>(
    field: &F,
    matrix: &Matrix<F::Elem>,
    orientation: Orientation,
    vector: &[F::Elem],
) -> Vec<F::Elem> {
    if orientation == Orientation::Plain {
        return (0..matrix.rows()).map(|i| field.dot(matrix.row(i), vector)).collect();
    }
    let mut output = vec![field.zero(); matrix.columns()];
    field.combine_rows(&mut output, vector, matrix.entries(), matrix.columns());
    output
}

/// A matrix whose rows are computed when they are needed, so that memory stays linear.
pub(super) trait Generated<F: Field> {
    /// The numbers of rows and of columns.
    fn shape(&self) -> (usize, usize);

    /// The rows in `range`.
    fn panel(&self, field: &F, range: Range<usize>) -> Matrix<F::Elem>;

    /// The product, a few rows of the matrix at a time.
    fn product(
        &self,
        field: &F,
        orientation: Orientation,
        input: &[F::Elem],
        width: usize,
    ) -> Output<F> {
        let (rows, columns) = self.shape();
        let step = PANEL_ENTRIES.div_ceil(columns);
        let mut output = Vec::new();
        for start in (0..rows).step_by(step) {
            let end = rows.min(start + step);
            let operand = match orientation {
                Orientation::Plain => input,
                Orientation::Transposed => &input[start * width..end * width],
            };
            let part = product(field, &self.panel(field, start..end), orientation, operand, width)?;
            match orientation {
                _ if start == 0 => output = part,
                Orientation::Plain => output.extend(part),
                Orientation::Transposed => field.add_slice(&mut output, &part),
            }
        }
        Ok(output)
    }
}
