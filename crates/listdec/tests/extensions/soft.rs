//! The soft decoder against exhaustive search.

use fastrand::Rng;
use listdec::gf_core::{BinaryField8, Field, PrimeField32};
use listdec::soft::{Multiplicities, ScoredCandidate, SoftDecoder, SoftError};
use listdec::{CyclicParameters, ReedSolomon};

struct Entry<E> {
    message: Vec<E>,
    codeword: Vec<E>,
}

fn whole_code<F: Field>(code: &ReedSolomon<F>) -> Vec<Entry<F::Elem>> {
    let (order, k) = (code.field().order_u64().unwrap(), code.k() as u32);
    let entry = |number: u64| {
        let digit = |i| code.field().element(number / order.pow(i) % order).unwrap();
        let message: Vec<_> = (0..k).map(digit).collect();
        Entry { codeword: code.encode(&message).unwrap(), message }
    };
    (0..order.pow(k)).map(entry).collect()
}

/// For each position, up to three symbols, most of them from a few planted codewords.
fn random_sets<F: Field>(field: &F, all: &[Entry<F::Elem>], rng: &mut Rng) -> Vec<Vec<F::Elem>> {
    let planted: Vec<_> = (0..rng.usize(1..=3)).map(|_| &all[rng.usize(..all.len())]).collect();
    let mut set_at = |position: usize| {
        let mut set = Vec::new();
        for entry in &planted {
            let symbol = match rng.u8(..6) {
                0 => continue,
                1 => field.random(|| rng.u64(..)),
                _ => entry.codeword[position],
            };
            if !set.contains(&symbol) {
                set.push(symbol);
            }
        }
        set
    };
    (0..all[0].codeword.len()).map(&mut set_at).collect()
}

fn assert_exact<E: Copy + Eq + std::fmt::Debug>(
    list: &[ScoredCandidate<E>],
    all: &[Entry<E>],
    min_score: usize,
    score: impl Fn(&[E]) -> usize,
) {
    let expected: Vec<_> = all.iter().filter(|entry| score(&entry.codeword) >= min_score).collect();
    assert_eq!(list.len(), expected.len());
    for entry in expected {
        let found = list.iter().find(|found| found.codeword == entry.codeword).expect("is listed");
        assert_eq!((&found.message, found.score), (&entry.message, score(&entry.codeword)));
    }
    assert!(list.is_sorted_by(|a, b| a.score >= b.score));
}

fn check_code<F: Field>(code: &ReedSolomon<F>, rng: &mut Rng, rounds: usize) {
    let (all, decoder) = (whole_code(code), SoftDecoder::new(code).with_budget(1_000_000));
    let (mut decoded, mut recovered) = (0, 0);
    for _ in 0..rounds {
        let sets = random_sets(code.field(), &all, rng);
        let mut weigh = |set: &Vec<F::Elem>| set.iter().map(|&s| (s, rng.usize(..5))).collect();
        let rows: Vec<Vec<_>> = sets.iter().map(&mut weigh).collect();
        let multiplicities = Multiplicities::new(code.field(), rows.clone()).unwrap();
        let list = SoftDecoder::new(code).decode(&multiplicities).unwrap();
        assert!(list.min_score <= decoder.guaranteed_score(multiplicities.constraints()));
        assert_exact(&list.candidates, &all, list.min_score, |word| {
            let at = |(row, symbol): (&Vec<(_, usize)>, _)| {
                row.iter().find(|e| e.0 == symbol).map(|e| e.1)
            };
            rows.iter().zip(word.iter().copied()).filter_map(at).sum()
        });
        decoded += list.candidates.len();

        // Each refusal names an agreement to try next.
        let mut agreement = rng.usize(..code.n());
        let list = loop {
            agreement = match decoder.recover(&sets, agreement) {
                Err(SoftError::BeyondJohnsonBound { least, .. })
                | Err(SoftError::RecoveryOverBudget { least, .. }) => least,
                result => break result.unwrap(),
            };
        };
        assert_exact(&list, &all, agreement, |word| {
            sets.iter().zip(word).filter(|(set, symbol)| set.contains(symbol)).count()
        });
        recovered += list.len();
    }
    assert!(decoded > 0 && recovered > 0, "{code:?} was never put to the test");
}

#[test]
fn lists_are_exact_for_evaluation_codes() {
    let mut rng = Rng::with_seed(1);
    for (p, n, k) in [(2, 2, 1), (2, 2, 2), (3, 3, 2), (7, 7, 1), (7, 7, 3), (5, 4, 4), (13, 12, 2)]
    {
        let field = PrimeField32::new(p).unwrap();
        check_code(&ReedSolomon::new(field, (0..n).collect(), k).unwrap(), &mut rng, 40);
        let multipliers = (0..n).map(|_| rng.u32(1..p)).collect();
        let code = ReedSolomon::generalized(field, (0..n).rev().collect(), multipliers, k);
        check_code(&code.unwrap(), &mut rng, 40);
    }
}

#[test]
fn lists_are_exact_for_cyclic_codes() {
    let mut rng = Rng::with_seed(2);
    let parameters =
        CyclicParameters { n: 13, k: 3, first_root: 2, root_step: 7, dual_basis: false };
    let code = ReedSolomon::cyclic(BinaryField8::with_degree(4).unwrap(), parameters).unwrap();
    check_code(&code, &mut rng, 20);
    check_code(&code.punctured(&[5, 12]).unwrap(), &mut rng, 20);

    let parameters =
        CyclicParameters { n: 9, k: 2, first_root: 112, root_step: 11, dual_basis: true };
    let code = ReedSolomon::cyclic(BinaryField8::new(0x187).unwrap(), parameters).unwrap();
    check_code(&code, &mut rng, 6);
}

fn small_code() -> ReedSolomon<PrimeField32> {
    ReedSolomon::new(PrimeField32::new(31).unwrap(), (0..30).collect(), 4).unwrap()
}

#[test]
fn the_guaranteed_score_is_the_least_that_counting_gives() {
    let decoder = SoftDecoder::new(&small_code());
    let monomials = |degree: usize| (0..=degree / 3).map(|j| degree - 3 * j + 1).sum::<usize>();
    for constraints in 0..500 {
        let degree = (0..).find(|&degree| monomials(degree) > constraints).unwrap();
        assert_eq!(decoder.guaranteed_score(constraints), degree + 1);
        assert!(degree * degree <= 2 * 3 * constraints);
    }
}

#[test]
fn refusals_name_the_least_agreement() {
    let decoder = SoftDecoder::new(&small_code()).with_budget(200_000);
    let sets = vec![[1, 2]; 30];
    // 14² > 60 · 3 ≥ 13²
    let refusal = SoftError::BeyondJohnsonBound { agreement: 13, least: 14 };
    assert_eq!(decoder.recover(&sets, 13), Err(refusal));
    let Err(SoftError::RecoveryOverBudget { estimate, least, .. }) = decoder.recover(&sets, 14)
    else {
        panic!("agreement 14 takes multiplicity 10 or so");
    };
    assert!(estimate > 200_000 && decoder.recover(&sets, least - 1).is_err());
    assert_eq!(decoder.recover(&sets, least).unwrap().len(), 2);
    assert_eq!(decoder.recover(&sets, usize::MAX), Ok(Vec::new()));
}

#[test]
fn bad_input_is_refused() {
    let code = small_code();
    let decoder = SoftDecoder::new(&code);
    let uniform = |n, symbol, multiplicity| {
        let field = PrimeField32::new(37).unwrap();
        decoder.decode(&Multiplicities::new(&field, vec![[(symbol, multiplicity)]; n]).unwrap())
    };
    assert_eq!(uniform(29, 1, 1), Err(SoftError::WrongLength { expected: 30, found: 29 }));
    assert_eq!(uniform(30, 31, 1), Err(SoftError::NotAnElement { position: 0 }));
    for multiplicity in [1000, 1 << 31, usize::MAX] {
        assert!(matches!(uniform(30, 1, multiplicity), Err(SoftError::OverBudget { .. })));
    }
    assert_eq!(decoder.recover(&[[4, 4]; 30], 20), Err(SoftError::RepeatedSymbol { position: 0 }));
    assert_eq!(decoder.recover(&[[31]; 30], 20), Err(SoftError::NotAnElement { position: 0 }));
    assert!(matches!(decoder.recover(&[[1]; 31], 20), Err(SoftError::WrongLength { .. })));
}
