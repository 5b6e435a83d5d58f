//! The linear maps between polynomials, their values at a code's points, and syndromes.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use gf_core::Field;
use polyarith::{Poly, PolyError, PolyRing, SubproductTree};

use crate::CodeError;

/// Up to this size a table of n² elements stays in cache, and beats a subproduct tree.
const TABLE_BYTES: usize = 1 << 19;

/// Distinct points xᵢ with their node polynomial G and the weights wᵢ = 1/G′(xᵢ).
///
/// Values v come from a polynomial of degree below k exactly if their n − k syndromes
/// Σ vᵢ·wᵢ·xᵢᵗ vanish.
pub(crate) struct Domain<F: Field> {
    pub(crate) ring: PolyRing<F>,
    pub(crate) points: Vec<F::Elem>,
    pub(crate) weights: Vec<F::Elem>,
    pub(crate) node_polynomial: Poly<F::Elem>,
    syndrome_count: usize,
    maps: Maps<F>,
}

enum Maps<F: Field> {
    /// Each map is one `combine_rows`.
    Tables {
        /// Row t holds the xᵢᵗ, for t ≤ n.
        powers: Vec<F::Elem>,
        /// Row i holds the wᵢ·xᵢᵗ, for t < n − k.
        checks: Vec<F::Elem>,
        /// Row i holds the coefficients of wᵢ·G/(x − xᵢ).
        lagrange: Vec<F::Elem>,
    },
    Tree(Box<SubproductTree<F>>),
}

impl<F: Field> Domain<F> {
    /// The points must be elements, and there must be at least `k`.
    pub(crate) fn new(
        ring: PolyRing<F>,
        points: Vec<F::Elem>,
        k: usize,
    ) -> Result<Self, CodeError> {
        let field = ring.field();
        let n = points.len();
        let tree = SubproductTree::new(&ring, &points)?;
        let node_polynomial = tree.node_polynomial().clone();
        let weights = match tree.barycentric_weights() {
            Ok(weights) => weights.to_vec(),
            Err(PolyError::RepeatedPoint { first, second }) => {
                return Err(CodeError::RepeatedPoint { first, second });
            }
            Err(other) => return Err(other.into()),
        };
        let maps = if n.saturating_mul(n) <= TABLE_BYTES / size_of::<F::Elem>() {
            Maps::tables(field, &points, &weights, &node_polynomial, n - k)
        } else {
            Maps::Tree(Box::new(tree))
        };
        Ok(Self { ring, points, weights, node_polynomial, syndrome_count: n - k, maps })
    }

    /// The values at all points of a polynomial of degree at most n.
    pub(crate) fn evaluate(&self, polynomial: &[F::Elem]) -> Vec<F::Elem> {
        match &self.maps {
            Maps::Tables { powers, .. } => {
                let n = self.points.len();
                self.combine(n, polynomial, powers, n)
            }
            Maps::Tree(tree) => tree.evaluate(polynomial),
        }
    }

    /// The first `terms` coefficients of the polynomial of degree below n that takes `values`.
    pub(crate) fn interpolate(&self, values: &[F::Elem], terms: usize) -> Vec<F::Elem> {
        match &self.maps {
            Maps::Tables { lagrange, .. } => self.combine(terms, values, lagrange, values.len()),
            Maps::Tree(tree) => {
                let mut coefficients =
                    tree.interpolate(values).expect("one value for each point").into_vec();
                coefficients.resize(terms, self.ring.field().zero());
                coefficients
            }
        }
    }

    /// The n − k syndromes of `values`.
    pub(crate) fn syndromes(&self, values: &[F::Elem]) -> Vec<F::Elem> {
        let count = self.syndrome_count;
        match &self.maps {
            Maps::Tables { checks, .. } => self.combine(count, values, checks, count),
            Maps::Tree(tree) => {
                let mut weighted = values.to_vec();
                self.ring.field().mul_slice(&mut weighted, &self.weights);
                tree.evaluate_transposed(&weighted, count).expect("one value for each point")
            }
        }
    }

    fn combine(
        &self,
        len: usize,
        coefficients: &[F::Elem],
        rows: &[F::Elem],
        stride: usize,
    ) -> Vec<F::Elem> {
        let field = self.ring.field();
        let mut sum = vec![field.zero(); len];
        field.combine_rows(&mut sum, coefficients, rows, stride);
        sum
    }
}

impl<F: Field> Maps<F> {
    fn tables(
        field: &F,
        points: &[F::Elem],
        weights: &[F::Elem],
        node_polynomial: &[F::Elem],
        syndrome_count: usize,
    ) -> Self {
        let n = points.len();
        let mut powers = Vec::with_capacity((n + 1) * n);
        let mut power = vec![field.one(); n];
        for _ in 0..=n {
            powers.extend_from_slice(&power);
            field.mul_slice(&mut power, points);
        }

        let mut checks = vec![field.zero(); n * syndrome_count];
        let mut column = weights.to_vec();
        for t in 0..syndrome_count {
            set_column(&mut checks, syndrome_count, t, &column);
            field.mul_slice(&mut column, points);
        }

        // Synthetic division of G by all the x − xᵢ at once.
        let mut lagrange = vec![field.zero(); n * n];
        column.fill(field.zero());
        for t in (0..n).rev() {
            field.mul_slice(&mut column, points);
            field.axpy(&mut column, node_polynomial[t + 1], weights);
            set_column(&mut lagrange, n, t, &column);
        }
        Self::Tables { powers, checks, lagrange }
    }
}

fn set_column<E: Copy>(table: &mut [E], width: usize, index: usize, column: &[E]) {
    for (row, &entry) in table.chunks_exact_mut(width).zip(column) {
        row[index] = entry;
    }
}
