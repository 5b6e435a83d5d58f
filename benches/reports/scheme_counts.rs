//! Prints the tables of docs/schemes.md, which set counted operations beside Pan's bounds, and
//! draws where each scheme overtakes the quadratic one.

#[path = "../../crates/erasure/tests/scheme/bounds.rs"]
mod bounds;

use std::error::Error;
use std::path::Path;

use displacement::{CauchyInverse, CauchyProduct, Evaluation, VandermondeInverse};
use erasure::scheme::{CauchyCode, NodeChoice, Scheme, VandermondeCode, VandermondeScheme};
use plotters::coord::Shift;
use plotters::prelude::*;

use bounds::{Row, count, counting_ring};

const LARGEST: usize = 1024;
const STAGES: [&str; 2] = ["Encoding", "Decoding"];
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(86, 180, 233),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
    RGBColor(204, 121, 167),
    RGBColor(120, 80, 40),
    RGBColor(130, 130, 130),
];

#[derive(Clone, Copy)]
enum Contender {
    Cauchy(NodeChoice, Scheme),
    Vandermonde(VandermondeScheme),
}

impl Contender {
    /// The operations to encode k + k, and to decode with every other symbol lost.
    fn costs(self, size: usize) -> [f64; 2] {
        let ring = counting_ring();
        let (field, message) = (ring.field(), vec![7; size]);
        let lost = Vec::from_iter((0..2 * size).step_by(2));
        let counts = match self {
            Self::Cauchy(nodes, scheme) => {
                let code = CauchyCode::with_nodes(&ring, nodes, size, size).unwrap();
                let code = code.with_scheme(scheme).unwrap();
                let word = code.encode(&message).unwrap();
                assert_eq!(code.decode(&word, &lost).unwrap(), message);
                [count(field, || code.encode(&message)), count(field, || code.decode(&word, &lost))]
            }
            Self::Vandermonde(scheme) => {
                let code =
                    VandermondeCode::with_nodes(&ring, NodeChoice::RootsOfUnity, 2 * size, size);
                let code = code.unwrap().with_scheme(scheme).unwrap();
                let word = code.encode(&message).unwrap();
                assert_eq!(code.decode(&word, &lost).unwrap(), message);
                [count(field, || code.encode(&message)), count(field, || code.decode(&word, &lost))]
            }
        };
        counts.map(|count| count as f64)
    }
}

fn contenders() -> [(&'static str, Contender); 8] {
    use NodeChoice::{Blocks, Geometric, Hankel, RootsOfUnity};
    let hankel = Scheme::Custom {
        product: CauchyProduct::Hankel,
        inverse: CauchyInverse::Vandermonde(VandermondeInverse::Circulant),
        evaluation: Evaluation::Tree,
    };
    [
        ("scheme I", Contender::Cauchy(RootsOfUnity, Scheme::I)),
        ("scheme II", Contender::Cauchy(RootsOfUnity, Scheme::II)),
        ("scheme III", Contender::Cauchy(RootsOfUnity, Scheme::III)),
        ("Vandermonde by (12)", Contender::Vandermonde(VandermondeScheme::Hankel)),
        ("Vandermonde by (13)", Contender::Vandermonde(VandermondeScheme::Circulant)),
        ("scheme I, blocks of 16", Contender::Cauchy(Blocks { size: 16 }, Scheme::I)),
        ("scheme III, geometric nodes", Contender::Cauchy(Geometric, Scheme::III)),
        ("Hankel nodes, solver (22)", Contender::Cauchy(Hankel, hankel)),
    ]
}

/// A scheme's operations divided by the classical scheme's, at each size and for each stage.
struct Curve {
    name: &'static str,
    ratios: Vec<(usize, [f64; 2])>,
}

impl Curve {
    /// The least size from which the scheme stays ahead.
    fn overtakes(&self, stage: usize) -> String {
        let ahead = self.ratios.iter().rev().take_while(|(_, ratios)| ratios[stage] < 1.0);
        ahead.last().map_or(format!("above {LARGEST}"), |(size, _)| size.to_string())
    }
}

fn curves() -> Vec<Curve> {
    let sizes = (2..=LARGEST.ilog2()).map(|bits| 1 << bits);
    let classical = Contender::Cauchy(NodeChoice::RootsOfUnity, Scheme::Classical);
    let baseline = Vec::from_iter(sizes.map(|size| (size, classical.costs(size))));
    let curve = |(name, contender): (&'static str, Contender)| {
        let ratios = baseline.iter().map(|&(size, baseline)| {
            let costs = contender.costs(size);
            (size, [costs[0] / baseline[0], costs[1] / baseline[1]])
        });
        Curve { name, ratios: ratios.collect() }
    };
    contenders().into_iter().map(curve).collect()
}

fn print_bounds(p: usize, k: usize) {
    println!("\np = {p}, k = {k}\n");
    println!(
        "| Source | Work | Formula | Measured | Bound | Strict bound |\n|---|---|---|--:|--:|--:|"
    );
    for Row { source, work, formula, measured, bound, strict_bound } in bounds::table(p, k) {
        let judge =
            |bound: u64| if measured <= bound { bound.to_string() } else { format!("**{bound}**") };
        let (bound, strict) = (judge(bound), strict_bound.map(judge).unwrap_or_default());
        println!("| {source} | {work} | {formula} | {measured} | {bound} | {strict} |");
    }
}

fn draw(
    area: &DrawingArea<SVGBackend, Shift>,
    curves: &[Curve],
    stage: usize,
) -> Result<(), Box<dyn Error>> {
    let (left, right) = (4.0, LARGEST as f64);
    let mut chart = ChartBuilder::on(area)
        .caption(STAGES[stage], ("sans-serif", 20))
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(58)
        .build_cartesian_2d((left..right).log_scale().base(2.0), (0.005..30.0).log_scale())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(("sans-serif", 14))
        .x_desc("data symbols (and as many parity symbols)")
        .y_desc("operations ÷ those of the classical scheme")
        .x_label_formatter(&|size| format!("{size:.0}"))
        .y_label_formatter(&|ratio: &f64| format!("{}", (ratio * 100.0).round() / 100.0))
        .draw()?;
    chart.draw_series(LineSeries::new([(left, 1.0), (right, 1.0)], BLACK.stroke_width(2)))?;
    for (curve, colour) in curves.iter().zip(COLOURS) {
        // Of schemes that share their encoder, only the first is drawn.
        let same = |other: &&Curve| {
            other.ratios.iter().zip(&curve.ratios).all(|(a, b)| a.1[stage] == b.1[stage])
        };
        if curves.iter().find(same).is_some_and(|first| first.name != curve.name) {
            continue;
        }
        let points = curve.ratios.iter().map(|&(size, ratios)| (size as f64, ratios[stage]));
        chart
            .draw_series(LineSeries::new(points, colour.stroke_width(2)))?
            .label(curve.name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(3)));
    }
    if stage == 1 {
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerLeft)
            .label_font(("sans-serif", 14))
            .background_style(WHITE)
            .draw()?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    print_bounds(1024, 512);
    print_bounds(1000, 300);

    let curves = curves();
    println!(
        "\n| Scheme | Encodes in fewer from | Decodes in fewer from | Encoding at {LARGEST} | Decoding at {LARGEST} |"
    );
    println!("|---|--:|--:|--:|--:|");
    for curve in &curves {
        let (name, [encoding, decoding]) = (curve.name, curve.ratios[curve.ratios.len() - 1].1);
        println!(
            "| {name} | {} | {} | {encoding:.3} | {decoding:.3} |",
            curve.overtakes(0),
            curve.overtakes(1)
        );
    }

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/charts");
    std::fs::create_dir_all(&folder)?;
    let path = folder.join("scheme-counts.svg");
    let picture = SVGBackend::new(&path, (1000, 480)).into_drawing_area();
    picture.fill(&WHITE)?;
    for (stage, area) in picture.split_evenly((1, 2)).iter().enumerate() {
        draw(area, &curves, stage)?;
    }
    Ok(picture.present()?)
}
