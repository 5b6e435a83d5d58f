//! Vector kernels for fields of characteristic 2.
//!
//! A product by a constant is a GF(2)-linear map on bytes, which every back end applies to a whole
//! vector at once ([`Bytes`]). [`Symbols`] builds field arithmetic from such maps, and the kernels
//! are written once on top of it: [`slices`] and [`rows`] for fields, [`butterflies`] for the
//! additive FFT, and [`matrix`] and [`cosets`] for rows that lie anywhere, such as shards.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
pub(crate) mod basis;
pub(crate) mod butterflies;
pub(crate) mod cosets;
mod fields;
pub(crate) mod lanes;
pub(crate) mod linear;
mod maps;
pub(crate) mod matrix;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod panel;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
))]
mod parts;
mod portable;
pub(crate) mod rows;
pub(crate) mod slices;
mod symbols;
pub(crate) mod table;
mod traffic;
mod windows;

pub(crate) use fields::{FieldMaps, Maps, TowerMaps};
use maps::ByteMap;
pub(crate) use maps::{NarrowMaps, PairMap, Prepared, WideMaps};
use symbols::Symbols;
use traffic::Cache;
pub use traffic::Traffic;

/// How much of a vector a load or a store touches.
#[derive(Clone, Copy)]
pub(crate) enum Extent {
    Whole,
    /// From one lane up to all of them. The lanes may come in any order and some may repeat, but a
    /// store undoes the load of the same extent, and the other lanes are zero.
    Part(usize),
}

/// Operations on a vector of bytes.
pub(crate) trait Bytes: Copy {
    type Vector: Copy;
    /// A [`ByteMap`] in registers.
    type Map: Copy;
    /// Bytes in a vector: a divisor of 64.
    const LEN: usize;
    /// Vectors that a kernel may keep as accumulators without spilling.
    const ACCUMULATORS: usize;

    /// Whether the load of an [`Extent::Part`] may repeat lanes.
    const PARTS_REPEAT: bool = true;
    /// Whether one instruction adds three vectors, so that terms are best added two at a time.
    const ADDS_THREE: bool = false;
    /// Whether [`stream`](Bytes::stream) passes by the caches.
    const STREAMS: bool = false;

    /// # Safety
    /// The bytes of `extent` must be readable at `from`.
    unsafe fn load(self, from: *const u8, extent: Extent) -> Self::Vector;

    /// # Safety
    /// The bytes of `extent` must be writable at `to`.
    unsafe fn store(self, to: *mut u8, extent: Extent, vector: Self::Vector);

    /// Runs `kernel` as a function of its own. Many loops in one function share its registers badly.
    fn apart(self, kernel: impl FnOnce());

    fn zero(self) -> Self::Vector;

    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn map(self, map: ByteMap<'_>) -> Self::Map;

    /// The sum of two maps.
    fn add_maps(self, a: Self::Map, b: Self::Map) -> Self::Map;

    fn apply(self, map: Self::Map, x: Self::Vector) -> Self::Vector;

    /// The low and high bytes of the lanes' products as polynomials over GF(2).
    fn carryless_mul(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// The low and the high bytes of native-endian 16-bit words, in any one order.
    fn deinterleave(self, words: [Self::Vector; 2]) -> [Self::Vector; 2];

    /// The inverse of [`deinterleave`](Bytes::deinterleave).
    fn interleave(self, planes: [Self::Vector; 2]) -> [Self::Vector; 2];

    /// The sum of all lanes.
    fn sum(self, x: Self::Vector) -> u8;

    /// Asks for the cache line of `address`, which need not be valid.
    #[inline(always)]
    fn prefetch(self, _address: *const u8, _cache: Cache) {}

    /// Stores `vector` at `to`, where `previous` comes just before it. A back end that
    /// [streams](Bytes::STREAMS) instead writes the aligned vector in which `to` lies, which takes
    /// its first bytes from the end of `previous`.
    ///
    /// # Safety
    /// Both vectors' bytes must be writable. Nothing else may touch those written until
    /// [`finish_streams`](Bytes::finish_streams).
    #[inline(always)]
    unsafe fn stream(self, to: *mut u8, _previous: Self::Vector, vector: Self::Vector) {
        // SAFETY: the caller vouches for these bytes.
        unsafe { self.store(to, Extent::Whole, vector) }
    }

    /// Waits until every streamed byte is visible, to other threads too.
    #[inline(always)]
    fn finish_streams(self) {}

    /// Replaces each byte by its entry in `table`.
    #[inline(always)]
    fn substitute(self, bytes: &mut [u8], table: &[u8; 256]) {
        bytes.iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]);
    }
}

/// The sum of the eight bytes of `word`.
#[inline(always)]
fn sum_bytes(mut word: u64) -> u8 {
    word ^= word >> 32;
    word ^= word >> 16;
    (word ^ word >> 8) as u8
}
