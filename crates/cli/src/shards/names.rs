//! File names for shards, such as `photo.jpg.03.shard`. Reading never depends on them.

use std::path::Path;

const EXTENSION: &str = ".shard";
/// Leaves room for the rest of a name within the usual 255 bytes.
const MAX_STEM_LEN: usize = 200;

/// What the names of a set's shards start with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Stem(String);

impl Default for Stem {
    fn default() -> Self {
        Self("file".into())
    }
}

impl Stem {
    /// The stem for the shards of `file`. They are never hidden files.
    pub(super) fn of_input(file: &Path) -> Self {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        match name.trim_start_matches('.') {
            "" | "-" => Self::default(),
            name => Self(name[..name.floor_char_boundary(MAX_STEM_LEN)].to_owned()),
        }
    }

    /// The stem and the index in a name that [`Stem::name`] could have made.
    pub(super) fn of_shard(shard: &Path) -> Option<(Self, usize)> {
        let name = shard.file_name()?.to_str()?;
        let (stem, index) = name.strip_suffix(EXTENSION)?.rsplit_once('.')?;
        Some((Self(stem.to_owned()), index.parse().ok()?))
    }

    /// The name of shard `index` of `shards`, padded so that names sort by index.
    pub(super) fn name(&self, index: usize, shards: usize) -> String {
        let width = (shards - 1).to_string().len();
        format!("{}.{index:0width$}{EXTENSION}", self.0)
    }

    /// Another name for the same shard, for when the usual one is taken.
    pub(super) fn spare_name(&self, index: usize, shards: usize, attempt: usize) -> String {
        Self(format!("{}.repaired-{attempt}", self.0)).name(index, shards)
    }
}
