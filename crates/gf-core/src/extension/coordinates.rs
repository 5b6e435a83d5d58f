//! What all fields do alike whose elements are arrays of coordinates in a base field.
//!
//! A slice of such elements is also a longer slice of the base field. Sums, products by constants
//! of the base field, and transforms whose roots lie there all run on that, in the base's kernels.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::products::{Multiplier, Products};
use crate::{AdditivePass, Field, FieldError, Hints, NttPass, slices};

/// An extension of degree d ≤ `N`. The coordinates from d on are zero.
pub(super) trait Coordinates<F: Field, const N: usize>: Field<Elem = [F::Elem; N]> {
    fn base_field(&self) -> &F;

    /// d.
    fn dimension(&self) -> usize;

    /// The w for which the modulus is xᴺ − w, if there is one.
    fn binomial(&self) -> Option<F::Elem>;

    /// Products of whole slices, where the base field has no kernel for the modulus.
    fn other_products(&self, y: &mut [[F::Elem; N]], products: Products<'_, [F::Elem; N]>) {
        products.run(y, |a, b| self.add(a, b), |a, b| self.mul(a, b));
    }

    #[inline]
    fn lifted(&self, a: F::Elem) -> [F::Elem; N] {
        core::array::from_fn(|i| if i == 0 { a } else { self.base_field().zero() })
    }

    /// `a` as an element of the base field, if it is one.
    #[inline]
    fn in_base(&self, a: [F::Elem; N]) -> Option<F::Elem> {
        a[1..].iter().all(|&c| self.base_field().is_zero(c)).then(|| a[0])
    }

    #[inline]
    fn zip_with(
        &self,
        mut a: [F::Elem; N],
        b: [F::Elem; N],
        op: impl Fn(&F, F::Elem, F::Elem) -> F::Elem,
    ) -> [F::Elem; N] {
        for i in 0..self.dimension().min(N) {
            a[i] = op(self.base_field(), a[i], b[i]);
        }
        a
    }

    fn coordinates_of(&self, value: &BigUint) -> Result<[F::Elem; N], FieldError> {
        let q = self.base_field().order();
        let (mut element, mut rest) = (self.zero(), value.clone());
        for coefficient in &mut element[..self.dimension()] {
            *coefficient = self.base_field().element_from_biguint(&(&rest % &q))?;
            rest /= &q;
        }
        if rest != BigUint::ZERO {
            return Err(FieldError::OutOfRange { value: value.clone(), order: self.order() });
        }
        Ok(element)
    }

    #[inline(never)]
    fn multiply(&self, y: &mut [[F::Elem; N]], products: Products<'_, [F::Elem; N]>) {
        products.check_len(y.len());
        let base = self.base_field();
        if let Multiplier::Constant(c) = products.right
            && let Some(c) = self.in_base(c)
        {
            let y = y.as_flattened_mut();
            return match products.left {
                Some(x) if products.adds => base.axpy(y, c, x.as_flattened()),
                Some(x) => base.scale_into(y, c, x.as_flattened()),
                None => base.scale(y, c),
            };
        }
        match self.binomial() {
            Some(w) if self.has_vector_kernels() => base.binomial_products(w, y, products),
            _ => self.other_products(y, products),
        }
    }

    fn sum_of_products(&self, a: &[[F::Elem; N]], b: &[[F::Elem; N]]) -> [F::Elem; N] {
        const BATCH: usize = 32;
        if !self.has_vector_kernels() {
            return slices::dot(self, a, b);
        }
        assert_eq!(a.len(), b.len(), "slice lengths differ");
        let mut sums = [self.zero(); BATCH];
        for (a, b) in a.chunks(BATCH).zip(b.chunks(BATCH)) {
            self.mul_add_slice(&mut sums[..a.len()], a, b);
        }
        sums.iter().take(a.len()).fold(self.zero(), |total, &sum| self.add(total, sum))
    }

    /// Σ cᵢ·rowᵢ is Σₖ xᵏ·(Σᵢ cᵢₖ·rowᵢ), and each inner sum has its coefficients in the base field.
    fn combine_by_coordinates(
        &self,
        y: &mut [[F::Elem; N]],
        coefficients: &[[F::Elem; N]],
        rows: &[[F::Elem; N]],
        stride: usize,
    ) {
        let base = self.base_field();
        // The powers of x cost about as much as that many rows.
        if !base.has_vector_kernels() || coefficients.len() < 2 * self.dimension() {
            return slices::combine_rows(self, y, coefficients, rows, stride);
        }
        let (mut sum, mut column) = (Vec::new(), Vec::new());
        for k in 0..self.dimension() {
            column.clear();
            column.extend(coefficients.iter().map(|c| c[k]));
            if k == 0 {
                base.combine_rows(y.as_flattened_mut(), &column, rows.as_flattened(), N * stride);
            } else if column.iter().any(|&c| !base.is_zero(c)) {
                sum.clear();
                sum.resize(y.len(), self.zero());
                base.combine_rows(sum.as_flattened_mut(), &column, rows.as_flattened(), N * stride);
                let mut power = self.zero();
                power[k] = base.one();
                self.axpy(y, power, &sum);
            }
        }
    }

    fn base_tables(&self, twiddles: &[[F::Elem; N]]) -> Hints {
        let twiddles: Option<Vec<_>> = twiddles.iter().map(|&w| self.in_base(w)).collect();
        twiddles
            .map_or_else(Hints::none, |twiddles| Hints::in_other_field(self.base_field(), twiddles))
    }

    /// The same transform in the base field, on rows that are `N` times as wide.
    #[inline]
    fn base_pass<'a>(&self, pass: NttPass<'a, [F::Elem; N]>) -> Option<NttPass<'a, F::Elem>> {
        let (_, pass) = pass.in_other_field::<F>()?;
        Some(NttPass { width: N * pass.width, ..pass })
    }

    /// An additive pass runs in the base field too, if all its twiddles lie there.
    fn additive_pass(&self, values: &mut [[F::Elem; N]], pass: AdditivePass<'_, [F::Elem; N]>) {
        if pass.twiddles.iter().any(|&twiddle| self.in_base(twiddle).is_none()) {
            return pass.run_with_slice_kernels(self, values);
        }
        let twiddles = &mut [self.base_field().zero(); 7][..pass.twiddles.len()];
        twiddles.iter_mut().zip(pass.twiddles).for_each(|(to, from)| *to = from[0]);
        let pass = AdditivePass { direction: pass.direction, twiddles };
        self.base_field().additive_butterflies(values.as_flattened_mut(), pass);
    }
}

/// Turns a position among coordinates into that of their element.
pub(super) fn of_element<const N: usize>(error: FieldError) -> FieldError {
    match error {
        FieldError::NotAnElement { position } => {
            FieldError::NotAnElement { position: position / N }
        }
        other => other,
    }
}

/// Implements all of `Field` but single products, inverses and roots, for a type that has
/// [`Coordinates`] with the parameters `F` and `N`.
macro_rules! coordinate_methods {
    () => {
        type Elem = [F::Elem; N];
        const KIND: $crate::FieldKind = match F::KIND {
            $crate::FieldKind::Binary => $crate::FieldKind::Binary,
            _ => $crate::FieldKind::Extension,
        };

        fn characteristic(&self) -> $crate::BigUint {
            self.base_field().characteristic()
        }

        #[inline]
        fn characteristic_u64(&self) -> Option<u64> {
            self.base_field().characteristic_u64()
        }

        #[inline]
        fn degree(&self) -> u32 {
            self.base_field().degree() * self.dimension() as u32
        }

        #[inline]
        fn coordinate_count(&self) -> u32 {
            self.base_field().coordinate_count() * self.dimension() as u32
        }

        #[inline]
        fn zero(&self) -> Self::Elem {
            [self.base_field().zero(); N]
        }

        #[inline]
        fn one(&self) -> Self::Elem {
            self.lifted(self.base_field().one())
        }

        #[inline]
        fn add(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem {
            self.zip_with(a, b, F::add)
        }

        #[inline]
        fn sub(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem {
            self.zip_with(a, b, F::sub)
        }

        fn contains(&self, a: Self::Elem) -> bool {
            let (base, (used, unused)) = (self.base_field(), a.split_at(self.dimension()));
            used.iter().all(|&c| base.contains(c)) && unused.iter().all(|&c| base.is_zero(c))
        }

        fn element(&self, value: u64) -> Result<Self::Elem, FieldError> {
            match self.base_field().element(value) {
                Ok(constant) => Ok(self.lifted(constant)),
                Err(_) => self.coordinates_of(&value.into()),
            }
        }

        fn element_from_biguint(&self, value: &$crate::BigUint) -> Result<Self::Elem, FieldError> {
            self.coordinates_of(value)
        }

        fn to_biguint(&self, a: Self::Elem) -> $crate::BigUint {
            let (base, q) = (self.base_field(), self.base_field().order());
            a.iter().rfold($crate::BigUint::ZERO, |value, &c| value * &q + base.to_biguint(c))
        }

        fn conventional_root_of_unity(&self, order: u64) -> Result<Self::Elem, FieldError> {
            $crate::group::cofactor(self, order)?;
            let root = self.base_field().conventional_root_of_unity(order);
            root.map(|root| self.lifted(root)).map_err(|_| FieldError::NoConventionalRoot { order })
        }

        #[inline]
        fn has_vector_kernels(&self) -> bool {
            let has_products = matches!(F::KIND, $crate::FieldKind::WordPrime);
            has_products && self.binomial().is_some() && self.base_field().has_vector_kernels()
        }

        fn check(&self, values: &[Self::Elem]) -> Result<(), FieldError> {
            if self.dimension() < N {
                return $crate::slices::check(self, values);
            }
            self.base_field()
                .check(values.as_flattened())
                .map_err(super::coordinates::of_element::<N>)
        }

        fn add_slice(&self, y: &mut [Self::Elem], x: &[Self::Elem]) {
            self.base_field().add_slice(y.as_flattened_mut(), x.as_flattened());
        }

        fn sub_slice(&self, y: &mut [Self::Elem], x: &[Self::Elem]) {
            self.base_field().sub_slice(y.as_flattened_mut(), x.as_flattened());
        }

        fn mul_slice(&self, y: &mut [Self::Elem], x: &[Self::Elem]) {
            self.multiply(y, Products { left: None, right: Multiplier::Slice(x), adds: false });
        }

        fn mul_add_slice(&self, y: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem]) {
            self.multiply(y, Products { left: Some(a), right: Multiplier::Slice(b), adds: true });
        }

        fn scale(&self, y: &mut [Self::Elem], c: Self::Elem) {
            self.multiply(y, Products { left: None, right: Multiplier::Constant(c), adds: false });
        }

        fn scale_into(&self, y: &mut [Self::Elem], c: Self::Elem, x: &[Self::Elem]) {
            self.multiply(
                y,
                Products { left: Some(x), right: Multiplier::Constant(c), adds: false },
            );
        }

        fn axpy(&self, y: &mut [Self::Elem], c: Self::Elem, x: &[Self::Elem]) {
            self.multiply(
                y,
                Products { left: Some(x), right: Multiplier::Constant(c), adds: true },
            );
        }

        fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
            self.sum_of_products(a, b)
        }

        fn combine_rows(
            &self,
            y: &mut [Self::Elem],
            coefficients: &[Self::Elem],
            rows: &[Self::Elem],
            stride: usize,
        ) {
            self.combine_by_coordinates(y, coefficients, rows, stride);
        }

        fn twiddle_hints(&self, twiddles: &[Self::Elem]) -> $crate::Hints {
            self.base_tables(twiddles)
        }

        fn ntt_butterflies(
            &self,
            values: &mut [Self::Elem],
            pass: $crate::NttPass<'_, Self::Elem>,
        ) {
            match self.base_pass(pass) {
                Some(pass) => self.base_field().ntt_butterflies(values.as_flattened_mut(), pass),
                None => pass.run(self, values),
            }
        }

        fn additive_butterflies(
            &self,
            values: &mut [Self::Elem],
            pass: $crate::AdditivePass<'_, Self::Elem>,
        ) {
            self.additive_pass(values, pass);
        }
    };
}
pub(super) use coordinate_methods;
