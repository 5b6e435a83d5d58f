//! Files that get their final names only once all of them are complete and synced.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use tempfile::TempPath;

use super::scratch::defer_signals;
use super::{Handle, Scratch, folder_of};
use crate::error::{Context, Error, Result};

/// What to do about a file that already has the final name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Refuse,
    Replace,
}

impl Existing {
    /// Fails if `path` is taken and may not be replaced.
    pub(crate) fn check(self, path: &Path) -> Result<()> {
        let objection = if path.symlink_metadata().is_err() {
            return Ok(());
        } else if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            "exists and is not a regular file"
        } else if self == Self::Refuse {
            "already exists; --force replaces it"
        } else {
            return Ok(());
        };
        Err(Error::Refused(format!("{} {objection}", path.display())))
    }
}

/// One file of a [`Transaction`].
#[derive(Debug)]
pub(crate) struct Staged {
    handle: Handle,
    destination: Arc<Path>,
    existing: Existing,
}

impl Staged {
    pub(crate) fn read_at(&self, bytes: &mut [u8], offset: u64) -> Result<()> {
        self.handle.read_at(bytes, offset).on_path("read back", &self.destination)
    }

    pub(crate) fn write_at(&self, bytes: &[u8], offset: u64) -> Result<()> {
        self.handle.write_at(bytes, offset).on_path("write", &self.destination)
    }

    fn sync(&self) -> Result<()> {
        let synced = self.handle.with(|file| file.sync_all());
        self.handle.close();
        synced.on_path("sync", &self.destination)
    }

    fn rename(&self) -> io::Result<()> {
        if self.existing == Existing::Refuse {
            let mut temporary = TempPath::try_from_path(&**self.handle.path())?;
            temporary.disable_cleanup(true);
            match temporary.persist_noclobber(&self.destination) {
                // Some file systems have neither an exclusive rename nor hard links.
                Err(_) if self.destination.symlink_metadata().is_err() => {}
                outcome => return outcome.map_err(io::Error::from),
            }
        }
        fs::rename(self.handle.path(), &self.destination)
    }
}

/// New files, kept in scratch folders beside their destinations. Dropping it removes them.
#[derive(Debug)]
pub(crate) struct Transaction {
    files: Vec<Staged>,
    scratches: BTreeMap<PathBuf, Scratch>,
    options: OpenOptions,
}

impl Transaction {
    /// The new files are no more accessible to others than `model`, whose contents they reveal.
    pub(crate) fn new(model: Option<&Path>) -> Self {
        let mut options = OpenOptions::new();
        options.write(true).create_new(true);
        if let Some(metadata) = model.and_then(|path| path.metadata().ok()) {
            restrict_access(&mut options, &metadata);
        }
        Self { files: Vec::new(), scratches: BTreeMap::new(), options }
    }

    /// Starts an empty file that is to become `destination`, or the file that it links to.
    pub(crate) fn stage(&mut self, mut destination: Arc<Path>, existing: Existing) -> Result<()> {
        existing.check(&destination)?;
        if destination.is_symlink() {
            destination = fs::canonicalize(&destination).map_or(destination, Arc::from);
        }
        let folder = folder_of(&destination);
        let scratch = match self.scratches.entry(folder.to_owned()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(Scratch::inside(folder)?),
        };
        let path = scratch.path().join(self.files.len().to_string());
        let _guard = defer_signals();
        self.options.open(&path).on_path("create", &destination)?;
        self.files.push(Staged { handle: Handle::writable(&path), destination, existing });
        Ok(())
    }

    /// The files, in the order in which they were staged.
    pub(crate) fn files(&self) -> &[Staged] {
        &self.files
    }

    /// Syncs every file, renames them in order, and syncs their folders.
    pub(crate) fn commit(self) -> Result<()> {
        self.files.par_iter().try_for_each(Staged::sync)?;
        self.rename_all()?;
        self.scratches.keys().try_for_each(|folder| sync_folder(folder))
    }

    fn rename_all(&self) -> Result<()> {
        let mut live = defer_signals();
        for (renamed, file) in self.files.iter().enumerate() {
            let outcome = file.rename();
            if outcome.is_err() && renamed > 0 {
                // The files that were replaced are gone, so the rest of their successors must stay.
                live.retain(|path| self.scratches.values().all(|own| own.path() != path));
                return outcome.while_trying(|| {
                    let (from, to) = (file.handle.path().display(), file.destination.display());
                    format!("move {from}, which is complete and was kept, to {to}")
                });
            }
            outcome.on_path("create", &file.destination)?;
        }
        Ok(())
    }
}

/// Creates `folder` and its ancestors, durably.
pub(crate) fn create_folder(folder: &Path) -> Result<()> {
    let is_new = |path: &&Path| !path.as_os_str().is_empty() && !path.exists();
    let created: Vec<_> = folder.ancestors().take_while(is_new).collect();
    fs::create_dir_all(folder).on_path("create the folder", folder)?;
    created.into_iter().try_for_each(|path| sync_folder(folder_of(path)))
}

fn sync_folder(folder: &Path) -> Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};

    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // Windows, some network file systems and write-only folders offer no way to do it.
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        outcome => outcome.on_path("sync", folder),
    }
}

#[cfg(unix)]
fn restrict_access(options: &mut OpenOptions, model: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt};

    options.mode(model.mode() & 0o066 | 0o600);
}

#[cfg(not(unix))]
fn restrict_access(_: &mut OpenOptions, _: &fs::Metadata) {}
