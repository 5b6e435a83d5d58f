//! From a loss pattern to a recipe, by Pan's closed form of the inverse of a Cauchy matrix.
//!
//! Let L be the nodes of the lost data, J those of as many parity shards, and ρ = n_L/n_J the
//! [`Ratio`] of their node polynomials. Give shard p the multiplier τₚ = σₚ·ρ(xₚ). Formula (8) of
//! Pan (2003) then says that lost data l is Σⱼ τⱼ/(τₗ·(xⱼ + xₗ)) · syndrome j, which the transforms
//! compute. Substituting the syndromes extends the sum over all k shards that are read, and the
//! result holds for lost parity too. That is the direct method's matrix, with no elimination and
//! no matrix product.

use alloc::vec::Vec;

use gf_core::byte_rows::SymbolSize;
use gf_core::{Field, Gf256};

use super::cantor::{Log, Logs, POINT};
use super::code::{Code, Node, Side};
use super::cost::Demand;
use super::ratios::Ratio;
use super::recipe::{Method, Recipe, Role, mark_lost};
use super::stacked::StackedEncoder;
use super::transform::Tap;
use super::{Algorithm, ShardError};

/// The buffers that planning needs.
#[derive(Clone, Default)]
pub(super) struct Planner {
    ratio: Ratio,
    lost_data: Vec<usize>,
    /// The position and the multiplier of each input.
    inputs: Vec<(u16, Log)>,
    entries: Vec<u8>,
}

impl Planner {
    /// Overwrites `recipe` with the one that rebuilds `wanted` when `lost` are missing.
    pub(super) fn plan(
        &mut self,
        code: &Code,
        algorithm: Algorithm,
        recipe: &mut Recipe,
        lost: &[usize],
        wanted: &[usize],
    ) -> Result<(), ShardError> {
        mark_lost(code, &mut recipe.roles, lost)?;
        for (place, &index) in wanted.iter().enumerate() {
            match recipe.roles.get_mut(index) {
                None => return Err(ShardError::IndexOutOfRange { index, count: code.total() }),
                Some(role @ Role::Lost) => *role = Role::Wanted(place as u16),
                Some(Role::Wanted(_)) => return Err(ShardError::RepeatedIndex { index }),
                Some(Role::Present) => return Err(ShardError::NotLost { index }),
            }
        }
        self.complete(code, algorithm, recipe);
        Ok(())
    }

    /// The recipe that makes all parity from the data.
    pub(super) fn encoder(code: &Code, algorithm: Algorithm) -> Recipe {
        let mut recipe = Recipe::default();
        recipe.roles.resize(code.data, Role::Present);
        recipe.roles.extend((0..code.parity).map(|place| Role::Wanted(place as u16)));
        if let Some(encoder) = StackedEncoder::new(code, algorithm) {
            Self::default().number_shards(code, &mut recipe);
            recipe.method = Method::Stacked(encoder);
        } else {
            Self::default().complete(code, algorithm, &mut recipe);
        }
        recipe.in_wanted_order = recipe.targets.is_sorted();
        recipe
    }

    /// Finishes a recipe whose roles mark the lost and the wanted shards.
    fn complete(&mut self, code: &Code, algorithm: Algorithm, recipe: &mut Recipe) {
        let demand = self.number_shards(code, recipe);
        let used_parity = &recipe.sources[code.data - demand.lost_data..];
        let by_transforms = algorithm.uses_transforms(code, demand);
        recipe.method = if by_transforms { Method::Transforms } else { Method::Matrix };
        let uses =
            if by_transforms { 2 * demand.lost_data } else { code.data + recipe.targets.len() };
        self.ratio.set(code, &self.lost_data, used_parity, uses);
        recipe.matrix.clear();
        match code.symbol_size() {
            _ if by_transforms => self.plan_transforms(code, recipe, demand),
            SymbolSize::One => self.plan_byte_matrix(code, recipe),
            SymbolSize::Two => self.plan_matrix(code, recipe),
        }
    }

    /// Lists the first k shards that are present, the wanted ones, and the lost data.
    fn number_shards(&mut self, code: &Code, recipe: &mut Recipe) -> Demand {
        let Recipe { roles, sources, targets, .. } = recipe;
        select(sources, roles, |role| role == Role::Present);
        sources.truncate(code.data);
        select(targets, roles, |role| matches!(role, Role::Wanted(_)));
        select(&mut self.lost_data, &roles[..code.data], |role| role != Role::Present);
        let wanted_data = targets.partition_point(|&shard| shard < code.data);
        Demand {
            lost_data: self.lost_data.len(),
            wanted_data,
            wanted_parity: targets.len() - wanted_data,
        }
    }

    fn plan_matrix(&mut self, code: &Code, recipe: &mut Recipe) {
        let logs = code.logs;
        let scaled_node = |&shard: &usize| {
            let node = code.node(shard);
            (node.position, self.ratio.multiplier(logs, node))
        };
        self.inputs.clear();
        self.inputs.extend(recipe.sources.iter().map(scaled_node));
        for (x, target) in recipe.targets.iter().map(scaled_node) {
            let entry =
                |&(y, source): &(u16, Log)| logs.cauchy_entry(logs.inv(target), source, x, y);
            recipe.matrix.extend(self.inputs.iter().map(entry));
        }
    }

    /// The same matrix on the kernels of GF(2⁸). The inverse of an entry is xτ·(1/τ′) + τ·(x′/τ′),
    /// where the primes mark the input, so all the inverses form a matrix of rank two.
    fn plan_byte_matrix(&mut self, code: &Code, recipe: &mut Recipe) {
        let (k, count) = (code.data, recipe.targets.len());
        let [mut input_scales, mut input_points, mut output_scales, mut output_points] =
            [[0; 256]; 4];
        self.generators(code, &recipe.sources, Logs::inv, &mut input_scales, &mut input_points);
        self.generators(
            code,
            &recipe.targets,
            |_, log| log,
            &mut output_scales,
            &mut output_points,
        );
        // Rows of whole vectors, padded with copies of their first entry, never share a store.
        let stride = k.next_multiple_of(64);
        for row in [&mut input_scales, &mut input_points] {
            let first = row[0];
            row[k..stride].fill(first);
        }
        self.entries.clear();
        self.entries.resize(stride * count, 0);
        Gf256.update_rows(
            &mut self.entries,
            stride,
            &output_points[..count],
            &input_scales[..stride],
        );
        Gf256.update_rows(
            &mut self.entries,
            stride,
            &output_scales[..count],
            &input_points[..stride],
        );
        Gf256.invert_slice(&mut self.entries).expect("the nodes are distinct");
        for row in self.entries.chunks_exact(stride) {
            recipe.matrix.extend(row[..k].iter().map(|&entry| u16::from(entry)));
        }
    }

    /// For each shard, `scale` of its multiplier, and that times its point.
    #[inline]
    fn generators(
        &self,
        code: &Code,
        shards: &[usize],
        scale: impl Fn(&Logs, Log) -> Log,
        scales: &mut [u8],
        points: &mut [u8],
    ) {
        let logs = code.logs;
        for ((&shard, scaled), point) in shards.iter().zip(scales).zip(points) {
            let node = code.node(shard);
            *scaled = logs.exp(scale(logs, self.ratio.multiplier(logs, node))) as u8;
            *point = Gf256.mul(*scaled, POINT.of(node.position) as u8);
        }
    }

    fn plan_transforms(&mut self, code: &Code, recipe: &mut Recipe, demand: Demand) {
        let Recipe { roles, sources, targets, transforms: steps, .. } = recipe;
        let (known_data, used_parity) = sources.split_at(code.data - demand.lost_data);
        let (wanted_data, wanted_parity) = targets.split_at_mut(demand.wanted_data);
        for shards in [&mut *wanted_data, wanted_parity, &mut self.lost_data] {
            shards.sort_unstable_by_key(|&shard| code.node(shard).position);
        }
        let logs = code.logs;
        let tap = |node: Node, row: usize, scale: Log| Tap {
            position: node.position,
            row: row as u32,
            scale: logs.exp(scale),
        };
        let scaled =
            |(row, &shard): (usize, &usize)| tap(code.node(shard), row, code.node(shard).scaling);
        // Inputs come first among the rows that a product reads, and then its own scratch rows.
        let scratch = code.data..;

        let solved = if wanted_parity.is_empty() { &*wanted_data } else { &self.lost_data };
        let used_parity = if solved.is_empty() { &[] } else { used_parity };
        let multiplier = |node| self.ratio.multiplier(logs, node);

        let inputs = known_data.iter().enumerate().map(scaled);
        steps.syndromes.set(code, Side::Data, inputs, used_parity.iter().enumerate().map(scaled));
        let order = || steps.syndromes.outputs().iter().map(|tap| tap.row as usize);
        steps.checks.clear();
        steps.checks.extend(order().map(|rank| (known_data.len() + rank) as u16));

        // The transforms bring in the weights, so these scales take them out again.
        let inputs = order().zip(scratch.clone()).map(|(rank, row)| {
            let node = code.node(used_parity[rank]);
            tap(node, row, logs.div(multiplier(node), code.weight(node)))
        });
        let outputs = solved.iter().enumerate().map(|(row, &shard)| {
            let node = code.node(shard);
            tap(node, row, logs.inv(logs.mul(multiplier(node), code.weight(node))))
        });
        steps.solve.set(code, Side::Parity, inputs, outputs);

        let inputs = known_data.iter().enumerate().chain(scratch.zip(solved)).map(scaled);
        steps.encode.set(code, Side::Data, inputs, wanted_parity.iter().enumerate().map(scaled));
        steps.kept.clear();
        let kept = solved.iter().enumerate().filter(|&(_, &shard)| roles[shard] != Role::Lost);
        steps.kept.extend(kept.map(|(row, _)| row as u16));
    }
}

/// Lists the shards whose role passes `test`, with no branch: a random loss would mispredict it.
fn select(shards: &mut Vec<usize>, roles: &[Role], test: impl Fn(Role) -> bool) {
    shards.resize(roles.len(), 0);
    let (slots, mut count) = (shards.as_mut_slice(), 0);
    for (shard, &role) in roles.iter().enumerate() {
        slots[count] = shard;
        count += usize::from(test(role));
    }
    shards.truncate(count);
}
