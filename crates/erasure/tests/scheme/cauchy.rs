//! Every scheme of a Cauchy code gives the codeword of the definition, and decodes it.

use erasure::displacement::{CauchyInverse, CauchyProduct, Evaluation, VandermondeInverse};
use erasure::gf_core::{FfField, Field};
use erasure::polyarith::PolyRing;
use erasure::scheme::{CauchyCode, NodeChoice, Scheme};
use fastrand::Rng;

use crate::{binary, damage, dense_product, loss_patterns, prime, prime_field, random};

const SHAPES: [(usize, usize); 8] =
    [(1, 1), (1, 4), (4, 1), (3, 3), (2, 4), (16, 16), (37, 11), (9, 50)];

fn check_code<F: Field>(field: &F, code: &CauchyCode<F>) {
    let (rng, x, y) = (&mut Rng::with_seed(1), code.parity_nodes(), code.data_nodes());
    for width in [1, 9] {
        let data = random(field, rng, code.k() * width);
        let entry = |j: usize, i: usize| field.inv(field.sub(x[j], y[i])).unwrap();
        let word = [&data[..], &dense_product(field, x.len(), entry, &data, width)].concat();
        assert_eq!(code.encode_rows(&data, width).unwrap(), word);
        for lost in loss_patterns(rng, code.k(), code.n()) {
            let decoded = code.decode_rows(&damage(field, &word, width, &lost), width, &lost);
            assert_eq!(decoded.unwrap(), data, "{:?} lost {lost:?}", code.node_choice());
        }
    }
}

fn check<F: Field>(ring: &PolyRing<F>, choice: NodeChoice, scheme: Scheme) {
    for (data, parity) in SHAPES {
        let code = CauchyCode::with_nodes(ring, choice, data, parity).unwrap();
        check_code(ring.field(), &code.with_scheme(scheme).unwrap());
    }
}

fn check_with_transforms(scheme: Scheme) {
    check(&prime(257), NodeChoice::RootsOfUnity, scheme);
    // 2³ is the largest power of two that divides 89 − 1.
    check(&prime(89), NodeChoice::Blocks { size: 8 }, scheme);
    check(&prime(83), NodeChoice::Geometric, scheme);
    check(&binary(6), NodeChoice::Geometric, scheme);
}

fn check_on_all_nodes(scheme: Scheme) {
    check_with_transforms(scheme);
    check(&prime(59), NodeChoice::Hankel, scheme);
    check(&binary(6), NodeChoice::Consecutive, scheme);
}

#[test]
fn default_scheme() {
    check_on_all_nodes(Scheme::Auto);
}

#[test]
fn generic_scheme() {
    check_on_all_nodes(Scheme::Generic);
}

#[test]
fn classical_scheme() {
    check_on_all_nodes(Scheme::Classical);
}

#[test]
fn scheme_i() {
    check_with_transforms(Scheme::I);
}

#[test]
fn scheme_ii() {
    check_with_transforms(Scheme::II);
}

#[test]
fn scheme_iii() {
    check_with_transforms(Scheme::III);
}

#[test]
fn hybrid_scheme() {
    let (product, evaluation) = (CauchyProduct::Hybrid, Evaluation::Auto);
    let scheme = Scheme::Custom { product, inverse: CauchyInverse::Cauchy(product), evaluation };
    check(&prime(89), NodeChoice::Blocks { size: 8 }, scheme);
    let code =
        CauchyCode::with_nodes(&prime(65537), NodeChoice::Blocks { size: 128 }, 257, 129).unwrap();
    check_code(prime(65537).field(), &code.with_scheme(scheme).unwrap());
}

#[test]
fn algorithm_3_1_with_each_product_and_both_solvers() {
    use CauchyProduct::{Circulant, Hankel, PartialFractions, Toeplitz, Trummer};
    for (choice, evaluation, own) in [
        (NodeChoice::Geometric, Evaluation::Transform, Toeplitz),
        (NodeChoice::Hankel, Evaluation::Tree, Hankel),
    ] {
        for product in [own, Circulant, Trummer, PartialFractions] {
            let solvers = [
                CauchyInverse::Vandermonde(VandermondeInverse::Circulant),
                CauchyInverse::Cauchy(product),
            ];
            for inverse in solvers {
                check(&prime(61), choice, Scheme::Custom { product, inverse, evaluation });
            }
        }
    }
}

#[test]
fn the_default_code_exists_up_to_the_size_of_the_field() {
    for p in [2, 3, 5, 17] {
        let ring = prime(p);
        for length in 2..=p as usize {
            for data in 1..length {
                check_code(
                    ring.field(),
                    &CauchyCode::new(ring.field().clone(), data, length - data).unwrap(),
                );
            }
        }
    }
    check_code(binary(8).field(), &CauchyCode::new(binary(8).field().clone(), 200, 56).unwrap());
}

#[test]
fn the_default_scheme_on_long_codes() {
    // Long enough that it leaves the direct product, with and without roots of unity.
    for (p, data, parity) in [(65537, 700, 600), (10007, 900, 800)] {
        let ring = prime(p);
        let code = CauchyCode::new(ring.field().clone(), data, parity).unwrap();
        let rng = &mut Rng::with_seed(2);
        let message = random(ring.field(), rng, data);
        let word = code.encode(&message).unwrap();
        assert_eq!(word, code.with_scheme(Scheme::Classical).unwrap().encode(&message).unwrap());
        for lost in loss_patterns(rng, data, data + parity) {
            assert_eq!(
                code.decode(&damage(ring.field(), &word, 1, &lost), &lost).unwrap(),
                message
            );
        }
    }
}

#[test]
fn a_field_of_the_ff_crate() {
    let field = FfField::<pasta_curves::Fp>::new();
    let code = CauchyCode::new(field, 7, 5).unwrap();
    for scheme in [Scheme::Auto, Scheme::I, Scheme::II, Scheme::III] {
        check_code(&field, &code.with_scheme(scheme).unwrap());
    }
}

/// Stored codewords depend on these.
#[test]
fn nodes_are_as_documented() {
    let nodes = |choice| {
        let code = CauchyCode::with_nodes(&prime(13), choice, 3, 2).unwrap();
        [code.parity_nodes(), code.data_nodes()].concat()
    };
    let root = prime(13).field().root_of_unity(4).unwrap();
    assert_eq!(nodes(NodeChoice::RootsOfUnity), [1, root, 2, 2 * root % 13, 11]);
    assert_eq!(nodes(NodeChoice::Blocks { size: 2 }), [1, 12, 2, 11, 4]);
    assert_eq!(nodes(NodeChoice::Geometric), [1, 2, 4, 8, 3]);
    assert_eq!(nodes(NodeChoice::Hankel), [1, 2, 0, 12, 11]);
    assert_eq!(nodes(NodeChoice::Consecutive), [0, 1, 2, 3, 4]);

    let default =
        |p, data, parity| CauchyCode::new(prime_field(p), data, parity).unwrap().node_choice();
    assert_eq!(default(65537, 100, 20), NodeChoice::Blocks { size: 32 });
    assert_eq!(default(89, 40, 40), NodeChoice::Blocks { size: 8 });
    assert_eq!(default(83, 40, 40), NodeChoice::Geometric);
    assert_eq!(default(83, 40, 43), NodeChoice::Consecutive);
}
