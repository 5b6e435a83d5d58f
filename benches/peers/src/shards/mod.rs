//! The shard codec beside other erasure libraries.

mod coders;
#[cfg(test)]
mod compatibility;
#[cfg(feature = "isa-l")]
mod isa_l;
mod loss;

use std::cell::RefCell;
use std::hint::black_box;

use erasure::Layout;
use gf_core::Tier;

use self::coders::{Coder, Delivery, Shape, Stripe};
use self::loss::Loss;
use crate::harness::{self, Contender, Target, Timing};

/// A shape, a shard length, and the least ratios to the fastest peer that we aim at.
struct Case {
    shape: Shape,
    len: usize,
    lost: Shape,
    encode: Option<f64>,
    decode: f64,
}

const fn case(
    shape: [usize; 2],
    kib: usize,
    lost: [usize; 2],
    encode: Option<f64>,
    decode: f64,
) -> Case {
    Case {
        shape: Shape::new(shape[0], shape[1]),
        len: kib << 10,
        lost: Shape::new(lost[0], lost[1]),
        encode,
        decode,
    }
}

const CASES: [Case; 7] = [
    case([10, 4], 64, [4, 0], Some(1.0), 1.0),
    case([10, 4], 1024, [4, 0], Some(1.0), 1.0),
    case([32, 32], 1, [16, 16], Some(1.0), 4.0),
    case([128, 128], 4, [64, 64], Some(1.5), 2.5),
    case([1024, 1024], 1, [512, 512], Some(1.5), 3.0),
    case([32768, 32768], 1, [16384, 16384], Some(1.5), 2.0),
    case([1024, 1024], 1, [1, 0], None, 10.0),
];

#[derive(Clone, Copy, PartialEq)]
enum Work {
    Encode,
    Decode,
}

/// Every case with each kind of work that it has, a name and a target.
fn rows(table: &str) -> impl Iterator<Item = (&'static Case, Work, String, f64)> {
    let all = CASES.iter().flat_map(|case| {
        let shape = format!("{}+{}, {} KiB", case.shape.data, case.shape.parity, case.len >> 10);
        let decode = format!("{shape}, decode {}+{} lost", case.lost.data, case.lost.parity);
        let encode =
            case.encode.map(|target| (case, Work::Encode, format!("{shape}, encode"), target));
        encode.into_iter().chain([(case, Work::Decode, decode, case.decode)])
    });
    all.filter(move |(_, _, name, _)| harness::is_selected(&format!("{table} {name}")))
}

pub fn run() {
    fastest_tier();
    if Tier::available().any(|tier| tier == Tier::Avx2) {
        avx2_alone();
    }
    println!(
        "\nGB/s count the data shards. Every decode has a new random loss pattern, plans for it, and \
         rebuilds the lost data. All libraries work on the same `Vec<u8>` shards, and those with \
         buffers of their own leave their results there. memcpy copies the data shards."
    );
}

fn fastest_tier() {
    let columns = [
        "Work",
        "Ours",
        "Fastest peer",
        "Ratio",
        "Target",
        "In the peer's layout",
        "memcpy",
        "Other peers",
    ];
    harness::table(&format!("Shards on {}, GB/s", Tier::active()), &columns);
    for (case, work, name, target) in rows("fastest") {
        let peers = coders::peers(case.shape, case.len);
        let mut layouts: Vec<Layout> = vec![Layout::default()];
        let peer_layouts: Vec<Layout> = peers.iter().map(|peer| peer.layout()).collect();
        for &layout in &peer_layouts {
            if !layouts.contains(&layout) {
                layouts.push(layout);
            }
        }
        let ours = layouts.iter().map(|&layout| coders::ours(layout, case.shape, Tier::active()));
        let timings = race(case, work, ours.chain(peers).collect());
        let (memcpy, timings) = timings.split_last().expect("memcpy runs last");
        let (ours, peers) = timings.split_at(layouts.len());
        let mut peers: Vec<_> = peers.iter().zip(peer_layouts).collect();
        peers.sort_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds));
        let (best, best_layout) = peers[0];
        let compatible = ours
            .iter()
            .find(|timing| timing.name == best_layout.to_string())
            .expect("every layout ran");
        let named = |timing: &Timing| format!("{} {}", timing.name, speed(case, timing));
        let ratio = best.seconds / ours[0].seconds;
        harness::row(&[
            name,
            speed(case, &ours[0]),
            named(best),
            harness::number(ratio),
            Target::AtLeast(target).judge(ratio),
            named(compatible),
            speed(case, memcpy),
            peers[1..].iter().map(|(peer, _)| named(peer)).collect::<Vec<_>>().join(", "),
        ]);
    }
}

fn avx2_alone() {
    let columns = ["Work", "Ours", "reed-solomon-simd", "Ratio", "Target", "Ours in its layout"];
    harness::table("Shards on AVX2 without GFNI, GB/s", &columns);
    for (case, work, name, _) in rows("avx2") {
        let ours = |layout| coders::ours(layout, case.shape, Tier::Avx2);
        let timings = race(
            case,
            work,
            vec![
                ours(Layout::default()),
                coders::simd(case.shape, case.len),
                ours(Layout::Leopard),
            ],
        );
        let ratio = timings[1].seconds / timings[0].seconds;
        let [ours, peer, compatible] = [0, 1, 2].map(|i| speed(case, &timings[i]));
        harness::row(&[
            name,
            ours,
            peer,
            harness::number(ratio),
            Target::AtLeast(1.0).judge(ratio),
            compatible,
        ]);
    }
}

fn speed(case: &Case, timing: &Timing) -> String {
    harness::number((case.shape.data * case.len) as f64 / timing.seconds / 1e9)
}

/// Checks the coders, then times them and memcpy on one set of buffers.
fn race(case: &Case, work: Work, mut coders: Vec<Box<dyn Coder>>) -> Vec<Timing> {
    let rng = &mut fastrand::Rng::with_seed(1);
    let (shape, losses) = (case.shape, Loss::many(rng, case.shape, case.lost));
    let stripe = coders::random_stripe(rng, shape, case.len);
    coders.iter_mut().for_each(|coder| coders::check(coder.as_mut(), shape, &stripe, &losses[0]));
    let mut copy = stripe[..shape.data].to_vec();
    let stripe = &RefCell::new(stripe);
    let contenders = coders.iter_mut().map(|coder| {
        let mut losses = losses.iter().cycle().skip(1);
        Contender::new(coder.name(), move || {
            let stripe: &mut Stripe = &mut stripe.borrow_mut();
            match work {
                Work::Encode => coder.encode(black_box(stripe), Delivery::Anywhere),
                Work::Decode => coder.decode(
                    black_box(stripe),
                    losses.next().expect("endless"),
                    Delivery::Anywhere,
                ),
            }
        })
    });
    let memcpy = Contender::new("memcpy", || {
        black_box(&mut copy)
            .iter_mut()
            .zip(&*stripe.borrow())
            .for_each(|(to, from)| to.copy_from_slice(from));
    });
    harness::race(contenders.chain([memcpy]))
}
