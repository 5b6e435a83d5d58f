//! What the prime fields' transforms need of their vectors.

use alloc::vec::Vec;

use crate::Hints;
use crate::packed::{Factor, Packed, Vector, four};
use crate::simd::vectors::{Shuffles, Vectors};

/// The arithmetic of a butterfly, which can save reductions.
///
/// The defaults work on elements. An implementation may instead pick a multiple B of p, and call
/// values below B *tight* and those below 2B *loose*. Arguments and results are tight unless stated.
pub(super) trait Residues: Packed<Simd: Shuffles<Self::Elem>> {
    /// The most layers in a sweep. A third pays only if the arithmetic is quicker than the memory.
    const FUSED_LAYERS: u32 = 2;

    /// Whether it pays to test for the twiddle 1, and leave out its products.
    const SKIPS_ONES: bool = true;

    /// Whether B exceeds p, so that a transform must [`finish`](Self::finish) its results.
    const NEEDS_FINISH: bool = false;

    /// Whether a product takes so long that cached blocks go by [`lone_layer`](super::lone_layer).
    const HAS_LONG_PRODUCTS: bool = false;

    /// Whether every lane, which may hold any bits, is an element.
    fn are_elements<const N: usize>(self, vectors: [Vector<Self>; N]) -> bool;

    /// Four products of loose values.
    #[inline(always)]
    fn products(self, x: &[Vector<Self>; 4], w: &[Factor<Vector<Self>>; 4]) -> [Vector<Self>; 4] {
        four!(|i| self.scale(x[i], w[i]))
    }

    /// Several products by one constant.
    #[inline(always)]
    fn scale_all<const N: usize>(
        self,
        mut x: [Vector<Self>; N],
        c: Factor<Vector<Self>>,
    ) -> [Vector<Self>; N] {
        for x in &mut x {
            *x = self.scale(*x, c);
        }
        x
    }

    #[inline(always)]
    fn sum(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self> {
        self.add(a, b)
    }

    #[inline(always)]
    fn difference(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self> {
        self.sub(a, b)
    }

    #[inline(always)]
    fn loose_sum(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self> {
        self.add(a, b)
    }

    #[inline(always)]
    fn loose_difference(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self> {
        self.sub(a, b)
    }

    /// Makes a loose value tight.
    #[inline(always)]
    fn tighten(self, x: Vector<Self>) -> Vector<Self> {
        x
    }

    /// Makes a tight value an element.
    #[inline(always)]
    fn finish(self, x: Vector<Self>) -> Vector<Self> {
        x
    }
}

/// The twiddles of every block, and the hint of each.
#[derive(Clone, Copy)]
pub(super) struct Tables<'a, E> {
    pub(super) twiddles: &'a [E],
    pub(super) hints: &'a [E],
}

/// Whether all of `values` are elements.
#[inline]
pub(super) fn are_elements<R: Residues>(residues: R, values: &[R::Elem]) -> bool {
    residues.enter(
        #[inline(always)]
        move || {
            let (simd, mut is_valid) = (residues.simd(), true);
            let mut groups = values.chunks_exact(4 * R::LANES);
            for group in &mut groups {
                is_valid &= residues.are_elements(four!(|i| simd.load(&group[i * R::LANES..])));
            }
            for rest in groups.remainder().chunks(R::LANES) {
                is_valid &= residues.are_elements([simd.load_partial(rest)]);
            }
            is_valid
        },
    )
}

#[inline]
pub(super) fn twiddle_hints<P: Packed<Elem: Send + Sync + 'static>>(
    packed: P,
    twiddles: &[P::Elem],
) -> Hints {
    Hints::new(Vec::from_iter(twiddles.iter().map(|&w| packed.hint(w))))
}

/// Implements the checks and the transform of a prime `$field`, whose macro `$with_packed!` binds
/// its [`Residues`].
macro_rules! transform_kernels {
    ($field:ty, $elem:ty, $with_packed:ident) => {
        $crate::on_demand::on_demand! { $field:
            fn check(field, values: &[$elem]) -> Result<(), $crate::FieldError> {
                let is_valid = $with_packed!(field, |packed| super::residues::are_elements(packed, values));
                if is_valid { Ok(()) } else { $crate::slices::check(field, values) }
            }

            fn twiddle_hints(field, twiddles: &[$elem]) -> $crate::Hints {
                $with_packed!(field, |packed| super::residues::twiddle_hints(packed, twiddles))
            }

            fn ntt_butterflies(field, values: &mut [$elem], pass: $crate::NttPass<'_, $elem>) {
                let input = super::butterflies::Input::Trusted;
                $with_packed!(field, |packed| super::butterflies::run(packed, values, pass, input));
            }

            fn checked_ntt_butterflies(
                field,
                values: &mut [$elem],
                pass: $crate::NttPass<'_, $elem>
            ) -> Result<(), $crate::FieldError> {
                use super::butterflies::{Input, Outcome, run};
                match $with_packed!(field, |packed| run(packed, values, pass, Input::Untrusted)) {
                    Outcome::Done => Ok(()),
                    Outcome::Refused => $crate::slices::check(field, values),
                }
            }
        }
    };
}
pub(super) use transform_kernels;
