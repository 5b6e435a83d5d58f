//! The shard codec beside other erasure libraries.

mod case;
mod coders;
#[cfg(test)]
mod compatibility;
#[cfg(feature = "isa-l")]
mod isa_l;
mod libraries;
mod loss;
mod random;

use erasure::{Layout, Workspace};
use gf_core::Tier;

use self::case::Work::{Encode, NewLoss, SameLoss};
use self::case::{Case, Place};
use self::coders::{Coder, Shape, ours};
use crate::harness::{self, Target, Timing};

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

const fn lost(data: usize, parity: usize) -> Shape {
    Shape::new(data, parity)
}

/// Each case with the least ratio to the fastest peer that we aim at, if we have an aim.
const IN_CACHE: [(Case, Option<f64>); 18] = [
    (Case::new([4, 2], 4 * KIB, Encode), Some(1.0)),
    (Case::new([6, 3], 4 * KIB, Encode), Some(1.0)),
    (Case::new([10, 4], 4 * KIB, Encode), Some(1.0)),
    (Case::new([10, 4], 64 * KIB, Encode), Some(1.0)),
    (Case::new([10, 4], 64 * KIB, NewLoss(lost(4, 0))), Some(1.0)),
    (Case::new([10, 4], MIB, Encode), Some(1.0)),
    (Case::new([10, 4], MIB, NewLoss(lost(4, 0))), Some(1.0)),
    (Case::new([32, 32], KIB, Encode), Some(1.0)),
    (Case::new([32, 32], KIB, NewLoss(lost(16, 16))), Some(4.0)),
    (Case::new([128, 128], 4 * KIB, Encode), Some(1.5)),
    (Case::new([128, 128], 4 * KIB, NewLoss(lost(64, 64))), Some(2.5)),
    (Case::new([200, 100], 4 * KIB, Encode), None),
    (Case::new([200, 100], 4 * KIB, SameLoss(lost(67, 33))), None),
    (Case::new([1024, 1024], KIB, Encode), Some(1.5)),
    (Case::new([1024, 1024], KIB, NewLoss(lost(512, 512))), Some(3.0)),
    (Case::new([1024, 1024], KIB, NewLoss(lost(1, 0))), Some(10.0)),
    (Case::new([32768, 32768], KIB, Encode), Some(1.5)),
    (Case::new([32768, 32768], KIB, NewLoss(lost(16384, 16384))), Some(2.0)),
];

/// Shapes and lengths of packets, with the aim for encoding.
const PACKETS: [([usize; 2], usize, f64); 5] = [
    ([10, 10], KIB, 1.0),
    ([17, 33], KIB, 1.0),
    ([18, 6], KIB, 1.0),
    ([33, 33], KIB, 1.2),
    ([32, 32], 987, 1.2),
];

const STORAGE_SHAPES: [[usize; 2]; 5] = [[4, 2], [6, 3], [10, 4], [12, 4], [17, 3]];
/// A twelfth of a mebibyte, as MinIO cuts it, and a whole one.
const STORAGE_LENGTHS: [usize; 2] = [87_382, MIB];
/// Shapes that the codec plans with FFTs.
const WIDE_STORAGE_SHAPES: [[usize; 2]; 2] = [[20, 20], [10, 30]];

pub fn run() {
    in_cache();
    from_memory();
    packets();
    random::run();
    leopard8();
    if Tier::available().any(|tier| tier == Tier::Avx2) {
        avx2_alone();
    }
}

fn is_selected(table: &str, case: &Case) -> bool {
    harness::is_selected(&format!("{table} {case}"))
}

/// The times of our codecs, and of the peers from the fastest down.
struct Standing {
    case: Case,
    ours: Vec<Timing>,
    peers: Vec<Timing>,
}

impl Standing {
    fn of(case: Case, mut coders: Vec<Box<dyn Coder>>, peers: Vec<Box<dyn Coder>>) -> Self {
        let count = coders.len();
        coders.extend(peers);
        let mut ours = case.race(&mut coders);
        let mut peers = ours.split_off(count);
        peers.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Self { case, ours, peers }
    }

    /// How many times as fast as the fastest peer our codec number `codec` is.
    fn ratio(&self, codec: usize) -> f64 {
        self.peers[0].seconds / self.ours[codec].seconds
    }

    fn named(&self, timings: &[Timing]) -> String {
        let named = |timing: &Timing| format!("{} {}", timing.name, self.case.speed(timing));
        timings.iter().map(named).collect::<Vec<_>>().join(", ")
    }

    /// Prints the [`COLUMNS`] for our first codec, and then `more`.
    fn print(&self, target: Option<f64>, more: impl IntoIterator<Item = String>) {
        let judged = target.map(|target| Target::AtLeast(target).judge(self.ratio(0)));
        let cells = [
            self.case.to_string(),
            self.case.speed(&self.ours[0]),
            self.named(&self.peers[..1]),
            harness::number(self.ratio(0)),
            judged.unwrap_or_default(),
        ];
        harness::row(&cells.into_iter().chain(more).collect::<Vec<_>>());
    }
}

const COLUMNS: [&str; 5] = ["Work", "Ours", "Fastest peer", "Ratio", "Target"];

fn table(title: &str, more: &[&str]) {
    harness::table(&format!("{title}, GB/s"), &[&COLUMNS, more].concat());
}

/// Races the default layout, and that of each peer, and prints the row.
fn in_every_layout(case: Case, tier: Tier, peers: Vec<Box<dyn Coder>>, target: Option<f64>) {
    let mut layouts = vec![Layout::default()];
    for layout in peers.iter().filter_map(|peer| peer.layout()) {
        if !layouts.contains(&layout) {
            layouts.push(layout);
        }
    }
    let codecs = layouts.iter().map(|&layout| ours(layout, case.shape, tier, Workspace::new()));
    let standing = Standing::of(case, codecs.collect(), peers);
    standing.print(
        target,
        [&standing.ours[1..], &standing.peers[1..]].map(|rest| standing.named(rest)),
    );
}

fn in_cache() {
    let title = format!("Shards, one stripe again and again, on {}", Tier::active());
    table(&title, &["Ours in other layouts", "Other peers"]);
    for (case, target) in IN_CACHE.into_iter().filter(|(case, _)| is_selected("cache", case)) {
        in_every_layout(case, Tier::active(), libraries::all(case.shape, case.len), target);
    }
}

fn from_memory() {
    table("Shards from memory", &["Ratio in a streaming workspace"]);
    let shapes = STORAGE_SHAPES.into_iter().chain(WIDE_STORAGE_SHAPES);
    for (shape @ [k, m], len) in shapes.flat_map(|shape| STORAGE_LENGTHS.map(|len| (shape, len))) {
        for work in [Encode, SameLoss(lost(m.min(k), 0))] {
            let case = Case { place: Place::Memory, ..Case::new(shape, len, work) };
            if is_selected("memory", &case) {
                let codecs = [Workspace::new(), Workspace::new().streaming()].map(|workspace| {
                    ours(Layout::default(), case.shape, Tier::active(), workspace)
                });
                let standing = Standing::of(case, codecs.into(), libraries::fastest(case.shape));
                standing.print(Some(1.15), [harness::number(standing.ratio(1))]);
            }
        }
    }
}

fn packets() {
    table("Packets in the `backblaze` layout", &[]);
    for ([k, m], len, encoding) in PACKETS {
        // As many are lost as can be, of data and parity in proportion.
        let data = (k * m).div_ceil(k + m);
        for (work, target) in [(Encode, encoding), (SameLoss(lost(data, m - data)), 1.1)] {
            let case = Case::new([k, m], len, work);
            if is_selected("packets", &case) {
                let codec = ours(Layout::Backblaze, case.shape, Tier::active(), Workspace::new());
                Standing::of(case, vec![codec], libraries::fastest(case.shape))
                    .print(Some(target), []);
            }
        }
    }
}

fn leopard8() {
    table("Shards in the `leopard8` layout", &[]);
    for work in [Encode, NewLoss(lost(64, 64))] {
        let case = Case::new([128, 128], 512, work);
        if is_selected("leopard8", &case) {
            let codec = ours(Layout::Leopard8, case.shape, Tier::active(), Workspace::new());
            Standing::of(case, vec![codec], vec![libraries::leopard_codec(case.shape)])
                .print(Some(10.0), []);
        }
    }
}

fn avx2_alone() {
    table("Shards on AVX2 without GFNI", &["Ours in other layouts", "Other peers"]);
    for (case, _) in IN_CACHE.into_iter().filter(|(case, _)| is_selected("avx2", case)) {
        in_every_layout(case, Tier::Avx2, libraries::on_avx2(case.shape, case.len), Some(1.0));
    }
}
