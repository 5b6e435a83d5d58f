//! Prime fields below 2³¹.

use core::fmt;

use super::inversion;
use super::modulus32::{Lanes, Modulus};
use super::residues::transform_kernels;
use crate::extension::Products;
use crate::fixed::integer_elements;
use crate::integers::{inverse_mod, is_prime};
use crate::on_demand::on_demand;
use crate::packed::{binomial, slice_kernels};
use crate::simd::{Backend, dispatch};
use crate::{Field, FieldError, Tier, slices};

/// GF(p) for any prime below 2³¹, with vector kernels.
///
/// Elements are plain residues, not in Montgomery form. The kernels avoid division in two ways. To
/// multiply a slice by a constant c, they compute ⌊c·2³² / p⌋ once, which is Shoup's method. To sum
/// many products, they add in 64 bits and reduce only at the end.
///
/// ```
/// use gf_core::{Field, PrimeField32};
///
/// let field = PrimeField32::new(998_244_353)?;
/// assert_eq!(field.two_adicity(), 23);
/// assert_eq!(field.dot(&[1, 2, 3], &[4, 5, field.neg(1)]), 11);
/// # Ok::<(), gf_core::FieldError>(())
/// ```
#[doc(alias("Fp", "Mersenne31"))]
#[derive(Clone, Copy)]
pub struct PrimeField32 {
    modulus: Modulus,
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
        Self { modulus: Modulus::new(p), backend: Backend::Portable }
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
        self.modulus.p
    }

    /// Replaces any words by the residues of their products with the element `c`. Not part of the API.
    #[doc(hidden)]
    #[inline]
    pub fn scale_words(&self, words: &mut [u32], c: u32) {
        // This type's product by a constant takes any word.
        self.scale(words, c);
    }
}

impl fmt::Debug for PrimeField32 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.modulus.p)
    }
}

/// Evaluates `$kernel` with `$lanes` bound to the field's arithmetic on vectors.
macro_rules! with_lanes {
    ($field:ident, |$lanes:ident| $kernel:expr) => {
        dispatch!(token_only without_gfni: $field.backend, |simd| {
            let $lanes = Lanes { simd, modulus: $field.modulus };
            $kernel
        })
    };
}

impl Field for PrimeField32 {
    integer_elements!(u32, WordPrime);

    #[inline]
    fn degree(&self) -> u32 {
        1
    }

    #[inline]
    fn order_u64(&self) -> Option<u64> {
        Some(self.modulus.p.into())
    }

    #[inline]
    fn characteristic_u64(&self) -> Option<u64> {
        Some(self.modulus.p.into())
    }

    #[cfg_attr(not(precompile), inline)]
    fn add(&self, a: u32, b: u32) -> u32 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.modulus.p))
    }

    #[cfg_attr(not(precompile), inline)]
    fn sub(&self, a: u32, b: u32) -> u32 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.modulus.p))
    }

    #[cfg_attr(not(precompile), inline)]
    fn mul(&self, a: u32, b: u32) -> u32 {
        self.modulus.reduce(u64::from(a) * u64::from(b))
    }

    fn inv(&self, a: u32) -> Option<u32> {
        inverse_mod(a.into(), self.modulus.p.into()).map(|inverse| inverse as u32)
    }

    #[inline]
    fn short_dot<const N: usize>(&self, a: [u32; N], b: [u32; N]) -> u32 {
        // Four products fit 64 bits.
        (0..N).step_by(4).fold(0, |total, start| {
            let products = (start..N.min(start + 4)).map(|i| u64::from(a[i]) * u64::from(b[i]));
            self.add(total, self.modulus.reduce(products.sum()))
        })
    }

    fn binomial_products<const N: usize>(
        &self,
        w: u32,
        y: &mut [[u32; N]],
        products: Products<'_, [u32; N]>,
    ) {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if const { N == 4 }
            && let (Backend::Avx512Gfni(simd), Some(ifma)) = (self.backend, self.backend.ifma())
            && let Some(quartic) =
                super::quartic::Quartic::new(ifma, Lanes { simd, modulus: self.modulus }, w)
        {
            return quartic.products(y, products);
        }
        with_lanes!(self, |lanes| binomial::products(lanes, w, y, products));
    }

    slice_kernels!(PrimeField32, u32, with_lanes, with_lanes);
    transform_kernels!(PrimeField32, u32, with_lanes);

    on_demand! { PrimeField32:
        fn invert_slice(field, values: &mut [u32]) -> Result<(), FieldError> {
            field.check(values)?;
            let by_chains = field.modulus.p != 2 && values.len() >= 2 * inversion::CHAINS;
            let invert_short = &|short: &mut [u32]| slices::invert(field, short);
            if by_chains && with_lanes!(field, |lanes| inversion::invert(lanes, values, invert_short)).is_ok() {
                return Ok(());
            }
            // After a failure, this finds the position of the zero.
            slices::invert(field, values)
        }
    }
}
