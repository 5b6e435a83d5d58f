//! Consecutive lines of a generator, laid out for the slice kernels.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use gf_core::Field;

use crate::Operator;
use crate::side::Side;

const CACHE_LINE_BYTES: usize = 64;

/// One row or column, as the other side needs it to recover the entries that they share.
#[derive(Clone, Debug)]
pub(crate) struct Line<E> {
    /// Its index in the original matrix.
    pub(crate) label: usize,
    /// Its diagonal entry of the operator.
    pub(crate) node: E,
    /// Its row of G or column of B.
    pub(crate) vector: Vec<E>,
}

/// Where the operator has a one below the diagonal.
#[derive(Clone, Debug)]
enum Links {
    Nowhere,
    /// In the marked rows: Jordan blocks.
    Marked(Vec<bool>),
    /// In every row, over a zero diagonal: the plain shift.
    Everywhere,
}

/// Lines on which the operator is lower bidiagonal, and not linked to any other line.
#[derive(Clone, Debug)]
pub(crate) struct Strip<E> {
    nodes: Vec<E>,
    links: Links,
    labels: Vec<usize>,
    /// Entry k of the vector of line i is at `k * stride + i`.
    factor: Vec<E>,
    rank: usize,
    stride: usize,
    /// The lines before this one have been removed.
    start: usize,
}

impl<E: Copy + Eq> Strip<E> {
    /// An empty strip under a diagonal operator, with room for `capacity` lines.
    pub(crate) fn with_capacity<F: Field<Elem = E>>(
        field: &F,
        rank: usize,
        capacity: usize,
    ) -> Self {
        // An odd number of cache lines spreads the α vectors over all cache sets.
        let unit = (CACHE_LINE_BYTES / size_of::<E>().max(1)).max(1);
        let stride = (capacity.div_ceil(unit) | 1) * unit;
        Self {
            nodes: Vec::with_capacity(capacity),
            links: Links::Nowhere,
            labels: Vec::with_capacity(capacity),
            factor: vec![field.zero(); rank.max(1) * stride],
            rank,
            stride,
            start: 0,
        }
    }

    /// Cuts a side into strips of `width` lines, or more where a Jordan block would be cut.
    /// A shift must be the plain lower one, and stays whole.
    pub(crate) fn cut<F: Field<Elem = E>>(field: &F, side: &Side<E>, width: usize) -> Vec<Self> {
        let len = side.len();
        let (nodes, linked): (Vec<E>, Vec<bool>) = match &side.operator {
            Operator::Diagonal(nodes) => (nodes.clone(), vec![false; len]),
            Operator::Jordan(blocks) => {
                blocks.iter().flat_map(|b| (0..b.size).map(|i| (b.node, i > 0))).unzip()
            }
            _ => (vec![field.zero(); len], vec![true; len]),
        };
        let strip = |lines: Range<usize>| {
            let mut strip = Self::with_capacity(field, side.factor.len(), lines.len());
            strip.nodes.extend(&nodes[lines.clone()]);
            strip.labels.extend(lines.clone());
            for (stored, vector) in iter::zip(strip.factor.chunks_mut(strip.stride), &side.factor) {
                stored[..lines.len()].copy_from_slice(&vector[lines.clone()]);
            }
            strip.links = match side.operator {
                Operator::Diagonal(_) => Links::Nowhere,
                Operator::Jordan(_) => Links::Marked(linked[lines].to_vec()),
                _ => Links::Everywhere,
            };
            strip
        };
        let mut strips = Vec::new();
        let mut start = 0;
        while start < len {
            let end = (start.saturating_add(width)..len).find(|&i| !linked[i]).unwrap_or(len);
            strips.push(strip(start..end));
            start = end;
        }
        strips
    }

    /// A whole side as one strip.
    pub(crate) fn whole<F: Field<Elem = E>>(field: &F, side: &Side<E>) -> Self {
        Self::cut(field, side, usize::MAX).pop().expect("a side has a line")
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len() - self.start
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn labels(&self) -> &[usize] {
        &self.labels[self.start..]
    }

    pub(crate) fn nodes(&self) -> &[E] {
        &self.nodes[self.start..]
    }

    /// The last of the α entries of every line.
    pub(crate) fn last_coordinates(&self) -> &[E] {
        &self.factor[(self.rank - 1) * self.stride + self.start..][..self.len()]
    }

    pub(crate) fn first(&self) -> Line<E> {
        let entries = self.factor[self.start..].iter().step_by(self.stride);
        Line {
            label: self.labels[self.start],
            node: self.nodes[self.start],
            vector: entries.take(self.rank).copied().collect(),
        }
    }

    pub(crate) fn remove_first(&mut self) {
        self.start += 1;
    }

    /// Interchanges two lines. The operator must be diagonal.
    pub(crate) fn swap_with_first(&mut self, position: usize) {
        let (first, other) = (self.start, self.start + position);
        self.nodes.swap(first, other);
        self.labels.swap(first, other);
        self.factor.chunks_mut(self.stride).for_each(|vector| vector.swap(first, other));
    }

    /// Appends a line. A short `vector` is padded with zeros.
    pub(crate) fn push(&mut self, label: usize, node: E, vector: &[E]) {
        let end = self.nodes.len();
        for (stored, &entry) in iter::zip(self.factor.chunks_mut(self.stride), vector) {
            stored[end] = entry;
        }
        self.nodes.push(node);
        self.labels.push(label);
    }

    /// The inner product of every line's vector with `weights`. Where one of the two is longer,
    /// the other counts as padded with zeros.
    pub(crate) fn products<F: Field<Elem = E>>(&self, field: &F, out: &mut Vec<E>, weights: &[E]) {
        out.clear();
        out.resize(self.len(), field.zero());
        let weights = &weights[..weights.len().min(self.rank)];
        field.combine_rows(out, weights, &self.factor[self.start..], self.stride);
    }

    /// Recovers from the generator the entries that `across` shares with these lines, by solving
    /// (operator − node)·entries = products: Algorithms 3.1 and 7.1, and formulas (33) and (34).
    /// `scratch` is overwritten.
    pub(crate) fn entries<F: Field<Elem = E>>(
        &self,
        field: &F,
        out: &mut Vec<E>,
        scratch: &mut Vec<E>,
        across: &Line<E>,
    ) {
        scratch.clear();
        if let Links::Everywhere = self.links {
            let ratio = field.inv(across.node).expect("the operators share no eigenvalue");
            scratch.extend(across.vector.iter().map(|&a| field.neg(field.mul(a, ratio))));
            self.products(field, out, scratch);
            accumulate(field, out, ratio);
        } else {
            append_differences(field, scratch, self.nodes(), across.node);
            invert_differences(field, scratch);
            self.entries_given(field, out, scratch, across);
        }
    }

    /// [`entries`](Self::entries) under a diagonal or Jordan operator, given the inverses of the
    /// diagonal of operator − node.
    pub(crate) fn entries_given<F: Field<Elem = E>>(
        &self,
        field: &F,
        out: &mut Vec<E>,
        reciprocals: &[E],
        across: &Line<E>,
    ) {
        self.products(field, out, &across.vector);
        field.mul_slice(out, reciprocals);
        if let Links::Marked(linked) = &self.links {
            for i in (1..out.len()).filter(|&i| linked[self.start + i]) {
                out[i] = field.sub(out[i], field.mul(reciprocals[i], out[i - 1]));
            }
        }
    }

    /// Formula (4): adds `entries[i]` times `multiples` to the vector of line `offset + i`.
    pub(crate) fn update<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        offset: usize,
        multiples: &[E],
        entries: &[E],
    ) {
        field.update_rows(&mut self.factor[self.start + offset..], self.stride, multiples, entries);
    }
}

/// Appends each of `nodes` minus `node`.
pub(crate) fn append_differences<F: Field>(
    field: &F,
    out: &mut Vec<F::Elem>,
    nodes: &[F::Elem],
    node: F::Elem,
) {
    let start = out.len();
    out.extend_from_slice(nodes);
    field.add_scalar(&mut out[start..], field.neg(node));
}

pub(crate) fn invert_differences<F: Field>(field: &F, differences: &mut [F::Elem]) {
    field.invert_slice(differences).expect("the operators share no eigenvalue");
}

/// Runs the recurrence vᵢ += ratio · vᵢ₋₁.
fn accumulate<F: Field>(field: &F, values: &mut [F::Elem], ratio: F::Elem) {
    let mut previous = field.zero();
    for value in values {
        previous = field.add(*value, field.mul(ratio, previous));
        *value = previous;
    }
}
