//! Reading and writing files without ever leaving a bad one under its final name.

mod handle;
mod input;
mod output;
mod scratch;
mod transaction;

use std::fs;
use std::path::Path;

pub(crate) use handle::Handle;
pub(crate) use input::Input;
pub(crate) use output::Output;
pub(crate) use scratch::{SCRATCH_PREFIX, Scratch, clean_up_on_signals};
pub use transaction::Existing;
pub(crate) use transaction::{Staged, Transaction, create_folder};

use crate::error::{Error, Result};

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}

/// Refuses to let `destination` replace a file that the command reads.
pub(crate) fn protect_inputs<'a>(
    destination: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    let Ok(target) = fs::canonicalize(destination) else {
        return Ok(());
    };
    let is_target = |input| fs::canonicalize(input).is_ok_and(|input| input == target);
    if inputs.into_iter().any(is_target) {
        return Err(Error::Refused(format!(
            "{} is both an input and an output",
            destination.display()
        )));
    }
    Ok(())
}
