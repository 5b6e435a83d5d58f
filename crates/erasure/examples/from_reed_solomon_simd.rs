//! Reads 3 + 2 shards in the format of `reed-solomon-simd`, two of which are lost.

use erasure::{Layout, ShardCodec, ShardError};

fn main() -> Result<(), ShardError> {
    // Original shard i has the index i here, and recovery shard j the index 3 + j.
    let received = [(1, *b"shar"), (3, [0xd5, 0xc6, 0xf7, 0x26]), (4, [0xad, 0xb1, 0xd3, 0x55])];

    let mut shards = [[0; 4]; 5];
    received.iter().for_each(|&(index, shard)| shards[index] = shard);
    let lost: Vec<usize> = (0..5).filter(|&i| received.iter().all(|shard| shard.0 != i)).collect();
    ShardCodec::with_layout(Layout::Leopard, 3, 2)?.reconstruct_data(&mut shards, &lost)?;

    assert_eq!(shards[..3].concat(), b"old shards!!");
    println!("rebuilt shards {lost:?}");
    Ok(())
}
