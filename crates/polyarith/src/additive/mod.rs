//! The additive FFT, for fields of characteristic 2.

mod network;
mod subspace;
mod truncated;
pub mod walk;

use alloc::sync::Arc;
use core::fmt;

use gf_core::{Direction, Field, FieldError};

use self::network::{Coset, Network, Stages};
use self::subspace::Layer;
use crate::PolyError;
use crate::rows::count_rows;

/// Evaluation and interpolation on an additive subspace of a field of characteristic 2, in place.
///
/// This is the transform of Lin, Chung and Han, "Novel Polynomial Basis and Its Application to
/// Reed-Solomon Erasure Codes" (2014). It takes ½·n·log₂n products from their *LCH basis*, whose
/// polynomial number i is the product, over the bits l of i, of the polynomial that vanishes on the
/// first 2ˡ points and is 1 on the next.
///
/// Most methods take ordinary coefficients, as those of [`Ntt`](crate::Ntt) do, and convert them
/// by dividing by those sparse polynomials. That takes up to ¼·n·log₂²n further products. As far
/// as the field allows, which is all the way in GF(2⁸) and GF(2¹⁶), the points are spanned by a
/// Cantor basis, and the conversion needs only additions.
///
/// In an [`Extension`](gf_core::Extension), a transform whose points lie in the base field runs on
/// the base field's kernels. So `Extension<Gf65536, 8>` is GF(2¹²⁸) in the basis of a tower, whose
/// transforms of up to 2¹⁶ rows multiply only by constants of GF(2¹⁶).
///
/// Slot i holds the value at [`point(i)`](Self::point), and the first n points are a subspace, so
/// one `AdditiveFft` serves every power-of-two length up to its size. The methods that take a
/// `width` transform every column of a row-major matrix with rows of that many elements. Every
/// method refuses a value outside the field with [`PolyError::Field`], and then changes nothing.
///
/// ```
/// use polyarith::AdditiveFft;
/// use polyarith::gf_core::Gf256;
///
/// let fft = AdditiveFft::new(Gf256, 256)?;
/// let mut values = [7, 1, 0, 0]; // 7 + x
/// fft.forward(&mut values)?;
/// assert_eq!(values, [0, 1, 2, 3].map(|i| 7 ^ fft.point(i)));
/// fft.inverse(&mut values)?;
/// assert_eq!(values, [7, 1, 0, 0]);
/// # Ok::<(), polyarith::PolyError>(())
/// ```
#[derive(Clone)]
#[doc(alias("LCH", "binary FFT", "additive NTT", "Gao-Mateer"))]
pub struct AdditiveFft<F: Field> {
    field: F,
    layers: Arc<[Layer<F::Elem>]>,
}

impl<F: Field> AdditiveFft<F> {
    /// Prepares transforms of up to `size` points, in O(`size`) time and memory.
    ///
    /// # Errors
    /// If the characteristic is not 2, or `size` is not a power of two, exceeds the field's order
    /// or does not fit in memory.
    pub fn new(field: F, size: usize) -> Result<Self, PolyError> {
        if field.characteristic_u64() != Some(2) {
            return Err(PolyError::WrongCharacteristic);
        }
        if !size.is_power_of_two() {
            return Err(PolyError::TransformLength { len: size, width: 1, size });
        }
        if size.ilog2() > field.degree() {
            return Err(FieldError::TooFewElements { needed: size as u64 - 1 }.into());
        }
        let layers = subspace::layers(&field, size.ilog2() as usize)
            .ok_or(PolyError::TooLong { len: size })?;
        Ok(Self { field, layers: layers.into() })
    }

    /// The field of the transform.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The number of points.
    pub fn size(&self) -> usize {
        1 << self.layers.len()
    }

    /// The point whose value lands in slot `index`: the sum of the basis elements that its bits
    /// select.
    ///
    /// # Panics
    /// Unless `index` is below the size.
    pub fn point(&self, index: usize) -> F::Elem {
        assert!(index < self.size(), "point {index} of a transform of size {}", self.size());
        let selected = self.layers.iter().enumerate().filter(|(bit, _)| index >> bit & 1 == 1);
        selected.fold(self.field.zero(), |sum, (_, layer)| self.field.add(sum, layer.element))
    }

    /// Turns n coefficients into the values at the first n points.
    ///
    /// # Errors
    /// [`PolyError::TransformLength`] unless n is a power of two, at most the size.
    pub fn forward(&self, values: &mut [F::Elem]) -> Result<(), PolyError> {
        self.forward_block(values, 1, 0)
    }

    /// Undoes [`forward`](Self::forward).
    ///
    /// # Errors
    /// As for `forward`.
    pub fn inverse(&self, values: &mut [F::Elem]) -> Result<(), PolyError> {
        self.inverse_block(values, 1, 0)
    }

    /// [`forward`](Self::forward) on every column.
    ///
    /// # Errors
    /// [`PolyError::TransformLength`] unless the rows number a power of two, at most the size.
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

    /// Turns n rows of coefficients into the values at the n points from `block`·n on.
    ///
    /// # Errors
    /// [`PolyError::TransformLength`] unless n is a power of two and those points exist.
    pub fn forward_block(
        &self,
        values: &mut [F::Elem],
        width: usize,
        block: usize,
    ) -> Result<(), PolyError> {
        self.checked(Direction::Forward, values, width, Stages::Both(Coset::block(block)))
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
        self.checked(Direction::Inverse, values, width, Stages::Both(Coset::block(block)))
    }

    /// Turns n rows of coefficients into the values at `shift` plus the first n points.
    ///
    /// # Errors
    /// As for [`forward_rows`](Self::forward_rows), or if `shift` is not an element.
    pub fn forward_coset(
        &self,
        values: &mut [F::Elem],
        width: usize,
        shift: F::Elem,
    ) -> Result<(), PolyError> {
        self.field.check(&[shift])?;
        self.checked(
            Direction::Forward,
            values,
            width,
            Stages::Both(Coset { block: 0, shift: Some(shift) }),
        )
    }

    /// Undoes [`forward_coset`](Self::forward_coset).
    ///
    /// # Errors
    /// As for `forward_coset`.
    pub fn inverse_coset(
        &self,
        values: &mut [F::Elem],
        width: usize,
        shift: F::Elem,
    ) -> Result<(), PolyError> {
        self.field.check(&[shift])?;
        self.checked(
            Direction::Inverse,
            values,
            width,
            Stages::Both(Coset { block: 0, shift: Some(shift) }),
        )
    }

    /// [`forward_block`](Self::forward_block) from coefficients in the LCH basis.
    ///
    /// # Errors
    /// As for `forward_block`.
    pub fn forward_lch(
        &self,
        values: &mut [F::Elem],
        width: usize,
        block: usize,
    ) -> Result<(), PolyError> {
        self.checked(Direction::Forward, values, width, Stages::Butterflies(Coset::block(block)))
    }

    /// Undoes [`forward_lch`](Self::forward_lch).
    ///
    /// # Errors
    /// As for `forward_lch`.
    pub fn inverse_lch(
        &self,
        values: &mut [F::Elem],
        width: usize,
        block: usize,
    ) -> Result<(), PolyError> {
        self.checked(Direction::Inverse, values, width, Stages::Butterflies(Coset::block(block)))
    }

    /// Turns rows of ordinary coefficients into those of the LCH basis, which keeps the degree.
    ///
    /// # Errors
    /// As for [`forward_rows`](Self::forward_rows).
    pub fn monomial_to_lch(&self, values: &mut [F::Elem], width: usize) -> Result<(), PolyError> {
        self.checked(Direction::Forward, values, width, Stages::Basis)
    }

    /// Undoes [`monomial_to_lch`](Self::monomial_to_lch).
    ///
    /// # Errors
    /// As for `monomial_to_lch`.
    pub fn lch_to_monomial(&self, values: &mut [F::Elem], width: usize) -> Result<(), PolyError> {
        self.checked(Direction::Inverse, values, width, Stages::Basis)
    }

    fn checked(
        &self,
        direction: Direction,
        values: &mut [F::Elem],
        width: usize,
        stages: Stages<F::Elem>,
    ) -> Result<(), PolyError> {
        count_rows(
            self.size(),
            values.len(),
            width,
            stages.coset().map_or(0, |coset| coset.block),
        )?;
        self.field.check(values)?;
        self.network(direction, values, width, stages).run(values);
        Ok(())
    }

    /// The run that gives every row of `values`.
    fn network(
        &self,
        direction: Direction,
        values: &[F::Elem],
        width: usize,
        stages: Stages<F::Elem>,
    ) -> Network<'_, F> {
        let wanted = values.len() / width;
        let layers = &self.layers[..wanted.ilog2() as usize];
        Network { field: &self.field, layers, direction, width, stages, wanted }
    }
}

impl<F: Field> fmt::Debug for AdditiveFft<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AdditiveFft")
            .field("field", &self.field)
            .field("size", &self.size())
            .finish()
    }
}
