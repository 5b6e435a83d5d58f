//! Berlekamp's dual-basis representation of the CCSDS symbols.

use alloc::vec;
use alloc::vec::Vec;

use gf_core::Field;

use crate::CodeError;

/// The CCSDS field polynomial x⁸ + x⁷ + x² + x + 1.
pub(super) const CCSDS_MODULUS: u32 = 0x187;

/// The change between the field's polynomial basis and the dual of the basis 1, β, …, β⁷, where
/// β = α¹¹⁷. Bit 7 − j of a transmitted symbol is the trace of βʲ times the element.
#[derive(Clone, Debug)]
pub(super) struct DualBasis<E> {
    to_symbol: Vec<E>,
    to_element: Vec<E>,
}

impl<E: Copy + Eq> DualBasis<E> {
    pub(super) fn new<F: Field<Elem = E>>(field: &F) -> Result<Self, CodeError> {
        if field.order_u64() != Some(256) {
            return Err(CodeError::DualBasisField);
        }
        let alpha = field.element(2)?;
        if field.pow(alpha, 8) != field.element(u64::from(CCSDS_MODULUS & 0xFF))? {
            return Err(CodeError::DualBasisField);
        }
        let trace = |mut conjugate| {
            let mut sum = field.zero();
            for _ in 0..8 {
                sum = field.add(sum, conjugate);
                conjugate = field.mul(conjugate, conjugate);
            }
            usize::from(!field.is_zero(sum))
        };
        let basis = field.powers(field.pow(alpha, 117), 8);
        let mut to_symbol = Vec::with_capacity(256);
        let mut to_element = vec![field.zero(); 256];
        for number in 0..256 {
            let element = field.element(number)?;
            let bits = basis.iter().map(|&beta| trace(field.mul(beta, element)));
            let symbol = bits.fold(0, |symbol, bit| symbol << 1 | bit);
            to_symbol.push(field.element(symbol as u64)?);
            to_element[symbol] = element;
        }
        Ok(Self { to_symbol, to_element })
    }

    pub(super) fn to_symbols<F: Field<Elem = E>>(&self, field: &F, elements: &mut [E]) {
        substitute(field, elements, &self.to_symbol);
    }

    pub(super) fn to_elements<F: Field<Elem = E>>(&self, field: &F, symbols: &mut [E]) {
        substitute(field, symbols, &self.to_element);
    }
}

fn substitute<F: Field>(field: &F, values: &mut [F::Elem], table: &[F::Elem]) {
    for value in values {
        *value = table[field.to_u64(*value).expect("a byte fits a word") as usize];
    }
}
