//! Bare shards.

use erasure::ShardCodec;

use crate::support::{Sandbox, random_bytes};

#[test]
fn bare_shards_are_the_librarys_encoding_of_contiguous_pieces() {
    let layouts = [("backblaze", 1), ("isa-l", 1), ("zfec", 1), ("leopard", 2), ("jam", 2)];
    for (layout, symbol) in layouts {
        // The longest has two stripes, and ends within a 64-byte group.
        for len in [1, 100, 3 * 65_536 + 301] {
            let sandbox = Sandbox::new();
            let code = format!("--raw --data 3 --parity 2 --layout {layout}");
            let mut bytes = random_bytes(len, 4);
            sandbox.write("f", &bytes);
            sandbox
                .run(&format!("encode f {code} --out s"))
                .exits(0)
                .says(&format!("--size {len}"));

            let shard_len = len.div_ceil(3).next_multiple_of(symbol);
            bytes.resize(5 * shard_len, 0);
            let mut shards: Vec<_> = bytes.chunks_mut(shard_len).collect();
            let (data, parity) = shards.split_at_mut(3);
            ShardCodec::with_layout(layout.parse().unwrap(), 3, 2)
                .unwrap()
                .encode(data, parity)
                .unwrap();
            assert_eq!(sandbox.names("s"), ["0", "1", "2", "3", "4"]);
            for (index, shard) in shards.into_iter().enumerate() {
                assert!(
                    sandbox.read(format!("s/{index}")) == shard,
                    "{layout}, {len} bytes, shard {index}"
                );
            }
            sandbox.recovers(&format!("s/1 s/3 s/4 {code} --size {len}")).says("cannot be checked");
        }
    }
}

#[test]
fn bare_shards_go_through_pipes() {
    for len in [0, 1000] {
        let sandbox = Sandbox::new();
        let (file, code) = (random_bytes(len, 5), "--raw --data 3 --parity 2 --layout zfec");
        sandbox.feed(&format!("encode - {code} --out s"), &file).exits(0);
        assert_eq!(sandbox.names("s").len(), 5);
        sandbox.remove("s/0");
        assert_eq!(
            sandbox.run(&format!("decode s {code} --size {len} --out -")).exits(0).0.stdout,
            file
        );
    }
}

#[test]
fn wrong_flags_and_damage_are_caught_where_a_shard_is_spare() {
    let sandbox = Sandbox::new();
    sandbox.write("f", random_bytes(1000, 6));
    sandbox.run("encode f --raw --data 4 --parity 2 --layout isa-l --out s").exits(0);
    let flags =
        |layout, size| format!("s --raw --data 4 --parity 2 --layout {layout} --size {size}");
    sandbox.fails_to_recover("s", 1).says("--raw");
    sandbox.fails_to_recover("s --raw --data 4 --parity 2", 2).says("--size");
    sandbox.fails_to_recover(&flags("zfec", 1000), 1).says("contradict each other");
    sandbox.fails_to_recover(&flags("isa-l", 998), 1).says("--size");
    sandbox.fails_to_recover(&flags("isa-l", 2000), 1).says("imply 500");

    sandbox.edit("s/1", |bytes| bytes.truncate(10));
    sandbox.recovers(&flags("isa-l", 1000)).says("has 10 bytes");
    sandbox.flip("s/2", 17);
    sandbox.fails_to_recover(&flags("isa-l", 1000), 1).says("contradict each other");
}
