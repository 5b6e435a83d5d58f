//! The table in section 4 of Trifonov's paper, stage by stage, as Markdown.
//!
//! The paper does not state its multiplicities, so each code is run with three. For n = 32 the
//! middle one is the least that corrects one error more than half the distance.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use listdec::DecodeError;
use listdec::gf_core::{BinaryField8, Field};
use listdec::interpolation::ideal_product::{
    Options, correct, interpolate_with, multiply, partition, reorder, subset_basis,
};
use listdec::interpolation::{Bounds, Point, TermOrder, iterative, iterative_basis, reencoded};
use listdec::polyarith::PolyRing;

struct Code {
    n: usize,
    k: usize,
    multiplicities: &'static [usize],
    /// The paper's seconds for bases, ideal product, module reduction and iterative interpolation.
    published: [f64; 4],
}

const CODES: [Code; 3] = [
    Code { n: 32, k: 17, multiplicities: &[4, 9, 16], published: [0.045, 0.068, 0.1109, 0.61] },
    Code { n: 32, k: 20, multiplicities: &[4, 8, 16], published: [0.018, 0.02, 0.046, 0.19] },
    Code { n: 256, k: 239, multiplicities: &[2, 4, 12], published: [0.071, 0.04, 0.137, 0.39] },
];

/// A random word of a code, as an interpolation problem.
struct Problem {
    ring: PolyRing<BinaryField8>,
    points: Vec<Point<u8>>,
    bounds: Bounds,
    /// The columns that name the problem in a table.
    label: String,
}

impl Problem {
    fn new(&Code { n, k, .. }: &Code, multiplicity: usize) -> Result<Self, Box<dyn Error>> {
        let field = BinaryField8::with_degree(n.ilog2())?;
        let mut rng = Rng::with_seed(1);
        let point = |x| Point { x: x as u8, y: field.random(|| rng.u64(..)), multiplicity };
        let points = (0..n).map(point).collect();

        let constraints = n * multiplicity * (multiplicity + 1) / 2;
        let y_weight = k - 1;
        let bounds = (0..)
            .map(|weighted_degree| Bounds {
                y_weight,
                weighted_degree,
                list_size: weighted_degree / y_weight,
            })
            .find(|bounds| bounds.monomials() > constraints as u128)
            .ok_or("no degree is large enough")?;
        let radius = n - 1 - bounds.weighted_degree / multiplicity;
        let label = format!("({n},{k}) | {multiplicity} | {} | {radius}", bounds.list_size);
        Ok(Self { ring: PolyRing::new(field), points, bounds, label })
    }

    fn time_whole(&self, options: Options) -> Result<f64, DecodeError> {
        Ok(time(|| interpolate_with(&self.ring, &self.points, self.bounds, options))?.1)
    }

    fn print_stages(&self) -> Result<(), DecodeError> {
        let Self { ring, points, bounds, label } = self;
        let ([a, b], bases) = time(|| {
            let halves = partition(ring.field(), points, 2)?;
            let basis = |i: usize| subset_basis(ring, &halves[i], bounds.list_size);
            Ok([basis(0)?, basis(1)?])
        })?;
        let (product, multiplication) = time(|| multiply(ring, &a, &b))?;
        let (basis, correction) = time(|| correct(ring, product.clone()))?;
        let (rows, reordering) = time(|| reorder(ring, &basis, bounds.y_weight))?;
        // The paper's baseline carries the whole basis along. Ours can multiply out just one row.
        let order = TermOrder::Weighted { y_weight: bounds.y_weight };
        let (_, baseline) = time(|| iterative_basis(ring, points, bounds.list_size, order))?;
        let (expected, one_row) = time(|| iterative(ring, points, *bounds))?;
        let least = rows.iter().filter_map(|q| q.weighted_degree(1, bounds.y_weight)).min();
        assert_eq!(least, expected.weighted_degree(1, bounds.y_weight));

        let total = bases + multiplication + correction + reordering;
        println!(
            "| {label} | {bases:.3} | {multiplication:.3} | {correction:.3} | {reordering:.3} \
             | {total:.3} | {baseline:.3} | {:.2}× | {one_row:.3} |",
            baseline / total
        );
        Ok(())
    }

    fn print_options(&self) -> Result<(), DecodeError> {
        let options = Options::default();
        let variants = [2, 4, 16].map(|count| options.subsets(count));
        print!("| {} |", self.label);
        for options in variants.into_iter().chain([variants[0].parallel(), options.reencode()]) {
            print!(" {:.3} |", self.time_whole(options)?);
        }
        println!(" {:.3} |", time(|| reencoded(&self.ring, &self.points, self.bounds))?.1);
        Ok(())
    }
}

/// The result of `stage`, and the least of its times in milliseconds.
fn time<T>(stage: impl Fn() -> Result<T, DecodeError>) -> Result<(T, f64), DecodeError> {
    let (mut least, mut spent) = (f64::MAX, 0.0);
    for run in 1.. {
        let start = Instant::now();
        black_box(stage()?);
        let elapsed = start.elapsed().as_secs_f64() * 1e3;
        (least, spent) = (least.min(elapsed), spent + elapsed);
        if run >= 2 && spent > 20.0 {
            break;
        }
    }
    Ok((stage()?, least))
}

fn print_header(columns: &[&str]) {
    println!("\n| {} |\n{}|", columns.join(" | "), "|---".repeat(columns.len()));
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("The paper's figures, in milliseconds on a 2.2 GHz Athlon 64 X2:");
    print_header(&[
        "Code",
        "Bases",
        "Product",
        "Module reduction",
        "Total",
        "Iterative",
        "Speed-up",
    ]);
    let mut problems = Vec::new();
    for code in &CODES {
        let [bases, product, reduction, baseline] = code.published.map(|seconds| seconds * 1e3);
        let total = bases + product + reduction;
        println!(
            "| ({},{}) | {bases:.0} | {product:.0} | {reduction:.0} | {total:.0} | {baseline:.0} | {:.1}× |",
            code.n,
            code.k,
            baseline / total
        );
        for &multiplicity in code.multiplicities {
            problems.push(Problem::new(code, multiplicity)?);
        }
    }

    let label = ["Code", "Multiplicity", "List size", "Radius"];
    println!(
        "\nOurs, in milliseconds. Module reduction is the correction and the change of order."
    );
    let stages = [
        "Bases",
        "Product",
        "Correction",
        "Change of order",
        "Total",
        "Iterative, whole basis",
        "Speed-up",
        "Iterative, one polynomial",
    ];
    print_header(&[&label[..], &stages].concat());
    problems.iter().try_for_each(Problem::print_stages)?;

    println!("\nThe whole method under its options, in milliseconds:");
    let options = [
        "2 subsets",
        "4 subsets",
        "16 subsets",
        "2 subsets on threads",
        "Re-encoded",
        "Iterative, re-encoded",
    ];
    print_header(&[&label[..], &options].concat());
    Ok(problems.iter().try_for_each(Problem::print_options)?)
}
