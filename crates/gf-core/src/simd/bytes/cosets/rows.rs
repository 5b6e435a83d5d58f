//! Taking a [`CosetProduct`] along its rows. All back ends share this.

use core::mem::MaybeUninit;
use core::ops::Range;
use core::slice;
use core::sync::atomic::AtomicU8;

use super::transforms::{Inputs, Outputs};
use super::{CosetProduct, Side, kernel, unrolled};
use crate::simd::bytes::panel::{Constants, Pairs, Panel, most_pairs, panel_sizes, run_pairs};
use crate::simd::bytes::table::{MOST_SLOTS, RowSpace, RowTable, Slots};
use crate::simd::bytes::traffic::{Cache, FIRST_LEVEL_ROWS, Traffic};
use crate::simd::bytes::windows::{WINDOW, Windows};
use crate::simd::bytes::{Prepared, Symbols};

/// The longest vector of any back end.
const VECTOR: usize = 64;

/// Bytes that a kernel computes between two rounds of prefetching. Longer bursts leave the memory
/// idle in between.
const BURST: usize = 128;

/// How many bytes ahead of a burst its rows go to the first-level cache, if they are few enough.
const LOOKAHEAD: usize = 3 * BURST;

/// Stands in for a window of a missing input. It is never written, but as atomics it takes no room
/// in the program's file.
static ZEROS: [AtomicU8; WINDOW] = [const { AtomicU8::new(0) }; WINDOW];

/// Takes a window of a missing output.
#[repr(align(64))]
struct Dropped(#[expect(dead_code, reason = "it is only written")] [u8; WINDOW]);

/// A back end, as far as [`multiply`] needs to know it.
pub(crate) trait CosetKernels {
    /// [`kernel::multiply`].
    unsafe fn multiply(
        &self,
        product: &CosetProduct,
        outputs: Outputs,
        inputs: Inputs,
        columns: Range<usize>,
    );

    /// The most pairs of outputs in a panel.
    fn height(&self) -> usize;

    /// [`run_pairs`].
    unsafe fn run_pairs(
        &self,
        mix: &[Prepared],
        panel: &Panel<'_, u8>,
        pairs: &Pairs<'_, Prepared>,
        columns: Range<usize>,
    );

    /// Asks for a burst of all these rows, from column `at` on.
    fn prefetch(&self, rows: &[*const u8], at: usize, cache: Cache);
}

/// The kernel for symbols `S`. If it `COMPLETES`, it takes given rows, and has [`unrolled`] copies.
pub(crate) struct Kernel<S, const COMPLETES: bool>(pub(crate) S);

impl<S: Symbols<Unit = u8, Constant = Prepared>, const COMPLETES: bool> CosetKernels
    for Kernel<S, COMPLETES>
{
    unsafe fn multiply(
        &self,
        product: &CosetProduct,
        outputs: Outputs,
        inputs: Inputs,
        columns: Range<usize>,
    ) {
        // SAFETY: the caller vouches for the rows.
        unsafe {
            if const { COMPLETES && S::LEN == 64 } && product.is_unrollable {
                unrolled::multiply(self.0, product, outputs, inputs, columns);
            } else {
                kernel::multiply::<S, COMPLETES>(self.0, product, outputs, inputs, columns);
            }
        }
    }

    fn height(&self) -> usize {
        most_pairs::<S>()
    }

    unsafe fn run_pairs(
        &self,
        mix: &[Prepared],
        panel: &Panel<'_, u8>,
        pairs: &Pairs<'_, Prepared>,
        columns: Range<usize>,
    ) {
        // SAFETY: the caller vouches for the arguments.
        unsafe { run_pairs(&Constants { s: self.0, matrix: mix }, panel, pairs, columns) }
    }

    fn prefetch(&self, rows: &[*const u8], at: usize, cache: Cache) {
        for &row in rows {
            self.0.prefetch(row, at, BURST / S::LEN, cache);
        }
    }
}

/// Runs `product` on `rows`, which must be at least 64 bytes long.
#[inline(never)]
pub(crate) fn multiply(
    kernels: &dyn CosetKernels,
    product: &CosetProduct,
    rows: RowTable<'_>,
    traffic: Traffic,
) {
    let is_in_place = rows.is_in_place;
    let (space, len) = rows.open(product.inputs.rows, product.outputs.rows);
    let is_whole = !is_in_place || len.is_multiple_of(VECTOR);
    assert!(product.size > 0 && len >= VECTOR && is_whole, "the rows do not suit the product");
    let dropped = &mut MaybeUninit::uninit();
    // SAFETY: the table has the rows of the product, and they are `len` long.
    unsafe {
        if len <= WINDOW {
            let (outputs, inputs) = arrange(space, product, dropped);
            compute(kernels, product, outputs, inputs, 0..len);
        } else {
            multiply_in_windows(kernels, product, space, len, is_in_place, traffic);
        }
    }
}

/// # Safety
/// `space` must start with the rows of the product, each of `len` bytes and at least one vector.
#[inline(never)]
unsafe fn multiply_in_windows(
    kernels: &dyn CosetKernels,
    product: &CosetProduct,
    space: &RowSpace,
    len: usize,
    is_in_place: bool,
    traffic: Traffic,
) {
    // SAFETY: the caller vouches for these slots, and the two kinds of pointer have one layout.
    let [inputs, outputs] = unsafe {
        [
            slice::from_raw_parts(space.inputs.as_ptr().cast::<*const u8>(), product.inputs.rows),
            slice::from_raw_parts(space.outputs.as_ptr().cast(), product.outputs.rows),
        ]
    };
    let mut windows = Windows::new(len, VECTOR, WINDOW);
    if let (Some(&first), false) = (outputs.first(), is_in_place) {
        windows = windows.aligned_with(first);
    }
    let (cache, ahead, prefetched_outputs) = match inputs.len() {
        count if count > FIRST_LEVEL_ROWS => (Cache::Second, WINDOW, outputs),
        count if count < outputs.len() => (Cache::First, LOOKAHEAD, outputs),
        _ => (Cache::First, LOOKAHEAD, &[][..]),
    };
    let (shifted, dropped) = (&mut RowSpace::default(), &mut MaybeUninit::uninit());
    for Range { start, end } in windows.map(|window| window.columns) {
        for (slot, row) in shifted.inputs.iter_mut().zip(inputs) {
            slot.write(row.wrapping_add(start));
        }
        for (slot, row) in shifted.outputs.iter_mut().zip(outputs) {
            slot.write(row.wrapping_add(start).cast_mut());
        }
        let (to, from) = arrange(shifted, product, dropped);
        let mut done = 0;
        while done < end - start {
            let mut burst = done..end - start;
            if traffic != Traffic::Cached {
                burst.end = burst.end.min(done + BURST);
                kernels.prefetch(inputs, start + done + ahead, cache);
                kernels.prefetch(prefetched_outputs, start + done + ahead, cache);
            }
            done = burst.end;
            // SAFETY: every slot in use has room for the window, which has at least one vector.
            unsafe { compute(kernels, product, to, from, burst) };
        }
    }
}

/// [`kernel::multiply`] for cosets of any size. Pairs are so small that the sums of several outputs
/// fit the registers, so they run in panels, as a plain matrix does.
#[inline(never)]
unsafe fn compute(
    kernels: &dyn CosetKernels,
    product: &CosetProduct,
    outputs: Outputs,
    inputs: Inputs,
    columns: Range<usize>,
) {
    let (from, to, stride) = (&product.inputs, &product.outputs, product.outputs.cosets.len());
    // SAFETY: the caller vouches for the slots, which are both of every pair. There is a constant
    // for each input and output.
    unsafe {
        if product.size > 2 {
            return kernels.multiply(product, outputs, inputs, columns);
        }
        let inputs = slice::from_raw_parts(inputs, 2 * from.cosets.len());
        for (Range { start, end }, _) in panel_sizes(stride, kernels.height()) {
            let outputs = slice::from_raw_parts(outputs.add(2 * start), 2 * (end - start));
            let panel = &Panel { inputs, outputs, first: start, stride, adds: false };
            let pairs = &Pairs { inverse: &from.twiddles, forward: &to.twiddles[2 * start..] };
            kernels.run_pairs(&product.mix, panel, pairs, columns.clone());
        }
    }
}

/// Gives an address to every slot that the kernel touches, if `space` starts with the rows.
#[inline(always)]
fn arrange(
    space: &mut RowSpace,
    product: &CosetProduct,
    dropped: &mut MaybeUninit<Dropped>,
) -> (Outputs, Inputs) {
    spread(&mut space.inputs, &product.inputs, ZEROS.as_ptr().cast());
    spread(&mut space.outputs, &product.outputs, dropped.as_mut_ptr().cast());
    (space.outputs.as_ptr().cast(), space.inputs.as_ptr().cast())
}

/// Moves the rows at the start of `slots` to their places, and gives the holes the address `missing`.
#[inline(always)]
fn spread<T: Copy>(slots: &mut Slots<T>, side: &Side, missing: T) {
    for (&slot, row) in side.moved.iter().rev().zip((0..side.rows).rev()) {
        slots[usize::from(slot)] = slots[row % MOST_SLOTS];
    }
    for &slot in &side.holes {
        slots[usize::from(slot)].write(missing);
    }
}
