//! Loss patterns, drawn before the clock starts.

use fastrand::Rng;

use super::coders::Shape;

pub struct Loss {
    /// The lost shards, in ascending order.
    pub lost: Vec<usize>,
    /// Those of them that are data.
    pub lost_data: Vec<usize>,
    /// The others, in ascending order.
    pub survivors: Vec<usize>,
    pub present: Vec<bool>,
}

impl Loss {
    pub fn random(rng: &mut Rng, shape: Shape, count: Shape) -> Self {
        let mut present = vec![true; shape.total()];
        let (data, parity) = present.split_at_mut(shape.data);
        for (side, count) in [(data, count.data), (parity, count.parity)] {
            side[..count].fill(false);
            rng.shuffle(side);
        }
        let (survivors, lost): (Vec<usize>, Vec<usize>) =
            (0..shape.total()).partition(|&index| present[index]);
        Self { lost_data: lost[..count.data].to_vec(), lost, survivors, present }
    }

    /// More patterns than any library caches, or than a race of large shapes gets through.
    pub fn many(rng: &mut Rng, shape: Shape, count: Shape) -> Vec<Self> {
        (0..((1 << 22) / shape.total()).min(8192))
            .map(|_| Self::random(rng, shape, count))
            .collect()
    }
}
