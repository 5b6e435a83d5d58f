//! The memory of dropped trees, kept for the next ones.
//!
//! Allocators hand large blocks back to the system, and paging a level of a tree in again takes
//! longer than computing it. Without `std` there is no lock, and nothing is kept.

use alloc::{sync::Arc, vec::Vec};

use crate::cutoffs::SPARE_BYTES;

/// The buffers that a ring and its clones keep, oldest first.
#[derive(Debug)]
pub(crate) struct Spares<E> {
    #[cfg(feature = "std")]
    buffers: std::sync::Mutex<Vec<Vec<E>>>,
    #[cfg(not(feature = "std"))]
    buffers: core::marker::PhantomData<E>,
}

impl<E> Spares<E> {
    pub(crate) fn new() -> Self {
        Self { buffers: Default::default() }
    }

    /// An empty buffer with room for `capacity` elements.
    pub(super) fn lend(self: &Arc<Self>, capacity: usize) -> Lent<E> {
        let spare = self.with_buffers(capacity, |buffers| {
            let fits = |buffer: &Vec<E>| (capacity..2 * capacity).contains(&buffer.capacity());
            Some(buffers.remove(buffers.iter().position(fits)?))
        });
        let buffer = spare.flatten().unwrap_or_else(|| Vec::with_capacity(capacity));
        Lent { buffer, owner: Arc::clone(self) }
    }

    /// Runs `work` if buffers of this capacity are kept, and no other thread is in the way.
    fn with_buffers<R>(
        &self,
        capacity: usize,
        work: impl FnOnce(&mut Vec<Vec<E>>) -> R,
    ) -> Option<R> {
        let work = SPARE_BYTES.contains(&(capacity * size_of::<E>())).then_some(work)?;
        core::cfg_select! {
            feature = "std" => self.buffers.try_lock().ok().map(|mut buffers| work(&mut buffers)),
            _ => {
                let _ = (work, self.buffers);
                None
            }
        }
    }
}

/// A buffer that goes back to its owner when it is dropped.
#[derive(Clone, Debug)]
pub(super) struct Lent<E> {
    pub(super) buffer: Vec<E>,
    owner: Arc<Spares<E>>,
}

impl<E> Drop for Lent<E> {
    fn drop(&mut self) {
        let mut buffer = core::mem::take(&mut self.buffer);
        buffer.clear();
        self.owner.with_buffers(buffer.capacity(), |buffers| {
            buffers.push(buffer);
            while buffers.iter().map(Vec::capacity).sum::<usize>() * size_of::<E>()
                >= SPARE_BYTES.end
            {
                buffers.remove(0);
            }
        });
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    #[test]
    fn buffers_are_reused_and_bounded() {
        let (spares, size) = (Arc::new(Spares::<u8>::new()), SPARE_BYTES.end / 4);
        let kept = || spares.buffers.lock().unwrap().len();
        drop([SPARE_BYTES.start - 1, SPARE_BYTES.end].map(|size| spares.lend(size)));
        assert_eq!(kept(), 0);
        drop([size; 5].map(|size| spares.lend(size)));
        assert_eq!(kept(), 3);
        let lent = [size, size / 2].map(|size| spares.lend(size));
        assert_eq!(kept(), 2);
        assert_eq!(lent.each_ref().map(|lent| lent.buffer.capacity()), [size, size / 2]);
    }
}
