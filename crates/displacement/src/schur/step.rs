//! One step of Gaussian elimination, on the generator alone.

use alloc::vec::Vec;

use gf_core::Field;

use super::strip::{Line, Strip, append_differences, invert_differences};

/// How many differences of nodes a replay inverts at once. More would leave the first-level cache,
/// and fewer would not hide the one true inversion.
const INVERSION_BATCH: usize = 4096;

/// What a step does to one side.
#[derive(Clone, Debug)]
pub(crate) struct Update<E> {
    /// The pivot's line on the other side.
    pub(crate) across: Line<E>,
    /// The pivot, with the sign that this side sees.
    pub(crate) pivot: E,
    /// The vector of the pivot's line on this side, divided by −`pivot`.
    pub(crate) multiples: Vec<E>,
}

/// A step that has been taken on two strips, and can be replayed on the others.
#[derive(Clone, Debug)]
pub(crate) struct Step<E> {
    pub(crate) lead: Update<E>,
    pub(crate) search: Update<E>,
    /// Where in the searched strip the pivot was, before it was swapped to the front.
    pub(crate) position: usize,
}

/// The pivot's row and column, pivot first, as the last step recovered them.
#[derive(Debug)]
pub(crate) struct Recovered<E> {
    pub(crate) lead: Vec<E>,
    pub(crate) search: Vec<E>,
    reciprocals: Vec<E>,
}

impl<E> Recovered<E> {
    pub(crate) fn new() -> Self {
        Self { lead: Vec::new(), search: Vec::new(), reciprocals: Vec::new() }
    }
}

/// Lemma 2.1: replaces two strips by those of the Schur complement.
///
/// The pivot is the first nonzero entry that the first line of `lead` has in `search`, whose
/// operator must be diagonal so that its lines can be interchanged. If there is none, nothing changes.
pub(crate) fn step<F: Field>(
    field: &F,
    lead: &mut Strip<F::Elem>,
    search: &mut Strip<F::Elem>,
    recovered: &mut Recovered<F::Elem>,
) -> Option<Step<F::Elem>> {
    if lead.is_empty() || search.is_empty() {
        return None;
    }
    let lead_line = lead.first();
    let Recovered { lead: lead_entries, search: search_entries, reciprocals } = recovered;
    search.products(field, search_entries, &lead_line.vector);
    let position = search_entries.iter().position(|&product| !field.is_zero(product))?;
    search.swap_with_first(position);
    search_entries.swap(0, position);
    let search_line = search.first();
    lead.products(field, lead_entries, &search_line.vector);

    // One true inversion serves both sides and the pivot.
    reciprocals.clear();
    reciprocals.push(search_entries[0]);
    search.append_diagonal(field, reciprocals, lead_line.node);
    lead.append_diagonal(field, reciprocals, search_line.node);
    invert_differences(field, reciprocals);
    let inverse = field.mul(reciprocals[0], field.sub(search_line.node, lead_line.node));
    let (search_reciprocals, lead_reciprocals) = reciprocals[1..].split_at(search.len());
    search.divide(field, search_entries, search_reciprocals);
    lead.divide(field, lead_entries, lead_reciprocals);

    let eliminate = |strip: &mut Strip<_>, entries: &[_], own: &Line<_>, scale| {
        let mut multiples = own.vector.clone();
        field.scale(&mut multiples, scale);
        strip.remove_first();
        strip.update(field, 0, &multiples, &entries[1..]);
        multiples
    };
    // The two sides see the pivot with opposite signs.
    let lead_multiples = eliminate(lead, lead_entries, &lead_line, inverse);
    let search_multiples = eliminate(search, search_entries, &search_line, field.neg(inverse));
    Some(Step {
        lead: Update { across: search_line, pivot: lead_entries[0], multiples: lead_multiples },
        search: Update { across: lead_line, pivot: search_entries[0], multiples: search_multiples },
        position,
    })
}

/// Whether a replay appends lines to its strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Growth {
    Fixed,
    /// After each update, the row of the identity in (27) and (28) that meets the pivot's column.
    IdentityRows,
}

/// Applies the updates of earlier steps to a strip that held none of their pivots.
pub(crate) fn replay<F: Field>(
    field: &F,
    strip: &mut Strip<F::Elem>,
    updates: &[Update<F::Elem>],
    growth: Growth,
) {
    let (mut entries, mut reciprocals) = (Vec::new(), Vec::new());
    let mut nodes = strip.nodes().to_vec();
    // A shift or a Jordan block across gives a run of steps with the same node.
    let mut runs = updates.chunk_by(|a, b| a.across.node == b.across.node);
    loop {
        reciprocals.clear();
        let mut batch = Vec::new();
        while reciprocals.len() < INVERSION_BATCH
            && let Some(run) = runs.next()
        {
            batch.push((run, reciprocals.len()..reciprocals.len() + nodes.len()));
            append_differences(field, &mut reciprocals, &nodes, run[0].across.node);
            if growth == Growth::IdentityRows {
                nodes.push(run[0].across.node);
            }
        }
        if batch.is_empty() {
            return;
        }
        invert_differences(field, &mut reciprocals);
        for (run, range) in batch {
            for Update { across, multiples, .. } in run {
                strip.products(field, &mut entries, &across.vector);
                strip.divide(field, &mut entries, &reciprocals[range.clone()]);
                strip.update(field, 0, multiples, &entries);
                if growth == Growth::IdentityRows {
                    strip.push(across.label, across.node, multiples);
                }
            }
        }
    }
}
