//! Recovery, updates and verification.

use erasure::gf_core::Tier;
use erasure::{Algorithm, Layout, ShardCodec, Workspace};
use fastrand::Rng;

use crate::{check_recovery, choose, codecs, encode, random_shards, random_stripe};

#[test]
fn every_loss_pattern_of_every_small_shape() {
    let (rng, workspace) = (&mut Rng::with_seed(1), &mut Workspace::new());
    for (k, m) in (2..=9).flat_map(|total| (1..total).map(move |k| (k, total - k))) {
        // The 256-point transforms of `backblaze`, `isa-l` and `zfec` are slow on so few shards.
        let quick = |(i, _): &(usize, ShardCodec)| k + m <= 5 || ![3, 5, 7].contains(i);
        for (_, codec) in codecs(k, m).enumerate().filter(quick) {
            let stripe = random_stripe(&codec, rng, 4);
            for mask in (0u32..1 << (k + m)).filter(|mask| mask.count_ones() as usize <= m) {
                let lost: Vec<usize> = (0..k + m).filter(|index| mask >> index & 1 == 1).collect();
                check_recovery(&codec, workspace, &stripe, &lost, &lost);
            }
        }
    }
}

/// A Vandermonde matrix stacked under the identity is singular on this pattern.
#[test]
fn nine_plus_nine_survives_the_pattern_that_breaks_naive_vandermonde_codes() {
    let lost = [0, 1, 2, 5, 7, 9, 10, 14, 16];
    for codec in codecs(9, 9) {
        let stripe = random_stripe(&codec, &mut Rng::with_seed(2), 200);
        check_recovery(&codec, &mut Workspace::new(), &stripe, &lost, &lost);
    }
}

#[test]
fn random_losses_and_wanted_shards() {
    let (rng, workspace) = (&mut Rng::with_seed(3), &mut Workspace::new());
    let fixed = [
        (200, 50),
        (50, 200),
        (129, 127),
        (127, 129),
        (255, 1),
        (1, 255),
        (257, 70),
        (33, 300),
        (130, 140),
        (100, 120),
        (128, 100),
        (400, 300),
        (600, 900),
    ];
    let random: Vec<_> = (0..12).map(|_| (rng.usize(1..70), rng.usize(1..70))).collect();
    for codec in fixed.into_iter().chain(random).flat_map(|(k, m)| codecs(k, m)) {
        let len = codec.symbol_size() * rng.usize(1..200);
        let stripe = random_stripe(&codec, rng, len);
        for count in [codec.parity_shards(), rng.usize(..=codec.parity_shards())] {
            let lost = choose(rng, codec.total_shards(), count);
            let data: Vec<usize> =
                lost.iter().copied().filter(|&index| index < codec.data_shards()).collect();
            check_recovery(&codec, workspace, &stripe, &lost, &lost[..rng.usize(..=count)]);
            check_recovery(&codec, workspace, &stripe, &lost, &data);
        }
    }
}

#[test]
fn the_largest_shapes() {
    let (rng, workspace) = (&mut Rng::with_seed(4), &mut Workspace::new());
    let cantor = [(65000, 536), (25536, 40000), (32768, 32768), (65535, 1), (1, 65535)]
        .map(|(k, m)| (Layout::Cantor, k, m));
    for (layout, k, m) in cantor.into_iter().chain([(Layout::Leopard, 61440, 4096)]) {
        let codec = ShardCodec::with_layout(layout, k, m).unwrap();
        let stripe = random_stripe(&codec, rng, 2);
        let lost = choose(rng, k + m, m);
        check_recovery(&codec, workspace, &stripe, &lost, &lost);
    }
}

#[test]
fn bytes_do_not_depend_on_tier_algorithm_or_alignment() {
    let (rng, workspace) = (&mut Rng::with_seed(5), &mut Workspace::new());
    for (layout, k, m, len) in [
        (Layout::Cantor, 21, 11, 9001),
        (Layout::Cantor, 290, 9, 390),
        (Layout::Leopard, 6, 17, 2502),
        (Layout::Jam, 3, 5, 70),
    ] {
        let reference = ShardCodec::with_layout(layout, k, m).unwrap();
        let stripe = random_stripe(&reference, rng, len);
        for (tier, algorithm) in
            Tier::available().flat_map(|tier| crate::ALGORITHMS.map(|algorithm| (tier, algorithm)))
        {
            let codec = reference.clone().with_tier(tier).unwrap().with_algorithm(algorithm);
            // An odd stride puts the shards at many alignments.
            let mut flat = vec![0; m * (len | 1)];
            let mut parity: Vec<_> =
                flat.chunks_mut(len | 1).map(|chunk| &mut chunk[..len]).collect();
            codec.encode(&stripe[..k], &mut parity).unwrap();
            assert!(parity == stripe[k..], "{codec:?} on {tier}");
            let lost = choose(rng, k + m, m);
            check_recovery(&codec, workspace, &stripe, &lost, &lost);
        }
    }
}

#[test]
fn every_length_is_a_stripe_and_so_is_every_window() {
    let (rng, workspace) = (&mut Rng::with_seed(6), &mut Workspace::new());
    for codec in codecs(3, 2).chain([ShardCodec::new(255, 2).unwrap()]) {
        for len in (0..=260).step_by(codec.symbol_size()).filter(|len| len % 64 < 5 || len % 7 == 0)
        {
            let stripe = random_stripe(&codec, rng, len);
            check_recovery(&codec, workspace, &stripe, &[2, 0], &[2, 0]);
            for start in (0..len).step_by(ShardCodec::WINDOW) {
                let window: Vec<_> = stripe
                    .iter()
                    .map(|shard| &shard[start..len.min(start + ShardCodec::WINDOW)])
                    .collect();
                assert_eq!(codec.verify_with(workspace, &window), Ok(true), "{codec:?}");
            }
        }
    }
}

#[test]
fn transforms_and_the_matrix_encode_every_small_shape_alike() {
    let rng = &mut Rng::with_seed(11);
    let shapes = (1..=40).flat_map(|k| [1, 2, 3, 6, 10, 17, 33].map(|m| (k, m)));
    for (k, m) in shapes.chain([(127, 129), (129, 127), (250, 6), (3, 253)]) {
        for layout in [Layout::Cantor, Layout::Backblaze, Layout::IsaL] {
            let codec = ShardCodec::with_layout(layout, k, m).unwrap();
            let len = [5, 64, 131][rng.usize(..3)];
            let stripe = random_stripe(&codec.clone().with_algorithm(Algorithm::Direct), rng, len);
            assert_eq!(codec.verify(&stripe), Ok(true), "{codec:?}");
            assert_eq!(codec.with_algorithm(Algorithm::Transform).verify(&stripe), Ok(true));
        }
    }
}

#[test]
fn a_streaming_workspace_writes_the_same_bytes() {
    let (rng, workspace) = (&mut Rng::with_seed(12), &mut Workspace::new().streaming());
    let shapes = [
        (4, 2, 20_002),
        (10, 10, 9000),
        (17, 33, 8300),
        (17, 33, 16_400),
        (70, 20, 8200),
        (130, 12, 16_400),
    ];
    for (k, m, len) in shapes {
        for direct in codecs(k, m).step_by(2) {
            let (stripe, mut parity) = (random_stripe(&direct, rng, len), vec![vec![0; len]; m]);
            let codec = direct.with_algorithm(Algorithm::Auto);
            codec.encode_with(workspace, &stripe[..k], &mut parity).unwrap();
            assert!(parity == stripe[k..], "{codec:?}");
            let lost = choose(rng, k + m, m);
            check_recovery(&codec, workspace, &stripe, &lost, &lost);
            let parity_backwards = Vec::from_iter((k..k + m).rev());
            check_recovery(&codec, workspace, &stripe, &parity_backwards, &parity_backwards[1..]);
        }
    }
}

#[test]
fn a_workspace_plans_anew_when_the_codec_or_the_loss_changes() {
    let (rng, workspace) = (&mut Rng::with_seed(13), &mut Workspace::new());
    for codec in codecs(6, 4) {
        let stripe = random_stripe(&codec, rng, 70);
        for wanted in [&[1, 7][..], &[1, 7], &[7], &[1, 7]] {
            check_recovery(&codec, workspace, &stripe, &[1, 7], wanted);
        }
    }
}

#[test]
#[expect(deprecated)]
fn the_released_form_of_a_plan_takes_its_outputs_first() {
    let codec = ShardCodec::new(2, 2).unwrap();
    let (stripe, mut outputs) = (random_stripe(&codec, &mut Rng::with_seed(14), 9), [[0; 9]; 2]);
    let plan = codec.plan(&[0, 1], &[1, 0]).unwrap();
    plan.apply(&mut Workspace::new(), &mut outputs, &stripe[2..]).unwrap();
    assert!(outputs[0][..] == stripe[1] && outputs[1][..] == stripe[0]);
}

#[test]
fn a_plan_serves_many_stripes() {
    let (rng, workspace) = (&mut Rng::with_seed(7), &mut Workspace::new());
    for codec in codecs(6, 5) {
        let plan = codec.plan(&[7, 4, 0, 10], &[10, 4, 7]).unwrap();
        assert_eq!((plan.sources(), plan.wanted()), (&[1, 2, 3, 5, 6, 8][..], &[10, 4, 7][..]));
        for len in [2, 300] {
            let stripe = random_stripe(&codec, rng, len);
            let mut damaged = stripe.clone();
            plan.wanted().iter().for_each(|&index| damaged[index].fill(0));
            plan.reconstruct(workspace, &mut damaged).unwrap();
            assert_eq!(damaged, stripe);
        }
    }
}

#[test]
fn reconstruct_data_leaves_lost_parity_alone() {
    let codec = ShardCodec::new(4, 3).unwrap();
    let mut stripe = random_stripe(&codec, &mut Rng::with_seed(8), 50);
    stripe[4].clear();
    let mut damaged = stripe.clone();
    damaged[3].fill(0);
    assert_eq!(codec.shard_len(&damaged, &[4, 3]), Ok(50));
    codec.reconstruct_data(&mut damaged, &[4, 3]).unwrap();
    assert_eq!(damaged, stripe);
}

#[test]
fn the_choice_of_algorithm_follows_the_wanted_shards() {
    let algorithm = |k, m, lost: std::ops::Range<usize>, wanted| {
        let lost: Vec<usize> = lost.collect();
        ShardCodec::new(k, m).unwrap().plan(&lost, &lost[..wanted]).unwrap().algorithm()
    };
    assert_eq!(algorithm(10, 4, 0..4, 4), Algorithm::Direct);
    assert_eq!(algorithm(1024, 1024, 0..1, 1), Algorithm::Direct);
    // Either side of the cut-offs that the benchmark finds.
    assert_eq!(algorithm(32, 32, 0..16, 16), Algorithm::Direct);
    assert_eq!(algorithm(64, 64, 0..48, 48), Algorithm::Transform);
    assert_eq!(algorithm(1024, 1024, 0..40, 40), Algorithm::Transform);
    assert_eq!(algorithm(20, 4, 20..24, 4), Algorithm::Direct);
    assert_eq!(algorithm(24, 8, 24..32, 8), Algorithm::Transform);
    assert_eq!(algorithm(1024, 1024, 0..512, 3), Algorithm::Direct);
    assert_eq!(algorithm(1024, 1024, 0..512, 512), Algorithm::Transform);
    assert_eq!(algorithm(1024, 1024, 1024..2048, 3), Algorithm::Direct);
    assert_eq!(algorithm(1024, 1024, 1024..2048, 1024), Algorithm::Transform);
}

#[test]
fn layouts_with_scattered_nodes_pay_for_transforms_of_the_whole_field() {
    let algorithm = |k: usize, m: usize| {
        let parity: Vec<usize> = (k..k + m).collect();
        let codec = ShardCodec::with_layout(Layout::IsaL, k, m).unwrap();
        codec.plan(&parity, &parity).unwrap().algorithm()
    };
    // An odd number of data shards ends inside every coset.
    assert_eq!(algorithm(101, 60), Algorithm::Direct);
    assert_eq!(algorithm(127, 129), Algorithm::Transform);
    assert_eq!(algorithm(100, 60), Algorithm::Transform);
}

#[test]
fn an_update_equals_a_new_encoding() {
    let rng = &mut Rng::with_seed(9);
    for (k, m, len) in [(5, 3, 8450), (200, 50, 130), (2, 300, 198)] {
        for codec in codecs(k, m).step_by(2) {
            let mut stripe = random_stripe(&codec, rng, len);
            let mut parity = stripe[k..].to_vec();
            for index in [0, k - 1] {
                let old =
                    std::mem::replace(&mut stripe[index], random_shards(rng, 1, len).remove(0));
                codec.update(&mut parity, index, &old, &stripe[index]).unwrap();
            }
            encode(&codec, &mut stripe);
            assert!(parity == stripe[k..], "{codec:?}");
        }
    }
}

#[test]
fn verify_notices_one_wrong_bit_anywhere() {
    let rng = &mut Rng::with_seed(10);
    for (k, m, len) in [(2, 3, 50_002), (60, 190, 1100)] {
        for codec in codecs(k, m).skip(1).step_by(3) {
            let mut stripe = random_stripe(&codec, rng, len);
            assert_eq!(codec.verify(&stripe), Ok(true), "{codec:?}");
            for (shard, byte) in [(0, 0), (k, len / 2), (k + m - 1, len - 1)] {
                stripe[shard][byte] ^= 0x10;
                assert_eq!(codec.verify(&stripe), Ok(false), "{codec:?}");
                stripe[shard][byte] ^= 0x10;
            }
        }
    }
}
