//! Sharing the columns of a stripe among threads.

use alloc::vec::Vec;

use gf_core::byte_rows::BLOCK;
use rayon::prelude::*;

use super::code::Code;
use super::cost::TASK_BYTES;
use super::engine::Engine;
use super::recipe::Recipe;

/// Gives each of `engines` one window of all the rows, adding engines up to the number of threads.
pub(super) fn run(
    code: &Code,
    recipe: &Recipe,
    engines: &mut Vec<Engine>,
    outputs: &mut [&mut [u8]],
    inputs: &[&[u8]],
) {
    let len = inputs[0].len();
    let worthwhile = len.saturating_mul(inputs.len() + outputs.len()) / TASK_BYTES;
    let tasks = worthwhile.min(len.div_ceil(BLOCK)).clamp(1, rayon::current_num_threads());
    if engines.len() < tasks {
        engines.resize_with(tasks, Engine::default);
    }
    if tasks == 1 {
        return engines[0].run(code, recipe, outputs, inputs);
    }
    let width = len.div_ceil(tasks).next_multiple_of(BLOCK);
    let mut windows: Vec<Vec<&mut [u8]>> =
        (0..len.div_ceil(width)).map(|_| Vec::with_capacity(outputs.len())).collect();
    for output in outputs {
        windows
            .iter_mut()
            .zip(output.chunks_mut(width))
            .for_each(|(window, part)| window.push(part));
    }
    windows.par_iter_mut().zip(engines).enumerate().for_each(|(task, (outputs, engine))| {
        let inputs: Vec<&[u8]> =
            inputs.iter().map(|input| &input[task * width..len.min((task + 1) * width)]).collect();
        engine.run(code, recipe, outputs, &inputs);
    });
}
