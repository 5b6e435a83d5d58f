//! Short loads and stores for back ends that have no masks.
//!
//! A run of bytes is covered by two words, one from each end, which may overlap. That takes no
//! loop and no trip through the stack.

/// The `len` bytes at `from`, for `len` from 1 to 16.
///
/// # Safety
/// They must be readable.
#[inline(always)]
pub(super) unsafe fn load(from: *const u8, len: usize) -> [u64; 2] {
    macro_rules! ends {
        ($word:ty) => {
            // SAFETY: `len` is at least the word's size, so both words lie within the run.
            unsafe {
                let last = from.add(len - size_of::<$word>());
                [from, last].map(|at| at.cast::<$word>().read_unaligned().into())
            }
        };
    }
    match len {
        8.. => ends!(u64),
        4.. => ends!(u32),
        2.. => ends!(u16),
        _ => ends!(u8),
    }
}

/// The inverse of [`load`].
///
/// # Safety
/// The `len` bytes at `to` must be writable.
#[inline(always)]
pub(super) unsafe fn store(to: *mut u8, len: usize, [first, last]: [u64; 2]) {
    macro_rules! ends {
        ($word:ty) => {
            // SAFETY: `len` is at least the word's size, so both words lie within the run.
            unsafe {
                to.add(len - size_of::<$word>()).cast::<$word>().write_unaligned(last as $word);
                to.cast::<$word>().write_unaligned(first as $word);
            }
        };
    }
    match len {
        8.. => ends!(u64),
        4.. => ends!(u32),
        2.. => ends!(u16),
        _ => ends!(u8),
    }
}
