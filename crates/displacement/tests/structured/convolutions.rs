//! Hankel, Toeplitz and circulant matrices, and dense ones.

use displacement::gf_core::{BinaryField8, Field};
use displacement::polyarith::PolyRing;
use displacement::{Circulant, Hankel, Matrix, StructureError, Structured, Toeplitz};
use fastrand::Rng;

use crate::{assert_acts_as, naive_product, prime, random};

fn hankel_and_toeplitz<F: Field>(ring: &PolyRing<F>) {
    let rng = &mut Rng::with_seed(1);
    for (rows, columns) in [(1, 1), (1, 7), (7, 1), (5, 5), (16, 17), (150, 3), (140, 170)] {
        let sequence = random(ring.field(), rng, rows + columns - 1);
        let hankel = Hankel::new(ring, &sequence[..rows], &sequence[rows - 1..]).unwrap();
        let dense = Matrix::from_fn(rows, columns, |i, j| sequence[i + j]);
        assert_eq!(hankel.to_dense(), dense);
        assert_acts_as(&hankel, &dense, rng);

        let dense = Matrix::from_fn(rows, columns, |i, j| sequence[columns - 1 + i - j]);
        let toeplitz = Toeplitz::new(ring, dense.transpose().row(0), dense.row(0)).unwrap();
        assert_eq!(toeplitz.to_dense(), dense);
        assert_acts_as(&toeplitz, &dense, rng);
    }
}

#[test]
fn hankel_and_toeplitz_products() {
    hankel_and_toeplitz(&prime(65537));
    hankel_and_toeplitz(&prime(3));
    hankel_and_toeplitz(&PolyRing::new(BinaryField8::with_degree(8).unwrap()));
}

#[test]
fn circulant_products() {
    let rng = &mut Rng::with_seed(2);
    // In GF(17) the order 16 has a transform for f = 1 but none for f = −1.
    for p in [2, 17, 65537] {
        let ring = prime(p);
        let field = ring.field();
        for size in [1, 2, 3, 8, 16, 33, 64] {
            for factor in [0, 1, p - 1, 3 % p] {
                let column = random(field, rng, size);
                let dense = Matrix::from_fn(size, size, |i, j| {
                    if i >= j { column[i - j] } else { field.mul(factor, column[size + i - j]) }
                });
                let circulant = Circulant::new(&ring, &column, factor).unwrap();
                assert_eq!(circulant.to_dense(), dense);
                assert_acts_as(&circulant, &dense, rng);
            }
        }
    }
}

#[test]
fn elimination_solves_exactly_the_regular_systems() {
    // All 512 matrices of order 3 over GF(2), of which 168 are regular.
    let ring = prime(2);
    let (field, solution) = (ring.field(), [1, 0, 0, 1, 1, 1]);
    let mut solved = 0;
    for bits in 0..512 {
        let matrix = Matrix::from_fn(3, 3, |i, j| bits >> (3 * i + j) & 1);
        let right = naive_product(field, &matrix, &solution);
        assert_eq!(matrix.mul_rows(field, &solution, 2).unwrap(), right);
        match matrix.solve(field, &right, 2) {
            Ok(found) => solved += usize::from(found == solution),
            Err(error) => assert_eq!(error, StructureError::Singular),
        }
    }
    assert_eq!(solved, 168);
}
