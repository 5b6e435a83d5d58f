//! The choice of radius, method and parameters.

use super::{Method, direct_search};
use crate::cost::{Costs, QUICK_WORK};
use crate::parameters::{check_radius, last_true};
use crate::{DecodeError, Parameters, johnson_radius};

/// A long code's default radius may cost this many times its unique decoding.
const QUICK_FACTOR: u64 = 4;

/// What a user asked for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub(super) radius: Option<usize>,
    pub(super) method: Method,
    pub(super) budget: u64,
}

/// How words with a given number of erasures are decoded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub(super) radius: usize,
    /// Never [`Method::Auto`].
    pub(super) method: Method,
    /// The interpolation problem, for the methods that have one at this radius.
    pub(super) parameters: Option<Parameters>,
    /// The way to the error locators, unless the plan goes straight to interpolation.
    pub(super) key_equation: Option<KeyEquation>,
    pub(super) work: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum KeyEquation {
    BerlekampMassey,
    HalfGcd,
}

/// Plans for an [n, k] code, where n leaves out the erasures.
pub(super) struct Planner {
    pub(super) costs: Costs,
    pub(super) n: usize,
    pub(super) k: usize,
}

impl Planner {
    pub(super) fn plan(&self, request: Request) -> Result<Plan, DecodeError> {
        let Request { method, budget, .. } = request;
        let work = |radius| self.cheapest(method, radius).map_or(u64::MAX, |plan| plan.work);
        let largest_within = |most| last_true(self.reach(method), |radius| work(radius) <= most);
        let radius = request.radius.unwrap_or_else(|| {
            let quick = QUICK_WORK.max(work(self.half()).saturating_mul(QUICK_FACTOR));
            largest_within(quick.min(budget)).unwrap_or(0)
        });
        check_radius(self.n, self.k, radius)?;
        let largest = self.reach(method);
        if radius > largest {
            return Err(DecodeError::BeyondMethod { method, radius, largest });
        }
        match self.cheapest(method, radius) {
            Some(plan) if plan.work <= budget => Ok(plan),
            plan => Err(DecodeError::OverBudget {
                estimate: plan.map_or(u64::MAX, |plan| plan.work),
                budget,
                largest_radius: largest_within(budget.min(u64::MAX - 1)),
            }),
        }
    }

    /// The radius of unique decoding.
    fn half(&self) -> usize {
        (self.n - self.k) / 2
    }

    /// The largest radius of `method` at any price.
    fn reach(&self, method: Method) -> usize {
        let Self { n, k, .. } = *self;
        let johnson = johnson_radius(n, k).unwrap_or(0);
        match method {
            Method::BerlekampMassey | Method::HalfGcd => self.half(),
            Method::DirectSearch => johnson.min(self.half() + 1),
            Method::Sudan | Method::SudanParallel => {
                let simple = |radius| Parameters::with_multiplicity(n, n - radius, k - 1, 1);
                last_true(johnson, |radius| simple(radius).is_some()).unwrap_or(0)
            }
            _ => johnson,
        }
    }

    /// Johnson's bound on the number of codewords within `radius` of a word.
    fn longest_list(&self, radius: usize) -> f64 {
        if radius <= self.half() {
            return 1.0;
        }
        let [n, agreement, overlap] = [self.n, self.n - radius, self.k - 1].map(|x| x as u64);
        (n * (agreement - overlap) / (agreement * agreement - n * overlap)) as f64
    }

    /// `None` if the multiplicity is out of all proportion.
    fn cheapest(&self, method: Method, radius: usize) -> Option<Plan> {
        let choices: &[Method] = match method {
            Method::Auto if radius <= self.half() => &[Method::BerlekampMassey, Method::HalfGcd],
            Method::Auto => {
                &[Method::DirectSearch, Method::Wu, Method::Reencoded, Method::DivideAndConquer]
            }
            _ => &[method],
        };
        let able = choices.iter().filter(|&&choice| radius <= self.reach(choice));
        let plans = able.filter_map(|&choice| self.price(choice, radius, method == Method::Auto));
        plans.min_by_key(|plan| plan.work)
    }

    fn price(&self, method: Method, radius: usize, stop_early: bool) -> Option<Plan> {
        let Self { costs, n, k } = *self;
        let (parameters, search) = match method {
            Method::Auto | Method::BerlekampMassey | Method::HalfGcd => (None, 0.0),
            Method::DirectSearch | Method::Wu if radius <= self.half() => (None, 0.0),
            Method::DirectSearch => (None, costs.slopes(direct_search::slopes(n, k, radius))),
            Method::Wu => {
                let freedom = 2 * radius - (n - k + 1);
                let parameters = Parameters::least(n, radius, freedom)?;
                let list_size = parameters.bounds.list_size;
                let interpolation = costs.iterative(parameters.constraints(n), list_size);
                (Some(parameters), interpolation + costs.roots(freedom, list_size))
            }
            _ => {
                let parameters = Parameters::least(n, n - radius, k - 1)?;
                let roots = costs.roots(k, parameters.bounds.list_size);
                (Some(parameters), self.interpolation(method, parameters) + roots)
            }
        };

        let quadratic = (KeyEquation::BerlekampMassey, costs.berlekamp_massey(n - k));
        let fast = (KeyEquation::HalfGcd, costs.half_gcd(n - k));
        let cheaper = if quadratic.1 <= fast.1 { quadratic } else { fast };
        let key_equation = match method {
            Method::BerlekampMassey => Some(quadratic),
            Method::HalfGcd => Some(fast),
            Method::DirectSearch | Method::Wu => Some(cheaper),
            _ => stop_early.then_some(cheaper),
        };
        let corrections = self.longest_list(radius) * costs.correction(n, k);
        let work = corrections + key_equation.map_or(0.0, |(_, work)| work) + search;
        Some(Plan {
            radius,
            method,
            parameters,
            key_equation: key_equation.map(|(solver, _)| solver),
            work: work as u64,
        })
    }

    /// The work of a Guruswami–Sudan interpolation.
    fn interpolation(&self, method: Method, parameters: Parameters) -> f64 {
        let Self { costs, n, k } = *self;
        let list_size = parameters.bounds.list_size;
        let constraints = parameters.constraints(n);
        match method {
            Method::Reencoded => costs.iterative(parameters.constraints(n - k), list_size),
            Method::DivideAndConquer => costs.divide_and_conquer(n, k, parameters),
            Method::Sudan => costs.displacement(constraints, list_size),
            Method::SudanParallel | Method::Displacement => {
                costs.with_elements(constraints + n as u128).displacement(constraints, list_size)
            }
            Method::IdealProduct => costs.ideal_product(constraints, list_size),
            _ => costs.iterative(constraints, list_size),
        }
    }
}
