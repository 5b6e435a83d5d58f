//! Evaluation at every element of a small field by one transform.
//!
//! The additive FFT reaches every element, and the NTT of a Fermat prime every element but 0. When
//! the points are a fair share of the field, picking their values from these beats any tree.

use alloc::{boxed::Box, vec, vec::Vec};

use gf_core::Field;

use super::Workload;
use super::cost::transform_cost;
use super::domain::Domain;
use crate::PolyRing;
use crate::cutoffs::WHOLE_FIELD_ORDER;
use crate::poly::{high, low, padded};

impl<F: Field> PolyRing<F> {
    /// The values of `a` at `points`, if the field allows this method and it costs less than
    /// `budget` multiply-adds.
    pub(crate) fn evaluate_by_whole_field(
        &self,
        a: &[F::Elem],
        points: &[F::Elem],
        budget: f64,
    ) -> Option<Vec<F::Elem>> {
        let (field, transforms) = (&self.field, &self.transforms);
        let order = field.order_u64().filter(|&order| order <= WHOLE_FIELD_ORDER)? as usize;
        let domain = Domain::cyclic(order & !1);
        let is_covered = transforms.additive_limit.is_some() || transforms.has_ntt(domain.size);
        if !is_covered
            || transform_cost(
                &self.cutoffs,
                self.cutoffs.transform,
                Workload::new(1, 1),
                domain.size,
            ) >= budget
        {
            return None;
        }
        let number = |x| field.to_u64(x).unwrap_or(0) as usize;
        let slots = transforms.slots.get_or_init(|| {
            let mut slots = vec![0; order];
            let points = self.values_everywhere(&[field.zero(), field.one()], domain, order);
            (0..).zip(points).for_each(|(slot, x)| slots[number(x)] = slot);
            Box::new(slots)
        });
        let values = self.values_everywhere(a, domain, order);
        Some(points.iter().map(|&x| values[slots[number(x)] as usize]).collect())
    }

    /// The values of `a` on `domain`, and then at 0 if the domain lacks it.
    fn values_everywhere(&self, a: &[F::Elem], domain: Domain, order: usize) -> Vec<F::Elem> {
        let field = &self.field;
        // x^q = x at every element.
        let mut values = padded(field, low(a, order), order);
        for part in high(a, order).chunks(order - 1) {
            field.add_slice(&mut values[1..=part.len()], part);
        }
        if domain.size < order {
            // x^(q − 1) = 1 on the domain.
            (values[0], values[order - 1]) = (field.add(values[0], values[order - 1]), values[0]);
        }
        let at_zero = values.split_off(domain.size);
        self.transforms.forward(field, domain, &mut values, 0);
        values.extend(at_zero);
        values
    }
}
