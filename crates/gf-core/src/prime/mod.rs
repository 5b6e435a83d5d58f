//! Prime fields that fit a word.

mod butterflies;
mod field32;
mod field64;
mod inversion;
mod kernels;
mod modulus32;

pub use field32::PrimeField32;
pub use field64::PrimeField64;

use crate::fixed::fixed_field;

const GF65537: PrimeField32 = PrimeField32::of_known_prime(65537);
const BABY_BEAR: PrimeField32 = PrimeField32::of_known_prime(15 * (1 << 27) + 1);
const GOLDILOCKS: PrimeField64 = PrimeField64::of_known_prime(u64::MAX - (1 << 32) + 2);

fixed_field! {
    /// The field of the Fermat prime 2¹⁶ + 1.
    Gf65537: u32, scalar: &GF65537, kernels: &GF65537.on_active_tier()
}

fixed_field! {
    /// The field of the prime 2³¹ − 2²⁷ + 1. Elements are plain residues, not in Montgomery form.
    BabyBear: u32, scalar: &BABY_BEAR, kernels: &BABY_BEAR.on_active_tier()
}

fixed_field! {
    /// The field of the prime 2⁶⁴ − 2³² + 1.
    Goldilocks: u64, scalar: &GOLDILOCKS, kernels: &GOLDILOCKS
}
