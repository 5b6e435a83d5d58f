//! The inner loop of a matrix product: a few outputs, whose sums stay in registers.
//!
//! A *tile* is one, two or four vectors of every input and output. Usually these are neighbours in
//! one row. With `PAIRS` they come in turn from two rows, which a butterfly joins after the load and
//! before the store. That is the [coset product](super::cosets) for cosets of two rows.

#![expect(clippy::needless_range_loop, reason = "the indices name registers")]

use core::ops::Range;

use super::Extent::Whole;
use super::Symbols;
use super::butterflies::butterfly;
use super::traffic::{Cache, FIRST_LEVEL_ROWS, Prefetches};
use super::windows::Window;

/// The most outputs of a panel, on any back end.
pub(super) const MOST_ROWS: usize = 6;

/// Cuts `count` outputs into the fewest panels of at most `most`, all of about one size. Each comes
/// with the number of panels after it.
#[inline(always)]
pub(super) fn panel_sizes(
    count: usize,
    most: usize,
) -> impl Iterator<Item = (Range<usize>, usize)> {
    let mut start = 0;
    // A division takes as long as a short product's other bookkeeping.
    let panels = if count <= most { 1 } else { count.div_ceil(most) };
    (0..panels).rev().map(move |later| {
        let len = if later == 0 { count - start } else { (count - start).div_ceil(later + 1) };
        start += len;
        (start - len..start, later)
    })
}

/// Runs `$kernel` apart, with the constant `$name` set to `$height`, which is at most `$most`.
macro_rules! at_height {
    ($s:ident, $height:expr, $most:expr, |$name:ident| $kernel:expr) => {
        at_height!($s, $height, $most, $name, $kernel, 1 2 3 4 5 6)
    };
    ($s:ident, $height:expr, $most:expr, $name:ident, $kernel:expr, $($size:literal)*) => {
        match $height {
            $($size if const { $size <= $most } => {
                const $name: usize = $size;
                $s.apart(
                    #[inline(always)]
                    move || $kernel,
                )
            })*
            _ => unreachable!("a panel fits the registers"),
        }
    };
}

/// The most outputs of a panel. Each height is one more copy of the loop, and taller panels than
/// these save too few loads to earn it.
const fn most_rows<S: Symbols>() -> usize {
    match S::PANEL {
        _ if S::IS_SCALAR => 1,
        rows @ ..MOST_ROWS => rows,
        _ => MOST_ROWS,
    }
}

/// The most pairs of outputs whose sums fit the registers.
pub(super) const fn most_pairs<S: Symbols>() -> usize {
    if most_rows::<S>() < 5 { most_rows::<S>() } else { 5 }
}

/// A few outputs of a matrix product, with rows of units `U`.
#[derive(Clone, Copy)]
pub(crate) struct Panel<'a, U> {
    pub(super) inputs: &'a [*const U],
    pub(super) outputs: &'a [*mut U],
    /// Input i has the coefficient `matrix[first + i * stride + j]` in output j.
    pub(super) first: usize,
    pub(super) stride: usize,
    /// Whether to add to the outputs, in place of overwriting them.
    pub(super) adds: bool,
}

/// A matrix on a back end.
pub(super) struct Constants<'a, S: Symbols> {
    pub(super) s: S,
    pub(super) matrix: &'a [S::Constant],
}

/// The twiddles of a panel of pairs. Entry 2i + 1 is that of input i, or of output i.
pub(crate) struct Pairs<'a, C> {
    pub(super) inverse: &'a [C],
    pub(super) forward: &'a [C],
}

/// [`Panels::run`] where each input and each output is a pair of rows.
///
/// # Safety
/// As there, for at most [`most_pairs`] outputs, and with a twiddle for every pair.
#[inline(always)]
pub(super) unsafe fn run_pairs<S: Symbols>(
    constants: &Constants<'_, S>,
    panel: &Panel<'_, S::Unit>,
    pairs: &Pairs<'_, S::Constant>,
    columns: Range<usize>,
) {
    let s = constants.s;
    // SAFETY: the caller vouches for the arguments.
    at_height!(s, panel.outputs.len() / 2, most_pairs::<S>(), |M| unsafe {
        let sweep =
            Sweep::<S, M, true> { pairs: Pairs { ..*pairs }, ..Sweep::new(constants, panel) };
        if const { S::ADDS_THREE } {
            sweep.in_tiles::<4>(columns)
        } else {
            sweep.in_tiles::<2>(columns)
        }
    });
}

/// [`Constants`], as far as the code around the panels needs to know them.
pub(super) trait Panels<U> {
    /// The most outputs of a panel.
    fn height(&self) -> usize;

    /// Computes `columns` of the outputs.
    ///
    /// # Safety
    /// There must be at least one input and one output, and a constant for each pair of them. Every
    /// row must hold `columns`, and the vector that ends with them.
    unsafe fn run(&self, panel: &Panel<'_, U>, columns: Range<usize>);

    /// The same for distant rows: it makes the `prefetches`, and streams the outputs if the window
    /// says so.
    ///
    /// # Safety
    /// As for [`run`](Self::run). A streamed window must be whole tiles of two vectors.
    unsafe fn run_distant(
        &self,
        panel: &Panel<'_, U>,
        window: &Window,
        prefetches: &Prefetches<'_, U>,
    );
}

impl<S: Symbols> Panels<S::Unit> for Constants<'_, S> {
    fn height(&self) -> usize {
        most_rows::<S>()
    }

    unsafe fn run(&self, panel: &Panel<'_, S::Unit>, columns: Range<usize>) {
        let s = self.s;
        // SAFETY: the caller vouches for the arguments.
        at_height!(s, panel.outputs.len(), most_rows::<S>(), |M| unsafe {
            Sweep::<S, M, false>::new(self, panel).cached(columns)
        });
    }

    unsafe fn run_distant(
        &self,
        panel: &Panel<'_, S::Unit>,
        window: &Window,
        prefetches: &Prefetches<'_, S::Unit>,
    ) {
        let s = self.s;
        if const { S::STREAMS } {
            // SAFETY: the caller vouches for the arguments.
            at_height!(s, panel.outputs.len(), most_rows::<S>(), |M| unsafe {
                Sweep::<S, M, false>::new(self, panel).distant(window, *prefetches)
            });
        } else {
            unreachable!("only symbols that stream are prefetched");
        }
    }
}

/// A panel of `M` outputs on its way along the rows.
struct Sweep<'a, S: Symbols, const M: usize, const PAIRS: bool> {
    s: S,
    /// No store can change this copy, so the compiler may keep it in registers.
    panel: Panel<'a, S::Unit>,
    matrix: &'a [S::Constant],
    pairs: Pairs<'a, S::Constant>,
}

impl<'a, S: Symbols, const M: usize, const PAIRS: bool> Sweep<'a, S, M, PAIRS> {
    /// Rows in an input or an output.
    const ROWS: usize = if PAIRS { 2 } else { 1 };

    #[inline(always)]
    fn new(&Constants { s, matrix }: &Constants<'a, S>, &panel: &Panel<'a, S::Unit>) -> Self {
        Self { s, panel, matrix, pairs: Pairs { inverse: &[], forward: &[] } }
    }

    /// [`Panels::run`]. Wide tiles load each constant less often. With more than four outputs they
    /// put so much arithmetic between two rounds of loads that the CPU cannot start those early.
    #[inline(always)]
    unsafe fn cached(&self, columns: Range<usize>) {
        // SAFETY: the caller vouches for the rows.
        unsafe {
            if const { !S::ADDS_THREE } {
                return self.in_tiles::<2>(columns);
            }
            let end = if const { M <= 4 } {
                self.in_whole_tiles::<4>(columns.clone())
            } else {
                self.in_whole_tiles::<2>(columns.clone())
            };
            self.in_tiles::<1>(end..columns.end);
        }
    }

    /// Computes `columns` as far as whole tiles of `N` vectors reach, and says how far that is.
    #[inline(always)]
    unsafe fn in_whole_tiles<const N: usize>(
        &self,
        Range { mut start, end }: Range<usize>,
    ) -> usize {
        while start + N * S::LEN <= end {
            let mut at = [0; N];
            for v in 0..N {
                at[v] = start + v * S::LEN;
            }
            // SAFETY: the caller vouches for these columns.
            unsafe { self.store(at, self.sums(at, None)) };
            start += N * S::LEN;
        }
        start
    }

    /// Computes all of `columns` in tiles of `N` vectors.
    #[inline(always)]
    unsafe fn in_tiles<const N: usize>(&self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let at = Self::tile::<N>(start, end);
            // SAFETY: the caller vouches for these columns.
            unsafe { self.store(at, self.sums(at, None)) };
            start += N / Self::ROWS * S::LEN;
        }
    }

    /// [`Panels::run_distant`]. Its tiles are narrow, since the memory serves many short requests
    /// better than a few long ones.
    #[inline(always)]
    unsafe fn distant(&self, window: &Window, prefetches: Prefetches<'_, S::Unit>) {
        let (s, Range { start: first, end }) = (self.s, window.columns.clone());
        // This must stay in registers: an ordinary store would wait behind the streamed ones.
        let mut previous = [s.zero(); M];
        let mut start = first;
        while start < end {
            let at = Self::tile::<2>(start, end);
            // SAFETY: both vectors lie in the rows, and there are `M` outputs. After the first tile,
            // the rows also hold the vector before.
            unsafe {
                let sums = self.sums(at, Some(&prefetches));
                if window.streams {
                    for j in 0..M {
                        let ([low, high], row) = (sums[j], self.output(j));
                        if start > first {
                            s.stream(row, start, previous[j], low);
                            s.stream(row, start + S::LEN, low, high);
                        }
                        previous[j] = high;
                    }
                } else {
                    if prefetches.has_outputs {
                        for j in 0..M {
                            s.prefetch(self.output(j), start + prefetches.near, 2, Cache::First);
                        }
                    }
                    self.store(at, sums);
                }
            }
            start += 2 * S::LEN;
        }
    }

    /// The vectors of the tile from `start` on. They step back until they fit before `end`.
    #[inline(always)]
    fn tile<const N: usize>(start: usize, end: usize) -> [usize; N] {
        let mut at = [0; N];
        for v in 0..N {
            at[v] = (start + v / Self::ROWS * S::LEN).min(end - S::LEN);
        }
        at
    }

    /// Row `j` of the outputs, which must exist.
    #[inline(always)]
    unsafe fn output(&self, j: usize) -> *mut S::Unit {
        // SAFETY: the caller vouches for the index.
        unsafe { *self.panel.outputs.get_unchecked(j) }
    }

    /// Finishes the `sums`, and writes them to the vectors of each output that start at `at`.
    #[inline(always)]
    unsafe fn store<const N: usize>(&self, at: [usize; N], mut sums: [[S::Vector; N]; M]) {
        let s = self.s;
        // SAFETY: the caller vouches for these vectors, and there are `M` outputs.
        unsafe {
            if PAIRS {
                for j in 0..M {
                    self.join::<N, true>(&mut sums[j], self.pairs.forward.get_unchecked(2 * j + 1));
                }
            } else if self.panel.adds {
                for j in 0..M {
                    for v in 0..N {
                        sums[j][v] = s.add(sums[j][v], s.load(self.output(j), at[v], Whole));
                    }
                }
            }
            for j in 0..M {
                let rows = [self.output(Self::ROWS * j), self.output(Self::ROWS * (j + 1) - 1)];
                for v in 0..N {
                    s.store(rows[v % 2], at[v], Whole, sums[j][v]);
                }
            }
        }
    }

    /// The matrix times these vectors of the inputs.
    #[inline(always)]
    unsafe fn sums<const N: usize>(
        &self,
        at: [usize; N],
        prefetches: Option<&Prefetches<'_, S::Unit>>,
    ) -> [[S::Vector; N]; M] {
        let (s, Panel { inputs, first, stride, .. }) = (self.s, &self.panel);
        let (mut sums, count) = ([[s.zero(); N]; M], inputs.len() / Self::ROWS);
        let column = |i: usize| self.matrix.as_ptr().wrapping_add(first + i * stride);
        let is_distant = prefetches.is_some();
        // Rows often lie evenly spaced. A CPU that saw one load step through them in order would go
        // on to fetch what lies past the last. So the inputs may come from both ends in turn, with
        // each tile starting at the other end. On AVX2 that costs more than it gains.
        let alternates = S::ADDS_THREE && (is_distant || PAIRS && inputs.len() <= FIRST_LEVEL_ROWS);
        // The inputs that are not in the sums yet, and how many are taken at a time.
        let (mut left, step) = (0..count, if S::ADDS_THREE { 2 } else { 1 });
        // SAFETY: the indices name inputs and outputs, for which the caller vouches.
        unsafe {
            // Where inputs go two at a time, an odd one goes first. Elsewhere the first goes alone
            // because it needs no additions, which for distant rows is not worth the extra code.
            let starts_alone = if S::ADDS_THREE { count % 2 == 1 } else { !is_distant };
            if starts_alone {
                let x = self.input(0, at, prefetches);
                for j in 0..M {
                    let c = s.prepared(&*column(0).add(j));
                    for v in 0..N {
                        sums[j][v] = s.scale(c, x[v]);
                    }
                }
                left.start = 1;
            }
            while left.start < left.end {
                let turn = (left.end - left.start) / 2 + at[0] / (N / Self::ROWS * S::LEN);
                let is_from_end = alternates && turn % 2 == 1;
                let i = if is_from_end { left.end - step } else { left.start };
                left = if is_from_end { left.start..i } else { i + step..left.end };
                let x = self.input(i, at, prefetches);
                if S::ADDS_THREE {
                    let y = self.input(i + 1, at, prefetches);
                    for j in 0..M {
                        let c = s.prepared(&*column(i).add(j));
                        let d = s.prepared(&*column(i + 1).add(j));
                        for v in 0..N {
                            let terms = s.add(s.scale(c, x[v]), s.scale(d, y[v]));
                            sums[j][v] = s.add(sums[j][v], terms);
                        }
                    }
                } else {
                    for j in 0..M {
                        let c = s.prepared(&*column(i).add(j));
                        for v in 0..N {
                            sums[j][v] = s.add(sums[j][v], s.scale(c, x[v]));
                        }
                    }
                }
            }
        }
        sums
    }

    /// These vectors of input `i`. Each input makes its part of the `prefetches`, which spreads
    /// those requests out.
    #[inline(always)]
    unsafe fn input<const N: usize>(
        &self,
        i: usize,
        at: [usize; N],
        prefetches: Option<&Prefetches<'_, S::Unit>>,
    ) -> [S::Vector; N] {
        let mut x = [self.s.zero(); N];
        // SAFETY: the caller vouches for this input and for these vectors.
        unsafe {
            for v in 0..N {
                let row = *self.panel.inputs.get_unchecked(Self::ROWS * i + v % Self::ROWS);
                x[v] = self.s.load(row, at[v], Whole);
            }
            if PAIRS {
                self.join::<N, false>(&mut x, self.pairs.inverse.get_unchecked(2 * i + 1));
            }
            if let Some(&Prefetches { near, upcoming, far, .. }) = prefetches {
                self.s.prefetch(*self.panel.inputs.get_unchecked(i), at[0] + near, N, Cache::First);
                if let Some(&row) = upcoming.get(i) {
                    self.s.prefetch(row, at[0] + far, N, Cache::Second);
                }
            }
        }
        x
    }

    /// The butterflies between the two rows of a pair.
    #[inline(always)]
    fn join<const N: usize, const FORWARD: bool>(
        &self,
        x: &mut [S::Vector; N],
        twiddle: &S::Constant,
    ) {
        let twiddle = self.s.prepared(twiddle);
        for v in 0..N / 2 {
            [x[2 * v], x[2 * v + 1]] =
                butterfly::<S, FORWARD>(self.s, twiddle, [x[2 * v], x[2 * v + 1]]);
        }
    }
}
