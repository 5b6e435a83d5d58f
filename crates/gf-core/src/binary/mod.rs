//! Fields of characteristic 2, up to 16 bits.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use crate::fixed::{fixed_field, integer_elements};
use crate::{Direction, Field, FieldError, PrimePowerField};

macro_rules! binary_field {
    ($name:ident, $elem:ty) => {
        /// GF(2ᵐ) with any irreducible modulus.
        #[derive(Clone, Debug)]
        pub struct $name {
            degree: u32,
            modulus: u32,
            log: Arc<[u32]>,
            exp: Arc<[$elem]>,
        }

        impl $name {
            /// The field with the given modulus.
            ///
            /// # Errors
            /// If the modulus is reducible, or its degree does not fit.
            pub fn new(modulus: u32) -> Result<Self, FieldError> {
                let degree = modulus.checked_ilog2().unwrap_or(0);
                if !(1..=<$elem>::BITS).contains(&degree) {
                    let (degree, max) = (degree as usize, <$elem>::BITS as usize);
                    return Err(FieldError::UnsupportedDegree { degree, max });
                }
                let slow = PrimePowerField::new(2, modulus.into())?;
                let units = (1usize << degree) - 1;
                let powers = slow.powers(slow.root_of_unity(units as u64)?, units);
                let mut log = alloc::vec![2 * units as u32; units + 1];
                powers.iter().zip(0..).for_each(|(&a, i)| log[a as usize] = i);
                let mut exp: Vec<$elem> = powers.iter().chain(&powers).map(|&a| a as $elem).collect();
                exp.resize(4 * units + 1, 0);
                Ok(Self { degree, modulus, log: log.into(), exp: exp.into() })
            }

            /// The field with the least primitive modulus of that degree.
            ///
            /// # Errors
            /// If the degree does not fit.
            pub fn with_degree(degree: u32) -> Result<Self, FieldError> {
                let (max, error_degree) = (<$elem>::BITS as usize, degree as usize);
                (1..=<$elem>::BITS)
                    .filter(|&m| m == degree)
                    .flat_map(|m| (1 << m) + 1..2 << m)
                    .filter_map(|modulus| Self::new(modulus).ok())
                    .find(|field| degree == 1 || field.log[2] == 1)
                    .ok_or(FieldError::UnsupportedDegree { degree: error_degree, max })
            }

            /// The modulus, with its leading 1.
            pub fn modulus(&self) -> u32 {
                self.modulus
            }
        }

        impl Field for $name {
            integer_elements!($elem);

            fn degree(&self) -> u32 {
                self.degree
            }

            #[inline]
            fn order_u64(&self) -> Option<u64> {
                Some(1 << self.degree)
            }

            fn characteristic_u64(&self) -> Option<u64> {
                Some(2)
            }

            #[inline]
            fn add(&self, a: $elem, b: $elem) -> $elem {
                a ^ b
            }

            #[inline]
            fn sub(&self, a: $elem, b: $elem) -> $elem {
                a ^ b
            }

            #[inline]
            fn mul(&self, a: $elem, b: $elem) -> $elem {
                self.exp[(self.log[a as usize] + self.log[b as usize]) as usize]
            }

            fn inv(&self, a: $elem) -> Option<$elem> {
                (a != 0).then(|| self.exp[(1 << self.degree) - 1 - self.log[a as usize] as usize])
            }
        }
    };
}

binary_field!(BinaryField8, u8);
binary_field!(BinaryField16, u16);

fn gf256() -> &'static BinaryField8 {
    static FIELD: OnceBox<BinaryField8> = OnceBox::new();
    FIELD.get_or_init(|| Box::new(BinaryField8::new(0x11d).expect("irreducible")))
}

fn gf65536() -> &'static BinaryField16 {
    static FIELD: OnceBox<BinaryField16> = OnceBox::new();
    FIELD.get_or_init(|| Box::new(BinaryField16::new(0x1002d).expect("irreducible")))
}

fixed_field! {
    /// GF(2⁸) with the modulus 0x11D.
    Gf256: u8, scalar: gf256(), kernels: gf256()
}

fixed_field! {
    /// GF(2¹⁶) with the modulus 0x1002D.
    Gf65536: u16, scalar: gf65536(), kernels: gf65536()
}

/// One run of the additive butterfly network over a power-of-two number of rows.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct AdditivePass<'a, E> {
    /// Which way to run.
    pub direction: Direction,
    /// The number of elements in a row.
    pub width: usize,
    /// The twiddles of all blocks, depth first.
    pub twiddles: &'a [E],
}

impl<E: Copy> AdditivePass<'_, E> {
    pub(crate) fn run_with_slice_kernels<F: Field<Elem = E>>(self, field: &F, values: &mut [E]) {
        let Some((&twiddle, rest)) = self.twiddles.split_first() else {
            return;
        };
        let (low, high) = values.split_at_mut(values.len() / 2);
        let (left, right) = rest.split_at(rest.len() / 2);
        if self.direction == Direction::Forward {
            field.axpy(low, twiddle, high);
            field.add_slice(high, low);
        }
        Self { twiddles: left, ..self }.run_with_slice_kernels(field, low);
        Self { twiddles: right, ..self }.run_with_slice_kernels(field, high);
        if self.direction == Direction::Inverse {
            field.add_slice(high, low);
            field.axpy(low, twiddle, high);
        }
    }
}
