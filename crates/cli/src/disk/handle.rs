//! Random access to more files than the process may hold open.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// Well below 256, the lowest default limit among the common systems.
const MAX_KEPT_OPEN: usize = 160;

static KEPT_OPEN: AtomicUsize = AtomicUsize::new(0);

/// An existing file. The first few in use stay open; the others are opened for each access.
#[derive(Debug)]
pub(crate) struct Handle {
    /// Shared, because 65,536 long paths would not fit in memory many times over.
    path: Arc<Path>,
    writable: bool,
    kept: Mutex<Option<File>>,
}

impl Handle {
    pub(crate) fn read_only(path: &Path) -> Self {
        Self { path: path.into(), writable: false, kept: Mutex::new(None) }
    }

    pub(super) fn writable(path: &Path) -> Self {
        Self { path: path.into(), writable: true, kept: Mutex::new(None) }
    }

    pub(crate) fn path(&self) -> &Arc<Path> {
        &self.path
    }

    /// Runs `access` with the file open and to itself.
    pub(crate) fn with<T>(&self, access: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(file) = kept.as_mut() {
            return access(file);
        }
        let mut file = OpenOptions::new().read(true).write(self.writable).open(&self.path)?;
        let has_room = |count| (count < MAX_KEPT_OPEN).then_some(count + 1);
        match KEPT_OPEN.fetch_update(Relaxed, Relaxed, has_room) {
            Ok(_) => access(kept.insert(file)),
            Err(_) => access(&mut file),
        }
    }

    pub(crate) fn read_at(&self, bytes: &mut [u8], offset: u64) -> io::Result<()> {
        self.with(|file| {
            file.seek(SeekFrom::Start(offset))?;
            file.read_exact(bytes)
        })
    }

    pub(crate) fn write_at(&self, bytes: &[u8], offset: u64) -> io::Result<()> {
        self.with(|file| {
            file.seek(SeekFrom::Start(offset))?;
            file.write_all(bytes)
        })
    }

    /// Gives up the descriptor until the next access.
    pub(crate) fn close(&self) {
        if self.kept.lock().unwrap_or_else(PoisonError::into_inner).take().is_some() {
            KEPT_OPEN.fetch_sub(1, Relaxed);
        }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.close();
    }
}
