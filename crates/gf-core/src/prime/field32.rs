//! Prime fields below 2³¹.

use core::fmt;

use crate::fixed::integer_elements;
use crate::integers::{inverse_mod, is_prime};
use crate::simd::Backend;
use crate::{Field, FieldError, Tier};

/// GF(p) for any prime below 2³¹, with vector kernels.
#[derive(Clone, Copy)]
pub struct PrimeField32 {
    p: u32,
    reciprocal: u64,
    backend: Backend,
}

impl PrimeField32 {
    /// The field of `p` elements.
    ///
    /// # Errors
    /// [`FieldError::NotPrime`] unless `p` is prime, and [`FieldError::TooLarge`] from 2³¹ on.
    pub fn new(p: u32) -> Result<Self, FieldError> {
        if !is_prime(p.into()) {
            return Err(FieldError::NotPrime(p.into()));
        }
        if p >= 1 << 31 {
            return Err(FieldError::TooLarge { max_bits: 31 });
        }
        Ok(Self::of_known_prime(p).on_active_tier())
    }

    pub(super) const fn of_known_prime(p: u32) -> Self {
        Self { p, reciprocal: u64::MAX / p as u64, backend: Backend::Portable }
    }

    #[inline]
    pub(super) fn on_active_tier(self) -> Self {
        Self { backend: Backend::active(), ..self }
    }

    /// The same field, with its kernels on `tier`.
    ///
    /// # Errors
    /// [`FieldError::TierUnavailable`] if the CPU lacks it.
    pub fn with_tier(self, tier: Tier) -> Result<Self, FieldError> {
        Ok(Self { backend: Backend::new(tier)?, ..self })
    }

    /// The prime p.
    pub fn modulus(&self) -> u32 {
        self.p
    }
}

impl fmt::Debug for PrimeField32 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.p)
    }
}

impl Field for PrimeField32 {
    integer_elements!(u32);

    fn degree(&self) -> u32 {
        1
    }

    #[inline]
    fn order_u64(&self) -> Option<u64> {
        Some(self.p.into())
    }

    #[inline]
    fn characteristic_u64(&self) -> Option<u64> {
        Some(self.p.into())
    }

    #[inline]
    fn add(&self, a: u32, b: u32) -> u32 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.p))
    }

    #[inline]
    fn sub(&self, a: u32, b: u32) -> u32 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    #[inline]
    fn mul(&self, a: u32, b: u32) -> u32 {
        let x = u64::from(a) * u64::from(b);
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u32;
        let r = (x as u32).wrapping_sub(quotient.wrapping_mul(self.p));
        r.min(r.wrapping_sub(self.p))
    }

    fn inv(&self, a: u32) -> Option<u32> {
        inverse_mod(a.into(), self.p.into()).map(|inverse| inverse as u32)
    }
}
