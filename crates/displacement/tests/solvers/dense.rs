//! The oracle: textbook algebra on dense matrices, with scalar operations only.

use displacement::gf_core::Field;
use displacement::{Displacement, Matrix, Operator};

pub(crate) fn product<F: Field>(
    field: &F,
    a: &Matrix<F::Elem>,
    b: &Matrix<F::Elem>,
) -> Matrix<F::Elem> {
    assert_eq!(a.columns(), b.rows());
    Matrix::from_fn(a.rows(), b.columns(), |i, j| {
        (0..a.columns())
            .fold(field.zero(), |sum, k| field.add(sum, field.mul(a[(i, k)], b[(k, j)])))
    })
}

pub(crate) fn apply<F: Field>(field: &F, a: &Matrix<F::Elem>, vector: &[F::Elem]) -> Vec<F::Elem> {
    product(field, a, &Matrix::from_fn(vector.len(), 1, |i, _| vector[i])).entries().to_vec()
}

/// The matrix with `vector` as one more column.
pub(crate) fn beside<E: Copy>(a: &Matrix<E>, vector: &[E]) -> Matrix<E> {
    Matrix::from_fn(a.rows(), a.columns() + 1, |i, j| *a.row(i).get(j).unwrap_or(&vector[i]))
}

pub(crate) fn rank<F: Field>(field: &F, a: &Matrix<F::Elem>) -> usize {
    eliminate(field, a).0
}

pub(crate) fn determinant<F: Field>(field: &F, a: &Matrix<F::Elem>) -> F::Elem {
    let (rank, product) = eliminate(field, a);
    if rank == a.rows() { product } else { field.zero() }
}

/// The number of pivots, and their product with the sign of the interchanges.
fn eliminate<F: Field>(field: &F, a: &Matrix<F::Elem>) -> (usize, F::Elem) {
    let mut rows: Vec<_> = (0..a.rows()).map(|i| a.row(i).to_vec()).collect();
    let (mut rank, mut product) = (0, field.one());
    for column in 0..a.columns() {
        let Some(found) = (rank..rows.len()).find(|&i| !field.is_zero(rows[i][column])) else {
            continue;
        };
        rows.swap(rank, found);
        let pivot = rows[rank].clone();
        product = field
            .mul(product, if found == rank { pivot[column] } else { field.neg(pivot[column]) });
        rank += 1;
        for row in &mut rows[rank..] {
            let multiple = field.div(row[column], pivot[column]).unwrap();
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(a, &b)| *a = field.sub(*a, field.mul(multiple, b)));
        }
    }
    (rank, product)
}

pub(crate) fn left_operator<F: Field>(field: &F, operator: &Operator<F::Elem>) -> Matrix<F::Elem> {
    let size = operator.size();
    let mut matrix = Matrix::from_fn(size, size, |_, _| field.zero());
    match *operator {
        Operator::Diagonal(ref nodes) => (0..size).for_each(|i| matrix[(i, i)] = nodes[i]),
        Operator::Jordan(ref blocks) => {
            let places =
                blocks.iter().flat_map(|block| (0..block.size).map(|depth| (block.node, depth)));
            for (i, (node, depth)) in places.enumerate() {
                matrix[(i, i)] = node;
                if depth > 0 {
                    matrix[(i, i - 1)] = field.one();
                }
            }
        }
        Operator::LowerShift { corner, .. } => {
            (1..size).for_each(|i| matrix[(i, i - 1)] = field.one());
            matrix[(0, size - 1)] = corner;
        }
        Operator::UpperShift { corner, .. } => {
            (1..size).for_each(|i| matrix[(i - 1, i)] = field.one());
            matrix[(size - 1, 0)] = corner;
        }
        _ => unreachable!("the tests build no other operator"),
    }
    matrix
}

pub(crate) fn right_operator<F: Field>(field: &F, operator: &Operator<F::Elem>) -> Matrix<F::Elem> {
    let matrix = left_operator(field, operator);
    if matches!(operator, Operator::Jordan(_)) { matrix.transpose() } else { matrix }
}

pub(crate) fn assert_in_kernel<F: Field>(field: &F, a: &Matrix<F::Elem>, vector: &[F::Elem]) {
    assert!(vector.iter().any(|&entry| !field.is_zero(entry)), "the kernel vector is zero");
    assert_eq!(apply(field, a, vector), vec![field.zero(); a.rows()]);
}

/// F·V − V·A.
pub(crate) fn displaced<F: Field>(
    field: &F,
    class: &Displacement<F::Elem>,
    matrix: &Matrix<F::Elem>,
) -> Matrix<F::Elem> {
    let left = product(field, &left_operator(field, &class.left), matrix);
    let right = product(field, matrix, &right_operator(field, &class.right));
    Matrix::from_fn(matrix.rows(), matrix.columns(), |i, j| field.sub(left[(i, j)], right[(i, j)]))
}
