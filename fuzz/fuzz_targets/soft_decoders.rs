//! Soft decoding and list recovery against exhaustive search, and Trifonov's interpolation against
//! the iterative one on the same points.

#![no_main]

use arbitrary::Arbitrary;
use gf_core::{BinaryField8, Field, PrimeField32};
use libfuzzer_sys::fuzz_target;
use listdec::ReedSolomon;
use listdec::interpolation::ideal_product::{Options, interpolate_with};
use listdec::interpolation::{Bounds, Point, iterative};
use listdec::polyarith::Bivariate;
use listdec::soft::{
    Multiplicities, Probabilities, ScoredCandidate, SoftDecoder, SoftError, koetter_vardy,
};

/// Keeps a run in the milliseconds.
const BUDGET: u64 = 300_000;

#[derive(Arbitrary, Debug)]
struct Input {
    field: u8,
    k: u8,
    task: Task,
    positions: Vec<Position>,
}

#[derive(Arbitrary, Debug)]
struct Position {
    multiplier: u8,
    /// Symbols with their weights.
    guesses: [Option<(u8, u8)>; 3],
}

#[derive(Arbitrary, Debug)]
enum Task {
    Decode,
    Recover { agreement: u8 },
    KoetterVardy { scale: f64, constraints: u8 },
    Interpolate { subsets: u8, reencode: bool, weighted_degree: u8, list_size: u8 },
}

/// For each position, distinct symbols with their weights.
type Rows<E> = Vec<Vec<(E, usize)>>;

fuzz_target!(|input: Input| match input.field % 6 {
    choice @ 0..4 => run(PrimeField32::new([2, 3, 5, 7][usize::from(choice)]).unwrap(), &input),
    choice => run(BinaryField8::with_degree(u32::from(choice) - 2).unwrap(), &input),
});

fn run<F: Field>(field: F, input: &Input) {
    let order = field.order_u64().unwrap();
    let element = |number: u64| field.element(number % order).unwrap();
    let positions = &input.positions[..input.positions.len().min(order as usize)];
    let points = (0..positions.len() as u64).map(element).collect();
    let multiplier = |p: &Position| element(1 + u64::from(p.multiplier) % (order - 1));
    let multipliers = positions.iter().map(multiplier).collect();
    let k = 1 + usize::from(input.k % 3);
    let Ok(code) = ReedSolomon::generalized(field.clone(), points, multipliers, k) else { return };

    let mut rows: Rows<F::Elem> = vec![Vec::new(); positions.len()];
    for (row, position) in rows.iter_mut().zip(positions) {
        for &(symbol, weight) in position.guesses.iter().flatten() {
            if row.iter().all(|entry| entry.0 != element(symbol.into())) {
                row.push((element(symbol.into()), usize::from(weight % 5)));
            }
        }
    }
    match input.task {
        Task::Decode => decode(&code, &Multiplicities::new(&field, rows).unwrap()),
        Task::Recover { agreement } => recover(&code, &rows, usize::from(agreement % 10)),
        Task::KoetterVardy { scale, constraints } => {
            let scaled = |row: Vec<_>| row.into_iter().map(move |(s, m)| (s, m as f64 * scale));
            if let Ok(probabilities) = Probabilities::new(&field, rows.into_iter().map(scaled)) {
                let multiplicities = koetter_vardy(&probabilities, constraints.into()).unwrap();
                assert!(multiplicities.constraints() <= constraints.into());
                decode(&code, &multiplicities);
            }
        }
        Task::Interpolate { subsets, reencode, weighted_degree, list_size } => {
            let options = Options::default().subsets(usize::from(subsets % 9));
            let bounds = Bounds {
                y_weight: k - 1,
                weighted_degree: weighted_degree.into(),
                list_size: usize::from(list_size % 10),
            };
            interpolate(&code, &rows, bounds, if reencode { options.reencode() } else { options });
        }
    }
}

fn decode<F: Field>(code: &ReedSolomon<F>, multiplicities: &Multiplicities<F::Elem>) {
    let decoder = SoftDecoder::new(code).with_budget(BUDGET);
    match decoder.decode(multiplicities) {
        Err(SoftError::OverBudget { .. }) => {}
        result => {
            let list = result.unwrap();
            assert!(list.min_score <= decoder.guaranteed_score(multiplicities.constraints()));
            assert_exact(code, &list.candidates, list.min_score, |i, s| multiplicities.get(i, s));
        }
    }
}

fn recover<F: Field>(code: &ReedSolomon<F>, rows: &Rows<F::Elem>, agreement: usize) {
    let sets: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(|e| e.0).collect()).collect();
    match SoftDecoder::new(code).with_budget(BUDGET).recover(&sets, agreement) {
        Err(
            SoftError::BeyondJohnsonBound { least, .. }
            | SoftError::RecoveryOverBudget { least, .. },
        ) => {
            assert!(least > agreement);
        }
        result => {
            assert_exact(code, &result.unwrap(), agreement, |i, s| sets[i].contains(&s).into())
        }
    }
}

fn assert_exact<F: Field>(
    code: &ReedSolomon<F>,
    list: &[ScoredCandidate<F::Elem>],
    min_score: usize,
    weight: impl Fn(usize, F::Elem) -> usize,
) {
    let (order, k) = (code.field().order_u64().unwrap(), code.k() as u32);
    let mut expected = 0;
    for number in 0..order.pow(k) {
        let digit = |i| code.field().element(number / order.pow(i) % order).unwrap();
        let message: Vec<_> = (0..k).map(digit).collect();
        let codeword = code.encode(&message).unwrap();
        let score: usize = codeword.iter().enumerate().map(|(i, &symbol)| weight(i, symbol)).sum();
        if score >= min_score {
            let found = list.iter().find(|found| found.message == message).expect("is listed");
            assert_eq!((&found.codeword, found.score), (&codeword, score));
            expected += 1;
        }
    }
    assert_eq!(list.len(), expected);
}

fn interpolate<F: Field>(
    code: &ReedSolomon<F>,
    rows: &Rows<F::Elem>,
    bounds: Bounds,
    options: Options,
) {
    let ring = code.ring();
    let mut points = Vec::new();
    for (row, &x) in rows.iter().zip(code.points()) {
        points.extend(row.iter().map(|&(y, multiplicity)| Point { x, y, multiplicity }));
    }
    let found = interpolate_with(ring, &points, bounds, options);
    for (q, point) in found.iter().flat_map(|q| points.iter().map(move |point| (q, point))) {
        let shifted = ring.shift_y(q, &[point.y]);
        for (j, coefficient) in shifted.coefficients().iter().enumerate() {
            let low_terms = point.multiplicity.saturating_sub(j);
            let local = ring.taylor_shift(coefficient, point.x);
            assert!(local.iter().take(low_terms).all(|&c| ring.field().is_zero(c)));
        }
    }
    let degree = |q: Bivariate<_>| q.weighted_degree(1, bounds.y_weight);
    assert_eq!(found.map(degree), iterative(ring, &points, bounds).map(degree));
}
