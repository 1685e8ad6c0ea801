//! 3-opt within one resource, in the form that keeps every direction: two adjacent runs of visits
//! swap places.

use std::ops::Range;

use super::{MOST_MOVES, Recipe, gains, try_recipes};
use crate::search::state::{Run, work};
use crate::search::{Domain, Sequence};

/// The two runs hold at most this many visits together.
const SPAN: usize = 8;

/// Tries the swaps that start at the given positions.
pub fn three_opt<D: Domain>(run: &mut Run<D>, id: usize, starts: Range<usize>) {
    let mut moves = 0;
    for start in starts.start..starts.end.min(run.solution.visits(id).len()) {
        while moves < MOST_MOVES && improve_from(run, id, start) {
            moves += 1;
        }
    }
}

fn improve_from<D: Domain>(run: &mut Run<D>, id: usize, start: usize) -> bool {
    let last_end = run.solution.visits(id).len().min(start + SPAN);
    let domain = run.domain;
    let link = |from, to| domain.sequence().link(from, to);
    let (a, b) = run.solution.around(id, start, start);
    for middle in start + 1..last_end {
        let (c, d) = run.solution.around(id, middle, middle);
        let so_far = link(a, d) - link(a, b) - link(c, d);
        run.charge_links(work::LINKS);
        if (so_far >= 0.0) | !domain.sequence().may_follow(d, b) {
            continue;
        }
        run.charge_links(work::LINKS * (last_end - middle) as u64 / 2);
        for end in middle + 1..=last_end {
            let (e, f) = run.solution.around(id, end, end);
            if gains(run, so_far + link(e, b) + link(c, f) - link(e, f)) {
                let mut swapped = [0; SPAN];
                let swapped = &mut swapped[..end - start];
                swapped.copy_from_slice(&run.solution.visits(id)[start..end]);
                swapped.rotate_left(middle - start);
                let recipe = Recipe { head: (id, start), middle: swapped, tail: (id, end) };
                if try_recipes(run, [recipe]) {
                    return true;
                }
            }
        }
    }
    false
}
