//! Up to three layers of an additive FFT in one pass over memory.

use super::Extent::Whole;
use super::Symbols;

/// Two, four or eight rows, one after another in `rows`. Each is a multiple of 64 symbols.
#[derive(Debug)]
pub struct Group<'a, 'b> {
    /// The rows, which are transformed in place unless the other fields say otherwise.
    pub rows: &'a mut [u8],
    /// Rows to read in place of those in `rows`. May be shorter than the group.
    pub sources: &'a [Option<&'a [u8]>],
    /// Rows to write in place of those in `rows`. May be shorter than the group.
    pub targets: &'a mut [Option<&'b mut [u8]>],
    /// Rows of the same length to prefetch meanwhile. They are never dereferenced.
    pub upcoming: &'a [*const u8],
}

impl<'a> Group<'a, '_> {
    /// A group that reads and writes only `rows`.
    #[inline]
    pub fn in_place(rows: &'a mut [u8]) -> Self {
        Self { rows, sources: &[], targets: &mut [], upcoming: &[] }
    }
}

/// Runs inverse butterflies on a group of 2, 4 or 8 rows, then forward ones. Each list holds the
/// twiddles in heap order, one fewer than the rows, or is empty.
#[inline(always)]
pub(crate) fn run<S: Symbols<Unit = u8>>(
    s: S,
    group: Group<'_, '_>,
    inverse: &[u16],
    forward: &[u16],
) {
    match inverse.len().max(forward.len()) {
        1 => run_sized::<S, 2>(s, group, inverse, forward),
        3 => run_sized::<S, 4>(s, group, inverse, forward),
        7 => run_sized::<S, 8>(s, group, inverse, forward),
        _ => panic!("a pass has one, three or seven twiddles"),
    }
}

#[inline(always)]
fn run_sized<S: Symbols<Unit = u8>, const N: usize>(
    s: S,
    Group { rows, sources, targets, upcoming }: Group<'_, '_>,
    inverse: &[u16],
    forward: &[u16],
) {
    let len = rows.len() / N;
    let count = S::count(len);
    assert!(len * N == rows.len() && count.is_multiple_of(64), "a row must be whole blocks");
    let (mut from, mut to) = ([core::ptr::null(); N], [rows.as_mut_ptr(); N]);
    for i in 0..N {
        to[i] = to[i].wrapping_add(i * len);
        from[i] = to[i];
        if let Some(Some(source)) = sources.get(i) {
            from[i] = source[..len].as_ptr();
        }
        if let Some(Some(target)) = targets.get_mut(i) {
            to[i] = target[..len].as_mut_ptr();
        }
    }
    let (up, down) = (factors::<S, N>(s, inverse), factors::<S, N>(s, forward));
    let mut at = 0;
    while at < count {
        let mut x = [s.zero(); N];
        for i in 0..N {
            // SAFETY: every row holds `count` symbols, a whole number of vectors.
            x[i] = unsafe { s.load(from[i], at, Whole) };
        }

        for &row in upcoming {
            s.prefetch(row, at, 1);
        }
        if let Some(up) = &up {
            layer::<S, N, 1, false>(s, &mut x, up);
            layer::<S, N, 2, false>(s, &mut x, up);
            layer::<S, N, 4, false>(s, &mut x, up);
        }
        if let Some(down) = &down {
            layer::<S, N, 4, true>(s, &mut x, down);
            layer::<S, N, 2, true>(s, &mut x, down);
            layer::<S, N, 1, true>(s, &mut x, down);
        }
        for i in 0..N {
            // SAFETY: as for the loads.
            unsafe { s.store(to[i], at, Whole, x[i]) };
        }
        at += S::LEN;
    }
}

/// The twiddles in registers, from entry 1 on, so that the children of entry i are 2i and 2i + 1.
#[inline(always)]
fn factors<S: Symbols, const N: usize>(s: S, twiddles: &[u16]) -> Option<[S::Factor; N]> {
    let mut factors = [s.factor(*twiddles.first()?); N];
    for i in 2..N {
        factors[i] = s.factor(twiddles[i - 1]);
    }
    Some(factors)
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
            [x[low], x[high]] = butterfly::<S, FORWARD>(s, twiddle, [x[low], x[high]]);
        }
    }
}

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
