//! AVX2, where a map is two shuffles, and AVX2 with GFNI, where it is one affine instruction.

use core::arch::x86_64::*;

use super::{ByteMap, Bytes, Cache, Extent, parts, sum_bytes};
use crate::simd::Token;
use crate::simd::{Avx2, Avx2Gfni};

/// The shuffle that puts the even bytes of a 128-bit lane before the odd ones.
pub(super) const DEINTERLEAVE: [u8; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15];
/// GFNI matrices that shift each byte by four bits.
pub(super) const SHIFT_DOWN_4: i64 = 0x1020_4080_0000_0000;
pub(super) const SHIFT_UP_4: i64 = 0x0102_0408;

#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn sum_256(x: __m256i) -> u8 {
    let half = _mm_xor_si128(_mm256_castsi256_si128(x), _mm256_extracti128_si256::<1>(x));
    sum_bytes((_mm_cvtsi128_si64(half) ^ _mm_extract_epi64::<1>(half)) as u64)
}

/// # Safety
/// `len` bytes, from 1 to 32, must be readable at `from`.
#[target_feature(enable = "avx2")]
#[inline]
unsafe fn load_part(from: *const u8, len: usize) -> __m256i {
    // SAFETY: both branches stay within the `len` bytes.
    unsafe {
        if len >= 16 {
            _mm256_loadu2_m128i(from.add(len - 16).cast(), from.cast())
        } else {
            let [first, last] = parts::load(from, len);
            _mm256_set_epi64x(0, 0, last as i64, first as i64)
        }
    }
}

/// # Safety
/// `len` bytes, from 1 to 32, must be writable at `to`.
#[target_feature(enable = "avx2")]
#[inline]
unsafe fn store_part(to: *mut u8, len: usize, x: __m256i) {
    // SAFETY: both branches stay within the `len` bytes.
    unsafe {
        if len >= 16 {
            _mm256_storeu2_m128i(to.add(len - 16).cast(), to.cast(), x);
        } else {
            let words = [_mm256_extract_epi64::<0>(x) as u64, _mm256_extract_epi64::<1>(x) as u64];
            parts::store(to, len, words);
        }
    }
}

/// The part of [`Bytes`] that GFNI does not change.
macro_rules! plain_avx2 {
    () => {
        type Vector = __m256i;
        const LEN: usize = 32;
        const ACCUMULATORS: usize = 8;
        const STREAMS: bool = true;

        #[inline(always)]
        unsafe fn load(self, from: *const u8, extent: Extent) -> __m256i {
            // SAFETY: the token proves the features, and the caller vouches for the memory.
            unsafe {
                match extent {
                    Extent::Whole => _mm256_loadu_si256(from.cast()),
                    Extent::Part(len) => load_part(from, len),
                }
            }
        }

        #[inline(always)]
        unsafe fn store(self, to: *mut u8, extent: Extent, vector: __m256i) {
            // SAFETY: the token proves the features, and the caller vouches for the memory.
            unsafe {
                match extent {
                    Extent::Whole => _mm256_storeu_si256(to.cast(), vector),
                    Extent::Part(len) => store_part(to, len, vector),
                }
            }
        }

        #[inline(always)]
        fn prefetch(self, address: *const u8, cache: Cache) {
            prefetch(address, cache);
        }

        #[inline(always)]
        unsafe fn stream(self, to: *mut u8, previous: __m256i, vector: __m256i) {
            let lag = to.addr() % 32;
            // SAFETY: the token proves the features, the load lies within the pair, and the caller
            // vouches for the aligned vector.
            unsafe {
                // Allocators align to 16 bytes, so the way through memory is rarely needed.
                let aligned = match lag {
                    0 => vector,
                    16 => _mm256_permute2x128_si256::<0x21>(previous, vector),
                    _ => _mm256_loadu_si256([previous, vector].as_ptr().byte_add(32 - lag)),
                };
                _mm256_stream_si256(to.sub(lag).cast(), aligned);
            }
        }

        #[inline(always)]
        fn finish_streams(self) {
            // SAFETY: the token proves the features.
            unsafe { _mm_sfence() }
        }

        #[inline(always)]
        fn apart(self, kernel: impl FnOnce()) {
            self.enter_apart(kernel);
        }

        #[inline(always)]
        fn zero(self) -> __m256i {
            // SAFETY: the token proves the features.
            unsafe { _mm256_setzero_si256() }
        }

        #[inline(always)]
        fn xor(self, a: __m256i, b: __m256i) -> __m256i {
            // SAFETY: the token proves the features.
            unsafe { _mm256_xor_si256(a, b) }
        }

        #[inline(always)]
        fn deinterleave(self, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
            // SAFETY: the token proves the features, and the constant is 16 bytes long.
            unsafe {
                let order =
                    _mm256_broadcastsi128_si256(_mm_loadu_si128(DEINTERLEAVE.as_ptr().cast()));
                let (a, b) = (_mm256_shuffle_epi8(a, order), _mm256_shuffle_epi8(b, order));
                [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)]
            }
        }

        #[inline(always)]
        fn interleave(self, [low, high]: [__m256i; 2]) -> [__m256i; 2] {
            // SAFETY: the token proves the features.
            unsafe { [_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high)] }
        }

        #[inline(always)]
        fn sum(self, x: __m256i) -> u8 {
            // SAFETY: the token proves the features.
            unsafe { sum_256(x) }
        }
    };
}

impl Bytes for Avx2 {
    type Map = [__m256i; 2];
    plain_avx2!();

    #[inline(always)]
    fn map(self, map: ByteMap<'_>) -> Self::Map {
        let tables = map.nibbles.as_ptr().cast::<__m128i>();
        // SAFETY: the token proves the features, and the two tables are 16 bytes each.
        unsafe {
            [
                _mm256_broadcastsi128_si256(_mm_loadu_si128(tables)),
                _mm256_broadcastsi128_si256(_mm_loadu_si128(tables.add(1))),
            ]
        }
    }

    #[inline(always)]
    fn add_maps(self, a: Self::Map, b: Self::Map) -> Self::Map {
        [self.xor(a[0], b[0]), self.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn apply(self, [low, high]: Self::Map, x: __m256i) -> __m256i {
        // SAFETY: the token proves the features.
        unsafe {
            let nibble = _mm256_set1_epi8(0x0F);
            let low = _mm256_shuffle_epi8(low, _mm256_and_si256(x, nibble));
            let high =
                _mm256_shuffle_epi8(high, _mm256_and_si256(_mm256_srli_epi16::<4>(x), nibble));
            self.xor(low, high)
        }
    }

    /// Every other bit of `a` times two adjacent bits of `b` is an integer product with no carry.
    #[inline(always)]
    fn carryless_mul(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        // SAFETY: the token proves the features.
        unsafe {
            let zero = self.zero();
            let (a, b) = (self.interleave([a, zero]), self.interleave([b, zero]));
            let mut products = [zero; 2];
            for half in 0..2 {
                let even = _mm256_and_si256(a[half], _mm256_set1_epi16(0x55));
                let odd = self.xor(a[half], even);
                for pair in 0..4 {
                    let bits = _mm256_and_si256(b[half], _mm256_set1_epi16(3 << (2 * pair)));
                    let term =
                        self.xor(_mm256_mullo_epi16(even, bits), _mm256_mullo_epi16(odd, bits));
                    products[half] = self.xor(products[half], term);
                }
            }
            self.deinterleave(products)
        }
    }
}

impl Bytes for Avx2Gfni {
    type Map = __m256i;
    plain_avx2!();

    #[inline(always)]
    fn map(self, map: ByteMap<'_>) -> __m256i {
        // SAFETY: the token proves the features.
        unsafe { _mm256_set1_epi64x(*map.matrix as i64) }
    }

    #[inline(always)]
    fn add_maps(self, a: __m256i, b: __m256i) -> __m256i {
        self.xor(a, b)
    }

    #[inline(always)]
    fn apply(self, map: __m256i, x: __m256i) -> __m256i {
        // SAFETY: the token proves the features.
        unsafe { _mm256_gf2p8affine_epi64_epi8::<0>(x, map) }
    }

    /// A product of nibbles is too short for the instruction's fixed modulus to reduce it.
    #[inline(always)]
    fn carryless_mul(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        // SAFETY: the token proves the features.
        unsafe {
            let (down, up) = (_mm256_set1_epi64x(SHIFT_DOWN_4), _mm256_set1_epi64x(SHIFT_UP_4));
            let nibble = _mm256_set1_epi8(0x0F);
            let (a0, a1) = (_mm256_and_si256(a, nibble), self.apply(down, a));
            let (b0, b1) = (_mm256_and_si256(b, nibble), self.apply(down, b));
            let (low, high) = (_mm256_gf2p8mul_epi8(a0, b0), _mm256_gf2p8mul_epi8(a1, b1));
            let middle = self.xor(_mm256_gf2p8mul_epi8(a0, b1), _mm256_gf2p8mul_epi8(a1, b0));
            [self.xor(low, self.apply(up, middle)), self.xor(high, self.apply(down, middle))]
        }
    }
}

#[inline(always)]
pub(super) fn prefetch(address: *const u8, cache: Cache) {
    // SAFETY: a prefetch never faults.
    unsafe {
        match cache {
            Cache::First => _mm_prefetch::<_MM_HINT_T0>(address.cast()),
            Cache::Second => _mm_prefetch::<_MM_HINT_T1>(address.cast()),
        }
    }
}
