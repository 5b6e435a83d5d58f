//! Building generators, and reading the matrix back.

use displacement::gf_core::{Field, PrimeField32};
use displacement::{
    Cauchy, Circulant, Displacement, Generator, Hankel, Matrix, MatrixError, Operator, Structured,
    Toeplitz, Vandermonde,
};

use crate::dense::{self, displaced};
use crate::random::{Source, in_all_fields};

#[test]
fn the_dense_form_satisfies_the_equation_and_gives_the_products() {
    fn check<F: Field>(source: &mut Source<F>) {
        let (generator, field) = (source.generator(), &source.field.clone());
        let matrix = generator.to_dense();
        assert_eq!(
            displaced(field, &generator.displacement(), &matrix),
            dense::product(field, &generator.left_factor(), &generator.right_factor())
        );
        assert_eq!(generator.transpose().to_dense(), matrix.transpose());
        let (right, left) = (source.matrix(matrix.columns(), 2), source.vector(matrix.rows()));
        assert_eq!(
            generator.mul_rows(right.entries(), 2).unwrap(),
            dense::product(field, &matrix, &right).entries()
        );
        assert_eq!(
            generator.transposed_mul_vector(&left).unwrap(),
            dense::apply(field, &matrix.transpose(), &left)
        );
    }
    in_all_fields!(150, check);
}

#[test]
fn compression_and_dense_input_reach_the_least_rank() {
    fn check<F: Field>(source: &mut Source<F>) {
        let mut generator = source.generator();
        let (class, matrix) = (generator.displacement(), generator.to_dense());
        let least = dense::rank(&source.field, &displaced(&source.field, &class, &matrix));
        generator.compress();
        for found in [generator, Generator::from_dense(&source.ring, class, &matrix).unwrap()] {
            assert_eq!((found.displacement_rank(), &found.to_dense()), (least, &matrix));
        }
    }
    in_all_fields!(100, check);
}

#[test]
fn the_classical_matrices_have_the_ranks_of_table_1() {
    fn check<F: Field>(source: &mut Source<F>) {
        let (rows, columns) = (source.rng.usize(1..9), source.rng.usize(1..9));
        let (column, mut row) = (source.vector(rows), source.vector(columns));
        let (ring, field) = (&source.ring, &source.field);
        let expect = |generator: Generator<F>, matrix: &dyn Structured<F>, class, rank| {
            assert_eq!(generator.to_dense(), matrix.to_dense());
            assert_eq!(generator.displacement(), class);
            assert!(generator.displacement_rank() <= rank);
        };
        if let Ok(matrix) = Cauchy::new(ring, &column, &row) {
            expect((&matrix).into(), &matrix, Displacement::cauchy_like(&column, &row), 1);
        }
        let matrix = Circulant::new(ring, &column, row[0]).unwrap();
        expect((&matrix).into(), &matrix, Displacement::toeplitz_like(field, rows, rows), 2);
        let matrix = Vandermonde::new(ring, &column, columns).unwrap();
        let class = Displacement::vandermonde_like(field, &column, columns).unwrap();
        expect((&matrix).into(), &matrix, class, 1 + usize::from(column.contains(&field.zero())));
        row[0] = column[0];
        let matrix = Toeplitz::new(ring, &column, &row).unwrap();
        expect((&matrix).into(), &matrix, Displacement::toeplitz_like(field, rows, columns), 2);
        row[0] = column[rows - 1];
        let matrix = Hankel::new(ring, &column, &row).unwrap();
        expect((&matrix).into(), &matrix, Displacement::hankel_like(field, rows, columns), 2);
    }
    in_all_fields!(40, check);
}

#[test]
fn operators_are_refused_exactly_when_they_lose_a_matrix() {
    let mut source = Source::new(PrimeField32::new(5).unwrap());
    for _ in 0..1500 {
        let (rows, columns) = (source.rng.usize(1..5), source.rng.usize(1..5));
        let class = Displacement { left: source.operator(rows), right: source.operator(columns) };
        let unit = |k| Matrix::from_fn(rows, columns, |i, j| u32::from(i * columns + j == k));
        let size = rows * columns;
        let images =
            (0..size).flat_map(|k| displaced(&source.field, &class, &unit(k)).entries().to_vec());
        let invertible =
            dense::rank(&source.field, &Matrix::new(size, size, images.collect()).unwrap()) == size;
        let jordan = [&class.left, &class.right].iter().any(|op| matches!(op, Operator::Jordan(_)));
        match Generator::from_dense(&source.ring, class, &unit(0)) {
            Ok(_) => assert!(invertible),
            Err(MatrixError::Undetermined) => assert!(!invertible),
            Err(error) => {
                assert!(jordan && matches!(error, MatrixError::UnsupportedOperators { .. }))
            }
        }
    }
}
