//! Stripe repair against the stripe as it was encoded.

#![no_main]

use arbitrary::Arbitrary;
use erasure::{Layout, ShardCodec};
use libfuzzer_sys::fuzz_target;
use listdec::stripe::{Scrubber, StripeError};

#[derive(Arbitrary, Debug)]
struct Input {
    layout: u8,
    data: u8,
    parity: u8,
    symbols: u8,
    limit: Option<u8>,
    seed: u64,
    damage: Vec<(u8, Damage)>,
}

#[derive(Arbitrary, Debug)]
enum Damage {
    Lose,
    Flip {
        offset: u16,
        mask: u8,
    },
    Fill(u8),
    /// The shard of another valid stripe, as after a torn write.
    Stale,
}

fuzz_target!(|input: Input| {
    let layout = Layout::ALL[usize::from(input.layout) % Layout::ALL.len()];
    let (data, parity) = (1 + usize::from(input.data % 20), 1 + usize::from(input.parity % 28));
    let codec = ShardCodec::with_layout(layout, data, parity).unwrap();
    let len = codec.symbol_size() * (1 + usize::from(input.symbols));
    let mut rng = fastrand::Rng::with_seed(input.seed);
    let [original, stale] = [(); 2].map(|()| {
        let mut shards = vec![vec![0; len]; data + parity];
        let (data, parity) = shards.split_at_mut(data);
        data.iter_mut().for_each(|shard| rng.fill(shard));
        codec.encode(data, parity).unwrap();
        shards
    });

    let (mut damaged, mut lost) = (original.clone(), Vec::new());
    for (index, damage) in input.damage {
        let index = usize::from(index) % damaged.len();
        match damage {
            Damage::Lose if lost.contains(&index) => {}
            Damage::Lose => lost.push(index),
            Damage::Flip { offset, mask } => damaged[index][usize::from(offset) % len] ^= mask,
            Damage::Fill(byte) => damaged[index].fill(byte),
            Damage::Stale => damaged[index].clone_from(&stale[index]),
        }
    }
    let differing = |shards: &[Vec<u8>]| -> Vec<usize> {
        (0..shards.len()).filter(|&i| !lost.contains(&i) && shards[i] != damaged[i]).collect()
    };

    let limit = input.limit.map_or(usize::MAX, usize::from);
    let mut shards = damaged.clone();
    let outcome = Scrubber::new(&codec).unwrap().with_limit(limit).repair(&mut shards, &lost);
    let Some(spare) = parity.checked_sub(lost.len()) else {
        assert!(matches!(outcome, Err(StripeError::Shard(_))) && shards == damaged);
        return;
    };
    let (limit, corrupted) = (limit.min(spare / 2), differing(&original).len());
    match outcome {
        Ok(found) => {
            assert!(found.len() <= limit && found == differing(&shards));
            assert!(codec.verify(&shards).unwrap());
            assert!(shards == original || corrupted > spare - limit);
        }
        Err(error) => {
            assert_eq!(error, StripeError::TooManyCorrupted { limit });
            assert!(corrupted > limit && shards == damaged);
        }
    }
});
