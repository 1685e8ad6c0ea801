//! Works out the features of a task, such as `detour`.

use super::feedback;
use crate::search::state::{Run, work};
use crate::search::{Domain, Guide, Sequence, Task};
use crate::term::{Feature, Formula, Name, Unary};

const TRAITS: [Feature; 5] =
    [Feature::Tight, Feature::Demand, Feature::Far, Feature::Opens, Feature::Closes];
/// A value from here on stands for no limit at all, such as a window that never closes.
const ENDLESS: f64 = 1e100;
/// Where there are endless values, the others fill this part of the range.
const FINITE: f64 = 0.9;
/// How much trouble a task is taken to cause at first, and how much its latest placing counts.
const FIRST: f32 = 0.3;
const LATEST: f32 = 0.15;
/// A place that costs so many near links is as bad as none.
const DEAR: f64 = 4.0;

#[inline]
pub fn score<D: Domain>(run: &mut Run<D>, formula: &Formula, task: Task) -> f64 {
    let traits = traits(run)[task as usize];
    formula.value(&mut |name| match name {
        Name::Feature(Feature::Detour) => detour(run, task) / run.near_link(),
        Name::Feature(Feature::Trouble) => trouble(run, task),
        Name::Feature(Feature::Noise) => run.rng.unit(),
        Name::Feature(feature) => match column_of(*feature) {
            Some(column) => traits[column],
            None => feedback::read(run, *feature),
        },
        Name::Own(name) => run.domain.guide().own_feature(task, name),
    })
}

/// Returns a quicker `score` if the formula is one trait or its negative, as most are.
#[inline]
pub fn plain_score<'r, D: Domain>(
    run: &'r mut Run<D>,
    formula: &Formula,
) -> Option<impl Fn(Task) -> f64 + 'r> {
    let (sign, read) = match formula {
        Formula::Unary(Unary::Negate, inner) => (-1.0, &**inner),
        _ => (1.0, formula),
    };
    let Formula::Read(Name::Feature(feature)) = read else { return None };
    let (column, traits) = (column_of(*feature)?, traits(run));
    Some(move |task| sign * traits[task as usize][column])
}

#[inline]
fn column_of(feature: Feature) -> Option<usize> {
    TRAITS.iter().position(|&known| known == feature)
}

#[inline]
fn traits<'r, D: Domain>(run: &'r mut Run<D>) -> &'r [[f64; 5]] {
    if run.formulas.traits.is_empty() {
        run.formulas.traits = scaled_traits(run.domain, run.solution.scope());
    }
    &run.formulas.traits
}

/// Returns how hard a task has been to place, from 0 if it always finds a free place to 1.
#[inline]
pub fn trouble<D: Domain>(run: &Run<D>, task: Task) -> f64 {
    f64::from(run.formulas.troubles.get(task as usize).copied().unwrap_or(FIRST))
}

/// Takes note of what the place cost that a rebuild has found for a task, or that it found none.
#[inline]
pub fn note_trouble<D: Domain>(run: &mut Run<D>, task: Task, cost: Option<f64>) {
    if !run.formulas.reads_trouble {
        return;
    }
    let dear = DEAR * run.near_link();
    let latest = cost.filter(|&cost| cost < dear).map_or(1.0, |cost| (cost / dear).max(0.0));
    let troubles = &mut run.formulas.troubles;
    troubles.resize(run.domain.task_count(), FIRST);
    troubles[task as usize] += LATEST * (latest as f32 - troubles[task as usize]);
    run.charge_links(work::CALL / 2);
}

/// Returns a task's detour. For one that waits, that is the way to its nearest neighbour that has a
/// place, and back.
fn detour<D: Domain>(run: &Run<D>, task: Task) -> f64 {
    if let Some((home, position)) = run.solution.locate(task) {
        return run.solution.detour(home, position);
    }
    let near = run.neighbours(task).iter().find(|&&other| run.solution.home(other).is_some());
    near.map_or(0.0, |&near| 2.0 * run.domain.sequence().link(task, near))
}

#[cold]
fn scaled_traits(domain: &impl Domain, scope: &[Task]) -> Vec<[f64; 5]> {
    let raw = |&task: &Task| {
        let traits = domain.guide().traits(task);
        // Without windows, the task that can wait longest is the freest.
        let (opens, closes) = domain.sequence().window(task).unwrap_or((0.0, traits.freedom));
        [traits.freedom, traits.size, traits.remoteness, opens, closes]
    };
    let rows: Vec<_> = scope.iter().map(raw).collect();
    let scales: [_; 5] = std::array::from_fn(|at| scale(rows.iter().map(move |row| row[at])));
    let mut all = vec![[0.0; 5]; domain.task_count()];
    for (&task, row) in scope.iter().zip(&rows) {
        let [freedom, size, far, opens, closes] = std::array::from_fn(|at| scales[at](row[at]));
        all[task as usize] = [1.0 - freedom, size, far, opens, closes];
    }
    all
}

/// Takes the least of these values to 0, and the most to 1.
fn scale(values: impl Iterator<Item = f64> + Clone) -> impl Fn(f64) -> f64 {
    let top = if values.clone().any(|value| value >= ENDLESS) { FINITE } else { 1.0 };
    let finite = values.filter(|value| value.abs() < ENDLESS);
    let (least, most) = (finite.clone().fold(ENDLESS, f64::min), finite.fold(-ENDLESS, f64::max));
    move |value| match value {
        ENDLESS.. => 1.0,
        _ if value > least => top * (value - least) / (most - least),
        _ => 0.0,
    }
}
