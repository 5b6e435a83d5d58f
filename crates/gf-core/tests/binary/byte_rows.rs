use gf_core::byte_rows::{
    BLOCK, BasisChange, ByteRows, Coset, CosetMatrix, CosetProduct, Group, LEOPARD8_BASIS, Matrix,
    Regrouping, RowSpace, RowTable, SymbolField, Traffic, Usage,
};
use gf_core::{Direction, Field, Gf256, Tier};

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
        let kernels = ByteRows::new(SymbolField::Tower).with_tier(tier).unwrap();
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
            let matrix = &mut Matrix::default();
            let entry = |at: usize| constants[at % count * 8 + at / count];
            kernels.set_matrix(matrix, |entries| entries.extend((0..count * 8).map(entry)));
            kernels.multiply(&mut outputs, matrix, &rows, LEN, Traffic::Streamed);
            for (output, constants) in outputs.iter().zip(constants.chunks(8)) {
                assert_eq!(symbols(output), combination(constants, &rows), "{tier}");
            }
        }

        let (mut area, mut high) = (bytes[..2 * LEN].to_vec(), vec![0; LEN]);
        let group = Group {
            rows: &mut area,
            sources: &[Some(rows[2])],
            targets: &mut [None, Some(&mut high)],
            upcoming: &[rows[3]],
        };
        kernels.butterflies(group, Direction::Forward, &[c]);
        assert_eq!(symbols(&area[..LEN]), combination(&[0, c, 1], &rows), "{tier}");
        assert_eq!(symbols(&high), combination(&[0, c ^ 1, 1], &rows), "{tier}");

        for count in [0, 1, 3, 7] {
            let mut area = bytes[..(count + 1) * LEN].to_vec();
            for direction in [Direction::Forward, Direction::Inverse] {
                kernels.butterflies(Group::in_place(&mut area), direction, &constants[..count]);
                let is_back = count == 0 || direction == Direction::Inverse;
                assert_eq!(bytes.starts_with(&area), is_back, "{tier}");
            }
        }
    }
}

#[test]
fn leopard8_bytes_multiply_as_their_elements_do() {
    let element = |byte: u8| {
        (0..8).filter(|bit| byte >> bit & 1 == 1).fold(0, |sum, bit| sum ^ LEOPARD8_BASIS[bit])
    };
    let bytes = Vec::from_iter(0..=u8::MAX);
    for (tier, c) in Tier::available().flat_map(|tier| (0..=u8::MAX).map(move |c| (tier, c))) {
        let mut products = [0; 256];
        let kernels = ByteRows::new(SymbolField::Leopard8).with_tier(tier).unwrap();
        kernels.scale_into(&mut products, c.into(), &bytes);
        let expected = bytes.iter().map(|&x| Gf256.mul(element(c), element(x)));
        assert!(products.map(element).into_iter().eq(expected), "{c} on {tier}");
    }
}

/// Lengths on both sides of a vector, a tile and a window, and one that is long enough to align.
const LENGTHS: [usize; 10] = [1, 63, 64, 65, 129, 200, 2049, 2200, 4159, 16_500];
const TRAFFIC: [Traffic; 3] = [Traffic::Cached, Traffic::Prefetched, Traffic::Streamed];

fn random_rows(rng: &mut fastrand::Rng, count: usize, len: usize) -> Vec<Vec<u8>> {
    let mut rows = vec![vec![0; len]; count];
    rows.iter_mut().for_each(|row| rng.fill(row));
    rows
}

/// Checks that `run` writes `expected`, at many alignments, and nothing beside it.
fn check_outputs(expected: &[Vec<u8>], len: usize, mut run: impl FnMut(&mut [&mut [u8]])) -> bool {
    let stride = len + 77;
    let mut flat = vec![0xEE; expected.len() * stride];
    run(&mut Vec::from_iter(flat.chunks_mut(stride).map(|row| &mut row[70..][..len])));
    let padded = expected.iter().map(|row| [&[0xEE; 70][..], row, &[0xEE; 7]].concat());
    flat.chunks(stride).eq(padded)
}

fn table<'a>(
    space: &'a mut RowSpace,
    outputs: &'a mut [&mut [u8]],
    inputs: &[&'a [u8]],
) -> RowTable<'a> {
    let mut table = RowTable::new(space, inputs[0].len());
    inputs.iter().for_each(|row| table.push_input(row));
    outputs.iter_mut().for_each(|row| table.push_output(row));
    table
}

#[test]
fn a_table_notices_uneven_and_too_many_rows() {
    let (space, rows) = (&mut RowSpace::default(), [[0; 64]; 257]);
    let mut table = RowTable::new(space, 64);
    rows[..256].iter().for_each(|row| table.push_input(row));
    assert!(table.holds(256, 0) && !table.holds(255, 0) && !table.holds(256, 1));
    table.push_input(&rows[256]);
    assert!(!table.holds(257, 0) && !table.holds(1, 0));

    for (usage, counts) in [
        (Usage::Read, [1, 0]),
        (Usage::Written, [0, 1]),
        (Usage::Spare, [0, 0]),
        (Usage::Ignored, [0, 0]),
    ] {
        for len in [63, 64] {
            let row = &mut vec![0; len];
            let mut table = RowTable::new(space, 64);
            table.push(row, usage);
            assert_eq!(table.holds(counts[0], counts[1]), len == 64 || usage == Usage::Ignored);
        }
    }
}

#[test]
fn a_matrix_at_every_length_height_and_traffic() {
    let rng = &mut fastrand::Rng::with_seed(5);
    let shapes = (1..=9).map(|outputs| (outputs % 4 + 1, outputs)).chain([(70, 2), (3, 17)]);
    for ((k, m), len) in shapes.flat_map(|shape| LENGTHS.map(|len| (shape, len))) {
        let (inputs, columns) = (random_rows(rng, k, len), random_rows(rng, k, m));
        let mut expected = vec![vec![0; len]; m];
        for (input, column) in inputs.iter().zip(&columns) {
            expected.iter_mut().zip(column).for_each(|(sum, &c)| Gf256.axpy(sum, c, input));
        }
        let inputs = Vec::from_iter(inputs.iter().map(Vec::as_slice));
        for (tier, traffic) in Tier::available().flat_map(|tier| TRAFFIC.map(|t| (tier, t))) {
            let kernels = ByteRows::new(SymbolField::Gf256).with_tier(tier).unwrap();
            let matrix = &mut Matrix::default();
            kernels.set_matrix(matrix, |to| to.extend(columns.concat().into_iter().map(u16::from)));
            let run = |outputs: &mut [&mut [u8]]| {
                kernels.multiply(outputs, matrix, &inputs, len, traffic);
            };
            assert!(check_outputs(&expected, len, run), "{k}+{m}, {len}, {traffic:?} on {tier}");
            if len >= 64 && traffic == Traffic::Cached {
                let run = |outputs: &mut [&mut [u8]]| {
                    kernels
                        .multiply_short(matrix, table(&mut RowSpace::default(), outputs, &inputs));
                };
                assert!(check_outputs(&expected, len, run), "{k}+{m}, {len}, short on {tier}");
            }
        }
    }
}

/// The transform with these twiddles, one slice kernel at a time.
fn layers(rows: &mut [Vec<u8>], direction: Direction, twiddles: &[u8]) {
    let half = rows.len() / 2;
    if half == 0 {
        return;
    }
    let (low, high) = rows.split_at_mut(half);
    for (a, b) in low.iter_mut().zip(&mut *high).filter(|_| direction == Direction::Forward) {
        Gf256.axpy(a, twiddles[half], b);
        Gf256.add_slice(b, a);
    }
    layers(low, direction, twiddles);
    layers(high, direction, &twiddles[half..]);
    for (a, b) in low.iter_mut().zip(high).filter(|_| direction == Direction::Inverse) {
        Gf256.add_slice(b, a);
        Gf256.axpy(a, twiddles[half], b);
    }
}

fn random_coset(rng: &mut fastrand::Rng, rows: u16, at_origin: bool) -> Coset {
    let twiddle = |row: usize| if at_origin && row.is_power_of_two() { 0 } else { rng.u8(..) };
    Coset { rows, twiddles: std::array::from_fn(twiddle) }
}

/// Some rows of a coset, often only its first few.
fn some_rows(rng: &mut fastrand::Rng, size: usize) -> u16 {
    let most = u16::MAX >> rng.usize(16 - size..16);
    if rng.bool() { most } else { rng.u16(1..=most) }
}

/// A matrix between cosets. The kernel has short cuts for ones, and for columns that sum to one.
fn random_mix(rng: &mut fastrand::Rng, count: usize, stride: usize, sums_to_one: bool) -> Vec<u8> {
    let mut mix = random_rows(rng, count, stride);
    if rng.usize(..3) == 0 {
        mix.iter_mut().for_each(|row| row.fill(1));
    } else if sums_to_one && count > 0 {
        if stride == 2 && count > 1 {
            mix[1][1] = mix[1][0] ^ 1;
        }
        mix[0] = (0..stride).map(|j| mix[1..].iter().fold(1, |sum, row| sum ^ row[j])).collect();
    }
    mix.concat()
}

/// Random inputs of `matrix`, and then its outputs. The given rows come from a random correction.
fn by_layers(rng: &mut fastrand::Rng, matrix: CosetMatrix, len: usize) -> [Vec<Vec<u8>>; 2] {
    let CosetMatrix { size, inputs: from, outputs: to, mix, given, corrections } = matrix;
    let exists = |coset: &Coset, row: usize| coset.rows >> row & 1 == 1;
    let (mut inputs, mut sums) = (Vec::new(), vec![vec![0; len]; size * to.len()]);
    for (coset, constants) in from.iter().zip(mix.chunks(to.len())) {
        let mut rows = random_rows(rng, size, len);
        for (number, row) in rows.iter_mut().enumerate() {
            if exists(coset, number) { inputs.push(row.clone()) } else { row.fill(0) }
        }
        layers(&mut rows, Direction::Inverse, &coset.twiddles);
        for (slot, sum) in sums.iter_mut().enumerate() {
            Gf256.axpy(sum, constants[slot / size], &rows[slot % size]);
        }
    }
    let (correction, mut outputs) = (random_rows(rng, given, len), Vec::new());
    for (rows, &c) in sums.chunks_mut(size).zip([1].iter().chain(corrections)) {
        rows.iter_mut().zip(&correction).for_each(|(sum, row)| Gf256.axpy(sum, c, row));
    }
    for (coset, rows) in to.iter().zip(sums.chunks_mut(size)) {
        layers(rows, Direction::Forward, &coset.twiddles);
        outputs.extend((0..size).filter(|&row| exists(coset, row)).map(|row| rows[row].clone()));
    }
    inputs.extend_from_slice(&sums[..given]);
    [inputs, outputs]
}

fn check_cosets(rng: &mut fastrand::Rng, matrix: CosetMatrix, len: usize) {
    let [inputs, expected] = by_layers(rng, matrix, len);
    for tier in Tier::available() {
        let is_lean = matrix.given == 0 && rng.bool();
        let kernels = if is_lean { ByteRows::lean } else { ByteRows::new }(SymbolField::Gf256);
        let (kernels, product) = (kernels.with_tier(tier).unwrap(), &mut CosetProduct::default());
        let (space, traffic) = (&mut RowSpace::default(), TRAFFIC[rng.usize(..3)]);
        kernels.set_cosets(product, matrix);
        if matrix.size > 2
            && inputs.len() == expected.len()
            && len.is_multiple_of(64)
            && matrix.given == 0
        {
            let mut area = inputs.concat();
            let rows = RowTable::in_place(space, &mut area, inputs.len(), len);
            kernels.multiply_cosets(product, rows, traffic);
            assert!(area == expected.concat(), "{matrix:?} in place on {tier}");
        }
        let inputs = &Vec::from_iter(inputs.iter().map(Vec::as_slice));
        let run = |outputs: &mut [&mut [u8]]| {
            kernels.multiply_cosets(product, table(space, outputs, inputs), traffic);
        };
        assert!(check_outputs(&expected, len, run), "{matrix:?}, {len} bytes on {tier}");
    }
}

#[test]
fn a_coset_product_equals_its_layers() {
    let rng = &mut fastrand::Rng::with_seed(6);
    for round in 0..144 {
        let (size, is_square) = ([2, 8, 16][round % 3], round % 8 == 1);
        let len = if is_square { 2048 + 192 } else { LENGTHS[2 + round / 3 % 8] };
        let count = rng.usize(1..=4);
        let stride = if is_square { count } else { rng.usize(1..=(24 / size).max(2)) };
        let [inputs, outputs] = &[count, stride].map(|count| {
            let coset = |_| {
                let rows = if is_square { u16::MAX >> (16 - size) } else { some_rows(rng, size) };
                let at_origin = rng.bool();
                random_coset(rng, rows, at_origin)
            };
            Vec::from_iter((0..count).map(coset))
        });
        let mix = &random_mix(rng, count, stride, round % 2 == 0);
        check_cosets(
            rng,
            CosetMatrix { size, inputs, outputs, mix, given: 0, corrections: &[] },
            len,
        );
    }
}

/// This reaches every unrolled kernel, and the general one with every number of given rows.
#[test]
fn given_rows_determine_the_correction() {
    let rng = &mut fastrand::Rng::with_seed(7);
    for (size, rows) in
        [8, 8, 16].into_iter().flat_map(|size| (1..36).map(move |rows| (size, rows)))
    {
        let (count, given, stride) = (rows / size, rows % size, rng.usize(1..=3));
        let whole = |number| random_coset(rng, u16::MAX >> (16 - size), number == 0);
        let inputs = &Vec::from_iter((0..count).map(whole));
        let some = |number| {
            let first = if number == 0 { given } else { 0 };
            let rows = some_rows(rng, size - first) << first;
            random_coset(rng, rows, false)
        };
        let outputs = &Vec::from_iter((0..stride).map(some));
        let mix = &random_mix(rng, count, stride, true);
        let corrections = &random_rows(rng, 1, if given > 0 { stride - 1 } else { 0 })[0];
        let len = LENGTHS[rng.usize(2..8)];
        check_cosets(rng, CosetMatrix { size, inputs, outputs, mix, given, corrections }, len);
    }
}
