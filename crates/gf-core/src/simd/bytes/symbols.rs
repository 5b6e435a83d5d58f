//! Field arithmetic on vectors, for each way that symbols lie in memory.

use super::Extent::{self, Part, Whole};
use super::{Bytes, Cache, NarrowMaps, Prepared, WideMaps};

/// A field's symbols in vectors, and their products with constants.
pub(crate) trait Symbols: Copy {
    /// What a row is a slice of.
    type Unit: Copy + Default;
    type Vector: Copy;
    /// A constant in registers.
    type Factor: Copy;
    /// A constant in memory, as a matrix keeps it.
    type Constant;
    /// Symbols in a vector: a divisor of 64.
    const LEN: usize;
    /// Registers in a vector, and bytes in a symbol.
    const REGISTERS: usize;
    /// The outputs whose sums fit the registers, at two vectors each.
    const PANEL: usize;
    /// See [`Bytes::ADDS_THREE`].
    const ADDS_THREE: bool = false;
    /// See [`Bytes::STREAMS`].
    const STREAMS: bool = false;

    /// Whether a product takes so many instructions that unrolling a kernel only adds code.
    const IS_SCALAR: bool = Self::LEN <= 8;

    /// Whether a row can end inside a vector.
    const RAGGED: bool = true;

    /// The number of symbols in a row of `units` units.
    #[inline(always)]
    fn count(units: usize) -> usize {
        units
    }

    /// The symbols of `row` from number `at` on, which is a multiple of `LEN`.
    ///
    /// # Safety
    /// Those of `extent` must be readable.
    unsafe fn load(self, row: *const Self::Unit, at: usize, extent: Extent) -> Self::Vector;

    /// The inverse of [`load`](Symbols::load).
    ///
    /// # Safety
    /// The symbols of `extent` must be writable.
    unsafe fn store(self, row: *mut Self::Unit, at: usize, extent: Extent, vector: Self::Vector);

    /// Asks for the cache lines of `count` vectors from symbol `at` on. They need not exist.
    fn prefetch(self, row: *const Self::Unit, at: usize, count: usize, cache: Cache);

    /// See [`Bytes::stream`].
    ///
    /// # Safety
    /// As there, for the vector from symbol `at` on.
    #[inline(always)]
    unsafe fn stream(
        self,
        row: *mut Self::Unit,
        at: usize,
        _previous: Self::Vector,
        vector: Self::Vector,
    ) {
        // SAFETY: the caller vouches for these symbols.
        unsafe { self.store(row, at, Whole, vector) }
    }

    /// See [`Bytes::finish_streams`].
    #[inline(always)]
    fn finish_streams(self) {}

    /// See [`Bytes::apart`].
    fn apart(self, kernel: impl FnOnce());

    fn zero(self) -> Self::Vector;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn factor(self, constant: u16) -> Self::Factor;

    fn prepared(self, constant: &Self::Constant) -> Self::Factor;

    fn scale(self, factor: Self::Factor, x: Self::Vector) -> Self::Vector;
}

/// Symbols that also multiply lane by lane.
pub(crate) trait Products: Symbols {
    /// See [`Bytes::PARTS_REPEAT`].
    const PARTS_REPEAT: bool;

    /// The field's image of the first power of x that a symbol has no room for.
    fn overflow(self) -> u16;

    /// The low and high halves of the lanes' products as polynomials.
    fn carryless_mul(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// The sum of all lanes.
    fn sum(self, x: Self::Vector) -> Self::Unit;
}

#[inline(always)]
fn prefetch_bytes<B: Bytes>(bytes: B, from: *const u8, len: usize, cache: Cache) {
    for line in 0..len.div_ceil(64) {
        bytes.prefetch(from.wrapping_add(64 * line), cache);
    }
}

/// One byte a symbol.
#[derive(Clone, Copy)]
pub(super) struct Narrow<'a, B>(pub(super) B, pub(super) &'a NarrowMaps);

impl<B: Bytes> Symbols for Narrow<'_, B> {
    type Unit = u8;
    type Vector = B::Vector;
    type Factor = B::Map;
    type Constant = Prepared;
    const LEN: usize = B::LEN;
    const REGISTERS: usize = 1;
    const PANEL: usize = B::ACCUMULATORS / 2;
    const ADDS_THREE: bool = B::ADDS_THREE;
    const STREAMS: bool = B::STREAMS;

    #[inline(always)]
    unsafe fn load(self, row: *const u8, at: usize, extent: Extent) -> B::Vector {
        // SAFETY: the caller vouches for these bytes.
        unsafe { self.0.load(row.add(at), extent) }
    }

    #[inline(always)]
    unsafe fn store(self, row: *mut u8, at: usize, extent: Extent, vector: B::Vector) {
        // SAFETY: the caller vouches for these bytes.
        unsafe { self.0.store(row.add(at), extent, vector) }
    }

    #[inline(always)]
    fn prefetch(self, row: *const u8, at: usize, count: usize, cache: Cache) {
        prefetch_bytes(self.0, row.wrapping_add(at), count * B::LEN, cache);
    }

    #[inline(always)]
    unsafe fn stream(self, row: *mut u8, at: usize, previous: B::Vector, vector: B::Vector) {
        // SAFETY: the caller vouches for these bytes.
        unsafe { self.0.stream(row.add(at), previous, vector) }
    }

    #[inline(always)]
    fn finish_streams(self) {
        self.0.finish_streams();
    }

    #[inline(always)]
    fn apart(self, kernel: impl FnOnce()) {
        self.0.apart(kernel);
    }

    #[inline(always)]
    fn zero(self) -> B::Vector {
        self.0.zero()
    }

    #[inline(always)]
    fn add(self, a: B::Vector, b: B::Vector) -> B::Vector {
        self.0.xor(a, b)
    }

    #[inline(always)]
    fn factor(self, constant: u16) -> B::Map {
        self.0.map(self.1.products.get(usize::from(constant as u8)))
    }

    #[inline(always)]
    fn prepared(self, constant: &Prepared) -> B::Map {
        self.0.map(self.1.map_of(constant))
    }

    #[inline(always)]
    fn scale(self, factor: B::Map, x: B::Vector) -> B::Vector {
        self.0.apply(factor, x)
    }
}

impl<B: Bytes> Products for Narrow<'_, B> {
    const PARTS_REPEAT: bool = B::PARTS_REPEAT;

    #[inline(always)]
    fn overflow(self) -> u16 {
        self.1.overflow.into()
    }

    #[inline(always)]
    fn carryless_mul(self, a: B::Vector, b: B::Vector) -> [B::Vector; 2] {
        self.0.carryless_mul(a, b)
    }

    #[inline(always)]
    fn sum(self, x: B::Vector) -> u8 {
        self.0.sum(x)
    }
}

/// The low and the high bytes of a vector of 16-bit symbols.
type Planes<B> = [<B as Bytes>::Vector; 2];

#[inline(always)]
fn add_planes<B: Bytes>(bytes: B, a: Planes<B>, b: Planes<B>) -> Planes<B> {
    [bytes.xor(a[0], b[0]), bytes.xor(a[1], b[1])]
}

/// One 16-bit word a symbol, split into planes while in registers.
#[derive(Clone, Copy)]
pub(super) struct Wide<'a, B>(pub(super) B, pub(super) &'a WideMaps);

impl<B: Bytes> Wide<'_, B> {
    #[inline(always)]
    fn map(self, entry: usize, constant: u16) -> B::Map {
        let Self(bytes, WideMaps { products, .. }) = self;
        let [low, high] = constant.to_le_bytes();
        let low = bytes.map(products[entry].get(low.into()));
        bytes.add_maps(low, bytes.map(products[4 + entry].get(high.into())))
    }
}

impl<B: Bytes> Symbols for Wide<'_, B> {
    type Unit = u16;
    type Vector = Planes<B>;
    type Factor = [B::Map; 4];
    type Constant = u16;
    const LEN: usize = B::LEN;
    const REGISTERS: usize = 2;
    const PANEL: usize = B::ACCUMULATORS / 4;

    #[inline(always)]
    unsafe fn load(self, row: *const u16, at: usize, extent: Extent) -> Planes<B> {
        let bytes = self.0;
        // SAFETY: each case covers the two bytes of each symbol of `extent`, and no others.
        bytes.deinterleave(unsafe {
            let from = row.add(at).cast::<u8>();
            match extent {
                Whole => [bytes.load(from, Whole), bytes.load(from.add(B::LEN), Whole)],
                Part(len) if 2 * len <= B::LEN => [bytes.load(from, Part(2 * len)), bytes.zero()],
                Part(len) => {
                    [bytes.load(from, Whole), bytes.load(from.add(B::LEN), Part(2 * len - B::LEN))]
                }
            }
        })
    }

    #[inline(always)]
    unsafe fn store(self, row: *mut u16, at: usize, extent: Extent, vector: Planes<B>) {
        let bytes = self.0;
        let [first, second] = bytes.interleave(vector);
        // SAFETY: as in `load`.
        unsafe {
            let to = row.add(at).cast::<u8>();
            let rest = match extent {
                Whole => Whole,
                Part(len) if 2 * len <= B::LEN => return bytes.store(to, Part(2 * len), first),
                Part(len) => Part(2 * len - B::LEN),
            };
            bytes.store(to, Whole, first);
            bytes.store(to.add(B::LEN), rest, second);
        }
    }

    #[inline(always)]
    fn prefetch(self, row: *const u16, at: usize, count: usize, cache: Cache) {
        prefetch_bytes(self.0, row.wrapping_add(at).cast(), 2 * count * B::LEN, cache);
    }

    #[inline(always)]
    fn apart(self, kernel: impl FnOnce()) {
        self.0.apart(kernel);
    }

    #[inline(always)]
    fn zero(self) -> Planes<B> {
        [self.0.zero(); 2]
    }

    #[inline(always)]
    fn add(self, a: Planes<B>, b: Planes<B>) -> Planes<B> {
        add_planes(self.0, a, b)
    }

    #[inline(always)]
    fn factor(self, c: u16) -> Self::Factor {
        [self.map(0, c), self.map(1, c), self.map(2, c), self.map(3, c)]
    }

    #[inline(always)]
    fn prepared(self, constant: &u16) -> Self::Factor {
        self.factor(*constant)
    }

    #[inline(always)]
    fn scale(self, maps: Self::Factor, [low, high]: Planes<B>) -> Planes<B> {
        let bytes = self.0;
        [
            bytes.xor(bytes.apply(maps[0], low), bytes.apply(maps[1], high)),
            bytes.xor(bytes.apply(maps[2], low), bytes.apply(maps[3], high)),
        ]
    }
}

impl<B: Bytes> Products for Wide<'_, B> {
    const PARTS_REPEAT: bool = B::PARTS_REPEAT;

    #[inline(always)]
    fn overflow(self) -> u16 {
        self.1.overflow
    }

    /// Karatsuba's three products.
    #[inline(always)]
    fn carryless_mul(self, a: Planes<B>, b: Planes<B>) -> [Planes<B>; 2] {
        let bytes = self.0;
        let (low, high) = (bytes.carryless_mul(a[0], b[0]), bytes.carryless_mul(a[1], b[1]));
        let mixed = bytes.carryless_mul(bytes.xor(a[0], a[1]), bytes.xor(b[0], b[1]));
        let middle = self.add(mixed, self.add(low, high));
        [[low[0], bytes.xor(low[1], middle[0])], [bytes.xor(high[0], middle[1]), high[1]]]
    }

    #[inline(always)]
    fn sum(self, [low, high]: Planes<B>) -> u16 {
        u16::from_le_bytes([self.0.sum(low), self.0.sum(high)])
    }
}

/// Symbols low + high·u with u² = u + γ over a field of bytes, in blocks of 64 low bytes and then
/// their 64 high bytes. Rows are whole blocks.
#[derive(Clone, Copy)]
pub(super) struct Tower<'a, B> {
    pub(super) base: Narrow<'a, B>,
    /// γ times each byte.
    pub(super) times_gamma: &'a [u8; 256],
}

impl<B: Bytes> Tower<'_, B> {
    const PLANE: usize = 64;

    #[inline(always)]
    fn offset(at: usize) -> usize {
        if B::LEN == Self::PLANE { 2 * at } else { at + at / Self::PLANE * Self::PLANE }
    }
}

impl<B: Bytes> Symbols for Tower<'_, B> {
    type Unit = u8;
    type Vector = Planes<B>;
    type Factor = [B::Map; 3];
    type Constant = u16;
    const LEN: usize = B::LEN;
    const REGISTERS: usize = 2;
    const PANEL: usize = B::ACCUMULATORS / 4;
    const RAGGED: bool = false;

    #[inline(always)]
    fn count(units: usize) -> usize {
        assert!(units.is_multiple_of(2 * Self::PLANE), "a row must be whole blocks");
        units / 2
    }

    #[inline(always)]
    unsafe fn load(self, row: *const u8, at: usize, extent: Extent) -> Planes<B> {
        let low = Self::offset(at);
        // SAFETY: these are the two planes of the symbols that the caller vouches for.
        unsafe {
            [self.base.load(row, low, extent), self.base.load(row, low + Self::PLANE, extent)]
        }
    }

    #[inline(always)]
    unsafe fn store(self, row: *mut u8, at: usize, extent: Extent, vector: Planes<B>) {
        let low = Self::offset(at);
        // SAFETY: as in `load`.
        unsafe {
            self.base.store(row, low, extent, vector[0]);
            self.base.store(row, low + Self::PLANE, extent, vector[1]);
        }
    }

    #[inline(always)]
    fn prefetch(self, row: *const u8, at: usize, count: usize, cache: Cache) {
        prefetch_bytes(self.base.0, row.wrapping_add(2 * at), 2 * count * B::LEN, cache);
    }

    #[inline(always)]
    fn apart(self, kernel: impl FnOnce()) {
        self.base.apart(kernel);
    }

    #[inline(always)]
    fn zero(self) -> Planes<B> {
        [self.base.zero(); 2]
    }

    #[inline(always)]
    fn add(self, a: Planes<B>, b: Planes<B>) -> Planes<B> {
        add_planes(self.base.0, a, b)
    }

    #[inline(always)]
    fn factor(self, constant: u16) -> Self::Factor {
        let (base, high) = (self.base, constant >> 8);
        let folded = self.times_gamma[usize::from(high)];
        [base.factor(constant), base.factor(folded.into()), base.factor(constant ^ high)]
    }

    #[inline(always)]
    fn prepared(self, constant: &u16) -> Self::Factor {
        self.factor(*constant)
    }

    /// (c₀ + c₁u)(x₀ + x₁u) = c₀x₀ + γc₁x₁ + (c₀x₀ + (c₀ + c₁)(x₀ + x₁))·u.
    #[inline(always)]
    fn scale(self, factor: Self::Factor, [low, high]: Planes<B>) -> Planes<B> {
        let base = self.base;
        let shared = base.scale(factor[0], low);
        [
            base.add(shared, base.scale(factor[1], high)),
            base.add(shared, base.scale(factor[2], base.add(low, high))),
        ]
    }
}
