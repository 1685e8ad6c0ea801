//! String removal (Christiaens and Vanden Berghe, 2020).

use super::forget_and_rebuild;
use crate::search::state::{Run, seed};
use crate::search::{Domain, Guide, Task, Visit, Visits};
use crate::term::Step;

/// So many per cent of the strings through a crowd take all of it.
const WHOLE_CROWDS: u32 = 30;

/// Forgets one string of consecutive visits from each of a few resources around a seed.
pub fn strings<D: Domain>(run: &mut Run<D>, size: u32, length: u32, split: u32, rebuild: &Step) {
    forget_and_rebuild(run, rebuild, |run, pressing, forgotten| {
        let longest = run.solution.mean_length().clamp(1, length as usize);
        // Chosen so that the strings hold `size` tasks on average.
        let most_strings = 4.0 * f64::from(size) / (1 + longest) as f64 - 1.0;
        let mut strings = 1 + (run.rng.unit() * most_strings.max(1.5)) as usize;

        let (seed, mut retries) = (pressing.seed(run), 2 * size);
        let origin = seed::any_visit_of(run, seed);
        for &task in [seed].iter().chain(run.neighbours(seed)) {
            match run.solution.home(task) {
                Some(home) if !run.solution.has_changed(home) || has_trips(run, home) => {
                    let visit = seed::nearer_visit(run.domain, task, origin);
                    let before = run.solution.waiting().len();
                    pull_string(run, visit, longest, split);
                    forgotten.extend_from_slice(&run.solution.waiting()[before..]);
                    strings -= 1;
                }
                None if retries > 0 && is_declined(run, task) && !forgotten.contains(&task) => {
                    forgotten.push(task);
                    retries -= 1;
                }
                _ => {}
            }
            if strings == 0 {
                break;
            }
        }
    });
}

#[inline]
fn has_trips<D: Domain>(run: &Run<D>, id: usize) -> bool {
    let ends_a_trip =
        |&visit: &Visit| run.domain.task_of(visit).is_none() || run.domain.guide().is_hub(visit);
    run.domain.has_trips() && run.solution.visits(id).iter().any(ends_a_trip)
}

/// Returns whether this is an optional task that the solution leaves out.
fn is_declined<D: Domain>(run: &Run<D>, task: Task) -> bool {
    run.solution.waits(task) && (!run.domain.is_required(task) || run.acceptance.is_triage())
}

/// Pulls a string through `visit`. A split string is longer, and keeps some visits in its middle.
fn pull_string<D: Domain>(run: &mut Run<D>, visit: Visit, longest: usize, split: u32) {
    let Some((home, at)) = run.solution.locate(visit) else { return };
    let held = run.solution.visits(home).len();
    let length = run.rng.between(1, longest.min(held));
    let is_split = 1 < length && length < held && run.rng.percent(split);
    let kept = if is_split { run.rng.between(1, held - length) } else { 0 };
    let span = length + kept;
    let start = run.rng.between((at + 1).saturating_sub(span), at.min(held - span));
    let middle = start + if is_split { run.rng.between(1, length - 1) } else { 0 };

    let (mut string, mut spared) = (start..start + span, middle..middle + kept);
    if run.domain.guide().crowd(visit).is_some() && run.rng.percent(WHOLE_CROWDS) {
        let last = (at + length - 1).min(held - 1);
        string = seed::crowd_around(run, home, at).start..seed::crowd_around(run, home, last).end;
        spared = 0..0;
    }

    let goes = |position, _| string.contains(&position) & !spared.contains(&position);
    let _or_it_stays = run.solution.pull_where(home, goes);
}
