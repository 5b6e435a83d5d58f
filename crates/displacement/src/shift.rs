//! Shift operators as polynomial arithmetic.

use alloc::vec;
use alloc::vec::Vec;

use gf_core::Field;

use crate::Operator;

/// A lower shift multiplies coefficient vectors by x modulo x^size − corner. An upper shift does
/// the same to the reversed vectors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift<E> {
    pub(crate) size: usize,
    pub(crate) corner: E,
    pub(crate) reversed: bool,
}

impl<E: Copy> Shift<E> {
    pub(crate) fn of(operator: &Operator<E>) -> Option<Self> {
        let reversed = matches!(operator, Operator::UpperShift { .. });
        Some(Self { corner: operator.corner()?, size: operator.size(), reversed })
    }

    /// Turns a vector into coefficients, constant first, and back.
    pub(crate) fn oriented(self, mut vector: Vec<E>) -> Vec<E> {
        if self.reversed {
            vector.reverse();
        }
        vector
    }

    /// x^size − corner.
    pub(crate) fn modulus<F: Field<Elem = E>>(self, field: &F) -> Vec<E> {
        let mut modulus = vec![field.zero(); self.size + 1];
        modulus[0] = field.neg(self.corner);
        modulus[self.size] = field.one();
        modulus
    }

    /// The `size` coefficients of the remainder by the modulus.
    pub(crate) fn reduce<F: Field<Elem = E>>(self, field: &F, polynomial: &[E]) -> Vec<E> {
        let mut remainder = vec![field.zero(); self.size];
        let mut power = field.one();
        for chunk in polynomial.chunks(self.size) {
            field.axpy(&mut remainder[..chunk.len()], power, chunk);
            power = field.mul(power, self.corner);
        }
        remainder
    }
}
