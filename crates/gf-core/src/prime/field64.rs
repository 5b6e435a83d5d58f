//! Prime fields up to 64 bits.

use core::fmt;

use super::modulus64::Modulus;
use super::residues::transform_kernels;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use super::{
    leaves,
    narrow::{self, Narrow},
    wide::{GOLDILOCKS, Wide},
};
use crate::extension::Products;
use crate::fixed::integer_elements;
use crate::integers::{inverse_mod, is_prime};
use crate::packed::{Packed, Sums, binomial, elementwise, slice_kernels};
use crate::simd::Backend;
use crate::{Field, FieldError, Tier};

/// GF(p) for any prime below 2⁶⁴, with vector kernels on x86-64.
///
/// Primes below 2⁵⁰ are about twice as fast as larger ones. Below 2³¹,
/// [`PrimeField32`](crate::PrimeField32) is faster still.
///
/// ```
/// use gf_core::{Field, PrimeField64};
///
/// let field = PrimeField64::new((1 << 61) - 1)?;
/// assert_eq!(field.pow(2, 61), 1);
/// # Ok::<(), gf_core::FieldError>(())
/// ```
#[doc(alias("nmod", "zz_p"))]
#[derive(Clone, Copy)]
pub struct PrimeField64 {
    modulus: Modulus,
    backend: Backend,
}

impl PrimeField64 {
    /// The field of `p` elements.
    ///
    /// # Errors
    /// [`FieldError::NotPrime`] unless `p` is prime.
    pub fn new(p: u64) -> Result<Self, FieldError> {
        if is_prime(p) {
            Ok(Self::of_known_prime(p).on_active_tier())
        } else {
            Err(FieldError::NotPrime(p))
        }
    }

    pub(super) const fn of_known_prime(p: u64) -> Self {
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
    pub fn modulus(&self) -> u64 {
        self.modulus.p
    }

    /// Replaces any words by the residues of their products with the element `c`. Not part of the API.
    #[doc(hidden)]
    #[cfg_attr(not(precompile), inline)]
    pub fn scale_words(&self, words: &mut [u64], c: u64) {
        let modulus = self.modulus;
        match modulus.p {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            3..narrow::LIMIT if let Some(simd) = self.backend.ifma() => {
                Narrow { simd, modulus }.scale_words(words, c);
            }
            // The scalar product by a constant takes any word.
            _ => elementwise::scale(modulus, words, c),
        }
    }
}

/// Fields are equal if their primes are, whatever their tiers.
impl PartialEq for PrimeField64 {
    fn eq(&self, other: &Self) -> bool {
        self.modulus.p == other.modulus.p
    }
}

impl Eq for PrimeField64 {}

impl fmt::Debug for PrimeField64 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.modulus.p)
    }
}

/// Evaluates `$kernel` with `$packed` bound to the fastest arithmetic for the field's prime and
/// tier. AVX2 is used only for the primes that match `$on_avx2`.
macro_rules! with_arithmetic {
    ($field:ident, $on_avx2:pat, |$packed:ident| $kernel:expr) => {{
        let modulus = $field.modulus;
        match modulus.p {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            3.. if let Some(simd) = $field.backend.ifma() => {
                on_vectors!(simd, modulus, |$packed| $kernel)
            }
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            $on_avx2 if let Some(simd) = $field.backend.fma() => {
                on_vectors!(simd, modulus, |$packed| $kernel)
            }
            _ => {
                let $packed = modulus;
                $kernel
            }
        }
    }};
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
macro_rules! on_vectors {
    ($simd:ident, $modulus:ident, |$packed:ident| $kernel:expr) => {
        if $modulus.p < narrow::LIMIT {
            let $packed = Narrow { simd: $simd, modulus: $modulus };
            $kernel
        } else {
            let $packed = Wide { simd: $simd, modulus: $modulus };
            $kernel
        }
    };
}

macro_rules! with_packed {
    ($field:ident, $($kernel:tt)*) => { with_arithmetic!($field, 3.., $($kernel)*) };
}

/// Modulo any other prime, scalar code beats AVX2 unless one factor is a constant.
macro_rules! with_sums {
    ($field:ident, $($kernel:tt)*) => { with_arithmetic!($field, 3..narrow::LIMIT | GOLDILOCKS, $($kernel)*) };
}

impl Field for PrimeField64 {
    integer_elements!(u64, WordPrime);

    #[inline]
    fn degree(&self) -> u32 {
        1
    }

    #[inline]
    fn order_u64(&self) -> Option<u64> {
        Some(self.modulus.p)
    }

    #[inline]
    fn characteristic_u64(&self) -> Option<u64> {
        Some(self.modulus.p)
    }

    #[cfg_attr(not(precompile), inline)]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.modulus.add(a, b)
    }

    #[cfg_attr(not(precompile), inline)]
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.modulus.sub(a, b)
    }

    #[cfg_attr(not(precompile), inline)]
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.modulus.mul(a, b)
    }

    fn inv(&self, a: u64) -> Option<u64> {
        inverse_mod(a, self.modulus.p)
    }

    #[inline]
    fn short_dot<const N: usize>(&self, a: [u64; N], b: [u64; N]) -> u64 {
        let modulus = self.modulus;
        modulus
            .reduce((0..N).fold(modulus.empty_sum(), |sum, i| modulus.accumulate(sum, a[i], b[i])))
    }

    fn binomial_products<const N: usize>(
        &self,
        w: u64,
        y: &mut [[u64; N]],
        products: Products<'_, [u64; N]>,
    ) {
        with_sums!(self, |packed| binomial::products(packed, w, y, products));
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[inline]
    fn leaf_len(&self) -> usize {
        if self.modulus.p > 2 && self.backend.has_ifma() { leaves::LEN } else { 1 }
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    crate::on_demand::on_demand! { PrimeField64:
        fn mul_leaves(field, a: &mut [u64], b: &[u64], pass: crate::NttPass<'_, u64>) {
            let modulus = field.modulus;
            match field.backend.ifma().filter(|_| pass.width == leaves::LEN) {
                Some(simd) => on_vectors!(simd, modulus, |packed| leaves::mul(packed, a, b, pass)),
                None => field.mul_slice(a, b),
            }
        }
    }

    slice_kernels!(PrimeField64, u64, with_packed, with_sums);
    transform_kernels!(PrimeField64, u64, with_packed);
}
