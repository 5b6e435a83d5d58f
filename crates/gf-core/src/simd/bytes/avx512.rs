//! AVX-512 with GFNI: a map is one affine instruction, and tails are masked.

use core::arch::x86_64::*;

use super::avx2::{DEINTERLEAVE, SHIFT_DOWN_4, SHIFT_UP_4, prefetch, sum_256};
use super::{ByteMap, Bytes, Cache, Extent};
use crate::simd::Avx512Gfni;
use crate::simd::Token;

/// The numbers of the bytes of two vectors.
static LANES: [u8; 128] = {
    let (mut lanes, mut i) = ([0; 128], 0);
    while i < 128 {
        lanes[i] = i as u8;
        i += 1;
    }
    lanes
};

impl Bytes for Avx512Gfni {
    type Vector = __m512i;
    type Map = __m512i;
    const LEN: usize = 64;
    const ACCUMULATORS: usize = 16;

    const PARTS_REPEAT: bool = false;
    const ADDS_THREE: bool = true;
    const STREAMS: bool = true;

    #[inline(always)]
    unsafe fn load(self, from: *const u8, extent: Extent) -> __m512i {
        // SAFETY: the token proves the features, and masked lanes are not touched.
        unsafe {
            match extent {
                Extent::Whole => _mm512_loadu_si512(from.cast()),
                Extent::Part(len) => {
                    _mm512_maskz_loadu_epi8(_bzhi_u64(!0, len as u32), from.cast())
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8, extent: Extent, vector: __m512i) {
        // SAFETY: the token proves the features, and masked lanes are not touched.
        unsafe {
            match extent {
                Extent::Whole => _mm512_storeu_si512(to.cast(), vector),
                Extent::Part(len) => {
                    _mm512_mask_storeu_epi8(to.cast(), _bzhi_u64(!0, len as u32), vector)
                }
            }
        }
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8, cache: Cache) {
        prefetch(address, cache);
    }

    #[inline(always)]
    unsafe fn stream(self, to: *mut u8, previous: __m512i, vector: __m512i) {
        let lag = to.addr() % 64;
        // SAFETY: the token proves the features, `LANES` has 64 bytes from any index up to 64, and
        // the caller vouches for the aligned vector.
        unsafe {
            let lanes = _mm512_loadu_si512(LANES.as_ptr().add(64 - lag).cast());
            let aligned = _mm512_permutex2var_epi8(previous, lanes, vector);
            _mm512_stream_si512(to.sub(lag).cast(), aligned);
        }
    }

    #[inline(always)]
    fn finish_streams(self) {
        // SAFETY: the token proves the features.
        unsafe { _mm_sfence() }
    }

    #[inline(always)]
    fn substitute(self, bytes: &mut [u8], table: &[u8; 256]) {
        for chunk in bytes.chunks_mut(Self::LEN) {
            // SAFETY: the token proves the features, and every access lies within its slice.
            unsafe {
                let (table, extent) = (table.as_ptr().cast::<__m512i>(), Extent::Part(chunk.len()));
                let x = self.load(chunk.as_ptr(), extent);
                let low = _mm512_permutex2var_epi8(
                    table.read_unaligned(),
                    x,
                    table.add(1).read_unaligned(),
                );
                let high = _mm512_permutex2var_epi8(
                    table.add(2).read_unaligned(),
                    x,
                    table.add(3).read_unaligned(),
                );
                self.store(
                    chunk.as_mut_ptr(),
                    extent,
                    _mm512_mask_blend_epi8(_mm512_movepi8_mask(x), low, high),
                );
            }
        }
    }

    #[inline(always)]
    fn apart(self, kernel: impl FnOnce()) {
        self.enter_apart(kernel);
    }

    #[inline(always)]
    fn zero(self) -> __m512i {
        // SAFETY: the token proves the features.
        unsafe { _mm512_setzero_si512() }
    }

    #[inline(always)]
    fn xor(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: the token proves the features.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn map(self, map: ByteMap<'_>) -> __m512i {
        // SAFETY: the token proves the features.
        unsafe { _mm512_set1_epi64(*map.matrix as i64) }
    }

    #[inline(always)]
    fn add_maps(self, a: __m512i, b: __m512i) -> __m512i {
        self.xor(a, b)
    }

    #[inline(always)]
    fn apply(self, map: __m512i, x: __m512i) -> __m512i {
        // SAFETY: the token proves the features.
        unsafe { _mm512_gf2p8affine_epi64_epi8::<0>(x, map) }
    }

    /// A product of nibbles is too short for the instruction's fixed modulus to reduce it.
    #[inline(always)]
    fn carryless_mul(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        // SAFETY: the token proves the features.
        unsafe {
            let (down, up) = (_mm512_set1_epi64(SHIFT_DOWN_4), _mm512_set1_epi64(SHIFT_UP_4));
            let nibble = _mm512_set1_epi8(0x0F);
            let (a0, a1) = (_mm512_and_si512(a, nibble), self.apply(down, a));
            let (b0, b1) = (_mm512_and_si512(b, nibble), self.apply(down, b));
            let (low, high) = (_mm512_gf2p8mul_epi8(a0, b0), _mm512_gf2p8mul_epi8(a1, b1));
            let middle = self.xor(_mm512_gf2p8mul_epi8(a0, b1), _mm512_gf2p8mul_epi8(a1, b0));
            [self.xor(low, self.apply(up, middle)), self.xor(high, self.apply(down, middle))]
        }
    }

    #[inline(always)]
    fn deinterleave(self, [a, b]: [__m512i; 2]) -> [__m512i; 2] {
        // SAFETY: the token proves the features, and the constant is 16 bytes long.
        unsafe {
            let order = _mm512_broadcast_i32x4(_mm_loadu_si128(DEINTERLEAVE.as_ptr().cast()));
            let (a, b) = (_mm512_shuffle_epi8(a, order), _mm512_shuffle_epi8(b, order));
            [_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)]
        }
    }

    #[inline(always)]
    fn interleave(self, [low, high]: [__m512i; 2]) -> [__m512i; 2] {
        // SAFETY: the token proves the features.
        unsafe { [_mm512_unpacklo_epi8(low, high), _mm512_unpackhi_epi8(low, high)] }
    }

    #[inline(always)]
    fn sum(self, x: __m512i) -> u8 {
        // SAFETY: the token proves the features, and they imply AVX2.
        unsafe {
            sum_256(_mm256_xor_si256(_mm512_castsi512_si256(x), _mm512_extracti64x4_epi64::<1>(x)))
        }
    }
}
