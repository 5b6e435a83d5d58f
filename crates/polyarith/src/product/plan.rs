//! Plans for products that share their factors' transforms.
#![allow(dead_code)]

use alloc::{borrow::Cow, vec::Vec};
use core::ops::Range;

use gf_core::Field;

use crate::PolyRing;

pub(crate) struct Shape {
    pub(crate) left: usize,
    pub(crate) right: usize,
    pub(crate) window: Range<usize>,
}

pub(crate) struct Workload {
    pub(crate) transforms: usize,
    pub(crate) products: usize,
    pub(crate) terms: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Plan {
    Separate,
}

#[derive(Clone, Debug)]
pub(crate) struct Operand<'a, E: Clone>(Cow<'a, [E]>);

impl<E: Clone> Operand<'_, E> {
    pub(crate) fn into_owned(self) -> Operand<'static, E> {
        Operand(Cow::Owned(self.0.into_owned()))
    }
}

impl Plan {
    pub(crate) fn period(self) -> Option<usize> {
        None
    }
    pub(crate) fn has_middle_product(self) -> bool {
        true
    }
}

impl<F: Field> PolyRing<F> {
    pub(crate) fn plan(&self, _shape: Shape, _workload: Workload) -> Plan {
        Plan::Separate
    }
    pub(crate) fn plan_wrapping(&self, _shape: Shape, _workload: Workload) -> Plan {
        Plan::Separate
    }
    pub(crate) fn prepare<'a>(&self, _plan: Plan, a: &'a [F::Elem]) -> Operand<'a, F::Elem> {
        Operand(Cow::Borrowed(a))
    }
    pub(crate) fn mul_prepared(
        &self,
        plan: Plan,
        a: &[F::Elem],
        b: &Operand<'_, F::Elem>,
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        self.sum_of_products(plan, &[[&self.prepare(plan, a), b]], window)
    }
    pub(crate) fn sum_of_products(
        &self,
        _plan: Plan,
        terms: &[[&Operand<'_, F::Elem>; 2]],
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let mut sum = self.zeros(window.len());
        for [a, b] in terms {
            self.add_window(&mut sum, &a.0, &b.0, window.start);
        }
        sum
    }
}
