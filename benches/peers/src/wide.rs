//! The fields of proof systems, beside Plonky3 and arkworks. Each library keeps its own
//! representation and its own order of the values.

use std::hint::black_box;

use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};
use gf_core::{
    ArkField, BabyBear4, Extension, Ff013Field, FfField, Field, Gf2_128, Gf65536, PrimeField256,
};
use p3_baby_bear::BabyBear;
use p3_binary_dft::{AdditiveNtt, BasisNtt, LchNtt, PolyBasisNtt};
use p3_binary_field::{BinaryField16, BinaryField128, Ghash128, TowerLevel};
use p3_field::extension::BinomialExtensionField;
use p3_field::{
    BasedVectorSpace, ExtensionField, PackedFieldExtension, PackedValue, PrimeCharacteristicRing,
};
use p3_matrix::dense::RowMajorMatrix;
use polyarith::{AdditiveFft, Ntt, bit_reverse_rows};

use crate::harness::{
    Contender, IS_NATIVE, Target, Timing, build_name, duration, fastest, is_selected, number, race,
    row, table,
};

pub fn run() {
    let columns = ["Work", "Ours", "Peer", "Its time", "Ratio", "Target"];
    table(&format!("Wide fields, {}", build_name()), &columns);
    quartic_products(1024);
    quartic_products(1 << 16);
    additive_fft(1 << 14, 64);
    let ark = ArkField::<ark_bls12_381::Fr>::new();
    scalar_ntt("arkworks", ark);
    scalar_ntt("bls12_381", FfField::<bls12_381::Scalar>::new());
    scalar_ntt("blstrs", Ff013Field::<ekzg_bls12_381::Scalar>::new());
    scalar_ntt("`PrimeField256`", PrimeField256::new(&ark.order()).unwrap());
}

fn report(work: &str, ours: &Timing, peer: &Timing, target: Option<f64>) {
    let ratio = peer.seconds / ours.seconds;
    let verdict = target
        .filter(|_| IS_NATIVE)
        .map_or(String::new(), |target| Target::AtLeast(target).judge(ratio));
    row(&[
        work,
        &duration(ours.seconds),
        &peer.name,
        &duration(peer.seconds),
        &number(ratio),
        &verdict,
    ]);
}

fn random<F: Field>(field: &F, len: usize, seed: u64) -> Vec<F::Elem> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| field.random(|| rng.u64(..))).collect()
}

fn quartic_products(len: usize) {
    type Quartic = BinomialExtensionField<BabyBear, 4>;
    type Packed = <Quartic as ExtensionField<BabyBear>>::ExtensionPacking;

    let work = format!("BabyBear⁴, {len} pointwise products");
    if !is_selected(&work) {
        return;
    }
    let pack = |values: &[[u32; 4]]| -> Vec<Packed> {
        let element = |a: &[u32; 4]| Quartic::from_basis_coefficients_fn(|i| BabyBear::new(a[i]));
        let elements = Vec::from_iter(values.iter().map(element));
        let vectors = elements.chunks(<BabyBear as p3_field::Field>::Packing::WIDTH);
        vectors.map(<Packed as PackedFieldExtension<BabyBear, Quartic>>::from_ext_slice).collect()
    };
    let multiply = |y: &mut [Packed], x: &[Packed]| y.iter_mut().zip(x).for_each(|(y, &x)| *y *= x);
    let (mut y, x) = (random(&BabyBear4, len, 1), random(&BabyBear4, len, 2));
    let (mut packed_y, packed_x) = (pack(&y), pack(&x));
    BabyBear4.mul_slice(&mut y, &x);
    multiply(&mut packed_y, &packed_x);
    assert!(pack(&y) == packed_y);
    let timings = race([
        Contender::new("ours", || BabyBear4.mul_slice(black_box(&mut y), &x)),
        Contender::new("Plonky3, packed", || multiply(black_box(&mut packed_y), &packed_x)),
    ]);
    report(&work, &timings[0], &timings[1], Some(1.0));
}

/// Checks our transform in a tower against the peer's on the same points.
///
/// Both have eight coordinates in GF(2¹⁶), where the points lie too. So each coordinate is mapped to
/// the peer's basis, by sending x to a root of our modulus.
fn check_in_tower(fft: &AdditiveFft<Extension<Gf65536, 8>>, values: &mut [[u16; 8]], width: usize) {
    const MODULUS: u32 = 0x1002d;
    let at = |polynomial: u32, x: BinaryField16| {
        let bits = (0..=16).rev().map(|bit| BinaryField16::from_bool(polynomial >> bit & 1 == 1));
        bits.fold(BinaryField16::ZERO, |sum, bit| sum * x + bit)
    };
    let mut subfield = (0..=u16::MAX).map(BinaryField16::from_repr);
    let root = subfield.find(|&x| at(MODULUS, x) == BinaryField16::ZERO).unwrap();
    let images = Vec::from_iter((0..1 << 16).map(|a| at(a, root).to_repr()));
    let theirs = |a: [u16; 8]| {
        let words = a.iter().map(|&c| u128::from(images[usize::from(c)]));
        BinaryField128::from_repr(words.rfold(0, |sum, word| sum << 16 | word))
    };
    let basis = Vec::from_iter((0..fft.size().ilog2()).map(|bit| theirs(fft.point(1 << bit))));
    let mut expected = Vec::from_iter(values.iter().copied().map(theirs));
    BasisNtt::new(&basis, BinaryField128::ZERO).forward_batch(&mut expected, width);
    fft.forward_lch(values, width, 0).unwrap();
    assert!(values.iter().copied().map(theirs).eq(expected));
}

/// Both libraries have the field in two bases: that of GHASH, and that of a tower.
fn additive_fft(rows: usize, width: usize) {
    let work = format!("GF(2¹²⁸), additive FFT, {rows} × {width}");
    if !is_selected(&work) {
        return;
    }
    let ghash = |a: u128| Ghash128::from_le_bytes(a.to_le_bytes());
    let fft = AdditiveFft::new(Gf2_128, rows).unwrap();
    let mut values = random(&Gf2_128, rows * width, 1);
    let input = RowMajorMatrix::new(values.iter().copied().map(ghash).collect(), width);
    let in_tower =
        |values: &[Ghash128]| Vec::from_iter(values.iter().map(|&a| BinaryField128::from(a)));

    // A Cantor basis is not unique, so the peer's general transform checks ours on our points.
    let basis = Vec::from_iter((0..rows.ilog2()).map(|bit| ghash(fft.point(1 << bit))));
    let mut expected = input.values.clone();
    BasisNtt::new(&basis, ghash(0)).forward_batch(&mut expected, width);
    fft.forward_lch(&mut values, width, 0).unwrap();
    assert!(values.iter().copied().map(ghash).eq(expected));

    let tower_input = RowMajorMatrix::new(in_tower(&input.values), width);
    let output = LchNtt::default().ntt_batch(input);
    let tower_output = LchNtt::default().ntt_batch(tower_input.clone());
    assert!(in_tower(&output.values) == tower_output.values);
    assert!(PolyBasisNtt.ntt_batch(tower_input).values == tower_output.values);

    let tower = Extension::with_degree(Gf65536, 8).unwrap();
    let mut tower_values = random(&tower, rows * width, 1);
    let tower_fft = AdditiveFft::new(tower, rows).unwrap();
    check_in_tower(&tower_fft, &mut tower_values, width);

    fn contender<T: TowerLevel>(
        name: &str,
        ntt: impl AdditiveNtt<T> + 'static,
        matrix: RowMajorMatrix<T>,
    ) -> Contender<'static> {
        let mut matrix = Some(matrix);
        Contender::new(name, move || matrix = matrix.take().map(|matrix| ntt.ntt_batch(matrix)))
    }
    let timings = race([
        Contender::new("ours", || fft.forward_lch(&mut values, width, 0).unwrap()),
        Contender::new("ours", || tower_fft.forward_lch(&mut tower_values, width, 0).unwrap()),
        contender("`p3-binary-dft`, GHASH basis", LchNtt::default(), output),
        contender("`p3-binary-dft`, tower basis", LchNtt::default(), tower_output.clone()),
        contender("`p3-binary-dft`, tower by way of GHASH", PolyBasisNtt, tower_output),
    ]);
    let (in_ghash, best) = (format!("{work}, on `Gf2_128`"), fastest(&timings[2..]));
    report(&in_ghash, &timings[0], &timings[2], Some(1.0));
    report(&in_ghash, &timings[0], best, Some(1.0));
    report(&format!("{work}, on `Extension<Gf65536, 8>`"), &timings[1], best, Some(1.0));
}

/// The NTT over the scalars of BLS12-381. `ark-poly` ends in natural order, so we do too.
fn scalar_ntt<F: Field>(scalars: &str, field: F) {
    const LEN: usize = 1 << 16;
    let work = format!("BLS12-381, NTT of {LEN}, on {scalars}");
    if !is_selected(&work) {
        return;
    }
    let ark = ArkField::<ark_bls12_381::Fr>::new();
    let convert = |a| field.element_from_biguint(&ark.to_biguint(a)).unwrap();
    let domain = Radix2EvaluationDomain::new(LEN).unwrap();
    let ntt = Ntt::with_root(field.clone(), LEN, convert(domain.group_gen)).unwrap();
    let transform = |values: &mut [F::Elem]| {
        ntt.forward(values).unwrap();
        bit_reverse_rows(values, 1).unwrap();
    };
    let mut theirs = random(&ark, LEN, 1);
    let mut ours = Vec::from_iter(theirs.iter().copied().map(convert));
    transform(&mut ours);
    domain.fft_in_place(&mut theirs);
    assert!(theirs.iter().copied().map(convert).eq(ours.iter().copied()));
    let timings = race([
        Contender::new("ours", || transform(&mut ours)),
        Contender::new("`ark-poly`", || domain.fft_in_place(&mut theirs)),
    ]);
    report(&work, &timings[0], &timings[1], Some(3.0));
}
