//! Interleaved timing, and Markdown output.

use std::time::{Duration, Instant};

/// A sample repeats its work until it lasts about this long, so that the clock does not matter.
const SAMPLE: Duration = Duration::from_millis(2);
/// A call that lasts longer than this gains little from what is in the caches when it starts.
const LONG_CALL: Duration = Duration::from_millis(20);
const MIN_ROUNDS: usize = 5;

/// One side of a comparison. Its output must be checked outside the timed closure.
pub struct Contender<'a> {
    name: String,
    work: Box<dyn FnMut() + 'a>,
}

impl<'a> Contender<'a> {
    pub fn new(name: impl Into<String>, work: impl FnMut() + 'a) -> Self {
        Self { name: name.into(), work: Box::new(work) }
    }

    fn seconds_per_call(&mut self, calls: u32) -> f64 {
        let start = Instant::now();
        (0..calls).for_each(|_| (self.work)());
        start.elapsed().as_secs_f64() / f64::from(calls)
    }
}

/// A contender's median time for one call.
pub struct Timing {
    pub name: String,
    pub seconds: f64,
}

/// The time that one comparison may take: `PEERS_SECONDS`, or 0.3 s.
fn budget() -> Duration {
    let seconds = std::env::var("PEERS_SECONDS").ok().and_then(|text| text.parse().ok());
    Duration::from_secs_f64(seconds.unwrap_or(0.3))
}

/// A contender's share of a race.
struct Run<'a> {
    contender: Contender<'a>,
    /// The calls in one sample.
    calls: u32,
    /// The calls before each sample. They refill the caches that the contender before has emptied.
    warm_up_calls: u32,
    samples: Vec<f64>,
}

/// Times the contenders in turn, round after round, so that noise meets all of them alike. Each round
/// has a new order, since a large cache takes more than the warm-up to forget the contender before.
pub fn race<'a>(contenders: impl IntoIterator<Item = Contender<'a>>) -> Vec<Timing> {
    let mut runs: Vec<_> = (contenders.into_iter())
        .map(|mut contender| {
            contender.seconds_per_call(1); // builds the lazy tables
            let seconds = contender.seconds_per_call(1);
            let calls = (SAMPLE.as_secs_f64() / seconds).clamp(1.0, 1e6) as u32;
            let warm_up_calls = if seconds < LONG_CALL.as_secs_f64() { calls.max(2) } else { 0 };
            Run { contender, calls, warm_up_calls, samples: Vec::new() }
        })
        .collect();
    let (mut order, mut rng) = (Vec::from_iter(0..runs.len()), fastrand::Rng::with_seed(1));
    let deadline = Instant::now() + budget();
    for _ in (0..).take_while(|&round| round < MIN_ROUNDS || Instant::now() < deadline) {
        rng.shuffle(&mut order);
        for &turn in &order {
            let Run { contender, calls, warm_up_calls, samples } = &mut runs[turn];
            (0..*warm_up_calls).for_each(|_| (contender.work)());
            samples.push(contender.seconds_per_call(*calls));
        }
    }
    runs.into_iter()
        .map(|run| Timing { name: run.contender.name, seconds: median(run.samples) })
        .collect()
}

pub fn fastest(timings: &[Timing]) -> &Timing {
    timings.iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("there is a contender")
}

/// Whether the peers that choose their instructions at compile time have vector code.
pub const IS_NATIVE: bool = cfg!(any(target_feature = "avx2", target_feature = "neon"));

pub fn build_name() -> &'static str {
    if IS_NATIVE { "target-cpu=native" } else { "no RUSTFLAGS" }
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// Three significant digits.
pub fn number(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}

/// A time in a fitting unit.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", number(seconds * 1e6)),
        ..1.0 => format!("{} ms", number(seconds * 1e3)),
        _ => format!("{} s", number(seconds)),
    }
}

/// What a figure should be.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Target {
    /// The cell that states the target, and says so if `value` misses it.
    pub fn judge(self, value: f64) -> String {
        let (sign, bound, is_met) = match self {
            Self::AtLeast(bound) => ('≥', bound, value >= bound),
            Self::AtMost(bound) => ('≤', bound, value <= bound),
        };
        format!("{sign} {bound}{}", if is_met { "" } else { " **missed**" })
    }
}

/// Starts a Markdown table under its own heading.
pub fn table(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    row(columns);
    println!("|{}", "---|".repeat(columns.len()));
}

pub fn row(cells: &[impl AsRef<str>]) {
    println!("| {} |", cells.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" | "));
}

/// Whether to run the row called `name`: `PEERS_ROWS`, if set, must be part of it.
pub fn is_selected(name: &str) -> bool {
    std::env::var("PEERS_ROWS").map_or(true, |wanted| name.contains(&wanted))
}
