//! Relations among the columns of block Krylov matrices.

use displacement::gf_core::{Field, PrimeField32};
use displacement::polyarith::PolyRing;
use displacement::{BlockKrylov, KrylovBlock, Matrix, Operator, Structured};

use crate::dense;
use crate::random::{Source, in_all_fields};

#[test]
fn both_algorithms_find_a_relation_whenever_there_is_one() {
    fn check<F: Field>(source: &mut Source<F>) {
        let (field, rows) = (&source.field.clone(), source.rng.usize(1..14));
        let operator = if source.rng.bool() {
            source.jordan(rows)
        } else {
            Operator::Diagonal(source.vector(rows))
        };
        let mut blocks: Vec<_> = (0..source.rng.usize(1..5))
            .map(|_| KrylovBlock { start: source.vector(rows), width: source.rng.usize(..7) })
            .collect();
        blocks.last_mut().unwrap().width += 1;
        let step = dense::left_operator(field, &operator);
        let columns = blocks.iter().flat_map(|block| {
            std::iter::successors(Some(block.start.clone()), |f| {
                Some(dense::apply(field, &step, f))
            })
            .take(block.width)
        });
        let columns: Vec<_> = columns.collect();
        let matrix = Matrix::from_fn(rows, columns.len(), |i, j| columns[j][i]);

        let krylov = BlockKrylov::new(&source.ring, operator.clone(), blocks.clone()).unwrap();
        if let Operator::Diagonal(_) = operator {
            assert_eq!(krylov.generator().unwrap().to_dense(), matrix);
        }
        for found in [krylov.relation(), krylov.relation_diagonalized()] {
            let Some(relation) = found.unwrap() else {
                assert_eq!(dense::rank(field, &matrix), matrix.columns());
                continue;
            };
            let mut vector = Vec::new();
            for (polynomial, block) in relation.iter().zip(&blocks) {
                vector.extend(polynomial.iter());
                vector.extend(vec![field.zero(); block.width - polynomial.len()]);
            }
            dense::assert_in_kernel(field, &matrix, &vector);
        }
    }
    in_all_fields!(150, check);
}

/// Section 4 of Olshevsky and Shokrollahi.
#[test]
fn the_example_over_gf31_has_the_printed_generator_and_kernel_vector() {
    let ring = PolyRing::new(PrimeField32::new(31).unwrap());
    let word = [
        3u32, 13, 0, 6, 7, 24, 19, 25, 1, 17, 19, 5, 10, 0, 19, 2, 4, 23, 28, 23, 29, 7, 8, 12, 27,
        24, 15, 6, 22, 30,
    ];
    let block =
        |power, width| KrylovBlock { start: word.map(|y| y.pow(power) % 31).to_vec(), width };
    let blocks = vec![block(0, 14), block(1, 11), block(2, 6)];
    let krylov = BlockKrylov::new(&ring, Operator::Diagonal((1..=30).collect()), blocks).unwrap();

    let generator = krylov.generator().unwrap();
    let columns = generator.left_factor().transpose();
    assert_eq!(columns.row(0)[..10], [1, 16, 21, 8, 25, 26, 9, 4, 7, 28]);
    assert_eq!(columns.row(1)[..10], [2, 14, 7, 15, 15, 29, 28, 22, 20, 2]);
    assert_eq!(columns.row(2)[..10], [6, 25, 0, 3, 12, 23, 15, 26, 2, 9]);
    assert_eq!(
        generator.right_factor(),
        Matrix::from_fn(3, 31, |k, j| u32::from(j == [0, 14, 25][k]))
    );
    let printed = [
        12, 5, 4, 9, 20, 19, 28, 26, 23, 18, 11, 16, 14, 25, 26, 15, 14, 25, 1, 25, 29, 27, 9, 17,
        6, 24, 30, 7, 20, 1, 0,
    ];
    assert_eq!(generator.kernel_vector().unwrap().unwrap(), printed);
    assert_eq!(generator.rank(), Ok(29));
}
