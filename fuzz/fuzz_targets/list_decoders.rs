//! Every Reed–Solomon decoding method against exhaustive search.

#![no_main]

use arbitrary::Arbitrary;
use gf_core::{BinaryField8, Field, PrimeField32};
use libfuzzer_sys::fuzz_target;
use listdec::{DecodeError, Decoder, Method, ReedSolomon, johnson_radius};

/// The most codewords that the oracle tries.
const CODEWORDS: u64 = 3000;
const BUDGET: u64 = 500_000;

#[derive(Arbitrary, Debug)]
struct Problem {
    field: u8,
    method: u8,
    k: u8,
    radius: u8,
    columns: Vec<Column>,
}

#[derive(Arbitrary, Debug)]
struct Column {
    point: u8,
    multiplier: u8,
    /// From 224 on, an erasure.
    symbol: u8,
}

fuzz_target!(|problem: Problem| {
    match usize::from(problem.field % 10) {
        choice @ 0..6 => check(PrimeField32::new([2, 3, 5, 7, 13, 17][choice]).unwrap(), &problem),
        choice => check(BinaryField8::new([0x7, 0xB, 0x13, 0x1F][choice - 6]).unwrap(), &problem),
    }
});

fn check<F: Field>(field: F, problem: &Problem) {
    let order = field.order_u64().unwrap();
    let element = |number: u64| field.element(number % order).unwrap();
    let (mut points, mut multipliers, mut word, mut erased) = (vec![], vec![], vec![], vec![]);
    for column in &problem.columns {
        let point = element(column.point.into());
        if !points.contains(&point) {
            erased.extend((column.symbol >= 224).then_some(points.len()));
            points.push(point);
            multipliers.push(element(1 + u64::from(column.multiplier) % (order - 1)));
            word.push(element(column.symbol.into()));
        }
    }
    let k = 1 + usize::from(problem.k) % CODEWORDS.ilog(order) as usize;
    let Some(largest) = johnson_radius(points.len() - erased.len(), k) else {
        return;
    };
    let radius = usize::from(problem.radius) % (largest + 2);
    let method = Method::ALL[usize::from(problem.method) % Method::ALL.len()];

    let code = ReedSolomon::generalized(field.clone(), points, multipliers, k).unwrap();
    let builder = Decoder::builder(&code).radius(radius).method(method).budget(BUDGET);
    let list = match builder.build().and_then(|d| d.decode_with_erasures(&word, &erased)) {
        Ok(list) => list,
        Err(DecodeError::BeyondJohnsonBound { .. }) if radius > largest => return,
        Err(DecodeError::BeyondMethod { .. }) if method != Method::Auto => return,
        Err(DecodeError::OverBudget { .. }) => return,
        Err(error) => panic!("{method}: {error}"),
    };
    assert!(radius <= largest);

    let mut in_range = 0;
    for number in 0..order.pow(k as u32) {
        let message: Vec<_> = (0..k as u32).map(|i| element(number / order.pow(i))).collect();
        let value =
            |x| message.iter().rfold(field.zero(), |sum, &c| field.add(field.mul(sum, x), c));
        let symbol = |i: usize| field.mul(code.multipliers()[i], value(code.points()[i]));
        let errors = (0..code.n()).filter(|&i| symbol(i) != word[i] && !erased.contains(&i));
        if errors.clone().nth(radius).is_none() {
            in_range += 1;
            let found = list.iter().find(|found| found.message == message).expect("a miss");
            assert!(errors.eq(found.error_positions.iter().copied()));
            assert!((0..code.n()).map(symbol).eq(found.codeword.iter().copied()));
        }
    }
    assert_eq!(list.len(), in_range);
    assert!(list.is_sorted_by_key(|found| found.error_positions.len()));
}
