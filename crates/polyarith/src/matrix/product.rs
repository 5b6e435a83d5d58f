//! Products of polynomial matrices.

use core::ops::Range;

use gf_core::Field;

use crate::product::product_len;
use crate::{PolyError, PolyMatrix, PolyRing};

impl<F: Field> PolyRing<F> {
    /// a · b.
    ///
    /// Each entry is transformed once, so square matrices of size m and degree d cost
    /// O(m²·M(d) + m³·d). Zero entries cost nothing.
    ///
    /// ```
    /// use polyarith::{PolyMatrix, PolyRing, gf_core::BabyBear};
    ///
    /// let ring = PolyRing::new(BabyBear);
    /// let row = PolyMatrix::new(1, 2, vec![ring.poly(vec![0, 1]), ring.one()])?;
    /// let column = PolyMatrix::new(2, 1, vec![ring.poly(vec![0, 1]), ring.one()])?;
    /// assert_eq!(*ring.mul_matrices(&row, &column)?[(0, 0)], [1, 0, 1]);
    /// # Ok::<(), polyarith::PolyError>(())
    /// ```
    ///
    /// # Errors
    /// [`PolyError::ShapeMismatch`] unless `a` has as many columns as `b` has rows.
    pub fn mul_matrices(
        &self,
        a: &PolyMatrix<F::Elem>,
        b: &PolyMatrix<F::Elem>,
    ) -> Result<PolyMatrix<F::Elem>, PolyError> {
        self.middle_product_matrices(a, b, 0..usize::MAX)
    }

    /// The coefficients `window` of every entry of a · b, as in
    /// [`middle_product`](Self::middle_product). The window `0..len` truncates.
    ///
    /// # Errors
    /// [`PolyError::ShapeMismatch`] unless `a` has as many columns as `b` has rows.
    pub fn middle_product_matrices(
        &self,
        a: &PolyMatrix<F::Elem>,
        b: &PolyMatrix<F::Elem>,
        window: Range<usize>,
    ) -> Result<PolyMatrix<F::Elem>, PolyError> {
        if a.columns != b.rows {
            return Err(PolyError::ShapeMismatch { left_columns: a.columns, right_rows: b.rows });
        }
        Ok(self.matrix_window(a, b, window))
    }

    pub(crate) fn matrix_window(
        &self,
        a: &PolyMatrix<F::Elem>,
        b: &PolyMatrix<F::Elem>,
        window: Range<usize>,
    ) -> PolyMatrix<F::Elem> {
        PolyMatrix::from_fn(a.rows, b.columns, |i, j| {
            let terms = || (0..a.columns).map(|k| (&a[(i, k)], &b[(k, j)]));
            let len = terms().map(|(a, b)| product_len(a.len(), b.len())).max().unwrap_or(0);
            let mut sum = self.zeros(len.min(window.end).saturating_sub(window.start));
            terms().for_each(|(a, b)| self.add_window(&mut sum, a, b, window.start));
            self.poly(sum)
        })
    }
}
