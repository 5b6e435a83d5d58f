//! Finds the set that the user means among the files that they name.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;

use super::format::{Header, HeaderError, Set, SetId};
use super::identify::{Claims, read_header};
use super::listing::{Ignored, Listed, list};
use crate::disk::Handle;
use crate::error::{Error, Result};
use crate::terminal::{Warn, counted, warn_of};

/// A file without a sound header is tried as a shard of this many of the largest sets.
const LIKELY_SETS: usize = 4;

/// Where the shards are.
#[derive(Args, Debug)]
pub struct Sources {
    /// Folders of shards, or shard files
    #[arg(value_name = "DIR|SHARD", required = true)]
    pub paths: Vec<PathBuf>,
    /// Where there are several sets, the start of the wanted one's identity
    #[arg(long, value_name = "ID")]
    pub set: Option<String>,
}

/// A file that holds a shard of the chosen set, in whatever condition.
#[derive(Debug)]
pub(super) struct Shard {
    pub(super) file: Handle,
    pub(super) index: usize,
    pub(super) len: u64,
    /// Whether both copies of the header are in place.
    pub(super) headers_intact: bool,
}

/// The files of one set.
#[derive(Debug)]
pub(super) struct Found {
    pub(super) set: Set,
    /// Sorted by index. An index may occur twice.
    pub(super) shards: Vec<Shard>,
    pub(super) ignored: Vec<Ignored>,
}

impl Found {
    /// The files of each index that has any.
    pub(super) fn copies(&self) -> impl Iterator<Item = &[Shard]> {
        self.shards.chunk_by(|a, b| a.index == b.index)
    }

    pub(super) fn missing(&self) -> Vec<usize> {
        let is_missing =
            |index: &usize| self.shards.binary_search_by_key(index, |shard| shard.index).is_err();
        (0..self.set.shape.shards()).filter(is_missing).collect()
    }

    pub(super) fn paths(&self) -> Vec<&Path> {
        self.shards.iter().map(|shard| &**shard.file.path()).collect()
    }

    /// Says that there are too few shards, if so.
    pub(super) fn shortage(&self) -> Option<String> {
        let (found, shape) = (self.copies().count(), self.set.shape);
        (found < shape.data).then(|| too_few_shards(found, shape.shards(), shape.data))
    }

    fn describe(&self) -> String {
        let Set { id, shape, file_len, .. } = self.set;
        format!(
            "{id}: a file of {}, {} of its {}+{} shards, such as {}",
            counted(file_len, "byte"),
            self.copies().count(),
            shape.data,
            shape.parity,
            self.shards[0].file.path().display()
        )
    }
}

pub(super) fn too_few_shards(found: usize, total: usize, needed: usize) -> String {
    format!("too few shards: found {found} of {total}, need {needed}")
}

/// Sorts the files into sets and chooses one. What is left over goes to `warn`.
pub(super) fn discover(sources: &Sources, warn: Warn) -> Result<Found> {
    let mut ignored = Vec::new();
    let files = list(&sources.paths, &mut ignored)?;
    let mut sets = sort_into_sets(files, &mut ignored);
    let position =
        choose(&sets, sources.set.as_deref()).inspect_err(|_| warn_of(&ignored, warn))?;
    let mut found = sets.remove(position);
    for other in sets {
        let reason = format!("a shard of another set, {}", other.set.id);
        ignored.extend(other.paths().into_iter().map(|path| Ignored::new(path.into(), &reason)));
    }
    warn_of(&ignored, warn);
    found.ignored = ignored;
    Ok(found)
}

/// The sets, those with the most shards first.
fn sort_into_sets(files: Vec<Listed>, ignored: &mut Vec<Ignored>) -> Vec<Found> {
    let mut sets = BTreeMap::new();
    let mut claimed: BTreeMap<SetId, (usize, Set)> = BTreeMap::new();
    let mut doubtful = Vec::new();
    for file in files {
        let claims = match Claims::read(&file) {
            Ok(claims) => claims,
            Err(error) => {
                ignored.push(Ignored::unreadable(file.path, &error));
                continue;
            }
        };
        for Header { set, .. } in claims.valid() {
            claimed.entry(set.id).or_insert((0, set)).0 += 1;
        }
        match claims.agreed() {
            Some(header) => add(&mut sets, file, &claims, header),
            None => doubtful.push((file, claims)),
        }
    }

    let mut claimed: Vec<_> = claimed.into_values().collect();
    claimed.sort_by_key(|&(count, _)| Reverse(count));
    let likely: Vec<Set> = claimed.into_iter().take(LIKELY_SETS).map(|(_, set)| set).collect();
    for (file, claims) in doubtful {
        match claims.settle(&file, &likely) {
            Ok(header) => add(&mut sets, file, &claims, header),
            Err(HeaderError::NoMagic) if file.len == 0 => {
                ignored.push(Ignored::new(file.path, "empty"))
            }
            Err(error) => ignored.push(Ignored::new(file.path, error)),
        }
    }

    let mut sets: Vec<Found> = sets.into_values().collect();
    for found in &mut sets {
        found.shards.sort_by_key(|shard| shard.index);
    }
    sets.sort_by_cached_key(|found| Reverse(found.copies().count()));
    sets
}

fn add(sets: &mut BTreeMap<SetId, Found>, listed: Listed, claims: &Claims, header: Header) {
    let Header { set, index } = header;
    let file = Handle::read_only(&listed.path);
    let trailer = if listed.len == set.shard_len() {
        Some(claims.last)
    } else {
        read_header(&file, set.trailer_offset()).ok()
    };
    file.close();
    let headers_intact = claims.first == Ok(header) && trailer == Some(Ok(header));
    let empty = || Found { set, shards: Vec::new(), ignored: Vec::new() };
    let shard = Shard { file, index, len: listed.len, headers_intact };
    sets.entry(set.id).or_insert_with(empty).shards.push(shard);
}

/// Picks a set only where there can be no doubt, since the wrong file would pass every check.
fn choose(sets: &[Found], wanted: Option<&str>) -> Result<usize> {
    let Some((largest, others)) = sets.split_first() else {
        return Err(Error::Unrecoverable("found no shards; bare ones need `decode --raw`".into()));
    };
    let objection = if let Some(wanted) = wanted {
        let prefix = wanted.to_ascii_lowercase();
        let mut matching =
            (0..sets.len()).filter(|&i| sets[i].set.id.to_string().starts_with(&prefix));
        match (matching.next(), matching.next()) {
            (Some(position), None) => return Ok(position),
            (None, _) => format!("no set starts with {wanted}"),
            _ => format!("several sets start with {wanted}"),
        }
    } else {
        let is_complete = |found: &Found| found.shortage().is_none();
        let tied =
            others.first().is_some_and(|next| next.copies().count() == largest.copies().count());
        if !(others.iter().any(is_complete) || tied && is_complete(largest)) {
            return Ok(0);
        }
        format!("there are shards of {} sets", sets.len())
    };
    let listing: String = sets.iter().map(|found| format!("\n  {}", found.describe())).collect();
    Err(Error::Refused(format!("{objection}; choose one with --set ID:{listing}")))
}
