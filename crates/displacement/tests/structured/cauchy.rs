//! Cauchy products and inverses.

use displacement::gf_core::{BinaryField8, Field, PrimeField32};
use displacement::polyarith::PolyRing;
use displacement::{
    Cauchy, CauchyInverse, CauchyProduct, Evaluation, Matrix, Nodes, Structured, VandermondeInverse,
};
use fastrand::Rng;

use crate::{assert_acts_as, assert_inverts, prime, sample};

fn definition<F: Field>(matrix: &Cauchy<F>) -> Matrix<F::Elem> {
    let (field, x, y) = (matrix.field(), matrix.row_nodes(), matrix.column_nodes());
    Matrix::from_fn(x.len(), y.len(), |i, j| field.inv(field.sub(x[i], y[j])).unwrap())
}

// Each family is a 64×64 matrix.

fn on_cosets(size: usize, evaluation: Evaluation) -> Cauchy<PrimeField32> {
    let ring = prime(65537);
    let shifts = ring.field().powers(3, 128 / size);
    let (x, y) = shifts.split_at(64 / size);
    let nodes = |shifts| Nodes::cosets(&ring, shifts, size)?.with_evaluation(evaluation);
    Cauchy::on_nodes(nodes(x).unwrap(), nodes(y).unwrap()).unwrap()
}

fn geometric() -> Cauchy<BinaryField8> {
    let ring = PolyRing::new(BinaryField8::with_degree(8).unwrap());
    let nodes =
        |first| Nodes::geometric(&ring, first, 2, 64)?.with_evaluation(Evaluation::Transform);
    Cauchy::on_nodes(nodes(5).unwrap(), nodes(ring.field().pow(2, 150)).unwrap()).unwrap()
}

fn arithmetic() -> Cauchy<PrimeField32> {
    let ring = prime(131);
    let (x, y) = (Nodes::arithmetic(&ring, 8, 5, 64), Nodes::arithmetic(&ring, 3, 126, 64));
    Cauchy::on_nodes(x.unwrap(), y.unwrap().with_evaluation(Evaluation::Tree).unwrap()).unwrap()
}

fn submatrix<F: Field>(whole: &Cauchy<F>, rng: &mut Rng, rows: usize, columns: usize) -> Cauchy<F> {
    whole
        .submatrix(&sample(rng, whole.rows(), rows), &sample(rng, whole.columns(), columns))
        .unwrap()
}

fn check_product<F: Field>(whole: &Cauchy<F>, method: CauchyProduct) {
    let rng = &mut Rng::with_seed(9);
    assert_eq!(whole.factor(method).unwrap().to_dense(), definition(whole));
    for (rows, columns) in [(1, 1), (1, 64), (64, 1), (5, 37), (50, 16)] {
        let matrix = submatrix(whole, rng, rows, columns);
        assert_acts_as(&matrix.factor(method).unwrap(), &definition(&matrix), rng);
    }
}

fn check_product_on_any_nodes(method: CauchyProduct) {
    check_product(&on_cosets(64, Evaluation::Transform), method);
    check_product(&on_cosets(16, Evaluation::Auto), method);
    check_product(&geometric(), method);
    check_product(&arithmetic(), method);
}

#[test]
fn direct_product() {
    check_product_on_any_nodes(CauchyProduct::Direct);
    let stored = submatrix(&arithmetic().tabulated(), &mut Rng::with_seed(10), 64, 64);
    check_product(&stored, CauchyProduct::Direct);
}

#[test]
fn direct_product_too_large_to_store() {
    let points = Vec::from_iter(0..2100);
    let matrix = Cauchy::new(&prime(65537), &points[..1000], &points[1000..]).unwrap();
    let (direct, fast) =
        (matrix.factor(CauchyProduct::Direct), matrix.factor(CauchyProduct::Trummer));
    assert_eq!(
        direct.unwrap().mul_vector(&points[..1100]),
        fast.unwrap().mul_vector(&points[..1100])
    );
}

#[test]
fn default_product() {
    check_product_on_any_nodes(CauchyProduct::Auto);
    let matrix = on_cosets(64, Evaluation::Auto);
    assert_eq!(matrix.to_dense(), definition(&matrix));
    assert_acts_as(&matrix, &definition(&matrix), &mut Rng::with_seed(11));
}

#[test]
fn theorem_2_5() {
    check_product(&on_cosets(64, Evaluation::Auto), CauchyProduct::Fourier);
}

#[test]
fn blocks_of_section_9() {
    for size in [1, 2, 16] {
        check_product(&on_cosets(size, Evaluation::Auto), CauchyProduct::Fourier);
    }
}

#[test]
fn hybrid_of_section_9() {
    check_product(&on_cosets(16, Evaluation::Auto), CauchyProduct::Hybrid);
    // Each side has a full coset and two stray nodes, so all three blocks occur.
    let ring = prime(65537);
    let nodes = |shifts| Nodes::cosets(&ring, shifts, 128)?.select(&Vec::from_iter(126..256));
    let matrix = Cauchy::on_nodes(nodes(&[1, 3]).unwrap(), nodes(&[9, 27]).unwrap()).unwrap();
    let hybrid = matrix.factor(CauchyProduct::Hybrid).unwrap();
    assert_acts_as(&hybrid, &definition(&matrix), &mut Rng::with_seed(12));
}

#[test]
fn hankel_nodes() {
    check_product(&arithmetic(), CauchyProduct::Hankel);
}

#[test]
fn geometric_nodes_make_a_toeplitz_matrix() {
    check_product(&geometric(), CauchyProduct::Toeplitz);
    // Interleaved selections from one progression: the Toeplitz matrix around them has poles.
    let nodes = Nodes::geometric(&prime(65537), 1, 3, 6).unwrap();
    let (x, y) = (nodes.select(&[0, 2, 5]).unwrap(), nodes.select(&[1, 3, 4]).unwrap());
    let matrix = Cauchy::on_nodes(x, y).unwrap();
    assert_eq!(matrix.factor(CauchyProduct::Toeplitz).unwrap().to_dense(), definition(&matrix));
}

#[test]
fn formulas_12_and_13_of_2000() {
    check_product_on_any_nodes(CauchyProduct::Circulant);
}

#[test]
fn fact_5_1() {
    check_product_on_any_nodes(CauchyProduct::Trummer);
}

#[test]
fn partial_fractions() {
    check_product_on_any_nodes(CauchyProduct::PartialFractions);
}

#[test]
fn products_take_repeated_nodes() {
    let matrix = Cauchy::new(&prime(5), &[0, 0, 1], &[2, 3, 2, 4, 4, 4]).unwrap();
    use CauchyProduct::{Circulant, Direct, PartialFractions, Trummer};
    for method in [Direct, Circulant, Trummer, PartialFractions] {
        assert_eq!(matrix.factor(method).unwrap().to_dense(), definition(&matrix));
    }
}

fn check_inverse<F: Field>(whole: &Cauchy<F>, formula: CauchyInverse) {
    let rng = &mut Rng::with_seed(13);
    for size in [1, 2, 3, 16, 41, 64] {
        let matrix = submatrix(whole, rng, size, size);
        assert_inverts(&matrix.inverse(formula).unwrap(), &definition(&matrix), rng);
    }
}

fn check_inverse_on_any_nodes(formula: CauchyInverse) {
    check_inverse(&on_cosets(64, Evaluation::Transform), formula);
    check_inverse(&on_cosets(16, Evaluation::Direct), formula);
    check_inverse(&geometric(), formula);
    check_inverse(&arithmetic(), formula);
}

#[test]
fn formula_8_inverts() {
    check_inverse_on_any_nodes(CauchyInverse::default());
    check_inverse(
        &on_cosets(64, Evaluation::Transform),
        CauchyInverse::Cauchy(CauchyProduct::Fourier),
    );
}

#[test]
fn formula_11_with_12_inverts() {
    check_inverse_on_any_nodes(CauchyInverse::Vandermonde(VandermondeInverse::Hankel));
}

#[test]
fn formula_11_with_13_inverts() {
    check_inverse_on_any_nodes(CauchyInverse::Vandermonde(VandermondeInverse::Circulant));
}
