//! Up to three layers of an additive FFT in one pass over memory.

use super::Extent::Whole;
use super::Symbols;

/// Two, four or eight rows, one after another in `rows`. Each is a multiple of 64 symbols.
#[derive(Debug)]
pub struct Group<'a, 'b, U> {
    /// The rows, which are transformed in place unless the other fields say otherwise.
    pub rows: &'a mut [U],
    /// Rows to read in place of those in `rows`. May be shorter than the group.
    pub sources: &'a [Option<&'a [U]>],
    /// Rows to write in place of those in `rows`. May be shorter than the group.
    pub targets: &'a mut [Option<&'b mut [U]>],
}

impl<'a, U> Group<'a, '_, U> {
    /// A group that reads and writes only `rows`.
    #[inline]
    pub fn in_place(rows: &'a mut [U]) -> Self {
        Self { rows, sources: &[], targets: &mut [] }
    }
}

/// Runs inverse butterflies on the group, then forward ones. Each list holds the twiddles in heap
/// order, one fewer than the rows, or is empty.
#[inline(always)]
pub(crate) fn run<S: Symbols>(
    s: S,
    group: Group<'_, '_, S::Unit>,
    inverse: &[u16],
    forward: &[u16],
) {
    match (inverse.len(), forward.len()) {
        (1, 0) => pass::<S, 2, true, false>(s, group, inverse, forward),
        (3, 0) => pass::<S, 4, true, false>(s, group, inverse, forward),
        (7, 0) => pass::<S, 8, true, false>(s, group, inverse, forward),
        (0, 1) => pass::<S, 2, false, true>(s, group, inverse, forward),
        (0, 3) => pass::<S, 4, false, true>(s, group, inverse, forward),
        (0, 7) => pass::<S, 8, false, true>(s, group, inverse, forward),
        (1, 1) => pass::<S, 2, true, true>(s, group, inverse, forward),
        (3, 3) => pass::<S, 4, true, true>(s, group, inverse, forward),
        (7, 7) => pass::<S, 8, true, true>(s, group, inverse, forward),
        _ => panic!("a pass has one, three or seven twiddles"),
    }
}

#[inline(always)]
fn pass<S: Symbols, const N: usize, const INVERSE: bool, const FORWARD: bool>(
    s: S,
    Group { rows, sources, targets }: Group<'_, '_, S::Unit>,
    inverse: &[u16],
    forward: &[u16],
) {
    let len = rows.len() / N;
    let count = S::count(len);
    assert!(len * N == rows.len() && count.is_multiple_of(64), "a row must be whole blocks");
    let mut from = [core::ptr::null(); N];
    let mut to = [core::ptr::null_mut(); N];
    let first = rows.as_mut_ptr();
    for i in 0..N {
        to[i] = first.wrapping_add(i * len);
        from[i] = to[i];
        if let Some(Some(source)) = sources.get(i) {
            from[i] = source[..len].as_ptr();
        }
        if let Some(Some(target)) = targets.get_mut(i) {
            to[i] = target[..len].as_mut_ptr();
        }
    }
    // Entry 0 is unused, so that the children of entry i are 2i and 2i + 1.
    let (mut up, mut down) = ([s.factor(0); N], [s.factor(0); N]);
    for i in 1..N {
        if INVERSE {
            up[i] = s.factor(inverse[i - 1]);
        }
        if FORWARD {
            down[i] = s.factor(forward[i - 1]);
        }
    }
    let mut at = 0;
    while at < count {
        let mut x = [s.zero(); N];
        for i in 0..N {
            // SAFETY: every row holds `count` symbols, a whole number of vectors.
            x[i] = unsafe { s.load(from[i], at, Whole) };
        }
        if INVERSE {
            layer::<S, N, 1, false>(s, &mut x, &up);
            layer::<S, N, 2, false>(s, &mut x, &up);
            layer::<S, N, 4, false>(s, &mut x, &up);
        }
        if FORWARD {
            layer::<S, N, 4, true>(s, &mut x, &down);
            layer::<S, N, 2, true>(s, &mut x, &down);
            layer::<S, N, 1, true>(s, &mut x, &down);
        }
        for i in 0..N {
            // SAFETY: as for the loads.
            unsafe { s.store(to[i], at, Whole, x[i]) };
        }
        at += S::LEN;
    }
}

/// The butterflies between rows that are `GAP` apart, if there are any.
#[inline(always)]
fn layer<S: Symbols, const N: usize, const GAP: usize, const FORWARD: bool>(
    s: S,
    x: &mut [S::Vector; N],
    twiddles: &[S::Factor; N],
) {
    if const { GAP < N } {
        for pair in 0..N / 2 {
            let low = pair / GAP * 2 * GAP + pair % GAP;
            let (high, twiddle) = (low + GAP, twiddles[(N + low) / (2 * GAP)]);
            if FORWARD {
                x[low] = s.add(x[low], s.scale(twiddle, x[high]));
                x[high] = s.add(x[high], x[low]);
            } else {
                x[high] = s.add(x[high], x[low]);
                x[low] = s.add(x[low], s.scale(twiddle, x[high]));
            }
        }
    }
}
