//! The moves that make one task follow another.

use std::ops::Range;

use crate::search::improve::recipe::{Recipe, Spot, with_contents};
use crate::search::state::{Run, work};
use crate::search::{Domain, Sequence, Task};
use crate::term::LONGEST_CHAIN;

/// Each method makes the first of its moves that is feasible and costs less than `slack`, and says
/// whether there was one.
pub struct Linker<'r, 'a, D: Domain> {
    pub run: &'r mut Run<'a, D>,
    pub slack: f64,
    /// The most tasks that move together.
    pub chain: usize,
}

/// Some consecutive positions of a resource, perhaps none, and the tasks at and around their ends.
struct Stretch {
    resource: usize,
    span: Range<usize>,
    before: Task,
    after: Task,
    ends: Option<(Task, Task)>,
    /// What its present links to `before` and `after` cost.
    cost: f64,
}

impl<D: Domain> Linker<'_, '_, D> {
    /// Puts the task at `second` right after the one at `first`, and keeps every direction.
    pub fn join(&mut self, first: Spot, second: Spot) -> bool {
        let (gap, chain) = (first.1 + 1, self.chain);
        let is_apart = first.0 != second.0;
        if is_apart && self.exchange_tails((first.0, gap), second) {
            return true;
        }
        let most_back = if is_apart { chain } else { 0 };
        let room = |(id, at): Spot| self.run.solution.tasks(id).len() - at;
        let (after_first, from_second) = (room((first.0, gap)), room(second));
        for length in 1..=chain {
            if length <= from_second {
                let moved = self.stretch(second.0, second.1..second.1 + length);
                let spans = (0..=most_back.min(after_first)).map(|back| gap..gap + back);
                if self.swap_with_any(&moved, first.0, spans) {
                    return true;
                }
            }
            if length <= gap {
                let moved = self.stretch(first.0, gap - length..gap);
                let spans = (0..=most_back.min(second.1)).map(|back| second.1 - back..second.1);
                if self.swap_with_any(&moved, second.0, spans) {
                    return true;
                }
            }
        }
        false
    }

    /// 2-opt: links the tasks before two cuts to each other, and likewise those after them. The
    /// links in between are taken to cost the same either way.
    pub fn reverse(&mut self, one: Spot, other: Spot) -> bool {
        let (one, other) =
            if one.0 == other.0 { (one.min(other), one.max(other)) } else { (one, other) };
        let ((a, b), (c, d)) = (self.around(one), self.around(other));
        self.run.charge_links(work::LINKS);
        let change = self.link(a, c) + self.link(b, d) - self.link(a, b) - self.link(c, d);
        if change >= self.slack || one.0 == other.0 && other.1 < one.1 + 2 {
            return false;
        }
        let (tasks, others) = (self.run.solution.tasks(one.0), self.run.solution.tasks(other.0));
        let [head, tail] = if one.0 == other.0 {
            [&tasks[one.1..other.1], &[]]
        } else {
            [&others[..other.1], &tasks[one.1..]]
        };
        let sequence = self.run.domain.sequence();
        let may_turn =
            |part: &[Task]| part.len() < 2 || sequence.may_follow(part[part.len() - 1], part[0]);
        if !may_turn(head) || !may_turn(tail) {
            return false;
        }
        let (turned, split) =
            (head.iter().rev().chain(tail.iter().rev()).copied().collect::<Vec<_>>(), head.len());
        let (head, tail) = turned.split_at(split);
        if one.0 == other.0 {
            return self.apply([Recipe { head: one, middle: head, tail: other }]);
        }
        self.apply([
            Recipe { head: one, middle: head, tail: (one.0, tasks.len()) },
            Recipe { head: (other.0, 0), middle: tail, tail: other },
        ])
    }

    fn exchange_tails(&mut self, one: Spot, other: Spot) -> bool {
        let ((a, b), (c, d)) = (self.around(one), self.around(other));
        self.run.charge_links(work::LINKS);
        self.link(a, d) + self.link(c, b) - self.link(a, b) - self.link(c, d) < self.slack
            && self.apply([
                Recipe { head: one, middle: &[], tail: other },
                Recipe { head: other, middle: &[], tail: one },
            ])
    }

    /// Cross-exchange (Taillard et al., 1997); with an empty span, `moved` just moves there.
    #[inline]
    fn swap_with_any(
        &mut self,
        moved: &Stretch,
        resource: usize,
        mut spans: impl Iterator<Item = Range<usize>>,
    ) -> bool {
        spans.any(|span| {
            let other = self.stretch(resource, span);
            self.run.charge_links(work::LINKS);
            let cost = self.cost_in(moved, other.ends) + self.cost_in(&other, moved.ends);
            cost - moved.cost - other.cost < self.slack && self.swap(moved, &other)
        })
    }

    fn swap(&mut self, one: &Stretch, other: &Stretch) -> bool {
        let (one, other) =
            if one.span.start <= other.span.start { (one, other) } else { (other, one) };
        let (head, tail) = ((one.resource, one.span.start), (other.resource, other.span.end));
        let tasks =
            |stretch: &Stretch| &self.run.solution.tasks(stretch.resource)[stretch.span.clone()];
        if one.resource == other.resource {
            // Stretches that touch share a link, which was then counted wrongly.
            if other.span.start <= one.span.end {
                return false;
            }
            let between = &self.run.solution.tasks(one.resource)[one.span.end..other.span.start];
            let middle = [tasks(other), between, tasks(one)].concat();
            return self.apply([Recipe { head, middle: &middle, tail }]);
        }
        let mut moved = [0; 2 * LONGEST_CHAIN];
        let (ones, others) =
            moved[..one.span.len() + other.span.len()].split_at_mut(one.span.len());
        ones.copy_from_slice(tasks(one));
        others.copy_from_slice(tasks(other));
        self.apply([
            Recipe { head, middle: others, tail: (one.resource, one.span.end) },
            Recipe { head: (other.resource, other.span.start), middle: ones, tail },
        ])
    }

    fn apply<const N: usize>(&mut self, recipes: [Recipe; N]) -> bool {
        let slack = self.slack;
        self.run.charge_links(
            recipes.iter().map(|recipe| work::LINKS + 3 * recipe.middle.len() as u64).sum(),
        );
        with_contents(self.run, recipes, |run, contents| {
            let step = run.begin_with(slack);
            run.charge(work::STEP / 2);
            if run.solution.rearrange(contents) {
                return run.accept_or_restore(step);
            }
            run.abandon(step);
            false
        })
    }

    #[inline(always)]
    fn stretch(&self, resource: usize, span: Range<usize>) -> Stretch {
        let (before, after) = self.run.around(resource, span.start, span.end);
        let tasks = &self.run.solution.tasks(resource)[span.clone()];
        let ends = tasks.first().copied().zip(tasks.last().copied());
        let stretch = Stretch { resource, span, before, after, ends, cost: 0.0 };
        Stretch { cost: self.cost_in(&stretch, ends), ..stretch }
    }

    /// The links that tasks with these ends would have in the place of `stretch`.
    #[inline(always)]
    fn cost_in(&self, stretch: &Stretch, ends: Option<(Task, Task)>) -> f64 {
        match ends {
            Some((first, last)) => {
                self.link(stretch.before, first) + self.link(last, stretch.after)
            }
            None => self.link(stretch.before, stretch.after),
        }
    }

    #[inline]
    fn around(&self, (id, gap): Spot) -> (Task, Task) {
        self.run.around(id, gap, gap)
    }

    #[inline(always)]
    fn link(&self, from: Task, to: Task) -> f64 {
        self.run.domain.sequence().link(from, to)
    }
}
