//! A quasi-linear product for every field: Schönhage and Strassen's, and in characteristic 2
//! Schönhage's variant of radix 3 (von zur Gathen and Gerhard, *Modern Computer Algebra*, 8.3).
//!
//! The factors are cut into chunks, which are taken modulo Φ = (x^w − 1)/(x^(w/r) − 1) for the
//! radix r. There x is a root of unity of order w, so a DFT over the chunks takes no products.
//! For radix 2, Φ = x^(w/2) + 1 and a twiddle is a rotation with a change of sign. For radix 3 we
//! rotate modulo x^w − 1, and reduce modulo Φ only around the pointwise products.

use alloc::vec::Vec;

use gf_core::{Direction, Field};

use super::cost::karatsuba_cost;
use super::{add_overlap, product_len};
use crate::PolyRing;
use crate::poly::{high, low};

/// How the factors are cut.
#[derive(Clone, Copy)]
struct Layout {
    radix: usize,
    /// The size of the DFT: a power of the radix that divides the order.
    rows: usize,
    /// w, the order of x.
    order: usize,
    /// The elements in a row.
    width: usize,
    chunk_len: usize,
}

impl Layout {
    fn new(radix: usize, rows: usize, total_len: usize) -> Self {
        let chunk_len = total_len.div_ceil(rows - 1);
        let order = ((2 * chunk_len - 1).div_ceil(radix - 1) * radix).next_multiple_of(rows);
        Self { radix, rows, order, width: if radix == 2 { order / 2 } else { order }, chunk_len }
    }

    /// The degree of Φ, which is more than that of a product of chunks.
    fn degree(self) -> usize {
        self.order - self.order / self.radix
    }

    /// Reduces a row modulo Φ.
    fn reduce<'a, F: Field>(self, field: &F, row: &'a mut [F::Elem]) -> &'a [F::Elem] {
        let (lower, top) = row.split_at_mut(self.degree());
        if !top.is_empty() {
            lower.chunks_mut(top.len()).for_each(|part| field.sub_slice(part, top));
        }
        lower
    }

    /// sum += x^`exponent` · row, for an exponent below the order.
    fn add_rotated<F: Field>(
        self,
        field: &F,
        sum: &mut [F::Elem],
        row: &[F::Elem],
        exponent: usize,
    ) {
        let (wrapped, moved) = sum.split_at_mut(exponent % self.width);
        let (lower, upper) = row.split_at(moved.len());
        // x^width is −1: for radix 3 it is 1, in characteristic 2.
        let (added, subtracted) = if exponent < self.width {
            ((moved, lower), (wrapped, upper))
        } else {
            ((wrapped, upper), (moved, lower))
        };
        field.add_slice(added.0, added.1);
        field.sub_slice(subtracted.0, subtracted.1);
    }

    /// Goes between a polynomial in y modulo y^n − x^`exponent`, for n `rows`, and its values.
    /// The inverse leaves a factor n.
    fn transform<F: Field>(
        self,
        field: &F,
        rows: &mut [F::Elem],
        exponent: usize,
        direction: Direction,
        scratch: &mut [F::Elem],
    ) {
        let Self { radix, order, width, .. } = self;
        if rows.len() == width {
            return;
        }
        let part_len = rows.len() / radix;
        let root = |part: usize| (exponent + part * order) / radix;
        let recurse = |rows: &mut [F::Elem], scratch: &mut [F::Elem]| {
            for (j, part) in rows.chunks_mut(part_len).enumerate() {
                self.transform(field, part, root(j), direction, scratch);
            }
        };
        if direction == Direction::Inverse {
            recurse(rows, scratch);
        }
        for offset in (0..part_len).step_by(width) {
            for (input, part) in scratch.chunks_mut(width).zip(rows.chunks_mut(part_len)) {
                input.copy_from_slice(&part[offset..][..width]);
            }
            for (j, part) in rows.chunks_mut(part_len).enumerate() {
                let sum = &mut part[offset..][..width];
                for (i, input) in scratch.chunks(width).enumerate() {
                    let exponent = match direction {
                        Direction::Forward => i * root(j) % order,
                        Direction::Inverse => (order - j * root(i) % order) % order,
                    };
                    if (i, exponent) == (0, 0) {
                        sum.copy_from_slice(input);
                        continue;
                    } else if i == 0 {
                        sum.fill(field.zero());
                    }
                    self.add_rotated(field, sum, input, exponent);
                }
            }
        }
        if direction == Direction::Forward {
            recurse(rows, scratch);
        }
    }
}

impl<F: Field> PolyRing<F> {
    /// Adds the coefficients of a · b from position `start` on to `sum`.
    pub(super) fn add_schonhage(
        &self,
        sum: &mut [F::Elem],
        a: &[F::Elem],
        b: &[F::Elem],
        start: usize,
    ) {
        let field = &self.field;
        let layout = self.schonhage_layout(a.len() + b.len());
        let Layout { radix, rows, width, chunk_len, .. } = layout;
        let mut scratch = self.zeros(radix * width);
        let [mut a, mut b]: [Vec<_>; 2] = [a, b].map(|factor| {
            let mut values = self.zeros(rows * width);
            for (row, chunk) in values.chunks_mut(width).zip(factor.chunks(chunk_len)) {
                row[..chunk.len()].copy_from_slice(chunk);
            }
            layout.transform(field, &mut values, 0, Direction::Forward, &mut scratch);
            values
        });
        for (a, b) in a.chunks_mut(width).zip(b.chunks_mut(width)) {
            let product = self.mul(layout.reduce(field, a), layout.reduce(field, b));
            a.fill(field.zero());
            let (lower, upper) = (low(&product, width), high(&product, width));
            a[..lower.len()].copy_from_slice(lower);
            field.sub_slice(&mut a[..upper.len()], upper);
        }
        layout.transform(field, &mut a, 0, Direction::Inverse, &mut scratch);
        let scale =
            field.inv(field.integer(rows as u64)).expect("the radix is not the characteristic");
        for (i, row) in a.chunks_mut(width).enumerate() {
            let chunk = &mut scratch[..product_len(chunk_len, chunk_len)];
            field.scale_into(chunk, scale, &layout.reduce(field, row)[..chunk.len()]);
            add_overlap(field, sum, start, chunk, i * chunk_len);
        }
    }

    /// The layout with the cheapest pointwise products. It has about √n rows.
    fn schonhage_layout(&self, total_len: usize) -> Layout {
        let radix = if self.field.characteristic_u64() == Some(2) { 3 } else { 2 };
        let cost =
            |layout: Layout| layout.rows as f64 * karatsuba_cost(&self.cutoffs, layout.degree());
        let mut layout = Layout::new(radix, radix * radix, total_len);
        loop {
            let finer = Layout::new(radix, layout.rows * radix, total_len);
            if cost(finer) >= cost(layout) {
                return layout;
            }
            layout = finer;
        }
    }
}
