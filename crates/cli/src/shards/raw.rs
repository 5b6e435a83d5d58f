//! `--raw`: bare shards, as other software writes and reads them.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use erasure::ShardCodec;

use super::discover::too_few_shards;
use super::encode::stage_shards;
use super::format::{Digest, Encoding, Shape};
use super::listing::{Ignored, Listed, list};
use super::pipeline;
use super::report::describe_missing;
use super::stripe::Stripe;
use crate::disk::{Existing, Handle, Input, Output, Scratch, create_folder};
use crate::error::{Context, Error, Result};
use crate::terminal::{counted, note, progress, warn_of, warn_on_stderr};

/// A file cut into contiguous pieces. A stripe is the same range of bytes in every piece.
struct Pieces {
    shape: Shape,
    file_len: u64,
    shard_len: u64,
}

impl Pieces {
    fn new(codec: &ShardCodec, encoding: Encoding, file_len: u64) -> Result<Self> {
        let shard_len = (file_len.div_ceil(encoding.data as u64))
            .checked_next_multiple_of(codec.symbol_size() as u64)
            .ok_or_else(|| Error::Refused(format!("no file has {file_len} bytes")))?;
        Ok(Self { shape: Shape::new(encoding, None), file_len, shard_len })
    }

    /// The range of each shard that is in `stripe`. It is empty after the last one.
    ///
    /// Full blocks are multiples of [`ShardCodec::WINDOW`], so each range is a stripe of its own.
    fn columns(&self, stripe: u64) -> Range<u64> {
        let start = stripe * self.shape.block_len as u64;
        start..self.shard_len.min(start + self.shape.block_len as u64)
    }

    /// Calls `work` on every stripe, in no particular order.
    fn for_each_stripe(
        &self,
        codec: &ShardCodec,
        activity: &'static str,
        work: impl Fn(&mut Stripe<'_>, u64) -> Result<()> + Sync,
    ) -> Result<()> {
        let bar = progress(activity, Some(self.file_len));
        let start = |stripe: &mut Stripe<'_>, number| {
            let columns = self.columns(number);
            stripe.set_block_len(columns.end.saturating_sub(columns.start) as usize);
            bar.set_position(columns.start * self.shape.data as u64);
            Ok(!columns.is_empty())
        };
        pipeline::run(Stripe::for_workers(codec, self.shape).collect(), start, work, |_, _| Ok(()))
    }

    /// Where a data block starts in the file, and how much of it comes before the padding.
    fn locate(&self, index: usize, stripe: u64) -> (u64, usize) {
        let columns = self.columns(stripe);
        let offset = index as u64 * self.shard_len + columns.start;
        (offset, self.file_len.saturating_sub(offset).min(columns.end - columns.start) as usize)
    }
}

/// Writes the bare shards of `file` into `folder`, named by their indices. Returns its length.
pub(crate) fn encode_raw(
    file: &Path,
    encoding: Encoding,
    folder: &Path,
    existing: Existing,
) -> Result<u64> {
    let codec = encoding.codec()?;
    let mut input = Input::open(file)?;
    let paths: Vec<_> = (0..encoding.data + encoding.parity)
        .map(|index| folder.join(index.to_string()).into())
        .collect();
    create_folder(folder)?;
    let transaction = stage_shards(file, &paths, existing)?;

    // The cuts depend on the length, so a stream has to be stored first.
    let scratch = Scratch::inside(folder)?;
    let (source, file_len) = match input.len {
        Some(len) => (file.to_owned(), len),
        None => {
            let copy = scratch.path().join("input");
            let stored =
                File::create(&copy).and_then(|mut copy| io::copy(&mut input.reader, &mut copy));
            (copy, stored.on_path("store a copy of", input.name)?)
        }
    };
    let source = Handle::read_only(&source);
    let pieces = Pieces::new(&codec, encoding, file_len)?;
    pieces.for_each_stripe(&codec, "encoding", |stripe, number| {
        for index in 0..encoding.data {
            let (offset, len) = pieces.locate(index, number);
            let (content, padding) = stripe.block_mut(index).split_at_mut(len);
            source.read_at(content, offset).on_path("read", input.name)?;
            padding.fill(0);
        }
        stripe.compute_parity()?;
        let offset = pieces.columns(number).start;
        let mut files = transaction.files().iter().enumerate();
        files.try_for_each(|(index, file)| file.write_at(stripe.block(index), offset))
    })?;
    transaction.commit()?;
    Ok(file_len)
}

/// Recovers a file of `file_len` bytes from bare shards, and checks it against every spare one.
pub(crate) fn decode_raw(
    paths: &[PathBuf],
    encoding: Encoding,
    file_len: u64,
    destination: &Path,
    existing: Existing,
) -> Result<()> {
    let codec = encoding.codec()?;
    let pieces = Pieces::new(&codec, encoding, file_len)?;
    let files = find_shards(paths, &pieces)?;
    let inputs: Vec<_> = files.iter().flatten().map(|file| &**file.path()).collect();
    let output = Output::create(destination, existing, &inputs)?.with_random_access()?;

    let present: Vec<_> = files.iter().map(Option::is_some).collect();
    pieces.for_each_stripe(&codec, "decoding", |stripe, number| {
        recover_stripe(stripe, &files, &present, &pieces, number)?;
        (0..encoding.data).try_for_each(|index| {
            let (offset, len) = pieces.locate(index, number);
            let (content, padding) = stripe.block(index).split_at(len);
            if padding.iter().any(|&byte| byte != 0) {
                return Err(Error::Unrecoverable(format!(
                    "the bytes after the first {file_len} are not zero: \
                     a shard is damaged, or --size or --layout is wrong"
                )));
            }
            output.write_at(content, offset)
        })
    })?;
    output.finish()
}

/// Recovers the data blocks, and requires that encoding them gives every parity block there is.
fn recover_stripe(
    stripe: &mut Stripe<'_>,
    files: &[Option<Handle>],
    present: &[bool],
    pieces: &Pieces,
    number: u64,
) -> Result<()> {
    let columns = pieces.columns(number);
    let mut parity = Vec::new();
    for (index, file) in files.iter().enumerate() {
        let Some(file) = file else { continue };
        file.read_at(stripe.block_mut(index), columns.start).on_path("read", file.path())?;
        if index >= pieces.shape.data {
            parity.push((index, Digest::of(stripe.block(index))));
        }
    }
    stripe.recover_data(present)?;
    stripe.compute_parity()?;
    if parity.iter().any(|&(index, digest)| Digest::of(stripe.block(index)) != digest) {
        return Err(Error::Unrecoverable(format!(
            "the shards contradict each other between bytes {} and {}: \
             one is damaged or misnamed, or --layout, --data or --parity is wrong",
            columns.start, columns.end
        )));
    }
    Ok(())
}

/// The file of each shard, going by name and length.
fn find_shards(paths: &[PathBuf], pieces: &Pieces) -> Result<Vec<Option<Handle>>> {
    let (shards, data, shard_len) = (pieces.shape.shards(), pieces.shape.data, pieces.shard_len);
    let mut ignored = Vec::new();
    let mut files: Vec<Option<Handle>> = (0..shards).map(|_| None).collect();
    for Listed { path, len } in list(paths, &mut ignored)? {
        let index = path.file_name().and_then(|name| name.to_str()?.parse::<usize>().ok());
        let reason = match index.and_then(|index| files.get_mut(index)) {
            None => format!("not named by an index from 0 to {}", shards - 1),
            Some(_) if len != shard_len => {
                format!("has {}, where --size and --data imply {shard_len}", counted(len, "byte"))
            }
            Some(Some(earlier)) => {
                let (first, second) = (earlier.path().display(), path.display());
                return Err(Error::Refused(format!("{first} and {second} name the same shard")));
            }
            Some(slot) => match File::open(&path) {
                Ok(_) => {
                    *slot = Some(Handle::read_only(&path));
                    continue;
                }
                Err(error) => format!("unreadable: {error}"),
            },
        };
        ignored.push(Ignored::new(path, reason));
    }
    warn_of(&ignored, warn_on_stderr);

    let missing: Vec<_> = (0..shards).filter(|&index| files[index].is_none()).collect();
    warn_of(describe_missing(&missing), warn_on_stderr);
    let found = shards - missing.len();
    if found < data {
        return Err(Error::Unrecoverable(too_few_shards(found, shards, data)));
    } else if found == data {
        note("bare shards have no checksums and none is spare, so the result cannot be checked");
    }
    Ok(files)
}
