//! Every structured product and inverse against dense algebra written from the definitions.

mod cauchy;
mod convolutions;
mod errors;
mod vandermonde;

use displacement::gf_core::{Field, PrimeField32};
use displacement::polyarith::PolyRing;
use displacement::{Matrix, Nodes, Structured};
use fastrand::Rng;

fn prime(p: u32) -> PolyRing<PrimeField32> {
    PolyRing::new(PrimeField32::new(p).unwrap())
}

fn random<F: Field>(field: &F, rng: &mut Rng, count: usize) -> Vec<F::Elem> {
    (0..count).map(|_| field.random(|| rng.u64(..))).collect()
}

/// `count` different numbers below `end`, in random order.
fn sample(rng: &mut Rng, end: usize, count: usize) -> Vec<usize> {
    let mut numbers = Vec::from_iter(0..end);
    rng.shuffle(&mut numbers);
    numbers.truncate(count);
    numbers
}

fn subset<F: Field>(rng: &mut Rng, nodes: &Nodes<F>, count: usize) -> Nodes<F> {
    nodes.select(&sample(rng, nodes.points().len(), count)).unwrap()
}

fn naive_product<F: Field>(field: &F, matrix: &Matrix<F::Elem>, rows: &[F::Elem]) -> Vec<F::Elem> {
    let width = rows.len() / matrix.columns();
    let entry = |i, c| {
        let terms = (0..matrix.columns()).map(|j| field.mul(matrix[(i, j)], rows[j * width + c]));
        terms.fold(field.zero(), |sum, term| field.add(sum, term))
    };
    Matrix::from_fn(matrix.rows(), width, entry).entries().to_vec()
}

/// Both products, on a vector, on narrow rows and on rows wide enough for the row kernels.
#[track_caller]
fn assert_acts_as<F: Field>(matrix: &dyn Structured<F>, expected: &Matrix<F::Elem>, rng: &mut Rng) {
    let field = matrix.field();
    assert_eq!((matrix.rows(), matrix.columns()), (expected.rows(), expected.columns()));
    let transposed = expected.transpose();
    for width in [1, 2, 9] {
        let input = random(field, rng, matrix.columns() * width);
        assert_eq!(matrix.mul_rows(&input, width).unwrap(), naive_product(field, expected, &input));
        let input = random(field, rng, matrix.rows() * width);
        let product = matrix.transposed_mul_rows(&input, width).unwrap();
        assert_eq!(product, naive_product(field, &transposed, &input));
    }
}

#[track_caller]
fn assert_inverts<F: Field>(inverse: &dyn Structured<F>, matrix: &Matrix<F::Elem>, rng: &mut Rng) {
    let field = inverse.field();
    for width in [1, 9] {
        let input = random(field, rng, matrix.rows() * width);
        let image = naive_product(field, matrix, &input);
        assert_eq!(inverse.mul_rows(&image, width).unwrap(), input);
        let image = naive_product(field, &matrix.transpose(), &input);
        assert_eq!(inverse.transposed_mul_rows(&image, width).unwrap(), input);
    }
}
