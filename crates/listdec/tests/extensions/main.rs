//! Trifonov's interpolation, soft input and stripe repair.

mod groebner;
mod ideal_product;
mod soft;
mod soft_input;
mod stripe;
mod theorem_2;

use fastrand::Rng;
use listdec::gf_core::Field;

fn random_elements<F: Field>(field: &F, rng: &mut Rng, len: usize) -> Vec<F::Elem> {
    (0..len).map(|_| field.random(|| rng.u64(..))).collect()
}
