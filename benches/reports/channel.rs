//! Frame error rates of unique, list and soft decoding on a simulated channel. Prints Markdown
//! tables and draws docs/charts/frame-error-rate.svg.

#[path = "../../crates/listdec/examples/noisy_channel/link.rs"]
mod link;

use std::error::Error;

use fastrand::Rng;
use link::{Receiver, transmit};
use listdec::ReedSolomon;
use listdec::gf_core::BinaryField8;
use plotters::coord::Shift;
use plotters::prelude::*;

const CHART: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/charts/frame-error-rate.svg");
const COLORS: [RGBColor; 4] =
    [RGBColor(90, 90, 90), RGBColor(0, 114, 178), RGBColor(230, 159, 0), RGBColor(213, 94, 0)];

/// A point ends after this many lost frames, which gives a standard error of 14% or less.
const LOSSES: usize = 50;
/// Or after this many frames; then the curve ends too.
const FRAMES: usize = 8000;
/// Where most frames are lost, more samples are cheap.
const FEWEST_FRAMES: usize = 500;
/// A point with fewer losses says too little to be shown.
const FEWEST_LOSSES: usize = 10;
/// The frame error rate at which the decoders are compared.
const REFERENCE_RATE: f64 = 1e-2;

struct Experiment {
    title: &'static str,
    code: ReedSolomon<BinaryField8>,
    receivers: [Receiver; 4],
    /// Eb/N0 in decibels, rising.
    levels: Vec<f64>,
}

/// Pairs of Eb/N0 and frame error rate.
type Curve = Vec<(f64, f64)>;

fn main() -> Result<(), Box<dyn Error>> {
    let receivers = |radius| {
        let soft = |multiplicity| Receiver::Soft { multiplicity };
        [Receiver::Unique, Receiver::List { radius }, soft(4), soft(8)]
    };
    let levels = |first: f64, step: f64| (0..10).map(|i| first + step * f64::from(i)).collect();
    let experiments = [
        Experiment {
            title: "CCSDS [255, 223] over GF(256)",
            code: ReedSolomon::ccsds(),
            receivers: receivers(17),
            levels: levels(5.0, 0.125),
        },
        Experiment {
            title: "[31, 7] over GF(32)",
            code: ReedSolomon::new(BinaryField8::with_degree(5)?, (1..32).collect(), 7)?,
            receivers: receivers(16),
            levels: levels(4.0, 0.5),
        },
    ];

    let picture = SVGBackend::new(CHART, (1000, 440)).into_drawing_area();
    picture.fill(&WHITE)?;
    for (experiment, area) in experiments.iter().zip(picture.split_evenly((1, 2))) {
        let curves = experiment.receivers.iter().map(|&receiver| simulate(experiment, receiver));
        let curves = curves.collect::<Result<Vec<_>, _>>()?;
        print_table(experiment, &curves);
        draw(&area, experiment, &curves)?;
    }
    Ok(picture.present()?)
}

fn simulate(experiment: &Experiment, receiver: Receiver) -> Result<Curve, Box<dyn Error>> {
    let is_received = receiver.judge(&experiment.code)?;
    let mut curve = Curve::new();
    for &level in &experiment.levels {
        // Every receiver meets the same frames, and every level the same noise, scaled.
        let mut rng = Rng::with_seed(1);
        let (mut frames, mut lost) = (0, 0);
        while frames < FEWEST_FRAMES || (frames < FRAMES && lost < LOSSES) {
            frames += 1;
            lost += usize::from(!is_received(&transmit(&experiment.code, level, &mut rng)?)?);
        }
        if lost >= FEWEST_LOSSES {
            curve.push((level, lost as f64 / frames as f64));
        }
        if lost < LOSSES {
            break;
        }
    }
    Ok(curve)
}

/// The Eb/N0 at which the curve falls through [`REFERENCE_RATE`].
fn crossing(curve: &Curve) -> Option<f64> {
    curve.array_windows().find_map(|&[(x0, above), (x1, below)]| {
        let share = (above / REFERENCE_RATE).ln() / (above / below).ln();
        (below <= REFERENCE_RATE && REFERENCE_RATE < above).then_some(x0 + share * (x1 - x0))
    })
}

fn print_table(experiment: &Experiment, curves: &[Curve]) {
    println!("| {} | Eb/N0 at 1% of frames lost | Gain |\n|---|---|---|", experiment.title);
    let show =
        |level: Option<f64>| level.map_or("–".to_owned(), |level| format!("{level:.2} dB"));
    for (receiver, curve) in experiment.receivers.iter().zip(curves) {
        let level = crossing(curve);
        let gain = crossing(&curves[0]).zip(level).map(|(unique, level)| unique - level);
        println!("| {} | {} | {} |", receiver.name(), show(level), show(gain));
    }
    println!();
}

fn draw(
    area: &DrawingArea<SVGBackend, Shift>,
    experiment: &Experiment,
    curves: &[Curve],
) -> Result<(), Box<dyn Error>> {
    let levels = experiment.levels[0]..experiment.levels[experiment.levels.len() - 1];
    let mut chart = ChartBuilder::on(area)
        .caption(experiment.title, ("sans-serif", 20))
        .margin(16)
        .x_label_area_size(42)
        .y_label_area_size(60)
        .build_cartesian_2d(levels, (1e-3..1.0).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(("sans-serif", 15))
        .x_labels(7)
        .x_desc("Eb/N0, dB")
        .y_desc("frame error rate")
        .draw()?;
    for ((receiver, curve), color) in experiment.receivers.iter().zip(curves).zip(COLORS) {
        let style = color.filled().stroke_width(2);
        chart
            .draw_series(LineSeries::new(curve.iter().copied(), style).point_size(3))?
            .label(receiver.name())
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .label_font(("sans-serif", 15))
        .draw()?;
    Ok(())
}
