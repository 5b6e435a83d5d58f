//! Counted operations beside the bounds that Pan's papers print. The `scheme_counts` report prints
//! this table, and `counts.rs` tests it.
//!
//! The letters are those of Pan 2003: p data symbols and k of them lost. As in both papers, work
//! that depends on the nodes alone is free, and work that depends on the losses is counted.

use erasure::displacement::{
    Cauchy, CauchyInverse, CauchyProduct, Circulant, Evaluation, Nodes, Structured, Vandermonde,
    VandermondeInverse,
};
use erasure::gf_core::{Counting, PrimeField32};
use erasure::polyarith::PolyRing;

pub(crate) type Counted = Counting<PrimeField32>;

/// GF(65537), with the cut-offs that suit counting. The defaults suit vector instructions, which
/// favour the schoolbook product long after it has stopped taking fewer operations.
pub(crate) fn counting_ring() -> PolyRing<Counted> {
    let ring = PolyRing::new(Counting::new(PrimeField32::new(65537).unwrap()));
    let mut cutoffs = ring.cutoffs();
    (cutoffs.karatsuba, cutoffs.transform, cutoffs.tree_transform) = (16, 24, 16);
    cutoffs.tree_evaluation = 32;
    ring.with_cutoffs(cutoffs)
}

/// The operations of `work`. A first run builds the tables that are made on demand.
pub(crate) fn count<T>(field: &Counted, work: impl Fn() -> T) -> u64 {
    work();
    field.reset();
    work();
    field.counts().total()
}

pub(crate) struct Row {
    pub(crate) source: &'static str,
    pub(crate) work: &'static str,
    pub(crate) formula: &'static str,
    pub(crate) measured: u64,
    pub(crate) bound: u64,
    /// The bound with the measured cost of its node polynomials in place of Theorem 2.1, whose
    /// slack would hide an excess elsewhere.
    pub(crate) strict_bound: Option<u64>,
}

fn bar(n: u64) -> u64 {
    n.next_power_of_two()
}

fn log(n: u64) -> u64 {
    bar(n).ilog2().into()
}

/// Theorem 2.2: an FFT on n points, rounded up to a power of two.
fn f(n: u64) -> u64 {
    3 * bar(n) * log(n) / 2
}

/// Theorem 2.3: a product of degree n.
fn m(n: u64) -> u64 {
    3 * f(n) + 2 * bar(n)
}

/// Theorem 2.1: a node polynomial.
fn n(n: u64) -> u64 {
    m(n) * log(n)
}

/// Bound (6) of Pan 2000: a product modulo xⁿ.
fn truncated(n: u64) -> u64 {
    9 * bar(n) * log(2 * n)
}

/// A code with p data and p parity symbols, of which k data symbols are lost.
struct Setting {
    ring: PolyRing<Counted>,
    p: u64,
    k: u64,
    rows: Vec<Row>,
    /// Scattered positions: of the lost data, the known data, and the parity that is used.
    lost: Vec<usize>,
    known: Vec<usize>,
    parity: Vec<usize>,
}

/// All the bounds, for p data symbols, as many parity symbols, and k < p lost data symbols.
pub(crate) fn table(p: usize, k: usize) -> Vec<Row> {
    let mut rng = fastrand::Rng::with_seed(2003);
    let [mut lost, mut parity] = [(); 2].map(|()| Vec::from_iter(0..p));
    rng.shuffle(&mut lost);
    rng.shuffle(&mut parity);
    parity.truncate(k);
    let known = lost.split_off(k);
    let (ring, p, k) = (counting_ring(), p as u64, k as u64);
    let mut setting = Setting { ring, p, k, rows: Vec::new(), lost, known, parity };
    setting.classical();
    setting.auxiliary();
    setting.cauchy_schemes();
    setting.vandermonde_scheme();
    setting.paper_of_2000();
    setting.rows
}

impl Setting {
    fn add(&mut self, [source, work, formula]: [&'static str; 3], measured: u64, bound: u64) {
        self.rows.push(Row { source, work, formula, measured, bound, strict_bound: None });
    }

    /// Adds a bound that is `rest` and some node polynomials of `degree`.
    fn add_with_nodes(
        &mut self,
        labels: [&'static str; 3],
        measured: u64,
        polynomials: u64,
        degree: u64,
        rest: u64,
    ) {
        let [source, work, formula] = labels;
        let bound = polynomials * n(degree) + rest;
        let strict_bound = Some(polynomials * self.node_polynomial(degree) + rest);
        self.rows.push(Row { source, work, formula, measured, bound, strict_bound });
    }

    fn node_polynomial(&self, degree: u64) -> u64 {
        let points = Vec::from_iter(1..=degree as u32);
        count(self.ring.field(), || self.ring.node_polynomial(&points))
    }

    /// One product with a matrix that is prepared beforehand.
    fn product(&self, matrix: impl Structured<Counted>) -> u64 {
        count(self.ring.field(), || matrix.mul_vector(&vec![7; matrix.columns()]).unwrap())
    }

    /// Preparing a matrix, and one product with it.
    fn fresh<M: Structured<Counted>>(&self, prepare: impl Fn() -> M) -> u64 {
        count(self.ring.field(), || {
            let matrix = prepare();
            matrix.mul_vector(&vec![7; matrix.columns()]).unwrap()
        })
    }

    /// `count` nodes shift·ωⁱ.
    fn coset(&self, shift: u32, count: u64, evaluation: Evaluation) -> Nodes<Counted> {
        let nodes = Nodes::cosets(&self.ring, &[shift], bar(count) as usize).unwrap();
        nodes
            .select(&Vec::from_iter(0..count as usize))
            .unwrap()
            .with_evaluation(evaluation)
            .unwrap()
    }

    /// The Cauchy matrix on the nodes (6).
    fn cauchy(&self, evaluation: Evaluation) -> Cauchy<Counted> {
        Cauchy::on_nodes(self.coset(1, self.p, evaluation), self.coset(3, self.p, evaluation))
            .unwrap()
    }

    fn stage_a(&self, matrix: &Cauchy<Counted>, product: CauchyProduct) -> u64 {
        self.fresh(|| matrix.submatrix(&self.parity, &self.known).unwrap().factor(product).unwrap())
    }

    fn stage_b(&self, matrix: &Cauchy<Counted>, formula: CauchyInverse) -> u64 {
        self.fresh(|| matrix.submatrix(&self.parity, &self.lost).unwrap().inverse(formula).unwrap())
    }

    fn classical(&mut self) {
        let (p, k, matrix) = (self.p, self.k, self.cauchy(Evaluation::Direct).tabulated());
        let measured = self.product(matrix.factor(CauchyProduct::Direct).unwrap());
        self.add(["2000 (9)", "classical encoding", "(2p − 1)p"], measured, (2 * p - 1) * p);
        let measured = self.stage_a(&matrix, CauchyProduct::Direct);
        self.add(
            ["2000 (14)", "classical stage (a)", "(2p − 2k − 1)k"],
            measured,
            (2 * (p - k) - 1) * k,
        );
        let measured = self.stage_b(&matrix, CauchyInverse::Cauchy(CauchyProduct::Direct));
        self.add(["2003 §5", "classical stage (b)", "about 9k²"], measured, 9 * k * k);
        self.add(
            ["2000 §6", "classical stage (b)", "12k² − 3k + 2"],
            measured,
            12 * k * k - 3 * k + 2,
        );
    }

    fn auxiliary(&mut self) {
        let (k, measured) = (self.k, self.node_polynomial(self.k));
        self.add(["2003 Theorem 2.1", "node polynomial", "n(k) = m(k)·log k"], measured, n(k));
        let column = vec![5; k as usize];
        let measured = self.product(Circulant::new(&self.ring, &column, 1).unwrap());
        self.add(["2003 Theorem 2.4", "circulant product", "3f(k) + 2k̄"], measured, m(k));
    }

    fn cauchy_schemes(&mut self) {
        let (p, k, matrix) = (self.p, self.k, self.cauchy(Evaluation::Transform));
        let measured = self.product(matrix.factor(CauchyProduct::Fourier).unwrap());
        self.add(
            ["2003 (7)", "schemes I–III, encoding and stage (a)", "3f(p) + p"],
            measured,
            3 * f(p) + p,
        );

        let measured = self.stage_b(&matrix, CauchyInverse::Cauchy(CauchyProduct::Fourier));
        let labels = ["2003 (10)", "scheme I, stage (b)", "2n(k) + 7f(p) + p + 6k − 2"];
        self.add_with_nodes(labels, measured, 2, k, 7 * f(p) + p + 6 * k - 2);

        let measured =
            self.stage_b(&matrix, CauchyInverse::Vandermonde(VandermondeInverse::Hankel));
        let labels = ["2003 (14)", "scheme II, stage (b)", "2n(k) + 5f(p) + m(2k) + 5k − 2"];
        self.add_with_nodes(labels, measured, 2, k, 5 * f(p) + m(2 * k) + 5 * k - 2);

        let measured =
            self.stage_b(&matrix, CauchyInverse::Vandermonde(VandermondeInverse::Circulant));
        let labels = ["2003 (15)", "scheme III, stage (b)", "2n(k) + 5f(p) + 3f(k) + 2k̄ + 7k − 1"];
        self.add_with_nodes(labels, measured, 2, k, 5 * f(p) + m(k) + 7 * k - 1);
    }

    fn vandermonde_scheme(&mut self) {
        let (p, q) = (self.p, 2 * self.p);
        let nodes = self.coset(1, q, Evaluation::Transform);
        let measured = self
            .product(Vandermonde::on_nodes(nodes.clone(), p as usize).unwrap().factor().unwrap());
        self.add(["2003 (16)", "Vandermonde encoding", "f(2p)"], measured, f(q));

        let parity = self.parity.iter().map(|position| position + p as usize);
        let received =
            nodes.select(&Vec::from_iter(self.known.iter().copied().chain(parity))).unwrap();
        let matrix = Vandermonde::on_nodes(received, p as usize).unwrap();
        let measured = self.fresh(|| matrix.inverse(VandermondeInverse::Hankel).unwrap());
        let labels = ["2003 (17)", "Vandermonde decoding by (12)", "n(p) + f(2p) + m(2p) + 2p − 1"];
        self.add_with_nodes(labels, measured, 1, p, f(q) + m(2 * p) + 2 * p - 1);
        let measured = self.fresh(|| matrix.inverse(VandermondeInverse::Circulant).unwrap());
        let labels = ["2003 (18)", "Vandermonde decoding by (13)", "n(p) + f(2p) + 3f(p) + 3p"];
        self.add_with_nodes(labels, measured, 1, p, f(q) + 3 * f(p) + 3 * p);
    }

    /// On the nodes (6), a case of choice (7) where the generalized DFT is the FFT.
    fn paper_of_2000(&mut self) {
        let (p, k, known) = (self.p, self.k, self.p - self.k);
        let progression =
            |first, step| Nodes::arithmetic(&self.ring, first, step, p as usize).unwrap();
        let hilbert = Cauchy::on_nodes(progression(1, 1), progression(0, 65536)).unwrap();
        let measured = self.product(hilbert.factor(CauchyProduct::Hankel).unwrap());
        self.add(
            ["2000 (10)", "encoding on Hankel nodes", "M(3p − 1)"],
            measured,
            truncated(3 * p - 1),
        );

        let matrix = self.cauchy(Evaluation::Transform);
        let measured = self.product(matrix.factor(CauchyProduct::Circulant).unwrap());
        let labels = ["2000 (11)", "encoding by (12) and (13)", "2f(p) + M(p) + 2p"];
        self.add(labels, measured, 2 * f(p) + truncated(p) + 2 * p);

        let measured = self.stage_a(&matrix, CauchyProduct::Trummer);
        let labels =
            ["2000 (16)", "stage (a) by Fact 5.1", "n(p − k) + M(2p − 2k − 1) + 3f(p) + k"];
        self.add_with_nodes(labels, measured, 1, known, truncated(2 * known - 1) + 3 * f(p) + k);

        let measured = self.stage_a(&matrix, CauchyProduct::PartialFractions);
        let summation: u64 =
            (1..=log(known)).map(|i| 3 * (bar(known) >> i) * truncated(1 << i)).sum();
        let labels = ["2000 (21)", "stage (a) by partial fractions", "3·Σ 2ˢ⁻ⁱ·M(2ⁱ) + 2f(p) + k"];
        self.add(labels, measured, summation + 2 * f(p) + k);

        let measured =
            self.stage_b(&matrix, CauchyInverse::Vandermonde(VandermondeInverse::Circulant));
        let labels =
            ["2000 (24)", "stage (b) by (22) and (23)", "2n(k) + M(k) + 5f(p) + 2k·log k + 5k + 1"];
        self.add_with_nodes(
            labels,
            measured,
            2,
            k,
            truncated(k) + 5 * f(p) + 2 * k * log(k) + 5 * k + 1,
        );

        let measured = self.stage_b(&matrix, CauchyInverse::Cauchy(CauchyProduct::Trummer));
        let labels = [
            "2000 (27)",
            "stage (b) by Theorem 6.1 and Fact 5.1",
            "3n(k) + M(2k − 1) + 7f(p) + 7k",
        ];
        self.add_with_nodes(labels, measured, 3, k, truncated(2 * k - 1) + 7 * f(p) + 7 * k);
    }
}
