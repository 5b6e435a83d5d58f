//! Vandermonde products, and formulas (12) and (13) of Pan 2003.

use displacement::gf_core::{BinaryField8, Field};
use displacement::polyarith::PolyRing;
use displacement::{Evaluation, Matrix, Nodes, Structured, Vandermonde, VandermondeInverse};
use fastrand::Rng;

use crate::{assert_acts_as, assert_inverts, prime, subset};

const EVALUATIONS: [Evaluation; 4] =
    [Evaluation::Auto, Evaluation::Direct, Evaluation::Transform, Evaluation::Tree];

fn definition<F: Field>(field: &F, nodes: &[F::Elem], columns: usize) -> Matrix<F::Elem> {
    Matrix::from_fn(nodes.len(), columns, |i, j| field.pow(nodes[i], j as u64))
}

/// Lists of 96 different nodes in GF(65537), each with a transform.
fn families<F: Field<Elem = u32>>(ring: &PolyRing<F>) -> [Nodes<F>; 4] {
    let start = |nodes: Nodes<F>| nodes.select(&Vec::from_iter(0..96)).unwrap();
    [
        Nodes::cosets(ring, &[1], 256),
        Nodes::cosets(ring, &[1, 3, 9], 32),
        Nodes::cosets(ring, &ring.field().powers(3, 96), 1),
        Nodes::geometric(ring, 7, 3, 96),
    ]
    .map(|nodes| start(nodes.unwrap()))
}

#[test]
fn every_evaluation_multiplies() {
    let (ring, rng) = (prime(65537), &mut Rng::with_seed(3));
    for family in families(&ring) {
        for (rows, columns) in [(1, 1), (1, 40), (96, 1), (96, 5), (50, 32), (70, 100), (9, 300)] {
            let nodes = subset(rng, &family, rows);
            let dense = definition(ring.field(), nodes.points(), columns);
            for evaluation in EVALUATIONS {
                let nodes = nodes.clone().with_evaluation(evaluation).unwrap();
                let matrix = Vandermonde::on_nodes(nodes, columns).unwrap();
                assert_eq!(matrix.to_dense(), dense);
                assert_acts_as(&matrix, &dense, rng);
            }
        }
    }
}

#[test]
fn a_nearly_empty_coset_beside_a_full_one() {
    let (ring, rng) = (prime(65537), &mut Rng::with_seed(4));
    let nodes =
        Nodes::cosets(&ring, &[1, 3], 128).unwrap().select(&Vec::from_iter(127..256)).unwrap();
    let dense = definition(ring.field(), nodes.points(), 100);
    assert_acts_as(&Vandermonde::on_nodes(nodes, 100).unwrap(), &dense, rng);
}

#[test]
fn direct_products_span_several_panels_and_take_repeated_nodes() {
    let (ring, rng) = (prime(7), &mut Rng::with_seed(5));
    let points = crate::random(ring.field(), rng, 230);
    let nodes = Nodes::new(&ring, &points).unwrap().with_evaluation(Evaluation::Direct).unwrap();
    let matrix = Vandermonde::on_nodes(nodes, 300).unwrap();
    assert_acts_as(&matrix, &definition(ring.field(), &points, 300), rng);
}

fn check_inverse<F: Field>(field: &F, nodes: Nodes<F>, formula: VandermondeInverse, rng: &mut Rng) {
    let size = nodes.points().len();
    let dense = definition(field, nodes.points(), size);
    assert_inverts(
        &Vandermonde::on_nodes(nodes, size).unwrap().inverse(formula).unwrap(),
        &dense,
        rng,
    );
}

fn check_formula(formula: VandermondeInverse) {
    let (ring, rng) = (prime(65537), &mut Rng::with_seed(6));
    for family in families(&ring) {
        for size in [1, 2, 5, 32, 77] {
            for evaluation in EVALUATIONS {
                let nodes = subset(rng, &family, size).with_evaluation(evaluation).unwrap();
                check_inverse(ring.field(), nodes, formula, rng);
            }
        }
    }
    // All but one element of a small field, zero among them: few factors μ are left.
    for p in [3, 7, 17, 31] {
        let nodes = Nodes::new(&prime(p), &Vec::from_iter(0..p - 1)).unwrap();
        check_inverse(prime(p).field(), nodes, formula, rng);
    }
    let ring = PolyRing::new(BinaryField8::with_degree(6).unwrap());
    check_inverse(ring.field(), Nodes::new(&ring, &Vec::from_iter(0..62)).unwrap(), formula, rng);
}

#[test]
fn formula_12_inverts() {
    check_formula(VandermondeInverse::Hankel);
}

#[test]
fn formula_13_inverts() {
    check_formula(VandermondeInverse::Circulant);
}

#[test]
fn formula_13_survives_the_node_one() {
    let ring = prime(257);
    for size in [16, 256] {
        let nodes = Nodes::cosets(&ring, &[1], size).unwrap();
        check_inverse(ring.field(), nodes, VandermondeInverse::Circulant, &mut Rng::with_seed(7));
    }
}

#[test]
fn the_default_inverts_on_a_whole_field() {
    for p in [2, 5, 17] {
        let nodes = Nodes::new(&prime(p), &Vec::from_iter(0..p)).unwrap();
        check_inverse(prime(p).field(), nodes, VandermondeInverse::Auto, &mut Rng::with_seed(8));
    }
}
