//! Prime fields of up to 256 bits.
//!
//! Each size of element has a `field…` file with its public type, and a `modulus…` file with its
//! arithmetic. `narrow`, `wide` and `limbs` are the vector arithmetic of the larger two.

mod butterflies;
mod field256;
mod field32;
mod field64;
mod inversion;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod leaves;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod limb_butterflies;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod limb_vectors;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod limbs;
mod lone_layer;
mod modulus256;
mod modulus32;
mod modulus64;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod narrow;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod quartic;
mod residues;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod wide;

pub use field32::PrimeField32;
pub use field64::PrimeField64;
pub use field256::PrimeField256;

use crate::fixed::fixed_field;

const GF65537: PrimeField32 = PrimeField32::of_known_prime(65537);
const BABY_BEAR: PrimeField32 = PrimeField32::of_known_prime(15 * (1 << 27) + 1);
const KOALA_BEAR: PrimeField32 = PrimeField32::of_known_prime(127 * (1 << 24) + 1);
const GOLDILOCKS: PrimeField64 = PrimeField64::of_known_prime(u64::MAX - (1 << 32) + 2);

fixed_field! {
    /// The field of the Fermat prime 2¹⁶ + 1.
    Gf65537: PrimeField32 [u32], scalar: &GF65537, kernels: &GF65537.on_active_tier()
}

fixed_field! {
    /// The field of the prime 2³¹ − 2²⁷ + 1. Elements are plain residues, not in Montgomery form.
    ///
    /// Its [roots of unity](crate::Field::root_of_unity) are not those of Plonky3, which
    /// [`conventional_root_of_unity`](crate::Field::conventional_root_of_unity) gives.
    BabyBear: PrimeField32 [u32], scalar: &BABY_BEAR, kernels: &BABY_BEAR.on_active_tier()
}

fixed_field! {
    /// The field of the prime 2³¹ − 2²⁴ + 1. Elements are plain residues, not in Montgomery form.
    KoalaBear: PrimeField32 [u32], scalar: &KOALA_BEAR, kernels: &KOALA_BEAR.on_active_tier()
}

fixed_field! {
    /// The field of the prime 2⁶⁴ − 2³² + 1.
    Goldilocks: PrimeField64 [u64], scalar: &GOLDILOCKS, kernels: &GOLDILOCKS.on_active_tier()
}
