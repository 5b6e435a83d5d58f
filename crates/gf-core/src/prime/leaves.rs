//! Products of transforms that stop at leaves of one vector (see [`Field::leaf_len`]).
//!
//! With IFMA a sum of products needs only one reduction. So the schoolbook's product of two leaves
//! costs less than the three layers of butterflies that it saves in each of three transforms.
//!
//! [`Field::leaf_len`]: crate::Field::leaf_len

use alloc::vec::Vec;

use crate::NttPass;
use crate::packed::{Sums, four};
use crate::simd::Avx512Ifma;
use crate::simd::vectors::Vectors;

pub(super) const LEN: usize = <Avx512Ifma as Vectors<u64>>::LANES;

#[inline]
pub(super) fn mul<P: Sums<Elem = u64, Simd = Avx512Ifma>>(
    packed: P,
    a: &mut [u64],
    b: &[u64],
    pass: NttPass<'_, u64>,
) {
    const { assert!(LEN <= P::ROOM) };
    assert!(a.len() == b.len() && a.len().is_multiple_of(4 * LEN), "leaves come in fours");
    let simd = packed.simd();
    let hints = pass.hints.get::<Vec<u64>>().expect("this field made the hints");
    packed.enter(
        #[inline(always)]
        move || {
            let a = a.as_chunks_mut::<LEN>().0.as_chunks_mut::<4>().0;
            let b = b.as_chunks::<LEN>().0.as_chunks::<4>().0;
            for (group, (a, b)) in a.iter_mut().zip(b).enumerate() {
                // Two neighbours are residues modulo xᴸᴱᴺ − w and xᴸᴱᴺ + w. So what a shift moves
                // past the top comes back times w or −w.
                let shifts = four!(|i| {
                    let (b, parent) = (simd.load(&b[i]), 2 * group + i / 2);
                    let wrapped =
                        packed.scale(b, packed.splat(pass.twiddles[parent], hints[parent]));
                    let negated = packed.sub(packed.zeros(), wrapped);
                    simd.shifts([wrapped, negated][i % 2], b)
                });
                let mut sums = [packed.empty_sum(); 4];
                for j in 0..LEN {
                    sums = four!(|i| packed.accumulate(sums[i], simd.splat(a[i][j]), shifts[i][j]));
                }
                four!(|i| simd.store(&mut a[i], packed.reduce(sums[i])));
            }
        },
    );
}
