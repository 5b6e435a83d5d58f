//! The product of two generating functions.

use alloc::vec;
use alloc::vec::Vec;

use gf_core::Field;
use polyarith::{Bivariate, PolyRing};

use crate::DecodeError;
use crate::interpolation::problem::check_size;

/// The first `count` of the sums Σⱼ aᵢ₋ⱼ·bⱼ: the coefficients of the product of the generating
/// functions Σ aᵢzⁱ and Σ bᵢzⁱ. There are `a.len() + b.len() − 1` in all.
///
/// By Trifonov's Theorem 2, if `a` and `b` generate coprime ideals, then all the sums together
/// generate their product, which the classical rule (3.3) does with `a.len() · b.len()`
/// polynomials. This is so over every field.
///
/// The three variables are packed into one by Kronecker's substitution, so the cost is that of one
/// univariate product, quasi-linear in `count` times the result's degrees in x and y.
///
/// # Errors
/// [`DecodeError::Field`] for a coefficient outside the field, and [`DecodeError::TooLarge`].
///
/// # Examples
/// ```
/// use listdec::interpolation::ideal_product::convolve;
/// use listdec::{gf_core::PrimeField32, polyarith::{Bivariate, PolyRing}};
///
/// let ring = PolyRing::new(PrimeField32::new(7)?);
/// let q = |rows: &[&[u32]]| Bivariate::new(rows.iter().map(|c| ring.poly(c.to_vec())).collect());
/// // ⟨x, y⟩ · ⟨x + 1, y⟩ = ⟨x² + x, (2x + 1)y, y²⟩
/// let y = q(&[&[], &[1]]);
/// let product = convolve(&ring, &[q(&[&[0, 1]]), y.clone()], &[q(&[&[1, 1]]), y], 3)?;
/// assert_eq!(product, [q(&[&[0, 1, 1]]), q(&[&[], &[1, 2]]), q(&[&[], &[], &[1]])]);
/// # Ok::<(), listdec::DecodeError>(())
/// ```
pub fn convolve<F: Field>(
    ring: &PolyRing<F>,
    a: &[Bivariate<F::Elem>],
    b: &[Bivariate<F::Elem>],
    count: usize,
) -> Result<Vec<Bivariate<F::Elem>>, DecodeError> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let count = count.min(a.len() + b.len() - 1);
    let [a, b] = [a, b].map(|terms| &terms[..count.min(terms.len())]);
    let x_stride = 1 + largest_sum(a, b, count, Bivariate::x_degree);
    let y_stride = 1 + largest_sum(a, b, count, Bivariate::y_degree);
    check_size(count as u64, (x_stride as u64).saturating_mul(y_stride as u64))?;
    let block = x_stride * y_stride;

    let pack = |terms: &[Bivariate<F::Elem>]| {
        let mut packed = vec![ring.field().zero(); terms.len() * block];
        for (slots, term) in packed.chunks_mut(block).zip(terms) {
            for (slot, coefficient) in slots.chunks_mut(x_stride).zip(term.coefficients()) {
                slot[..coefficient.len()].copy_from_slice(coefficient);
            }
        }
        ring.field().check(&packed).map(|()| packed)
    };
    let product = ring.mul_truncated(&pack(a)?, &pack(b)?, count * block);

    let unpack = |slots: &[F::Elem]| {
        Bivariate::new(slots.chunks(x_stride).map(|slot| ring.poly(slot.to_vec())).collect())
    };
    let mut sums: Vec<_> = product.chunks(block).map(unpack).collect();
    sums.resize_with(count, Bivariate::default);
    Ok(sums)
}

/// The largest degree of a product aᵢ·bⱼ with i + j < `count`. The other products may overflow
/// their slots, since they spill only upwards. For triangular bases that halves the packed length.
fn largest_sum<E>(
    a: &[Bivariate<E>],
    b: &[Bivariate<E>],
    count: usize,
    degree: fn(&Bivariate<E>) -> Option<usize>,
) -> usize {
    let running_maximum = |largest: &mut usize, term| {
        *largest = degree(term).unwrap_or(0).max(*largest);
        Some(*largest)
    };
    let largest_in_b: Vec<usize> = b.iter().scan(0, running_maximum).collect();
    let partner = |i: usize| largest_in_b[(count - i).min(b.len()) - 1];
    a.iter().enumerate().map(|(i, term)| degree(term).unwrap_or(0) + partner(i)).max().unwrap_or(0)
}
