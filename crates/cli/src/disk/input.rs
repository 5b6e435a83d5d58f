//! A file or standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Context, Error, Result};

/// What a command reads from start to end. The path `-` is standard input.
pub(crate) struct Input<'a> {
    pub(crate) reader: Box<dyn Read + Send>,
    /// How messages name it.
    pub(crate) name: &'a Path,
    /// The length, if it is a regular file.
    pub(crate) len: Option<u64>,
}

impl<'a> Input<'a> {
    pub(crate) fn open(path: &'a Path) -> Result<Self> {
        if path == "-" {
            let name = Path::new("standard input");
            return Ok(Self { reader: Box::new(io::stdin()), name, len: None });
        }
        let file = File::open(path).on_path("open", path)?;
        let metadata = file.metadata().on_path("read", path)?;
        if metadata.is_dir() {
            return Err(Error::Refused(format!("{} is a folder, not a file", path.display())));
        }
        // The files of /proc claim to be empty.
        let len = (metadata.is_file() && metadata.len() > 0).then_some(metadata.len());
        Ok(Self { reader: Box::new(file), name: path, len })
    }

    /// Reads until `bytes` is full or the input ends, and returns the count.
    pub(crate) fn fill(&mut self, bytes: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < bytes.len() {
            match self.reader.read(&mut bytes[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error).on_path("read", self.name),
            }
        }
        Ok(filled)
    }

    /// The length of the input if it is below `limit`, found without consuming anything.
    pub(crate) fn len_below(&mut self, limit: u64) -> Result<Option<u64>> {
        if let Some(len) = self.len {
            return Ok((len < limit).then_some(len));
        }
        let mut head = Vec::new();
        let len =
            (&mut self.reader).take(limit).read_to_end(&mut head).on_path("read", self.name)?;
        let ended = (len as u64) < limit;
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        let head = io::Cursor::new(head);
        // A terminal would go on after its end-of-file.
        self.reader = if ended { Box::new(head) } else { Box::new(head.chain(rest)) };
        Ok(ended.then_some(len as u64))
    }
}
