//! GF(pᵐ) with elements packed in a word.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::modulus::{Modulus, check_degree};
use super::zech::ZechTables;
use crate::fixed::integer_elements;
use crate::integers::prime_factors;
use crate::{BinaryField64, Field, FieldError, PrimeField64, slices};

/// The largest degree with pᵐ < 2⁶⁴.
const MAX_DEGREE: usize = 63;

/// Fields up to this order get logarithm tables, which take 28 bytes for each element.
const MAX_TABLED_ORDER: u64 = 1 << 20;

/// GF(pᵐ) for any prime power below 2⁶⁴. Elements and the modulus are integers whose base-p digits
/// are the coefficients.
///
/// Fields of up to 2²⁰ elements use logarithm tables, built in O(q·m) time and shared by clones.
/// Larger ones of characteristic 2 use carry-less products. For p = 2,
/// [`BinaryField16`](crate::BinaryField16) and [`BinaryField64`] are faster, and so is
/// [`PrimeField64`] for m = 1.
///
/// ```
/// use gf_core::{Field, PrimePowerField};
///
/// let gf9 = PrimePowerField::new(3, 10)?; // x² + 1
/// assert_eq!(gf9.mul(3, 3), 2); // x·x = −1
/// # Ok::<(), gf_core::FieldError>(())
/// ```
#[doc(alias("Fq", "fq_zech"))]
#[derive(Clone)]
pub struct PrimePowerField {
    order: u64,
    modulus: Arc<Modulus<PrimeField64>>,
    arithmetic: Arithmetic,
}

#[derive(Clone)]
enum Arithmetic {
    Tables(Arc<ZechTables>),
    Carryless(BinaryField64),
    Digits,
}

impl PrimePowerField {
    /// The field of characteristic `p` with the given monic modulus.
    ///
    /// # Errors
    /// If `p` is not prime, the modulus is constant, reducible or not monic, or pᵐ ≥ 2⁶⁴.
    #[cfg_attr(not(precompile), inline)]
    pub fn new(p: u64, modulus: u128) -> Result<Self, FieldError> {
        let base = PrimeField64::new(p)?;
        let quotients = core::iter::successors(Some(modulus), |rest| Some(rest / u128::from(p)));
        let digits: Vec<u64> = quotients
            .take_while(|&rest| rest > 0)
            .map(|rest| (rest % u128::from(p)) as u64)
            .collect();
        let order = order_of(p, digits.len().saturating_sub(1) as u32)?;
        let modulus = Arc::new(Modulus::new(base, digits, MAX_DEGREE)?);
        let mut field = Self { order, modulus, arithmetic: Arithmetic::Digits };
        if order <= MAX_TABLED_ORDER {
            field.arithmetic =
                Arithmetic::Tables(Arc::new(ZechTables::new(&field, order as usize)));
        } else if p == 2 {
            field.arithmetic = Arithmetic::Carryless(BinaryField64::new(field.modulus())?);
        }
        Ok(field)
    }

    /// GF(pᵐ) with the least irreducible modulus.
    ///
    /// # Errors
    /// If `p` is not prime, the degree is zero, or pᵐ ≥ 2⁶⁴.
    #[cfg_attr(not(precompile), inline)]
    pub fn with_degree(p: u64, degree: u32) -> Result<Self, FieldError> {
        PrimeField64::new(p)?;
        check_degree(degree as usize, MAX_DEGREE)?;
        let mut modulus = u128::from(order_of(p, degree)?);
        // Skip the p binomials xᵐ + c when none of them can be irreducible.
        let divides_units = |factor: u64| (p - 1).is_multiple_of(factor);
        if !prime_factors(degree.into()).into_iter().all(divides_units)
            || degree.is_multiple_of(4) && !divides_units(4)
        {
            modulus += u128::from(p);
        }
        loop {
            match Self::new(p, modulus) {
                Err(FieldError::ReducibleModulus) => modulus += 1,
                found => return found,
            }
        }
    }

    /// The modulus, with its leading 1.
    pub fn modulus(&self) -> u128 {
        let digits = self.modulus.coefficients.iter().rev();
        digits.fold(0, |value, &digit| value * u128::from(self.p()) + u128::from(digit))
    }

    fn p(&self) -> u64 {
        self.modulus.base.modulus()
    }

    fn unpack(&self, mut a: u64) -> [u64; MAX_DEGREE] {
        let mut digits = [0; MAX_DEGREE];
        for digit in &mut digits[..self.modulus.degree()] {
            (*digit, a) = (a % self.p(), a / self.p());
        }
        digits
    }

    fn pack(&self, digits: &[u64]) -> u64 {
        digits.iter().rev().fold(0, |value, &digit| value * self.p() + digit)
    }

    fn digitwise(&self, mut a: u64, mut b: u64, op: fn(&PrimeField64, u64, u64) -> u64) -> u64 {
        let p = self.p();
        let (mut result, mut place) = (0, 1);
        while a | b != 0 {
            result += place * op(&self.modulus.base, a % p, b % p);
            (a, b, place) = (a / p, b / p, place * p);
        }
        result
    }

    #[cfg_attr(not(precompile), inline)]
    fn mul_digits(&self, a: u64, b: u64) -> u64 {
        let (mut product, m) = ([0; MAX_DEGREE], self.modulus.degree());
        self.modulus.mul(&mut product[..m], &self.unpack(a)[..m], &self.unpack(b)[..m]);
        self.pack(&product[..m])
    }
}

fn order_of(p: u64, degree: u32) -> Result<u64, FieldError> {
    p.checked_pow(degree).ok_or(FieldError::TooLarge { max_bits: u64::BITS })
}

impl fmt::Debug for PrimePowerField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({}^{}/{})", self.p(), self.degree(), self.modulus())
    }
}

impl Field for PrimePowerField {
    integer_elements!(u64, Extension);

    fn degree(&self) -> u32 {
        self.modulus.degree() as u32
    }

    #[inline]
    fn order_u64(&self) -> Option<u64> {
        Some(self.order)
    }

    fn characteristic_u64(&self) -> Option<u64> {
        Some(self.p())
    }

    #[cfg_attr(not(precompile), inline)]
    fn add(&self, a: u64, b: u64) -> u64 {
        match &self.arithmetic {
            Arithmetic::Tables(tables) => tables.add(a, b),
            Arithmetic::Carryless(field) => field.add(a, b),
            Arithmetic::Digits => self.digitwise(a, b, PrimeField64::add),
        }
    }

    #[cfg_attr(not(precompile), inline)]
    fn sub(&self, a: u64, b: u64) -> u64 {
        match &self.arithmetic {
            Arithmetic::Tables(tables) => tables.sub(a, b),
            Arithmetic::Carryless(field) => field.sub(a, b),
            Arithmetic::Digits => self.digitwise(a, b, PrimeField64::sub),
        }
    }

    #[cfg_attr(not(precompile), inline)]
    fn mul(&self, a: u64, b: u64) -> u64 {
        match &self.arithmetic {
            Arithmetic::Tables(tables) => tables.mul(a, b),
            Arithmetic::Carryless(field) => field.mul(a, b),
            Arithmetic::Digits => self.mul_digits(a, b),
        }
    }

    #[cfg_attr(not(precompile), inline)]
    fn inv(&self, a: u64) -> Option<u64> {
        match &self.arithmetic {
            Arithmetic::Tables(tables) => tables.inv(a),
            Arithmetic::Carryless(field) => field.inv(a),
            Arithmetic::Digits => {
                Some(self.pack(&self.modulus.invert(&self.unpack(a)[..self.modulus.degree()])?))
            }
        }
    }

    #[cfg_attr(not(precompile), inline)]
    fn axpy(&self, y: &mut [u64], c: u64, x: &[u64]) {
        match &self.arithmetic {
            Arithmetic::Tables(tables) => tables.axpy(y, c, x),
            Arithmetic::Carryless(field) => field.axpy(y, c, x),
            Arithmetic::Digits => slices::update(y, x, |y, x| self.add(y, self.mul(x, c))),
        }
    }
}
