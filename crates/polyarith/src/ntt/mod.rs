//! The radix-2 number-theoretic transform.

mod reversal;
mod truncated;

use alloc::sync::Arc;
use alloc::vec::Vec;

use gf_core::{Direction, Field, Hints, NttPass};

pub use reversal::{bit_reverse_rows, reverse_low_bits};

use crate::PolyError;
use crate::rows::{count_rows, scale_rows};

/// The radix-2 number-theoretic transform: evaluation and interpolation at roots of unity of
/// 2-power order, in 1.5·n·log₂n operations and in place.
///
/// Coefficients are in natural order, and values come out in bit-reversed order. For four points
/// and a root ω, the slots hold the values at ω⁰, ω², ω¹ and ω³. [`point(i)`](Self::point) is the
/// point of slot i, and [`bit_reverse_rows`] converts to the natural order.
///
/// In this order the first n points are the n-th roots of unity, for every power of two n. So one
/// `Ntt` serves all such lengths up to its size.
///
/// A transform and its inverse must have the same root, or the values are permuted with no error.
/// [`new`](Self::new) takes this crate's root, and [`conventional`](Self::conventional) that of
/// other libraries.
///
/// The methods that take a `width` transform every column of a row-major matrix with rows of that
/// many elements.
///
/// Every transform refuses a value outside the field with [`PolyError::Field`], which gives its
/// position. The check runs along with the transform, so a refusal may leave the slice changed.
///
/// ```
/// use polyarith::Ntt;
/// use polyarith::gf_core::BabyBear;
///
/// let ntt = Ntt::new(BabyBear, 1024)?;
/// let mut values = [3, 1, 0, 0]; // 3 + x
/// ntt.forward(&mut values)?;
/// assert_eq!(values[..2], [4, 2]); // at 1 and −1
/// ntt.inverse(&mut values)?;
/// assert_eq!(values, [3, 1, 0, 0]);
/// # Ok::<(), polyarith::PolyError>(())
/// ```
#[doc(alias("FFT", "DFT", "Radix2EvaluationDomain"))]
#[derive(Clone)]
pub struct Ntt<F: Field> {
    field: F,
    size: usize,
    tables: Arc<Tables<F::Elem>>,
}

struct Tables<E> {
    forward: Twiddles<E>,
    inverse: Twiddles<E>,
    /// 2⁻ⁱ, for every length 2ⁱ.
    inverse_lengths: Vec<E>,
}

/// The first half of the powers of a root, in bit-reversed order.
struct Twiddles<E> {
    values: Vec<E>,
    hints: Hints,
}

impl<E: Copy> Twiddles<E> {
    fn new<F: Field<Elem = E>>(field: &F, root: E, size: usize) -> Self {
        let mut values = alloc::vec![field.one(); size.div_ceil(2) + NttPass::<E>::SPARE_TWIDDLES];
        let mut known = 1;
        while known < size / 2 {
            let (low, high) = values.split_at_mut(known);
            field.scale_into(&mut high[..known], field.pow(root, (size / 4 / known) as u64), low);
            known *= 2;
        }
        Self { hints: field.twiddle_hints(&values), values }
    }
}

impl<F: Field> Ntt<F> {
    /// Prepares transforms of up to `size` points on [`Field::root_of_unity`], in O(`size`) time
    /// and memory.
    ///
    /// # Errors
    /// If `size` is not a power of two, the field has no root of unity of that order, or the
    /// tables do not fit in memory.
    pub fn new(field: F, size: usize) -> Result<Self, PolyError> {
        check_size(size)?;
        let root = field.root_of_unity(size as u64)?;
        Self::with_root(field, size, root)
    }

    /// Like [`new`](Self::new), on [`Field::conventional_root_of_unity`]. The points are then
    /// those of Plonky3 and of arkworks, and the same in a field as in its extensions.
    ///
    /// # Errors
    /// As for `new`, or if the convention gives no root of that order.
    pub fn conventional(field: F, size: usize) -> Result<Self, PolyError> {
        check_size(size)?;
        let root = field.conventional_root_of_unity(size as u64)?;
        Self::with_root(field, size, root)
    }

    /// Like [`new`](Self::new), on the powers of `root`.
    ///
    /// # Errors
    /// If `size` is not a power of two or not the order of `root`, or the tables do not fit in
    /// memory.
    pub fn with_root(field: F, size: usize, root: F::Elem) -> Result<Self, PolyError> {
        check_size(size)?;
        field.check(&[root])?;
        let half_turn = field.pow(root, size.div_ceil(2) as u64);
        if (half_turn == field.one()) != (size == 1) || field.pow(root, size as u64) != field.one()
        {
            return Err(PolyError::WrongRoot { size });
        }
        // Each direction has size/2 twiddles, and up to as many hints.
        PolyError::check_room::<[F::Elem; 2]>(size)?;
        // Characteristic 2 has only the size 1, which needs no halving.
        let half = field.inv(field.integer(2)).unwrap_or(field.one());
        let tables = Tables {
            forward: Twiddles::new(&field, root, size),
            inverse: Twiddles::new(&field, field.pow(root, size as u64 - 1), size),
            inverse_lengths: field.powers(half, size.ilog2() as usize + 1),
        };
        Ok(Self { field, size, tables: Arc::new(tables) })
    }

    /// The field of the transform.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The number of points.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The point whose value lands in slot `index`: the root to the power of the reversed bits.
    ///
    /// # Panics
    /// Unless `index` is below the size.
    pub fn point(&self, index: usize) -> F::Elem {
        assert!(index < self.size, "point {index} of a transform of size {}", self.size);
        let twiddle = self.tables.forward.values[index / 2];
        if index.is_multiple_of(2) { twiddle } else { self.field.neg(twiddle) }
    }

    /// Turns n coefficients into the values at the first n points.
    ///
    /// # Errors
    /// [`PolyError::TransformLength`] unless n is a power of two, at most the size, and
    /// [`PolyError::Field`] for a value outside the field.
    #[doc(alias("fft", "dft"))]
    pub fn forward(&self, values: &mut [F::Elem]) -> Result<(), PolyError> {
        self.forward_block(values, 1, 0)
    }

    /// Undoes [`forward`](Self::forward).
    ///
    /// # Errors
    /// As for `forward`.
    #[doc(alias("ifft", "idft", "intt"))]
    pub fn inverse(&self, values: &mut [F::Elem]) -> Result<(), PolyError> {
        self.inverse_block(values, 1, 0)
    }

    /// [`forward`](Self::forward) on every column.
    ///
    /// # Errors
    /// [`PolyError::TransformLength`] unless the rows number a power of two, at most the size, and
    /// [`PolyError::Field`] for a value outside the field.
    #[doc(alias = "dft_batch")]
    pub fn forward_rows(&self, values: &mut [F::Elem], width: usize) -> Result<(), PolyError> {
        self.forward_block(values, width, 0)
    }

    /// Undoes [`forward_rows`](Self::forward_rows).
    ///
    /// # Errors
    /// As for `forward_rows`.
    pub fn inverse_rows(&self, values: &mut [F::Elem], width: usize) -> Result<(), PolyError> {
        self.inverse_block(values, width, 0)
    }

    /// Turns n rows of coefficients into the values at the n points from `block`·n on, at the cost
    /// of a plain transform.
    ///
    /// Block 0 is the roots of xⁿ − 1. Block 1 is the roots of xⁿ + 1, which gives the negacyclic
    /// transform. Every block is the n-th roots of unity times some constant.
    ///
    /// # Errors
    /// [`PolyError::TransformLength`] unless n is a power of two and those points exist, and
    /// [`PolyError::Field`] for a value outside the field.
    #[doc(alias = "negacyclic")]
    pub fn forward_block(
        &self,
        values: &mut [F::Elem],
        width: usize,
        block: usize,
    ) -> Result<(), PolyError> {
        self.run(Direction::Forward, values, width, block)
    }

    /// Undoes [`forward_block`](Self::forward_block).
    ///
    /// # Errors
    /// As for `forward_block`.
    pub fn inverse_block(
        &self,
        values: &mut [F::Elem],
        width: usize,
        block: usize,
    ) -> Result<(), PolyError> {
        self.run(Direction::Inverse, values, width, block)
    }

    /// Turns n rows of coefficients into the values at `shift` times the first n points.
    ///
    /// # Errors
    /// As for [`forward_rows`](Self::forward_rows), or if `shift` is not an element.
    #[doc(alias("coset_fft", "coset_dft"))]
    pub fn forward_coset(
        &self,
        values: &mut [F::Elem],
        width: usize,
        shift: F::Elem,
    ) -> Result<(), PolyError> {
        count_rows(self.size(), values.len(), width, 0)?;
        self.field.check(&[shift])?;
        self.field.check(values)?;
        self.scale_by_powers(values, width, shift);
        self.run_unchecked(Direction::Forward, values, width, 0);
        Ok(())
    }

    /// Undoes [`forward_coset`](Self::forward_coset).
    ///
    /// # Errors
    /// As for `forward_coset`, and [`PolyError::ZeroDivisor`] if `shift` is zero.
    #[doc(alias("coset_ifft", "coset_idft"))]
    pub fn inverse_coset(
        &self,
        values: &mut [F::Elem],
        width: usize,
        shift: F::Elem,
    ) -> Result<(), PolyError> {
        self.field.check(&[shift])?;
        let inverse = self.field.inv(shift).ok_or(PolyError::ZeroDivisor)?;
        self.inverse_rows(values, width)?;
        self.scale_by_powers(values, width, inverse);
        Ok(())
    }

    /// The low-degree extension: from n rows of values at the first n points, to the values of the
    /// same polynomials at `shift` times the first `blowup`·n points. Both are in bit-reversed
    /// order. It costs `blowup` + 1 transforms of n points.
    ///
    /// ```
    /// use polyarith::Ntt;
    /// use polyarith::gf_core::{BabyBear, Field};
    ///
    /// let ntt = Ntt::conventional(BabyBear, 8)?;
    /// let extended = ntt.low_degree_extension(&[4, 2], 1, 4, 31)?; // 3 + x, at 1 and −1
    /// assert_eq!(extended[5], BabyBear.add(3, BabyBear.mul(31, ntt.point(5))));
    /// # Ok::<(), polyarith::PolyError>(())
    /// ```
    ///
    /// # Errors
    /// [`PolyError::TransformLength`] unless n is a power of two and `blowup`·n is from 1 to the
    /// size, [`PolyError::Field`] for a value or a shift outside the field, and
    /// [`PolyError::TooLong`] if the result does not fit in memory.
    #[doc(alias("LDE", "lde_batch", "coset_lde_batch"))]
    pub fn low_degree_extension(
        &self,
        values: &[F::Elem],
        width: usize,
        blowup: usize,
        shift: F::Elem,
    ) -> Result<Vec<F::Elem>, PolyError> {
        let (field, len) = (&self.field, values.len());
        let (rows, total) = (count_rows(self.size, len, width, 0)?, len.saturating_mul(blowup));
        if !(1..=self.size / rows).contains(&blowup) {
            return Err(PolyError::TransformLength { len: total, width, size: self.size });
        }
        field.check(&[shift])?;
        PolyError::check_room::<F::Elem>(total)?;
        let mut extended = Vec::with_capacity(total);
        extended.extend_from_slice(values);
        field.checked_ntt_butterflies(&mut extended, self.pass(Direction::Inverse, width, 0))?;
        // One pass both divides by n and moves to the coset.
        let mut scales = field.powers(shift, rows);
        field.scale(&mut scales, self.inverse_length(rows));
        scale_rows(field, &mut extended, width, &scales);
        for block in 1..blowup {
            extended.extend_from_within(..len);
            self.run_unchecked(Direction::Forward, &mut extended[block * len..], width, block);
        }
        self.run_unchecked(Direction::Forward, &mut extended[..len], width, 0);
        Ok(extended)
    }

    fn scale_by_powers(&self, values: &mut [F::Elem], width: usize, base: F::Elem) {
        scale_rows(&self.field, values, width, &self.field.powers(base, values.len() / width));
    }

    fn run(
        &self,
        direction: Direction,
        values: &mut [F::Elem],
        width: usize,
        block: usize,
    ) -> Result<(), PolyError> {
        count_rows(self.size(), values.len(), width, block)?;
        self.field.checked_ntt_butterflies(values, self.pass(direction, width, block))?;
        self.normalize(direction, values, width);
        Ok(())
    }

    /// A transform of one block, for callers that have checked its shape and its values. Not part
    /// of the API.
    #[doc(hidden)]
    pub fn run_unchecked(
        &self,
        direction: Direction,
        values: &mut [F::Elem],
        width: usize,
        block: usize,
    ) {
        self.field.ntt_butterflies(values, self.pass(direction, width, block));
        self.normalize(direction, values, width);
    }

    /// [`inverse_rows`](Self::inverse_rows), unchecked and without the division by the number of rows.
    pub(crate) fn inverse_butterflies(&self, values: &mut [F::Elem], width: usize) {
        self.field.ntt_butterflies(values, self.pass(Direction::Inverse, width, 0));
    }

    /// 1 / `rows`, for a power of two up to the size.
    pub(crate) fn inverse_length(&self, rows: usize) -> F::Elem {
        self.tables.inverse_lengths[rows.ilog2() as usize]
    }

    /// a *= b, for transforms of rows that are as wide as the field's leaves, or of single elements.
    pub(crate) fn mul_leaves(&self, a: &mut [F::Elem], b: &[F::Elem], width: usize) {
        self.field.mul_leaves(a, b, self.pass(Direction::Forward, width, 0));
    }

    fn pass(&self, direction: Direction, width: usize, block: usize) -> NttPass<'_, F::Elem> {
        let Twiddles { values: twiddles, hints } = match direction {
            Direction::Forward => &self.tables.forward,
            Direction::Inverse => &self.tables.inverse,
        };
        NttPass { direction, width, block, twiddles, hints }
    }

    /// The inverse butterflies leave their results multiplied by the number of rows.
    fn normalize(&self, direction: Direction, values: &mut [F::Elem], width: usize) {
        if direction == Direction::Inverse && values.len() > width {
            self.field.scale(values, self.inverse_length(values.len() / width));
        }
    }
}

impl<F: Field> core::fmt::Debug for Ntt<F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Ntt").field("field", &self.field).field("size", &self.size).finish()
    }
}

fn check_size(size: usize) -> Result<(), PolyError> {
    let error = PolyError::TransformLength { len: size, width: 1, size };
    if size.is_power_of_two() { Ok(()) } else { Err(error) }
}
