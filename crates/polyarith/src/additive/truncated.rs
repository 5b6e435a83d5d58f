//! Transforms on the first points only, after van der Hoeven's truncated Fourier transform.
//!
//! A block with halves a and b and twiddle t has the children a + t·b and a + t·b + b.

use gf_core::{AdditivePass, Direction, Field};

use super::AdditiveFft;
use super::network::{Coset, Stages};
use crate::PolyError;
use crate::rows::check_truncation;

impl<F: Field> AdditiveFft<F> {
    /// [`forward_rows`](Self::forward_rows) for the first `count` rows of values only, which saves
    /// the butterflies of the others. Those rows are overwritten.
    ///
    /// # Errors
    /// As for `forward_rows`, or if `count` exceeds the number of rows.
    pub fn forward_truncated(
        &self,
        values: &mut [F::Elem],
        width: usize,
        count: usize,
    ) -> Result<(), PolyError> {
        check_truncation(self.size(), values.len(), width, count)?;
        self.monomial_to_lch(values, width)?;
        self.evaluate_prefix(values, width, 0, count * width);
        Ok(())
    }

    /// Turns the first `count` rows of values into the coefficients of the polynomial of degree
    /// below `count` that takes them. The other rows are ignored, and set to zero.
    ///
    /// # Errors
    /// As for [`forward_truncated`](Self::forward_truncated).
    pub fn inverse_truncated(
        &self,
        values: &mut [F::Elem],
        width: usize,
        count: usize,
    ) -> Result<(), PolyError> {
        check_truncation(self.size(), values.len(), width, count)?;
        values[count * width..].fill(self.field.zero());
        self.interpolate_prefix(values, width, 0, count * width);
        self.lch_to_monomial(values, width)
    }

    /// The twiddle between the halves of `values`.
    fn top_twiddle(&self, values: &[F::Elem], width: usize, block: usize) -> F::Elem {
        self.layers[(values.len() / width).ilog2() as usize - 1].twiddles[block]
    }

    /// Turns a block of coefficients into values in its first `len` elements.
    fn evaluate_prefix(&self, values: &mut [F::Elem], width: usize, block: usize, len: usize) {
        if len == values.len() {
            self.run(Direction::Forward, values, width, Stages::Butterflies(Coset::block(block)));
        } else if len > 0 {
            let twiddles = &[self.top_twiddle(values, width, block)];
            self.field.additive_butterflies(
                values,
                AdditivePass { direction: Direction::Forward, twiddles },
            );
            let (low, high) = values.split_at_mut(values.len() / 2);
            self.evaluate_prefix(low, width, 2 * block, len.min(high.len()));
            self.evaluate_prefix(high, width, 2 * block + 1, len.saturating_sub(low.len()));
        }
    }

    /// Turns a block of `len` values, followed by its last coefficients, into all its coefficients.
    fn interpolate_prefix(&self, values: &mut [F::Elem], width: usize, block: usize, len: usize) {
        if len == values.len() {
            self.run(Direction::Inverse, values, width, Stages::Butterflies(Coset::block(block)));
        } else if len > 0 {
            let (field, twiddle) = (&self.field, self.top_twiddle(values, width, block));
            let (low, high) = values.split_at_mut(values.len() / 2);
            if let Some(rest) = len.checked_sub(low.len()) {
                self.interpolate_prefix(low, width, 2 * block, high.len());
                field.add_slice(&mut high[rest..], &low[rest..]);
                self.interpolate_prefix(high, width, 2 * block + 1, rest);
                field.add_slice(high, low);
            } else {
                field.axpy(&mut low[len..], twiddle, &high[len..]);
                self.interpolate_prefix(low, width, 2 * block, len);
            }
            field.axpy(low, twiddle, high);
        }
    }
}
