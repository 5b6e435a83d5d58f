use gf_core::Tier;
use gf_core::byte_rows::{
    BLOCK, BasisChange, ByteRows, Group, Regrouping, Stack, StackRows, SymbolSize,
};

use crate::slow_mul;

const LEN: usize = 5 * BLOCK;

/// The product in Gf256[u]/(u² + u + 0xB0).
fn tower_mul(a: u16, b: u16) -> u16 {
    let mul = |a: u16, b: u16| slow_mul(a.into(), b.into(), 0x11D) as u16;
    let (a0, a1, b0, b1) = (a & 0xFF, a >> 8, b & 0xFF, b >> 8);
    let top = mul(a1, b1);
    (mul(a0, b0) ^ mul(top, 0xB0)) | (mul(a0, b1) ^ mul(a1, b0) ^ top) << 8
}

fn symbols(row: &[u8]) -> Vec<u16> {
    row.chunks(BLOCK)
        .flat_map(|block| (0..64).map(|i| u16::from_le_bytes([block[i], block[64 + i]])))
        .collect()
}

fn combination(constants: &[u16], rows: &[&[u8]]) -> Vec<u16> {
    let mut sum = vec![0; LEN / 2];
    for (&c, row) in constants.iter().zip(rows) {
        sum.iter_mut().zip(symbols(row)).for_each(|(sum, x)| *sum ^= tower_mul(c, x));
    }
    sum
}

#[test]
fn tower_kernels_on_every_tier() {
    let mut rng = fastrand::Rng::with_seed(4);
    let bytes: Vec<u8> = (0..8 * LEN).map(|_| rng.u8(..)).collect();
    let rows: Vec<&[u8]> = bytes.chunks(LEN).collect();
    for (tier, largest) in Tier::available().flat_map(|tier| [(tier, 0xFF), (tier, 0xFFFF)]) {
        let kernels = ByteRows::new(SymbolSize::Two).with_tier(tier).unwrap();
        let constants: Vec<u16> = (0..7 * 8).map(|_| rng.u16(..=largest)).collect();
        let (c, d) = (constants[0], constants[1]);

        let mut y = vec![0; LEN];
        kernels.scale_into(&mut y, c, rows[0]);
        kernels.axpy(&mut y, d, rows[1]);
        assert_eq!(symbols(&y), combination(&[c, d], &rows), "{tier}");

        kernels.scale_sum(&mut y, c, rows[0], rows[1]);
        assert_eq!(symbols(&y), combination(&[c, c], &rows), "{tier}");

        let change = &BasisChange::new(&std::array::from_fn(|bit| tower_mul(c & 0xFF, 1 << bit)));
        let mut narrow = vec![0; LEN];
        kernels.change_basis(Regrouping::Narrow(&mut narrow, rows[0]), change);
        kernels.change_basis(Regrouping::Widen(&mut y, &narrow), change);
        kernels.change_basis(Regrouping::Within(&mut y), change);
        let cube = tower_mul(c & 0xFF, tower_mul(c & 0xFF, c & 0xFF));
        assert_eq!(symbols(&y), combination(&[cube], &rows), "{tier}");

        for count in [1, 2, 7] {
            let mut products = vec![1; count * LEN];
            let mut outputs: Vec<_> = products.chunks_mut(LEN).collect();
            kernels.mul_rows(&mut outputs, &constants[..count * 8], &rows, LEN);
            for (output, constants) in outputs.iter().zip(constants.chunks(8)) {
                assert_eq!(symbols(output), combination(constants, &rows), "{tier}");
            }
        }

        let (mut area, mut high) = (bytes[..2 * LEN].to_vec(), vec![0; LEN]);
        let group = Group {
            rows: &mut area,
            sources: &[Some(rows[2])],
            targets: &mut [None, Some(&mut high)],
            upcoming: &[std::ptr::null()],
        };
        kernels.butterflies(group, &[], &[c]);
        assert_eq!(symbols(&area[..LEN]), combination(&[0, c, 1], &rows), "{tier}");
        assert_eq!(symbols(&high), combination(&[0, c ^ 1, 1], &rows), "{tier}");

        for count in [1, 3, 7] {
            let (there, back) = (&constants[..count], &constants[8..][..count]);
            let mut area = bytes[..(count + 1) * LEN].to_vec();
            kernels.butterflies(Group::in_place(&mut area), &[], there);
            kernels.butterflies(Group::in_place(&mut area), there, back);
            kernels.butterflies(Group::in_place(&mut area), back, &[]);
            assert!(bytes.starts_with(&area), "{tier}");
        }
    }
}

#[test]
fn a_stack_equals_its_layers_on_every_tier() {
    let mut rng = fastrand::Rng::with_seed(5);
    for (tier, rows) in Tier::available().flat_map(|tier| [16, 32, 64].map(|rows| (tier, rows))) {
        let kernels = ByteRows::new(SymbolSize::One).with_tier(tier).unwrap();
        let mut heap = |at_origin: bool| -> Vec<u8> {
            (0..rows)
                .map(|node: usize| if at_origin && node.is_power_of_two() { 0 } else { rng.u8(..) })
                .collect()
        };
        let (inverse, forward) = (heap(rows != 32), heap(rows != 16));
        let inputs: Vec<u8> = (0..(rows - 3) * LEN).map(|_| rng.u8(..)).collect();

        let mut expected = inputs.clone();
        expected.resize(rows * LEN, 0);
        let mut layer = |node: usize, inverse: &[u16], forward: &[u16]| {
            let mut blocks = expected.chunks_mut((rows * LEN) >> node.ilog2());
            let block = blocks.nth(node - (1 << node.ilog2())).unwrap();
            kernels.butterflies(Group::in_place(block), inverse, forward);
        };
        (1..rows).rev().for_each(|node| layer(node, &[inverse[node].into()], &[]));
        (1..rows).for_each(|node| layer(node, &[], &[forward[node].into()]));

        let stack = Stack::new(rows, &|node| inverse[node], &|node| forward[node]);
        let mut outputs = vec![0; (rows - 2) * LEN];
        let (mut to, from): (Vec<_>, Vec<_>) =
            (outputs.chunks_mut(LEN).collect(), inputs.chunks(LEN).collect());
        let apart =
            StackRows::Apart { outputs: &mut to, inputs: &from, spare: &mut [1; 4 * BLOCK] };
        kernels.stacked_butterflies(apart, &stack, LEN);
        let mut spaced = inputs.clone();
        spaced.resize(rows * LEN, 0);
        kernels.stacked_butterflies(StackRows::Spaced(&mut spaced), &stack, LEN);
        assert!(expected.starts_with(&outputs) && spaced == expected, "{rows} rows on {tier}");
    }
}
