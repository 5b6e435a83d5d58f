//! The slice kernels against scalar arithmetic. The binary fields have their own tests.

use gf_core::*;

use crate::sample;

/// Checks every elementwise kernel on slices of one length, and that it stays inside them.
fn check_elementwise<F: Field>(field: &F, pool: &[F::Elem], len: usize, offset: usize) {
    let (a, b, c) =
        (&pool[300 + offset / 2..][..len], &pool[600 + offset..][..len], pool[len + offset]);
    let expect = |kernel: &dyn Fn(&mut [F::Elem]), scalar: &dyn Fn(F::Elem, usize) -> F::Elem| {
        let mut expected = pool[..offset + len + 17].to_vec();
        let mut actual = expected.clone();
        (0..len).for_each(|i| expected[offset + i] = scalar(pool[offset + i], i));
        kernel(&mut actual[offset..][..len]);
        assert_eq!(actual, expected, "{field:?}, length {len}, offset {offset}");
    };
    expect(&|y| field.add_slice(y, a), &|y, i| field.add(y, a[i]));
    expect(&|y| field.sub_slice(y, a), &|y, i| field.sub(y, a[i]));
    expect(&|y| field.mul_slice(y, a), &|y, i| field.mul(y, a[i]));
    expect(&|y| field.mul_add_slice(y, a, b), &|y, i| field.add(y, field.mul(a[i], b[i])));
    expect(&|y| field.add_scalar(y, c), &|y, _| field.add(y, c));
    expect(&|y| field.scale(y, c), &|y, _| field.mul(y, c));
    expect(&|y| field.scale_into(y, c, a), &|_, i| field.mul(c, a[i]));
    expect(&|y| field.axpy(y, c, a), &|y, i| field.add(y, field.mul(c, a[i])));
    let dot = (0..len).fold(field.zero(), |sum, i| field.add(sum, field.mul(a[i], b[i])));
    assert_eq!(field.dot(a, b), dot);
}

fn check_rows<F: Field>(field: &F, pool: &[F::Elem], len: usize, count: usize, stride: usize) {
    let (coefficients, rows) =
        (&pool[len..][..count], &pool[..count.saturating_sub(1) * stride + len]);
    let mut combined = pool[1..=len].to_vec();
    field.combine_rows(&mut combined, coefficients, rows, stride);
    let mut updated = rows.to_vec();
    field.update_rows(&mut updated, stride, coefficients, &pool[1..=len]);
    let mut product = vec![field.one(); len];
    let inputs: Vec<_> = (0..count).map(|i| &rows[i * stride..][..len]).collect();
    field.mul_rows(&mut [&mut product], coefficients, &inputs);

    let mut expected_update = rows.to_vec();
    for j in 0..len {
        let mut sum = field.zero();
        for (i, &c) in coefficients.iter().enumerate() {
            sum = field.add(sum, field.mul(c, rows[i * stride + j]));
            let entry = &mut expected_update[i * stride + j];
            *entry = field.add(*entry, field.mul(c, pool[1 + j]));
        }
        assert_eq!((product[j], combined[j]), (sum, field.add(sum, pool[1 + j])), "{field:?}");
    }
    assert_eq!(updated, expected_update);
}

fn check_inversion<F: Field>(field: &F, pool: &[F::Elem], len: usize) {
    let units: Vec<_> = pool.iter().copied().filter(|&a| !field.is_zero(a)).take(len).collect();
    let mut values = units.clone();
    field.invert_slice(&mut values).unwrap();
    assert!(values.iter().zip(&units).all(|(&a, &b)| field.mul(a, b) == field.one()));

    values.insert(len / 2, field.zero());
    let before = values.clone();
    assert_eq!(field.invert_slice(&mut values), Err(FieldError::ZeroInverse { position: len / 2 }));
    assert_eq!(values, before);
}

fn check<F: Field>(field: &F, alignments: usize) {
    let random = sample(field, &mut fastrand::Rng::with_seed(2), 10_000);
    for len in 0..=257 {
        (0..alignments).for_each(|offset| check_elementwise(field, &random, len, offset));
        check_inversion(field, &random, 3 * len / 2);
    }
    // The largest residues fill the unreduced sums fastest.
    let largest = vec![field.neg(field.one()); random.len()];
    check_elementwise(field, &largest, 257, 0);
    for pool in [&random, &largest] {
        for len in [0, 1, 15, 16, 17, 64, 101] {
            for (count, stride) in [(0, 1), (1, 0), (2, 101), (3, 1), (7, 120), (70, 1), (70, 110)]
            {
                check_rows(field, pool, len, count, stride);
            }
        }
    }
}

#[test]
fn small_primes_on_every_tier() {
    for tier in Tier::available() {
        let field = |p| PrimeField32::new(p).unwrap().with_tier(tier).unwrap();
        check(&field((1 << 31) - 1), 16);
        for p in [2, 3, 65537, 998_244_353, 2_013_265_921] {
            check(&field(p), 1);
        }
    }
}

/// The same with fewer lengths, for the fields whose single products are slow.
pub(crate) fn check_briefly<F: Field>(field: &F) {
    let random = sample(field, &mut fastrand::Rng::with_seed(2), 1300);
    let largest = field.element_from_biguint(&(field.order() - 1u32)).unwrap();
    for pool in [&random, &vec![largest; random.len()]] {
        for len in [0, 1, 3, 4, 7, 8, 9, 15, 16, 17, 33, 50] {
            check_elementwise(field, pool, len, len % 3);
        }
        for (len, count, stride) in [(1, 6, 1), (17, 2, 20), (41, 9, 41), (35, 17, 50), (9, 140, 1)]
        {
            check_rows(field, pool, len, count, stride);
        }
    }
    check_inversion(field, &random, 21);
    // This many of the largest products would overflow every kind of unreduced sum.
    let (terms, square) = (vec![largest; 12_000], field.mul(largest, largest));
    assert_eq!(field.dot(&terms, &terms), field.mul(square, field.integer(12_000)));
    let mut sums = [field.zero(); 9];
    field.combine_rows(&mut sums, &terms[..1501], &terms, 0);
    assert_eq!(sums, [field.mul(square, field.integer(1501)); 9]);
}

/// Every pair of `values`, in every kernel that multiplies, against the integers.
fn check_extremes<F: Field>(field: &F, values: impl Iterator<Item = BigUint>) {
    let p = field.order();
    let element = |number: BigUint| field.element_from_biguint(&(number % &p)).unwrap();
    let signed = values.flat_map(|number| [element(&p - &number % &p), element(number)]);
    let x: Vec<_> = signed.collect();
    for &c in &x {
        let exact = |&x: &F::Elem| element(field.to_biguint(x) * (field.to_biguint(c) + 1u32));
        let [mut by_constant, mut by_slice] = [x.clone(), x.clone()];
        field.axpy(&mut by_constant, c, &x);
        field.mul_add_slice(&mut by_slice, &x, &vec![c; x.len()]);
        let expected: Vec<_> = x.iter().map(exact).collect();
        assert_eq!([&by_constant, &by_slice], [&expected; 2], "{field:?} times {c:?}");
    }
}

/// The numbers next to the powers of two at which words and limbs end.
fn edges(bits: &[u32]) -> impl Iterator<Item = BigUint> {
    bits.iter().flat_map(|&bits| [0u32, 1].map(|less| (BigUint::from(1u32) << bits) - less))
}

#[test]
fn word_primes_on_every_tier() {
    // The largest narrow prime, the least wide one, Goldilocks and the largest of all.
    let large = [(1 << 50) - 27, (1 << 50) + 55, 0xffff_ffff_0000_0001, u64::MAX - 58];
    for tier in Tier::available() {
        for p in [2, 3, 65537, (1 << 61) - 1].into_iter().chain(large) {
            let field = PrimeField64::new(p).unwrap().with_tier(tier).unwrap();
            check_briefly(&field);
            check_extremes(&field, edges(&[0, 1, 31, 32, 33, 48, 49, 52, 63]));
        }
        let field = PrimeField32::new((1 << 31) - 1).unwrap().with_tier(tier).unwrap();
        check_extremes(&field, edges(&[0, 1, 15, 16, 29, 30]));
    }
}

#[test]
fn any_words_are_scaled_on_every_tier() {
    let mut rng = fastrand::Rng::with_seed(5);
    for tier in Tier::available() {
        for p in [2, 3, 2_130_706_433, (1 << 50) - 27, u64::MAX - 58] {
            let near_multiples = [p - 1, p, u64::MAX / p * p - 1, u64::MAX / p * p, u64::MAX, 0];
            let words = Vec::from_iter((0..99).map(|_| rng.u64(..)).chain(near_multiples));
            for c in [1, p - 1, rng.u64(..p)] {
                let product = |word: u64| (u128::from(word) * u128::from(c) % u128::from(p)) as u64;
                if let Ok(p) = u32::try_from(p) {
                    let field = PrimeField32::new(p).unwrap().with_tier(tier).unwrap();
                    let mut halves = Vec::from_iter(words.iter().map(|&word| word as u32));
                    let expected = Vec::from_iter(halves.iter().map(|&a| product(a.into()) as u32));
                    field.scale_words(&mut halves, c as u32);
                    assert_eq!(halves, expected, "{c} modulo {p} on {tier:?}");
                }
                let mut scaled = words.clone();
                PrimeField64::new(p).unwrap().with_tier(tier).unwrap().scale_words(&mut scaled, c);
                let expected = Vec::from_iter(words.iter().copied().map(product));
                assert_eq!(scaled, expected, "{c} modulo {p} on {tier:?}");
            }
        }
    }
}

#[test]
fn leaves_are_multiplied_modulo_their_binomials() {
    let mut rng = fastrand::Rng::with_seed(6);
    for p in [3, 65_537, (1 << 50) - 27, (1 << 61) - 1, 0xffff_ffff_0000_0001, u64::MAX - 58] {
        let field = PrimeField64::new(p).unwrap();
        let width = field.leaf_len();
        // The first leaves have the largest sums that there are.
        let mut values = |len: usize| {
            Vec::from_iter((0..len).map(|i| if i < len / 8 { p - 1 } else { rng.u64(..p) }))
        };
        let (a, b, twiddles) = (values(32 * width), values(32 * width), &values(16));
        let mut expected = vec![0; a.len()];
        for (leaf, (a, b)) in a.chunks(width).zip(b.chunks(width)).enumerate() {
            let w = if leaf % 2 == 0 { twiddles[leaf / 2] } else { field.neg(twiddles[leaf / 2]) };
            for (i, j) in (0..width * width).map(|pair| (pair / width, pair % width)) {
                let term = field.mul(field.mul(a[i], b[j]), if i + j < width { 1 } else { w });
                let sum = &mut expected[leaf * width + (i + j) % width];
                *sum = field.add(*sum, term);
            }
        }
        let (mut product, hints) = (a, &field.twiddle_hints(twiddles));
        let pass = NttPass { direction: Direction::Forward, width, block: 0, twiddles, hints };
        field.mul_leaves(&mut product, &b, pass);
        assert_eq!(product, expected, "modulo {p}");
    }
}

pub(crate) fn wide_primes() -> [PrimeField256; 3] {
    let below = |bits: u32, less: u32| (BigUint::from(1u32) << bits) - less;
    [below(256, 189), below(255, 19), below(65, 49)].map(|p| PrimeField256::new(&p).unwrap())
}

#[test]
fn wide_primes_on_every_tier() {
    for tier in [Tier::Portable, Tier::available().last().unwrap()] {
        for field in wide_primes().map(|field| field.with_tier(tier).unwrap()) {
            check_briefly(&field);
            check_extremes(&field, edges(&[0, 52, 64, 104, 128, 208, 255]));
            let p = field.order().iter_u64_digits().chain([0, 0]).take(4).collect::<Vec<_>>();
            check_refusals(&field, p.try_into().unwrap());
            check_refusals(&field, [u64::MAX; 4]);
        }
    }
}

/// The product of two polynomials over GF(2) modulo xᵐ + `lower_terms`, bit by bit.
fn shift_and_add(mut a: u128, b: u128, degree: u32, lower_terms: u128) -> u128 {
    (0..degree).fold(0, |product, bit| {
        let (term, top) = (a * (b >> bit & 1), a >> (degree - 1));
        a = ((a ^ top << (degree - 1)) << 1) ^ (lower_terms * top);
        product ^ term
    })
}

fn check_binary<F: Field<Elem: Into<u128>>>(field: &F, lower_terms: u128) {
    let mut values = sample(field, &mut fastrand::Rng::with_seed(3), 60);
    values.extend([field.element_from_biguint(&(field.order() - 1u32)).unwrap(); 2]);
    for &[a, b] in values.array_windows() {
        let expected = shift_and_add(a.into(), b.into(), field.degree(), lower_terms);
        assert_eq!(field.mul(a, b).into(), expected, "{field:?}");
    }
    check_briefly(field);
}

#[test]
fn wide_binary_fields_on_every_tier() {
    for tier in Tier::available() {
        // The last two moduli of each size are dense.
        for modulus in [0x3, 0x1_0000_008d, 0x1f, (1 << 29) - 1] {
            let field = BinaryField32::new(modulus).unwrap().with_tier(tier).unwrap();
            check_binary(&field, (modulus ^ 1 << field.degree()).into());
        }
        let dense = (1 << 64..1 << 65).rev().find(|&modulus| BinaryField64::new(modulus).is_ok());
        for modulus in [1 << 64 | 0x1b, (1 << 61) - 1, dense.unwrap()] {
            let field = BinaryField64::new(modulus).unwrap().with_tier(tier).unwrap();
            check_binary(&field, modulus ^ 1 << field.degree());
        }
        let dense =
            (0..=u64::MAX).rev().find(|&terms| BinaryField128::with_lower_terms(terms).is_ok());
        for terms in [0x87, dense.unwrap()] {
            let field = BinaryField128::with_lower_terms(terms).unwrap().with_tier(tier).unwrap();
            check_binary(&field, terms.into());
        }
    }
    check_binary(&PrimePowerField::new(2, 1 << 33 | 0x401).unwrap(), 0x401);
}

/// The extension by the first irreducible xᴺ − w from w = −1 down.
fn binomial<F: Field, const N: usize>(base: F) -> Extension<F, N> {
    let modulus = |c| [vec![base.integer(c)], vec![base.zero(); N - 1], vec![base.one()]].concat();
    (1..).find_map(|c| Extension::new(base.clone(), &modulus(c)).ok()).unwrap()
}

#[test]
fn extensions_on_every_tier() {
    for tier in Tier::available() {
        let small = |p| PrimeField32::new(p).unwrap().with_tier(tier).unwrap();
        check_briefly(&binomial::<_, 4>(small(2_130_706_433)));
        // A small w has a kernel of its own, up to a limit that grows with the prime.
        for p in [2_013_265_921, 2_130_706_433, 23_068_673] {
            let quartic = |w| Extension::<_, 4>::new(small(p), &[p - w, 0, 0, 0, 1]).ok();
            check_briefly(&(1..p >> 22).rev().find_map(quartic).unwrap());
        }
        check_briefly(&binomial::<_, 6>(small((1 << 31) - 1)));
        for p in [(1 << 50) - 27, 0xffff_ffff_0000_0001, u64::MAX - 58] {
            check_briefly(&binomial::<_, 2>(
                PrimeField64::new(p).unwrap().with_tier(tier).unwrap(),
            ));
        }
    }
    let with_spare_room =
        Extension::<_, 4>::with_degree(PrimeField32::new(31).unwrap(), 3).unwrap();
    check_briefly(&with_spare_room);
    check_elementwise(
        &with_spare_room,
        &sample(&with_spare_room, &mut fastrand::Rng::with_seed(4), 900),
        257,
        1,
    );
    check_refusals(&with_spare_room, [0, 0, 0, 1]);
    check_refusals(&binomial::<_, 4>(PrimeField32::new(5).unwrap()), [0, 0, 5, 0]);
}

#[test]
fn adapters() {
    check_briefly(&FfField::<bls12_381::Scalar>::new());
}

#[test]
fn named_primes_prime_powers_and_counting() {
    check(&BabyBear, 1);
    check(&Counting::new(PrimePowerField::new(5, 27).unwrap()), 1);
}

#[test]
fn counting_counts_kernels_as_their_scalar_operations() {
    let field = Counting::new(BabyBear);
    field.clone().combine_rows(&mut [0; 5], &[1, 2, 3], &[4; 7], 1);
    assert_eq!(field.counts(), OpCounts { additions: 15, multiplications: 15, inversions: 0 });
    field.reset();
    field.invert_slice(&mut [3; 11]).unwrap();
    assert_eq!(field.counts(), OpCounts { additions: 0, multiplications: 30, inversions: 1 });
}

fn check_refusals<F: Field>(field: &F, outsider: F::Elem) {
    for len in (1..100).chain([300, 700]) {
        let mut values = vec![field.neg(field.one()); len];
        assert_eq!(field.check(&values), Ok(()));
        let position = len * len % 97 % len;
        values[position] = outsider;
        let (before, refusal) = (values.clone(), Err(FieldError::NotAnElement { position }));
        assert_eq!(field.check(&values), refusal, "{field:?}");
        assert_eq!(field.invert_slice(&mut values), refusal, "{field:?}");
        assert_eq!(values, before);
    }
}

#[test]
fn values_outside_the_field_are_refused() {
    for tier in Tier::available() {
        for outsider in [65537, 1 << 31, u32::MAX] {
            check_refusals(&PrimeField32::new(65537).unwrap().with_tier(tier).unwrap(), outsider);
        }
        for outsider in [(1 << 50) - 27, 1 << 63, u64::MAX] {
            check_refusals(
                &PrimeField64::new((1 << 50) - 27).unwrap().with_tier(tier).unwrap(),
                outsider,
            );
        }
    }
    check_refusals(&Goldilocks, 0xffff_ffff_0000_0001);
    check_refusals(&BinaryField64::with_degree(40).unwrap(), 1 << 40);
    check_refusals(&PrimePowerField::new(5, 27).unwrap(), 25);
    check_refusals(&BinaryField8::with_degree(5).unwrap(), 32);
    for degree in [9, 15] {
        check_refusals(&BinaryField16::with_degree(degree).unwrap(), 1 << degree);
    }
}
