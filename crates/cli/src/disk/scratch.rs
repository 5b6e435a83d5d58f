//! Hidden folders for unfinished files, removed on failure and on Ctrl-C.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::{Context, Result};

/// How the name of every scratch folder starts.
pub(crate) const SCRATCH_PREFIX: &str = ".rscode-unfinished-";

static LIVE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Holds off the clean-up that a signal starts, for as long as the guard lives.
pub(super) fn defer_signals() -> MutexGuard<'static, Vec<PathBuf>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A folder that is removed, with its contents, when dropped.
#[derive(Debug)]
pub(crate) struct Scratch {
    path: PathBuf,
}

impl Scratch {
    pub(crate) fn inside(parent: &Path) -> Result<Self> {
        let mut live = defer_signals();
        let folder = tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempdir_in(parent);
        let path = folder.on_path("write in", parent)?.keep();
        live.push(path.clone());
        Ok(Self { path })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut live = defer_signals();
        if let Some(position) = live.iter().position(|path| *path == self.path) {
            let _ = fs::remove_dir_all(live.swap_remove(position));
        }
    }
}

/// Makes SIGINT and SIGTERM remove the scratch folders before they end the process, and turns
/// the signal for an exceeded file size limit into an ordinary write error.
#[cfg(unix)]
pub(crate) fn clean_up_on_signals() -> Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ])
        .while_trying(|| "handle signals".into())?;
    std::thread::spawn(move || {
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let live = defer_signals();
            for folder in live.iter() {
                let _ = fs::remove_dir_all(folder);
            }
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    Ok(())
}

#[cfg(not(unix))]
pub(crate) fn clean_up_on_signals() -> Result<()> {
    Ok(())
}
