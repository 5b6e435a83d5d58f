//! The transform tables of a ring.

use core::marker::PhantomData;

use gf_core::Field;

pub(crate) struct Transforms<F>(PhantomData<F>);

impl<F: Field> Transforms<F> {
    pub(crate) fn new(_field: &F) -> Self {
        Self(PhantomData)
    }
}
