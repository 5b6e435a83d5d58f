//! Products in a prime field that lacks roots of unity: multiply over the integers, by NTTs modulo
//! a few primes that have them, and combine by the Chinese remainder theorem.

use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;

use gf_core::{Field, PrimeField32, PrimeField64};
use once_cell::race::OnceBox;

use super::by_size::BySize;
use super::domain::{Domain, aligned_buffer};
use crate::Ntt;

/// Coefficients are converted so many at a time, which then stay in the first-level cache.
const PIECE_LEN: usize = 1024;

/// Values modulo several primes: one buffer of the domain for each, one after another.
#[derive(Clone, Debug)]
pub(crate) enum Residues {
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
}

/// A ring's tables. It only ever builds one of the two.
#[derive(Default)]
pub(super) struct Families {
    narrow: OnceBox<MultiPrime<PrimeField32>>,
    wide: OnceBox<MultiPrime<PrimeField64>>,
}

/// The type of the fields in which the transforms run.
pub(super) trait Family: Field<Elem: Into<u64>> + Copy {
    /// They ascend, so that a residue is also an element of every later field.
    const PRIMES: &'static [u64];
    /// Every prime is 1 modulo this.
    const MAX_SIZE: u64;

    /// `None` if this type is too small.
    fn of(prime: u64) -> Option<Self>;

    /// The low bits of `number`.
    fn word(number: u64) -> Self::Elem;

    /// Multiplies any words by `c`, which makes them elements.
    fn scale_words(&self, words: &mut [Self::Elem], c: Self::Elem);

    fn wrap(values: Vec<Self::Elem>) -> Residues;

    fn unwrap(residues: &Residues) -> &[Self::Elem];

    fn slot(families: &Families) -> &OnceBox<MultiPrime<Self>>;
}

macro_rules! family {
    ($field:ty, $variant:ident, $slot:ident, $log_size:literal, $primes:expr) => {
        impl Family for $field {
            const PRIMES: &'static [u64] = &$primes;
            const MAX_SIZE: u64 = 1 << $log_size;

            #[inline]
            fn of(prime: u64) -> Option<Self> {
                Self::new(prime.try_into().ok()?).ok()
            }

            #[inline]
            fn word(number: u64) -> Self::Elem {
                number as _
            }

            #[inline]
            fn scale_words(&self, words: &mut [Self::Elem], c: Self::Elem) {
                <$field>::scale_words(self, words, c);
            }

            #[inline]
            fn wrap(values: Vec<Self::Elem>) -> Residues {
                Residues::$variant(values)
            }

            #[inline]
            fn unwrap(residues: &Residues) -> &[Self::Elem] {
                match residues {
                    Residues::$variant(values) => values,
                    _ => unreachable!("a ring uses one family"),
                }
            }

            #[inline]
            fn slot(families: &Families) -> &OnceBox<MultiPrime<Self>> {
                &families.$slot
            }
        }
    };
}

// These are the largest such primes that the fastest kernels of each type take.
family!(
    PrimeField32,
    Narrow,
    narrow,
    24,
    [1711276033, 1811939329, 2013265921, 2113929217, 2130706433]
);
family!(
    PrimeField64,
    Wide,
    wide,
    32,
    [1125629323902977, 1125809712529409, 1125818302464001, 1125844072267777]
);

/// Evaluates `$body` with `$family` naming the [`Family`] for the field `$field`. Three primes of 50
/// bits beat five of 31 only with IFMA, and elements of 32 bits never need that many.
macro_rules! with_family {
    ($field:ty, |$family:ident| $body:expr) => {
        if const { size_of::<<$field as Field>::Elem>() > 4 && cfg!(target_arch = "x86_64") }
            && gf_core::Tier::has_ifma()
        {
            type $family = gf_core::PrimeField64;
            $body
        } else {
            type $family = gf_core::PrimeField32;
            $body
        }
    };
}
pub(super) use with_family;

/// How many primes a transform of `size` needs for sums of `terms` products in GF(p), if the
/// primes suffice.
pub(super) fn primes_needed<P: Family>(p: u64, terms: usize, size: usize) -> Option<usize> {
    // The margin covers the rounding.
    let mut bound = 1.001 * p as f64 * p as f64 * terms as f64;
    let last = P::PRIMES.iter().position(|&prime| {
        bound /= prime as f64;
        bound < 1.0
    });
    last.filter(|&last| size as u64 <= P::MAX_SIZE && (p > 2 || last == 0)).map(|last| last + 1)
}

/// The tables for one p.
pub(super) struct MultiPrime<P: Family> {
    p: u64,
    /// 1/p modulo 2⁶⁴, if p is odd.
    p_inverse: u64,
    moduli: Vec<Modulus<P>>,
    /// GF(p) itself, if the family has it and every digit is one of its elements.
    target: Option<P>,
}

/// Prime i. The product of the earlier primes is Mᵢ, and an integer is Σ digitᵢ · Mᵢ.
struct Modulus<P: Family> {
    field: P,
    ntt: BySize<Ntt<P>>,
    /// 2³², for coefficients of two words.
    high_weight: P::Elem,
    /// 1/Mᵢ.
    residue_weight: P::Elem,
    /// −Mⱼ/Mᵢ for j < i.
    digit_weights: Vec<P::Elem>,
    /// Mᵢ · 2⁶⁴ modulo p.
    place_value: u64,
}

impl<P: Family> Modulus<P> {
    fn new(index: usize, p: u64) -> Self {
        let field = P::of(P::PRIMES[index]).expect("the moduli are prime");
        let place = |i: usize| {
            P::PRIMES[..i]
                .iter()
                .fold(field.one(), |product, &prime| field.mul(product, P::word(prime)))
        };
        let residue_weight = field.inv(place(index)).expect("the moduli differ");
        let (p, primes) = (u128::from(p), &P::PRIMES[..index]);
        Self {
            field,
            ntt: BySize::default(),
            high_weight: field.integer(1 << 32),
            residue_weight,
            digit_weights: (0..index)
                .map(|j| field.neg(field.mul(place(j), residue_weight)))
                .collect(),
            place_value: primes
                .iter()
                .fold((1 << 64) % p, |value, &prime| value * u128::from(prime) % p)
                as u64,
        }
    }

    /// Appends one buffer with the values of `weight` · `a`.
    fn append_values<F: Field>(
        &self,
        field: &F,
        values: &mut Vec<P::Elem>,
        domain: Domain,
        a: &[F::Elem],
        weight: P::Elem,
    ) {
        let (first, order) = (values.len(), field.order_u64());
        let has_high_words = const { size_of::<F::Elem>() > 4 && size_of::<P::Elem>() == 4 }
            && order > Some(1 << 32);
        let append_words = |words: &mut Vec<P::Elem>, piece: &[F::Elem], shift: u32, weight| {
            let start = words.len();
            words.extend(piece.iter().map(|&c| P::word(field.to_u64(c).unwrap_or(0) >> shift)));
            if weight != self.field.one() || order > self.field.order_u64() {
                self.field.scale_words(&mut words[start..], weight);
            }
        };
        let mut high_words = Vec::new();
        for piece in a.chunks(PIECE_LEN) {
            let start = values.len();
            append_words(values, piece, 0, weight);
            if has_high_words {
                high_words.clear();
                append_words(&mut high_words, piece, 32, self.field.mul(weight, self.high_weight));
                self.field.add_slice(&mut values[start..], &high_words);
            }
        }
        domain.forward(self.ntt(domain.size), values, first);
    }

    /// The factor that a product on `domain` needs before it goes to Garner's algorithm.
    fn weight(&self, domain: Domain) -> P::Elem {
        self.field.mul(self.residue_weight, domain.scale(self.ntt(domain.size)))
    }

    fn ntt(&self, size: usize) -> &Ntt<P> {
        self.ntt.get(size, || Ntt::new(self.field, size).expect("the plan checked the size"))
    }
}

impl Families {
    pub(super) fn get<P: Family>(&self, p: u64) -> &MultiPrime<P> {
        P::slot(self).get_or_init(|| {
            // Each Newton step doubles the three correct bits that p starts with.
            let p_inverse =
                (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
            let moduli = (0..P::PRIMES.len()).map(|i| Modulus::new(i, p)).collect();
            let target = P::PRIMES.iter().all(|&prime| prime < p).then(|| P::of(p)).flatten();
            Box::new(MultiPrime { p, p_inverse, moduli, target })
        })
    }
}

impl<P: Family> MultiPrime<P> {
    /// The values of `a` modulo the first `primes` primes.
    pub(super) fn prepare<F: Field>(
        &self,
        field: &F,
        domain: Domain,
        primes: usize,
        a: &[F::Elem],
    ) -> Residues {
        let mut values = Vec::with_capacity(primes * domain.buffer_len());
        for modulus in &self.moduli[..primes] {
            modulus.append_values(field, &mut values, domain, a, modulus.field.one());
        }
        P::wrap(values)
    }

    /// The coefficients `window` of a · b, as far as they lie within the domain.
    ///
    /// It goes prime by prime, so that each one's buffers and tables stay in the cache. The values
    /// of `b` lie where the next prime's will go.
    pub(super) fn mul<F: Field>(
        &self,
        field: &F,
        domain: Domain,
        primes: usize,
        [a, b]: [&[F::Elem]; 2],
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let domain = domain.in_leaves(&self.moduli[0].field);
        let (len, used) = (domain.buffer_len(), domain.values_len());
        let mut values = aligned_buffer(P::word(0), (primes + 1) * len);
        let first = values.len();
        for (i, modulus) in self.moduli[..primes].iter().enumerate() {
            modulus.append_values(field, &mut values, domain, a, modulus.field.one());
            if core::ptr::eq(a, b) {
                values.extend_from_within(first + i * len..);
                modulus.field.scale(&mut values[first + i * len..][..used], modulus.weight(domain));
            } else {
                modulus.append_values(field, &mut values, domain, b, modulus.weight(domain));
            }
            let (product, factor) = values[first + i * len..].split_at_mut(len);
            modulus.ntt(domain.size).mul_leaves(
                &mut product[..used],
                &factor[..used],
                domain.lanes,
            );
            domain.inverse(modulus.ntt(domain.size), product);
            values.truncate(first + (i + 1) * len);
        }
        self.coefficients(field, domain, &mut values[first..], window)
    }

    /// The same of Σ a · b.
    pub(super) fn sum_of_products<'a, F: Field>(
        &self,
        field: &F,
        domain: Domain,
        primes: usize,
        terms: impl Iterator<Item = [&'a Residues; 2]> + Clone,
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let len = domain.buffer_len();
        let mut sum = vec![P::word(0); primes * len];
        for (i, modulus) in self.moduli[..primes].iter().enumerate() {
            let at = i * len..i * len + domain.values_len();
            for factors in terms.clone() {
                let [a, b] = factors.map(|factor| &P::unwrap(factor)[at.clone()]);
                modulus.field.mul_add_slice(&mut sum[at.clone()], a, b);
            }
            let buffer = &mut sum[i * len..][..len];
            domain.inverse(modulus.ntt(domain.size), buffer);
            let wanted = &mut buffer[window.start.min(len)..window.end.min(len)];
            modulus.field.scale(wanted, modulus.weight(domain));
        }
        self.coefficients(field, domain, &mut sum, window)
    }

    /// The coefficients `window`, from a buffer for each prime of their residues times 1/Mᵢ.
    fn coefficients<F: Field>(
        &self,
        field: &F,
        domain: Domain,
        buffers: &mut [P::Elem],
        window: Range<usize>,
    ) -> Vec<F::Elem> {
        let len = domain.buffer_len();
        let end = window.end.min(len);
        let mut coefficients = Vec::with_capacity(window.len());
        for start in (window.start..end).step_by(PIECE_LEN) {
            let piece = start..end.min(start + PIECE_LEN);
            // Garner's algorithm turns each residue into a digit, given the earlier digits.
            for (i, modulus) in self.moduli[..buffers.len() / len].iter().enumerate().skip(1) {
                let (digits, residues) = buffers.split_at_mut(i * len);
                let residues = &mut residues[piece.clone()];
                modulus.field.combine_rows(residues, &modulus.digit_weights, &digits[start..], len);
            }
            self.append_sums(field, &mut coefficients, buffers, len, piece);
        }
        coefficients
    }

    /// Appends the integers at `piece` modulo p, from buffers of `len` digits.
    fn append_sums<F: Field>(
        &self,
        field: &F,
        sums: &mut Vec<F::Elem>,
        digits: &mut [P::Elem],
        len: usize,
        piece: Range<usize>,
    ) {
        if let Some(target) = &self.target {
            let (sum, higher) = digits.split_at_mut(len);
            let (sum, mut place) = (&mut sum[piece.clone()], target.one());
            for (digits, &prime) in higher.chunks(len).zip(P::PRIMES) {
                place = target.mul(place, P::word(prime));
                target.axpy(sum, place, &digits[piece.clone()]);
            }
            return sums.extend(sum.iter().map(|&number| field.known_element(number.into())));
        }
        if self.p == 2 {
            // Montgomery's reduction needs an odd p. So GF(2) gets only plans with one prime.
            return sums.extend(digits[piece].iter().map(|&digit| field.integer(digit.into())));
        }
        match digits.len() / len {
            1 => self.sum_digits::<F, 1>(field, sums, digits, piece),
            2 => self.sum_digits::<F, 2>(field, sums, digits, piece),
            3 => self.sum_digits::<F, 3>(field, sums, digits, piece),
            4 => self.sum_digits::<F, 4>(field, sums, digits, piece),
            _ => self.sum_digits::<F, 5>(field, sums, digits, piece),
        }
    }

    /// Σ digitᵢ · Mᵢ mod p, with one Montgomery reduction. The sum is below 2⁵²·p.
    fn sum_digits<F: Field, const N: usize>(
        &self,
        field: &F,
        sums: &mut Vec<F::Elem>,
        digits: &[P::Elem],
        piece: Range<usize>,
    ) {
        let places: [_; N] = core::array::from_fn(|i| {
            (&digits[i * digits.len() / N..][piece.clone()], u128::from(self.moduli[i].place_value))
        });
        let (p, p_inverse) = (self.p, self.p_inverse);
        let residue = |k: usize| {
            let sum: u128 =
                places.iter().map(|&(digits, place)| u128::from(digits[k].into()) * place).sum();
            let multiple = u128::from((sum as u64).wrapping_mul(p_inverse)) * u128::from(p);
            let (difference, borrow) =
                ((sum >> 64) as u64).overflowing_sub((multiple >> 64) as u64);
            field.known_element(difference.wrapping_add(if borrow { p } else { 0 }))
        };
        sums.extend((0..piece.len()).map(residue));
    }
}
