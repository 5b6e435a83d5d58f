//! The kernels that treat each position by itself. They are named as in [`Field`](crate::Field).

use super::{Packed, Vector};
use crate::simd::vectors::Vectors;

/// y = op(y, inputs), a vector at a time.
#[inline(always)]
pub(crate) fn update<P: Packed, const N: usize>(
    packed: P,
    y: &mut [P::Elem],
    inputs: [&[P::Elem]; N],
    op: impl Fn(Vector<P>, [Vector<P>; N]) -> Vector<P>,
) {
    let (simd, mut vectors) = (packed.simd(), [packed.zeros(); N]);
    for input in inputs {
        assert!(input.len() == y.len(), "slice lengths differ");
    }
    let whole = y.len() - y.len() % P::LANES;
    let mut at = 0;
    while at < whole {
        for i in 0..N {
            vectors[i] = simd.load(&inputs[i][at..]);
        }
        let y = &mut y[at..];
        simd.store(y, op(simd.load(y), vectors));
        at += P::LANES;
    }
    if const { P::LANES > 1 } && whole < y.len() {
        for i in 0..N {
            vectors[i] = simd.load_partial(&inputs[i][whole..]);
        }
        let y = &mut y[whole..];
        simd.store_partial(y, op(simd.load_partial(y), vectors));
    }
}

/// Defines kernels that set each vector `y` of the slice of that name to a result. In the result,
/// the other slices also stand for one vector each, and the constant for a `Factor`.
macro_rules! kernels {
    ($packed:ident, $y:ident: $($name:ident($([$c:ident])? $($input:ident),*) => $result:expr;)*) => {$(
        #[inline]
        pub(crate) fn $name<P: Packed>(
            $packed: P,
            $y: &mut [P::Elem],
            $($c: P::Elem,)?
            $($input: &[P::Elem]),*
        ) {
            $packed.enter(#[inline(always)] move || {
                $(let $c = $packed.factor($c);)?
                update($packed, $y, [$($input),*], #[inline(always)] |#[allow(unused_variables)] $y, [$($input),*]| $result)
            })
        }
    )*};
}

kernels! { packed, y:
    add_slice(x) => packed.add(y, x);
    sub_slice(x) => packed.sub(y, x);
    mul_slice(x) => packed.mul(y, x);
    mul_add_slice(a, b) => packed.add(y, packed.mul(a, b));
    add_scalar([c]) => packed.add(y, c.value);
    scale([c]) => packed.scale(y, c);
    scale_into([c] x) => packed.scale(x, c);
    axpy([c] x) => packed.add(y, packed.scale(x, c));
}
