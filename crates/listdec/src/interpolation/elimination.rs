//! The elimination at the heart of iterative interpolation.
//!
//! A basis of the polynomial vectors that meet the first c constraints becomes one for c + 1 in a
//! single step. Of the rows that violate the new constraint, the one of least degree is the pivot.
//! It cancels the violations of the others, and is then multiplied by x − node.
//!
//! The steps act on the rows' values under the constraints, so no polynomial is ever evaluated, and
//! a step is one rank-one update of a flat table. The polynomials are formed only at the end.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use gf_core::Field;
use polyarith::{Bivariate, PolyRing};

use super::Constraints;
use super::steps::Steps;
use super::table::{Table, line};
use crate::DecodeError;

/// A block of this size stays in the first-level cache while all earlier steps are applied to it.
const BLOCK_BYTES: usize = 24 << 10;

/// Shorter rows would be mostly call overhead, however many there are.
const MIN_BLOCK_LINES: usize = 8;

impl<E: Copy + Eq> Constraints<E> {
    /// The least Q = Σ Qⱼ·yʲ that meets the constraints, if it has deg Qⱼ + `shifts[j]` ≤ `limit`.
    pub(crate) fn least_solution<F: Field<Elem = E>>(
        &self,
        ring: &PolyRing<F>,
        mut shifts: Vec<i64>,
        limit: i64,
    ) -> Result<Bivariate<E>, DecodeError> {
        let steps = self.eliminate(ring.field(), &mut shifts, limit)?;
        let least = least_row(&shifts, limit)?;
        Ok(Bivariate::new(steps.multiply_out(ring, least..least + 1)?.swap_remove(0)))
    }

    /// The steps from the unit vectors to a reduced basis in which row j leads in column j. The
    /// shifted `degrees` of the rows are kept up to date. A row never affects rows of lower degree,
    /// so one that passes `limit` is abandoned.
    pub(super) fn eliminate<F: Field<Elem = E>>(
        &self,
        field: &F,
        degrees: &mut [i64],
        limit: i64,
    ) -> Result<Steps<E>, DecodeError> {
        let mut steps = Steps::with_capacity(self.rows, self.len());
        let mut factors = vec![field.zero(); self.rows];
        for chains in self.blocks() {
            let mut block = Block::new(field, self, chains)?;
            for (pivot, earlier) in steps.iter() {
                factors.copy_from_slice(earlier);
                block.apply(field, pivot, &mut factors, 0);
            }
            for current in 0..block.len {
                let mut pivot = None;
                let mut least = limit + 1;
                for (j, (violation, &degree)) in factors.iter_mut().zip(&*degrees).enumerate() {
                    *violation = block.table.row(j)[current];
                    if degree < least && !field.is_zero(*violation) {
                        (pivot, least) = (Some(j), degree);
                    }
                }
                let Some(pivot) = pivot else { continue };
                let scale = field.inv(field.neg(factors[pivot])).expect("the pivot is violated");
                for factor in &mut factors {
                    *factor = field.mul(*factor, scale);
                }
                factors[pivot] = block.nodes.get(current).map_or(field.zero(), |&x| field.neg(x));
                steps.push(pivot, &factors);
                block.apply(field, pivot, &mut factors, current);
                degrees[pivot] += 1;
            }
        }
        Ok(steps)
    }

    /// Splits the chains into blocks. Chains do not interact, so any split will do.
    fn blocks(&self) -> impl Iterator<Item = Range<usize>> {
        let fitting = BLOCK_BYTES / size_of::<E>() / self.rows;
        let count = self.len().div_ceil(fitting.max(MIN_BLOCK_LINES * line::<E>()));
        let size = self.len().div_ceil(count.max(1));
        let chains = self.layers.first().copied().unwrap_or(0);
        let mut start = 0;
        core::iter::from_fn(move || {
            let held = |end: usize| -> usize {
                self.layers.iter().map(|&width| width.min(end).saturating_sub(start)).sum()
            };
            let short = crate::parameters::last_true(chains, |end| held(end) < size);
            let block = start..chains.min(short? + 1);
            start = block.end;
            (!block.is_empty()).then_some(block)
        })
    }
}

/// The row of least degree, unless that exceeds `limit`.
pub(super) fn least_row(degrees: &[i64], limit: i64) -> Result<usize, DecodeError> {
    (0..degrees.len())
        .filter(|&row| degrees[row] <= limit)
        .min_by_key(|&row| degrees[row])
        .ok_or(DecodeError::NoInterpolant)
}

/// The values of the basis under some whole chains of constraints, layer by layer.
struct Block<E> {
    table: Table<E>,
    len: usize,
    /// Empty if all are zero.
    nodes: Vec<E>,
    links: Vec<Link>,
}

/// Part of the multiplication by x: the values at `source` are added `distance` further on.
struct Link {
    source: Range<usize>,
    distance: usize,
}

impl<E: Copy> Block<E> {
    fn new<F: Field<Elem = E>>(
        field: &F,
        constraints: &Constraints<E>,
        chains: Range<usize>,
    ) -> Result<Self, DecodeError> {
        // Where the chains lie among all constraints. Neighbouring pieces and links are merged.
        let mut pieces: Vec<Range<usize>> = Vec::new();
        let mut links: Vec<Link> = Vec::new();
        let (mut layer_start, mut len, mut previous) = (0, 0, 0);
        for &layer in constraints.layers.iter().take_while(|&&layer| layer > chains.start) {
            let piece = layer_start + chains.start..layer_start + chains.end.min(layer);
            let (width, source) = (piece.len(), len - previous);
            match pieces.last_mut() {
                Some(last) if last.end == piece.start => last.end = piece.end,
                _ => pieces.push(piece),
            }
            match links.last_mut() {
                Some(last) if last.source.end == source => last.source.end += width,
                _ if len == 0 => {}
                _ => links.push(Link { source: source..source + width, distance: previous }),
            }
            (layer_start, len, previous) = (layer_start + layer, len + width, width);
        }
        let gather = |target: &mut [E], all: &[E]| {
            let mut filled = 0;
            for piece in &pieces {
                target[filled..][..piece.len()].copy_from_slice(&all[piece.clone()]);
                filled += piece.len();
            }
        };

        let mut table = Table::new(field.zero(), constraints.rows, len)?;
        for (j, row) in constraints.values.chunks_exact(constraints.len()).enumerate() {
            gather(table.row_mut(j), row);
        }
        let mut nodes = Vec::new();
        if let Some(all) = &constraints.nodes {
            nodes.resize(table.stride, field.zero());
            gather(&mut nodes, all);
        }
        Ok(Self { table, len, nodes, links })
    }

    /// Applies one of the [`Steps`] to the values from `first` on; the earlier ones are zero.
    /// `factors` is used up.
    #[inline]
    fn apply<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        pivot: usize,
        factors: &mut [E],
        first: usize,
    ) {
        let live = first - first % line::<E>()..self.len.next_multiple_of(line::<E>());
        let stride = self.table.stride;
        let (rows, old) = self.table.rows_and_spare();
        old[live.clone()].copy_from_slice(&rows[pivot * stride..][live.clone()]);
        factors[pivot] = field.sub(factors[pivot], field.one());
        field.update_rows(&mut rows[live.start..], stride, factors, &old[live.clone()]);

        // The pivot still lacks its product by x.
        let row = &mut rows[pivot * stride..];
        if let Some(nodes) = self.nodes.get(live.clone()) {
            field.mul_add_slice(&mut row[live.clone()], nodes, &old[live]);
        }
        for link in self.links.iter().filter(|link| link.source.end > first) {
            let source = link.source.start.max(first)..link.source.end;
            field.add_slice(&mut row[link.distance..][source.clone()], &old[source]);
        }
    }
}
