//! From the paths on the command line to regular files.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Serialize, Serializer};

use crate::disk::SCRATCH_PREFIX;
use crate::error::{Context, Result};

/// A regular file that may be a shard.
#[derive(Debug)]
pub(super) struct Listed {
    pub(super) path: PathBuf,
    pub(super) len: u64,
}

/// A path that is of no use, and why.
#[derive(Debug, Serialize)]
pub(super) struct Ignored {
    #[serde(serialize_with = "serialize_path")]
    pub(super) path: PathBuf,
    pub(super) reason: String,
}

impl Ignored {
    pub(super) fn new(path: PathBuf, reason: impl Display) -> Self {
        Self { path, reason: reason.to_string() }
    }

    pub(super) fn unreadable(path: PathBuf, error: &io::Error) -> Self {
        Self::new(path, format!("unreadable: {error}"))
    }
}

impl Display for Ignored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ignoring {}: {}", self.path.display(), self.reason)
    }
}

/// JSON has no way to hold a name that is not Unicode.
pub(super) fn serialize_path<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

/// The files among `paths` and directly within the folders among them, each once.
///
/// A path that cannot be read is like a lost disk: it is an error only if no other can.
pub(super) fn list(paths: &[PathBuf], ignored: &mut Vec<Ignored>) -> Result<Vec<Listed>> {
    let mut entries = Vec::new();
    let mut failures = Vec::new();
    for path in paths {
        match expand(path) {
            Ok(found) => entries.extend(found),
            Err(error) => failures.push((path, error)),
        }
    }
    if failures.len() == paths.len() && !failures.is_empty() {
        let (path, error) = failures.swap_remove(0);
        return Err(error).on_path("read", path);
    }
    ignored
        .extend(failures.iter().map(|&(path, ref error)| Ignored::unreadable(path.clone(), error)));

    let mut seen = BTreeSet::new();
    let mut files = Vec::new();
    for path in entries {
        match path.metadata() {
            Err(error) => ignored.push(Ignored::unreadable(path, &error)),
            Ok(metadata) if metadata.is_file() => {
                // A hash of the real path, since there may be 65,536 long ones.
                let real = fs::canonicalize(&path).unwrap_or_else(|_| path.clone());
                if seen.insert(*blake3::hash(real.as_os_str().as_encoded_bytes()).as_bytes()) {
                    files.push(Listed { path, len: metadata.len() });
                }
            }
            Ok(_) if is_scratch(&path) => {
                ignored.push(Ignored::new(path, "left by a run that was killed or is still going"));
            }
            Ok(_) => ignored.push(Ignored::new(path, "not a regular file")),
        }
    }
    Ok(files)
}

/// The sorted entries of a folder, or any other path itself.
pub(super) fn expand(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !path.metadata()?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut entries =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    Ok(entries)
}

fn is_scratch(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(SCRATCH_PREFIX))
}
