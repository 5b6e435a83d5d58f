//! Rough costs by which the `Auto` methods choose. They affect speed only, never a result.
//!
//! The unit is one entry of a direct product. The weights come from the `schemes` benchmark.

use gf_core::Field;

/// A butterfly, with its share of the copying around the transform.
const BUTTERFLY: u64 = 2;

/// Up to this many entries a direct product is done before the others could be weighed.
pub(super) const ALWAYS_DIRECT: u64 = 256;

/// An entry of a direct Vandermonde product, which is computed as it is used.
pub(super) const VANDERMONDE_ENTRY: u64 = 4;

/// Computing an entry of a Cauchy matrix: a subtraction and its share of a batch inversion.
pub(super) const CAUCHY_ENTRY: u64 = 8;

/// How much dearer a polynomial product is in a field without the roots of unity for it. Binary
/// fields pay most, since their direct products are so cheap.
const WITHOUT_ROOTS: u64 = 3;
const WITHOUT_ROOTS_BINARY: u64 = 8;

/// Whether the field has a radix-2 transform of at least `len` points.
pub(super) fn has_fft<F: Field>(field: &F, len: usize) -> bool {
    len.next_power_of_two().ilog2() <= field.two_adicity()
}

pub(super) fn direct(rows: usize, columns: usize) -> u64 {
    rows as u64 * columns as u64
}

pub(super) fn fft(len: usize) -> u64 {
    let len = len.next_power_of_two();
    BUTTERFLY * (len as u64 / 2) * u64::from(len.ilog2() + 1)
}

/// The product with a Hankel or Toeplitz matrix that has `len` different entries.
pub(super) fn convolution<F: Field>(field: &F, len: usize) -> u64 {
    let penalty = match field.two_adicity() {
        _ if has_fft(field, len) => 1,
        0 => WITHOUT_ROOTS_BINARY,
        _ => WITHOUT_ROOTS,
    };
    2 * fft(len) * penalty
}

/// One pass through the subproduct tree of `count` points.
pub(super) fn tree<F: Field>(field: &F, count: usize) -> u64 {
    convolution(field, count) * u64::from(count.ilog2() + 1)
}
