//! 64-bit words on AVX-512 with IFMA, which multiplies the low 52 bits of two words and adds either
//! half of the product to a third.

use core::arch::x86_64::*;

use super::{LIMB_MASK, Longs, TWO_TO_52};
use crate::simd::{Avx512Ifma, register_ops};

impl Avx512Ifma {
    register_ops! {
        pub(crate) fn words(word: u64) -> __m512i { _mm512_set1_epi64(word as i64) }
        pub(crate) fn add_low_product(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_madd52lo_epu64(sum, a, b)
        }
        pub(crate) fn add_high_product(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_madd52hi_epu64(sum, a, b)
        }

        /// x + c where `sign` is negative, and x elsewhere.
        pub(crate) fn add_if_negative(x: __m512i, c: __m512i, sign: __m512i) -> __m512i {
            _mm512_mask_add_epi64(x, _mm512_movepi64_mask(sign), x, c)
        }

        /// Entry i is `x` moved up by i lanes, with the top i lanes of `below` under it.
        pub(crate) fn shifts(below: __m512i, x: __m512i) -> [__m512i; 8] {
            [
                x,
                _mm512_alignr_epi64::<7>(x, below),
                _mm512_alignr_epi64::<6>(x, below),
                _mm512_alignr_epi64::<5>(x, below),
                _mm512_alignr_epi64::<4>(x, below),
                _mm512_alignr_epi64::<3>(x, below),
                _mm512_alignr_epi64::<2>(x, below),
                _mm512_alignr_epi64::<1>(x, below),
            ]
        }

        /// What a limb, as a signed number, carries into the next.
        pub(crate) fn carry(limb: __m512i) -> __m512i { _mm512_srai_epi64::<52>(limb) }
    }

    /// start + a·b − quotient·p, modulo 2⁵².
    #[inline(always)]
    fn remainders(self, start: u64, [a, b]: [__m512i; 2], quotient: __m512i, p: u64) -> __m512i {
        let product = self.add_low_product(self.words(start), a, b);
        let remainder = self.add_low_product(product, quotient, self.words(p.wrapping_neg()));
        self.and(remainder, self.words(LIMB_MASK))
    }
}

impl Longs for Avx512Ifma {
    #[inline(always)]
    fn all_below<const N: usize>(self, vectors: [__m512i; N], bound: u64) -> bool {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let mut largest = vectors[0];
            for &vector in &vectors[1..] {
                largest = _mm512_max_epu64(largest, vector);
            }
            _mm512_cmpge_epu64_mask(largest, self.words(bound)) == 0
        }
    }

    #[inline(always)]
    fn scale_narrow(self, x: __m512i, w: __m512i, quotient: __m512i, p: u64) -> __m512i {
        self.remainders(0, [x, w], self.add_high_product(self.words(0), x, quotient), p)
    }

    register_ops! { self:
        fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi64(a, b) }
        fn sub(a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi64(a, b) }
        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn shift_left(a: __m512i, bits: u32) -> __m512i { _mm512_sllv_epi64(a, self.words(bits.into())) }
        fn shift_right(a: __m512i, bits: u32) -> __m512i { _mm512_srlv_epi64(a, self.words(bits.into())) }
        fn high_half(a: __m512i) -> __m512i { _mm512_shuffle_epi32::<0xf5>(a) }
        fn join_halves(low: __m512i, high: __m512i) -> __m512i {
            _mm512_mask_shuffle_epi32::<0xa0>(low, 0xaaaa, high)
        }
        fn mul_halves(a: __m512i, b: __m512i) -> __m512i { _mm512_mul_epu32(a, b) }
        fn mul_low(a: __m512i, b: __m512i) -> __m512i { _mm512_mullo_epi64(a, b) }
        fn add_if_below(x: __m512i, c: __m512i, [a, b]: [__m512i; 2]) -> __m512i {
            _mm512_mask_add_epi64(x, _mm512_cmplt_epu64_mask(a, b), x, c)
        }
        fn reduce_once(x: __m512i, m: __m512i) -> __m512i { _mm512_min_epu64(x, self.sub(x, m)) }
        fn mul_narrow(a: __m512i, b: __m512i, p: u64) -> __m512i {
            let product = _mm512_mul_pd(_mm512_cvtepu64_pd(a), _mm512_cvtepu64_pd(b));
            let (reciprocal, round) = (_mm512_set1_pd(1.0 / p as i64 as f64), _mm512_set1_pd(TWO_TO_52));
            self.remainders(p, [a, b], _mm512_castpd_si512(_mm512_fmadd_pd(product, reciprocal, round)), p)
        }
    }
}
