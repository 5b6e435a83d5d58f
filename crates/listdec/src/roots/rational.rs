//! Rational roots of a bivariate polynomial, for Wu's algorithm.

use alloc::vec;
use alloc::vec::Vec;

use gf_core::Field;
use polyarith::{Bivariate, Poly, PolyRing};

use super::series_roots;
use crate::DecodeError;
use crate::recurrence::berlekamp_massey;

/// A quotient of two polynomials.
pub(crate) struct Fraction<E> {
    pub(crate) numerator: Poly<E>,
    pub(crate) denominator: Poly<E>,
}

/// Every root of `q` whose numerator and denominator have at most these degrees, in lowest terms,
/// and perhaps some fractions that are not roots.
pub(crate) fn rational_roots<F: Field>(
    ring: &PolyRing<F>,
    q: &Bivariate<F::Elem>,
    numerator_degree: usize,
    denominator_degree: usize,
) -> Result<Vec<Fraction<F::Elem>>, DecodeError> {
    let mut roots = regular_roots(ring, q, numerator_degree, denominator_degree)?;
    // A denominator divides the leading coefficient.
    let leading = q.coefficients().last();
    if denominator_degree > 0 && leading.is_some_and(|c| ring.field().is_zero(c[0])) {
        // A root a/(x·b) has no power series, but b/a is a root of Q(x, 1/(xy)), cleared.
        let times_power =
            |power, c: &[F::Elem]| ring.poly([&vec![ring.field().zero(); power][..], c].concat());
        let reversed = q.coefficients().iter().rev().enumerate();
        let reciprocal = Bivariate::new(reversed.map(|(j, c)| times_power(j, c)).collect());
        let inverses = regular_roots(ring, &reciprocal, denominator_degree - 1, numerator_degree)?;
        roots.extend(inverses.into_iter().map(|inverse| Fraction {
            numerator: inverse.denominator,
            denominator: times_power(1, &inverse.numerator),
        }));
    }
    Ok(roots)
}

/// The roots without a pole at 0, as Padé approximants of power series roots.
fn regular_roots<F: Field>(
    ring: &PolyRing<F>,
    q: &Bivariate<F::Elem>,
    numerator_degree: usize,
    denominator_degree: usize,
) -> Result<Vec<Fraction<F::Elem>>, DecodeError> {
    let field = ring.field();
    let approximant = |series: Vec<F::Elem>| {
        // Past the numerator's degree, the denominator is a recurrence of the series.
        let padded = [&vec![field.zero(); denominator_degree][..], &series].concat();
        let recurrence = berlekamp_massey(field, &padded[numerator_degree + 1..]).shorter;
        let denominator = ring.poly(recurrence.polynomial.into_iter().rev().collect());
        Fraction {
            numerator: ring.mul_truncated(&series, &denominator, numerator_degree + 1),
            denominator,
        }
    };
    let series = series_roots(ring, q, numerator_degree + denominator_degree + 1)?;
    Ok(series.into_iter().map(approximant).collect())
}
