//! The 2-edge exchange of the paper's Figure 2: two resources swap their tails.

use super::{Joint, Recipe, gains, try_recipes};
use crate::search::state::Run;
use crate::search::{Domain, Sequence};

#[inline]
pub fn exchange<D: Domain>(run: &mut Run<D>, joint: &Joint) -> bool {
    let (cut, other_cut) = ((joint.first.0, joint.first.1 + 1), joint.second);
    let recipes = [
        Recipe { head: cut, middle: &[], tail: other_cut },
        Recipe { head: other_cut, middle: &[], tail: cut },
    ];
    let closing_link = run.domain.sequence().link(joint.before_second, joint.after_first);
    gains(run, joint.change + closing_link) && try_recipes(run, recipes)
}
