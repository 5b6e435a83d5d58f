//! What `verify` and `repair` say, as text and as JSON.

use std::fmt::{self, Display};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use super::discover::{Found, Shard};
use super::format::Set;
use super::listing::{Ignored, serialize_path};
use crate::terminal::{SHOWN, abridged, counted};

/// The state of a set as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Health {
    Intact,
    /// Something is damaged or missing, and the file can be recovered.
    Damaged,
    Repaired,
    Unrecoverable,
}

/// The findings on one set.
#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub(crate) status: Health,
    /// Why the file cannot be recovered.
    pub(crate) cause: Option<String>,
    pub(super) set: Summary,
    /// How many more blocks the worst stripe can lose; negative if it has lost too many.
    pub(super) margin: i64,
    pub(super) lost_stripes: u64,
    pub(super) missing: Vec<usize>,
    pub(super) shards: Vec<Condition>,
    pub(super) ignored: Vec<Ignored>,
    pub(super) written: Vec<Written>,
}

#[derive(Debug, Serialize)]
pub(super) struct Summary {
    id: String,
    file_size: u64,
    blake3: String,
    layout: String,
    data: usize,
    parity: usize,
    block_size: usize,
    stripes: u64,
}

impl Summary {
    pub(super) fn of(set: &Set) -> Self {
        Self {
            id: set.id.to_string(),
            file_size: set.file_len,
            blake3: set.file_hash.to_string(),
            layout: set.shape.layout.to_string(),
            data: set.shape.data,
            parity: set.shape.parity,
            block_size: set.shape.block_len,
            stripes: set.stripes(),
        }
    }
}

/// The findings on one shard file.
#[derive(Debug, Serialize)]
pub(super) struct Condition {
    #[serde(serialize_with = "serialize_path")]
    pub(super) path: Arc<Path>,
    pub(super) index: usize,
    /// Whether an earlier file holds the same shard.
    duplicate: bool,
    size: u64,
    expected_size: u64,
    headers_intact: bool,
    bad_blocks: u64,
    first_bad_stripes: Vec<u64>,
}

impl Condition {
    /// What is known of each of `found.shards` before any block is read.
    pub(super) fn of_files(found: &Found) -> Vec<Self> {
        let of_file = |(copy, shard): (usize, &Shard)| Self {
            path: shard.file.path().clone(),
            index: shard.index,
            duplicate: copy > 0,
            size: shard.len,
            expected_size: found.set.shard_len(),
            headers_intact: shard.headers_intact,
            bad_blocks: 0,
            first_bad_stripes: Vec::new(),
        };
        found.copies().flat_map(|copies| copies.iter().enumerate()).map(of_file).collect()
    }

    pub(super) fn add_bad_blocks(&mut self, stripes: Range<u64>) {
        self.bad_blocks += stripes.end - stripes.start;
        self.first_bad_stripes.extend(stripes.take(SHOWN - self.first_bad_stripes.len()));
    }

    pub(super) fn is_intact(&self) -> bool {
        self.headers_intact && self.bad_blocks == 0 && self.size == self.expected_size
    }

    pub(super) fn is_worth_reporting(&self) -> bool {
        self.duplicate || !self.is_intact()
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut findings = Vec::new();
        if self.duplicate {
            findings.push("a duplicate".to_owned());
        }
        if self.size < self.expected_size {
            findings.push(format!("truncated to {} of {} bytes", self.size, self.expected_size));
        } else if !self.headers_intact {
            findings.push("damaged header".to_owned());
        }
        if self.size > self.expected_size {
            findings.push(format!("{} too long", counted(self.size - self.expected_size, "byte")));
        }
        if self.bad_blocks > 0 {
            let noun = if self.bad_blocks == 1 { "stripe" } else { "stripes" };
            let stripes = abridged(&self.first_bad_stripes, self.bad_blocks);
            findings.push(format!("damaged in {noun} {stripes}"));
        }
        write!(f, "{} (shard {}): {}", self.path.display(), self.index, findings.join("; "))
    }
}

/// A shard that `repair` wrote.
#[derive(Debug, Serialize)]
pub(super) struct Written {
    #[serde(serialize_with = "serialize_path")]
    pub(super) path: Arc<Path>,
    pub(super) index: usize,
}

pub(super) fn describe_missing(indices: &[usize]) -> Option<String> {
    let count = counted(indices.len(), "shard");
    (!indices.is_empty())
        .then(|| format!("{count} missing: {}", abridged(indices, indices.len() as u64)))
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Summary { id, data, parity, .. } = &self.set;
        let (size, stripes) =
            (counted(self.set.file_size, "byte"), counted(self.set.stripes, "stripe"));
        writeln!(f, "set {id}: {size} in {data}+{parity} shards, {stripes}")?;
        if let Some(missing) = describe_missing(&self.missing) {
            writeln!(f, "{missing}")?;
        }
        for file in self.shards.iter().filter(|file| file.is_worth_reporting()) {
            writeln!(f, "{file}")?;
        }
        for Written { path, index } in &self.written {
            writeln!(f, "wrote {} (shard {index})", path.display())?;
        }
        let status = match (self.status, &self.cause) {
            (_, Some(cause)) => return write!(f, "unrecoverable: {cause}"),
            (Health::Intact, _) => "intact",
            (Health::Repaired, _) => "repaired",
            _ => "damaged, but recoverable",
        };
        write!(f, "{status}; margin {} of {parity}", self.margin)?;
        match self.margin {
            0 => f.write_str(": one more loss may be too many"),
            spare => write!(f, ": {} may be lost", counted(spare, "more shard")),
        }
    }
}
