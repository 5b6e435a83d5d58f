//! The third stage: taking a schedule through the shards.
//!
//! Most schedules are one kernel call on the caller's buffers. The others run a window of columns
//! at a time, so that their scratch rows stay in the cache.

mod fft;
mod flatten;
mod history;
mod memory;
#[cfg(feature = "rayon")]
mod parallel;
mod parity;
pub(super) mod short;
mod sizes;
mod steps;
mod window;

#[cfg(feature = "rayon")]
use alloc::vec::Vec;

use self::flatten::Flattened;
pub(super) use self::history::History;
pub(super) use self::memory::RowLists;
pub(super) use self::parity::Parity;
pub(super) use self::sizes::Place;
use self::steps::Worker;
use super::code::Code;
use super::planning::Schedule;

/// The memory for running schedules, on one thread or on several.
#[derive(Default)]
pub(super) struct Runner {
    worker: Worker,
    flattened: Flattened,
    /// One worker for each thread, if the runner may use threads.
    #[cfg(feature = "rayon")]
    threads: Option<Vec<Worker>>,
}

impl Runner {
    #[cfg(feature = "rayon")]
    pub(super) fn parallel() -> Self {
        Self { threads: Some(Vec::new()), ..Self::default() }
    }

    /// Computes the `targets` of `schedule` from its `sources`, which have passed their checks.
    #[inline]
    pub(super) fn run<'a>(
        &'a mut self,
        code: &Code,
        mut schedule: &'a Schedule,
        targets: &mut [&mut [u8]],
        sources: &[&[u8]],
        place: Place,
    ) {
        if targets.is_empty() {
            return;
        }
        let (k, m, len) = (sources.len(), targets.len(), sources[0].len());
        if schedule.may_flatten && sizes::may_suit_matrix(k, m, len) {
            // A workspace that has grown must not allocate when a later stripe lies elsewhere.
            self.flattened.reserve(k, m);
            if sizes::suits_matrix(k, targets, place) {
                schedule = self.flattened.of(code, &schedule.steps[0]);
            }
        }
        let traffic = sizes::traffic(k, m, len, place);
        #[cfg(feature = "rayon")]
        if let Some(workers) = &mut self.threads {
            return parallel::run(workers, code, schedule, targets, sources, traffic);
        }
        self.worker.run(code, schedule, targets, sources, traffic);
    }
}
