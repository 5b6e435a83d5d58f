//! The entries into the vector kernels.
//!
//! They are generic, so a program compiles only those that it calls. They are never inlined, so it
//! compiles each of those once.

use alloc::vec::Vec;

use crate::Direction;
use crate::lanes::{CosetValues, Row};
use crate::simd::bytes::basis::{self, Regrouping};
use crate::simd::bytes::butterflies::{self, Group};
use crate::simd::bytes::cosets::{self, CosetProduct};
use crate::simd::bytes::table::RowTable;
use crate::simd::bytes::{
    FieldMaps, Maps, PairMap, Prepared, Traffic, lanes, linear, matrix, rows, slices,
};
use crate::simd::{Backend, dispatch};

/// A shifted sum of at least this many rows is faster as a middle product.
const OVERLAPPING_ROWS: usize = 4;

/// The kernels of one field on one back end.
pub(super) struct Kernels<'a, M>(pub(super) Backend, pub(super) &'a M);

/// Defines methods that run a kernel on the symbols that `$symbols` makes of the maps.
macro_rules! entries {
    ($symbols:ident: $(fn $method:ident($($arg:ident: $type:ty),*) $(-> $result:ty)? = $kernel:path;)*) => {
        $(#[inline(never)]
        pub(super) fn $method(self, $($arg: $type),*) $(-> $result)? {
            let Self(backend, maps) = self;
            dispatch!(backend, |simd| $kernel(maps.$symbols(simd), $($arg),*))
        })*
    };
}

impl<M: Maps> Kernels<'_, M> {
    entries! { symbols:
        fn add(y: &mut [M::Unit], x: &[M::Unit]) = slices::add;
        fn scale(y: &mut [M::Unit], c: u16) = slices::scale;
        fn scale_into(y: &mut [M::Unit], c: u16, x: &[M::Unit]) = slices::scale_into;
        fn scale_sum(y: &mut [M::Unit], c: u16, a: &[M::Unit], b: &[M::Unit]) = slices::scale_sum;
        fn axpy(y: &mut [M::Unit], c: u16, x: &[M::Unit]) = slices::axpy;
    }

    #[inline(never)]
    pub(super) fn butterflies(
        self,
        group: Group<'_, '_, M::Unit>,
        direction: Direction,
        twiddles: &[u16],
    ) {
        let (Self(backend, maps), pass) =
            (self, &butterflies::Pass::new(group, direction, twiddles));
        dispatch!(backend, |simd| butterflies::run(maps.symbols(simd), pass));
    }

    #[inline(never)]
    pub(super) fn multiply(
        self,
        outputs: &mut [&mut [M::Unit]],
        matrix: &[M::Constant],
        inputs: &[&[M::Unit]],
        len: usize,
        traffic: Traffic,
    ) {
        let product = matrix::Product::new(outputs, matrix, inputs, len);
        dispatch!(token_only: self.0, |simd| product.run(self.1.symbols(simd), traffic));
    }
}

impl<M: Maps<Unit = u8>> Kernels<'_, M> {
    #[inline(never)]
    pub(super) fn map_linearly(self, bytes: &mut [u8], images: &[u8; 256]) {
        dispatch!(self.0, |simd| linear::apply(simd, bytes, images));
    }

    #[inline(never)]
    pub(super) fn change_basis(self, rows: Regrouping<'_>, map: &PairMap) {
        dispatch!(at_most_256_bits: self.0, |simd| basis::change(simd, rows, map));
    }

    /// Replaces each byte by its entry in `table`.
    #[inline(never)]
    pub(super) fn substitute(self, bytes: &mut [u8], table: &[u8; 256]) {
        dispatch!(without_gfni: self.0, |simd| slices::substitute(simd, bytes, table));
    }
}

impl<M: Maps<Unit = u8, Constant = Prepared>> Kernels<'_, M> {
    #[inline(never)]
    pub(super) fn multiply_cosets<const COMPLETES: bool>(
        self,
        product: &CosetProduct,
        rows: RowTable<'_>,
        traffic: Traffic,
    ) {
        dispatch!(token_only: self.0, |simd| {
            cosets::multiply(&cosets::Kernel::<_, COMPLETES>(self.1.symbols(simd)), product, rows, traffic)
        });
    }

    #[inline(never)]
    pub(super) fn multiply_short(self, matrix: &[Prepared], rows: RowTable<'_>) {
        dispatch!(token_only: self.0, |simd| {
            matrix::multiply_short(self.1.symbols(simd), matrix, rows)
        });
    }
}

impl<M: FieldMaps<Unit: Into<u16>>> Kernels<'_, M> {
    entries! { products:
        fn mul(y: &mut [M::Unit], x: &[M::Unit]) = slices::mul;
        fn mul_add(y: &mut [M::Unit], a: &[M::Unit], b: &[M::Unit]) = slices::mul_add;
        fn dot(a: &[M::Unit], b: &[M::Unit]) -> M::Unit = slices::dot;
        fn combine_rows(y: &mut [M::Unit], coefficients: &[M::Unit], rows: &[M::Unit], stride: usize) = rows::combine;
        fn mul_lanes(outputs: &mut [Row<M::Unit>], matrix: &[M::Unit], stride: usize, inputs: &[Row<M::Unit>]) = lanes::multiply;
        fn add_interpolants(sums: &mut [Row<M::Unit>], values: CosetValues<'_, M::Unit>, scratch: &mut [Row<M::Unit>]) = lanes::add_interpolants;
        fn update_each_row(rows: &mut [M::Unit], stride: usize, coefficients: &[M::Unit], x: &[M::Unit]) = rows::update;
    }

    #[inline]
    pub(super) fn update_rows(
        self,
        rows: &mut [M::Unit],
        stride: usize,
        coefficients: &[M::Unit],
        x: &[M::Unit],
    ) {
        if stride == 1 && coefficients.len() >= OVERLAPPING_ROWS && !x.is_empty() {
            self.add_product(rows, coefficients, x);
        } else {
            self.update_each_row(rows, stride, coefficients, x);
        }
    }

    /// sum += a · b, as polynomials. Updating overlapping rows in memory would stall each load on
    /// the store before it, so this gathers each output in a register instead.
    #[inline(never)]
    fn add_product(self, sum: &mut [M::Unit], a: &[M::Unit], b: &[M::Unit]) {
        const SHORT: usize = 64;
        const LONG: usize = 384;
        let (Self(backend, maps), zero) = (self, M::Unit::default());
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let mut padded = [zero; LONG + 2 * SHORT];
        for (j, piece) in long.chunks(LONG).enumerate() {
            padded[SHORT..][..piece.len()].copy_from_slice(piece);
            padded[SHORT + piece.len()..][..SHORT].fill(zero);
            for (i, factors) in short.chunks(SHORT).enumerate() {
                let mut reversed = [zero; SHORT];
                reversed.iter_mut().zip(factors.iter().rev()).for_each(|(to, &c)| *to = c);
                let count = factors.len();
                let y = &mut sum[i * SHORT + j * LONG..][..piece.len() + count - 1];
                let rows = &padded[SHORT + 1 - count..];
                Self(backend, maps).combine_rows(y, &reversed[..count], rows, 1);
            }
        }
    }

    /// [`Field::mul_rows`](crate::Field::mul_rows), whose matrix has one row for each output.
    #[inline(never)]
    pub(super) fn mul_rows(
        self,
        outputs: &mut [&mut [M::Unit]],
        matrix: &[M::Unit],
        inputs: &[&[M::Unit]],
    ) {
        let Some(len) = outputs.first().map(|row| row.len()) else { return };
        let equal =
            outputs.iter().all(|row| row.len() == len) && inputs.iter().all(|row| row.len() == len);
        assert!(equal, "lengths differ");
        assert!(
            outputs.len().checked_mul(inputs.len()) == Some(matrix.len()),
            "the matrix has the wrong size"
        );
        let Self(backend, maps) = self;
        let (mut small, mut large) = ([M::Constant::default(); 64], Vec::new());
        let by_input = small.get_mut(..matrix.len()).unwrap_or_else(|| {
            large.resize(matrix.len(), M::Constant::default());
            &mut large
        });
        for (j, row) in matrix.chunks_exact(inputs.len().max(1)).enumerate() {
            for (column, &entry) in by_input.chunks_exact_mut(outputs.len()).zip(row) {
                column[j] = maps.prepare(backend, entry.into());
            }
        }
        self.multiply(outputs, by_input, inputs, len, Traffic::Cached);
    }
}
