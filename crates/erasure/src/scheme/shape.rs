//! The shape of a code, and the checks of messages, words and losses against it.

use alloc::vec;
use alloc::vec::Vec;

use gf_core::{Field, FieldError};

use super::SchemeError;

/// The most symbols in a codeword, which bounds what a constructor allocates.
const MAX_LENGTH: usize = 1 << 23;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) dimension: usize,
    pub(super) length: usize,
}

impl Shape {
    pub(super) fn new(dimension: usize, length: usize) -> Result<Self, SchemeError> {
        check_size(length)?;
        if dimension == 0 || dimension >= length {
            return Err(SchemeError::Shape { dimension, length });
        }
        Ok(Self { dimension, length })
    }

    pub(super) fn check_message<F: Field>(
        self,
        field: &F,
        message: &[F::Elem],
        width: usize,
    ) -> Result<(), SchemeError> {
        check_length(message.len(), self.dimension, width)?;
        Ok(field.check(message)?)
    }

    /// Checks a word with losses. The lost rows are never read.
    pub(super) fn receive<'a, F: Field>(
        self,
        field: &F,
        word: &'a [F::Elem],
        width: usize,
        lost: &[usize],
    ) -> Result<Received<'a, F::Elem>, SchemeError> {
        let Self { dimension, length } = self;
        check_length(word.len(), length, width)?;
        let mut is_lost = vec![false; length];
        for &index in lost {
            let slot =
                is_lost.get_mut(index).ok_or(SchemeError::IndexOutOfRange { index, length })?;
            if core::mem::replace(slot, true) {
                return Err(SchemeError::RepeatedIndex { index });
            }
        }
        let (lost, mut used): (Vec<_>, Vec<_>) = (0..length).partition(|&i| is_lost[i]);
        if used.len() < dimension {
            return Err(SchemeError::TooFewReceived { received: used.len(), needed: dimension });
        }
        for &row in &used {
            field.check(&word[row * width..][..width]).map_err(|error| match error {
                FieldError::NotAnElement { position } => {
                    FieldError::NotAnElement { position: row * width + position }
                }
                other => other,
            })?;
        }
        let spare = used.split_off(dimension);
        Ok(Received { word, width, used, spare, lost })
    }
}

/// A word with enough rows left to decode. All the lists of positions ascend.
pub(super) struct Received<'a, E> {
    word: &'a [E],
    pub(super) width: usize,
    /// The first k positions received. Every scheme decodes from these.
    pub(super) used: Vec<usize>,
    /// The other positions received.
    pub(super) spare: Vec<usize>,
    pub(super) lost: Vec<usize>,
}

impl<E: Copy> Received<'_, E> {
    pub(super) fn rows(&self, positions: &[usize]) -> Vec<E> {
        gather(self.word, self.width, positions)
    }
}

/// The rows at `positions`.
pub(super) fn gather<E: Copy>(rows: &[E], width: usize, positions: &[usize]) -> Vec<E> {
    let mut gathered = Vec::with_capacity(positions.len() * width);
    positions.iter().for_each(|&i| gathered.extend_from_slice(&rows[i * width..][..width]));
    gathered
}

/// Writes the rows of `source` to `positions` of `rows`.
pub(super) fn scatter<E: Copy>(rows: &mut [E], width: usize, positions: &[usize], source: &[E]) {
    for (&i, row) in positions.iter().zip(source.chunks_exact(width)) {
        rows[i * width..][..width].copy_from_slice(row);
    }
}

pub(super) fn check_size(size: usize) -> Result<(), SchemeError> {
    if size > MAX_LENGTH {
        return Err(SchemeError::TooLarge { size, limit: MAX_LENGTH });
    }
    Ok(())
}

fn check_length(found: usize, rows: usize, width: usize) -> Result<(), SchemeError> {
    if width == 0 || rows.checked_mul(width) != Some(found) {
        return Err(SchemeError::Length { found, rows, width });
    }
    Ok(())
}
