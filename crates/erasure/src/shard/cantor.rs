//! The points of GF(2¹⁶), numbered in a Cantor basis, and their logarithms.
//!
//! In a Cantor basis β₀ = 1 and βᵢ² + βᵢ = βᵢ₋₁. The point at *position* p is φ(p), the sum of the
//! βᵢ that the bits of p select. The first 256 points are the subfield GF(2⁸). The polynomial that
//! vanishes on the first 2ˡ points has derivative 1 and sends φ(p) to φ(p >> l).

use alloc::boxed::Box;
use alloc::vec;
use core::array::from_fn;

use gf_core::byte_rows::SymbolSize;
use gf_core::{Field, Gf256, Gf65536};
use once_cell::race::OnceBox;

/// The basis in [`Gf65536`], as Leopard chose it.
const GF65536_BASIS: [u16; 16] = [
    0x0001, 0xACCA, 0x3C0E, 0x163E, 0xC582, 0xED2E, 0x914C, 0x4012, //
    0x6C98, 0x10D8, 0x6A72, 0xB900, 0xFDB8, 0xFB34, 0xFF38, 0x991E,
];

/// Its image in the tower field of the kernels, under an isomorphism that sends β₈ to u.
pub(super) const TOWER_BASIS: [u16; 16] = [
    0x0001, 0x00D6, 0x0098, 0x0093, 0x0080, 0x0050, 0x00CA, 0x00B0, //
    0x0100, 0xD6A6, 0x98A4, 0x9351, 0x80F5, 0x503A, 0xCA1F, 0xB05C,
];

/// The position of each bit of the tower field.
pub(super) const TOWER_COORDINATES: [u16; 16] = invert(TOWER_BASIS);

/// φ, into [`Gf65536`].
pub(super) static GF65536_POINT: LinearMap = LinearMap::new(&GF65536_BASIS);
/// φ, into the tower field. Positions below 256 land in [`Gf256`].
pub(super) static POINT: LinearMap = LinearMap::new(&TOWER_BASIS);
/// The inverse of [`POINT`].
pub(super) static POSITION: LinearMap = LinearMap::new(&TOWER_COORDINATES);

/// A GF(2)-linear map on 16 bits, tabulated by byte.
pub(super) struct LinearMap([[u16; 256]; 2]);

impl LinearMap {
    const fn new(images: &[u16; 16]) -> Self {
        let mut tables = [[0; 256]; 2];
        let mut byte = 1usize;
        while byte < 256 {
            let (rest, bit) = (byte & (byte - 1), byte.trailing_zeros() as usize);
            tables[0][byte] = tables[0][rest] ^ images[bit];
            tables[1][byte] = tables[1][rest] ^ images[8 + bit];
            byte += 1;
        }
        Self(tables)
    }

    #[inline]
    pub(super) fn of(&self, x: u16) -> u16 {
        self.0[0][usize::from(x & 0xFF)] ^ self.0[1][usize::from(x >> 8)]
    }
}

/// The images of the bits under the inverse map, by Gauss–Jordan elimination.
const fn invert(mut images: [u16; 16]) -> [u16; 16] {
    let mut origins = [0; 16];
    let mut bit = 0;
    while bit < 16 {
        origins[bit] = 1 << bit;
        bit += 1;
    }
    while bit > 0 {
        bit -= 1;
        let mut row = bit;
        while images[row] >> bit & 1 == 0 {
            row -= 1;
        }
        images.swap(row, bit);
        origins.swap(row, bit);
        row = 0;
        while row < 16 {
            if row != bit && images[row] >> bit & 1 == 1 {
                images[row] ^= images[bit];
                origins[row] ^= origins[bit];
            }
            row += 1;
        }
    }
    origins
}

/// A logarithm, from 0 to the order of the multiplicative group, both of which stand for 1.
pub(super) type Log = u16;

/// Logarithms in the field of one symbol size. Planning is nearly all products, so it adds these.
pub(super) struct Logs {
    bits: u32,
    /// By position. Position 0 has the logarithm of 1, so that a product skips its zero factor.
    of_point: Box<[Log]>,
    /// In the kernels' representation, and long enough for a sum of three logarithms, folded once.
    powers: Box<[u16]>,
    /// For the first 256 positions: lane i of entry `[j][a]` is the logarithm at (16a + i) ⊕ j.
    shifted: [[Lanes; 16]; 16],
}

/// Logarithms at neighbouring positions, which a vector instruction adds at once.
pub(super) type Lanes = [Log; 16];

impl Logs {
    pub(super) fn get(size: SymbolSize) -> &'static Self {
        static TABLES: [OnceBox<Logs>; 2] = [const { OnceBox::new() }; 2];
        match size {
            SymbolSize::One => {
                TABLES[0].get_or_init(|| Self::new(8, &Gf256.powers(2, 255), &POINT))
            }
            SymbolSize::Two => {
                TABLES[1].get_or_init(|| Self::new(16, &Gf65536.powers(2, 65535), &GF65536_POINT))
            }
        }
    }

    /// From all powers of a generator, in the field that `point` maps into.
    fn new(bits: u32, generated: &[impl Copy + Into<usize>], point: &LinearMap) -> Box<Self> {
        let order = generated.len();
        let mut of_element = vec![0; order + 1];
        for (log, &element) in generated.iter().enumerate() {
            of_element[element.into()] = log as Log;
        }
        let of_point: Box<[Log]> =
            (0..=order).map(|p| of_element[usize::from(point.of(p as u16))]).collect();
        let mut powers = vec![0; order + 3];
        for (position, &log) in of_point.iter().enumerate().skip(1) {
            powers[usize::from(log)] = POINT.of(position as u16);
        }
        powers.copy_within(..3, order);
        let shifted = from_fn(|j| from_fn(|a| from_fn(|i| of_point[(16 * a + i) ^ j])));
        Box::new(Self { bits, of_point, powers: powers.into(), shifted })
    }

    /// The order of the multiplicative group, 2ᵇ − 1.
    #[inline]
    pub(super) fn order(&self) -> u32 {
        (1 << self.bits) - 1
    }

    /// The logarithms of all points, by position.
    #[inline]
    pub(super) fn of_points(&self) -> &[Log] {
        &self.of_point
    }

    #[inline]
    pub(super) fn of_point(&self, position: u16) -> Log {
        self.of_point[usize::from(position)]
    }

    /// The logarithms at `root` ⊕ p, for the 16 positions p from 16·`run` on. All are below 256.
    #[inline]
    pub(super) fn of_differences(&self, root: u16, run: usize) -> &Lanes {
        &self.shifted[usize::from(root) % 16][(usize::from(root / 16) ^ run) % 16]
    }

    /// Shrinks a sum without changing it modulo the order.
    #[inline]
    fn fold(&self, sum: u32) -> u32 {
        (sum & self.order()) + (sum >> self.bits)
    }

    /// The logarithm that equals a sum of at most 2ᵇ logarithms.
    #[inline]
    pub(super) fn reduce(&self, sum: u32) -> Log {
        self.fold(self.fold(sum)) as Log
    }

    #[inline]
    pub(super) fn mul(&self, a: Log, b: Log) -> Log {
        self.fold(u32::from(a) + u32::from(b)) as Log
    }

    #[inline]
    pub(super) fn inv(&self, a: Log) -> Log {
        self.order() as Log - a
    }

    #[inline]
    pub(super) fn div(&self, a: Log, b: Log) -> Log {
        self.mul(a, self.inv(b))
    }

    /// The element with this logarithm.
    #[inline]
    pub(super) fn exp(&self, a: Log) -> u16 {
        self.powers[usize::from(a)]
    }

    /// The entry a·b/(x + y) of a scaled Cauchy matrix, where x and y are at these positions.
    #[inline]
    pub(super) fn cauchy_entry(&self, a: Log, b: Log, x: u16, y: u16) -> u16 {
        let sum = u32::from(a) + u32::from(b) + u32::from(self.inv(self.of_point(x ^ y)));
        self.powers[self.fold(sum) as usize]
    }
}
