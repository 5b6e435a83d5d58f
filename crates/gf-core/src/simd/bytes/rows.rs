//! Linear combinations of rows, with the sums kept in registers.

#![expect(clippy::needless_range_loop, reason = "the indices name registers")]

use super::Extent::{self, Part, Whole};
use super::Symbols;

/// Whether `count` rows of `len` units, `stride` apart, lie within `available` units.
#[inline(always)]
fn rows_fit(count: usize, stride: usize, len: usize, available: usize) -> bool {
    count == 0
        || (count - 1)
            .checked_mul(stride)
            .and_then(|last| last.checked_add(len))
            .is_some_and(|end| end <= available)
}

/// Covers `$count` symbols with tiles of `$n` vectors, from symbol `$at` on. The last vector of a
/// tile has the extent `$last`. A tile is at most four registers wide.
macro_rules! in_tiles {
    ($count:ident, |$n:ident, $at:ident, $last:ident| $tile:expr) => {
        let (mut $at, widest) = (0, 4 / S::REGISTERS * S::LEN);
        while $count - $at > widest {
            let $last = Whole;
            if const { S::REGISTERS == 1 } {
                in_tiles!(@run $n = 4, $tile);
            } else {
                in_tiles!(@run $n = 2, $tile);
            }
            $at += widest;
        }
        let $last = Part($count.wrapping_sub(1) % S::LEN + 1);
        match ($count - $at).div_ceil(S::LEN) {
            1 => in_tiles!(@run $n = 1, $tile),
            2 => in_tiles!(@run $n = 2, $tile),
            3 if const { S::REGISTERS == 1 } => in_tiles!(@run $n = 3, $tile),
            4 if const { S::REGISTERS == 1 } => in_tiles!(@run $n = 4, $tile),
            _ => {}
        }
    };
    (@run $n:ident = $vectors:literal, $tile:expr) => {{
        const $n: usize = $vectors;
        // SAFETY: the tile ends at or before symbol `$count`, which every row was checked to hold.
        unsafe { $tile }
    }};
}

/// y += Σ cᵢ · `rows[i * stride..][..y.len()]`.
#[inline(always)]
pub(crate) fn combine<S: Symbols<Unit: Into<u16>>>(
    s: S,
    y: &mut [S::Unit],
    coefficients: &[S::Unit],
    rows: &[S::Unit],
    stride: usize,
) {
    assert!(
        rows_fit(coefficients.len(), stride, y.len(), rows.len()),
        "the rows overrun their slice"
    );
    let (count, y, rows) = (y.len(), y.as_mut_ptr(), rows.as_ptr());
    in_tiles!(count, |N, at, last| combine_tile::<S, N>(
        s,
        y,
        coefficients,
        rows,
        stride,
        at,
        last
    ));
}

/// [`combine`] on `N` vectors from symbol `at` on, of which the last has the extent `last`.
///
/// # Safety
/// `y` and every row must hold those symbols.
#[inline(always)]
unsafe fn combine_tile<S: Symbols<Unit: Into<u16>>, const N: usize>(
    s: S,
    y: *mut S::Unit,
    coefficients: &[S::Unit],
    mut row: *const S::Unit,
    stride: usize,
    at: usize,
    last: Extent,
) {
    let mut sums = [s.zero(); N];
    for &c in coefficients {
        let c = s.factor(c.into());
        for v in 0..N {
            // SAFETY: the caller vouches for this vector.
            let x = unsafe { s.load(row, at + v * S::LEN, if v + 1 == N { last } else { Whole }) };
            sums[v] = s.add(sums[v], s.scale(c, x));
        }
        row = row.wrapping_add(stride);
    }
    for v in 0..N {
        let (at, extent) = (at + v * S::LEN, if v + 1 == N { last } else { Whole });
        // SAFETY: the caller vouches for this vector.
        unsafe { s.store(y, at, extent, s.add(sums[v], s.load(y, at, extent))) };
    }
}

/// `rows[i * stride..][..x.len()]` += cᵢ · x, one row after another.
#[inline(always)]
pub(crate) fn update<S: Symbols<Unit: Into<u16>>>(
    s: S,
    rows: &mut [S::Unit],
    stride: usize,
    coefficients: &[S::Unit],
    x: &[S::Unit],
) {
    assert!(
        rows_fit(coefficients.len(), stride, x.len(), rows.len()),
        "the rows overrun their slice"
    );
    let (count, x, rows) = (x.len(), x.as_ptr(), rows.as_mut_ptr());
    in_tiles!(count, |N, at, last| update_tile::<S, N>(s, rows, stride, coefficients, x, at, last));
}

/// [`update`] on `N` vectors from symbol `at` on, of which the last has the extent `last`.
///
/// # Safety
/// `x` and every row must hold those symbols.
#[inline(always)]
unsafe fn update_tile<S: Symbols<Unit: Into<u16>>, const N: usize>(
    s: S,
    mut row: *mut S::Unit,
    stride: usize,
    coefficients: &[S::Unit],
    x: *const S::Unit,
    at: usize,
    last: Extent,
) {
    let mut held = [s.zero(); N];
    for v in 0..N {
        // SAFETY: the caller vouches for this vector.
        held[v] = unsafe { s.load(x, at + v * S::LEN, if v + 1 == N { last } else { Whole }) };
    }
    for &c in coefficients {
        let c = s.factor(c.into());
        for v in 0..N {
            let (at, extent) = (at + v * S::LEN, if v + 1 == N { last } else { Whole });
            // SAFETY: the caller vouches for this vector.
            unsafe {
                s.store(row, at, extent, s.add(s.load(row, at, extent), s.scale(c, held[v])))
            };
        }
        row = row.wrapping_add(stride);
    }
}
