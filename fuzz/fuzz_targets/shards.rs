//! Every layout, algorithm and tier: parity against the portable matrix product, round trips, and
//! refusals that leave the buffers alone.

#![no_main]

use arbitrary::Arbitrary;
use erasure::{Algorithm, Layout, ShardCodec, ShardError, Workspace};
use gf_core::Tier;
use libfuzzer_sys::fuzz_target;

#[derive(Arbitrary, Debug)]
struct Input {
    layout: u8,
    tier: u8,
    transform: bool,
    /// Streaming needs long shards, so this also makes those of small shapes long.
    streaming: bool,
    /// The smaller side stays small, so that runs are quick even past 256 shards.
    few: u8,
    many: u16,
    mostly_parity: bool,
    len: u16,
    seed: u64,
    resized: Option<u16>,
    /// Each lost shard, and whether it is wanted. Indices may repeat or be out of range.
    lost: Vec<(u16, bool)>,
}

fuzz_target!(|input: Input| {
    let (few, many) = (usize::from(input.few % 24), usize::from(input.many % 280));
    let (k, m) = if input.mostly_parity { (few, many) } else { (many, few) };
    let layout = Layout::NAMED[usize::from(input.layout) % Layout::NAMED.len()];
    let Ok(codec) = ShardCodec::with_layout(layout, k, m) else {
        return assert!(k == 0 || k + m.next_power_of_two() > 256);
    };
    let tiers: Vec<Tier> = Tier::available().collect();
    let reference =
        codec.clone().with_algorithm(Algorithm::Direct).with_tier(Tier::Portable).unwrap();
    let algorithm = if input.transform && layout != Layout::IsaLRs {
        Algorithm::Transform
    } else {
        Algorithm::Auto
    };
    let codec = codec
        .with_algorithm(algorithm)
        .with_tier(tiers[usize::from(input.tier) % tiers.len()])
        .unwrap();

    let longest = 10 + if input.streaming { 500_000 } else { 8000 } / (k + m);
    let len = (usize::from(input.len) % longest).next_multiple_of(codec.symbol_size());
    let workspace =
        &mut if input.streaming { Workspace::new().streaming() } else { Workspace::new() };
    let mut rng = fastrand::Rng::with_seed(input.seed);
    let mut stripe = vec![vec![0; len]; k + m];
    stripe.iter_mut().for_each(|shard| rng.fill(shard));
    let (data, parity) = stripe.split_at_mut(k);
    let (changed, mut old) = (rng.usize(..k), vec![0; len]);
    std::mem::swap(&mut data[changed], &mut old);
    codec.encode_with(workspace, data, parity).unwrap();
    std::mem::swap(&mut data[changed], &mut old);
    codec.update(parity, changed, &old, &data[changed]).unwrap();
    assert_eq!(reference.verify(&stripe), Ok(true));

    let index = |&(index, _): &(u16, bool)| usize::from(index) % (k + m + 1);
    let lost: Vec<usize> = input.lost.iter().map(index).collect();
    let wanted: Vec<usize> = input.lost.iter().filter(|entry| entry.1).map(index).collect();
    let mut damaged = stripe.clone();
    for &index in lost.iter().filter(|&&index| index < k + m) {
        rng.fill(&mut damaged[index]);
    }
    let resized = input.resized.map(|index| usize::from(index) % (k + m));
    resized.iter().for_each(|&index| damaged[index].extend([0, 0]));

    let distinct = (0..lost.len()).all(|i| lost[i] < k + m && !lost[..i].contains(&lost[i]));
    let ignored = |index: usize| lost.contains(&index) && !wanted.contains(&index);
    // A shard that is the only one to count cannot have the wrong length.
    let alone = lost.len() + 1 == k + m && wanted.is_empty();
    let valid = distinct && lost.len() <= m && resized.is_none_or(|index| ignored(index) || alone);
    let mut expected = damaged.clone();
    let result = codec.reconstruct_with(workspace, &mut damaged, &lost, &wanted);
    let is_dependent = matches!(result, Err(ShardError::DependentShards { .. }));
    assert!(!(is_dependent && layout.is_mds(k, m)));
    assert_eq!(result.is_ok(), valid && !is_dependent, "{result:?}");
    if result.is_ok() {
        wanted.iter().for_each(|&index| expected[index].clone_from(&stripe[index]));
    }
    assert!(damaged == expected);
});
