//! Every scheme of a Vandermonde code gives the codeword of the definition, and decodes it.

use erasure::gf_core::Field;
use erasure::polyarith::PolyRing;
use erasure::scheme::{NodeChoice, VandermondeCode, VandermondeScheme};
use fastrand::Rng;

use crate::{binary, damage, dense_product, loss_patterns, prime, prime_field, random};

fn check_code<F: Field>(field: &F, code: &VandermondeCode<F>) {
    let rng = &mut Rng::with_seed(3);
    for width in [1, 9] {
        let message = random(field, rng, code.k() * width);
        let entry = |j: usize, i: usize| field.pow(code.nodes()[j], i as u64);
        let word = dense_product(field, code.n(), entry, &message, width);
        assert_eq!(code.encode_rows(&message, width).unwrap(), word);
        for lost in loss_patterns(rng, code.k(), code.n()) {
            let decoded = code.decode_rows(&damage(field, &word, width, &lost), width, &lost);
            assert_eq!(decoded.unwrap(), message, "{:?} lost {lost:?}", code.node_choice());
        }
    }
}

fn check<F: Field>(ring: &PolyRing<F>, choice: NodeChoice, scheme: VandermondeScheme) {
    for (dimension, length) in [(1, 2), (1, 5), (3, 6), (4, 5), (16, 32), (37, 48), (9, 59)] {
        let code = VandermondeCode::with_nodes(ring, choice, length, dimension).unwrap();
        check_code(ring.field(), &code.with_scheme(scheme).unwrap());
    }
}

fn check_with_transforms(scheme: VandermondeScheme) {
    check(&prime(193), NodeChoice::RootsOfUnity, scheme);
    check(&prime(89), NodeChoice::Blocks { size: 8 }, scheme);
    check(&binary(6), NodeChoice::Geometric, scheme);
}

#[test]
fn section_8_with_formula_12() {
    check_with_transforms(VandermondeScheme::Hankel);
}

#[test]
fn section_8_with_formula_13() {
    check_with_transforms(VandermondeScheme::Circulant);
    // The nodes are all the nonzero elements, so there is no second coset to take μ from.
    let code = VandermondeCode::with_nodes(&prime(17), NodeChoice::RootsOfUnity, 16, 11).unwrap();
    check_code(prime(17).field(), &code.with_scheme(VandermondeScheme::Circulant).unwrap());
}

#[test]
fn default_and_generic_schemes() {
    for scheme in [VandermondeScheme::Auto, VandermondeScheme::Generic] {
        check_with_transforms(scheme);
        check(&prime(59), NodeChoice::Hankel, scheme);
        check(&binary(6), NodeChoice::Consecutive, scheme);
    }
}

#[test]
fn the_default_code_exists_up_to_the_size_of_the_field() {
    for p in [2, 3, 5, 17] {
        let field = prime_field(p);
        for length in 2..=p as usize {
            for dimension in 1..length {
                check_code(
                    &field,
                    &VandermondeCode::new(field.clone(), length, dimension).unwrap(),
                );
            }
        }
    }
}
