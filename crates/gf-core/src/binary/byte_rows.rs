//! The kernels of `erasure`'s shard codec, on rows of bytes. Not part of the API.
//!
//! A kernel panics if the lengths of its arguments do not fit.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use once_cell::race::OnceBox;

use super::kernels::Kernels;
use crate::simd::Backend;
pub use crate::simd::bytes::Traffic;
pub use crate::simd::bytes::basis::Regrouping;
pub use crate::simd::bytes::butterflies::Group;
use crate::simd::bytes::cosets::UNROLLED_INPUTS;
pub use crate::simd::bytes::cosets::{Coset, CosetMatrix, CosetProduct};
pub use crate::simd::bytes::table::{RowSpace, RowTable, Usage};
use crate::simd::bytes::{FieldMaps, Maps, NarrowMaps, PairMap, Prepared, TowerMaps};
use crate::{Direction, FieldError, Tier};

/// The bytes that hold 64 symbols of the tower field.
pub const BLOCK: usize = 128;

/// The elements of [`Gf256`](crate::Gf256) that the bits of a [`SymbolField::Leopard8`] stand for.
pub const LEOPARD8_BASIS: [u8; 8] = [0x01, 0xD6, 0x98, 0x92, 0x56, 0xC8, 0x58, 0xE6];

/// The modulus of [`Gf256`](crate::Gf256).
const MODULUS: u32 = super::modulus::Modulus::GF256.bits();

// The tables are built on first use, which takes microseconds. As constants they would add 10 KB
// each to a program.
static TOWER: OnceBox<TowerMaps> = OnceBox::new();
static LEOPARD8: OnceBox<NarrowMaps> = OnceBox::new();

/// The tables of the tower field, which hold those of `Gf256`.
#[inline]
fn tower_maps() -> &'static TowerMaps {
    /// u² + u.
    const GAMMA: u8 = 0xB0;
    TOWER.get_or_init(|| Box::new(TowerMaps::new(MODULUS, GAMMA)))
}

/// The field of a row's symbols, and how they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolField {
    /// Each byte is an element of [`Gf256`](crate::Gf256).
    Gf256,
    /// Each byte holds the coordinates of such an element in [`LEOPARD8_BASIS`].
    Leopard8,
    /// Elements low + high·u of Gf256\[u\]/(u² + u + 0xB0), written `high << 8 | low` as constants.
    ///
    /// Rows are whole [`BLOCK`]s, each 64 low bytes and then their 64 high bytes. So no kernel
    /// shuffles bytes, a product takes three byte products, and one by a constant below 256 takes
    /// two.
    Tower,
}

impl SymbolField {
    /// The bytes in a symbol: 1 or 2.
    #[inline]
    pub fn bytes(self) -> usize {
        if self == Self::Tower { 2 } else { 1 }
    }
}

/// A GF(2)-linear map on two-byte symbols that keeps those below 256 there.
pub struct BasisChange(PairMap);

impl BasisChange {
    /// The map that sends bit i to `images[i]`.
    #[inline]
    pub const fn new(images: &[u16; 16]) -> Self {
        Self(PairMap::new(images))
    }
}

impl fmt::Debug for BasisChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BasisChange").finish_non_exhaustive()
    }
}

/// A matrix, prepared for one set of kernels by [`ByteRows::set_matrix`].
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    /// The entries, unless some act on both bytes of a symbol.
    bytewise: Vec<Prepared>,
    /// The entries otherwise.
    entries: Vec<u16>,
}

impl Matrix {
    /// Empties the matrix, and makes room for this many entries that act on single bytes.
    #[inline]
    pub fn clear_for(&mut self, entries: usize) {
        self.bytewise.clear();
        self.bytewise.reserve(entries);
    }
}

/// The kernels for one field on one tier.
///
/// They are function pointers, which only the constructors name. So they are compiled for the
/// programs that make a codec, and not for all that depend on `erasure`.
#[derive(Clone, Copy)]
pub struct ByteRows {
    backend: Backend,
    maps: &'static NarrowMaps,
    bytes: &'static Bytewise,
    /// Only [`SymbolField::Tower`] has these, so a program that cannot make it does not link them.
    tower: Option<&'static Entries<TowerMaps>>,
}

/// The kernels on single bytes.
struct Bytewise {
    entries: Entries<NarrowMaps>,
    add: fn(Kernels<'static, NarrowMaps>, &mut [u8], &[u8]),
    multiply_short: fn(Kernels<'static, NarrowMaps>, &[Prepared], RowTable<'_>),
    cosets: fn(Kernels<'static, NarrowMaps>, &CosetProduct, RowTable<'_>, Traffic),
    change_basis: Option<fn(Kernels<'static, NarrowMaps>, Regrouping<'_>, &PairMap)>,
}

impl Bytewise {
    const fn new<const COMPLETES: bool>() -> Self {
        Self {
            entries: Entries::ALL,
            add: Kernels::add,
            multiply_short: Kernels::multiply_short,
            cosets: Kernels::multiply_cosets::<COMPLETES>,
            change_basis: None,
        }
    }
}

/// The kernels that exist for both sizes of symbol.
#[expect(clippy::type_complexity, reason = "these are the signatures of the kernels")]
struct Entries<M: Maps + 'static> {
    scale_into: fn(Kernels<'static, M>, &mut [u8], u16, &[u8]),
    scale_sum: fn(Kernels<'static, M>, &mut [u8], u16, &[u8], &[u8]),
    butterflies: fn(Kernels<'static, M>, Group<'_, '_>, Direction, &[u16]),
    multiply: fn(Kernels<'static, M>, &mut [&mut [u8]], &[M::Constant], &[&[u8]], usize, Traffic),
}

impl<M: Maps<Unit = u8>> Entries<M> {
    const ALL: Self = Self {
        scale_into: Kernels::scale_into,
        scale_sum: Kernels::scale_sum,
        butterflies: Kernels::butterflies,
        multiply: Kernels::multiply,
    };
}

/// Calls a kernel on symbols of the tower field if the constants need that, and otherwise on bytes.
macro_rules! by_constants {
    ($rows:ident, $constants:expr, $kernel:ident($($arg:expr),*)) => {
        match $rows.wide_kernels($constants) {
            None => ($rows.bytes.entries.$kernel)($rows.bytes(), $($arg),*),
            Some(tower) => (tower.$kernel)($rows.tower(), $($arg),*),
        }
    };
}

impl ByteRows {
    /// The kernels on [`Tier::active`].
    #[cfg_attr(not(precompile), inline)]
    pub fn new(field: SymbolField) -> Self {
        Self::of(
            field,
            const { &Bytewise { change_basis: Some(Kernels::change_basis), ..Bytewise::new::<true>() } },
        )
    }

    /// The same with far less code. They cannot change a basis, or take the given rows of a coset.
    #[cfg_attr(not(precompile), inline)]
    pub fn lean(field: SymbolField) -> Self {
        Self::of(field, const { &Bytewise::new::<false>() })
    }

    #[inline(always)]
    fn of(field: SymbolField, bytes: &'static Bytewise) -> Self {
        let maps = match field {
            SymbolField::Leopard8 => {
                LEOPARD8.get_or_init(|| Box::new(NarrowMaps::in_basis(MODULUS, &LEOPARD8_BASIS)))
            }
            SymbolField::Gf256 | SymbolField::Tower => &tower_maps().base,
        };
        let tower = (field == SymbolField::Tower).then_some(&Entries::ALL);
        Self { backend: Backend::active(), maps, bytes, tower }
    }

    /// The same kernels on `tier`.
    ///
    /// # Errors
    /// [`FieldError::TierUnavailable`] if the CPU lacks it.
    pub fn with_tier(self, tier: Tier) -> Result<Self, FieldError> {
        Ok(Self { backend: Backend::new(tier)?, ..self })
    }

    #[inline]
    fn bytes(self) -> Kernels<'static, NarrowMaps> {
        Kernels(self.backend, self.maps)
    }

    #[inline]
    fn tower(self) -> Kernels<'static, TowerMaps> {
        Kernels(self.backend, tower_maps())
    }

    /// The tower field's kernels, unless `constants` act on each byte alone, as those of the
    /// subfield do.
    #[inline]
    fn wide_kernels(self, constants: &[u16]) -> Option<&'static Entries<TowerMaps>> {
        self.tower.filter(|_| constants.iter().any(|&c| c >= 256))
    }

    /// y += x.
    #[inline]
    pub fn add(self, y: &mut [u8], x: &[u8]) {
        (self.bytes.add)(self.bytes(), y, x);
    }

    /// y = c · x.
    #[inline]
    pub fn scale_into(self, y: &mut [u8], c: u16, x: &[u8]) {
        by_constants!(self, &[c], scale_into(y, c, x));
    }

    /// y = c · (a + b).
    #[inline]
    pub fn scale_sum(self, y: &mut [u8], c: u16, a: &[u8], b: &[u8]) {
        by_constants!(self, &[c], scale_sum(y, c, a, b));
    }

    /// y += c · x. Few programs need this, so it is not among the pointers.
    #[cfg_attr(not(precompile), inline)]
    pub fn axpy(self, y: &mut [u8], c: u16, x: &[u8]) {
        match self.wide_kernels(&[c]) {
            None => self.bytes().axpy(y, c, x),
            Some(_) => self.tower().axpy(y, c, x),
        }
    }

    /// Runs the butterflies of `group`. The twiddles are as in [`AdditivePass`](crate::AdditivePass),
    /// or none for a single row.
    #[inline]
    pub fn butterflies(self, group: Group<'_, '_>, direction: Direction, twiddles: &[u16]) {
        by_constants!(self, twiddles, butterflies(group, direction, twiddles));
    }

    /// Overwrites `matrix` with the entries that `fill` appends: first the coefficients of input 0
    /// in every output, then those of input 1, and so on.
    #[inline]
    pub fn set_matrix(self, matrix: &mut Matrix, fill: impl FnOnce(&mut Vec<u16>)) {
        matrix.entries.clear();
        matrix.bytewise.clear();
        fill(&mut matrix.entries);
        if self.wide_kernels(&matrix.entries).is_none() {
            let Kernels(backend, maps) = self.bytes();
            matrix.bytewise.extend(matrix.entries.iter().map(|&c| maps.prepare(backend, c)));
            matrix.entries.clear();
        }
    }

    /// The same in one pass, for entries that act on single bytes. There is a column for each input.
    #[inline]
    pub fn set_byte_matrix(
        self,
        matrix: &mut Matrix,
        columns: impl Iterator<Item = impl Iterator<Item = u8>>,
    ) {
        let Kernels(backend, maps) = self.bytes();
        matrix.entries.clear();
        matrix.bytewise.clear();
        for column in columns {
            matrix.bytewise.extend(column.map(|c| maps.prepare(backend, c.into())));
        }
    }

    /// Multiplies the first `len` bytes of the `inputs` by `matrix`.
    #[inline]
    pub fn multiply(
        self,
        outputs: &mut [&mut [u8]],
        matrix: &Matrix,
        inputs: &[&[u8]],
        len: usize,
        traffic: Traffic,
    ) {
        match self.tower.filter(|_| !matrix.entries.is_empty()) {
            None => {
                let multiply = self.bytes.entries.multiply;
                multiply(self.bytes(), outputs, &matrix.bytewise, inputs, len, traffic);
            }
            Some(tower) => {
                (tower.multiply)(self.tower(), outputs, &matrix.entries, inputs, len, traffic);
            }
        }
    }

    /// The same with less bookkeeping, for a matrix whose entries act on single bytes. It suits rows
    /// that fit a cache together. They must be at least 64 bytes long.
    #[inline]
    pub fn multiply_short(self, matrix: &Matrix, rows: RowTable<'_>) {
        (self.bytes.multiply_short)(self.bytes(), &matrix.bytewise, rows);
    }

    /// Whether the kernels have 512-bit vectors and GFNI, with which products are cheapest.
    #[inline]
    pub fn has_512_bits(self) -> bool {
        self.backend.has_512_bits()
    }

    /// Whether a product between cosets of eight rows, with this many `inputs` from the point 0 on,
    /// has a faster kernel of its own. Lean kernels have none, whatever this says.
    #[inline]
    pub fn unrolls(self, inputs: usize) -> bool {
        self.has_512_bits() && UNROLLED_INPUTS.contains(&inputs)
    }

    /// Overwrites `product` with the one by `matrix`, whose constants act on single bytes.
    pub fn set_cosets(self, product: &mut CosetProduct, matrix: CosetMatrix<'_>) {
        let Kernels(backend, maps) = self.bytes();
        product.set(|c| maps.prepare(backend, c.into()), matrix);
    }

    /// Runs `product` on `rows`, which must be at least 64 bytes long.
    #[inline]
    pub fn multiply_cosets(self, product: &CosetProduct, rows: RowTable<'_>, traffic: Traffic) {
        (self.bytes.cosets)(self.bytes(), product, rows, traffic);
    }

    /// Applies `change` to each two-byte symbol.
    #[inline]
    pub fn change_basis(self, rows: Regrouping<'_>, BasisChange(map): &BasisChange) {
        self.bytes.change_basis.expect("the kernels are not lean")(self.bytes(), rows, map);
    }
}

impl fmt::Debug for ByteRows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteRows").field("backend", &self.backend).finish_non_exhaustive()
    }
}
