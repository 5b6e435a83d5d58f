//! Quotients of node polynomials, evaluated through logarithms.

use alloc::vec::Vec;

use super::cantor::{Log, Logs};
use super::cost;

/// ρ(x) = ∏(x + zero) / ∏(x + pole), leaving out a factor that vanishes.
///
/// At one of its zeros or poles, then, the node polynomial's derivative stands in for its value,
/// just as Pan's formula (8) has it.
#[derive(Clone, Default)]
pub(super) struct Ratio {
    pub(super) zeros: Vec<u16>,
    pub(super) poles: Vec<u16>,
    /// The multiplicity of each position, and then the logarithm of ρ there.
    table: Vec<i32>,
    spectrum: Vec<i32>,
}

impl Ratio {
    /// Replaces each position by the logarithm of ρ at its point.
    pub(super) fn evaluate(&mut self, logs: &Logs, positions: &mut [u16]) {
        let factors = self.zeros.len() + self.poles.len();
        let all = positions.iter().chain(&self.zeros).chain(&self.poles);
        let span =
            (usize::from(all.fold(0, |bits, position| bits | position)) + 1).next_power_of_two();
        if cost::ratio_by_convolution(factors, positions.len(), span) {
            self.convolve(logs, span);
            positions.iter_mut().for_each(|x| *x = self.table[usize::from(*x)] as Log);
        } else {
            let product = |roots: &[u16], x: u16| {
                logs.reduce(roots.iter().map(|root| u32::from(logs.of_point(x ^ root))).sum())
            };
            positions
                .iter_mut()
                .for_each(|x| *x = logs.div(product(&self.zeros, *x), product(&self.poles, *x)));
        }
    }

    /// Tabulates log ρ on the first `span` positions. As φ(p) + φ(q) = φ(p ⊕ q), it is an XOR
    /// convolution of the multiplicities with the logarithms of the points.
    fn convolve(&mut self, logs: &Logs, span: usize) {
        let order = logs.order() as i32;
        // Centred on zero, 2¹⁶ logarithms sum within an i32. A multiple of the order undoes that.
        let centre = |log: Log| i32::from(log) - if i32::from(log) > order / 2 { order } else { 0 };
        let reduce = |sum: i32| logs.reduce(sum.wrapping_add(order * (order / 2 + 1)) as u32);

        self.table.clear();
        self.table.resize(span, 0);
        self.zeros.iter().for_each(|&zero| self.table[usize::from(zero)] += 1);
        self.poles.iter().for_each(|&pole| self.table[usize::from(pole)] -= 1);
        self.spectrum.clear();
        self.spectrum.extend(logs.of_points()[..span].iter().map(|&log| centre(log)));
        walsh_hadamard(&mut self.table);
        walsh_hadamard(&mut self.spectrum);
        for (a, &b) in self.table.iter_mut().zip(&self.spectrum) {
            *a = centre(logs.reduce(u32::from(reduce(*a)) * u32::from(reduce(b))));
        }
        walsh_hadamard(&mut self.table);
        let inverse_span = (logs.order() + 1) / span as u32;
        for log in &mut self.table {
            *log = logs.reduce(u32::from(reduce(*log)) * inverse_span).into();
        }
    }
}

fn walsh_hadamard(values: &mut [i32]) {
    let mut gap = 1;
    if values.len() >= 4 {
        for four in values.as_chunks_mut().0 {
            let [a, b, c, d] = *four;
            *four = [a + b + (c + d), a - b + (c - d), a + b - (c + d), a - b - (c - d)];
        }
        gap = 4;
    }
    while gap < values.len() {
        for block in values.chunks_exact_mut(2 * gap) {
            let (low, high) = block.split_at_mut(gap);
            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        }
        gap *= 2;
    }
}
