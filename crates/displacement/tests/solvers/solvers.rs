//! Every solver on small generators of every class.

use displacement::gf_core::{FfField, Field, PrimeField32};
use displacement::polyarith::PolyRing;
use displacement::{
    Displacement, Generator, Hankel, JordanBlock, Matrix, MatrixError, Operator, Structured,
    Toeplitz,
};

use crate::dense;
use crate::random::{Source, in_all_fields};

fn assert_solves<F: Field>(
    field: &F,
    matrix: &Matrix<F::Elem>,
    right_side: &[F::Elem],
    answer: Result<Vec<F::Elem>, MatrixError>,
) {
    if dense::rank(field, &dense::beside(matrix, right_side)) == dense::rank(field, matrix) {
        assert_eq!(dense::apply(field, matrix, &answer.unwrap()), right_side);
    } else {
        assert_eq!(answer, Err(MatrixError::Inconsistent));
    }
}

/// One right-hand side in the span of the columns, and one that need not be.
fn right_sides<F: Field>(source: &mut Source<F>, matrix: &Matrix<F::Elem>) -> [Vec<F::Elem>; 2] {
    let solution = source.vector(matrix.columns());
    [dense::apply(&source.field, matrix, &solution), source.vector(matrix.rows())]
}

fn check_solvers<F: Field>(source: &mut Source<F>, generator: &Generator<F>) {
    let (field, matrix) = (&source.field.clone(), generator.to_dense());
    let rank = dense::rank(field, &matrix);
    assert_eq!(generator.rank(), Ok(rank));
    if matrix.rows() == matrix.columns() {
        assert_eq!(generator.determinant(), Ok(dense::determinant(field, &matrix)));
    }
    if let Displacement { left: Operator::Jordan(_), right: Operator::Diagonal(nodes) } =
        generator.displacement()
        && (1..nodes.len()).any(|j| nodes[..j].contains(&nodes[j]))
    {
        return assert!(matches!(
            generator.kernel_vector(),
            Err(MatrixError::UnsupportedOperators { .. })
        ));
    }
    for found in [generator.kernel_vector(), generator.kernel_vector_diagonalized()] {
        match found.unwrap() {
            Some(vector) => dense::assert_in_kernel(field, &matrix, &vector),
            None => assert_eq!(rank, matrix.columns()),
        }
    }
    for right_side in right_sides(source, &matrix) {
        assert_solves(field, &matrix, &right_side, generator.solve(&right_side));
    }
}

#[test]
fn solvers_agree_with_dense_elimination() {
    fn check<F: Field>(source: &mut Source<F>) {
        let generator = source.generator();
        check_solvers(source, &generator);
    }
    in_all_fields!(250, check);
}

#[test]
fn plu_multiplies_back_to_the_matrix() {
    fn check<F: Field>(source: &mut Source<F>) {
        let (generator, field) = (source.generator(), &source.field.clone());
        let Displacement { left, right } = generator.displacement();
        let applies = matches!(left, Operator::Diagonal(_))
            && match right {
                Operator::LowerShift { .. } => false,
                Operator::UpperShift { corner, .. } => field.is_zero(corner),
                _ => true,
            };
        if !applies {
            return assert!(matches!(
                generator.plu(),
                Err(MatrixError::UnsupportedOperators { .. })
            ));
        }
        let (matrix, factors) = (generator.to_dense(), generator.plu().unwrap());
        let (order, lower, upper) = (factors.permutation(), factors.lower(), factors.upper());
        let permuted =
            Matrix::from_fn(matrix.rows(), matrix.columns(), |i, j| matrix[(order[i], j)]);
        assert_eq!(dense::product(field, &lower, &upper), permuted);
        assert!((0..matrix.rows()).all(|i| order.contains(&i)));
        assert_eq!(factors.rank(), dense::rank(field, &matrix));
        assert!(factors.pivot_columns().is_sorted_by(|a, b| a < b));
        for (k, column) in factors.pivot_columns().into_iter().enumerate() {
            assert_eq!(upper.row(k).iter().position(|&u| !field.is_zero(u)), Some(column));
            assert_eq!(lower.row(k).iter().rposition(|&l| !field.is_zero(l)), Some(k));
            assert_eq!(lower[(k, k)], field.one());
        }

        if matrix.rows() == matrix.columns() {
            assert_eq!(factors.determinant(), Ok(dense::determinant(field, &matrix)));
        }
        for right_side in right_sides(source, &matrix) {
            assert_solves(field, &matrix, &right_side, factors.solve(&right_side));
        }
        let kernel: Vec<_> = factors.kernel_basis().collect();
        kernel.iter().for_each(|vector| dense::assert_in_kernel(field, &matrix, vector));
        let span = Matrix::new(kernel.len(), matrix.columns(), kernel.concat()).unwrap();
        assert_eq!(dense::rank(field, &span), matrix.columns() - factors.rank());
    }
    in_all_fields!(400, check);
}

#[test]
fn every_small_binary_toeplitz_and_hankel_matrix_is_solved() {
    let mut source = Source::new(PrimeField32::new(2).unwrap());
    for bits in 0..1u32 << 7 {
        let entries: Vec<u32> = (0..7).map(|i| bits >> i & 1).collect();
        let hankel = Hankel::new(&source.ring, &entries[..4], &entries[3..]).unwrap();
        let first_row: Vec<u32> = entries[..4].iter().rev().copied().collect();
        let toeplitz = Toeplitz::new(&source.ring, &entries[3..], &first_row).unwrap();
        check_solvers(&mut source, &(&hankel).into());
        check_solvers(&mut source, &(&toeplitz).into());
    }
}

#[test]
fn zero_rows_inside_jordan_blocks_are_passed_over() {
    let mut source = Source::new(PrimeField32::new(31).unwrap());
    for pattern in 0..1u32 << 6 {
        let blocks = vec![JordanBlock { node: 0, size: 4 }, JordanBlock { node: 1, size: 2 }];
        let class = Displacement {
            left: Operator::Jordan(blocks),
            right: Operator::Diagonal((2..8).collect()),
        };
        let entries = source.matrix(6, 6);
        let matrix = Matrix::from_fn(6, 6, |i, j| entries[(i, j)] * (pattern >> i & 1));
        let generator = Generator::from_dense(&source.ring, class, &matrix).unwrap();
        check_solvers(&mut source, &generator);
    }
}

#[test]
fn a_toeplitz_system_is_solved_over_bls12_381() {
    let ring = PolyRing::new(FfField::<bls12_381::Scalar>::new());
    let scalars = |values: [u64; 3]| values.map(bls12_381::Scalar::from);
    let matrix = Toeplitz::new(&ring, &scalars([0, 1, 2]), &scalars([0, 3, 4])).unwrap();
    assert_eq!(Generator::from(&matrix).solve(&scalars([18, 10, 4])).unwrap(), scalars([1, 2, 3]));
}
