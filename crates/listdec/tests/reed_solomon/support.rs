//! Random codes and words, and the oracle.

use fastrand::Rng;
use listdec::gf_core::Field;
use listdec::{Candidate, ReedSolomon};

pub(crate) fn random_elements<F: Field>(field: &F, rng: &mut Rng, count: usize) -> Vec<F::Elem> {
    (0..count).map(|_| field.random(|| rng.u64(..))).collect()
}

pub(crate) fn nonzero<F: Field>(field: &F, rng: &mut Rng) -> F::Elem {
    std::iter::repeat_with(|| field.random(|| rng.u64(..))).find(|&a| !field.is_zero(a)).unwrap()
}

pub(crate) fn shuffled(rng: &mut Rng, n: usize) -> Vec<usize> {
    let mut positions: Vec<_> = (0..n).collect();
    rng.shuffle(&mut positions);
    positions
}

/// A code with random multipliers, on n of the first `span` elements.
pub(crate) fn random_code<F: Field>(
    field: &F,
    rng: &mut Rng,
    span: usize,
    n: usize,
    k: usize,
) -> ReedSolomon<F> {
    let numbers = shuffled(rng, span);
    let points = numbers[..n].iter().map(|&i| field.element(i as u64).unwrap()).collect();
    let multipliers = (0..n).map(|_| nonzero(field, rng)).collect();
    ReedSolomon::generalized(field.clone(), points, multipliers, k).unwrap()
}

pub(crate) fn random_codeword<F: Field>(code: &ReedSolomon<F>, rng: &mut Rng) -> Vec<F::Elem> {
    code.encode(&random_elements(code.field(), rng, code.k())).unwrap()
}

/// Changes every symbol at `positions`.
pub(crate) fn damage<F: Field>(
    field: &F,
    rng: &mut Rng,
    word: &mut [F::Elem],
    positions: &[usize],
) {
    for &position in positions {
        word[position] = field.add(word[position], nonzero(field, rng));
    }
}

/// Another codeword that agrees with `codeword` at the k − 1 `positions`.
pub(crate) fn neighbour<F: Field>(
    code: &ReedSolomon<F>,
    codeword: &[F::Elem],
    positions: &[usize],
) -> Vec<F::Elem> {
    let field = code.field();
    let entry = |i: usize| {
        let factors = positions.iter().map(|&j| field.sub(code.points()[i], code.points()[j]));
        field.add(codeword[i], factors.fold(code.multipliers()[i], |a, b| field.mul(a, b)))
    };
    (0..code.n()).map(entry).collect()
}

/// The list by trying every message, in no particular order.
pub(crate) fn exhaustive_list<F: Field>(
    code: &ReedSolomon<F>,
    word: &[F::Elem],
    erased: &[usize],
    radius: usize,
) -> Vec<Vec<F::Elem>> {
    let field = code.field();
    let order = field.order_u64().unwrap();
    let mut codewords = vec![field.zero(); code.n()];
    let mut row = code.multipliers().to_vec();
    for _ in 0..code.k() {
        let span = codewords.clone();
        for scalar in (1..order).map(|number| field.element(number).unwrap()) {
            let added = row.iter().map(|&entry| field.mul(scalar, entry)).cycle();
            codewords.extend(span.iter().zip(added).map(|(&a, b)| field.add(a, b)));
        }
        row = row.iter().zip(code.points()).map(|(&v, &x)| field.mul(v, x)).collect();
    }
    let in_range = |codeword: &&[F::Elem]| differences(codeword, word, erased).count() <= radius;
    codewords.chunks(code.n()).filter(in_range).map(<[_]>::to_vec).collect()
}

fn differences<E: Eq>(a: &[E], b: &[E], erased: &[usize]) -> impl Iterator<Item = usize> {
    (0..a.len()).filter(|i| a[*i] != b[*i] && !erased.contains(i))
}

/// Checks that `list` holds exactly the `expected` codewords, fully described and nearest first.
#[track_caller]
pub(crate) fn assert_list<F: Field>(
    code: &ReedSolomon<F>,
    (word, erased): (&[F::Elem], &[usize]),
    list: &[Candidate<F::Elem>],
    expected: &[Vec<F::Elem>],
    context: &str,
) {
    assert_eq!(list.len(), expected.len(), "{context}");
    for codeword in expected {
        assert!(list.iter().any(|found| &found.codeword == codeword), "{context}");
    }
    for found in list {
        assert_eq!(code.encode(&found.message).unwrap(), found.codeword, "{context}");
        let positions: Vec<_> = differences(&found.codeword, word, erased).collect();
        assert_eq!(found.error_positions, positions, "{context}");
    }
    assert!(list.is_sorted_by_key(|found| found.error_positions.len()), "{context}");
}
