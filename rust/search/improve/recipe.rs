//! A local move, as the new contents of the resources that it changes.

use super::hubs;
use crate::search::state::{Run, work};
use crate::search::{Domain, Guide, Sequence, Splice, Visit, Visits};

/// A resource and a position in it.
pub type Spot = (usize, usize);

/// The new content of the resource `head.0`: its visits before `head`, then those of `middle`,
/// then those from `tail` on.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub head: Spot,
    pub middle: &'a [Visit],
    pub tail: Spot,
}

impl<'r> Recipe<'r> {
    /// Returns the recipes by which two resources swap all that follows these gaps.
    pub fn tails(one: Spot, other: Spot) -> [Self; 2] {
        [Self { head: one, middle: &[], tail: other }, Self { head: other, middle: &[], tail: one }]
    }

    #[inline]
    pub fn splice<D: Domain>(self, run: &'r Run<D>) -> Splice<'r, D::Resource> {
        let Self { head: (head, head_len), middle, tail: (tail, tail_start) } = self;
        let resources = run.solution.resources();
        Splice { head: &resources[head], head_len, middle, tail: &resources[tail], tail_start }
    }
}

/// Returns what `apply` says of the recipes' contents, if they pass the domain's quick test with
/// penalties below `most_penalty` between them.
#[inline]
pub fn with_contents<'a, D: Domain, const N: usize>(
    run: &mut Run<'a, D>,
    recipes: [Recipe; N],
    most_penalty: f64,
    apply: impl FnOnce(&mut Run<'a, D>, &[(usize, &[Visit])]) -> bool,
) -> bool {
    run.charge_links(2 * work::LINKS);
    let pay = |left: f64, recipe: &Recipe| {
        Some(left - run.domain.sequence().least_penalty(&recipe.splice(run), left)?)
    };
    if recipes.iter().try_fold(most_penalty, pay).is_none() {
        return false;
    }
    run.with_list(|run, visits| {
        let spans = recipes.map(|recipe| {
            let start = visits.len();
            visits.extend(recipe.splice(run).visits());
            if run.domain.has_pairs() && run.domain.guide().has_hubs() {
                hubs::regroup(run.domain, visits, start);
            }
            (recipe.head.0, start..visits.len())
        });
        apply(run, &spans.map(|(id, span)| (id, &visits[span])))
    })
}
