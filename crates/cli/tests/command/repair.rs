//! `repair` restores the original bytes, and touches nothing else.

use serde_json::json;

use crate::support::{Sandbox, block_offset, random_bytes, shard};

#[test]
fn repair_restores_every_kind_of_damage_exactly() {
    let sandbox = Sandbox::with_set();
    let original = sandbox.snapshot("s");
    let modified = || sandbox.path(shard(5)).metadata().unwrap().modified().unwrap();
    let before = modified();
    sandbox.remove(shard(4));
    sandbox.flip(shard(0), 20);
    sandbox.flip(shard(1), block_offset(2));
    sandbox.edit(shard(2), |bytes| bytes.truncate(block_offset(7)));
    sandbox.edit(shard(3), |bytes| bytes.push(0));

    let report = sandbox.run("repair s --json").exits(0).json();
    assert_eq!((&report["status"], &report["margin"]), (&json!("repaired"), &json!(2)));
    let written = report["written"].as_array().unwrap().iter().map(|file| &file["index"]);
    assert!(written.eq(&[4, 0, 1, 2, 3].map(|index| json!(index))));
    assert_eq!(sandbox.snapshot("s"), original);
    assert_eq!(modified(), before, "a sound shard is not rewritten");
    assert_eq!(sandbox.run("repair s --json").exits(0).json()["written"], json!([]));
}

#[test]
fn repair_replaces_shards_that_are_past_recognition() {
    let sandbox = Sandbox::with_set();
    let original = sandbox.snapshot("s");
    for stump in [0, 40] {
        sandbox.edit(shard(0), |bytes| bytes.truncate(stump));
        sandbox.edit(shard(5), |bytes| *bytes = random_bytes(bytes.len(), 9));
        sandbox.run("repair s").exits(0).prints("repaired; margin 2 of 2");
        assert_eq!(sandbox.snapshot("s"), original);
    }
}

#[test]
fn repair_never_overwrites_another_file_under_a_shards_name() {
    let sandbox = Sandbox::with_set();
    let [first, second] = [0, 1].map(|index| sandbox.read(shard(index)));
    sandbox.remove(shard(1));
    sandbox.write(shard(0), "a note");
    sandbox.write("s/archive", [&b"!<arch>"[..], &first].concat());
    std::fs::rename(sandbox.path(shard(2)), sandbox.path(shard(1))).unwrap();
    let before = sandbox.snapshot("s");

    sandbox.run("repair s").exits(0);
    sandbox.run("verify s").exits(0);
    assert_eq!(sandbox.read("s/f.repaired-1.0.shard"), first);
    assert_eq!(sandbox.read("s/f.repaired-1.1.shard"), second);
    let after = sandbox.snapshot("s");
    assert!(before.iter().all(|(name, hash)| after[name] == *hash));
}

#[test]
fn repair_changes_nothing_if_the_file_is_lost() {
    let sandbox = Sandbox::with_set();
    (0..3).for_each(|index| sandbox.flip(shard(index), block_offset(9)));
    sandbox.flip(shard(5), block_offset(0));
    let before = sandbox.snapshot("s");
    sandbox.run("repair s").exits(1).prints("unrecoverable: 1 of 10 stripes lost");
    assert_eq!(sandbox.snapshot("s"), before);
}

#[cfg(target_os = "linux")]
#[test]
fn repair_follows_a_link_to_another_disk() {
    let sandbox = Sandbox::with_set();
    let original = sandbox.read(shard(1));
    sandbox.shell("mkdir disk && mv s/f.1.shard disk/a && ln -s ../disk/a s/f.1.shard").exits(0);
    sandbox.flip("disk/a", block_offset(0));
    sandbox.run("repair s").exits(0);
    assert_eq!(sandbox.read("disk/a"), original);
    assert!(sandbox.path(shard(1)).is_symlink());
}
