//! `verify`: reads everything and writes nothing.

use super::discover::{Found, Sources, discover};
use super::reader::{Depth, Pass, WRONG_HASH};
use super::report::{Condition, Health, Report, Summary};
use crate::error::Result;
use crate::terminal::warn_on_stderr;

/// Checks every block, recovers the file in memory, and checks that too.
pub(crate) fn verify(sources: &Sources) -> Result<Report> {
    survey(&mut discover(sources, warn_on_stderr)?)
}

/// The report on `found`, which takes over its ignored files.
pub(super) fn survey(found: &mut Found) -> Result<Report> {
    let ignored = std::mem::take(&mut found.ignored);
    let (set, data) = (found.set, found.set.shape.data);
    let mut shards = Condition::of_files(found);

    // The work follows the sizes of the files, whatever length the header claims.
    let reached = found.shards.iter().map(|shard| set.stripes_within(shard.len)).max().unwrap_or(0);
    let mut lost_stripes = set.stripes() - reached;
    let mut fewest_sound = if lost_stripes > 0 { 0 } else { set.shape.shards() };
    let pass = Pass { found, stripes: reached, depth: Depth::Everything, activity: "verifying" };
    let is_original = pass.run(|reading, number| {
        for &position in &reading.bad {
            shards[position].add_bad_blocks(number..number + 1);
        }
        fewest_sound = fewest_sound.min(reading.sound);
        lost_stripes += u64::from(!reading.is_recovered());
        Ok(())
    })?;
    for shard in &mut shards {
        shard.add_bad_blocks(reached..set.stripes());
    }

    let cause = found.shortage().or_else(|| match lost_stripes {
        0 => (!is_original).then(|| WRONG_HASH.into()),
        _ => Some(format!(
            "{lost_stripes} of {} stripes lost; sound blocks in the worst: found {fewest_sound}, need {data}",
            set.stripes()
        )),
    });
    let missing = found.missing();
    let status = if cause.is_some() {
        Health::Unrecoverable
    } else if missing.is_empty() && shards.iter().all(Condition::is_intact) {
        Health::Intact
    } else {
        Health::Damaged
    };
    let margin = fewest_sound as i64 - data as i64;
    let (set, written) = (Summary::of(&set), Vec::new());
    Ok(Report { status, cause, set, margin, lost_stripes, missing, shards, ignored, written })
}
