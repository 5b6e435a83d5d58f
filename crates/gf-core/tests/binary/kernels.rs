use gf_core::{
    AdditivePass, BinaryField8, BinaryField16, Counting, Direction, Field, FieldError, Gf256,
    Gf65536, Tier,
};

const LONGEST: usize = 257;

/// Random elements, with some zeros.
struct Pool<F: Field>(Vec<F::Elem>);

impl<F: Field> Pool<F> {
    fn new(field: &F) -> Self {
        let mut rng = fastrand::Rng::with_seed(3);
        let order = field.order_u64().unwrap();
        let mut element =
            || field.element(if rng.u8(..16) == 0 { 0 } else { rng.u64(..order) }).unwrap();
        Self((0..20_000).map(|_| element()).collect())
    }
}

type Kernel<'a, E> = &'a dyn Fn(&mut [E], &[E], &[E]);

/// Checks each lane-by-lane kernel at every length, from each of `offsets` consecutive addresses,
/// and that it writes nothing outside its slice.
fn check_lanes<F: Field>(field: &F, Pool(pool): &Pool<F>, offsets: usize) {
    let c = *pool.iter().find(|&&c| !field.is_zero(c)).unwrap();
    let room = offsets + LONGEST + 64;
    let (start, a, b) = (&pool[..room], &pool[1000..][..room], &pool[2003..][..room]);
    let check = |name: &str, kernel: Kernel<'_, F::Elem>, scalar: &dyn Fn(usize) -> F::Elem| {
        let results: Vec<_> = (0..room).map(scalar).collect();
        let mut y = start.to_vec();
        for offset in 0..offsets {
            for end in offset..=offset + LONGEST {
                kernel(&mut y[offset..end], &a[offset..end], &b[offset..end]);
                assert!(
                    y[offset..end] == results[offset..end],
                    "{name} in {field:?} on {offset}..{end}"
                );
                y[offset..end].copy_from_slice(&start[offset..end]);
            }
            assert!(y == start, "{name} in {field:?} strays from offset {offset}");
        }
    };
    check("add", &|y, a, _| field.add_slice(y, a), &|i| field.add(start[i], a[i]));
    check("scale", &|y, _, _| field.scale(y, c), &|i| field.mul(start[i], c));
    check("scale_into", &|y, a, _| field.scale_into(y, c, a), &|i| field.mul(c, a[i]));
    check("axpy", &|y, a, _| field.axpy(y, c, a), &|i| field.add(start[i], field.mul(c, a[i])));
    check("mul", &|y, a, _| field.mul_slice(y, a), &|i| field.mul(start[i], a[i]));
    check("mul_add", &|y, a, b| field.mul_add_slice(y, a, b), &|i| {
        field.add(start[i], field.mul(a[i], b[i]))
    });
    for offset in 0..offsets {
        let mut sum = field.zero();
        for end in offset..=offset + LONGEST {
            assert_eq!(
                field.dot(&a[offset..end], &b[offset..end]),
                sum,
                "{field:?} on {offset}..{end}"
            );
            sum = field.add(sum, field.mul(a[end], b[end]));
        }
    }
}

fn check_rows<F: Field>(field: &F, Pool(pool): &Pool<F>, len: usize, count: usize, stride: usize) {
    let context = format!("{field:?}: {count} rows of {len}, {stride} apart");
    let (coefficients, x) = (&pool[len..][..count], &pool[len % 61..][..len]);
    let rows = &pool[7..][..count.saturating_sub(1) * stride + len + 9];
    let (mut combined, mut updated) = (x.to_vec(), rows.to_vec());
    for (i, &c) in coefficients.iter().enumerate() {
        for j in 0..len {
            combined[j] = field.add(combined[j], field.mul(c, rows[i * stride + j]));
            updated[i * stride + j] = field.add(updated[i * stride + j], field.mul(c, x[j]));
        }
    }
    let (mut y, mut matrix) = (x.to_vec(), rows.to_vec());
    field.combine_rows(&mut y, coefficients, rows, stride);
    field.update_rows(&mut matrix, stride, coefficients, x);
    assert!(y == combined && matrix == updated, "{context}");
}

fn check_product<F: Field>(
    field: &F,
    Pool(pool): &Pool<F>,
    len: usize,
    outputs: usize,
    inputs: usize,
) {
    let matrix = &pool[len..][..outputs * inputs];
    let rows: Vec<_> = (0..inputs).map(|i| &pool[37 * i..][..len]).collect();
    let mut products = vec![vec![field.one(); len]; outputs];
    field.mul_rows(
        &mut products.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>(),
        matrix,
        &rows,
    );
    for (j, product) in products.iter().enumerate() {
        let entry = |at: usize| {
            (0..inputs).fold(field.zero(), |sum, i| {
                field.add(sum, field.mul(matrix[j * inputs + i], rows[i][at]))
            })
        };
        assert!(
            product.iter().copied().eq((0..len).map(entry)),
            "{field:?}: {outputs} by {inputs} on {len}"
        );
    }
}

fn check_butterflies<F: Field>(field: &F, Pool(pool): &Pool<F>) {
    for (rows, width) in [(2, 64), (4, 128), (8, 192), (8, 5)] {
        let pass = |direction| AdditivePass { direction, twiddles: &pool[100..][..rows - 1] };
        let original = &pool[..rows * width];
        let (mut fast, mut slow) = (original.to_vec(), original.to_vec());
        field.additive_butterflies(&mut fast, pass(Direction::Forward));
        Counting::new(field.clone()).additive_butterflies(&mut slow, pass(Direction::Forward));
        assert!(fast == slow && fast != original, "{field:?}");
        field.additive_butterflies(&mut fast, pass(Direction::Inverse));
        assert!(fast == original, "{field:?}");
    }
}

fn check_inversion<F: Field>(field: &F, Pool(pool): &Pool<F>) {
    let units: Vec<_> = pool.iter().copied().filter(|&a| !field.is_zero(a)).take(601).collect();
    let mut values = units.clone();
    field.invert_slice(&mut values).unwrap();
    assert!(values.iter().zip(&units).all(|(&a, &b)| field.mul(a, b) == field.one()));
    values[77] = field.zero();
    let before = values.clone();
    assert_eq!(field.invert_slice(&mut values), Err(FieldError::ZeroInverse { position: 77 }));
    assert_eq!(values, before);
}

fn check<F: Field>(field: &F, offsets: usize) {
    let pool = &Pool::new(field);
    check_lanes(field, pool, offsets);
    for len in (0..=LONGEST).step_by(if offsets > 1 { 1 } else { 29 }) {
        check_rows(field, pool, len, len % 7, [0, 1, 3, len, len + 5][len % 5]);
        check_product(field, pool, len, 1 + len % 5, len % 4);
    }
    for (len, count, stride) in [(600, 3, 700), (900, 70, 1), (5, 130, 1), (1, 9, 1)] {
        check_rows(field, pool, len, count, stride);
    }
    check_product(field, pool, 1100, 7, 40);
    check_butterflies(field, pool);
    check_inversion(field, pool);
}

#[test]
fn byte_fields_on_every_tier() {
    for tier in Tier::available() {
        let field = |modulus| BinaryField8::new(modulus).unwrap().with_tier(tier).unwrap();
        check(&field(0x11B), LONGEST + 1);
        for modulus in [0x3, 0x7, 0xB, 0x1F, 0x25, 0x43, 0x83, 0x187] {
            check(&field(modulus), 1);
        }
    }
}

#[test]
fn word_fields_on_every_tier() {
    for tier in Tier::available() {
        let field = |modulus| BinaryField16::new(modulus).unwrap().with_tier(tier).unwrap();
        // 64 words span every alignment twice.
        check(&field(0x1002B), 64);
        for modulus in [0x13, 0x11D, 0x211, 0x409, 0x1009, 0x8003] {
            check(&field(modulus), 1);
        }
    }
}

#[test]
fn named_fields() {
    check(&Gf256, 1);
    check(&Gf65536, 1);
}

#[test]
fn every_constant_on_every_tier() {
    let bytes: Vec<u8> = (0..=255).collect();
    let words: Vec<u16> = (0..16).map(|bit| 1 << bit).collect();
    for tier in Tier::available() {
        let narrow = BinaryField8::new(0x11D).unwrap().with_tier(tier).unwrap();
        let wide = BinaryField16::new(0x1002D).unwrap().with_tier(tier).unwrap();
        for c in 0..=255 {
            let (mut scaled, mut multiplied) = (bytes.clone(), vec![c; 256]);
            narrow.scale(&mut scaled, c);
            narrow.mul_slice(&mut multiplied, &bytes);
            assert!(
                bytes.iter().map(|&a| narrow.mul(a, c)).eq(scaled.iter().copied())
                    && scaled == multiplied
            );
            let (c, mut scaled) = (u16::from_le_bytes([c, c.wrapping_mul(5)]), words.clone());
            wide.scale(&mut scaled, c);
            assert!(words.iter().map(|&a| wide.mul(a, c)).eq(scaled));
        }
    }
}

#[test]
#[should_panic = "lengths differ"]
fn a_short_operand_panics() {
    Gf256.axpy(&mut [0; 100], 3, &[0; 99]);
}

#[test]
#[should_panic = "overrun"]
fn a_stride_that_overflows_panics() {
    Gf256.combine_rows(&mut [0; 4], &[1, 2, 3], &[0; 100], usize::MAX / 2 + 1);
}

fn check_long_rows<F: Field>(field: &F) {
    const LEN: usize = 17_000;
    let mut rng = fastrand::Rng::with_seed(5);
    let row: Vec<_> = (0..LEN + 2).map(|_| field.random(|| rng.u64(..))).collect();
    let sum = |at: usize| field.add(field.mul(row[0], row[at]), field.mul(row[1], row[at + 2]));
    let expected: Vec<_> = (0..LEN).map(sum).collect();
    let mut buffer = [field.one(); LEN + 65];
    for offset in 0..64 {
        buffer.fill(field.one());
        field.mul_rows(&mut [&mut buffer[offset..][..LEN]], &row[..2], &[&row[..LEN], &row[2..]]);
        assert!(buffer[offset..][..LEN] == expected, "{field:?} at offset {offset}");
        assert!(buffer[..offset].iter().chain(&buffer[offset + LEN..]).all(|&a| a == field.one()));
    }
}

#[test]
fn long_rows_are_multiplied_at_every_alignment() {
    for tier in Tier::available() {
        check_long_rows(&BinaryField8::with_degree(8).unwrap().with_tier(tier).unwrap());
        check_long_rows(&BinaryField16::with_degree(16).unwrap().with_tier(tier).unwrap());
    }
}
