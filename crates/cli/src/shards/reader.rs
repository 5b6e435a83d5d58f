//! Reads a set stripe by stripe, treating each bad block as an erasure.

use super::discover::{Found, Shard};
use super::format::{Digest, TAG_LEN};
use super::pipeline;
use super::stripe::Stripe;
use crate::error::{Error, Result};
use crate::terminal::{counted, progress};

/// How much of a stripe to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Depth {
    /// Until the data can be had.
    Enough,
    /// Every block of every file. Each is then compared with what encoding the data gives.
    Everything,
}

/// One stripe, as read and recovered.
pub(super) struct Reading<'a> {
    found: &'a Found,
    /// If the stripe is recovered, the data blocks are right; at [`Depth::Everything`], all are.
    pub(super) stripe: Stripe<'a>,
    /// The positions in `found.shards` of the files whose block is bad.
    pub(super) bad: Vec<usize>,
    /// How many different shards gave a sound block.
    pub(super) sound: usize,
    present: Vec<bool>,
    digests: Vec<(usize, Digest)>,
    record: Vec<u8>,
}

impl Reading<'_> {
    pub(super) fn is_recovered(&self) -> bool {
        self.sound >= self.found.set.shape.data
    }

    /// The piece of the file that stripe `number` holds.
    pub(super) fn content(&self, number: u64) -> Result<&[u8]> {
        let set = &self.found.set;
        if !self.is_recovered() {
            return Err(Error::Unrecoverable(format!(
                "stripe {number}, from byte {} of the file, is lost: found {} of {}, need {}",
                number * set.shape.stripe_capacity() as u64,
                counted(self.sound, "sound block"),
                set.shape.shards(),
                set.shape.data
            )));
        }
        Ok(&self.stripe.data()[..set.content_len(number)])
    }

    fn read(&mut self, number: u64, depth: Depth) -> Result<()> {
        let Found { set, shards, .. } = self.found;
        self.stripe.set_block_len(set.block_len(number));
        self.record.resize(set.block_len(number) + TAG_LEN, 0);
        self.present.fill(false);
        self.bad.clear();
        self.digests.clear();
        self.sound = 0;
        for (position, shard) in shards.iter().enumerate() {
            if depth == Depth::Enough && (self.is_recovered() || self.present[shard.index]) {
                continue;
            }
            match self.read_block(shard, number) {
                Some(digest) => self.digests.push((position, digest)),
                None => self.bad.push(position),
            }
        }
        if self.is_recovered() {
            self.stripe.recover_data(&self.present)?;
            if depth == Depth::Everything {
                self.compare_with_encoding(number)?;
            }
        }
        Ok(())
    }

    /// Takes in the block of `shard`, unless it is unreadable, unsound or another shard's.
    fn read_block(&mut self, shard: &Shard, number: u64) -> Option<Digest> {
        let set = &self.found.set;
        shard.file.read_at(&mut self.record, set.shape.block_offset(number)).ok()?;
        let block =
            set.open_record(number, &self.record).filter(|block| block.index == shard.index)?;
        if !std::mem::replace(&mut self.present[shard.index], true) {
            self.stripe.block_mut(shard.index).copy_from_slice(block.bytes);
            self.sound += 1;
        }
        Some(block.digest)
    }

    /// Finds the blocks that went wrong before their checksum was taken, as in faulty memory.
    fn compare_with_encoding(&mut self, number: u64) -> Result<()> {
        self.stripe.data_mut()[self.found.set.content_len(number)..].fill(0);
        self.stripe.compute_parity()?;
        self.present.fill(false);
        for &(position, digest) in &self.digests {
            let index = self.found.shards[position].index;
            if Digest::of(self.stripe.block(index)) == digest {
                self.present[index] = true;
            } else {
                self.bad.push(position);
            }
        }
        self.sound = self.present.iter().filter(|&&present| present).count();
        Ok(())
    }
}

/// A pass over the first `stripes` stripes of a set.
pub(super) struct Pass<'a> {
    pub(super) found: &'a Found,
    pub(super) stripes: u64,
    pub(super) depth: Depth,
    /// The label of the progress bar.
    pub(super) activity: &'static str,
}

impl Pass<'_> {
    /// Hands each stripe to `visit`, in order. Returns whether they make up the original file.
    pub(super) fn run(
        self,
        mut visit: impl FnMut(&Reading<'_>, u64) -> Result<()> + Send,
    ) -> Result<bool> {
        let Self { found, stripes, depth, activity } = self;
        let shape = found.set.shape;
        let codec = shape.codec()?;
        let bar = progress(activity, Some(found.set.file_len));
        let mut hasher = blake3::Hasher::new();
        let readings = Stripe::for_workers(&codec, shape).map(|stripe| Reading {
            found,
            stripe,
            bad: Vec::new(),
            sound: 0,
            present: vec![false; shape.shards()],
            digests: Vec::new(),
            record: Vec::new(),
        });
        pipeline::run(
            readings.collect(),
            |_, number| Ok(number < stripes),
            |reading, number| reading.read(number, depth),
            |reading, number| {
                if let Ok(content) = reading.content(number) {
                    hasher.update(content);
                }
                bar.inc(found.set.content_len(number) as u64);
                visit(reading, number)
            },
        )?;
        Ok(hasher.count() == found.set.file_len && hasher.finalize() == found.set.file_hash)
    }
}

pub(super) const WRONG_HASH: &str =
    "the recovered file does not match its hash, although its blocks pass their checksums";
