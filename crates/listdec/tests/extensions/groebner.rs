//! Buchberger's algorithm under the lexicographic order: an oracle for equality of ideals that
//! shares nothing with the code under test.

use std::collections::BTreeMap;

use listdec::gf_core::Field;

/// The powers of y and of x, in that order, so that tuples compare lexicographically.
pub(crate) type Monomial = (usize, usize);

/// The nonzero terms of a polynomial.
pub(crate) type Terms<E> = BTreeMap<Monomial, E>;

fn leading<E: Copy>(p: &Terms<E>) -> Option<(Monomial, E)> {
    p.last_key_value().map(|(&monomial, &c)| (monomial, c))
}

/// sum += factor · shift · p.
fn add_multiple<F: Field>(
    field: &F,
    sum: &mut Terms<F::Elem>,
    factor: F::Elem,
    shift: Monomial,
    p: &Terms<F::Elem>,
) {
    for (&(j, i), &c) in p {
        let monomial = (j + shift.0, i + shift.1);
        let old = sum.remove(&monomial).unwrap_or(field.zero());
        let new = field.add(old, field.mul(factor, c));
        if !field.is_zero(new) {
            sum.insert(monomial, new);
        }
    }
}

/// sum += a · b.
pub(crate) fn add_product<F: Field>(
    field: &F,
    sum: &mut Terms<F::Elem>,
    a: &Terms<F::Elem>,
    b: &Terms<F::Elem>,
) {
    for (&monomial, &c) in a {
        add_multiple(field, sum, c, monomial, b);
    }
}

/// An ideal of F[x, y], held as a Gröbner basis.
pub(crate) struct Ideal<F: Field> {
    field: F,
    basis: Vec<Terms<F::Elem>>,
}

impl<F: Field> Ideal<F> {
    pub(crate) fn new(field: &F, generators: &[Terms<F::Elem>]) -> Self {
        let mut ideal = Self { field: field.clone(), basis: Vec::new() };
        let mut pending = generators.to_vec();
        while !pending.is_empty() {
            // Taking the least first keeps the degrees down.
            pending.sort_by_key(|p| std::cmp::Reverse(leading(p).map(|term| term.0)));
            let new = ideal.reduce(pending.pop().unwrap());
            if !new.is_empty() {
                pending.extend(ideal.basis.iter().map(|old| ideal.s_polynomial(old, &new)));
                ideal.basis.push(new);
            }
        }
        ideal
    }

    pub(crate) fn contains(&self, p: &Terms<F::Elem>) -> bool {
        self.reduce(p.clone()).is_empty()
    }

    pub(crate) fn is_whole_ring(&self) -> bool {
        self.contains(&Terms::from([((0, 0), self.field.one())]))
    }

    fn reduce(&self, mut p: Terms<F::Elem>) -> Terms<F::Elem> {
        let mut remainder = Terms::new();
        while let Some(((j, i), c)) = leading(&p) {
            let divisor = self.basis.iter().rev().find_map(|g| {
                let ((gj, gi), gc) = leading(g)?;
                Some((g, (j.checked_sub(gj)?, i.checked_sub(gi)?), gc))
            });
            match divisor {
                Some((g, shift, gc)) => {
                    let factor = self.field.neg(self.field.div(c, gc).unwrap());
                    add_multiple(&self.field, &mut p, factor, shift, g);
                }
                None => remainder.extend(p.pop_last()),
            }
        }
        remainder
    }

    fn s_polynomial(&self, a: &Terms<F::Elem>, b: &Terms<F::Elem>) -> Terms<F::Elem> {
        let (((aj, ai), ac), ((bj, bi), bc)) = (leading(a).unwrap(), leading(b).unwrap());
        let (j, i) = (aj.max(bj), ai.max(bi));
        let mut s = Terms::new();
        add_multiple(&self.field, &mut s, bc, (j - aj, i - ai), a);
        add_multiple(&self.field, &mut s, self.field.neg(ac), (j - bj, i - bi), b);
        s
    }
}
