//! Picks the tasks at which steps start.

use std::ops::Range;

use super::formulas::tasks;
use super::{Run, work};
use crate::search::{Domain, Guide, Sequence, Task, Visit, Visits};
use crate::term::Formula;

/// A long link is the longest of so many.
const TOURNAMENT: usize = 3;
/// A larger contest is cut short once the budget is spent.
const SMALL_CONTEST: u32 = 16;
/// A step that starts near the last gain starts at one of so many neighbours of that step's seed.
const NEAR_GAIN: usize = 12;
/// Steps still try to place tasks whose absence is excused, so many per cent of them for each such
/// task. Where many are out, there is more to gain.
const STILL_PRESSING: u128 = 15;

/// The numbers of AIM.
#[derive(Clone, Copy, Default)]
pub struct Aim {
    pub long: u32,
    pub stay: u32,
    pub time: u32,
    pub picky: u32,
}

/// The arguments of START: a step starts at the one of `among` tasks that scores highest.
#[derive(Clone)]
pub struct Contest {
    pub score: Formula,
    pub among: u32,
}

#[derive(Default)]
pub struct Seeding {
    pub aim: Aim,
    pub contest: Option<Contest>,
    /// Where steps start, if not just anywhere.
    focus: Vec<Task>,
    /// The latest seed that was drawn, and that of the latest step that improved the solution.
    pub(super) last_seed: Option<Task>,
    pub(super) last_gain: Option<Task>,
}

impl Seeding {
    /// Returns what holds in a region too, where tasks have other numbers.
    pub(super) fn fork(&self) -> Self {
        Self { aim: self.aim, contest: self.contest.clone(), ..Self::default() }
    }
}

/// Has `steps` start at these tasks, or anywhere if there are none.
pub fn focused<D: Domain>(run: &mut Run<D>, tasks: &[Task], steps: impl FnOnce(&mut Run<D>)) {
    run.with(|run| &mut run.seeding.focus, tasks.to_vec(), steps);
}

/// Whether a step tries to place required tasks that are left out.
#[derive(Clone, Copy)]
pub struct Pressing(pub bool);

impl Pressing {
    #[inline]
    pub fn draw<D: Domain>(run: &mut Run<D>) -> Self {
        let missing = run.score().missing;
        let chance = (STILL_PRESSING * missing.min(100)) as u32;
        let may_press = missing > 0 && !run.acceptance.is_triage();
        Self(may_press && (run.is_slipping() || run.rng.percent(chance)))
    }

    /// Draws the task around which to forget. That is often one that is left out, to make room for
    /// it.
    pub fn seed<D: Domain>(self, run: &mut Run<D>) -> Task {
        if self.0 && run.score().missing > 0 && run.rng.percent(50) {
            return run.rng.pick(run.solution.waiting());
        }
        any_task(run)
    }
}

/// Returns a task to start a step at, as the aim has it.
#[inline]
pub fn any_task<D: Domain>(run: &mut Run<D>) -> Task {
    let Aim { long, stay, .. } = run.seeding.aim;
    let near_gain = if stay > 0 && run.rng.percent(stay) { near_gain(run) } else { None };
    let seed = near_gain.unwrap_or_else(|| {
        if long > 0 && run.rng.percent(long) { at_long_link(run) } else { by_contest(run) }
    });
    run.seeding.last_seed = Some(seed);
    seed
}

/// Draws one of a task's visits, but none at a hub, which says nothing of where the task is.
#[inline]
pub fn any_visit_of<D: Domain>(run: &mut Run<D>, task: Task) -> Visit {
    let Some(second) = run.domain.second_visit(task) else { return task };
    let is_hub = |visit| run.domain.guide().is_hub(visit);
    if is_hub(task) || !is_hub(second) && run.rng.percent(50) { second } else { task }
}

/// Returns the visit of `task` that `origin` has the shorter link to, but none at a hub.
#[inline]
pub fn nearer_visit(domain: &impl Domain, task: Task, origin: Visit) -> Visit {
    let away = |visit| (domain.guide().is_hub(visit), domain.sequence().link(origin, visit));
    domain.second_visit(task).filter(|&second| away(second) < away(task)).unwrap_or(task)
}

/// Returns the positions around `at` whose visits are in one crowd with it; just `at` if it is in
/// none.
#[inline]
pub fn crowd_around<D: Domain>(run: &mut Run<D>, id: usize, at: usize) -> Range<usize> {
    let (guide, visits) = (run.domain.guide(), run.solution.visits(id));
    let Some(crowd) = guide.crowd(visits[at]) else { return at..at + 1 };
    let is_in = |&&visit: &&Visit| guide.crowd(visit) == Some(crowd);
    let span = at - visits[..at].iter().rev().take_while(is_in).count()
        ..at + visits[at..].iter().take_while(is_in).count();
    run.charge_links(span.len() as u64);
    span
}

/// Draws a task in focus, or else one of the solution's scope, which is never empty while steps
/// run.
#[inline]
fn draw<D: Domain>(run: &mut Run<D>) -> Task {
    let focus = &run.seeding.focus;
    run.rng.pick(if focus.is_empty() { run.solution.scope() } else { focus })
}

#[inline]
fn by_contest<D: Domain>(run: &mut Run<D>) -> Task {
    let Some(contest) = run.seeding.contest.take() else { return draw(run) };
    let among = if contest.among > SMALL_CONTEST && run.spent() { 1 } else { contest.among };
    run.charge_links(u64::from(among) * (work::CALL + contest.score.cost()));
    let mut best = (f64::NEG_INFINITY, 0);
    for _ in 0..among {
        let task = draw(run);
        let score = tasks::score(run, &contest.score, task);
        best = if score > best.0 { (score, task) } else { best };
    }
    run.seeding.contest = Some(contest);
    best.1
}

fn near_gain<D: Domain>(run: &mut Run<D>) -> Option<Task> {
    let near = run.neighbours(run.seeding.last_gain?).get(run.rng.below(NEAR_GAIN))?;
    run.solution.home(*near).map(|_| *near)
}

/// Returns the one of a few random tasks that has the longest link onward. The links to a
/// resource's ends are long whatever one does, so they do not count.
fn at_long_link<D: Domain>(run: &mut Run<D>) -> Task {
    run.charge(TOURNAMENT as u64 * 2 * work::CALL);
    let rivals = [(); TOURNAMENT].map(|()| {
        let task = draw(run);
        let visit = run.domain.spoke(task);
        let next =
            run.solution.locate(visit).and_then(|(id, at)| run.solution.visits(id).get(at + 1));
        (next.map_or(0.0, |&next| run.domain.sequence().link(visit, next)), task)
    });
    rivals.into_iter().fold(rivals[0], |long, next| if next.0 > long.0 { next } else { long }).1
}
