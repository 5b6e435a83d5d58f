//! The transform tables of a ring, built on first use.

use alloc::boxed::Box;

use gf_core::Field;
use once_cell::race::OnceBox;

use super::multi_prime::MultiPrime;
use crate::Ntt;

/// What a ring and its clones share.
pub(crate) struct Transforms<F: Field> {
    two_adicity: u32,
    ntt: BySize<Ntt<F>>,
    /// The order of an odd prime field that fits a word.
    pub(super) word_prime: Option<u64>,
    multi_prime: OnceBox<MultiPrime>,
}

impl<F: Field> Transforms<F> {
    pub(crate) fn new(field: &F) -> Self {
        Self {
            two_adicity: field.two_adicity(),
            ntt: BySize::default(),
            word_prime: field.order_u64().filter(|&order| field.degree() == 1 && order > 2),
            multi_prime: OnceBox::new(),
        }
    }

    pub(super) fn has_ntt(&self, size: usize) -> bool {
        size.ilog2() <= self.two_adicity
    }

    pub(super) fn ntt(&self, field: &F, size: usize) -> &Ntt<F> {
        self.ntt.get(size, || Ntt::new(field.clone(), size).expect("the plan checked for the root"))
    }

    pub(super) fn multi_prime(&self) -> &MultiPrime {
        let p = self.word_prime.expect("the plan checked for a prime field");
        self.multi_prime.get_or_init(|| Box::new(MultiPrime::new(p)))
    }
}

/// A transform for each power of two. A larger one also serves the smaller sizes.
pub(super) struct BySize<T>([OnceBox<T>; usize::BITS as usize]);

impl<T> Default for BySize<T> {
    fn default() -> Self {
        Self([const { OnceBox::new() }; usize::BITS as usize])
    }
}

impl<T: Clone> BySize<T> {
    pub(super) fn get(&self, size: usize, build: impl FnOnce() -> T) -> &T {
        let slots = &self.0[size.ilog2() as usize..];
        slots[0].get_or_init(|| {
            Box::new(slots.iter().find_map(OnceBox::get).cloned().unwrap_or_else(build))
        })
    }
}
