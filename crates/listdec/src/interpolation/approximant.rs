//! Hermite–Padé approximation by divide and conquer.

use alloc::vec;
use alloc::vec::Vec;

use gf_core::Field;
use polyarith::{PolyMatrix, PolyRing};

use super::Constraints;
use super::elimination::least_row;
use crate::DecodeError;
use crate::cost::Costs;

/// A row vector, and its shifted degree.
pub(super) struct Approximant<E> {
    pub(super) row: PolyMatrix<E>,
    pub(super) degree: usize,
}

/// The row u of least shifted degree, max(deg uⱼ + `shifts[j]`), with u·`series` ≡ 0 modulo
/// x^`orders[c]` in column c, if that degree is at most `limit`. The orders must not rise.
///
/// This is PM-Basis from Giorgi, Jeannerod and Villard, *On the Complexity of Polynomial Matrix
/// Computations*, with iterative elimination at the leaves.
pub(super) fn least_approximant<F: Field>(
    ring: &PolyRing<F>,
    series: &PolyMatrix<F::Elem>,
    orders: &[usize],
    shifts: Vec<i64>,
    limit: i64,
) -> Result<Approximant<F::Elem>, DecodeError> {
    let mut solver = Solver {
        ring,
        leaf_constraints: Costs::of(ring.field()).leaf_constraints(series.rows()),
        degrees: shifts,
        limit,
    };
    let row = solver.basis(series, orders, Wanted::LeastRow)?;
    let degree = solver.degrees[least_row(&solver.degrees, limit)?] as usize;
    Ok(Approximant { row, degree })
}

#[derive(Clone, Copy)]
enum Wanted {
    AllRows,
    LeastRow,
}

struct Solver<'a, F: Field> {
    ring: &'a PolyRing<F>,
    leaf_constraints: usize,
    /// The shifted degrees of the basis so far.
    degrees: Vec<i64>,
    limit: i64,
}

impl<F: Field> Solver<'_, F> {
    fn basis(
        &mut self,
        series: &PolyMatrix<F::Elem>,
        orders: &[usize],
        wanted: Wanted,
    ) -> Result<PolyMatrix<F::Elem>, DecodeError> {
        let constraints: usize = orders.iter().sum();
        if constraints <= self.leaf_constraints || orders[0] == 1 {
            return self.leaf(series, orders, wanted);
        }
        let below = |order| orders.iter().map(move |&full| full.min(order));
        let half = crate::parameters::last_true(orders[0], |order| {
            below(order).sum::<usize>() <= constraints / 2
        });
        let half = half.unwrap_or(0).max(1);

        let first = self.basis(series, &below(half).collect::<Vec<_>>(), Wanted::AllRows)?;
        let rest: Vec<_> = orders.iter().filter(|&&o| o > half).map(|o| o - half).collect();
        let unfinished = PolyMatrix::from_fn(series.rows(), rest.len(), |j, c| {
            let entry = &series[(j, c)];
            self.ring.poly(entry[..entry.len().min(orders[c])].to_vec())
        });
        let residual = self.ring.middle_product_matrices(&first, &unfinished, half..orders[0])?;
        drop(unfinished);
        let second = self.basis(&residual, &rest, wanted)?;
        Ok(self.ring.mul_matrices(&second, &first)?)
    }

    fn leaf(
        &mut self,
        series: &PolyMatrix<F::Elem>,
        orders: &[usize],
        wanted: Wanted,
    ) -> Result<PolyMatrix<F::Elem>, DecodeError> {
        let (field, rows) = (self.ring.field(), series.rows());
        let layers: Vec<_> = (0..orders[0]).map(|a| orders.partition_point(|&o| o > a)).collect();
        let count: usize = orders.iter().sum();
        let mut values = vec![field.zero(); rows * count];
        for (j, row) in values.chunks_exact_mut(count).enumerate() {
            for (c, &order) in orders.iter().enumerate() {
                let mut place = c;
                for (&coefficient, width) in series[(j, c)].iter().zip(&layers[..order]) {
                    row[place] = coefficient;
                    place += width;
                }
            }
        }
        let constraints = Constraints { nodes: None, layers, values, rows };
        let steps = constraints.eliminate(field, &mut self.degrees, self.limit)?;
        let wanted = match wanted {
            Wanted::AllRows => 0..rows,
            Wanted::LeastRow => least_row(&self.degrees, self.limit).map(|j| j..j + 1)?,
        };
        Ok(PolyMatrix::from_rows(rows, steps.multiply_out(self.ring, wanted)?)?)
    }
}
