//! A whole elimination in linear memory, in blocks of steps.
//!
//! Each side is cut into strips. A block takes as many steps as it can on one strip of each side,
//! and then replays them on all other strips. These replays are independent, so they are what runs
//! on threads, and each stays in the first-level cache.

use alloc::vec::Vec;
use core::iter;

use gf_core::Field;

use super::Pivot;
use super::identity::{Identity, replay_cyclic};
use super::step::{Growth, Recovered, Update, replay, step};
use super::strip::Strip;
use crate::side::Side;

/// The bytes of one vector of a strip. The `solvers` benchmark is slower with half or twice as many.
const STRIP_BYTES: usize = 2048;

/// The fewest lines in a strip, for large elements.
const MIN_STRIP_WIDTH: usize = 128;

/// The entries of the generator that a block must update for threads to repay waking them.
#[cfg(feature = "rayon")]
const MIN_PARALLEL_WORK: usize = 1 << 21;

/// The number of lines in a strip.
pub(crate) fn strip_width<E>() -> usize {
    (STRIP_BYTES / size_of::<E>().max(1)).max(MIN_STRIP_WIDTH)
}

/// Which lines are interchanged to find a pivot. The other side is taken in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pivoting {
    /// Algorithms 2.5, 3.3 and 7.3, under a diagonal left operator.
    Rows,
    /// Algorithm A.1, where Jordan blocks tie the rows together.
    Columns,
}

/// An elimination in progress.
#[derive(Debug)]
pub(crate) struct Sweep<'a, F: Field> {
    field: &'a F,
    rows: Vec<Strip<F::Elem>>,
    columns: Vec<Strip<F::Elem>>,
    identity: Identity<F::Elem>,
    pivoting: Pivoting,
    pivots: Vec<Pivot<F::Elem>>,
    column_count: usize,
    /// The number of columns of G.
    rank: usize,
    width: usize,
}

impl<'a, F: Field> Sweep<'a, F> {
    /// Both operators must be lower triangular, and one of them diagonal.
    pub(crate) fn new(
        field: &'a F,
        rows: &Side<F::Elem>,
        columns: &Side<F::Elem>,
        identity: Identity<F::Elem>,
        width: usize,
    ) -> Self {
        Self {
            field,
            rows: Strip::cut(field, rows, width),
            columns: Strip::cut(field, columns, width),
            identity,
            pivoting: if rows.operator.is_diagonal() { Pivoting::Rows } else { Pivoting::Columns },
            pivots: Vec::new(),
            column_count: columns.len(),
            rank: rows.factor.len(),
            width,
        }
    }

    /// All pivots of the matrix.
    pub(crate) fn pivots(mut self) -> Vec<Pivot<F::Elem>> {
        while self.run_to_zero_line() {
            self.remove_zero_line();
        }
        self.pivots
    }

    /// A nonzero kernel vector, if there is one.
    pub(crate) fn kernel_vector(mut self) -> Option<Vec<F::Elem>> {
        // A zero column is the answer. A zero row only leaves, and once all rows have left,
        // every remaining column is zero.
        while self.run_to_zero_line() && self.pivoting == Pivoting::Columns {
            self.remove_zero_line();
        }
        let column = self.columns.first()?.first();
        Some(self.identity.kernel_vector(self.field, &column, self.column_count))
    }

    /// A solution of V·x = b, if there is one. G must have b as an extra last column, which the
    /// steps then update as they would a column of V.
    pub(crate) fn solution(mut self) -> Option<Vec<F::Elem>> {
        let field = self.field;
        while self.run_to_zero_line() {
            if self.pivoting == Pivoting::Columns
                && !field.is_zero(self.rows[0].last_coordinates()[0])
            {
                return None;
            }
            self.remove_zero_line();
        }
        let mut residuals = self.rows.iter().flat_map(Strip::last_coordinates);
        residuals
            .all(|&b| field.is_zero(b))
            .then(|| self.identity.solution(field, self.column_count))
    }

    /// Eliminates until the next line in order is zero (`true`) or there is no next line (`false`).
    fn run_to_zero_line(&mut self) -> bool {
        loop {
            self.rows.retain(|strip| !strip.is_empty());
            self.columns.retain(|strip| !strip.is_empty());
            if self.lead().is_empty() {
                return false;
            }
            if !self.run_block() {
                return true;
            }
        }
    }

    /// A zero line contributes nothing to the line linked to it, so it can simply be deleted.
    fn remove_zero_line(&mut self) {
        self.lead()[0].remove_first();
    }

    fn lead(&mut self) -> &mut Vec<Strip<F::Elem>> {
        match self.pivoting {
            Pivoting::Rows => &mut self.columns,
            Pivoting::Columns => &mut self.rows,
        }
    }

    /// Takes a block of steps, or returns `false` if the next line has no pivot.
    fn run_block(&mut self) -> bool {
        let (field, limit) = (self.field, self.room_for_steps());
        let (lead, search) = match self.pivoting {
            Pivoting::Rows => (&mut self.columns, &mut self.rows),
            Pivoting::Columns => (&mut self.rows, &mut self.columns),
        };
        let mut recovered = Recovered::new();
        let block = search.iter_mut().enumerate().find_map(|(index, strip)| {
            let steps = iter::from_fn(|| step(field, &mut lead[0], strip, &mut recovered));
            let updates: (Vec<_>, Vec<_>) = steps.take(limit).map(|s| (s.lead, s.search)).unzip();
            (!updates.0.is_empty()).then_some((index, updates))
        });
        let Some((searched, (lead_updates, search_updates))) = block else { return false };
        let (row_updates, column_updates) = match self.pivoting {
            Pivoting::Rows => (&search_updates, &lead_updates),
            Pivoting::Columns => (&lead_updates, &search_updates),
        };
        self.pivots.extend(
            iter::zip(row_updates, column_updates).map(|(rows, columns)| Pivot::new(rows, columns)),
        );

        let mut jobs = identity_jobs(&mut self.identity, row_updates);
        let others = search.iter_mut().enumerate().filter(|&(index, _)| index != searched);
        jobs.extend(others.map(|(_, strip)| Job::Replay(strip, &search_updates, Growth::Fixed)));
        jobs.extend(
            lead[1..].iter_mut().map(|strip| Job::Replay(strip, &lead_updates, Growth::Fixed)),
        );
        #[cfg(feature = "rayon")]
        if lead_updates.len() * self.rank * jobs.iter().map(Job::lines).sum::<usize>()
            >= MIN_PARALLEL_WORK
        {
            use rayon::prelude::*;
            jobs.into_par_iter().with_max_len(1).for_each(|job| job.run(field));
            return true;
        }
        jobs.into_iter().for_each(|job| job.run(field));
        true
    }

    /// The most steps that the next block may take: their rows of the identity share one strip.
    fn room_for_steps(&mut self) -> usize {
        let Identity::Diagonal(strips) = &mut self.identity else { return self.width };
        match strips.last() {
            Some(last) if last.len() < self.width => self.width - last.len(),
            _ => {
                strips.push(Strip::with_capacity(self.field, self.rank, self.width));
                self.width
            }
        }
    }
}

/// The work of a block on one strip.
enum Job<'a, E> {
    Replay(&'a mut Strip<E>, &'a [Update<E>], Growth),
    ReplayCyclic(&'a mut Strip<E>, &'a [Update<E>]),
}

impl<E: Copy + Eq> Job<'_, E> {
    fn run<F: Field<Elem = E>>(self, field: &F) {
        match self {
            Self::Replay(strip, updates, growth) => replay(field, strip, updates, growth),
            Self::ReplayCyclic(strip, updates) => replay_cyclic(field, strip, updates),
        }
    }

    #[cfg(feature = "rayon")]
    fn lines(&self) -> usize {
        let (Self::Replay(strip, ..) | Self::ReplayCyclic(strip, _)) = self;
        strip.len()
    }
}

fn identity_jobs<'a, E>(
    identity: &'a mut Identity<E>,
    updates: &'a [Update<E>],
) -> Vec<Job<'a, E>> {
    match identity {
        Identity::Omitted => Vec::new(),
        Identity::Diagonal(strips) => {
            let growths = iter::once(Growth::IdentityRows).chain(iter::repeat(Growth::Fixed));
            let newest_first = iter::zip(strips.iter_mut().rev(), growths);
            newest_first.map(|(strip, growth)| Job::Replay(strip, updates, growth)).collect()
        }
        Identity::Cyclic(strip) => alloc::vec![Job::ReplayCyclic(strip, updates)],
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use gf_core::PrimeField32;
    use polyarith::PolyRing;

    use super::*;
    use crate::schur::determinant;
    use crate::{Displacement, Generator, JordanBlock, Matrix, Operator, Structured};

    const SIZE: usize = 8;

    /// A square matrix with many zeros in its generator, so that blocks end early.
    fn sparse_generator(field: PrimeField32, rng: &mut fastrand::Rng) -> Generator<PrimeField32> {
        let left = if rng.bool() {
            Operator::Diagonal((0..SIZE).map(|_| rng.u32(..5)).collect())
        } else {
            Operator::Jordan(
                [3, 1, 2, 2].map(|size| JordanBlock { node: rng.u32(..5), size }).to_vec(),
            )
        };
        let class = Displacement { left, right: Operator::Diagonal((5..).take(SIZE).collect()) };
        let mut factor =
            |rows, columns| Matrix::from_fn(rows, columns, |_, _| rng.u32(..13) * rng.u32(..2));
        Generator::new(&PolyRing::new(field), class, &factor(SIZE, 3), &factor(3, SIZE)).unwrap()
    }

    #[test]
    fn narrow_strips_give_the_answers_of_a_single_one() {
        let (field, mut rng) = (PrimeField32::new(13).unwrap(), fastrand::Rng::with_seed(6));
        for _ in 0..300 {
            let matrix = sparse_generator(field, &mut rng);
            let sweep = |rows, width| {
                Sweep::new(&field, rows, &matrix.columns, Identity::Diagonal(Vec::new()), width)
            };
            let expected = sweep(&matrix.rows, SIZE).pivots();
            let right_side: Vec<u32> = (0..SIZE).map(|_| rng.u32(..13)).collect();
            let mut extended = matrix.rows.clone();
            extended.factor.push(right_side.clone());
            let image = |vector: Vec<u32>| matrix.mul_vector(&vector).unwrap();
            let is_solvable = sweep(&extended, SIZE).solution().is_some();
            for width in 1..4 {
                let pivots = sweep(&matrix.rows, width).pivots();
                assert_eq!(pivots.len(), expected.len());
                assert_eq!(
                    determinant(&field, &pivots, SIZE),
                    determinant(&field, &expected, SIZE)
                );
                let zero = (pivots.len() < SIZE).then(|| vec![0; SIZE]);
                assert_eq!(sweep(&matrix.rows, width).kernel_vector().map(image), zero);
                assert_eq!(
                    sweep(&extended, width).solution().map(image),
                    is_solvable.then(|| right_side.clone())
                );
            }
        }
    }
}
