//! Power series roots of a bivariate polynomial.

use alloc::vec::Vec;

use gf_core::Field;
use polyarith::{Poly, PolyRing};

use crate::DecodeError;
use crate::interpolation::check_size;

/// A simple root needs as much precision as it has terms. Each term that it shares with another
/// root needs one more, and this allows for a few.
const SPARE_PRECISION: usize = 32;

/// The first `terms` coefficients of the power series roots of Σ `q[j]`·yʲ.
pub(super) fn roots<F: Field>(
    ring: &PolyRing<F>,
    q: &[Poly<F::Elem>],
    terms: usize,
    termwise_precision: usize,
) -> Result<Vec<Vec<F::Elem>>, DecodeError> {
    let field = ring.field();
    let content = q.iter().filter_map(|c| valuation(field, c)).min();
    let content = content.ok_or(DecodeError::ZeroPolynomial)?;
    let search = Search { ring, termwise_precision };
    let mut precision = terms + SPARE_PRECISION;
    loop {
        check_size(q.len() as u64, precision as u64)?;
        let rows = q.iter().map(|c| c.get(content..).unwrap_or_default());
        let prefixes = search.prefixes(Truncated::new(field, rows, precision), terms)?;
        if prefixes.iter().all(|prefix| prefix.len() == terms) {
            return Ok(prefixes);
        }
        precision *= 2;
    }
}

fn valuation<F: Field>(field: &F, series: &[F::Elem]) -> Option<usize> {
    series.iter().position(|&c| !field.is_zero(c))
}

/// A bivariate polynomial modulo x^`precision`, as one row for each power of y.
#[derive(Clone)]
struct Truncated<E> {
    table: Vec<E>,
    precision: usize,
}

impl<E: Copy> Truncated<E> {
    fn new<'a, F: Field<Elem = E>>(
        field: &F,
        rows: impl Iterator<Item = &'a [E]>,
        precision: usize,
    ) -> Self
    where
        E: 'a,
    {
        let mut table = Vec::with_capacity(rows.size_hint().0 * precision);
        for row in rows {
            let end = table.len() + precision;
            table.extend_from_slice(&row[..row.len().min(precision)]);
            table.resize(end, field.zero());
        }
        Self { table, precision }
    }

    fn rows(&self) -> impl Iterator<Item = &[E]> {
        self.table.chunks_exact(self.precision)
    }

    fn row_count(&self) -> usize {
        self.table.len() / self.precision
    }

    /// Row j, and the row after it.
    fn neighbours(&mut self, j: usize) -> (&mut [E], &[E]) {
        let pair = &mut self.table[j * self.precision..][..2 * self.precision];
        let (row, next) = pair.split_at_mut(self.precision);
        (row, next)
    }

    /// The number of rows that matter once y is scaled by x^`shift`.
    fn rows_in_reach(&self, shift: usize) -> usize {
        match shift {
            0 => self.row_count(),
            _ => self.row_count().min(self.precision.div_ceil(shift)),
        }
    }
}

/// A node of Roth and Ruckenstein's tree.
///
/// It holds Q(x, prefix + y), where the paper holds Q(x, prefix + xᵗy)/xᵛ for a prefix of t terms.
/// The coefficient of xⁱyʲ there is that of x^(i + v − jt)·yʲ here, so no row ever moves.
#[derive(Clone)]
struct Branch<E> {
    shifted: Truncated<E>,
    prefix: Vec<E>,
    /// A lower bound on v.
    valuation: usize,
}

impl<E: Copy> Branch<E> {
    /// Writes the polynomial whose roots are the next terms, unless the precision is used up.
    fn next_equation<F: Field<Elem = E>>(&mut self, field: &F, equation: &mut Vec<E>) -> bool {
        let terms = self.prefix.len();
        while self.valuation < self.shifted.precision {
            equation.clear();
            let places = (0..).map_while(|j| self.valuation.checked_sub(j * terms));
            equation.extend(self.shifted.rows().zip(places).map(|(row, i)| row[i]));
            if let Some(degree) = equation.iter().rposition(|&c| !field.is_zero(c)) {
                equation.truncate(degree + 1);
                return true;
            }
            self.valuation += 1;
        }
        false
    }

    /// Appends `term` to the prefix, by a Taylor shift of y.
    fn extend<F: Field<Elem = E>>(&mut self, field: &F, term: E) {
        let terms = self.prefix.len();
        let precision = self.shifted.precision;
        let rows = self.shifted.rows_in_reach(terms);
        for finished in 0..rows - 1 {
            for j in (finished..rows - 1).rev() {
                let start = self.valuation.saturating_sub(j * terms).max(terms);
                let end = precision - j * terms;
                let (row, next) = self.shifted.neighbours(j);
                field.axpy(&mut row[start..end], term, &next[start - terms..end - terms]);
            }
        }
        self.shifted.table.truncate(rows * precision);
        self.prefix.push(term);
        self.valuation += 1;
    }
}

struct Search<'a, F: Field> {
    ring: &'a PolyRing<F>,
    termwise_precision: usize,
}

impl<F: Field> Search<'_, F> {
    /// Prefixes that cover all roots of `q`, which x must not divide. One of fewer than `terms`
    /// terms ran out of precision: whatever follows it, it is a root of `q` as truncated.
    fn prefixes(
        &self,
        q: Truncated<F::Elem>,
        terms: usize,
    ) -> Result<Vec<Vec<F::Elem>>, DecodeError> {
        if q.precision <= self.termwise_precision {
            return self.termwise(q, terms);
        }
        let half = Truncated::new(self.ring.field(), q.rows(), q.precision / 2);
        let mut prefixes = Vec::new();
        for prefix in self.prefixes(half, terms)? {
            let rest = (prefix.len() < terms).then(|| self.substitute(q.clone(), &prefix));
            match rest.flatten() {
                None => prefixes.push(prefix),
                Some(rest) => {
                    let suffixes = self.prefixes(rest, terms - prefix.len())?;
                    prefixes.extend(suffixes.iter().map(|s| [&prefix[..], s].concat()));
                }
            }
        }
        Ok(prefixes)
    }

    /// Q(x, prefix + xᵗy) without its factor xᵛ, or `None` if it is zero to this precision.
    fn substitute(
        &self,
        mut q: Truncated<F::Elem>,
        prefix: &[F::Elem],
    ) -> Option<Truncated<F::Elem>> {
        let field = self.ring.field();
        let (precision, shift) = (q.precision, prefix.len());
        let rows = q.rows_in_reach(shift);
        for finished in 0..rows {
            let len = precision - finished * shift;
            for j in (finished..q.row_count() - 1).rev() {
                let (row, next) = q.neighbours(j);
                let product = self.ring.mul_truncated(prefix, &next[..len], len);
                field.add_slice(&mut row[..product.len()], &product);
            }
        }
        q.table.truncate(rows * precision);
        for (j, row) in q.table.chunks_exact_mut(precision).enumerate() {
            row.copy_within(..precision - j * shift, j * shift);
            row[..j * shift].fill(field.zero());
        }
        let content = q.rows().filter_map(|row| valuation(field, row)).min()?;
        let rows = q.rows().map(|row| &row[content..]);
        Some(Truncated::new(field, rows, precision - content))
    }

    fn termwise(
        &self,
        q: Truncated<F::Elem>,
        terms: usize,
    ) -> Result<Vec<Vec<F::Elem>>, DecodeError> {
        let field = self.ring.field();
        let (mut prefixes, mut equation) = (Vec::new(), Vec::new());
        // Branches at which the tree forks, with the next terms that are still to be tried.
        let mut forks = Vec::new();
        let prefix = Vec::with_capacity(terms.min(q.precision));
        let mut branch = Branch { shifted: q, prefix, valuation: 0 };
        loop {
            if branch.prefix.len() == terms || !branch.next_equation(field, &mut equation) {
                prefixes.push(branch.prefix);
            } else if let [constant, slope] = equation[..] {
                branch.extend(field, field.div(field.neg(constant), slope).expect("it leads"));
                continue;
            } else if branch.prefix.len() + 1 == terms {
                let last_terms = self.ring.roots(&equation)?.into_iter();
                prefixes.extend(last_terms.map(|term| [&branch.prefix[..], &[term]].concat()));
            } else {
                forks.push((branch, self.ring.roots(&equation)?));
            }
            branch = loop {
                let Some((mut fork, mut choices)) = forks.pop() else { return Ok(prefixes) };
                if let Some(term) = choices.pop() {
                    if !choices.is_empty() {
                        forks.push((fork.clone(), choices));
                    }
                    fork.extend(field, term);
                    break fork;
                }
            };
        }
    }
}
