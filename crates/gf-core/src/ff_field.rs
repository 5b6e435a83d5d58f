//! Adapters from the prime fields of the `ff` crate.

use core::fmt;
use core::marker::PhantomData;

use num_bigint::BigUint;

use crate::{Field, FieldError, group};

macro_rules! adapter {
    ($(#[$doc:meta])* $name:ident, $ff:ident) => {
        $(#[$doc])*
        ///
        /// Roots of unity are powers of `T::MULTIPLICATIVE_GENERATOR`, so those of 2-power order
        /// agree with `T::ROOT_OF_UNITY`. `T::Repr` must be the integer's bytes, in either order.
        #[derive(Clone, Copy, Default, PartialEq, Eq)]
        pub struct $name<T>(PhantomData<T>);

        impl<T: $ff::PrimeField> $name<T> {
            /// The field whose elements are `T`.
            pub const fn new() -> Self {
                Self(PhantomData)
            }

            /// Converts between little-endian bytes and the order of `T::Repr`, which `ff` leaves open.
            fn reorder(repr: &mut T::Repr) {
                if T::ONE.to_repr().as_ref()[0] != 1 {
                    repr.as_mut().reverse();
                }
            }
        }

        impl<T> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}<{}>", stringify!($name), core::any::type_name::<T>())
            }
        }

        impl<T: $ff::PrimeField> Field for $name<T> {
            type Elem = T;

            fn characteristic(&self) -> BigUint {
                self.to_biguint(-T::ONE) + 1u32
            }

            fn characteristic_u64(&self) -> Option<u64> {
                (T::NUM_BITS <= u64::BITS).then(|| self.characteristic().try_into().ok())?
            }

            fn degree(&self) -> u32 {
                1
            }

            #[inline]
            fn zero(&self) -> T {
                T::ZERO
            }

            #[inline]
            fn one(&self) -> T {
                T::ONE
            }

            #[inline]
            fn add(&self, a: T, b: T) -> T {
                a + b
            }

            #[inline]
            fn sub(&self, a: T, b: T) -> T {
                a - b
            }

            #[inline]
            fn mul(&self, a: T, b: T) -> T {
                a * b
            }

            fn inv(&self, a: T) -> Option<T> {
                a.invert().into()
            }

            #[inline]
            fn contains(&self, _: T) -> bool {
                true
            }

            fn integer(&self, n: u64) -> T {
                T::from(n)
            }

            fn element_from_biguint(&self, value: &BigUint) -> Result<T, FieldError> {
                let bytes = value.to_bytes_le();
                let mut repr = T::Repr::default();
                let mut element = || {
                    repr.as_mut().get_mut(..bytes.len())?.copy_from_slice(&bytes);
                    Self::reorder(&mut repr);
                    Option::<T>::from(T::from_repr(repr))
                };
                element().ok_or_else(|| FieldError::OutOfRange { value: value.clone(), order: self.order() })
            }

            fn to_biguint(&self, a: T) -> BigUint {
                let mut repr = a.to_repr();
                Self::reorder(&mut repr);
                BigUint::from_bytes_le(repr.as_ref())
            }

            fn two_adicity(&self) -> u32 {
                T::S
            }

            fn root_of_unity(&self, order: u64) -> Result<T, FieldError> {
                if order.is_power_of_two() && order.ilog2() <= T::S {
                    return Ok((order.ilog2()..T::S).fold(T::ROOT_OF_UNITY, |root, _| root.square()));
                }
                Ok(self.pow_biguint(T::MULTIPLICATIVE_GENERATOR, &group::cofactor(self, order)?))
            }

            fn element_of_order_at_least(&self, count: u64) -> Result<T, FieldError> {
                match self.order_u64() {
                    Some(order) if count >= order => Err(FieldError::TooFewElements { needed: count }),
                    _ => Ok(T::MULTIPLICATIVE_GENERATOR),
                }
            }
        }
    };
}

#[cfg(feature = "ff")]
adapter! {
    /// Any `PrimeField` of `ff` 0.14 as a [`Field`].
    ///
    /// ```
    /// use bls12_381::Scalar;
    /// use gf_core::{FfField, Field};
    ///
    /// let field = FfField::<Scalar>::new();
    /// let root = field.root_of_unity(8192)?;
    /// assert_eq!(field.pow(root, 4096), -Scalar::one());
    /// # Ok::<(), gf_core::FieldError>(())
    /// ```
    FfField, ff
}

#[cfg(feature = "ff013")]
adapter! {
    /// Any `PrimeField` of `ff` 0.13, such as those of `blstrs` and `halo2curves`, as a [`Field`].
    Ff013Field, ff013
}
