//! The second stage: from the lost and the wanted shards to a [`Schedule`].
//!
//! Encoding is the loss of all the parity. A Reed–Solomon code is planned by the closed form of its
//! [`inverse`], at the methods that [`cost`] chooses, and any other matrix by [`elimination`].

mod cost;
mod elimination;
mod extension;
mod inverse;
mod loss;
mod product;
mod ratio;
mod schedule;

use alloc::vec::Vec;

pub use self::cost::Algorithm;
use self::elimination::Elimination;
use self::inverse::Inverse;
pub(super) use self::loss::{Loss, Role};
use self::product::Products;
pub(super) use self::ratio::Ratio;
use self::schedule::Steps;
pub(super) use self::schedule::{Destination, Method, Schedule, Step, Tap};
use super::ShardError;
use super::code::{Code, Generator};

/// How a codec plans.
#[derive(Clone, Copy, Default)]
pub(super) struct Strategy {
    pub(super) algorithm: Algorithm,
    other_layouts: Option<&'static OtherLayouts>,
}

/// The planners that the default layout does not need. Only [`Strategy::for_any_layout`] names them,
/// so a program that does not call it neither compiles nor links them.
struct OtherLayouts {
    eliminate: fn(&mut Elimination, &Code, &mut Loss, &mut Steps) -> Result<(), ShardError>,
    extend: fn(&Code, &mut Schedule, &[usize]),
}

impl Strategy {
    /// The default strategy serves only the default layout.
    #[inline]
    pub(super) fn for_any_layout() -> Self {
        let planners = &OtherLayouts { eliminate: Elimination::plan, extend: extension::improve };
        Self { algorithm: Algorithm::Auto, other_layouts: Some(planners) }
    }
}

/// The buffers that planning needs.
#[derive(Clone, Default)]
pub(super) struct Planner {
    ratio: Ratio,
    products: Products,
    elimination: Elimination,
}

impl Planner {
    /// Overwrites `schedule` with the one that rebuilds `wanted` when `lost` are missing.
    pub(super) fn plan(
        &mut self,
        code: &Code,
        Strategy { algorithm, other_layouts }: Strategy,
        schedule: &mut Schedule,
        lost: &[usize],
        wanted: &[usize],
    ) -> Result<(), ShardError> {
        schedule.algorithm = algorithm;
        let Schedule { loss, steps, .. } = schedule;
        loss.set(code, lost, wanted)?;
        steps.clear();
        match &code.generator {
            Generator::Cauchy(cauchy) => {
                let Self { ratio, products, .. } = self;
                Inverse { code, cauchy, loss, ratio, products, steps }.plan(algorithm);
            }
            Generator::Listed(_) if algorithm == Algorithm::Transform => {
                return Err(ShardError::NotReedSolomon { layout: code.layout });
            }
            Generator::Listed(_) => {
                let planners = other_layouts.expect("the default layout is a Cauchy matrix");
                (planners.eliminate)(&mut self.elimination, code, loss, steps)?;
            }
        }
        schedule.finish(code, wanted);
        Ok(())
    }
}

/// The schedule that makes all the parity. A codec plans it only once, so it can afford to try more.
pub(super) fn encoder(code: &Code, strategy: Strategy) -> Result<Schedule, ShardError> {
    let (mut schedule, parity) = (Schedule::default(), Vec::from_iter(code.data..code.total()));
    Planner::default().plan(code, strategy, &mut schedule, &parity, &parity)?;
    if let Some(planners) = strategy.other_layouts
        && strategy.algorithm.may_transform(code.data, code.parity)
    {
        (planners.extend)(code, &mut schedule, &parity);
    }
    Ok(schedule)
}
