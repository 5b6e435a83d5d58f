//! Hands a problem to the field and the decoder that it calls for.

use gf_core::{
    BinaryField8, BinaryField16, Field, FieldError, PrimeField32, PrimeField64, PrimePowerField,
};
use listdec::curve::{CurveCode, CurveDecoder, CurvePoint, Hermitian};
use listdec::{Candidate, CodeError, CyclicParameters, DecodeError, Decoder, Method, ReedSolomon};
use serde::Serialize;

use super::{Code, FieldName, Problem, Refusal};

/// The output for one problem.
#[derive(Debug, Serialize)]
pub(super) struct Answer {
    pub(super) list: Vec<Entry>,
    radius: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct Entry {
    message: Vec<u64>,
    codeword: Vec<u64>,
    errors: usize,
    error_positions: Vec<usize>,
}

/// What the command line says about all problems.
#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub(super) method: Method,
    pub(super) budget: u64,
}

/// A decoder that is built, with the type of its field erased.
type Prepared = Box<dyn Fn(&Problem) -> Result<Answer, DecodeError>>;

/// Solves problems, and keeps the last decoder, since a stream tends to repeat its code.
pub(super) struct Solver {
    settings: Settings,
    last: Option<(Problem, Prepared)>,
}

impl Solver {
    pub(super) fn new(settings: Settings) -> Self {
        Self { settings, last: None }
    }

    pub(super) fn solve(&mut self, problem: Problem) -> Result<Answer, Refusal> {
        let decode = match self.last.take() {
            Some((last, decode)) if needs_same_decoder(&last, &problem) => decode,
            _ => prepare(&problem, self.settings)?,
        };
        let answer = decode(&problem).map_err(|error| refuse_decoding(&problem, &error));
        self.last = Some((problem, decode));
        answer
    }
}

fn needs_same_decoder(a: &Problem, b: &Problem) -> bool {
    (a.field, &a.code, a.radius, a.received.len()) == (b.field, &b.code, b.radius, b.received.len())
        && erased_positions(a).len() == erased_positions(b).len()
}

fn prepare(problem: &Problem, settings: Settings) -> Result<Prepared, Refusal> {
    let FieldName { characteristic: p, degree, modulus } = problem.field;
    if let Some(modulus) = modulus
        && modulus.checked_ilog(p.into()) != Some(degree)
    {
        let cause =
            format!("the modulus must have degree {degree}; write it with its leading term");
        return Err(problem.refuse("field", cause));
    }
    // The casts lose nothing: the degree bounds the modulus, and the pattern bounds p.
    match (p, degree, modulus) {
        (2, ..=8, None) => prepare_in(BinaryField8::with_degree(degree), problem, settings),
        (2, ..=8, Some(modulus)) => {
            prepare_in(BinaryField8::new(modulus as u32), problem, settings)
        }
        (2, ..=16, None) => prepare_in(BinaryField16::with_degree(degree), problem, settings),
        (2, ..=16, Some(modulus)) => {
            prepare_in(BinaryField16::new(modulus as u32), problem, settings)
        }
        (..0x8000_0000, 1, None) => prepare_in(PrimeField32::new(p as u32), problem, settings),
        (_, 1, None) => prepare_in(PrimeField64::new(p), problem, settings),
        (_, _, None) => prepare_in(PrimePowerField::with_degree(p, degree), problem, settings),
        (_, _, Some(modulus)) => prepare_in(PrimePowerField::new(p, modulus), problem, settings),
    }
}

/// An element of a built-in field, which is its own number.
trait Symbol: Copy + Into<u64> + TryFrom<u64> {
    fn numbered(number: u64) -> Self {
        Self::try_from(number).ok().expect("the reader admits only elements of the field")
    }
}

impl<T: Copy + Into<u64> + TryFrom<u64>> Symbol for T {}

fn prepare_in<F: Field<Elem: Symbol>>(
    field: Result<F, FieldError>,
    problem: &Problem,
    settings: Settings,
) -> Result<Prepared, Refusal> {
    let field = field.map_err(|error| problem.refuse("field", error))?;
    let code = match problem.code {
        Code::Evaluation { k, ref points } => {
            let points = points.iter().copied().map(Symbol::numbered).collect();
            ReedSolomon::new(field, points, k).map_err(|error| problem.refuse("points", error))?
        }
        Code::Cyclic { k, first_root, root_step, dual_basis } => {
            let n = problem.received.len();
            let parameters = CyclicParameters { n, k, first_root, root_step, dual_basis };
            ReedSolomon::cyclic(field, parameters)
                .map_err(|error| problem.refuse("cyclic", error))?
        }
        Code::Hermitian { pole_order, ref points } => {
            let code = hermitian_code(field, pole_order, points.as_deref());
            let code = code.map_err(|error| problem.refuse("hermitian", error))?;
            return prepare_curve(&code, problem, settings);
        }
    };
    let mut builder = Decoder::builder(&code)
        .method(settings.method)
        .budget(settings.budget)
        .erasures(erased_positions(problem).len());
    if let Some(radius) = problem.radius {
        builder = builder.radius(radius);
    }
    let decoder = builder.build().map_err(|error| refuse_decoding(problem, &error))?;
    Ok(prepared(decoder.radius(), move |word, erased| decoder.decode_with_erasures(word, erased)))
}

fn hermitian_code<F: Field<Elem: Symbol>>(
    field: F,
    pole_order: usize,
    points: Option<&[[u64; 2]]>,
) -> Result<CurveCode<F>, CodeError> {
    let curve = Hermitian::new(field)?;
    let point = |&[x, y]: &[u64; 2]| CurvePoint { x: Symbol::numbered(x), y: Symbol::numbered(y) };
    match points {
        Some(points) => {
            CurveCode::with_points(&curve, pole_order, points.iter().map(point).collect())
        }
        None => CurveCode::new(&curve, pole_order),
    }
}

fn prepare_curve<F: Field<Elem: Symbol>>(
    code: &CurveCode<F>,
    problem: &Problem,
    Settings { method, budget }: Settings,
) -> Result<Prepared, Refusal> {
    if !matches!(method, Method::Auto | Method::Sudan) {
        return Err(problem.refuse(
            "hermitian",
            format!("method {method} does not decode these codes; use auto or sudan"),
        ));
    }
    let mut builder =
        CurveDecoder::builder(code).budget(budget).erasures(erased_positions(problem).len());
    if let Some(radius) = problem.radius {
        builder = builder.radius(radius);
    }
    let decoder = builder.build().map_err(|error| refuse_decoding(problem, &error))?;
    Ok(prepared(decoder.radius(), move |word, erased| decoder.decode_with_erasures(word, erased)))
}

fn prepared<E: Symbol>(
    radius: usize,
    decode: impl Fn(&[E], &[usize]) -> Result<Vec<Candidate<E>>, DecodeError> + 'static,
) -> Prepared {
    Box::new(move |problem| {
        let word: Vec<_> =
            problem.received.iter().map(|symbol| E::numbered(symbol.unwrap_or(0))).collect();
        Ok(answer(decode(&word, &erased_positions(problem))?, radius))
    })
}

fn erased_positions(problem: &Problem) -> Vec<usize> {
    (0..problem.received.len()).filter(|&position| problem.received[position].is_none()).collect()
}

fn answer<E: Symbol>(list: Vec<Candidate<E>>, radius: usize) -> Answer {
    let numbers = |symbols: Vec<E>| symbols.into_iter().map(Into::into).collect();
    let entry = |Candidate { message, codeword, error_positions, .. }| Entry {
        message: numbers(message),
        codeword: numbers(codeword),
        errors: error_positions.len(),
        error_positions,
    };
    Answer { list: list.into_iter().map(entry).collect(), radius }
}

fn refuse_decoding(problem: &Problem, error: &DecodeError) -> Refusal {
    match error {
        DecodeError::OverBudget { .. } => {
            problem.refuse("errors", format!("{error} (--budget raises it)"))
        }
        DecodeError::TooManyErasures { .. } | DecodeError::WordLength { .. } => {
            problem.refuse("received", error)
        }
        _ => problem.refuse("errors", error),
    }
}
