//! The permutation between the natural order and the bit-reversed one.

use crate::PolyError;

/// The bits at each end of an index that vary within a tile. More runs of rows than 2³, a power of
/// two apart, would not fit one set of a cache.
const TILE_BITS: u32 = 3;

/// Swaps each row with the one whose index has the reversed bits.
///
/// # Errors
/// [`PolyError::TransformLength`] unless `values` is a power-of-two number of rows of `width`.
#[doc(alias("reverse_slice_index_bits", "reverse_matrix_index_bits"))]
pub fn bit_reverse_rows<E>(values: &mut [E], width: usize) -> Result<(), PolyError> {
    let len = values.len();
    let rows = len.checked_div(width).unwrap_or(0);
    if rows * width != len || !rows.is_power_of_two() {
        return Err(PolyError::TransformLength { len, width, size: rows.next_power_of_two() });
    }
    // An index has top, middle and bottom bits, and a *tile* is the rows with the same middle. Its
    // partners form one other tile, so the two can be swapped while both are in the cache.
    let end_bits = TILE_BITS.min(rows.ilog2() / 2);
    let middle_bits = rows.ilog2() - 2 * end_bits;
    let ends: [_; 1 << TILE_BITS] = core::array::from_fn(|end| reverse_low_bits(end, end_bits));
    let ends = &ends[..1 << end_bits];
    let index =
        |top: usize, middle: usize, bottom| (top << middle_bits | middle) << end_bits | bottom;
    for middle in 0..1 << middle_bits {
        let other = reverse_low_bits(middle, middle_bits);
        if other < middle {
            continue;
        }
        for (top, &reversed_top) in ends.iter().enumerate() {
            for (bottom, &reversed_bottom) in ends.iter().enumerate() {
                if other > middle || top < reversed_bottom {
                    let row = index(top, middle, bottom);
                    swap_rows(values, width, row, index(reversed_bottom, other, reversed_top));
                }
            }
        }
    }
    Ok(())
}

/// The low `bits` of `number`, backwards. Not part of the API.
#[doc(hidden)]
#[inline]
pub fn reverse_low_bits(number: usize, bits: u32) -> usize {
    number.reverse_bits().unbounded_shr(usize::BITS - bits)
}

#[inline(always)]
fn swap_rows<E>(values: &mut [E], width: usize, a: usize, b: usize) {
    if width == 1 {
        return values.swap(a, b);
    }
    let (low, high) = values.split_at_mut(a.max(b) * width);
    low[a.min(b) * width..][..width].swap_with_slice(&mut high[..width]);
}
