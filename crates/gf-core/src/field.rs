//! The [`Field`] trait.

use alloc::vec::Vec;
use core::fmt::Debug;

use num_bigint::BigUint;

use crate::extension::{Products, products};
use crate::lanes::{self, CosetValues, Row};
use crate::{
    AdditivePass, FieldError, FieldKind, Hints, NttPass, PrimeField256, group, integers, slices,
};

/// A finite field. The field is a value that does the arithmetic: `field.mul(a, b)`.
///
/// An implementation supplies the operations on single elements, and everything else has a default.
/// The *slice kernels*, such as [`axpy`](Field::axpy), apply one operation to whole slices. The
/// fields of this crate replace their defaults with vector code.
///
/// # Elements as integers
/// The elements are numbered 0 to q − 1. In GF(p) the number is the residue. In GF(pᵐ) an element
/// is a polynomial, and the base-p digits of its number are the coefficients, lowest first: in
/// GF(2⁸), the number 0b101 is x² + 1. The built-in fields whose elements are integers store
/// exactly that number.
///
/// # Panics
/// A method that returns a `Result` refuses a value that is no element, such as 31 in GF(31). The
/// others do not check: they may panic or return nonsense on it, but stay memory-safe. Pass outside
/// data through [`element`](Field::element) or [`check`](Field::check) first.
///
/// A slice kernel panics if the lengths of its arguments disagree.
#[doc(alias("GaloisField", "FiniteField", "GF"))]
pub trait Field: Clone + Debug + Send + Sync + 'static {
    /// An element. Equal elements have equal representations.
    type Elem: Copy + Eq + Debug + Send + Sync + 'static;

    /// Lets generic code leave out the algorithms that this type cannot use. Not part of the API.
    #[doc(hidden)]
    const KIND: FieldKind = FieldKind::Unknown;

    /// The characteristic p.
    fn characteristic(&self) -> BigUint;

    /// The degree m over the prime field; the field has pᵐ elements.
    fn degree(&self) -> u32;

    /// The additive identity.
    fn zero(&self) -> Self::Elem;

    /// The multiplicative identity.
    fn one(&self) -> Self::Elem;

    /// a + b.
    fn add(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;

    /// a − b.
    fn sub(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;

    /// a · b.
    fn mul(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;

    /// 1 / a, or `None` for zero.
    #[doc(alias("inverse", "invert"))]
    fn inv(&self, a: Self::Elem) -> Option<Self::Elem>;

    /// Whether `a` represents an element of this field.
    fn contains(&self, a: Self::Elem) -> bool;

    /// The element numbered `value`.
    ///
    /// # Errors
    /// [`FieldError::OutOfRange`] unless `value` is below the order.
    fn element_from_biguint(&self, value: &BigUint) -> Result<Self::Elem, FieldError>;

    /// The number of `a`.
    fn to_biguint(&self, a: Self::Elem) -> BigUint;

    /// The number of elements, q.
    fn order(&self) -> BigUint {
        self.characteristic().pow(self.degree())
    }

    /// The order, if it fits a word.
    fn order_u64(&self) -> Option<u64> {
        self.characteristic_u64()?.checked_pow(self.degree())
    }

    /// The characteristic, if it fits a word.
    fn characteristic_u64(&self) -> Option<u64> {
        self.characteristic().try_into().ok()
    }

    /// The element numbered `value`.
    ///
    /// # Errors
    /// [`FieldError::OutOfRange`] unless `value` is below the order.
    fn element(&self, value: u64) -> Result<Self::Elem, FieldError> {
        self.element_from_biguint(&value.into())
    }

    /// The number of `a`, if it fits a word.
    fn to_u64(&self, a: Self::Elem) -> Option<u64> {
        self.to_biguint(a).try_into().ok()
    }

    /// The element whose number is `bytes`, least significant first.
    ///
    /// # Errors
    /// [`FieldError::OutOfRange`] unless the number is below the order.
    fn element_from_le_bytes(&self, bytes: &[u8]) -> Result<Self::Elem, FieldError> {
        self.element_from_biguint(&BigUint::from_bytes_le(bytes))
    }

    /// The number of `a`, least significant byte first, as long as the largest element needs.
    fn to_le_bytes(&self, a: Self::Elem) -> Vec<u8> {
        let mut bytes = self.to_biguint(a).to_bytes_le();
        bytes.resize((self.order() - 1u32).bits().div_ceil(8) as usize, 0);
        bytes
    }

    /// Checks that all of `values` are elements.
    ///
    /// # Errors
    /// [`FieldError::NotAnElement`] with the first position that is not.
    fn check(&self, values: &[Self::Elem]) -> Result<(), FieldError> {
        slices::check(self, values)
    }

    /// The sum of `n` ones. Unlike [`element`](Field::element), this reduces modulo p.
    #[doc(alias = "from_u64")]
    fn integer(&self, n: u64) -> Self::Elem {
        let residue = self.characteristic_u64().map_or(n, |p| n % p);
        self.element(residue).expect("a residue is below the order")
    }

    /// A nearly uniform element, made from random words.
    fn random(&self, mut next_word: impl FnMut() -> u64) -> Self::Elem {
        group::random(self, &mut next_word)
    }

    /// Whether `a` is zero.
    #[inline]
    fn is_zero(&self, a: Self::Elem) -> bool {
        a == self.zero()
    }

    /// −a.
    #[inline]
    fn neg(&self, a: Self::Elem) -> Self::Elem {
        self.sub(self.zero(), a)
    }

    /// a / b, or `None` if b is zero.
    #[inline]
    fn div(&self, a: Self::Elem, b: Self::Elem) -> Option<Self::Elem> {
        Some(self.mul(a, self.inv(b)?))
    }

    /// aᵉ, with 0⁰ = 1.
    #[doc(alias = "exp")]
    fn pow(&self, a: Self::Elem, exponent: u64) -> Self::Elem {
        let bits = u64::from(u64::BITS - exponent.leading_zeros());
        group::power(self, a, bits, |bit| exponent >> bit & 1 == 1)
    }

    /// aᵉ for an exponent of any size.
    fn pow_biguint(&self, a: Self::Elem, exponent: &BigUint) -> Self::Elem {
        group::power(self, a, exponent.bits(), |bit| exponent.bit(bit))
    }

    /// The first `count` powers 1, a, a², ….
    ///
    /// # Panics
    /// If they do not fit in memory.
    fn powers(&self, a: Self::Elem, count: usize) -> Vec<Self::Elem> {
        slices::powers(self, a, count)
    }

    /// The largest s for which 2ˢ divides q − 1. The field then has a root of unity of order 2ˢ,
    /// and so a radix-2 transform of up to 2ˢ points.
    #[doc(alias = "TWO_ADICITY")]
    fn two_adicity(&self) -> u32 {
        if const { !Self::KIND.may_use_ntt() } {
            return 0;
        }
        match self.order_u64() {
            Some(order) => (order - 1).trailing_zeros(),
            None => (self.order() - 1u32).trailing_zeros().unwrap_or(0) as u32,
        }
    }

    /// An element of multiplicative order exactly `order`. The choice never changes, and the root
    /// of order 2ˢ is the square of the root of order 2ˢ⁺¹.
    ///
    /// Other libraries may choose another root, and so may another type for a field that contains
    /// this one. A transform on one root and its inverse on another permute the values, with no
    /// error. Use [`conventional_root_of_unity`](Field::conventional_root_of_unity) to agree.
    ///
    /// # Errors
    /// [`FieldError::NoRootOfUnity`] unless `order` divides q − 1.
    #[doc(alias = "primitive_root_of_unity")]
    fn root_of_unity(&self, order: u64) -> Result<Self::Elem, FieldError> {
        group::root_of_unity(self, order)
    }

    /// The root of unity that Plonky3 and arkworks use: g^((p − 1) / `order`), where g is the least
    /// primitive root modulo p. An adapter takes the g that its type declares. Every extension has
    /// the same roots as its prime field.
    ///
    /// ```
    /// use gf_core::{BabyBear, BabyBear4, Field};
    ///
    /// assert_eq!(BabyBear.root_of_unity(8), Ok(420_899_707));
    /// assert_eq!(BabyBear.conventional_root_of_unity(8), Ok(1_592_366_214));
    /// assert_eq!(BabyBear4.conventional_root_of_unity(8), Ok([1_592_366_214, 0, 0, 0]));
    /// ```
    ///
    /// # Errors
    /// [`FieldError::NoRootOfUnity`] unless `order` divides q − 1. Otherwise
    /// [`FieldError::NoConventionalRoot`] unless it divides p − 1, or if g is unknown: finding it
    /// takes the factors of p − 1, which are sought only up to 64 bits.
    #[doc(alias("two_adic_generator", "get_root_of_unity"))]
    fn conventional_root_of_unity(&self, order: u64) -> Result<Self::Elem, FieldError> {
        group::conventional_root(self, order)
    }

    /// An element whose first `count` powers 1, a, a², … are nonzero and distinct. The choice never
    /// changes. In a field of more than 2⁶⁴ elements the search costs O(`count`).
    ///
    /// # Errors
    /// [`FieldError::TooFewElements`] if `count` exceeds q − 1.
    fn element_of_order_at_least(&self, count: u64) -> Result<Self::Elem, FieldError> {
        group::element_of_order_at_least(self, count)
    }

    /// Whether the slice kernels, such as [`axpy`](Field::axpy), work on many elements at once.
    ///
    /// If so, a kernel is far cheaper than a loop of single operations, and algorithms arrange
    /// their work in long slices. The answer affects speed alone. It describes the field, and is
    /// the same on every CPU.
    #[inline]
    fn has_vector_kernels(&self) -> bool {
        false
    }

    /// y += x.
    fn add_slice(&self, y: &mut [Self::Elem], x: &[Self::Elem]) {
        slices::update(y, x, |y, x| self.add(y, x));
    }

    /// y −= x.
    fn sub_slice(&self, y: &mut [Self::Elem], x: &[Self::Elem]) {
        slices::update(y, x, |y, x| self.sub(y, x));
    }

    /// yᵢ ·= xᵢ.
    fn mul_slice(&self, y: &mut [Self::Elem], x: &[Self::Elem]) {
        slices::update(y, x, |y, x| self.mul(y, x));
    }

    /// yᵢ += aᵢ · bᵢ.
    fn mul_add_slice(&self, y: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem]) {
        slices::mul_add(self, y, a, b);
    }

    /// yᵢ += c.
    fn add_scalar(&self, y: &mut [Self::Elem], c: Self::Elem) {
        y.iter_mut().for_each(|y| *y = self.add(*y, c));
    }

    /// y ·= c.
    fn scale(&self, y: &mut [Self::Elem], c: Self::Elem) {
        y.iter_mut().for_each(|y| *y = self.mul(*y, c));
    }

    /// y = c · x.
    #[doc(alias = "gf_vect_mul")]
    fn scale_into(&self, y: &mut [Self::Elem], c: Self::Elem, x: &[Self::Elem]) {
        slices::update(y, x, |_, x| self.mul(c, x));
    }

    /// y += c · x.
    #[doc(alias("mul_slice_xor", "mul_slice_add", "addmul", "gf_vect_mad"))]
    fn axpy(&self, y: &mut [Self::Elem], c: Self::Elem, x: &[Self::Elem]) {
        slices::update(y, x, |y, x| self.add(y, self.mul(c, x)));
    }

    /// Σ aᵢ · bᵢ.
    #[doc(alias("inner_product", "dot_product"))]
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        slices::dot(self, a, b)
    }

    /// y += Σ cᵢ · rowᵢ, where rowᵢ is `rows[i * stride..][..y.len()]`.
    ///
    /// This is a vector times a matrix whose rows start `stride` elements apart. The rows may
    /// overlap. With stride 1, each is the one before moved by a place, so the result is a slice of
    /// a polynomial product.
    fn combine_rows(
        &self,
        y: &mut [Self::Elem],
        coefficients: &[Self::Elem],
        rows: &[Self::Elem],
        stride: usize,
    ) {
        slices::combine_rows(self, y, coefficients, rows, stride);
    }

    /// rowᵢ += cᵢ · x, where rowᵢ is `rows[i * stride..][..x.len()]`: a rank-one update.
    ///
    /// With stride 1 the rows overlap, and this adds the polynomial product c · x.
    fn update_rows(
        &self,
        rows: &mut [Self::Elem],
        stride: usize,
        coefficients: &[Self::Elem],
        x: &[Self::Elem],
    ) {
        for (i, &c) in coefficients.iter().enumerate() {
            self.axpy(&mut rows[i * stride..][..x.len()], c, x);
        }
    }

    /// A matrix times a list of rows: outputⱼ = Σᵢ `matrix[j * inputs.len() + i]` · inputᵢ. All
    /// rows have one length. This is how parity shards are made from data shards.
    #[doc(alias("ec_encode_data", "gf_vect_dot_prod"))]
    fn mul_rows(
        &self,
        outputs: &mut [&mut [Self::Elem]],
        matrix: &[Self::Elem],
        inputs: &[&[Self::Elem]],
    ) {
        slices::mul_rows(self, outputs, matrix, inputs);
    }

    /// Inverts every value, by Montgomery's trick. That takes one inversion in all, and three
    /// products for each value.
    ///
    /// # Errors
    /// [`FieldError::NotAnElement`] or [`FieldError::ZeroInverse`], with the first such position.
    /// `values` is then unchanged.
    #[doc(alias("batch_invert", "batch_inversion", "batch_multiplicative_inverse"))]
    fn invert_slice(&self, values: &mut [Self::Elem]) -> Result<(), FieldError> {
        self.check(values)?;
        slices::invert(self, values)
    }

    /// outputⱼ = Σᵢ `matrix[i * stride + j]` · inputᵢ. Not part of the API.
    #[doc(hidden)]
    fn mul_lanes(
        &self,
        outputs: &mut [Row<Self::Elem>],
        matrix: &[Self::Elem],
        stride: usize,
        inputs: &[Row<Self::Elem>],
    ) {
        lanes::multiply(self, outputs, matrix, stride, inputs);
    }

    /// Adds the inverse additive FFT of `values` to `sums`. These and `scratch` have a row for each
    /// point. Not part of the API.
    #[doc(hidden)]
    fn add_interpolants(
        &self,
        sums: &mut [Row<Self::Elem>],
        values: CosetValues<'_, Self::Elem>,
        scratch: &mut [Row<Self::Elem>],
    ) {
        lanes::add_interpolants(self, sums, values, scratch);
    }

    /// In a field of 256 elements, replaces each value by the entry of `images` at its number. The
    /// image of a sum must be the sum of the images. Not part of the API.
    #[doc(hidden)]
    fn map_linearly(&self, values: &mut [Self::Elem], images: &[Self::Elem; 256]) {
        let number = |a| self.to_u64(a).expect("the field is small") as usize;
        values.iter_mut().for_each(|a| *a = images[number(*a)]);
    }

    /// The degree over the innermost field, if elements are arrays of coordinates. Not part of the
    /// API.
    #[doc(hidden)]
    fn coordinate_count(&self) -> u32 {
        1
    }

    /// [`dot`](Field::dot) for arrays that are too short for vectors. Not part of the API.
    #[doc(hidden)]
    #[inline]
    fn short_dot<const N: usize>(&self, a: [Self::Elem; N], b: [Self::Elem; N]) -> Self::Elem {
        slices::dot(self, &a, &b)
    }

    /// Products in the extension of this field by a root of xᴺ − w. Not part of the API.
    #[doc(hidden)]
    fn binomial_products<const N: usize>(
        &self,
        w: Self::Elem,
        y: &mut [[Self::Elem; N]],
        wanted: Products<'_, [Self::Elem; N]>,
    ) {
        let add = |a: [_; N], b: [_; N]| core::array::from_fn(|i| self.add(a[i], b[i]));
        wanted.run(y, add, |a, b| products::mul(self, w, a, b));
    }

    /// The same field in a type whose kernels are faster on this CPU, if there is one. Not part of
    /// the API.
    #[doc(hidden)]
    fn stand_in(&self) -> Option<PrimeField256> {
        None
    }

    /// [`element`](Field::element) for a number that is known to be below the order. Not part of the
    /// API.
    #[doc(hidden)]
    #[inline]
    fn known_element(&self, value: u64) -> Self::Elem {
        self.element(value).expect("the number is below the order")
    }

    /// The numbers of `values`, in a field of up to 256 bits. Not part of the API.
    #[doc(hidden)]
    fn to_words(&self, values: &[Self::Elem]) -> Vec<[u64; 4]> {
        let words = |&a| integers::to_words(&self.to_biguint(a)).expect("the field has 256 bits");
        values.iter().map(words).collect()
    }

    /// Undoes `to_words`. Not part of the API.
    #[doc(hidden)]
    fn set_from_words(&self, values: &mut [Self::Elem], words: &[[u64; 4]]) {
        for (value, &words) in values.iter_mut().zip(words) {
            let element = self.element_from_biguint(&integers::from_words(words));
            *value = element.expect("the number is below the order");
        }
    }

    /// Whatever `ntt_butterflies` wants precomputed beside each twiddle. Not part of the API.
    #[doc(hidden)]
    fn twiddle_hints(&self, _twiddles: &[Self::Elem]) -> Hints {
        Hints::none()
    }

    /// The butterflies of `polyarith::Ntt`. Not part of the API.
    #[doc(hidden)]
    fn ntt_butterflies(&self, values: &mut [Self::Elem], pass: NttPass<'_, Self::Elem>) {
        pass.run(self, values);
    }

    /// [`check`](Field::check), then `ntt_butterflies`. A field may do both in one pass over the
    /// memory, and so change some values before it refuses. Not part of the API.
    #[doc(hidden)]
    fn checked_ntt_butterflies(
        &self,
        values: &mut [Self::Elem],
        pass: NttPass<'_, Self::Elem>,
    ) -> Result<(), FieldError> {
        self.check(values)?;
        self.ntt_butterflies(values, pass);
        Ok(())
    }

    /// A single product's transforms can stop at blocks of this many elements, their *leaves*. They
    /// do so by taking a polynomial as rows of this width. Not part of the API.
    #[doc(hidden)]
    fn leaf_len(&self) -> usize {
        1
    }

    /// a *= b, where both are the first leaves from a forward `pass` on block 0. Its width is 1, or else
    /// it is `leaf_len` and the leaves come in fours. Not part of the API.
    #[doc(hidden)]
    fn mul_leaves(&self, a: &mut [Self::Elem], b: &[Self::Elem], _pass: NttPass<'_, Self::Elem>) {
        self.mul_slice(a, b);
    }

    /// The butterflies of `polyarith::AdditiveFft`. Not part of the API.
    #[doc(hidden)]
    fn additive_butterflies(&self, values: &mut [Self::Elem], pass: AdditivePass<'_, Self::Elem>) {
        pass.run_with_slice_kernels(self, values);
    }
}
