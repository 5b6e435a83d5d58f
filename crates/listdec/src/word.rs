//! Checks and scans of received words.

use alloc::vec;
use alloc::vec::Vec;

use gf_core::{Field, FieldError};

use crate::DecodeError;

/// Validates a received word of a code of length `n`, and returns it with zeros where it is erased.
pub(crate) fn check<F: Field>(
    field: &F,
    n: usize,
    word: &[F::Elem],
    erased: &[usize],
) -> Result<Vec<F::Elem>, DecodeError> {
    if word.len() != n {
        return Err(DecodeError::WordLength { expected: n, found: word.len() });
    }
    let mut symbols = word.to_vec();
    if !erased.is_empty() {
        let mut seen = vec![false; n];
        for &position in erased {
            let seen =
                seen.get_mut(position).ok_or(DecodeError::ErasureOutOfRange { position, n })?;
            if core::mem::replace(seen, true) {
                return Err(DecodeError::RepeatedErasure { position });
            }
            symbols[position] = field.zero();
        }
    }
    match field.check(&symbols) {
        Ok(()) => Ok(symbols),
        Err(FieldError::NotAnElement { position }) => {
            Err(DecodeError::SymbolOutsideField { position })
        }
        Err(other) => Err(other.into()),
    }
}

/// The positions below `n` that are not in `removed`, ascending.
pub(crate) fn complement(n: usize, removed: &[usize]) -> Vec<usize> {
    let mut kept = vec![true; n];
    for &position in removed {
        kept[position] = false;
    }
    positions_of(&kept, true)
}

/// The positions that hold `wanted`, ascending.
pub(crate) fn positions_of<T: Copy + Eq>(values: &[T], wanted: T) -> Vec<usize> {
    // Errors fall at random, so a branch on each value would mispredict at every one of them.
    let count = values.iter().filter(|&&value| value == wanted).count();
    let mut positions = vec![0; count + 1];
    let mut found = 0;
    for (position, &value) in values.iter().enumerate() {
        positions[found] = position;
        found += usize::from(value == wanted);
    }
    positions.truncate(count);
    positions
}

/// The values at `positions`.
pub(crate) fn gather<T: Copy>(values: &[T], positions: &[usize]) -> Vec<T> {
    positions.iter().map(|&position| values[position]).collect()
}
