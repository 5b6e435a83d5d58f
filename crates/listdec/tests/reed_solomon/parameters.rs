//! Parameters against brute-force counting, and the plans that follow from them.

use listdec::gf_core::PrimeField32;
use listdec::interpolation::Bounds;
use listdec::{CodeError, DecodeError, Decoder, Method, Parameters, ReedSolomon, johnson_radius};

fn count_monomials(bounds: Bounds) -> usize {
    let row = |j| (bounds.weighted_degree + 1).saturating_sub(j * bounds.y_weight);
    (0..=bounds.list_size).map(row).sum()
}

#[test]
fn the_johnson_radius_is_the_last_with_enough_agreements() {
    for (n, k) in (1..60).flat_map(|n| (1..=n).map(move |k| (n, k))) {
        let expected = (0..=n).rfind(|radius| (n - radius) * (n - radius) > n * (k - 1));
        assert_eq!(johnson_radius(n, k), expected);
    }
    assert_eq!(johnson_radius(5, 0), None);
    assert_eq!(johnson_radius(5, 6), None);
    assert_eq!(johnson_radius(usize::MAX, usize::MAX), Some(0));
}

#[test]
fn parameters_are_the_least_with_more_monomials_than_constraints() {
    for (n, k) in (1..24).flat_map(|n| (1..=n).map(move |k| (n, k))) {
        for radius in 0..=johnson_radius(n, k).unwrap() {
            let bounds = |s, list_size| Bounds {
                y_weight: k - 1,
                weighted_degree: s * (n - radius) - 1,
                list_size,
            };
            let enough = |s, list_size| count_monomials(bounds(s, list_size)) > n * s * (s + 1) / 2;
            let s = (1..).find(|&s| enough(s, s * n)).unwrap();
            let list_size = (0..).find(|&list_size| enough(s, list_size)).unwrap();
            let found = Parameters::for_radius(n, k, radius).unwrap();
            assert_eq!((found.multiplicity, found.bounds), (s, bounds(s, list_size)));
            assert_eq!(found.bounds.monomials(), count_monomials(found.bounds) as u128);
        }
    }
}

#[test]
fn extreme_parameters_do_not_overflow() {
    let ccsds = Parameters::for_radius(255, 223, 17).unwrap();
    assert_eq!((ccsds.multiplicity, ccsds.bounds.list_size), (112, 120));
    assert_eq!(ccsds.constraints(255), 1_613_640);

    assert_eq!(Parameters::for_radius(3, 4, 0), Err(CodeError::Dimension { k: 4, n: 3 }.into()));
    for n in [1 << 24, usize::MAX] {
        let refusal = Parameters::for_radius(n, n / 2, johnson_radius(n, n / 2).unwrap());
        assert!(matches!(refusal, Err(DecodeError::TooLarge { .. })));
    }
    let widest = Bounds { y_weight: 0, weighted_degree: usize::MAX, list_size: usize::MAX };
    assert!(widest.monomials() > usize::MAX as u128);
    assert_eq!(Bounds { y_weight: usize::MAX, ..widest }.monomials(), usize::MAX as u128 + 2);
}

#[test]
fn wu_needs_a_small_multiplicity_at_a_high_rate() {
    let builder = Decoder::builder(&ReedSolomon::ccsds()).radius(17).method(Method::Wu);
    let parameters = builder.build().unwrap().parameters().unwrap();
    assert_eq!((parameters.multiplicity, parameters.constraints(255)), (8, 9180));
}

#[test]
fn auto_follows_the_rate_and_the_length() {
    let method =
        |k, radius| Decoder::new(&ReedSolomon::qr(255, k).unwrap(), radius).unwrap().method();
    assert_eq!(method(223, 16), Method::BerlekampMassey);
    assert_eq!(method(223, 17), Method::DirectSearch);
    assert_eq!(method(127, 72), Method::Wu);
    assert_eq!(method(20, 170), Method::Reencoded);

    let field = PrimeField32::new(65537).unwrap();
    let long = ReedSolomon::new(field, (0..8192).collect(), 1024).unwrap();
    assert_eq!(Decoder::new(&long, 4600).unwrap().method(), Method::DivideAndConquer);
    assert!(Decoder::builder(&long).build().unwrap().radius() > 3584);
}

#[test]
fn methods_that_do_not_interpolate_have_no_parameters() {
    let builder = Decoder::builder(&ReedSolomon::ccsds()).radius(16);
    for method in [Method::Auto, Method::HalfGcd, Method::DirectSearch, Method::Wu] {
        assert_eq!(builder.clone().method(method).build().unwrap().parameters(), None);
    }
}

#[test]
fn an_extension_field_is_priced_only_where_it_is_needed() {
    let work = |prime, method| {
        let code = ReedSolomon::new(PrimeField32::new(prime).unwrap(), (0..100).collect(), 10);
        let builder = Decoder::builder(&code.unwrap()).radius(55).method(method);
        builder.build().unwrap().estimated_work()
    };
    assert_eq!(work(211, Method::SudanParallel), work(211, Method::Sudan));
    assert!(work(199, Method::SudanParallel) > 2 * work(199, Method::Sudan));
}

/// With one parity symbol, any of the n symbols can be changed to make a codeword.
#[test]
fn a_long_list_is_part_of_the_price() {
    let field = PrimeField32::new(65537).unwrap();
    let decoder = |n: u32| {
        let code = ReedSolomon::new(field, (0..n).collect(), n as usize - 1).unwrap();
        Decoder::builder(&code).build().unwrap()
    };
    let word: Vec<_> = (0..50).map(|i| u32::from(i == 0)).collect();
    assert_eq!(decoder(50).decode(&word).unwrap().len(), 50);
    assert_eq!(decoder(3000).radius(), 0);
}

#[test]
fn the_default_radius_goes_past_half_the_distance_where_that_is_quick() {
    let radius = |code| Decoder::builder(&code).build().unwrap().radius();
    assert_eq!(radius(ReedSolomon::ccsds()), 17);
    assert_eq!(radius(ReedSolomon::qr(26, 9).unwrap()), 11);
    assert!((120..127).contains(&radius(ReedSolomon::qr(255, 63).unwrap())));
}
