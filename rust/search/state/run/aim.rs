//! Where steps start, and which tasks they take to be related.

use super::Run;
use crate::search::state::work;
use crate::search::{Domain, Guide, Sequence, Task, Visit};

/// A long link is the longest of so many.
const TOURNAMENT: usize = 3;
/// Near the last gain is among so many neighbours of where its step started.
const NEAR_GAIN: usize = 12;
/// For each task whose absence is excused, so many per cent of the steps still press. Where many are
/// out, there is more to gain.
const STILL_PRESSING: u128 = 15;

/// The numbers of AIM.
#[derive(Clone, Copy, Default)]
pub struct Aim {
    pub long: u32,
    pub stay: u32,
    pub time: u32,
    pub picky: u32,
}

#[derive(Default)]
pub(super) struct Seeding {
    pub(super) aim: Aim,
    /// Where steps start, if not just anywhere.
    focus: Vec<Task>,
    /// Whether the present step tries to place tasks that were left out.
    is_pressing: bool,
    /// The tasks that it gives another try, once it has changed some resource.
    retried: Vec<Task>,
    last_seed: Option<Task>,
    last_gain: Option<Task>,
}

impl Seeding {
    /// The step that drew the last seed has improved the solution.
    pub(super) fn note_gain(&mut self) {
        self.last_gain = self.last_seed;
    }
}

impl<'a, D: Domain> Run<'a, D> {
    pub fn aim(&self) -> Aim {
        self.seeding.aim
    }

    pub fn aiming(&mut self, aim: Aim, steps: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.seeding.aim, aim);
        steps(self);
        self.seeding.aim = outer;
    }

    /// Runs `steps`, which may call `focus_on`, and then returns to the present focus.
    pub fn keeping_focus(&mut self, steps: impl FnOnce(&mut Self)) {
        let outer = self.seeding.focus.clone();
        steps(self);
        self.seeding.focus = outer;
    }

    /// Has steps start at these tasks, or anywhere if there are none.
    pub fn focus_on(&mut self, tasks: Vec<Task>) {
        self.seeding.focus = tasks;
    }

    /// Other tasks, the most related first.
    #[inline]
    pub fn neighbours(&self, task: Task) -> &'a [Task] {
        self.domain.guide().related(task, self.seeding.aim.time)
    }

    /// Decides whether the next step tries to place required tasks that are left out.
    #[inline]
    pub fn draw_pressing(&mut self) -> bool {
        let missing = self.score().missing;
        let chance = (STILL_PRESSING * missing.min(100)) as u32;
        self.seeding.is_pressing =
            missing > 0 && !self.is_in_triage() && (self.is_slipping() || self.rng.percent(chance));
        self.seeding.is_pressing
    }

    #[inline]
    pub fn set_retried(&mut self, tasks: &[Task]) {
        tasks.clone_into(&mut self.seeding.retried);
    }

    #[inline]
    pub fn is_retried(&self, task: Task) -> bool {
        self.seeding.retried.contains(&task)
    }

    /// Where to forget: often at a required task that is left out, to make room for it.
    pub fn seed_task(&mut self) -> Task {
        if self.seeding.is_pressing && self.score().missing > 0 && self.rng.percent(50) {
            return self.rng.pick(self.solution.waiting());
        }
        self.any_task()
    }

    /// A task to start a step at, as the aim has it.
    #[inline]
    pub fn any_task(&mut self) -> Task {
        let Aim { long, stay, .. } = self.seeding.aim;
        let near_gain = if stay > 0 && self.rng.percent(stay) { self.near_gain() } else { None };
        let seed = near_gain.unwrap_or_else(|| {
            if long > 0 && self.rng.percent(long) { self.at_long_link() } else { self.draw() }
        });
        self.seeding.last_seed = Some(seed);
        seed
    }

    #[inline]
    pub fn any_visit_of(&mut self, task: Task) -> Visit {
        self.domain.second_visit(task).filter(|_| self.rng.percent(50)).unwrap_or(task)
    }

    /// The visit of `task` that `origin` has the shorter link to.
    #[inline]
    pub fn nearer_visit(&self, task: Task, origin: Visit) -> Visit {
        let away = |visit| self.domain.sequence().link(origin, visit);
        self.domain.second_visit(task).filter(|&second| away(second) < away(task)).unwrap_or(task)
    }

    /// A task in focus, or else of the solution's scope, which is never empty while steps run.
    #[inline]
    fn draw(&mut self) -> Task {
        let focus = &self.seeding.focus;
        self.rng.pick(if focus.is_empty() { self.solution.scope() } else { focus })
    }

    fn near_gain(&mut self) -> Option<Task> {
        let near = self.neighbours(self.seeding.last_gain?).get(self.rng.below(NEAR_GAIN))?;
        self.solution.home(*near).map(|_| *near)
    }

    /// The links to a resource's ends are long whatever one does, so they do not count.
    fn at_long_link(&mut self) -> Task {
        self.charge(TOURNAMENT as u64 * 2 * work::CALL);
        let rivals = [(); TOURNAMENT].map(|()| {
            let task = self.draw();
            let next = self
                .solution
                .locate(task)
                .and_then(|(id, at)| self.solution.visits(id).get(at + 1));
            (next.map_or(0.0, |&next| self.domain.sequence().link(task, next)), task)
        });
        rivals.into_iter().fold(rivals[0], |long, next| if next.0 > long.0 { next } else { long }).1
    }
}
