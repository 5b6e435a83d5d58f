//! `encode`: a file becomes a set of shards.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use erasure::ShardCodec;
use rayon::prelude::*;

use super::format::{Digest, Encoding, Header, SHORT_FILE_LEN, Set, Shape, append_record};
use super::listing::expand;
use super::names::Stem;
use super::pipeline;
use super::stripe::Stripe;
use crate::disk::{Existing, Input, Staged, Transaction, create_folder, protect_inputs};
use crate::error::{Context, Result};
use crate::terminal::progress;

/// The shards that [`encode`] wrote.
#[derive(Debug)]
pub(crate) struct Encoded {
    pub(crate) set: Set,
    pub(crate) paths: Vec<Arc<Path>>,
}

/// Writes the shards of `file` into `folder`, reading it once.
pub(crate) fn encode(
    file: &Path,
    encoding: Encoding,
    folder: &Path,
    existing: Existing,
) -> Result<Encoded> {
    let codec = encoding.codec()?;
    let mut input = Input::open(file)?;
    let (stem, shards) = (Stem::of_input(file), encoding.data + encoding.parity);
    let paths: Vec<Arc<Path>> =
        (0..shards).map(|index| folder.join(stem.name(index, shards)).into()).collect();

    create_folder(folder)?;
    // An earlier set of this name may have had more shards. They must not outlive the others.
    let mut surplus = expand(folder).on_path("read", folder)?;
    surplus.retain(|path| {
        Stem::of_shard(path).is_some_and(|(other, index)| {
            other == stem && paths.get(index).is_none_or(|new| **new != **path)
        })
    });
    for path in &surplus {
        existing.check(path)?;
        protect_inputs(path, [file])?;
    }
    let transaction = stage_shards(file, &paths, existing)?;

    let shape = Shape::new(encoding, input.len_below(SHORT_FILE_LEN)?);
    let set = write_blocks(&mut input, &codec, shape, transaction.files())?;
    let files = transaction.files().par_iter().enumerate();
    files.try_for_each(|(index, file)| seal(file, Header { set, index }))?;
    transaction.commit()?;
    for path in &surplus {
        fs::remove_file(path).on_path("remove", path)?;
    }
    Ok(Encoded { set, paths })
}

/// Starts an empty file for each shard of `file`.
pub(super) fn stage_shards(
    file: &Path,
    paths: &[Arc<Path>],
    existing: Existing,
) -> Result<Transaction> {
    let mut transaction = Transaction::new(Some(file));
    for path in paths {
        protect_inputs(path, [file])?;
        transaction.stage(path.clone(), existing)?;
    }
    Ok(transaction)
}

/// A worker takes up to this many stripes at a time. A record is not a whole number of pages, so
/// single ones are slow to write.
const LONGEST_RUN: usize = 8;

/// Consecutive stripes.
struct Run<'a> {
    stripes: Vec<Stripe<'a>>,
    /// The numbers of those that are in use.
    numbers: Range<u64>,
    records: Vec<u8>,
}

/// Writes every block, with its bare digest where the checksum belongs: the checksum involves the
/// set's identity, which is known only at the end of the input.
fn write_blocks(
    input: &mut Input<'_>,
    codec: &ShardCodec,
    shape: Shape,
    files: &[Staged],
) -> Result<Set> {
    let bar = progress("encoding", input.len);
    let mut hasher = blake3::Hasher::new();
    let (mut next, mut ended) = (0, false);
    let read = |run: &mut Run<'_>, _| {
        let first = next;
        for stripe in &mut run.stripes {
            if ended {
                break;
            }
            let len = input.fill(stripe.data_mut())?;
            hasher.update(&stripe.data()[..len]);
            bar.inc(len as u64);
            ended = len < shape.stripe_capacity();
            stripe.set_block_len(shape.block_len_for(len));
            stripe.data_mut()[len..].fill(0);
            // An empty stripe counts only if it is the only one.
            next += u64::from(len > 0 || next == 0);
        }
        run.numbers = first..next;
        Ok(first < next)
    };
    let write = |Run { stripes, numbers, records }: &mut Run<'_>, _| {
        let stripes = &mut stripes[..numbers.clone().count()];
        stripes.iter_mut().try_for_each(Stripe::compute_parity)?;
        files.iter().enumerate().try_for_each(|(index, file)| {
            records.clear();
            for block in stripes.iter().map(|stripe| stripe.block(index)) {
                append_record(records, block, index, Digest::of(block).0);
            }
            file.write_at(records, shape.block_offset(numbers.start))
        })
    };
    let runs = Stripe::runs_for_workers(codec, shape, LONGEST_RUN).map(|stripes| Run {
        stripes,
        numbers: 0..0,
        records: Vec::new(),
    });
    pipeline::run(runs.collect(), read, write, |_, _| Ok(()))?;
    Ok(Set::new(shape, hasher.count(), hasher.finalize()))
}

/// Turns the digests of a shard into checksums, and adds the headers.
fn seal(file: &Staged, header: Header) -> Result<()> {
    let Header { set, index } = header;
    for stripe in 0..set.stripes() {
        let offset = set.checksum_offset(stripe);
        let mut digest = [0; 8];
        file.read_at(&mut digest, offset)?;
        let checksum = set.checksum(index, stripe, Digest(u64::from_le_bytes(digest)));
        file.write_at(&checksum.to_le_bytes(), offset)?;
    }
    write_headers(file, header)
}

pub(super) fn write_headers(file: &Staged, header: Header) -> Result<()> {
    let bytes = header.to_bytes();
    file.write_at(&bytes, 0)?;
    file.write_at(&bytes, header.set.trailer_offset())
}
