//! A few layers of an additive FFT, on rows that are held in registers.

use core::ptr;

use super::Extent::Whole;
use super::{Cache, Symbols};
use crate::Direction;

const MOST_ROWS: usize = 8;

/// One, two, four or eight rows, one after another in `rows`. Each is a multiple of 64 symbols.
#[derive(Debug)]
pub struct Group<'a, 'b, U = u8> {
    /// The rows, which are transformed in place unless the other fields say otherwise.
    pub rows: &'a mut [U],
    /// Rows to read in place of those in `rows`. May be shorter than the group.
    pub sources: &'a [Option<&'a [U]>],
    /// Rows to write in place of those in `rows`. May be shorter than the group.
    pub targets: &'a mut [Option<&'b mut [U]>],
    /// Rows that will be needed next, and are prefetched meanwhile.
    pub upcoming: &'a [&'a [U]],
}

impl<'a, U> Group<'a, '_, U> {
    /// A group that reads and writes only `rows`.
    #[inline]
    pub fn in_place(rows: &'a mut [U]) -> Self {
        Self { rows, sources: &[], targets: &mut [], upcoming: &[] }
    }
}

/// A [`Group`] whose rows have been found and checked. All back ends share the code for that.
pub(crate) struct Pass<'a, U> {
    from: [*const U; MOST_ROWS],
    to: [*mut U; MOST_ROWS],
    /// Units in a row.
    len: usize,
    upcoming: &'a [&'a [U]],
    direction: Direction,
    twiddles: &'a [u16],
}

impl<'a, U> Pass<'a, U> {
    /// The twiddles are one fewer than the rows, in heap order.
    #[inline]
    pub(crate) fn new(group: Group<'a, '_, U>, direction: Direction, twiddles: &'a [u16]) -> Self {
        let (Group { rows, sources, targets, upcoming }, count) = (group, twiddles.len() + 1);
        assert!(
            count.is_power_of_two() && count <= MOST_ROWS,
            "a pass has up to three whole layers"
        );
        let len = rows.len() >> count.trailing_zeros();
        assert!(len * count == rows.len(), "the rows differ in length");
        let (mut from, mut to) = ([ptr::null(); MOST_ROWS], [rows.as_mut_ptr(); MOST_ROWS]);
        for i in 0..count {
            to[i] = to[i].wrapping_add(i * len);
            from[i] = to[i];
            if let Some(Some(source)) = sources.get(i) {
                from[i] = source[..len].as_ptr();
            }
            if let Some(Some(target)) = targets.get_mut(i) {
                to[i] = target[..len].as_mut_ptr();
            }
        }
        Self { from, to, len, upcoming, direction, twiddles }
    }
}

/// Runs the butterflies in one pass over memory. Only symbols of one byte come in groups of one row.
#[inline(always)]
pub(crate) fn run<S: Symbols>(s: S, pass: &Pass<'_, S::Unit>) {
    let count = S::count(pass.len);
    assert!(count.is_multiple_of(64), "a row must be whole blocks");
    if const { S::IS_SCALAR } {
        run_in_loops(s, pass, count);
    } else {
        match pass.twiddles.len() {
            0 if const { S::REGISTERS == 1 } => run_sized::<S, 1>(s, pass, count),
            1 => run_sized::<S, 2>(s, pass, count),
            3 => run_sized::<S, 4>(s, pass, count),
            7 => run_sized::<S, 8>(s, pass, count),
            _ => panic!("a single row has no twiddle outside the subfield"),
        }
    }
}

/// [`run`] for a scalar back end, one butterfly at a time.
#[inline(always)]
fn run_in_loops<S: Symbols>(s: S, pass: &Pass<'_, S::Unit>, count: usize) {
    let (&Pass { from, to, len, direction, twiddles, .. }, rows) = (pass, pass.twiddles.len() + 1);
    for (&from, &to) in from.iter().zip(&to).take(rows).filter(|(from, to)| **from != **to) {
        // SAFETY: every row holds `len` units.
        unsafe { ptr::copy(from, to, len) };
    }
    for_each_butterfly(rows, direction == Direction::Forward, |node, low, high| {
        s.apart(|| {
            let (twiddle, low, high) = (s.factor(twiddles[node - 1]), to[low], to[high]);
            for at in (0..count).step_by(S::LEN) {
                // SAFETY: every row holds `count` symbols, a whole number of vectors.
                unsafe {
                    let x = [s.load(low, at, Whole), s.load(high, at, Whole)];
                    let x = match direction {
                        Direction::Forward => butterfly::<S, true>(s, twiddle, x),
                        Direction::Inverse => butterfly::<S, false>(s, twiddle, x),
                    };
                    s.store(low, at, Whole, x[0]);
                    s.store(high, at, Whole, x[1]);
                }
            }
        })
    });
}

#[inline(always)]
fn run_sized<S: Symbols, const N: usize>(s: S, pass: &Pass<'_, S::Unit>, count: usize) {
    let &Pass { from, to, upcoming, direction, twiddles, .. } = pass;
    let mut factors = [s.factor(0); N];
    for node in 1..N {
        factors[node] = s.factor(twiddles[node - 1]);
    }
    let mut at = 0;
    while at < count {
        let mut x = [s.zero(); N];
        for i in 0..N {
            // SAFETY: every row holds `count` symbols, a whole number of vectors.
            x[i] = unsafe { s.load(from[i], at, Whole) };
        }
        for row in upcoming {
            s.prefetch(row.as_ptr(), at, 1, Cache::Second);
        }
        match direction {
            Direction::Forward => transform::<S, N, true>(s, &mut x, &factors),
            Direction::Inverse => transform::<S, N, false>(s, &mut x, &factors),
        }
        for i in 0..N {
            // SAFETY: as for the loads.
            unsafe { s.store(to[i], at, Whole, x[i]) };
        }
        at += S::LEN;
    }
}

/// The twiddles of a transform, by their number in a heap: the root is 1, and the halves of node i
/// are 2i and 2i + 1.
pub(super) trait Twiddles<S: Symbols>: Copy {
    fn get(self, s: S, node: usize) -> S::Factor;
}

impl<S: Symbols, const N: usize> Twiddles<S> for &[S::Factor; N] {
    #[inline(always)]
    fn get(self, _: S, node: usize) -> S::Factor {
        self[node]
    }
}

/// All the layers of a transform on at most 8 rows.
#[inline(always)]
pub(super) fn transform<S: Symbols, const N: usize, const FORWARD: bool>(
    s: S,
    x: &mut [S::Vector; N],
    twiddles: impl Twiddles<S>,
) {
    macro_rules! layers {
        ($($gap:literal)*) => {{
            $(if const { $gap < N } { layer::<S, N, $gap, FORWARD>(s, x, twiddles) })*
        }};
    }
    if const { S::IS_SCALAR && N > 2 } {
        transform_in_loops::<S, FORWARD>(s, x, &|node| twiddles.get(s, node));
    } else if FORWARD {
        layers!(4 2 1)
    } else {
        layers!(1 2 4)
    }
}

/// [`transform`] for a scalar back end.
#[inline(never)]
fn transform_in_loops<S: Symbols, const FORWARD: bool>(
    s: S,
    x: &mut [S::Vector],
    twiddle: &dyn Fn(usize) -> S::Factor,
) {
    for_each_butterfly(x.len(), FORWARD, |node, low, high| {
        [x[low], x[high]] = butterfly::<S, FORWARD>(s, twiddle(node), [x[low], x[high]]);
    });
}

/// Calls `visit` with the node and the two rows of each butterfly of a transform, in order.
#[inline(always)]
fn for_each_butterfly(rows: usize, is_forward: bool, mut visit: impl FnMut(usize, usize, usize)) {
    for step in 1..rows {
        // A heap lists every block before its halves.
        let node = if is_forward { step } else { rows - step };
        let half = (rows / 2) >> node.ilog2();
        let start = 2 * half * node - rows;
        (start..start + half).for_each(|low| visit(node, low, low + half));
    }
}

/// The butterflies between rows that are `GAP` apart.
#[inline(always)]
fn layer<S: Symbols, const N: usize, const GAP: usize, const FORWARD: bool>(
    s: S,
    x: &mut [S::Vector; N],
    twiddles: impl Twiddles<S>,
) {
    for pair in 0..N / 2 {
        let low = pair / GAP * 2 * GAP + pair % GAP;
        let high = low + GAP;
        let twiddle = twiddles.get(s, (N + low) / (2 * GAP));
        [x[low], x[high]] = butterfly::<S, FORWARD>(s, twiddle, [x[low], x[high]]);
    }
}

/// A forward butterfly with twiddle t sends (a, b) to (a + tb, a + tb + b).
#[inline(always)]
pub(super) fn butterfly<S: Symbols, const FORWARD: bool>(
    s: S,
    twiddle: S::Factor,
    [low, high]: [S::Vector; 2],
) -> [S::Vector; 2] {
    if FORWARD {
        let low = s.add(low, s.scale(twiddle, high));
        [low, s.add(high, low)]
    } else {
        let high = s.add(high, low);
        [s.add(low, s.scale(twiddle, high)), high]
    }
}
