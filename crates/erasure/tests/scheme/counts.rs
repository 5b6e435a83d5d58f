//! The operation counts follow the papers.

use erasure::displacement::{CauchyInverse, CauchyProduct, Evaluation};
use erasure::scheme::{CauchyCode, NodeChoice, Scheme};

use crate::bounds::{Row, count, counting_ring, table};

#[test]
fn the_printed_bounds_hold() {
    for (p, k) in [(256, 128), (250, 75), (256, 200)] {
        for Row { source, work, formula, measured, bound, strict_bound } in table(p, k) {
            let allowed = match source {
                // "About 9k²" leaves out the linear terms.
                "2003 §5" => bound + 16 * k as u64,
                // Other orders take transforms of twice the length, which the theorem overlooks.
                "2003 Theorem 2.4" if !k.is_power_of_two() => 2 * bound,
                _ => bound,
            };
            let place = format!("{source}, {work} ({formula}) at p = {p}, k = {k}: {measured}");
            assert!(measured <= allowed, "{place} is above {allowed}");

            // What the bounds leave out, all of size at most 256: the powers in (13), the linear
            // cost of batched divisions, and in section 8 a transform for the derivative.
            let transform =
                if matches!(source, "2003 (17)" | "2003 (18)") { 3 * 256 * 9 } else { 0 };
            let omitted = 256 * (8 + 12) + transform;
            assert!(strict_bound.is_none_or(|strict| measured <= strict + omitted), "{place}");
        }
    }
}

/// The operations to encode, and to decode with half the data and half the parity lost.
fn costs(choice: NodeChoice, scheme: Scheme, size: usize) -> [u64; 2] {
    let ring = counting_ring();
    let code =
        CauchyCode::with_nodes(&ring, choice, size, size).unwrap().with_scheme(scheme).unwrap();
    let (data, lost) = (vec![7; size], Vec::from_iter((0..2 * size).step_by(2)));
    let word = code.encode(&data).unwrap();
    [count(ring.field(), || code.encode(&data)), count(ring.field(), || code.decode(&word, &lost))]
}

#[test]
fn the_fast_schemes_grow_nearly_linearly() {
    // Eight times the length would take a quadratic scheme 64 times the operations.
    for choice in [NodeChoice::RootsOfUnity, NodeChoice::Geometric] {
        for scheme in [Scheme::I, Scheme::II, Scheme::III] {
            let (small, large) = (costs(choice, scheme, 128), costs(choice, scheme, 1024));
            assert!(large[0] < 14 * small[0], "{choice:?}, {scheme:?}: {small:?} to {large:?}");
            assert!(large[1] < 20 * small[1], "{choice:?}, {scheme:?}: {small:?} to {large:?}");
        }
    }
}

#[test]
fn the_default_leaves_the_quadratic_scheme_behind() {
    let classical = costs(NodeChoice::Consecutive, Scheme::Classical, 1024);
    for choice in
        [NodeChoice::RootsOfUnity, NodeChoice::Blocks { size: 128 }, NodeChoice::Geometric]
    {
        let default = costs(choice, Scheme::Auto, 1024);
        assert!(10 * default[0] < classical[0], "{choice:?}: {default:?} and {classical:?}");
        assert!(2 * default[1] < classical[1], "{choice:?}: {default:?} and {classical:?}");
    }
}

#[test]
fn the_hybrid_beats_both_of_its_parts() {
    // One node spills into a block of its own on each side.
    let encoding = |product| {
        let scheme = Scheme::Custom {
            product,
            inverse: CauchyInverse::default(),
            evaluation: Evaluation::Auto,
        };
        costs(NodeChoice::Blocks { size: 256 }, scheme, 257)[0]
    };
    let hybrid = encoding(CauchyProduct::Hybrid);
    assert!(3 * hybrid < 2 * encoding(CauchyProduct::Fourier));
    assert!(10 * hybrid < encoding(CauchyProduct::Direct));
}
