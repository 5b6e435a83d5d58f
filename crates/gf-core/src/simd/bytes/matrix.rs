//! A matrix times rows that lie anywhere.

use core::{ptr, slice};

use super::Extent::Part;
use super::Symbols;
use super::panel::{Constants, MOST_ROWS, Panel, Panels, panel_sizes};
use super::table::RowTable;
use super::traffic::{Prefetches, Traffic};
use super::windows::{Windows, window_for};

/// With more inputs than this, a product would leave each row before the CPU has noticed that it is
/// read in order. It then reads [`INPUTS_TOGETHER`] at a time, and adds up the results.
const MOST_INPUTS: usize = 64;
const INPUTS_TOGETHER: usize = 32;

/// outputⱼ = Σᵢ `matrix[i * outputs.len() + j]` · inputᵢ, on the first `len` units of every row.
/// Its sizes have been checked.
pub(crate) struct Product<'a, 'b, U, C> {
    outputs: &'a mut [&'b mut [U]],
    matrix: &'a [C],
    inputs: &'a [&'a [U]],
    len: usize,
}

impl<'a, 'b, U: Copy + Default, C> Product<'a, 'b, U, C> {
    #[inline(always)]
    pub(crate) fn new(
        outputs: &'a mut [&'b mut [U]],
        matrix: &'a [C],
        inputs: &'a [&'a [U]],
        len: usize,
    ) -> Self {
        let entries = outputs.len().checked_mul(inputs.len());
        assert!(entries == Some(matrix.len()), "the matrix has the wrong size");
        assert!(
            inputs.iter().all(|row| row.len() >= len) && outputs.iter().all(|row| row.len() >= len),
            "a row is too short"
        );
        Self { outputs, matrix, inputs, len }
    }

    /// Overwrites the outputs. This is ordinary code, which runs its vector loops apart.
    #[inline(always)]
    pub(crate) fn run<S: Symbols<Unit = U, Constant = C>>(self, s: S, traffic: Traffic) {
        let count = S::count(self.len);
        if self.matrix.is_empty() || count == 0 {
            self.outputs.iter_mut().for_each(|row| row[..self.len].fill(U::default()));
        } else if S::RAGGED && count < S::LEN {
            s.apart(
                #[inline(always)]
                move || self.run_within_vector(s),
            );
        } else {
            // Other symbols take so long that the memory keeps up by itself.
            let traffic = if S::STREAMS { traffic } else { Traffic::Cached };
            let (panels, columns) = (
                &Constants { s, matrix: self.matrix },
                Columns { count, vector: S::LEN, is_ragged: S::RAGGED },
            );
            // SAFETY: `new` and the branches above have checked the sizes.
            unsafe { run_in_windows(panels, self.outputs, self.inputs, columns, traffic) };
            if traffic == Traffic::Streamed {
                s.finish_streams();
            }
        }
    }

    /// For rows that are shorter than a vector, but not empty.
    #[inline(always)]
    fn run_within_vector<S: Symbols<Unit = U, Constant = C>>(self, s: S) {
        let (stride, extent) = (self.outputs.len(), Part(S::count(self.len)));
        for (j, output) in self.outputs.iter_mut().enumerate() {
            let mut sum = s.zero();
            for (i, input) in self.inputs.iter().enumerate() {
                // SAFETY: every row holds these symbols.
                let x = unsafe { s.load(input.as_ptr(), 0, extent) };
                sum = s.add(sum, s.scale(s.prepared(&self.matrix[i * stride + j]), x));
            }
            // SAFETY: as for the loads.
            unsafe { s.store(output.as_mut_ptr(), 0, extent, sum) };
        }
    }
}

/// Takes the panels through the rows. All back ends share this.
///
/// # Safety
/// There must be inputs and outputs, a constant for each pair of them, and at least one vector of
/// `columns` in every row.
#[inline(never)]
unsafe fn run_in_windows<U: Copy>(
    panels: &dyn Panels<U>,
    outputs: &mut [&mut [U]],
    inputs: &[&[U]],
    columns: Columns,
    traffic: Traffic,
) {
    let height = panels.height();
    let (stride, in_parts) = (outputs.len(), inputs.len() > MOST_INPUTS);
    let (panel_count, far) = (stride.div_ceil(height), window_for(inputs.len()));
    let width = if panel_count == 1 && !in_parts { columns.count } else { far };
    let mut windows = Windows::new(columns.count, columns.vector, width);
    if columns.is_ragged {
        windows = windows.aligned_with(outputs[0].as_ptr());
    }
    if in_parts {
        windows = windows.of_whole_vectors();
    } else if traffic == Traffic::Streamed {
        windows = windows.streamed();
    }

    let together = if in_parts { INPUTS_TOGETHER } else { MOST_INPUTS };
    let (mut sources, mut targets) = ([ptr::null(); MOST_INPUTS], [ptr::null_mut(); MOST_ROWS]);
    for window in windows {
        for (part, inputs) in inputs.chunks(together).enumerate() {
            let inputs = list(&mut sources, inputs.iter().map(|row| row.as_ptr()));
            let mut prefetches = Prefetches::new(inputs, stride, panel_count, far);
            for (rows, later) in panel_sizes(stride, height) {
                let first = part * together * stride + rows.start;
                let outputs = outputs[rows].iter_mut().map(|row| row.as_mut_ptr());
                let outputs = list(&mut targets, outputs);
                let panel = &Panel { inputs, outputs, first, stride, adds: part > 0 };
                // SAFETY: every row holds the window, which has at least one vector, and the
                // matrix has an entry for each input and output.
                unsafe {
                    match traffic {
                        Traffic::Cached => panels.run(panel, window.columns.clone()),
                        _ => panels.run_distant(panel, &window, &prefetches.take_share(later)),
                    }
                }
            }
        }
    }
}

/// The symbols of a row, and those of a back end's vector.
struct Columns {
    count: usize,
    vector: usize,
    /// See [`Symbols::RAGGED`].
    is_ragged: bool,
}

/// Lists `addresses` in `space`.
#[inline(always)]
fn list<T>(space: &mut [T], addresses: impl ExactSizeIterator<Item = T>) -> &[T] {
    let list = &mut space[..addresses.len()];
    list.iter_mut().zip(addresses).for_each(|(slot, address)| *slot = address);
    list
}

/// The product of [`Product`] for rows that need no windows, and are at least 64 bytes long.
#[inline(always)]
pub(crate) fn multiply_short<S: Symbols<Unit = u8>>(
    s: S,
    matrix: &[S::Constant],
    rows: RowTable<'_>,
) {
    in_panels(&Constants { s, matrix }, matrix.len(), rows);
}

/// [`multiply_short`] for a matrix of this many `entries`. All back ends share this.
#[inline(never)]
fn in_panels(panels: &dyn Panels<u8>, entries: usize, rows: RowTable<'_>) {
    let (count, stride) = (rows.inputs, rows.outputs);
    let (space, len) = rows.open(count, stride);
    assert!(
        len >= 64 && entries > 0 && entries == count * stride,
        "the rows do not suit the matrix"
    );
    // SAFETY: the table has this many rows, each of at least one vector, and the matrix has an entry
    // for each input and output.
    unsafe {
        let inputs = slice::from_raw_parts(space.inputs.as_ptr().cast(), count);
        let all = slice::from_raw_parts(space.outputs.as_ptr().cast(), stride);
        for (rows, _) in panel_sizes(stride, panels.height()) {
            let (first, outputs) = (rows.start, &all[rows]);
            panels.run(&Panel { inputs, outputs, first, stride, adds: false }, 0..len);
        }
    }
}
