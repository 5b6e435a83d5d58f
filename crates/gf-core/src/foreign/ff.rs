//! Adapters from the prime fields of the `ff` crate.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use num_bigint::BigUint;

use super::foreign_kernels;
use crate::{Field, FieldError, FieldKind, group};

macro_rules! adapter {
    ($(#[$doc:meta])* $name:ident, $ff:ident) => {
        $(#[$doc])*
        ///
        /// Roots of unity are powers of `T::MULTIPLICATIVE_GENERATOR`, so those of 2-power order
        /// agree with `T::ROOT_OF_UNITY`. `T::Repr` must be the integer's bytes, in either order.
        ///
        /// On a CPU with AVX-512 IFMA, transforms and matrix products over a type of 193 to 256 bits
        /// run on the vector kernels of [`PrimeField256`](crate::PrimeField256).
        ///
        /// Two kinds of type need more care, and get it:
        /// - Some fill these constants and `T::S` with placeholders, as `bn256::Fq` of `halo2curves`
        ///   0.6 does. So each root's order is verified, and a wrong root is replaced by a search.
        /// - Some keep spare bits to put off reduction, as `FieldElement` of `k256` does, and then
        ///   equal elements can compare as unequal. If `T` is wider than its `Repr`, the adapter
        ///   reduces every result. An unreduced value counts as no element, so call the type's own
        ///   `normalize` on what you compute without the adapter.
        #[derive(Clone, Copy, Default, PartialEq, Eq)]
        pub struct $name<T>(PhantomData<T>);

        impl<T: ::$ff::PrimeField> $name<T> {
            /// The field whose elements are `T`.
            pub const fn new() -> Self {
                Self(PhantomData)
            }

            /// Whether `T::Repr` starts with its highest byte, which `ff` leaves open.
            fn is_big_endian() -> bool {
                T::ONE.to_repr().as_ref()[0] != 1
            }

            /// The bytes of `a`, lowest first.
            #[inline(always)]
            fn little_endian(a: T, is_big_endian: bool) -> T::Repr {
                let mut repr = a.to_repr();
                if is_big_endian {
                    repr.as_mut().reverse();
                }
                repr
            }

            /// The element with these `bytes`, lowest first, if there is one.
            #[inline(always)]
            fn with_bytes(bytes: &[u8], is_big_endian: bool) -> Option<T> {
                let mut repr = T::Repr::default();
                let (used, excess) = bytes.split_at(bytes.len().min(repr.as_ref().len()));
                repr.as_mut()[..used.len()].copy_from_slice(used);
                if is_big_endian {
                    repr.as_mut().reverse();
                }
                Option::from(T::from_repr(repr)).filter(|_| excess.iter().all(|&byte| byte == 0))
            }

            /// Whether `T` has room to hold one element in several ways.
            const MAY_BE_UNREDUCED: bool = size_of::<T>() > size_of::<T::Repr>().next_multiple_of(8);

            /// The one form of `a` that comparisons can rely on.
            #[inline]
            fn reduced(a: T) -> T {
                if Self::MAY_BE_UNREDUCED { T::from_repr(a.to_repr()).unwrap_or(a) } else { a }
            }

            /// The root of unity of this order that the constants of `T` promise.
            fn declared_root(&self, order: u64) -> Result<T, FieldError> {
                if order.is_power_of_two() && order.ilog2() <= T::S && T::S == self.two_adicity() {
                    let squarings = order.ilog2()..T::S;
                    return Ok(Self::reduced(squarings.fold(T::ROOT_OF_UNITY, |root, _| root.square())));
                }
                let generator = Self::reduced(T::MULTIPLICATIVE_GENERATOR);
                Ok(self.pow_biguint(generator, &group::cofactor(self, order)?))
            }
        }

        impl<T> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}<{}>", stringify!($name), core::any::type_name::<T>())
            }
        }

        impl<T: ::$ff::PrimeField> Field for $name<T> {
            type Elem = T;
            const KIND: FieldKind = FieldKind::of_prime(T::NUM_BITS);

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
                Self::reduced(a + b)
            }

            #[inline]
            fn sub(&self, a: T, b: T) -> T {
                Self::reduced(a - b)
            }

            #[inline]
            fn mul(&self, a: T, b: T) -> T {
                Self::reduced(a * b)
            }

            fn inv(&self, a: T) -> Option<T> {
                Option::from(a.invert()).map(Self::reduced)
            }

            #[inline]
            fn contains(&self, a: T) -> bool {
                !Self::MAY_BE_UNREDUCED || Self::reduced(a) == a
            }

            fn integer(&self, n: u64) -> T {
                Self::reduced(T::from(n))
            }

            fn element_from_biguint(&self, value: &BigUint) -> Result<T, FieldError> {
                let element = Self::with_bytes(&value.to_bytes_le(), Self::is_big_endian());
                element.ok_or_else(|| FieldError::OutOfRange { value: value.clone(), order: self.order() })
            }

            fn to_biguint(&self, a: T) -> BigUint {
                BigUint::from_bytes_le(Self::little_endian(a, Self::is_big_endian()).as_ref())
            }

            fn to_words(&self, values: &[T]) -> Vec<[u64; 4]> {
                let is_big_endian = Self::is_big_endian();
                let words = |&a| {
                    let (repr, mut bytes) = (Self::little_endian(a, is_big_endian), [[0; 8]; 4]);
                    let len = repr.as_ref().len().min(size_of_val(&bytes));
                    bytes.as_flattened_mut()[..len].copy_from_slice(&repr.as_ref()[..len]);
                    bytes.map(u64::from_le_bytes)
                };
                values.iter().map(words).collect()
            }

            fn set_from_words(&self, values: &mut [T], words: &[[u64; 4]]) {
                assert_eq!(values.len(), words.len(), "slice lengths differ");
                let is_big_endian = Self::is_big_endian();
                for (value, words) in values.iter_mut().zip(words) {
                    let element = Self::with_bytes(words.map(u64::to_le_bytes).as_flattened(), is_big_endian);
                    *value = element.expect("the number is below the order");
                }
            }

            fn two_adicity(&self) -> u32 {
                // The bytes of q − 1 are read, since `T::S` may be a placeholder.
                let units = Self::little_endian(-T::ONE, Self::is_big_endian());
                let lowest = (0..).zip(units.as_ref()).find(|&(_, &byte)| byte != 0);
                lowest.map_or(0, |(index, byte)| 8 * index + byte.trailing_zeros())
            }

            fn root_of_unity(&self, order: u64) -> Result<T, FieldError> {
                self.conventional_root_of_unity(order).or_else(|_| group::root_of_unity(self, order))
            }

            fn conventional_root_of_unity(&self, order: u64) -> Result<T, FieldError> {
                group::of_order(self, self.declared_root(order)?, order)
            }

            foreign_kernels!(T::NUM_BITS);

            fn element_of_order_at_least(&self, count: u64) -> Result<T, FieldError> {
                let generator = Self::reduced(T::MULTIPLICATIVE_GENERATOR);
                match self.order_u64() {
                    Some(order) if count >= order => Err(FieldError::TooFewElements { needed: count }),
                    // Zero and one are placeholders.
                    _ if generator == T::ZERO || generator == T::ONE => {
                        group::element_of_order_at_least(self, count)
                    }
                    _ => Ok(generator),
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
