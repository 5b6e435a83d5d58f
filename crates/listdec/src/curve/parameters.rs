//! From a radius to the shape of the interpolation problem, and its cost.

use gf_core::Field;

use super::{CurveCode, Equation};
use crate::DecodeError;
use crate::cost::{Costs, QUICK_WORK};
use crate::interpolation::MAX_ELEMENTS;
use crate::parameters::last_true;

/// The default radius may cost this many times the work of the smallest. The work grows only with
/// the list size, so in a long code this is what decides.
const DEFAULT_WORK_RATIO: u64 = 4;

/// The shape of Q = Σⱼ uⱼ·zʲ, where uⱼ has a pole order up to `pole_order` − j·m and j ≤ `list_size`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) pole_order: usize,
    pub(super) list_size: usize,
}

/// The decoding problem of one code with some number of erasures.
pub(super) struct Problem<'a, E> {
    equation: &'a Equation<E>,
    costs: Costs,
    /// The number of symbols that are not erased.
    known: usize,
    k: usize,
    /// m.
    message_order: usize,
}

impl<'a, E: Copy> Problem<'a, E> {
    pub(super) fn new<F: Field<Elem = E>>(
        code: &'a CurveCode<F>,
        erasures: usize,
    ) -> Result<Self, DecodeError> {
        let most = code.designed_distance() - 1;
        if erasures > most {
            return Err(DecodeError::TooManyErasures { erasures, most });
        }
        Ok(Self {
            equation: &code.functions.equation,
            costs: Costs::of(code.field()),
            known: code.n() - erasures,
            k: code.k(),
            message_order: code.pole_order(),
        })
    }

    /// The least shape that reaches `radius`, if it fits the budget.
    pub(super) fn plan(&self, radius: usize, budget: u64) -> Result<Shape, DecodeError> {
        let beyond = || DecodeError::BeyondCurveDecoder { radius, largest: self.largest_radius() };
        let shape = self.shape(radius).ok_or_else(beyond)?;
        let (estimate, elements) =
            (self.work(shape), self.blocks(shape) as u64 * self.known as u64);
        if estimate > budget {
            return Err(DecodeError::OverBudget {
                estimate,
                budget,
                largest_radius: self.largest_within(budget),
            });
        }
        if elements > MAX_ELEMENTS {
            return Err(DecodeError::TooLarge { elements, limit: MAX_ELEMENTS });
        }
        Ok(shape)
    }

    pub(super) fn largest_radius(&self) -> usize {
        self.largest_within(u64::MAX).expect("radius zero is always in reach")
    }

    /// The largest radius that decodes quickly, or zero if none fits the budget.
    pub(super) fn default_radius(&self, budget: u64) -> usize {
        let least_work = self.shape(0).map_or(0, |shape| self.work(shape));
        let quick = QUICK_WORK.max(least_work.saturating_mul(DEFAULT_WORK_RATIO));
        self.largest_within(quick.min(budget)).unwrap_or(0)
    }

    fn largest_within(&self, budget: u64) -> Option<usize> {
        let fits = |radius| self.shape(radius).is_some_and(|shape| self.work(shape) <= budget);
        last_true(self.known - 1, fits)
    }

    /// If f is within the radius, Q(f) has a zero at every agreement. With a pole order below the
    /// number of agreements it is therefore zero. It remains to be sure that some Q ≠ 0 exists.
    fn shape(&self, radius: usize) -> Option<Shape> {
        let pole_order = self.known.checked_sub(radius)?.checked_sub(1)?;
        let coefficients = |j: usize| {
            Some(self.equation.dimension(pole_order.checked_sub(j * self.message_order)?))
        };
        // With more coefficients than errors, some u vanishes at all of them, and Q = u·(z − f) will
        // do. At high rates this reaches further than counting, by half the genus.
        if coefficients(1)? > radius {
            return Some(Shape { pole_order, list_size: 1 });
        }
        let (mut unknowns, mut list_size) = (coefficients(0)?, 0);
        while unknowns <= self.known {
            list_size += 1;
            unknowns += coefficients(list_size)?;
        }
        Some(Shape { pole_order, list_size })
    }

    /// The number of blocks of the matrix (13), which is about its displacement rank.
    fn blocks(&self, shape: Shape) -> usize {
        let bounds = (0..=shape.list_size).map(|j| shape.pole_order - j * self.message_order);
        bounds.map(|bound| self.equation.monomial_counts(bound).count()).sum()
    }

    fn work(&self, shape: Shape) -> u64 {
        let interpolation = self.costs.displacement(self.known as u128, self.blocks(shape));
        let products =
            self.k as f64 * (shape.list_size as f64 + 1.0) * shape.list_size as f64 / 2.0;
        let terms = (self.equation.lower_terms.len() + 1) as f64;
        (interpolation + products * terms * shape.pole_order as f64 * self.costs.axpy) as u64
    }
}
