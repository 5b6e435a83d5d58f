//! The vector kernels of every tier, in fields of the fuzzer's choice, against scalar arithmetic.

#![no_main]

use std::sync::LazyLock;

use arbitrary::Arbitrary;
use gf_core::lanes::{CosetValues, LANES, Source, Transposition};
use gf_core::{
    BigUint, BinaryField8, BinaryField16, BinaryField32, BinaryField64, BinaryField128, Extension,
    FfField, Field, PrimeField32, PrimeField64, PrimeField256, SplitMix, Tier,
};
use libfuzzer_sys::fuzz_target;
use polyarith::{AdditiveFft, Ntt, PolyRing};

static BYTES: LazyLock<BinaryField8> = LazyLock::new(|| BinaryField8::with_degree(8).unwrap());

#[derive(Arbitrary, Debug)]
enum FieldChoice {
    Binary8(u16),
    Binary16(u16),
    Binary32(Size),
    Binary64(Size),
    Binary128(u64),
    Prime32(Prime),
    Prime64(Prime),
    Prime256(u8),
    Adapter,
    Quartic(Prime, u32),
    Sextic(Prime, u32),
    Quadratic(Prime, u32),
    Tower(u8),
}

/// A number of at most the size of a type, which is as likely to be short as long.
#[derive(Arbitrary, Clone, Copy, Debug)]
struct Size {
    bits: u64,
    shift: u8,
}

impl Size {
    fn below(self, bits: u32) -> u64 {
        self.bits >> (u64::BITS - bits + u32::from(self.shift) % bits)
    }
}

/// The first prime from `start` on, which is 1 modulo 3·2¹⁰ if it `has_roots`.
#[derive(Arbitrary, Clone, Copy, Debug)]
struct Prime {
    start: Size,
    has_roots: bool,
}

impl Prime {
    fn below(self, bits: u32) -> Option<PrimeField64> {
        let step = if self.has_roots { 3 << 10 } else { 1 };
        let first = (self.start.below(bits) / step * step).checked_add(1)?;
        (first..=u64::MAX >> (u64::BITS - bits))
            .step_by(step as usize)
            .find_map(|p| PrimeField64::new(p).ok())
    }

    /// Goldilocks has kernels of its own, and a search would hardly find it.
    fn or_goldilocks(self) -> Option<PrimeField64> {
        if self.start.shift >= 192 {
            PrimeField64::new(0xffff_ffff_0000_0001).ok()
        } else {
            self.below(64)
        }
    }

    fn narrow(self) -> Option<PrimeField32> {
        PrimeField32::new(self.below(31)?.modulus() as u32).ok()
    }
}

/// Primes next to the ends of words and limbs, and one with many roots of unity.
static WIDE_PRIMES: LazyLock<Vec<PrimeField256>> = LazyLock::new(|| {
    let below = |bits: u32, less: u32| (BigUint::from(1u32) << bits) - less;
    let scalars = FfField::<bls12_381::Scalar>::new().order();
    let primes = [below(65, 49), below(128, 159), below(255, 19), below(256, 189), scalars];
    primes.iter().map(|p| PrimeField256::new(p).unwrap()).collect()
});

/// The extension by an irreducible xᴺ − w, if there is one with w near `start`.
fn binomial<F: Field, const N: usize>(base: F, start: u32) -> Option<Extension<F, N>> {
    let mut modulus = vec![base.zero(); N + 1];
    modulus[N] = base.one();
    (0..16).find_map(|step| {
        modulus[0] = base.neg(base.integer(u64::from(start >> (start % 32)) + step));
        Extension::new(base.clone(), &modulus).ok()
    })
}

#[derive(Arbitrary, Debug)]
struct Case {
    field: FieldChoice,
    len: u8,
    offset: u8,
    rows: u8,
    stride: u8,
    values: Vec<u32>,
}

fuzz_target!(|case: Case| {
    match case.field {
        FieldChoice::Binary8(_) => check_transposition(&case, |i| (i % 251) as u8),
        FieldChoice::Binary16(_) => check_transposition(&case, |i| i as u16),
        _ => check_transposition(&case, |i| (i as u32).wrapping_mul(0x0101_0103)),
    }
    check_field(&case);
});

/// `None` if the case names no field.
fn check_field(case: &Case) -> Option<()> {
    macro_rules! on_every_tier {
        ($field:expr $(, $extend:expr)?) => {{
            let base = $field;
            for tier in Tier::available() {
                let field = Clone::clone(&base).with_tier(tier).unwrap();
                $(let field = $extend(field)?;)?
                check(&field, case);
            }
        }};
    }
    match case.field {
        FieldChoice::Binary8(modulus) => {
            check_linear_map(case);
            on_every_tier!(BinaryField8::new(u32::from(modulus % 512)).ok()?);
        }
        FieldChoice::Binary16(modulus) => {
            on_every_tier!(BinaryField16::new(u32::from(modulus) << 1 | 1).ok()?)
        }
        FieldChoice::Binary32(size) => on_every_tier!(
            (size.below(33)..).take(99).find_map(|bits| BinaryField32::new(bits).ok())?
        ),
        FieldChoice::Binary64(size) => {
            let start = u128::from(size.below(64)) << 1;
            on_every_tier!((start..).take(99).find_map(|bits| BinaryField64::new(bits).ok())?);
        }
        FieldChoice::Binary128(start) => {
            let mut terms = (start..=u64::MAX).take(200).chain([0x87]);
            on_every_tier!(terms.find_map(|terms| BinaryField128::with_lower_terms(terms).ok())?);
        }
        FieldChoice::Prime32(prime) => on_every_tier!(prime.narrow()?),
        FieldChoice::Prime64(prime) => {
            check_product(prime.or_goldilocks()?, case);
            on_every_tier!(prime.or_goldilocks()?);
        }
        FieldChoice::Prime256(index) => {
            on_every_tier!(WIDE_PRIMES[usize::from(index) % WIDE_PRIMES.len()])
        }
        FieldChoice::Adapter => check(&FfField::<bls12_381::Scalar>::new(), case),
        FieldChoice::Quartic(prime, w) => {
            on_every_tier!(prime.narrow()?, |base| binomial::<_, 4>(base, w))
        }
        FieldChoice::Sextic(prime, w) => {
            on_every_tier!(prime.narrow()?, |base| binomial::<_, 6>(base, w))
        }
        FieldChoice::Quadratic(prime, w) => {
            on_every_tier!(prime.or_goldilocks()?, |base| binomial::<_, 2>(base, w))
        }
        // Its additive FFT runs on the base field's kernels as far as the points lie there.
        FieldChoice::Tower(degree) => on_every_tier!(
            BinaryField16::with_degree(2 * (1 + u32::from(degree % 8))).ok()?,
            |base| Extension::<_, 3>::new(base, &[2, 0, 0, 1]).ok()
        ),
    }
    Some(())
}

/// An element near zero, near the largest, near a power of two, or with no pattern.
fn element<F: Field>(field: &F, value: u32) -> F::Elem {
    let (order, rest, mut words) = (field.order(), value / 4, SplitMix(value.into()));
    let number = match value % 4 {
        0 => BigUint::from(rest),
        1 => &order - 1u32 - rest % &order,
        2 => (BigUint::from(1u32) << (u64::from(rest / 2) % order.bits())) - rest % 2,
        _ => return field.random(|| words.next_word()),
    };
    field.element_from_biguint(&(number % order)).unwrap()
}

fn check<F: Field>(field: &F, case: &Case) {
    let [len, offset, rows, stride] =
        [case.len, case.offset % 64, case.rows % 40, case.stride].map(usize::from);
    let mut pool: Vec<_> = case.values.iter().map(|&value| element(field, value)).collect();
    pool.push(field.one());
    let pool: Vec<_> = pool.into_iter().cycle().take(1200 + rows * stride).collect();
    let (a, b, c, coefficients) =
        (&pool[1..][..len], &pool[offset + 2..][..len], pool[0], &pool[3..][..rows]);
    let sum = |terms: &mut dyn Iterator<Item = F::Elem>| {
        terms.fold(field.zero(), |sum, term| field.add(sum, term))
    };

    let expect = |kernel: &dyn Fn(&mut [F::Elem]), scalar: &dyn Fn(F::Elem, usize) -> F::Elem| {
        let mut expected = pool[..offset + len + 64].to_vec();
        let mut actual = expected.clone();
        (0..len).for_each(|i| expected[offset + i] = scalar(pool[offset + i], i));
        kernel(&mut actual[offset..][..len]);
        assert_eq!(actual, expected);
    };
    let combination =
        |i| sum(&mut (0..rows).map(|row| field.mul(coefficients[row], pool[row * stride + i])));
    let inputs: Vec<_> = (0..rows).map(|row| &pool[row * stride..][..len]).collect();
    expect(&|y| field.add_slice(y, a), &|y, i| field.add(y, a[i]));
    expect(&|y| field.sub_slice(y, a), &|y, i| field.sub(y, a[i]));
    expect(&|y| field.mul_slice(y, a), &|y, i| field.mul(y, a[i]));
    expect(&|y| field.mul_add_slice(y, a, b), &|y, i| field.add(y, field.mul(a[i], b[i])));
    expect(&|y| field.add_scalar(y, c), &|y, _| field.add(y, c));
    expect(&|y| field.scale(y, c), &|y, _| field.mul(y, c));
    expect(&|y| field.scale_into(y, c, a), &|_, i| field.mul(c, a[i]));
    expect(&|y| field.axpy(y, c, a), &|y, i| field.add(y, field.mul(c, a[i])));
    expect(&|y| field.combine_rows(y, coefficients, &pool, stride), &|y, i| {
        field.add(y, combination(i))
    });
    expect(&|y| field.mul_rows(&mut [y], coefficients, &inputs), &|_, i| combination(i));
    let has_zero = pool[offset..][..len].contains(&field.zero());
    expect(&|y| assert_eq!(field.invert_slice(y).is_err(), has_zero), &|y, _| {
        if has_zero { y } else { field.inv(y).unwrap() }
    });
    assert_eq!(field.dot(a, b), sum(&mut (0..len).map(|i| field.mul(a[i], b[i]))));

    let (mut actual, mut expected) = (pool.clone(), pool.clone());
    field.update_rows(&mut actual, stride, coefficients, a);
    for (row, &c) in coefficients.iter().enumerate() {
        for (entry, &x) in expected[row * stride..].iter_mut().zip(a) {
            *entry = field.add(*entry, field.mul(c, x));
        }
    }
    assert_eq!(actual, expected);

    let (inputs, _) = pool[..LANES * (rows % 5)].as_chunks();
    let (mut outputs, stride_of_matrix) = (vec![[c; LANES]; offset % 20], stride % 32);
    field.mul_lanes(&mut outputs, &pool, stride_of_matrix, inputs);
    for (j, output) in outputs.iter().enumerate() {
        let lane = (len + 37 * j) % LANES;
        let term = |i: usize| field.mul(pool[i * stride_of_matrix + j], inputs[i][lane]);
        assert_eq!(output[lane], sum(&mut (0..inputs.len()).map(term)));
    }

    if field.characteristic_u64() == Some(2) {
        let (points, lane) = (1 << (offset % 5), len % LANES);
        let source = |i: usize| Source { row: (i + stride) % 6, factor: pool[i] };
        let (sources, twiddles) = (Vec::from_iter((0..points).map(source)), &pool[1..points]);
        let [mut sums, mut scratch] = [(); 2].map(|()| vec![[c; LANES]; points]);
        let values = CosetValues { rows: inputs, sources: &sources, twiddles };
        field.add_interpolants(&mut sums, values, &mut scratch);
        // The forward FFT must lead from what was added back to the values.
        let mut values = Vec::from_iter(sums.iter().map(|row| field.sub(row[lane], c)));
        for node in 1..points {
            let len = points >> node.ilog2();
            let (low, high) = values[node * len - points..][..len].split_at_mut(len / 2);
            for (a, b) in low.iter_mut().zip(high) {
                *a = field.add(*a, field.mul(twiddles[node - 1], *b));
                *b = field.add(*a, *b);
            }
        }
        for (value, Source { row, factor }) in values.into_iter().zip(sources) {
            assert_eq!(
                value,
                inputs.get(row).map_or(field.zero(), |row| field.mul(factor, row[lane]))
            );
        }
    }

    let (size, width) = (1 << (rows % 8), 1 + offset % 9);
    let (slot, column) = (len % size, stride % width);
    let value_at = |x| {
        (0..size).rfold(field.zero(), |value, row| {
            field.add(field.mul(value, x), pool[row * width + column])
        })
    };
    if let Ok(ntt) = Ntt::new(field.clone(), size) {
        let mut values = pool[..size * width].to_vec();
        ntt.forward_rows(&mut values, width).unwrap();
        assert_eq!(values[slot * width + column], value_at(ntt.point(slot)));
        ntt.inverse_rows(&mut values, width).unwrap();
        assert_eq!(values, pool[..size * width]);
    }
    if let Ok(fft) = AdditiveFft::new(field.clone(), size) {
        let mut values = pool[..size * width].to_vec();
        fft.forward_rows(&mut values, width).unwrap();
        assert_eq!(values[slot * width + column], value_at(fft.point(slot)));
        fft.inverse_rows(&mut values, width).unwrap();
        assert_eq!(values, pool[..size * width]);
    }
}

/// Only a product by transforms reaches the kernels that multiply leaves and reduce words.
fn check_product(field: PrimeField64, case: &Case) {
    let values = Vec::from_iter(case.values.iter().map(|&value| element(&field, value)));
    let (a, b) = values.split_at(values.len().min(case.len.into()));
    let mut expected = vec![0; values.len()];
    for (i, &a) in a.iter().enumerate() {
        for (sum, &b) in expected[i..].iter_mut().zip(b) {
            *sum = field.add(*sum, field.mul(a, b));
        }
    }
    let ring = PolyRing::new(field);
    let mut cutoffs = ring.cutoffs();
    (cutoffs.transform, cutoffs.multi_prime) = (0, 0);
    assert_eq!(ring.clone().with_cutoffs(cutoffs).mul(a, b), ring.poly(expected));
}

/// The slices end with their last rows, so that the sanitizer sees any access past them.
fn check_transposition<E: Copy + Eq + 'static>(case: &Case, element: fn(usize) -> E) {
    let entry_len = 1 + usize::from(case.offset % 40);
    let most = if entry_len <= 4 { 70 } else { 5 };
    let (rows, columns) = (1 + usize::from(case.rows % most), 1 + usize::from(case.len % most));
    let from_stride = columns * entry_len + usize::from(case.stride % 4);
    let to_stride = rows * entry_len + usize::from(case.stride / 4 % 4);
    let from = Vec::from_iter((0..(rows - 1) * from_stride + columns * entry_len).map(element));
    let blank = vec![element(7); (columns - 1) * to_stride + rows * entry_len];
    let mut expected = blank.clone();
    for (row, symbols) in from.chunks(from_stride).enumerate() {
        for (column, entry) in symbols.chunks(entry_len).take(columns).enumerate() {
            expected[column * to_stride + row * entry_len..][..entry_len].copy_from_slice(entry);
        }
    }
    for tier in Tier::available() {
        let mut to = blank.clone();
        let shape = Transposition { rows, columns, entry_len, from_stride, to_stride };
        shape.run_on(tier, &mut to, &from).unwrap();
        assert!(to == expected, "{shape:?} on {tier}");
    }
}

fn check_linear_map(case: &Case) {
    let mut images = [0; 256];
    for bit in 0..8 {
        let image = case.values.get(bit).map_or(0, |&value| value as u8);
        (0..1 << bit).for_each(|low| images[1 << bit | low] = images[low] ^ image);
    }
    let bytes = Vec::from_iter((0..case.len).map(|i| i.wrapping_mul(case.stride | 1)));
    for tier in Tier::available() {
        let mut mapped = bytes.clone();
        BYTES.clone().with_tier(tier).unwrap().map_linearly(&mut mapped, &images);
        assert!(
            mapped.iter().zip(&bytes).all(|(&image, &byte)| image == images[usize::from(byte)])
        );
    }
}
