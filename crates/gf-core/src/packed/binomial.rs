//! Products modulo xᴺ − w, of as many elements at once as a vector has lanes.
//!
//! In memory an element's N coordinates lie together. The kernel deals them to N *planes*, one
//! vector for each coordinate, and multiplies those as single elements would be.

use core::hint::black_box;

use super::{Factor, Sums, Vector};
use crate::extension::{Multiplier, Products};
use crate::simd::vectors::{MAX_LANES, Shuffles, Vectors};

#[inline]
pub(crate) fn products<P: Sums<Simd: Shuffles<P::Elem>>, const N: usize>(
    packed: P,
    w: P::Elem,
    y: &mut [[P::Elem; N]],
    wanted: Products<'_, [P::Elem; N]>,
) {
    packed.enter(
        #[inline(always)]
        move || {
            let w = packed.factor(w);
            for_each_vector(
                packed,
                y,
                wanted,
                #[inline(always)]
                |b| {
                    let b = to_planes(packed, b);
                    [b, wrap(packed, &b, w)]
                },
                #[inline(always)]
                |a, [b, wrapped]| {
                    to_tuples(packed, multiply(packed, &to_planes(packed, a), b, wrapped))
                },
            );
        },
    );
}

/// Goes through the elements, as many at a time as a vector has lanes. `multiply` takes those on
/// the left as they lie in memory, and those on the right as `prepare` leaves them.
#[inline(always)]
pub(crate) fn for_each_vector<P: Sums, const N: usize, B>(
    packed: P,
    y: &mut [[P::Elem; N]],
    Products { left, right, adds }: Products<'_, [P::Elem; N]>,
    prepare: impl Fn([Vector<P>; N]) -> B,
    multiply: impl Fn([Vector<P>; N], &B) -> [Vector<P>; N],
) {
    let mut b = prepare(match right {
        Multiplier::Constant(c) => load(packed, &[c; MAX_LANES]),
        Multiplier::Slice(_) => [packed.zeros(); N],
    });
    let mut at = 0;
    while at < y.len() {
        if let Multiplier::Slice(right) = right {
            b = prepare(load(packed, &right[at..]));
        }
        let mut product = multiply(load(packed, &left.unwrap_or(y)[at..]), &b);
        if adds {
            let old = load(packed, &y[at..]);
            for i in 0..N {
                product[i] = packed.add(product[i], old[i]);
            }
        }
        store(packed, &mut y[at..], product);
        at += P::LANES;
    }
}

/// w times each coordinate but the first, which never passes xᴺ.
#[inline(always)]
fn wrap<P: Sums, const N: usize>(
    packed: P,
    b: &[Vector<P>; N],
    w: Factor<Vector<P>>,
) -> [Vector<P>; N] {
    let mut wrapped = *b;
    for coordinate in &mut wrapped[1..] {
        *coordinate = packed.scale(*coordinate, w);
    }
    wrapped
}

#[inline(always)]
fn multiply<P: Sums, const N: usize>(
    packed: P,
    a: &[Vector<P>; N],
    b: &[Vector<P>; N],
    wrapped: &[Vector<P>; N],
) -> [Vector<P>; N] {
    let mut product = *a;
    for k in 0..N {
        let mut sum = packed.empty_sum();
        for i in 0..N {
            if const { N > P::ROOM } && i >= P::ROOM {
                sum = packed.fold(sum);
            }
            sum = packed.accumulate(sum, a[i], if i <= k { b[k - i] } else { wrapped[N + k - i] });
        }
        product[k] = packed.reduce(sum);
    }
    product
}

/// The first elements, as many as a vector has lanes. Zeros stand in for any that are missing.
#[inline(always)]
fn load<P: Sums, const N: usize>(packed: P, elements: &[[P::Elem; N]]) -> [Vector<P>; N] {
    let (mut vectors, flat) = ([packed.zeros(); N], elements.as_flattened());
    if flat.len() >= N * P::LANES {
        for (i, vector) in vectors.iter_mut().enumerate() {
            *vector = packed.simd().load(&flat[i * P::LANES..]);
        }
    } else {
        // Otherwise the compiler works out the lengths of these parts for whole vectors too.
        let flat = black_box(flat);
        for (i, vector) in vectors.iter_mut().enumerate() {
            *vector = packed.simd().load_partial(&flat[flat.len().min(i * P::LANES)..]);
        }
    }
    vectors
}

#[inline(always)]
fn store<P: Sums, const N: usize>(
    packed: P,
    elements: &mut [[P::Elem; N]],
    vectors: [Vector<P>; N],
) {
    let flat = elements.as_flattened_mut();
    if flat.len() >= N * P::LANES {
        for (i, &vector) in vectors.iter().enumerate() {
            packed.simd().store(&mut flat[i * P::LANES..], vector);
        }
    } else {
        // As in `load`, this keeps the parts' lengths off the path of whole vectors.
        let flat = black_box(flat);
        let len = flat.len();
        for (i, &vector) in vectors.iter().enumerate() {
            packed.simd().store_partial(&mut flat[len.min(i * P::LANES)..], vector);
        }
    }
}

#[inline(always)]
fn to_planes<P: Sums<Simd: Shuffles<P::Elem>>, const N: usize>(
    packed: P,
    vectors: [Vector<P>; N],
) -> [Vector<P>; N] {
    match const { N.is_power_of_two() } {
        true => packed.simd().to_planes(vectors),
        false => transposed(packed, vectors, N),
    }
}

#[inline(always)]
fn to_tuples<P: Sums<Simd: Shuffles<P::Elem>>, const N: usize>(
    packed: P,
    planes: [Vector<P>; N],
) -> [Vector<P>; N] {
    match const { N.is_power_of_two() } {
        true => packed.simd().to_tuples(planes),
        false => transposed(packed, planes, P::LANES),
    }
}

/// Transposes, through memory, the matrix of so many `columns` that the vectors hold.
#[inline(always)]
fn transposed<P: Sums, const N: usize>(
    packed: P,
    vectors: [Vector<P>; N],
    columns: usize,
) -> [Vector<P>; N] {
    let [mut from, mut to] = [[[P::Elem::default(); N]; MAX_LANES]; 2];
    store(packed, &mut from, vectors);
    let rows = N * P::LANES / columns;
    for row in 0..rows {
        for column in 0..columns {
            to.as_flattened_mut()[column * rows + row] =
                from.as_flattened()[row * columns + column];
        }
    }
    load(packed, &to)
}
