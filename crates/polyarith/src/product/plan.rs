//! The choice of a transform for a batch of products.

use core::ops::Range;

use gf_core::Field;

use super::cost::{direct_cost, transform_cost};
use super::domain::Domain;
use super::multi_prime::primes_needed;
use super::product_len;
use crate::PolyRing;

/// The lengths of the longest factors, and the coefficients wanted of their products.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) left: usize,
    pub(crate) right: usize,
    pub(crate) window: Range<usize>,
}

/// How much a plan will be used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Workload {
    /// Factors and results.
    pub(crate) transforms: usize,
    pub(crate) products: usize,
    /// The most products in one sum.
    pub(crate) terms: usize,
    /// The work of an average schoolbook product, as a share of that for the longest factors.
    pub(crate) density: f64,
}

impl Workload {
    pub(crate) const SINGLE: Self = Self::new(3, 1);

    /// Products of full length that are not summed.
    pub(crate) const fn new(transforms: usize, products: usize) -> Self {
        Self { transforms, products, terms: 1, density: 1.0 }
    }
}

/// How a batch of products is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Plan {
    /// Each product by itself, with no transform to share.
    Separate,
    /// By the field's own NTT.
    Ntt(Domain),
    /// By NTTs modulo this many primes.
    MultiPrime(Domain, usize),
}

impl Plan {
    /// The n for which a wrapping plan multiplies modulo xⁿ − 1, if it wraps at all.
    pub(crate) fn period(self) -> Option<usize> {
        match self {
            Self::Ntt(domain) | Self::MultiPrime(domain, _) => Some(domain.size),
            Self::Separate => None,
        }
    }

    /// Whether a wrapping plan for two factors of length n also yields the middle of a product of
    /// lengths 2n − 1 and n.
    pub(crate) fn has_middle_product(self) -> bool {
        true
    }
}

impl<F: Field> PolyRing<F> {
    /// The cheapest plan that gets the window right.
    pub(crate) fn plan(&self, shape: Shape, workload: Workload) -> Plan {
        let total = product_len(shape.left, shape.right);
        // What wraps around must land below the window.
        let period = shape.window.end.min(total).max(total.saturating_sub(shape.window.start));
        let cyclic = Domain::cyclic(period.max(shape.left).max(shape.right));
        let domain = if cyclic.size < total { cyclic } else { Domain::truncated(total) };
        self.cheapest_plan(&shape, workload, domain)
    }

    /// The cheapest plan that gets the window right modulo xⁿ − 1, for n its [`Plan::period`].
    pub(crate) fn plan_wrapping(&self, shape: Shape, workload: Workload) -> Plan {
        let domain = Domain::cyclic(shape.window.end.max(shape.left).max(shape.right));
        self.cheapest_plan(&shape, workload, domain)
    }

    fn cheapest_plan(&self, shape: &Shape, workload: Workload, domain: Domain) -> Plan {
        let (cutoffs, short) = (&self.cutoffs, shape.left.min(shape.right));
        if short == 0 {
            return Plan::Separate;
        }
        let candidate = if self.transforms.has_ntt(domain.size) {
            Some((
                Plan::Ntt(domain),
                transform_cost(cutoffs, cutoffs.transform, workload, domain.count),
            ))
        } else if let Some(p) = self.transforms.word_prime {
            let cost = transform_cost(cutoffs, cutoffs.multi_prime, workload, domain.count);
            let primes = primes_needed(p, workload.terms.saturating_mul(short), domain.size);
            primes.map(|primes| (Plan::MultiPrime(domain, primes), cost))
        } else {
            None
        };
        let separate = workload.products as f64 * workload.density * direct_cost(cutoffs, shape);
        candidate.filter(|&(_, cost)| cost <= separate).map_or(Plan::Separate, |(plan, _)| plan)
    }
}
