//! Memory and threads.

use erasure::{Layout, Plan, ShardCodec, Workspace};
use fastrand::Rng;

use crate::{choose, codecs, random_stripe};

#[test]
fn a_grown_workspace_allocates_nothing() {
    let rng = &mut Rng::with_seed(1);
    for codec in
        codecs(10, 4).chain(codecs(40, 230)).chain(ShardCodec::with_layout(Layout::IsaLRs, 10, 4))
    {
        let (k, workspace) = (codec.data_shards(), &mut Workspace::new());
        let mut stripe = random_stripe(&codec, rng, 138);
        let lost = choose(rng, codec.total_shards(), codec.parity_shards());
        let plan = codec.plan(&lost, &lost).unwrap();
        let mut flat = stripe.concat();
        let mut work = || {
            codec.encode_contiguous(workspace, &mut flat).unwrap();
            codec.reconstruct_contiguous(workspace, &mut flat, &lost).unwrap();
            assert!(codec.verify_contiguous(workspace, &flat).unwrap());
            let (data, parity) = stripe.split_at_mut(k);
            codec.encode_with(workspace, data, parity).unwrap();
            codec.update_with(workspace, parity, 1, &data[1], &data[1]).unwrap();
            codec.reconstruct_with(workspace, &mut stripe, &lost, &lost).unwrap();
            codec.reconstruct_with(workspace, &mut stripe, &lost, &lost[..2]).unwrap();
            plan.reconstruct(workspace, &mut stripe).unwrap();
            assert!(codec.verify_with(workspace, &stripe).unwrap());
        };
        assert!(allocation_counter::measure(&mut work).count_total > 0);
        assert_eq!(allocation_counter::measure(work).count_total, 0, "{codec:?}");
    }
}

#[test]
fn a_grown_workspace_allocates_nothing_wherever_the_shards_lie() {
    let (codec, workspace) = (ShardCodec::new(8, 24).unwrap(), &mut Workspace::new());
    let mut encode_at = |len: usize| {
        let mut stripe = vec![1; 32 * len];
        allocation_counter::measure(|| codec.encode_contiguous(workspace, &mut stripe).unwrap())
    };
    encode_at(33_000);
    // These shards share their offset in a page, which calls for another method.
    assert_eq!(encode_at(32 << 10).count_total, 0);
}

#[test]
fn memory_does_not_follow_the_length_of_the_shards() {
    for codec in codecs(3, 2).filter(|codec| codec.symbol_size() == 2) {
        let mut stripe = vec![vec![1; 1 << 20]; 5];
        let peak = allocation_counter::measure(|| codec.reconstruct(&mut stripe, &[0, 4]).unwrap())
            .bytes_max;
        assert!(peak < 1 << 19, "{codec:?} took {peak} bytes");
    }
}

const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(ShardCodec, Plan, Workspace)>();
};

#[cfg(feature = "rayon")]
#[test]
fn bytes_do_not_depend_on_the_thread_count() {
    use erasure::Layout::{Cantor, Jam, Leopard};

    let rng = &mut Rng::with_seed(2);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let workspace = &mut Workspace::parallel();
    for (layout, k, m, len) in
        [(Cantor, 5, 3, 100_001), (Cantor, 300, 40, 2502), (Leopard, 5, 3, 70_002), (Jam, 2, 2, 0)]
    {
        let codec = ShardCodec::with_layout(layout, k, m).unwrap();
        let stripe = random_stripe(&codec, rng, len);
        let (lost, mut parity) = (choose(rng, k + m, m), vec![vec![0; len]; m]);
        pool.install(|| {
            codec.encode_with(workspace, &stripe[..k], &mut parity).unwrap();
            crate::check_recovery(&codec, workspace, &stripe, &lost, &lost);
        });
        assert!(parity == stripe[k..], "{codec:?}");
    }
}
