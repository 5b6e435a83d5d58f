//! Where a recovered file goes.

use std::env;
use std::fs::{File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::{Existing, Transaction, protect_inputs};
use crate::error::{Context, Result};

/// A file that appears only when it is finished, or a stream that takes bytes as they come.
pub(crate) enum Output {
    File { transaction: Transaction, written: u64 },
    Stream { writer: Box<dyn Write + Send + Sync>, name: PathBuf },
}

impl Output {
    /// Opens `path` for what is recovered from `inputs`. The path `-` is standard output.
    pub(crate) fn create(path: &Path, existing: Existing, inputs: &[&Path]) -> Result<Self> {
        if path == "-" || path == "/dev/stdout" {
            return Ok(Self::Stream {
                writer: Box::new(io::stdout()),
                name: "standard output".into(),
            });
        }
        if is_stream(path) {
            let device = OpenOptions::new().write(true).open(path).on_path("open", path)?;
            return Ok(Self::Stream { writer: Box::new(device), name: path.to_owned() });
        }
        protect_inputs(path, inputs.iter().copied())?;
        let mut transaction = Transaction::new(inputs.first().copied());
        transaction.stage(path.into(), existing)?;
        Ok(Self::File { transaction, written: 0 })
    }

    pub(crate) fn append(&mut self, bytes: &[u8]) -> Result<()> {
        match self {
            Self::File { transaction, written } => {
                transaction.files()[0].write_at(bytes, *written)?;
                *written += bytes.len() as u64;
                Ok(())
            }
            Self::Stream { writer, name } => writer.write_all(bytes).on_path("write to", name),
        }
    }

    /// Allows writing in any order. A stream then gets its bytes at the end, from a temporary file.
    pub(crate) fn with_random_access(self) -> Result<RandomOutput> {
        Ok(match self {
            Self::File { transaction, .. } => RandomOutput::File(transaction),
            Self::Stream { writer, name } => {
                let spool = tempfile::tempfile().on_path("write in", &env::temp_dir())?;
                RandomOutput::Stream { spool: Mutex::new(spool), writer, name }
            }
        })
    }

    pub(crate) fn finish(self) -> Result<()> {
        match self {
            Self::File { transaction, .. } => transaction.commit(),
            Self::Stream { mut writer, name } => writer.flush().on_path("write to", &name),
        }
    }
}

/// An [`Output`] that takes its bytes in any order.
pub(crate) enum RandomOutput {
    File(Transaction),
    Stream { spool: Mutex<File>, writer: Box<dyn Write + Send + Sync>, name: PathBuf },
}

impl RandomOutput {
    pub(crate) fn write_at(&self, bytes: &[u8], offset: u64) -> Result<()> {
        match self {
            Self::File(transaction) => transaction.files()[0].write_at(bytes, offset),
            Self::Stream { spool, .. } => {
                let mut spool = spool.lock().unwrap_or_else(PoisonError::into_inner);
                let written =
                    spool.seek(SeekFrom::Start(offset)).and_then(|_| spool.write_all(bytes));
                written.while_trying(|| format!("write in {}", env::temp_dir().display()))
            }
        }
    }

    pub(crate) fn finish(self) -> Result<()> {
        match self {
            Self::File(transaction) => transaction.commit(),
            Self::Stream { spool, mut writer, name } => {
                let mut spool = spool.into_inner().unwrap_or_else(PoisonError::into_inner);
                let copied = spool.rewind().and_then(|()| io::copy(&mut spool, &mut writer));
                copied.and_then(|_| writer.flush()).on_path("write to", &name)
            }
        }
    }
}

/// Whether `path` is a pipe or a device such as /dev/null, which a rename would destroy.
#[cfg(unix)]
fn is_stream(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;

    let kind = path.metadata().map(|metadata| metadata.file_type());
    kind.is_ok_and(|kind| kind.is_fifo() || kind.is_char_device())
}

#[cfg(not(unix))]
fn is_stream(_: &Path) -> bool {
    false
}
