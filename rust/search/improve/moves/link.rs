//! The moves that make one visit follow another.

use std::ops::Range;

use crate::search::improve::recipe::{Recipe, Spot, with_contents};
use crate::search::state::{Run, work};
use crate::search::{Domain, Resource, Sequence, Visit, Visits};
use crate::term::LONGEST_CHAIN;

/// Each method makes the first of its moves that is feasible and costs less than `slack`, and says
/// whether there was one.
pub struct Linker<'r, 'a, D: Domain> {
    pub run: &'r mut Run<'a, D>,
    pub slack: f64,
    /// The most visits that move together.
    pub chain: usize,
}

/// Some consecutive positions of a resource, perhaps none.
type Stretch = (usize, Range<usize>);

/// The visits on one side of a gap, the nearest first, and then the end of the resource.
struct Side {
    visits: [Visit; LONGEST_CHAIN + 1],
    /// How many of them may move.
    count: usize,
}

impl<D: Domain> Linker<'_, '_, D> {
    /// Puts the visit at `second` right after the one at `first`, and keeps every direction.
    pub fn join(&mut self, first: Spot, second: Spot) -> bool {
        let gap = (first.0, first.1 + 1);
        let ((a, b), (c, d)) = (self.around(gap), self.around(second));
        let opened = self.link(a, d) - self.link(a, b) - self.link(c, d);
        let limit = self.limit(gap.0, second.0) - opened;
        self.run.charge_links(work::LINKS);
        let closing = self.link(c, b);
        let tails = Recipe::tails(gap, second);
        gap.0 != second.0 && closing < limit && self.apply(tails, limit - closing)
            || self.swap_beside::<true>(gap, second, (c, closing), limit)
            || self.swap_beside::<false>(second, gap, (b, closing), limit)
    }

    /// Tries cross-exchanges (Taillard et al., 1997). Tasks beside the gap `from` move to the gap
    /// `to`, and those that were beside that, if any, take their place. They lie after the gaps if
    /// `ONWARD`, and before them if not. `left` stays on the other side of `from`, and `closing` is
    /// its link to the first visit that would come back.
    #[inline]
    fn swap_beside<const ONWARD: bool>(
        &mut self,
        to: Spot,
        from: Spot,
        (left, closing): (Visit, f64),
        limit: f64,
    ) -> bool {
        let sequence = self.run.domain.sequence();
        let link =
            |near, far| if ONWARD { sequence.link(near, far) } else { sequence.link(far, near) };
        let (going, coming) = (self.side::<ONWARD>(from), self.side::<ONWARD>(to));
        let is_one_trip = to.0 == from.0 && !self.run.domain.has_trips();
        let most_back = if is_one_trip { 0 } else { coming.count };
        self.run.charge_links(work::LINKS / 4 * (2 + going.count * (1 + most_back)) as u64);
        for length in 1..going.count + 1 {
            let (last, next) = (going.visits[length - 1], going.visits[length]);
            let cut = link(last, next);
            for back in 0..most_back + 1 {
                let beyond = coming.visits[back];
                let refilled = match back.checked_sub(1).map(|at| coming.visits[at]) {
                    None => link(left, next),
                    Some(its_last) => closing + link(its_last, next) - link(its_last, beyond),
                };
                let change = link(last, beyond) + refilled - cut;
                let span = |(id, gap): Spot, count: usize| {
                    (id, if ONWARD { gap..gap + count } else { gap - count..gap })
                };
                if change < limit && self.swap(span(from, length), span(to, back), limit - change) {
                    return true;
                }
            }
        }
        false
    }

    #[inline(always)]
    fn side<const ONWARD: bool>(&self, (id, gap): Spot) -> Side {
        let (held, end) = (self.run.solution.visits(id), self.run.domain.end());
        let count = self.chain.min(if ONWARD { held.len() - gap } else { gap });
        let mut visits = [end; LONGEST_CHAIN + 1];
        for (step, visit) in visits[..self.chain + 1].iter_mut().enumerate() {
            let position = if ONWARD { gap + step } else { gap.wrapping_sub(step + 1) };
            *visit = held.get(position).copied().unwrap_or(end);
        }
        Side { visits, count }
    }

    /// Returns what the links of a move between two resources may add, were it to end their
    /// penalties.
    #[inline]
    pub fn limit(&self, one: usize, other: usize) -> f64 {
        let penalty = |id: usize| self.run.solution.resources()[id].penalty();
        self.slack + penalty(one) + if one == other { 0.0 } else { penalty(other) }
    }

    /// 2-opt: links the visits before two cuts to each other, and likewise those after them. The
    /// links in between are taken to cost the same either way.
    pub fn reverse(&mut self, one: Spot, other: Spot) -> bool {
        let (one, other) =
            if one.0 == other.0 { (one.min(other), one.max(other)) } else { (one, other) };
        let ((a, b), (c, d)) = (self.around(one), self.around(other));
        self.run.charge_links(work::LINKS);
        let change = self.link(a, c) + self.link(b, d) - self.link(a, b) - self.link(c, d);
        let room = self.limit(one.0, other.0) - change;
        if room.is_nan() || room <= 0.0 || one.0 == other.0 && other.1 < one.1 + 2 {
            return false;
        }
        let (visits, others) = (self.run.solution.visits(one.0), self.run.solution.visits(other.0));
        let [head, tail] = if one.0 == other.0 {
            [&visits[one.1..other.1], &[]]
        } else {
            [&others[..other.1], &visits[one.1..]]
        };
        let sequence = self.run.domain.sequence();
        let may_turn =
            |part: &[Visit]| part.len() < 2 || sequence.may_follow(part[part.len() - 1], part[0]);
        if !may_turn(head) || !may_turn(tail) {
            return false;
        }
        let (turned, split) =
            (head.iter().rev().chain(tail.iter().rev()).copied().collect::<Vec<_>>(), head.len());
        let (head, tail) = turned.split_at(split);
        if one.0 == other.0 {
            return self.apply([Recipe { head: one, middle: head, tail: other }], room);
        }
        let recipes = [
            Recipe { head: one, middle: head, tail: (one.0, visits.len()) },
            Recipe { head: (other.0, 0), middle: tail, tail: other },
        ];
        self.apply(recipes, room)
    }

    /// Swaps two stretches, if the new penalties come to less than `room`.
    fn swap(&mut self, one: Stretch, other: Stretch, room: f64) -> bool {
        let (one, other) = if one.1.start <= other.1.start { (one, other) } else { (other, one) };
        let (head, tail) = ((one.0, one.1.start), (other.0, other.1.end));
        let visits = |(id, span): &Stretch| &self.run.solution.visits(*id)[span.clone()];
        if one.0 == other.0 {
            // Stretches that touch share a link, which was then counted wrongly.
            if other.1.start <= one.1.end {
                return false;
            }
            let between = (one.0, one.1.end..other.1.start);
            let middle = [visits(&other), visits(&between), visits(&one)].concat();
            return self.apply([Recipe { head, middle: &middle, tail }], room);
        }
        let mut moved = [0; 2 * LONGEST_CHAIN];
        let (ones, others) = moved[..one.1.len() + other.1.len()].split_at_mut(one.1.len());
        ones.iter_mut().zip(visits(&one)).for_each(|(slot, &visit)| *slot = visit);
        others.iter_mut().zip(visits(&other)).for_each(|(slot, &visit)| *slot = visit);
        let recipes = [
            Recipe { head, middle: others, tail: (one.0, one.1.end) },
            Recipe { head: (other.0, other.1.start), middle: ones, tail },
        ];
        self.apply(recipes, room)
    }

    pub fn apply<const N: usize>(&mut self, recipes: [Recipe; N], room: f64) -> bool {
        let slack = self.slack;
        let work = recipes.iter().map(|recipe| work::LINKS + 3 * recipe.middle.len() as u64);
        self.run.charge_links(work.sum());
        with_contents(self.run, recipes, room, |run, contents| {
            let attempt = run.begin_with(slack);
            run.charge(work::STEP / 2);
            let fits = run.solution.rearrange(contents);
            run.finish(attempt, fits)
        })
    }

    #[inline]
    fn around(&self, (id, gap): Spot) -> (Visit, Visit) {
        self.run.solution.around(id, gap, gap)
    }

    #[inline(always)]
    fn link(&self, from: Visit, to: Visit) -> f64 {
        self.run.domain.sequence().link(from, to)
    }
}
