//! `repair`: writes the damaged and the missing shards anew.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::discover::{Found, Sources, discover};
use super::encode::write_headers;
use super::format::{Digest, HEADER_LEN, Header, HeaderError, append_record};
use super::identify::Claims;
use super::listing::Listed;
use super::names::Stem;
use super::reader::{Depth, Pass, WRONG_HASH};
use super::report::{Health, Report, Written};
use super::verify::survey;
use crate::disk::{Existing, Transaction, folder_of};
use crate::error::{Error, Result};
use crate::terminal::warn_on_stderr;

/// Makes every shard what `encode` wrote. Nothing changes unless the whole file is recovered.
pub(crate) fn repair(sources: &Sources) -> Result<Report> {
    let mut found = discover(sources, warn_on_stderr)?;
    let mut report = survey(&mut found)?;
    if report.status != Health::Damaged {
        return Ok(report);
    }

    let mut transaction = Transaction::new(Some(found.shards[0].file.path()));
    let home = Home::of(&found);
    for &index in &report.missing {
        let (path, existing) = home.place_for(Header { set: found.set, index });
        transaction.stage(path.clone(), existing)?;
        report.written.push(Written { path, index });
    }
    for shard in report.shards.iter().filter(|shard| !shard.is_intact()) {
        transaction.stage(shard.path.clone(), Existing::Replace)?;
        report.written.push(Written { path: shard.path.clone(), index: shard.index });
    }
    rebuild(&found, &report.written, &transaction)?;
    report.margin = found.set.shape.parity as i64;
    // Windows cannot replace a file that is open.
    drop(found);
    transaction.commit()?;
    Ok(Report { status: Health::Repaired, ..report })
}

fn rebuild(found: &Found, wanted: &[Written], transaction: &Transaction) -> Result<()> {
    let set = found.set;
    let targets = || wanted.iter().map(|shard| shard.index).zip(transaction.files());
    let mut record = Vec::new();
    let pass =
        Pass { found, stripes: set.stripes(), depth: Depth::Everything, activity: "repairing" };
    let is_original = pass.run(|reading, number| {
        reading.content(number)?;
        targets().try_for_each(|(index, file)| {
            let block = reading.stripe.block(index);
            record.clear();
            append_record(
                &mut record,
                block,
                index,
                set.checksum(index, number, Digest::of(block)),
            );
            file.write_at(&record, set.shape.block_offset(number))
        })
    })?;
    if !is_original {
        return Err(Error::Unrecoverable(WRONG_HASH.into()));
    }
    targets().try_for_each(|(index, file)| write_headers(file, Header { set, index }))
}

/// Where missing shards go: beside a surviving one, and named like it.
struct Home<'a> {
    folder: &'a Path,
    stem: Stem,
}

impl<'a> Home<'a> {
    fn of(found: &'a Found) -> Self {
        let named = found.shards.iter().find_map(|shard| {
            let (stem, index) = Stem::of_shard(shard.file.path())?;
            (index == shard.index).then_some((shard, stem))
        });
        let (shard, stem) = named.unwrap_or((&found.shards[0], Stem::default()));
        Self { folder: folder_of(shard.file.path()), stem }
    }

    /// The shard's usual name, unless a file that may matter has it.
    fn place_for(&self, header: Header) -> (Arc<Path>, Existing) {
        let (index, shards) = (header.index, header.set.shape.shards());
        let mut path = self.folder.join(self.stem.name(index, shards));
        if is_wreck(&path, header) {
            return (path.into(), Existing::Replace);
        }
        for attempt in 1.. {
            if path.symlink_metadata().is_err() {
                break;
            }
            path = self.folder.join(self.stem.spare_name(index, shards, attempt));
        }
        (path.into(), Existing::Refuse)
    }
}

/// Whether `path` is what remains of the shard with `header`: a stump of it, or a file of exactly
/// its length that is no shard any more.
fn is_wreck(path: &Path, header: Header) -> bool {
    let Some(len) = path.metadata().ok().filter(fs::Metadata::is_file).map(|file| file.len())
    else {
        return false;
    };
    if len < HEADER_LEN as u64 {
        return fs::read(path).is_ok_and(|stump| header.to_bytes().starts_with(&stump));
    }
    let is_blank = |end| matches!(end, Err(HeaderError::NoMagic | HeaderError::Damaged));
    len == header.set.shard_len()
        && Claims::read(&Listed { path: path.to_owned(), len })
            .is_ok_and(|claims| is_blank(claims.first) && is_blank(claims.last))
}
