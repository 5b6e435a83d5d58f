//! Macros for the boilerplate of the built-in fields.

/// Implements the constants and conversions of a field whose elements are their own numbers.
/// The field must override `order_u64`.
macro_rules! integer_elements {
    ($elem:ty, $kind:ident) => {
        type Elem = $elem;
        const KIND: $crate::FieldKind = $crate::FieldKind::$kind;

        #[inline]
        fn zero(&self) -> $elem {
            0
        }

        #[inline]
        fn one(&self) -> $elem {
            1
        }

        #[inline]
        fn order(&self) -> $crate::BigUint {
            self.order_u64().expect("the order fits a word").into()
        }

        #[inline]
        fn characteristic(&self) -> $crate::BigUint {
            self.characteristic_u64().expect("the order fits a word").into()
        }

        #[inline]
        fn contains(&self, a: $elem) -> bool {
            self.order_u64().is_some_and(|order| a <= (order - 1) as $elem)
        }

        #[inline]
        fn element(&self, value: u64) -> Result<$elem, $crate::FieldError> {
            <$elem>::try_from(value).ok().filter(|&a| self.contains(a)).ok_or_else(|| {
                $crate::FieldError::OutOfRange { value: value.into(), order: self.order() }
            })
        }

        #[inline]
        fn known_element(&self, value: u64) -> $elem {
            value as $elem
        }

        #[inline]
        fn element_from_biguint(
            &self,
            value: &$crate::BigUint,
        ) -> Result<$elem, $crate::FieldError> {
            match u64::try_from(value) {
                Ok(value) => self.element(value),
                Err(_) => Err($crate::FieldError::OutOfRange {
                    value: value.clone(),
                    order: self.order(),
                }),
            }
        }

        #[inline]
        fn to_u64(&self, a: $elem) -> Option<u64> {
            Some(a.into())
        }

        #[inline]
        fn to_biguint(&self, a: $elem) -> $crate::BigUint {
            a.into()
        }
    };
}
pub(crate) use integer_elements;

/// Implements methods of `Field` by calling the same methods of `$target`.
macro_rules! forward {
    ($target:expr => $(fn $method:ident($($arg:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(#[inline]
        fn $method(&self, $($arg: $type),*) $(-> $result)? {
            $crate::Field::$method($target, $($arg),*)
        })*
    };
}
pub(crate) use forward;

/// Defines a zero-sized field on top of a run-time one of the type `$inner`.
///
/// `scalar` and `kernels` are references to that field. `scalar` should be a constant, so that
/// single operations fold; `kernels` may look up the CPU.
macro_rules! fixed_field {
    ($(#[$doc:meta])* $name:ident: $inner:ty [$elem:ty], scalar: $scalar:expr, kernels: $kernels:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name;

        impl $crate::Field for $name {
            type Elem = $elem;
            const KIND: $crate::FieldKind = <$inner as $crate::Field>::KIND;

            $crate::fixed::forward! { $scalar =>
                fn characteristic() -> $crate::BigUint;
                fn characteristic_u64() -> Option<u64>;
                fn degree() -> u32;
                fn order() -> $crate::BigUint;
                fn order_u64() -> Option<u64>;
                fn coordinate_count() -> u32;
                fn has_vector_kernels() -> bool;
                fn zero() -> $elem;
                fn one() -> $elem;
                fn contains(a: $elem) -> bool;
                fn element(value: u64) -> Result<$elem, $crate::FieldError>;
                fn known_element(value: u64) -> $elem;
                fn element_from_biguint(value: &$crate::BigUint) -> Result<$elem, $crate::FieldError>;
                fn to_u64(a: $elem) -> Option<u64>;
                fn to_biguint(a: $elem) -> $crate::BigUint;
                fn add(a: $elem, b: $elem) -> $elem;
                fn sub(a: $elem, b: $elem) -> $elem;
                fn mul(a: $elem, b: $elem) -> $elem;
                fn inv(a: $elem) -> Option<$elem>;
                fn pow(a: $elem, exponent: u64) -> $elem;
                fn root_of_unity(order: u64) -> Result<$elem, $crate::FieldError>;
            }

            $crate::fixed::forward! { $kernels =>
                fn check(values: &[$elem]) -> Result<(), $crate::FieldError>;
                fn add_slice(y: &mut [$elem], x: &[$elem]);
                fn sub_slice(y: &mut [$elem], x: &[$elem]);
                fn mul_slice(y: &mut [$elem], x: &[$elem]);
                fn mul_add_slice(y: &mut [$elem], a: &[$elem], b: &[$elem]);
                fn add_scalar(y: &mut [$elem], c: $elem);
                fn scale(y: &mut [$elem], c: $elem);
                fn scale_into(y: &mut [$elem], c: $elem, x: &[$elem]);
                fn axpy(y: &mut [$elem], c: $elem, x: &[$elem]);
                fn dot(a: &[$elem], b: &[$elem]) -> $elem;
                fn combine_rows(y: &mut [$elem], coefficients: &[$elem], rows: &[$elem], stride: usize);
                fn update_rows(rows: &mut [$elem], stride: usize, coefficients: &[$elem], x: &[$elem]);
                fn mul_rows(outputs: &mut [&mut [$elem]], matrix: &[$elem], inputs: &[&[$elem]]);
                fn invert_slice(values: &mut [$elem]) -> Result<(), $crate::FieldError>;
                fn twiddle_hints(twiddles: &[$elem]) -> $crate::Hints;
                fn ntt_butterflies(values: &mut [$elem], pass: $crate::NttPass<'_, $elem>);
                fn checked_ntt_butterflies(values: &mut [$elem], pass: $crate::NttPass<'_, $elem>) -> Result<(), $crate::FieldError>;
                fn leaf_len() -> usize;
                fn mul_leaves(a: &mut [$elem], b: &[$elem], pass: $crate::NttPass<'_, $elem>);
                fn additive_butterflies(values: &mut [$elem], pass: $crate::AdditivePass<'_, $elem>);
            }

            #[inline]
            fn short_dot<const N: usize>(&self, a: [$elem; N], b: [$elem; N]) -> $elem {
                $crate::Field::short_dot($scalar, a, b)
            }

            #[inline]
            fn binomial_products<const N: usize>(
                &self,
                w: $elem,
                y: &mut [[$elem; N]],
                products: $crate::extension::Products<'_, [$elem; N]>,
            ) {
                $crate::Field::binomial_products($kernels, w, y, products);
            }
        }
    };
}
pub(crate) use fixed_field;
