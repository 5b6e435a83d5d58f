//! The elimination at the heart of iterative interpolation.
//!
//! A basis of the polynomial vectors that meet the first c constraints becomes one for c + 1 in a
//! single step. Of the rows that violate the new constraint, the one of least degree is the pivot.
//! It cancels the violations of the others, and is then multiplied by x − node.
//!
//! Each row carries its values under all later constraints next to its coefficients, so nothing is
//! ever evaluated, and a step is one rank-one update of a flat table.

use alloc::vec;
use alloc::vec::Vec;

use gf_core::Field;
use polyarith::{Bivariate, Poly, PolyRing};

use super::Constraints;
use super::problem::check_size;
use crate::DecodeError;

/// Rows start and updates end on cache lines, so that the kernels have no ragged edges.
const LINE_BYTES: usize = 64;

/// A reduced basis of the vectors that meet some constraints. Row j leads in column j.
pub(crate) struct Basis<E> {
    /// Each row is the constraint values, then the coefficients of x⁰ in all columns, then of x¹, ….
    table: Table<E>,
    coefficients_start: usize,
    /// For each row, the number of powers of x that it may contain.
    terms: Vec<usize>,
    /// The shifted degree of each row.
    pub(super) degrees: Vec<i64>,
    /// Rows of a higher degree were abandoned.
    limit: i64,
}

/// Part of the multiplication by x: `len` values move from `source` to `target`.
struct Link {
    source: usize,
    target: usize,
    len: usize,
}

impl<E: Copy + Eq> Constraints<E> {
    /// The least Q = Σ Qⱼ·yʲ that meets the constraints, if it has deg Qⱼ + `shifts[j]` ≤ `limit`.
    pub(crate) fn least_solution<F: Field<Elem = E>>(
        &self,
        ring: &PolyRing<F>,
        shifts: Vec<i64>,
        limit: i64,
    ) -> Result<Bivariate<E>, DecodeError> {
        let basis = self.reduce(ring.field(), shifts, limit)?;
        let least = least_row(&basis.degrees, limit)?;
        Ok(Bivariate::new(basis.row(ring, least)))
    }

    /// Reduces the unit vectors, of degrees `shifts`. A row never affects rows of lower degree, so
    /// one that passes `limit` is abandoned.
    pub(super) fn reduce<F: Field<Elem = E>>(
        &self,
        field: &F,
        shifts: Vec<i64>,
        limit: i64,
    ) -> Result<Basis<E>, DecodeError> {
        let (rows, count) = (self.rows, self.len());
        let mut basis = Basis::identity(field, self, shifts, limit)?;
        let values_end = basis.coefficients_start;
        let nodes = self.nodes.as_ref().map(|nodes| {
            let mut padded = nodes.clone();
            padded.resize(values_end, field.zero());
            padded
        });
        let links = self.links();
        let mut factors = vec![field.zero(); rows];
        let mut saved = Table::new(field.zero(), 1, basis.table.stride)?;

        for current in 0..count {
            let Some(pivot) = basis.choose_pivot(field, current, &mut factors) else {
                continue;
            };
            let node = nodes.as_ref().map_or(field.zero(), |nodes| nodes[current]);
            let scale = field.div(field.neg(field.one()), factors[pivot]);
            let scale = scale.expect("the pivot violates the constraint");
            for factor in &mut factors {
                *factor = field.mul(*factor, scale);
            }
            // The update leaves −node times the pivot in its place. The product by x is added below.
            factors[pivot] = field.sub(factors[pivot], node);

            let used = basis.terms[pivot] * rows;
            let start = current - current % line::<E>();
            let end = values_end + used.next_multiple_of(line::<E>());
            if end + rows > basis.table.stride {
                basis.table.widen(field.zero(), rows, 2 * end - values_end + rows)?;
                saved = Table::new(field.zero(), 1, basis.table.stride)?;
            }
            let stride = basis.table.stride;
            let old = saved.row_mut(0);
            old[start..end].copy_from_slice(&basis.table.row(pivot)[start..end]);
            let all_rows = &mut basis.table.rows_mut()[start..];
            field.update_rows(all_rows, stride, &factors, &old[start..end]);

            let row = basis.table.row_mut(pivot);
            if let Some(nodes) = &nodes {
                let live = start..values_end;
                field.mul_add_slice(&mut row[live.clone()], &nodes[live.clone()], &old[live]);
            }
            for link in links.iter().filter(|link| link.source + link.len > current) {
                let done = current.saturating_sub(link.source);
                field.add_slice(
                    &mut row[link.target..][done..link.len],
                    &old[link.source..][done..link.len],
                );
            }
            field.add_slice(&mut row[values_end + rows..end + rows], &old[values_end..end]);
            basis.record_step(pivot);
        }
        Ok(basis)
    }

    /// The moves from each layer to the next, merged where they have the same distance.
    fn links(&self) -> Vec<Link> {
        let mut links: Vec<Link> = Vec::new();
        let mut source = 0;
        for pair in self.layers.windows(2) {
            let (target, len) = (source + pair[0], pair[1]);
            match links.last_mut() {
                Some(last) if last.source + last.len == source => last.len += len,
                _ => links.push(Link { source, target, len }),
            }
            source = target;
        }
        links
    }
}

/// The row of least degree, unless that exceeds `limit`.
pub(super) fn least_row(degrees: &[i64], limit: i64) -> Result<usize, DecodeError> {
    (0..degrees.len())
        .filter(|&row| degrees[row] <= limit)
        .min_by_key(|&row| degrees[row])
        .ok_or(DecodeError::NoInterpolant)
}

impl<E: Copy + Eq> Basis<E> {
    fn identity<F: Field<Elem = E>>(
        field: &F,
        constraints: &Constraints<E>,
        degrees: Vec<i64>,
        limit: i64,
    ) -> Result<Self, DecodeError> {
        let (rows, count) = (constraints.rows, constraints.len());
        let coefficients_start = count.next_multiple_of(line::<E>());
        // Enough when the degrees rise evenly.
        let coefficients = count + count / 4 + 2 * rows + line::<E>();
        let mut table = Table::new(field.zero(), rows, coefficients_start + coefficients)?;
        for j in 0..rows {
            let row = table.row_mut(j);
            row[..count].copy_from_slice(&constraints.values[j * count..][..count]);
            row[coefficients_start + j] = field.one();
        }
        Ok(Self { table, coefficients_start, terms: vec![1; rows], degrees, limit })
    }

    /// Writes each row's value under `constraint` to `violations`. Of the rows that violate it,
    /// returns the first of least degree.
    fn choose_pivot<F: Field<Elem = E>>(
        &self,
        field: &F,
        constraint: usize,
        violations: &mut [E],
    ) -> Option<usize> {
        let mut pivot = None;
        let mut least = self.limit + 1;
        for (j, (violation, &degree)) in violations.iter_mut().zip(&self.degrees).enumerate() {
            *violation = self.table.row(j)[constraint];
            if degree < least && !field.is_zero(*violation) {
                (pivot, least) = (Some(j), degree);
            }
        }
        pivot
    }

    fn record_step(&mut self, pivot: usize) {
        let added = self.terms[pivot];
        for terms in &mut self.terms {
            *terms = added.max(*terms);
        }
        self.terms[pivot] += 1;
        self.degrees[pivot] += 1;
    }

    /// The polynomials of row `j`.
    pub(super) fn row<F: Field<Elem = E>>(&self, ring: &PolyRing<F>, j: usize) -> Vec<Poly<E>> {
        let columns = self.terms.len();
        let coefficients = &self.table.row(j)[self.coefficients_start..][..self.terms[j] * columns];
        let column = |i| coefficients.chunks_exact(columns).map(|power| power[i]).collect();
        (0..columns).map(|i| ring.poly(column(i))).collect()
    }
}

/// The number of elements in a cache line.
const fn line<E>() -> usize {
    LINE_BYTES.div_ceil(size_of::<E>())
}

/// Rows that start on cache lines.
struct Table<E> {
    elements: Vec<E>,
    offset: usize,
    stride: usize,
}

impl<E: Copy> Table<E> {
    fn new(zero: E, rows: usize, width: usize) -> Result<Self, DecodeError> {
        // An odd number of lines spreads a column over the cache's sets.
        let stride = (width.div_ceil(line::<E>()) | 1) * line::<E>();
        check_size(rows as u64, stride as u64)?;
        let elements = vec![zero; rows * stride + line::<E>()];
        let offset = elements.as_ptr().align_offset(LINE_BYTES) % line::<E>();
        Ok(Self { elements, offset, stride })
    }

    fn widen(&mut self, zero: E, rows: usize, width: usize) -> Result<(), DecodeError> {
        let mut wider = Self::new(zero, rows, width)?;
        for j in 0..rows {
            wider.row_mut(j)[..self.stride].copy_from_slice(self.row(j));
        }
        *self = wider;
        Ok(())
    }

    fn row(&self, j: usize) -> &[E] {
        &self.elements[self.offset + j * self.stride..][..self.stride]
    }

    fn row_mut(&mut self, j: usize) -> &mut [E] {
        &mut self.elements[self.offset + j * self.stride..][..self.stride]
    }

    fn rows_mut(&mut self) -> &mut [E] {
        &mut self.elements[self.offset..]
    }
}
