//! The four binary field types.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;

use once_cell::race::OnceBox;

use super::AdditivePass;
use super::kernels::Kernels;
use super::modulus::Modulus;
use super::tables::{Tables8, Tables16};
use crate::fixed::integer_elements;
use crate::lanes::{CosetValues, Row};
use crate::simd::Backend;
use crate::simd::bytes::butterflies::Group;
use crate::simd::bytes::{NarrowMaps, WideMaps};
use crate::{Field, FieldError, Tier, slices};

/// Implements [`Field`] for a type that has the methods `tables` and `backend`.
macro_rules! implement_field {
    ($name:ident, $elem:ty, $maps:ty, $($specific:tt)*) => {
        impl $name {
            #[inline]
            fn kernels(&self) -> Kernels<'_, $maps> {
                Kernels(self.backend(), &self.tables().maps)
            }
        }

        impl Field for $name {
            integer_elements!($elem, Binary);

            #[inline]
            fn degree(&self) -> u32 {
                self.polynomial().degree()
            }

            #[inline]
            fn order_u64(&self) -> Option<u64> {
                Some(1 << self.degree())
            }

            #[inline]
            fn characteristic_u64(&self) -> Option<u64> {
                Some(2)
            }

            #[inline]
            fn add(&self, a: $elem, b: $elem) -> $elem {
                a ^ b
            }

            #[inline]
            fn sub(&self, a: $elem, b: $elem) -> $elem {
                a ^ b
            }

            #[cfg_attr(not(precompile), inline)]
            fn mul(&self, a: $elem, b: $elem) -> $elem {
                self.tables().mul(a, b)
            }

            #[inline]
            fn inv(&self, a: $elem) -> Option<$elem> {
                (a != 0).then(|| self.tables().inv(a))
            }

            #[inline]
            fn pow(&self, a: $elem, exponent: u64) -> $elem {
                if a == 0 { (exponent == 0).into() } else { self.tables().pow(a, exponent) }
            }

            #[inline]
            fn check(&self, values: &[$elem]) -> Result<(), FieldError> {
                let all_bits = || values.iter().fold(0, |bits, a| bits | a);
                if self.degree() == <$elem>::BITS || self.contains(all_bits()) {
                    return Ok(());
                }
                slices::check(self, values)
            }

            #[inline]
            fn has_vector_kernels(&self) -> bool {
                true
            }

            #[cfg_attr(not(precompile), inline)]
            fn add_slice(&self, y: &mut [$elem], x: &[$elem]) {
                self.kernels().add(y, x);
            }

            #[cfg_attr(not(precompile), inline)]
            fn sub_slice(&self, y: &mut [$elem], x: &[$elem]) {
                self.kernels().add(y, x);
            }

            #[cfg_attr(not(precompile), inline)]
            fn mul_slice(&self, y: &mut [$elem], x: &[$elem]) {
                self.kernels().mul(y, x);
            }

            #[cfg_attr(not(precompile), inline)]
            fn mul_add_slice(&self, y: &mut [$elem], a: &[$elem], b: &[$elem]) {
                self.kernels().mul_add(y, a, b);
            }

            #[cfg_attr(not(precompile), inline)]
            fn scale(&self, y: &mut [$elem], c: $elem) {
                self.kernels().scale(y, c.into());
            }

            #[cfg_attr(not(precompile), inline)]
            fn scale_into(&self, y: &mut [$elem], c: $elem, x: &[$elem]) {
                self.kernels().scale_into(y, c.into(), x);
            }

            #[cfg_attr(not(precompile), inline)]
            fn axpy(&self, y: &mut [$elem], c: $elem, x: &[$elem]) {
                self.kernels().axpy(y, c.into(), x);
            }

            #[cfg_attr(not(precompile), inline)]
            fn dot(&self, a: &[$elem], b: &[$elem]) -> $elem {
                self.kernels().dot(a, b)
            }

            #[cfg_attr(not(precompile), inline)]
            fn combine_rows(
                &self,
                y: &mut [$elem],
                coefficients: &[$elem],
                rows: &[$elem],
                stride: usize,
            ) {
                self.kernels().combine_rows(y, coefficients, rows, stride);
            }

            #[cfg_attr(not(precompile), inline)]
            fn update_rows(
                &self,
                rows: &mut [$elem],
                stride: usize,
                coefficients: &[$elem],
                x: &[$elem],
            ) {
                self.kernels().update_rows(rows, stride, coefficients, x);
            }

            #[cfg_attr(not(precompile), inline)]
            fn mul_rows(
                &self,
                outputs: &mut [&mut [$elem]],
                matrix: &[$elem],
                inputs: &[&[$elem]],
            ) {
                self.kernels().mul_rows(outputs, matrix, inputs);
            }

            #[cfg_attr(not(precompile), inline)]
            fn mul_lanes(
                &self,
                outputs: &mut [Row<$elem>],
                matrix: &[$elem],
                stride: usize,
                inputs: &[Row<$elem>],
            ) {
                self.kernels().mul_lanes(outputs, matrix, stride, inputs);
            }

            #[cfg_attr(not(precompile), inline)]
            fn add_interpolants(
                &self,
                sums: &mut [Row<$elem>],
                values: CosetValues<'_, $elem>,
                scratch: &mut [Row<$elem>],
            ) {
                self.kernels().add_interpolants(sums, values, scratch);
            }

            #[cfg_attr(not(precompile), inline)]
            fn additive_butterflies(&self, values: &mut [$elem], pass: AdditivePass<'_, $elem>) {
                let count = pass.twiddles.len();
                if !values.len().is_multiple_of(64 * (count + 1)) {
                    return pass.run_with_slice_kernels(self, values);
                }
                let mut twiddles = [0; 7];
                twiddles.iter_mut().zip(pass.twiddles).for_each(|(wide, &c)| *wide = c.into());
                let group = Group::in_place(values);
                self.kernels().butterflies(group, pass.direction, &twiddles[..count]);
            }

            $($specific)*
        }
    };
}

/// The methods of [`Field`] that differ for elements of one byte.
macro_rules! implement_byte_field {
    ($name:ident) => {
        implement_field! { $name, u8, NarrowMaps,
            #[cfg_attr(not(precompile), inline)]
            fn invert_slice(&self, values: &mut [u8]) -> Result<(), FieldError> {
                slices::check_units(self, values)?;
                self.kernels().substitute(values, &self.tables().inverse);
                Ok(())
            }

            #[cfg_attr(not(precompile), inline)]
            fn map_linearly(&self, values: &mut [u8], images: &[u8; 256]) {
                self.kernels().map_linearly(values, images);
            }
        }
    };
}

/// The same for elements of two bytes.
macro_rules! implement_word_field {
    ($name:ident) => {
        implement_field! { $name, u16, WideMaps,
            #[cfg_attr(not(precompile), inline)]
            fn invert_slice(&self, values: &mut [u16]) -> Result<(), FieldError> {
                let missing_cache = self.degree() > CACHED_DEGREE && values.len() >= MANY_INVERSES;
                if missing_cache && self.backend().has_gfni() {
                    if self.degree() < u16::BITS {
                        self.check(values)?;
                    }
                    return slices::invert(self, values);
                }
                slices::check_units(self, values)?;
                let tables = self.tables();
                values.iter_mut().for_each(|a| *a = tables.inv(*a));
                Ok(())
            }
        }
    };
}

/// Above this degree the logarithms miss the first-level cache. With GFNI, three vector products
/// are then cheaper than a look-up, from [`MANY_INVERSES`] values on.
const CACHED_DEGREE: u32 = 13;
const MANY_INVERSES: usize = 512;

macro_rules! run_time_field {
    ($(#[$doc:meta])* $name:ident, $elem:ty, $tables:ident) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $name {
            tables: Arc<$tables>,
            backend: Backend,
        }

        impl $name {
            /// The field GF(2)\[x\]/(`modulus`). Bit i of the modulus is its coefficient of xⁱ,
            /// the leading one included. It need not be primitive.
            ///
            /// # Errors
            /// [`FieldError::UnsupportedDegree`] or [`FieldError::ReducibleModulus`].
            #[inline]
            pub fn new(modulus: u32) -> Result<Self, FieldError> {
                Modulus::new(modulus, <$elem>::BITS).map(Self::build)
            }

            /// The field of 2^`degree` elements with the least primitive modulus.
            ///
            /// # Errors
            /// [`FieldError::UnsupportedDegree`] if the degree is zero or does not fit an element.
            #[inline]
            pub fn with_degree(degree: u32) -> Result<Self, FieldError> {
                Modulus::least_primitive(degree, <$elem>::BITS).map(Self::build)
            }

            /// The same field on the instructions of `tier`.
            ///
            /// # Errors
            /// [`FieldError::TierUnavailable`] if the CPU lacks them.
            pub fn with_tier(self, tier: Tier) -> Result<Self, FieldError> {
                Ok(Self { backend: Backend::new(tier)?, ..self })
            }

            /// The modulus, with its leading one.
            pub fn modulus(&self) -> u32 {
                self.polynomial().bits()
            }

            #[inline]
            fn build(modulus: Modulus) -> Self {
                Self { tables: Arc::new($tables::new(modulus)), backend: Backend::active() }
            }

            #[inline]
            fn polynomial(&self) -> Modulus {
                self.tables.modulus
            }

            #[inline]
            fn tables(&self) -> &$tables {
                &self.tables
            }

            #[inline]
            fn backend(&self) -> Backend {
                self.backend
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({:#x})", stringify!($name), self.modulus())
            }
        }
    };
}

macro_rules! zero_sized_field {
    ($(#[$doc:meta])* $name:ident, $modulus:expr, $tables:ident = $get:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name;

        impl $name {
            #[inline]
            fn polynomial(self) -> Modulus {
                $modulus
            }

            #[inline]
            fn tables(self) -> &'static $tables {
                $get
            }

            #[inline]
            fn backend(self) -> Backend {
                Backend::active()
            }
        }
    };
}

run_time_field! {
    /// GF(2ᵐ) for m ≤ 8, with any irreducible modulus. Elements are bytes.
    ///
    /// ```
    /// use gf_core::{BinaryField8, Field};
    ///
    /// let aes = BinaryField8::new(0x11b)?;
    /// assert_eq!(aes.inv(0x53), Some(0xca));
    /// assert_eq!(BinaryField8::with_degree(6)?.modulus(), 0b100_0011);
    /// # Ok::<(), gf_core::FieldError>(())
    /// ```
    BinaryField8, u8, Tables8
}

run_time_field! {
    /// GF(2ᵐ) for m ≤ 16, with any irreducible modulus. Clones share its tables, which take
    /// 80 KiB and 6 bytes for each element. Up to m = 8, [`BinaryField8`] is faster.
    ///
    /// ```
    /// use gf_core::{BinaryField16, Field};
    ///
    /// let field = BinaryField16::with_degree(10)?;
    /// assert_eq!(field.pow(2, 1023), 1);
    /// # Ok::<(), gf_core::FieldError>(())
    /// ```
    BinaryField16, u16, Tables16
}

pub(super) static GF256: Tables8 = Tables8::new(Modulus::GF256);
static GF65536: OnceBox<Tables16> = OnceBox::new();

zero_sized_field! {
    /// GF(2⁸) with the primitive modulus 0x11D, which most storage formats use.
    Gf256, Modulus::GF256, Tables8 = &GF256
}

zero_sized_field! {
    /// GF(2¹⁶) with the primitive modulus 0x1002D. Its tables are built on first use.
    Gf65536, Modulus::GF65536, Tables16 = GF65536.get_or_init(|| Box::new(Tables16::new(Modulus::GF65536)))
}

implement_byte_field!(BinaryField8);
implement_byte_field!(Gf256);
implement_word_field!(BinaryField16);
implement_word_field!(Gf65536);
