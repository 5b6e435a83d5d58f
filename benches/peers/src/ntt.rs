//! The BabyBear NTT beside Plonky3 and `tfhe-ntt`.
//!
//! Each library transforms its own representation in place, again and again, and leaves the
//! result in whichever order it produces. Plonky3 is vectorized only under `target-cpu=native`.

use gf_core::{BabyBear, Field};
use p3_baby_bear::BabyBear as P3Element;
use p3_dft::{Radix2Bowers, Radix2DFTSmallBatch, Radix2Dit, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_field::{PrimeField32, TwoAdicField};
use p3_matrix::Matrix;
use p3_matrix::dense::RowMajorMatrix;
use p3_monty_31::dft::RecursiveDft;
use polyarith::{Ntt, bit_reverse_rows};

use crate::harness::{Contender, Target, Timing, duration, is_selected, number, race, row, table};

const P: u32 = 2_013_265_921;
const PLONKY3_IS_VECTORIZED: bool = cfg!(any(target_feature = "avx2", target_feature = "neon"));

pub fn run() {
    let build = if PLONKY3_IS_VECTORIZED { "target-cpu=native" } else { "no RUSTFLAGS" };
    table(
        &format!("BabyBear NTT, {build}"),
        &["Shape", "Ours", "Peer", "Peer's time", "Ratio", "Target"],
    );
    for (rows, width, target) in [
        (1024, 256, 1.0),
        (32768, 256, 1.0),
        (1 << 12, 1, 4.0),
        (1 << 16, 1, 4.0),
        (1 << 20, 1, 4.0),
    ] {
        let shape = format!("{rows} × {width}");
        if is_selected(&shape) {
            let timings = against_plonky3(rows, width);
            let [ours, p3_dft @ .., recursive] = &timings[..] else { unreachable!() };
            let best = p3_dft.iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap();
            report(&shape, ours, best, PLONKY3_IS_VECTORIZED.then_some(target));
            report(&shape, ours, recursive, None);
        }
    }
    for len in [1 << 12, 1 << 16, 1 << 20] {
        let shape = format!("{len}, negacyclic");
        if is_selected(&shape) {
            let timings = against_tfhe(len);
            report(&shape, &timings[0], &timings[1], Some(1.0));
        }
    }
}

fn report(shape: &str, ours: &Timing, peer: &Timing, target: Option<f64>) {
    let ratio = peer.seconds / ours.seconds;
    let verdict = target.map_or(String::new(), |target| Target::AtLeast(target).judge(ratio));
    row(&[
        shape,
        &duration(ours.seconds),
        &peer.name,
        &duration(peer.seconds),
        &number(ratio),
        &verdict,
    ]);
}

fn random(len: usize) -> Vec<u32> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    (0..len).map(|_| rng.u32(..P)).collect()
}

fn against_plonky3(rows: usize, width: usize) -> Vec<Timing> {
    let root = P3Element::two_adic_generator(rows.ilog2() as usize).as_canonical_u32();
    let ntt = Ntt::with_root(BabyBear, rows, root).unwrap();
    let mut values = random(rows * width);
    let input = RowMajorMatrix::new(values.iter().map(|&v| P3Element::new(v)).collect(), width);
    ntt.forward_rows(&mut values, width).unwrap();
    bit_reverse_rows(&mut values, width).unwrap();
    let case = Plonky3Case { input, expected: values.clone() };
    race([
        Contender::new("ours", || ntt.forward_rows(&mut values, width).unwrap()),
        case.contender("p3-dft Radix2Bowers", Radix2Bowers, |output| output),
        case.contender("p3-dft Radix2Dit", Radix2Dit::default(), |output| output),
        case.contender("p3-dft Radix2DitParallel", Radix2DitParallel::default(), |output| {
            output.inner
        }),
        case.contender("p3-dft Radix2DFTSmallBatch", Radix2DFTSmallBatch::new(rows), |output| {
            output
        }),
        case.contender("p3-monty-31 RecursiveDft", RecursiveDft::new(rows), |output| output.inner),
    ])
}

struct Plonky3Case {
    input: RowMajorMatrix<P3Element>,
    expected: Vec<u32>,
}

impl Plonky3Case {
    /// `storage` takes the buffer back from an output without reordering it.
    fn contender<D: TwoAdicSubgroupDft<P3Element> + 'static>(
        &self,
        name: &str,
        dft: D,
        storage: fn(D::Evaluations) -> RowMajorMatrix<P3Element>,
    ) -> Contender<'static> {
        let output = dft.dft_batch(self.input.clone()).to_row_major_matrix();
        assert!(
            output.values.iter().map(P3Element::as_canonical_u32).eq(self.expected.iter().copied())
        );
        let mut matrix = Some(output);
        Contender::new(name, move || {
            matrix = matrix.take().map(|matrix| storage(dft.dft_batch(matrix)));
        })
    }
}

/// The part of `buffer` that starts on a cache line, which suits `tfhe-ntt` best.
fn aligned(buffer: &mut [u32], len: usize) -> &mut [u32] {
    let offset = buffer.as_ptr().align_offset(64);
    &mut buffer[offset..][..len]
}

fn against_tfhe(len: usize) -> Vec<Timing> {
    let plan = tfhe_ntt::prime32::Plan::try_new(len, P).unwrap();
    // Slot 0 of the transform of x is the root that the peer chose.
    let mut x = vec![0; len];
    x[1] = 1;
    plan.fwd(&mut x);
    assert_eq!(BabyBear.pow(x[0], len as u64), P - 1);
    let ntt = Ntt::with_root(BabyBear, 2 * len, x[0]).unwrap();

    let (mut our_buffer, mut their_buffer) = (random(len + 16), random(len + 16));
    let (ours, theirs) = (aligned(&mut our_buffer, len), aligned(&mut their_buffer, len));
    theirs.copy_from_slice(ours);
    ntt.forward_block(ours, 1, 1).unwrap();
    plan.fwd(theirs);
    assert!(ours == theirs);
    race([
        Contender::new("ours", || ntt.forward_block(ours, 1, 1).unwrap()),
        Contender::new("tfhe-ntt", || plan.fwd(theirs)),
    ])
}
