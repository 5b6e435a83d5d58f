//! Which shard of which set a file is.

use std::io;

use super::format::{HEADER_LEN, Header, HeaderError, Set, TAG_LEN};
use super::listing::Listed;
use crate::disk::Handle;

/// How many blocks, spread over a file, are asked when its headers leave a doubt.
const PROBES: u64 = 16;

/// What the two ends of a file say.
#[derive(Debug)]
pub(super) struct Claims {
    pub(super) first: Result<Header, HeaderError>,
    pub(super) last: Result<Header, HeaderError>,
}

impl Claims {
    /// Fails only if neither end can be read.
    pub(super) fn read(file: &Listed) -> io::Result<Self> {
        let Some(last_offset) = file.len.checked_sub(HEADER_LEN as u64) else {
            return Ok(Self { first: Err(HeaderError::NoMagic), last: Err(HeaderError::NoMagic) });
        };
        let handle = Handle::read_only(&file.path);
        match [0, last_offset].map(|offset| read_header(&handle, offset)) {
            [Err(error), Err(_)] => Err(error),
            ends => {
                let [first, last] = ends.map(|end| end.unwrap_or(Err(HeaderError::Damaged)));
                // An archive can end with a shard, too, and `repair` must not take it for one.
                let is_own = |header: &Header| header.set.shard_len() == file.len;
                let last =
                    last.and_then(|header| Some(header).filter(is_own).ok_or(HeaderError::NoMagic));
                Ok(Self { first, last })
            }
        }
    }

    /// The header, if both ends have the same one.
    pub(super) fn agreed(&self) -> Option<Header> {
        self.first.ok().filter(|_| self.first == self.last)
    }

    pub(super) fn valid(&self) -> impl Iterator<Item = Header> {
        self.first.into_iter().chain(self.last)
    }

    /// Settles a doubt by the blocks, each of which names its shard and is bound to its set.
    /// `likely` are the sets to try besides those that the file claims.
    pub(super) fn settle(&self, file: &Listed, likely: &[Set]) -> Result<Header, HeaderError> {
        let mut sets: Vec<Set> = self.valid().map(|header| header.set).collect();
        sets.extend(likely.iter().filter(|&set| self.valid().all(|header| header.set != *set)));
        let handle = Handle::read_only(&file.path);
        let mut votes: Vec<Header> = self.valid().collect();
        for set in sets {
            votes.extend(probe(&handle, file.len, &set).map(|index| Header { set, index }));
        }
        // Reversed, so that a tie goes to the header at the start.
        let support = |header: &&Header| votes.iter().filter(|vote| vote == header).count();
        match votes.iter().rev().max_by_key(support) {
            Some(&winner) => Ok(winner),
            None if self.first == Err(HeaderError::NoMagic) => self.last,
            None => self.first,
        }
    }
}

pub(super) fn read_header(file: &Handle, offset: u64) -> io::Result<Result<Header, HeaderError>> {
    let mut bytes = [0; HEADER_LEN];
    file.read_at(&mut bytes, offset)?;
    Ok(Header::parse(&bytes))
}

/// The indices in the sound blocks among a sample of the file's.
fn probe(file: &Handle, len: u64, set: &Set) -> impl Iterator<Item = usize> {
    let stripes = set.stripes_within(len);
    let step = usize::try_from(stripes.div_ceil(PROBES)).unwrap_or(usize::MAX).max(1);
    (0..stripes).step_by(step).filter_map(move |stripe| {
        let mut record = vec![0; set.block_len(stripe) + TAG_LEN];
        file.read_at(&mut record, set.shape.block_offset(stripe)).ok()?;
        set.open_record(stripe, &record).map(|block| block.index)
    })
}
