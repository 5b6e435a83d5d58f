//! An inverse and a forward additive FFT of 16, 32 or 64 rows, in one pass over memory.
//!
//! One vector of every row goes through both transforms, 16 rows at a time in registers.

use core::{array, fmt, ptr};

use super::Extent::Whole;
use super::butterflies::butterfly;
use super::maps::ByteMaps;
use super::{Bytes, Narrow, NarrowMaps, Symbols};

/// Rows in registers.
const GROUP: usize = 16;
const MOST_GROUPS: usize = 4;

/// The twiddles of both transforms, looked up once.
pub struct Stack {
    groups: usize,
    inverse: [Subtree; MOST_GROUPS],
    forward: [Subtree; MOST_GROUPS],
    /// The sum of the two top twiddles, then both transforms' twiddles for the layer below.
    top: [u8; 5],
}

/// The twiddles within one group. The children of entry i are 2i and 2i + 1.
struct Subtree {
    maps: ByteMaps<GROUP>,
    /// Whether the first twiddle of every layer is zero, as it is at the start of the subspace.
    at_origin: bool,
}

impl Stack {
    /// For 16, 32 or 64 `rows`. The functions give the twiddles by their number in a heap whose
    /// root is 1.
    pub(crate) fn with_maps(
        maps: &NarrowMaps,
        rows: usize,
        inverse: &dyn Fn(usize) -> u8,
        forward: &dyn Fn(usize) -> u8,
    ) -> Self {
        assert!(matches!(rows, 16 | 32 | 64), "a stack has 16, 32 or 64 rows");
        let groups = rows / GROUP;
        let subtree = |twiddle: &dyn Fn(usize) -> u8, group: usize| {
            let twiddles: [u8; GROUP] = array::from_fn(|i| {
                let first = 1 << i.max(1).ilog2();
                twiddle((groups + group % groups) * first + i % first)
            });
            Subtree {
                maps: maps.products.select(twiddles),
                at_origin: [1, 2, 4, 8].iter().all(|&i| twiddles[i] == 0),
            }
        };
        Self {
            groups,
            inverse: array::from_fn(|group| subtree(inverse, group)),
            forward: array::from_fn(|group| subtree(forward, group)),
            top: [inverse(1) ^ forward(1), inverse(2), inverse(3), forward(2), forward(3)],
        }
    }
}

impl fmt::Debug for Stack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stack").field("groups", &self.groups).finish_non_exhaustive()
    }
}

/// The rows of a [`Stack`].
#[derive(Debug)]
pub enum StackRows<'a, 'b> {
    /// All of them, evenly spaced. They are transformed in place.
    Spaced(&'a mut [u8]),
    /// Rows that lie anywhere.
    Apart {
        /// The first rows of the result.
        outputs: &'a mut [&'b mut [u8]],
        /// The first rows to transform.
        inputs: &'a [&'a [u8]],
        /// Its halves, multiples of 64 bytes, stand in for missing inputs and for missing outputs.
        spare: &'a mut [u8],
    },
}

/// Runs both transforms on the first `len` bytes of the rows, a multiple of 64.
#[inline(always)]
pub(crate) fn run<B: Bytes>(
    s: Narrow<'_, B>,
    mut rows: StackRows<'_, '_>,
    stack: &Stack,
    len: usize,
) {
    let groups = stack.groups.min(MOST_GROUPS);
    let (width, zero, dropped) = match &mut rows {
        StackRows::Spaced(_) => (len, ptr::null(), ptr::null_mut()),
        StackRows::Apart { inputs, spare, .. } => {
            let (zero, dropped) = spare.split_at_mut(spare.len() / 2);
            if inputs.len() < groups * GROUP {
                zero.fill(0);
            }
            (zero.len(), zero.as_ptr(), dropped.as_mut_ptr())
        }
    };
    assert!((width | len).is_multiple_of(64), "a row must be whole blocks");
    let (mut from, mut to) = ([[zero; GROUP]; MOST_GROUPS], [[dropped; GROUP]; MOST_GROUPS]);
    let mut held = [[s.zero(); GROUP]; MOST_GROUPS - 1];
    for start in (0..len).step_by(width) {
        let end = len.min(start + width);
        let (sources, targets) =
            (from.as_flattened_mut().iter_mut(), to.as_flattened_mut().iter_mut());
        match &mut rows {
            StackRows::Spaced(all) => {
                let spaced = all.chunks_exact_mut(all.len() / (groups * GROUP));
                for ((from, to), row) in sources.zip(targets).zip(spaced) {
                    *to = row[..len].as_mut_ptr();
                    *from = *to;
                }
            }
            StackRows::Apart { outputs, inputs, .. } => {
                sources.zip(*inputs).for_each(|(from, row)| *from = row[start..end].as_ptr());
                targets
                    .zip(&mut **outputs)
                    .for_each(|(to, row)| *to = row[start..end].as_mut_ptr());
            }
        }
        for at in (0..end - start).step_by(B::LEN) {
            let mut x = [s.zero(); GROUP];
            for group in 0..groups {
                for i in 0..GROUP {
                    // SAFETY: every row holds `end - start` bytes, a whole number of vectors.
                    x[i] = unsafe { s.load(from[group][i], at, Whole) };
                }
                transform::<B, false>(s, &mut x, &stack.inverse[group]);
                if group + 1 < groups {
                    copy(&mut held[group], &x);
                }
            }
            top_layers(s, &mut x, &mut held, groups, stack.top);
            for group in 0..groups {
                if group > 0 {
                    copy(&mut x, &held[group - 1]);
                }
                transform::<B, true>(s, &mut x, &stack.forward[group]);
                for i in 0..GROUP {
                    // SAFETY: as for the loads.
                    unsafe { s.store(to[group][i], at, Whole, x[i]) };
                }
            }
        }
    }
}

/// Copies vector by vector, so that a group can stay in registers.
#[inline(always)]
fn copy<V: Copy>(to: &mut [V; GROUP], from: &[V; GROUP]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = *from;
    }
}

/// The four layers within a group.
#[inline(always)]
fn transform<B: Bytes, const FORWARD: bool>(
    s: Narrow<'_, B>,
    x: &mut [B::Vector; GROUP],
    Subtree { maps, at_origin }: &Subtree,
) {
    macro_rules! layers {
        ($at_origin:literal) => {
            if FORWARD { layers!($at_origin: 8 4 2 1) } else { layers!($at_origin: 1 2 4 8) }
        };
        ($at_origin:literal: $($gap:literal)*) => {{
            $(layer::<B, $gap, FORWARD, $at_origin>(s, x, maps);)*
        }};
    }
    // A second copy of the network is worth its size only where a product is one instruction.
    if const { B::LEN == 64 } && *at_origin { layers!(true) } else { layers!(false) }
}

/// The butterflies between the rows of a group that are `GAP` apart.
#[inline(always)]
fn layer<B: Bytes, const GAP: usize, const FORWARD: bool, const AT_ORIGIN: bool>(
    s: Narrow<'_, B>,
    x: &mut [B::Vector; GROUP],
    maps: &ByteMaps<GROUP>,
) {
    for pair in 0..GROUP / 2 {
        let low = pair / GAP * 2 * GAP + pair % GAP;
        if AT_ORIGIN && pair < GAP {
            x[low + GAP] = s.add(x[low + GAP], x[low]);
        } else {
            let twiddle = s.0.map(maps.get((GROUP + low) / (2 * GAP)));
            [x[low], x[low + GAP]] = butterfly::<_, FORWARD>(s, twiddle, [x[low], x[low + GAP]]);
        }
    }
}

/// The layers of both transforms that join the groups. The last group comes in `x`, and the first
/// leaves in it. The others are in `held`, in order.
#[inline(always)]
fn top_layers<S: Symbols>(
    s: S,
    x: &mut [S::Vector; GROUP],
    held: &mut [[S::Vector; GROUP]; MOST_GROUPS - 1],
    groups: usize,
    twiddles: [u8; 5],
) {
    let top = s.factor(twiddles[0].into());
    if groups == 2 {
        for i in 0..GROUP {
            [x[i], held[0][i]] = turn(s, top, [held[0][i], x[i]]);
        }
    } else if groups == 4 {
        let up = [s.factor(twiddles[1].into()), s.factor(twiddles[2].into())];
        let down = [s.factor(twiddles[3].into()), s.factor(twiddles[4].into())];
        // Indexing this copy, and not `x`, lets the loop stay rolled.
        let mut outer = [s.zero(); GROUP];
        copy(&mut outer, x);
        for i in 0..GROUP {
            let [a, b] = butterfly::<_, false>(s, up[0], [held[0][i], held[1][i]]);
            let [c, d] = butterfly::<_, false>(s, up[1], [held[2][i], outer[i]]);
            let ([a, c], [b, d]) = (turn(s, top, [a, c]), turn(s, top, [b, d]));
            [outer[i], held[0][i]] = butterfly::<_, true>(s, down[0], [a, b]);
            [held[1][i], held[2][i]] = butterfly::<_, true>(s, down[1], [c, d]);
        }
        copy(x, &outer);
    }
}

/// An inverse butterfly and then a forward one, given the sum of their twiddles.
#[inline(always)]
fn turn<S: Symbols>(s: S, twiddle: S::Factor, [low, high]: [S::Vector; 2]) -> [S::Vector; 2] {
    let step = s.scale(twiddle, s.add(low, high));
    [s.add(low, step), s.add(high, step)]
}
