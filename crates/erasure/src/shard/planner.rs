//! From a loss pattern to a recipe, by Pan's closed form of the inverse of a Cauchy matrix.
//!
//! Let L be the nodes of the lost data, J those of as many parity shards, and ρ = n_L/n_J the
//! [`Ratio`] of their node polynomials. Give shard p the multiplier τₚ = σₚ·ρ(xₚ). Formula (8) of
//! Pan (2003) then says that lost data l is Σⱼ τⱼ/(τₗ·(xⱼ + xₗ)) · syndrome j, which the transforms
//! compute. Substituting the syndromes extends the sum over all k shards that are read, and the
//! result holds for lost parity too. That is the direct method's matrix, with no elimination and
//! no matrix product.

use alloc::vec::Vec;

use super::cantor::Log;
use super::code::{Code, Node, Side};
use super::cost::Demand;
use super::ratios::Ratio;
use super::recipe::{Recipe, Role, mark_lost};
use super::transform::Tap;
use super::{Algorithm, ShardError};

/// The buffers that planning needs.
#[derive(Clone, Default)]
pub(super) struct Planner {
    ratio: Ratio,
    lost_data: Vec<usize>,
    /// Of the shards last given to [`Planner::multipliers`].
    positions: Vec<u16>,
    multipliers: Vec<Log>,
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
        for &index in wanted {
            match recipe.roles.get_mut(index) {
                None => return Err(ShardError::IndexOutOfRange { index, count: code.total() }),
                Some(role @ Role::Lost) => *role = Role::Target(0),
                Some(Role::Target(_)) => return Err(ShardError::RepeatedIndex { index }),
                Some(_) => return Err(ShardError::NotLost { index }),
            }
        }
        self.complete(code, algorithm, recipe);
        Ok(())
    }

    /// The recipe that makes all parity from the data.
    pub(super) fn encoder(code: &Code, algorithm: Algorithm) -> Recipe {
        let mut recipe = Recipe::default();
        recipe.roles.resize(code.data, Role::Spare);
        recipe.roles.resize(code.total(), Role::Target(0));
        Self::default().complete(code, algorithm, &mut recipe);
        recipe
    }

    /// Finishes a recipe whose roles mark the lost and the wanted shards.
    fn complete(&mut self, code: &Code, algorithm: Algorithm, recipe: &mut Recipe) {
        let demand = self.number_shards(code, recipe);
        let used_parity = &recipe.sources[code.data - demand.lost_data..];
        self.ratio.zeros.clear();
        self.ratio.zeros.extend(self.lost_data.iter().map(|&shard| code.node(shard).position));
        self.ratio.poles.clear();
        self.ratio.poles.extend(used_parity.iter().map(|&shard| code.node(shard).position));
        recipe.by_transforms = algorithm.uses_transforms(code, demand);
        if recipe.by_transforms {
            self.plan_transforms(code, recipe, demand);
        } else {
            self.plan_matrix(code, recipe);
        }
    }

    /// Takes the first k shards that are present as the inputs, and orders the outputs.
    fn number_shards(
        &mut self,
        code: &Code,
        Recipe { roles, sources, targets, .. }: &mut Recipe,
    ) -> Demand {
        sources.clear();
        targets.clear();
        self.lost_data.clear();
        for (shard, role) in roles.iter_mut().enumerate() {
            if *role != Role::Spare {
                if *role != Role::Lost {
                    targets.push(shard);
                }
                if shard < code.data {
                    self.lost_data.push(shard);
                }
            } else if sources.len() < code.data {
                *role = Role::Source(sources.len() as u16);
                sources.push(shard);
            }
        }
        let wanted_data = targets.partition_point(|&shard| shard < code.data);
        let (data, parity) = targets.split_at_mut(wanted_data);
        for shards in [data, parity, &mut self.lost_data] {
            shards.sort_unstable_by_key(|&shard| code.node(shard).position);
        }
        for (slot, &shard) in targets.iter().enumerate() {
            roles[shard] = Role::Target(slot as u16);
        }
        Demand {
            lost_data: self.lost_data.len(),
            wanted_data,
            wanted_parity: targets.len() - wanted_data,
        }
    }

    /// Finds the position and the multiplier τ of each shard of both lists.
    fn multipliers(&mut self, code: &Code, first: &[usize], second: &[usize]) {
        let shards = || first.iter().chain(second);
        self.positions.clear();
        self.positions.extend(shards().map(|&shard| code.node(shard).position));
        self.multipliers.clone_from(&self.positions);
        self.ratio.evaluate(code.logs, &mut self.multipliers);
        for (multiplier, &shard) in self.multipliers.iter_mut().zip(shards()) {
            *multiplier = code.logs.mul(*multiplier, code.sigma(shard, code.node(shard)));
        }
    }

    fn plan_matrix(&mut self, code: &Code, recipe: &mut Recipe) {
        self.multipliers(code, &recipe.sources, &recipe.targets);
        let logs = code.logs;
        let nodes = || self.positions.iter().zip(&self.multipliers);
        recipe.matrix.clear();
        for (&x, &target) in nodes().skip(code.data) {
            let row = nodes()
                .take(code.data)
                .map(|(&y, &source)| logs.cauchy_entry(logs.inv(target), source, x, y));
            recipe.matrix.extend(row);
        }
    }

    fn plan_transforms(&mut self, code: &Code, recipe: &mut Recipe, demand: Demand) {
        let Recipe { roles, sources, targets, transforms: steps, .. } = recipe;
        let (known_data, used_parity) = sources.split_at(code.data - demand.lost_data);
        let (wanted_data, wanted_parity) = targets.split_at(demand.wanted_data);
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

        let lost_data = core::mem::take(&mut self.lost_data);
        let solved = if wanted_parity.is_empty() { wanted_data } else { &lost_data };
        let used_parity = if solved.is_empty() { &[] } else { used_parity };
        self.multipliers(code, used_parity, solved);
        let (of_parity, of_solved) = self.multipliers.split_at(used_parity.len());

        let inputs = known_data.iter().enumerate().map(scaled);
        steps.syndromes.set(code, Side::Data, inputs, used_parity.iter().enumerate().map(scaled));
        let order = || steps.syndromes.outputs().iter().map(|tap| tap.row as usize);
        steps.checks.clear();
        steps.checks.extend(order().map(|rank| (known_data.len() + rank) as u16));

        // The transforms bring in the weights, so these scales take them out again.
        let inputs = order().zip(scratch.clone()).map(|(rank, row)| {
            let node = code.node(used_parity[rank]);
            tap(node, row, logs.div(of_parity[rank], code.weight(node)))
        });
        let outputs =
            solved.iter().zip(of_solved).enumerate().map(|(row, (&shard, &multiplier))| {
                let node = code.node(shard);
                tap(node, row, logs.inv(logs.mul(multiplier, code.weight(node))))
            });
        steps.solve.set(code, Side::Parity, inputs, outputs);

        let inputs = known_data.iter().enumerate().chain(scratch.zip(solved)).map(scaled);
        steps.encode.set(code, Side::Data, inputs, wanted_parity.iter().enumerate().map(scaled));
        steps.kept.clear();
        let kept = solved.iter().enumerate().filter(|&(_, &shard)| roles[shard] != Role::Lost);
        steps.kept.extend(kept.map(|(row, _)| row as u16));
        self.lost_data = lost_data;
    }
}
