//! `decode`: shards become the file again.

use std::path::Path;

use super::discover::{Sources, discover};
use super::reader::{Depth, Pass, WRONG_HASH};
use super::report::{Condition, describe_missing};
use crate::disk::{Existing, Output};
use crate::error::{Error, Result};
use crate::terminal::{Warn, warn_of};

/// Recovers the file into `destination`, and tells `warn` of the damage that it meets on the way.
///
/// # Errors
/// If the file cannot be recovered or written. No file then appears at `destination`.
pub fn decode(sources: &Sources, destination: &Path, existing: Existing, warn: Warn) -> Result<()> {
    let found = discover(sources, warn)?;
    warn_of(describe_missing(&found.missing()), warn);
    if let Some(shortage) = found.shortage() {
        return Err(Error::Unrecoverable(shortage));
    }

    let mut output = Output::create(destination, existing, &found.paths())?;
    let mut conditions = Condition::of_files(&found);
    let pass = Pass {
        found: &found,
        stripes: found.set.stripes(),
        depth: Depth::Enough,
        activity: "decoding",
    };
    let outcome = pass.run(|reading, number| {
        for &position in &reading.bad {
            conditions[position].add_bad_blocks(number..number + 1);
        }
        output.append(reading.content(number)?)
    });
    warn_of(conditions.iter().filter(|file| file.is_worth_reporting()), warn);
    if !outcome? {
        return Err(Error::Unrecoverable(WRONG_HASH.into()));
    }
    output.finish()
}
